"""The graphical method: lines, sides, corners, and the best of them."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property, partial
from itertools import combinations
from math import gcd
from typing import NamedTuple, cast

from sagitta.engine.method import Settings
from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure, graphically, to_a_corner
from sagitta.model.errors import InputError
from sagitta.model.problem import Relation
from sagitta.story.schema import TableRow as TableRow
from sagitta.story.text.tree import Text, badge, cell, listing, quantity, say, variable, vector
from sagitta.teaching.answers.marker import (
    ParsedAnswer,
    all_fit,
    as_rounded,
    as_typed,
    read_answer,
    read_vector,
)
from sagitta.teaching.tasks import conclusion
from sagitta.teaching.tasks.conclusion import Outcome
from sagitta.teaching.tasks.dice import Dice
from sagitta.teaching.tasks.search import HOPELESS, Datum, Shape, SmallProblem, SmallRow, dot
from sagitta.teaching.tasks.task import (
    EXACTLY,
    VERDICTS,
    Answers,
    Difficulty,
    ExerciseSpec,
    Fault,
    FieldValues,
    Item,
    Offer,
    Part,
    Task,
    blank,
    is_filled,
    judged,
    largest_denominator,
    marks_lost,
    not_done,
    only,
)

CORNERS_WORTH, VALUES_WORTH = 3, 2
FARTHEST = 20  # of an intercept, so that a sketch fits its paper
SIDES = {"<=": "the origin's side", ">=": "the other side"}
_THROUGH_THE_ORIGIN = {"<=": "below it", ">=": "above it"}
_CORNER = ("x1", "x2", "objective")
_OF_INTERCEPTS = "Set the other variable to 0, and solve the line's equation."
_OF_A_SLOPE = "Set the first variable to 1, and solve the line's equation."
_OF_A_SIDE = "Put a point that is off the line into the constraint, and see whether it holds."
_OF_A_COST = "Your values have {cost} for the coefficient of {x}. That counts once."
_NOT_THEIR_LINE = "A side counts only with a line of your own problem."

Point = tuple[Fraction, ...]


class Drawn(NamedTuple):
    """A line as a student has it."""

    row: SmallRow
    intercepts: Item
    side: Item
    found: list[bool]  # for each true intercept: is it there, if on the wrong axis?


def _lines(small: SmallProblem) -> list[SmallRow]:
    """Lists a problem's rows, and the axes that bound it."""
    units = ((1, 0), (0, 1))
    return [*small.rows, *(SmallRow(units[i], ">=", 0) for i in range(2) if small.sign_of(i))]


def corners_of(small: SmallProblem) -> list[Point]:
    """Lists the corners of a region in the plane."""
    found = set()
    for ((a, b), _, e), ((c, d), _, f) in combinations(_lines(small), 2):
        if determinant := a * d - b * c:
            found.add((Fraction(e * d - b * f, determinant), Fraction(a * f - e * c, determinant)))
    return sorted(filter(small.holds_at, found))


def best_of(small: SmallProblem, values: Mapping[Point, Fraction]) -> Outcome:
    """Gives a problem's outcome, from its corners and their values."""
    if not values:
        return Outcome("infeasible")
    sign, cone = (
        -1 if small.sense == "max" else 1,
        small._replace(rows=tuple(r._replace(b=0) for r in small.rows)),
    )
    edges = [(k * Fraction(b), -k * Fraction(a)) for (a, b), _, _ in _lines(small) for k in (1, -1)]
    slopes = [sign * dot(small.c, way) for way in edges if cone.holds_at(way)]
    if min(slopes, default=0) < 0:
        return Outcome("unbounded")
    x = min(values, key=lambda point: sign * values[point])
    is_alone = list(values.values()).count(values[x]) == 1 and all(slopes)
    return Outcome("optimal" if is_alone else "multiple", x, values[x])


def outcome_of(small: SmallProblem) -> Outcome:
    """Solves a problem in the plane by its corners."""
    return best_of(small, {x: small.value_at(x) for x in corners_of(small)})


def _intercepts(row: SmallRow) -> dict[int, Fraction]:
    """Gives where a line meets each axis."""
    return {i: Fraction(row.b, a) for i, a in enumerate(row.a) if a}


def _to_find(row: SmallRow) -> dict[int, Fraction]:
    """Gives the numbers that fix a line: its intercepts, or through the origin its slope."""
    if row.b:
        return _intercepts(row)
    return {1: -Fraction(row.a[0], row.a[1])} if row.a[1] else {}


def _sides(row: SmallRow) -> dict[str, str]:
    """Names the sides of a line that its constraint may allow."""
    on_it = {"=": "only the line"} if row.relation == "=" else {}
    return (SIDES if row.b else _THROUGH_THE_ORIGIN) | on_it


def _facing_the_origin(row: SmallRow) -> SmallRow:
    """Writes a row so that ≤ allows the origin's side, or through the origin what is below."""
    if (row.b or row.a[1]) >= 0:
        return row
    turned: dict[str, Relation] = {"<=": ">=", ">=": "<=", "=": "="}
    return SmallRow(tuple(-v for v in row.a), turned[row.relation], -row.b)


def _on_the_axis(text: str, i: int) -> ParsedAnswer:
    """Reads an intercept, typed as one number or as the whole point."""
    point = read_vector(text, 2)
    is_point = point[1 - i].value == 0 and ("(" in text or ", " in text or ";" in text)
    return point[i] if is_point else read_answer(text)


def _around_whole_corners(spec: ExerciseSpec, dice: Dice) -> SmallProblem:
    """Draws a problem whose edges go in whole steps from one axis to the other."""
    is_minimum, has_extra = spec.shows == "minimum", spec.shows in ("redundant", "degenerate")
    edges = [(dice.between(0, 5), dice.between(0, 5)) for _ in range(spec.steps - has_extra)]
    edges.sort(key=lambda edge: Fraction(edge[1], sum(edge) or 1), reverse=is_minimum)
    corner, rows = (0, sum(down for _, down in edges)), []
    corners, relation = [corner], cast(Relation, ">=" if is_minimum else "<=")
    for across, down in edges:
        a = tuple(v // (gcd(across, down) or 1) for v in (down, across))
        rows.append(SmallRow(a, relation, int(dot(a, corner))))
        corners.append(corner := (corner[0] + across, corner[1] - down))
    if has_extra:
        a = (dice.between(1, 4), dice.between(1, 4))
        room = dice.between(1, 4) * (spec.shows == "redundant")
        rows.append(SmallRow(a, relation, int(max(dot(a, each) for each in corners)) + room))
    c = (dice.between(1, 9), dice.between(1, 9))
    if spec.shows == "multiple":
        (first, second), factor = dice.pick(rows).a, dice.between(2, 3)
        c = (factor * first, factor * second)
    shuffled = tuple(row for _, row in sorted((dice.word(), row) for row in rows))
    return SmallProblem("min" if is_minimum else "max", c, shuffled)


class Graphical(Task):
    """The task of solving a problem graphically."""

    title, counts, is_graphical = "Graphical method", "constraints", True

    @classmethod
    def offers(cls, phase_one: str) -> Mapping[str, Offer]:
        usual, few = {2: (3, 2, 4)}, {2: (2, 3)}
        return {
            "optimal": Offer("one optimal corner", usual),
            "minimum": Offer("a minimum over an unbounded region", {2: (3, 2)}),
            "redundant": Offer("a redundant constraint", {2: (3, 4)}),
            "degenerate": Offer("three lines through the optimal corner", {2: (3, 4)}),
            "multiple": Offer("an optimal edge", usual),
            "unbounded": Offer("no bound", few),
            "infeasible": Offer("an empty region", {2: (3, 2)}),
        }

    @classmethod
    def shape(cls, spec: ExerciseSpec, between: Callable[[int, int], int]) -> Shape:
        relations: list[Relation] = ["<="] * spec.steps
        if spec.shows not in ("unbounded", "infeasible"):
            return Shape("max", 2, relations, build=partial(_around_whole_corners, spec))
        relations[-1] = ">="
        pool = (-2, -1, 1, 1, 2, 3) if spec.shows == "unbounded" else (0, 1, 1, 1, 2, 2, 3, 3, 4, 5)
        return Shape("max", 2, relations, pool, range(2, 37))

    @classmethod
    def gap(cls, small: SmallProblem, spec: ExerciseSpec) -> int:
        reaching = (v for row in small.rows for v in _intercepts(row).values())
        if hard := sum(v.denominator > 2 or abs(v) > FARTHEST for v in reaching) + (0 in small.c):
            return HOPELESS + hard
        corners, outcome, shows = corners_of(small), outcome_of(small), spec.shows
        touching = [[x for x in corners if dot(row.a, x) == row.b] for row in small.rows]
        through_best = sum(outcome.x in each for each in touching)
        unmet = [outcome.verdict != (shows if shows in VERDICTS else "optimal")]
        if shows != "infeasible":
            sides = 1 if shows == "unbounded" else 2
            unmet += [
                sum(not each for each in touching) != (shows == "redundant"),
                sum(len(each) >= sides for each in touching)
                != spec.steps - (shows in ("redundant", "degenerate")),
                shows in ("optimal", "minimum", "redundant") and through_best != 2,
                shows == "degenerate" and through_best != 3,
            ]
        return 3 * sum(unmet) + sum(v.denominator > 1 for x in corners for v in x)

    @property
    def rules(self) -> Settings:
        return graphically(configure())

    @property
    def rules_of_key(self) -> Settings:
        return to_a_corner()

    @cached_property
    def small(self) -> SmallProblem:
        small = SmallProblem.of(self.problem)
        return small._replace(rows=tuple(map(_facing_the_origin, small.rows)))

    @property
    def to_draw(self) -> dict[int, SmallRow]:
        """The rows, but for any that is an upright axis or no line at all."""
        return {j: row for j, row in enumerate(self.small.rows) if _to_find(row)}

    @property
    def room_to_draw(self) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """The corners of the paper. For generated problems it is the same, so it tells nothing."""
        if not self.spec.is_own:
            return (0, 0), (FARTHEST, FARTHEST)
        corners, ends = corners_of(self.small), [_intercepts(row) for row in self.small.rows]
        along: list[list[Datum]] = [
            [0, *(x[i] for x in corners), *(e[i] for e in ends if e.get(i, 0) > 0)]
            for i in range(2)
        ]
        return tuple(float(min(each)) for each in along), tuple(
            float(max(each) or 1) for each in along
        )

    def difficulty(self) -> Difficulty:
        if self.problem.n != 2:
            raise InputError(f"the graphical task needs 2 variables, not {self.problem.n}")
        corners = corners_of(self.small)
        if not corners and solve_problem(self.problem, EXACTLY).status != "infeasible":
            raise InputError("its region has no corner to list", hint="Bound the variables.")
        hardest = largest_denominator(v for x in corners for v in x)
        return Difficulty(self.truth.verdict, len(corners), hardest)

    def hints(self) -> list[Text]:
        return [
            ["Draw each constraint as if it were an equation, and shade the side that it forbids."],
            ["A corner is where two lines meet, if that point satisfies all the others too."],
            [
                "The best corner is optimal, unless the objective improves along an edge "
                "without end."
            ],
        ]

    @property
    def truth(self) -> Outcome:
        return outcome_of(self.small).among(self.verdicts)

    def instructions(self) -> list[Text]:
        return [
            [
                "Solve the problem graphically. Draw each line through its intercepts, find "
                "the side that it allows, and list the region's corners."
            ]
        ]

    def form(self) -> list[Part]:
        axes: list[Text] = [cell(variable(name)) for name in self.problem.variables]
        rows: list[TableRow] = []
        for j, row in self.to_draw.items():
            cells: list[Text] = [[badge(j)]]
            for i, a in enumerate(row.a, 1):
                label = f"Line {j + 1} on axis {i}"
                cells.append([blank(f"{j + 1}:x{i}", label, entries=2) if a else "–"])
            if not row.b:
                slope = blank(f"{j + 1}:x2", f"Line {j + 1}, its slope", entries=2)
                cells[1:] = [["through the origin"], ["with slope ", slope]]
            side = blank(f"{j + 1}:side", f"Side of {j + 1}", _sides(row))
            rows.append({"cells": [*cells, [side]]})
        corner: TableRow = {"cells": [[blank(key, key)] for key in _CORNER]}
        head: list[Text] = [[], *(["on the axis of ", *axis] for axis in axes), ["it allows"]]
        return [
            {
                "key": "lines",
                "title": "The lines",
                "prompt": [],
                "table": {"title": [], "head": head, "rows": rows},
            },
            {
                "key": "corners",
                "title": "The region's corners",
                "prompt": [
                    "In any order. An empty cell counts as 0, but an empty row is no corner."
                ],
                "table": {"title": [], "head": [*axes, ["objective"]], "rows": [corner]},
                "repeats": "corner",
            },
            conclusion.part(self),
        ]

    def key(self) -> list[Text]:
        lines = [
            part
            for j, row in self.to_draw.items()
            for part in say(
                "{j} {at}, {side}. ",
                j=badge(j),
                at=listing(
                    [vector([v * (i == k) for k in range(2)]) for i, v in _intercepts(row).items()]
                )
                if row.b
                else say("has slope {v}", v=_to_find(row)[1]),
                side=_sides(row)[row.relation],
            )
        ]
        corners = [
            part
            for x in corners_of(self.small)
            for part in say(", {x}: {v}", x=vector(x), v=self.small.value_at(x))
        ]
        return [lines, *([["Corners ", *corners[1:], "."]] if corners else []), self.truth.words]

    @property
    def out_of(self) -> int:
        listed = (CORNERS_WORTH + VALUES_WORTH) * bool(corners_of(self.small))
        return 2 * len(self.to_draw) + listed + conclusion.WORTH

    def mark(self, answers: Answers) -> list[Item]:
        lines = [self._line(j, only(answers, "lines")) for j in self.to_draw]
        fits = [each for line in lines for each in line.found]
        # Lines that are mostly another problem's are no slips, and are not followed.
        is_own = sum(line.intercepts.lost for line in lines) <= 1 or 2 * sum(fits) > len(fits)
        items = []
        for _, intercepts, side, _ in lines:
            is_idle = intercepts.lost and not side.lost and not is_own
            items += [intercepts, Item(side.step, 1, [_NOT_THEIR_LINE]) if is_idle else side]
        own_rows = dict(enumerate(self.small.rows)) | dict(
            zip(self.to_draw, (line.row for line in lines), strict=True)
        )
        drawn = self.small._replace(rows=tuple(own_rows.values()))
        regions = [self.small, drawn] if is_own else [self.small]
        records = {k: r for k, r in enumerate(answers.get("corners", ())) if is_filled(r)}
        marked = [self._corners(each, records, has_lines=is_own) for each in regions]
        if not corners_of(self.small):
            marked = [([], marked[-1][1])]
        elif is_own:
            for slip, other in self._with_a_miscopied_cost(records):
                found, ends = self._corners(other, records, has_lines=True)
                marked.append(([*found, slip], ends))
        of_corners, own = min(marked, key=lambda pair: marks_lost(pair[0]))
        if not self.truth.x and is_own and not any(each.is_missing for each in items):
            own = [*own, self.truth]  # the drawing shows that there is no optimum
        return items + of_corners + conclusion.mark(answers, self, self.truth, own)

    def _with_a_miscopied_cost(
        self, records: Mapping[int, FieldValues]
    ) -> Iterator[tuple[Item, SmallProblem]]:
        """Yields the problem with each one other cost that would explain a corner's value."""
        small = self.small
        for i, name in enumerate(self.problem.variables):
            for k, record in records.items():
                *x, value = (read_answer(record.get(key, "") or "0").value for key in _CORNER)
                point = [each or Fraction(0) for each in x]
                if point[i] and value is not None:
                    cost = small.c[i] + (value - small.value_at(point)) / point[i]
                    words = say(_OF_A_COST, cost=cost, x=variable(name))
                    fault = Fault("corners", ["objective"], words, k)
                    slip = Item("The objective", 1, words, faults=[fault])
                    yield slip, small._replace(c=(*small.c[:i], cost, *small.c[i + 1 :]))
                    break

    def _line(self, j: int, record: FieldValues) -> Drawn:
        """Marks one line's intercepts and its side."""
        row, side = self.small.rows[j], record.get(f"{j + 1}:side", "")
        steps = [f"Line {j + 1}: the {what}" for what in ("intercepts", "side")]
        true = _to_find(row)
        texts = {i: record.get(f"{j + 1}:x{i + 1}", "") for i in true}
        if not any(map(str.strip, texts.values())):
            return Drawn(row, not_done(steps[0], 1), not_done(steps[1], 1), [False] * len(true))
        typed = [_on_the_axis(text, i) for i, text in texts.items()]
        is_swapped = all_fit(typed[::-1], true.values())
        comment = say("It should be {all}.", all=listing(list(map(quantity, true.values()))))
        own = dict(zip(true, as_typed(typed, true.values()), strict=True))
        relation = cast(Relation, side) if side in _sides(row) else row.relation
        drawn = SmallRow((-own.get(1, 0), 1), relation, 0)
        if row.b:
            drawn = SmallRow(
                tuple(1 / (own[i] or true[i]) if i in own else 0 for i in range(2)), relation, 1
            )
        wrong = [
            f"{j + 1}:x{i + 1}" for i, e in zip(true, typed, strict=True) if not e.fits(true[i])
        ]
        of_line = Fault("lines", wrong, [_OF_INTERCEPTS if row.b else _OF_A_SLOPE])
        of_side = Fault("lines", [f"{j + 1}:side"], [_OF_A_SIDE])
        allowed: Text = [f"It allows {_sides(row)[row.relation]}."]
        return Drawn(
            drawn,
            judged(steps[0], comment, of_line, right=not wrong),
            judged(steps[1], allowed, of_side, right=side == row.relation),
            [is_swapped or e.fits(v) for e, v in zip(typed, true.values(), strict=True)],
        )

    def _corners(
        self, small: SmallProblem, records: Mapping[int, FieldValues], *, has_lines: bool
    ) -> tuple[list[Item], list[Outcome]]:
        """Marks the corners as those of this region, and gives the ends that follow from them."""
        corners, values = corners_of(small), {}
        if not records:
            return [not_done("The corners", CORNERS_WORTH + VALUES_WORTH)], []
        wrong_values: list[Text] = []
        of_corners, of_values = list[Fault](), list[Fault]()
        for k, record in records.items():
            typed = [read_answer(record.get(key, ""), blank_is_zero=True) for key in ("x1", "x2")]
            if any(each.value is None for each in typed):
                of_corners.append(Fault("corners", ["x1", "x2"], ["This cannot be read."], k))
                continue  # its corner is then missing
            x = next(
                (each for each in corners if all_fit(typed, each)),
                tuple(each.value or Fraction(0) for each in typed),
            )
            value = read_answer(record.get("objective", ""), blank_is_zero=True)
            # A slip in copying a corner leaves its true value.
            points = [x, as_rounded(typed, x), *([] if x in corners else corners)]
            allowed = list(map(small.value_at, points))
            if x not in corners:
                reason = (
                    "Two lines do not meet there."
                    if small.holds_at(x)
                    else "It breaks a constraint."
                )
                of_corners.append(
                    Fault("corners", ["x1", "x2"], say("{x}: " + reason, x=vector(x)), k)
                )
            values[x] = as_typed([value], allowed[:1])[0]
            if value.among(allowed) is None:
                wrong_values.append(say("At {x} it is {v}. ", x=vector(x), v=allowed[0]))
                reason = "Put {x} into the objective again."
                of_values.append(Fault("corners", ["objective"], say(reason, x=vector(x)), k))
        missed, extra = (
            [x for x in corners if x not in values],
            [x for x in values if x not in corners],
        )
        comment = say("Missing: {all}. ", all=listing(list(map(vector, missed)))) if missed else []
        if extra:
            comment += say("No corner: {all}.", all=listing(list(map(vector, extra))))
        slips = max(len(missed), len(extra))
        of_corners += [Fault("corners", [], ["The region has more corners."])] if missed else []
        # The origin is a corner for a whole class, so only the others show work.
        found = [x in values for x in corners if any(x)]
        is_worked = (has_lines and (slips <= 1 or any(found))) or 2 * sum(found) > len(found)
        if not (corners and is_worked):
            return [
                Item("The corners", CORNERS_WORTH + VALUES_WORTH, comment, faults=of_corners)
            ], []
        unlisted = max(0, len(corners) - len(values) - 1)
        told = [part for each in wrong_values[:3] for part in each] or (
            ["Too few are listed."] if unlisted else []
        )
        items = [
            Item("The corners", min(slips, CORNERS_WORTH), comment, faults=of_corners),
            Item(
                "The objective at the corners",
                min(len(wrong_values) + unlisted, VALUES_WORTH),
                told,
                faults=of_values,
            ),
        ]
        return items, [outcome_of(small), best_of(small, values)] if slips < CORNERS_WORTH else []
