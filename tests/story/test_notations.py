"""Whatever the book, what is shown is true. It is read back here from the frames alone."""

import random
import re
from fractions import Fraction
from functools import cache
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from small_problems import problems, rule_sets, with_typed_slacks
from sympy import Matrix, Rational, S, Symbol, cancel, eye, sympify
from textbook import RADIATION, SIGNS, TYPED_SLACKS, WYNDOR, WYNDORS_DUAL, M, sides, value

import sagitta
from sagitta.methods.simplex.next_tableau import HUGE
from sagitta.model.notation import BOOKS, SWITCHES
from sagitta.model.slacks import main_rows
from sagitta.story.player_data import player_data_for
from sagitta.story.text.names import PHASE_ONES
from sagitta.story.text.tree import plain, variable

RUNS = [
    (WYNDOR, {"method": "simplex"}),
    (RADIATION, {"method": "simplex"}),
    (RADIATION, {"method": "simplex", "phase_one": "big-m"}),
    (SIGNS, {"method": "simplex", "phase_one": "x0"}),
    (SIGNS, {"method": "simplex", "phase_one": "big-m"}),
    (SIGNS, {"method": "dual"}),
    (WYNDORS_DUAL, {"method": "dual"}),
    (TYPED_SLACKS, {"method": "simplex", "basis": "s1,x2,s3"}),
    ("restart-3d", {"method": "simplex"}),
]
TABULAR = rule_sets(methods=("simplex", "simplex", "dual"))
NOTATIONS = st.fixed_dictionaries({k: st.sampled_from(list(s.values)) for k, s in SWITCHES.items()})


def frames_of(run):
    return player_data_for([run], questions=True)["stories"][0]["frames"]


def numbers_now(frame):
    return [table for table in frame["state"] if table.get("shows") == "now"]


def is_prices(label):
    return plain(label) == "Zⱼ"


@cache  # every book and layout has the same bases
def inverse_of(matrix):
    return Matrix(matrix.inv())


class Equations:
    """The standard form, as the first beat states it."""

    def __init__(self, first_frame):
        self.rows, self.goals = [], {}
        for row in first_frame["tables"][0]["rows"]:
            left, right = sides(row["cells"][1][:1])
            if row.get("style") == "objective":
                self.goals[left] = right
            else:
                self.rows.append(left - right)

    def columns(self, names):
        """None stands for the right-hand side."""
        terms = [row.as_coefficients_dict() for row in self.rows]
        entries = [-row[S.One] if v is None else row[v] for row in terms for v in names]
        return Matrix(len(self.rows), len(names), entries)

    def tableau(self, basic, names):
        return inverse_of(self.columns(basic).as_immutable()) * self.columns(names)

    def costs(self, goal, names):
        given = self.goals[goal]
        constant = given.xreplace(dict.fromkeys(given.free_symbols - {M}, S.Zero))
        return Matrix([[-constant if v is None else given.coeff(v) for v in names]])

    def z_minus_c(self, goal, basic, names):
        costs = self.costs(goal, names)
        return (self.costs(goal, basic) * self.tableau(basic, names) - costs).expand()


class Tableau:
    def __init__(self, table, notation):
        head, first = table["head"][: table.get("aside")], 1 + (notation.margin == "costs")
        names = {k: None if c == ["RHS"] else value(c) for k, c in enumerate(head) if k >= first}
        if notation.margin == "z":
            left = notation.rhs_side == "left"
            count = sum(row["style"] == "objective" for row in table["rows"])
            start = 1 + left if notation.objective_row == "top" else len(head) - 1 - count + left
            self.letters = {k: names.pop(k) for k in range(start, start + count)}
        self.places, self.names, self.label = list(names), list(names.values()), first - 1
        self.body = [row for row in table["rows"] if row["style"] not in ("objective", "ratios")]
        self.goal_rows = [row for row in table["rows"] if row["style"] == "objective"]
        self.basic = [value(row["cells"][self.label]) for row in self.body]

    def numbers(self, row):
        return Matrix([[value(row["cells"][k]) for k in self.places]])


def assert_tableau(table, form, notation, goal_now):
    shown, sign = Tableau(table, notation), 1 if notation.signs == "z-c" else -1
    expected = form.tableau(shown.basic, shown.names)
    assert [shown.numbers(row) for row in shown.body] == [
        expected[k, :] for k in range(expected.rows)
    ]
    for row in shown.goal_rows:
        goal = goal_now if notation.margin == "costs" else sign * value(row["cells"][0])
        truth, numbers = sign * form.z_minus_c(goal, shown.basic, shown.names), shown.numbers(row)
        if is_prices(row["cells"][shown.label]):
            truth = sign * truth + form.costs(goal, [v or Symbol("none") for v in shown.names])
            truth[shown.names.index(None)] = form.z_minus_c(goal, shown.basic, [None])[0]
            costs = [value(each["cells"][0]) for each in shown.body]
            assert costs == list(form.costs(goal, shown.basic))
        elif notation.margin == "costs":
            truth[shown.names.index(None)] = 0
        assert numbers == truth.expand()
        if notation.margin == "z":
            assert sum(value(row["cells"][k]) * z for k, z in shown.letters.items()) == sign * goal


def assert_row_operations(before, after, notation):
    old, new = (Tableau(table, notation) for table in (before, after))
    assert old.names == new.names
    letter = re.search(
        r"(R|Row)[₀-₉]+ (←|unchanged)", " ".join(plain(row["cells"][-1]) for row in after["rows"])
    )[1]

    def name(k):
        return Symbol(letter + str(k).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")))

    goal = name(0 if notation.objective_row == "top" else len(old.body) + 1)
    rows = {name(k): old.numbers(row) for k, row in enumerate(old.body, 1)}
    rows[goal] = old.numbers(old.goal_rows[-1])
    worked = dict(zip(rows, new.body, strict=False))
    worked[goal] = min(
        (r for r in new.goal_rows if not is_prices(r["cells"][new.label])), key=lambda r: r["turn"]
    )
    for own, row in sorted(worked.items(), key=lambda pair: pair[1]["turn"]):
        if plain(row["cells"][-1]) != f"{own} unchanged":
            target, recipe = sides(row["cells"][-1])
            assert target == own
            rows[own] = sum((recipe.coeff(r) * rows[r] for r in rows), 0 * rows[own]).expand()
        if own == goal and notation.margin == "costs":
            rows[own][new.names.index(None)] = 0
        assert rows[own] == new.numbers(row)


def assert_dictionary(table, form):
    rows = [row for row in table["rows"] if row["style"] != "ratios"]
    equations = {
        value(row["cells"][0]): sum(map(value, row["cells"][1 : table.get("aside")]))
        for row in rows
    }
    basic = [value(row["cells"][0]) for row in rows if row["style"] != "objective"]
    known = set().union(*(each.free_symbols for each in (*form.rows, *form.goals.values())))
    in_sight = set().union(*(each.free_symbols for each in equations.values()))
    # An artificial variable that has left is 0 for good, and is no longer written.
    gone = {
        v: S.Zero
        for v in known - in_sight - set(basic) - {M}
        if re.match("[tτaARyx]̄|[tτaARy]|.₀", v.name)
    }
    solved = {v: equations[v] for v in basic}
    assert all(row.xreplace(gone).xreplace(solved).expand() == 0 for row in form.rows)
    for goal in equations.keys() - set(basic):
        assert form.goals[goal].xreplace(gone).xreplace(solved).expand() == equations[goal].expand()


def grid(table, rows, columns):
    cells = [value(row["cells"][k]) for row in table["rows"][rows] for k in columns]
    return Matrix(len(table["rows"][rows]), len(columns), cells)


def assert_revised(frame, form, notation, goal):
    basis, inverse, priced = numbers_now(frame)
    basic, others = ([value(name) for name in table["head"][1:]] for table in (basis, priced))
    m, rows = len(basic), slice(len(basic))
    square, across = range(1, m + 1), range(1, len(others) + 1)
    assert grid(basis, rows, square) == form.columns(basic)
    assert grid(inverse, rows, square) * form.columns(basic) == eye(m)
    assert grid(inverse, rows, [m + 1]) == form.tableau(basic, [None])
    assert grid(priced, rows, across) == form.columns(others)
    prices = (grid(basis, slice(m, m + 1), square) * grid(inverse, rows, square)).expand()
    assert grid(inverse, slice(m, m + 1), square) == prices
    assert grid(priced, slice(m + 1, m + 2), across) == (prices * form.columns(others)).expand()
    sign = 1 if notation.signs == "z-c" else -1
    assert grid(priced, slice(m + 2, m + 3), across) == sign * form.z_minus_c(goal, basic, others)
    if frame.get("beat") == "the effect":
        before, eta = frame["tables"]
        assert grid(eta, rows, range(m)) * grid(before, rows, square) == grid(inverse, rows, square)


def assert_the_problem_is_stated(form, run):
    """Without what was added, each row is a multiple of the problem's, and z is its objective."""
    problem = run.problem
    known = set().union(*(each.free_symbols for each in (*form.rows, *form.goals.values())))
    names = [plain([("m", variable(name))]) for name in problem.variables]
    x = [-Symbol(f"{v}′") if Symbol(f"{v}′") in known else Symbol(v) for v in names]
    added = known - {M} - set().union(*(each.free_symbols for each in x))
    without = dict.fromkeys(added, 0)
    for row, j in zip(form.rows, main_rows(problem), strict=True):
        given = problem.constraints[j]
        own, stated = sympify(given.left_side(x) - given.rhs), row.subs(without)
        assert (own == stated == 0) or cancel(stated / own).is_nonzero
    (name, objective), *auxiliary = form.goals.items()
    (sign,) = name.as_coefficients_dict().values()
    assert objective.subs(without) == sign * problem.value_at(x)
    penalty = objective.coeff(M) * sign * problem.sign
    for artificials in (penalty, *(goal for _, goal in auxiliary)):
        assert artificials.free_symbols <= added
        assert len({artificials.coeff(v) for v in artificials.free_symbols}) <= 1
    assert all(penalty.coeff(v) == 1 for v in penalty.free_symbols)


def stand_in(frames):
    """The dual method's stand-in objective, as its sentence states it."""
    for frame in frames:
        for words, node in pairwise(frame["reason"]):
            if isinstance(words, str) and words.endswith("A stand-in, "):
                name, objective = sides([node])
                return {name: objective}
    return {}


def assert_all_is_true(run):
    frames, notation = frames_of(run), run.notation
    if plain(frames[0]["tables"][0]["note"]).startswith("The first") or not run.state(0).basic:
        return
    form = Equations(frames[0])
    assert_the_problem_is_stated(form, run)
    form.goals |= stand_in(frames)
    at_start = {
        Symbol(name): v
        for name, v in zip(run.state(0).basic, run.state(0).tableau[:, -1], strict=False)
    }
    assert all(
        row.subs(at_start).subs(dict.fromkeys(row.free_symbols, 0)) == 0 for row in form.rows
    )
    for k, frame in enumerate(frames):
        coming = next(
            (
                f["title"]
                for f in frames[k + (frame.get("beat") != "the choice") :]
                if "·" in f["title"]
            ),
            "",
        )
        in_phase_one = "Phase 1" in coming or "Stand-in" in coming
        goal = list(form.goals)[-(in_phase_one or (not coming and run.status == "infeasible"))]
        ended = [table for table in frame["state"] if table.get("shows") == "ended"]
        tables = numbers_now(frame)
        for table in ended:
            if notation.layout == "dictionary":
                assert_dictionary(table, form)
            elif "Only" not in plain(table["note"]):
                assert_tableau(table, form, notation, list(form.goals)[0 if in_phase_one else -1])
        if any("Only" in plain(table.get("note", [])) for table in tables):
            continue
        if notation.layout == "revised":
            assert_revised(frame, form, notation, goal)
        elif notation.layout == "dictionary":
            assert_dictionary(tables[0], form)
        else:
            assert_tableau(tables[0], form, notation, goal)
            if frame.get("beat") == "the effect":
                assert_row_operations(frame["tables"][0], (ended or tables)[0], notation)


@pytest.mark.sweep
@pytest.mark.parametrize("layout", SWITCHES["layout"].values)
@pytest.mark.parametrize("book", BOOKS)
def test_every_book(book, layout):
    for problem, rules in RUNS:
        assert_all_is_true(sagitta.solve(problem, book=book, layout=layout, **rules))


@pytest.mark.sweep
@settings(max_examples=150)
@given(st.one_of(problems(3), with_typed_slacks()), TABULAR, NOTATIONS)
def test_every_switch_alone(problem, rules, notation):
    assert_all_is_true(sagitta.solve(problem, **rules, **notation))


def with_an_infeasible_origin(seed):
    """It has an equation, whose right side is as often 0 or negative as positive."""
    draw = random.Random(seed)

    def side():
        return " ".join(f"{draw.choice([-2, -1, 1, 1, 2, 3]):+} {name}" for name in "abc")

    rows = [
        f"{side()} = {draw.choice([-2, 0, 3])}",
        f"{side()} >= {draw.randint(1, 4)}",
        f"{side()} {draw.choice(['<=', '<=', '>=', '='])} {draw.choice([-1, 0, 9])}",
        draw.choice(["a, b, c >= 0", "a, b, c >= 0", "a, b >= 0", "a <= 0; b, c >= 0"]),
    ]
    return f"{draw.choice(['min', 'max'])} {side()} + {draw.randint(0, 2)}; {'; '.join(rows)}"


@pytest.mark.sweep
@pytest.mark.parametrize("start", [*PHASE_ONES, "dual"])
def test_every_phase_one_in_every_book(start):
    rules = {"method": "dual"} if start == "dual" else {"method": "simplex", "phase_one": start}
    for seed, book in enumerate(BOOKS):
        assert_all_is_true(sagitta.solve(with_an_infeasible_origin(seed), book=book, **rules))


def test_the_objective_moves_with_the_variables_that_x0_lifts():
    text = "max x + y; x - y = -1; x + y <= 5; x, y >= 0"
    frames = frames_of(sagitta.solve(text, method="simplex", phase_one="x0"))
    (table,) = numbers_now(frames[4])
    assert list(map(plain, table["rows"][-1]["cells"][:3])) == ["z =", "1", "+2 x"]
    state = sagitta.solve(text, method="simplex", phase_one="x0").state(2)
    assert state.tableau[-1, state.columns.index("x₀")] == 1  # so z = 1 + 2x − x₀


def first_lines(problem, **flags):
    (table,) = numbers_now(frames_of(sagitta.solve(problem, method="simplex", **flags))[0])
    rows = [table.get("over", []), table["head"], *(row["cells"] for row in table["rows"])]
    written = (" ".join(filter(None, map(plain, row[: table.get("aside")]))) for row in rows)
    return [line for line in written if line]


@pytest.mark.parametrize(
    ("book", "place", "head", "goal"),
    [
        ("hillier", 1, "Z x₁ x₂ x₃ x₄ x₅ RHS", "Z 1 −3 −5 0 0 0 0"),
        ("taha", 1, "x₁ x₂ s₁ s₂ s₃ RHS", "z −3 −5 0 0 0 0"),
        ("winston", 1, "z x₁ x₂ s₁ s₂ s₃ RHS", "z 1 −3 −5 0 0 0 0"),
        ("chvatal", -1, "x₃ = 4 −x₁", "z = 0 +3 x₁ +5 x₂"),
        ("vanderbei", 0, "ζ = 0 +3 x₁ +5 x₂", "ζ = 0 +3 x₁ +5 x₂"),
        ("bertsimas", 1, "RHS x₁ x₂ x₃ x₄ x₅", "z 0 −3 −5 0 0 0"),
        ("cj-zj", -1, "Cⱼ 3 5 0 0 0", "Cⱼ − Zⱼ 3 5 0 0 0"),
        ("finite", -1, "x₁ x₂ s₁ s₂ s₃ P RHS", "P −3 −5 0 0 0 1 0"),
    ],
)
def test_wyndor_as_each_book_has_it(book, place, head, goal):
    lines = first_lines(WYNDOR, book=book)
    assert (lines[0], lines[place]) == (head, goal)


def test_each_book_names_its_surplus_and_artificial_variables():
    heads = {
        book: first_lines(RADIATION, book=book, layout="tableau", margin="none")[0]
        for book in BOOKS
    }
    assert heads["hillier"] == "x₁ x₂ x₃ x̄₄ x₅ x̄₆ RHS"
    assert heads["taha"] == "x₁ x₂ s₁ s₃ R₂ R₃ RHS"
    assert heads["winston"] == "x₁ x₂ s₁ e₃ a₂ a₃ RHS"
    assert heads["cj-zj"] == "x₁ x₂ S₁ S₃ A₂ A₃ RHS"
    lines = first_lines(RADIATION, book="hillier", phase_one="big-m")
    assert lines[1].startswith("−Z −1 −1.1M + 0.4 −0.9M + 0.5 0 0 M 0")
    assert first_lines(RADIATION, book="chvatal", phase_one="x0")[-1] == "w = 0 −x₀"


def test_kept_artificial_columns_hold_the_inverse():
    def last(**flags):
        (table,) = numbers_now(
            frames_of(sagitta.solve(RADIATION, method="simplex", book="taha", **flags))[-1]
        )
        return table

    assert "R₂" not in map(plain, last()["head"])
    kept, revised = (
        last(artificials="kept"),
        sagitta.solve(RADIATION, method="simplex", layout="revised"),
    )
    assert plain(kept["note"]) == "B⁻¹ stands under s₁, R₂, R₃."
    places = [list(map(plain, kept["head"])).index(name) for name in ("s₁", "R₂", "R₃")]
    inverse = numbers_now(frames_of(revised)[-1])[1]
    assert grid(kept, slice(1, 4), places) == grid(inverse, slice(3), [1, 2, 3])


@pytest.mark.sweep
@pytest.mark.parametrize("book", BOOKS)
@pytest.mark.parametrize("method", ["simplex", "dual", "simplex-on-dual"])
@pytest.mark.parametrize(
    "names",
    ["y1 y2 t1", "s1 σ2 S3", "x0 x4 x5", "R1 a2 e3", "z w M", "w1 ζ ξ", "t2 τ2 λ1", "Z W P"],
)
def test_no_added_name_is_one_of_the_users(book, method, names):
    a, b, c = names.split()
    text = (
        f"min {a} + 2 {b} + {c}; {a} + {b} >= 2; {b} - {c} = 1; {a} + {c} <= 8; {a}, {b}, {c} >= 0"
    )
    for start in ("big-m", "x0"):
        run = sagitta.solve(text, method=method, book=book, phase_one=start)
        columns = run.state(0).columns
        goals = [
            plain(row["cells"][1]).split()[0].lstrip("−")
            for row in player_data_for([run], range(0))["stories"][0]["frames"][0]["tables"][0][
                "rows"
            ]
            if row.get("style")
        ]
        own = [plain([("m", variable(name))]) for name in run.problem.variables]
        added = [*goals, *(columns if method == "simplex-on-dual" else columns[3:])]
        assert len({*own, *added}) == 3 + len(added)


def is_positive(number):
    return bool(number.subs(M, 10**9) > 0)


class Student:
    """Does just what the first hint says, with the numbers on the screen."""

    def __init__(self, frame, notation):
        (table,) = numbers_now(frame)
        if notation.layout == "dictionary":
            rows = [
                (r, sum(map(value, r["cells"][2 : table.get("aside")]), Rational(0)))
                for r in table["rows"]
            ]
            lines = [
                (
                    r,
                    {None: value(r["cells"][1])}
                    | {v: terms.coeff(v) for v in terms.free_symbols - {M}},
                )
                for r, terms in rows
            ]
            label = 0
        else:
            shown = Tableau(table, notation)
            lines = [
                (r, dict(zip(shown.names, shown.numbers(r), strict=True))) for r in table["rows"]
            ]
            label = shown.label
        goals = [
            (r, line)
            for r, line in lines
            if r["style"] == "objective" and not is_prices(r["cells"][label])
        ]
        self.goal = max(goals, key=lambda pair: pair[0].get("turn", 0))[1]
        self.rows = {
            value(r["cells"][label]): line for r, line in lines if r["style"] != "objective"
        }
        self.chosen = None

    def answer(self, question):
        hint, prompt = plain(question["hints"][0]), plain(question["prompt"])
        options = {value(o["label"]) or plain(o["label"]): o for o in question["options"]}
        names = [name for name in options if not isinstance(name, str)]
        free = re.search(r"free one, here (.*?), (may|never)", hint)
        free = {Symbol(name) for name in re.split(", | and ", free[1])} if free else set()
        fixed = re.search(r"artificial one, here (.*?), counts", hint)
        fixed = {Symbol(name) for name in re.split(", | and ", fixed[1])} if fixed else set()
        sign = 1 if re.search("positive|negative", hint)[0] == "positive" else -1
        zero = Rational(0)
        if "time to stop" in prompt and question["topic"] == "which enters":
            entries = {v: self.goal.get(v, zero) for v in names}
            if "Only multiples" in hint:
                entries = {v: entry for v, entry in entries.items() if entry.has(M)}
            scores = {
                v: -abs(e.subs(M, 10**9))
                for v, e in entries.items()
                if e and (is_positive(sign * e) or v in free)
            }
        elif question["topic"] == "which enters":
            row = self.rows[self.chosen]
            scores = {
                v: abs(self.goal.get(v, zero) / row[v])
                for v in names
                if row.get(v) and (sign * row[v] > 0 or v in free)
            }
        elif "Divide" not in hint:
            values = {v: self.rows[v][None] for v in names if v not in free}
            scores = {v: -abs(x) for v, x in values.items() if x < 0 or (x and v in fixed)}
        else:
            entries = {v: self.rows[v].get(self.chosen, zero) for v in names if v not in free}
            scores = {v: self.rows[v][None] / abs(e) for v, e in entries.items() if sign * e > 0}
        if not scores:
            return [option for name, option in options.items() if isinstance(name, str)]
        winner = next(iter(scores)) if "least index" in prompt else min(scores, key=scores.get)
        self.chosen = next(name for name, option in options.items() if option["verdict"] == "right")
        return [options[winner]]


def assert_hints_lead_to_right_answers(run):
    for frame in frames_of(run):
        frame = frame.get("afresh", frame)
        asked = [question for question in frame.get("questions", []) if "options" in question]
        if not asked or "Only" in plain(numbers_now(frame)[0].get("note", [])):
            continue
        student = Student(frame, run.notation)
        for question in asked:
            assert {"right", "tied"} & {option["verdict"] for option in student.answer(question)}


@pytest.mark.sweep
@pytest.mark.parametrize("book", BOOKS)
def test_following_the_hints_gives_an_answer_that_is_marked_right(book):
    for problem, rules in [*RUNS, ("km03", {"method": "simplex-on-dual"})]:
        assert_hints_lead_to_right_answers(sagitta.solve(problem, book=book, **rules))


@pytest.mark.sweep
@settings(max_examples=300)
@given(
    problems(),
    rule_sets(("simplex", "dual", "simplex-on-dual")),
    NOTATIONS,
    st.sampled_from(["dantzig", "least-index"]),
)
def test_following_the_hints_on_any_problem(problem, rules, notation, enter):
    notation["layout"] = notation["layout"].replace("revised", "tableau")
    assert_hints_lead_to_right_answers(
        sagitta.solve(problem, **rules | {"enter": enter}, **notation)
    )


def test_a_free_variable_is_said_to_fall():
    frames = frames_of(sagitta.solve("restart-3d", method="simplex"))
    k = next(k for k, frame in enumerate(frames) if "it must fall" in plain(frame["reason"]))
    enters, ratios, leaves = frames[k - 1]["questions"][:3]
    assert "may also fall" in plain(enters["hints"][0])
    assert "improves as it falls" in next(
        plain(o["why"]) for o in enters["options"] if o["verdict"] == "right"
    )
    assert "fall" in plain(ratios["prompt"]) and "and must fall" in plain(leaves["prompt"])


@pytest.mark.sweep
@pytest.mark.parametrize("layout", SWITCHES["layout"].values)
@pytest.mark.parametrize("book", BOOKS)
def test_the_whole_tableau_that_is_asked_is_the_one_shown_next(book, layout):
    asked = 0
    for problem, rules in RUNS:
        frames = frames_of(sagitta.solve(problem, book=book, layout=layout, **rules))
        for k, frame in enumerate(frames):
            for whole in (q["grid"] for q in frame.get("questions", []) if "grid" in q):
                huge = sum(map(Fraction, whole["huge"].values()))
                answers = [
                    Fraction(cell["answer"]["value"]) + huge * Fraction(cell["answer"].get("m", 0))
                    for cell in whole["cells"]
                ]
                for answer, cell in zip(answers, whole["cells"], strict=True):
                    for way in cell["ways"]:
                        assert answer == Fraction(way["constant"]) + sum(
                            Fraction(f) * answers[i] for f, i in way["terms"]
                        )
                after = frames[k + 2]
                if "takes over" in plain(after["reason"]) or "gives way" in plain(after["reason"]):
                    continue  # its goal gives way to the next
                shown = numbers_now(after)[layout == "revised"]
                for blanks, row in zip(whole["table"]["rows"], shown["rows"], strict=False):
                    for text, written in zip(blanks["cells"], row["cells"], strict=False):
                        for number in (node[1] for node in text if node[0] == "blank"):
                            times = value(text) or 1
                            assert value(written).subs(M, HUGE) == Rational(answers[number]) * times
                            asked += 1
    assert asked > 50


@pytest.mark.parametrize(
    ("problem", "flags", "words"),
    [
        ("max x1+x2; x1-x2>=1; -x1+x2>=1; x1,x2>=0", {"phase_one": "big-m"},
         "would improve z too, but not its multiple of M, and must wait"),
        ("max 2x1+3x2; x1+x2=2; 2x1+2x2=4; x1,x2>=0", {}, "its row is empty: [2] is redundant"),
        ("max 2x1+4x2; x1+2x2<=5; x1+x2<=4; x1,x2>=0", {}, "x₁ could enter at no cost"),
        ("max 3x1+9x2; x1+4x2<=8; x1+2x2<=4; x1,x2>=0", {"ties": "lexicographic"},
         "in the column of s₁: 1/4 in the row of s₁, 0 in the row of s₂"),
        ("min x; x >= -3; x <= 5", {}, "It falls, which does the objective no harm"),
        ("max x + y; x + y - e = 2; x + y + s = 5; x, y, e, s >= 0", {},
         "The edge ends on [5], where equation [1] holds with e = 0"),
        (WYNDOR, {"book": "bertsimas"}, "in the objective row, so none improves −z"),
    ],
)  # fmt: skip
def test_what_a_student_would_stumble_over_is_said(problem, flags, words):
    frames = frames_of(sagitta.solve(problem, method="simplex", **flags))
    assert words in " ".join(plain(frame["reason"]) for frame in frames)


@pytest.mark.sweep
@settings(max_examples=300)
@given(problems(3), TABULAR)
def test_other_optima_are_announced_only_where_there_are_some(problem, rules):
    last = plain(frames_of(sagitta.solve(problem, **rules))[-1]["reason"])
    assert "other optima" not in last or re.search("(edge|face).* is optimal", last)


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        ("max 2x - 3y; x + y <= 4; x - y >= 1", {"method": "dual"}, "x improves z"),
        ("max 2x - 3y; x + y <= 4; x - y >= 1", {"method": "dual"}, "z′ = −2 x − 3 y"),
        ("min y - x; x + y <= 4; x - y >= 1", {"method": "dual"}, "z′ = x + y"),
        ("max x + y; x - y = 0; x + y <= 4", {"method": "simplex"}, "t₁ is basic, at 0"),
    ],
)
def test_setting_up_explains_a_stand_in_and_an_artificial_at_0(text, flags, words):
    (story,) = player_data_for([sagitta.solve(f"{text}; x, y >= 0", **flags)])["stories"]
    assert words in plain(story["frames"][0]["reason"])
