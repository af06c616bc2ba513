"""Which work is so small that the server may try it in its own process, with no worker."""

from sagitta.engine.method import Settings
from sagitta.engine.solver import LEAST_SPARSE_VARIABLES, exact_bits, exact_is_quick
from sagitta.model.problem import Problem
from sagitta.story.detail import SMALL_PROBLEM

_MOST_BITS = 2_500  # with longer numbers, one step outlasts the time that such work is given


def quick_as_asked(problem: Problem, *rules: Settings) -> bool:
    """Tells whether a solve under these rules is quick."""
    # The sparse back end would load its compiler into the server.
    dense = problem.n < LEAST_SPARSE_VARIABLES and all(r.arithmetic != "sparse" for r in rules)
    small = dense and problem.m * problem.n <= 10 * SMALL_PROBLEM
    return small and exact_bits(problem) <= _MOST_BITS


def quick_exactly(problem: Problem, *rules: Settings) -> bool:
    """Tells whether work that also solves exactly, or solves many times, is quick."""
    return exact_is_quick(problem) and quick_as_asked(problem, *rules)
