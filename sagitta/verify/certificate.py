"""Checks a verdict against the Problem alone. It shares no code with the solver."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import inf, isfinite, lcm

from sagitta.model.numbers import Number
from sagitta.model.problem import Constraint, Problem

# How far a float sum may miss its target, relative to the size of its terms.
FLOAT_SLACK = 1e-9
# The share of its terms by which a float sum is uncertain, with a thousandfold reserve.
_UNCERTAINTY = 1e-13


@dataclass(frozen=True)
class Certificate:
    """The proof of a verdict. Weights refer to the constraints read as ≥, one for each.

    optimal: x and the multipliers as weights. infeasible: Farkas weights. unbounded: x and a ray.
    """

    status: str
    x: Sequence[Number] = ()
    weights: Sequence[Number] = ()
    ray: Sequence[Number] = ()


def flaw(
    problem: Problem, certificate: Certificate, *, exact: bool, margin: float = FLOAT_SLACK
) -> str | None:
    """Gives what is wrong with the certificate, or None if it proves its verdict.

    In floats, a sum that must not be 0 has to clear `margin`, relative to its terms.
    """
    x, weights, ray = certificate.x, certificate.weights, certificate.ray
    n, m = problem.n, problem.m
    shapes = {"optimal": (n, m, 0), "infeasible": (0, m, 0), "unbounded": (n, 0, n)}
    if shapes.get(certificate.status) != (len(x), len(weights), len(ray)):
        return "the certificate is incomplete"
    if exact:
        return _Judge(problem, 0, 0).flaw(certificate)
    if not all(map(isfinite, (*x, *weights, *ray))):
        return "the certificate holds a number that is not finite"
    try:
        return _Judge(problem, FLOAT_SLACK, margin).flaw(certificate)
    except OverflowError:
        return "its sums leave the range of floats"


class _Judge:
    """A sum that should be 0 may miss by `slack`. One that should not must clear `margin`."""

    def __init__(self, problem: Problem, slack: float, margin: float) -> None:
        self.rows = problem.constraints
        self.slack, self.margin = slack, margin
        self.number = _rounded if slack else _plain
        self.cost = [problem.sign * self.number(value) for value in problem.objective]

    def flaw(self, proof: Certificate) -> str | None:
        x, weights = proof.x, proof.weights
        if proof.status == "infeasible":
            return self.combination(weights, [0] * len(self.cost)) or self.contradiction(weights)
        if proof.status == "unbounded":
            return self.point(x) or self.ray(proof.ray)
        return self.point(x) or self.combination(weights, self.cost) or self.gap(x, weights)

    def sign(self, terms: Sequence[Number], band: float) -> int:
        """Gives a sum's sign. Its terms are not 0, so a float 0 among them has underflowed."""
        total, width = sum(terms), 0.0
        if self.slack:
            size = sum(map(abs, terms))
            if not size < inf or 0 in terms:
                raise OverflowError
            width = band * float(size)
        return 1 if total > (width or 0) else -1 if total < (-width or 0) else 0

    def drowned(self, value: Number, terms: Iterable[Number]) -> bool:
        """Tells whether these terms' sum would pass for right with the value and without it."""
        return bool(self.margin) and abs(value) < _UNCERTAINTY * sum(map(abs, terms))

    def broken_row(self, vector: Sequence[Number], *, with_rhs: bool) -> int | None:
        number, (vector, unit) = self.number, _cleared(vector)
        for count, row in enumerate(self.rows, 1):
            terms = [number(value) * vector[i] for i, value in row.terms if vector[i]]
            if with_rhs and row.rhs:
                terms.append(-number(row.rhs) * unit)
            side = self.sign(terms, self.slack) if terms else 0
            if side and (row.sign * side < 0 or row.relation == "="):
                return count
            if not side and with_rhs and row.rhs and self.drowned(terms[-1], terms):
                return count
        return None

    def point(self, x: Sequence[Number]) -> str | None:
        count = self.broken_row(x, with_rhs=True)
        return f"the point violates constraint {count}" if count else None

    def ray(self, ray: Sequence[Number]) -> str | None:
        if count := self.broken_row(ray, with_rhs=False):
            return f"the ray leaves constraint {count}"
        terms = self.costs(ray)
        steepest = max((abs(c) for c, d in zip(self.cost, ray, strict=True) if d), default=0)
        if self.sign(terms, self.margin) >= 0 or self.drowned(
            sum(terms), (steepest * d for d in ray)
        ):
            return "the objective does not improve along the ray"
        return None

    def combination(self, weights: Sequence[Number], target: Sequence[Number]) -> str | None:
        number, (weights, unit) = self.number, _cleared(weights)
        sums = [[-value * unit] if value else [] for value in target]
        for count, (row, weight) in enumerate(zip(self.rows, weights, strict=True), 1):
            if weight:
                if weight < 0 and row.relation != "=":
                    return f"constraint {count} has a negative weight"
                signed = row.sign * weight
                for i, value in row.terms:
                    sums[i].append(signed * number(value))
        for value, terms in zip(target, sums, strict=True):
            if terms and (self.sign(terms, self.slack) or (value and self.drowned(value, terms))):
                return "the weighted normals do not add up to what they should"
        return None

    def costs(self, vector: Sequence[Number]) -> list[Number]:
        return [c * v for c, v in zip(self.cost, vector, strict=True) if c and v]

    def bound(self, weights: Sequence[Number]) -> list[Number]:
        pairs = zip(self.rows, weights, strict=True)
        return [row.sign * w * self.number(row.rhs) for row, w in pairs if w and row.rhs]

    def contradiction(self, weights: Sequence[Number]) -> str | None:
        terms = self.bound(weights)
        if self.sign(terms, self.margin) <= 0 or self.drowned(sum(terms), self.left_sides(weights)):
            return "the weighted constraints do not contradict each other"
        return None

    def gap(self, x: Sequence[Number], weights: Sequence[Number]) -> str | None:
        costs, bound = self.costs(x), self.bound(weights)
        if self.sign([-term for term in costs] + bound, self.slack):
            return "the objective differs from the bound that the multipliers prove"
        if self.slack:
            doubt = abs(sum(costs) - sum(bound)) + _UNCERTAINTY * sum(map(abs, costs))
            # Terms that cancel are an excuse only as far as the data make them large, and not x.
            if doubt > self.slack * sum(map(abs, bound)) and doubt > self.slack * (
                sum(map(abs, self.cost)) * _farthest(self.rows)
            ):
                return "rounding errors have swamped the objective"
        return None

    def left_sides(self, weights: Sequence[Number]) -> Iterator[Number]:
        """Gives the weighted rows' terms, as far from the origin as the farthest of those rows."""
        used = [(row, weight) for row, weight in zip(self.rows, weights, strict=True) if weight]
        distance = _farthest(row for row, _ in used)
        yield from (w * _rounded(value) * distance for row, w in used for _, value in row.terms)


def _cleared(vector: Sequence[Number]) -> tuple[Sequence[Number], int]:
    """Gives fractions times their common denominator, since long denominators make sums slow."""
    if len(exact := [value for value in vector if isinstance(value, Fraction)]) < len(vector):
        return vector, 1
    unit = lcm(*(value.denominator for value in exact))
    return [value.numerator * (unit // value.denominator) for value in exact], unit


def _farthest(rows: Iterable[Constraint]) -> float:
    """Gives about the greatest distance of a constraint from the origin."""
    placed = (row for row in rows if row.terms and row.rhs)
    return float(max((abs(r.rhs) / max(abs(v) for _, v in r.terms) for r in placed), default=0))


def _plain(value: Number) -> Number:
    """Gives a whole fraction as an int, whose sums are quicker."""
    return value.numerator if type(value) is Fraction and value.denominator == 1 else value


def _rounded(value: Number) -> float:
    if type(value) is Fraction:  # float() takes three times as long
        numerator, denominator = value.as_integer_ratio()
        return numerator / denominator
    return float(value)
