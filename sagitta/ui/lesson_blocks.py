"""Shows a lesson's blocks. Questions and editors rerun alone; a choice reruns the lesson."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import streamlit as st

from sagitta.app.cache import fingerprint
from sagitta.app.visitor import HOME
from sagitta.formats.links import PANELS
from sagitta.model.errors import InputError
from sagitta.teaching.lessons import marking
from sagitta.teaching.lessons.attempt import Attempt, problem_at
from sagitta.teaching.lessons.model import (
    Aim,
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
from sagitta.ui import messages, playback, session
from sagitta.ui.lesson_look import column

PLAYER_HEIGHT = "32rem"
LONGEST_PROBLEM = 2_000
_FEEDBACK = {
    "right": (st.success, "Right."),
    "wrong": (st.error, "Not quite."),
    "close": (st.warning, "Close."),
}


def show(lesson: Lesson, key: str) -> None:
    """`key` stands for the lesson's text, so that answers never outlive their questions."""
    picked = {
        name: value
        for name, choice in lesson.choices.items()
        if (value := _kept(f"{key}-{choice.line}")) in choice.options
    }
    attempt = Attempt(lesson, picked)
    for block in lesson.blocks:
        try:
            _block(block, attempt, f"{key}-{block.line}")
        except InputError as error:
            messages.error(error)
    if lesson.terms:
        with column(f"{key}-terms"), st.expander("The terms of this lesson"):
            for term, meaning in lesson.terms.items():
                st.markdown(f"**{term}**: {attempt.markdown(meaning)}")


def _kept(key: str, default: str | None = None) -> Any:
    """A widget's value, which Streamlit alone would forget during a visit to the glossary."""
    kept = st.session_state.setdefault("lesson-widgets", {})
    if key in st.session_state:
        kept[key] = st.session_state[key]
    else:
        st.session_state[key] = kept.get(key, default)
    return st.session_state[key]


def _block(block: Block, attempt: Attempt, key: str) -> None:
    if isinstance(block, Passage):
        column(key).markdown(attempt.markdown(block))
    elif isinstance(block, Player):
        _player_alone(block, attempt, key)
    elif isinstance(block, Choose):
        st.session_state[key] = attempt.picks[block.name]
        column(key).radio(
            f"**{block.label}**",
            list(block.options),
            format_func=block.options.__getitem__,
            key=key,
            horizontal=True,
        )
    elif isinstance(block, Editor):
        _editor(block, attempt, key)
    elif isinstance(block, ChoiceQuestion):
        _choice_question(block, attempt, key)
    else:
        _number_question(block, attempt, key)


def _player(player: Player, attempt: Attempt, key: str) -> None:
    link = attempt.view(player)
    single = len(player.runs) == 1
    picture_alone = single and len(set(link.start()["hide"])) == len(PANELS)
    with st.container(key=f"frame-{'picture-' * picture_alone}{key}"):
        panes = [link.settings] if single else link.panes
        playback.play_embedded(
            key,
            problem_at(link),
            panes,
            link.start(),
            PLAYER_HEIGHT,
            link.notation,
            graphical=link.is_graphical,
        )
        label = "Open in the stepper" if single else "Open on the Compare page"
        if st.button(label, key=f"open-{key}", type="tertiary"):
            view = {name: value for name, value in link.view.items() if name != "hide"}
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
def _choice_question(question: ChoiceQuestion, attempt: Attempt, key: str) -> None:
    with column(f"question-{key}", border=True):
        st.markdown(f"**Question.** {attempt.markdown(question.prompt)}")
        labels = [attempt.markdown(option.label) for option in question.options]
        _kept(key)
        picked = st.radio(
            "Your answer",
            range(len(labels)),
            index=None,
            format_func=labels.__getitem__,
            key=key,
            label_visibility="collapsed",
        )
        if picked is not None:
            option = question.options[picked]
            _feedback("right" if option.right else "wrong", attempt.markdown(option.feedback))


@st.fragment
def _number_question(question: NumberQuestion, attempt: Attempt, key: str) -> None:
    answer = marking.answer_to(question, attempt)
    example = "a number, such as -2/3"
    if isinstance(answer, tuple):
        example = f"{len(answer)} numbers, with commas between"
    with column(f"question-{key}", border=True):
        st.markdown(f"**Question.** {attempt.markdown(question.prompt)}")
        _kept(key, "")
        with (
            st.form(f"form-{key}", border=False),
            st.container(horizontal=True, vertical_alignment="bottom"),
        ):
            text = st.text_input(
                "Your answer", key=key, placeholder=example, label_visibility="collapsed"
            )
            submitted = st.form_submit_button("Check")
        if not (text or submitted):
            return
        try:
            mark = marking.mark(question, attempt, text)
        except InputError as error:
            messages.error(error)
            return
        _feedback(*mark)
        if mark.verdict != "right" and st.button("Show the answer", key=f"show-{key}"):
            st.info(f"**The answer is {in_words(answer)}.** {attempt.markdown(question.right)}")


@st.fragment
def _editor(editor: Editor, attempt: Attempt, key: str) -> None:
    original = attempt.source(editor.player.runs[0])
    box = f"{key}-{fingerprint(original)}"
    _kept(box, original)

    def put(text: str) -> None:
        st.session_state[box] = text

    with column(f"editor-{key}"):
        with st.form(f"form-{key}", border=False):
            text = st.text_area(
                "The problem: change it, then press Solve",
                key=box,
                height="content",
                max_chars=LONGEST_PROBLEM,
            )
            with st.container(horizontal=True):
                st.form_submit_button("Solve", type="primary")
                st.form_submit_button("Start again", on_click=put, args=(original,))
                if editor.aim:
                    solution = attempt.source(editor.aim.solution.text)
                    st.form_submit_button("Show a solution", on_click=put, args=(solution,))
        try:
            edited = attempt.editing(editor.player, text)
            if editor.aim and text != original:
                _judge(editor.aim, edited)
        except InputError as error:
            messages.error(error)
            return
    try:
        _player(editor.player, edited, key)
    except InputError as error:
        messages.error(InputError(error.cause, hint=error.hint))


def _judge(aim: Aim, edited: Attempt) -> None:
    try:
        done = edited.markdown(aim.done) if edited.holds(aim.claim) else None
    except InputError:  # the aim asks of an optimum, say, and the student's problem has none
        done = None
    if done is None:
        st.warning("**Not yet.** See below what your problem does, and try again.")
    else:
        st.success(f"**Done.** {done}")
