"""The simplex and the dual simplex method, tableau by tableau."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any, ClassVar

from sagitta.engine.method import Settings
from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem, Relation
from sagitta.story.text.tree import Text, listing, say, vector
from sagitta.teaching.answers.marker import with_its_m
from sagitta.teaching.tasks import conclusion
from sagitta.teaching.tasks.pivot_rule import PivotRule
from sagitta.teaching.tasks.restating import Restated, in_nonnegative_variables, without_equations
from sagitta.teaching.tasks.search import HOPELESS, Shape, SmallProblem, awkward
from sagitta.teaching.tasks.tableau import Tableau
from sagitta.teaching.tasks.tableau_form import TableauForm
from sagitta.teaching.tasks.tableau_marks import PIVOT_WORTH, TABLEAU_WORTH, Follower
from sagitta.teaching.tasks.task import (
    EXACTLY,
    MOST_STEPS,
    VERDICTS,
    Answers,
    Difficulty,
    ExerciseSpec,
    Item,
    Offer,
    Part,
    Steps,
    Task,
    largest_denominator,
)

_LONGEST_PATH = 8
_MOST_UNSEEN = 300  # pivots that no student is asked to write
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


def worked_through(problem: Problem, rules: Settings, most: int = MOST_STEPS) -> list[Tableau]:
    """Gives the tableaux of a teacher's problem in x ≥ 0, or says why they cannot be set."""
    is_dual = rules.method.traits.needs == "dual-feasible"
    search: Any = rules.method.search(problem, rules.replacing(arithmetic="exact"))
    rule = PivotRule.of(problem, rules, is_dual=is_dual)
    big_m = not is_dual and rules.value("phase_one") == "big-m"
    first = Tableau.of(SmallProblem.of(problem), search.dictionary, rule, big_m=big_m)
    if is_dual and min(first.goal[: first.real]) < 0:
        raise InputError(
            "the dual simplex method starts where no variable would improve the objective, and "
            "here one would",
            hint="Set the simplex task, or choose another start.",
        )
    if first.has_x0 and max(first.basic) >= first.real:
        raise InputError("its equations leave x₀ nothing to do", hint="Use the two-phase method.")
    path = next(paths(first, dual=is_dual, room=most + 1))
    bases = [(frozenset(each.basic), each.in_phase_one) for each in path]
    if len(set(bases)) < len(bases):
        raise InputError("under these rules the pivots go round in a cycle", hint="Use Bland's.")
    if not (end := path[-1].outcome(dual=is_dual)) or pivots_along(path) > most:
        raise InputError(
            f"under these rules it takes more than {most} pivots, which is the limit",
            hint="Choose a later start, or another rule.",
            code="limit",
        )
    if end.verdict == "unbounded" and not path[-1].is_feasible:
        raise InputError(
            "its last tableau has a ray while an artificial variable is above 0, which proves "
            "nothing",
            hint="Use the two-phase method.",
        )
    return path


def optimal_tableau(problem: Problem) -> Tableau:
    """Gives the last tableau of a problem in x ≥ 0, and refuses one with no optimum."""
    try:
        last = worked_through(problem, EXACTLY, _MOST_UNSEEN)[-1]
    except InputError:  # it cycles
        last = worked_through(problem, EXACTLY.changed(enter="bland"), _MOST_UNSEEN)[-1]
    if (end := last.outcome(dual=False)) and not end.x:
        raise InputError(f"this task needs an optimum, and the problem is {end.verdict}")
    return last


def hardest_in(tableaux: Iterable[Tableau]) -> int:
    """Gives the largest denominator in some tableaux."""
    return largest_denominator(v for each in tableaux for row in each.rows for v in row)


class Simplex(Task):
    """The task of solving a problem by the simplex method."""

    title, counts, has_tableaux = "Simplex method", "pivots", True
    method = "simplex"
    dual: ClassVar[bool] = False

    @classmethod
    def restate(cls, problem: Problem) -> Restated:
        return in_nonnegative_variables(problem)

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
        verdict = spec.shows if spec.shows in VERDICTS else "optimal"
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
        if self.spec.is_own:
            return self.own_rules
        return configure(self.method, phase_one=self.spec.phase_one or "two-phase")

    @cached_property
    def path(self) -> list[Tableau]:
        if self.spec.is_own:
            return worked_through(self.problem, self.rules)
        return next(paths(self.first(self.small, self.spec), dual=self.dual))

    def difficulty(self) -> Difficulty:
        return Difficulty(self.truth.verdict, pivots_along(self.path), hardest_in(self.path))

    @cached_property
    def writing(self) -> TableauForm:
        run = replace(solve_problem(self.problem, self.rules), notation=self.spec.notation)
        return TableauForm(run, self.path[0])

    def instructions(self) -> list[Text]:
        rule = self.path[0].rule.in_words(self.rules)
        return [[*self._how_to_start(), " ", rule], self.writing.conventions()]

    def _how_to_start(self) -> Text:
        first = self.path[0]
        if first.has_x0:
            return say(
                "Solve the problem by the simplex method. In phase 1, subtract {x0} in every row, "
                "bring it in for the most negative variable, and then bring it to 0. It leaves as "
                "soon as it can.",
                x0=self.writing.name(len(first.goal) - 2),
            )
        if first.in_phase_one:
            return [
                "Solve the problem by the two-phase simplex method. Phase 1 brings the sum of the "
                "artificial variables to 0, and phase 2 starts from where it ends."
            ]
        if max(first.basic) >= first.real:
            return say(
                "Solve the problem by the Big-M method. Keep $M$ as a letter, as in $3 − 2M$."
            )
        return say("Solve the problem by the simplex method, starting from {it}.", it=self._start())

    def _start(self) -> Text:
        if not self.rules.has_start:
            return ["the slack variables"]
        names = [self.writing.name(v) for v in self.path[0].basic]
        return ["the basis ", *listing(names, len(names))]

    def hints(self) -> list[Text]:
        noun = self.writing.noun
        choices = (
            "Choose the row first, among the negative values. Then divide each reduced cost by "
            "that row's entry, where raising that variable would raise the row."
            if self.dual
            else "Choose the column first, by the objective row. Then see how far that variable "
            "can rise before each basic variable reaches 0."
        )
        pivot = (
            "Solve the leaving variable's row for the entering one, and put that into every other."
            if self.writing.is_dictionary
            else "Divide the pivot row by the pivot. Then subtract multiples of it from the other "
            "rows, until the rest of its column is 0."
        )
        return [
            [f"Turn each constraint into an equation. The first {noun} has a row for each."],
            [choices],
            [pivot],
            ["Stop when the rule finds no pivot. The nonbasic variables are then 0."],
        ]

    def form(self) -> list[Part]:
        return [self.writing.part(dual=self.dual), conclusion.part(self)]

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
        return outcome.among(self.verdicts)

    @property
    def out_of(self) -> int:
        pivots = pivots_along(self.path)
        return TABLEAU_WORTH * (len(self.path) - pivots) + PIVOT_WORTH * pivots + conclusion.WORTH

    def mark(self, answers: Answers) -> list[Item]:
        follower = Follower(self.path, self.writing, dual=self.dual)
        items, own = follower.through(answers.get("tableaux", ()))
        return items + conclusion.mark(answers, self, self.truth, own)


class DualSimplex(Simplex):
    """The task of solving a problem by the dual simplex method."""

    title, method, dual = "Dual simplex method", "dual", True

    @classmethod
    def restate(cls, problem: Problem) -> Restated:
        return without_equations(in_nonnegative_variables(problem))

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

    def _how_to_start(self) -> Text:
        return say(
            "Solve the problem by the dual simplex method. Negate each $≥$ row, and start "
            "from {it}.",
            it=self._start(),
        )
