"""From a lesson's Markdown to its blocks. A mistake in one block does not hide those in others."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from markdown_it import MarkdownIt
from markdown_it.token import Token

from sagitta.teaching.lessons import blocks
from sagitta.teaching.lessons.fields import joined, read_fields, required, split_field, suggestion
from sagitta.teaching.lessons.model import Fence, Lesson, LessonError, Passage
from sagitta.teaching.lessons.questions import read_question

VERSION = 2
# Each takes the lesson so far, the words after the block's kind, and the block's lines.
READERS: dict[str, Callable[[Lesson, Passage, Sequence[Passage]], None]] = {
    "run": blocks.read_run,
    "player": blocks.read_player,
    "check": blocks.read_check,
    "question": read_question,
    "choose": blocks.read_choose,
    "edit": blocks.read_edit,
    "task": blocks.read_task,
    "terms": blocks.read_terms,
}
_SHOWN_AS_CODE = ("", "text", "python", "sh", "matlab", "r", "julia", "latex")
_HEADER_HINT = "Begin with ---, then version: 2, title: … and goal: …, and --- again."


@lru_cache(maxsize=256)
def read_lesson(text: str) -> Lesson:
    """Reads a lesson. It never raises: what is wrong is in the lesson's `mistakes`."""
    lesson = Lesson()
    lines = [Passage(each, k) for k, each in enumerate(re.split(r"\r\n?|\n", text), 1)]
    try:
        header, body = _split(lines)
    except LessonError as mistake:
        return Lesson(mistakes=[mistake])
    try:
        fields = read_fields(header, ("version", "title", "goal"))
        lesson.version = int(required(fields, "version", 1).text.split()[0])
        lesson.title = " ".join(required(fields, "title", 1).text.split())
        lesson.goal = " ".join(required(fields, "goal", 1).text.split())
    except LessonError as mistake:
        lesson.mistakes.append(mistake)
    lesson.lines = lines
    _read_body(lesson, body)
    return lesson


def _split(lines: list[Passage]) -> tuple[list[Passage], list[Passage]]:
    """Splits a lesson into its header and its body, and refuses an unknown version."""
    rules = [k for k, (text, _) in enumerate(lines) if text.rstrip() == "---"]
    if len(rules) < 2 or any(text.strip() for text, _ in lines[: rules[0]]):
        raise LessonError("the lesson has no header", line=1, hint=_HEADER_HINT)
    header = lines[rules[0] + 1 : rules[1]]
    for text, line in header:
        key, value = split_field(text)
        if key != "version":
            continue
        if not re.fullmatch(r"[1-9][0-9]{0,8}", value):
            raise LessonError(f"“{value[:20]}” is no version", line=line, hint="Write version: 2.")
        if int(value) > VERSION:
            raise LessonError(
                f"the lesson is in format version {value}, and this Sagitta reads up to {VERSION}",
                line=line,
                hint="Upgrade Sagitta to open it.",
            )
        return header, lines[rules[1] + 1 :]
    raise LessonError("the header has no version", line=1, hint="Add the line “version: 2”.")


def _read_body(lesson: Lesson, lines: list[Passage]) -> None:
    """Reads the prose and the blocks of a lesson."""
    done = 0
    parser = MarkdownIt("commonmark", {"html": False}).disable("inline")
    for token in parser.parse("\n".join(text for text, _ in lines)):
        kind, _, names = token.info.strip().partition(" ")
        if token.type != "fence" or token.map is None:
            continue
        first, end = token.map
        lesson.fences.append(Fence(kind, lines[first].line, lines[end - 1].line))
        if kind in _SHOWN_AS_CODE:
            continue
        _add_prose(lesson, lines[done:first])
        done = end
        try:
            inside = _inside(token, kind, lines[first:end])
            READERS[kind](lesson, Passage(names.strip(), lines[first].line), inside)
        except LessonError as mistake:
            lesson.mistakes.append(mistake)
    _add_prose(lesson, lines[done:])


def _inside(token: Token, kind: str, fenced: list[Passage]) -> list[Passage]:
    """Gives the lines inside a block, and refuses one that is unknown or not closed."""
    line = fenced[0].line
    if kind not in READERS:
        hint = suggestion(kind, READERS) + " For code that is only shown, write ```text."
        raise LessonError(f"there is no block called “{kind[:30]}”", line=line, hint=hint)
    if token.level:
        raise LessonError(
            f"a {kind} block cannot be inside a list or a quotation",
            line=line,
            hint="Start it at the left margin.",
        )
    opens_another = any(text.startswith(token.markup) for text, _ in fenced[1:-1])
    if len(fenced) < 2 or not fenced[-1].text.strip().startswith(token.markup) or opens_another:
        raise LessonError(
            f"this {kind} block is never closed", line=line, hint=f"End it with {token.markup}."
        )
    return fenced[1:-1]


def _add_prose(lesson: Lesson, lines: list[Passage]) -> None:
    """Adds lines of prose to the lesson, unless they are blank."""
    if (start := joined(lines, 0)).text:
        text = "\n".join(text for text, line in lines if line >= start.line)
        lesson.blocks.append(Passage(text.rstrip(), start.line))
