"""The last step: the verdict and its certificate, or why there is none."""

from dataclasses import replace
from fractions import Fraction

from sagitta.engine.record import Detail
from sagitta.engine.run import Run
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem
from sagitta.story.geometry.clipping import Point
from sagitta.story.geometry.region import Region
from sagitta.story.schema import Table, TableRow
from sagitta.story.tables import statement
from sagitta.story.text.names import STATUSES
from sagitta.story.text.tree import (
    Node,
    Text,
    badge,
    badges,
    cell,
    formula,
    indexed,
    linear,
    say,
    vector,
)
from sagitta.story.wording import Beat, Wording, formulas, when_it_came_up

SHOWN_WEIGHTS = 8


def support(run: Run) -> list[int]:
    """Lists the constraints that the certificate gives a weight."""
    return [
        j for j, weight in enumerate(run.certificate.weights if run.certificate else ()) if weight
    ]


def ending(wording: Wording, detail: Detail, region: Region | None) -> Beat:
    """Explains how a run ends, with or without a verdict."""
    run = wording.run
    title = STATUSES[run.status]
    if run.status == "cycle":
        when = when_it_came_up(detail.move)
        return Beat(
            title,
            [f"There is no verdict: this basis also stood {when}, and the guard is off."],
        )
    if run.certificate is None:
        return Beat(title, [f"There is no verdict: {run.record.reason}."])
    if exact := run.record.unrounded:  # rounded, its sums might not come out
        beat, record = Beat(title, ["In exact numbers: "]), replace(run.record, certificate=exact)
        run = Run(run.problem, replace(run.settings, arithmetic="exact"), record)
    else:
        beat = wording.why_it_ends(detail, run.status)
    reason, table = verdict(run, region)
    return replace(beat, title=title, reason=beat.reason + reason, tables=[table])


def verdict(run: Run, region: Region | None) -> tuple[Text, Table]:
    """Gives the verdict in words, and its certificate as a table."""
    if run.status == "optimal":
        reason, table = _optimal(run, region)
    else:
        reason, table = _infeasible(run) if run.status == "infeasible" else _unbounded(run)
    table["note"] = [*table.get("note", []), _how_it_is_checked(run)]
    return reason, table


def _how_it_is_checked(run: Run) -> str:
    """Says how the certificate was checked."""
    if not run.record.proved:
        return "Checked only to a tolerance, so it is not a proof."
    rounded = " The numbers here are rounded." if run.arithmetic != "exact" else ""
    return f"✓ Checked exactly by independent code.{rounded}"


def _optimal(run: Run, region: Region | None) -> tuple[Text, Table]:
    """Says that a point is optimal, and gives the proof."""
    assert run.certificate is not None
    problem, proof, form = run.problem, run.certificate, run.problem.normal_form
    best = "maximum" if problem.sense == "max" else "minimum"
    reason = say("The {best} is {f}, at $x = {x}$.", best=best, f=run.objective, x=vector(proof.x))
    used = support(run)
    reason += _other_optima(used, region)
    # A class that writes slacks has not met the normal form, and its books have other uses for aⱼ.
    if used and (problem.sense == "max" or run.settings.method.traits.has_slacks):
        return reason, _bound_by_rows(run, used)
    bound = sum((proof.weights[j] * form.b[j] for j in used), Fraction(0))
    normals = linear((proof.weights[j], indexed("a", j)) for j in used)
    lines = [
        say("$c = {sum}$", sum=normals),
        say("so every feasible point has $cᵀx ≥ bᵀy = {bound}$,", bound=bound),
        say("and $x$ reaches that bound."),
    ]
    if problem.sense == "max" or problem.constant:
        goal = linear([(problem.sign, ("row", *say("$cᵀx$")[0][1:])), (problem.constant, None)])
        lines.append(say("The objective is ${goal} = {f}$.", goal=goal, f=run.objective))
    return reason, formulas("Certificate", lines)


def _bound_by_rows(run: Run, used: list[int]) -> Table:
    """Makes the proof that the user's own rows, times their prices, add up to the objective."""
    problem, prices = run.problem, run.shadow_prices or []
    sign = "≤" if problem.sense == "max" else "≥"
    total = formula("{f} " + sign + " {best}", f=statement.objective(problem), best=run.objective)
    table = _sum_of(problem, {j: prices[j] for j in used}, cell(total))
    table["note"] += ["The constant is added on both sides. "] if problem.constant else []
    table["note"] += say(
        "So no feasible point beats {f}, and this one reaches it. ",
        f=run.objective,
    )
    return table


def _sum_of(problem: Problem, factors: dict[int, Number], total: Text) -> Table:
    """Makes the table of constraints times factors, and their sum."""
    rows: list[TableRow] = [
        {
            "cells": [[badge(j)], cell(factor), cell(statement.constraint(problem, j))],
            "constraint": j + 1,
        }
        for j, factor in list(factors.items())[:SHOWN_WEIGHTS]
    ]
    rows.append({"cells": [["sum"], [], total], "style": "objective"})
    hidden = len(factors) - SHOWN_WEIGHTS
    note: Text = [f"With {hidden:,} more rows. "] if hidden > 0 else []
    if any(factor < 0 and problem.constraints[j].relation != "=" for j, factor in factors.items()):
        note += ["A negative factor turns an inequality round. "]
    head: list[Text] = [[], ["times"], ["constraint"]]
    return {"title": ["Certificate"], "head": head, "rows": rows, "note": note}


def _other_optima(used: list[int], region: Region | None) -> Text:
    """Says whether other points are optimal too."""
    if not used:
        return [" The objective is constant, so every feasible point is optimal."]
    if region is None:
        return []
    dimension, bounded, corners = region.extent_of_face(used)
    if dimension == 1 and bounded:
        ends = {"p": _exact(corners[0]), "q": _exact(corners[1])}
        return say(" The whole edge from {p} to {q} is optimal.", **ends)
    if dimension < 1:
        return []
    size = "A whole" if bounded else "An unbounded"
    return [f" {size} {'edge' if dimension == 1 else 'face'} is optimal."]


def _exact(point: Point) -> Node:
    """Writes a point of exact numbers."""
    return vector([Fraction(int(value.p), int(value.q)) for value in point])


def _infeasible(run: Run) -> tuple[Text, Table]:
    """Says which constraints conflict, and gives the proof."""
    assert run.certificate is not None
    problem, weights, used = run.problem, run.certificate.weights, support(run)
    total = sum(weights[j] * problem.normal_form.b[j] for j in used)
    template = (
        "{group} alone says $0 ≥ {total}$, which no point can satisfy."
        if len(used) == 1
        else "{group} contradict each other. Weighted and added, every variable cancels, and what "
        "is left is $0 ≥ {total}$. No point satisfies them all."
    )
    factors = {j: problem.constraints[j].sign * weights[j] for j in used}
    table = _sum_of(problem, factors, say("$0 ≥ {t}$", t=total))
    return say(template, group=badges(used), total=total), table


def _unbounded(run: Run) -> tuple[Text, Table]:
    """Says along which ray the objective improves, and gives the proof."""
    assert run.certificate is not None
    proof, problem = run.certificate, run.problem
    values = {
        "x": vector(proof.x),
        "d": vector(proof.ray),
        "f": linear(
            [
                (problem.value_at(proof.x), None),
                (problem.value_at(proof.ray) - problem.constant, ("i", "t")),
            ]
        ),
    }
    reason = say(
        "From $x = {x}$, the ray $d = {d}$ never leaves the region, and the objective improves "
        "along it without end.",
        **values,
    )
    lines = [
        say("$x = {x}$ satisfies every constraint.", **values),
        say("Along $d = {d}$ no constraint gets tighter,", **values)
        if run.settings.method.traits.has_slacks
        else say("$d = {d}$ has every $a_jᵀd ≥ 0$,", **values),
        say("so $x + td$ is feasible for all $t ≥ 0$."),
        say("The objective there is {f}.", **values),
    ]
    return reason, formulas("Certificate", lines)
