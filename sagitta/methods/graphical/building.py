"""The region, built one constraint at a time."""

from collections.abc import Iterator

from sagitta.methods.graphical.drawing import Drawing, Point
from sagitta.methods.graphical.steps import Step
from sagitta.model.numbers import Number
from sagitta.story.picture.marks import figure, labels, mark
from sagitta.story.picture.stage import shape_in_words
from sagitta.story.questions import blanks, option
from sagitta.story.schema import Mark, Question
from sagitta.story.tables.statement import SIGNS, constraint, left_side
from sagitta.story.text.tree import Text, badge, badges, listing, say, variable, vector
from sagitta.story.wording import formulas, plural


def dot(style: str, point: Point, lead: str = "") -> Mark:
    """Makes a mark for a point, labelled with its coordinates."""
    return mark("dot", style, [point], **labels(vector(point), lead))


def constraint_steps(drawing: Drawing) -> Iterator[Step]:
    """Yields a step for each constraint drawn, up to one that leaves nothing feasible."""
    drawn = list(drawing.signs)
    if drawn:
        yield _signs_step(drawing)
    for j in drawing.rows:
        is_implied = drawing.is_implied(j, drawn)
        drawn.append(j)
        region, step = drawing.region_of(drawn), _constraint_step(drawing, j)
        if region.empty:
            step.reason += [" No point that was left satisfies it, so the region is empty."]
            step.marks += drawing.marks_of(drawing.region_of(drawn[:-1]))
            for each in step.marks:
                each["style"] = (
                    "cell" if each["style"] in ("region", "thin-region") else each["style"]
                )
        else:
            step.reason += [" It cuts nothing off."] if is_implied else []
            step.marks += drawing.marks_of(region)
        step.roles = drawing.roles(drawn, {j: "w"})
        yield step
        if region.empty:
            return


def _signs_step(drawing: Drawing) -> Step:
    """Makes the step that draws the sign constraints."""
    problem, signs = drawing.problem, drawing.signs
    all_positive = len(signs) == problem.n and all(
        problem.normal_form.rows[j][0][1] > 0 for j in signs
    )
    part = (
        "the first " + ("quadrant" if problem.n == 2 else "octant")
        if all_positive
        else "the shaded part"
    )
    reason = say(
        "{rows} " + plural(len(signs), "leaves", "leave") + f" only {part}.",
        rows=listing([constraint(problem, j) for j in signs]),
    )
    roles = drawing.roles(signs, dict.fromkeys(signs, "w" if problem.n == 2 else "i"))
    return Step("The signs", reason, roles, drawing.marks_of(drawing.region_of(signs)))


def _constraint_step(drawing: Drawing, j: int) -> Step:
    """Makes the step that draws constraint j and shades its side."""
    problem, row = drawing.problem, drawing.problem.constraints[j]
    title = f"Constraint {j + 1}" + (f": {row.name}" if row.name else "")
    if not row.terms:
        return Step(title, say("{j} has no variable, and so no boundary.", j=badge(j)), "", [])
    flat, points = "line" if problem.n == 2 else "plane", drawing.intercepts(j)
    boundary = say("${left} = {b}$", left=left_side(problem, j), b=row.rhs)
    reason = say(f"The {flat} {{boundary}} ", boundary=boundary) + _where_its_line_lies(drawing, j)
    marks = [dot("point", point) for point in points]
    if problem.n == 3:  # a line is drawn with its role, but a plane only where it is a face
        marks += figure("flat", drawing.boundary(j))
    lines = [
        say(
            "On the axis of {x}: ${a}{x} = {b}$, so ${x} = {at}$.",
            x=variable(problem.variables[i]),
            a=_factor(a),
            b=row.rhs,
            at=point[i],
        )
        if a != 1
        else say("On the axis of {x}: ${x} = {b}$.", x=variable(problem.variables[i]), b=row.rhs)
        for (i, a), point in zip(row.terms, points, strict=False)
    ]
    questions = blanks(
        "the intercepts",
        say("Where does {boundary} meet the axes?", boundary=boundary),
        ["Set the other variables to 0, and solve for the one that is left."],
        [
            (variable(problem.variables[i]), point[i])
            for (i, _), point in zip(row.terms, points, strict=False)
        ],
        "on the axis of {v}:",
    )
    if row.relation == "=":
        reason += [f" It is an equation, so only the {flat} itself is allowed."]
    else:
        test = drawing.test_point(j)
        value = row.left_side(test)
        holds = bool(row.sign * (value - row.rhs) >= 0)
        trial = say("${v} {sign} {b}$", v=value, sign=("o", SIGNS[row.relation]), b=row.rhs)
        outcome = say(
            "The test point {p} gives {trial}, which is "
            + (
                "true, so its side is allowed." if holds else "false, so the other side is allowed."
            ),
            p=vector(test),
            trial=trial,
        )
        reason += [" ", *outcome]
        lines.append(
            say(
                "At {p}: {trial} is " + ("true." if holds else "false."),
                p=vector(test),
                trial=trial,
            )
        )
        marks.append(dot("corner" if holds else "crossing", test, "test "))
        questions.append(_which_side(drawing, j, outcome, holds=holds))
    return Step(title, reason, "", marks, [formulas("", lines)] if lines else [], questions)


def _factor(a: Number) -> object:
    """Writes a coefficient, with −1 as a bare minus."""
    return ("o", "−") if a == -1 else a


def _where_its_line_lies(drawing: Drawing, j: int) -> Text:
    """Says through which points the boundary of constraint j goes."""
    problem, row = drawing.problem, drawing.problem.constraints[j]
    if points := drawing.intercepts(j):
        used = dict(row.terms)
        missed = [variable(name) for i, name in enumerate(problem.variables) if i not in used]
        text = say(
            "meets the " + plural(len(points), "axis", "axes") + " at {all}",
            all=listing(list(map(vector, points))),
        )
        along = ", and is parallel to the " + plural(len(missed), "axis", "axes") + " of {missed}."
        return text + (say(along, missed=listing(missed)) if missed else ["."])
    if problem.n == 3 or len(row.terms) == 1:
        return ["goes through the origin."]
    (_, a), (_, b) = row.terms
    across = drawing.round_length(0)
    return say("goes through the origin and {p}.", p=vector([across, -a * across / b]))


def _which_side(drawing: Drawing, j: int, outcome: Text, *, holds: bool) -> Question:
    """Asks which side of constraint j is feasible."""
    point = vector(drawing.test_point(j))
    return {
        "topic": "which side",
        "marks": [
            *figure("working" if drawing.problem.n == 2 else "flat", drawing.boundary(j)),
            dot("point", drawing.test_point(j)),
        ],
        "prompt": say("Which side does {row} allow?", row=constraint(drawing.problem, j)),
        "hints": [
            say("Put {p} into the inequality, and see whether it is true.", p=point),
            outcome,
        ],
        "options": [
            option(say("The side of {p}", p=point), outcome, right=holds),
            option(["The other side"], outcome, right=not holds),
        ],
    }


def region_step(drawing: Drawing) -> Step:
    """Makes the step that shows the finished feasible region."""
    problem, redundant, count = drawing.problem, drawing.redundant, len(drawing.corners)
    corners = (
        plural(count, "one corner", f"{count} corners")
        if count
        else "no corner, since it holds a whole line"
    )
    reason: Text = [f"{shape_in_words(drawing.region)}. It has {corners}. "]
    verb = plural(len(redundant), "is redundant: without it", "are redundant: without them")
    status: Text = (
        say("{rows} " + verb + " the region is the same.", rows=badges(redundant))
        if redundant
        else ["Every constraint is needed."]
    )
    marks = drawing.marks_of(drawing.region) + [dot("corner", each.x) for each in drawing.corners]
    roles = drawing.roles(range(problem.m), dict.fromkeys(redundant, "r"))
    return Step(
        "The region",
        reason + status,
        roles,
        marks,
        [],
        [_any_redundant(drawing, status)] if problem.m else [],
    )


def _any_redundant(drawing: Drawing, status: Text) -> Question:
    """Asks whether any constraint is redundant."""
    everyone, options = range(drawing.problem.m), []
    for j in everyone:
        is_implied = drawing.is_implied(j, [k for k in everyone if k != j])
        why = say(
            "Without {j} the region would be " + ("the same." if is_implied else "larger."),
            j=badge(j),
        )
        options.append(option([badge(j)], why, right=is_implied) | {"constraint": j + 1})
    return {
        "topic": "redundant constraints",
        "prompt": ["Could a constraint be left out without changing the region? Name one."],
        "hints": [
            ["Look for one that bounds no side of the region, or the same side as another."],
            status,
        ],
        "options": [
            *options,
            option(
                ["None"],
                ["Look again: not all are needed."] if drawing.redundant else status,
                right=not drawing.redundant,
            ),
        ],
    }
