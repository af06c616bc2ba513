"""The questions of "your turn" for the Sagitta method."""

from collections.abc import Iterable

from sagitta.engine.moves import Choice, Snapshot
from sagitta.engine.record import Detail
from sagitta.methods.sagitta.formulas import score_formula
from sagitta.methods.sagitta.options import SagittaOptions
from sagitta.methods.sagitta.wording import EQUATIONS_SCORE, SagittaWording
from sagitta.model.numbers import Number
from sagitta.story.picture.cone import Cones
from sagitta.story.picture.scene import Scene
from sagitta.story.questions import Examiner, blanks, judged, new_point, offered, option
from sagitta.story.schema import Option, Question, Table
from sagitta.story.states import negatives
from sagitta.story.text import scores
from sagitta.story.text.rule_scores import how_it_compares, memory_table, rule_score, what_wins
from sagitta.story.text.tree import Text, badge, badges, cell, formula, indexed, say, vector
from sagitta.story.wording import combination, formulas

_ACTIONS = {
    "add": "Add a constraint that opposes $d$",
    "enter": "Bring in a violated constraint",
    "remove": "Remove a negative multiplier",
    "optimal": "Stop: $x$ is {goal}",
    "ray": "Stop: $d$ is a ray",
}
_ACTION_OF = {
    "add": "add",
    "grow": "enter",
    "exchange": "enter",
    "infeasible": "enter",
    "drop": "remove",
    "restart": "remove",
    "optimal": "optimal",
    "unbounded": "optimal",
    "ray": "ray",
}


class SagittaExaminer(Examiner):
    """Asks Your turn's questions about a Sagitta run."""

    def __init__(self, wording: SagittaWording, scene: Scene | None, cones: Cones | None) -> None:
        self.wording, self.scene, self.cones = wording, scene, cones
        self.problem, self.form = wording.problem, wording.problem.normal_form

    def questions(self, event: int, detail: Detail) -> list[Question]:
        """Lists one step's questions: what happens, to which constraint, and where x goes."""
        move = detail.move
        if move.kind not in _ACTION_OF:
            return []
        asked = [self._what_next(detail)]
        if move.choice is None:
            return asked
        asked.append(self._which_constraint(event, detail, move.choice))
        later = []
        if _ACTION_OF[move.kind] == "enter":
            later.append(self._how_it_enters(detail, move.choice.winner))
        if move.ratio is not None:
            later += self._ratio_test(event, detail, move.ratio)
        if move.kind in ("grow", "exchange"):
            later += new_point(self.problem, detail, self._point_hint(detail.after))
        elif move.kind != "infeasible":
            pairs = [(indexed("d", i), value) for i, value in enumerate(detail.after.d)]
            hint = say("Solve $A_BᵀA_B y = A_Bᵀc$ for the new working set. Then $d = A_B y − c$.")
            later += blanks("the new direction", say("What is $d$ after this step?"), hint, pairs)
        for question in later:
            if _ACTION_OF[move.kind] != "remove":
                question["entering"] = move.choice.winner + 1
            question.setdefault("given", [self._normals(sorted(detail.after.working))])
        return asked + later

    def _point_hint(self, after: Snapshot) -> Text:
        """Gives a hint at where x lies after the step."""
        hint = say("It lies on the boundaries of {j}", j=badges(after.working))
        if len(after.working) == self.problem.n:
            return [*hint, "."]
        basic = self.wording.run.settings.of(SagittaOptions).point == "basic"
        return [*hint, ", with its non-pivot variables 0." if basic else ", nearest the origin."]

    def _slope(self, j: int, state: Snapshot) -> Number:
        """Gives aⱼᵀd."""
        return sum(value * state.d[i] for i, value in self.form.rows[j])

    def _what_next(self, detail: Detail) -> Question:
        """Asks what kind of step comes next."""
        state, move = detail.before, detail.move
        right = _ACTION_OF[move.kind]
        goal = "feasible" if state.feasibility_run else "optimal"
        options = []
        for action, label in _ACTIONS.items():
            why = self._because(detail, right) if action == right else self._why_not(detail, action)
            options.append(option(say(label, goal=goal), why, right=action == right))
            if action != right and move.choice is not None and action in ("optimal", "ray"):
                options[-1]["marks"] = (
                    self.scene.normal_at(state, move.choice.winner) if self.scene else []
                )
        hints = [
            say("Ask in turn: is $d = 0$? Is $x$ feasible? Is $y ≥ 0$?"),
            self._because(detail, right),
        ]
        return {
            "topic": "what to do next",
            "prompt": ["What happens next?"],
            "hints": hints,
            "options": options,
        }

    def _because(self, detail: Detail, action: str) -> Text:
        """Says why this kind of step is the right one."""
        state, choice = detail.before, detail.move.choice
        if choice is None:
            if action == "ray":
                return say("$d = {d}$, and no constraint opposes it.", d=vector(state.d))
            if state.feasibility_run:
                return say(
                    "$x$ is feasible, so with the ray found before, the problem is unbounded."
                )
            return say("$d = 0$, nothing is violated, and no inequality has a negative multiplier.")
        j = int(choice.candidates[-1])
        values = {"j": badge(j), "k": j + 1}
        if action == "add":
            slope = self._slope(j, state)
            return say("$d ≠ 0$, and {j} for one opposes it: $a_{k}ᵀd = {v}$.", v=slope, **values)
        if action == "enter":
            residual = state.residuals[j]
            return say(
                "$d = 0$, but $x$ violates {j} for one: $r_{k} = {v}$.", v=residual, **values
            )
        y = state.y[state.working.index(j)]
        if detail.move.kind == "drop":
            return say(
                "Under these rules a negative multiplier goes at once, and $y_{k} = {v}$.",
                v=y,
                **values,
            )
        return say("$d = 0$ and $x$ is feasible, but $y_{k} = {v} < 0$.", v=y, **values)

    def _why_not(self, detail: Detail, action: str) -> Text:
        """Says why this kind of step is not possible now."""
        state, right = detail.before, _ACTION_OF[detail.move.kind]
        if action in ("add", "ray") and not state.d.any():
            return say("$d = 0$, so there is no direction to oppose or to follow.")
        if action == "remove" and not negatives(state, self.form.equations):
            return say("No active inequality has a negative multiplier.")
        if action == "remove":
            return say("A negative multiplier stays until $d = 0$ and $x$ is feasible.")
        if action in ("enter", "optimal") and state.d.any():
            return say("The descent phase comes first, and $d = {d}$ is not 0.", d=vector(state.d))
        return self._because(detail, right)

    def _which_constraint(self, event: int, detail: Detail, choice: Choice) -> Question:
        """Asks which constraint the rule picks."""
        state, action = detail.before, _ACTION_OF[detail.move.kind]
        options: list[Option] = []
        for j in offered(choice, state.working if action == "remove" else range(self.problem.m)):
            if j in choice.candidates:
                answer = judged(choice, j, [badge(j)], self._how_it_scores(choice, j), event, 0)
            else:
                answer = option([badge(j)], self._no_candidate(state, action, j), right=False)
            if self.scene and answer["verdict"] == "wrong":
                answer["marks"] = self.scene.normal_at(state, j)
            options.append(answer | {"constraint": j + 1})
        test = {"add": "$a_jᵀd < 0$", "enter": "$r_j = a_jᵀx − b_j < 0$", "remove": "$y_j < 0$"}[
            action
        ]
        equations = (
            []
            if action == "remove" or rule_score(choice.rule)
            else self._of_equations(choice.candidates.tolist())
        )
        best = "index" if choice.rule == "least-index" else "{f}"
        verb = {"add": "is added", "enter": "enters", "remove": "leaves"}[action]
        prompt = say(
            "Which constraint " + verb + "? The rule takes the {own}.",
            own=what_wins(choice.rule) or say("least " + best, f=score_formula(choice)),
        )
        hints = [
            say("The candidates have " + test + ".") + equations,
            say("The candidates are {group}.", group=badges(choice.candidates.tolist())),
            self._how_it_scores(choice, choice.favourite),
        ]
        topic = "which leaves" if action == "remove" else "which enters"
        return {
            "topic": topic,
            "prompt": prompt + equations,
            "hints": hints,
            "options": options,
            "given": [
                self._normals([answer["constraint"] - 1 for answer in options]),
                *memory_table(choice, badge),
            ],
        }

    def _normals(self, shown: list[int]) -> Table:
        """Makes a table of the constraints as the method reads them, to score them from."""
        return {
            "title": say("The constraints as $a_jᵀx ≥ b_j$"),
            "head": [[], say("$a_j$"), say("$b_j$")],
            "rows": [
                {
                    "cells": [
                        [badge(j)],
                        cell(vector(self.form.normal(j))),
                        cell(self.form.b[j]),
                    ],
                    "constraint": j + 1,
                }
                for j in shown
            ],
        }

    def _how_it_scores(self, choice: Choice, j: int) -> Text:
        """Says how a candidate's score compares with the best."""
        if rule_score(choice.rule):
            return how_it_compares(choice, j, badge)
        best = choice.favourite
        values = {
            "j": badge(j),
            "f": score_formula(choice, j),
            "s": scores.score(choice, j),
            "best": badge(best),
            "least": scores.score(choice, best),
        }
        if choice.rule == "least-index":
            return say("{j} is a candidate, and the first one is {best}.", **values)
        if j not in choice.tied:
            template = "{j} scores ${f} = {s}$, but {best} scores less, {least}."
        else:
            tie = " It shares that score with another." if len(choice.tied) > 1 else ""
            template = "{j} has the least score, ${f} = {s}$." + tie
        return say(template, **values) + self._of_equations([j, best])

    def _of_equations(self, shown: Iterable[int]) -> Text:
        """Says how an equation is scored, if one of these constraints is an equation."""
        return [EQUATIONS_SCORE] if any(self.form.equations[j] for j in shown) else []

    def _no_candidate(self, state: Snapshot, action: str, j: int) -> Text:
        """Says why constraint j is not a candidate."""
        values = {"j": badge(j), "k": j + 1}
        if action == "remove":
            if self.form.equations[j]:
                return say("{j} is an equation, which never leaves.", **values)
            y = state.y[state.working.index(j)]
            return say("{j} does not have a negative multiplier: $y_{k} = {v}$.", v=y, **values)
        if j in state.working:
            return say("{j} is already in the working set.", **values)
        if action == "add":
            slope = self._slope(j, state)
            tail = " > 0$." if slope > 0 else "$."
            return say(
                "Constraint {j} does not oppose $d$: $a_{k}ᵀd = {v}" + tail, v=slope, **values
            )
        return say(
            "$x$ satisfies {j}: $r_{k} = {v}$ is not negative.", v=state.residuals[j], **values
        )

    def _how_it_enters(self, detail: Detail, p: int) -> Question:
        """Asks whether the entering constraint enlarges the working set or replaces one."""
        state, move = detail.before, detail.move
        a = indexed("a", p)
        if move.delta is None:
            why = say("{a} is not a combination of the active normals, so it can join them.", a=a)
        else:
            sign = "−" if state.residuals[p] > 0 else ""
            why = say(
                "$" + sign + "{a} = {sum}$ is in the span, ",
                a=a,
                sum=combination(state.working, move.delta),
            )
            why += say(
                "and some $δ_q > 0$, so that constraint can make room."
                if move.ratio
                else "and no inequality has $δ_q > 0$, so none can make room."
            )
        labels = {
            "grow": "Grow the basis",
            "exchange": "Exchange",
            "infeasible": "Stop: infeasible",
        }
        return {
            "topic": "grow or exchange",
            "prompt": say("How does {p} enter?", p=badge(p)),
            "hints": [say("Try to solve $A_B δ = {a}$.", a=a), why],
            "options": [
                option([label], why, right=kind == move.kind) for kind, label in labels.items()
            ],
            "given": [formulas("", [say("${a} = {v}$", a=a, v=vector(self.form.normal(p)))])],
        }

    def _ratio_test(self, event: int, detail: Detail, ratio: Choice) -> list[Question]:
        """Asks which constraint the ratio test removes."""
        state, move = detail.before, detail.move
        assert move.delta is not None and move.entering is not None
        options = []
        for q in offered(ratio, state.working):
            delta = move.delta[state.working.index(q)]
            values = {"q": badge(q), "k": q + 1, "least": scores.score(ratio, ratio.winner)}
            if q in ratio.tied:
                why = say("{q} has the least ratio, {least}.", **values)
                why += (
                    say(" {all} tie, and all leave.", all=badges(move.leaving))
                    if len(move.leaving) > 1
                    else []
                )
                answer = judged(ratio, q, [badge(q)], why, event, 1)
                if q in move.leaving:
                    answer.pop("manualChoice", None)
            else:
                if q in ratio.candidates:
                    template = (
                        "{q} has ratio {v}, but another multiplier reaches 0 first, at {least}."
                    )
                    why = say(template, v=scores.score(ratio, q), **values)
                elif self.form.equations[q]:
                    why = say("{q} is an equation, which never leaves.", **values)
                else:
                    why = say(
                        "$δ_{k} = {v}$ is not positive, so $y_{k}$ does not fall.",
                        v=delta,
                        **values,
                    )
                answer = option([badge(q)], why, right=False)
                if self.cones:
                    instead = [*(j for j in state.working if j != q), move.entering]
                    answer["cone"] = self.cones.spanned(instead, state, "wrong")
            options.append(answer | {"constraint": q + 1})
        rule = say("Among the $q$ with $δ_q > 0$, find the least $y_q/δ_q$.")
        pairs = [
            (formula("y_{k}/δ_{k}", k=q + 1), scores.score(ratio, q))
            for q in ratio.candidates.tolist()
        ]
        asked = blanks("the ratios", ["Work out the ratios."], rule, pairs)
        hints = [rule, say("The least ratio is {t}.", t=scores.score(ratio, ratio.winner))]
        asked.append(
            {
                "topic": "which leaves",
                "prompt": ["Which constraint leaves?"],
                "hints": hints,
                "options": options,
            }
        )
        for question in asked:
            question["given"] = [self.wording.ratio_table(detail, answers=False)]
        return asked
