"""The terms that a step's reason uses, with the meanings that the player shows in place."""

_OF_EVERY_METHOD = {
    "feasible": "A point is feasible if it satisfies every constraint.",
    "infeasible": "A point is infeasible if it violates a constraint, and a problem if all do.",
    "violates": "A point violates a constraint that it does not satisfy.",
    "ray": "A direction in which the objective improves, and no constraint is ever crossed.",
    "redundant": "A constraint is redundant if leaving it out changes nothing.",
    "shadow price": "How fast the optimal value changes with a constraint's right-hand side.",
    "guard": "What notices that a run goes round in circles, and changes to rules that cannot.",
}
_OF_A_WORKING_SET = {
    "active": "A constraint is active if the point is held on its boundary, with equality.",
    "working set": "The constraints that are active. It is also called the basis.",
    "deficient basis": "A working set with fewer constraints than there are variables.",
    "steepest descent": "The direction in which a function falls fastest. To maximise one is to "
    "minimise its negative.",
    "null space": "All the moves that keep every active constraint active.",
    "oppose": "A constraint opposes a direction if a long move that way would cross its boundary.",
    "normal": "The arrow at right angles to a constraint's boundary, towards its feasible side.",
    "span": "All the sums of multiples of some vectors.",
    "multiplier": "The weight of an active constraint's normal in the objective. A negative one "
    "says that leaving that constraint would be a gain.",
    "score": "The number by which a rule ranks its candidates. The least wins.",
    "ratio": "How far an exchange can go before a multiplier reaches 0. The least ratio leaves.",
}
_OF_A_TABLEAU = {
    "slack": "The variable that is added to a ≤ constraint to make it an equation: what is left.",
    "surplus": "The variable that is taken from a ≥ constraint to make it an equation.",
    "artificial variable": "A variable that is added only to give a first basis. It must end at 0.",
    "basic": "A basic variable is one that is solved for. There is one for each equation.",
    "nonbasic": "A nonbasic variable is set to 0.",
    "basis": "The basic variables together.",
    "reduced cost": "A variable's number in the objective row, which says how the objective "
    "changes as that variable rises from 0.",
    "ratio": "How far the entering variable can rise before a basic one falls to 0. In the dual "
    "simplex method, how far before a reduced cost does.",
    "pivot": "The row operations that make one variable basic in place of another.",
    "degenerate": "A pivot is degenerate if its ratio is 0, so that the objective does not move.",
    "phase 1": "The first part of a run, which looks for a feasible point.",
    "Bland's rule": "Of all candidates, take the one with the least index. It cannot cycle.",
}


def terms(*, has_slacks: bool) -> dict[str, str]:
    """Gives the terms of a method on a tableau with slacks, or of one on a working set."""
    return _OF_EVERY_METHOD | (_OF_A_TABLEAU if has_slacks else _OF_A_WORKING_SET)
