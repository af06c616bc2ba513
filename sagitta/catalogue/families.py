"""The article's families of problems, each as minimise cᵀx subject to aⱼᵀx ≥ bⱼ."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import cos, lcm, sin, tau

from sagitta.model.errors import InputError
from sagitta.model.numbers import Number
from sagitta.model.problem import Constraint, Problem, terms_of

LARGEST_EXACT_POWELL = 120
RowData = tuple[Mapping[int, Number] | Sequence[Number], Number]


def minimise(c: Sequence[Number], rows: Iterable[RowData], float_only: str = "") -> Problem:
    """Makes the problem in x1..xn with these costs and rows aⱼᵀx ≥ bⱼ."""

    def exact(value: Number) -> Number:
        return Fraction(value) if isinstance(value, int | float) else value

    return Problem(
        tuple(f"x{i + 1}" for i in range(len(c))),
        tuple(map(exact, c)),
        tuple(
            Constraint(tuple((i, exact(v)) for i, v in terms_of(a)), ">=", exact(b))
            for a, b in rows
        ),
        float_only=float_only,
    )


def non_negative(n: int) -> list[RowData]:
    """Gives the rows xᵢ ≥ 0."""
    return [({i: 1}, 0) for i in range(n)]


def powell(m: int) -> Problem:
    """Builds Powell's regular polygon with m sides."""
    if m > LARGEST_EXACT_POWELL:
        reason = f"Powell's polygon is exact only up to m = {LARGEST_EXACT_POWELL}"
        return minimise((0, 1), ((_rounded_normal(k, m), -1) for k in range(1, m + 1)), reason)
    from sagitta.model.algebraic import Algebraic

    order = lcm(4, m)
    cosines = [v if (q := v.rational()) is None else q for v in Algebraic.cosines(order)]
    angles = (k * order // m for k in range(1, m + 1))
    normals = ((cosines[a % order], cosines[(a - order // 4) % order]) for a in angles)
    return minimise((0, 1), ((normal, -1) for normal in normals))


def _rounded_normal(k: int, m: int) -> tuple[float, float]:
    """Gives the polygon's normal k in floats, with exact zeros and equal mirror images."""
    quadrant, rest = divmod(4 * k, m)
    small = tau * min(rest, m - rest) / (4 * m)
    x, y = (cos(small), sin(small)) if 2 * rest <= m else (sin(small), cos(small))
    return ((x, y), (-y, x), (-x, -y), (y, -x))[quadrant % 4]


def klee_minty(n: int, mu: Fraction, mode: int) -> Problem:
    """Builds the article's Klee–Minty problem, in one of its modes."""
    if mode == 0:
        raise InputError("klee-minty has no mode 0", hint="Use 1 to 4, or -1 to -4.")
    cube: list[RowData] = [
        ({j: 1} | {i: 2 * mu ** (i - j) for i in range(j + 1, n)}, mu ** (n - 1 - j))
        for j in range(n)
    ]
    first, second = (cube, non_negative(n)) if mode > 0 else (non_negative(n), cube)
    pairs = zip(first, second, strict=True)
    rows = first + second if mode % 2 else [row for pair in pairs for row in pair]
    return minimise([mu ** (2 * i) if abs(mode) > 2 else 1 for i in range(n)], rows)


def klee_minty_cube(n: int) -> Problem:
    """Builds the textbook cube, on which Dantzig's rule visits every vertex."""
    rows = [
        Constraint(
            terms_of([Fraction(2 ** (j - i + 1)) for i in range(j)] + [Fraction(1)]),
            "<=",
            Fraction(5 ** (j + 1)),
        )
        for j in range(n)
    ]
    base = minimise([2 ** (n - 1 - i) for i in range(n)], non_negative(n))
    return Problem(base.variables, base.objective, (*rows, *base.constraints), "max")


def goldfarb(n: int, beta: Fraction, delta: Fraction, vertex: int | None) -> Problem:
    """Builds Goldfarb's deformed cube."""
    if delta <= 2 * beta:
        raise InputError(f"goldfarb needs delta above 2·beta = {2 * beta}, not {delta}")
    if vertex is not None and vertex >= 2**n:
        raise InputError(f"goldfarb with n = {n} has vertices 0 to {2**n - 1}, not {vertex}")
    signs = [1 if digit == "1" else -1 for digit in f"{vertex or 0:0{n}b}"]
    alpha = [Fraction(1), beta]
    for i in range(2, n + 1):
        alpha.append(beta * alpha[i - 1] + signs[i - 2] * alpha[i - 2])
    c = [*[Fraction(0)] * (n - 2), -alpha[n], signs[-1] * alpha[n - 1]]

    def row(i: int, lead: int) -> dict[int, Number]:
        return {k: v for k, v in ((i, lead), (i - 1, -beta), (i - 2, 1)) if k >= 0}

    lower: list[RowData] = [(row(i, 1), 0) for i in range(n)]
    return minimise(c, lower + [(row(i, -1), -(delta**i)) for i in range(n)])


def clausen(n: int, mode: int) -> Problem:
    """Builds Clausen's problem, in one of its modes."""

    def entry(i: int, j: int) -> Number:
        return 2 * Fraction(5, 4) ** (i - j) if i > j else int(i == j)

    alpha = [Fraction(4, 5) ** (i + 1) * (-1 if mode > 1 else 1) for i in range(n)]
    gamma = [5**i for i in range(n)]
    rows: list[RowData]
    if mode % 2:
        rows = [([entry(i, j) for i in range(n)], alpha[j]) for j in range(n)]
        return minimise(gamma, rows + non_negative(n))
    rows = [([-entry(i, j) for j in range(n)], -gamma[i]) for i in range(n)]
    return minimise([-value for value in alpha], rows + non_negative(n))


def andrus(n: int) -> Problem:
    """Builds Andrus's banded problem."""

    def rows(sign: int, b: int) -> list[RowData]:
        return [({i: 2 * sign} | ({i + 1: sign} if i + 1 < n else {}), b) for i in range(n)]

    return minimise([-(3 * i + 2) for i in range(n)], rows(1, 1) + rows(-1, -2))
