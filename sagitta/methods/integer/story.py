"""From one to four runs on an integer program to everything that a player shows."""

from collections.abc import Sequence
from dataclasses import asdict
from itertools import accumulate
from typing import Any

from sagitta.engine.run import Run
from sagitta.methods.integer.picture import IntegerPicture
from sagitta.methods.integer.relaxations import point_of
from sagitta.methods.integer.telling import Teller, teller_for
from sagitta.model.errors import InputError
from sagitta.model.numbers import as_fraction
from sagitta.story.method import plain_name
from sagitta.story.picture.stage import can_draw
from sagitta.story.player_data import player_data_of
from sagitta.story.schema import Frame, PlayerData, Story, Table
from sagitta.story.tables.comparison import PANES
from sagitta.story.text import glossary
from sagitta.story.text.names import STATUSES
from sagitta.story.text.tree import Text, cell, symbol

_POINTS_IN_SIGHT = 15  # of the first relaxations' optima, where the region is endless


def integer_story(runs: Sequence[Run], events: range | None, questions: bool) -> PlayerData:
    """Makes the player's data. `events` limits it to a window of a long run."""
    if not all(run.settings.method.traits.is_integer for run in runs):
        raise InputError("a method for integer programs can be compared only with another")
    problem, tellers = runs[0].problem, [teller_for(run) for run in runs]
    proofs = [each.proof for teller in tellers for each in teller.relaxations[:_POINTS_IN_SIGHT]]
    proofs += [run.certificate for run in runs if run.certificate]
    picture = None
    if can_draw(problem):
        picture = IntegerPicture(problem, (point_of(proof.x) for proof in proofs))
    for teller in tellers:
        teller.picture = picture
    stories = [_story(teller, events, questions) for teller in tellers]
    show = player_data_of(problem, picture.stage() if picture else None, stories, asks=questions)
    show |= {"dual": None, "integer": True}
    if runs[1:]:
        show["summary"] = _summary(tellers)
    if fork := _fork(tellers):
        show["fork"] = fork
    return show


def _frames(teller: Teller, events: range | None, questions: bool) -> list[Frame]:
    last = len(teller.run.record.events) - 1
    wanted = (
        range(last + 1)
        if events is None
        else range(min(events.start, last), min(events.stop, last + 1))
    )
    frames = [teller.start()] if 0 in wanted else []
    frames += [teller.end() if event == last else teller.step(event) for event in wanted]
    for frame in frames if questions else ():
        if (coming := frame["position"] // 2) < last:
            frame["questions"] = teller.questions(coming)
    return frames


def _story(teller: Teller, events: range | None, questions: bool) -> Story:
    run, standings = teller.run, teller.standings()
    steps = run.record.events
    standings = [(None, None), *standings[: len(steps) - 1]]
    best = None if run.objective is None else as_fraction(run.objective)
    standings.append(standings[-1] if best is None else (best, best))
    bounds, values = (
        [None if v is None else float(v) for v in each] for each in zip(*standings, strict=True)
    )
    known = next((bound for bound in bounds if bound is not None), 0.0)
    so_far = accumulate(bounds, lambda last, bound: last if bound is None else bound, initial=known)
    return {
        "name": plain_name(run.settings),
        "traits": asdict(run.settings.method.traits),
        "layouts": [],
        "exact": True,
        "status": run.status,
        "iterations": run.iterations,
        "rescue": "",
        "notes": list(run.notes) if run.certified else [],
        "pseudocode": [],
        "kinds": [event.kind for event in steps],
        "beats": "1" * len(steps),
        "degenerate": [],
        "strip": {"title": "The gap", "rows": [], "sized": False},
        "gap": {"bound": bounds, "incumbent": values},
        "counts": list(accumulate((event.counts for event in steps), initial=0)),
        "measures": {"bound": [bound or 0.0 for bound in so_far][1:]},
        "path": [],
        "arrivals": [],
        "key": {"region": "the relaxation", "solid": "the relaxation", "lattice": "feasible"}
        | teller.key(),
        "terms": glossary.integer_terms(),
        "tray": "",
        "symbols": {letter: symbol(letter) for letter in "xy"},
        "frames": _frames(teller, events, questions),
    }


def _summary(tellers: Sequence[Teller]) -> Table:
    runs = [teller.run for teller in tellers]
    rows: dict[str, list[Text]] = {
        "Verdict": [[STATUSES[run.status]] for run in runs],
        "Objective": [["–"] if run.objective is None else cell(run.objective) for run in runs],
        "Work": [[run.count_in_words] for run in runs],
        "Iterations of all its relaxations": [
            [f"{sum(each.iterations for each in teller.relaxations):,}"] for teller in tellers
        ],
    }
    head: list[Text] = [[("b", letter)] for letter in PANES[: len(runs)]]
    body: list[list[Text]] = [[[name], *cells] for name, cells in rows.items()]
    return {"title": ["Summary"], "head": [[], *head], "rows": [{"cells": row} for row in body]}


def _fork(tellers: Sequence[Teller]) -> dict[str, Any] | None:
    """Finds the first step at which the runs do different things."""

    def does(teller: Teller, event: int) -> Text:
        is_last = event == len(teller.run.record.events) - 1
        return [f"ends: {STATUSES[teller.run.status].lower()}"] if is_last else teller.does(event)

    for event in range(min(len(t.run.record.events) for t in tellers) if tellers[1:] else 0):
        deeds = [does(teller, event) for teller in tellers]
        if any(deed != deeds[0] for deed in deeds):
            reason: Text = [f"At step {event + 1}, "]
            for letter, deed in zip(PANES, deeds, strict=False):
                reason += [("b", letter), " ", *deed, ". "]
            return {"position": 2 * event + 2, "cause": "rule", "reason": reason}
    return None
