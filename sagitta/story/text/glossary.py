"""The terms that a step's reason uses, with the meanings that the player shows in place."""

_OF_EVERY_METHOD = {
    "feasible": "A point is feasible if it satisfies every constraint.",
    "infeasible": "A point is infeasible if it violates a constraint, and a problem if all do.",
    "violates": "A point violates a constraint that it does not satisfy.",
    "ray": "A direction in which the objective improves, and no constraint is ever crossed.",
    "redundant": "A constraint is redundant if leaving it out changes nothing.",
    "shadow price": "How fast the optimal value changes with a constraint's right-hand side.",
    "iteration": "One change to the constraints that the point is on. It takes two presses: the "
    "choice, and then its effect.",
    "certificate": "A short calculation that proves the answer, and that anyone can check by hand.",
    "dual": "A second problem with the same optimal value. Its variables put a price on each "
    "constraint of the first.",
    "complementary slackness": "At an optimum, a constraint with room to spare has the price 0.",
    "index": "A variable's or a constraint's number in the list.",
    "normal": "The arrow at right angles to a constraint's boundary, towards its feasible side.",
    "cone": "All the sums of the normals at the point, with weights y of 0 or more. The arrow c "
    "points the way in which the objective worsens, and a feasible point is optimal if c is such "
    "a sum. cᵀx is the objective, turned round if need be so that less is better.",
    "dual slack": "For a variable of this problem: what it uses is worth this much more, at "
    "these prices, than it earns. The dual demands that it be 0 or more.",
    "guard": "What notices that a run goes round in circles, and changes to rules that cannot.",
}
_OF_A_WORKING_SET = {
    "Sagitta": "A method, named after the Latin for arrow. It first finds constraints that stop "
    "the objective from improving, and then swaps them until no other is violated.",
    "descent phase": "Sagitta's first part: it makes constraints active until no move along them "
    "improves the objective. It is a descent since a maximum is found by minimising the negative.",
    "feasibility phase": "Sagitta's second part: it makes a violated constraint active, until none "
    "is left.",
    "add": "A constraint that opposes the direction d becomes active.",
    "grow": "A violated constraint becomes active, and no other has to make room.",
    "exchange": "A violated constraint becomes active in place of another.",
    "restart": "A constraint that does more harm than good stops being active, and the descent "
    "phase begins again.",
    "entering": "The constraint that is about to become active.",
    "leaving": "The constraint that is about to stop being active.",
    "basis": "The active constraints together. They are also called the working set.",
    "Dantzig": "Dantzig's rule: the constraint that is violated by the largest amount enters.",
    "active": "A constraint is active if the method has chosen to keep the point on its "
    "boundary. The point may touch others by chance.",
    "working set": "The constraints that are active. It is also called the basis.",
    "deficient basis": "A working set with fewer constraints than there are variables.",
    "steepest descent": "The direction in which a function falls fastest. To maximise one is to "
    "minimise its negative.",
    "null space": "All the moves that keep every active constraint active.",
    "oppose": "A constraint opposes a direction if a long move that way would cross its boundary.",
    "squarely": "Most nearly head-on: its boundary is the closest to a right angle with d.",
    "nearest the origin": "Any point on the active constraints would do, since only which ones "
    "are active matters. The nearest one makes the choice definite.",
    "span": "All the sums of multiples of some vectors.",
    "multiplier": "An active constraint's price: how much the objective would worsen for each "
    "unit that the point moved off it, to its allowed side. If it is negative, moving off is a "
    "gain.",
    "score": "The number by which a rule ranks its candidates. The least wins.",
    "ratio": "How far an exchange can go before a multiplier reaches 0. The least ratio leaves.",
}
_OF_A_TABLEAU = {
    "simplex": "The textbook method. It goes from one set of basic variables to the next, which "
    "in the picture is from corner to corner.",
    "Dantzig": "Dantzig's rule: the variable that gains most for each unit enters.",
    "standard form": "The problem with each inequality made an equation, by a variable of its own.",
    "dictionary": "The equations, solved for the basic variables in terms of the nonbasic ones.",
    "tableau": "The numbers of the equations as a table, with a row for each basic variable. "
    "Most books write z = 3x as z − 3x = 0, so in their objective row a gain is negative.",
    "RHS": "The right-hand side. In a tableau it is the value of that row's basic variable.",
    "enter": "A nonbasic variable enters when it rises from 0 and becomes basic.",
    "leave": "A basic variable leaves when it falls to 0 and becomes nonbasic.",
    "its variable": "Each constraint has a variable that is 0 on its boundary: its slack, or "
    "for a bound such as x ≥ 0, x itself. So the point moves off a boundary when that variable "
    "becomes basic.",
    "basis matrix": "B has the basic variables' columns of the standard form, and c_B their "
    "numbers in the objective. This view needs inverse matrices. The others do not.",
    "inverse": "B⁻¹ turns any column a of the standard form into the tableau's column, B⁻¹a. "
    "x_B has the basic variables' values, and c_B B⁻¹ the price of each constraint.",
    "priced columns": "For the nonbasic variable number j: its column aⱼ, its number cⱼ in the "
    "objective, what it uses valued at the present prices, zⱼ, and their difference, its reduced "
    "cost.",
    "phase 2": "The second part of a run, which goes from a feasible point to an optimal one.",
    "slack": "The variable that is added to a ≤ constraint to make it an equation: what is left.",
    "surplus": "The variable that is taken from a ≥ constraint to make it an equation.",
    "artificial variable": "A variable that is added only to give a first basis. It must end at 0.",
    "basic": "A basic variable is one that is solved for. There is one for each equation.",
    "nonbasic": "A nonbasic variable is set to 0.",
    "basis": "The basic variables together.",
    "reduced cost": "A variable's number in the objective row. In a dictionary it is how the "
    "objective changes as that variable rises from 0, and most tableaux show the opposite sign.",
    "ratio": "How far the entering variable can rise before a basic one falls to 0.",
    "pivot": "Solving the leaving variable's row for the entering one, and substituting that in "
    "the other rows. The framed number, where that row and column cross, is also called the "
    "pivot.",
    "degenerate": "A pivot is degenerate if its ratio is 0, so that the objective does not move.",
    "phase 1": "The first part of a run, which looks for a feasible point.",
    "Bland's rule": "Of all candidates, take the one with the least index. It cannot cycle.",
}
_OF_A_DUAL_PIVOT = {
    "simplex": "The dual simplex method goes from corner to corner outside the region, and stops "
    "at the first feasible one.",
    "ratio": "How far a pivot can go before a reduced cost reaches 0. The least ratio enters.",
    "Dantzig": "Dantzig's rule: the most negative basic variable leaves.",
}
_CLOSED = "Closed, with no need to look further into it."
_BEST_SO_FAR = "The best integer point that has been found so far."
_OF_INTEGERS = {
    "relaxation": "The same problem, except that no variable need be whole.",
    "bound": "A value that no integer point in this part of the problem can beat.",
    "incumbent": _BEST_SO_FAR,
    "candidate": _BEST_SO_FAR,
    "pruned": _CLOSED,
    "fathomed": _CLOSED,
    "leaf": "A node of the tree that was never branched on.",
    "depth-first": "A search that finishes one child's subtree before it turns to the other.",
    "best-bound": "A search that always goes on at the open node with the best bound.",
    "integer hull": "The smallest convex region that holds every feasible integer point.",
    "fractional part": "What a number has above the whole number below it. That of −1/4 is 3/4.",
    "source": "The tableau's row from which a cut is made.",
    "dual simplex": "A method that starts from an optimum that a new constraint has cut off, and "
    "pivots until it is feasible again.",
}
_OF_THE_INSIDE = {
    "iteration": "One step through the inside, for which a new system of equations is solved.",
    "slack": "How much room a constraint has to spare. It is 0 on the boundary.",
    "multiplier": "A constraint's price. At an optimum, its slack or its multiplier is 0.",
    "barrier": "Minus the sum of the logs of all the slacks. It grows without end at the boundary.",
    "analytic centre": "The point at which the product of all the slacks is greatest.",
    "central path": "The best points for the objective with μ times the barrier held against it, "
    "as μ falls to 0. There, each slack times its multiplier is μ.",
    "gap": "The sum of each slack times its multiplier. Once both are feasible, the objective is "
    "within this much of the optimum.",
    "Newton": "Newton's method solves curved equations by solving their linear approximation.",
    "predictor": "A trial step, aimed at products of 0.",
    "corrector": "A second solve with the same matrix, which makes up for the predictor's error.",
    "ellipse": "The moves whose changes to the slacks, each as a share of that slack, have squares "
    "that add up to at most 1. It always lies in the region.",
    "crossover": "Going from a point near the optimum to constraints that fix it exactly.",
}


def terms(*, has_slacks: bool, is_dual: bool = False) -> dict[str, str]:
    """Gives the terms of a method on a tableau with slacks, or of one on a working set."""
    if not has_slacks:
        return _OF_EVERY_METHOD | _OF_A_WORKING_SET
    return _OF_EVERY_METHOD | _OF_A_TABLEAU | (_OF_A_DUAL_PIVOT if is_dual else {})


def integer_terms() -> dict[str, str]:
    """Gives the terms of the methods for integer programs."""
    shared = ("basic", "nonbasic", "tableau", "RHS", "pivot", "slack")
    return _OF_EVERY_METHOD | {term: _OF_A_TABLEAU[term] for term in shared} | _OF_INTEGERS


def interior_terms() -> dict[str, str]:
    """Gives the terms of the interior-point method."""
    shared = {term: _OF_A_WORKING_SET[term] for term in ("Sagitta", "working set")}
    return _OF_EVERY_METHOD | shared | _OF_THE_INSIDE
