"""Taking a result away: the link, and every kind of file."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from sagitta import formats
from sagitta.app.telling import exported
from sagitta.engine.run import Run
from sagitta.engine.solver import exact_is_quick
from sagitta.formats import links
from sagitta.formats.links import Link
from sagitta.model import limits
from sagitta.model.problem import Problem
from sagitta.ui import jobs, messages
from sagitta.ui.playback import Event
from sagitta.ui.session import Session

_OF_THE_RUN = {
    ".html": "Player for offline use (HTML)",
    ".tex": "Worked solution (LaTeX)",
    ".json": "Run (JSON)",
    ".csv": "Steps (CSV)",
}
_OF_THE_PROBLEM = {
    ".txt": "Text",
    ".mps": "MPS",
    ".lp": "LP",
    ".csv": "Table (CSV)",
    ".json": "JSON",
}
_QUICK_STEPS = 60


def player_extras(place: Link) -> dict[str, Any]:
    """What lets a page's main player keep the address bar, and ask for the Share dialog."""
    return {"address": links.to_query(replace(place, view={})) or links.TOO_LARGE, "exports": True}


def note_request(event: Event) -> None:
    if isinstance(view := event.get("export"), dict):
        st.session_state["share-view"] = {str(key): str(value) for key, value in view.items()}


def offer(visitor: Session, runs: Sequence[Run]) -> None:
    """Opens the dialog if the player has just asked for it."""
    if (view := st.session_state.pop("share-view", None)) is not None:
        _dialog(replace(visitor.place, view=view), visitor.subject.reading.problem, runs)


def warn_of_size(visitor: Session) -> None:
    if links.to_query(visitor.place) is None:
        messages.note(
            "This problem is too large for a link, so the address bar does not hold it. "
            "Share offers a file with the same state.",
            "warning",
        )


@st.dialog("Share", width="medium")
def _dialog(place: Link, given: Problem, runs: Sequence[Run]) -> None:
    from sagitta.export.files import export

    def content(ending: str) -> str:
        if exact_is_quick(runs[0].problem) and all(r.iterations <= _QUICK_STEPS for r in runs):
            return exported(runs, ending, place)
        return jobs.in_worker(exported, runs, ending, place)

    stem = re.sub(r"[^\w-]+", "-", runs[0].problem.name, flags=re.ASCII).strip("-") or "problem"
    st.markdown("**A link** to this problem, these rules and this step")
    if query := links.to_query(place):
        st.code(
            f"{(st.context.url or '').partition('?')[0]}?{query}", None, wrap_lines=len(query) < 300
        )
    else:
        messages.note(
            f"The link would pass {limits.LINK_CHARACTERS:,} characters. This file holds the same "
            "state: open it with “Your problem”, then “File”.",
            "warning",
        )
    if len(runs) > 1:  # a link's path says which page it is for, and a file has none
        place = replace(place, view={**place.view, "page": "compare"})
    saved = links.to_file(place)
    if len(place.text or "") > limits.TEXT_CHARACTERS:
        saved["model"] = formats.problem_to_dict(given)
    state = json.dumps(saved)
    st.download_button("The same state as a file", state, f"{stem}.sagitta.json", on_click="ignore")
    st.markdown("**The run.** The picture, as SVG or PNG, is in the player's View menu.")
    with st.container(horizontal=True):
        for ending, label in _OF_THE_RUN.items():
            st.download_button(label, partial(content, ending), stem + ending, on_click="ignore")
    st.markdown("**The problem**")
    written = {ending: export(runs[:1], ending, place) for ending in (".txt", ".mps", ".lp")}
    written[".csv"] = formats.write_csv(runs[0].problem)
    written[".json"] = formats.write_json(runs[0].problem)
    with st.container(horizontal=True):
        for ending, label in _OF_THE_PROBLEM.items():
            st.download_button(
                label, written[ending].text, f"{stem}-problem{ending}", on_click="ignore"
            )
    for note in dict.fromkeys(note for file in written.values() for note in file.notes):
        messages.note(note)
