"""From a solved problem to the graphical method as a show."""

from collections.abc import Iterator, Sequence
from typing import cast

from sagitta.engine.run import Run
from sagitta.methods.graphical.building import constraint_steps, dot, region_step
from sagitta.methods.graphical.drawing import Drawing
from sagitta.methods.graphical.level import Levels
from sagitta.methods.graphical.steps import Step
from sagitta.model.errors import InputError
from sagitta.story.picture.marks import drawn, mark
from sagitta.story.player_data import player_data_of
from sagitta.story.schema import Frame, PlayerData, Story
from sagitta.story.tables.basic_solutions import corners_table
from sagitta.story.tables.sensitivity_report import add_report
from sagitta.story.text import glossary
from sagitta.story.text.tree import Text, listing, say, symbol, variable
from sagitta.story.wording import plural

NAME = "Graphical method"
_KEY = {
    "region": "feasible",
    "solid": "feasible",
    "cell": "what was left",
    "thin-region": "feasible",
    "working": "this constraint",
    "redundant": "redundant",
    "conflict": "in conflict",
    "sliding": "same objective",
    "reached": "and feasible",
    "crossing": "not feasible",
    "behind": "at the back",
}


def graphical_story(runs: Sequence[Run], events: range | None, questions: bool) -> PlayerData:
    """Makes the method's frames. The run gives only the certificate with which they end."""
    run = runs[0]
    if runs[1:]:
        raise InputError("the graphical method cannot be compared with a run")
    drawing = Drawing(run.problem)
    if not run.certified:
        raise InputError(f"the graphical method needs a verdict, but {run.record.reason}")
    steps = list(_steps(drawing, run))
    frames = [_frame(k, step) for k, step in enumerate(steps)]
    for frame, coming in zip(frames, steps[1:] if questions else [], strict=False):
        frame["questions"] = coming.questions
    add_report(frames[-1], run)
    stage = drawing.layout.stage()
    stage["marks"] = [m for m in stage["marks"] if m["style"] in ("axis", "tick", "grid")]
    if run.problem.n == 3:  # room for the corners' coordinates
        stage["view"]["size"] = [1.2 * length for length in stage["view"]["size"]]
    show = player_data_of(run.problem, stage, [_story(run, frames)], asks=questions)
    return show | {"graphical": True}


def _steps(drawing: Drawing, run: Run) -> Iterator[Step]:
    """Yields the steps of the graphical method, from the axes to the verdict."""
    problem, levels = drawing.problem, Levels(drawing, run)
    reason = say(
        "Each point is a choice of {names}. Draw the constraints one at a time to find the points "
        "that satisfy them all. Then slide the objective across those.",
        names=listing(list(map(variable, problem.variables))),
    )
    last = Step("Start", reason, drawing.roles((), {}), [])
    yield last
    yield from constraint_steps(drawing)
    corners = _corners_step(drawing, run)
    if not drawing.region.empty:
        yield (last := region_step(drawing))
        corners.roles, corners.marks = last.roles, drawing.marks_of(drawing.region) + corners.marks
        if any(problem.objective):
            yield levels.sliding(last)
            corners.questions = levels.question()
    yield corners
    yield levels.end(last)


def _corners_step(drawing: Drawing, run: Run) -> Step:
    """Makes the step that compares the objective at the corners."""
    problem, solutions, count = drawing.problem, drawing.ordered, len(drawing.corners)
    names = list(map(drawing.name, solutions))
    flats = "two lines" if problem.n == 2 else "three planes"
    reason: Text = [f"A basic solution is a point where {flats} meet"]
    reason += ([", on every equation"] if any(problem.normal_form.equations) else []) + [". "]
    if not solutions:
        reason += ["Here there is none."]
    else:
        total = plural(len(solutions), "is one", f"are {len(solutions)}")
        corners = plural(
            count,
            "one is feasible: the region's corner",
            f"{count} are feasible: the region's corners",
        )
        words = f"There {total}, and {corners if count else 'none is feasible'}."
        reason += [
            words.replace("one, and one", "one, and it").replace(
                "one, and none is", "one, and it is not"
            )
        ]
    if count:
        reason += [" If there is an optimum, the best corner has it."]
        reason += (
            [" But in an unbounded region the corners cannot tell whether there is."]
            if not drawing.region.bounded
            else []
        )
    marks = [
        dot("corner", each.x, f"{name} ")
        if each.feasible
        else mark("dot", "crossing", [each.x], label=name)
        for name, each in zip(names, solutions, strict=True)
    ]
    points = [
        {
            "point": drawn([each.x])[0],
            "name": name,
            "feasible": each.feasible,
            "of": [j + 1 for j in each.bases[0]],
        }
        for name, each in zip(names, solutions, strict=True)
    ]
    tables = [corners_table(problem, solutions, names, run.notation.names)] if solutions else []
    roles = drawing.roles(range(problem.m), {})
    return Step("Corners", reason, roles, marks, tables, more={"points": points})


def _frame(k: int, step: Step) -> Frame:
    """Turns step k into a frame for the player."""
    frame = {
        "position": 2 * k,
        "title": step.title,
        "reason": step.reason,
        "lines": [],
        "roles": step.roles,
        "voices": "wcrn",
        "tables": step.tables,
        "state": [],
        "duality": [],
        "marks": step.marks,
        "bare": True,
        "caption": "",
        "walked": 0,
    }
    return cast(Frame, frame | step.more)


def _story(run: Run, frames: list[Frame]) -> Story:
    """Wraps the frames in a story."""
    steps = len(frames) - 1
    return {
        "name": NAME,
        "traits": {},
        "layouts": [],
        "exact": True,
        "status": run.status,
        "iterations": 0,
        "rescue": "",
        "notes": [],
        "pseudocode": [],
        "kinds": [frame["title"] for frame in frames[1:]],
        "beats": "1" * steps,
        "degenerate": [],
        "strip": {"title": "", "rows": [], "sized": False},
        "counts": [0] * len(frames),
        "measures": {},
        "path": [],
        "arrivals": [],
        "key": _KEY,
        "terms": glossary.terms(has_slacks=True),
        "tray": "",
        "symbols": {letter: symbol(letter) for letter in "xy"},
        "frames": frames,
    }
