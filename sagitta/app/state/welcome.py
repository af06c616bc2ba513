"""What a visitor starts with whose address says nothing. A teacher can set the method and book."""

import os
from urllib.parse import parse_qsl, urlencode

from sagitta.methods.registry import DEFAULT_METHOD, METHODS
from sagitta.model.notation import PLAIN

USUAL = {"problem": "workshop", "level": "1"}  # a link that names no problem still means km02
_SETTING = "SAGITTA_WELCOME"


def set_teachers_keys(method: str | None, book: str | None) -> None:
    """Sets the method and book for this process, and for the server that it starts."""
    keys = {"method": method != DEFAULT_METHOD and method, "book": book != PLAIN and book}
    os.environ[_SETTING] = urlencode({key: value for key, value in keys.items() if value})


def teachers_keys() -> dict[str, str]:
    """Gives the method and book that the teacher has set, as a link's keys."""
    return dict(parse_qsl(os.environ.get(_SETTING, "")))


def welcome_keys() -> dict[str, str]:
    """Gives the keys of the first screen. A method with a tableau opens with that in view."""
    keys = USUAL | teachers_keys()
    if METHODS[keys.get("method", DEFAULT_METHOD)].traits.layouts:
        del keys["level"]
        keys["hide"] = "cone,code"
    return keys
