"""From one to four runs on a problem to everything that a player shows."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from itertools import accumulate
from math import isfinite

import numpy as np

from sagitta import catalogue
from sagitta.engine.progress import Progress, unwatched
from sagitta.engine.run import Run
from sagitta.model.duality import dual_of
from sagitta.model.errors import InputError, UnchartableError
from sagitta.model.problem import Problem, title_for
from sagitta.story.detail import with_detail
from sagitta.story.frames import MOST_BARS, Framer
from sagitta.story.method import plain_name, playable
from sagitta.story.picture import styles
from sagitta.story.picture.projection import MOST_DIMENSIONS, Projection, drawable_slacks
from sagitta.story.picture.stage import StageLayout, can_draw
from sagitta.story.schema import PlayerData, Stage, Story, Table
from sagitta.story.states import degenerate_pivots, last_working_set
from sagitta.story.tables.comparison import fork, summary
from sagitta.story.tables.statement import statement
from sagitta.story.text import glossary
from sagitta.story.text.book_names import symbols_for
from sagitta.story.text.names import RESCUES
from sagitta.story.text.tree import symbol

# What a renderer needs of a style beyond its paint.
_DRAWING = {
    name: {
        key: getattr(style, key) for key in ("layer", "radius", "size", "behind", "shaded", "fill")
    }
    for name, style in styles.STYLES.items()
}


def player_data_for(
    runs: Sequence[Run],
    events: range | None = None,
    *,
    questions: bool = False,
    every_layout: bool = False,
    progress: Progress = unwatched,
) -> PlayerData:
    """Makes the player's data for runs. `events` limits it to a window of a long run."""
    wishes = {"questions": questions, "every_layout": every_layout}
    try:
        with symbols_for(runs[0].problem, runs[0].notation.names), np.errstate(all="ignore"):
            for method in (playable(run.settings.method) for run in runs):
                if method.own_story:
                    return method.own_story(runs, events, questions)
            return _assembled(runs, events, progress, wishes)
    except OverflowError:
        raise UnchartableError from None


def last_step(run: Run) -> int:
    """Gives the number of a run's last step, as the player counts them."""
    if run.settings.method.traits.by_drawing:
        return len(player_data_for([run])["stories"][0]["kinds"])
    return len(run.record.events)


def subrun_shows(run: Run, wanted: Iterable[int]) -> Iterator[tuple[int, PlayerData]]:
    """Yields the player's data for those of these subruns that a run has."""
    solve_again = playable(run.settings.method).subrun_of
    for k in wanted:
        if solve_again and (again := solve_again(run, k)):
            yield k, player_data_for([again], every_layout=True)


def _assembled(
    runs: Sequence[Run], events: range | None, progress: Progress, wishes: dict[str, bool]
) -> PlayerData:
    """Assembles the stage, each run's story, and their comparison."""
    problem = runs[0].problem
    runs = [with_detail(run, events or range(len(run.record.events))) for run in runs]
    for run in runs:
        if run.arithmetic == "exact" and not np.isfinite(run.record.measures).all():
            raise UnchartableError
    projection = Projection(problem, [run.settings for run in runs])
    layout = StageLayout(projection, runs) if can_draw(projection.problem) else None
    stories = [_story(Framer(run, layout, **wishes), progress) for run in runs]
    asks = wishes["questions"] and playable(runs[0].settings.method).examiner is not None
    show = player_data_of(problem, layout.stage() if layout else None, stories, asks=asks)
    show["book"] = runs[0].notation.book if any(story["layouts"] for story in stories) else ""
    if layout is None:
        show["undrawn"] = _why_undrawn(problem)
    if len(runs) > 1:
        show["summary"] = summary(runs)
    if len(runs) > 1 and (parting := fork(runs)):
        two_beats = any(story["beats"][parting.event] == "2" for story in show["stories"])
        position = 2 * parting.event + 2 - two_beats
        show["fork"] = {"position": position, "cause": parting.cause, "reason": parting.reason}
    return show


def player_data_of(
    problem: Problem, stage: Stage | None, stories: list[Story], *, asks: bool
) -> PlayerData:
    """Wraps a problem's stories as the player's data."""
    entry = catalogue.entry_of(problem)
    return {
        "name": problem.name,
        "title": entry.title if entry else title_for(problem.name),
        "tale": entry.tale if entry else "",
        "n": problem.n,
        "m": problem.m,
        "statement": statement(problem),
        "dual": _dual(problem),
        "stage": stage,
        "styles": _DRAWING,
        "areas": list(styles.AREAS),
        "book": "",
        "asks": asks,
        "stories": stories,
    }


def _dual(problem: Problem) -> Table | None:
    """Writes out the problem's dual, if it has one that can be shown."""
    try:
        return statement(dual_of(problem), "Its dual", numbered=False)
    except InputError:
        return None


def _why_undrawn(problem: Problem) -> str:
    """Says why the region is not drawn."""
    words = f"{problem.n} variables and {problem.m} constraints: too many to draw the region."
    if problem.n > MOST_DIMENSIONS and (slacks := drawable_slacks(problem)):
        words += f" The simplex methods draw it in {problem.n - len(slacks)}, without its slacks."
    return words


def _story(framer: Framer, progress: Progress) -> Story:
    """Makes one run's story: its frames, and what describes the whole run."""
    run, layout, pictures = framer.run, framer.layout, framer.pictures
    frames, record = [], run.record
    for frame in framer.frames():
        progress("Drawing", None)  # never cut short: a cancelled run must still show its steps
        frames.append(frame)
    traits, strip = run.settings.method.traits, framer.wording.strip()
    objective, violation, size = zip(*record.measures, strict=True)
    tray = f"{symbol('x')} lies on" if traits.has_slacks else "active"
    terms = glossary.terms(has_slacks=traits.has_slacks, is_dual=traits.needs == "dual-feasible")
    story: Story = {
        "name": plain_name(run.settings),
        "traits": asdict(traits),
        "layouts": [wording.layout for wording in framer.wordings if wording.layouts],
        "exact": run.arithmetic == "exact",
        "status": run.status,
        "iterations": run.iterations,
        "rescue": RESCUES[run.guard_cause] if run.guard_cause else "",
        "notes": list(run.notes) if run.certified else [],
        "pseudocode": list(framer.wording.pseudocode),
        "kinds": [event.kind for event in record.events],
        "beats": "".join("2" if framer.wording.has_choice_beat(e) else "1" for e in record.events),
        "degenerate": [event + 1 for event in degenerate_pivots(run)],
        "strip": strip,
        "counts": list(accumulate((event.counts for event in record.events), initial=0)),
        "measures": {
            "objective": _short(objective),
            "violation": _short(violation),
            "size": [*size],
        },
        "path": pictures.path if pictures else [],
        "arrivals": pictures.arrivals if pictures else [],
        "key": styles.key_words(has_slacks=traits.has_slacks),
        "terms": terms if traits.has_working_set else {},
        "tray": tray if traits.has_working_set else "",
        "symbols": {letter: symbol(letter) for letter in "xy"},
        "frames": frames,
    }
    if layout is None and run.problem.m > MOST_BARS:
        from sagitta.story.picture.sparsity import patterns

        story["patterns"] = patterns(run, frames, last_working_set(run))
    if shadow := framer.wording.shadow():
        story["shadow"] = shadow
    if framer.adornment:
        framer.adornment.add_to_story(story)
    if framer.checks:
        story["check"] = framer.wording.setting_up_checks()
    return story


def _short(values: Sequence[float]) -> list[float]:
    """Rounds values to seven digits, for the player."""
    return [float(f"{value:.7g}") if isfinite(value) else 0.0 for value in values]
