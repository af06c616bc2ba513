"""Hypothesis strategies for small, often degenerate problems and for every set of rules."""

from fractions import Fraction

from hypothesis import strategies as st

from sagitta.methods.registry import METHODS
from sagitta.model import settings
from sagitta.model.problem import Constraint, Problem, terms_of

small = st.integers(-3, 3).map(Fraction)


@st.composite
def problems(draw, most_variables=4):
    n = draw(st.integers(1, most_variables))
    vectors = st.lists(small, min_size=n, max_size=n)
    relations = st.sampled_from([">=", ">=", "<=", "<=", "<=", "="])
    rows = draw(
        st.lists(st.builds(Constraint, vectors.map(terms_of), relations, small), max_size=7)
    )
    for i in draw(st.sets(st.integers(0, n - 1))):
        rows.append(Constraint(((i, Fraction(1)),), draw(relations), Fraction(0)))
    names = tuple(f"x{i + 1}" for i in range(n))
    sense = draw(st.sampled_from(["min", "max"]))
    return Problem(names, tuple(draw(vectors)), tuple(rows), sense, draw(small))


@st.composite
def rule_sets(draw, methods=("sagitta", *METHODS)):
    method = draw(st.sampled_from(methods))
    letters = ("tsbapo", "n", "ns", "ns", "ts")
    return {
        "method": method,
        "options": "".join(draw(st.sampled_from(allowed)) for allowed in letters),
        "enter": draw(st.sampled_from([None, *METHODS[method].enter_rules])),
        "point": draw(st.sampled_from(settings.POINTS)),
        "ties": draw(st.sampled_from(settings.TIES)),
        "drop": draw(st.sampled_from(settings.DROPS)),
    }
