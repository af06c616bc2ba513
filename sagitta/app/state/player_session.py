"""The host's side of one player: what it has asked for, and the work that answers it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from sagitta.app.jobs.cache import fingerprint
from sagitta.app.jobs.playback import (
    Playback,
    packed_subruns,
    packed_what_ifs,
    retell,
    solve_and_pack,
)
from sagitta.app.jobs.queue import JobRequest
from sagitta.app.jobs.size import quick_as_asked
from sagitta.app.state.corner_starts import corner_starts
from sagitta.engine.method import ManualChoice, Settings
from sagitta.model.notation import Notation
from sagitta.model.problem import Problem
from sagitta.player.schema import PlayerConfig, PlayerEvent, StartView
from sagitta.story.detail import window

# Gives a task's result, or None if it was stopped first. Takes a name for the stage, and the task.
Compute = Callable[[str, JobRequest | None], Any]


class PlayerSession:
    """What one player shows, and what it has asked for."""

    # Set by `turn_to`, which comes before all else.
    problem: Problem
    panes: Sequence[Settings]

    def __init__(self, key: str) -> None:
        self.key = key
        self.identity = self._model = self.subject = self.opening = self.answers = ""
        self.start: StartView = {}
        self.step = self.first_step = 0
        self.questions = self.asked_at_first = False
        self.notation = self._first_notation = Notation()
        self.wants_corners = False
        self.varied: str | None = None  # the number whose curve was asked for last
        self.subrun: int | None = None  # the one that was opened last
        self.manual_choices: tuple[ManualChoice, ...] = ()
        self._given_choices: tuple[ManualChoice, ...] = ()

    def turn_to(
        self,
        problem: Problem,
        identity: str,
        panes: Sequence[Settings],
        start: StartView,
        opening: str = "",
        notation: Notation | None = None,
    ) -> None:
        """Sets what the player shows.

        `start` counts once for each `opening`, or else for each subject.
        """
        if identity != self.identity:  # another name alone makes no other subject
            self._model = fingerprint(replace(problem, name=""))
        self.problem, self.identity, self.panes, self.start = problem, identity, panes, start
        kinds = [pane.method.traits for pane in panes]
        if any(each.has_slacks or each.layouts or each.is_integer for each in kinds):
            self.notation = notation or Notation()
        subject = fingerprint(self.key, self._model, [pane.by_rule for pane in panes])
        begins = opening != self.opening or (not opening and subject != self.subject)
        if begins or subject != self.subject:
            self.step = self.first_step = _step_at(start.get("position", 0)) if begins else 0
            self._first_notation, self.wants_corners = self.notation, False
            self.varied = self.subrun = None
            asks = bool(begins and start.get("turn")) or self.questions
            self.questions = self.asked_at_first = asks and len(panes) == 1
        if begins or subject != self.subject or panes[0].manual_choices != self._given_choices:
            self.manual_choices = self._given_choices = panes[0].manual_choices
        self.subject, self.opening = subject, opening

    def look_ahead(self) -> None:
        """Prepares the first view and the questions, for a player that may have nobody to ask."""
        if self.start.get("tab") == "what-if":
            self.varied = self.start["whatIf"]["vary"]
        self.questions = self.asked_at_first = len(self.panes) == 1

    def handle_event(self, event: PlayerEvent) -> bool:
        """Takes a player's request. False for a repeat: a player sends one until it is answered."""
        if str(event.get("id")) == self.answers:
            return False
        self.answers, self.step = str(event.get("id")), _step_at(int(event.get("position", 0)))
        self.questions |= bool(event.get("questions"))
        self.wants_corners |= bool(event.get("corners"))
        if "vary" in event:
            self.varied = str(event["vary"])
        if "subrun" in event:
            self.subrun = int(event["subrun"])
        if "manualChoices" in event:
            self.manual_choices = tuple(
                ManualChoice(*map(int, detour)) for detour in event["manualChoices"]
            )
            self.first_step, self.asked_at_first = self.step, self.questions
        return True

    def playback(self, compute: Compute) -> Playback | None:
        """Solves and packs what the player now needs. None if that was stopped."""
        playback = self._solved(compute)
        if playback and self.subrun is not None:
            run = replace(playback.runs[0], notation=self.notation)
            which = (
                self.identity,
                run.settings,
                self.notation,
                len(run.record.events),
                self.subrun,
            )
            task = JobRequest.calling(
                which,
                packed_subruns,
                run,
                [self.subrun],
                quick=quick_as_asked(self.problem),
                winds_up=False,
            )
            return replace(playback, subruns=compute("what-if", task) or {})
        if playback is None or self.varied is None or not playback.runs[0].certified:
            compute("what-if", None)
            return playback
        run = replace(playback.runs[0], notation=self.notation)
        key = (self.identity, run.settings, self.notation.names, self.varied)
        quick = quick_as_asked(self.problem)
        curves = compute(
            "what-if",
            JobRequest.calling(key, packed_what_ifs, run, self.varied, quick=quick, winds_up=False),
        )
        return replace(playback, what_ifs=curves or "", stands_in=playback.stands_in or not curves)

    def _solved(self, compute: Compute) -> Playback | None:
        """Solves, and tells again if the player wants another window, book, or questions."""
        problem, panes = (
            self.problem,
            (replace(self.panes[0], manual_choices=self.manual_choices), *self.panes[1:]),
        )
        quick = quick_as_asked(problem, *panes)
        first = (window(problem, self.first_step), self.asked_at_first, self._first_notation)
        key = (self.identity, panes, *first)
        solved = compute(
            "solve", JobRequest.calling(key, solve_and_pack, problem, panes, *first, quick=quick)
        )
        wanted = (window(problem, self.step), self.questions, self.notation)
        if solved is None or wanted == first:
            compute("more", None)
            return solved
        lengths = tuple(len(run.record.events) for run in solved.runs)
        ends = tuple(run.record.reason for run in solved.runs)
        quick = quick and max(lengths) <= len(wanted[0])  # retelling solves again, unwatched
        again = (self.identity, panes, lengths, ends, *wanted)
        task = JobRequest.calling(again, retell, solved, *wanted, quick=quick, winds_up=False)
        return compute("more", task) or replace(solved, stands_in=True)

    def config(self, playback: Playback) -> PlayerConfig:
        """Gives what the player's `load` takes."""
        return {
            "key": self.key,
            "data": playback.data,
            "subject": self.subject,
            "problem": self.identity,
            "start": self.start,
            "opening": self.opening,
            "live": True,
            "stopped": playback.stands_in,
            "manualChoices": [(d.event, d.stage, d.winner) for d in self.manual_choices],
            "ruleIterations": playback.rule_iterations,
            "answers": self.answers,
            "whatIf": playback.what_ifs,
            "subruns": playback.subruns,
            "starts": corner_starts(self.problem, self.panes[0]) if self.wants_corners else None,
        }


def _step_at(position: int) -> int:
    return -(-position // 2)
