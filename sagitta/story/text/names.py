"""The name that people see for the rules that methods share, with a line of help."""

from sagitta.engine.method import Name
from sagitta.engine.rules.formula import is_formula
from sagitta.engine.run import Run

ENTER_RULES = {
    "normalised": Name("Normalised", "Least r/‖a‖: the constraint farthest from x."),
    "dantzig": Name("Dantzig", "The largest gain for each unit, or the largest violation."),
    "steepest-edge": Name("Steepest edge", "The largest gain for the length of the edge taken."),
    "least-index": Name("Least index", "The first candidate. It is one half of Bland's rule."),
    "greatest-improvement": Name("Greatest improvement", "The largest gain over the whole pivot."),
    "bland": Name("Bland", "The least index, in the ratio test too. It cannot cycle."),
    "devex": Name("Devex", "Steepest edge, with each length estimated from the pivots so far."),
    "random": Name("Random edge", "Any candidate, each as likely as the next."),
    "shadow-vertex": Name(
        "Shadow vertex", "Follows the outline of the region's shadow on a plane."
    ),
    "zadeh": Name("Zadeh", "The candidate that has been chosen least often so far."),
    "cunningham": Name(
        "Cunningham", "The next candidate after the last choice, going round by index."
    ),
    "shortest": Name("Shortest path", "The fewest pivots there can be, found by trying them all."),
}
PHASE_ONES = {
    "two-phase": Name("Two-phase", "First drives the sum of the artificial variables to 0."),
    "big-m": Name("Big-M", "Gives each artificial variable a huge cost, M, kept as a symbol."),
    "x0": Name("Single x₀", "One artificial variable relaxes every row at once."),
}
ARITHMETICS = {
    "auto": Name("Automatic", "Exact where that is quick, floats otherwise."),
    "exact": Name("Exact", "Fractions, with no rounding."),
    "float": Name("Float", "Double precision, on dense matrices."),
    "sparse": Name("Sparse", "Double precision, on the article's sparse Cholesky factor."),
}
ORDERINGS = {
    "colmmd": Name("Minimum degree", "colmmd: orders the constraints to keep R sparse."),
    "dmperm": Name("Block triangular", "dmperm: orders constraints and variables into blocks."),
}
SCALINGS = {
    "noscale": Name("None", "The data as given."),
    "txtbook": Name("Textbook", "Every normal, and c, to length 1."),
    "cplex92": Name("CPLEX 1992", "Every normal to largest entry 1, then every variable."),
}
STATUSES = {
    "optimal": "Optimal",
    "infeasible": "Infeasible",
    "unbounded": "Unbounded",
    "cycle": "A cycle",
    "limit": "Stopped early",
    "numerical-failure": "Numerical failure",
}
RESCUES = {"cycle": "cycled, rescued", "stall": "stalled, rescued"}  # by the guard's cause


# These are compared only when they are asked for by name.
FURTHER_RULES = ("bland", "devex", "random", "shadow-vertex", "zadeh", "cunningham", "shortest")
OF_ANY_METHOD = ("bland", "random", "zadeh", "cunningham")


def rule_name(rule: str) -> str:
    """Names an enter rule, which may be the user's own."""
    if rule in ENTER_RULES:
        return ENTER_RULES[rule].name
    return rule if is_formula(rule) else "your function"


def enter_rules(*keys: str) -> dict[str, Name]:
    """Gives the names of these enter rules."""
    return {key: ENTER_RULES[key] for key in keys}


def count_of(run: Run) -> str:
    """Writes a run's iterations, and what had a hand in them, such as "7 (cycled, rescued)"."""
    remarks = [RESCUES[run.guard_cause]] if run.guard_cause else []
    if run.record.events[-1].taken_over:
        remarks.append("then exact pivots")
    return f"{run.iterations:,} ({', '.join(remarks)})" if remarks else f"{run.iterations:,}"
