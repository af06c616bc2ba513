"""The Sagitta method's working set, and what follows from it."""

from collections.abc import Hashable
from random import Random

import numpy as np

from sagitta.arithmetic import workspace
from sagitta.arithmetic.numbers import Array
from sagitta.engine.method import Settings
from sagitta.engine.moves import Move, Search, Snapshot
from sagitta.engine.rules.scoring import Scoring
from sagitta.engine.stall import SAFE_RULES, StallMeter
from sagitta.engine.start import chosen_start
from sagitta.methods.sagitta.options import SagittaOptions
from sagitta.methods.sagitta.updating import UpdatedVectors
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem
from sagitta.verify.certificate import Certificate


class SagittaState(Search):
    """The working set of a Sagitta run, with its x, y and d, and the moves that change it."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self._use_settings(settings)
        self.space = workspace(problem.normal_form, settings)
        self.numbers = self.space.numbers
        self.equations = np.array(problem.normal_form.equations, dtype=bool)
        self.c = self.space.c
        self.y = self.numbers.zeros(0)
        self.ray: Array | None = None
        # Lawson and Hanson's last non-negative y, by constraint.
        self.last_y = self.numbers.zeros(problem.m)
        self._rounds = settings.arithmetic != "exact"
        self._meter = StallMeter(problem, active=self._rounds)
        self._largest = 0  # the most members that B has had
        # The exclusive or of the members' marks stands for the set, in 128 bits at any size.
        self._marks, self._key = list(map(Random(0).getrandbits, [128] * problem.m)), 0
        for j in start.working if (start := chosen_start(problem, settings)) else ():
            self.space.add(j)
            self._key ^= self._marks[j]
        self.scoring = Scoring(self.numbers, settings.rule_seed, problem.m, "constraint")
        self._no_direction = self.numbers.zeros(problem.n)
        self._updated = (
            UpdatedVectors(self.space, self.c) if self.options.residuals == "update" else None
        )
        self._refresh()

    def _use_settings(self, settings: Settings) -> None:
        """Takes up the rules of these settings."""
        self.settings, self.options = settings, settings.of(SagittaOptions)
        self.relsag = self.options.relsag
        self.enter_rule = settings.enter_rule
        self._interpolates = self.options.relsag and self.options.drop == "lawson-hanson"

    def _refresh(self, kind: str = "") -> None:
        """Recomputes y and d after a move."""
        self.members = self.space.members
        self._located: tuple[Array, Array] | None = None
        if updated := self._updated:
            self.y = updated.y.values[self.members]
            d = updated.d.values if updated.d.values.any() else None
            if self.options.point == "min-norm":
                self._located = updated.x.values, updated.residuals.values
        elif kind == "grow" and not self.space.trouble:  # the new member's multiplier is 0
            y, self.y, d = self.y, self.numbers.zeros(len(self.members)), None
            self.y[:-1] = y
        else:
            self.y, d = self.space.project(self.c)
        self.descending = d is not None
        self.d = self._no_direction if d is None else d
        if self._interpolates and not self.negative.any():
            self.last_y = self.by_constraint(self.y)

    @property
    def negative(self) -> Array:
        """Which working inequalities have a negative multiplier."""
        return (self.y < 0) & ~self.equations[self.members]

    @property
    def working(self) -> tuple[int, ...]:
        """The working constraints, in index order."""
        return tuple(sorted(self.members.tolist()))

    def locate(self) -> tuple[Array, Array]:
        """Gives x and its residuals.

        The descent phase needs neither, so they wait until asked for.
        """
        if self._located is None:
            x = self.space.basic_point() if self.options.point == "basic" else self.space.point()
            self._located = x, self.space.residuals(x)
        return self._located

    def combination_for(self, p: int) -> Array | None:
        """Gives δ with A_B δ = aₚ, or None if aₚ is outside the span of the working normals."""
        delta = self.space.combination(p)
        return delta if delta is None or self._side(p) > 0 else -delta

    def apply(self, move: Move) -> None:
        """Changes the working set as the move says."""
        self.scoring.note(move.entering)
        if move.kind == "ray":
            self.ray, self.c = self.d, self.numbers.zeros(len(self.c))
        elif move.kind == "guard":
            self._use_settings(self._safe_settings(move))
        elif move.kind == "drop" and self._interpolates:
            (q,) = move.leaving
            towards = self.by_constraint(self.y) - self.last_y
            self.last_y = self.numbers.add(self.last_y, towards * (-self.last_y[q] / towards[q]))
        updated = self._updated if move.choice else None
        for q in move.leaving:
            self.space.drop(q)
            self._key ^= self._marks[q]
            if updated:
                updated.after_dropping(q)
        if move.entering is not None:
            if updated:
                updated.before_adding(move.entering)
            self.space.add(move.entering)
            self._key ^= self._marks[move.entering]
        if self._updated:
            self._renew(self._updated, move)
        self._refresh(move.kind)
        if self._rounds:
            self._measure_progress(move)

    def position(self) -> Hashable | None:
        """Gives a key that repeats only if the run cycles, or None where that cannot be told."""
        if self.enter_rule == "random" or (self._interpolates and self.negative.any()):
            return None  # the next move depends on chance, or on last_y
        return self._key

    def stalled(self) -> bool:
        """Tells whether many iterations have brought no progress."""
        return self._meter.stalled()

    def trouble(self) -> str:
        """Says what has gone wrong with the floats, if anything."""
        return self.space.trouble

    def escape(self, cause: str) -> Move:
        """Gives the move by which the guard changes to safe rules."""
        start_again = self.descending or self.negative.any()
        return Move("guard", leaving=self.working if start_again else (), cause=cause)

    def snapshot(self) -> Snapshot:
        """Gives the working set, x, y, d and the residuals as they stand."""
        x, residuals = self.locate()
        phase = "descent" if self.descending else "feasibility"
        members = tuple(self.members.tolist())
        return Snapshot(phase, members, x, self.y, self.d, residuals, self.ray is not None)

    def farkas(self, p: int, delta: Array) -> Certificate:
        """Gives the proof of infeasibility when constraint p cannot enter."""
        weights = self.by_constraint(-delta)
        weights[p] += self._side(p)
        return Certificate("infeasible", weights=weights.tolist())

    def final_certificate(self) -> Certificate:
        """Gives the proof that the run has ended optimal or unbounded."""
        x = self.locate()[0].tolist()
        if self.ray is not None:
            return Certificate("unbounded", x=x, ray=self.ray.tolist())
        return Certificate("optimal", x=x, weights=self.by_constraint(self.y).tolist())

    def by_constraint(self, values: Array) -> Array:
        """Spreads values of the working constraints over all constraints, with 0 for the rest."""
        spread = self.numbers.zeros(len(self.equations))
        spread[self.members] = values
        return spread

    def _side(self, p: int) -> Number:
        """Gives −1 for an equation that x overshoots, which enters as −aₚ, −bₚ. Otherwise 1."""
        return -1 if self.locate()[1][p] > 0 else 1

    def _renew(self, updated: UpdatedVectors, move: Move) -> None:
        """Recomputes updated floats once they are worn, and before they could end the run."""
        if move.kind == "exchange":
            updated.after_exchange()
        renew = move.choice is None
        if self._rounds and not renew:
            violated = self.numbers.wrong_side(updated.residuals.values, self.equations)[0]
            renew = updated.worn() or not (len(violated) or updated.d.values.any())
        if renew:
            self._updated = UpdatedVectors(self.space, self.c)

    def _measure_progress(self, move: Move) -> None:
        """Tells the stall meter whether this move made progress."""
        if move.choice is None:
            self._meter.start_after(move)
            self._largest = len(self.members)
        elif len(self.members) > self._largest:
            self._largest = len(self.members)
        else:  # a positive ratio raises the bound bᵀy
            self._meter.note(gain=move.ratio is not None and move.ratio.winning_value > 0)

    def _safe_settings(self, guard: Move) -> Settings:
        """Gives the settings that the guard changes to."""
        enter, ties = SAFE_RULES[guard.cause]
        safe = self.settings.replacing(enter=enter, ties=ties)
        if guard.leaving:
            return safe.replacing(variant="relsag", drop="lawson-hanson")
        return safe
