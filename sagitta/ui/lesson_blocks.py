"""Shows a lesson's blocks. Questions and editors rerun alone; a choice reruns the lesson."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from sagitta.app.cache import fingerprint
from sagitta.app.contents import block_keys
from sagitta.app.notebook import LONGEST_ANSWER, Answer
from sagitta.app.visitor import HOME
from sagitta.formats.links import PANELS
from sagitta.model.errors import InputError
from sagitta.teaching.lessons import changes, marking
from sagitta.teaching.lessons.attempt import Attempt, problem_at
from sagitta.teaching.lessons.model import (
    Block,
    ChoiceQuestion,
    Choose,
    Editor,
    Lesson,
    NumberQuestion,
    Passage,
    Player,
)
from sagitta.teaching.lessons.writing import in_words
from sagitta.ui import components, messages, playback, session
from sagitta.ui.lesson_look import column

PLAYER_HEIGHT = "32rem"
_OF_A_LESSON_ALONE = ("hide", "until", "plain", "still", "picture")  # keys of a player's view
_FEEDBACK = {
    "right": (st.success, "Right."),
    "wrong": (st.error, "Not quite."),
    "close": (st.warning, "Close."),
}


@dataclass(frozen=True)
class Slot:
    """A block's place in the student's notebook, and its widget."""

    lesson: str
    key: str

    @property
    def widget(self) -> str:
        """player/js/notebook.js finds the key in this."""
        return f"answer-{fingerprint(self.lesson)[:8]}-{self.key}"

    @property
    def answer(self) -> Answer:
        return session.current().notebook.answer(self.lesson, self.key)

    def restore(self, shown: Callable[[Answer], Any]) -> Any:
        """Only when the widget is new or the browser has spoken, or typing would be wiped."""
        revision, seen = session.current().notebook.revision, f"revision-{self.widget}"
        if self.widget not in st.session_state or st.session_state.get(seen) != revision:
            st.session_state[self.widget], st.session_state[seen] = shown(self.answer), revision
        return st.session_state[self.widget]

    def note(self, value: str, *, right: bool = False) -> None:
        session.current().notebook.note(self.lesson, self.key, value, right=right)

    def keep(self) -> None:
        components.keep_answer(session.current().notebook, self.lesson, self.key)


def show(lesson: Lesson, name: str, page: str) -> None:
    """`page` stands for the lesson's text."""
    slots = {line: Slot(name, key) for line, key in block_keys(lesson).items()}
    picked = {each.name: _picked(each, slots[each.line]) for each in lesson.choices.values()}
    attempt = Attempt(lesson, picked)
    for block in lesson.blocks:
        try:
            _block(block, attempt, f"{page}-{block.line}", slots.get(block.line, Slot(name, "")))
        except InputError as error:
            messages.error(error)
    if lesson.terms:
        with column(f"{page}-terms"), st.expander("The terms of this lesson"):
            for term, meaning in lesson.terms.items():
                st.markdown(f"**{term}**: {attempt.markdown(meaning)}")


def _picked(choice: Choose, slot: Slot) -> str:
    first = next(iter(choice.options))
    value = slot.restore(lambda answer: answer.value)
    st.session_state[slot.widget] = value = value if value in choice.options else first
    if value != (slot.answer.value or first):
        slot.note(value)
    return str(value)


def _block(block: Block, attempt: Attempt, key: str, slot: Slot) -> None:
    if isinstance(block, Passage):
        column(key).markdown(attempt.markdown(block))
    elif isinstance(block, Player):
        _player_alone(block, attempt, key)
    elif isinstance(block, Choose):
        with column(key):
            options = block.options
            st.radio(
                f"**{block.label}**",
                list(options),
                format_func=options.__getitem__,
                key=slot.widget,
                horizontal=True,
            )
            slot.keep()
    elif isinstance(block, Editor):
        _editor(block, attempt, key, slot)
    elif isinstance(block, ChoiceQuestion):
        _choice_question(block, attempt, key, slot)
    else:
        _number_question(block, attempt, key, slot)


def _player(player: Player, attempt: Attempt, key: str) -> None:
    link = attempt.view(player)
    single = len(player.runs) == 1
    picture_alone = single and len(set(link.start()["hide"])) == len(PANELS)
    limits: dict[str, int] = {
        key: int(link.view.get(key, 0)) for key in ("until", "plain", "still")
    }
    with st.container(key=f"frame-{'picture-' * picture_alone}{key}"):
        panes = [link.settings] if single else link.panes
        playback.play_embedded(
            key,
            problem_at(link),
            panes,
            link.start() | limits,
            PLAYER_HEIGHT,
            link.notation,
            graphical=link.is_graphical,
        )
        label = "Open in the stepper" if single else "Open on the Compare page"
        if st.button(label, key=f"open-{key}", type="tertiary"):
            view = {
                name: value for name, value in link.view.items() if name not in _OF_A_LESSON_ALONE
            }
            session.current().open(replace(link, view=view), HOME if single else "compare")
            st.rerun()


@st.fragment
def _player_alone(player: Player, attempt: Attempt, key: str) -> None:
    try:
        _player(player, attempt, key)
    except InputError as error:
        messages.error(error)


def _feedback(verdict: str, words: str) -> None:
    box, lead = _FEEDBACK[verdict]
    box(f"**{lead}** {words}")


@st.fragment
def _choice_question(question: ChoiceQuestion, attempt: Attempt, key: str, slot: Slot) -> None:
    with column(f"question-{key}", border=True):
        st.markdown(f"**Question.** {attempt.markdown(question.prompt)}")
        labels = {
            str(k): attempt.markdown(option.label) for k, option in enumerate(question.options)
        }
        slot.restore(lambda answer: answer.value if answer.value in labels else None)
        picked = st.radio(
            "Your answer",
            list(labels),
            index=None,
            format_func=labels.__getitem__,
            key=slot.widget,
            label_visibility="collapsed",
        )
        if picked is not None:
            option = question.options[int(picked)]
            slot.note(picked, right=option.right)
            _feedback("right" if option.right else "wrong", attempt.markdown(option.feedback))
        slot.keep()


def _typed(answer: Answer, otherwise: str = "") -> str:
    return next(text for text in (answer.draft, answer.value, otherwise) if text is not None)


@st.fragment
def _number_question(question: NumberQuestion, attempt: Attempt, key: str, slot: Slot) -> None:
    answer = marking.answer_to(question, attempt)
    example = "a number, such as -2/3"
    if isinstance(answer, tuple):
        example = f"{len(answer)} numbers, with commas between"
    with column(f"question-{key}", border=True):
        st.markdown(f"**Question.** {attempt.markdown(question.prompt)}")
        slot.restore(_typed)
        with (
            st.form(f"form-{key}", border=False),
            st.container(horizontal=True, vertical_alignment="bottom"),
        ):
            text = st.text_input(
                "Your answer", key=slot.widget, placeholder=example, label_visibility="collapsed"
            )
            submitted = st.form_submit_button("Check")
        if submitted or (text and text == slot.answer.value):
            verdict = _mark(question, attempt, text, key)
            slot.note(text, right=verdict == "right")
        slot.keep()


def _mark(question: NumberQuestion, attempt: Attempt, text: str, key: str) -> str:
    try:
        mark = marking.mark(question, attempt, text)
    except InputError as error:
        messages.error(error)
        return ""
    _feedback(*mark)
    if mark.verdict != "right" and st.button("Show the answer", key=f"show-{key}"):
        answer = in_words(marking.answer_to(question, attempt))
        st.info(f"**The answer is {answer}.** {attempt.markdown(question.right)}")
    return mark.verdict


@st.fragment
def _editor(editor: Editor, attempt: Attempt, key: str, slot: Slot) -> None:
    original = attempt.source(editor.player.runs[0])
    slot = replace(slot, key=f"{slot.key}_{fingerprint(original)[:8]}")
    slot.restore(lambda answer: _typed(answer, original))

    def put(text: str | None) -> None:
        if text is not None:
            st.session_state[slot.widget] = text
        slot.note(st.session_state[slot.widget])

    with column(f"editor-{key}"):
        with st.form(f"form-{key}", border=False):
            st.text_area(
                "The problem: change it, then press Solve",
                key=slot.widget,
                height="content",
                max_chars=LONGEST_ANSWER,
            )
            with st.container(horizontal=True):
                solved = st.form_submit_button("Solve", type="primary", on_click=put, args=(None,))
                st.form_submit_button("Start again", on_click=put, args=(original,))
                if editor.aim:
                    solution = attempt.source(editor.aim.solution.text)
                    st.form_submit_button("Show a solution", on_click=put, args=(solution,))
        text, edited = _typed(replace(slot.answer, draft=None), original), None
        try:
            edited = attempt.editing(editor.player, text)
            # A solution that is only shown earns no tick.
            if text != original and _judge(editor, attempt, edited) and solved:
                slot.note(text, right=True)
        except InputError as error:
            messages.error(error)
        slot.keep()
    try:
        if edited:
            _player(editor.player, edited, key)
    except InputError as error:
        messages.error(InputError(error.cause, hint=error.hint))


def _judge(editor: Editor, attempt: Attempt, edited: Attempt) -> bool:
    if (aim := editor.aim) is None:
        return False
    before, after = (problem_at(each.link(editor.player.runs[0])) for each in (attempt, edited))
    if overreach := changes.overreach(aim, before, after):
        st.warning(f"**Not yet.** {overreach}")
        return False
    try:
        done = edited.markdown(aim.done) if edited.holds(aim.claim) else None
    except InputError:  # the aim asks of an optimum, say, and the student's problem has none
        done = None
    if done is None:
        st.warning("**Not yet.** See below what your problem does, and try again.")
    else:
        st.success(f"**Done.** {done}")
    return done is not None
