"""The simplex and the dual simplex method, tableau by tableau."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import ClassVar

from sagitta.engine.method import Settings
from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure
from sagitta.model.problem import Relation
from sagitta.story.text.tree import Text, say, vector
from sagitta.teaching.answers.marker import with_its_m
from sagitta.teaching.tasks import conclusion
from sagitta.teaching.tasks.search import HOPELESS, Shape, SmallProblem, awkward
from sagitta.teaching.tasks.tableau import Tableau
from sagitta.teaching.tasks.tableau_form import TableauForm
from sagitta.teaching.tasks.tableau_marks import PIVOT_WORTH, TABLEAU_WORTH, Follower
from sagitta.teaching.tasks.task import Answers, ExerciseSpec, Item, Offer, Part, Steps, Task

_LONGEST_PATH = 8
_SIGNED = (-2, -1, -1, 0, 1, 1, 1, 2, 2, 3)
_MEANINGS = {
    "optimal": "one optimal vertex, and no tie",
    "tie": "a tie in the first choice of a pivot",
    "degenerate": "a tie in the ratio test",
    "multiple": "many optimal points",
    "unbounded": "no bound",
    "infeasible": "no feasible point",
}


def _offers(**steps: Steps) -> dict[str, Offer]:
    """Makes the offers for these kinds of problem, each with its numbers of steps."""
    return {shows: Offer(_MEANINGS[shows], each) for shows, each in steps.items()}


def paths(tableau: Tableau, *, dual: bool, room: int = _LONGEST_PATH) -> Iterator[list[Tableau]]:
    """Yields a path of tableaux for each way to settle the ties. Phase 2 starts with its own."""
    following = [tableau.pivot(*pair) for pair in tableau.pivots(dual=dual)]
    if not following and not tableau.outcome(dual=dual):
        following = [tableau.phase_two()]
    if not following or not room:
        yield [tableau]
    for each in following if room else ():
        yield from ([tableau, *rest] for rest in paths(each, dual=dual, room=room - 1))


def pivots_along(path: list[Tableau]) -> int:
    """Counts the pivots along a path of tableaux."""
    return sum(before.basic != after.basic for before, after in pairwise(path))


class Simplex(Task):
    """The task of solving a problem by the simplex method."""

    title, counts, has_tableaux = "Simplex method", "pivots", True
    dual: ClassVar[bool] = False

    @classmethod
    def offers(cls, phase_one: str) -> Mapping[str, Offer]:
        if phase_one:
            usual: Steps = {2: (3, 2), 3: (3, 2, 4)}
            return _offers(
                optimal=usual,
                multiple={2: (3, 4), 3: (3,)},
                unbounded={2: (3, 2), 3: (3, 2)},
                infeasible={2: (2, 1), 3: (2, 1, 3)},
            )
        usual = {2: (2, 1, 3), 3: (2, 1, 3, 4)}
        longer = {2: (2, 3), 3: (2, 3, 4)}
        return _offers(
            optimal=usual,
            tie=longer,
            degenerate={2: (2,), 3: (2, 3)},
            multiple={2: (2, 1), 3: (2, 1)},
            unbounded={2: (1, 2), 3: (2, 1)},
        )

    @classmethod
    def shape(cls, spec: ExerciseSpec, between: Callable[[int, int], int]) -> Shape:
        relations: list[Relation] = ["<="] * 3
        if spec.phase_one:
            relations[1:] = [">=", "=" if spec.shows in ("optimal", "infeasible") else ">="]
        is_minimum = bool(spec.phase_one) and spec.shows != "unbounded"
        shape = Shape("min" if is_minimum else "max", spec.variables, relations)
        return shape._replace(coefficients=_SIGNED) if spec.shows == "unbounded" else shape

    @classmethod
    def first(cls, small: SmallProblem, spec: ExerciseSpec) -> Tableau:
        """Gives a problem's first tableau."""
        return Tableau.first(small, dual=cls.dual, big_m=spec.phase_one == "big-m")

    @classmethod
    def gap(cls, small: SmallProblem, spec: ExerciseSpec) -> int:
        ways = list(paths(cls.first(small, spec), dual=cls.dual))
        ends = [path[-1].outcome(dual=cls.dual) for path in ways]
        seen = [each for path in ways for each in path]
        # Books differ on an artificial variable that is basic at 0, and on a ray before phase 2.
        unclear = any(not value for t in seen for v, value in t.values.items() if v >= t.real)
        unclear |= any(
            e and e.verdict == "unbounded" and max(p[-1].basic) >= p[-1].real
            for p, e in zip(ways, ends, strict=True)
        )
        # A sharp student must not be able to stop sooner, nor a tie let another go on.
        unclear |= any(t.shows_no_optimum(dual=cls.dual) for path in ways for t in path[:-1])
        unclear |= any((p[-1].violated() if cls.dual else p[-1].improving())[1:] for p in ways)
        if unclear or not all(ends):
            return HOPELESS
        choices = [t.pivots(dual=cls.dual) for t in ways[0]]
        first_ties = any(len({pair[cls.dual] for pair in pairs}) > 1 for pairs in choices)
        verdict = spec.shows if spec.shows in conclusion.VERDICTS else "optimal"
        unmet = [
            any(end and end.verdict != verdict for end in ends),
            spec.shows == "optimal"
            and sum(v < len(small.c) for v in ways[0][-1].basic) < min(spec.steps, 2),
            first_ties != (spec.shows == "tie"),
            (len(ways) > 1) != (spec.shows in ("tie", "degenerate")),
            spec.shows == "multiple" and not all(ways[0][-1].values.values()),
        ]
        hard = sum(awkward(v for row in t.rows for v in row) for t in seen)
        hard += sum(awkward(t.priced(t.phase_two().costs, t.rows)) for t in seen)
        return 3 * sum(unmet) + 2 * abs(pivots_along(ways[0]) - spec.steps) + hard

    @property
    def rules(self) -> Settings:
        start = self.spec.phase_one or "two-phase"
        return configure("dual" if self.dual else "simplex", phase_one=start)

    @cached_property
    def path(self) -> list[Tableau]:
        return next(paths(self.first(SmallProblem.of(self.problem), self.spec), dual=self.dual))

    @cached_property
    def writing(self) -> TableauForm:
        run = replace(solve_problem(self.problem, self.rules), notation=self.spec.notation)
        return TableauForm(run, self.path[0])

    def instructions(self) -> list[Text]:
        start = {
            "": "Solve the problem by the simplex method, starting from the slack variables.",
            "two-phase": "Solve the problem by the two-phase simplex method. Phase 1 brings the "
            "sum of the artificial variables to 0, and phase 2 starts from where it ends.",
            "big-m": "Solve the problem by the Big-M method. Keep $M$ as a letter, as in $3 − 2M$.",
        }[self.spec.phase_one]
        rule = (
            " The variable that improves the objective fastest enters, and the least ratio leaves."
        )
        return [say(start + rule + " Settle a tie as you like."), self.writing.conventions()]

    def form(self) -> list[Part]:
        return [self.writing.part(dual=self.dual), conclusion.part(self.problem.n)]

    def key(self) -> list[Text]:
        name, lines = self.writing.name, []
        for before, after in pairwise(self.path):
            if before.basic == after.basic:
                lines.append(say("Phase 2 starts."))
                continue
            (into,), (out,) = (
                set(a.basic) - set(b.basic) for a, b in ((after, before), (before, after))
            )
            ties = " (a tie)" if len(before.pivots(dual=self.dual)) > 1 else ""
            values = {
                "into": name(into),
                "out": name(out),
                "values": vector([row[-1] for row in after.rows]),
                "goal": self.writing.goal_of(after).name,
                "value": with_its_m(self.writing.objective_value(after)),
            }
            lines.append(
                say("{into} for {out}" + ties + ": values {values}, ${goal} = {value}$.", **values)
            )
        return [*lines, self.truth.words]

    @property
    def truth(self) -> conclusion.Outcome:
        outcome = self.path[-1].outcome(dual=self.dual)
        assert outcome is not None
        return outcome

    @property
    def out_of(self) -> int:
        pivots = pivots_along(self.path)
        return TABLEAU_WORTH * (len(self.path) - pivots) + PIVOT_WORTH * pivots + conclusion.WORTH

    def mark(self, answers: Answers) -> list[Item]:
        follower = Follower(self.path, self.writing, dual=self.dual)
        items, own = follower.through(answers.get("tableaux", ()))
        return items + conclusion.mark(answers, self.path[0].small, self.truth, own)


class DualSimplex(Simplex):
    """The task of solving a problem by the dual simplex method."""

    title, dual = "Dual simplex method", True

    @classmethod
    def offers(cls, phase_one: str) -> Mapping[str, Offer]:
        usual, longer = {2: (2, 1, 3), 3: (2, 1, 3, 4)}, {2: (2, 3), 3: (2,)}
        return _offers(optimal=usual, tie=longer, infeasible={2: (2, 1), 3: (2, 1, 3)})

    @classmethod
    def shape(cls, spec: ExerciseSpec, between: Callable[[int, int], int]) -> Shape:
        return Shape(
            "min", spec.variables, [">=", ">=", "<=" if spec.shows == "infeasible" else ">="]
        )

    @classmethod
    def is_unsightly(cls, small: SmallProblem, spec: ExerciseSpec) -> bool:
        """Tells whether it has a degenerate optimum that was not asked for."""
        last = next(iter(paths(cls.first(small, spec), dual=True)))[-1]
        return spec.shows == "optimal" and not all(last.values.values())

    def instructions(self) -> list[Text]:
        words = (
            "Solve the problem by the dual simplex method. Negate each $≥$ row, and start from the "
            "slack variables. The most negative basic variable leaves. Of the variables that would "
            "raise it, the one with the least ratio of cost to entry, in size, enters. Settle a "
            "tie as you like."
        )
        return [say(words), self.writing.conventions()]
