"""How a run is written down: a book's layout, signs and names. It changes no pivot."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from sagitta.model.settings import require

PLAIN = "plain"


@dataclass(frozen=True)
class Notation:
    """`notation_of` makes these from the flags that users give. SWITCHES explains the fields."""

    book: str = PLAIN
    layout: str = "dictionary"
    objective_row: str = "bottom"
    signs: str = "z-c"
    sense: str = "kept"
    rhs_side: str = "right"
    margin: str = "none"
    names: str = PLAIN
    artificials: str = "dropped"
    decimals: bool = False

    def flags(self) -> dict[str, str]:
        """Gives the book, and each switch that differs from it."""
        own = notation_of(self.book)
        switches = {k: getattr(self, k) for k in SWITCHES if getattr(self, k) != getattr(own, k)}
        return ({} if self.book == PLAIN else {"book": self.book}) | switches


class Switch(NamedTuple):
    label: str
    values: Mapping[str, str]


class Book(NamedTuple):
    title: str
    phase_one: str  # how it starts from an infeasible origin. Choosing the book does not set that.
    switches: Mapping[str, str]


_TABLEAU = {"layout": "tableau", "objective_row": "top", "artificials": "phase-1"}
BOOKS = {
    PLAIN: Book("Plain", "", {}),
    "hillier": Book("Hillier–Lieberman", "big-m", _TABLEAU | {"sense": "max", "margin": "z"}),
    "taha": Book("Taha", "two-phase", _TABLEAU),
    "winston": Book("Winston", "two-phase", _TABLEAU | {"margin": "z"}),
    "chvatal": Book("Chvátal", "x0", {"sense": "max"}),
    "vanderbei": Book("Vanderbei", "x0", {"sense": "max", "objective_row": "top"}),
    "bertsimas": Book(
        "Bertsimas–Tsitsiklis",
        "two-phase",
        _TABLEAU | {"signs": "c-z", "sense": "min", "rhs_side": "left"},
    ),
    "cj-zj": Book(
        "Cj − Zj",
        "big-m",
        _TABLEAU | {"objective_row": "bottom", "signs": "c-z", "margin": "costs"},
    ),
    "finite": Book("Finite mathematics", "", _TABLEAU | {"objective_row": "bottom", "margin": "z"}),
}
SWITCHES = {
    "layout": Switch(
        "Layout", {"dictionary": "Dictionary", "tableau": "Tableau", "revised": "Revised"}
    ),
    "objective_row": Switch("Objective row", {"bottom": "Below", "top": "On top"}),
    "signs": Switch("Its signs in a tableau", {"z-c": "z − c", "c-z": "c − z"}),
    "sense": Switch("Min and max", {"kept": "As given", "max": "Always max", "min": "Always min"}),
    "rhs_side": Switch("Right-hand side", {"right": "Right", "left": "Left"}),
    "margin": Switch("Margin", {"none": "None", "z": "z column", "costs": "Costs and Zj"}),
    "names": Switch("Names", {name: book.title for name, book in BOOKS.items()}),
    "artificials": Switch(
        "Artificial columns",
        {"dropped": "While basic", "phase-1": "Through phase 1", "kept": "Always, for B⁻¹"},
    ),
}
LAYOUTS = tuple(SWITCHES["layout"].values)
NOTATION_FLAGS = ("book", *SWITCHES)


def notation_of(book: str | None = None, *, decimals: bool = False, **switches: Any) -> Notation:
    """Makes a book's notation. A switch that is None or absent is as the book has it."""
    book = PLAIN if book is None else book
    require("book", book, BOOKS)
    given = {key: value for key, value in switches.items() if value is not None}
    for key, value in given.items():
        require(f"value of {key.replace('_', '-')}", value, SWITCHES[key].values)
    own: dict[str, Any] = {"names": book, **BOOKS[book].switches}
    return replace(Notation(book, decimals=decimals), **own | given)


def take_notation(flags: dict[str, Any], base: Notation | None = None) -> Notation:
    """Takes its own keywords out of `flags`. Unless they name a book, they change `base`."""
    own = {key: flags.pop(key, None) for key in (*NOTATION_FLAGS, "tableau", "decimals")}
    given = {key: value for key, value in own.items() if value is not None}
    if given.pop("tableau", False):
        given.setdefault("layout", "tableau")
    base = base or Notation()
    kept: dict[str, Any] = {} if "book" in given else base.flags()
    kept["decimals"] = base.decimals
    return notation_of(**kept | given)
