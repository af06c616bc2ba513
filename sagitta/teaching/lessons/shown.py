"""A block as a student sees it, as plain data. player/js/lessons/lesson-blocks.js draws it."""

from collections.abc import Iterator
from typing import Any

from sagitta.model.errors import InputError
from sagitta.story import questions
from sagitta.teaching import forms
from sagitta.teaching.lessons import changes, marking
from sagitta.teaching.lessons.attempt import Attempt, formulas_in, problem_at
from sagitta.teaching.lessons.checker import choices_behind
from sagitta.teaching.lessons.model import (
    Block,
    ChoiceQuestion,
    Choose,
    Editor,
    Lesson,
    NumberQuestion,
    Passage,
    Player,
    TaskBlock,
)
from sagitta.teaching.lessons.task_blocks import exercise_of
from sagitta.teaching.lessons.text.markup import as_html, as_line
from sagitta.teaching.lessons.values import Value
from sagitta.teaching.lessons.writing import in_words

KINDS = {
    Passage: "text",
    Choose: "choose",
    Player: "player",
    Editor: "editor",
    ChoiceQuestion: "options",
    NumberQuestion: "number",
    TaskBlock: "task",
}


def depends_on(block: Block, lesson: Lesson) -> list[str]:
    """Lists the choices that can change a block, in the lesson's order."""
    return choices_behind(lesson, _formulas(block))


def _formulas(block: Block) -> Iterator[str]:
    """Lists the formulas in a block."""
    texts: list[Passage] = []
    if isinstance(block, Passage):
        texts = [block]
    elif isinstance(block, Player):
        yield from (*block.runs, block.step.text)
    elif isinstance(block, Editor):
        yield from _formulas(block.player)
        if block.aim:
            yield from (block.aim.claim.text, block.aim.solution.text)
            texts = [block.aim.done]
    elif isinstance(block, ChoiceQuestion):
        texts = [block.prompt, *(t for each in block.options for t in (each.label, each.feedback))]
    elif isinstance(block, NumberQuestion):
        yield from (block.answer.text, *(slip.text for slip, _ in block.slips))
        texts = [block.prompt, block.right, block.hint, *(words for _, words in block.slips)]
    yield from (formula.text for text in texts for formula in formulas_in(text))


def words_of(block: Block, attempt: Attempt) -> dict[str, Any]:
    """Renders all of a block but its player."""

    def said(passage: Passage, lead: str = "") -> str:
        return _said(lead, attempt.markdown(passage))

    if isinstance(block, Passage):
        return {"html": said(block)}
    if isinstance(block, Choose):
        options = [[value, as_line(label)] for value, label in block.options.items()]
        return {"name": block.name, "label": as_line(block.label), "options": options}
    if isinstance(block, Editor):
        solution = block.aim and attempt.source(block.aim.solution.text)
        return {"original": attempt.source(block.player.runs[0]), "solution": solution}
    if isinstance(block, TaskBlock):
        hint = block.fields.get("hint")
        return {"form": forms.to_practise(exercise_of(block, attempt)), "hint": hint and said(hint)}
    if isinstance(block, ChoiceQuestion):
        return {
            "prompt": said(block.prompt, "Question."),
            "options": [
                {
                    "label": as_line(attempt.markdown(each.label)),
                    "right": each.right,
                    "html": said(each.feedback, "Right." if each.right else "Not quite."),
                }
                for each in block.options
            ],
        }
    if isinstance(block, NumberQuestion):
        answer = marking.answer_to(block, attempt)
        return {
            "prompt": said(block.prompt, "Question."),
            "isVector": isinstance(answer, tuple),
            "answer": _answers(answer),
            "right": said(block.right, "Right."),
            "hint": said(block.hint, "Not quite."),
            "slips": [
                [_answers(attempt.value(slip)), said(words, "Not quite.")]
                for slip, words in block.slips
            ],
            "shown": said(block.right, f"The answer is {in_words(answer)}."),
        }
    return {}


def terms_of(attempt: Attempt) -> dict[str, str]:
    """Renders a lesson's glossary entries."""
    terms = attempt.lesson.terms.items()
    return {term: as_line(f"**{term}**: {attempt.markdown(meaning)}") for term, meaning in terms}


def verdict_on(editor: Editor, attempt: Attempt, edited: Attempt) -> dict[str, Any]:
    """Judges the problem that a student has typed against the editor's aim, if it has one."""
    if (aim := editor.aim) is None:
        return {}
    before, after = (problem_at(each.link(editor.player.runs[0])) for each in (attempt, edited))
    if overreach := changes.overreach(aim, before, after):
        return {"done": False, "html": _said("Not yet.", overreach)}
    try:
        if edited.holds(aim.claim):
            return {"done": True, "html": _said("Done.", edited.markdown(aim.done))}
    except InputError:  # the aim asks of an optimum, say, and the student's problem has none
        pass
    again = "See below what your problem does, and try again."
    return {"done": False, "html": _said("Not yet.", again)}


def _said(lead: str, markdown: str) -> str:
    """Renders feedback, after its first words in bold."""
    return as_html(f"**{lead}** {markdown}" if lead else markdown)


def _answers(value: Value) -> list[Any]:
    """Gives a value's entries as answers for the player to mark."""
    entries: tuple[Any, ...] = value if isinstance(value, tuple) else (value,)
    return [questions.answer(entry) for entry in entries]
