"""Taking a result away: the link, and every kind of file."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from urllib.parse import urlsplit

import streamlit as st

from sagitta.app.jobs.downloads import Shared
from sagitta.app.state.visitor import Visitor
from sagitta.engine.run import Run
from sagitta.hosts.streamlit import downloads, messages
from sagitta.hosts.streamlit.widgets import close_dialog
from sagitta.model import limits
from sagitta.stored import links
from sagitta.stored.links import Link


def offer(visitor: Visitor, runs: Sequence[Run]) -> None:
    """Shows the dialog if the player has asked for it."""
    kind, view = visitor.dialog or ("", {})
    if kind == "share" and runs:
        link = replace(visitor.bench.link, view=view)
        _dialog(link, Shared(link, visitor.bench.subject, runs))
    else:
        downloads.forget("share")


def warn_of_size(visitor: Visitor) -> None:
    if not visitor.bench.history.present.fits_a_link:
        messages.note(
            "This problem is too large for a link, so the address bar does not hold it. "
            "Share offers a file with the same state.",
            "warning",
        )


@st.dialog("Share", width="medium", on_dismiss=close_dialog)
def _dialog(link: Link, shared: Shared) -> None:
    st.markdown("**A link** to this problem, these rules and this step")
    if query := links.to_query(link):
        page = urlsplit(st.context.url or "")
        address = page._replace(path=page.path or "/", query=query).geturl()
        st.code(address, None, wrap_lines=len(query) < 300)
    else:
        messages.note(
            f"The link would pass {limits.LINK_CHARACTERS:,} characters. This file holds the same "
            "state: open it with “Your problem”, then “File”.",
            "warning",
        )
    groups = {
        "": [shared.state()],
        "**The run.** The picture, as SVG or PNG, is in the View menu.": shared.of_the_run(),
        "**The problem**": shared.of_the_problem(),
    }
    for heading, files in groups.items():
        if heading:
            st.markdown(heading)
        with st.container(horizontal=True):
            downloads.buttons("share", files)
    downloads.deliver("share", [file for files in groups.values() for file in files])
