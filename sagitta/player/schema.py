"""What a host tells a player, and what a player asks of its host.

With story/schema.py, this is the source of the JavaScript's types. See scripts/write_js_types.py.
"""

from typing import TypedDict

from sagitta.story.schema import LiveModel
from sagitta.story.text.tree import Text


class StartNotation(TypedDict):
    layout: str
    decimals: bool


class StartView(TypedDict, total=False):
    """The view at which a player begins."""

    introduces: bool  # at the first level, with the fewest panels
    position: int
    notation: StartNotation
    turn: str  # the depth of Your turn, if it is on: choices, numbers or tableau
    whatIf: dict[str, str]  # `vary` and `to`
    rowwise: bool
    tab: str
    hide: list[str]
    until: int  # in a lesson, the last step that can be reached
    plain: int  # in a lesson, 1 for no shorthand
    still: int  # in a lesson, 1 for no controls


class CornerStart(TypedDict):
    """A crossing in the picture at which a run can be started."""

    point: list[float]
    of: list[int]
    feasible: bool


class PlayerConfig(TypedDict, total=False):
    """What `Player.load` takes. An exported file gives only `data`, `start` and `whatIf`."""

    data: str  # the packed PlayerData
    start: StartView
    whatIf: str  # the packed curves of What if
    subruns: dict[str, str]  # packed, by their place in the run
    key: str  # which of a page's players this is
    subject: str  # another one for each problem and rules
    problem: str  # another one for each problem
    opening: str  # another one makes the player begin again at `start`
    visitor: str
    live: bool  # it has a host to ask for more
    stopped: bool  # what it asked for was cancelled
    answers: str  # the id of the last event that the host has handled
    manualChoices: list[tuple[int, int, int]]  # the choices made by hand: event, stage, winner
    ruleIterations: int  # of the run with none
    starts: list[CornerStart] | None
    embedded: bool  # among other things, as in a lesson or an exercise
    address: str  # the page's query, to which it adds its own keys
    exports: bool
    setsHomework: bool
    steers: bool  # it may change the start, and go on from an optimum
    startsOn: list[int]
    hasStart: bool
    preface: Text
    canUndo: bool
    canRedo: bool
    methods: list[tuple[str, str, bool]]  # to start at a corner: name, title, whether it walks
    editable: LiveModel  # the problem, where its lines can be dragged


class DragEdit(TypedDict, total=False):
    """A change made in a 2D picture. Numbers are fractions, and constraints count from 1."""

    objective: list[str]
    add: list[str]
    relation: str
    b: str
    move: int
    remove: int


class PlayerEvent(TypedDict, total=False):
    """A player's request. It repeats one until `answers` has its id."""

    id: str
    visitor: str
    position: int
    questions: bool
    corners: bool
    vary: str
    subrun: int
    manualChoices: list[tuple[int, int, int]]
    export: dict[str, str]  # open Share, with these keys of the view
    goOn: bool
    homework: bool  # set this problem
    start: list[int]
    startAt: list[str]  # a point inside
    method: str
    problem: str  # whose constraints `start` and `edit` name
    edit: DragEdit
    undo: bool
    redo: bool
