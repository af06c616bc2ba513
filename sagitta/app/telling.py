"""The jobs behind a player. A worker imports this, so it must not import Streamlit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sagitta import player
from sagitta.engine.progress import Progress, by_steps, unwatched
from sagitta.engine.record import Watch
from sagitta.engine.run import Run
from sagitta.engine.solver import solve_problem
from sagitta.formats.links import Link
from sagitta.model.problem import Problem
from sagitta.model.settings import Settings
from sagitta.story.show import tell


@dataclass(frozen=True)
class Playback:
    runs: tuple[Run, ...]  # without their detail
    data: str  # the packed show
    rule_iterations: int  # of the first run, had no choice been made by hand


def solve_and_tell(
    problem: Problem, panes: Sequence[Settings], events: range, questions: bool, progress: Progress
) -> Playback:
    watch = Watch(events, measures=True, stop=by_steps(progress, "Solving"))
    runs = [solve_problem(problem, settings, watch) for settings in panes]
    by_rule = runs[0]
    if panes[0].detours:
        by_rule = solve_problem(problem, replace(panes[0], detours=()), Watch(stop=watch.stop))
    return retell(Playback(tuple(runs), "", by_rule.iterations), events, questions, progress)


def retell(told: Playback, events: range, questions: bool, progress: Progress) -> Playback:
    """Another window of the same runs. Those that were cut short stay as they are."""
    show = tell(told.runs, events, questions=questions, progress=progress)
    runs = tuple(replace(run, record=replace(run.record, details={})) for run in told.runs)
    return Playback(runs, player.pack(show), told.rule_iterations)


def exported(runs: Sequence[Run], ending: str, link: Link, progress: Progress = unwatched) -> str:
    from sagitta.export.files import export

    return export(runs, ending, link).text
