"""What the Sagitta loop asks of an arithmetic."""

from typing import Protocol

from sagitta.arithmetic.numbers import Array, Numbers
from sagitta.model.errors import InputError

DEPENDENT = "rounding errors let dependent normals into the working set"
OVERFLOW = "a number grew past the range of floats"


class BackEndError(InputError):
    """This back end cannot take the problem, or is not installed. Another may do."""

    code = "back-end"


class Workspace(Protocol):
    """The data of (P) and a working set B.

    Whatever a back end judges to be zero it returns as exactly 0, so the loop needs no tolerance.
    Vectors over B follow the order of `members`, an array that is replaced, never changed.
    Onlookers call `point`, `basic_point` and `residuals`, so these leave no trace.
    """

    numbers: Numbers
    members: Array
    c: Array
    squared_norms: Array
    trouble: str  # why the results can no longer be trusted, if so

    def add(self, j: int) -> None: ...

    def drop(self, j: int) -> None: ...

    def project(self, v: Array) -> tuple[Array, Array | None]:
        """Gives the least-squares solution y of A_B y ≈ v, and A_B y − v unless that is 0."""

    def express(self, j: int) -> tuple[Array, Array | None]:
        """Gives `project` for v = aⱼ."""

    def combination(self, j: int) -> Array | None:
        """Gives δ with A_B δ = aⱼ, or None if aⱼ is outside the span."""

    def point(self) -> Array:
        """Gives the solution of A_Bᵀx = b_B of least norm."""

    def basic_point(self) -> Array:
        """Gives the solution of A_Bᵀx = b_B whose non-pivot variables are 0."""

    def slopes(self, d: Array) -> Array:
        """Gives aⱼᵀd for every j outside B, and 0 inside."""

    def residuals(self, x: Array) -> Array:
        """Gives aⱼᵀx − bⱼ for every j outside B, and 0 inside."""

    def edge_weights(self, candidates: Array) -> Array:
        """Gives 1 + ‖A_B⁺aⱼ‖² for each candidate j."""
