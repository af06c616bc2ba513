"""The article's random families. A seed gives the same problem on every machine.

They draw only on `Random.random`, whose sequence Python promises to keep, and on +, −, × and ÷,
which every machine rounds alike.
"""

from fractions import Fraction
from random import Random

from sagitta.catalogue.families import RowData, minimise, non_negative
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem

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


def chen(m: int, n: int, density: Fraction, seed: int) -> Problem:
    """Builds a random sparse Chen problem, by plane rotations that keep A's rows orthonormal."""
    if m < n:
        raise InputError(f"chen needs m to be at least n = {n}, not {m}")
    wanted = density * m * n
    if wanted > MOST_CHEN_ENTRIES:
        raise InputError(
            f"chen would have {int(wanted):,} non-zeros, and {MOST_CHEN_ENTRIES:,} is the most",
            hint="Lower the density.",
        )
    random = Random(seed)
    by_variable: list[dict[int, float]] = [{} for _ in range(n)]
    by_constraint: list[dict[int, float]] = [{} for _ in range(m)]
    for i, j in enumerate(_shuffled(random, m)[:n]):
        by_variable[i][j] = by_constraint[j][i] = 1.0
    entries = n
    while entries < wanted:
        for lines, across in ((by_variable, by_constraint), (by_constraint, by_variable)):
            if entries < wanted and len(lines) > 1:
                entries += _rotate(random, lines, across)
    g = _below(random, m)
    rows = ((normal, int(j == g)) for j, normal in enumerate(by_constraint))
    reason = "chen's data are rounded, so its parallel normals are not exactly parallel"
    return minimise([1] * n, rows, reason)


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
