"""Gomory's fractional cuts: cut the relaxation's optimum off, and solve again, until it is whole.

From a row x + Σ aⱼxⱼ = b, the cut is Σ f(aⱼ)xⱼ ≥ f(b), where f(t) = t − ⌊t⌋. The source is the
row with the largest f(b), which may go on for ever. So Gomory's own rule takes over after a
while: go to the lexicographically greatest optimum, and cut at its first fractional entry.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil

from sagitta.engine.method import Settings
from sagitta.engine.moves import Choice, Chooser, Move, Search, Snapshot
from sagitta.methods.cuts.rounds import Round, Rounds, Row
from sagitta.methods.integer.relaxations import (
    Solvers,
    check_size,
    choice_among,
    common_denominator,
    point_of,
    solve_from,
    whole_ray,
)
from sagitta.methods.simplex.dictionary import OBJECTIVE_ROW, Dictionary
from sagitta.model.errors import InputError
from sagitta.model.numbers import Number, as_fraction
from sagitta.model.problem import Constraint, Problem, terms_of
from sagitta.verify.integer import IntegerCertificate, Rounding, Subproblem

USUAL_CUTS = 12  # before the rule that is known to end
_USE_BRANCH = "Branch and bound takes any integer program."


def whole_factors(problem: Problem) -> list[int]:
    """Gives what each constraint is multiplied by, so that its slack is whole."""
    rows = problem.constraints
    return [common_denominator([row.rhs, *(value for _, value in row.terms)]) for row in rows]


class CuttingPlanes(Search):
    """The cutting-plane method, for a problem whose variables are all integers."""

    def __init__(self, solvers: Solvers, problem: Problem, settings: Settings) -> None:
        check_size(problem)
        if len(problem.integers) < problem.n:
            name = next(v for v in problem.variables if v not in problem.integer_names)
            cause = f"Gomory's cuts need every variable to be an integer, and {name} is not"
            raise InputError(cause, hint=_USE_BRANCH, code="limit")
        self._factors = whole_factors(problem)
        rows = tuple(
            replace(row, terms=tuple((i, k * v) for i, v in row.terms), rhs=k * row.rhs)
            for row, k in zip(problem.constraints, self._factors, strict=True)
        )
        self.problem = problem
        self.account = self.work = Rounds(replace(problem, constraints=rows))
        self._rules = [
            settings.usual_for(method, "exact").replacing(slacks="ignored") for method in solvers
        ]
        self._working: list[int] = []
        if scaled := [f"constraint {j} by {k}" for j, k in enumerate(self._factors, 1) if k > 1]:
            self.remarks = [
                f"A cut needs whole slacks, so the rows are first scaled: {', '.join(scaled)}."
            ]

    def decide(self, choose: Chooser) -> Move:
        """Gives the next move: to solve the relaxation, or to cut its optimum off."""
        if not self.work.rounds or (last := self.work.rounds[-1]).rounding:
            return Move("solve")
        if any(value % 1 for value in last.x):
            return Move("cut", choice=choose(self._sources(last)))
        proof = self._certificate(last)
        return Move(proof.status, certificate=proof)

    def apply(self, move: Move) -> None:
        """Solves, or adds the cut."""
        if move.choice is None:
            return self.work.rounds.append(self._solve())
        last = self.work.rounds[-1]
        last.choice = move.choice
        last.rounding = rounding_of(self.work.relaxation(len(self.work.rounds)), last, last.source)

    def snapshot(self) -> Snapshot:
        """Gives the latest optimum."""
        rounds = self.work.rounds
        points = (each.x for each in reversed(rounds) if each.x)
        latest = Snapshot.of_point(self.problem, next(points, (Fraction(0),) * self.problem.n))
        return replace(latest, has_no_point=not (rounds and rounds[-1].x))

    def _solve(self) -> Round:
        work, count = self.work, len(self.work.rounds)
        order = [row.basic.code for each in work.rounds[-1:] for row in each.rows if row.basic]
        rules = self._rules[count > 0].replacing(row_order=tuple(order))
        solved, end = solve_from(work.relaxation(count), rules, self._working)
        if solved.proof.status == "unbounded":
            work.ray = whole_ray(solved.proof.ray)
            solved, end = solve_from(work.relaxation(count), rules, ())
        if solved.proof.status == "infeasible":
            return Round(solved, (), None)
        dictionary, n = end.dictionary, self.problem.n
        is_lexicographic = count >= USUAL_CUTS and _to_the_greatest_optimum(dictionary, n)
        variables = dictionary.variables
        nonbasic = sorted(v for v in dictionary.nonbasic if variables[v].scale)
        self._working = [j for v in nonbasic if (j := variables[v].constraint) is not None]
        values = zip(variables[:n], dictionary.values(), strict=False)
        x = point_of(-value if variable.negated else value for variable, value in values)
        if any(variables[v].free for v in nonbasic) and any(value % 1 for value in x):
            cause = "Gomory's cuts start from a corner, and this region has none"
            raise InputError(cause, hint=_USE_BRANCH, code="limit")
        rows = [
            Row(variables[v], point_of(-dictionary.row(v)[nonbasic]), as_fraction(value))
            for v, value in zip(dictionary.basic, dictionary.table[:, -1], strict=False)
        ]
        factor = common_denominator(self.problem.objective)
        costs = point_of(factor * dictionary.reduced_costs(OBJECTIVE_ROW)[nonbasic])
        rows.append(Row(None, costs, -factor * as_fraction(dictionary.table[OBJECTIVE_ROW, -1])))
        value = None if work.ray else as_fraction(self.problem.value_at(x))
        columns = tuple(variables[v] for v in nonbasic)
        return Round(solved, x, value, columns, tuple(rows), is_lexicographic)

    def _sources(self, last: Round) -> Choice:
        """Scores the rows whose values are fractional."""
        rows = {k: row for k, row in enumerate(last.rows) if row.value % 1}
        if not last.is_lexicographic:
            scores = {k: -(row.value % 1) for k, row in rows.items() if row.basic}
            return choice_among("largest-fraction", scores)
        places = {
            k: Fraction(row.basic.index if row.basic else -1)
            for k, row in rows.items()
            if not row.basic or row.basic.role == "user"
        }
        return choice_among("lexicographic", places)

    def _certificate(self, last: Round) -> IntegerCertificate:
        if last.x and self.work.ray:
            return IntegerCertificate("unbounded", last.x, ray=self.work.ray)

        def unscaled(weights: Sequence[Number]) -> list[Number]:
            own = (k * weight for k, weight in zip(self._factors, weights, strict=False))
            return [*own, *weights[self.problem.m :]]

        proof = replace(last.solved.proof, weights=unscaled(last.solved.proof.weights))
        cuts = [Rounding(cut, unscaled(weights)) for cut, weights in self.work.roundings]
        return IntegerCertificate(
            proof.status, last.x, tree=[Subproblem(None, None, (), proof)], cuts=cuts
        )


def rounding_of(relaxation: Problem, optimum: Round, source: Row) -> Rounding:
    """Gives a row's cut in the user's variables.

    Each nonbasic variable is a multiple of one constraint's residual. So the cut's left side
    is a weighted sum of constraints, and the cut is that sum with its right side rounded.
    """
    form, weights = relaxation.normal_form, [Fraction(0)] * relaxation.m
    left, right = [Fraction(0)] * relaxation.n, Fraction(0)
    for variable, entry in zip(optimum.nonbasic, source.entries, strict=True):
        j = variable.constraint
        assert j is not None
        weights[j] = entry % 1 * as_fraction(variable.scale)
        for i, value in form.rows[j]:
            left[i] += weights[j] * as_fraction(value)
        right += weights[j] * as_fraction(form.b[j])
    if ceil(right) <= 0:
        return Rounding(
            Constraint(terms_of(-v for v in left), "<=", Fraction(-ceil(right))), weights
        )
    return Rounding(Constraint(terms_of(left), ">=", Fraction(ceil(right))), weights)


def _to_the_greatest_optimum(dictionary: Dictionary, n: int) -> bool:
    """Pivots among the optima to the greatest x₁, then x₂ and so on. False if there is none."""
    variables = dictionary.variables
    while True:
        costs = dictionary.reduced_costs(OBJECTIVE_ROW)
        level = (v for v in dictionary.nonbasic if not (costs[v] or variables[v].is_artificial))
        edges = {v: dictionary.edge(v, 1) for v in sorted(level)}
        rising = (v for v, edge in edges.items() if next(filter(None, edge[:n]), 0) > 0)
        if (entering := next(rising, None)) is None:
            return True
        values, edge = dictionary.values(), edges[entering]
        ratios = [
            (values[v] / abs(edge[v]), v)
            for v in dictionary.basic
            if (edge[v] if variables[v].is_artificial else edge[v] < 0 and not variables[v].free)
        ]
        if not ratios:
            return False
        dictionary.pivot(entering, min(ratios)[1])
