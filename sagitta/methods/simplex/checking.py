"""A simplex step in a few lines of SymPy, which recompute it from the standard form alone."""

from __future__ import annotations

from dataclasses import replace

from sagitta.engine.moves import Move, Snapshot
from sagitta.engine.run import Run
from sagitta.methods.simplex.dictionary import OBJECTIVE_ROW, Dictionary
from sagitta.story.checking import matrix


def setting_up(run: Run) -> str:
    exact = replace(run.settings, arithmetic="exact")
    first: Dictionary = exact.method.search(run.problem, exact).snapshot().dictionary
    rows = first.equations()
    artificial = [k for k, v in enumerate(first.variables) if v.role == "artificial"]
    width = len(first.variables) + 1
    return f"""from sympy import *
# The standard form: a column for each variable, from 0, and then the right-hand side
T = {matrix(rows, width)}
cost = {matrix([[*first.reduced_costs(OBJECTIVE_ROW), 0]], width)}  # to minimise
artificial, free = {artificial}, {[k for k, v in enumerate(first.variables) if v.free]}"""


def check(run: Run, state: Snapshot, move: Move | None) -> str:
    """It leaves `tableau` and `reduced`, and for a pivot `ratios`."""
    lines = []
    if state.feasibility_run:
        lines += [
            f"for k in {[i for i, c in enumerate(run.problem.normal_form.c) if c < 0]}:",
            "    T[k, :] *= -1  # with c = 0, this row need not be turned round",
            "for k, j in enumerate(artificial):",
            "    T[k, j], T[k, -1] = 1, 0",
        ]
    if state.phase == "phase-1":
        lines.append("cost = Matrix([[int(j in artificial) for j in range(T.cols)]])  # phase 1")
    lines += [
        f"basic = {state.dictionary.basic}",
        "tableau = T[:, basic].inv() * T",
        "reduced = cost - cost[:, basic] * tableau",
        "pprint(tableau.col_join(reduced))",
    ]
    if move and move.choice and move.kind not in ("drive-out", "free"):
        j = move.choice.winner
        lines += [
            f"falls = -sign(reduced[{j}]) * tableau[:, {j}]  # column {j} enters",
            "ratios = {v: tableau[k, -1] / falls[k] for k, v in enumerate(basic)",
            "          if N(falls[k], chop=1e-25) > 0 and v not in free}",
            'print("ratios", ratios)',
        ]
    return "\n".join(lines)
