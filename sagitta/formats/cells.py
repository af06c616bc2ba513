"""CSV that a spreadsheet reads rightly, and will not run."""

import re

_PLAIN_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")
_STARTS_A_FORMULA = re.compile(r"[\t\r\n']|\s*[-=+@＝＋－＠]")


def inert(text: str) -> str:
    """Puts an apostrophe before text that a spreadsheet could take for a formula."""
    is_live = _STARTS_A_FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text)
    return "'" + text if is_live else text


def for_excel(text: str) -> str:
    """Adds a byte-order mark, without which Excel reads UTF-8 as the old code page."""
    return text if text.isascii() else "\ufeff" + text
