"""Sagitta: linear programming, step by step.

The names below and `optimize.linprog` are the whole public interface. The rest is internal.
"""

from sagitta import optimize as optimize
from sagitta.api import Run, load, solve
from sagitta.engine.run import Step
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem

__all__ = ["InputError", "Problem", "Run", "Step", "load", "solve"]
