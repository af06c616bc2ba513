"""The Sagitta method's reasons for the first level of the player, which has no formulas."""

from sagitta.engine.moves import Choice, Move, Snapshot
from sagitta.engine.record import Detail
from sagitta.engine.run import Run
from sagitta.story.states import flat_name
from sagitta.story.text import objective
from sagitta.story.text.tree import Text, badge, badges, say
from sagitta.story.wording import plural


def start(run: Run, state: Snapshot) -> Text:
    """Says which way is best at the start. Empty for a chosen start, or a constant objective."""
    if state.working or not state.d.any():
        return []
    return say(
        "No constraint is active yet, so nothing blocks the arrow $d$: the way that {goal} "
        "{changes} fastest. The point $x$ starts at the origin, which need not be feasible.",
        goal=objective.in_a_sentence(run.problem),
        changes="rises" if run.problem.sense == "max" else "falls",
    )


def choice(move: Move) -> Text:
    """Says which constraint is chosen, and what makes room for it."""
    assert move.choice is not None
    group, j = move.choice.candidates.tolist(), badge(move.choice.winner)
    if move.kind in ("drop", "restart"):
        return say("{j} pulls the wrong way: its multiplier is negative. So it leaves.", j=j)
    if move.kind == "add":
        lead = plural(len(group), "opposes $d$: it stands", "oppose $d$: they stand")
        return say("{all} " + lead + " in its way. " + _why(move.choice), all=badges(group), j=j)
    text = say("$x$ violates {all}. " + _why(move.choice), all=badges(group), j=j)
    if move.kind == "grow":
        return [*text, " There is room for it, so none need leave."]
    if not move.leaving:
        return [*text, " But nothing can make room for it."]
    verb = plural(len(move.leaving), "leaves", "leave")
    template = " To make room, {q} " + verb + ": on {j}, moving off {q} loses nothing."
    return text + say(template, q=badges(move.leaving), j=j)


def _why(choice: Choice) -> str:
    """Gives the template that says why {j} is the one."""
    if choice.winner != choice.favourite:
        return "{j} is chosen by hand."
    if len(choice.candidates) == 1:
        return "It comes in."
    is_clear = choice.squares is not None and len(choice.tied) == 1
    if is_clear and choice.rule == "add-d":
        return "{j} opposes $d$ most squarely, and comes in."
    if is_clear and choice.rule == "normalised":
        return "It is farthest outside {j}, which comes in."
    return "The rule picks {j}."


def effect(run: Run, detail: Detail) -> Text:
    """Says what an iteration did to the active constraints, to x and to d."""
    _, move, after = detail
    text: Text = []
    if move.leaving:
        verb = plural(len(move.leaving), "is", "are")
        text += say("{q} " + verb + " no longer active. ", q=badges(move.leaving))
    if move.entering is not None:
        text += say("{p} is now active. ", p=badge(move.entering))
    text += where_x_goes(run, detail, "")
    if after.d.any():
        flat = flat_name(run.problem.n, len(after.working))
        return text + say(" It can still move in {flat}, where $d$ is the best way.", flat=flat)
    if move.kind == "add":
        text += [" No move that keeps to the active constraints gains anything."]
    return text


def where_x_goes(run: Run, detail: Detail, point: Text | str) -> Text:
    """Says that x stays, or where it jumps and why. `point` is its coordinates, or empty."""
    before, move, after = detail
    if (before.x == after.x).all():
        return say("$x$ stays at {x}." if point else "$x$ stays where it is.", x=point)
    if len(after.working) == run.problem.n:
        place = "where {all} meet" if run.problem.n > 1 else "the boundary of {all}"
    elif not after.working:
        place = "the origin"
    elif run.settings.value("point") == "basic":
        place = "the basic point on {all}"
    else:
        place = "the point on {all} that is nearest the origin"
    # Students expect x to travel along d, so the first move says that it does not.
    is_first = move.kind == "add" and not before.working
    lead = "$x$ does not move along $d$: it jumps to " if is_first else "$x$ jumps to "
    template = lead + ("{x}, " if point else "") + place + "."
    return say(template, x=point, all=badges(after.working))
