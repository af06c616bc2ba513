"""The enter rules that follow a dictionary's pivots: Devex, shadow vertex and the shortest path."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from sagitta.arithmetic.numbers import Array
from sagitta.engine.moves import Choice
from sagitta.methods.simplex.dictionary import OBJECTIVE_ROW, Dictionary
from sagitta.model.errors import InputError

MOST_BASES = 3000  # that the search for a shortest path looks at
Basis = frozenset[int]
# Yields each candidate of a dictionary with the dictionary after its pivot, or None for an edge
# without end. Where the phase is over, it yields nothing.
Neighbours = Callable[[Dictionary], Iterator[tuple[int, Dictionary | None]]]


class Devex:
    """Estimates each edge's squared length by a weight, which starts at 1 and is never reset."""

    def __init__(self, dictionary: Dictionary) -> None:
        self._weights = dictionary.numbers.array([1] * len(dictionary.variables))

    def choice(self, dictionary: Dictionary, candidates: Array, gains: Array) -> Choice:
        weights = self._weights[candidates]
        choice = Choice.least("devex", candidates, -gains * gains / weights, dictionary.numbers)
        return replace(choice, memory=weights)

    def before_pivot(self, dictionary: Dictionary, entering: int, leaving: int) -> None:
        """Updates the weights from the pivot row."""
        row, weights = dictionary.row(leaving), self._weights
        scaled = weights[entering] / (row[entering] * row[entering])
        self._weights = np.maximum(weights, row * row * scaled)
        self._weights[leaving] = max(scaled, 1 + 0 * scaled)


class ShadowVertex:
    """Follows the optimum of c + μd as μ falls to 0, where the first basis is optimal for d."""

    def __init__(self, dictionary: Dictionary) -> None:
        self._start_from(dictionary)

    def _start_from(self, dictionary: Dictionary) -> None:
        self._second = dictionary.numbers.zeros(len(dictionary.variables))
        self._second[dictionary.nonbasic] = dictionary.numbers.array(
            [-1] * len(dictionary.nonbasic)
        )

    def choice(self, dictionary: Dictionary, candidates: Array, gains: Array) -> Choice:
        places = [dictionary.nonbasic.index(v) for v in candidates.tolist()]
        edges = dictionary.table[:OBJECTIVE_ROW, places]
        losses = -self._second[candidates] - self._second[dictionary.basic] @ edges
        if (losses <= 0).any():  # as after a choice by hand, which leaves the shadow's outline
            self._start_from(dictionary)
            losses = -self._second[candidates]
        choice = Choice.least("shadow-vertex", candidates, -gains / losses, dictionary.numbers)
        return replace(choice, memory=losses)


class ShortestPath:
    """Knows the fewest pivots from each basis to the end of the phase, by trying them all."""

    def __init__(self, neighbours: Neighbours) -> None:
        self._neighbours = neighbours
        self._edges: dict[Basis, dict[int, Basis | None]] = {}
        self._pivots_left: dict[Basis | None, int] = {}

    def choice(self, dictionary: Dictionary, candidates: Array, gains: Array) -> Choice:
        if (basis := frozenset(dictionary.basic)) not in self._edges:
            self._search(dictionary)
        after = (self._edges[basis].get(v, basis) for v in candidates.tolist())
        counts = dictionary.numbers.array([1 + self._pivots_left.get(b, MOST_BASES) for b in after])
        return Choice.least("shortest", candidates, counts, dictionary.numbers)

    def _search(self, first: Dictionary) -> None:
        """Finds every basis that improving pivots reach, and then counts back from the ends."""
        edges: dict[Basis, dict[int, Basis | None]] = {frozenset(first.basic): {}}
        sources: dict[Basis | None, list[Basis]] = {}
        waiting = deque([first])
        while waiting:
            basis = frozenset(waiting[0].basic)
            for variable, after in self._neighbours(waiting.popleft()):
                edges[basis][variable] = reached = frozenset(after.basic) if after else None
                sources.setdefault(reached, []).append(basis)
                if after and reached is not None and reached not in edges:
                    edges[reached] = {}
                    waiting.append(after)
            if len(edges) > MOST_BASES:
                raise InputError(
                    f"the shortest path is sought among at most {MOST_BASES:,} bases, and this "
                    "problem has more",
                    hint="Use a smaller problem, or another rule.",
                    code="limit",
                )
        # An edge without end takes no pivot.
        left: dict[Basis | None, int] = {None: -1} | {b: 0 for b in edges if not edges[b]}
        for end in (order := list(left)):
            for basis in sources.get(end, ()):
                if basis not in left:
                    left[basis] = left[end] + 1
                    order.append(basis)
        self._edges, self._pivots_left = edges, left
