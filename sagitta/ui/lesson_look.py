"""How lessons are laid out: prose in a column of readable width, players across the page."""

from __future__ import annotations

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

STYLE = """<style>
.st-key-lesson { padding: 0.5rem 0 3rem; }
[class*="st-key-column-"] { max-width: 44rem; margin-inline: auto; }
[class*="st-key-column-"] [data-testid="stMarkdown"] :is(p, li) { line-height: 1.6; }
[class*="st-key-column-"] h1 { font-size: 2rem; padding: 0 0 0.6rem; }
[class*="st-key-column-"] h2 { font-size: 1.4rem; padding: 1.2rem 0 0.5rem; }
[class*="st-key-column-"] .katex { font-size: 1.1em; }
[class*="st-key-column-"] .katex-display { overflow: auto hidden; padding: 0.2rem 0 0.6rem; }
[class*="st-key-column-"] .katex-display > .katex { white-space: normal; line-height: 1.7; }
[class*="st-key-column-"] [data-testid="stRadio"] p { font-size: 1rem; }
[class*="st-key-column-"] textarea { font-family: "Source Code Pro", monospace; }
[class*="st-key-go-lesson-"] p { font-size: 1.1rem; color: #2f81d6; text-align: left; }
[class*="st-key-frame-"] {
  gap: 0.2rem; padding: 0.5rem; border: 1px solid #8884; border-radius: 0.5rem;
}
[class*="st-key-frame-picture-"] { max-width: 54rem; margin-inline: auto; }
[class*="st-key-open-"] button { min-height: 0; padding: 0.2rem; text-decoration: underline; }
.st-key-contents { max-width: 76rem; margin-inline: auto; }
.st-key-contents h1 { font-size: 2rem; padding: 0; }
.st-key-contents h2 { font-size: 1.4rem; padding: 0.6rem 0 0.2rem; }
[class*="st-key-go-lesson-"] button { min-height: 0; }
@media (max-width: 640px) {
  [class*="st-key-column-"] .katex { font-size: 1em; }
}
</style>"""


def column(key: str, *, border: bool = False) -> DeltaGenerator:
    return st.container(key=f"column-{key}", border=border)


def sheet(view: str) -> DeltaGenerator:
    """The container of a whole view. A new view has a place of its own.

    In the old view's place, Streamlit would mount the old players again before replacing them.
    """
    last, slot = st.session_state.get("lesson-sheet", (view, 0))
    slot ^= last != view
    st.session_state["lesson-sheet"] = view, slot
    places = [st.container(key="lesson") if k == slot else st.empty() for k in range(2)]
    return places[slot]
