"""Sagitta's own JSON. Every version once written must open in every later release."""

import json
import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from sagitta.formats.draft import ProblemDraft, check_name
from sagitta.formats.numbers import bounded, read_decimal, read_number, rounding_notes
from sagitta.formats.reading import OffsetError, Reading, Written, shown
from sagitta.model import limits
from sagitta.model.errors import InputError
from sagitta.model.numbers import as_fraction
from sagitta.model.problem import Problem

FORMAT, RUN_FORMAT = "sagitta-problem", "sagitta-run"
VERSION = 2  # which adds "integers". A problem with none is written as version 1.
_EXAMPLE = "Export any problem as JSON to see the layout."
_ONLY_THE_PROBLEM = "Only the saved run's problem is read, and not its rules."
_STRING_OR_BRACKET = re.compile(r'"(?>(?:[^"\\]++|\\.)*)"?|[\[\]{}]')


def problem_to_dict(problem: Problem) -> dict[str, Any]:
    """Gives a problem as JSON data. Numbers are strings, so that they stay exact."""
    names = problem.variables
    saved = {
        "format": FORMAT,
        "version": VERSION if problem.integers else 1,
        "name": problem.name,
        "sense": problem.sense,
        "variables": list(names),
        "objective": [str(as_fraction(cost)) for cost in problem.objective],
        "constant": str(as_fraction(problem.constant)),
        "constraints": [
            ({"name": row.name} if row.name else {})
            | {
                "terms": {names[i]: str(as_fraction(value)) for i, value in row.terms},
                "relation": row.relation,
                "rhs": str(as_fraction(row.rhs)),
            }
            for row in problem.constraints
        ],
    }
    optional = {"objective_name": problem.objective_name, "float_only": problem.float_only}
    saved |= {"integers": list(problem.integer_names)} if problem.integers else {}
    saved |= {"decimals": True} if problem.has_decimals else {}
    return saved | {key: text for key, text in optional.items() if text}


def write_json(problem: Problem) -> Written:
    """Writes a problem as JSON, one constraint a line."""
    saved = problem_to_dict(problem)
    notes = rounding_notes(problem)
    rows = ",\n".join(f"    {json.dumps(row)}" for row in saved.pop("constraints"))
    saved |= {"notes": notes} if notes else {}
    head = "".join(f"  {json.dumps(key)}: {json.dumps(value)},\n" for key, value in saved.items())
    return Written(f'{{\n{head}  "constraints": [\n{rows}\n  ]\n}}\n', notes)


def read_json(text: str, name: str) -> Reading:
    """Reads a problem from JSON."""
    depth = 0
    for match in _STRING_OR_BRACKET.finditer(text):
        depth += (match[0] in "[{") - (match[0] in "]}")
        if depth > limits.NESTING:
            raise OffsetError(
                f"the JSON is nested more than {limits.NESTING} deep, which is the limit",
                match.start(),
                _EXAMPLE,
                code="limit",
            )
    try:
        # Numbers stay as written until they are needed: a saved run holds many others.
        saved = json.loads(
            text, parse_float=_Written, parse_int=_Written, object_pairs_hook=_object
        )
    except json.JSONDecodeError as error:
        raise OffsetError(
            f"this is not valid JSON: {error.msg.lower()}",
            error.pos,
            "Mend it, or export it again.",
        ) from None
    problem = problem_from_dict(saved, name=name)
    notes = (_ONLY_THE_PROBLEM,) if saved.get("format") == RUN_FORMAT else ()
    return Reading(problem, notes, format="json")


class _Written(str):
    """A JSON number, as it was spelled."""


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Makes a JSON object, and refuses a repeated key."""
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key {shown(key)} appears twice in one object", hint="Keep one.")
        found[key] = value
    return found


def problem_from_dict(saved: Any, *, name: str = "problem") -> Problem:
    """Reads the problem in `saved`, or under its key "model". `name` serves if it has none."""
    if isinstance(saved, Mapping) and isinstance(saved.get("model"), Mapping):
        saved = saved["model"]
    if not isinstance(saved, Mapping) or saved.get("format") != FORMAT:
        raise InputError(f'this JSON is no problem: it lacks "format": "{FORMAT}"', hint=_EXAMPLE)
    version = _number(saved.get("version"), '"version"')
    if version not in (1, VERSION):
        raise InputError(
            f"the problem is saved in version {version} of the format, "
            f"and this Sagitta reads versions 1 and {VERSION}",
            hint="Upgrade Sagitta to open this newer file." if version > VERSION else _EXAMPLE,
        )
    draft = ProblemDraft("json")
    variables = [_text(v, "a variable") for v in _list(saved.get("variables"), '"variables"')]
    draft.mention(variables)
    costs = _list(saved.get("objective"), '"objective"')
    if len(draft.variables) != len(variables):
        raise InputError("two variables have the same name", hint="Rename one.")
    if len(costs) != len(variables):
        raise _wrong('"objective"', "one number for each variable")
    if saved.get("sense") not in ("min", "max"):
        raise _wrong('"sense"', '"min" or "max"')
    draft.sense = saved["sense"]
    draft.name_objective(_text(saved.get("objective_name", ""), '"objective_name"'))
    draft.objective.terms = {v: _number(c, "a cost") for v, c in zip(variables, costs, strict=True)}
    draft.objective.constant = _number(saved.get("constant", 0), '"constant"')
    for j, row in enumerate(_list(saved.get("constraints"), '"constraints"'), 1):
        _add_constraint(draft, row, f"constraint {j}")
    for variable in _list(saved.get("integers", []), '"integers"'):
        if _text(variable, "an integer variable") not in draft.variables:
            raise _wrong('"integers"', 'a list of names from "variables"')
        draft.make_integer(variable)
    name = _text(saved.get("name") or name, '"name"')
    check_name(name)
    problem = draft.finish(name).problem
    problem = replace(problem, has_decimals=saved.get("decimals") is True)
    return replace(problem, float_only=_text(saved.get("float_only", ""), '"float_only"'))


def _add_constraint(draft: ProblemDraft, row: Any, where: str) -> None:
    """Reads one constraint of the JSON."""
    if not isinstance(row, Mapping) or not isinstance(row.get("terms"), Mapping):
        raise _wrong(where, 'an object with "terms", "relation" and "rhs"')
    if row.get("relation") not in ("<=", ">=", "="):
        raise _wrong(f'the "relation" of {where}', '"<=", ">=" or "="')
    for variable in row["terms"]:
        if variable not in draft.variables:
            raise InputError(
                f"{where} has an unknown variable {shown(str(variable))}",
                hint='Add it to "variables".',
            )
    draft.add_row(
        {v: _number(value, f"a coefficient of {where}") for v, value in row["terms"].items()},
        row["relation"],
        _number(row.get("rhs"), f'the "rhs" of {where}'),
        _text(row.get("name") or "", f'the "name" of {where}'),
    )


def _wrong(what: str, expected: str) -> InputError:
    """Makes the error for a value of the wrong kind."""
    return InputError(f"{what} must be {expected}", hint=_EXAMPLE)


def _list(value: Any, what: str) -> list[Any]:
    """Gives a value that must be a list."""
    if not isinstance(value, list | tuple):
        raise _wrong(what, "a list")
    return list(value)


def _text(value: Any, what: str) -> str:
    """Gives a value that must be a string."""
    if type(value) is not str or re.search("[\ud800-\udfff]", value):
        raise _wrong(what, "a string")
    return value


def _number(value: Any, what: str) -> Fraction:
    """Reads a value that must be a number."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise _wrong(what, "a number")
    try:
        if isinstance(value, int):
            return bounded(Fraction(value))
        spelling = str(value)
        return read_decimal(spelling) if spelling.lstrip("-").isdigit() else read_number(spelling)
    except InputError as error:
        raise InputError(f"in {what}, {error.cause}", hint=error.hint, code=error.code) from None
