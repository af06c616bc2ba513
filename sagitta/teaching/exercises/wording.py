"""What a sheet and its answer say, in the story's Text, which HTML, LaTeX and the app all set."""

from __future__ import annotations

from dataclasses import dataclass

from sagitta.engine.moves import Snapshot
from sagitta.engine.record import Detail, is_iteration
from sagitta.export.picture.figures import frame_figure, squared_paper
from sagitta.export.picture.sheet import Sheet
from sagitta.methods.registry import configure
from sagitta.methods.sagitta.rules import ADD_RULES
from sagitta.story.detail import with_detail
from sagitta.story.player_data import tell
from sagitta.story.schema import Table, TableRow
from sagitta.story.text.names import run_name
from sagitta.story.text.tree import Text, badge, badges, listing, say, vector
from sagitta.teaching.exercises.kinds import KINDS
from sagitta.teaching.exercises.making import VERSION, Exercise

COLUMNS = [["step"], ["move"], say("$B$"), say("$y$"), say("$d$"), say("$x$")]
# Every sheet has as many, so that the table does not tell how long the run is.
BLANK_ROWS = 10
TASK = say(
    "Solve the problem by the Sagitta method, with the rules given here. A variable has no bound "
    "but those listed. Write down each move, and $B$, $y$, $d$ and $x$ after it. "
    "Say how the run ends, and give the proof."
)
_SET_UP = (
    "Write the problem as: minimise $cᵀx$ subject to $a_jᵀx ≥ b_j$. To do so, negate an objective "
    "that is maximised, and each $≤$ row. The working set $B$ starts empty, and the columns of "
    "$A_B$ are its normals $a_j$."
)
_COMPUTE = (
    "Solve $A_BᵀA_B y = A_Bᵀc$ for the multipliers $y$, and put $d = A_B y − c$. Solve "
    "$A_BᵀA_B z = b_B$, and put $x = A_B z$: of the points on all working constraints, the one "
    "nearest the origin. For an empty $B$, $d = −c$ and $x = 0$. Then make the first move below "
    "that applies, and repeat. Among equal scores, take the least index."
)
_ADD = (
    "If $d ≠ 0$: of the constraints with $a_jᵀd < 0$, add the one with the least $SCORE$. If "
    "there is none, $d$ is a ray: begin again with $c = 0$ and an empty $B$. Should that run find "
    "a feasible point, the problem is unbounded."
)
_ENTER = (
    "If some $r_j = a_jᵀx − b_j$ is negative: of those constraints, take the one, $p$, with the "
    "least $SCORE$. If $A_B δ = a_p$ has no solution, $p$ joins $B$ (grow). If no $δ_q$ is "
    "positive, the problem is infeasible. Otherwise $p$ joins, and of the $q$ with $δ_q > 0$, all "
    "that have the least $y_q/δ_q$ leave (exchange)."
)
_REMOVE = "If some $y_j < 0$: of those constraints, remove the one with the least $SCORE$."
_NO_ROOTS = "Scores $v/‖a‖$ are in the same order as $v|v|/(aᵀa)$, which needs no square root."
_AGAINST = {"d": "a_jᵀd", "c": "a_jᵀ(−c)", "both": "a_jᵀ(d − c)"}


def rules_title(options: str) -> str:
    return f"The rules: {run_name(configure(options=options))}"


def rules(options: str) -> list[Text]:
    """The whole method under these letters, for a student with nothing else at hand."""
    settings = configure(options=options)
    against, normalised = ADD_RULES[settings.add]
    norm = "/‖a_j‖" * (settings.weighting == "normalised")
    moves = [
        ("Add.", _ADD.replace("SCORE", _AGAINST[against] + "/‖a_j‖" * normalised)),
        ("Grow or exchange.", _ENTER.replace("SCORE", f"r_j{norm}")),
    ]
    removal = _REMOVE.replace("SCORE", f"y_j{norm}")
    moves = [("Drop.", removal), *moves] if settings.relsag else [*moves, ("Restart.", removal)]
    stop = ("Stop.", "Otherwise $x$ is optimal, and $y$ proves it.")
    paragraphs = [("Set up.", _SET_UP), ("Compute.", _COMPUTE), *moves, stop]
    if any("‖" in words for _, words in moves):
        paragraphs.append(("Hint.", _NO_ROOTS))
    return [[("b", name), " ", *say(words)] for name, words in paragraphs]


@dataclass(frozen=True)
class Handout:
    """One exercise's page, and its part of the answer key."""

    title: str
    statement: Table
    rules_title: str
    rules: list[Text]
    paper: Sheet | None  # to sketch on, in two variables
    shows: Text
    steps: Table
    reasons: list[Text]
    certificate: list[Table]
    figure: Sheet
    source: str


def handout(exercise: Exercise, width: float) -> Handout:
    """`width` is that of the figures."""
    run = with_detail(exercise.run, range(len(exercise.run.record.events)))
    show = tell([run])
    stage, story = show["stage"], show["stories"][0]
    assert stage is not None
    last, details = story["frames"][-1], run.record.details
    frames = {frame["position"]: frame for frame in story["frames"]}
    rows, reasons, step = [_row(["0"], ["start"], details[0].before)], [], 0
    for index, detail in details.items():
        told = (frames.get(2 * index + 1) or frames[2 * index + 2])["reason"]
        if is_iteration(detail.move.kind):
            step += 1
            rows.append(_row([str(step)], _move(detail), detail.after))
            reasons.append([("b", f"{step}."), " ", *told])
        elif detail.move.kind == "ray":
            rows.append(_row([], say("ray, $c ← 0$"), detail.after) | {"style": "objective"})
            reasons.append([("b", "Ray."), " ", *told])
        else:
            choice = [*told, " "] * (2 * index + 1 in frames)
            reasons.append([("b", f"{last['title']}."), " ", *choice, *last["reason"]])
    return Handout(
        title=f"Exercise {exercise.seed}",
        statement=show["statement"],
        rules_title=rules_title(exercise.options),
        rules=rules(exercise.options),
        paper=squared_paper(stage, width) if run.problem.n == 2 else None,
        shows=[f"It shows {KINDS[exercise.request.shows].meaning}."],
        steps={"title": [], "head": COLUMNS, "rows": rows},
        reasons=reasons,
        certificate=last["tables"],
        figure=frame_figure(stage, story, last, width),
        source=f"{exercise.command} (generator {VERSION})",
    )


def _move(detail: Detail) -> Text:
    move = detail.move
    if move.entering is None:
        return say("{kind}: {q} leaves", kind=move.kind, q=badges(move.leaving))
    text = say("{kind} {p}", kind=move.kind, p=badge(move.entering))
    return text + (say(" for {q}", q=badges(move.leaving)) if move.leaving else [])


def _row(step: Text, move: Text, state: Snapshot) -> TableRow:
    pairs = sorted(zip(state.working, state.y, strict=True))
    members = listing([badge(j) for j, _ in pairs], last=", ") or say("$∅$")
    y = say("{y}", y=vector([value for _, value in pairs])) if pairs else []
    d, x = (say("{v}", v=vector(values)) for values in (state.d, state.x))
    return {"cells": [step, move, members, y, d, x]}
