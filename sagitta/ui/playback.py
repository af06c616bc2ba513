"""A player on a page, with the server's side of its conversation."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from hashlib import sha256
from typing import Any

import streamlit as st

from sagitta.app.telling import retell, solve_and_tell
from sagitta.engine.run import Run
from sagitta.engine.solver import LEAST_SPARSE_VARIABLES
from sagitta.model.problem import Problem
from sagitta.model.settings import Detour, Settings
from sagitta.story.detail import SMALL_PROBLEM, window
from sagitta.ui import components, jobs

Event = dict[str, Any]


@dataclass
class _Conversation:
    subject: str
    first_step: int
    step: int
    questions: bool
    asked_at_first: bool
    detours: tuple[Detour, ...]
    answers: str = ""


def fingerprint(*things: object) -> str:
    return sha256(repr(things).encode(errors="replace")).hexdigest()[:24]


def play(
    key: str,
    problem: Problem,
    panes: Sequence[Settings],
    *,
    start: Mapping[str, Any] | None = None,
    height: str = "34rem",
    embedded: bool = True,
    identity: str | None = None,
    extras: Mapping[str, Any] | None = None,
    on_event: Callable[[Event], None] | None = None,
) -> tuple[Run, ...]:
    """Solves, and shows one run or a comparison. Raises InputError if the solver refuses.

    `start` is the first view, as `Link.start` gives it. An embedded player takes keys only once
    it has been clicked. `identity` stands for the problem, where a caller knows a quicker way.
    """
    start = dict(start or {})
    identity = identity or fingerprint(problem)
    subject = fingerprint(key, identity, [replace(pane, detours=()) for pane in panes])
    talk: _Conversation | None = st.session_state.get(f"talk-{key}")
    if talk is None or talk.subject != subject:
        step = -(-start.get("position", 0) // 2)
        asks = len(panes) == 1 and bool(start.get("turn") or (talk and talk.questions))
        answers = talk.answers if talk else ""
        talk = _Conversation(subject, step, step, asks, asks, panes[0].detours, answers)
        st.session_state[f"talk-{key}"] = talk
    panes = (replace(panes[0], detours=talk.detours), *panes[1:])

    # The sparse back end would load its compiler into the server.
    dense = problem.n < LEAST_SPARSE_VARIABLES and all(p.arithmetic != "sparse" for p in panes)
    quick = dense and problem.m * problem.n <= 10 * SMALL_PROBLEM
    first = (window(problem, talk.first_step), talk.asked_at_first)
    told = jobs.compute(
        key, (identity, panes, *first), solve_and_tell, problem, panes, *first, quick=quick
    )
    with st.container(key=f"progress-{key}-again"):
        jobs.offer_to_finish(key)
    wanted = (window(problem, talk.step), talk.questions)
    lengths = tuple(len(run.record.events) for run in told.runs)
    request = (identity, panes, lengths, *wanted)
    if wanted != first:
        quick = quick and max(lengths) <= len(wanted[0])  # retelling solves again, unpaced
        told = jobs.compute(f"{key}-more", request, retell, told, *wanted, quick=quick)
    else:
        st.container(key=f"progress-{key}-more")  # keeps the player at its place in the page

    def heard(event: Event) -> None:
        talk.answers, talk.step = str(event.get("id")), -(-int(event.get("position", 0)) // 2)
        talk.questions |= bool(event.get("questions"))
        if "detours" in event:
            talk.detours = tuple(Detour(*map(int, detour)) for detour in event["detours"])
            talk.first_step, talk.asked_at_first = talk.step, talk.questions
        if on_event:
            on_event(event | {"detours": talk.detours})

    config = {
        "data": told.data,
        "subject": subject,
        "problem": identity,
        "start": start,
        "height": height,
        "embedded": embedded,
        "live": True,
        "detours": [[d.event, d.stage, d.winner] for d in talk.detours],
        "ruleIterations": told.rule_iterations,
        "answers": talk.answers,
    }
    components.mount_player(key, config | dict(extras or {}), heard)
    return told.runs
