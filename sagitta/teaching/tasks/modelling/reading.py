"""Reads a student's model, in the reference's variables."""

import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from sagitta import formats
from sagitta.formats.reading import listed, shown
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem

LONGEST = 2_000
_MOST_UNREAD = 8  # lines
_WORD = re.compile(r"[^\W\d]\w*")
_NAMED_SUM = re.compile(r"(?m)(?:^|[\w,:] ) *([^\W\d]\w*) *=[^=<>;\n]*[-+]")  # as in P = 3p + 2q
_THOUSANDS = re.compile(r"(?<![\w.,])[1-9][0-9]{0,2}([.,])[0-9]{3}(\1[0-9]{3})*(?![0-9]|[.,][0-9])")
_UNIT = re.compile(r"([=≤≥] *[0-9][0-9.,/]*) +([^\W\d]+) *$", re.MULTILINE)


class TypedModel(NamedTuple):
    """What can be read of a model, and why the rest cannot."""

    problem: Problem | None
    has_objective: bool
    troubles: list[InputError]


def _spelling(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold()


def _spelt_alike(name: str, reference: Problem) -> list[str]:
    """Lists the reference's variables that a name may stand for."""
    return [each for each in reference.variables if _spelling(each) == _spelling(name)]


def in_variables_of(reference: Problem, answer: Problem) -> Problem:
    """Gives a model in the reference's variables. X_1 may stand for x1, and any may be left out."""
    own = reference.variables
    alike = {name: _spelt_alike(name, reference) for name in answer.variables}
    names = [name if name in own or len(alike[name]) != 1 else alike[name][0] for name in alike]
    for name, typed in zip(names, answer.variables, strict=True):
        if name not in own or (name != typed and names.count(name) > 1):
            raise UnknownVariableError(typed, hint=f"Use only {listed(own)}.")
    missing = [name for name in own if name not in names]
    costs = (*answer.objective, *[Fraction(0)] * len(missing))
    return replace(answer, variables=(*names, *missing), objective=costs).in_order(own)


class UnknownVariableError(InputError):
    """A model has a variable that the reference lacks."""

    def __init__(self, name: str, hint: str) -> None:
        super().__init__(f"{shown(name)} is not one of the variables", hint=hint)
        self.name = name


def _without_units(text: str, reference: Problem) -> str:
    """Drops the word in `<= 80 hours`, if it is nowhere a variable."""
    used = {*reference.variables, *_WORD.findall(_UNIT.sub(r"\1", text))}
    variables = set(map(_spelling, used))
    return _UNIT.sub(lambda unit: unit[0] if _spelling(unit[2]) in variables else unit[1], text)


def _without_thousands(text: str, reference: Problem) -> str:
    """Settles whether 1,500 or 1.500 has thousands, by the reference's numbers."""
    known = set(map(abs, reference.numbers))

    def settled(found: re.Match[str]) -> str:
        whole, decimal = re.sub("[.,]", "", found[0]), found[0].replace(",", ".")
        if int(whole) in known or found[2]:
            return whole
        is_large = Fraction(decimal) not in known and (whole[-1] == "0" or max(known) >= 1000)
        return whole if is_large and found[1] == "," else decimal + "0"

    return _THOUSANDS.sub(settled, text)


def _in_one_spelling(text: str, reference: Problem) -> str:
    """Writes a term's variable as the reference does, since a model may have T beside t."""
    objectives = _NAMED_SUM.findall(text)[:1]

    def spelt(word: re.Match[str]) -> str:
        alike = _spelt_alike(word[0], reference)
        return alike[0] if len(alike) == 1 and word[0] not in objectives else word[0]

    return _WORD.sub(spelt, text)


def _by_meaning(answer: Problem, meanings: Mapping[str, str]) -> Problem:
    """Renames a variable that is called by a word of just one meaning, such as `bread` for b."""

    def stem(word: str) -> str:
        return word.casefold().removesuffix("s")

    given = set(map(_spelling, meanings))
    words = {name: set(map(stem, _WORD.findall(meaning))) for name, meaning in meanings.items()}
    names = list(answer.variables)
    for k, typed in enumerate(answer.variables):
        meant = [name for name in words if stem(typed) in words[name]]
        if _spelling(typed) not in given and len(meant) == 1 and meant[0] not in names:
            names[k] = meant[0]
    return replace(answer, variables=tuple(names))


def read_model(text: str, reference: Problem, meanings: Mapping[str, str]) -> TypedModel:
    """Reads a typed model. A line that cannot be read is left out, so that the others count."""
    text = _without_thousands(_in_one_spelling(text[:LONGEST], reference), reference)
    lines, troubles = _without_units(text, reference).splitlines(), list[InputError]()
    lead: list[str] = []  # stands in for a missing objective
    while len(troubles) <= _MOST_UNREAD and any(map(str.strip, lines)):
        try:
            reading = formats.read_text("\n".join([*lead, *lines]), relax=True)
            answer = in_variables_of(reference, _by_meaning(reading.problem, meanings))
            return TypedModel(answer, not lead, troubles)
        except UnknownVariableError as error:
            word = re.compile(rf"(?<![^\W\d]){re.escape(error.name)}(?!\w)")
            line = next((k for k, each in enumerate(lines, 1) if word.search(each)), 0)
            trouble = InputError(error.cause, line=line or None, hint=error.hint)
        except InputError as error:
            if error.cause.startswith("missing objective") and not lead:
                lead = ["min 0"]
                continue
            line = (error.line or 1) - len(lead)
            trouble = InputError(error.cause, line=line, hint=error.hint)
        troubles.append(trouble)
        if not 0 < line <= len(lines) or not lines[line - 1].strip():
            break
        lines[line - 1] = ""
    return TypedModel(None, False, troubles)
