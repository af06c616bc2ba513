"""A lesson with one student's choices made: its text filled in, its runs solved."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from textwrap import dedent

from sagitta import catalogue, formats
from sagitta.engine.method import Settings
from sagitta.engine.run import Run
from sagitta.methods.registry import configure, graphically
from sagitta.model.duality import dual_of
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.stored import links, upgrade
from sagitta.stored.links import Link
from sagitta.story.player_data import player_data_for
from sagitta.teaching.lessons import facts, writing
from sagitta.teaching.lessons.expressions import evaluate, parse
from sagitta.teaching.lessons.fields import one_of, suggestion
from sagitta.teaching.lessons.model import Lesson, LessonError, Passage, Player, at_line
from sagitta.teaching.lessons.text.markup import with_dollars
from sagitta.teaching.lessons.values import Value, expect, whole

MOST_TYPED_VARIABLES, MOST_TYPED_CONSTRAINTS = 6, 30
# A formula may hold a set, and may itself stand between LaTeX's braces.
FORMULA = r"\{\{(?!\{)(?P<formula>(?:[^{}]|\{[^{}]*\})*)\}\}"
CODE = r"(?P<ticks>`+).*?(?P=ticks)"
_PIECES = re.compile(rf"{CODE}|\\[\\$]|(?P<dollar>\$\$?)|{FORMULA}", re.DOTALL)


def formulas_in(passage: Passage) -> Iterator[Passage]:
    """Yields the {{formulas}} in a passage, each with its line."""
    for match in _PIECES.finditer(passage.text):
        if match["formula"] is not None:
            yield Passage(match["formula"], line_of(passage, match.start()))


def line_of(passage: Passage, offset: int) -> int:
    """Gives the lesson's line at an offset in a passage."""
    return passage.line + passage.text.count("\n", 0, offset)


@lru_cache(maxsize=128)
def _problem(name: str, text: str | None, relax: bool, dual: bool) -> Problem:
    """Loads a run's problem from the catalogue or its text, or its relaxation or dual."""
    problem = catalogue.load(name) if text is None else upgrade.read_text(text, name=name).problem
    problem = problem.relaxed() if relax else problem
    return dual_of(problem) if dual else problem


def problem_at(link: Link) -> Problem:
    """Loads the problem of a link."""
    return _problem(link.problem, link.text, link.relax, link.dual)


@lru_cache(maxsize=128)
def _graphical_steps(problem: Problem, settings: Settings) -> tuple[int, int]:
    """Gives the graphical method's step with the level line, and its last."""
    frames = player_data_for([facts.solved(problem, settings)])["stories"][0]["frames"]
    last = len(frames) - 1
    return next((k for k, frame in enumerate(frames) if "level" in frame), last), last


@dataclass(frozen=True)
class Attempt:
    """A lesson with a student's choices and edits, in which its formulas have values."""

    lesson: Lesson
    picked: Mapping[str, str] = field(default_factory=dict)
    typed: Mapping[str, str] = field(default_factory=dict)  # problems in place of some runs' own

    @property
    def picks(self) -> dict[str, str]:
        choices = self.lesson.choices.items()
        return {name: self.picked.get(name, next(iter(each.options))) for name, each in choices}

    def link(self, name: str) -> Link:
        """Gives a named run's problem and rules, as a link."""
        if name not in self.lesson.runs:
            hint = suggestion(name, self.lesson.runs)
            raise InputError(f"there is no run called “{name}”", hint=hint)
        run = self.lesson.runs[name]
        rules = {key: self._chosen(given) for key, given in run.rules.items()}
        dual = one_of("dual", rules.pop("dual", Passage("no", 0)), ("yes", "no")) == "yes"
        relax = one_of("relax", rules.pop("relax", Passage("no", 0)), ("yes", "no")) == "yes"
        link = Link(relax=relax, dual=dual, settings=_settings(rules))
        if name in self.typed:
            link = replace(link, problem=name, text=self.typed[name], dual=False)
            return link.suited_to(problem_at(link))
        text = self._chosen(run.problem).text
        if catalogue.is_name(text) or re.fullmatch(r"[\w-]+(:[\w=,./+-]*)?", text):
            link = replace(link, problem=upgrade.problem_name(text, self.lesson.version))
        else:
            link = replace(link, problem=name, text=text)
        with at_line(run.problem.line):
            return link.suited_to(problem_at(link))

    def run(self, name: str) -> Run:
        """Solves a named run."""
        link = self.link(name)
        with at_line(self.lesson.runs[name].line):
            return facts.solved(problem_at(link), link.settings)

    def fact(self, run: str, name: str, index: Value | None, at: Value | None) -> Value:
        """Gives one of a named run's values."""
        return facts.fact(self.run(run), name, index, at)

    def value(self, formula: Passage, *kinds: str) -> Value:
        """Works out a formula, which must be of one of these kinds."""
        with at_line(formula.line):
            try:
                value = evaluate(parse(formula.text), self)
            except OverflowError:
                raise InputError("a number is too large") from None
            return expect(value, *kinds) if kinds else value

    def holds(self, claim: Passage) -> bool:
        """Tells whether a claim is true."""
        return bool(self.value(claim, "a claim"))

    def markdown(self, passage: Passage) -> str:
        """Gives a passage with each {{formula}} replaced by its value."""
        passage, in_maths = passage._replace(text=with_dollars(passage.text)), False

        def piece(match: re.Match[str]) -> str:
            nonlocal in_maths
            in_maths ^= match["dollar"] is not None
            if match["formula"] is None:
                return match[0]
            value = self.value(Passage(match["formula"], line_of(passage, match.start())))
            if in_maths:
                return writing.in_latex(value)
            words = writing.in_words(value)
            # Markdown would take a line that starts “1.” for a list.
            starts_line = not passage.text[: match.start()].rpartition("\n")[2].strip()
            before_point = passage.text.startswith((".", ")"), match.end())
            return words + ("\\" if starts_line and before_point and words.isdigit() else "")

        return _PIECES.sub(piece, passage.text)

    def view(self, player: Player) -> Link:
        """Gives what a player shows, as a link that the stepper or Compare could open."""
        shown = [self.link(name) for name in player.runs]
        if any(problem_at(link) != problem_at(shown[0]) for link in shown):
            raise LessonError("the runs of one player must share their problem", line=player.line)
        last = max(len(self.run(name).record.events) for name in player.runs)
        view = dict(player.view)
        if (graphical := view.pop("graphical", "0")) != "0":
            shown[0] = replace(shown[0], settings=graphically(shown[0].settings))
        if any(link.is_graphical for link in shown):
            with at_line(player.line):
                if shown[1:]:
                    raise InputError("the graphical method shows one run")
                level, last = _graphical_steps(problem_at(shown[0]), shown[0].settings)
            if graphical == "level":
                return replace(shown[0], view={**view, "step": str(level)})
        with at_line(player.step.line):
            step = last if player.step.text == "end" else self.value(player.step, "a number")
            # A student's own problem may end sooner than the lesson's.
            step = whole(min(step, last) if self.typed else step, "the step", 0, last)
        panes = tuple(link.settings for link in shown) if shown[1:] else links.DEFAULT_PANES
        return replace(shown[0], panes=panes, view={**view, "step": str(step)})

    def source(self, name: str) -> str:
        """Gives a run's problem as text to edit."""
        link = self.link(name)
        if link.text is None or link.dual:
            # With no name, since a student's notes are kept by this text.
            return formats.write_text(replace(problem_at(link), objective_name="")).strip()
        return dedent(link.text).strip()

    def editing(self, player: Player, text: str) -> Attempt:
        """Gives the same attempt, with this text as the problem of the player's runs."""
        problem = _problem(player.runs[0], text, False, False)
        if problem.n > MOST_TYPED_VARIABLES or problem.m > MOST_TYPED_CONSTRAINTS:
            raise InputError(
                f"a problem to edit in a lesson has at most {MOST_TYPED_VARIABLES} variables and "
                f"{MOST_TYPED_CONSTRAINTS} constraints",
                hint="The Stepper page takes larger ones.",
            )
        # The lesson's x[1] is its own first variable, wherever the student first wrote that.
        ordered = problem.in_order(problem_at(self.link(player.runs[0])).variables)
        if ordered != problem:
            text = formats.write_text(ordered)
        return replace(self, typed=dict.fromkeys(player.runs, text))

    def _chosen(self, passage: Passage) -> Passage:
        """Fills the student's choices into a passage of a run's block."""

        def pick(match: re.Match[str]) -> str:
            name = match["formula"].strip()
            if name not in self.lesson.choices:
                raise LessonError(
                    f"there is no choice called “{name[:30]}”",
                    line=line_of(passage, match.start()),
                    hint=suggestion(name, self.lesson.choices, "Add a choose block for it."),
                )
            return self.picks[name]

        return passage._replace(text=re.sub(FORMULA, pick, passage.text))


def _settings(rules: Mapping[str, Passage]) -> Settings:
    """Reads a run's rules one at a time, so that a mistake has its own line."""
    settings, given = configure(), {}
    for key in sorted(rules, key=lambda key: key != "method"):
        given[key] = rules[key].text
        with at_line(rules[key].line):
            settings = links.settings_from(given)
    return settings
