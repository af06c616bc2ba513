"""The options of branch and bound."""

from dataclasses import dataclass

from sagitta.engine.options import Options, option


@dataclass(frozen=True)
class BranchOptions(Options):
    """How the tree is searched."""

    search: str = option("depth", "best", called="search", help="Which node branch takes next.")
    branch_on: str = option(
        "first",
        "last",
        "most-fractional",
        called="choice of variable",
        help="Which fractional variable is branched on.",
    )
    first_child: str = option("down", "up", called="first child", help="Which child comes first.")
    bound: str = option(
        "exact",
        "rounded",
        called="kind of bound",
        help="Whether a node's bound is rounded, where the objective is whole.",
    )
    nodes_by: str = option(
        "dual", "sagitta", called="method for nodes", help="What solves each node."
    )
