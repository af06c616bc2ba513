"""The tree of branch and bound: its nodes, and what happened to them step by step."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from sagitta.engine.moves import Choice
from sagitta.methods.integer.relaxations import Point, Solved, point_of, without_objective
from sagitta.model.problem import Problem
from sagitta.verify.integer import Bound


@dataclass
class Node:
    """A subproblem whose relaxation has been solved."""

    parent: int | None
    branch: Bound | None
    bounds: tuple[Bound, ...]  # the tightest of its path
    solved: Solved
    working: tuple[int, ...]
    value: Fraction | None  # None where it is infeasible or unbounded
    bound: Fraction | None  # that value, or rounded
    fate: str = "open"  # or branched, incumbent, bound, infeasible, unbounded

    @cached_property
    def x(self) -> Point:
        """Its relaxation's optimum, or any point where that is unbounded. Empty if infeasible."""
        return point_of(self.solved.proof.x)


class Step(NamedTuple):
    """One event of the search, and where things stand after it."""

    kind: str  # node, branch or prune
    node: int
    fate: str
    incumbent: int | None
    bound: Fraction | None  # the best that any integer point could still reach, if that is known
    waiting: int  # the nodes that are open, solved or not
    choice: Choice | None = None  # of the variable to branch on


@dataclass
class Tree:
    """The nodes in the order of solving, and a step for each event."""

    problem: Problem
    nodes: list[Node] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    ray: Point = ()  # of an unbounded first relaxation, after which any integer point will do

    def relaxation(self, bounds: tuple[Bound, ...]) -> Problem:
        """Gives the linear program of a node with these bounds."""
        rows = (*self.problem.constraints, *(bound.row for bound in bounds))
        relaxed = replace(self.problem, constraints=rows, integers=(), notes=())
        return without_objective(relaxed) if self.ray and bounds else relaxed

    def value_of(self, node: int | None) -> Fraction | None:
        return None if node is None else self.nodes[node].value

    def to_dict(self) -> dict[str, Any]:
        """Gives the nodes, and what a search that was cut short has found."""
        nodes = [
            {
                "parent": node.parent,
                "branch": node.branch and node.branch.typed(self.problem),
                "objective": _written(node.value),
                "x": self._point(node),
                "fate": node.fate,
            }
            for node in self.nodes
        ]
        best, bound, gap = self._standing()
        incumbent = best and {"objective": _written(best.value), "x": self._point(best)}
        return {
            "nodes": nodes,
            "incumbent": incumbent,
            "bound": _written(bound),
            "gap": _written(gap),
        }

    def unfinished(self) -> str:
        """Gives the incumbent and the gap."""
        best, bound, gap = self._standing()
        if best is None:
            limit = "" if bound is None else f" None is better than {bound}."
            return f"No integer point has been found.{limit}"
        point = ", ".join(f"{name} = {value}" for name, value in (self._point(best) or {}).items())
        return (
            f"The incumbent has the value {best.value}, at {point}. "
            f"No integer point is better than {bound}, so the gap is {gap}."
        )

    def _standing(self) -> tuple[Node | None, Fraction | None, Fraction | None]:
        """Gives the incumbent, the best bound and the gap between them."""
        k, bound = (self.steps[-1].incumbent, self.steps[-1].bound) if self.steps else (None, None)
        value = self.value_of(k)
        gap = None if value is None or bound is None else abs(bound - value)
        return None if k is None else self.nodes[k], bound, gap

    def _point(self, node: Node) -> dict[str, str] | None:
        return dict(zip(self.problem.variables, map(str, node.x), strict=False)) or None


def _written(value: Fraction | None) -> str | None:
    return None if value is None else str(value)
