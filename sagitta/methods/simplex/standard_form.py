"""The first dictionaries: of the user's problem in standard form, and of its dual.

Variables are numbered as in textbooks: the user's, then a slack for each inequality, then the
artificial ones. A constraint x ≥ 0 or x ≤ 0 needs no slack, since the variable itself is one.
"""

from dataclasses import replace
from typing import Any

from sagitta.arithmetic.numbers import Array, Numbers
from sagitta.engine.method import Settings
from sagitta.methods.simplex.dictionary import OBJECTIVE_ROW, Dictionary, Variable
from sagitta.methods.simplex.options import TableauOptions
from sagitta.model.duality import sign_constraints
from sagitta.model.problem import NormalForm, Problem
from sagitta.model.slacks import main_rows, typed_slacks


def normal(form: NormalForm, j: int, numbers: Numbers) -> tuple[list[int], Array]:
    """Gives the variables of constraint j, and their coefficients."""
    row = form.rows[j]
    return [i for i, _ in row], numbers.array([value for _, value in row])


def standard_form(
    problem: Problem, numbers: Numbers, settings: Settings, *, feasible: bool
) -> Dictionary:
    """Gives the problem's equations, each solved for its slack or its artificial variable.

    If it is to be `feasible`, a row whose slack would be negative gets an artificial variable.
    An equation always does, unless it has a slack of the user's own.
    """

    def is_negated(j: int) -> bool:
        return bool(
            form.b[j] < 0 or (not form.b[j] and settings.of(TableauOptions).zero_rhs == "negated")
        )

    form, n, rows = problem.normal_form, problem.n, main_rows(problem)
    b, variables = numbers.array(form.b), _user_variables(problem, numbers)
    signs = numbers.array([-1 if v.negated else 1 for v in variables])
    slack, starters = {}, {}  # by row; a starter is basic from the start
    for j in rows:
        if not form.equations[j]:
            slack[j] = len(variables)
            variables.append(Variable("slack", j, constraint=j))
            if b[j] <= 0 or not feasible:
                starters[j] = slack[j]
    for j, (i, coefficient, _) in (
        typed_slacks(problem).items() if settings.of(TableauOptions).slacks == "own" else ()
    ):
        is_slack = is_negated(j) if coefficient < 0 else form.b[j] >= 0
        if is_slack or not feasible:
            starters[j] = i
            variables[i] = replace(variables[i], equation=(j, numbers.array([coefficient])[0]))
    nonbasic = sorted(set(range(len(variables))) - set(starters.values()))
    table = numbers.zeros((len(rows) + 2, len(nonbasic) + 1))
    places, basic = {variable: k for k, variable in enumerate(nonbasic)}, []
    own = [i for i in nonbasic if i < n]
    table[OBJECTIVE_ROW, : len(own)] = (numbers.array(form.c) * signs)[own]
    for place, j in enumerate(rows):
        columns, values = normal(form, j, numbers)
        if j not in starters:
            factor: Any = 1 if is_negated(j) else -1  # so that the row starts non-negative
            starters[j] = len(variables)
            scale = 0 if j in slack else factor
            variables.append(Variable("artificial", j, constraint=j, scale=scale))
            if j in slack:
                table[place, places[slack[j]]] += 1
        else:
            typed = variables[starters[j]].equation
            factor = -1 / typed[1] if typed else 1
        kept = [k for k, i in enumerate(columns) if i in places]
        rates = factor * values * signs[columns]
        table[place, [places[columns[k]] for k in kept]] = rates[kept]
        table[place, -1] = -factor * b[j]
        basic.append(starters[j])
    return Dictionary(tuple(variables), basic, nonbasic, table, numbers)


def _user_variables(problem: Problem, numbers: Numbers) -> list[Variable]:
    """Makes a column for each of the problem's variables, signed by its sign constraint."""
    variables = [Variable("user", i, free=True) for i in range(problem.n)]
    for i, j in sign_constraints(problem).items():
        (entry,) = normal(problem.normal_form, j, numbers)[1]
        variables[i] = Variable("user", i, False, bool(entry < 0), j, 1 / abs(entry))
    return variables


def dual_form(form: NormalForm, c: Array, numbers: Numbers) -> Dictionary:
    """Gives the multipliers y₁..yₘ, then an artificial variable for each row of Σ yⱼaⱼ = c."""
    m, n = len(form.b), len(c)
    variables = [
        *(Variable("multiplier", j, form.equations[j], constraint=j) for j in range(m)),
        *(Variable("artificial", i) for i in range(n)),
    ]
    signs = numbers.array([-1 if value < 0 else 1 for value in c])
    table = numbers.zeros((n + 2, m + 1))
    for j in range(m):
        rows, values = normal(form, j, numbers)
        table[rows, j] = -values * signs[rows]
    table[:n, m] = abs(c)
    table[OBJECTIVE_ROW, :m] = -numbers.array(form.b)
    return Dictionary(tuple(variables), [*range(m, m + n)], [*range(m)], table, numbers)
