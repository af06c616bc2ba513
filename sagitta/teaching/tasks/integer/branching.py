"""The task of solving an integer program by branch and bound."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import ceil, floor

from sagitta.methods.branch.tree import Tree
from sagitta.methods.branch.words import Words, words_of
from sagitta.model.errors import InputError
from sagitta.model.numbers import as_fraction
from sagitta.model.problem import Constraint, Relation
from sagitta.story.method import plain_name
from sagitta.story.text.tree import Text, formula, say, variable, vector
from sagitta.teaching.answers.marker import as_typed, read_answer, read_answers, read_vector
from sagitta.teaching.tasks.integer.task import IntegerTask, Point, Relaxation
from sagitta.teaching.tasks.integer.trials import feasible_nodes, fractional_part
from sagitta.teaching.tasks.search import HOPELESS, SmallProblem, awkward
from sagitta.teaching.tasks.task import (
    MOST_RECORDS,
    Answers,
    Difficulty,
    ExerciseSpec,
    Fault,
    FieldValues,
    Item,
    Offer,
    Part,
    blank,
    form_part,
    is_filled,
    largest_denominator,
    not_done,
    only,
    point_blanks,
    wrong_fields,
)
from sagitta.verify.integer import Bound, has_whole_objective

WORTH, MOST_NODES = 2, 15  # of each node and of the conclusion; in a teacher's problem
_RELATIONS: dict[str, Relation] = {"<=": "<=", ">=": ">="}
_NO_GROUNDS = "It counts only with a node of your tree that has an integer point."
_NOT_BELOW_WORK = "An infeasible node counts only below one that is solved."
_REASONS = {
    "parent": "A node's parent is an earlier row that you have solved, and has two children.",
    "variable": "Both children branch on one variable, which is fractional at their parent.",
    "relation": "One child has ≤, and the other ≥.",
    "bound": "Round the parent's value down for ≤, and up for ≥.",
    "x": "Solve the relaxation with all the branches from the first node down to this one.",
    "value": "Put the point into the objective.",
    "fate": "Ask in turn: is it feasible, can it beat the best integer point so far, is it whole?",
}


@dataclass
class _Node:
    """A row of the student's, with what is true of it."""

    rows: tuple[Constraint, ...]
    truth: Relaxation
    x: Point  # the student's own, to go on from
    value: Fraction
    slips: list[str]  # the fields that are wrong
    is_theirs: bool  # enough of it is right to be work on this problem
    place: tuple["_Node", str, int] | None = None  # its parent, its relation and its variable
    children: dict[str, int] = field(default_factory=dict)  # the variable, by relation


class Branching(IntegerTask):
    """Any right tree earns full marks, whatever its order."""

    title, counts, method = "Branch and bound", "nodes", "branch"

    @classmethod
    def offers(cls, phase_one: str) -> Mapping[str, Offer]:
        return {"optimal": Offer("one best integer point", {2: (5, 3, 7)})}

    @classmethod
    def gap(cls, small: SmallProblem, spec: ExerciseSpec) -> int:
        optima, count = feasible_nodes(small, spec.steps + 4)
        if not count:
            return HOPELESS
        is_level = any(a[0] * small.c[1] == a[1] * small.c[0] for a, _, _ in small.rows)
        is_dull = not all(map(fractional_part, optima[0].point))
        hard = sum(awkward((*node.point, node.value)) for node in optima)
        return abs(count - spec.steps) + is_level + is_dull + hard

    @property
    def tree(self) -> Tree:
        tree = self.run.record.account
        assert isinstance(tree, Tree)
        return tree

    @property
    def words(self) -> Words:
        return words_of(self.spec.notation.book)

    def difficulty(self) -> Difficulty:
        nodes = self.tree.nodes
        if len(nodes) > MOST_NODES or not self.run.certified:
            raise InputError(f"the tree has more than {MOST_NODES} nodes, which is too long a task")
        if self.run.status != "optimal":
            raise InputError(f"this task needs an optimum, and the problem is {self.run.status}")
        if len(nodes) == 1:
            raise InputError("the relaxation's optimum is whole, so there is nothing to branch on")
        return Difficulty("optimal", len(nodes), largest_denominator(v for n in nodes for v in n.x))

    def instructions(self) -> list[Text]:
        rules = plain_name(self.rules).partition(", ")[2]
        return [
            [
                "Solve the problem by branch and bound. Solve each relaxation in any way, such as "
                f"by drawing. Any right tree will do. The answer key's is {rules}."
            ]
        ]

    def hints(self) -> list[Text]:
        return [
            [
                "The first row is the relaxation of the problem itself, with no parent and "
                "no branch."
            ],
            [_REASONS["variable"], " ", _REASONS["bound"]],
            [_REASONS["fate"]],
        ]

    def form(self) -> list[Part]:
        problem, words = self.problem, self.words
        parents = {str(k): str(k) for k in range(1, MOST_RECORDS)}
        names = {str(i + 1): problem.variables[i] for i in problem.integers}
        fates = {
            fate: words.fate(fate) for fate in ("branched", "incumbent", "bound", "infeasible")
        }
        branch: Text = [
            blank("variable", "Variable", names),
            blank("relation", "Relation", {"<=": "≤", ">=": "≥"}),
            blank("bound", "Bound", size=2),
        ]
        cells: list[Text] = [
            [blank("parent", "Parent", parents)],
            branch,
            [blank("x", "Point", size=11, entries=problem.n)],
            [blank("value", "Value")],
            [blank("fate", "Fate", fates)],
        ]
        head: list[Text] = [[each] for each in ("parent", "branch", "best point", "value", "fate")]
        nodes: Part = {
            "key": "nodes",
            "title": "Your tree",
            "prompt": [
                "A row for each node, in the order in which you solve them. The first has no "
                "parent and no branch. Write a point as 15/4, 2, and leave it empty where there "
                "is none."
            ],
            "table": {"title": [], "head": head, "rows": [{"cells": cells}]},
            "repeats": "node",
        }
        ending: list[list[Text]] = [
            [["The best integer point"], point_blanks(problem.variables)],
            [["Its value"], [blank("value", "Optimal value")]],
        ]
        return [nodes, form_part("conclusion", "Conclusion", ending)]

    def key(self) -> list[Text]:
        lines = []
        for k, node in enumerate(self.tree.nodes):
            line: Text = [self.words.title(k)]
            if node.branch and node.parent is not None:
                i, relation, value = node.branch
                sign = ("o", "≤" if relation == "<=" else "≥")
                bound = formula(
                    "{x}{sign}{v}", x=variable(self.problem.variables[i]), sign=sign, v=value
                )
                line += say(" is {p} with {b}", p=self.words.name(node.parent), b=bound)
            line += say(": {x}, with {z}", x=vector(node.x), z=node.value) if node.x else []
            lines.append([*line, f": {self.words.fate(node.fate)}."])
        best = vector(list((self.run.x or {}).values()))
        return [*lines, say("The optimum is {z}, at {x}.", z=self.run.objective, x=best)]

    @property
    def out_of(self) -> int:
        return WORTH * (len(self.tree.nodes) + 1)

    def mark(self, answers: Answers) -> list[Item]:
        records = {k: each for k, each in enumerate(answers.get("nodes", ())) if is_filled(each)}
        nodes: dict[int, _Node] = {}
        misplaced: dict[int, str] = {}
        for k, record in records.items():
            is_root = k == min(records)
            found = self._solved(record, ()) if is_root else self._placed(record, nodes, records)
            if isinstance(found, str):
                misplaced[k] = found
            else:
                nodes[k] = found
                if found.place:
                    parent, relation, i = found.place
                    parent.children[relation] = i
        theirs = {k: node for k, node in nodes.items() if node.is_theirs}
        items = []
        for k, record in records.items():
            slips, lost = [misplaced.get(k, "")], WORTH
            if node := nodes.get(k):
                fates = self._fates(k, node, theirs)
                slips = node.slips + ["fate"] * (record.get("fate") not in fates)
                lost = min(len(slips), WORTH) if node.is_theirs else WORTH
            faults = [Fault("nodes", [slip], [_REASONS[slip]], k) for slip in slips]
            comment: Text = (
                [f"Its fate is: {' or '.join(map(self.words.fate, sorted(fates)))}."]
                if slips == ["fate"]
                else [*self._truth(node), *(f"{_REASONS[slip]} " for slip in slips[:1])]
            )
            comment = (comment or [_NOT_BELOW_WORK]) if lost else []
            items.append(Item(self.words.title(k), lost, comment, faults=faults))
        is_open = (
            len(n.children) < 2 and self._needs_branching(n, theirs) for n in theirs.values()
        )
        is_complete = bool(theirs) and not any(is_open)
        if not is_complete:
            missing = max(
                len(self.tree.nodes) - len(records), 0 if len(theirs) < len(records) else 1
            )
            items += [not_done("The rest of the tree", WORTH * missing)] if missing else []
        return [*items, self._conclusion(only(answers, "conclusion"), list(theirs.values()))]

    def _truth(self, node: _Node | None) -> Text:
        if node is None or not {"x", "value"} & set(node.slips):
            return []
        if not node.truth.x:
            return ["Its relaxation is infeasible. "]
        return say(
            "Its relaxation is best at {x}, with {z}. ", x=vector(node.truth.x), z=node.truth.value
        )

    def _placed(
        self, record: FieldValues, nodes: Mapping[int, _Node], records: Mapping[int, FieldValues]
    ) -> _Node | str:
        """Reads a row below the first. If one other pick makes it right, that pick is its slip."""
        found = self._node(record, nodes)
        if isinstance(found, _Node) and not {"x", "bound"} & set(found.slips):
            return found
        siblings = (each for each in records.values() if each.get("parent") == record.get("parent"))
        picks = [
            *(("variable", each.get("variable", "")) for each in siblings),
            *(("relation", relation) for relation in _RELATIONS),
            *(("variable", str(i + 1)) for i in self.problem.integers),
            *(("parent", str(k + 1)) for k in sorted(nodes, reverse=True)),
        ]
        # Many a pick gives an infeasible node, so that is not preferred to one slip as it stands.
        is_one_slip = isinstance(found, _Node) and found.is_theirs and len(found.slips) == 1
        for key, pick in dict.fromkeys(each for each in picks if each not in record.items()):
            meant = self._node({**record, key: pick}, nodes)
            if isinstance(meant, str) or meant.slips or not meant.is_theirs:
                continue
            if meant.truth.x or not is_one_slip:
                return replace(meant, slips=[key])
        return found

    def _node(self, record: FieldValues, nodes: Mapping[int, _Node]) -> _Node | str:
        """Reads a row as it stands. Gives the field at fault, if it has no place in the tree."""
        parent = {str(k + 1): node for k, node in nodes.items()}.get(record.get("parent", ""))
        relation = _RELATIONS.get(record.get("relation", ""))
        i = {str(i + 1): i for i in self.problem.integers}.get(record.get("variable", ""))
        if parent is None or len(parent.children) > 1:
            return "parent"
        if relation is None or relation in parent.children:
            return "relation"
        values = [x[i] for x in (parent.truth.x, parent.x) if x and i is not None and x[i] % 1]
        if not values or i is None or set(parent.children.values()) - {i}:
            return "variable"
        typed = read_answer(record.get("bound", "")).value
        proper = [floor(value) if relation == "<=" else ceil(value) for value in values]
        tried = [int(typed)] if typed is not None and not typed % 1 else []
        options = [
            self._solved(record, (*parent.rows, Bound(i, relation, value).row))
            for value in (tried if typed in proper else [proper[0], *tried])
        ]
        node = min(options, key=lambda each: len(each.slips))
        return replace(
            node,
            slips=["bound"] * (typed not in proper) + node.slips,
            # That a node is infeasible can be guessed, and shows work only below one that does.
            is_theirs=node.is_theirs and (parent.is_theirs or bool(node.truth.x)),
            place=(parent, relation, i),
        )

    def _solved(self, record: FieldValues, rows: tuple[Constraint, ...]) -> _Node:
        """Judges a row's point and value, against the relaxation with these branches."""
        truth, value = Relaxation.of(self.problem, rows), read_answer(record.get("value", ""))
        text = record.get("x", "").strip()
        if not truth.x:
            is_seen = record.get("fate") == "infeasible"
            return _Node(rows, truth, (), truth.value, [] if is_seen else ["x"], is_seen)
        typed = read_vector(text, self.problem.n)
        x, is_best = as_typed(typed, truth.x), bool(text) and truth.is_best_at(typed)
        own = as_fraction(self.problem.value_at(x))
        follows = bool(text) and any(x) and value.fits(own)
        is_valued = value.fits(truth.value) or follows
        slips = ["x"] * (not is_best) + ["value"] * (not is_valued)
        # A point from another paper seldom lies on this one's branches and constraints.
        is_near = sum(a != b for a, b in zip(x, truth.x, strict=True)) < self.problem.n
        is_alike = is_near or bool(truth.value and value.fits(truth.value))
        is_theirs = is_best or (is_valued and is_alike and bool(text))
        return _Node(
            rows, truth, x, own if value.value is None or follows else value.value, slips, is_theirs
        )

    def _is_whole(self, x: Point) -> bool:
        return bool(x) and not any(x[i] % 1 for i in self.problem.integers)

    def _best(self, nodes: Sequence[_Node], *, as_typed: bool) -> Fraction | None:
        """Gives the best value of these nodes' integer points, as a minimum."""
        found = [
            node.value if as_typed else node.truth.value
            for node in nodes
            if self._is_whole(node.x if as_typed or "x" not in node.slips else node.truth.x)
        ]
        return min((self.problem.sign * value for value in found), default=None)

    def _is_beaten(self, value: Fraction, best: Fraction | None, *, rounds: bool) -> bool:
        least, constant = (
            self.problem.sign * value,
            self.problem.sign * as_fraction(self.problem.constant),
        )
        if rounds and has_whole_objective(self.problem):
            least = ceil(least - constant) + constant
        return best is not None and least >= best

    def _fates(self, k: int, node: _Node, nodes: Mapping[int, _Node]) -> set[str]:
        """Gives the fates that are right for a node, by the true numbers or the student's."""
        if not node.truth.x:
            return {"infeasible", "branched", "incumbent", "bound"}  # a wrong one has been counted
        fates = set()
        true_x = node.truth.x if "x" in node.slips else node.x
        for x, value, typed in ((true_x, node.truth.value, False), (node.x, node.value, True)):
            before = self._best([n for j, n in nodes.items() if j < k], as_typed=typed)
            ever = self._best([n for j, n in nodes.items() if j != k], as_typed=typed)
            if not self._is_beaten(value, before, rounds=False):
                fates.add("incumbent" if self._is_whole(x) else "branched")
            # A node may wait, and be closed once a better point has been found.
            if self._is_beaten(value, before if self._is_whole(x) else ever, rounds=True):
                fates.add("bound")
        return fates

    def _needs_branching(self, node: _Node, nodes: Mapping[int, _Node]) -> bool:
        x = node.truth.x if "x" in node.slips else node.x
        best = self._best(list(nodes.values()), as_typed=False)
        return bool(x) and not (
            self._is_whole(x) or self._is_beaten(node.truth.value, best, rounds=True)
        )

    def _conclusion(self, record: FieldValues, nodes: Sequence[_Node]) -> Item:
        """Marks the optimum, which must be one of the student's own nodes."""
        if not is_filled(record):
            return not_done("The conclusion", WORTH)
        typed, value = (
            read_answers(record, "x", self.problem.n),
            read_answer(record.get("value", "")),
        )
        claims = []
        for own in (False, True):
            best = self._best(nodes, as_typed=own)
            for node in nodes:
                x = node.x if own or "x" not in node.slips else node.truth.x
                z = node.value if own else node.truth.value
                if self._is_whole(x) and self.problem.sign * z == best:
                    claims.append(wrong_fields("x", typed, x)[:1] + ["value"] * (not value.fits(z)))
        if not claims:
            return Item("The conclusion", WORTH, [_NO_GROUNDS])
        wrong = min(claims, key=len)
        reason: Text = ["The optimum is the best of the integer points in your tree."]
        faults = [Fault("conclusion", wrong, reason)] if wrong else []
        return Item("The conclusion", len(wrong), self.key()[-1] if wrong else [], faults=faults)
