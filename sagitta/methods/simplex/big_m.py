"""The Big-M start: one objective, z + M·w, with M larger than any number that it meets."""

from dataclasses import replace

import numpy as np

from sagitta.arithmetic.numbers import Array
from sagitta.engine.moves import Choice
from sagitta.engine.rules.own import is_own
from sagitta.methods.simplex.dictionary import AUXILIARY_ROW, OBJECTIVE_ROW
from sagitta.methods.simplex.primal import Simplex


class BigM(Simplex):
    """The Big-M method. Multiples of M have a row of their own, and so are never rounded away."""

    def _entering_choice(self, row: int) -> Choice | None:
        """Chooses the entering variable: by its multiple of M first, and then by the rest."""
        if row == OBJECTIVE_ROW:
            return super()._entering_choice(row)
        with_m, rest = (self.dictionary.reduced_costs(r) for r in (AUXILIARY_ROW, OBJECTIVE_ROW))
        leading = np.where(with_m != 0, with_m, rest)
        candidates = self._improvers(leading)
        # An edge without end proves nothing until the point is feasible, so M is settled first.
        without_m = candidates[with_m[candidates] == 0].tolist()
        if self.guarded or not all(len(self._ratios(self._falls(v, row))[0]) for v in without_m):
            candidates = self._improvers(with_m)
        if not len(candidates):
            return None
        if self._has_own_scores():
            return self._scored_by_m(candidates, with_m, rest)
        steps, squares = self._weights(candidates, row)
        factors = np.where(leading[candidates] > 0, -1, 1).astype(rest.dtype) * steps
        choice = Choice.least(
            self.rule, candidates, factors * with_m[candidates], self.numbers, squares
        )
        return self._narrowed(choice, factors * rest[candidates])

    def _scored_by_m(self, candidates: Array, with_m: Array, rest: Array) -> Choice:
        """Scores the multiples of M, if any improves. A formula settles its ties with the rest."""
        if not with_m[candidates].any():
            return self._scored(candidates, abs(rest[candidates]), AUXILIARY_ROW)
        candidates = candidates[with_m[candidates] != 0]
        choice = self._scored(candidates, abs(with_m[candidates]), AUXILIARY_ROW)
        if len(tied := choice.best) == 1 or not is_own(self.rule) or choice.squares is not None:
            return choice
        gains = abs(with_m[tied] * (10**40 if self._exact else 1e6) + rest[tied])
        among = self.scoring.tie_break(self.rule, tied, self._measures(tied, gains, AUXILIARY_ROW))
        return replace(choice, best=among.best, favourite=among.winner, winner=among.winner)

    def _narrowed(self, choice: Choice, finer: Array) -> Choice:
        """Breaks a choice's tie by finer scores."""
        tied = np.isin(choice.candidates, choice.best)
        squares = None if choice.squares is None else choice.squares[tied]
        among = Choice.least(choice.rule, choice.best, finer[tied], self.numbers, squares)
        return replace(
            choice, best=among.best, favourite=among.winner, winner=among.winner, finer=finer
        )

    def _direction(self, variable: int, row: int) -> int:
        """Gives 1 if the variable should rise, and −1 if it should fall."""
        has_m = self.dictionary.table[row, self.dictionary.nonbasic.index(variable)] != 0
        return super()._direction(variable, row if has_m else OBJECTIVE_ROW)
