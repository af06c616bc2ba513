"""A simplex step in a few lines of SymPy, which recompute it from the standard form alone."""

from sagitta.engine.moves import Move, Snapshot
from sagitta.engine.run import Run
from sagitta.methods.simplex.dictionary import AUXILIARY_ROW, OBJECTIVE_ROW, Dictionary
from sagitta.methods.simplex.two_phase import HOUSEKEEPING
from sagitta.story.sympy_lines import matrix


def setting_up_code(first: Dictionary, start: Dictionary) -> str:
    """Writes the SymPy lines that define the standard form, `first`, and the basis of `start`."""
    artificial = [k for k, v in enumerate(first.variables) if v.role == "artificial"]
    width = len(first.variables) + 1
    code = f"""from sympy import *
# The standard form: a column for each variable, from 0, and then the right-hand side
T = {matrix(first.equations(), width)}
cost = {matrix([[*first.reduced_costs(OBJECTIVE_ROW), 0]], width)}  # to minimise
# The columns of any artificial variables, and of any variables that may be negative
artificial, free = {artificial}, {[k for k, v in enumerate(first.variables) if v.free]}"""
    if len(start.variables) > len(first.variables):
        x0 = len(first.variables)
        lifted = [v for v, rate in zip(start.basic, start.column(x0), strict=True) if rate]
        code += f"""
T = T.col_insert({x0}, -T[:, {lifted}] * ones({len(lifted)}, 1))  # x0 lifts these variables
cost, artificial = cost.col_insert({x0}, zeros(1)), [{x0}]"""
    return code


def checking_code(run: Run, state: Snapshot, move: Move | None, phase_one: str) -> str:
    """Writes SymPy lines that compute a step's `tableau`, `reduced` and `ratios`."""
    lines, large = [], ""
    indicator = "Matrix([[int(j in artificial) for j in range(T.cols)]])"
    if state.feasibility_run:
        lines += [
            f"for k in {[i for i, c in enumerate(run.problem.normal_form.c) if c < 0]}:",
            "    T[k, :] *= -1  # with c = 0, this row need not be turned round",
            "for k, j in enumerate(artificial):",
            "    T[k, j], T[k, -1] = 1, 0",
        ]
    if phase_one == "big-m":
        lines.append(f'cost += Symbol("M") * {indicator}')
        large = '.subs("M", 10**999)'
    elif state.phase == "phase-1":
        costs = [*state.dictionary.costs[AUXILIARY_ROW], 0]
        lines.append(f"cost = {indicator if phase_one else matrix([costs], len(costs))}  # phase 1")
    lines += [
        f"basic = {state.dictionary.basic}",
        "tableau = T[:, basic].inv() * T",
        "reduced = cost - cost[:, basic] * tableau",
        "pprint(tableau.col_join(reduced))",
    ]
    if not (move and move.choice) or move.kind in HOUSEKEEPING:
        return "\n".join(lines)
    j = move.choice.winner
    if j in state.dictionary.basic:
        lines += [
            f"row = tableau[basic.index({j}), :]  # variable {j} leaves",
            "mends = sign(row[-1]) * row",
            "ratios = {v: abs(reduced[v] / row[v]) for v in range(T.cols - 1)",
            "          if v not in basic + artificial",
            "          and N(abs(row[v]) if v in free else mends[v], chop=1e-25) > 0}",
        ]
    else:
        lines += [
            f"falls = -sign(reduced[{j}]{large}) * tableau[:, {j}]  # column {j} enters",
            "ratios = {v: tableau[k, -1] / falls[k] for k, v in enumerate(basic)",
            "          if N(falls[k], chop=1e-25) > 0 and v not in free}",
        ]
    return "\n".join([*lines, 'print("ratios", ratios)'])
