"""The whole state of the app as a query string, or as a file where a link would be too long.

Version 1. A link without `v` is version 1 too. docs/sharing.md lists the keys.
"""

from __future__ import annotations

import json
import re
import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any
from urllib.parse import urlencode

from sagitta.model import limits
from sagitta.model.errors import InputError
from sagitta.model.settings import Detour, Settings

VERSION = 1
FILE_FORMAT = "sagitta-state"
DEFAULT_PROBLEM = "km02"
TOO_LARGE = "too-large=1"  # in the address bar, in place of a problem that it cannot hold
DEFAULT_PANES = (Settings(), Settings(method="simplex"))
MOST_PANES = 4
PANELS = ("reason", "numbers", "cone", "code", "strip")
TABS = ("step", "problem", "dual", "prices", "overlay")
_VIEW_KEYS = ("step", "beat", "decimals", "tableau", "turn", "tab", "hide", "page")
_SETTING_KEYS = tuple(f.name for f in fields(Settings))


@dataclass(frozen=True)
class Link:
    """Where a user is. The problem is a catalogue name, unless there is text."""

    problem: str = DEFAULT_PROBLEM
    text: str | None = None
    relax: bool = False
    dual: bool = False
    settings: Settings = field(default_factory=Settings)
    panes: tuple[Settings, ...] = DEFAULT_PANES
    view: Mapping[str, str] = field(default_factory=dict, compare=False)  # the player's own keys

    def start(self) -> dict[str, Any]:
        """The view as a player takes it."""
        view = self.view
        step = _whole("step", view.get("step", "0"))
        return {
            "position": max(0, 2 * step - (view.get("beat") == "choice")),
            "decimals": view.get("decimals") == "1",
            "tableau": view.get("tableau") == "1",
            "turn": view.get("turn") in ("choices", "numbers"),
            "hard": view.get("turn") == "numbers",
            "tab": view.get("tab") if view.get("tab") in TABS else "step",
            "hide": [name for name in view.get("hide", "").split(",") if name in PANELS],
        }


def to_parameters(link: Link) -> dict[str, str]:
    parameters = {"v": str(VERSION)}
    if link.text is None:
        parameters["problem"] = link.problem
    else:
        packed = urlsafe_b64encode(zlib.compress(link.text.encode(errors="replace"), 9))
        parameters |= {"name": link.problem, "lp": packed.decode().rstrip("=")}
    parameters |= {key: "1" for key in ("relax", "dual") if getattr(link, key)}
    parameters |= _settings_to(link.settings)
    if link.panes != DEFAULT_PANES:
        panes = (_settings_to(pane) or {"method": pane.method} for pane in link.panes)
        parameters["panes"] = "~".join(",".join(map(":".join, pane.items())) for pane in panes)
    return parameters | dict(link.view)


def to_query(link: Link) -> str | None:
    """None where the problem is too large for a link."""
    if len(link.text or "") > limits.TEXT_CHARACTERS:
        return None
    query = urlencode(to_parameters(link), safe=":,~")
    return query if len(query) <= limits.LINK_CHARACTERS else None


def from_parameters(parameters: Mapping[str, str], *, from_file: bool = False) -> Link:
    """Keys that it does not know, such as those that mail programs add, are passed over."""
    # The player adds its own few keys to a query that may already be at the limit.
    if not from_file and sum(map(len, parameters.values())) > limits.LINK_CHARACTERS + 200:
        raise InputError(f"the link is longer than {limits.LINK_CHARACTERS:,} characters")
    if _whole("version", parameters.get("v", "1")) > VERSION:
        raise InputError("this was made by a newer Sagitta", hint="Upgrade to open it.")
    if "too-large" in parameters:
        raise InputError(
            "its problem was too large for a link",
            hint="Open its file again, or the state file that Share offers.",
        )
    problem, text = parameters.get("problem", DEFAULT_PROBLEM), None
    if "lp" in parameters:
        most = limits.FILE_BYTES if from_file else limits.TEXT_CHARACTERS
        problem, text = parameters.get("name", "typed"), _unpacked(parameters["lp"], most)
    elif not re.fullmatch(r"[\w-]+(:[\w=,./+ -]*)?", problem):
        problem, text = "typed", problem
    panes: tuple[Settings, ...] = DEFAULT_PANES
    if "panes" in parameters:
        panes = tuple(_pane(pane) for pane in parameters["panes"].split("~"))
        if not 2 <= len(panes) <= MOST_PANES:
            raise InputError(f"a comparison has 2 to {MOST_PANES} panes, not {len(panes)}")
    link = Link(
        problem[: limits.NAME_CHARACTERS],
        text,
        parameters.get("relax") == "1",
        parameters.get("dual") == "1",
        settings_from(parameters),
        panes,
        {key: parameters[key] for key in _VIEW_KEYS if key in parameters},
    )
    link.start()  # a bad step is refused here, with the rest
    return link


def to_file(link: Link) -> dict[str, Any]:
    return {"format": FILE_FORMAT, "version": VERSION, "state": to_parameters(link)}


def from_file(data: bytes) -> Link | None:
    """The link in a saved state or a saved run. None for any other file."""
    if len(data) > limits.FILE_BYTES or b'"state"' not in data:
        return None
    try:
        state = json.loads(data)["state"]
    except (ValueError, KeyError, TypeError, RecursionError):
        return None
    if not isinstance(state, dict) or not all(isinstance(v, str) for v in state.values()):
        raise InputError("the file's \"state\" must hold a link's keys, each with a string")
    return from_parameters(state, from_file=True)


def _settings_to(settings: Settings) -> dict[str, str]:
    written = {key: str(value) for key, value in settings.changed().items()}
    if not settings.guard:
        written["guard"] = "off"
    if settings.detours:
        written["detours"] = "_".join(f"{d.event}.{d.stage}.{d.winner}" for d in settings.detours)
    return written


def settings_from(parameters: Mapping[str, str]) -> Settings:
    """From strings, under the names of the command line's flags."""
    values: dict[str, Any] = {key: parameters[key] for key in _SETTING_KEYS if key in parameters}
    if "guard" in values:
        if values["guard"] not in ("on", "off"):
            raise InputError(f"the guard is on or off, not {values['guard'][:30]!r}")
        values["guard"] = values["guard"] == "on"
    if "limit" in values:
        values["limit"] = _whole("limit", values["limit"])
    if "tolerance" in values:
        try:
            values["tolerance"] = float(values["tolerance"])
        except ValueError:
            raise InputError(f"the tolerance {values['tolerance'][:30]!r} is no number") from None
    if "detours" in values:
        values["detours"] = tuple(map(_detour, values["detours"].split("_")))
    return Settings(**values)


def _pane(text: str) -> Settings:
    pairs = (pair.partition(":") for pair in text.split(","))
    return settings_from({key: value for key, _, value in pairs})


def _detour(text: str) -> Detour:
    parts = text.split(".")
    if len(parts) != 3:
        raise InputError(f"a detour is three numbers with points between, not {text[:30]!r}")
    return Detour(*(_whole("detour", part) for part in parts))


def _whole(what: str, text: str) -> int:
    if not re.fullmatch(r"\d{1,12}", text, re.ASCII):
        raise InputError(f"the {what} must be a whole number, 0 or more, not {text[:30]!r}")
    return int(text)


def _unpacked(packed: str, most: int) -> str:
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(urlsafe_b64decode(packed + "=" * (-len(packed) % 4)), most)
        if inflater.eof:
            return data.decode()
    except (ValueError, zlib.error):
        data = b""
    if len(data) == most:
        raise InputError(f"the link's problem unpacks to more than {most:,} characters")
    raise InputError("the link's problem is damaged", hint="It may have been cut short in copying.")
