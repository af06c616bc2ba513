"""Sagitta: linear programming, step by step.

The names below are the whole public interface. Every submodule is internal.
"""

from sagitta.api import linprog, load, solve
from sagitta.engine.run import Run, Step
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem

__all__ = ["InputError", "Problem", "Run", "Step", "linprog", "load", "solve"]
