"""A race's charts, as Plotly's JSON, since the site's Python has no Plotly.

A point's `customdata` is the Duel that a click on it opens.
"""

from collections.abc import Sequence
from html import escape
from itertools import permutations
from statistics import fmean
from textwrap import shorten
from typing import Any

from sagitta.catalogue.ranges import sizes_of
from sagitta.engine.race import Duel, Results
from sagitta.story.tables.race import in_words

Chart = dict[str, Any]
# Colour is never the only signal, so each has a dash and a symbol too.
COLOURS = ("#2f81d6", "#d9571f", "#1b9a66", "#c9489e", "#b88a00", "#8a63d9", "#1a9cb0", "#85817a")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "star", "hexagon")
MOST_IN_A_GRID = 14
_HEIGHT = 440
_LOG_TICKS = {"dtick": "D2", "minorloglabels": "complete"}


def race_charts(results: Results, labels: Sequence[str], *, is_log: bool) -> dict[str, Chart]:
    """Gives the charts that suit a race, by name: growth or spread, and wins."""
    labels = [escape(label, quote=False) for label in labels]
    scale = "log" if is_log else "linear"
    if len(results.problems) == 1:
        return {"spread": _ranking(results, labels, scale)}
    charts = {}
    if sizes := sizes_of(results.problems):
        charts["growth"] = _growth(results, labels, scale, *sizes)
    if 1 < len(labels) <= MOST_IN_A_GRID:
        charts["wins"] = _wins(results, labels)
    spread = {"spread": _spread(results, labels, scale)}
    return charts | spread if sizes else spread | charts


def _chart(title: str, traces: list[Chart], height: int = _HEIGHT, **layout: Any) -> Chart:
    shared = {
        "title": {"text": title, "x": 0, "xref": "container", "y": 1, "yanchor": "top"}
        | {"pad": {"t": 8}, "font": {"size": 16}},
        "height": height,
        "font": {"size": 14},
        "margin": {"t": 40, "b": 10, "l": 10, "r": 10},
        "showlegend": False,
        "hovermode": "closest",
        "dragmode": False,
    }
    return {"data": traces, "layout": shared | layout}


def _axis(title: str, **more: Any) -> Chart:
    return {"title": {"text": title}, "automargin": True, "fixedrange": True, **more} | (
        _LOG_TICKS if more.get("type") == "log" else {}
    )


def _runs(results: Results, labels: Sequence[str], rule: int) -> tuple[list[int], Chart]:
    """Gives the problems on which a rule has a count, and a marker for each of those runs."""
    runs = {k: each for k, each in enumerate(results.of_rule(rule)) if each.has_count}
    own = SYMBOLS[rule % len(SYMBOLS)]
    return list(runs), {
        "type": "scatter",
        "mode": "markers",
        "name": labels[rule],
        "showlegend": False,
        "marker": {
            "color": COLOURS[rule % len(COLOURS)],
            "size": [8 if each.is_unaided else 14 for each in runs.values()],
            "symbol": [own if each.is_unaided else "x" for each in runs.values()],
            "line": {"width": 0},
        },
        "customdata": [list(results.against_the_best(k, rule)) for k in runs],
        "hovertext": [
            f"{labels[rule]}: {in_words(each)}<br>{escape(results.problems[k])}"
            for k, each in runs.items()
        ],
        "hoverinfo": "text",
    }


def _row_label(words: str, row: float) -> Chart:
    """Puts words at the left, inside the chart, where a phone has room for them."""
    place = {"xref": "paper", "x": 0, "xanchor": "left", "y": row, "yanchor": "bottom"}
    return {"text": words, "showarrow": False, "borderpad": 0, **place}


def _ranking(results: Results, labels: Sequence[str], scale: str) -> Chart:
    """Draws a bar for each rule on one problem, the quickest first."""
    (row,) = results.outcomes
    order = sorted(range(len(row)), key=lambda k: (not row[k].has_count, row[k].score))
    counted = [k for k in order if row[k].has_count]
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": [row[k].iterations for k in counted],
        "y": list(range(len(counted))),
        "width": 0.36,
        "marker": {"color": [COLOURS[0 if row[k].is_unaided else 1] for k in counted]},
        "customdata": [list(results.against_the_best(0, k)) for k in counted],
        "hovertext": [f"{labels[k]}: {in_words(row[k])}" for k in counted],
        "hoverinfo": "text",
    }
    names = [
        _row_label(f"{labels[k]}: <b>{in_words(row[k])}</b>", place - 0.2)
        for place, k in enumerate(order)
    ]
    return _chart(
        "Iterations under each rule",
        [bars],
        110 + 36 * len(row),
        xaxis=_axis(results.unit, type=scale, rangemode="tozero", showgrid=False),
        yaxis={"visible": False, "range": [len(row) - 0.6, -0.9], "fixedrange": True},
        annotations=names,
    )


def _spread(results: Results, labels: Sequence[str], scale: str) -> Chart:
    """Draws every run as a point, in a row for each rule, over the box of its quartiles."""
    traces: list[Chart] = []
    for rule in range(len(labels)):
        problems, points = _runs(results, labels, rule)
        outcomes = results.of_rule(rule)
        unaided = [each.iterations for each in outcomes if each.is_unaided]
        box = {"type": "box", "orientation": "h", "x": unaided, "y0": rule, "width": 0.4}
        box |= {"boxpoints": False, "hoverinfo": "skip", "line": {"color": "#888", "width": 1.5}}
        # Equal counts are spread over the row's height, by the golden ratio.
        heights = [round(rule + 0.36 * (k * 0.618 % 1 - 0.5), 3) for k in problems]
        counts = [outcomes[k].iterations for k in problems]
        traces += [
            box | {"fillcolor": "#8882"},
            points | {"x": counts, "y": heights, "opacity": 0.7},
        ]
    return _chart(
        f"The spread of {results.unit}",
        traces,
        max(_HEIGHT, 100 + 46 * len(labels)),
        xaxis=_axis(results.unit, type=scale, rangemode="tozero", zeroline=False),
        yaxis={"visible": False, "range": [len(labels) - 0.6, -0.8], "fixedrange": True},
        annotations=[_row_label(label, rule - 0.2) for rule, label in enumerate(labels)],
    )


def _growth(
    results: Results, labels: Sequence[str], scale: str, letter: str, sizes: list[int]
) -> Chart:
    """Draws every run against its size, with a line through each rule's means."""
    traces: list[Chart] = []
    for rule, label in enumerate(labels):
        problems, points = _runs(results, labels, rule)
        outcomes, by_size = results.of_rule(rule), dict[int, list[int]]()
        for size, each in zip(sizes, outcomes, strict=True):
            if each.is_unaided:
                by_size.setdefault(size, []).append(each.iterations)
        style = {"color": points["marker"]["color"], "dash": DASHES[rule % len(DASHES)], "width": 3}
        line: Chart = {"type": "scatter", "mode": "lines", "name": label, "line": style}
        line |= {"x": sorted(by_size), "y": [fmean(by_size[size]) for size in sorted(by_size)]}
        at = {"x": [sizes[k] for k in problems], "y": [outcomes[k].iterations for k in problems]}
        group = {"legendgroup": str(rule)}
        traces += [line | group | {"hoverinfo": "skip"}, points | group | at]
    return _chart(
        "Iterations against size",
        traces,
        _HEIGHT + 60,
        xaxis=_axis(letter),
        yaxis=_axis(results.unit, type=scale, rangemode="tozero"),
        showlegend=True,
        legend={
            "orientation": "h",
            "yref": "container",
            "y": 0,
            "yanchor": "bottom",
            "tracegroupgap": 0,
        },
    )


def _wins(results: Results, labels: Sequence[str]) -> Chart:
    """Draws on how many problems each rule beats each other one."""
    places = range(len(labels))
    grid: list[list[int | None]] = [[None for _ in places] for _ in places]
    duels, hints = [], []
    for winner, loser in permutations(places, 2):
        if margins := results.margins(winner, loser):
            grid[winner][loser] = wins = sum(margin > 0 for margin in margins.values())
            duels.append(Duel(max(margins, key=margins.__getitem__), winner, loser))
            hints.append(
                f"{labels[winner]} beats<br>{labels[loser]}<br>on {wins} of {len(margins)}"
            )
    shading = {"type": "heatmap", "z": grid, "zmin": 0, "zmax": len(results.problems)}
    shading |= {"colorscale": [[0, "#eef3f9"], [1, "#4f9be6"]], "showscale": False}
    cells = {
        "type": "scatter",
        "mode": "markers+text",
        "x": [duel.second for duel in duels],
        "y": [duel.first for duel in duels],
        "text": [str(grid[duel.first][duel.second]) for duel in duels],
        "textfont": {"color": "#111"},
        "marker": {"symbol": "square", "size": 26, "color": "rgba(0,0,0,0)"},
        "customdata": [list(duel) for duel in duels],
        "hovertext": hints,
        "hoverinfo": "text",
    }
    plain = {"tickvals": list(places), "showgrid": False, "zeroline": False}
    names = [shorten(f"{k + 1}. {label}", 26, placeholder="…") for k, label in enumerate(labels)]
    ends = [-0.5, len(labels) - 0.5]
    return _chart(
        "How often a row beats a column",
        [shading | {"hoverinfo": "skip", "xgap": 2, "ygap": 2}, cells],
        xaxis=_axis("", ticktext=[str(k + 1) for k in places], range=ends, **plain),
        yaxis=_axis("", ticktext=names, range=ends[::-1], **plain),
    )
