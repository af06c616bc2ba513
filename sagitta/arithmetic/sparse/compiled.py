"""How the sparse back end's kernels are compiled, and the data that they work on.

On a small problem a kernel's work takes less time than Numba needs to look at its arguments and to
hand back an array. So kernels allocate nothing, and those that Python calls are compiled for the
types in their annotations and entered directly. Nothing checks these types: arrays must be
contiguous and of the named kind.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias, TypeVar

from numba import njit, types

from sagitta.arithmetic.numbers import Array

Floats: TypeAlias = Array
Flags: TypeAlias = Array
Indices: TypeAlias = Array  # int64
# uint32, which spares the compiled code a test for negative indices.
Slots: TypeAlias = Array
Function = TypeVar("Function", bound=Callable[..., Any])


class Normals(NamedTuple):
    """The constraints, each with its entries, its norm and its place in R."""

    starts: Slots
    variables: Slots
    values: Floats
    lengths: Floats
    places: Slots
    work: Floats  # over the variables


class Factor(NamedTuple):
    """The sparse Cholesky factor R, by rows and by columns, with its work arrays."""

    starts: Slots  # of each row's entries right of the diagonal
    columns: Slots
    values: Floats
    diagonal: Floats
    reciprocals: Floats  # of the diagonal, and 0 outside B
    column_starts: Slots  # of each column's entries above the diagonal
    column_slots: Slots  # where those entries are in `values`
    column_rows: Slots
    work: Floats  # over the places
    path: Slots


_TYPES = {
    "int": types.int64,
    "float": types.float64,
    "Floats": types.float64[::1],
    "Flags": types.boolean[::1],
    "Indices": types.int64[::1],
    "Slots": types.uint32[::1],
}
for _record in (Normals, Factor):
    _names = (str(getattr(h, "__forward_arg__", h)) for h in _record.__annotations__.values())
    _TYPES[_record.__name__] = types.NamedTuple([_TYPES[name] for name in _names], _record)


# Division by zero gives infinities, as in NumPy, and arrays need no reference counts.
_OPTIONS = {"error_model": "numpy", "_nrt": False}
_OWNERS: list[object] = []  # the compiled code lives only as long as they do


def helper(function: Function) -> Function:
    """Compiles a function for kernels to call."""
    return njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)


def kernel(function: Function) -> Function:
    """Compiles a function for Python to call, or loads it from the cache, on import."""
    try:
        owner = njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # nowhere to keep a cache
        owner = njit(**_OPTIONS)(function)
    _OWNERS.append(owner)
    hints = function.__annotations__
    return owner.compile(tuple(_TYPES[hints[name]] for name in hints if name != "return"))
