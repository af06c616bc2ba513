"""The name that people see for each method and rule, with a line of help."""

from __future__ import annotations

from typing import NamedTuple

from sagitta.model.settings import Settings


class Name(NamedTuple):
    name: str
    help: str


METHODS = {
    "sagitta": Name(
        "Sagitta", "Works from outside the region, with a basis that grows and shrinks."
    ),
    "simplex": Name("Simplex", "The textbook two-phase method: walks from vertex to vertex."),
    "dual-simplex": Name("Dual simplex", "The simplex method on the dual, with a square basis."),
}
ADD_RULES = {
    "t": Name("Most obtuse to d", "Least aᵀd/‖a‖: the widest angle with the direction d."),
    "s": Name("Most opposed to d", "Least aᵀd, so rescaling a constraint changes its score."),
    "b": Name("Most obtuse to −c", "Least aᵀ(−c)/‖a‖: scores against the first direction, −c."),
    "a": Name("Most opposed to −c", "Least aᵀ(−c), without normalising."),
    "p": Name("Most obtuse to d − c", "Least aᵀ(d − c)/‖a‖: a blend of d and −c."),
    "o": Name("Most opposed to d − c", "Least aᵀ(d − c), without normalising."),
}
ENTER_RULES = {
    "normalised": Name("Normalised", "Least r/‖a‖: the constraint farthest from x."),
    "dantzig": Name("Dantzig", "The largest violation or gain as written, without normalising."),
    "steepest-edge": Name("Steepest edge", "The largest gain for the length of the edge taken."),
    "least-index": Name("Least index", "Bland's rule: the first candidate. It prevents cycles."),
    "greatest-improvement": Name("Greatest improvement", "The largest gain over the whole pivot."),
}
VARIANTS = {
    "n": Name(
        "SpaSag", "Puts up with negative multipliers, and restarts if one is left at the end."
    ),
    "s": Name("RelSag", "Drops a constraint as soon as its multiplier turns negative."),
}
REMOVALS = {
    "t": Name("Normalised", "A drop or restart removes the least y/‖a‖."),
    "s": Name("As written", "A drop or restart removes the least y."),
}
UPDATING = {
    "n": Name("Recompute", "Residuals and d are computed afresh at each step."),
    "s": Name("Update", "They are carried from step to step. Only floats can tell the difference."),
}
DROPS = {
    "most-negative": Name("Most negative", "RelSag drops the most negative multiplier."),
    "lawson-hanson": Name("Lawson–Hanson", "RelSag drops the first multiplier to cross 0."),
}
POINTS = {
    "min-norm": Name("Least norm", "The point on the working constraints nearest the origin."),
    "basic": Name("Basic", "The point on them whose non-pivot variables are 0."),
}
TIES = {
    "all": Name(
        "All leave", "Every constraint that ties in the ratio test leaves: the basis shrinks."
    ),
    "first": Name("First leaves", "Of those that tie, the one with the least index leaves."),
    "most-obtuse": Name(
        "Largest δ leaves", "Of those that tie, the one with the largest δ leaves."
    ),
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


def run_name(settings: Settings, *, spelt_out: bool = False) -> str:
    """The method, and each rule that is not the default, such as "RelSag tnsnt, basic point".

    Spelt out, it also names the add rule and the enter rule that the letters stand for.
    """
    changed = settings.changed()
    if settings.method == "sagitta":
        parts = [f"{VARIANTS[settings.options[2]].name} {settings.options}"]
        if spelt_out:
            add = ADD_RULES[settings.add_letter].name.lower()
            parts[0] += f" ({add}; {ENTER_RULES[settings.enter_rule].name})"
        elif settings.enter:
            parts.append(ENTER_RULES[settings.enter].name)
        parts += ["basic point"] * ("point" in changed)
        parts += [TIES[settings.ties].name.lower()] * ("ties" in changed)
        parts += [DROPS[settings.drop].name] * ("drop" in changed and settings.relsag)
    else:
        parts = [METHODS[settings.method].name, ENTER_RULES[settings.enter_rule].name]
    parts += ["no guard"] * ("guard" in changed)
    parts += [settings.arithmetic] * (settings.arithmetic in ("float", "sparse"))
    if settings.tolerance is not None and settings.arithmetic != "exact":
        parts.append(f"tolerance {settings.tolerance:g}")
    parts += ["with choices by hand"] * bool(settings.detours)
    return ", ".join(parts)
