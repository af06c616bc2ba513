"""Geometry on the page, where y grows downwards."""

from __future__ import annotations

from collections.abc import Sequence
from math import dist
from typing import NamedTuple

Spot = tuple[float, float]


class Box(NamedTuple):
    """An upright rectangle on a sheet."""

    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, centre: Spot, width: float, height: float) -> Box:
        """Makes the box of this size around a centre."""
        x, y = centre
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @property
    def corners(self) -> list[Spot]:
        left, top, right, bottom = self
        return [(left, top), (right, top), (right, bottom), (left, bottom)]

    def nearest(self, spot: Spot) -> Spot:
        """Gives the box's point that is nearest to a spot."""
        return min(max(spot[0], self.left), self.right), min(max(spot[1], self.top), self.bottom)

    def gap_to(self, spot: Spot) -> float:
        """Gives the distance from a spot to the box."""
        return dist(spot, self.nearest(spot))

    def holds(self, spot: Spot) -> bool:
        """Tells whether a spot is in the box."""
        return self.left <= spot[0] <= self.right and self.top <= spot[1] <= self.bottom

    def overlaps(self, other: Box) -> bool:
        """Tells whether two boxes overlap."""
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


def between(p: Spot, q: Spot, share: float) -> Spot:
    """Gives the spot a share of the way from p to q."""
    return p[0] + share * (q[0] - p[0]), p[1] + share * (q[1] - p[1])


def moved(spot: Spot, direction: Spot, length: float) -> Spot:
    """Moves a spot along a direction."""
    return spot[0] + length * direction[0], spot[1] + length * direction[1]


def middle(spots: Sequence[Spot]) -> Spot:
    """Gives the mean of some spots."""
    return sum(x for x, _ in spots) / len(spots), sum(y for _, y in spots) / len(spots)


def clip_segment(p: Spot, q: Spot, box: Box) -> tuple[Spot, Spot] | None:
    """Gives the part of a segment that is in the box, or None."""
    first, last = 0.0, 1.0
    for axis, low, high in ((0, box.left, box.right), (1, box.top, box.bottom)):
        if change := q[axis] - p[axis]:
            enters, leaves = sorted(((low - p[axis]) / change, (high - p[axis]) / change))
            first, last = max(first, enters), min(last, leaves)
        elif not low <= p[axis] <= high:
            return None
    if first > last:
        return None
    return between(p, q, first) if first else p, q if last == 1 else between(p, q, last)


def clip_line(spots: Sequence[Spot], box: Box) -> list[list[Spot]]:
    """Gives the unbroken pieces of a path that lie in the box."""
    pieces: list[list[Spot]] = []
    for k in range(1, len(spots)):
        if seen := clip_segment(spots[k - 1], spots[k], box):
            if pieces and pieces[-1][-1] == seen[0]:
                pieces[-1].append(seen[1])
            else:
                pieces.append([*seen])
    return pieces


def clip_polygon(spots: Sequence[Spot], box: Box) -> list[Spot]:
    """Gives the part of a polygon that is in the box, by Sutherland and Hodgman's method."""
    kept = list(spots)
    walls = ((0, box.left, 1), (0, box.right, -1), (1, box.top, 1), (1, box.bottom, -1))
    for axis, wall, inwards in walls:
        edges, kept = list(zip(kept[-1:] + kept, kept, strict=False)), []
        for p, q in edges:
            before, after = inwards * (p[axis] - wall), inwards * (q[axis] - wall)
            if (before < 0) != (after < 0):
                kept.append(between(p, q, before / (before - after)))
            if after >= 0:
                kept.append(q)
    return kept
