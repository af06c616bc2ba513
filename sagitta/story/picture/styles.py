"""How each mark looks, and the words for it in the key. Every renderer takes them from here.

Lengths are in em. Roles differ in their lines too, so that the colours can be lost in print.
"""

from dataclasses import dataclass

from sagitta.story.text.tree import symbol

# Light, then dark. One colour means one thing, and the region, which is always there, has none.
COLOURS = {
    "paper": ("FFFFFF", "0E1117"),
    "ink": ("1C2230", "F0F2F6"),
    "soft": ("555E6E", "AAB2C0"),
    "rule": ("D5D9E0", "3B404A"),
    "idle": ("6B7484", "8F99AA"),
    "region": ("B3AEA3", "77756F"),
    "rim": ("5E5A52", "BDBAB2"),
    "working": ("0B62B8", "62B0FF"),
    "entering": ("008035", "45E07F"),
    "leaving": ("B5179E", "F77DE4"),
    "candidate": ("9A6400", "F0B94A"),  # it opposes d
    "tight": ("0B7885", "55D0DC"),
    "conflict": ("CC1818", "FF6B61"),  # it is violated
    "direction": ("5B35D0", "AE9CFF"),
    "gold": ("F0B400", "FFD23F"),
    # For runs that share a picture, in which no constraint has a role.
    "run-0": ("27348B", "A5B4FC"),
    "run-1": ("C2540A", "FF9F55"),
    "run-2": ("0F766E", "4FD1C5"),
    "run-3": ("7C4A2D", "D9B48F"),
}
BEHIND = 1  # the layer of whatever faces away from the viewer


@dataclass(frozen=True, slots=True)
class Style:
    """How a kind of mark is drawn: its colour, layer, line and fill."""

    colour: str
    layer: int
    width: float = 0.1  # of a line, or the radius of a dot
    dashes: tuple[float, ...] = ()
    opacity: float = 1.0
    fill: float = 0.0  # of an area
    edge: float = 0.0  # the width of an area's outline
    round: bool = False
    behind: float = 0.0  # how much shows when it faces away
    shaded: bool = False  # its fill follows the light
    radius: float = 0.36  # of a dot
    lettering: str = ""  # its label's colour, where its own is too faint
    italic: bool = False
    size: float = 0.9  # of its label


_DOTTED, _DASHED = (0.01, 0.42), (0.85, 0.36)
STYLES = {
    "grid": Style("rule", 0, 0.05, opacity=0.7),
    "axis": Style("soft", 0, 0.06, opacity=0.7, italic=True, size=0.95),
    "tick": Style("soft", 0, radius=0.1, size=0.7),
    "cover": Style("working", 1, fill=0.07),
    "region": Style("region", 2, fill=0.45),
    "solid": Style("region", 2, fill=0.85, shaded=True),
    "open": Style("region", 2, dashes=(0.15, 0.3), fill=0.12, edge=0.06),
    "thin-region": Style("region", 3, 0.6, opacity=0.9, round=True, radius=0.55),
    "rim": Style("rim", 3, 0.075, round=True, behind=0.4),
    "cell": Style("soft", 2, 0.6, opacity=0.3, fill=0.13),
    "idle": Style("idle", 3, 0.06, opacity=0.55, fill=0.12, edge=0.06, size=0.76),
    "redundant": Style("idle", 3, 0.1, (0.01, 0.3), round=True, size=0.76),
    "ghost": Style("idle", 8, 0.09, (0.3, 0.25), radius=0.33, size=0.8),
    "sliding": Style("direction", 8, 0.14, fill=0.12, edge=0.08, size=0.95),
    "reached": Style("direction", 9, 0.36, fill=0.5, edge=0.14, round=True, radius=0.5),
    "chosen": Style("direction", 5, opacity=0.45, radius=0.8),
    "level": Style("soft", 3, 0.08, (1.3, 0.3, 0.15, 0.3), size=0.8),
    "guide": Style("soft", 8, 0.07, (0.2, 0.2)),
    "right-angle": Style("soft", 8, 0.06),
    "tight": Style("tight", 4, 0.1, (0.3, 0.18), fill=0.12, edge=0.1, size=0.8),
    "opposing": Style("candidate", 4, 0.11, fill=0.2, edge=0.1, size=0.8),
    "violated": Style("conflict", 4, 0.11, fill=0.14, edge=0.08, behind=1, size=0.8),
    "beyond": Style("working", 4, 0.07, opacity=0.55),
    "optimal": Style(
        "gold", 5, 1.0, opacity=0.85, fill=0.65, round=True, radius=0.7, lettering="ink"
    ),
    "flat": Style("working", 5, 0.75, opacity=0.27, fill=0.2, round=True),
    "working": Style("working", 6, 0.3, fill=0.27, edge=0.09, behind=0.45, size=0.85),
    "conflict": Style("conflict", 6, 0.22, (0.55, 0.16), fill=0.14, edge=0.16, behind=0.6),
    "leaving": Style(
        "leaving", 7, 0.28, _DOTTED, fill=0.22, edge=0.22, round=True, behind=0.7, size=0.85
    ),
    "entering": Style("entering", 7, 0.26, _DASHED, fill=0.3, edge=0.19, behind=0.7, size=0.85),
    "wrong": Style("conflict", 9, 0.22, (0.55, 0.16), fill=0.14, edge=0.16, behind=0.6),
    "pointed": Style("gold", 5, 0.6, opacity=0.6, fill=0.3, edge=0.25, round=True, behind=1),
    "cone": Style("working", 2, 0.6, opacity=0.3, fill=0.2),
    "new-cone": Style("entering", 2, 0.6, (0.3, 0.2), fill=0.1, edge=0.08),
    "path": Style("ink", 9, 0.13, round=True, radius=0.22, italic=True, size=0.72),
    "edge": Style("ink", 11, 0.19, (0.35, 0.25)),
    "descent": Style("soft", 10, 0.11, italic=True),
    "direction": Style("direction", 10, 0.24, italic=True, size=1),
    "ray": Style("direction", 10, 0.28, italic=True, size=1),
    "onward": Style("direction", 10, 0.2, _DOTTED, round=True),
    "corner": Style("rim", 13, radius=0.42, lettering="ink", size=0.85),
    "crossing": Style("conflict", 13, radius=0.3, size=0.8),
    "plan": Style("conflict", 13, radius=0.45, lettering="ink"),
    "point": Style("ink", 12, italic=True),
    "lattice": Style("ink", 8, 0.09, fill=0.1, edge=0.05, radius=0.19),
    "hull": Style("gold", 4, 0.3, fill=0.28, edge=0.1, radius=0.5),
    "subregion": Style("working", 3, 0.5, opacity=0.7, fill=0.26, edge=0.09, radius=0.6),
    "waiting": Style("tight", 3, 0.3, (0.3, 0.2), fill=0.14, edge=0.08, radius=0.5),
    "removed": Style("conflict", 4, 0.4, opacity=0.6, fill=0.28, radius=0.5),
    "added": Style("entering", 7, 0.18),
    "barrier": Style("working", 3, 0.06, opacity=0.5),
    "central": Style("tight", 7, 0.2, round=True, radius=0.3, size=0.8),
    "aim": Style("entering", 11, radius=0.42, size=0.85),
    "predictor": Style("leaving", 9, 0.14, (0.4, 0.25)),
    "ellipse": Style("direction", 5, 0.5, opacity=0.7, fill=0.16, edge=0.1),
    "run-0": Style("run-0", 9, 0.28),
    "run-1": Style("run-1", 9, 0.22, (0.7, 0.35)),
    "run-2": Style("run-2", 9, 0.22, _DOTTED, round=True),
    "run-3": Style("run-3", 9, 0.15, (0.8, 0.25, 0.15, 0.25)),
}
PLAIN = Style("ink", 10, 0.13, fill=0.13)  # for a style that has no entry
# The key shows these as a patch, and the others as a line.
AREAS = ("region", "solid", "cover", "cell", "hull", "subregion", "waiting", "removed", "ellipse")
# These roles' numbers stand in a filled badge.
FILLED = ("working", "entering", "conflict", "wrong")


def key_words(*, has_slacks: bool) -> dict[str, str]:
    """Gives the key's words for each style, in order. A key holds those that are drawn."""
    x = symbol("x")
    words = {
        "region": "feasible",
        "solid": "feasible",
        "working": "active",
        "beyond": "rest of its line",
        "cover": "allowed by the active ones",
        "entering": "entering",
        "leaving": "leaving",
        "opposing": "opposes d",
        "violated": f"violated by {x}",
        "tight": "tight, not active",
        "conflict": "in conflict",
        "flat": "null space",
        "level": f"same objective as {x}",
        "path": f"path of {x}",
        "edge": "next move",
        "pointer": "allowed side",
        "behind": "on a hidden face",
    }
    if has_slacks:  # there it is variables that enter and leave, against their constraints
        words |= {
            "working": "its variable is nonbasic",
            "cover": f"allowed near {x}",
            "entering": "reached: its variable leaves",
            "leaving": "moved off: its variable enters",
            "tight": "tight, yet basic",
        }
    return words
