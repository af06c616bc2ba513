"""Carries a change of numbers into the user's own text, and leaves the rest of it alone."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher

from sagitta.formats.reading import Reading
from sagitta.formats.text import read_any_text
from sagitta.formats.typed.tokens import COMMENT
from sagitta.formats.typed.writer import spellings, write_objective, write_row, write_text
from sagitta.model.errors import InputError
from sagitta.model.problem import Constraint, Problem

_PIECES = re.compile(rf'(?P<comment>{COMMENT})|(?P<statement>(?:"[^"\n]*"|(?!{COMMENT})[^;\r\n])+)')
_OWN_COMMENTS = {"cplex": r"\\.*", "mps": r"(?m)^\*.*", "lingo": r"![^;]*"}
_GOAL = re.compile(r"(?i)(m[aá]x|m[ií]n)\w*\.?\s*:?\s*(\w+\s*=\s*)?")
_HEADING = re.compile(r"(?i)(s\.\s?t\.|(st|subject to|such that)\b)\s*:?\s*")


@dataclass(frozen=True)
class _Statement:
    start: int
    end: int
    has_goal: bool
    rows: range  # of the problem's constraints


def amend_text(text: str, reading: Reading, problem: Problem) -> str:
    """Each way is read back. If none serves, the text is written anew, under its comments."""
    if amended := _in_place(text, reading.problem, problem):
        declaration = f"variables {', '.join(spellings(problem.variables))}"
        undeclared = re.sub(r"(?m)^variables .*\n?", "", amended).rstrip()
        for candidate in (amended, f"{undeclared}\n{declaration}\n"):
            if _read(candidate) == problem:
                return candidate
    if pattern := _OWN_COMMENTS.get(reading.format):
        comments = [found[1:] for found in re.findall(pattern, text)]
    else:
        found = (match["comment"] for match in _PIECES.finditer(text) if match["comment"])
        comments = [re.sub(r"^(#|//|%|!|/\*)|\*/$", "", comment) for comment in found]
    head = "".join(f"# {line.strip()}\n" for each in comments for line in each.splitlines())
    anew = head + write_text(problem, reading.undeclared_free)
    return anew if _read(anew) == problem else write_text(problem)


def _in_place(text: str, old: Problem, new: Problem) -> str | None:
    statements = list(_statements(text, old))
    if not statements or statements[-1].rows.stop != old.m:
        return None
    names, (before, after) = spellings(new.variables), (_named_rows(p) for p in (old, new))
    # What takes each old row's place. Rows that are new at the very top go with the objective.
    heirs: dict[int, list[int]] = {j: [] for j in range(-1, old.m)}
    for _, i, stop, j, end in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        for k in range(j, end):
            heirs[min(i + k - j, stop - 1)].append(k)
    pieces, position = [], 0
    for statement in statements:
        own = text[statement.start : statement.end]
        rows = [k for j in [*[-1] * statement.has_goal, *statement.rows] for k in heirs[j]]
        same_goal = not statement.has_goal or _named_goal(old) == _named_goal(new)
        kept = [before[j] for j in statement.rows]
        if same_goal and [after[k] for k in rows[: len(kept)]] == kept:
            parts, rows = [own], rows[len(kept) :]
        elif statement.has_goal:
            lead = _GOAL.match(own) if old.sense == new.sense else None
            parts = [(lead[0] if lead else f"{new.sense} ") + write_objective(new, names)]
        else:
            parts = []
        written = [write_row(new.constraints[k], names) for k in rows]
        if not parts and (heading := _HEADING.match(own)):
            written[:1] = [heading[0] + "".join(written[:1])]
        start, end = statement.start, statement.end
        if not parts and not written:
            start, end = _with_its_punctuation(text, start, end)
        pieces += [text[position:start], _joint(text, statement).join(parts + written)]
        position = end
    return "".join(pieces) + text[position:]


def _statements(text: str, problem: Problem) -> Iterator[_Statement]:
    """Those that, read alone, give the objective or the problem's next constraints."""
    rows, count, seen_goal = _named_rows(problem), 0, False
    for match in _PIECES.finditer(text):
        if not (own := (match["statement"] or "").strip()):
            continue
        alone = None if seen_goal else _read(own)
        has_goal = alone is not None and _named_goal(alone) == _named_goal(problem)
        alone = alone if has_goal else _read(f"min 0\n{own}")
        found = _named_rows(alone) if alone else []
        if (has_goal or found) and rows[count : count + len(found)] == found:
            start = match.start() + match[0].index(own)
            yield _Statement(start, start + len(own), has_goal, range(count, count + len(found)))
            count, seen_goal = count + len(found), seen_goal or has_goal


def _joint(text: str, statement: _Statement) -> str:
    """What goes between two statements here."""
    indent = text[text.rfind("\n", 0, statement.start) + 1 : statement.start]
    ending = ";" * text.startswith(";", statement.end)
    if "\n" not in text.strip():
        return "; "
    return f"{ending}\n{indent if indent.isspace() else ''}"


def _with_its_punctuation(text: str, start: int, end: int) -> tuple[int, int]:
    end += len(re.match(r"[ \t]*;?[ \t]*", text[end:])[0])  # type: ignore[index]
    first = text.rfind("\n", 0, start) + 1
    alone = not text[first:start].strip() and text.startswith("\n", end)
    return (first, end + 1) if alone else (start, end)


def _named_rows(problem: Problem) -> list[object]:
    def named(row: Constraint) -> object:
        terms = frozenset((problem.variables[i], value) for i, value in row.terms)
        return terms, row.relation, row.rhs, row.name

    return [named(row) for row in problem.constraints]


def _named_goal(problem: Problem) -> object:
    costs = zip(problem.variables, problem.objective, strict=True)
    return problem.sense, {name: cost for name, cost in costs if cost}, problem.constant


def _read(text: str) -> Problem | None:
    try:
        return read_any_text(text, "", relax=True).problem
    except InputError:
        return None
