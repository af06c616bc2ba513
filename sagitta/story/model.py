"""A story is plain data, ready for JSON. These are its parts.

Constraints count from 1 here, as the user sees them. A *step* is an event's number, from 1, with 0
for the start. Step s has position 2s − 1 for its choice and 2s for its effect.
"""

from __future__ import annotations

from typing import Any, Literal, NotRequired, TypedDict

from sagitta.story.text import Text

Points = list[list[float]]

# A frame's `roles` has one of these letters for each constraint.
ROLES = {
    "w": "working",
    "e": "entering",
    "l": "leaving",
    "o": "opposing",
    "v": "violated",
    "t": "tight",
    "c": "conflict",  # part of an infeasibility proof
    "i": "idle",
}


class Mark(TypedDict):
    """Something drawn, in the problem's coordinates. One variable is drawn along y = 0.

    style: flat, level, descent (−c), direction (d), guide, right-angle, point, optimal, ray, edge,
    cell (where all but one conflicting constraint hold), cone, new-cone, wrong, or a role's name.
    """

    shape: Literal["dot", "line", "arrow", "area"]
    style: str
    points: Points
    label: NotRequired[str]


class Boundary(TypedDict):
    """A constraint in the picture. A zero row, or one far outside the box, has no points."""

    points: Points  # a segment, which in 2D reaches far past the box; in 3D a polygon
    facet: Points  # where it touches the region
    normal: list[float]  # towards its feasible side
    equation: bool


class Face(TypedDict):
    points: Points
    normal: list[float]  # inwards in 3D; empty otherwise
    open: bool  # only the box ends the region here


class Stage(TypedDict):
    """What all frames of all panes share."""

    dimension: int
    axes: list[str]
    box: Points  # [low, high] for each axis: the part worth showing
    scale: list[float]  # divide coordinates by these before drawing; all equal unless `distorted`
    distorted: bool
    view: list[float]  # in 3D, the azimuth and elevation to look from
    faces: list[Face]
    boundaries: list[Boundary]
    shape: str  # the region, in words


class Row(TypedDict):
    cells: list[Text]
    style: NotRequired[str]  # a role's name, `winner` or `objective`
    constraint: NotRequired[int]


class Table(TypedDict):
    """With no head and one cell a row, a list of formulas."""

    title: Text
    head: list[Text]
    rows: list[Row]
    style: NotRequired[str]  # matrix, dictionary, tableau, statement
    layout: NotRequired[str]  # where the same numbers come in several, and a Notation picks one
    column: NotRequired[int]  # the pivot column
    note: NotRequired[Text]


class Option(TypedDict):
    """verdict: right, tied (right, though not the rule's own pick), legal, or wrong."""

    label: Text
    verdict: str
    why: Text
    constraint: NotRequired[int]
    detour: NotRequired[list[int]]  # event, stage, winner
    marks: NotRequired[list[Mark]]
    cone: NotRequired[list[Mark]]


class Answer(TypedDict):
    """story/marking.py says how it is judged."""

    exact: str | None
    near: list[float]


class Blank(TypedDict):
    label: Text
    answer: Answer


class Question(TypedDict):
    """Either `options` to pick from, or `blanks` to fill in at the harder level."""

    topic: str
    prompt: Text
    hints: list[Text]
    options: NotRequired[list[Option]]
    blanks: NotRequired[list[Blank]]
    entering: NotRequired[int]  # already settled by an earlier question
    given: NotRequired[list[Table]]


class Cone(TypedDict):
    marks: list[Mark]
    caption: Text


class Frame(TypedDict):
    position: int
    title: str
    beat: NotRequired[str]  # which half of an iteration this is, in words
    reason: Text
    lines: list[int]  # of the pseudocode
    roles: str
    tables: list[Table]  # what decides this step
    state: list[Table]  # x, y, d and A_B, or the dictionary
    duality: list[Table]
    marks: NotRequired[list[Mark]]
    caption: NotRequired[str]  # of the region
    walked: NotRequired[int]  # how much of the story's path lies behind
    cone: NotRequired[Cone]
    bars: NotRequired[dict[str, list[list[float]]]]  # residuals, multipliers: [constraint, value]
    factor: NotRequired[int]  # which of a large run's patterns of R to show
    questions: NotRequired[list[Question]]  # about the next step
    afresh: NotRequired[Frame]  # after a ray: the empty state that the next questions are about


class Story(TypedDict):
    """One run. `frames` may cover only a window of a long run; the rest describes all of it."""

    name: str
    traits: dict[str, Any]  # engine/method.py describes them
    exact: bool
    status: str
    iterations: int
    notes: list[str]
    pseudocode: list[tuple[int, Text]]  # indent, line
    kinds: list[str]  # of each step
    beats: str  # of each step: 1 or 2
    degenerate: list[int]  # the steps that are degenerate pivots
    spans: list[list[int]]  # constraint, first step in the working set, last step
    measures: dict[str, list[float]]  # objective, violation and size, from step 0
    path: Points
    frames: list[Frame]
    patterns: NotRequired[dict[str, Any]]


class Show(TypedDict):
    """What a player is given: one problem and one to four runs."""

    name: str
    n: int
    m: int
    statement: Table
    dual: Table | None
    stage: Stage | None
    stories: list[Story]
    asks: bool  # the frames hold questions
    summary: NotRequired[Table]
    fork: NotRequired[dict[str, Any]]  # where the runs first differ: position, reason


def full_title(frame: Frame) -> str:
    return ": ".join(filter(None, (frame["title"], frame.get("beat"))))
