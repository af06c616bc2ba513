"""The questions of "your turn" for the dual simplex method: who leaves, and then who enters."""

from sagitta.engine.record import Detail
from sagitta.methods.dual.wording import VIOLATIONS, DualWording
from sagitta.methods.simplex.questions import SimplexExaminer
from sagitta.methods.simplex.wording import sign_word
from sagitta.story.questions import blanks, judged, option
from sagitta.story.schema import Option, Question
from sagitta.story.text import scores
from sagitta.story.text.tree import Text, say


class DualExaminer(SimplexExaminer):
    """Asks Your turn's questions about a dual simplex run."""

    wording: DualWording

    def choices(self, event: int, detail: Detail) -> list[Question]:
        """Asks which variable leaves, and then which enters."""
        if detail.before.phase == "phase-2":
            return super().choices(event, detail)
        if detail.before.phase == "free" or detail.move.kind not in (
            "dual-pivot",
            "optimal",
            "infeasible",
        ):
            return []
        asked = [self._ask_which_leaves(event, detail)]
        return asked + (self._ask_which_enters(event, detail) if detail.move.choice else [])

    def _ask_which_leaves(self, event: int, detail: Detail) -> Question:
        """Asks which basic variable leaves, or whether to stop."""
        state, choice, wording = detail.before, detail.move.choice, self.wording
        dictionary, values, options = state.dictionary, state.dictionary.values(), []
        for v in self.rows_offered(state):
            why = say("{v} is {value}", v=wording.name(state, v), value=values[v])
            if choice and v in choice.candidates:
                answer = judged(
                    choice, v, [], [*why, ". ", *self.how_it_scores(state, choice, v)], event, 0
                )
            else:
                ending = ", but it is free." if values[v] < 0 else ", which is allowed."
                answer = option([], [*why, ending], right=False)
            options.append(self.labelled(state, v, answer))
        hint: Text = [f"Look for a basic variable with a negative {self.layout.value}."]
        if fixed := [v for v in dictionary.basic if dictionary.variables[v].is_artificial]:
            hint += say(
                " An artificial one, here {v}, counts unless it is 0.",
                v=wording.names(state, fixed),
            )
        if free := [v for v in dictionary.basic if dictionary.variables[v].free]:
            hint += say(" A free one, here {v}, never leaves.", v=wording.names(state, free))
        status: Text = ["No basic variable is out of bounds."]
        if choice:
            status = say(
                "Out of bounds: {group}.", group=wording.names(state, choice.candidates.tolist())
            )
        return {
            "topic": "which leaves",
            "prompt": [
                "Which variable leaves, or is it time to stop?",
                self.rule_in_words(VIOLATIONS, choice),
            ],
            "given": self.memory(state, choice),
            "hints": [
                hint,
                status,
                *([self.how_it_scores(state, choice, choice.favourite)] if choice else []),
            ],
            "options": [*options, option(["Stop: optimal"], status, right=choice is None)],
        }

    def _ask_which_enters(self, event: int, detail: Detail) -> list[Question]:
        """Asks which variable wins the dual ratio test."""
        state, move, wording, layout = detail.before, detail.move, self.wording, self.layout
        assert move.choice is not None
        ratio, leaving, dictionary = (
            move.ratio,
            wording.name(state, move.choice.winner),
            state.dictionary,
        )
        options = [
            self.labelled(state, v, self._entering_option(event, detail, v))
            for v in self.columns_offered(state)
        ]
        status = say("No variable can bring {v} towards 0.", v=leaving)
        if ratio:
            status = say("The least ratio is {t}.", t=scores.score(ratio, ratio.winner))
        options.append(option(["None: infeasible"], status, right=ratio is None))
        sign = sign_word(wording.eligible_sign(state, move.choice.winner))
        rule = say(
            f"Look for a {sign} {layout.entry} in {{row}}. Divide that variable's {layout.entry} "
            "in {goal} by it, and drop the sign.",
            row=layout.row(leaving),
            goal=layout.objective_row_words(self.writer.goal(state)),
        )
        variables = dictionary.variables
        if free := [v for v in dictionary.nonbasic if variables[v].free]:
            rule += say(
                " A free one, here {v}, may have either sign.", v=wording.names(state, free)
            )
        pairs = (
            [(wording.name(state, v), scores.score(ratio, v)) for v in ratio.candidates.tolist()]
            if ratio
            else []
        )
        how_much = say("{v} leaves. What is the ratio of each that could enter?", v=leaving)
        prompt = say("{v} leaves. Which variable enters?", v=leaving)
        return [
            *blanks("the ratios", how_much, rule, pairs, "ratio for {v}:"),
            {
                "topic": "which enters",
                "prompt": prompt,
                "hints": [rule, status],
                "options": options,
            },
        ]

    def _entering_option(self, event: int, detail: Detail, v: int) -> Option:
        """Makes one answer to "which enters?", with the reason why it is right or wrong."""
        state, move, _ = detail
        assert move.choice is not None
        row, ratio = state.dictionary.basic.index(move.choice.winner), move.ratio
        values = {
            "v": self.wording.name(state, v),
            "out": self.wording.name(state, move.choice.winner),
            "entry": self.layout.number(self.writer.view(state), row, v),
        }
        lead = f"{{v}} has the {self.layout.entry} {{entry}}, "
        if ratio is None or v not in ratio.candidates:
            return option(
                [],
                say(lead + "so raising it does not bring {out} towards 0.", **values),
                right=False,
            )
        ending = (
            "."
            if v in ratio.tied
            else ", but another has {least}, and its cost would get the wrong sign."
        )
        own, least = scores.score(ratio, v), scores.score(ratio, ratio.winner)
        return judged(
            ratio,
            v,
            [],
            say(lead + "and the ratio {t}" + ending, t=own, least=least, **values),
            event,
            1,
        )
