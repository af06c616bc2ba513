"""The questions of "your turn" for the simplex method."""

from collections.abc import Mapping
from functools import partial

from sagitta.engine.moves import Choice, Snapshot
from sagitta.engine.record import Detail
from sagitta.methods.simplex.next_tableau import next_tableau
from sagitta.methods.simplex.two_phase import swapped
from sagitta.methods.simplex.wording import SimplexWording, sign_word
from sagitta.methods.simplex.written.with_m import WithM, written
from sagitta.story.picture.cone import Cones
from sagitta.story.picture.scene import Scene
from sagitta.story.questions import Examiner, blanks, judged, new_point, option
from sagitta.story.schema import Option, Question, Table
from sagitta.story.text import scores
from sagitta.story.text.rule_scores import how_it_compares, memory_table, rule_score, what_wins
from sagitta.story.text.tree import Text, cell, say


class SimplexExaminer(Examiner):
    """Asks Your turn's questions about a simplex run."""

    def __init__(self, wording: SimplexWording, scene: Scene | None, cones: Cones | None) -> None:
        self.wording, self.scene = wording, scene
        self.writer, self.layout = wording.writer, wording.writer.layout

    def questions(self, event: int, detail: Detail) -> list[Question]:
        """Lists the questions about one pivot: its choices, and then the next tableau."""
        move, asked = detail.move, self.choices(event, detail)
        if move.ratio is None or not asked:
            return asked
        if not self.wording.on_dual:
            hint: Text = ["After the pivot, read off the basic variables. The others are 0."]
            into, out = swapped(detail.before.dictionary, detail.move)
            assert into is not None and out is not None
            name = partial(self.wording.name, detail.before)
            lead = say("{a} enters, and {b} leaves. ", a=name(into), b=name(out))
            asked += new_point(self.wording.problem, detail, hint, lead)
        return asked + next_tableau(self.writer, detail)  # last, so that it stays on the screen

    def choices(self, event: int, detail: Detail) -> list[Question]:
        """Asks which variable enters, and which leaves."""
        state, move = detail.before, detail.move
        if move.kind == "x0":
            return [self._which_is_lowest(event, detail)]
        if move.kind not in ("pivot", "ray", "optimal", "infeasible", "unbounded"):
            return []
        if (
            move.kind == "infeasible"
            and not self.writer.auxiliary.at(state.dictionary, -1)
            and not move.choice
        ):
            return []  # the equations contradict each other, before x₀ has entered
        asked = [self._which_enters(event, detail)]
        return asked + (self._which_leaves(event, detail, move.choice) if move.choice else [])

    def columns_offered(self, state: Snapshot) -> list[int]:
        """Lists the nonbasic variables that are offered as answers."""
        variables = state.dictionary.variables
        return sorted(
            v for v in self.writer.in_sight(state).nonbasic if not variables[v].is_artificial
        )

    def rows_offered(self, state: Snapshot) -> list[int]:
        """Lists the basic variables that are offered as answers."""
        return sorted(state.dictionary.basic[row] for row in self.writer.in_sight(state).rows)

    def labelled(self, state: Snapshot, variable: int, answer: Option) -> Option:
        """Labels an answer with its variable's name and constraint."""
        answer["label"] = cell(self.wording.name(state, variable))
        if (j := state.dictionary.variables[variable].constraint) is not None:
            answer["constraint"] = j + 1
        return answer

    def how_it_scores(self, state: Snapshot, choice: Choice, variable: int) -> Text:
        """Says how a candidate's score compares with the best."""
        best, wording = choice.favourite, self.wording
        values = {
            "v": wording.name(state, variable),
            "g": wording.gain(choice, variable),
            "kind": wording.measure(state, choice),
            "best": wording.name(state, best),
            "most": wording.gain(choice, best),
        }
        if rule_score(choice.rule):
            return how_it_compares(choice, variable, partial(wording.name, state))
        if choice.rule == "least-index":
            return say("{v} is a candidate, and the first of them is {best}.", **values)
        if variable in choice.tied:
            return say("{v} has the largest {kind}, {g}.", **values)
        return say("{v} has a {kind} of {g}, but {best} has {most}.", **values)

    def rule_in_words(self, measures: Mapping[str, str], choice: Choice | None) -> str:
        """Says what the rule picks. `measures` names the scores of the rules that only weigh."""
        rule = choice.rule if choice else self.wording.run.settings.spelt_out.enter_rule
        best = "least index" if rule == "least-index" else what_wins(rule)
        return f" The rule takes the {best or f'largest {measures[rule]}'}."

    def memory(self, state: Snapshot, choice: Choice | None) -> list[Table]:
        """Gives what the rule remembers, for a student who is to follow it."""
        return memory_table(choice, partial(self.wording.name, state)) if choice else []

    def _entry_in_words(self, state: Snapshot, variable: int) -> Text:
        """Says what a variable's entry in the objective row is."""
        return say(
            "{v} has the {noun} {entry} in {row}",
            v=self.wording.name(state, variable),
            noun=self.layout.entry,
            entry=written(self.wording.objective_entry(state, variable)),
            row=self.layout.objective_row_words(self.writer.goal(state)),
        )

    def _which_enters(self, event: int, detail: Detail) -> Question:
        """Asks which variable enters, or whether to stop."""
        state, choice, wording = detail.before, detail.move.choice, self.wording
        dictionary, goal = state.dictionary, self.writer.goal(state).name
        real = self.columns_offered(state)
        options, must_wait = [], False
        for v in real:
            entry, why = wording.objective_entry(state, v), self._entry_in_words(state, v)
            if choice is not None and v in choice.candidates:
                why += say(
                    ", so {z} improves as it "
                    + ("falls. " if wording.falls(state, v) else "rises. "),
                    z=goal,
                )
                answer = judged(choice, v, [], why + self.how_it_scores(state, choice, v), event, 0)
            elif entry and (dictionary.variables[v].free or not wording.falls(state, v)):
                must_wait = True
                answer = option(
                    [], [*why, ", but it must wait until the point is feasible."], right=False
                )
            else:
                verb = "moving" if dictionary.variables[v].free else "raising"
                answer = option([], [*why, f", so {verb} it is no improvement."], right=False)
            options.append(self.labelled(state, v, answer))
        if choice is None:
            status = say(
                "No variable improves {z}, which is {v}.", z=goal, v=wording.objective_value(state)
            )
            if must_wait:
                status = ["No variable lowers the artificial ones, and they are not all 0."]
            if state.feasibility_run and state.phase != "phase-1":
                status += say(" So $x$ is feasible, and with the ray the problem is unbounded.")
        else:
            group = wording.names(state, choice.candidates.tolist(), " or ")
            status = say("{z} can still be improved, by {group}.", z=goal, group=group)
        hints = [self._what_to_look_for(state, real, must_wait=must_wait), status]
        hints += [self.how_it_scores(state, choice, choice.favourite)] if choice else []
        rule = self.rule_in_words(wording.gains, choice)
        return {
            "topic": "which enters",
            "prompt": ["Which variable enters, or is it time to stop?", rule],
            "given": self.memory(state, choice),
            "hints": hints,
            "options": options + self._stop_options(state, status, stops=choice is None),
        }

    def _what_to_look_for(self, state: Snapshot, variables: list[int], *, must_wait: bool) -> Text:
        """Gives a hint at which entries of the objective row improve it."""
        wording, layout, goal = self.wording, self.layout, self.writer.goal(state)
        sign, columns = wording.improving_sign(state), state.dictionary.variables
        hint = say(
            f"Look for a {sign_word(sign)} {layout.entry} in {{row}}: "
            "that variable improves {z} as it rises.",
            row=layout.objective_row_words(goal),
            z=goal.name,
        )
        if free := [v for v in variables if columns[v].free]:
            other = f"{sign_word(-sign)} {layout.entry}"
            template = " A free one, here {v}, may also fall, so there a " + other + " counts too."
            hint += say(template, v=wording.names(state, free))
        if must_wait or any(
            isinstance(wording.objective_entry(state, v), WithM) for v in variables
        ):
            template = (
                " Only multiples of {m} count here."
                if must_wait
                else " A multiple of {m} outweighs any number."
            )
            hint += say(template, m=("i", goal.huge))
        return hint

    def _stop_options(self, state: Snapshot, status: Text, *, stops: bool) -> list[Option]:
        """Makes the answers that stop the run."""
        phase_one = state.phase == "phase-1"
        stuck = "Stop: there is a ray" if self.wording.on_dual else "Stop: infeasible"
        done = "Stop: feasible" if state.feasibility_run else "Stop: optimal"
        phase = (
            " An artificial variable is still above 0."
            if phase_one
            else " No artificial variable is above 0."
        )
        return [
            option([label], status + ([phase] if not fits else []), right=fits and stops)
            for label, fits in ((done, not phase_one), (stuck, phase_one))
        ]

    def _which_leaves(self, event: int, detail: Detail, choice: Choice) -> list[Question]:
        """Asks which variable leaves, or whether the problem is unbounded."""
        state, ratio, wording, layout = detail.before, detail.move.ratio, self.wording, self.layout
        entering, falls = wording.name(state, choice.winner), wording.falls(state, choice.winner)
        options = [
            self.labelled(state, v, self._leaving_option(event, detail, v, falls=falls))
            for v in self.rows_offered(state)
        ]
        status: Text = ["No basic variable falls."]
        if ratio:
            status = say("The least ratio is {t}.", t=scores.score(ratio, ratio.winner))
        verdict = "infeasible" if wording.on_dual else "unbounded"
        options.append(option([f"None: {verdict}"], status, right=ratio is None))
        sign = sign_word(layout.column_sign if falls else -layout.column_sign)
        rule = say(
            f"As {{v}} {'falls' if falls else 'rises'}, a basic variable falls if it has "
            f"a {sign} {layout.entry} in {{column}}. "
            f"Divide its {layout.value} by the size of that.",
            v=entering,
            column=layout.column(entering),
        )
        if free := [v for v in state.dictionary.basic if state.dictionary.variables[v].free]:
            rule += say(" A free one, here {v}, never leaves.", v=wording.names(state, free))
        blocking = ratio.candidates.tolist() if ratio else []
        pairs = [(wording.name(state, v), scores.score(ratio, v)) for v in blocking if ratio]
        way = "fall" if falls else "rise"
        how_far = say(f"How far can {{v}} {way} before each of these is 0?", v=entering)
        prompt = say(
            "{v} enters" + (", and must fall" if falls else "") + ". Which variable leaves?",
            v=entering,
        )
        return [
            *blanks("the ratios", how_far, rule, pairs, "ratio for {v}:"),
            {
                "topic": "which leaves",
                "prompt": prompt,
                "hints": [rule, status],
                "options": options,
            },
        ]

    def _leaving_option(self, event: int, detail: Detail, v: int, *, falls: bool) -> Option:
        """Makes one answer to "which leaves?", with the reason why it is right or wrong."""
        state, move, _ = detail
        assert move.choice is not None
        ratio, dictionary = move.ratio, state.dictionary
        entry = self.layout.number(
            self.writer.view(state), dictionary.basic.index(v), move.choice.winner
        )
        values = {
            "v": self.wording.name(state, v),
            "into": self.wording.name(state, move.choice.winner),
            "entry": entry,
        }
        if dictionary.variables[v].free:
            return option([], say("{v} is free, so it may pass through 0.", **values), right=False)
        moves = "falls" if falls else "rises"
        lead = f"{{v}} has the {self.layout.entry} {{entry}}, so as {{into}} {moves} it "
        if ratio is None or v not in ratio.candidates:
            return option(
                [], say(lead + ("rises." if entry else "stays as it is."), **values), right=False
            )
        own, least = scores.score(ratio, v), scores.score(ratio, ratio.winner)
        ending = (
            "." if v in ratio.tied else ", but another does at {least} and would turn negative."
        )
        why = say(lead + "reaches 0 after a step of {t}" + ending, t=own, least=least, **values)
        answer = judged(ratio, v, [], why, event, 1)
        if self.scene and least and v not in ratio.tied and not self.wording.on_dual:
            answer["marks"] = self.scene.overshoot(
                state.x, state.x + (detail.after.x - state.x) * (own / least)
            )
        return answer

    def _which_is_lowest(self, event: int, detail: Detail) -> Question:
        """Asks which variable x₀ replaces: the most negative."""
        state, move, _ = detail
        assert move.choice is not None and move.ratio is not None
        values, x0 = state.dictionary.values(), self.wording.name(state, move.choice.winner)
        options = []
        for v in self.rows_offered(state):
            why = say("{v} is {value}", v=self.wording.name(state, v), value=values[v])
            if v in move.ratio.candidates:
                ending = (
                    ", the lowest." if v in move.ratio.tied else ", but another would stay below 0."
                )
                answer = judged(move.ratio, v, [], [*why, ending], event, 1)
            else:
                answer = option([], [*why, ", which needs no lifting."], right=False)
            options.append(self.labelled(state, v, answer))
        hint = say("{v} must rise until even the most negative variable is 0.", v=x0)
        lowest = say("The lowest value is {value}.", value=values[move.ratio.winner])
        prompt = say("{v} enters, to make the point feasible. Which variable leaves?", v=x0)
        return {
            "topic": "which leaves",
            "prompt": prompt,
            "hints": [hint, lowest],
            "options": options,
        }
