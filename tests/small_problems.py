"""Hypothesis strategies for small, often degenerate problems and for every set of rules."""

from fractions import Fraction
from functools import cache

from hypothesis import strategies as st
from known import PIVOTING

from sagitta.engine.method import TIES
from sagitta.methods.registry import METHODS, own_flags
from sagitta.model.problem import Constraint, Problem, terms_of

small = st.integers(-3, 3).map(Fraction)
RELATIONS = st.sampled_from([">=", ">=", "<=", "<=", "<=", "="])


@cache  # Hypothesis examines each new strategy, which takes longer than drawing from it
def vectors(n):
    return st.lists(small, min_size=n, max_size=n)


@cache
def constraints(n):
    return st.lists(st.builds(Constraint, vectors(n).map(terms_of), RELATIONS, small), max_size=7)


@st.composite
def problems(draw, most_variables=4):
    n = draw(st.integers(1, most_variables))
    rows = draw(constraints(n))
    for i in draw(st.sets(st.integers(0, n - 1))):
        rows.append(Constraint(((i, Fraction(1)),), draw(RELATIONS), Fraction(0)))
    names = tuple(f"x{i + 1}" for i in range(n))
    sense = draw(st.sampled_from(("min", "max")))
    return Problem(names, tuple(draw(vectors(n))), tuple(rows), sense, draw(small))


LIKELY_METHODS = ("sagitta", "simplex", *PIVOTING)


@st.composite
def rule_sets(draw, methods=LIKELY_METHODS):
    method, flags = draw(st.sampled_from(methods)), own_flags()
    letters = ("tsbapo", "n", "ns", "ns", "ts")
    return {
        "method": method,
        "options": "".join(draw(st.sampled_from(allowed)) for allowed in letters),
        "enter": draw(st.sampled_from((None, *METHODS[method].enter_rules))),
        "point": draw(st.sampled_from(flags["point"][0])),
        "ties": draw(st.sampled_from((*TIES, *METHODS[method].tie_rules))),
        "phase_one": draw(st.sampled_from(flags["phase_one"][0])),
        "drop": draw(st.sampled_from(flags["drop"][0])),
    }


@st.composite
def with_typed_slacks(draw):
    """Some inequalities become equations, each with a slack or surplus variable of its own."""
    problem = draw(problems(most_variables=3))
    names, rows = list(problem.variables), list(problem.constraints)
    for j, row in enumerate(problem.constraints):
        if row.relation != "=" and len(row.terms) > 1 and draw(st.integers(0, 3)):
            slack = (len(names), -row.sign * Fraction(draw(st.sampled_from([1, 1, 2]))))
            rows[j] = Constraint((*row.terms, slack), "=", row.rhs)
            rows.append(Constraint(((len(names), Fraction(1)),), ">=", Fraction(0)))
            names.append(f"u{j + 1}")
    costs = (*problem.objective, *[Fraction(0)] * (len(names) - problem.n))
    return Problem(tuple(names), costs, tuple(rows), problem.sense, problem.constant)
