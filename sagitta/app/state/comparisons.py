"""Comparisons that are worth a look."""

from sagitta.engine.method import Settings
from sagitta.methods.registry import configure, with_iterations
from sagitta.stored.links import DEFAULT_PANES, INTEGER_PANES

_CYCLING = configure(options="tnnns", ties="first")
THREE_WAYS = "Outside, along and inside"
READY_MADE = {
    THREE_WAYS: ("workshop", (configure(), configure("simplex"), configure("interior"))),
    "Powell's polygon": (
        "powell:m=31",
        (configure("interior"), configure("interior", start_at="0.6,0.79"), configure()),
    ),
    "With and without normalising": ("km03", (configure(), configure(options="snnns"))),
    "Klee–Minty's cube": (
        "klee-minty-cube:n=3",
        (configure(method="simplex"), configure(method="simplex", enter="steepest-edge")),
    ),
    "Three ways out of Beale's cycle": (
        "beale",
        (
            configure("simplex"),
            configure("simplex", enter="bland"),
            configure("simplex", ties="lexicographic"),
        ),
    ),
    "Klee–Minty's dual": (
        "klee-minty:n=3,mu=10,mode=-3",
        (configure(), configure(options="tnnns")),
    ),
    "Basic or least-norm point": ("chvatal", (_CYCLING.changed(point="basic"), _CYCLING)),
    "Drop at once or restart": (
        "restart-3d",
        (configure(options="bnsnt"), configure(options="bnnnt")),
    ),
    "Sagitta or simplex": ("klee-minty-cube:n=3", (configure(), configure(method="simplex"))),
    "Sagitta or dual simplex": (
        "workshop",
        (
            configure(options="snnns", ties="first", start="3,5"),
            configure(method="dual", start="3,5"),
        ),
    ),
    "Deficient or square basis": ("shrink-3d", (configure(), configure(method="simplex-on-dual"))),
    "Depth-first or best-bound": ("integer-searches", INTEGER_PANES),
}


def next_pane(panes: tuple[Settings, ...]) -> Settings:
    """Gives rules that no pane has yet: another method first."""
    if panes[0].method.traits.is_integer:
        ours = (configure("cuts"), *INTEGER_PANES, configure("branch", first_child="up"))
        return next(pane for pane in ours if pane not in panes)
    others = [configure(name) for name in with_iterations()][1:]
    return next(
        pane for pane in (*others, configure(options="tnsnt"), configure()) if pane not in panes
    )


def panes_from(own: Settings) -> tuple[Settings, ...]:
    """Gives a visitor's rules, beside their method under another rule."""
    if own == configure() or own.method.traits.by_drawing:
        return DEFAULT_PANES
    if own.method.traits.is_integer:
        return own, next(pane for pane in INTEGER_PANES if pane != own)
    if not own.method.enter_rules:
        return own, configure("simplex")
    usual = configure(own.method.name)
    is_usual = own.enter_rule == usual.enter_rule and own.method != configure().method
    return own, own.changed(enter="steepest-edge") if is_usual else usual
