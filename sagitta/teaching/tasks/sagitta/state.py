"""The Sagitta method in small fractions, which can go on from a student's own numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from flint import fmpq, fmpq_mat

from sagitta.methods.sagitta.options import SagittaOptions
from sagitta.methods.sagitta.rules import ADD_RULES
from sagitta.model.numbers import as_fraction
from sagitta.teaching.tasks.conclusion import Outcome
from sagitta.teaching.tasks.pivot_rule import least
from sagitta.teaching.tasks.sagitta.free_search import Candidate
from sagitta.teaching.tasks.search import Datum, SmallProblem, dot
from sagitta.teaching.tasks.tableau import Line


def normal_form(small: SmallProblem) -> Candidate:
    """Gives a problem as a minimum with ≥ rows."""
    n, sign = len(small.c), {"max": -1, "<=": -1}
    rows = [[sign.get(relation, 1) * v for v in (*a, b)] for a, relation, b in small.rows]
    rows += [[int(k == i) for k in range(n + 1)] for i in range(0 if small.is_free else n)]
    c = tuple(sign.get(small.sense, 1) * v for v in small.c)
    return Candidate(c, tuple(tuple(row[:-1]) for row in rows), tuple(row[-1] for row in rows))


def _pseudoinverse(normals: Sequence[Sequence[Datum]]) -> list[Line] | None:
    """Gives the rows of (A_BᵀA_B)⁻¹A_Bᵀ, or None where the normals are dependent."""
    if not normals:
        return []
    matrix = fmpq_mat([[fmpq(v.numerator, v.denominator) for v in a] for a in normals])
    if matrix.rank() < len(normals):
        return None
    rows = (matrix * matrix.transpose()).solve(matrix).tolist()
    return [tuple(map(as_fraction, row)) for row in rows]


@dataclass(frozen=True)
class WorkingState:
    """A working set, with the numbers that it has or that a student gave it."""

    form: Candidate
    rules: SagittaOptions
    working: tuple[int, ...]
    y: Line
    d: Line
    x: Line

    @classmethod
    def start(cls, form: Candidate, rules: SagittaOptions) -> WorkingState:
        """Makes the state with no working constraint."""
        d = tuple(Fraction(-cost) for cost in form.c)
        return cls(form, rules, (), (), d, (Fraction(0),) * len(d))

    def after(self, p: int | None, leaving: Sequence[int]) -> WorkingState | None:
        """Gives the true state after a move. None where the normals are then dependent."""
        form, working = (
            self.form,
            tuple(sorted({*self.working, *([] if p is None else [p])} - set(leaving))),
        )
        if (inverse := _pseudoinverse([form.normals[q] for q in working])) is None:
            return None
        y = tuple(dot(row, form.c) for row in inverse)
        b = [form.b[q] for q in working]
        x = tuple(dot(b, (row[i] for row in inverse)) for i in range(len(form.c)))
        state = replace(self, working=working, y=y, x=x)
        return replace(state, d=state.miss(y, form.c))

    def miss(self, weights: Line, target: Sequence[int]) -> Line:
        """Gives the working normals times the weights, less the target."""
        normals = [self.form.normals[q] for q in self.working]
        return tuple(dot(weights, (a[i] for a in normals)) - v for i, v in enumerate(target))

    @property
    def finds_a_ray(self) -> bool:
        return any(self.d) and not self._must_drop and not self.entering()

    @property
    def ready(self) -> WorkingState:
        """The state from which the next move is made. After a ray, that is the start with c = 0."""
        if not self.finds_a_ray:
            return self
        return self.start(replace(self.form, c=(0,) * len(self.x)), self.rules)

    def entering(self) -> list[int]:
        """Lists the constraints that tie to enter."""
        form, (against, normalised) = self.form, ADD_RULES[self.rules.add]
        others = [] if self._must_drop else [j for j in range(len(form.b)) if j not in self.working]
        if not any(self.d):
            return self._best(
                {j: r for j in others if (r := dot(form.normals[j], self.x) - form.b[j]) < 0}
            )
        g = [
            (against != "c") * d - (against != "d") * c for d, c in zip(self.d, form.c, strict=True)
        ]
        opposing = (j for j in others if dot(form.normals[j], self.d) < 0)
        return self._best({j: dot(form.normals[j], g) for j in opposing}, normalised)

    def leaving(self, p: int | None) -> list[int] | None:
        """Lists those that tie to leave as p enters. None where one must, and none can."""
        if p is None:
            return (
                self._best({q: y for q, y in zip(self.working, self.y, strict=True) if y < 0})
                or None
            )
        inverse = _pseudoinverse([self.form.normals[q] for q in self.working]) or []
        delta = tuple(dot(row, self.form.normals[p]) for row in inverse)
        if any(self.miss(delta, self.form.normals[p])):
            return []
        triples = zip(self.working, self.y, delta, strict=True)
        return least({q: y / rate for q, y, rate in triples if rate > 0}) or None

    def outcome(self, small: SmallProblem) -> Outcome | None:
        """Gives the verdict that this state shows, if it shows one."""
        if entering := self.entering():
            return Outcome("infeasible") if any(self.leaving(p) is None for p in entering) else None
        if self.finds_a_ray:
            # A problem in x ≥ 0 is set with no ray, so its sheet has no run with c = 0.
            return Outcome("unbounded") if not small.is_free or small.holds_at(self.x) else None
        if self.leaving(None):
            return None
        return (
            Outcome("optimal", self.x, small.value_at(self.x))
            if any(self.form.c)
            else Outcome("unbounded")
        )

    @property
    def _must_drop(self) -> bool:
        return self.rules.relsag and any(y < 0 for y in self.y)

    def _best(self, scores: dict[int, Fraction], normalised: bool | None = None) -> list[int]:
        """Lists those with the least score. v|v|/(aᵀa) is in the same order as v/‖a‖."""
        if self.rules.weighting == "normalised" if normalised is None else normalised:
            normals = self.form.normals
            scores = {j: v * abs(v) / dot(normals[j], normals[j]) for j, v in scores.items()}
        return least(scores)
