"""Runs on one problem side by side: where they first part ways, why, and a summary."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from sagitta.engine.record import Detail
from sagitta.engine.run import Run
from sagitta.engine.work import ABOUT, is_uneven, multiplications
from sagitta.story.detail import detail_of, with_start
from sagitta.story.method import wording_for
from sagitta.story.schema import Story, Table, TableRow
from sagitta.story.states import degenerate_pivots
from sagitta.story.text.difference import first_difference
from sagitta.story.text.divergence import cause_at
from sagitta.story.text.names import STATUSES, count_of
from sagitta.story.text.tree import Text, badge, badges, cell, say

PANES = "ABCD"


@dataclass(frozen=True)
class Fork:
    """The step at which runs part, and why."""

    event: int
    cause: str  # story/text/divergence.py lists them
    reason: Text


def fork(runs: Sequence[Run]) -> Fork | None:
    """Finds where runs first part, and says what each does there and why."""
    if is_uneven(*runs):
        is_same = all(run.settings == runs[0].settings for run in runs)
        return (
            None
            if is_same
            else Fork(0, "methods", ["These runs go their own ways from the start. ", ABOUT])
        )
    event = first_difference(runs)
    if event is None:
        return None
    reason: Text = [f"At step {event + 1}, "]
    details = [detail_of(run, event) for run in runs]
    one_method = len({run.settings.method for run in runs}) == 1
    rivals = sorted({d.move.choice.winner for d in details if d.move.choice}) if one_method else []
    for letter, run, detail in zip(PANES, runs, details, strict=False):
        reason += [
            ("b", letter),
            " ",
            *what_it_does(run, event),
            *_scores(run, detail, rivals),
            ". ",
        ]
    cause = cause_at(runs, event)
    return Fork(event, cause.code, reason + cause.words)


def what_it_does(run: Run, index: int) -> Text:
    """Says what a run does at an event."""
    event = run.record.events[index]
    if event.kind in STATUSES:
        return [f"ends: {STATUSES[event.kind].lower()}"]
    if event.kind in ("ray", "guard"):
        return ["finds a ray" if event.kind == "ray" else "calls in the guard"]
    if run.settings.method.traits.has_slacks:
        entering, leaving = wording_for(with_start(run)).pivots()[index]
        return say("makes {into} basic in place of {out}", into=entering, out=leaving)
    if event.entering is None:
        return say("drops {q}", q=badges(event.leaving)) if event.leaving else ["pivots"]
    text = say("brings in {p}", p=badge(event.entering))
    return text + (say(" in place of {q}", q=badges(event.leaving)) if event.leaving else [])


def _scores(run: Run, detail: Detail, rivals: Sequence[int]) -> Text:
    """Says how a run's rule scores its own pick and those of the other runs."""
    choice, wording = detail.move.choice, wording_for(run)
    if choice is None:
        return []
    shown = [choice.winner, *(j for j in rivals if j != choice.winner and j in choice.candidates)]
    if (rated := wording.scores_of(detail, shown)) is None:
        return []
    if choice.rule == "least-index":
        return [", the least index"]
    text = say(": {measure} is ", measure=rated.measure)
    for k, (j, value) in enumerate(zip(shown, rated.values, strict=True)):
        name = wording.name(detail.before, j)
        text += say((", " if k else "") + "{value} for {name}", value=value, name=name)
    return text


def summary(runs: Sequence[Run]) -> Table:
    """Makes the table that compares the runs' verdicts and counts."""

    def degenerate(run: Run) -> Text:
        complete = len(run.record.details) == len(run.record.events)
        return [str(len(degenerate_pivots(run))) if complete else "–"]

    def work(run: Run) -> Text:
        return [f"{multiplications(run):,}"]

    columns: dict[str, Callable[[Run], Text]] = {
        "Verdict": lambda run: [STATUSES[run.status]],
        "Objective": lambda run: ["–"] if run.objective is None else cell(run.objective),
        "Iterations": lambda run: [count_of(run)],
        **({"Multiplications, about": work} if is_uneven(*runs) else {}),
        "Degenerate pivots": degenerate,
        "Last basis size": lambda run: [
            str(run.record.measures[-1].size) if run.settings.method.traits.has_working_set else "–"
        ],
        "Arithmetic": lambda run: [run.arithmetic],
    }
    rows: list[TableRow] = [
        {"cells": [[name], *map(entry, runs)]} for name, entry in columns.items()
    ]
    head: list[Text] = [
        [],
    ]
    head += ([("b", letter)] for letter in PANES[: len(runs)])
    return {"title": ["Summary"], "head": head, "rows": rows}


def heading(story: Story, pane: int, panes: int) -> str:
    """Names a run, with its letter if there are several."""
    return (f"{PANES[pane]}: " if panes > 1 else "") + story["name"]
