"""CSV that a spreadsheet reads rightly, and will not run."""

from __future__ import annotations

import re

_PLAIN_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")
_STARTS_A_FORMULA = re.compile(r"[\t\r\n']|\s*[-=+@＝＋－＠]")


def inert(text: str) -> str:
    """The text, behind an apostrophe where a spreadsheet could take it for a formula.

    A plain negative number stays as it is. Removing one leading apostrophe undoes this.
    """
    is_live = _STARTS_A_FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text)
    return "'" + text if is_live else text


def for_excel(text: str) -> str:
    """Without a byte-order mark, Excel reads UTF-8 as the system's old code page."""
    return text if text.isascii() else "\ufeff" + text
