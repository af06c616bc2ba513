"""A start that the user chose, by its constraints or by its basic variables, checked."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sagitta.arithmetic import workspace
from sagitta.arithmetic.workspace import Workspace
from sagitta.engine.method import Settings
from sagitta.model.duality import sign_constraints
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.model.slacks import main_rows, slack_numbering

_SHOWN = 8


class StartError(InputError):
    """The start that was chosen is singular, or wrong for the method."""

    code = "start"


class Column(NamedTuple):
    role: str  # user or slack
    of: int  # the variable, or the constraint


@dataclass(frozen=True)
class Start:
    working: tuple[int, ...]  # their normals are independent
    basic: tuple[Column, ...] = ()  # if it was given that way


def chosen_start(problem: Problem, settings: Settings) -> Start | None:
    """Gives the start that the settings name, checked. None if they name none."""
    if not settings.has_start:
        return None
    space = workspace(problem.normal_form, settings)
    if settings.basis:
        return _start_from_basis(problem, settings, space)
    _refuse_repeats([f"constraint {j}" for j in settings.start])
    for j in settings.start:
        if not 1 <= j <= problem.m:
            raise StartError(
                f"the start names constraint {j}, which the problem does not have",
                hint=f"Its constraints go from 1 to {problem.m}." if problem.m else "",
            )
    for j in settings.start:
        if fault := _add(space, j - 1):
            raise StartError(f"the start is singular: {fault}", hint="Leave one of them out.")
    return Start(tuple(j - 1 for j in settings.start))


def in_words(items: Sequence[object]) -> str:
    """Lists items as in “1, 2 and 5”."""
    words = [
        *map(str, items[:_SHOWN]),
        *([f"{len(items) - _SHOWN:,} more"] if len(items) > _SHOWN else []),
    ]
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def constraints_in_words(constraints: Sequence[int]) -> str:
    numbers = sorted(j + 1 for j in constraints)
    return f"constraint{'s' if len(numbers) > 1 else ''} {in_words(numbers)}"


def _add(space: Workspace, j: int) -> str:
    """Adds a constraint, or says why it depends on those that are there."""
    delta = space.combination(j)
    if delta is None:
        space.add(j)
        return ""
    others = space.members[delta != 0].tolist()
    if not others:
        return f"constraint {j + 1} has no variable in it"
    if len(others) == 1:
        return f"{constraints_in_words([*others, j])} are parallel, so they make no corner"
    rest = constraints_in_words(others)
    return f"the normal of constraint {j + 1} is a combination of those of {rest}"


def _start_from_basis(problem: Problem, settings: Settings, space: Workspace) -> Start:
    names, rows, equations = settings.basis, main_rows(problem), problem.normal_form.equations
    basic = _columns(problem, settings, rows)
    redundant = sum(bool(_add(space, j)) for j in rows if equations[j])
    if len(basic) != len(rows) - redundant:
        raise StartError(
            f"a basis has one variable for each independent row, here {len(rows) - redundant}, "
            f"and this one has {len(basic)}",
            hint="A bound such as x ≥ 0 is no row.",
        )
    listed = set(basic)
    held = [j for j in rows if not equations[j] and Column("slack", j) not in listed]
    held += [j for i, j in sign_constraints(problem).items() if Column("user", i) not in listed]
    for j in held:
        if fault := _add(space, j):
            raise StartError(
                f"the basis {', '.join(names[:_SHOWN])} is singular: its columns are dependent",
                hint=f"The other variables, at 0, would hold {constraints_in_words(held)} tight, "
                f"but {fault}.",
            )
    return Start(tuple(sorted(space.members.tolist())), basic)


def _columns(problem: Problem, settings: Settings, rows: Sequence[int]) -> tuple[Column, ...]:
    """Finds the variables that a basis names. A slack goes by its name in any book."""
    names, (stem, numbers) = settings.basis, slack_numbering(problem, settings.value("first_slack"))
    known: dict[str, Column] = {}
    for place, j in zip(numbers, rows, strict=False):
        if not problem.normal_form.equations[j]:
            spellings = (*(f"{letter}{j + 1}" for letter in "sSewσ"), f"{stem}{place}")
            known |= dict.fromkeys(spellings, Column("slack", j))
    own = {name: Column("user", i) for i, name in enumerate(problem.variables)}
    known |= {_plain(name): column for name, column in own.items()}
    columns = []
    for name in names:
        if (column := own.get(name) or known.get(_plain(name))) is None:
            slacks = {c: each for each, c in reversed(known.items()) if c.role == "slack"}
            everything = [*problem.variables, *(slacks[c] for c in sorted(slacks))]
            raise StartError(
                f"the basis names {name[:30]!r}, which is no variable here",
                hint=f"There are {in_words(everything)}.",
            )
        columns.append(column)
    first_names = dict(zip(reversed(columns), reversed(names), strict=True))
    _refuse_repeats([first_names[column] for column in columns])
    return tuple(columns)


def _plain(name: str) -> str:
    """Spells x₁ and x_1 as x1."""
    return re.sub(r"_(?=\d+$)", "", unicodedata.normalize("NFKC", name))


def _refuse_repeats(names: Sequence[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise StartError(f"the start names {name} twice")
