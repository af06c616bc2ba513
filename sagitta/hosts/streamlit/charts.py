"""Plotly charts in the app's look."""

from typing import Any

import streamlit as st

from sagitta.export.race_charts import COLOURS, DASHES, SYMBOLS


def series_style(k: int) -> dict[str, Any]:
    """Gives a series its colour, dash and marker, so that colour is never the only signal."""
    k %= len(DASHES)
    return {
        "mode": "lines+markers",
        "line": {"color": COLOURS[k], "dash": DASHES[k], "width": 3},
        "marker": {"symbol": SYMBOLS[k], "size": 9},
    }


def show(figure: Any) -> None:
    figure.update_layout(font_size=15, legend_font_size=15, margin={"t": 30, "b": 10, "l": 10})
    st.plotly_chart(figure, config={"displaylogo": False, "showSendToCloud": False})
