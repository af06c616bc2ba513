"""Why two runs on one problem part ways."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sagitta.engine.moves import Choice, Move
from sagitta.engine.record import Detail
from sagitta.engine.run import Run
from sagitta.story.detail import detail_of
from sagitta.story.method import wording_for
from sagitta.story.text.difference import outline
from sagitta.story.text.float_causes import same_rules, tested_cause, tolerance_of
from sagitta.story.text.tree import Text, listing, say


class Cause(NamedTuple):
    """Why two runs part.

    code: methods, stopped, start, guard, by-hand, point, variant, rule, tie-rule or history. From
    the arithmetic: scaling, small-pivot, tolerance, updating, tie, rounding, guard or unconfirmed.
    """

    code: str
    words: Text


def cause_at(runs: Sequence[Run], event: int) -> Cause:
    """Finds why the first run and the first that differs from it part at this event."""
    first, outlines = runs[0], [outline(run.record.events[event], runs) for run in runs]
    other = next(run for run, each in zip(runs, outlines, strict=True) if each != outlines[0])
    pair, details = (first, other), (detail_of(first, event), detail_of(other, event))
    kinds = {run.record.events[event].kind for run in pair}
    if "limit" in kinds:
        reason = next(run.record.reason for run in pair if run.record.events[event].kind == "limit")
        return Cause("stopped", [f"No rule differs here: one run stops, because {reason}."])
    if same_rules(first.settings, other.settings):
        return _of_arithmetic(pair, event)
    if first.settings.method != other.settings.method:
        return Cause(
            "methods", ["The methods ask different questions, so their scores are not comparable."]
        )
    if _starts(first) != _starts(other):
        return Cause("start", ["The runs start in different ways."])
    if "cycle" in kinds and first.settings.guard != other.settings.guard:
        return Cause(
            "guard",
            ["A basis has come up again. The guard goes on, and without it the run ends."],
        )
    if any(c and c.winner != c.favourite for d in details for c in (d.move.choice, d.move.ratio)):
        return Cause("by-hand", ["A choice was made by hand here."])
    if "numerical-failure" not in kinds and (found := _of_rules(pair, details)):
        return found
    if first.arithmetic == other.arithmetic == "exact":
        return Cause("history", ["An earlier difference, which changed no constraint, now shows."])
    return _of_arithmetic(pair, event)


def _of_arithmetic(pair: tuple[Run, Run], event: int) -> Cause:
    """Finds the cause where two runs with the same rules part, which is their arithmetic."""

    def coarseness(run: Run) -> tuple[bool, bool, float]:
        stalls = run.record.events[event].cause == "stall"
        return run.arithmetic != "exact", stalls, tolerance_of(run.settings)

    fine, coarse = sorted(pair, key=coarseness)
    return Cause(*tested_cause(coarse, fine, event))


def _starts(run: Run) -> object:
    """Gives what must be equal for two runs to have the same start."""
    state = detail_of(run, 0).before
    if state.dictionary is None:
        return sorted(state.working)
    is_used = state.phase == "phase-1" and run.settings.method.traits.walks_vertices
    phase_one = run.settings.value("phase_one") if is_used else ""
    return sorted(state.working), state.dictionary.basic, phase_one


def _of_rules(pair: tuple[Run, Run], details: tuple[Detail, Detail]) -> Cause | None:
    """Finds a difference of settings that is in play at this event, if there is one."""
    a, b = (run.settings for run in pair)
    first, second = (detail.move for detail in details)
    kinds = {first.kind, second.kind}
    if "drop" in kinds and len(kinds) > 1 and a.value("variant") != b.value("variant"):
        return Cause(
            "variant", ["One drops a negative multiplier at once, and the other puts up with it."]
        )
    xs = [detail.before.x.astype(float) for detail in details]
    uses_x = not details[0].before.d.any() and "drop" not in kinds
    if (
        a.value("point") != b.value("point")
        and uses_x
        and not np.allclose(xs[0], xs[1], rtol=1e-9, atol=1e-12)
    ):
        return Cause(
            "point", say("They have the same working set, but put $x$ at different points on it.")
        )
    if first.choice and second.choice and first.choice.winner != second.choice.winner:
        same_question = details[0].before.phase == details[1].before.phase and np.array_equal(
            first.choice.candidates, second.choice.candidates
        )
        if same_question and _measure(first.choice) != _measure(second.choice):
            return Cause("rule", ["The two rules rank the same candidates differently."])
    if first.ratio and second.ratio and _same_tie(first, second) and a.ties != b.ties:
        tied = listing([wording_for(pair[0]).name(details[0].before, v) for v in first.ratio.tied])
        return Cause(
            "tie-rule",
            say("{tied} tie in the ratio test, and the tie is settled differently.", tied=tied),
        )
    return None


def _measure(choice: Choice) -> tuple[str, bool]:
    """Gives what a choice scores its candidates by."""
    return choice.rule, choice.squares is None


def _same_tie(first: Move, second: Move) -> bool:
    """Tells whether two moves meet the same tie in the ratio test."""
    assert first.ratio is not None and second.ratio is not None
    same_choice = first.choice and second.choice and first.choice.winner == second.choice.winner
    return bool(same_choice) and len(first.ratio.tied) > 1
