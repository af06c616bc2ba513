"""The textbook two-phase simplex method on a dictionary. Subclasses say which problem it holds."""

from abc import abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Sequence
from copy import copy
from functools import partial

import numpy as np

from sagitta.arithmetic.numbers import Array, ExactNumbers, FloatNumbers, Numbers
from sagitta.engine.flint_numbers import FlintNumbers, in_fractions
from sagitta.engine.method import TIES, Settings
from sagitta.engine.moves import Choice, Chooser, Move, Search, Snapshot, by_rule
from sagitta.engine.rules.own import Measures
from sagitta.engine.rules.scoring import Scoring, is_scored_here
from sagitta.engine.stall import SAFE_RULES, StallMeter
from sagitta.engine.start import chosen_start
from sagitta.methods.simplex.dictionary import AUXILIARY_ROW, OBJECTIVE_ROW, Dictionary, Variable
from sagitta.methods.simplex.rules.pricing import Devex, ShadowVertex, ShortestPath
from sagitta.methods.simplex.rules.ties import with_tie_broken
from sagitta.methods.simplex.standard_form import normal
from sagitta.model.errors import InputError
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem

LARGEST_DICTIONARY = 30_000_000
HOUSEKEEPING = ("drive-out", "free", "x0")  # the pivots that no enter rule chooses


def free_and_artificial(variables: Sequence[Variable]) -> tuple[Array, Array]:
    """Gives masks of the free variables and of the artificial ones."""
    free = np.array([v.free for v in variables], dtype=bool)
    return free, np.array([v.is_artificial for v in variables], dtype=bool)


def improvers(costs: Array, free: Array, artificial: Array) -> Array:
    """Lists the variables whose reduced costs let them improve the objective."""
    return np.flatnonzero(((costs < 0) | (free & (costs != 0))) & ~artificial)


def swapped(dictionary: Dictionary, move: Move) -> tuple[int | None, int | None]:
    """Gives the variables that enter and leave, whichever is chosen first."""
    first, second = (choice.winner if choice else None for choice in (move.choice, move.ratio))
    return (second, first) if first in dictionary.basic else (first, second)


class TwoPhase(Search):
    """The loop of the two-phase simplex method, for a problem or for its dual."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        if self.entries(problem) > LARGEST_DICTIONARY:
            raise InputError(
                f"the {settings.method.name} method keeps a dense dictionary, and this one would "
                f"have more than {LARGEST_DICTIONARY:,} entries",
                hint="Use the sagitta method.",
                code="limit",
            )
        self.problem, self.settings, self.form = problem, settings, problem.normal_form
        self.rule = settings.enter_rule
        self.ties = "first" if settings.ties in TIES else settings.ties
        self.guarded = False
        self.chosen = chosen_start(problem, settings)
        self._exact = exact = settings.arithmetic == "exact"
        self._meter = StallMeter(problem, active=not exact)
        self.numbers: Numbers = FloatNumbers(settings.tolerance, settings.least_pivot)
        if exact:
            in_flint = not settings.is_watched and problem.is_rational
            self.numbers = FlintNumbers() if in_flint else ExactNumbers()
        self.b = self.numbers.array(self.form.b)
        self.c = self.numbers.array(self.form.c)
        self.ray: Array | None = None
        self.start()
        size = len(self.dictionary.variables)
        self.scoring = Scoring(self.numbers, settings.rule_seed, size, "variable")

    def decide(self, choose: Chooser) -> Move:
        """Decides the next move, after rebuilding a float dictionary that has drifted."""
        move = self._next_move(by_rule)
        entering, _ = swapped(self.dictionary, move)
        if self._reinversion and self._reinversion.mends(self.dictionary, move.kind, entering):
            move = self._next_move(by_rule)
        move = move if choose is by_rule else self._next_move(choose)
        if move.certificate and self._exact:
            move.certificate = in_fractions(move.certificate)
        return move

    def _next_move(self, choose: Chooser) -> Move:
        """Chooses the entering variable and then the leaving one, as textbooks do."""
        row = self._objective_row()
        if row == OBJECTIVE_ROW and (housekeeping := self._housekeeping()):
            return housekeeping
        improving = self._entering_choice(row)
        if improving is None:
            return self.no_feasible_point() if row == AUXILIARY_ROW else self.optimum()
        choice = choose(improving)
        delta = self._falls(choice.winner, row)
        blocking = self._ratio_test(choice.winner, delta)
        if blocking is None:
            edge = self.dictionary.edge(choice.winner, self._direction(choice.winner, row))
            return self.no_bound(choice, delta, edge)
        return self._pivot("pivot", choice, choose(blocking), delta)

    def apply(self, move: Move) -> None:
        """Makes the move's pivot, or the guard's change of rules."""
        if move.kind == "guard":
            (self.rule, self.ties), self.guarded = SAFE_RULES[move.cause], True
        entering, leaving = swapped(self.dictionary, move)
        self.scoring.note(move.choice.winner if move.choice else None)
        if move.ratio and entering is not None and leaving is not None:
            if move.kind in HOUSEKEEPING:
                self._pricing.clear()
            for pricing in self._pricing.values():
                if isinstance(pricing, Devex):
                    pricing.before_pivot(self.dictionary, entering, leaving)
            self.dictionary.pivot(entering, leaving)
            if self._reinversion:
                self._reinversion.fresh = False
            if move.kind in HOUSEKEEPING:
                self.dictionary.reference = tuple(self.dictionary.basic)
            self._meter.note(gain=move.kind in HOUSEKEEPING or move.ratio.winning_value > 0)
        else:
            self._meter.start_after(move)

    def position(self) -> Hashable | None:
        """Gives a key of the basis, which repeats only if the run cycles.

        A rule's memory is left out, since Zadeh's never repeats. Chance leaves any circle in time.
        """
        if self.rule == "random":
            return None
        return self.ray is None, np.sort(self.dictionary.basic).tobytes()

    def stalled(self) -> bool:
        """Tells whether many pivots have brought no progress."""
        return self._meter.stalled()

    def trouble(self) -> str:
        return ""

    def escape(self, cause: str) -> Move:
        """Gives the move by which the guard changes to safe rules."""
        return Move("guard", cause=cause)

    def in_phase_one(self) -> bool:
        """Tells whether any artificial variable is still positive."""
        values = self.dictionary.table[:OBJECTIVE_ROW, -1]
        return self._has_housekeeping and bool(
            (values[self.artificial[self.dictionary.basic]] > 0).any()
        )

    def phase(self) -> str:
        """Names the phase that the run is in."""
        return "phase-1" if self.in_phase_one() else "phase-2"

    def start(self) -> None:
        """Sets up the first dictionary and phase 1's objective."""
        self.dictionary = self.first_dictionary()
        variables = self.dictionary.variables
        self.free, self.artificial = free_and_artificial(variables)
        self._has_housekeeping = bool(self.free.any() or self.artificial.any())
        self.dictionary.reference = tuple(self.dictionary.basic)
        self.dictionary.set_auxiliary(self.auxiliary_costs())
        self._pricing: dict[int, Devex | ShadowVertex | ShortestPath] = {}  # by the objective's row
        self._reinversion = None
        if not self._exact and self.dictionary.basic:
            from sagitta.methods.simplex.reinversion import Reinversion

            self._reinversion = Reinversion(self.dictionary)

    def auxiliary_costs(self) -> Array:
        """Gives phase 1's costs: 1 for each artificial variable."""
        return self.numbers.array(self.artificial.astype(int).tolist())

    def snapshot_at(self, x: Array, y: Array) -> Snapshot:
        """Gives the snapshot with point x and multipliers y, which are given by constraint."""
        working = tuple(sorted(self.working(self.dictionary.basic)))
        return Snapshot(
            self.phase(),
            working,
            x,
            y[list(working)],
            self.numbers.zeros(len(x)),
            self.residuals(),
            self.ray is not None,
            self.dictionary.copy(),
        )

    def _objective_row(self) -> int:
        """Gives the row of the objective that this phase minimises."""
        return AUXILIARY_ROW if self.in_phase_one() else OBJECTIVE_ROW

    def _housekeeping(self) -> Move | None:
        """Gives a pivot that removes an artificial variable or brings in a free one, if due."""
        if not self._has_housekeeping:
            return None
        return self._drive_out_artificial() or self._bring_in_free_variable()

    def _improvers(self, costs: Array) -> Array:
        """Lists the variables whose reduced costs let them improve the objective."""
        return improvers(costs, self.free, self.artificial)

    def _entering_choice(self, row: int) -> Choice | None:
        """Chooses the entering variable, or gives None if none improves this row."""
        costs = self.dictionary.reduced_costs(row)
        candidates = self._improvers(costs)
        if not len(candidates):
            return None
        if self._has_own_scores():
            return self._scored(candidates, abs(costs[candidates]), row)
        steps, squares = self._weights(candidates, row)
        values = -abs(costs[candidates]) * steps
        return Choice.least(self.rule, candidates, values, self.numbers, squares)

    def _has_own_scores(self) -> bool:
        """Tells whether the rule does more than weigh each gain."""
        return self.rule in ("devex", "shadow-vertex", "shortest") or is_scored_here(self.rule)

    def _scored(self, candidates: Array, gains: Array, row: int) -> Choice:
        """Chooses by a rule with a memory, or by the user's own."""
        if is_scored_here(self.rule):
            return self.scoring.choice(
                self.rule, candidates, self._measures(candidates, gains, row)
            )
        if row not in self._pricing:
            self._pricing[row] = (
                ShortestPath(partial(self._neighbours, row))
                if self.rule == "shortest"
                else (Devex if self.rule == "devex" else ShadowVertex)(self.dictionary)
            )
        return self._pricing[row].choice(self.dictionary, candidates, gains)

    def _measures(self, candidates: Array, gains: Array, row: int) -> Measures:
        """Gives what a user's own rule may read of the candidates."""
        return {
            "gain": lambda: gains,
            "step": lambda: self._least_ratios(candidates, row),
            "edge2": lambda: self._squared_edges(candidates),
        }

    def _neighbours(self, row: int, start: Dictionary) -> Iterator[tuple[int, Dictionary | None]]:
        """Yields each variable that improves a row of a dictionary, with where its pivot leads."""
        there = copy(self)
        there.dictionary = start
        if there._objective_row() != row:
            return
        for variable in self._improvers(start.reduced_costs(row)).tolist():
            after = None
            if ratio := there._ratio_test(variable, there._falls(variable, row)):
                (after := start.copy()).pivot(variable, ratio.winner)
            yield variable, after

    def _squared_edges(self, candidates: Array) -> Array:
        """Gives the squared length of each candidate's edge, for a unit of that variable."""
        nonbasic = np.array(self.dictionary.nonbasic)
        order = np.argsort(nonbasic)
        places = order[nonbasic[order].searchsorted(candidates)]
        edges = self.dictionary.table[:OBJECTIVE_ROW, places]
        return self.numbers.array(1 + (edges * edges).sum(axis=0))

    def _least_ratios(self, candidates: Array, row: int) -> Array:
        """Gives how far each candidate can move, or None where nothing stops it."""
        tests = [self._ratios(self._falls(v, row))[1] for v in candidates.tolist()]
        return np.array([each.min() if len(each) else None for each in tests], dtype=object)

    def _weights(self, candidates: Array, row: int) -> tuple[Array | int, Array | None]:
        """Gives the rule's weights: a gain is times the first, over the root of the second."""
        if self.rule == "steepest-edge":
            return 1, self._squared_edges(candidates)
        if self.rule == "greatest-improvement":
            ratios = self._least_ratios(candidates, row)
            steps = self.numbers.array([1 if each is None else each for each in ratios])
            # An edge that nothing blocks improves without end: a square of 0 scores −∞.
            blocked = [int(each is not None) for each in ratios]
            return steps, None if all(blocked) else self.numbers.array(blocked)
        return 1, None

    def squared_norms(self, constraints: Iterable[int]) -> Array:
        """Gives ‖aⱼ‖² for these constraints."""
        normals = (normal(self.form, j, self.numbers)[1] for j in constraints)
        return self.numbers.array([(each * each).sum() for each in normals])

    def _falls(self, variable: int, row: int) -> Array:
        """Gives how fast each basic variable falls as this one moves to improve the row."""
        return -self._direction(variable, row) * self.dictionary.column(variable)

    def _direction(self, variable: int, row: int) -> int:
        """Gives 1 for up, or −1 for a free variable that improves the objective as it falls."""
        return -1 if self.dictionary.table[row, self.dictionary.nonbasic.index(variable)] > 0 else 1

    def _ratios(self, delta: Array) -> tuple[Array, Array]:
        """Gives the basic variables that fall to 0, by index, and after how long a step."""
        basic = np.array(self.dictionary.basic, dtype=int)
        rows = np.flatnonzero((delta > 0) & ~self.free[basic])
        rows = rows[np.argsort(basic[rows])]
        values = self.dictionary.table[rows, -1]
        if values.dtype == float:
            values = np.maximum(values, 0)  # rounding can leave a basic variable just below 0
        return basic[rows], values / delta[rows]

    def _ratio_test(self, entering: int, delta: Array) -> Choice | None:
        """Chooses the leaving variable, or gives None if nothing limits the step."""
        return self._least_ratio(entering, *self._ratios(delta))

    def _least_ratio(self, chosen: int, candidates: Array, ratios: Array) -> Choice | None:
        """Chooses the least ratio, and breaks a tie by the tie rule."""
        if not len(candidates):
            return None
        choice = Choice.least(self.ties, candidates, ratios, self.numbers, forced=True)
        return with_tie_broken(choice, self.dictionary, chosen)

    def _drive_out_artificial(self) -> Move | None:
        """Swaps an artificial variable that is basic at 0 with any real one in its row."""
        dictionary = self.dictionary
        for row in np.flatnonzero(self.artificial[dictionary.basic]).tolist():
            real = sorted(v for v in dictionary.nonbasic if not self.artificial[v])
            if (entering := dictionary.partner(dictionary.basic[row], real)) is not None:
                return self._swap("drive-out", entering, row)
        return None

    def _bring_in_free_variable(self) -> Move | None:
        """Pivots a free variable in, as a vertex needs. Where it can, x stays where it is."""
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
                if direction * costs[variable] <= 0 and (
                    ratio := self._ratio_test(variable, delta)
                ):
                    return self._pivot("free", self._only(variable), ratio, delta)
        return None

    def _swap(self, kind: str, entering: int, row: int) -> Move:
        """Makes the move that pivots in a given row, with no choice."""
        delta = -self.dictionary.column(entering)
        step = abs(self.dictionary.table[row, -1] / delta[row])
        return self._pivot(
            kind, self._only(entering), self._only(self.dictionary.basic[row], step), delta
        )

    def _only(self, variable: int, score: Number = 0) -> Choice:
        """Makes a choice with one candidate."""
        only = np.array([variable])
        return Choice("first", only, self.numbers.array([score]), None, only, variable, variable)

    def _pivot(self, kind: str, choice: Choice, ratio: Choice, delta: Array) -> Move:
        """Makes the move for a pivot, with the constraints that it makes tight and slack."""
        basic = set(self.dictionary.basic)
        before, after = self.working(basic), self.working(basic ^ {choice.winner, ratio.winner})
        entering = min(after - before, default=None)
        return Move(kind, entering, tuple(sorted(before - after)), choice, ratio, delta)

    @abstractmethod
    def entries(self, problem: Problem) -> int:
        """Estimates how many entries the first dictionary has."""

    @abstractmethod
    def first_dictionary(self) -> Dictionary:
        """Gives the start, with its auxiliary row still empty."""

    @abstractmethod
    def working(self, basic: Iterable[int]) -> set[int]:
        """Gives the constraints that a basis holds tight."""

    @abstractmethod
    def residuals(self) -> Array:
        """Gives aⱼᵀx − bⱼ for every j, read off the dictionary."""

    @abstractmethod
    def snapshot(self) -> Snapshot: ...

    @abstractmethod
    def optimum(self) -> Move: ...

    @abstractmethod
    def no_feasible_point(self) -> Move: ...

    @abstractmethod
    def no_bound(self, choice: Choice, delta: Array, edge: Array) -> Move: ...
