"""The Sagitta method in plain integers, for trying many small problems quickly.

Part of generator 1, whose output never changes. That is why the search does not call the solver,
which is free to change. The solver has the last word on every exercise.

A vector v over a common denominator D stands for v/D. Constraints count from 0.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from operator import mul

from sagitta.methods.sagitta.options import SagittaOptions
from sagitta.methods.sagitta.rules import ADD_RULES

Vector = tuple[int, ...]

LARGEST_DENOMINATOR = 17
LARGEST_NUMERATOR = 60
FARTHEST = 9  # of a coordinate of x, so that a sketch fits its paper
LONGEST_SQUARE = 17  # of a normal's length
MOST_MOVES = 14  # a longer run is of no use, and may be a cycle
_COMMON_SQUARE = lcm(*range(1, LONGEST_SQUARE + 1))


def dot(u: Sequence[int], v: Sequence[int]) -> int:
    """Gives the dot product of two vectors."""
    return sum(map(mul, u, v))


@dataclass
class IntegerRun:
    """What a run came to. `status` is empty if it took too long."""

    status: str = ""
    moves: list[tuple[str, int | None, tuple[int, ...]]] = field(default_factory=list)
    before_ray: int | None = None  # the number of moves
    awkward: int = 0  # how often the numbers are hard to work with
    zero_ratio: bool = False
    working: tuple[int, ...] = ()
    tight: tuple[int, ...] = ()  # at the last x
    conflict: int = 0  # the number of constraints in the proof of infeasibility

    def weigh(self, values: Iterable[int], denominator: int) -> None:
        """Counts a vector as awkward if its fractions are hard to work with by hand."""
        for value in values:
            common = gcd(value, denominator)
            if (
                denominator > LARGEST_DENOMINATOR * common
                or abs(value) > LARGEST_NUMERATOR * common
            ):
                self.awkward += 1
                return


def determinant(rows: Sequence[Sequence[int]]) -> int:
    """Gives a small integer matrix's determinant."""
    if not rows:
        return 1
    minors = ([[*row[:k], *row[k + 1 :]] for row in rows[1:]] for k in range(len(rows)))
    return sum((-1) ** k * rows[0][k] * determinant(minor) for k, minor in enumerate(minors))


@lru_cache(maxsize=4096)
def pseudoinverse(normals: tuple[Vector, ...]) -> tuple[tuple[Vector, ...], int]:
    """Gives the rows of (A_BᵀA_B)⁻¹A_Bᵀ, over their common denominator."""
    gram, size = [[dot(u, v) for v in normals] for u in normals], len(normals)

    def cofactor(i: int, k: int) -> int:
        minor = [row[:k] + row[k + 1 :] for row in gram[:i] + gram[i + 1 :]]
        return (-1) ** (i + k) * determinant(minor)

    adjugate = [[cofactor(i, k) for k in range(size)] for i in range(size)]
    columns = list(zip(*normals, strict=True))
    rows = tuple(tuple(dot(row, column) for column in columns) for row in adjugate)
    return rows, dot(gram[0], adjugate[0]) if normals else 1


def _combined(weights: Sequence[int], vectors: Sequence[Vector], n: int) -> list[int]:
    """Adds up vectors with these weights."""
    return [dot(weights, column) for column in zip(*vectors, strict=True)] or [0] * n


def run_in_integers(
    c: Vector, normals: Sequence[Vector], b: Sequence[int], rules: SagittaOptions
) -> IntegerRun:
    """Runs Sagitta quickly in integers, with every rule beyond the letters at its default."""
    run, n = IntegerRun(), len(c)
    add, by_length = ADD_RULES[rules.add], rules.weighting == "normalised"
    weights = [_COMMON_SQUARE // dot(a, a) for a in normals]

    def least(values: dict[int, int], *, normalised: bool) -> int:
        return min((v * abs(v) * weights[j] if normalised else v, j) for j, v in values.items())[1]

    while len(run.moves) <= MOST_MOVES:
        working = run.working
        basis = tuple(normals[q] for q in working)
        inverse, scale = pseudoinverse(basis)
        y = [dot(row, c) for row in inverse]
        d = [v - scale * cost for v, cost in zip(_combined(y, basis, n), c, strict=True)]
        x = _combined([b[q] for q in working], inverse, n)
        run.weigh((*x, *y, *d, dot(c, x)), scale)
        run.awkward += max(map(abs, x)) > FARTHEST * scale
        negative = {q: value for q, value in zip(working, y, strict=True) if value < 0}
        residuals = [dot(a, x) - scale * rhs for a, rhs in zip(normals, b, strict=True)]
        violated = {j: r for j, r in enumerate(residuals) if r < 0}
        entering: int | None = None
        leaving: tuple[int, ...] = ()
        if negative and (rules.relsag or not (any(d) or violated)):
            kind = "drop" if rules.relsag else "restart"
            leaving = (least(negative, normalised=by_length),)
        elif any(d):
            with_d, with_c = int(add.against != "c"), int(add.against != "d")
            g = [with_d * v - with_c * scale * cost for v, cost in zip(d, c, strict=True)]
            opposing = {j: dot(a, g) for j, a in enumerate(normals) if dot(a, d) < 0}
            if not opposing:
                run.before_ray, run.working, c = len(run.moves), (), (0,) * n
                continue
            kind, entering = "add", least(opposing, normalised=add.normalised)
        elif violated:
            kind, entering = "grow", least(violated, normalised=by_length)
            delta = [dot(row, normals[entering]) for row in inverse]
            if _combined(delta, basis, n) == [scale * v for v in normals[entering]]:
                run.weigh(delta, scale)
                if max(delta) <= 0:
                    run.status, run.conflict = "infeasible", 1 + sum(map(bool, delta))
                    return run
                kind, leaving = "exchange", _ratio_test(run, y, delta)
        else:
            run.status = "optimal" if run.before_ray is None else "unbounded"
            run.tight = tuple(j for j, r in enumerate(residuals) if not r)
            return run
        run.moves.append((kind, entering, leaving))
        kept = [q for q in working if q not in leaving]
        run.working = tuple(sorted(kept if entering is None else [*kept, entering]))
    return run


def _ratio_test(run: IntegerRun, y: Sequence[int], delta: Sequence[int]) -> tuple[int, ...]:
    """Gives the constraints that tie for the least ratio."""
    triples = zip(run.working, y, delta, strict=True)
    ratios = {q: Fraction(value, rate) for q, value, rate in triples if rate > 0}
    for ratio in ratios.values():
        run.weigh([ratio.numerator], ratio.denominator)
    least = min(ratios.values())
    run.zero_ratio |= least == 0
    return tuple(q for q, ratio in ratios.items() if ratio == least)
