"""The player and its small relatives, as Streamlit components."""

import json
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.runtime import Runtime

from sagitta import player
from sagitta.app.state.visitor import Visitor
from sagitta.hosts.streamlit import session
from sagitta.hosts.streamlit.widgets import attempt
from sagitta.player.schema import PlayerConfig
from sagitta.story.schema import Table
from sagitta.story.text.tree import Text

LESSONS = "lessons"
_registered: dict[str, tuple[int, Any]] = {}


def _component(entry: str) -> Any:
    """Gives a script's component, which is registered once for each server."""
    server = id(Runtime.instance()) if Runtime.exists() else 0
    if _registered.get(entry, (None,))[0] != server:
        _registered[entry] = (
            server,
            st.components.v2.component(
                f"sagitta-{entry}", js=player.script(f"hosts/{entry}"), isolate_styles=False
            ),
        )
    return _registered[entry][1]


def mount_player(key: str, config: PlayerConfig, on_event: Callable[[Any], object]) -> None:
    def changed() -> None:
        event = session.sent(key, "event")
        # A new session must first learn who is here. The player will ask again.
        if isinstance(event, dict) and event.get("visitor") == session.current().id:
            attempt(on_event, event)

    _component("in-app")(
        key=key, data={**config, "visitor": session.current().id}, on_event_change=changed
    )


def keep_tab(visitor: Visitor) -> None:
    """Keeps the browser's address, history and storage in step with the visitor."""

    def changed() -> None:
        if isinstance(event := session.sent("tab", "event"), dict):
            attempt(visitor.handle_event, event)

    with st.container(key="address"):
        _component("tab-keeper")(key="tab", data=visitor.for_browser(), on_event_change=changed)


def lessons(
    view: Mapping[str, Any], replies: Mapping[str, Any], on_move: Callable[[Any], None]
) -> None:
    def moved() -> None:
        if isinstance(move := session.sent(LESSONS, "move"), dict):
            attempt(on_move, move)

    _component("lessons-in-app")(
        key=LESSONS,
        data={"view": json.dumps(view), "replies": json.dumps(replies)},
        on_move_change=moved,
        on_asked_change=lambda: None,
    )


def task_form(config: Mapping[str, Any]) -> None:
    from sagitta.app.state.exercise_choices import check_practice  # slow to import

    asked: Any = session.sent("task", "asked")
    is_ours = asked and asked["name"] == config["name"]
    reply = (
        check_practice({**config, "typed": asked["typed"]}) | {"id": asked["id"]}
        if is_ours
        else None
    )
    data = {"config": json.dumps(config), "reply": json.dumps(reply)}
    _component("task-in-app")(key="task", data=data, on_asked_change=lambda: None)


def click_once(key: str, token: str) -> None:
    """Presses the button that has this key, once for each token."""
    with st.container(key=f"unseen-{key}"):
        _component("click-once")(key=f"click-{key}", data={"key": key, "token": token})


def keeping_drafts(name: str) -> DeltaGenerator:
    """Makes a container whose text fields keep their text in the browser's tab."""
    key = f"drafts-{name}"
    container = st.container(key=key)
    with container, st.container(key=f"unseen-{key}"):
        _component("drafts")(key=f"keep-{key}", data={"key": key})
    return container


def gallery(groups: Sequence[Mapping[str, Any]], on_pick: Callable[[str], object]) -> None:
    def changed() -> None:
        if picked := session.sent("gallery", "picked"):
            attempt(on_pick, str(picked))

    _component("gallery-in-app")(
        key="gallery", data={"json": json.dumps(groups)}, on_picked_change=changed
    )


def typeset(key: str, tables: Sequence[Table] = (), text: Text | None = None) -> None:
    data = json.dumps({"text": text or [], "tables": tables})
    _component("table-only")(key=key, data={"json": data})


def live_text(visitor: Visitor) -> None:
    editor = visitor.editor
    data = {
        "visitor": visitor.id,
        "text": editor.text,
        "invalid": editor.draft is not None,
        "revision": editor.revision,
    }
    _component("typing")(key=session.TYPING, data=data, on_typed_change=session.take_typing)
