"""Problems from textbooks, and a reader of what the player shows, as SymPy."""

import re
from functools import cache

from sympy import Rational, Symbol, sympify

from sagitta.story.text.tree import flattened, plain

WYNDOR = "max 3x1 + 5x2; x1 <= 4; 2x2 <= 12; 3x1 + 2x2 <= 18; x1, x2 >= 0"
WYNDORS_DUAL = "min 4y1 + 12y2 + 18y3; y1 + 3y3 >= 3; 2y2 + 2y3 >= 5; y1, y2, y3 >= 0"
RADIATION = (
    "min 0.4x1 + 0.5x2; 0.3x1 + 0.1x2 <= 2.7; 0.5x1 + 0.5x2 = 6; 0.6x1 + 0.4x2 >= 6; x1, x2 >= 0"
)
TYPED_SLACKS = (
    "max 3x1 + 5x2; x1 + s1 = 4; 2x2 + s2 = 12; 3x1 + 2x2 + s3 = 18; x1, x2, s1, s2, s3 >= 0"
)
SIGNS = "min 2a - 3b + c + 7; a + b + c >= 2; a - b <= -1; b + 2c = 3; b <= 9; a <= 0; b >= 0"
M = Symbol("M")


def sides(text):
    """The formula in a cell, cut at = and ←. An empty cell is 0."""
    return _sides(tuple(flattened(atom for node in text if node[0] == "m" for atom in node[1:])))


def _atom(atom):
    if atom[0] == "times":
        return _atom(atom[1]) * _atom(atom[2])
    if atom[0] in ("q", "n"):
        return Rational((atom[1] or atom[2]).replace("−", "-"))
    return Symbol(plain([("m", atom)]))


@cache  # SymPy's parser is slow, and most cells have been seen before
def _sides(atoms):
    names, code = {}, ""
    for atom in atoms:
        if atom == ("o", "′"):
            last = f"v{len(names) - 1}"
            names[last] = Symbol(names[last].name + "′")
            continue
        follows = re.search(r"[\w)]$", code)
        if atom[0] == "o":
            code += "*" * bool(follows and atom[1] == "(") + atom[1].replace("−", "-")
            continue
        value = _atom(atom)
        code += "*" * bool(follows) + f"v{len(names)}"
        names[f"v{len(names)}"] = value
    return tuple(sympify(part or "0", names).expand() for part in re.split("[=←]", code))


def value(text):
    return sides(text)[0]
