"""Why a float run parts from a more exact one. A cause is named only if removing it works."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from sagitta.arithmetic.numbers import DEFAULT_TOLERANCE
from sagitta.engine.method import ManualChoice, Settings
from sagitta.engine.moves import Choice
from sagitta.engine.record import VERDICTS, Detail, RecordOptions
from sagitta.engine.run import Run
from sagitta.engine.solver import FALLBACK_TOLERANCES, solve_problem
from sagitta.model.errors import InputError
from sagitta.story.detail import detail_of
from sagitta.story.method import wording_for
from sagitta.story.text.difference import first_difference
from sagitta.story.text.tree import Text, say

_AGREE = "the two runs agree at this step."


class Symptom(NamedTuple):
    """Gives what differs at a step, with no word on why."""

    words: Text
    tie: ManualChoice | None = None  # where it is a tie: how the finer run settles it


class Suspect(NamedTuple):
    """A possible cause of a difference, and the settings that remove it."""

    code: str
    without_it: Settings
    words: Text  # for when the runs then agree


def tolerance_of(settings: Settings) -> float:
    """Gives the tolerance that these settings use."""
    return DEFAULT_TOLERANCE if settings.tolerance is None else settings.tolerance


def same_rules(first: Settings, second: Settings) -> bool:
    """Tells whether they differ only in how the numbers are worked out."""
    names = ("arithmetic", "tolerance", "scaling", "ordering", "residuals")
    return first.replacing(**{name: second.value(name) for name in names}) == second


def tested_cause(coarse: Run, fine: Run, event: int) -> tuple[str, Text]:
    """Finds why two runs differ at an event, by removing each suspected cause in turn."""
    symptom = _symptom(coarse, fine, event)
    seen = [*symptom.words, " "] if symptom.words else []
    # With a tolerance given, a failed trial is not retried under other settings.
    settings = replace(coarse.settings, tolerance=tolerance_of(coarse.settings))

    def agrees(trial: Settings, other: Run) -> bool:
        watch = RecordOptions(stop=lambda count: "far enough" if count > event else None)
        try:
            later = first_difference((solve_problem(coarse.problem, trial, watch), other))
        except InputError:  # a choice made by hand is not legal on its path
            return False
        return later is None or later > event

    for suspect in _suspects(settings, fine.settings, symptom, coarse.record.events[event].cause):
        if agrees(suspect.without_it, fine):
            return suspect.code, seen + suspect.words
    # Here the exact run is the trial without rounding.
    only_rounding = replace(settings, tolerance=0.0, least_pivot=0.0, scaling="noscale")
    may_be_rounding = fine.arithmetic == "exact" and same_rules(settings, fine.settings)
    if may_be_rounding and not symptom.tie and agrees(only_rounding, coarse):
        words = "The cause is rounding: floats do this even with nothing taken for 0."
        return "rounding", [*seen, words]
    return "unconfirmed", [*seen, "No one cause could be confirmed."]


def _suspects(mine: Settings, theirs: Settings, symptom: Symptom, guard: str) -> Iterator[Suspect]:
    """Yields the possible causes of a difference, each with the settings that remove it."""
    is_exact = theirs.arithmetic == "exact"
    if guard == "stall":
        words = (
            f"The cause is the guard, which took the floats to have stalled: without it, {_AGREE}"
        )
        yield Suspect("guard", replace(mine, guard=False), [words])
    if mine.scaling != (scaling := "noscale" if is_exact else theirs.scaling):
        words = f"The cause is the scaling: with {scaling} for {mine.scaling}, {_AGREE}"
        yield Suspect("scaling", replace(mine, scaling=scaling), [words])
    if is_exact and mine.method.traits.layouts:
        words = (
            "The cause is the skipping of small pivots: where any pivot would do, floats pass over "
            f"those below {mine.least_pivot:.0%} of the largest. If they do not, {_AGREE}"
        )
        yield Suspect("small-pivot", replace(mine, least_pivot=0.0), [words])
    others = (DEFAULT_TOLERANCE, *FALLBACK_TOLERANCES) if is_exact else (tolerance_of(theirs),)
    for other in others:
        if other != (own := tolerance_of(mine)):
            fault = "takes small numbers for 0" if other < own else "lets rounding errors through"
            template = f"The cause is the tolerance, which {fault}: with {{t}} instead, {_AGREE}"
            yield Suspect("tolerance", replace(mine, tolerance=other), say(template, t=other))
    if mine.value("residuals") == "update" and (is_exact or theirs.value("residuals") != "update"):
        words = f"The cause is the updating formulae: without them, {_AGREE}"
        yield Suspect("updating", mine.replacing(residuals="recompute"), [words])
    if symptom.tie:
        words = f"The cause is that tie: with it settled the same way, {_AGREE}"
        yield Suspect(
            "tie", replace(mine, manual_choices=(*mine.manual_choices, symptom.tie)), [words]
        )


def _symptom(coarse: Run, fine: Run, event: int) -> Symptom:
    """Describes what differs between two runs at an event."""
    rounded, true = detail_of(coarse, event), detail_of(fine, event)
    is_exact = fine.arithmetic == "exact"
    where = ("in floats", "exactly") if is_exact else ("in one run", "in the other")
    if rounded.move.kind == "numerical-failure":
        reason = f": {coarse.record.reason}" if coarse.record.reason else ""
        return Symptom([f"The floats broke down{reason}."])
    if true.before.d.any() != rounded.before.d.any():
        size = max(abs(float(v)) for v in (*true.before.d, *rounded.before.d))
        zero, other = where if true.before.d.any() else where[::-1]
        template = f"Here $d$ is 0 {zero}, but {other} it has an entry of size {{size}}."
        return Symptom(say(template, size=size))
    if rounded.move.kind in VERDICTS and rounded.move.kind == true.move.kind:
        return Symptom(["Every choice was the same, but a certificate failed its check."])
    stages = ((rounded.move.choice, true.move.choice), (rounded.move.ratio, true.move.ratio))
    for stage, (mine, theirs) in enumerate(stages):
        if found := _in_a_choice(coarse, true, mine, theirs, where):
            words, is_tie = found
            return Symptom(
                words, ManualChoice(event, stage, theirs.winner) if is_tie and theirs else None
            )
    return Symptom([])


def _in_a_choice(
    run: Run, true: Detail, mine: Choice | None, theirs: Choice | None, where: tuple[str, str]
) -> tuple[Text, bool] | None:
    """Says how two choices differ, and whether that is over a tie."""

    def name(candidate: int) -> object:
        return wording_for(run).name(true.before, candidate)

    for one, other, (absent, present) in ((theirs, mine, where), (mine, theirs, where[::-1])):
        if one is not None and (other is None or one.winner not in other.candidates):
            template = f"Here {{j}} is a candidate {present}, but not {absent}."
            return say(template, j=name(one.winner)), False
    if mine is None or theirs is None or (mine.winner, mine.tied) == (theirs.winner, theirs.tied):
        return None
    if mine.winner == theirs.winner and not mine.forced:
        return None
    odd = min(set(mine.tied) ^ set(theirs.tied), default=mine.winner)
    rival = next(j for j in (theirs.winner, mine.winner, *theirs.tied, *mine.tied) if j != odd)
    names = {"j": name(odd), "k": name(rival)}
    ties = [odd in each.tied and rival in each.tied for each in (mine, theirs)]
    if all(ties):
        return say("Here {j} and {k} tie, and the tie is settled differently.", **names), True
    if any(ties):
        tied, apart = where if ties[0] else where[::-1]
        return say(f"Here {{j}} and {{k}} tie {tied}, but not {apart}.", **names), True
    return say(f"Here {{j}} and {{k}} are in another order {where[0]}.", **names), False
