"""From one to four runs on a problem to everything that a player shows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from math import isfinite

from sagitta.engine.progress import Progress, unwatched
from sagitta.engine.run import Run
from sagitta.model.duality import dual_of
from sagitta.model.errors import InputError, UnchartableError
from sagitta.story.comparison import fork, summary
from sagitta.story.detail import with_detail
from sagitta.story.frames import MOST_BARS, Framer
from sagitta.story.model import Show, Story, Table
from sagitta.story.names import run_name
from sagitta.story.stage import StageLayout, can_draw
from sagitta.story.statement import statement
from sagitta.story.states import degenerate_pivots


def tell(
    runs: Sequence[Run],
    events: range | None = None,
    *,
    questions: bool = False,
    progress: Progress = unwatched,
) -> Show:
    """`events` limits the frames to a window of a long run. `questions` adds "your turn"."""
    try:
        return _show(runs, events, progress, questions=questions)
    except OverflowError:
        raise UnchartableError from None


def _show(
    runs: Sequence[Run], events: range | None, progress: Progress, *, questions: bool
) -> Show:
    problem = runs[0].problem
    runs = [with_detail(run, events or range(len(run.record.events))) for run in runs]
    layout = StageLayout(problem, runs) if can_draw(problem) else None
    show: Show = {
        "name": problem.name,
        "n": problem.n,
        "m": problem.m,
        "statement": statement(problem),
        "dual": _dual(runs[0]),
        "stage": layout.stage() if layout else None,
        "asks": questions,
        "stories": [_story(run, layout, progress, questions=questions) for run in runs],
    }
    if len(runs) > 1:
        show["summary"] = summary(runs)
        for story, run in zip(show["stories"], runs, strict=True):
            story["name"] = run_name(run.settings, spelt_out=len(runs) == 2)
    if len(runs) > 1 and (parting := fork(runs)):
        two_beats = any(story["beats"][parting.event] == "2" for story in show["stories"])
        position = 2 * parting.event + 2 - two_beats
        show["fork"] = {"position": position, "reason": parting.reason}
    return show


def _dual(run: Run) -> Table | None:
    try:
        return statement(dual_of(run.problem), "Its dual", numbered=False)
    except InputError:
        return None


def _story(run: Run, layout: StageLayout | None, progress: Progress, *, questions: bool) -> Story:
    framer = Framer(run, layout, questions=questions)
    frames, record = [], run.record
    for frame in framer.frames():
        progress("Drawing", None)  # never cut short: a cancelled run must still show its steps
        frames.append(frame)
    spans = _spans(run)
    objective, violation, size = zip(*record.measures, strict=True)
    story: Story = {
        "name": run_name(run.settings),
        "traits": asdict(run.settings.method.traits),
        "exact": run.arithmetic == "exact",
        "status": run.status,
        "iterations": run.iterations,
        "notes": list(run.notes) if run.certified else [],
        "pseudocode": framer.wording.pseudocode,
        "kinds": [event.kind for event in record.events],
        "beats": "".join("2" if framer.wording.has_choice_beat(e) else "1" for e in record.events),
        "degenerate": [event + 1 for event in degenerate_pivots(run)],
        "spans": spans,
        "measures": {
            "objective": _short(objective),
            "violation": _short(violation),
            "size": [*size],
        },
        "path": framer.path,
        "frames": frames,
    }
    if layout is None and run.problem.m > MOST_BARS:
        from sagitta.story.sparsity import patterns

        final = [j - 1 for j, _, last in spans if last == len(record.events)]
        story["patterns"] = patterns(run, frames, final)
    return story


def _spans(run: Run) -> list[list[int]]:
    events = run.record.events
    assert run.record.start is not None
    since = dict.fromkeys(run.record.start.working, 0)
    spans = []
    for step, event in enumerate(events, 1):
        spans += [[q + 1, since.pop(q), step - 1] for q in event.leaving]
        if event.entering is not None:
            since[event.entering] = step
    return spans + [[j + 1, first, len(events)] for j, first in since.items()]


def _short(values: Sequence[float]) -> list[float]:
    return [float(f"{value:.7g}") if isfinite(value) else 0.0 for value in values]
