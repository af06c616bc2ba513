"""A player on a page."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from sagitta.app.jobs.cache import fingerprint
from sagitta.app.state.player_session import Event, PlayerSession
from sagitta.app.state.visitor import Visitor
from sagitta.engine.run import Run
from sagitta.hosts.streamlit import components, jobs
from sagitta.model.notation import Notation
from sagitta.model.problem import Problem
from sagitta.model.settings import Settings


def play_embedded(
    key: str,
    problem: Problem,
    panes: Sequence[Settings],
    start: Mapping[str, Any],
    height: str = "34rem",
    notation: Notation | None = None,
    *,
    graphical: bool = False,
) -> None:
    """A player among other things, which takes keys only once it has been clicked."""
    talk = _conversation(key)
    talk.turn_to(
        problem, fingerprint(problem), panes, start, notation=notation, graphical=graphical
    )
    _play(talk, {"height": height, "embedded": True}, talk.hear)


def play_main(
    visitor: Visitor, panes: Sequence[Settings], height: str, **more: Any
) -> tuple[Run, ...]:
    """The page's own player, on the visitor's problem. Gives no runs if they were cancelled."""
    talk = _conversation(visitor.page)
    talk.follow(visitor, panes)

    def heard(event: Event) -> None:
        if talk.hear(event):
            visitor.hear_player(event, talk.detours)

    config = {"height": height, "address": visitor.address, "exports": True}
    return _play(talk, config | more, heard)


def _conversation(key: str) -> PlayerSession:
    return st.session_state.setdefault(f"talk-{key}", PlayerSession(key))


def _play(
    talk: PlayerSession, config: dict[str, Any], heard: Callable[[Event], object]
) -> tuple[Run, ...]:
    playback = talk.playback(lambda stage, task: jobs.wait_for(f"{talk.key}-{stage}", task))
    if playback is None:
        return ()
    components.mount_player(f"player-{talk.key}", talk.config(playback) | config, heard)
    return playback.runs
