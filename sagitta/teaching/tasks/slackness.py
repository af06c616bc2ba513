"""Is a given point optimal? Complementary slackness decides."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from sagitta.engine.run import Run
from sagitta.engine.solver import solve_problem
from sagitta.model.duality import dual_of, sign_constraint
from sagitta.model.errors import InputError
from sagitta.model.numbers import as_fraction
from sagitta.model.problem import Constraint, Problem
from sagitta.story.detail import detail_of
from sagitta.story.tables.statement import constraint
from sagitta.story.text.tree import Text, badge, indexed, listing, say, variable, vector
from sagitta.teaching.answers.marker import (
    ParsedAnswer,
    as_rounded,
    as_typed,
    read_answer,
    read_answers,
)
from sagitta.teaching.tasks.dice import number_from
from sagitta.teaching.tasks.search import Shape, SmallProblem, dot
from sagitta.teaching.tasks.sensitivity import Sensitivity
from sagitta.teaching.tasks.tableau import Line
from sagitta.teaching.tasks.task import (
    EXACTLY,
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
    counted,
    form_part,
    is_filled,
    judged,
    largest_denominator,
    not_done,
    only,
    wrong_fields,
)

WORTH = 2  # of the slacks, of y's equations, of the dual's constraints, and of the verdict
_VERDICTS = {
    "optimal": "is optimal",
    "not-optimal": "is feasible, but not optimal",
    "infeasible": "is not feasible",
}
_NOT_THEIR_POINT = "Too little of this comes from your own point for it to count."
_OF_A_SLACK = "Put the point into the constraint, and see how far it is from the right-hand side."
_OF_A_ZERO = "A constraint that is not tight has y = 0."
_OF_THE_EQUATIONS = "The dual constraint of each variable that is not 0 must hold with equality."
_OF_A_BETTER_Y = "Those equations leave a choice, and another choice is feasible in the dual."
_OF_A_LEFT_SIDE = "Multiply that variable's column by your y."
_OF_THE_VERDICT = "It is optimal just if it is feasible, and such a y is feasible in the dual."


class Slackness(Task):
    """The task of testing a point by complementary slackness."""

    title, counts = "Is this point optimal?", "pivots to the optimum"

    @classmethod
    def offers(cls, phase_one: str) -> Mapping[str, Offer]:
        steps = {3: (3, 2), 2: (2,)}
        return {
            "either": Offer("an optimal corner or another, as it falls", steps),
            "optimal": Offer("the optimal corner", steps),
            "not-optimal": Offer("the corner before the optimal one", steps),
        }

    @classmethod
    def shape(cls, spec: ExerciseSpec, between: Callable[[int, int], int]) -> Shape:
        return Sensitivity.shape(spec, between)

    @classmethod
    def gap(cls, small: SmallProblem, spec: ExerciseSpec) -> int:
        shows = "optimal" if spec.steps == spec.variables else "unused"
        return Sensitivity.gap(small, replace(spec, shows=shows))

    @cached_property
    def run(self) -> Run:
        return solve_problem(self.problem, EXACTLY)

    @cached_property
    def point(self) -> Line:
        """The teacher's, or else the last corner of the simplex method or the one before it."""
        if self.spec.point:
            return self.spec.point
        states = (detail_of(self.run, k).before for k in range(len(self.run.record.events)))
        points = (tuple(map(as_fraction, state.x)) for state in states)
        corners = list(dict.fromkeys(filter(self.small.holds_at, points)))
        if not corners:
            raise InputError("the problem is infeasible", hint="Give the point to test.")
        by_chance = number_from(*self.problem.numbers) % 2
        is_last = {"optimal": True, "not-optimal": False}.get(self.spec.shows, by_chance)
        return corners[-1 if is_last or not corners[1:] else -2]

    @cached_property
    def slacks(self) -> Line:
        """How far each constraint is from tight, negative where it is broken."""
        return tuple(
            (1 if r == ">=" else -1) * (dot(a, self.point) - b) for a, r, b in self.small.rows
        )

    @property
    def verdict(self) -> str:
        if not self.small.holds_at(self.point):
            return "infeasible"
        is_best = self.small.value_at(self.point) == self.run.objective
        return "optimal" if is_best else "not-optimal"

    @property
    def in_use(self) -> list[int]:
        """The variables whose dual constraints must be tight."""
        return [i for i, v in enumerate(self.point) if v or not self.small.sign_of(i)]

    @cached_property
    def y(self) -> Line | None:
        """Dual values that complement the point, feasible ones if any are.

        None if there are none.
        """
        dual, m = dual_of(self.problem), len(self.slacks)
        if self.verdict == "infeasible":
            return None
        if self.verdict == "optimal":
            return tuple(map(as_fraction, (self.run.shadow_prices or [])[:m]))
        rows = [replace(dual.constraints[i], relation="=") for i in self.in_use]
        rows += [replace(sign_constraint(j, 1), relation="=") for j in range(m) if self.slacks[j]]
        equations = replace(dual, objective=(Fraction(0),) * m, constraints=tuple(rows))
        found = solve_problem(equations, EXACTLY).x
        return tuple(map(as_fraction, found.values())) if found else None

    def difficulty(self) -> Difficulty:
        if len(self.point) != self.problem.n:
            raise InputError(f"the point needs {self.problem.n} entries, not {len(self.point)}")
        hardest = largest_denominator((*self.point, *(self.y or ())))
        return Difficulty(self.verdict if self.spec.point else self.run.status, 0, hardest)

    def spec_on(self, variant: Problem) -> ExerciseSpec:
        """Moves the teacher's point to where the same constraints are tight."""
        if not self.spec.point:
            return self.spec
        pairs = zip(self.given.constraints, variant.constraints, strict=True)
        tight = [
            replace(new, relation="=") for old, new in pairs if old.left_side(self.point) == old.rhs
        ]
        nowhere = (Fraction(0),) * variant.n
        found = solve_problem(
            replace(variant, objective=nowhere, constraints=tuple(tight)), EXACTLY
        ).x
        if not tight or not found:
            raise InputError("the point has no place among the other numbers")
        return replace(self.spec, point=tuple(map(as_fraction, found.values())))

    def _left_sides(self, y: Sequence[Fraction]) -> Line:
        return tuple(dot((row.a[i] for row in self.small.rows), y) for i in range(self.problem.n))

    def instructions(self) -> list[Text]:
        names = (
            "row",
            ("o", "("),
            *(a for name in self.problem.variables for a in (("o", ","), variable(name))),
            ("o", ")"),
        )
        words = (
            "Is the point ${names} = {x}$ optimal? Decide by complementary slackness, without "
            "solving the problem. Each $y_j$ is a shadow price: the change in the objective for "
            "one more unit on the right of its constraint. If the point is not feasible, or no "
            "$y$ fits, leave $y$ empty."
        )
        return [say(words, names=(*names[:2], *names[3:]), x=vector(self.point))]

    def hints(self) -> list[Text]:
        return [
            ["First see whether the point is feasible, and which constraints are tight there."],
            [_OF_A_ZERO],
            [_OF_THE_EQUATIONS, " Solve those equations for y."],
            ["Then try y in the dual's other constraints, and in its signs."],
        ]

    def form(self) -> list[Part]:
        dual = dual_of(self.problem)
        of_rows: list[list[Text]] = [
            [
                [badge(j)],
                ["slack ", blank(f"slack{j + 1}", f"Slack of {j + 1}")],
                [*say("${y} =$ ", y=indexed("y", j)), blank(f"y{j + 1}", f"y{j + 1}")],
            ]
            for j in range(len(self.slacks))
        ]
        of_columns: list[list[Text]] = [
            [
                say("for {x}", x=variable(name)),
                [blank(f"left{i}", f"Left side for {name}")],
                say("against {c}", c=row.rhs),
            ]
            for i, (name, row) in enumerate(
                zip(self.problem.variables, dual.constraints, strict=False), 1
            )
        ]
        verdict: list[Text] = [["The point"], [blank("verdict", "Verdict", _VERDICTS)]]
        prompt: Text = ["Give the left side of each, at your y."]
        return [
            form_part("rows", "The constraints at the point", of_rows),
            form_part("columns", "The dual's constraints", of_columns, prompt),
            form_part("conclusion", "Conclusion", [verdict]),
        ]

    def key(self) -> list[Text]:
        lines = [say("At {x} the slacks are {s}.", x=vector(self.point), s=vector(self.slacks))]
        if self.y:
            words = "Then $y = {y}$, and the dual's left sides are {left}."
            lines.append(say(words, y=vector(self.y), left=vector(self._left_sides(self.y))))
            dual = dual_of(self.problem)
            broken = [
                constraint(dual, j) for j, r in enumerate(dual.constraints) if not _holds(r, self.y)
            ]
            lines += [say("That breaks {rows}.", rows=listing(broken))] if broken else []
        elif self.verdict != "infeasible":
            lines.append(say("No $y$ solves the equations."))
        return [*lines, [f"The point {_VERDICTS[self.verdict]}."]]

    @property
    def out_of(self) -> int:
        return 2 * WORTH + (1 + 2 * WORTH if self.y else 0)

    def mark(self, answers: Answers) -> list[Item]:
        record, m = only(answers, "rows"), len(self.slacks)
        texts, y = (record.get(f"slack{j + 1}", "") for j in range(m)), read_answers(record, "y", m)
        slacks = [read_answer(text, blank_is_zero=is_filled(record)) for text in texts]
        # Books sign a surplus either way.
        sized = [
            each.times(-1) if each.fits(-s) else each
            for each, s in zip(slacks, self.slacks, strict=True)
        ]
        fault = Fault("rows", wrong_fields("slack", sized, self.slacks), [_OF_A_SLACK])
        marked = [(counted("The slacks", WORTH, self.key()[0], fault), WORTH)]
        # Which constraints are tight is much the same for a whole class, so other numbers must fit.
        is_own = any(s and each.fits(s) for each, s in zip(sized, self.slacks, strict=True))
        verdicts, has_grounds = {self.verdict}, len(fault.fields) <= 1
        if self.y:
            of_y, is_partly_right = self._dual_values(y, only(answers, "columns"))
            marked += zip(of_y, (1, WORTH, WORTH), strict=True)
            fits = [each.fits(v) for each, v in zip(y, self.y, strict=True)]
            has_a_price = any(v and fit for v, fit in zip(self.y, fits, strict=True))
            is_one_slip = has_a_price and fits.count(False) == 1
            is_own = is_own or is_one_slip or (any(self.y) and not of_y[1].lost)
            has_grounds = is_partly_right
            if is_partly_right and of_y[1].lost and self.verdict == "optimal":
                verdicts.add("not-optimal")
        step, picked = "The verdict", only(answers, "conclusion").get("verdict", "")
        verdict = Item(step, 0, []) if has_grounds else Item(step, WORTH, [_NOT_THEIR_POINT])
        if picked not in verdicts:
            faults = [Fault("conclusion", ["verdict"], [_OF_THE_VERDICT])]
            verdict = Item(step, WORTH, self.key()[-1], faults=faults)
        marked.append((verdict, WORTH))
        if is_own or not (any(self.slacks) or any(self.y or ())):
            return [item for item, _ in marked]
        return [
            item if item.lost == worth else item._replace(lost=worth, comment=[_NOT_THEIR_POINT])
            for item, worth in marked
        ]

    def _dual_values(
        self, y: Sequence[ParsedAnswer], columns: FieldValues
    ) -> tuple[list[Item], bool]:
        """Marks y's zeros, its equations and the left sides.

        Tells whether y can be gone on from.
        """
        assert self.y is not None
        steps = ("Which y are 0", "The values of y", "The dual's left sides")
        if any(each.value is None for each in y):
            faults = [Fault("rows", wrong_fields("y", y, self.y), [_OF_THE_EQUATIONS])]
            unread = Item(steps[1], WORTH, self.key()[1], faults=faults)
            return [not_done(steps[0], 1), unread, not_done(steps[2], WORTH)], False
        own, fields = as_typed(y, self.y), [f"y{j + 1}" for j in range(len(y))]
        left = self._left_sides(own)
        unmet = [i for i in self.in_use if left[i] != self.small.c[i]]
        not_zero = [field for field, v, s in zip(fields, own, self.slacks, strict=True) if v and s]
        wrong_y = [field for field in wrong_fields("y", y, self.y) if field not in not_zero]
        slips = min(len(unmet), len(wrong_y), WORTH)
        reason = _OF_THE_EQUATIONS
        dual_rows = dual_of(self.problem).constraints
        if (
            not (unmet or not_zero)
            and self.verdict == "optimal"
            and not all(_holds(r, own) for r in dual_rows)
        ):
            slips, reason = 1, _OF_A_BETTER_Y
        can_go_on = slips < WORTH and (any(own) or not any(self.y))
        typed = read_answers(columns, "left", self.problem.n)
        options = [
            self._left_sides(self.y),
            *([left, self._left_sides(as_rounded(y, self.y))] if can_go_on else []),
        ]
        wrong = min((wrong_fields("left", typed, each) for each in options), key=len)
        of_values = Fault("rows", wrong_y, [reason])
        items = [
            judged(
                steps[0], self.key()[1], Fault("rows", not_zero, [_OF_A_ZERO]), right=not not_zero
            ),
            Item(steps[1], slips, self.key()[1], faults=[of_values])
            if slips
            else Item(steps[1], 0, []),
            counted(steps[2], WORTH, self.key()[1], Fault("columns", wrong, [_OF_A_LEFT_SIDE])),
        ]
        return items, can_go_on


def _holds(row: Constraint, y: Sequence[Fraction]) -> bool:
    """Tells whether a constraint holds at a point."""
    excess = row.sign * (row.left_side(y) - row.rhs)
    return not excess or (excess > 0 and row.relation != "=")
