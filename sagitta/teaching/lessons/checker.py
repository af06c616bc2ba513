"""Finds every mistake in a lesson, under every choice that a student can make."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import product
from math import prod

from sagitta.model.errors import InputError
from sagitta.teaching.lessons import changes, marking
from sagitta.teaching.lessons.attempt import CODE, FORMULA, Attempt, formulas_in, line_of
from sagitta.teaching.lessons.expressions import evaluate, names_in, parse
from sagitta.teaching.lessons.model import (
    Block,
    ChoiceQuestion,
    Editor,
    Lesson,
    LessonError,
    NumberQuestion,
    Option,
    Passage,
    Player,
    TaskBlock,
    at_line,
)
from sagitta.teaching.lessons.near_misses import near_misses
from sagitta.teaching.lessons.task_blocks import exercise_of
from sagitta.teaching.lessons.text.markup import with_dollars
from sagitta.teaching.lessons.values import kind_of
from sagitta.teaching.lessons.writing import in_words

MOST_COMBINATIONS = 150
NEAR_MISS = "near-miss"
# What to try, the formulas whose choices it depends on, and its line.
Trial = tuple[Callable[[Attempt], object], list[str], int]

_NOT_PROSE = re.compile(rf"{CODE}|\\[\\$]|{FORMULA}", re.DOTALL)
_MATHS = re.compile(r"\$\$[^$]*\$\$|\$(?:(?!\n\s*\n)[^$])+\$")
_NAMING = re.compile(r"\s*[`~]{3,}\s*(?P<kind>\w+)\W*(?P<name>\w*)")
_UNKNOWN_NAME = re.compile(r"no (?:run|choice) .*called “(\w+)”|“(\w+)” is neither a choice")
_STRAYS = (
    (r"\$", "this $ opens maths that is never closed", r"For a dollar sign, write \$."),
    (r"\{\{", "this {{ is never closed", "End the value with }}."),
    (r"</[a-zA-Z]+\d?>|<(br|hr|img)\b", "a lesson cannot use HTML", "Use Markdown."),
)


def check(lesson: Lesson) -> list[InputError]:
    """Finds a lesson's mistakes by running all its claims, each once, in order of line."""
    found = list(lesson.mistakes)
    aims = (block.aim for block in lesson.blocks if isinstance(block, Editor))
    for passage in (*_passages(lesson), *(aim.done for aim in aims if aim)):
        found += _strays(passage)
    for attempt, formulas, line in _trials(lesson):
        picks: dict[str, str] = {}
        try:
            with at_line(line):
                for picks in _combinations(lesson, formulas):
                    attempt(Attempt(lesson, picks))
        except LessonError as mistake:
            if picks:
                chosen = " and ".join(f"{name} is {value}" for name, value in picks.items())
                mistake.hint = f"{mistake.hint} This happens when {chosen}.".strip()
            found.append(mistake)
    found = _with_near_misses(lesson, _without_echoes(lesson, found))
    distinct = {(mistake.line or 0, mistake.cause): mistake for mistake in reversed(found)}
    return [distinct[key] for key in sorted(distinct)]


def _without_echoes(lesson: Lesson, mistakes: list[InputError]) -> list[InputError]:
    """Drops the mistakes that only use the name of a block that could not be read."""
    lines = [mistake.line or 0 for mistake in lesson.mistakes]
    unread = {
        match["name"]
        for fence in lesson.fences
        if any(fence.first <= line <= fence.last for line in lines)
        for text, _ in lesson.lines[fence.first - 1 : fence.last]
        if (match := _NAMING.match(text))
        and match["kind"] not in ("player", "edit", "task")
        and (match["name"] or match["kind"] in ("run", "choose"))
    }

    def echoes(mistake: InputError) -> bool:
        match = _UNKNOWN_NAME.search(mistake.cause)
        return bool(match and unread & {match[1] or match[2], ""})  # "" is a block with no name

    return [mistake for mistake in mistakes if not echoes(mistake)]


def _with_near_misses(lesson: Lesson, mistakes: list[InputError]) -> list[InputError]:
    """Puts each near miss in place of the mistakes that follow from it."""
    misses = near_misses(lesson)
    rest = [each for each in mistakes if not any(miss.explains(each) for miss in misses)]
    return rest + [
        LessonError(
            miss.cause,
            line=miss.line,
            hint=miss.hint,
            code=NEAR_MISS if not any(map(miss.explains, mistakes)) else "",
        )
        for miss in misses
    ]


def _passages(lesson: Lesson) -> Iterator[Passage]:
    """Yields the Markdown whose values come from the lesson's own runs."""
    yield from lesson.terms.values()
    for block in lesson.blocks:
        if isinstance(block, Passage):
            yield block
        elif isinstance(block, ChoiceQuestion):
            yield block.prompt
            yield from (text for each in block.options for text in (each.label, each.feedback))
        elif isinstance(block, TaskBlock):
            yield from filter(None, [block.fields.get("hint")])
        elif isinstance(block, NumberQuestion):
            yield from (block.prompt, block.right, block.hint, *(text for _, text in block.slips))


def _strays(passage: Passage) -> Iterator[InputError]:
    """Yields a mistake for each stray brace or dollar in a passage."""

    def blank(match: re.Match[str]) -> str:
        return re.sub(r"[^\n]", "x", match[0])

    prose = _MATHS.sub(blank, _NOT_PROSE.sub(blank, with_dollars(passage.text)))
    for pattern, cause, hint in _STRAYS:
        for match in re.finditer(pattern, prose):
            yield LessonError(cause, line=line_of(passage, match.start()), hint=hint)


def _trials(lesson: Lesson) -> Iterator[Trial]:
    """Yields everything to try in a lesson, each with its formulas and its line."""
    for name, run in lesson.runs.items():
        yield partial(Attempt.run, name=name), [name], run.line
    for passage in _passages(lesson):
        for formula in formulas_in(passage):
            yield partial(Attempt.value, formula=formula), [formula.text], formula.line
    for claim in lesson.claims:
        yield partial(_true, claim), [claim.text], claim.line
    for block in lesson.blocks:
        yield from _trials_of(block)


def _trials_of(block: Block) -> Iterator[Trial]:
    """Yields what to try in one block."""
    if isinstance(block, Player):
        yield partial(Attempt.view, player=block), [*block.runs, block.step.text], block.line
    elif isinstance(block, Editor):
        yield from _trials_of(block.player)
        aim = [block.aim.claim.text, block.aim.solution.text] if block.aim else []
        yield partial(_editable, block), [*block.player.runs, *aim], block.line
    elif isinstance(block, TaskBlock):
        yield partial(_settable, block), [], block.line
    elif isinstance(block, ChoiceQuestion):
        for option in block.options:
            if when := option.when:
                yield partial(_ticked_truly, option, when), [when.text], when.line
    elif isinstance(block, NumberQuestion):
        answer = block.answer
        yield partial(marking.answer_to, block), [answer.text], answer.line
        for slip, _ in block.slips:
            yield partial(_wrong, block, slip), [answer.text, slip.text], slip.line


def choices_behind(lesson: Lesson, formulas: Iterable[str]) -> list[str]:
    """Lists the choices on which these formulas depend."""
    names: set[str] = set()
    for formula in formulas:
        with suppress(InputError):  # the trial itself says so, at the formula's own line
            names |= names_in(formula)
    for run in (lesson.runs[name] for name in names & lesson.runs.keys()):
        for passage in (run.problem, *run.rules.values()):
            names |= {formula.text.strip() for formula in formulas_in(passage)}
    return [name for name in lesson.choices if name in names]


def _combinations(lesson: Lesson, formulas: Iterable[str]) -> Iterator[dict[str, str]]:
    """Yields every way to make the choices on which these formulas depend."""
    options = {name: lesson.choices[name].options for name in choices_behind(lesson, formulas)}
    if (count := prod(map(len, options.values()))) > MOST_COMBINATIONS:
        raise InputError(
            f"this depends on {count} combinations of choices, and the limit is {MOST_COMBINATIONS}"
        )
    return (dict(zip(options, values, strict=True)) for values in product(*options.values()))


def _true(claim: Passage, attempt: Attempt) -> None:
    """Raises an error if a claim is false."""
    if not attempt.holds(claim):
        raise InputError(f"the claim “{claim.text}” is false", hint=_evidence(claim, attempt))


def _ticked_truly(option: Option, when: Passage, attempt: Attempt) -> None:
    """Raises an error if an option is ticked otherwise than its condition says."""
    if attempt.holds(when) != option.right:
        marked, truth = ("right", "false") if option.right else ("wrong", "true")
        raise InputError(
            f"the option is marked {marked}, but “{when.text}” is {truth}",
            hint=_evidence(when, attempt),
        )


def _evidence(claim: Passage, attempt: Attempt) -> str:
    """Says which values a claim read from runs."""
    said = []
    for tree in parse(claim.text).iter_subtrees_topdown():
        if tree.data == "fact":
            with suppress(InputError):
                index, at = (evaluate(part, attempt) for part in tree.children[2:])
                name = ".".join(map(str, tree.children[:2]))
                name += "" if index is None else f"[{in_words(index)}]"
                name += "" if at is None else f" at {in_words(at)}"
                said.append(f"{name} is {in_words(evaluate(tree, attempt))}")
    return f"Here {'; '.join(dict.fromkeys(said))}." if said else ""


def _wrong(question: NumberQuestion, slip: Passage, attempt: Attempt) -> None:
    """Raises an error if an answer that is given as wrong is right."""
    answer = marking.answer_to(question, attempt)
    if marking.matches(attempt.value(slip, kind_of(answer)), answer):
        raise InputError(f"“{slip.text}” is given as wrong, but it is the answer")


def _settable(block: TaskBlock, attempt: Attempt) -> None:
    """Raises an error if a task cannot be set as it is written."""
    given = attempt.lesson.runs[block.run] if block.run else None
    for passage in (given.problem, *given.rules.values()) if given else ():
        for formula in formulas_in(passage):
            raise LessonError("a task cannot depend on a choice", line=formula.line)
    exercise_of(block, attempt).task.form()


def _editable(editor: Editor, attempt: Attempt) -> None:
    """Raises an error unless an editor's aim is unmet at first, and met by its solution."""
    name = editor.player.runs[0]
    start = attempt.editing(editor.player, attempt.source(name))
    if not (aim := editor.aim):
        return
    if start.holds(aim.claim):
        raise LessonError("the aim is met before anything is changed", line=aim.claim.line)
    solved = attempt.editing(editor.player, attempt.source(aim.solution.text))
    if not solved.holds(aim.claim):
        raise LessonError(
            f"the problem of {aim.solution.text} does not meet the aim",
            line=aim.solution.line,
            hint=_evidence(aim.claim, solved),
        )
    if overreach := changes.overreach(aim, start.run(name).problem, solved.run(name).problem):
        cause = f"the problem of {aim.solution.text} changes more than it may"
        raise LessonError(cause, line=aim.solution.line, hint=overreach)
    solved.markdown(aim.done)
