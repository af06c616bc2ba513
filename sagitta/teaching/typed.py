"""Reads what a student types for an answer."""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

from sagitta.formats import read_number
from sagitta.model.errors import InputError

Entry = TypeVar("Entry")

# Such as “t =”, “x₁ =”, “z* =” or “(y2, y3) =”.
_LABEL = re.compile(r"\s*\(?[^\W\d][\w*′'(), ]{0,40}[=≈]")


def unlabelled(text: str) -> str:
    label = _LABEL.match(text)
    return text[label.end() if label else 0 :].strip()


def read_answer(text: str) -> Fraction:
    if not text.strip():
        raise InputError("type an answer first")
    return read_number(unlabelled(text) or text)


def read_entries(text: str, size: int, read: Callable[[str], Entry]) -> tuple[Entry, ...]:
    inside = (text if text.count("=") > 1 else unlabelled(text)).strip().strip("()[]").strip()
    # Semicolons, or commas with a space, leave the bare comma free to mark decimals.
    for separator in (";", r",\s+", ",", r"\s+") if size > 1 else ("\n",):
        if len(entries := re.split(separator, inside)) == size:
            return tuple(map(read, entries))
    example = ", ".join(str(k + 1) for k in range(size))
    raise InputError(f"the answer has {size} entries", hint=f"Write it like ({example}).")
