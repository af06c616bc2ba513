"""The dual simplex method in words. Its primal pivots are told as the simplex method's are."""

from collections.abc import Mapping
from functools import partial

from sagitta.engine.moves import Choice, Move, Snapshot
from sagitta.engine.record import Detail
from sagitta.engine.run import Run
from sagitta.methods.dual.loop import DUAL_PIVOT
from sagitta.methods.simplex import remarks
from sagitta.methods.simplex.dictionary import AUXILIARY_ROW, OBJECTIVE_ROW
from sagitta.methods.simplex.two_phase import free_and_artificial, improvers
from sagitta.methods.simplex.wording import GAINS, SimplexWording, sign_word
from sagitta.methods.simplex.written.with_m import written_sum
from sagitta.story.tables.statement import SHOWN_TERMS
from sagitta.story.text import scores
from sagitta.story.text.rule_scores import rule_score, why_it_wins
from sagitta.story.text.tree import Text, badge, badges, say
from sagitta.story.wording import Beat, plural

START, FREE, STAND_IN, LEAVE, FEASIBLE, ENTER, NO_POINT, PIVOT, PRIMAL = range(9)
_PSEUDOCODE = {
    START: (0, "make every slack basic, even if negative"),
    FREE: (0, "pivot free variables in"),
    STAND_IN: (0, "turn round any cost with the wrong sign"),
    LEAVE: (0, "a basic variable out of bounds leaves"),
    FEASIBLE: (1, "if there is none: feasible"),
    ENTER: (0, "the least ratio of cost to entry enters"),
    NO_POINT: (1, "if there is none: infeasible"),
    PIVOT: (0, "pivot, and repeat"),
    PRIMAL: (0, "if a cost is still wrong: primal pivots"),
}
VIOLATIONS = {
    "dantzig": "violation",
    "least-index": "violation",
    "normalised": "violation per length of normal",
    "steepest-edge": "violation per length of row",
}


def is_dual_choice(state: Snapshot, choice: Choice | None) -> bool:
    """Tells whether a choice is among the basic variables, as the dual simplex's first is."""
    return choice is not None and choice.winner in state.dictionary.basic


class DualWording(SimplexWording):
    """Explains the steps of a dual simplex run."""

    verdicts_after_choice = ("infeasible", "unbounded")
    gains = GAINS | {"normalised": GAINS["dantzig"]}  # a primal pivot has no normal to divide by

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        letter = ("row", self.writer.names.objective, ("o", "′"))
        self.writer.auxiliary = self.writer.objective_for(AUXILIARY_ROW, letter, run.problem.sign)

    @property
    def phase_one(self) -> str:
        return ""

    def _phases(self) -> Mapping[str, str]:
        """Gives each phase's title."""
        return {
            "free": "Free variables",
            "dual": "Dual simplex",
            "phase-1": "Stand-in costs",
            "phase-2": "Primal pivots",
        }

    def _pseudocode(self) -> Mapping[int, tuple[int, str]]:
        """Gives the lines of the pseudocode, each with its indent."""
        chosen = {START: (0, "write the tableau of the chosen basis")}
        return _PSEUDOCODE | chosen if self.run.settings.has_start else _PSEUDOCODE

    def _rows_in_words(self, state: Snapshot) -> Text:
        """Says how the constraints became rows of the tableau."""
        variables = state.dictionary.variables
        text: Text = []
        if any(v.role == "slack" and self.writer.names.is_surplus(v.index) for v in variables):
            text += ["Each inequality is written with ≤, so its slack may start below 0. "]
        if fixed := [v for v in state.dictionary.basic if variables[v].is_artificial]:
            template = "An equation has no slack: {t} " + plural(
                len(fixed), "is by how much it fails", "are by how much they fail"
            )
            text += say(template + ", and must be 0. ", t=self.names(state, fixed))
        return text

    def _start_in_words(self, state: Snapshot) -> Text:
        """Says where the run starts, and what comes first."""
        lead = say("The chosen start is $x = {x}$", x=self.point(state))
        form, r = self.problem.normal_form, state.residuals
        violated = [j for j in range(self.problem.m) if r[j] < 0 or (r[j] and form.equations[j])]
        lead += say(", which violates {all}", all=badges(violated)) if violated else []
        return ([*lead, ". "] if self.run.settings.has_start else []) + self._how_it_goes_on(state)

    def _how_it_goes_on(self, state: Snapshot) -> Text:
        """Says whether the start calls for free variables, dual pivots or primal ones."""
        if state.phase == "free":
            return ["A free variable has no bound to rest on, so each is first pivoted in."]
        z = self.writer.objective.name
        if state.phase == "dual":
            template = "No variable improves {z}, so the basis is dual feasible, "
            return say(template + "and each pivot will keep it so.", z=z)
        costs = state.dictionary.reduced_costs(OBJECTIVE_ROW)
        wrong = improvers(costs, *free_and_artificial(state.dictionary.variables)).tolist()
        template = "{wrong} " + plural(len(wrong), "improves", "improve")
        template += " {z}, so the basis is not dual feasible. "
        lead = say(template, wrong=self.names(state, wrong), z=z)
        if state.phase == "phase-1":
            return lead + self._stand_in_costs(state)
        return lead + say(
            "But $x$ is feasible, so dual pivots have nothing to mend, "
            "and primal pivots do the work."
        )

    def _stand_in_costs(self, state: Snapshot) -> Text:
        """Says which costs stand in for the real ones while the basis is not dual feasible."""
        goal = self.writer.auxiliary
        rates = goal.sign * state.dictionary.reduced_costs(AUXILIARY_ROW)
        terms = [(rate, self.name(state, v)) for v, rate in enumerate(rates) if rate]
        return say(
            "A stand-in, ${name} = {sum}$, has the wrong signs turned round, and serves until $x$ "
            "is feasible.",
            name=goal.name,
            sum=written_sum(terms, SHOWN_TERMS),
        )

    def measure(self, state: Snapshot, choice: Choice) -> str:
        """Names what the candidates are scored by."""
        if is_dual_choice(state, choice):
            return self.measure_under(choice.rule, VIOLATIONS)
        return super().measure(state, choice)

    def eligible_sign(self, state: Snapshot, leaving: int) -> int:
        """Gives the sign, as the layout shows it, of the entries that may be pivots in a row."""
        return self.writer.layout.column_sign * (
            1 if state.dictionary.values()[leaving] < 0 else -1
        )

    def choice(self, detail: Detail) -> Beat:
        """Explains which variables leave and enter, before the pivot."""
        before, move, _ = detail
        assert move.choice is not None
        name, choice = partial(self.name, before), move.choice
        if before.phase == "free":
            assert move.ratio is not None
            template = "{into} is free. It enters in place of {out}, and will never leave."
            reason = say(template, into=name(choice.winner), out=name(move.ratio.winner))
            return Beat("pivot", reason, (FREE,))
        if not is_dual_choice(before, choice):
            beat = super().choice(detail)
            return Beat(beat.title, beat.reason, (PRIMAL,), beat.tables)
        reason = self._why_it_leaves(before, choice) + scores.tie_or_manual_choice(choice, name)
        layout, sign = self.writer.layout, sign_word(self.eligible_sign(before, choice.winner))
        if move.ratio is None:
            reason += [
                f" No variable that may enter has a {sign} {layout.entry} in its row, ",
                "so nothing can mend it.",
            ]
            return Beat("pivot", reason, (LEAVE, NO_POINT), self.candidates(before, choice))
        reason += say(
            f" Among the {sign} {layout.entries} of its row, "
            "{v} has the least ratio, {t}, and enters.",
            v=name(move.ratio.winner),
            t=scores.score(move.ratio, move.ratio.winner),
        )
        reason += remarks.tie(self, before, move, move.ratio)
        if move.entering is not None and move.leaving:
            ends = {"p": badge(move.entering), "q": badges(move.leaving)}
            reason += say(" So $x$ moves off {q}, to satisfy {p}.", **ends)
        return Beat("pivot", reason, (LEAVE, ENTER), self.candidates(before, choice))

    def _why_it_leaves(self, state: Snapshot, choice: Choice) -> Text:
        """Says why the chosen basic variable leaves."""
        group, v, values = choice.candidates.tolist(), choice.winner, state.dictionary.values()
        all_negative = bool((values[group] < 0).all())
        template = "{group} " + plural(len(group), "is ", "are ")
        template += "below 0. " if all_negative else "out of bounds. "
        if len(group) == 1 or v != choice.favourite:
            template += "{v} leaves."
        elif rule_score(choice.rule):
            why = why_it_wins(choice, partial(self.name, state))
            return [*say(template, group=self.names(state, group)), *why, ", and leaves."]
        elif choice.rule == "least-index":
            template += "{v} has the least index, and leaves."
        elif choice.rule == "dantzig" and all_negative:
            template += "{v} is the most negative, {value}, and leaves."
        else:
            template += "{v} has the largest " + VIOLATIONS[choice.rule] + ", {gain}, and leaves."
        known = {"group": self.names(state, group), "v": self.name(state, v), "value": values[v]}
        return say(template, gain=self.gain(choice, v), **known)

    def _line_of(self, move: Move) -> int:
        """Gives the line of the pseudocode that makes this move."""
        return {DUAL_PIVOT: PIVOT, "free": FREE}.get(move.kind, PRIMAL)

    def _outcome(self, detail: Detail) -> Text:
        """Says what the pivot did to the point and the objective."""
        before, move, after = detail
        if before.phase == "phase-2":
            return super()._outcome(detail)
        goal = self.writer.goal(after).name
        values = {"x": self.point(after), "goal": goal, "value": self.objective_value(after)}
        text = say("$x = {x}$ and ${goal} = {value}$.", **values)
        if before.phase == "free":
            return text + ([" ", *self._how_it_goes_on(after)] if after.phase != "free" else [])
        if after.phase == "phase-2":
            return text + say(" $x$ is feasible, so the stand-in gives way to {goal}.", goal=goal)
        return text + (
            [" The ratio was 0, so the objective has not moved."] if move.is_degenerate else []
        )

    def why_it_ends(self, detail: Detail, status: str) -> Beat:
        """Says why the run stops."""
        if status == "infeasible":
            return Beat("", [], (NO_POINT,))
        if detail.before.phase == "phase-2":
            return Beat("", super().why_it_ends(detail, status).reason, (PRIMAL,))
        reason = say(
            "No basic variable is out of bounds, and still none improves {z}. ",
            z=self.writer.objective.name,
        )
        return Beat("", reason + remarks.special_cases(self, detail.before), (FEASIBLE,))
