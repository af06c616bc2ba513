"""The Sagitta method in words and tables."""

from collections.abc import Sequence
from types import MappingProxyType

from sagitta.engine.moves import Choice, Move, Snapshot
from sagitta.engine.record import Detail
from sagitta.engine.run import Run
from sagitta.methods.sagitta import checking, plain_words
from sagitta.methods.sagitta.formulas import candidates_table, score_formula
from sagitta.methods.sagitta.options import SagittaOptions
from sagitta.story.schema import Table, TableRow
from sagitta.story.states import flat_name, negatives
from sagitta.story.text import objective, scores
from sagitta.story.text.rule_scores import rule_score, shown_score, why_it_wins
from sagitta.story.text.tree import Text, badge, badges, cell, indexed, say, variable, vector
from sagitta.story.wording import (
    Beat,
    Scores,
    Wording,
    combination,
    formulas,
    plural,
    when_it_came_up,
)

START, DROP, DESCEND, ADD, RAY, ENTER, GROW, EXCHANGE, INFEASIBLE, RESTART, OPTIMAL = range(11)
_PSEUDOCODE = {
    START: (0, "$B ← ∅$, then repeat the first that applies:"),
    DROP: (0, "if some $y_q < 0$: drop $q$"),
    DESCEND: (0, "if $d ≠ 0$:"),
    ADD: (1, "add a constraint with $a_jᵀd < 0$"),
    RAY: (1, "if there is none, $d$ is a ray"),
    ENTER: (0, "if $x$ violates a constraint $p$:"),
    GROW: (1, "$a_p$ outside the span of $A_B$: grow"),
    EXCHANGE: (1, "$a_p = A_B δ$: exchange by least $y_q/δ_q$"),
    INFEASIBLE: (1, "if no $δ_q > 0$: infeasible"),
    RESTART: (0, "if some $y_q < 0$: restart without $q$"),
    OPTIMAL: (0, "otherwise $x$ is optimal"),
}
_FROM_A_START = (0, "from the chosen $B$, repeat the first that applies:")
LARGEST_MATRIX = 6
EQUATIONS_SCORE = " An equation can fail on either side, so its score is always taken as negative."


class SagittaWording(Wording):
    """Explains the steps of a Sagitta run."""

    phases = MappingProxyType({"descent": "Descent phase", "feasibility": "Feasibility phase"})
    verdicts_after_choice = ("infeasible",)

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        events = run.record.events
        drops = run.settings.of(SagittaOptions).relsag or any(
            event.kind == "drop" for event in events
        )
        unused = {RESTART} if run.settings.of(SagittaOptions).relsag else set() if drops else {DROP}
        self._order = [line for line in _PSEUDOCODE if line not in unused]
        lines = _PSEUDOCODE | ({START: _FROM_A_START} if run.settings.has_start else {})
        self.pseudocode = [(lines[k][0], say(lines[k][1])) for k in self._order]
        self._equations = self.problem.normal_form.equations

    def _lines(self, *lines: int) -> tuple[int, ...]:
        """Gives the places of these lines in the pseudocode shown."""
        return tuple(self._order.index(line) for line in lines if line in self._order)

    def start(self, state: Snapshot) -> Beat:
        """Explains where the run starts."""
        if state.working:
            reason = self._chosen_start(state)
        elif state.d.any() and self.problem.sense == "max":
            reason = say(
                "No constraint is active, or held with equality, yet. So $d = {d}$, along which "
                "{goal} rises fastest: the steepest descent of its negative. The point $x$ starts "
                "at the origin, which need not be feasible.",
                goal=objective.in_a_sentence(self.problem),
                d=vector(state.d),
            )
        elif state.d.any():
            reason = say(
                "No constraint is active, or held with equality, yet. So $d$ is the steepest "
                "descent, the way that the objective falls fastest: $d = −c = {d}$. "
                "The point $x$ starts at the origin, which need not be feasible.",
                d=vector(state.d),
            )
        else:
            reason = say(
                "The objective is constant, so $c = 0$ and $d = 0$ from the start. "
                "Any feasible point will do, and the search for one starts at the origin."
            )
        return Beat("Start", reason, self._lines(START), plain=plain_words.start(self.run, state))

    def _chosen_start(self, state: Snapshot) -> Text:
        """Explains a start that the user chose."""
        text = say(
            "The working set starts as {group}, as chosen, so $x = {x}$. ",
            group=badges(state.working),
            x=self.point(state),
        )
        if state.d.any():
            text += say(
                "In their null space, the steepest descent is $d = {d}$.", d=vector(state.d)
            )
        else:
            text += say("Their normals make $c$, so $d = 0$ and there is no descent to do.")
        if negative := negatives(state, self._equations):
            verb = plural(len(negative), "has a negative multiplier", "have negative multipliers")
            return text + say(
                " {q} {verb}, which the method will mend.", q=badges(negative), verb=verb
            )
        return text

    def choice(self, detail: Detail) -> Beat:
        """Explains which constraint is chosen and why, before it moves."""
        move, choice = detail.move, detail.move.choice
        assert choice is not None
        count = len(choice.candidates)
        group = badges(choice.candidates.tolist())
        if move.kind == "add":
            verb = plural(count, "opposes", "oppose")
            reason = say("{group} {verb} $d$: moving along it would cross ", group=group, verb=verb)
            reason += [plural(count, "that boundary. ", "their boundaries. ")]
            title, lines = say("Opposing $d$"), self._lines(DESCEND, ADD)
        elif move.kind in ("drop", "restart"):
            lead = "$x$ is feasible, but " if move.kind == "restart" else ""
            verb = plural(count, "has a negative multiplier", "have negative multipliers")
            reason = say(lead + "{group} {verb}. ", group=group, verb=verb)
            title = ["Negative multipliers"]
            lines = self._lines(RESTART if move.kind == "restart" else DROP)
        else:
            reason = say("$x$ violates {group}. ", group=group)
            title = say("Violated by $x$")
            branch = {"grow": GROW, "exchange": EXCHANGE}.get(move.kind, INFEASIBLE)
            lines = self._lines(ENTER, branch)
        reason += self._why_it_wins(choice) + self._span_test(detail)
        tables = [candidates_table(choice, title, badge)]
        tables += [self.ratio_table(detail)] if move.delta is not None and len(move.delta) else []
        name = "enter" if move.certificate else move.kind
        return Beat(name, reason, lines, tables, plain=plain_words.choice(move))

    def scores_of(self, detail: Detail, candidates: Sequence[int]) -> Scores | None:
        """Gives the scores to write beside these candidates in the picture."""
        choice = detail.move.choice
        assert choice is not None
        if described := rule_score(choice.rule):
            return Scores(
                [f"its {described.measure}"], [shown_score(choice, j) for j in candidates]
            )
        return Scores(
            say("{f}", f=score_formula(choice)), [scores.score(choice, j) for j in candidates]
        )

    def setting_up_checks(self) -> str:
        """Gives the SymPy lines that define the problem."""
        return checking.setting_up_code(self.run)

    def check(self, state: Snapshot, move: Move | None) -> str:
        """Gives the SymPy lines that check this step."""
        return checking.checking_code(self.run, state, move)

    def _why_it_wins(self, choice: Choice) -> Text:
        """Says why the chosen constraint won."""
        j = choice.winner
        if rule_score(choice.rule):
            return [*why_it_wins(choice, badge), ".", *scores.tie_or_manual_choice(choice, badge)]
        values = {"j": badge(j), "f": score_formula(choice, j), "s": scores.score(choice, j)}
        if choice.rule == "lawson-hanson":
            template = "Moving from the last $y ≥ 0$, {j} reaches 0 first, at ${f} = {s}$."
        elif len(choice.candidates) == 1:
            template = "Its score is ${f} = {s}$."
        elif j != choice.favourite:
            template = "The score of {j} is ${f} = {s}$."
        elif choice.rule == "least-index":
            template = "The least index is {j}."
        else:
            template = "The least score is ${f} = {s}$, so the rule takes {j}."
        text = say(template, **values) + scores.tie_or_manual_choice(choice, badge)
        if self._equations[j]:
            text += [EQUATIONS_SCORE]
        return text

    def _span_test(self, detail: Detail) -> Text:
        """Says whether the entering normal is in the working normals' span, and who must leave."""
        before, move, _ = detail
        if move.kind == "grow":
            return say(
                " Its normal is outside the span of the working normals, so none need leave."
            )
        if move.delta is None or move.choice is None:
            return []
        p = move.choice.winner
        text = say(
            " Its normal is in the span: $"
            + ("−" if before.residuals[p] > 0 else "")
            + "{a} = {sum}$.",
            a=indexed("a", p),
            sum=combination(before.working, move.delta),
        )
        if move.ratio is None:
            return text + say(" No inequality has $δ_q > 0$, so nothing can make room for it.")
        least = scores.score(move.ratio, move.ratio.winner)
        if len(move.leaving) > 1:
            return text + say(
                " The least ratio, {t}, is a tie between {q}.", q=badges(move.leaving), t=least
            )
        text += say(" The least ratio, {t}, is that of {q}.", q=badge(move.leaving[0]), t=least)
        return text + scores.tie_or_manual_choice(move.ratio, badge)

    def ratio_table(self, detail: Detail, *, answers: bool = True) -> Table:
        """Makes the table of the ratio test."""
        before, move, _ = detail
        assert move.delta is not None
        blocking = scores.best_few(move.ratio) if move.ratio else []
        order = sorted(range(len(before.working)), key=lambda k: before.working[k] not in blocking)
        rows: list[TableRow] = []
        for k in sorted(order[: scores.SHOWN_CANDIDATES], key=before.working.__getitem__):
            q, y, delta = before.working[k], before.y[k], move.delta[k]
            cells: list[Text] = [[badge(q)], cell(y), cell(delta)]
            if answers:
                cells.append(cell(y / delta) if q in blocking else ["–"])
            style = "leaving" if answers and q in move.leaving else ""
            rows.append({"cells": cells, "constraint": q + 1, "style": style})
        head = [[], say("$y_q$"), say("$δ_q$"), say("$y_q/δ_q$")][: 4 if answers else 3]
        hidden = len(order) - len(rows)
        note: Text = [f"and {hidden:,} more"] if hidden else []
        return {"title": ["Ratio test"], "head": head, "rows": rows, "note": note}

    def effect(self, detail: Detail) -> Beat:
        """Explains what the move did."""
        before, move, after = detail
        if move.kind == "ray":
            reason = say(
                "No constraint opposes $d = {d}$: it is a ray along which the objective improves "
                "without end. That proves nothing unless some point is feasible, so the method "
                "runs again with $c = 0$ to look for one.",
                d=vector(before.d),
            )
            return Beat("A ray", reason, self._lines(DESCEND, RAY))
        if move.kind == "guard":
            return Beat("The guard steps in", self._guard(detail))
        size, left = len(after.working), badges(move.leaving)
        values = {"p": badge(move.entering or 0), "left": left, "size": str(size)}
        if move.kind == "exchange" and len(move.leaving) > 1:
            template = (
                "{p} enters. The multipliers of {left} reach 0 together, so they leave: the "
                f"basis shrinks from {len(before.working)} to {{size}}. "
            )
        else:
            template = {
                "add": "{p} joins the working set, and is active. ",
                "grow": "{p} joins with multiplier 0, and the working set grows to {size}. ",
                "exchange": "{p} enters and {left} leaves. ",
                "drop": "{left} is dropped. ",
                "restart": "{left} leaves, and the descent phase starts again. ",
            }[move.kind]
        line = {"add": ADD, "grow": GROW, "exchange": EXCHANGE, "drop": DROP, "restart": RESTART}
        reason = say(template, **values) + self._consequence(detail)
        plain = plain_words.effect(self.run, detail)
        return Beat(move.kind, reason, self._lines(line[move.kind]), plain=plain)

    def _consequence(self, detail: Detail) -> Text:
        """Says where x, d and y stand after the move."""
        before, move, after = detail
        text = plain_words.where_x_goes(self.run, detail, cell(self.point(after)))
        if move.kind in ("grow", "exchange"):
            if after.feasibility_run:
                return text
            same = move.ratio is None or not scores.score(move.ratio, move.ratio.winner)
            ending = " The objective stays {f}." if same else " The objective there is {f}."
            return text + say(ending, f=self.value(after))
        if after.d.any():
            meaning = "" if before.working else ", the moves that keep it active,"
            text += say(
                " The null space" + meaning + " is {flat}, and the steepest descent in it is "
                "$d = {d}$.",
                flat=flat_name(self.problem.n, len(after.working)),
                d=vector(after.d),
            )
        elif self.problem.sense == "max":
            text += say(" Now $d = 0$: no move that keeps the constraints active gains anything.")
        else:
            text += say(
                " Now $c = {sum}$, so $d = 0$: nothing is left of the descent.",
                sum=combination(after.working, after.y),
            )
        if negative := negatives(after, self._equations):
            verb = plural(len(negative), "has a negative multiplier", "have negative multipliers")
            text += say(" {q} {verb}.", q=badges(negative), verb=verb)
        return text

    def _guard(self, detail: Detail) -> Text:
        """Says why the guard changes the rules."""
        if detail.move.cause == "stall":
            text = ["The run has stalled: many iterations have brought no progress. "]
        else:
            when, rule = when_it_came_up(detail.move), self.run.settings.enter_rule
            ending = "have led in a circle" if rule_score(rule) else "would cycle for ever"
            text = [f"This working set also stood {when}, so these rules {ending}. "]
        if detail.move.leaving:
            text += ["The guard starts again, and drops each negative multiplier at once. "]
        if detail.move.cause == "stall":
            return [
                *text,
                "From here on the steepest edge enters, and of a tie the largest δ leaves.",
            ]
        return [*text, "From here on the least index enters, and only the first of a tie leaves."]

    def why_it_ends(self, detail: Detail, status: str) -> Beat:
        """Says why the run stops."""
        state = detail.before
        if status == "infeasible":
            return Beat("", [], self._lines(INFEASIBLE))
        if status == "unbounded":
            reason = say("The run with $c = 0$ has found a feasible point. ")
            return Beat("", reason, self._lines(RAY))
        reason = say(
            "$x$ violates nothing, and moving off an active constraint gains nothing: "
            "no inequality has a negative multiplier. "
        )
        if len(state.working) < self.problem.n:
            size, n = len(state.working), self.problem.n
            reason += [f"This is a deficient basis: the proof needs only {size} of {n} normals. "]
        return Beat("", reason, self._lines(OPTIMAL))

    def state(self, state: Snapshot, move: Move | None = None) -> list[Table]:
        """Gives the tables that show x, y, d and the working set."""
        lines = [*self.position_lines(state)]
        c = [0] * self.problem.n if state.feasibility_run else self.problem.normal_form.c
        lines.append(say("$c = {c}$,  $d = {d}$", c=vector(c), d=vector(state.d)))
        if self.problem.sense == "max" and not state.working and not state.feasibility_run:
            lines.append(say("$c$ is minus the objective, to minimise."))
        return [formulas("", lines), self._basis(state)]

    def _basis(self, state: Snapshot) -> Table:
        """Makes the table of the working normals and their multipliers."""
        size, n = len(state.working), self.problem.n
        title = say("Working set: $|B| = {size}$ of $n = {n}$", size=size, n=n)
        if not size:
            return {"title": title, "head": [], "rows": []}
        pairs = sorted(zip(state.working, state.y, strict=True))[:LARGEST_MATRIX]
        columns = [dict(self.problem.normal_form.rows[j]) for j, _ in pairs]
        cropped = n > LARGEST_MATRIX
        shown = sorted({i for a in columns for i in a})[:LARGEST_MATRIX] if cropped else range(n)
        rows: list[TableRow] = []
        for i in shown:
            name = cell(variable(self.problem.variables[i]))
            label = name if cropped else (say("$A_B$") if i == (n - 1) // 2 else [])
            rows.append({"cells": [label, *(cell(a.get(i, 0)) for a in columns)]})
        multipliers = [say("$y$"), *(cell(y) for _, y in pairs)]
        rows.append({"cells": multipliers, "style": "objective"})
        head: list[Text] = [[], *(cell(badge(j)) for j, _ in pairs)]
        note = say("Part of $A_B$, which is {shape}.", shape=f"{n:,} × {size:,}") if cropped else []
        return {"title": title, "head": head, "rows": rows, "style": "matrix", "note": note}
