"""Integer programs for the tests: five with known trees and cuts, and seeded ones."""

import random
from fractions import Fraction

from sagitta.model.problem import Constraint, Problem, terms_of

NAMES = {
    "A": "integer-furniture",
    "B": "integer-rounded-bound",
    "C": "integer-two-cuts",
    "D": "integer-searches",
    "E": "integer-yes-or-no",
}
KINDS = ("pure", "binary", "mixed")


def seeded(seed):
    """Pure, binary and mixed in turn. Some have equations, halves, free variables or no bounds."""
    dice, kind = random.Random(seed), KINDS[seed % 3]
    n = dice.randint(2, 6 if kind == "binary" else 4)

    def number(low, high):
        return Fraction(dice.randint(low, high), 2 if dice.random() < 0.1 else 1)

    rows = []
    for _ in range(dice.randint(1, 4)):
        relation = dice.choice(["<="] * 6 + [">="] * 2 + ["="])
        rhs = number(0, 12 if kind == "binary" or relation != "<=" else 30)
        rows.append(Constraint(terms_of(number(-3, 7) for _ in range(n)), relation, rhs))
    is_open = kind != "binary" and dice.random() < 0.15
    for i in range(n):
        low = 0 if kind == "binary" or is_open else dice.choice([0, 0, 0, -3, 1])
        rows.append(Constraint(((i, Fraction(1)),), ">=", Fraction(low)))
        if not is_open:
            high = 1 if kind == "binary" else dice.randint(2, 12)
            rows.append(Constraint(((i, Fraction(1)),), "<=", Fraction(high)))
    whole = dice.sample(range(n), dice.randint(1, n - 1)) if kind == "mixed" else range(n)
    return Problem(
        tuple(f"x{i + 1}" for i in range(n)),
        tuple(number(-4, 9) for _ in range(n)),
        tuple(rows),
        dice.choice(["max", "max", "min"]),
        name=f"seed {seed}",
        integers=tuple(sorted(whole)),
    )
