"""An experiment's rows as a figure: ours filled, the article's in outline."""

from collections.abc import Sequence
from itertools import cycle

import plotly.graph_objects as go

from sagitta.experiments.report import ReportRow


def figure(rows: Sequence[ReportRow], colours: Sequence[str]) -> go.Figure:
    """Draws an experiment's results as a Plotly chart."""
    experiment = rows[0].experiment
    kind, timed = experiment.chart, experiment.chart == "seconds"
    chart = go.Figure()
    names = list(dict.fromkeys(row.case.series for row in rows if row.case.series))
    for name, colour in zip(names, cycle(colours)):
        series = [row for row in rows if row.case.series == name]
        x = [row.case.x for row in series]
        ours = [row.seconds if timed else row.ours for row in series]
        figures = (row.case.article_seconds if timed else row.case.article for row in series)
        theirs = [None if isinstance(value, str) else value for value in figures]
        prefix = f"{name}, " if len(names) > 1 else ""
        article = {"x": x, "y": theirs, "name": f"{prefix}article", "legendgroup": name}
        article["showlegend"] = len(names) <= 2 or name == names[0]  # its rings need one key only
        own = {"x": x, "y": ours, "name": f"{prefix}ours", "legendgroup": name}
        if kind == "bars":
            outline = {"color": "rgba(0,0,0,0)", "line": {"color": colour, "width": 2}}
            chart.add_bar(**article, marker=outline)
            chart.add_bar(**own, marker_color=colour)
        else:
            size = 11 if len(x) < 100 else 6
            ring = {"symbol": "circle-open", "size": size, "color": colour}
            chart.add_scatter(**article, mode="markers", marker=ring)
            mode = "markers" if kind == "points" else "lines+markers"
            chart.add_scatter(**own, mode=mode, marker={"size": size / 2, "color": colour})
    logarithmic = {"type": "log", "dtick": "D2", "minorloglabels": "complete"}
    chart.update_layout(
        height=270,
        legend={"tracegroupgap": 0},
        xaxis={"bars": {"type": "category"}, "growth": {"dtick": 1}}.get(kind, logarithmic),
        yaxis={"growth": logarithmic, "seconds": {"type": "log", "dtick": 1}}.get(kind, {}),
    )
    chart.update_layout(
        xaxis_title=experiment.x_title, yaxis_title="seconds" if timed else "iterations"
    )
    return chart
