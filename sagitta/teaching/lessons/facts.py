"""The values that a lesson can read from a run. Constraints and steps count from 1."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache
from math import inf
from typing import Any

from sagitta.engine.corners import basic_solutions
from sagitta.engine.method import Settings
from sagitta.engine.moves import Choice, Snapshot
from sagitta.engine.record import Detail, RecordOptions
from sagitta.engine.run import Run
from sagitta.engine.solver import solve_problem
from sagitta.engine.work import multiplications
from sagitta.model.errors import InputError
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem
from sagitta.story.detail import detail_of
from sagitta.story.method import wording_for
from sagitta.story.text.numbers import plain_number
from sagitta.story.text.scores import score
from sagitta.teaching.lessons import writing
from sagitta.teaching.lessons.fields import suggestion
from sagitta.teaching.lessons.values import Value, dot, expect, whole

# A lesson's numbers are computed in the server's own process, while a class waits.
MOST_ENTRIES = 5_000  # m·n
MOST_STEPS = 3_000


@lru_cache(maxsize=256)
def solved(problem: Problem, settings: Settings) -> Run:
    """Solves a lesson's problem, and refuses one too large or too long."""
    if problem.m * problem.n > MOST_ENTRIES:
        raise InputError(
            f"the problem is too large for a lesson: it has over {MOST_ENTRIES:,} coefficients"
        )
    watch = RecordOptions(stop=lambda steps: "too long" if steps > MOST_STEPS else None)
    run = solve_problem(problem, settings, watch)
    if len(run.record.events) > MOST_STEPS:
        raise InputError(f"the run is too long for a lesson: it has over {MOST_STEPS:,} steps")
    return run


@lru_cache(maxsize=512)
def _detail(run: Run, step: int) -> Detail:
    """Gives a step's event in full."""
    return detail_of(run, step - 1)


def _state(run: Run, step: int) -> Snapshot:
    """Gives the state after a step, or at the start for 0."""
    return _detail(run, step).after if step else _detail(run, 1).before


def _vector(entries: Iterable[Number]) -> Value:
    """Gives entries as a formula's vector."""
    return tuple(map(plain_number, entries))


def _set(indices: Iterable[int]) -> Value:
    """Gives constraints as a formula's set, numbered from 1."""
    return frozenset(Fraction(int(j) + 1) for j in indices)


def _normals(run: Run) -> list[Value]:
    """Lists a run's normals."""
    return [_vector(run.problem.normal_form.normal(j)) for j in range(run.problem.m)]


def _spread(run: Run, working: Iterable[int], entries: Iterable[Number] | None) -> Value:
    """Gives one entry for each constraint, with 0 outside the working set."""
    if entries is None:
        return None
    given = dict(zip(working, entries, strict=True))
    return _vector(given.get(j, 0) for j in range(run.problem.m))


def _wrong_side(run: Run, entries: Iterable[Number]) -> Value:
    """Gives the constraints whose entries are negative, and the equations with any."""
    equations = run.problem.normal_form.equations
    return _set(j for j, v in enumerate(entries) if v < 0 or (equations[j] and v > 0))


def _slopes(run: Run, state: Snapshot) -> Value:
    """Gives aⱼᵀd for every j."""
    return tuple(dot(normal, _vector(state.d)) for normal in _normals(run))


def _scores(choice: Choice | None) -> dict[int, Value] | None:
    """Gives a choice's scores, by constraint."""
    if choice is None:
        return None
    if choice.squares is not None and not choice.squares.all():
        raise InputError("a constraint with no variables has no normalised score")
    return {j + 1: plain_number(score(choice, j)) for j in choice.candidates.tolist()}


def _residuals(run: Run, x: Value) -> list[Number]:
    """Gives every constraint's residual at a point."""
    rows = run.problem.constraints
    return [row.sign * (row.left_side(x) - row.rhs) for row in rows]


def _of_the_tableau(part: Callable[[Any], Value]) -> Callable[[Run, Snapshot], Value]:
    """Makes the reader of one part of a step's tableau."""

    def read(run: Run, state: Snapshot) -> Value:
        tableau = wording_for(run).matrices(state).get("tableau")
        return None if tableau is None else part(tableau)

    return read


def _allowed(kind: str, way: str) -> Callable[[Run], Value]:
    """Makes the reader of the allowable increases or decreases that have a limit."""

    def read(run: Run) -> Value:
        if (found := run.sensitivity_ranges) is None:
            return None
        rooms = (getattr(each, way) for each in getattr(found, kind))
        return {k: plain_number(room) for k, room in enumerate(rooms, 1) if room != inf}

    return read


def _count(kind: str) -> Callable[[Run], Value]:
    """Makes the reader that counts a run's events of one kind."""
    return lambda run: Fraction(sum(event.kind == kind for event in run.record.events))


def _of_nodes(key: str) -> Callable[[Run], Value]:
    """Makes the reader of one thing about each node of a tree that has it."""

    def read(run: Run) -> Value:
        nodes = enumerate(run.to_dict().get("nodes", ()), 1)
        found = {k: node[key] for k, node in nodes if node[key] is not None}
        if key == "x":
            return {k: tuple(map(Fraction, x.values())) for k, x in found.items()} or None
        return {k: v if key == "fate" else Fraction(v) for k, v in found.items()} or None

    return read


def _of_iterates(key: str) -> Callable[[Run], Value]:
    """Makes the reader of one number of each interior iterate, from 0 for the start."""
    return lambda run: {k: v[key] for k, v in enumerate(run.to_dict().get("iterates", ()))} or None


def _cuts(run: Run) -> Value:
    """Gives each cut as a ≤ row: its coefficients, and then its right side."""
    cuts = (each.cut for each in getattr(run.certificate, "cuts", ()))
    rows = ([*(dict(c.terms).get(i, 0) for i in range(run.problem.n)), c.rhs, c.sign] for c in cuts)
    return {k: _vector(-row[-1] * v for v in row[:-1]) for k, row in enumerate(rows, 1)} or None


def _proof(part: str) -> Callable[[Run], Value]:
    """Makes the reader of one part of a run's certificate."""
    return lambda run: _vector(getattr(run.certificate, part, ())) or None


# Each gives None where the run has no such thing.
OF_RUN: dict[str, Callable[[Run], Value]] = {
    "status": lambda run: run.status,
    "iterations": lambda run: Fraction(run.iterations),
    "steps": lambda run: Fraction(len(run.record.events)),
    "optimum": lambda run: None if run.objective is None else plain_number(run.objective),
    "prices": lambda run: _vector(run.shadow_prices or ()) or None,
    "reduced": lambda run: _vector((run.reduced_costs or {}).values()) or None,
    "increase": _allowed("right_sides", "increase"),
    "decrease": _allowed("right_sides", "decrease"),
    "cost_increase": _allowed("costs", "increase"),
    "cost_decrease": _allowed("costs", "decrease"),
    "crossings": lambda run: Fraction(len(basic_solutions(run.problem))),
    "corners": lambda run: Fraction(sum(each.feasible for each in basic_solutions(run.problem))),
    "weights": _proof("weights"),
    "ray": _proof("ray"),
    "node": _of_nodes("x"),
    "bound": _of_nodes("objective"),
    "fate": _of_nodes("fate"),
    "cut": _cuts,
    "gap": _of_iterates("gap"),
    "mu": _of_iterates("mu"),
    "multiplications": lambda run: Fraction(multiplications(run)),
    **{
        f"{k}s": _count(k) for k in ("add", "drop", "grow", "exchange", "restart", "pivot", "guard")
    },
    "n": lambda run: Fraction(run.problem.n),
    "m": lambda run: Fraction(run.problem.m),
    "c": lambda run: _vector(run.problem.normal_form.c),
    "b": lambda run: _vector(run.problem.normal_form.b),
    "a": lambda run: dict(enumerate(_normals(run), 1)),
    "problem": lambda run: writing.statement(run.problem),
    "normals": lambda run: writing.normals(run.problem),
}
# Of a point and its residuals. In floats, a step's residuals are those that the run itself saw.
OF_POINT: dict[str, Callable[[Run, Value, Value], Value]] = {
    "x": lambda run, x, r: _vector(x),
    "objective": lambda run, x, r: plain_number(run.problem.value_at(x)),
    "r": lambda run, x, r: _vector(r),
    "violated": lambda run, x, r: _wrong_side(run, r),
    "tight": lambda run, x, r: _set(j for j, residual in enumerate(r) if not residual),
}
OF_STATE: dict[str, Callable[[Run, Snapshot], Value]] = {
    "basis": lambda run, state: _set(state.working),
    "room": lambda run, state: Fraction(run.problem.n - len(state.working)),
    "phase": lambda run, state: state.phase,
    "y": lambda run, state: _spread(run, state.working, state.y),
    "d": lambda run, state: _vector(state.d),
    "slope": _slopes,
    "row": _of_the_tableau(lambda t: {k: _vector(row[:-1]) for k, row in enumerate(t[:-1], 1)}),
    "values": _of_the_tableau(lambda t: _vector(t[:-1, -1])),
    "costs": _of_the_tableau(lambda t: _vector(t[-1, :-1])),
    "goal": _of_the_tableau(lambda t: plain_number(t[-1, -1])),
    "opposing": lambda run, state: _wrong_side(run, _slopes(run, state)),
}
OF_MOVE: dict[str, Callable[[Run, Detail], Value]] = {
    "kind": lambda run, step: step.move.kind,
    "entering": lambda run, step: None if (p := step.move.entering) is None else Fraction(p + 1),
    "leaving": lambda run, step: _set(step.move.leaving),
    "score": lambda run, step: _scores(step.move.choice),
    "ratio": lambda run, step: _scores(step.move.ratio),
    "delta": lambda run, step: (
        _spread(run, step.before.working, step.move.delta)
        if step.before.dictionary is None  # a dictionary's rates are by row, not by constraint
        else None
    ),
}
NAMES = (*OF_RUN, *OF_POINT, *OF_STATE, *OF_MOVE)


def fact(run: Run, name: str, index: Value | None, at: Value | None) -> Value:
    """Gives a run's named value. `at` is a step or a point, and by default the last step."""
    value = _whole_fact(run, name, at)
    if value is None:
        where = f"the run, which ends as {run.status}," if at is None else f"step {at}"
        raise InputError(f"{where} has no “{name}”")
    if isinstance(value, dict):
        if index not in value:
            known = ", ".join(map(str, value))
            raise InputError(f"“{name}” needs one of these in square brackets: {known}")
        return value[index]
    if index is None:
        return value
    return value[whole(index, f"the index of {name}", 1, len(expect(value, "a vector"))) - 1]


def _whole_fact(run: Run, name: str, at: Value | None) -> Value:
    """Gives a run's named value, before any index is taken."""
    if name not in NAMES:
        raise InputError(f"a run has no value called “{name}”", hint=suggestion(name, NAMES))
    if name in OF_RUN:
        if at is not None:
            raise InputError(f"“{name}” belongs to the whole run", hint="Leave out “at”.")
        return OF_RUN[name](run)
    if name in OF_POINT and isinstance(at, tuple):
        if len(at) != run.problem.n:
            raise InputError(f"the point needs {run.problem.n} entries, not {len(at)}")
        return OF_POINT[name](run, at, _residuals(run, at))
    last = len(run.record.events)
    step = last if at is None else whole(at, "the step", int(name in OF_MOVE), last)
    if name in OF_MOVE:
        return OF_MOVE[name](run, _detail(run, step))
    state = _state(run, step)
    if name in OF_STATE:
        return OF_STATE[name](run, state)
    return OF_POINT[name](run, state.x, state.residuals)
