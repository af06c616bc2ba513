"""The whole state of the app as a query string, or as a file where a link would be too long.

A link has the oldest version that can hold it, and one without `v` is version 1.
docs/sharing.md lists the keys.
"""

import json
import re
import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from hashlib import sha256
from typing import Any
from urllib.parse import quote, unquote, urlencode

from sagitta.engine.method import ManualChoice, Settings
from sagitta.methods.registry import DEFAULT_METHOD, all_flags, configure, user_flags, usual_method
from sagitta.model import limits
from sagitta.model.errors import InputError
from sagitta.model.notation import NOTATION_FLAGS, Notation, take_notation
from sagitta.model.problem import TYPED, Problem
from sagitta.player.schema import StartView
from sagitta.stored import upgrade

VERSION, FILE_VERSION = 2, 1
FILE_FORMAT = "sagitta-state"
DEFAULT_PROBLEM = "km02"
TOO_LARGE = "too-large"  # the key that stands in for a problem that the address cannot hold
DEFAULT_PANES = (configure(), configure(method="simplex"))
INTEGER_PANES = (configure("branch"), configure("branch", search="best"))
MOST_PANES = 4
PANELS = ("picture", "reason", "numbers", "cone", "code", "strip")
BEYOND_THE_FIRST_LEVEL = PANELS[2:]
TABS = ("step", "problem", "dual", "prices", "what-if", "check", "scores", "numbers", "overlay")
TURNS = ("choices", "numbers", "tableau")
_VIEW_KEYS = (
    "step",
    "beat",
    "decimals",
    "tableau",
    "rows",
    "turn",
    "tab",
    "hide",
    "level",
    "vary",
    "to",
    "page",
)


def _key_of(flag: str) -> str:
    return "detours" if flag == "manual_choices" else flag.replace("_", "-")


RULE_KEYS, SETTING_KEYS, NOTATION_KEYS = (
    tuple(map(_key_of, flags))
    for flags in ((*user_flags(), "manual_choices"), all_flags(), NOTATION_FLAGS)
)
KEYS = (
    "v",
    "problem",
    "lp",
    "relax",
    "dual",
    "panes",
    TOO_LARGE,
    *SETTING_KEYS,
    *_VIEW_KEYS,
    *upgrade.OLD_KEYS,
)
# These may hold the signs that part keys and panes, so all are quoted but those given here.
_USERS_OWN = {"basis": ",[]()", "enter": "=*/^()", "add": "=*/^()"}
_LISTS = ("start", "start-at", "start_at", "basis", "row-order", "row_order")


@dataclass(frozen=True)
class Link:
    """What a link holds. The problem is a catalogue name, unless there is text."""

    problem: str = DEFAULT_PROBLEM
    text: str | None = None
    relax: bool = False
    dual: bool = False
    settings: Settings = field(default_factory=configure)
    panes: tuple[Settings, ...] = DEFAULT_PANES
    view: Mapping[str, str] = field(default_factory=dict, compare=False)  # the player's own keys

    @property
    def notation(self) -> Notation:
        flags: dict[str, Any] = {key.replace("-", "_"): v for key, v in self.view.items()}
        return take_notation(
            flags | {key: flags.get(key) == "1" for key in ("tableau", "decimals")}
        )

    @property
    def is_graphical(self) -> bool:
        return self.settings.method.traits.by_drawing

    def suited_to(self, problem: Problem) -> "Link":
        """Gives the link with the usual methods for its kind of problem, unless it names one."""
        is_integer, own = bool(problem.integers) and not self.relax, self.settings
        if own.method.traits.is_integer != is_integer and (
            own.method.traits.is_integer or own.method.name == DEFAULT_METHOD
        ):
            own = own.with_method(usual_method(problem if is_integer else problem.relaxed()))
        if all(pane.method.traits.is_integer == is_integer for pane in self.panes):
            return replace(self, settings=own)
        return replace(self, settings=own, panes=INTEGER_PANES if is_integer else DEFAULT_PANES)

    def start(self) -> StartView:
        """Gives the view as a player takes it."""
        view = self.view
        step = whole_number("step", view.get("step", "0"))
        notation, has_layout = self.notation, "layout" in view or view.get("tableau") == "1"
        first_level = view.get("level") == "1"
        hidden = BEYOND_THE_FIRST_LEVEL if first_level else view.get("hide", "").split(",")
        return {
            "introduces": first_level,
            "position": max(0, 2 * step - (view.get("beat") == "choice")),
            "notation": {
                "layout": notation.layout if has_layout else "",
                "decimals": notation.decimals,
            },
            "turn": view["turn"] if view.get("turn") in TURNS else "",
            "whatIf": {key: view.get(key, "")[:100] for key in ("vary", "to")},
            "rowwise": view.get("rows") == "1",
            "tab": view["tab"] if view.get("tab") in TABS else "step",
            "hide": [name for name in hidden if name in PANELS],
        }


def notation_keys(notation: Notation) -> dict[str, str]:
    keys = {flag.replace("_", "-"): value for flag, value in notation.flags().items()}
    return keys | ({"decimals": "1"} if notation.decimals else {})


def to_parameters(link: Link) -> dict[str, str]:
    parameters = {"v": str(upgrade.version_for(link.problem) if link.text is None else 1)}
    if link.text is None:
        parameters["problem"] = link.problem
    else:
        parameters |= {"name": link.problem, "lp": packed(link.text)}
    parameters |= {key: "1" for key in ("relax", "dual") if getattr(link, key)}
    parameters |= settings_keys(link.settings)
    if link.panes != DEFAULT_PANES:
        parameters["panes"] = "~".join(map(rules_key, link.panes))
    return parameters | dict(link.view)


def to_query(link: Link) -> str | None:
    """Writes a link's query. None where the problem is too large for one."""
    if len(link.text or "") > limits.TEXT_CHARACTERS:
        return None
    query = urlencode(to_parameters(link), safe=":,~")
    return query if len(query) <= limits.LINK_CHARACTERS else None


def to_address(link: Link) -> str:
    """Gives the query.

    A problem too large for it is named by a digest, for whoever still holds it.
    """
    if query := to_query(link):
        return query
    parameters = to_parameters(replace(link, text=None))
    del parameters["problem"]
    return urlencode(parameters | {TOO_LARGE: digest(link)}, safe=":,~")


def digest(link: Link) -> str:
    """Gives a short hash of a link's problem."""
    return sha256((link.text or link.problem).encode(errors="replace")).hexdigest()[:12]


def from_parameters(parameters: Mapping[str, str], *, from_file: bool = False) -> Link:
    """Reads a link. Keys that it does not know, as mail programs add, are passed over."""
    parameters = _as_flags_are_spelt(parameters)
    # The player adds its own few keys to a query that may already be at the limit.
    if not from_file and sum(map(len, parameters.values())) > limits.LINK_CHARACTERS + 300:
        raise InputError(f"the link is longer than {limits.LINK_CHARACTERS:,} characters")
    if (version := whole_number("version", parameters.get("v", "1"))) > VERSION:
        raise InputError("this was made by a newer Sagitta", hint="Upgrade to open it.")
    if TOO_LARGE in parameters:
        raise InputError(
            "its problem was too large for a link",
            hint="Open its file again, or the state file that Share offers.",
            code="too-large",
        )
    problem, text = parameters.get("problem", DEFAULT_PROBLEM), None
    if "lp" in parameters:
        most = limits.FILE_BYTES if from_file else limits.TEXT_CHARACTERS
        problem, text = parameters.get("name", TYPED), unpacked(parameters["lp"], most)
    elif not re.fullmatch(r"[\w-]+(:[\w=,./+ -]*)?", problem):
        problem, text = TYPED, problem
    else:
        problem = upgrade.problem_name(problem, version)
    panes: tuple[Settings, ...] = DEFAULT_PANES
    if "panes" in parameters:
        panes = tuple(rules_from(pane) for pane in parameters["panes"].split("~"))
        if not 2 <= len(panes) <= MOST_PANES:
            raise InputError(f"a comparison has 2 to {MOST_PANES} panes, not {len(panes)}")
    link = Link(
        problem[: limits.NAME_CHARACTERS],
        text,
        parameters.get("relax") == "1",
        parameters.get("dual") == "1",
        settings_from(parameters),
        panes,
        {key: parameters[key] for key in (*_VIEW_KEYS, *NOTATION_KEYS) if key in parameters},
    )
    link.start()  # a bad step is refused here, with the rest
    return link


def to_file(link: Link) -> dict[str, Any]:
    return {"format": FILE_FORMAT, "version": FILE_VERSION, "state": to_parameters(link)}


def from_file(data: bytes) -> Link | None:
    """Gives the link in a saved state or a saved run. None for any other file."""
    if len(data) > limits.FILE_BYTES or b'"state"' not in data:
        return None
    try:
        state = json.loads(data)["state"]
    except (ValueError, KeyError, TypeError, RecursionError):
        return None
    if not isinstance(state, dict) or not all(isinstance(v, str) for v in state.values()):
        raise InputError("the file's \"state\" must hold a link's keys, each with a string")
    return from_parameters(state, from_file=True)


def settings_keys(settings: Settings) -> dict[str, str]:
    written = {
        _key_of(key): ",".join(map(str, value)) if isinstance(value, tuple) else str(value)
        for key, value in settings.flags().items()
    }
    if settings.method.name == DEFAULT_METHOD:
        del written["method"]
    if not settings.guard:
        written["guard"] = "off"
    if settings.manual_choices:
        written["detours"] = "_".join(
            f"{d.event}.{d.stage}.{d.winner}" for d in settings.manual_choices
        )
        if settings.method.traits.walks_vertices:
            for key in upgrade.PATH_SETTINGS:
                written[key] = settings.value(key.replace("-", "_"))
    return written


def _as_flags_are_spelt(parameters: Mapping[str, str]) -> dict[str, str]:
    """Respells the key phase_one as phase-one."""
    return {key.replace("_", "-"): value for key, value in parameters.items()}


def settings_from(parameters: Mapping[str, str]) -> Settings:
    """Reads settings from strings, under the names of the command line's flags."""
    given = upgrade.settings_keys(_as_flags_are_spelt(parameters))
    values: dict[str, Any] = {
        key.replace("-", "_"): given[key] for key in SETTING_KEYS if key in given
    }
    if "guard" in values:
        if values["guard"] not in ("on", "off"):
            raise InputError(f"the guard is on or off, not {values['guard'][:30]!r}")
        values["guard"] = values["guard"] == "on"
    for name in values.keys() & {"limit", "rule_seed"}:
        values[name] = whole_number(name.replace("_", " "), values[name])
    if "tolerance" in values:
        try:
            values["tolerance"] = float(values["tolerance"])
        except ValueError:
            raise InputError(f"the tolerance {values['tolerance'][:30]!r} is no number") from None
    if "detours" in values:
        values["manual_choices"] = tuple(map(_read_choice, values.pop("detours").split("_")))
    return configure(**values)


def rules_key(settings: Settings) -> str:
    """Gives one set of rules as a link holds it, such as method:simplex,enter:least-index."""
    written = settings_keys(settings) or {"method": settings.method.name}
    for key in written.keys() & _USERS_OWN:
        written[key] = quote(written[key], safe=_USERS_OWN[key]).replace("~", "%7E")
    return ",".join(map(":".join, written.items()))


def rules_from(text: str) -> Settings:
    """Reads what `rules_key` wrote."""
    pairs = rule_pairs(text, ":")
    return settings_from(
        {k: unquote(v or "") if k in _USERS_OWN else v or "" for k, v in pairs.items()}
    )


def rule_pairs(text: str, sign: str) -> dict[str, str | None]:
    """Splits key:value,key:value. A start, a basis or a formula runs on over its own commas."""
    pairs: dict[str, str | None] = {}
    key = ""
    for part in text.split(","):
        is_open = (pairs.get(key) or "").count("(") > (pairs.get(key) or "").count(")")
        if (key in _LISTS and sign not in part) or (key in ("enter", "add") and is_open):
            pairs[key] = f"{pairs[key]},{part}"
            continue
        key, has_sign, value = (each.strip() for each in part.partition(sign))
        pairs[key] = value if has_sign else None
    return pairs


def _read_choice(text: str) -> ManualChoice:
    parts = text.split(".")
    if len(parts) != 3:
        raise InputError(f"a detour is three numbers with points between, not {text[:30]!r}")
    return ManualChoice(*(whole_number("detour", part) for part in parts))


def whole_number(what: str, text: str, low: int = 0, high: int = 10**12 - 1) -> int:
    """Reads a whole number in a link, and refuses one that is out of range."""
    if not (re.fullmatch("[0-9]{1,12}", text) and low <= int(text) <= high):
        span = f" from {low} to {high:,}" if high < 10**12 - 1 else f", {low} or more"
        raise InputError(f"the {what} must be a whole number{span}, not {text[:30]!r}")
    return int(text)


def packed(text: str) -> str:
    """Compresses text for a link."""
    return urlsafe_b64encode(zlib.compress(text.encode(errors="replace"), 9)).decode().rstrip("=")


def unpacked(code: str, most: int) -> str:
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(urlsafe_b64decode(code + "=" * (-len(code) % 4)), most)
        if inflater.eof:
            return data.decode()
    except (ValueError, zlib.error):
        data = b""
    if len(data) == most:
        raise InputError(f"the link's problem unpacks to more than {most:,} characters")
    raise InputError("the link's problem is damaged", hint="It may have been cut short in copying.")
