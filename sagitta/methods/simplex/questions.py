"""The questions of "your turn" for both simplex methods."""

from __future__ import annotations

from sagitta.engine.moves import Choice, Snapshot
from sagitta.engine.record import Detail
from sagitta.methods.simplex.wording import GAINS, SimplexWording, gain
from sagitta.story import scores
from sagitta.story.model import Option, Question
from sagitta.story.picture.cone import Cones
from sagitta.story.picture.marks import figure
from sagitta.story.picture.scene import Scene
from sagitta.story.questions import Examiner, blanks, judged, new_point, offered, option
from sagitta.story.text import Text, cell, listing, say


class SimplexExaminer(Examiner):
    def __init__(self, wording: SimplexWording, scene: Scene | None, cones: Cones | None) -> None:
        self.wording, self.scene = wording, scene

    def questions(self, event: int, detail: Detail) -> list[Question]:
        move = detail.move
        if move.kind not in ("pivot", "ray", "optimal", "infeasible", "unbounded"):
            return []
        asked = [self._which_enters(event, detail)]
        if move.choice is not None:
            asked += self._which_leaves(event, detail, move.choice)
        if move.ratio is not None and not self.wording.on_dual:
            hint = ["Give the entering variable the least ratio, and read the rest off its column."]
            asked += new_point(self.wording.problem, detail, hint)
        return asked

    def _labelled(self, state: Snapshot, variable: int, answer: Option) -> Option:
        assert state.dictionary is not None
        answer["label"] = cell(self.wording.name(state, variable))
        if (j := state.dictionary.variables[variable].constraint) is not None:
            answer["constraint"] = j + 1
        return answer

    def _standing(self, state: Snapshot, choice: Choice, variable: int) -> Text:
        best = choice.favourite
        values = {
            "v": self.wording.name(state, variable),
            "g": gain(choice, variable),
            "kind": GAINS[choice.rule],
            "best": self.wording.name(state, best),
            "most": gain(choice, best),
        }
        if choice.rule == "least-index":
            return say("{v} improves the objective, and the first that does is {best}.", **values)
        if variable in choice.tied:
            return say("{v} has the largest {kind}, {g}.", **values)
        return say("{v} has a {kind} of {g}, but {best} has {most}.", **values)

    def _which_enters(self, event: int, detail: Detail) -> Question:
        state, choice, dictionary = detail.before, detail.move.choice, detail.before.dictionary
        assert dictionary is not None
        goal, row = self.wording.dictionaries.goal(state), self.wording.dictionaries.goal_row(state)
        real = (v for v in dictionary.nonbasic if dictionary.variables[v].role != "artificial")
        options = []
        for v in offered(choice, real):
            if choice is not None and v in choice.candidates:
                answer = judged(choice, v, [], self._standing(state, choice, v), event, 0)
            else:
                why = say(
                    "{v} has coefficient {c} in the row of {z}, so raising it is no improvement.",
                    v=self.wording.name(state, v),
                    c=row[dictionary.nonbasic.index(v)],
                    z=goal,
                )
                answer = option([], why, right=False)
            options.append(self._labelled(state, v, answer))
        phase_one = state.phase == "phase-1"
        stuck = "Stop: there is a ray" if self.wording.on_dual else "Stop: infeasible"
        done = "Stop: feasible" if state.feasibility_run else "Stop: optimal"
        if choice is None:
            status = say("No variable improves {z}, which is {v}.", z=goal, v=row[-1])
            if state.feasibility_run and not phase_one:
                status += say(" So $x$ is feasible, and with the ray the problem is unbounded.")
        else:
            names = [self.wording.name(state, v) for v in choice.candidates.tolist()]
            status = say(
                "{z} can still be improved, by {group}.", z=goal, group=listing(names, last=" or ")
            )
        phase = " Phase 1 is not over." if phase_one else " Phase 1 has already succeeded."
        for label, fits in ((done, not phase_one), (stuck, phase_one)):
            options.append(
                option([label], status + [phase] * (not fits), right=fits and not choice)
            )
        sign = "negative" if phase_one or self.wording.dictionaries.sign > 0 else "positive"
        hints = [say("Look for " + sign + " coefficients in the row of {z}.", z=goal), status]
        prompt = ["Which variable enters, or is it time to stop?"]
        if choice is not None:
            hints.append(self._standing(state, choice, choice.favourite))
        rule = choice.rule if choice else self.wording.run.settings.enter_rule
        best = "least index" if rule == "least-index" else f"largest {GAINS[rule]}"
        prompt.append(f" The rule takes the {best}.")
        return {"topic": "which enters", "prompt": prompt, "hints": hints, "options": options}

    def _which_leaves(self, event: int, detail: Detail, choice: Choice) -> list[Question]:
        state, move, dictionary = detail.before, detail.move, detail.before.dictionary
        assert dictionary is not None and move.delta is not None
        ratio, entering = move.ratio, self.wording.name(state, choice.winner)
        least = scores.score(ratio, ratio.winner) if ratio else 0
        options = []
        for v in offered(ratio, dictionary.basic):
            values = {"v": self.wording.name(state, v), "into": entering, "least": least}
            if ratio is not None and v in ratio.candidates:
                own = scores.score(ratio, v)
                template = "{v} reaches 0 after a step of {t}"
                template += (
                    "."
                    if v in ratio.tied
                    else ", but another does at {least} and would turn negative."
                )
                answer = judged(ratio, v, [], say(template, t=own, **values), event, 1)
                if self.scene and least and v not in ratio.tied and not self.wording.on_dual:
                    too_far = state.x + (detail.after.x - state.x) * (own / least)
                    answer["marks"] = figure("wrong", [state.x, too_far])
                    answer["marks"] += figure("wrong", [too_far], label="too far")
            elif dictionary.variables[v].free:
                answer = option(
                    [], say("{v} is free, so it may pass through 0.", **values), right=False
                )
            else:
                rate = -move.delta[dictionary.basic.index(v)]
                why = say(
                    "{v} changes by {rate} for each unit of {into}, so it never falls.",
                    rate=rate,
                    **values,
                )
                answer = option([], why, right=False)
            options.append(self._labelled(state, v, answer))
        status = say("The least ratio is {t}.", t=least) if ratio else ["No basic variable falls."]
        verdict = "infeasible" if self.wording.on_dual else "unbounded"
        options.append(option([f"None: {verdict}"], status, right=ratio is None))
        rule = ["Where a basic variable falls, divide its value by the rate at which it falls."]
        blocking = ratio.candidates.tolist() if ratio else []
        pairs = [(self.wording.name(state, v), scores.score(ratio, v)) for v in blocking if ratio]
        asked = blanks(
            "the ratios",
            say("How far can {v} go before each of these is 0?", v=entering),
            rule,
            pairs,
        )
        prompt = say("{v} enters. Which variable leaves?", v=entering)
        return [
            *asked,
            {
                "topic": "which leaves",
                "prompt": prompt,
                "hints": [rule, status],
                "options": options,
            },
        ]
