"""A drawing in the making. It clips its shapes, and places labels so that none covers another.

Every length is in em, the size of the type.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from math import atan2, cos, dist, pi, sin
from unicodedata import east_asian_width

from sagitta.export.picture.pens import SOFT, Pen, style_of
from sagitta.export.picture.plane import (
    Box,
    Spot,
    between,
    clip_line,
    clip_polygon,
    clip_segment,
    moved,
)
from sagitta.story.picture.styles import FILLED

BADGE = 1.35
BADGE_TYPE = 0.85
_TURNS = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6)
_RINGS, _BESIDE = (0.45, 1.1, 2, 3.2), 1.2  # gaps between a spot and its label
_BACKING = Pen("paper", 0, fill=0.75)


@dataclass(frozen=True, slots=True)
class Path:
    """Lines or a polygon, with the pen that draws them."""

    pieces: Sequence[Sequence[Spot]]
    pen: Pen
    closed: bool = False


@dataclass(frozen=True, slots=True)
class Pill:
    """A box with round ends, filled with a colour and edged by a pen. A square one is a dot."""

    box: Box
    colour: str
    edge: Pen


@dataclass(frozen=True, slots=True)
class Label:
    """A text, in the box that it takes."""

    text: str
    box: Box
    colour: str
    size: float
    italic: bool = False
    flush: bool = False  # starts at the box's left edge, where others are centred
    angle: float = 0.0  # turned about the box's centre, clockwise

    @property
    def boxes(self) -> list[Box]:
        """The room that it takes."""
        return _chain(self.box, self.angle) if self.angle else [self.box]


Shape = Path | Pill | Label


def text_width(text: str, size: float) -> float:
    """Estimates a text's width, since the font is the reader's."""
    widths = (
        1.0 if sign in "MWmw−=…" or east_asian_width(sign) == "W"
        else 0.33 if sign in " ,.:()ijlft"
        else 0.72 if sign.isupper()
        else 0.55
        for sign in text
    )  # fmt: skip
    return (sum(widths) + 0.2) * size


class Sheet:
    """A drawing in the making, which places labels so that they overlap nothing."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.bounds = Box(0, 0, width, height)
        self._below: list[Shape] = []
        self._above: list[Shape] = []
        self._taken: list[Box] = []
        self._strokes: list[tuple[Spot, Spot]] = []
        self._dots: list[Spot] = []
        # What the key must explain: each mark's style and shape, and each number's role.
        self.drawn: set[tuple[str, str]] = set()
        self.tagged: dict[int, str] = {}
        self.tags_behind = self.tags_point = False

    @property
    def shapes(self) -> list[Shape]:
        """The shapes, from the back to the front."""
        return self._below + self._above

    @contextmanager
    def within(self, box: Box) -> Iterator[None]:
        """Clips what is drawn inside the block to a box."""
        outer, self.bounds = self.bounds, box
        yield
        self.bounds = outer

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Keeps what is drawn inside the block out of the key, and out of the labels' way."""
        kept = set(self.drawn), [*self._taken], [*self._strokes]
        yield
        self.drawn, self._taken, self._strokes = kept

    def extend(self, height: float) -> None:
        """Adds height at the bottom."""
        self.height += height
        self.bounds = self.bounds._replace(bottom=self.height)

    def lines(self, lines: Iterable[Sequence[Spot]], pen: Pen) -> None:
        """Draws lines, clipped to the bounds."""
        if pieces := [piece for line in lines for piece in clip_line(line, self.bounds)]:
            self._below.append(Path(pieces, replace(pen, fill=0)))

    def line(self, spots: Sequence[Spot], pen: Pen) -> None:
        """Draws one line."""
        self.lines([spots], pen)

    def area(self, spots: Sequence[Spot], pen: Pen) -> None:
        """Draws a polygon, clipped to the bounds."""
        if len(seen := clip_polygon(spots, self.bounds)) > 2:
            self._below.append(Path([seen], pen, closed=True))

    def dot(self, spot: Spot, colour: str, radius: float = 0.33) -> None:
        """Draws a dot."""
        if self.bounds.holds(spot):
            box = Box.around(spot, 2 * radius, 2 * radius)
            self._below.append(Pill(box, colour, Pen("paper", 0.07)))
            self._dots.append(spot)

    def arrow(self, tail: Spot, tip: Spot, pen: Pen, size: float = 0.75) -> None:
        """Draws an arrow."""
        length = dist(tail, tip)
        if length < 0.05:
            return
        self.line([tail, between(tip, tail, min(size / length, 0.7))], pen)
        self.head(tail, tip, pen.colour, size)

    def head(self, tail: Spot, tip: Spot, colour: str, size: float) -> None:
        """Draws an arrowhead."""
        base = between(tip, tail, min(size / dist(tail, tip), 0.7))
        across = (base[1] - tip[1], tip[0] - base[0])
        self.area(
            [tip, moved(base, across, 0.42), moved(base, across, -0.42)], Pen(colour, 0, fill=1)
        )

    def avoid(self, p: Spot, q: Spot) -> None:
        """Asks labels to keep off a segment where they can."""
        self._strokes.append((p, q))

    def keep_clear(self, spot: Spot, size: float) -> None:
        """Keeps labels out of a square around a spot."""
        self.reserve(Box.around(spot, size, size))

    def reserve(self, box: Box) -> None:
        """Keeps labels out of a box."""
        self._taken.append(box)

    def write(self, label: Label) -> None:
        """Adds a label that already has its place."""
        self._above.append(label)

    def label(
        self, text: str, places: Iterable[Spot], colour: str, size: float, *, italic: bool = False
    ) -> None:
        """Writes a label at the best of these places, or nowhere if all are taken."""
        if box := self._place(places, text_width(text, size), 1.1 * size):
            self.write(Label(text, box, colour, size, italic))

    def label_near(
        self, text: str, spot: Spot, angle: float, colour: str, size: float,
        *, italic: bool = False, near: bool = False, gap: float = 0,
    ) -> None:  # fmt: skip
        """Writes a label around a spot. With `near`, only if it can stand right beside it."""
        width, rings = text_width(text, size), (0.3,) if near else _RINGS
        places = _around(spot, width, size, angle, [gap + ring for ring in rings])
        if box := self._place(places, width, 1.1 * size):
            self._write_on_paper(Label(text, box, colour, size, italic))

    def label_dot(
        self, text: str, dot: Spot, angle: float, colour: str, size: float, *, italic: bool = False
    ) -> None:
        """Labels a dot, with a thread where the label stands far off or nearer to another."""
        width, height = text_width(text, size), 1.1 * size
        rivals = [other for other in self._dots if 0.3 < dist(other, dot) < width + 8]

        def is_clear(box: Box) -> bool:
            return all(box.gap_to(other) > box.gap_to(dot) for other in rivals)

        places = list(_around(dot, width, size, angle, _RINGS))
        clear = (place for place in places if is_clear(Box.around(place, width, height)))
        if box := self._place(clear, width, height) or self._place(places, width, height):
            if (gap := box.gap_to(dot)) >= _BESIDE or not is_clear(box):
                end = box.nearest(dot)
                self.line([between(dot, end, 0.35 / gap), end], SOFT)
            self._write_on_paper(Label(text, box, colour, size, italic))

    def _write_on_paper(self, label: Label) -> None:
        """Writes a label on a backing of paper."""
        self._above.append(Path([label.box.corners], _BACKING, closed=True))
        self.write(label)

    def label_along(
        self, text: str, line: tuple[Spot, Spot], shares: Iterable[float], colour: str, size: float,
        inside: Spot = (0, 1),
    ) -> None:  # fmt: skip
        """Writes a label along a line, upright, and by preference away from `inside`."""
        (x0, y0), (x1, y1) = line
        angle = (atan2(y1 - y0, x1 - x0) + pi / 2 + 1e-6) % pi - pi / 2 - 1e-6
        across = (sin(angle), -cos(angle))
        out = -1 if across[0] * inside[0] + across[1] * inside[1] > 0 else 1
        shares = [share for share in shares if 0 < share < 1]
        places = [
            moved(between(*line, t), across, side * (0.25 + 0.6 * size))
            for side in (out, -out)
            for t in shares
        ]
        if box := self._place(places, text_width(text, size), size, angle=angle):
            self.write(Label(text, box, colour, size, angle=angle))

    def badge(
        self, number: int, places: Sequence[Spot], role: str, *, behind: bool = False
    ) -> Spot | None:
        """Draws a constraint's number at one of its places, or tied to the first by a thread."""
        width, height = _badge_size(number, role)
        box = self._place(places, width + 0.15, height + 0.15, tolerated=1)
        aside = box is None
        box = box or self._place(_around(places[0], 2 * width, 2 * height, -0.8), width, height)
        if box is None:
            return None
        centre = between(box[:2], box[2:], 0.5)
        if aside:
            self.line([places[0], centre], SOFT)
        self._badge(Box.around(centre, width, height), number, role, behind=behind)
        self.tagged[number] = role
        self.tags_behind |= behind
        return centre

    def badge_from(self, left: float, y: float, number: int | None, role: str) -> float:
        """Gives its right edge. With no number, it is an empty slot."""
        width = _badge_size(number or 0, "working")[0]
        self._badge(Box(left, y - BADGE / 2, left + width, y + BADGE / 2), number, role)
        return left + width

    def _badge(self, box: Box, number: int | None, role: str, *, behind: bool = False) -> None:
        """Draws a circled number in a box."""
        colour, full = style_of(role).colour, role in FILLED and not behind
        edge = Pen(
            colour, 0.05 if role == "idle" else 0.1, () if number and not behind else (0.15, 0.15)
        )
        self._above.append(Pill(box, colour if full else "paper", edge))
        if number:
            size = BADGE_TYPE * (box.bottom - box.top) / BADGE
            self.write(Label(str(number), box, "paper" if full else colour, size))

    def _place(
        self,
        places: Iterable[Spot],
        width: float,
        height: float,
        tolerated: int = 0,
        angle: float = 0,
    ) -> Box | None:
        """Takes the free place that the fewest strokes cross. Earlier ones are preferred."""
        best, fewest = None, len(self._strokes) + 1
        for centre in places:
            box = Box.around(centre, width, height)
            room = _chain(box, angle) if angle else [box]
            inside = all(self.bounds.holds(b[:2]) and self.bounds.holds(b[2:]) for b in room)
            if not inside or any(b.overlaps(other) for b in room for other in self._taken):
                continue
            crossings = sum(any(clip_segment(p, q, b) for b in room) for p, q in self._strokes)
            if crossings < fewest:
                best, fewest = (box, room), crossings
            if crossings <= tolerated:
                break
        self._taken += best[1] if best else []
        return best[0] if best else None


def _badge_size(number: int, role: str) -> tuple[float, float]:
    """Gives the width and height of a circled number."""
    scale = 0.82 if role == "idle" else 1
    return scale * max(BADGE, 0.55 * len(str(number)) + 0.6), scale * BADGE


def _chain(box: Box, angle: float) -> list[Box]:
    """Covers a turned box with small squares."""
    width, height = box.right - box.left, box.bottom - box.top
    count, centre = max(2, round(width / height) + 1), between(box[:2], box[2:], 0.5)
    offsets = ((k / (count - 1) - 0.5) * (width - 0.7 * height) for k in range(count))
    return [Box.around(moved(centre, (cos(angle), sin(angle)), t), height, height) for t in offsets]


def _around(
    spot: Spot, width: float, height: float, angle: float, gaps: Sequence[float] = (0.45, 1.1, 2)
) -> Iterator[Spot]:
    """Yields rings of places around a spot, each starting in the direction of the angle."""
    for gap in gaps:
        for turn in _TURNS:
            across, down = cos(angle + turn * pi / 6), sin(angle + turn * pi / 6)
            reach = max(abs(across), abs(down))  # onto the edge of a box, not an ellipse
            yield moved(spot, (across * (width / 2 + gap), down * (height / 2 + gap)), 1 / reach)
