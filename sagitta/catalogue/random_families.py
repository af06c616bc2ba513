"""The random families. A seed gives the same problem on every machine.

They draw only on `Random.random`, whose sequence Python promises to keep, and on +, −, ×, ÷ and
√, which every machine rounds alike.
"""

from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import fsum, sqrt
from random import Random

from sagitta.catalogue.families import RowData, minimise, non_negative
from sagitta.model.errors import InputError
from sagitta.model.problem import Constraint, Problem, terms_of

LARGEST_ENTRY, CONDITION, COST = 1000, 20, 10_000
MOST_CHEN_ENTRIES = 100_000


def quandt_kuhn(n: int, seed: int) -> Problem:
    """Builds a random Quandt–Kuhn problem. N has n entries, so it is a permuted diagonal."""
    random = Random(seed)
    least = LARGEST_ENTRY // CONDITION
    rows: list[RowData] = [
        ({i: least + _below(random, LARGEST_ENTRY - least + 1)}, 1) for i in _shuffled(random, n)
    ]
    return minimise([COST] * n, rows + non_negative(n))


def product_mix(n: int, m: int, seed: int) -> Problem:
    """Builds max cᵀx with Ax ≤ b and x ≥ 0. c and A are from 1 to 20, and b from 100 to 200."""
    random = Random(seed)

    def row() -> list[Fraction]:
        return [Fraction(1 + _below(random, 20)) for _ in range(n)]

    base = minimise(row(), non_negative(n))
    rows = [
        Constraint(terms_of(row()), "<=", Fraction(100 + _below(random, 101))) for _ in range(m)
    ]
    return Problem(base.variables, base.objective, (*rows, *base.constraints), "max")


def chen(m: int, n: int, density: Fraction, seed: int, rotated: int | None) -> Problem:
    """Builds a random sparse Chen problem. Links and lessons of version 1 hold `rotated` ones."""
    if m < n:
        raise InputError(f"chen needs m to be at least n = {n}, not {m}")
    wanted = density * m * n
    if wanted > MOST_CHEN_ENTRIES:
        raise InputError(
            f"chen would have {int(wanted):,} non-zeros, and {MOST_CHEN_ENTRIES:,} is the most",
            hint="Lower the density.",
        )
    random = Random(seed)
    normals = (_by_rotations if rotated else _by_rank_ones)(random, m, n, wanted)
    g = _below(random, m)
    rows = ((normal, int(j == g)) for j, normal in enumerate(normals))
    reason = "chen's data are rounded, so its parallel normals are not exactly parallel"
    return minimise([1] * n, rows, reason)


def _by_rank_ones(random: Random, m: int, n: int, wanted: Fraction) -> list[dict[int, float]]:
    """Gives A's columns: a 1 in each, plus small matrices of rank one, with rows of length 1."""
    columns: list[dict[int, float]] = [{} for _ in range(m)]
    for k, j in enumerate(_shuffled(random, m)):
        columns[j][k % n] = 1.0
    entries = m
    while entries < wanted:
        u, v = _sparse_unit(random, n), _sparse_unit(random, m)
        for (i, first), (j, second) in product(u.items(), v.items()):
            entries += i not in columns[j]
            columns[j][i] = columns[j].get(i, 0.0) + 0.1 * first * second
    squares = [0.0] * n
    for column in columns:
        for i, value in column.items():
            squares[i] += value * value
    return [{i: value / sqrt(squares[i]) for i, value in column.items()} for column in columns]


def _sparse_unit(random: Random, size: int) -> dict[int, float]:
    """Draws a vector of length 1 with four entries. A sum of twelve draws is nearly normal."""
    entries: dict[int, float] = {}
    while len(entries) < min(4, size):
        place = _below(random, size)
        entries[place] = fsum(random.random() for _ in range(12)) - 6
    length = sqrt(fsum(value * value for value in entries.values()))
    return {place: value / length for place, value in entries.items()}


def _by_rotations(random: Random, m: int, n: int, wanted: Fraction) -> list[dict[int, float]]:
    """Gives A's columns, by plane rotations that keep its rows orthonormal."""
    by_variable: list[dict[int, float]] = [{} for _ in range(n)]
    by_constraint: list[dict[int, float]] = [{} for _ in range(m)]
    for i, j in enumerate(_shuffled(random, m)[:n]):
        by_variable[i][j] = by_constraint[j][i] = 1.0
    entries = n
    while entries < wanted:
        for lines, across in ((by_variable, by_constraint), (by_constraint, by_variable)):
            if entries < wanted and len(lines) > 1:
                entries += _rotate(random, lines, across)
    return by_constraint


def _rotate(random: Random, lines: list[dict[int, float]], across: list[dict[int, float]]) -> int:
    """Mixes two lines of A, mirrors that in its transpose, and counts the new entries."""
    p = _below(random, len(lines))
    q = (p + 1 + _below(random, len(lines) - 1)) % len(lines)
    tangent = 2 * random.random() - 1  # of half the angle
    square = tangent * tangent
    cosine, sine = (1 - square) / (1 + square), 2 * tangent / (1 + square)
    first, second = lines[p], lines[q]
    before = len(first) + len(second)
    for k in first.keys() | second.keys():
        u, v = first.get(k, 0.0), second.get(k, 0.0)
        first[k] = across[k][p] = cosine * u + sine * v
        second[k] = across[k][q] = cosine * v - sine * u
    return len(first) + len(second) - before


def _below(random: Random, count: int) -> int:
    """Draws a whole number below `count`."""
    return int(random.random() * count)


def _shuffled(random: Random, count: int) -> list[int]:
    """Gives the numbers below `count` in a random order."""
    return sorted(range(count), key=lambda _: random.random())


def whole_product_mix(n: int, m: int, seed: int) -> Problem:
    """Builds the product mix in which only whole units can be made."""
    return replace(product_mix(n, m, seed), integers=tuple(range(n)))
