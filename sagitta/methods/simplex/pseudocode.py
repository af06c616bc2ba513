"""The lines that the player lights, for each start. All have them in the same places."""

START, PHASE_1, NO_POINT, TIDY, PHASE_2, ENTER, OPTIMAL, LEAVE, NO_BOUND, PIVOT = range(10)
TWO_PHASE = {
    START: (0, "write the standard form, with slacks"),
    PHASE_1: (0, "phase 1: minimise the artificials' sum"),
    NO_POINT: (1, "if it stays above 0: infeasible"),
    TIDY: (1, "pivot artificials out, free variables in"),
    PHASE_2: (0, "phase 2: the objective. In both phases:"),
    ENTER: (1, "pick a variable that improves it"),
    OPTIMAL: (2, "if there is none: optimal"),
    LEAVE: (1, "the first basic variable to reach 0 leaves"),
    NO_BOUND: (2, "if there is none: unbounded"),
    PIVOT: (1, "pivot, and repeat"),
}
BY_START = {
    "two-phase": TWO_PHASE,
    "big-m": TWO_PHASE
    | {
        PHASE_1: (0, "give each artificial a huge cost"),
        NO_POINT: (1, "if one is above 0 at the end: infeasible"),
        PHASE_2: (0, "with that objective:"),
    },
    "x0": TWO_PHASE
    | {
        PHASE_1: (0, "phase 1: pivot $x_0$ in, then minimise it"),
        TIDY: (1, "pivot free variables in"),
    },
}
ON_DUAL = TWO_PHASE | {
    START: (0, "write $Σ y_j a_j = c$ with $n$ artificials"),
    NO_POINT: (1, "if it stays above 0: there is a ray"),
    PHASE_2: (0, "phase 2: maximise $bᵀy$. In both phases:"),
    ENTER: (1, "pick a $y_p$ that improves it"),
    NO_BOUND: (2, "if there is none: infeasible"),
}
