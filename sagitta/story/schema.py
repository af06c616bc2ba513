"""A story is plain data, ready for JSON. These are its parts.

Constraints count from 1 here, as the user sees them. A *step* is an event's number, from 1, with 0
for the start. Step s has position 2s − 1 for its choice and 2s for its effect.
"""

from __future__ import annotations

from typing import Any, Literal, NotRequired, TypedDict

from sagitta.story.text.tree import Text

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
    "r": "redundant",
    "n": "absent",  # not drawn yet
    "i": "idle",
}


class Mark(TypedDict):
    """Something drawn, in the problem's coordinates. One variable is drawn along y = 0.

    A sector's points are its centre, the middle of its arc, and the end of the radius at a right
    angle to that. A step is an arrow with its head and its label halfway.
    """

    shape: Literal["dot", "line", "arrow", "step", "area", "sector"]
    style: str  # a key of picture/styles.py
    points: Points
    id: NotRequired[str]  # a mark moves into the next frame's mark of the same id
    label: NotRequired[str]
    rounded: NotRequired[str]  # the label in decimals, where that differs
    spread: NotRequired[float]  # half of a sector's angle
    normals: NotRequired[Points]  # inward, of the faces that it lies on: behind if all face away
    constraint: NotRequired[int]  # the last mark of a constraint carries its number
    about: NotRequired[int]  # a constraint with which it lights up
    anchor: NotRequired[list[float]]  # its number keeps near this point


class View(TypedDict):
    """A point p is seen at matrix · (p − centre), and the picture holds `size` of that."""

    centre: list[float]
    matrix: Points
    size: list[float]
    fills: bool  # it may be stretched to the picture's shape
    note: str


class Boundary(TypedDict):
    """A constraint in the picture. A zero row, or one far outside the box, has no points."""

    points: Points  # a segment, which in 2D reaches far past the box; in 3D a polygon
    facet: Points  # where it touches the region
    normal: list[float]  # towards its feasible side
    equation: bool
    caption: str


class Stage(TypedDict):
    """What all frames of all panes share."""

    dimension: int
    axes: list[str]
    box: Points  # [low, high] for each axis: the part worth showing
    view: View  # of all of it
    distorted: bool
    angles: list[float]  # in 3D, the azimuth and elevation to look from
    marks: list[Mark]
    boundaries: list[Boundary]
    shape: str  # the region, in words


class CloseUp(TypedDict):
    """A frame's marks again, for a view of the small part where its step happens."""

    view: View
    marks: list[Mark]


class StripRow(TypedDict):
    """One member's spans of steps in the basis."""

    label: str
    constraint: int | None
    spans: list[list[int]]  # the first and the last step of each stay


class Strip(TypedDict):
    """The basis over time."""

    title: str
    rows: list[StripRow]
    sized: bool  # the basis grows and shrinks, so its size is shown too


class TableRow(TypedDict):
    """A row of a table."""

    cells: list[Text]
    style: NotRequired[str]  # a role's name, `winner`, `objective` or `ratios`
    constraint: NotRequired[int]
    vary: NotRequired[str]  # the number that What if moves, such as rhs:2
    point: NotRequired[int]  # which of the frame's points it is about
    turn: NotRequired[int]  # where rows are worked out one at a time: its place, from 0


class Table(TypedDict):
    """A table. With no head and one cell a row, it is a list of formulas."""

    title: Text
    head: list[Text]
    rows: list[TableRow]
    style: NotRequired[str]  # matrix, dictionary, tableau, statement, report
    # A method's own numbers `now`, `before` a pivot or as phase 1 `ended`, or some of them `again`.
    shows: NotRequired[str]
    over: NotRequired[list[Text]]  # a row above the head
    rules: NotRequired[list[int]]  # the columns with a line on their left
    aside: NotRequired[int]  # the column of remarks
    column: NotRequired[int]  # the pivot column
    note: NotRequired[Text]


class Option(TypedDict):
    """An answer to pick.

    Its verdict is right, tied (right, not the rule's pick), legal or wrong.
    """

    label: Text
    verdict: str
    why: Text
    constraint: NotRequired[int]
    manualChoice: NotRequired[tuple[int, int, int]]  # event, stage, winner
    marks: NotRequired[list[Mark]]
    cone: NotRequired[list[Mark]]


class Answer(TypedDict):
    """A number that is asked for. teaching/answers/marker.py says how a reply is judged."""

    value: str | float  # a fraction, or a float where there is no exact form
    m: NotRequired[str]  # the multiple of a huge M that is added to it


class Blank(TypedDict):
    """A number to fill in."""

    label: Text
    answer: Answer


class Way(TypedDict):
    """A way to work out a cell: the constant, plus each factor times another cell."""

    constant: str
    terms: list[tuple[str, int]]


class Cell(TypedDict):
    """A cell of a tableau to fill in."""

    key: str  # under which what is typed is kept
    answer: Answer
    row: int
    ways: list[Way]  # by which it follows from the student's own cells, right or wrong
    lead: NotRequired[int]  # the pivot row's cell, of which its row takes a multiple
    known: NotRequired[bool]  # it is in the pivot column, so it may be right without any working


class Grid(TypedDict):
    """A whole tableau to fill in."""

    table: Table  # with ("blank", k) for the cell k
    before: list[Table]  # what it is worked out from, with the pivot marked
    cells: list[Cell]
    huge: dict[str, str]  # the number for which a letter such as M stands in the cells


class Question(TypedDict):
    """A question: `options` to pick from, or `blanks` or a whole `grid` to fill in."""

    topic: str
    prompt: Text
    hints: list[Text]
    options: NotRequired[list[Option]]
    blanks: NotRequired[list[Blank]]
    grid: NotRequired[Grid]
    always: NotRequired[bool]  # its blanks are asked at every depth
    entering: NotRequired[int]  # already settled by an earlier question
    given: NotRequired[list[Table]]
    marks: NotRequired[list[Mark]]  # drawn while it is open


class Cone(TypedDict):
    """The picture of the cone of normals."""

    marks: list[Mark]
    caption: Text


class Prices(TypedDict):
    """The sensitivity report."""

    headline: Text
    tables: list[Table]


class TreeBox(TypedDict):
    """A node of a tree. Places are across and down, in boxes."""

    at: list[float]
    fate: str  # as in the run's JSON, or unsolved
    lines: list[str]
    rounded: NotRequired[list[str]]  # the lines in decimals, where they differ
    node: NotRequired[int]  # its place in the order of solving, from 0
    under: NotRequired[list[float]]  # its parent's place
    branch: NotRequired[str]
    note: NotRequired[str]
    now: NotRequired[bool]


class TreeView(TypedDict):
    """A tree as it stands at one step, or the part of a large one where the step happens."""

    boxes: list[TreeBox]
    size: list[float]
    note: str


class Frame(TypedDict):
    """What the player shows at one beat: the words, the tables and the picture."""

    position: int
    title: str
    beat: NotRequired[str]  # which half of an iteration this is, in words
    reason: Text
    plain: NotRequired[Text]  # the reason at the first level, with no formula
    lines: list[int]  # of the pseudocode
    roles: str
    tables: list[Table]  # what decides this step
    state: list[Table]  # x, y, d and A_B, or the dictionary
    duality: list[Table]
    prices: NotRequired[Prices]
    level: NotRequired[
        dict[str, Any]
    ]  # a level line to slide. methods/graphical/level.py has its keys.
    points: NotRequired[
        list[dict[str, Any]]
    ]  # basic solutions: point, name, and `of` which constraints
    marks: NotRequired[list[Mark]]
    close: NotRequired[CloseUp]
    voices: NotRequired[str]  # the roles drawn as such: three at most, and the violated
    violated: NotRequired[list[int]]  # in 3D, all such constraints, whatever their role
    scores: NotRequired[dict[str, str]]  # labels by constraint, where a rule has its own
    bare: NotRequired[bool]  # its proof has no use for the working set
    change: NotRequired[dict[str, list[int]]]  # the constraints that this step takes `in` and `out`
    check: NotRequired[str]  # SymPy that works out this beat, after the story's `check`
    caption: NotRequired[str]  # of the region
    walked: NotRequired[int]  # how much of the story's path lies behind
    cone: NotRequired[Cone]
    tree: NotRequired[TreeView]
    subrun: NotRequired[int]  # the run within this one that it is about, such as a node's
    mu: NotRequired[float]  # where the slider of the central path rests
    bars: NotRequired[dict[str, list[list[float]]]]  # residuals, multipliers: [constraint, value]
    factor: NotRequired[int]  # which of a large run's patterns of R to show
    questions: NotRequired[list[Question]]  # about the next step
    layouts: NotRequired[dict[str, dict[str, Any]]]  # for each other one, the keys that differ
    afresh: NotRequired[Frame]  # after a ray: the empty state that the next questions are about


class Shadow(TypedDict):
    """The region's shadow on the plane of −dᵀx and the objective, for the shadow vertex rule."""

    first: int  # the step at which the path starts
    path: Points  # for each step from there
    outline: Points


class CentralPath(TypedDict):
    """Points of the central path at even steps of log₁₀ μ, with their derivatives by that."""

    logs: list[float]  # the first and the last
    points: Points
    slopes: Points


class Products(TypedDict):
    """For each iterate, log₁₀ of the gap, and of some constraints' slack times multiplier."""

    gap: list[float]
    lines: list[list[float]]


class Story(TypedDict):
    """One run. `frames` may cover only a window of a long run; the rest describes all of it."""

    name: str
    traits: dict[str, Any]  # engine/method.py describes them
    layouts: list[str]  # in which its numbers can be shown, that of the frames first
    exact: bool
    status: str
    iterations: int
    rescue: str  # what to say beside the count once the guard has taken over
    notes: list[str]
    pseudocode: list[tuple[int, Text]]  # indent, line
    kinds: list[str]  # of each step
    beats: str  # of each step: 1 or 2
    degenerate: list[int]  # the steps that are degenerate pivots
    strip: Strip
    counts: list[int]  # the iterations made, from step 0
    measures: dict[str, list[float]]  # objective, violation and size, or bound, from step 0
    shadow: NotRequired[Shadow]
    marks: NotRequired[list[Mark]]  # drawn in all its frames
    central: NotRequired[CentralPath]
    products: NotRequired[Products]
    gap: NotRequired[dict[str, list[float | None]]]  # an integer run's bound and incumbent
    path: Points
    arrivals: list[int]  # the step at which x reached each point of the path
    key: dict[str, str]  # the words for each style
    terms: dict[str, str]  # the meaning of each term that its reasons may use
    tray: str  # what the picture calls the working set
    symbols: dict[str, str]  # the letters for the point and the multipliers
    check: NotRequired[str]  # the problem in SymPy
    frames: list[Frame]
    patterns: NotRequired[dict[str, Any]]


class PlayerData(TypedDict):
    """What a player is given: one problem and one to four runs."""

    name: str
    title: str
    tale: str  # what the problem is about, if it has a story
    n: int
    m: int
    statement: Table
    dual: Table | None
    stage: Stage | None
    styles: dict[str, dict[str, Any]]
    areas: list[str]  # the styles that the key shows as a patch
    stories: list[Story]
    book: str  # if any run has a tableau
    undrawn: NotRequired[str]  # why there is no stage
    graphical: NotRequired[bool]  # its one story is the graphical method, and no run
    integer: NotRequired[bool]  # its runs are of methods for integer programs
    asks: bool  # the frames hold questions
    summary: NotRequired[Table]
    fork: NotRequired[dict[str, Any]]  # where the runs first differ: position, reason


def full_title(frame: Frame) -> str:
    """Gives a frame's title, with its beat."""
    return ": ".join(filter(None, (frame["title"], frame.get("beat"))))


def printed_tables(frame: Frame) -> list[Table]:
    """Gives a frame's tables for paper, where the beat before is still in sight."""
    own = [table for table in frame["tables"] if "shows" not in table]
    numbers = [table for table in frame["state"] if "shows" in table]
    return own + numbers if frame.get("beat") or not frame["position"] else numbers + own


class LiveRow(TypedDict):
    a: list[str]
    relation: str
    b: str


class LiveModel(TypedDict):
    """A problem's exact numbers, for a player that redraws its region under the hand."""

    names: list[str]
    sense: str
    lead: str  # how the label of a level line begins
    objective: list[str]
    constant: str
    rows: list[LiveRow]
