"""Whether a student has changed only what a task allows."""

import re

from sagitta.engine.start import in_words
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem
from sagitta.teaching.lessons.model import Aim, LessonError, Passage

OBJECTIVE, SIDE, ROW = "objective", "right-hand side", "constraint"


def allowed_by(change: Passage, m: int) -> list[tuple[str, int]]:
    """Reads what a task allows to be changed, each with its constraint, from 0."""
    allowed = []
    for part in (" ".join(each.split()) for each in change.text.split(",")):
        match = re.fullmatch(rf"{OBJECTIVE}|({SIDE}|{ROW}) ([0-9]{{1,3}})", part)
        if not match or (match[2] and not 1 <= int(match[2]) <= m):
            hint = f"Use “{OBJECTIVE}”, “{SIDE} J” or “{ROW} J”, with J from 1 to {m}."
            raise LessonError(
                f"“{part[:30]}” is nothing that can be changed", line=change.line, hint=hint
            )
        allowed.append((match[1] or OBJECTIVE, int(match[2] or 0) - 1))
    return allowed


def overreach(aim: Aim, before: Problem, after: Problem) -> str:
    """Says what was changed beyond the task. A row times −1 is the same row."""
    if aim.change is None:
        return ""
    allowed = allowed_by(aim.change, before.m)
    if set(after.variables) != set(before.variables):
        fault = "the variables are not the same"
    elif after.m != before.m:
        fault = f"there are {after.m} constraints in place of {before.m}"
    elif after.sense != before.sense:
        return f"Keep it a {before.sense}imum."
    elif (OBJECTIVE, -1) not in allowed and _objective(after) != _objective(before):
        fault = "the objective has changed"
    elif changed := [j + 1 for j in range(before.m) if not _is_kept(before, after, j, allowed)]:
        fault = (
            f"constraints {in_words(changed)} have"
            if changed[1:]
            else f"constraint {changed[0]} has"
        )
        fault += (
            " changed in another way" if any(j + 1 in changed for _, j in allowed) else " changed"
        )
    else:
        return ""
    things = {
        OBJECTIVE: "the objective",
        SIDE: "the right-hand side of constraint {}",
        ROW: "constraint {}",
    }
    return f"Change only {in_words([things[kind].format(j + 1) for kind, j in allowed])}: {fault}."


def _objective(problem: Problem) -> tuple[dict[str, Number], Number]:
    """Gives a problem's costs, by name, and its constant."""
    return dict(zip(problem.variables, problem.objective, strict=True)), problem.constant


def _is_kept(before: Problem, after: Problem, j: int, allowed: list[tuple[str, int]]) -> bool:
    """Tells whether constraint j is unchanged, or changed only as allowed."""

    def parts(problem: Problem) -> tuple[object, ...]:
        form = problem.normal_form
        left = {problem.variables[i]: value for i, value in form.rows[j]}
        return left, form.equations[j], (SIDE, j) in allowed or form.b[j]

    return (ROW, j) in allowed or parts(before) == parts(after)
