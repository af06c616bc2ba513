"""Branch and bound: solve a node's relaxation, then close the node or split it in two.

Depth-first search finishes one child's subtree before it solves the other. Best-bound search
solves both children, and then takes the open node with the best bound, the oldest on a tie.
"""

from collections import Counter, deque
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from heapq import heappop, heappush
from math import ceil, floor

from sagitta.engine.method import Settings
from sagitta.engine.moves import Choice, Chooser, Move, Search, Snapshot
from sagitta.methods.branch.options import BranchOptions
from sagitta.methods.branch.tree import Node, Step, Tree
from sagitta.methods.integer.relaxations import (
    Solvers,
    check_size,
    choice_among,
    solve_from,
    whole_ray,
)
from sagitta.model.numbers import as_fraction
from sagitta.model.problem import Problem
from sagitta.verify.integer import Bound, IntegerCertificate, Subproblem, has_whole_objective

NOT_ROUNDED = "The bounds are not rounded, since the objective need not be a whole number."


class BranchAndBound(Search):
    """The search of a tree of relaxations."""

    def __init__(
        self, solvers: Mapping[str, Solvers], problem: Problem, settings: Settings
    ) -> None:
        check_size(problem)
        self.problem, self.options = problem, settings.of(BranchOptions)
        self._rules = [
            settings.usual_for(method, "exact") for method in solvers[self.options.nodes_by]
        ]
        self.account = self.tree = Tree(problem)
        self._rounds = self.options.bound == "rounded" and has_whole_objective(problem)
        self.remarks = [NOT_ROUNDED] if self.options.bound == "rounded" and not self._rounds else []
        self._unsolved: deque[tuple[int | None, Bound | None]] = deque([(None, None)])
        self._waiting: list[tuple[Fraction, int]] = []  # solved, and yet to be branched on
        self._promises = Counter[Fraction]()  # the bounds of both kinds of open node, as minima
        self._incumbent: int | None = None
        self._is_over = False

    def decide(self, choose: Chooser) -> Move:
        """Gives the next move: to solve a node, to branch on one, or to prune one that waited."""
        nodes = self.tree.nodes
        if nodes and nodes[-1].fate == "unbounded":
            proof = IntegerCertificate("unbounded", nodes[-1].x, ray=self.tree.ray)
            return Move("unbounded", certificate=proof)
        dives = self.options.search == "depth" and not self.tree.ray
        if self._waiting and (dives or not self._unsolved):
            node = nodes[self._waiting[0][1]]
            if self._is_beaten(node):
                return Move("prune")
            return Move("branch", choice=choose(self._variables(node)))
        if self._unsolved:
            return Move("node")
        proof, self._is_over = self._certificate(), True
        return Move(proof.status, certificate=proof)

    def apply(self, move: Move) -> None:
        """Makes the move, and notes where things then stand."""
        nodes = self.tree.nodes
        if move.kind == "node":
            k = self._solve(*self._unsolved.popleft())
        else:
            promise, k = heappop(self._waiting)
            nodes[k].fate = "branched" if move.choice else "bound"
            self._promise(promise, 1 if move.choice else -1)
            if move.choice:
                self._branch(k, move.choice.winner)
        found = [] if self._incumbent is None else [self._key(nodes[self._incumbent])]
        least = min([*self._promises, *found], default=None)
        bound = None if least is None or self.tree.ray else self.problem.sign * least
        waiting = len(self._unsolved) + len(self._waiting)
        step = Step(move.kind, k, nodes[k].fate, self._incumbent, bound, waiting, move.choice)
        self.tree.steps.append(step)

    def snapshot(self) -> Snapshot:
        """Gives the point of the node at hand, or at the end the incumbent."""
        nodes, steps = self.tree.nodes, self.tree.steps
        is_over = self._is_over and self._incumbent is not None
        k = self._incumbent if is_over else steps[-1].node if steps else None
        has_no_point = k is None or not nodes[k].x
        if k is not None and has_no_point:
            k = nodes[k].parent
        x = [Fraction(0)] * self.problem.n if k is None else nodes[k].x
        return replace(Snapshot.of_point(self.problem, x), has_no_point=has_no_point)

    def _solve(self, parent: int | None, branch: Bound | None) -> int:
        """Solves a node from its parent's basis, and closes it if it can."""
        nodes, m = self.tree.nodes, self.problem.m
        bounds: tuple[Bound, ...] = ()
        start: list[int] = []
        if parent is not None and branch is not None:
            above = nodes[parent]
            # A bound that the new one replaces was not tight, or the variable would be whole.
            bounds = (*(each for each in above.bounds if each[:2] != branch[:2]), branch)
            start = [j if j < m else m + bounds.index(above.bounds[j - m]) for j in above.working]
            self._promise(self._key(above), -1)
        rules = self._rules[parent is not None]
        solved, end = solve_from(self.tree.relaxation(bounds), rules, start)
        if solved.proof.status == "unbounded":
            self.tree.ray = whole_ray(solved.proof.ray)
        has_value = solved.proof.status == "optimal" and not self.tree.ray
        value = as_fraction(self.problem.value_at(solved.proof.x)) if has_value else None
        working = () if solved.proof.status == "unbounded" else end.working
        node = Node(parent, branch, bounds, solved, working, value, self._bound_from(value))
        node.fate = self._fate(node)
        nodes.append(node)
        if node.fate == "incumbent":
            self._incumbent = len(nodes) - 1
        elif node.fate == "open":
            heappush(self._waiting, (self._key(node), len(nodes) - 1))
            self._promise(self._key(node), 1)
        return len(nodes) - 1

    def _bound_from(self, value: Fraction | None) -> Fraction | None:
        if value is None or not self._rounds:
            return value
        sign, constant = self.problem.sign, as_fraction(self.problem.constant)
        return sign * ceil(sign * (value - constant)) + constant

    def _fate(self, node: Node) -> str:
        if not node.x:
            return "infeasible"
        if self._is_beaten(node):
            return "bound"
        if any(node.x[i] % 1 for i in self.problem.integers):
            return "open"
        return "unbounded" if self.tree.ray else "incumbent"

    def _key(self, node: Node) -> Fraction:
        """Gives a node's bound as a minimum. With no bounds, nodes are taken in their order."""
        return self.problem.sign * (node.bound or Fraction(0))

    def _is_beaten(self, node: Node) -> bool:
        best = self._incumbent
        return best is not None and self._key(node) >= self._key(self.tree.nodes[best])

    def _promise(self, key: Fraction, count: int) -> None:
        self._promises[key] += count
        if not self._promises[key]:
            del self._promises[key]

    def _variables(self, node: Node) -> Choice:
        """Scores the fractional variables as the rule does."""
        rule, x = self.options.branch_on, node.x
        scores = {
            i: {"first": Fraction(i), "last": Fraction(-i)}.get(
                rule, abs(x[i] % 1 - Fraction(1, 2))
            )
            for i in self.problem.integers
            if x[i] % 1
        }
        return choice_among(rule, scores)

    def _branch(self, k: int, i: int) -> None:
        below = floor(self.tree.nodes[k].x[i])
        children = [Bound(i, "<=", below), Bound(i, ">=", below + 1)]
        # The last to be put in front is solved first.
        children = children[::-1] if self.options.first_child == "down" else children
        self._unsolved.extendleft((k, bound) for bound in children)

    def _certificate(self) -> IntegerCertificate:
        tree = [
            Subproblem(node.parent, node.branch)
            if node.fate == "branched"
            else Subproblem(node.parent, node.branch, node.bounds, node.solved.proof)
            for node in self.tree.nodes
        ]
        if self._incumbent is None:
            return IntegerCertificate("infeasible", tree=tree)
        return IntegerCertificate("optimal", self.tree.nodes[self._incumbent].x, tree=tree)
