"""A step's picture as a Plotly figure, with the same marks, styles and key as the player's."""

from html import escape
from math import cos, sin
from typing import Any

import numpy as np
import plotly.graph_objects as go

from sagitta.export.picture.pens import COLOURS, style_of
from sagitta.story.picture.composition import Picture, picture_of
from sagitta.story.picture.marks import outline
from sagitta.story.schema import ROLES, Frame, Mark, Stage, Story, full_title

EM = 15  # pixels
_DASHES = {0: "solid", 2: "dash", 4: "dashdot"}


def plotly_figure(stage: Stage | None, story: Story, frame: Frame) -> go.Figure:
    """Draws a frame as a Plotly figure. A trace's `meta` is its mark's style, to select it by."""
    figure = go.Figure(layout={"template": "plotly_white", "title": escape(full_title(frame))})
    if stage is None:
        return _chart(figure, story, frame)
    picture = picture_of(stage, story, frame, close=False)
    plotter = _Plotter(figure, stage, story["key"])
    for mark in sorted(picture.marks, key=lambda mark: style_of(mark["style"]).layer):
        if mark["style"] not in ("axis", "tick", "grid"):  # Plotly has its own
            plotter.draw(mark)
    plotter.number(picture)
    plotter.frame()
    return figure


class _Plotter:
    """Adds a picture's marks to a Plotly figure."""

    def __init__(self, figure: go.Figure, stage: Stage, key: dict[str, str]) -> None:
        self.figure, self.stage, self.key = figure, stage, dict(key)
        self.solid = stage["dimension"] == 3
        view = stage["view"]
        self.scale = 1 / np.diag(view["matrix"])
        self.box = np.array(stage["box"])

    def draw(self, mark: Mark) -> None:
        """Draws one mark, with its label."""
        name, shape, points = mark["style"], mark["shape"], np.array(outline(mark))
        style = style_of(name)
        colour = f"#{COLOURS[style.colour]}"
        dash = "dot" if style.round and style.dashes else _DASHES[len(style.dashes)]
        line = {"color": colour, "width": EM * style.width, "dash": dash}
        if shape in ("area", "sector"):
            self._area(name, points, colour, line | {"width": EM * style.edge})
        elif shape == "dot":
            size = EM * style.radius * (1.2 if self.solid else 2)
            self._add(name, points, mode="markers", marker={"color": colour, "size": size})
        else:
            self._add(name, points, mode="lines", line=line, opacity=style.opacity)
        if shape in ("arrow", "step"):
            self._head(name, points, 1 if shape == "arrow" else 0.55, colour)
        if label := mark.get("label"):
            at = (
                points[-1]
                if shape in ("arrow", "dot")
                else self._inside(points, 0.5 if shape == "step" else 0.8)
            )
            side, label = (
                ("bottom right", f"  {label}") if shape == "dot" else ("top center", label)
            )
            self._text(name, at, label, f"#{COLOURS[style.lettering or style.colour]}", side)

    def number(self, picture: Picture) -> None:
        """Draws the constraints' numbers."""
        for j, mark in picture.tags().items():
            role, points = picture.roles[j - 1], np.array(outline(mark))
            colour = f"#{COLOURS[style_of(role).colour]}"
            self._add(
                role,
                [self._inside(points, 0.12)],
                mode="markers+text",
                text=[str(j)],
                marker={
                    "color": "white",
                    "size": 11 if self.solid else 22,
                    "line": {"color": colour, "width": 2},
                },
                textfont={"color": colour},
                textposition="middle center",
                hovertext=[escape(self.stage["boundaries"][j - 1]["caption"])],
                hoverinfo="text",
            )

    def frame(self) -> None:
        """Sets up the axes and the camera."""
        names = [*map(escape, self.stage["axes"]), ""]
        axes: dict[str, Any] = {
            f"{letter}axis": {"title": name, "range": ends.tolist()}
            for letter, name, ends in zip("xyz", names, self.box, strict=False)
        }
        if not self.solid:
            if not self.stage["view"]["fills"]:
                axes["yaxis"]["scaleanchor"] = "x"
            axes["yaxis"]["visible"] = self.stage["dimension"] == 2
            self.figure.update_layout(axes, height=560)
            return
        sides, (turn, rise) = np.ptp(self.box, axis=1) / self.scale, self.stage["angles"]
        eye = 2 * np.array([cos(turn) * cos(rise), sin(turn) * cos(rise), sin(rise)])
        camera = {"eye": dict(zip("xyz", eye, strict=True)), "projection": {"type": "orthographic"}}
        ratio = dict(zip("xyz", 1.7 * sides / sides.max(), strict=True))
        self.figure.update_layout(
            scene=axes | {"aspectratio": ratio, "camera": camera},
            height=640,
            margin={"l": 0, "r": 0, "t": 50, "b": 0},
        )

    def _add(self, style: str, points: Any, kind: Any = None, **more: Any) -> None:
        """Adds a trace, with a legend entry the first time that its style is used."""
        words = self.key.pop(style, None)  # each style stands in the legend once
        place = dict(zip("xyz", np.transpose(points).tolist(), strict=False))
        usual = {"meta": style, "legendgroup": style, "name": words or style, "hoverinfo": "skip"}
        trace = kind or (go.Scatter3d if self.solid else go.Scatter)
        self.figure.add_trace(trace(**place, **usual | more, showlegend=bool(words)))

    def _area(self, name: str, points: np.ndarray, colour: str, line: dict[str, Any]) -> None:
        """Draws a filled polygon."""
        style, rim = style_of(name), np.vstack([points, points[:1]])
        if not self.solid:
            red, green, blue = bytes.fromhex(colour[1:])
            fill = f"rgba({red}, {green}, {blue}, {style.fill})"
            self._add(name, rim, mode="lines", fill="toself", fillcolor=fill, line=line)
            return
        fan = {
            "i": [0] * (len(points) - 2),
            "j": [*range(1, len(points) - 1)],
            "k": [*range(2, len(points))],
        }
        self._add(
            name,
            points,
            go.Mesh3d,
            color=colour,
            opacity=min(style.fill, 0.5),
            flatshading=True,
            **fan,
        )
        if style.edge:
            self._add(name, rim, mode="lines", line=line)

    def _head(self, name: str, ends: np.ndarray, share: float, colour: str) -> None:
        """Draws an arrowhead."""
        along = ends[1] - ends[0]
        tip = ends[0] + share * along
        if not self.solid:
            marker = {"symbol": "arrow", "angleref": "previous", "size": [0, 14], "color": colour}
            self._add(name, [ends[0], tip], mode="markers", marker=marker)
            return
        # A pyramid, since Plotly's cones are sized in the data's units, which may be uneven.
        heading = 0.045 * (along / self.scale) / (np.linalg.norm(along / self.scale) or 1)
        across = np.linalg.svd([heading])[2][1:]
        base = [tip + self.scale * (0.016 * side - heading) for side in (*across, *-across)]
        self._add(
            name, [tip, *base], go.Mesh3d, color=colour, i=[0] * 4, j=[1, 2, 3, 4], k=[2, 3, 4, 1]
        )

    def _text(self, name: str, at: np.ndarray, text: str, colour: str, side: str) -> None:
        """Draws a label."""
        font = {"color": colour, "size": EM}
        self._add(name, [at], mode="text", text=[escape(text)], textfont=font, textposition=side)

    def _inside(self, points: np.ndarray, share: float) -> np.ndarray:
        """Gives a polygon's middle, or a point along the part of a line that is in the box."""
        if len(points) != 2:
            return points.mean(axis=0)
        along = points[1] - points[0]
        with np.errstate(all="ignore"):
            walls = np.sort((self.box.T - points[0]) / along, axis=0)
        first, last = max(0, np.nanmax(walls[0])), min(1, np.nanmin(walls[1]))
        return points[0] + along * (first + share * (last - first) if first < last else 0.5)


def _chart(figure: go.Figure, story: Story, frame: Frame) -> go.Figure:
    """Charts the residuals above three variables, or else the objective or its bound by step."""
    if "bars" not in frame:
        name = "objective" if "objective" in story["measures"] else "bound"
        figure.add_scatter(y=story["measures"][name], name=name)
        figure.add_vline(frame["position"] // 2)
        return figure.update_layout(xaxis_title="step", yaxis_title=name)
    for letter in dict.fromkeys(frame["roles"]):
        role, bars = ROLES[letter], frame["bars"]["residuals"]
        numbers, values = zip(
            *(bar for bar in bars if frame["roles"][int(bar[0]) - 1] == letter), strict=True
        )
        colour = f"#{COLOURS[style_of(role).colour]}"
        figure.add_bar(
            x=numbers, y=values, name=story["key"].get(role, role), meta=role, marker_color=colour
        )
    return figure.update_layout(
        xaxis_title="constraint", yaxis_title="residual: below 0 is violated"
    )
