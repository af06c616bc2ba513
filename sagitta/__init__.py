"""Sagitta: linear programming, step by step.

The names below and `optimize.linprog` are the whole public interface. The rest is internal.
"""

from sagitta import optimize as optimize
from sagitta.api import Problem, Run, load, solve
from sagitta.comparison import compare
from sagitta.engine.run import Step
from sagitta.model.errors import InputError

__all__ = ["InputError", "Problem", "Run", "Step", "compare", "load", "solve"]
