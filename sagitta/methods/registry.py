"""Every method, by name. A new one needs its own package, and an entry here."""

from typing import Any

from sagitta.engine.method import SHARED_FLAGS, Settings
from sagitta.engine.options import Options
from sagitta.methods.branch.method import branch_and_bound
from sagitta.methods.cuts.method import cutting_planes
from sagitta.methods.dual.method import DUAL
from sagitta.methods.graphical.method import GRAPHICAL
from sagitta.methods.integer.relaxations import Solvers
from sagitta.methods.interior.method import interior_point
from sagitta.methods.sagitta.method import SAGITTA
from sagitta.methods.simplex.method import SIMPLEX, SIMPLEX_ON_DUAL
from sagitta.model.problem import Problem
from sagitta.model.settings import constraint_numbers, listed, require
from sagitta.story.method import PlayableMethod

INTERIOR = interior_point(SAGITTA)
_BY_TABLEAUX = Solvers(SIMPLEX, DUAL)
BRANCH = branch_and_bound({DUAL.name: _BY_TABLEAUX, SAGITTA.name: Solvers(SAGITTA, SAGITTA)})
CUTS = cutting_planes(_BY_TABLEAUX)
METHODS: dict[str, PlayableMethod] = {
    method.name: method
    for method in (SAGITTA, GRAPHICAL, SIMPLEX, DUAL, SIMPLEX_ON_DUAL, INTERIOR, BRANCH, CUTS)
}
DEFAULT_METHOD = SAGITTA.name


def option_kinds() -> list[type[Options]]:
    """Lists the kinds of options record that the methods have."""
    return list(dict.fromkeys(method.options for method in METHODS.values()))


def own_flags() -> dict[str, tuple[tuple[str, ...], str]]:
    """Gives the values and the help of the flags that belong to one method or another."""
    return {name: about for kind in option_kinds() for name, about in kind.offered().items()}


def user_flags() -> tuple[str, ...]:
    """Lists the flags that users set."""
    return ("method", *own_flags(), *(flag for flag in SHARED_FLAGS if flag != "manual_choices"))


def all_flags() -> tuple[str, ...]:
    """Lists the flags that `configure` takes. Some are only ever in a link."""
    own = (name for kind in option_kinds() for name in kind().flags())
    return ("method", *dict.fromkeys(own), *SHARED_FLAGS)


def methods_for(*, integer: bool) -> dict[str, PlayableMethod]:
    """Gives the methods for integer programs, or those for linear ones."""
    return {name: each for name, each in METHODS.items() if each.traits.is_integer == integer}


def with_iterations(*, integer: bool = False) -> dict[str, PlayableMethod]:
    """Gives the methods whose runs can be compared."""
    offered = methods_for(integer=integer)
    return {name: each for name, each in offered.items() if not each.traits.by_drawing}


def usual_method(problem: Problem) -> PlayableMethod:
    """Gives the method that solves a problem where none is named."""
    return BRANCH if problem.integers else SAGITTA


def configure_for(problem: Problem, method: str | None = None, **flags: Any) -> Settings:
    """Does as `configure`, with the problem's usual method if none is named."""
    return configure(method or usual_method(problem).name, **flags)


def configure(method: str = DEFAULT_METHOD, **flags: Any) -> Settings:
    """Makes settings from flags as users give them."""
    require("method", method, METHODS)
    if unknown := flags.keys() - all_flags():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    shared = {name: flags[name] for name in SHARED_FLAGS if name in flags}
    shared |= {"start": constraint_numbers(flags.get("start")), "basis": listed(flags.get("basis"))}
    records = tuple(kind.from_flags(flags) for kind in option_kinds())
    return Settings(method=METHODS[method], records=records, **shared)


def to_a_corner() -> Settings:
    """Gives rules whose optimum is a corner, where the region has one."""
    return configure(SIMPLEX.name)


def graphically(settings: Settings) -> Settings:
    """Gives the same settings for the graphical method, which `--graphical` asks for."""
    return settings.with_method(GRAPHICAL)
