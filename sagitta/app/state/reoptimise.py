"""From an optimum: a change to the problem, and the method that suits going on from there."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from sagitta import formats
from sagitta.engine.method import Method, Settings
from sagitta.engine.run import Run
from sagitta.engine.solver import try_start
from sagitta.engine.start import StartError
from sagitta.formats.amending.comments import comments_in
from sagitta.formats.draft import check_name
from sagitta.formats.typed.writer import spellings
from sagitta.methods.registry import METHODS
from sagitta.model.errors import InputError
from sagitta.model.problem import Constraint, Problem, terms_of
from sagitta.model.slacks import slack_numbering
from sagitta.story.detail import detail_of
from sagitta.story.states import last_working_set
from sagitta.story.tables.statement import constraint, objective
from sagitta.story.text.book_names import names_in
from sagitta.story.text.tree import Text, badge, listing, say, variable
from sagitta.teaching.answers.reader import read_entry

FEASIBLE, DUAL_FEASIBLE, NEITHER = "feasible", "dual-feasible", "neither"
_WHAT_HOLDS = {
    FEASIBLE: "The old optimum stays feasible",
    DUAL_FEASIBLE: "The old optimum may be cut off, but nothing beats it",
    NEITHER: "The old basis may be neither feasible nor optimal",
}


@dataclass(frozen=True)
class Change:
    problem: Problem
    words: Text
    keeps: str  # what is sure to be still true of the optimal basis
    held: tuple[int, ...] = ()  # new constraints that join the working set
    comment: str = ""  # that was typed with a new constraint


def with_constraint(problem: Problem, text: str) -> Change:
    """Adds a typed constraint."""
    if not text.strip():
        raise InputError("type the constraint to add")
    try:
        reading = formats.read_text(f"min 0\n{text}")
    except InputError as error:
        raise InputError(error.cause, column=error.column, hint=error.hint) from None
    typed, comment = reading.problem, " ".join(comments_in(text, reading))
    places = {name: i for i, name in enumerate(problem.variables)}
    rows = []
    for row in typed.constraints:
        terms = {typed.variables[i]: value for i, value in row.terms}
        if strangers := [name for name in terms if name not in places]:
            known = ", ".join(spellings(problem.variables[:8])) + (", …" if problem.n > 8 else "")
            raise InputError(f"the problem has no variable {strangers[0]}", hint=f"It has {known}.")
        rows.append(replace(row, terms=terms_of({places[name]: v for name, v in terms.items()})))
    if not rows or any(typed.objective):
        raise InputError("this is no constraint", hint="It needs one of ≤, ≥ and =.")
    changed = replace(problem, constraints=(*problem.constraints, *rows))
    added = listing([constraint(changed, j) for j in range(problem.m, changed.m)])
    return Change(changed, say("Added: {added}.", added=added), DUAL_FEASIBLE, comment=comment)


def with_variable(problem: Problem, name: str, cost: str, column: Mapping[int, str]) -> Change:
    """Adds a variable that is at least 0. `column` has its coefficients by row, and blank is 0."""
    name = name.strip()
    if not name or name in problem.variables:
        raise InputError(
            f"there is a variable {name} already" if name else "the variable needs a name"
        )
    check_name(name)
    rows = list(problem.constraints)
    for j, typed in column.items():
        if value := _read_number(typed or "0", f"the coefficient in constraint {j + 1}"):
            rows[j] = replace(rows[j], terms=(*rows[j].terms, (problem.n, value)))
    rows.append(Constraint(((problem.n, Fraction(1)),), ">=", Fraction(0)))
    changed = replace(
        problem,
        variables=(*problem.variables, name),
        objective=(*problem.objective, _read_number(cost or "0", "its objective coefficient")),
        constraints=tuple(rows),
    )
    return Change(
        changed, say("Added: the variable {x}.", x=variable(name)), FEASIBLE, (problem.m,)
    )


def number_at(problem: Problem, j: int | None, i: int | None) -> object:
    """Gives one of a problem's numbers. Row None is the objective, column None the right side."""
    if j is None:
        return problem.constant if i is None else problem.objective[i]
    row = problem.constraints[j]
    return row.rhs if i is None else dict(row.terms).get(i, 0)


def keeps(j: int | None, i: int | None) -> str:
    """Says what stays true of an optimal basis when this number changes."""
    return FEASIBLE if j is None else DUAL_FEASIBLE if i is None else NEITHER


def with_number(problem: Problem, j: int | None, i: int | None, typed: str) -> Change:
    """Changes one number to what was typed."""
    value = _read_number(typed, "the new value")
    if value == number_at(problem, j, i):
        raise InputError(f"that number is {value} already")
    if j is None:
        costs = tuple(value if k == i else cost for k, cost in enumerate(problem.objective))
        changed = (
            replace(problem, constant=value) if i is None else replace(problem, objective=costs)
        )
        return Change(changed, say("The objective is now {f}.", f=objective(changed)), FEASIBLE)
    rows = list(problem.constraints)
    terms = rows[j].terms if i is None else terms_of(dict(rows[j].terms) | {i: value})
    rows[j] = replace(rows[j], terms=terms, rhs=value if i is None else rows[j].rhs)
    changed = replace(problem, constraints=tuple(rows))
    return Change(
        changed, say("{j} is now {row}.", j=badge(j), row=constraint(changed, j)), keeps(j, i)
    )


def _read_number(typed: str, what: str) -> Fraction:
    try:
        return read_entry(typed)
    except InputError as error:
        raise InputError(f"in {what}, {error.cause}", hint=error.hint) from None


def suited_method(method: Method, holds: str) -> Method:
    """Picks the method that can go on from such a basis: the same one, if it can."""
    if method.traits.needs in ("", holds):
        return method
    wanted = FEASIBLE if holds == FEASIBLE else DUAL_FEASIBLE
    return next(
        each for each in METHODS.values() if each.traits.needs == wanted and each.traits.has_slacks
    )


def why_that_method(method: Method, holds: str) -> str:
    return f"{_WHAT_HOLDS[holds]}, so {suited_method(method, holds).title} goes on from there."


def rules_to_go_on(run: Run, change: Change, rules: Settings) -> Settings:
    """Gives rules that start from the old basis, or as usual if that is no basis now."""
    method, usual = suited_method(rules.method, change.keeps), _with_its_slacks(run, change, rules)
    onward = usual if method == rules.method else usual.with_method(method)
    start = tuple(j + 1 for j in (*last_working_set(run), *change.held))
    onward = onward.changed(start=start, row_order=_row_order(run))
    try:
        has_new_equation = any(
            row.relation == "=" for row in change.problem.constraints[run.problem.m :]
        )
        if change.keeps == NEITHER or has_new_equation or len(onward.start) < change.problem.n:
            try_start(change.problem, onward)
    except StartError:
        return usual
    return onward


def _with_its_slacks(run: Run, change: Change, rules: Settings) -> Settings:
    """Gives the rules with no start, and with the slacks numbered as they were."""
    stem, numbers = slack_numbering(run.problem, run.settings.value("first_slack"))
    if not run.settings.method.traits.has_slacks:
        return rules.portable
    for name in change.problem.variables[run.problem.n :]:
        if variable(name) in names_in(run).basic(()):
            raise InputError(f"{name} is a slack variable here", hint="Choose another name.")
    new_stem, new_numbers = slack_numbering(change.problem)
    is_same = (new_stem, new_numbers[0]) == (stem, numbers[0])
    return rules.portable.changed(first_slack="" if is_same else f"{stem}{numbers[0]}")


def _row_order(run: Run) -> tuple[str, ...]:
    if not run.settings.method.traits.layouts:
        return ()
    dictionary = detail_of(run, len(run.record.events) - 1).before.dictionary
    return tuple(dictionary.variables[v].code for v in dictionary.basic)


def preface(run: Run, change: Change, rules: Settings) -> Text:
    """Gives what stands before the first words of the run that goes on."""
    if rules.has_start or not last_working_set(run):
        return [*change.words, " This goes on from the old optimal basis."]
    return [*change.words, " The old basis no longer fixes a corner, so this starts afresh."]
