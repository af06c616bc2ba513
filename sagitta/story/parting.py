"""Where two runs on one problem first part ways, and the true cause of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from sagitta.arithmetic.numbers import DEFAULT_TOLERANCE
from sagitta.engine.moves import Choice, Move
from sagitta.engine.record import VERDICTS, Detail, Event, Watch, is_iteration
from sagitta.engine.run import Run
from sagitta.engine.solver import solve_problem
from sagitta.model.errors import InputError
from sagitta.story import scores
from sagitta.story.detail import detail_of
from sagitta.story.text import Text, listing, say
from sagitta.story.wording import wording_for


class Cause(NamedTuple):
    """code: methods, stopped, start, guard, by-hand, point, variant, rule, tie-rule, history;
    or between two
    arithmetics or tolerances: tie, tolerance, rounding, scaling."""

    code: str
    words: Text


def first_difference(runs: Sequence[Run]) -> int | None:
    """The first event at which the runs do not all bring in and send out the same constraints."""
    for index, events in enumerate(zip_longest(*(run.record.events for run in runs))):
        if len({event and _outline(event, runs) for event in events}) > 1:
            return index
    return None


def _outline(event: Event, runs: Sequence[Run]) -> object:
    """Within one method that keeps a dictionary, the variables that swap count too."""
    (method, *others) = {run.settings.method for run in runs}
    swap = event.winners if method.traits.layouts and not others else ()
    return event.entering, event.leaving, swap, "" if is_iteration(event.kind) else event.kind


def cause_at(runs: Sequence[Run], event: int) -> Cause:
    """Between the first run and the first other that differs from it at this event."""
    first, outlines = runs[0], [_outline(run.record.events[event], runs) for run in runs]
    other = next(run for run, outline in zip(runs, outlines, strict=True) if outline != outlines[0])
    pair, details = (first, other), (detail_of(first, event), detail_of(other, event))
    kinds = {run.record.events[event].kind for run in pair}
    if "limit" in kinds:
        reason = next(run.record.reason for run in pair if run.record.events[event].kind == "limit")
        return Cause("stopped", [f"No rule differs here: one run stops, because {reason}."])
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
    exact_first = first.arithmetic == "exact" or (first.settings.tolerance or 0) < (
        other.settings.tolerance or 0
    )
    finer, coarser = (0, 1) if exact_first and other.arithmetic != "exact" else (1, 0)
    found = _of_arithmetic(pair[coarser], details[coarser], details[finer], event)
    if found.code == "rounding" and _usual_tolerance_passes(pair[coarser], pair[finer], event):
        words = (
            "The cause is the tolerance: small numbers were taken for 0 on the way here. With the "
            "usual one, the two runs agree at this step."
        )
        return Cause("tolerance", [words])
    return found


def _starts(run: Run) -> object:
    state = detail_of(run, 0).before
    if state.dictionary is None:
        return sorted(state.working)
    is_used = state.phase == "phase-1" and run.settings.method.traits.walks_vertices
    return sorted(state.working), state.dictionary.basic, run.settings.phase_one * is_used


def _usual_tolerance_passes(run: Run, true: Run, event: int) -> bool:
    if run.settings.tolerance in (None, DEFAULT_TOLERANCE):
        return False
    watch = Watch(stop=lambda count: "far enough" if count > event else None)
    try:
        usual = solve_problem(
            run.problem, replace(run.settings, tolerance=DEFAULT_TOLERANCE), watch
        )
    except InputError:  # a choice made by hand is not legal there
        return False
    return (later := first_difference([usual, true])) is None or later > event


def _of_rules(pair: tuple[Run, Run], details: tuple[Detail, Detail]) -> Cause | None:
    """A difference of settings that is in play at this event, if there is one."""
    a, b = (run.settings for run in pair)
    first, second = (detail.move for detail in details)
    kinds = {first.kind, second.kind}
    if "drop" in kinds and len(kinds) > 1 and a.variant != b.variant:
        return Cause(
            "variant", ["One drops a negative multiplier at once, and the other puts up with it."]
        )
    if kinds & {"guard", "cycle"} and (first.cause == "stall" or second.cause == "stall"):
        return Cause("guard", ["Only floats can stall, and here the guard ends a stall."])
    xs = [detail.before.x.astype(float) for detail in details]
    uses_x = not details[0].before.d.any() and "drop" not in kinds
    if a.point != b.point and uses_x and not np.allclose(xs[0], xs[1], rtol=1e-9, atol=1e-12):
        return Cause(
            "point", say("They have the same working set, but put $x$ at different points on it.")
        )
    if first.choice and second.choice and first.choice.winner != second.choice.winner:
        scalings = {
            run.settings.scaling if run.arithmetic != "exact" else "noscale" for run in pair
        }
        if len(scalings) > 1 and first.choice.rule == second.choice.rule:
            return Cause("scaling", ["One scales the problem first, and so its scores differ."])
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
    return choice.rule, choice.squares is None


def _same_tie(first: Move, second: Move) -> bool:
    assert first.ratio is not None and second.ratio is not None
    same_choice = first.choice and second.choice and first.choice.winner == second.choice.winner
    return bool(same_choice) and len(first.ratio.tied) > 1


def _of_arithmetic(run: Run, rounded: Detail, true: Detail, event: int) -> Cause:
    """`run` and `rounded` are those of the coarser arithmetic."""
    failed = run.record.events[event].kind == "numerical-failure"
    if failed and not run.record.refuted:
        return Cause("rounding", [f"The floats broke down: {run.record.reason}."])
    if true.before.d.any() != rounded.before.d.any():
        size = max(abs(v) for v in (*true.before.d.astype(float), *rounded.before.d))
        template = (
            "The cause is the tolerance: the floats took $d$ for 0, but it has an entry of {size}."
            if true.before.d.any()
            else "The cause is the tolerance: $d$ is 0, but rounding left an entry of size {size}."
        )
        return Cause("tolerance", say(template, size=float(size)))
    if rounded.move.kind in VERDICTS and rounded.move.kind == true.move.kind:
        return _of_the_certificate(rounded, true)
    stages = ((rounded.move.choice, true.move.choice), (rounded.move.ratio, true.move.ratio))
    for mine, theirs in stages:
        if found := _why_choices_differ(run, true, mine, theirs):
            return Cause(*found)
    return Cause(
        "tolerance",
        [
            "The cause is the tolerance: the two disagree on whether a number is 0, such as the "
            "part of the entering normal that lies outside the span."
        ],
    )


def _of_the_certificate(rounded: Detail, true: Detail) -> Cause:
    """Both reached the same verdict on the same basis, but the floats' proof failed its check."""
    mine, theirs = rounded.move.certificate, true.move.certificate
    assert mine is not None and theirs is not None
    for part in ("x", "weights", "ray"):
        pairs = zip(getattr(mine, part), getattr(theirs, part), strict=True)
        if lost := [float(right) for found, right in pairs if right and not found]:
            template = (
                "Every choice was the same. The cause is the tolerance: the floats took an entry "
                "of the certificate for 0, but it is {size}."
            )
            return Cause("tolerance", say(template, size=max(lost, key=abs)))
    return Cause(
        "rounding", ["Every choice was the same, but rounding errors spoilt the certificate."]
    )


def _why_choices_differ(
    run: Run, true: Detail, mine: Choice | None, theirs: Choice | None
) -> tuple[str, Text] | None:
    def name(candidate: int) -> object:
        return wording_for(run).name(true.before, candidate)

    if theirs is not None and (mine is None or theirs.winner not in mine.candidates):
        template = (
            "The cause is the tolerance: {j} is a candidate, with score {s}, "
            "but the floats took a number that small for 0."
        )
        return "tolerance", say(
            template, j=name(theirs.winner), s=float(scores.score(theirs, theirs.winner))
        )
    if mine is not None and (theirs is None or mine.winner not in theirs.candidates):
        template = (
            "The cause is the tolerance: {j} is no candidate, but rounding gave it the score {s}."
        )
        return "tolerance", say(template, j=name(mine.winner), s=scores.score(mine, mine.winner))
    if mine is None or theirs is None or (mine.winner, mine.tied) == (theirs.winner, theirs.tied):
        return None
    if mine.winner == theirs.winner and not mine.forced:
        return None
    odd = min(set(mine.tied) ^ set(theirs.tied), default=mine.winner)
    other = next(j for j in (theirs.winner, mine.winner, *theirs.tied, *mine.tied, odd) if j != odd)
    values = {"j": name(odd), "k": name(other)}
    if odd in theirs.tied and other in theirs.tied:
        return "tie", say(
            "The cause is a tie: {j} and {k} score the same, and rounding broke it.", **values
        )
    if odd in mine.tied and other in mine.tied:
        return "tie", say("The cause is a near tie: the floats cannot tell {j} from {k}.", **values)
    return "rounding", say(
        "The cause is rounding, which put the scores of {j} and {k} in the wrong order.", **values
    )
