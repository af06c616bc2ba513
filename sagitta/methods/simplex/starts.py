"""Pivots a first dictionary to the basis that a run starts from. These pivots are no steps."""

from collections.abc import Sequence

from sagitta.engine.start import Start, StartError, constraints_in_words
from sagitta.methods.simplex.dictionary import Dictionary


def begin_at(dictionary: Dictionary, start: Start) -> None:
    """Pivots a standard form with basic slacks to the chosen start. Equations hold unasked."""
    variables, working = dictionary.variables, set(start.working)
    held = {k for k, v in enumerate(variables) if v.constraint in working}
    numbers = {(v.role, v.index): k for k, v in enumerate(variables)}
    wanted = [numbers[column] for column in start.basic]
    allowed = set(wanted or (k for k, v in enumerate(variables) if not v.is_artificial)) - held
    for leaving in [v for v in dictionary.basic if v in held]:
        entering = dictionary.partner(leaving, sorted(allowed.intersection(dictionary.nonbasic)))
        if entering is None:
            raise StartError(
                "the basis is singular: its columns are dependent"
                if wanted
                else "the start is singular: with the equations, "
                f"{constraints_in_words(start.working)} would have dependent normals",
                hint="Choose another.",
            )
        dictionary.pivot(entering, leaving)
    solve_equations(dictionary, sorted(allowed))
    if wanted:
        dictionary.order_rows(wanted)
    elif missing := _left_open(dictionary, allowed):
        raise StartError(
            f"this method starts at a corner, and {constraints_in_words(start.working)} "
            f"{'do' if start.working[1:] else 'does'} not make one",
            hint=f"Name {missing} more, or use the Sagitta method, which can start from fewer.",
        )


def solve_equations(dictionary: Dictionary, among: Sequence[int]) -> None:
    """Solves each equation for the first of these variables that it holds, if there is one."""
    for leaving in [v for v in dictionary.basic if dictionary.variables[v].is_artificial]:
        nonbasic = set(dictionary.nonbasic)
        entering = dictionary.partner(leaving, (v for v in among if v in nonbasic))
        if entering is not None:
            dictionary.pivot(entering, leaving)


def _left_open(dictionary: Dictionary, allowed: set[int]) -> int:
    """Counts how many more constraints could be made tight.

    A region with no corner allows fewer.
    """
    trial, variables, count = dictionary.copy(), dictionary.variables, 0
    for variable in sorted(allowed.intersection(dictionary.nonbasic)):
        if not variables[variable].free:
            count += 1
        elif (
            v := trial.partner(variable, (v for v in trial.basic if not variables[v].free))
        ) is not None:
            trial.pivot(variable, v)
            count += 1
    return count
