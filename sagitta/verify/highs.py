"""HiGHS's answer to a problem, to stand beside ours. An exact certificate outranks it."""

from dataclasses import dataclass
from itertools import accumulate

import highspy

from sagitta.model.problem import Problem


@dataclass(frozen=True)
class Opinion:
    status: str  # optimal, infeasible or unbounded; otherwise HiGHS's own words
    objective: float | None


def highs_model(problem: Problem) -> highspy.Highs:
    """Gives a silent HiGHS that holds the problem, with one-variable rows as its native bounds."""
    inf = highspy.kHighsInf
    lower, upper, rows = [-inf] * problem.n, [inf] * problem.n, []
    for row in problem.constraints:
        low = -inf if row.relation == "<=" else float(row.rhs)
        high = inf if row.relation == ">=" else float(row.rhs)
        if len(row.terms) == 1 and row.terms[0][1] == 1:
            i = row.terms[0][0]
            if max(lower[i], low) <= min(upper[i], high):
                lower[i], upper[i] = max(lower[i], low), min(upper[i], high)
                continue
        rows.append((row.terms, low, high))
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = problem.n, len(rows)
    lp.col_cost_, lp.offset_ = [float(v) for v in problem.objective], float(problem.constant)
    lp.sense_ = highspy.ObjSense.kMaximize if problem.sense == "max" else highspy.ObjSense.kMinimize
    lp.col_lower_, lp.col_upper_ = lower, upper
    lp.row_lower_, lp.row_upper_ = [row[1] for row in rows], [row[2] for row in rows]
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = list(accumulate((len(row[0]) for row in rows), initial=0))
    lp.a_matrix_.index_ = [i for row in rows for i, _ in row[0]]
    lp.a_matrix_.value_ = [float(v) for row in rows for _, v in row[0]]
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("time_limit", 30.0)
    highs.passModel(lp)
    return highs


def ask_highs(problem: Problem) -> Opinion:
    highs = highs_model(problem)
    highs.run()
    status = highs.modelStatusToString(highs.getModelStatus()).lower()
    return Opinion(status, highs.getObjectiveValue() if status == "optimal" else None)
