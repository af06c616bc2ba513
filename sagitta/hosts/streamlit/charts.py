"""Plotly charts in the app's look."""

from typing import Any

import streamlit as st

COLOURS = ("#2f81d6", "#d9571f", "#1b9a66", "#c9489e", "#b88a00", "#8a63d9")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "star")


def series_style(k: int) -> dict[str, Any]:
    """Gives a series its colour, dash and marker, so that colour is never the only signal."""
    k %= len(COLOURS)
    return {
        "mode": "lines+markers",
        "line": {"color": COLOURS[k], "dash": DASHES[k], "width": 3},
        "marker": {"symbol": SYMBOLS[k], "size": 9},
    }


def show(figure: Any) -> None:
    figure.update_layout(font_size=15, legend_font_size=15, margin={"t": 30, "b": 10, "l": 10})
    st.plotly_chart(figure, config={"displaylogo": False, "showSendToCloud": False})
