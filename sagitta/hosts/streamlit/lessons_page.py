"""The Lessons page. The browser draws it, and asks for what it lacks."""

from typing import Any

import streamlit as st

from sagitta.app.lessons import lesson_views
from sagitta.app.lessons.lecture import answer_lecture
from sagitta.app.lessons.service import LessonService
from sagitta.app.screens.screen import Screen
from sagitta.app.state.player_session import Compute
from sagitta.hosts.streamlit import components, jobs, session

_MOST_REQUESTS = 100


def lessons_page(screen: Screen) -> None:
    visitor = screen.visitor
    view = lesson_views.view_of(visitor.keys.get("lesson", lesson_views.CONTENTS))
    lesson_service = st.session_state.setdefault("tutor", LessonService(_compute_for))
    sent: Any = session.sent(components.LESSONS, "asked") or {}
    asked = {id_: each for id_, each in sent.items() if each["lesson"] == view["name"]}
    with st.container(key="lesson-progress"):
        replies = {
            id_: answer_lecture(each, _compute_for("lecture"))
            if "lecture" in each
            else lesson_service.answer(each)
            for id_, each in [*asked.items()][:_MOST_REQUESTS]
        }
    components.lessons(view, replies, visitor.handle_lessons_event)


def _compute_for(key: str) -> Compute:
    return lambda stage, task: jobs.wait_for(f"{key}-{stage}", task)
