"""Sentences for what is not an ordinary pivot: ties, free variables, Big-M and special ends."""

from collections.abc import Sequence
from functools import partial

from sagitta.engine.moves import Choice, Move, Snapshot
from sagitta.methods.simplex.dictionary import AUXILIARY_ROW, OBJECTIVE_ROW, Dictionary
from sagitta.methods.simplex.rules.ties import lexicographic
from sagitta.methods.simplex.tableau_wording import TableauWording
from sagitta.model.slacks import typed_slacks
from sagitta.story.text import scores
from sagitta.story.text.tree import Text, badge, say

_TIE_BREAKERS = {
    "first-row": "the first row",
    "artificial-first": "an artificial variable",
    "most-obtuse": "the largest pivot",
    "largest-pivot": "the largest pivot",
}


def free_move(wording: TableauWording, state: Snapshot, move: Move) -> Text:
    """Says why a free variable enters, and which leaves."""
    assert move.choice is not None and move.ratio is not None
    into, out = move.choice.winner, move.ratio.winner
    values = {"out": wording.name(state, out), "t": scores.score(move.ratio, out)}
    if not values["t"]:
        return say(" {out} is 0 and leaves, so nothing moves.", **values)
    way = "rises" if state.dictionary.edge(into, 1)[out] < 0 else "falls"
    return say(
        f" It {way}, which does the objective no harm, until {{out}} reaches 0 and leaves. "
        "That is the least ratio, {t}.",
        **values,
    )


def put_off(wording: TableauWording, state: Snapshot, candidates: Sequence[int]) -> Text:
    """Names the variables that would improve Big-M's objective, and may not enter yet."""
    dictionary: Dictionary = state.dictionary
    if state.phase != "phase-1" or not wording.writer.objective.huge:
        return []
    with_m, rest = (dictionary.reduced_costs(row) for row in (AUXILIARY_ROW, OBJECTIVE_ROW))
    waiting = [
        v
        for v in sorted(set(dictionary.nonbasic) - set(candidates))
        if not (dictionary.variables[v].is_artificial or with_m[v])
        and (rest[v] < 0 or (rest[v] and dictionary.variables[v].free))
    ]
    template = (
        " {names} would improve {z} too, but not its multiple of {m}, and must wait: until "
        "the point is feasible, an edge without end proves nothing."
    )
    values = {"z": wording.writer.objective.name, "m": ("i", wording.writer.objective.huge)}
    return say(template, names=wording.names(state, waiting), **values) if waiting else []


def tie(wording: TableauWording, state: Snapshot, move: Move, ratio: Choice) -> Text:
    """Says how a tie in the ratio test was settled."""
    name, variables = partial(wording.name, state), state.dictionary.variables
    if len(ratio.tied) == 1 or ratio.winner != ratio.favourite:
        return scores.tie_or_manual_choice(ratio, name)
    assert move.choice is not None
    others = wording.names(state, [v for v in ratio.tied if v != ratio.winner])
    text = say(" It ties with {others}", others=others)
    found = ratio.rule == "lexicographic" and lexicographic(
        state.dictionary, move.choice.winner, ratio.tied
    )
    if found:
        by_rows = move.choice.winner in state.dictionary.nonbasic
        own, across = ("row", "column") if by_rows else ("column", "row")
        quotients = [
            part
            for v, value in list(found.quotients.items())[:4]
            for part in say(f", {{value}} in the {own} of {{v}}", value=value, v=name(v))
        ]
        return text + say(
            f", so each {own} is divided by its pivot. They first differ in the {across} of "
            "{v}: {all}. The least wins.",
            v=name(found.variable),
            all=quotients[1:],
        )
    is_mixed = len({variables[v].is_artificial for v in ratio.tied}) > 1
    usual = "the least index" + (", with artificial variables last," if is_mixed else "")
    return [*text, f", and {_TIE_BREAKERS.get(ratio.rule, usual)} wins."]


def where_the_edge_ends(wording: TableauWording, state: Snapshot, j: int) -> Text:
    """Explains that an equation with its own slack is drawn as that slack's bound."""
    slack = typed_slacks(wording.problem).get(j)
    if slack is None or slack.sign_constraint not in state.working:
        return say(" The edge ends at constraint {j}.", j=badge(j))
    return say(
        " The edge ends on {k}, where equation {j} holds with ${s} = 0$.",
        k=badge(slack.sign_constraint),
        j=badge(j),
        s=wording.name(state, slack.variable),
    )


def special_cases(wording: TableauWording, state: Snapshot) -> Text:
    """Says what books point out in a last tableau: other optima, and a redundant equation."""
    dictionary: Dictionary = state.dictionary
    if wording.on_dual or not any(wording.problem.objective):
        return []
    variables, values, text = dictionary.variables, dictionary.values(), []
    costs = dictionary.reduced_costs(OBJECTIVE_ROW)
    stuck = [v for v in dictionary.basic if not (values[v] or variables[v].free)]
    held = [v for v in stuck if variables[v].is_artificial]  # which may not rise either
    for v in wording.writer.view(state).nonbasic:
        if costs[v] or variables[v].is_artificial:
            continue
        edge = dictionary.edge(v, 1)
        if not ((edge[stuck] < 0).any() or (edge[held] > 0).any()):
            template = "{v} could enter at no cost, so there are other optima. "
            text += say(template, v=wording.name(state, v))
            break
    real = [v for v in dictionary.nonbasic if not variables[v].is_artificial]
    for v in [v for v in stuck if variables[v].role == "artificial"][:1]:
        if not dictionary.row(v)[real].any():
            template = "{v} stays basic at 0, since its row is empty: {j} is redundant. "
            text += say(template, v=wording.name(state, v), j=badge(variables[v].index))
    return text


def no_point(wording: TableauWording, state: Snapshot) -> Text:
    """Says why phase 1 found no feasible point."""
    dictionary: Dictionary = state.dictionary
    values = dictionary.values()
    left = [v for v in dictionary.basic if dictionary.variables[v].is_artificial and values[v]]
    if wording.phase_one == "x0" and dictionary.variables[left[0] if left else -1].role != "x0":
        return ["The equations alone have no solution. "]
    if wording.writer.objective.huge:
        text = say("At any cost, {t} cannot be brought to 0.", t=wording.names(state, left))
        return [*text, *put_off(wording, state, ()), " "]
    goal = wording.writer.auxiliary
    template = "Phase 1 cannot bring {w} " + ("below" if goal.sign > 0 else "above") + " {v}. "
    return say(template, w=goal.name, v=wording.objective_value(state))
