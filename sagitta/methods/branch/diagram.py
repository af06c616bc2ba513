"""The tree as boxes and arcs: all of it where that fits, or else the part around one node."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from math import floor, inf

from sagitta.methods.branch.tree import Tree
from sagitta.verify.integer import Bound

MOST_BOXES, MOST_LEVELS, MOST_ACROSS = 31, 7, 7
LEVELS_ABOVE = 3  # the node at hand, in a tree that is too large
Places = dict[int, tuple[float, int]]  # by box: across and down, in boxes


@dataclass
class Box:
    """A node, solved or not, with the steps at which it changes."""

    parent: int | None
    branch: Bound | None
    depth: int
    made: int = 0
    solved: float = inf
    settled: float = inf  # when it was branched on or closed
    children: list[int] = field(default_factory=list)  # down, then up


class Diagram:
    """A finished search's boxes. The first are its nodes, and the rest were never solved."""

    def __init__(self, tree: Tree) -> None:
        self.boxes: list[Box] = []
        for node in tree.nodes:
            depth = 0 if node.parent is None else self.boxes[node.parent].depth + 1
            self.boxes.append(Box(node.parent, node.branch, depth))
        found = {(node.parent, node.branch): k for k, node in enumerate(tree.nodes)}
        for count, step in enumerate(tree.steps, 1):
            box = self.boxes[step.node]
            box.solved = min(box.solved, count)
            box.settled = inf if step.fate == "open" else count
            if not step.choice:
                continue
            i = step.choice.winner
            below = floor(tree.nodes[step.node].x[i])
            for branch in (Bound(i, "<=", below), Bound(i, ">=", below + 1)):
                if (child := found.get((step.node, branch))) is None:
                    child = len(self.boxes)
                    self.boxes.append(Box(step.node, branch, box.depth + 1))
                self.boxes[child].made = count
                box.children.append(child)
        self.boxes = self.boxes or [Box(None, None, 0)]
        self._whole: Places = {}
        if len(self.boxes) <= MOST_BOXES and max(b.depth for b in self.boxes) < MOST_LEVELS:
            places = self._placed(0, lambda _: True)
            self._whole = places if size_of(places)[0] <= MOST_ACROSS else {}

    def places(self, step: int, focus: int) -> Places:
        """Places the boxes to show at a step.

        In a whole tree, those to come have their places too.
        """
        if self._whole:
            return self._whole
        path = [focus]
        while len(path) <= LEVELS_ABOVE and (parent := self.boxes[path[-1]].parent) is not None:
            path.append(parent)
        return self._placed(path[-1], lambda k: k in path and self.boxes[k].settled <= step)

    def open_at(self, step: int, among: Collection[int]) -> list[int]:
        """Lists those of some boxes that are open after a step."""
        return [k for k in among if self.boxes[k].made <= step < self.boxes[k].settled]

    def _placed(self, top: int, is_unfolded: Callable[[int], bool]) -> Places:
        """Puts two subtrees as close as their outlines allow, and their parent between them."""
        if not (self.boxes[top].children and is_unfolded(top)):
            return {top: (0, 0)}
        left, right = (self._placed(child, is_unfolded) for child in self.boxes[top].children)
        shift = max(
            a - b + 1 for a, row in left.values() for b, same in right.values() if row == same
        )
        down, up = self.boxes[top].children
        places: Places = {top: ((left[down][0] + right[up][0] + shift) / 2, 0)}
        places |= {k: (x, row + 1) for k, (x, row) in left.items()}
        places |= {k: (x + shift, row + 1) for k, (x, row) in right.items()}
        least = min(x for x, _ in places.values())
        return {k: (x - least, row) for k, (x, row) in places.items()}


def size_of(places: Places) -> tuple[float, int]:
    """Gives how many boxes wide and high a drawing is."""
    return max(x for x, _ in places.values()) + 1, max(row for _, row in places.values()) + 1
