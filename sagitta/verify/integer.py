"""Checks an integer program's verdict against the Problem alone: its cuts, and its tree."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil
from typing import Any, NamedTuple

from sagitta.model.numbers import Number, as_fraction
from sagitta.model.problem import Constraint, Problem, Relation
from sagitta.verify.certificate import Certificate, flaw


class Bound(NamedTuple):
    """A branch's constraint, such as x₁ ≤ 3."""

    variable: int
    relation: Relation
    value: int

    @property
    def row(self) -> Constraint:
        return Constraint(((self.variable, Fraction(1)),), self.relation, Fraction(self.value))

    def typed(self, problem: Problem) -> str:
        return f"{problem.variables[self.variable]} {self.relation} {self.value}"


class Subproblem(NamedTuple):
    """A node of the tree. A leaf has its relaxation's proof, under some of its path's bounds."""

    parent: int | None
    branch: Bound | None
    bounds: tuple[Bound, ...] = ()
    proof: Certificate | None = None


class Rounding(NamedTuple):
    """A cut, and the weights of the rows before it, read as ≥, whose sum it rounds."""

    cut: Constraint
    weights: Sequence[Number]


@dataclass(frozen=True)
class IntegerCertificate(Certificate):
    """The proof of an integer program's verdict. It has no weights of its own.

    optimal: x, and a tree none of whose leaves can beat it. infeasible: a tree whose leaves all
    are. unbounded: x and a ray. The cuts hold in every node.
    """

    tree: Sequence[Subproblem] = ()
    cuts: Sequence[Rounding] = ()

    def to_dict(self, problem: Problem) -> dict[str, Any]:
        """Gives the leaves' and the cuts' proofs as JSON data."""
        leaves = [
            {
                "node": k,
                "bounds": [bound.typed(problem) for bound in node.bounds],
                "weights": list(map(str, node.proof.weights)),
            }
            for k, node in enumerate(self.tree)
            if node.proof
        ]
        cuts = [list(map(str, each.weights)) for each in self.cuts]
        return {key: part for key, part in (("leaves", leaves), ("cuts", cuts)) if part}


def _is_whole(value: Number) -> bool:
    return as_fraction(value).denominator == 1


def has_whole_objective(problem: Problem) -> bool:
    """Tells whether the objective, less its constant, is whole at every feasible point."""
    whole = set(problem.integers)
    return all(i in whole and _is_whole(c) for i, c in enumerate(problem.objective) if c)


def integer_flaw(problem: Problem, proof: IntegerCertificate) -> str | None:
    """Gives what is wrong with the certificate, or None if it proves its verdict."""
    if proof.status != "infeasible" and (fault := _point_flaw(problem, proof.x)):
        return fault
    if proof.status == "unbounded":
        if fault := flaw(problem, Certificate("unbounded", proof.x, ray=proof.ray), exact=True):
            return fault
        return (
            None
            if all(_is_whole(proof.ray[i]) for i in problem.integers)
            else "the ray is not whole"
        )
    for count, rounding in enumerate(proof.cuts, 1):
        if fault := _cut_flaw(problem, rounding):
            return f"cut {count} {fault}"
        problem = replace(problem, constraints=(*problem.constraints, rounding.cut))
    return _tree_flaw(problem, proof)


def _point_flaw(problem: Problem, x: Sequence[Number]) -> str | None:
    if len(x) != problem.n:
        return "the certificate is incomplete"
    for count, row in enumerate(problem.constraints, 1):
        excess = row.sign * (row.left_side(x) - row.rhs)
        if excess < 0 or (excess and row.relation == "="):
            return f"the point violates constraint {count}"
    return None if all(_is_whole(x[i]) for i in problem.integers) else "the point is not whole"


def _cut_flaw(problem: Problem, rounding: Rounding) -> str | None:
    """Checks that the left sides add up to the cut's, which is whole, so the sum may be rounded."""
    (cut, weights), left, right = rounding, dict[int, Number](), Fraction(0)
    if len(weights) != problem.m or cut.relation == "=":
        return "is incomplete"
    for row, weight in zip(problem.constraints, weights, strict=True):
        if not weight:
            continue
        if weight < 0 and row.relation != "=":
            return "has a negative weight"
        for i, value in row.terms:
            left[i] = left.get(i, 0) + row.sign * weight * value
        right += as_fraction(row.sign * weight * row.rhs)
    if {i: v for i, v in left.items() if v} != {i: cut.sign * v for i, v in cut.terms}:
        return "is not the sum of its weighted rows"
    if not all(_is_whole(value) and i in problem.integers for i, value in cut.terms):
        return "has a left side that need not be whole"
    return "rounds too far" if cut.sign * cut.rhs > ceil(right) else None


def _tree_flaw(problem: Problem, proof: IntegerCertificate) -> str | None:
    tree = proof.tree
    if not tree or tree[0].parent is not None:
        return "the tree has no root"
    branches: list[list[Bound]] = [[] for _ in tree]
    paths: list[frozenset[Bound]] = [frozenset()]
    for k, node in enumerate(tree[1:], 1):
        if node.parent is None or node.branch is None or not 0 <= node.parent < k:
            return f"node {k + 1} has no parent"
        branches[node.parent].append(node.branch)
        paths.append(paths[node.parent] | {node.branch})
    for k, (node, below, path) in enumerate(zip(tree, branches, paths, strict=True), 1):
        if below and not _cover_all_integers(problem, below):
            return f"the branches of node {k} leave out some integers"
        if not below and (fault := _leaf_flaw(problem, proof, node, path)):
            return f"at node {k}, {fault}"
    return None


def _cover_all_integers(problem: Problem, branches: Sequence[Bound]) -> bool:
    i, _, value = min(branches)
    is_a_pair = sorted(branches) == [(i, "<=", value), (i, ">=", value + 1)]
    return is_a_pair and i in problem.integers and not value % 1


def _leaf_flaw(
    problem: Problem, claim: IntegerCertificate, leaf: Subproblem, path: frozenset[Bound]
) -> str | None:
    if leaf.proof is None or leaf.proof.status == "unbounded":
        return "nothing closes it"
    if not path.issuperset(leaf.bounds):
        return "its proof uses a bound that is not on its path"
    rows = (*problem.constraints, *(bound.row for bound in leaf.bounds))
    if fault := flaw(replace(problem, constraints=rows), leaf.proof, exact=True):
        return fault
    if leaf.proof.status == "infeasible":
        return None
    if claim.status == "infeasible":
        return "its relaxation is feasible"
    least, best = (
        problem.sign * (problem.value_at(x) - problem.constant) for x in (leaf.proof.x, claim.x)
    )
    is_closed = (ceil(least) if has_whole_objective(problem) else least) >= best
    return None if is_closed else "its bound is better than the point's value"
