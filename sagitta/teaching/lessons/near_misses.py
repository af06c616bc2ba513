"""Text that nearly is a lesson's own syntax. It can be read, but students would see the damage."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from sagitta.model.errors import InputError
from sagitta.teaching.lessons.attempt import CODE, FORMULA
from sagitta.teaching.lessons.expressions import names_in
from sagitta.teaching.lessons.model import Fence, Lesson, Passage
from sagitta.teaching.lessons.questions import OPTION
from sagitta.teaching.lessons.reader import READERS
from sagitta.teaching.lessons.text.markup import with_dollars

_KINDS = "|".join(READERS)
_OPENING = re.compile(
    rf"[\s>]*(?:[-*+] +|\d+\. +)?([`~'´‘’]{{2,}})\s*({_KINDS})\b([^`~'´‘’]*)", re.IGNORECASE
)
_CLOSING = re.compile(r"[\s>]*[`~'´‘’]{2,}\s*")
_BARE_KIND = re.compile(rf"(?:check|question|terms|({_KINDS}) +\w+( +\w+)*)\s*")
_LIKE_AN_OPTION = re.compile(
    r"\s*(?:(?:[-*+–—•]|\d+[.)])\s*(?:\[\s*[^\s\d\]]?\s*\]|\([ xX]?\))|\[ ?[xX ]? ?\])(?!\()"
)
_LIKE_A_FIELD = re.compile(r"(\s*)(when|answer|hint|right|wrong)\b(\s*[:=]?)(.*)", re.IGNORECASE)
_ANY_FIELD = re.compile(r"(\s*)([a-z]{3,8})(:| +(?=[^:]+:))(.*)")
_TAGS = (
    "a|b|big|blockquote|center|code|details|div|em|font|h[1-6]|i|iframe|li|ol|p|pre|script|small|"
    "span|strong|style|sub|summary|sup|table|td|tr|u|ul|video"
)
_HTML = re.compile(rf"<(?:{_TAGS})(?:\s+[\w-]+=[^<>]*)?/?>", re.IGNORECASE)
_CLAIM = re.compile(r"\s*(when|answer|aim|step) *:")  # whose sets have braces of their own
_MATHS = re.compile(r"\$\$[^$]*\$\$|\$[^$\n]*\$")
_PRICES = re.compile(r"\$\d[^$\\=]*[a-z] \$(?=\d)")
_SHOWN_TO_STUDENTS = (None, "question", "terms", "edit")


class NearMiss(NamedTuple):
    """A line that is read as text, and was probably meant as something else."""

    line: int
    cause: str
    hint: str
    last: int = 0  # other mistakes from `first` to here only follow from it
    first: int = 0
    name: str = ""  # and so do those about this run or choice

    def explains(self, mistake: InputError) -> bool:
        """Tells whether a mistake follows from this near miss."""
        is_within = (self.first or self.line) <= (mistake.line or 0) <= (self.last or self.line)
        return is_within or bool(self.name and f"“{self.name}”" in mistake.cause)


def near_misses(lesson: Lesson) -> list[NearMiss]:
    """Finds a lesson's near misses, at most one for each line."""
    kinds = {line: f.kind for f in lesson.fences for line in range(f.first, f.last + 1)}
    found = list(_blocks_unread(lesson, kinds))
    unread = {line for each in found for line in range(each.line, each.last + 1)}
    for fence in lesson.fences:
        inside = lesson.lines[fence.first : fence.last - 1]
        if fence.kind == "question":
            found += _in_a_question(lesson, fence, inside)
        elif fence.kind in ("run", "choose"):
            found += _in_a_run_or_choice(lesson, fence, inside)
        elif not fence.kind and inside[1:] and _BARE_KIND.fullmatch(inside[0].text):
            hint = f"Write ```{inside[0].text.strip()} on one line."
            found.append(
                NearMiss(
                    fence.first,
                    "this block's kind is not on its fence",
                    hint,
                    fence.last,
                    name=inside[0].text.split()[-1],
                )
            )
    rules = [line for text, line in lesson.lines if text.rstrip() == "---"]
    shown = {line for _, line in lesson.lines if kinds.get(line) in _SHOWN_TO_STUDENTS} - unread
    fixed = {line for _, line in lesson.lines if kinds.get(line) == "choose" or line < rules[1]}
    for text, line in lesson.lines:
        if line in fixed and re.search(FORMULA, text):
            cause = "a value cannot stand in the header or in a choose block"
            found.append(NearMiss(line, cause, "Write it out."))
        if line in shown and line not in kinds and text.lower().startswith(("- [x] ", "* [x] ")):
            hint = "Put the question and its options between ```question and ```."
            found.append(NearMiss(line, "this option is outside a question block", hint))
    found += _in_text(lesson, shown | fixed)
    found += _broken_values(lesson, shown)
    return sorted({each.line: each for each in reversed(found)}.values())


def _blocks_unread(lesson: Lesson, kinds: dict[int, str]) -> Iterator[NearMiss]:
    """Yields the blocks whose opening fence is mistyped."""
    for text, line in lesson.lines:
        if line not in kinds and (match := _OPENING.fullmatch(text)):
            last = next((k for later, k in lesson.lines[line:] if _CLOSING.fullmatch(later)), line)
            kind = match[2].lower()
            hint = f"Start it at the left margin with ```{kind}, and end it with ```."
            cause = f"this {kind} block is not read as one, so students would see it"
            yield NearMiss(
                line, cause, hint, last, name=match[3].strip() if kind in ("run", "choose") else ""
            )


def _in_a_question(lesson: Lesson, fence: Fence, lines: Sequence[Passage]) -> Iterator[NearMiss]:
    """Yields the mistyped options and fields in a question."""
    has_options = any(_LIKE_AN_OPTION.match(text) for text, _ in lines)
    keys = {text.partition(":")[0].strip() for text, _ in lines}
    for text, line in lines:
        words = None
        if _LIKE_AN_OPTION.match(text) and not OPTION.fullmatch(text):
            words = (
                "this is not read as an option",
                "Write “- [ ] text” or “- [x] text” at the left margin.",
            )
        elif re.match(r"\s*(answer:|when:|wrong )\s*\{\{\s*[A-Za-z]", text):
            words = "this is a formula already", "Leave out the {{ and }}."
        elif match := _LIKE_A_FIELD.fullmatch(text):
            words = _field_missed(lesson, match, keys, has_options=has_options)
        elif match := _ANY_FIELD.fullmatch(text):
            words = _field_misspelt(lesson, match, keys, has_options=has_options)
        if words:
            yield NearMiss(line, *words, fence.last, fence.first)


def _field_missed(
    lesson: Lesson, match: re.Match[str], keys: set[str], *, has_options: bool
) -> tuple[str, str] | None:
    """Says how a field was mistyped. The same words may begin a sentence, which is left alone."""
    indent, word, sign, rest = match.groups()
    key, is_exact = word.lower(), word.islower() and sign.strip() == ":"
    if key == "when" and _is_a_formula(lesson, rest) and not (is_exact and has_options):
        return "this is not read as a claim", "Write “when:”, in small letters, under an option."
    if has_options:
        is_stray = is_exact and not indent and key != "when"
        return (
            (f"a question with options has no “{key}”", "Give each option its feedback.")
            if is_stray
            else None
        )
    if key == "wrong" and (":" in sign or _is_a_formula(lesson, rest.partition(":")[0])):
        if not (word.islower() and not indent and re.fullmatch(r" +[^:]+: *\S.*", sign + rest)):
            return (
                "this is not read as a wrong answer",
                "Write “wrong VALUE: what to say” at the left margin.",
            )
    elif key in ("answer", "hint", "right") and sign.strip() and key not in keys:
        return f"this is not read as “{key}”", f"Write “{key}:”, in small letters."
    return None


def _field_misspelt(
    lesson: Lesson, match: re.Match[str], keys: set[str], *, has_options: bool
) -> tuple[str, str] | None:
    """Says which field a misspelt word was meant for."""
    _, word, sign, rest = match.groups()
    if has_options:
        meant = ["when"] if sign == ":" and _is_a_formula(lesson, rest) else []
    elif sign == ":":
        meant = sorted({"answer", "hint", "right"} - keys)
    else:
        meant = ["wrong"] if _is_a_formula(lesson, rest.partition(":")[0]) else []
    close = get_close_matches(word, meant, n=1, cutoff=0.7)
    return (f"there is no key “{word}” here", f"Did you mean {close[0]}?") if close else None


def _in_a_run_or_choice(
    lesson: Lesson, fence: Fence, lines: Sequence[Passage]
) -> Iterator[NearMiss]:
    """Yields the near misses in a `run` or `choose` block."""
    name = lesson.lines[fence.first - 1].text.split()[-1]
    for text, line in lines:
        if fence.kind == "choose" and re.match(r"\s*([*+–—•] |-[^\s\d])", text):
            hint = "Write “- value” or “- value: its name”."
            yield NearMiss(
                line, "this is not read as an option", hint, fence.last, fence.first, name
            )
        elif fence.kind == "run" and set(
            re.findall(r"\{\s*(\w+)\s*\}", re.sub(FORMULA, "", text))
        ) & {*lesson.choices}:
            yield NearMiss(line, "this choice's braces do not match", "Write it between {{ and }}.")


def _is_a_formula(lesson: Lesson, text: str) -> bool:
    """Tells whether a text parses as a formula on the lesson's own names."""
    try:
        names = names_in(text)
    except InputError:
        return False
    return not names or bool(names & {*lesson.runs, *lesson.choices})


def _line_breaks(match: re.Match[str]) -> str:
    """Gives a match's line breaks, so that later lines keep their numbers when it is cut."""
    return "\n" * match[0].count("\n")


def _in_text(lesson: Lesson, lines: set[int]) -> Iterator[NearMiss]:
    """Yields the near misses in the prose."""
    choices = "|".join(lesson.choices) or "(?!)"
    outside_maths = (
        (
            "<!--",
            "an HTML comment would be shown to students",
            "For a note to yourself, write # in a check block.",
        ),
        (_HTML, "a lesson cannot use HTML", "Use Markdown."),
        (
            rf"\{{\s*(?:{choices})\s*\}}",
            "this value's braces do not match",
            "Write a value between {{ and }}.",
        ),
    )
    kept = (
        (re.sub(rf"{CODE}|\\\$", "", text) if line in lines else "") for text, line in lesson.lines
    )
    whole = re.sub(FORMULA, _line_breaks, with_dollars("\n".join(kept)))
    for line, text in enumerate(whole.split("\n"), 1):
        if any(_PRICES.match(text, maths.start()) for maths in _MATHS.finditer(text)):
            yield NearMiss(
                line,
                "the text between these two $ is shown as maths",
                r"For a dollar sign, write \$.",
            )
    for line, text in enumerate(_MATHS.sub(_line_breaks, whole).split("\n"), 1):
        for pattern, cause, hint in outside_maths:
            if re.search(pattern, text):
                yield NearMiss(line, cause, hint)


def _broken_values(lesson: Lesson, shown: set[int]) -> Iterator[NearMiss]:
    """Yields each run's value with a brace beside it that is no {{value}}, in maths too."""
    runs, choices = ("|".join(names) or "(?!)" for names in (lesson.runs, lesson.choices))
    fact, between = rf"\b(?:{runs})\.[a-z]", r"[^{}\n$\\]*"
    patterns = (
        rf"\{{{between}{fact}",
        rf"{fact}{between}\}}\s*\}}",
        rf"\{{\s*\{{\s*(?:{choices})\b",
        rf"(?<![\w}}^_])\{{\s*(?:{choices})\s*\}}\s*\}}",
    )
    prose = (
        (re.sub(CODE, "", text) if line in shown and not _CLAIM.match(text) else "")
        for text, line in lesson.lines
    )
    rest = re.sub(FORMULA, _line_breaks, "\n".join(prose))
    for line, text in enumerate(rest.split("\n"), 1):
        if re.search("|".join(patterns), text):
            cause = (
                "this {{ is never closed" if "{{" in text else "this value's braces do not match"
            )
            yield NearMiss(line, cause, "Write a value between {{ and }}.")
