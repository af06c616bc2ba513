"""The crossover: from the last iterates to a working set, and on from it to a verdict."""

from dataclasses import replace

import numpy as np

from sagitta.engine.method import Settings
from sagitta.engine.run import Run
from sagitta.engine.solver import solve_problem
from sagitta.engine.start import StartError
from sagitta.methods.interior.form import dense_normals
from sagitta.methods.interior.path import Path


def finish(path: Path, rules: Settings) -> Run:
    """Solves from the constraints whose slacks have vanished, or afresh if that is no start."""
    problem = replace(path.problem, notes=(), name="The finish")
    start = tuple(j + 1 for j in _working_set(path))
    try:
        return solve_problem(problem, replace(rules, start=start))
    except StartError:
        return solve_problem(problem, rules)


def _working_set(path: Path) -> list[int]:
    """Picks independent constraints whose slacks fall faster than their multipliers."""
    problem, form = path.problem, path.form
    if not form or len(path.iterates) < 2:
        return []
    closing = [each for each in path.iterates if not (each.step and each.step.only_centres)]
    before, last = closing[-2:]
    is_falling = last.s * abs(before.y) < before.s * last.y
    order = np.argsort(last.s / abs(last.y), kind="stable")
    wanted = [
        *np.flatnonzero(problem.normal_form.equations),
        *form.rows[order[is_falling[order]]],
    ]
    normals = dense_normals(problem)
    normals /= np.maximum(abs(normals).max(axis=0), 1e-300)
    basis, kept = np.zeros((problem.n, problem.n)), list[int]()
    for j in wanted:
        rest, known = normals[j], basis[: len(kept)]
        for _ in range(2):  # once more, for what rounding has left
            rest = rest - known @ rest @ known
        if np.linalg.norm(rest) > 1e-9 * np.linalg.norm(normals[j]) and len(kept) < len(basis):
            basis[len(kept)] = rest / np.linalg.norm(rest)
            kept.append(int(j))
    return kept
