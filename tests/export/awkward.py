"""A problem whose every name would be obeyed by some program, if it were not kept as text."""

from fractions import Fraction

from sagitta.model.problem import Constraint, Problem

MARKUP = (r"\input{x}", "<b>x</b>", "=1+1")
ODD = ("100% $_#&~^", "café 😀 产品", "^^5c]]>\x01\n\n}{")


def named(variables, row_names=(*MARKUP, *ODD), title=r"\end{document} <script>%"):
    n = len(variables)
    rows = [Constraint(((i, Fraction(1)),), ">=", Fraction(0)) for i in range(n)]
    for k, name in enumerate(row_names):
        terms = tuple((i, Fraction(1 + (i + 1) * k % 5)) for i in range(n))
        rows.append(Constraint(terms, "<=", Fraction(7 + k), name))
    costs = tuple(Fraction(i + 2) for i in range(n))
    return Problem(tuple(variables), costs, tuple(rows), "max", name=title)
