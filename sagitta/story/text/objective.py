"""What the objective is called: by the user's own name, if they gave it one."""

from sagitta.model.problem import Problem

_LONGEST_SYMBOL = 2


def _is_a_symbol(name: str) -> bool:
    """Tells whether a name is one such as z or P1, and not a word such as profit."""
    return 0 < len(name) <= _LONGEST_SYMBOL


def in_a_sentence(problem: Problem) -> str:
    """Gives "the profit", "z" or "the objective"."""
    name = problem.objective_name
    return name if _is_a_symbol(name) else f"the {name or 'objective'}"


def before_a_value(problem: Problem) -> str:
    """Gives how a level line's label begins: "profit ", "z = " or "objective "."""
    name = problem.objective_name
    return f"{name} = " if _is_a_symbol(name) else f"{name or 'objective'} "


def way_up(problem: Problem) -> str:
    """Gives the label of the arrow along which a maximum gains, such as "more profit"."""
    if not (name := problem.objective_name):
        return "uphill"
    return f"larger {name}" if _is_a_symbol(name) else f"more {name}"
