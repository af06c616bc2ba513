"""Where the simplex method on the dual needs words of its own."""

from collections.abc import Mapping

from sagitta.arithmetic.numbers import ExactNumbers
from sagitta.engine.moves import Snapshot
from sagitta.engine.record import Detail
from sagitta.methods.simplex import pseudocode
from sagitta.methods.simplex.dictionary import Dictionary
from sagitta.methods.simplex.pseudocode import NO_POINT
from sagitta.methods.simplex.standard_form import dual_form
from sagitta.methods.simplex.wording import SimplexWording
from sagitta.story.text.tree import Text, say
from sagitta.story.wording import Beat


class OnDualWording(SimplexWording):
    verdicts_after_choice = ("infeasible",)
    on_dual = True

    @property
    def phase_one(self) -> str:
        return "" if self.run.settings.has_start else "two-phase"

    def _pseudocode(self) -> Mapping[int, tuple[int, str]]:
        return pseudocode.ON_DUAL

    def _rows_in_words(self, state: Snapshot) -> Text:
        """Says that the method works on the dual."""
        return say(
            "This method works on the dual: it looks for multipliers $y ≥ 0$ with $Σ y_j a_j = c$. "
        )

    def _start_in_words(self, state: Snapshot) -> Text:
        """Says which variables start basic."""
        first = (
            "those chosen, {t}" if self.run.settings.has_start else "the artificial variables {t}"
        )
        return say(
            "Its basis always has $n = {n}$ members, and starts with " + first + ".",
            n=self.problem.n,
            t=self.names(state, state.dictionary.basic),
        )

    def first_in_exact_numbers(self) -> Dictionary:
        """Gives the dual's first dictionary in exact numbers."""
        form, numbers = self.problem.normal_form, ExactNumbers()
        return dual_form(form, numbers.array(form.c), numbers)

    def effect(self, detail: Detail) -> Beat:
        """Explains what the move did, a ray included."""
        if detail.move.kind != "ray":
            return super().effect(detail)
        reason = say(
            "{w} cannot reach 0, so no $y ≥ 0$ makes $c$: the problem has a ray along which "
            "the objective improves without end. The method runs again with $c = 0$, to see "
            "whether any point is feasible.",
            w=self.writer.auxiliary.letter,
        )
        return Beat("A ray", reason, (NO_POINT,))

    def _outcome(self, detail: Detail) -> Text:
        """Says what the pivot did to the point and the objective."""
        aside = " Sagitta needs no pivot to fill its basis with multipliers that are 0."
        return super()._outcome(detail) + ([aside] if detail.move.kind == "drive-out" else [])

    def _no_point(self, state: Snapshot) -> Text:
        """Says that the search for a feasible point has found one."""
        return say("The run with $c = 0$ has found a feasible point. ")
