"""The textbook two-phase simplex method on a dictionary. Subclasses say which problem it holds."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable
from functools import cached_property

import numpy as np

from sagitta.arithmetic.numbers import Array, ExactNumbers, FloatNumbers, Numbers
from sagitta.engine.moves import Choice, Chooser, Move, Snapshot, by_rule
from sagitta.engine.stall import SAFE_RULES, StallMeter
from sagitta.methods.simplex.dictionary import ARTIFICIAL_ROW, OBJECTIVE_ROW, Dictionary
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.model.settings import Settings

LARGEST_DICTIONARY = 30_000_000
# Where any pivot of a row would do, a float one must be this share of the largest.
LEAST_PIVOT = 1e-2


class TwoPhase(ABC):
    def __init__(self, problem: Problem, settings: Settings) -> None:
        if self.entries(problem) > LARGEST_DICTIONARY:
            raise InputError(
                f"the {settings.method.name} method keeps a dense dictionary, and this one would "
                f"have more than {LARGEST_DICTIONARY:,} entries",
                hint="Use the sagitta method.",
                code="limit",
            )
        self.form = problem.normal_form
        self.rule = settings.enter_rule
        self.ties = "first"
        self._exact = exact = settings.arithmetic == "exact"
        self._meter = StallMeter(problem, active=not exact)
        self.numbers: Numbers = ExactNumbers() if exact else FloatNumbers(settings.tolerance)
        self.b = self.numbers.array(self.form.b)
        self.c = self.numbers.array(self.form.c)
        self.ray: Array | None = None
        self.start()

    def normal(self, j: int) -> tuple[list[int], Array]:
        """The variables of constraint j, and their coefficients."""
        row = self.form.rows[j]
        return [i for i, _ in row], self.numbers.array([value for _, value in row])

    @cached_property
    def _squared_norms(self) -> Array:
        normals = (self.normal(j)[1] for j in range(len(self.b)))
        return self.numbers.array([(normal * normal).sum() for normal in normals])

    def decide(self, choose: Chooser) -> Move:
        move = self._next_move(by_rule)
        if self._reinversion and self._reinversion.mends(self.dictionary, move):
            move = self._next_move(by_rule)
        return move if choose is by_rule else self._next_move(choose)

    def _next_move(self, choose: Chooser) -> Move:
        """The textbook's loop."""
        row = self._goal_row()
        if row == OBJECTIVE_ROW and (housekeeping := self._housekeeping()):
            return housekeeping
        improving = self._improving(row)
        if improving is None:
            return self.no_feasible_point() if row == ARTIFICIAL_ROW else self.optimum()
        choice = choose(improving)
        direction = self._direction(choice.winner, row)
        delta = -direction * self.dictionary.column(choice.winner)
        blocking = self._ratio_test(delta)
        if blocking is None:
            return self.no_bound(choice, delta, self.dictionary.edge(choice.winner, direction))
        return self._pivot("pivot", choice, choose(blocking), delta)

    def apply(self, move: Move) -> None:
        if move.kind == "guard":
            self.rule, self.ties = SAFE_RULES[move.cause]
        if move.choice and move.ratio:
            self.dictionary.pivot(move.choice.winner, move.ratio.winner)
            if self._reinversion:
                self._reinversion.fresh = False
            self._meter.note(gain=move.kind != "pivot" or move.ratio.winning_value > 0)
        else:
            self._meter.start_after(move)

    def position(self) -> Hashable:
        return self.ray is None, np.sort(self.dictionary.basic).tobytes()

    def stalled(self) -> bool:
        return self._meter.stalled()

    def trouble(self) -> str:
        return ""

    def escape(self, cause: str) -> Move:
        return Move("guard", cause=cause)

    def in_phase_one(self) -> bool:
        values = self.dictionary.table[:OBJECTIVE_ROW, -1]
        return bool((values[self.artificial[self.dictionary.basic]] > 0).any())

    def start(self) -> None:
        self.dictionary = self.first_dictionary()
        variables = self.dictionary.variables
        self.artificial = np.array([v.role == "artificial" for v in variables], dtype=bool)
        self.free = np.array([v.free for v in variables], dtype=bool)
        table = self.dictionary.table
        artificial_rows = table[:OBJECTIVE_ROW][self.artificial[self.dictionary.basic]]
        table[ARTIFICIAL_ROW] += artificial_rows.sum(axis=0)
        self._reinversion = None
        if not self._exact and self.dictionary.basic:
            from sagitta.methods.simplex.reinversion import Reinversion

            self._reinversion = Reinversion(self.dictionary, self.artificial)

    def snapshot_at(self, x: Array, y: Array) -> Snapshot:
        """The snapshot with point x and multipliers y, which are given by constraint."""
        working = tuple(sorted(self.working(self.dictionary.basic)))
        return Snapshot(
            "phase-1" if self.in_phase_one() else "phase-2",
            working,
            x,
            y[list(working)],
            self.numbers.zeros(len(x)),
            self.residuals(),
            self.ray is not None,
            self.dictionary.copy(),
        )

    def _goal_row(self) -> int:
        return ARTIFICIAL_ROW if self.in_phase_one() else OBJECTIVE_ROW

    def _housekeeping(self) -> Move | None:
        return self._drive_out_artificial() or self._bring_in_free_variable()

    def _improving(self, row: int) -> Choice | None:
        costs = self.dictionary.reduced_costs(row)
        candidates = np.flatnonzero(((costs < 0) | (self.free & (costs != 0))) & ~self.artificial)
        if not len(candidates):
            return None
        values, squares = -abs(costs[candidates]), None
        if self.rule == "steepest-edge":
            nonbasic = np.array(self.dictionary.nonbasic)
            order = np.argsort(nonbasic)
            places = order[nonbasic[order].searchsorted(candidates)]
            edges = self.dictionary.table[:OBJECTIVE_ROW, places]
            squares = self.numbers.array(1 + (edges * edges).sum(axis=0))
        elif self.rule == "normalised":
            squares = self._squared_norms[candidates]
        elif self.rule == "greatest-improvement":
            columns = (
                -self._direction(v, row) * self.dictionary.column(v) for v in candidates.tolist()
            )
            tests = [self._ratio_test(delta) for delta in columns]
            values = values * self.numbers.array([t.values.min() if t else 1 for t in tests])
            # An edge that nothing blocks improves without end: a square of 0 scores −∞.
            squares = None if all(tests) else self.numbers.array([int(bool(t)) for t in tests])
        return Choice.least(self.rule, candidates, values, self.numbers, squares)

    def _direction(self, variable: int, row: int) -> int:
        """Up, unless the variable is free and the objective improves as it falls."""
        return -1 if self.dictionary.table[row, self.dictionary.nonbasic.index(variable)] > 0 else 1

    def _ratio_test(self, delta: Array) -> Choice | None:
        basic = np.array(self.dictionary.basic, dtype=int)
        rows = np.flatnonzero((delta > 0) & ~self.free[basic])
        if not len(rows):
            return None
        rows = rows[np.argsort(basic[rows])]
        values = self.dictionary.table[rows, -1]
        if values.dtype == float:
            values = np.maximum(values, 0)  # rounding can leave a basic variable just below 0
        ratios = values / delta[rows]
        choice = Choice.least(self.ties, basic[rows], ratios, self.numbers, forced=True)
        if self.ties == "first":
            return choice
        return choice.favouring_largest(
            delta[rows][np.isin(basic[rows], choice.best)], self.numbers
        )

    def _drive_out_artificial(self) -> Move | None:
        """An artificial variable left in the basis at 0 swaps with any real one in its row."""
        dictionary = self.dictionary
        nonbasic = np.array(dictionary.nonbasic, dtype=int)
        for row in np.flatnonzero(self.artificial[dictionary.basic]):
            sizes = abs(dictionary.table[row, :-1]) * ~self.artificial[nonbasic]
            usable = nonbasic[sizes > (0 if self._exact else LEAST_PIVOT * sizes.max(initial=0))]
            if len(usable):
                return self._swap("drive-out", int(usable.min()), int(row))
        return None

    def _bring_in_free_variable(self) -> Move | None:
        """A vertex has every free variable in the basis. Where it can, x stays where it is."""
        dictionary = self.dictionary
        bounded = ~self.free[dictionary.basic]
        at_zero = np.flatnonzero(bounded & (dictionary.table[:OBJECTIVE_ROW, -1] == 0))
        waiting = sorted(v for v in dictionary.nonbasic if self.free[v])
        for variable in waiting if len(at_zero) else ():
            if len(rows := at_zero[dictionary.column(variable)[at_zero] != 0]):
                return self._swap(
                    "free", variable, min(rows.tolist(), key=dictionary.basic.__getitem__)
                )
        costs = dictionary.reduced_costs(OBJECTIVE_ROW)
        for variable in waiting:
            for direction in (1, -1):
                delta = -direction * dictionary.column(variable)
                if direction * costs[variable] <= 0 and (ratio := self._ratio_test(delta)):
                    return self._pivot("free", self._only(variable), ratio, delta)
        return None

    def _swap(self, kind: str, entering: int, row: int) -> Move:
        leaving = self._only(self.dictionary.basic[row])
        return self._pivot(kind, self._only(entering), leaving, -self.dictionary.column(entering))

    def _only(self, variable: int) -> Choice:
        return Choice.least("first", np.array([variable]), self.numbers.zeros(1), self.numbers)

    def _pivot(self, kind: str, choice: Choice, ratio: Choice, delta: Array) -> Move:
        basic = self.dictionary.basic
        before = self.working(basic)
        after = self.working(choice.winner if v == ratio.winner else v for v in basic)
        entering = min(after - before, default=None)
        return Move(kind, entering, tuple(sorted(before - after)), choice, ratio, delta)

    @abstractmethod
    def entries(self, problem: Problem) -> int:
        """About how many the first dictionary has."""

    @abstractmethod
    def first_dictionary(self) -> Dictionary:
        """The start, with its row w still empty."""

    @abstractmethod
    def working(self, basic: Iterable[int]) -> set[int]:
        """The constraints that a basis holds tight."""

    @abstractmethod
    def residuals(self) -> Array:
        """aⱼᵀx − bⱼ for every j, read off the dictionary."""

    @abstractmethod
    def snapshot(self) -> Snapshot: ...

    @abstractmethod
    def optimum(self) -> Move: ...

    @abstractmethod
    def no_feasible_point(self) -> Move: ...

    @abstractmethod
    def no_bound(self, choice: Choice, delta: Array, edge: Array) -> Move: ...
