"""A Sagitta step in a few lines of SymPy, which recompute it from the problem alone."""

import re
from numbers import Rational

from sagitta.engine.moves import Move, Snapshot
from sagitta.engine.run import Run
from sagitta.methods.sagitta.options import SagittaOptions
from sagitta.story.sympy_lines import column, matrix
from sagitta.story.text.rule_scores import rule_score, shown_score

_RESIDUALS = "r = {j: tidy<a[j].dot(x) - b[j]> for j in a}"
_DIRECTIONS = {"add-d": "d", "add-c": "-c", "add-both": "d - c"}


def setting_up_code(run: Run) -> str:
    """Writes the SymPy lines that define the problem's A, b and c."""
    problem, form = run.problem, run.problem.normal_form
    equations = [j + 1 for j in range(problem.m) if form.equations[j]]
    return f"""from sympy import *
# Minimise c.x subject to a[j].x >= b[j], or = for j in E
A = {matrix(map(form.normal, range(problem.m)), problem.n)}
a = {{j + 1: A[j, :].T for j in range(A.rows)}}
b = dict(enumerate({column(form.b)}, 1))
c, E = {column(form.c)}, {equations}"""


def checking_code(run: Run, state: Snapshot, move: Move | None) -> str:
    """Writes SymPy lines that compute a step's `y`, `d` and `x`, and its `scores` and `ratios`."""
    code = "\n".join(_lines(run, state, move))
    if all(isinstance(v, Rational) for row in run.problem.normal_form.rows for _, v in row):
        return re.sub(r"tidy<(.*?)>", r"\1", code)
    return re.sub(r"tidy<(.*?)>", r"N(\1, 30, chop=1e-25)", code)  # cosines are given to 50 digits


def _lines(run: Run, state: Snapshot, move: Move | None) -> list[str]:
    """Lists the SymPy lines that check a step. What stands in tidy<…> is compared with 0."""
    lines = (
        ["c = 0 * c  # the run that looks for a feasible point"] if state.feasibility_run else []
    )
    lines += [
        f"B = {sorted(j + 1 for j in state.working)}",
        "AB = Matrix.hstack(zeros(A.cols, 0), *(a[j] for j in B))",
        "bB, G = Matrix(len(B), 1, [b[j] for j in B]), (AB.T * AB).inv()",
        "y = G * AB.T * c",
        "d = tidy<AB * y - c>",
        "x = AB * G * bB",
    ]
    if run.settings.of(SagittaOptions).point == "basic" and state.working:
        lines[-1:] = [
            "x, free = AB.T.gauss_jordan_solve(bB)",
            "x = x.subs({t: 0 for t in free})",
        ]
    if move is None or move.choice is None:
        return [*lines, 'print("x", list(x), "y", list(y), "d", list(d))']
    lines += [*_scores(run, move), 'print("scores", scores)']
    if move.delta is not None:
        p = move.choice.winner + 1
        lines += [
            f"delta = tidy<G * AB.T * a[{p}] * -sign(r[{p}])>  # {p} enters",
            "ratios = {q: y[k] / delta[k] for k, q in enumerate(B) if delta[k] > 0 and q not in E}",
            'print("ratios", ratios)',
        ]
    return lines


def _scores(run: Run, move: Move) -> list[str]:
    """Lists the SymPy lines that compute the candidates' scores."""
    assert move.choice is not None
    rule, weighted = move.choice.rule, move.choice.squares is not None
    if rule_score(rule):
        own = {j + 1: str(shown_score(move.choice, j)) for j in move.choice.candidates.tolist()}
        return [_RESIDUALS, f"scores = {own}  # as the rule gave them"]
    scaled = run.arithmetic != "exact" and run.settings.scaling != "noscale"
    norm = " / a[j].norm()" if weighted and not scaled else ""
    if rule in _DIRECTIONS:
        return [
            "slope = {j: tidy<a[j].dot(d)> for j in a}",
            f"scores = {{j: -sign(s) * a[j].dot({_DIRECTIONS[rule]}){norm}",
            "          for j, s in slope.items() if s < 0 or (s > 0 and j in E)}",
        ]
    if move.entering is None and move.delta is None:
        note = (
            "  # the candidates; their scores also need the last y >= 0"
            if rule == "lawson-hanson"
            else ""
        )
        return [
            f"scores = {{j: v{norm} for j, v in zip(B, tidy<y>) if v < 0 and j not in E}}{note}"
        ]
    if rule == "steepest-edge":
        norm = " / sqrt(1 + (G * AB.T * a[j]).norm() ** 2)"
    return [
        _RESIDUALS,
        f"scores = {{j: -abs(v){norm} for j, v in r.items() if v < 0 or (v > 0 and j in E)}}",
    ]
