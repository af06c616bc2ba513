"""What can be read off any method's states and moves."""

import numpy as np

from sagitta.engine.moves import Move, Snapshot
from sagitta.engine.run import Run
from sagitta.model.problem import Problem

_FLATS = ("a point", "a line", "a plane")


def flat_name(n: int, size: int) -> str:
    """Names the intersection of `size` independent constraints in n dimensions."""
    if not size:
        return "all space"
    return _FLATS[n - size] if n - size < len(_FLATS) else f"a flat of dimension {n - size}"


def violated(state: Snapshot, equations: tuple[bool, ...]) -> list[int]:
    """Lists the constraints that a state violates."""
    broken = (state.residuals < 0) | (np.array(equations, dtype=bool) & (state.residuals != 0))
    return list(np.flatnonzero(broken).tolist())


def negatives(state: Snapshot, equations: tuple[bool, ...]) -> list[int]:
    """Lists the working inequalities with a negative multiplier."""
    return sorted(
        j for j, y in zip(state.working, state.y, strict=True) if y < 0 and not equations[j]
    )


def degenerate_pivots(run: Run) -> list[int]:
    """Lists the degenerate pivots, among the events whose detail the run holds."""
    return [event for event, detail in run.record.details.items() if detail.move.is_degenerate]


def roles_at(problem: Problem, state: Snapshot, move: Move | None, coming: Move | None) -> str:
    """Gives each constraint's role letter while `move` is made. `coming` tells which oppose d."""
    roles = np.full(problem.m, "i")
    roles[state.residuals == 0] = "t"
    if state.phase != "descent":
        roles[violated(state, problem.normal_form.equations)] = "v"
    elif coming and coming.kind == "add" and coming.choice:
        roles[coming.choice.candidates] = "o"
    roles[list(state.working)] = "w"
    if move:
        roles[[q for q in move.leaving if q in state.working]] = "l"
        roles[[j for j in (move.entering, move.refused) if j is not None]] = "e"
    return "".join(roles)


def last_working_set(run: Run) -> list[int]:
    """Gives a run's final working set, from its events."""
    assert run.record.start is not None
    working = set(run.record.start.working)
    for event in run.record.events:
        working -= set(event.leaving)
        working |= set() if event.entering is None else {event.entering}
    return sorted(working)


def change_of(move: Move) -> dict[str, list[int]]:
    """Gives the numbers of the constraints that a move brings in and sends out."""
    entering = [] if move.entering is None else [move.entering + 1]
    return {"in": entering, "out": [q + 1 for q in move.leaving]}
