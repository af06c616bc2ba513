"""The jobs behind a player."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from sagitta import player
from sagitta.engine.method import Settings
from sagitta.engine.progress import Progress, by_steps
from sagitta.engine.record import RecordOptions
from sagitta.engine.run import Run
from sagitta.engine.solver import solve_problem
from sagitta.model.notation import Notation
from sagitta.model.problem import Problem
from sagitta.story.player_data import player_data_for, subrun_shows
from sagitta.story.what_if import what_ifs


@dataclass(frozen=True)
class Playback:
    runs: tuple[Run, ...]  # without their detail
    data: str  # the packed show
    rule_iterations: int  # of the first run, had no choice been made by hand
    stands_in: bool = False  # for another window, whose telling was cancelled
    what_ifs: str = ""  # packed, once they have been asked for
    subruns: dict[str, str] = field(default_factory=dict)  # likewise


def solve_and_pack(
    problem: Problem,
    panes: Sequence[Settings],
    events: range,
    questions: bool,
    notation: Notation,
    progress: Progress,
) -> Playback:
    """Solves each pane, and makes the player's data for one window of events."""
    watch = RecordOptions(events, measures=True, stop=by_steps(progress, "Solving"))
    runs = [solve_problem(problem, settings, watch) for settings in panes]
    by_rule = runs[0]
    if panes[0].manual_choices:
        by_rule = solve_problem(problem, panes[0].by_rule, RecordOptions(stop=watch.stop))
    return retell(
        Playback(tuple(runs), "", by_rule.iterations), events, questions, notation, progress
    )


def retell(
    playback: Playback, events: range, questions: bool, notation: Notation, progress: Progress
) -> Playback:
    """Gives the same runs in another window or notation.

    Those that were cut short stay as they are.
    """
    written = [replace(run, notation=notation) for run in playback.runs]
    show = player_data_for(
        written, events, questions=questions, every_layout=True, progress=progress
    )
    runs = tuple(replace(run, record=replace(run.record, details={})) for run in playback.runs)
    return Playback(runs, player.pack(show), playback.rule_iterations)


def packed_what_ifs(run: Run, wanted: str, progress: Progress) -> str:
    """Follows the optimum as one number changes, and packs that for the player."""
    return player.pack(what_ifs(run, wanted, lambda: progress("Following the optimum", None)))


def packed_subruns(run: Run, wanted: Sequence[int], progress: Progress) -> dict[str, str]:
    """Packs some of a run's subruns for the player."""
    return {str(k): player.pack(show) for k, show in subrun_shows(run, wanted)}
