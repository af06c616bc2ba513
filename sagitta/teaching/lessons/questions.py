"""Reads a question block: options to pick from, or an answer to type."""

import re
from collections.abc import Callable, Sequence

from sagitta.teaching.lessons.fields import joined, read_fields, required, split_field
from sagitta.teaching.lessons.model import (
    ChoiceQuestion,
    Lesson,
    LessonError,
    NumberQuestion,
    Option,
    Passage,
)

OPTION = re.compile(r"[-*] \[([ xX])\] +(\S.*)")
_SLIP = re.compile(r"wrong +([^:]+): *(\S.*)")
_NUMBER_KEYS = ("answer", "right", "hint")


def read_question(lesson: Lesson, head: Passage, lines: Sequence[Passage]) -> None:
    """Reads a `question` block into the lesson."""
    has_options = any(OPTION.fullmatch(text) for text, _ in lines)
    above, *parts = _parts(lines, OPTION.fullmatch if has_options else _starts_field)
    prompt = joined(above, head.line)
    if not prompt.text or not parts:
        raise LessonError(
            "a question needs its text, and then options or an answer",
            line=head.line,
            hint="Write options as “- [ ] wrong” and “- [x] right”, or add “answer: …”.",
        )
    if not has_options:
        lesson.blocks.append(_number_question(prompt, parts, head.line))
        return
    options = tuple(map(_option, parts))
    if all(option.right for option in options) or not any(option.right for option in options):
        raise LessonError(
            "a question needs a right option and a wrong one",
            line=head.line,
            hint="Mark the right one “- [x]” and the others “- [ ]”.",
        )
    lesson.blocks.append(ChoiceQuestion(prompt, options, head.line))


def _parts(lines: Sequence[Passage], starts: Callable[[str], object]) -> list[list[Passage]]:
    """Splits a block's lines where a new option or field starts."""
    parts: list[list[Passage]] = [[]]
    for line in lines:
        if starts(line.text):
            parts.append([])
        parts[-1].append(line)
    return parts


def _starts_field(text: str) -> bool:
    """Tells whether a line starts a field of a number question."""
    return split_field(text)[0] in _NUMBER_KEYS or bool(_SLIP.fullmatch(text))


def _option(lines: list[Passage]) -> Option:
    """Reads one option, with its condition and its feedback."""
    (text, line), *below = lines
    tick, label = OPTION.findall(text)[0]
    conditions = [each for each in below if split_field(each.text)[0] == "when"]
    # The condition leaves a blank behind, so that the lines after it keep their numbers.
    feedback = joined([each._replace(text="") if each in conditions else each for each in below], 0)
    if not feedback.text:
        hint = "Say why it is right or wrong, on an indented line below it."
        raise LessonError("this option has no feedback", line=line, hint=hint)
    when = read_fields(conditions, ("when",)).get("when")
    return Option(Passage(label.strip(), line), feedback, tick != " ", when)


def _number_question(prompt: Passage, parts: list[list[Passage]], line: int) -> NumberQuestion:
    """Reads a question whose answer is a number."""
    slips, others = [], []
    for (text, first), *below in parts:
        if slip := _SLIP.fullmatch(text):
            slips.append(
                (Passage(slip[1], first), joined([Passage(slip[2], first), *below], first))
            )
        else:
            others += [Passage(text, first), *below]
    given = read_fields(others, _NUMBER_KEYS)
    answer, right, hint = (required(given, key, line) for key in _NUMBER_KEYS)
    return NumberQuestion(prompt, answer, right, hint, tuple(slips), line)
