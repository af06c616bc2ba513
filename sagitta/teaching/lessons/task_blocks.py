"""What a lesson's `task` block sets."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

from sagitta.formats.numbers import read_number
from sagitta.model.errors import InputError
from sagitta.model.notation import notation_of, take_notation
from sagitta.stored import links
from sagitta.teaching.lessons.attempt import Attempt
from sagitta.teaching.lessons.model import TaskBlock, at_line
from sagitta.teaching.tasks import registry
from sagitta.teaching.tasks.registry import Exercise
from sagitta.teaching.tasks.task import HOMEWORK_BOOK, ExerciseSpec

MOST_WEIGHT = 1000
_made = lru_cache(maxsize=64)(registry.make)


def spec_of(block: TaskBlock, attempt: Attempt) -> ExerciseSpec:
    """Reads what a block asks for, and places any mistake at its line."""

    def field(key: str, read: Any = str) -> Any:
        if key not in block.fields:
            return None
        with at_line(block.fields[key].line):
            return read(block.fields[key].text)

    def count(key: str) -> int | None:
        return field(key, lambda text: links.whole_number(key, text))

    with at_line(block.line):
        switches = {key.replace("-", "_"): field(key) for key in links.NOTATION_KEYS}
        notation = take_notation(switches, notation_of(HOMEWORK_BOOK))
        if block.run:
            meanings, point = (
                field("variables", registry.read_meanings),
                field("at", registry.read_point),
            )
            rules = attempt.link(block.run).settings
            spec = registry.own_spec(
                block.task, rules, notation, meanings=meanings or (), point=point or ()
            )
        else:
            sizes = count("variables"), field("shows"), count("steps"), field("phase-one")
            spec = registry.spec_for(block.task, *sizes, notation, field("options"))
    return replace(spec, weight=field("weight", _weight))


def exercise_of(block: TaskBlock, attempt: Attempt) -> Exercise:
    """Gives a block's exercise, as a lesson shows it."""
    spec, seed = spec_of(block, attempt), block.fields.get("seed")
    with at_line(block.line):
        if block.run:
            return registry.stored_exercise(0, spec, attempt.source(block.run))
        return _made(links.whole_number("seed", seed.text) if seed else 1, spec)


def _weight(text: str) -> Fraction:
    if not 0 < (weight := read_number(text.removesuffix("%"))) <= MOST_WEIGHT:
        raise InputError(
            f"a weight is the marks that a task is worth, above 0 and up to {MOST_WEIGHT:,}"
        )
    return weight
