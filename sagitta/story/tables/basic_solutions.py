"""Basic solutions as a table."""

from collections.abc import Sequence

from sagitta.engine.corners import BasicSolution
from sagitta.model.problem import Problem
from sagitta.story.schema import Table, TableRow
from sagitta.story.text.book_names import SCHEMES, Names
from sagitta.story.text.tree import Text, badge, cell, commas, variable, vector

MOST_IN_A_CELL = 30


def corners_table(
    problem: Problem, solutions: Sequence[BasicSolution], labels: Sequence[str], book: str
) -> Table:
    """Makes the table of the basic solutions, with their bases and objective values."""
    names = Names(problem, SCHEMES[book])
    rows: list[TableRow] = []
    for k, (label, each) in enumerate(zip(labels, solutions, strict=True)):
        remark: Text = (
            ["feasible"]
            if each.feasible
            else ["violates ", *commas(list(map(badge, each.violated)), 4)]
        )
        remark += [f"; degenerate, {len(each.bases)} bases"] if len(each.bases) > 1 else []
        tight, basic = list(map(badge, each.tight)), names.basic(each.bases[0])
        lists = (commas(items, MOST_IN_A_CELL) for items in (tight, basic))
        cells: list[Text] = [
            [("b", label)],
            cell(vector(each.x, MOST_IN_A_CELL)),
            *lists,
            cell(each.objective),
            remark,
        ]
        rows.append({"cells": cells, "point": k, "style": "" if each.feasible else "faint"})
    axes = [atom for name in problem.variables for atom in (("o", ","), variable(name))][1:]
    head: list[Text] = [
        [],
        cell(("row", ("o", "("), *axes, ("o", ")"))),
        ["tight"],
        ["basic"],
        ["objective"],
        [],
    ]
    note: Text = (
        ["A degenerate one is listed once, with the first of its bases."]
        if any(s.bases[1:] for s in solutions)
        else []
    )
    return {
        "title": ["Basic solutions"],
        "head": head,
        "rows": rows,
        "style": "corners",
        "note": note,
    }
