"""What an interior-point run keeps."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sagitta.arithmetic.numbers import Array
from sagitta.engine.run import Run
from sagitta.engine.work import multiplications
from sagitta.methods.interior import steps
from sagitta.methods.interior.form import Form
from sagitta.methods.interior.steps import Iterate
from sagitta.model.problem import Problem


@dataclass
class Path:
    """What an interior-point run keeps: its iterates, why they ended, and the finish."""

    problem: Problem
    direction: str
    form: Form | None = None
    # centre, unbounded or chosen, which are inside; no-interior or no-picture, which are not.
    start: str = ""
    iterates: list[Iterate] = field(default_factory=list)
    centring_steps: int = 0
    ending: str = ""  # a failure, a flaw of the form, or one of those that wording.py explains
    finish: Run | None = None

    def to_dict(self) -> dict[str, Any]:
        """Gives each iterate, from the start, and an estimate of the arithmetic."""
        iterates = [
            {
                "x": dict(zip(self.problem.variables, self.x_of(each).tolist(), strict=True)),
                "mu": each.mu,
                "gap": each.gap,
            }
            for each in self.iterates
        ]
        return {"iterates": iterates, "multiplications": self.multiplications}

    def unfinished(self) -> str:
        return f"The gap was {self.iterates[-1].gap:.3g}." if self.iterates else ""

    def x_of(self, iterate: Iterate) -> Array:
        assert self.form is not None
        return self.form.x_at(iterate.u) + 0.0

    def fits(self, iterate: Iterate) -> bool:
        """Tells whether an iterate's slacks are its point's own, to the digits that are shown."""
        assert self.form is not None
        return bool(
            np.allclose(iterate.s, self.form.slacks(iterate.u), 1e-3, 1e-6 * self.form.unit)
        )

    @property
    def is_at_rest(self) -> bool:
        """Whether the last step hardly moved the point."""
        before, last = self.iterates[-2:][0].u, self.iterates[-1].u
        assert self.form is not None
        return bool(abs(last - before).max() <= 1e-6 * (abs(last).max() + self.form.unit))

    @property
    def multiplications(self) -> int:
        """Of the search for a start, the iterations and the finish."""
        total = multiplications(self.finish) if self.finish else 0
        if self.form:
            each = steps.multiplications(self.form, 2 if self.direction == "mehrotra" else 1)
            total += each * len(self.iterates) + self.centring_steps * steps.multiplications(
                self.form
            )
        return total
