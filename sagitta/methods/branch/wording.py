"""Branch and bound in words, as a tree, and on the region."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from sagitta.methods.branch import questions
from sagitta.methods.branch.diagram import Diagram, size_of
from sagitta.methods.branch.reasons import Reasons
from sagitta.methods.branch.tree import Step
from sagitta.methods.integer.relaxations import Solved
from sagitta.methods.integer.telling import Standing
from sagitta.model.problem import Problem
from sagitta.story.schema import Frame, Mark, Question, Table, TreeBox, TreeView
from sagitta.story.text.book_names import names_in
from sagitta.story.text.tree import Text, brief, cell, formula, say, variable, vector
from sagitta.story.wording import plural
from sagitta.verify.integer import Bound

_LONGEST_POINT, _LONGEST_NAME, _MOST_REGIONS, _MOST_VALUES = 17, 12, 40, 14
_WHY_THAT_VARIABLE = {
    "first": "the first",
    "last": "the last",
    "most-fractional": "the one nearest to a half",
}


class BranchTeller(Reasons):
    """Tells a search of the tree."""

    @cached_property
    def diagram(self) -> Diagram:
        return Diagram(self.tree)

    @property
    def relaxations(self) -> Sequence[Solved]:
        return [node.solved for node in self.tree.nodes]

    def relaxation(self, k: int) -> Problem:
        node = self.tree.nodes[k]
        problem = replace(self.tree.relaxation(node.bounds), name=self.words.title(k))
        if node.parent is None:
            return problem
        note = f"Constraint {problem.m} is the new branch."
        if node.solved.rules.has_start:
            note += f" The run starts at the optimum of {self.words.name(node.parent)}."
        return replace(problem, notes=(note,))

    def standings(self) -> list[Standing]:
        return [(step.bound, self.tree.value_of(step.incumbent)) for step in self.tree.steps]

    def key(self) -> dict[str, str]:
        return {
            "subregion": "at hand",
            "waiting": "still open",
            "removed": "removed",
            "added": "branch",
            "level": f"as good as the {self.words.incumbent}",
        }

    def start(self) -> Frame:
        reason: Text = [
            "First forget that the variables must be whole, and solve that relaxation. Its value "
            "is a bound: no integer point can do better. Where its optimum is not whole, branch: "
            "split the problem in two, so that this point is in neither and every integer point "
            "is in one."
        ]
        return self.frame(0, "Start", reason, tree=self._view(0, 0))

    def step(self, event: int) -> Frame:
        step, words = self.tree.steps[event], self.words
        if step.choice:
            name = self.problem.variables[step.choice.winner]
            title, reason = f"branch on {brief(variable(name))}", self._branching(step)
        elif step.kind == "prune":
            title = words.fate("bound")
            reason = [f"{words.title(step.node)} has waited, and has the best bound left. "]
            reason += self.why(event)
        else:
            title = "not whole" if step.fate == "open" else words.fate(step.fate)
            reason = [*self.finding(step.node), " ", *self.why(event)]
        return self.frame(
            event + 1,
            f"{words.title(step.node)} · {title}",
            reason,
            marks=self._marks(event + 1, step),
            state=self._values(step.node),
            tree=self._view(event + 1, step.node),
            subrun=step.node,
        )

    def end(self) -> Frame:
        steps, nodes = self.tree.steps, self.tree.nodes
        last = steps[-1] if steps else None
        leaves = sum(node.fate != "branched" for node in nodes)
        each = plural(leaves, "its one leaf is", f"each of its {leaves:,} leaves is")
        closed = "infeasible"
        if self.run.status == "optimal":
            closed += f" or has a bound that is no better than the {self.words.incumbent}"
        proof: Text = [
            f"The tree is the certificate: its branches leave out no integer point, and {each} "
            f"{closed}."
        ]
        focus = 0 if last is None else last.node if last.incumbent is None else last.incumbent
        more: dict[str, Any] = {"tree": self._view(len(steps), focus)}
        if last and last.incumbent is not None:
            more["state"] = self._values(focus)
        return self.verdict(proof, self._marks(len(steps), last, is_over=True), **more)

    def questions(self, event: int) -> list[Question]:
        if self.tree.steps[event].choice:
            return questions.where_to_branch(self, event)
        return [questions.its_fate(self, event)]

    def does(self, event: int) -> Text:
        step = self.tree.steps[event]
        node, name = self.tree.nodes[step.node], self.words.name(step.node)
        if step.choice:
            on = variable(self.problem.variables[step.choice.winner])
            return say("branches on {x} at {name}", x=on, name=name)
        if step.kind == "node" and node.branch:
            text = say("solves the child {b} of ", b=self.written(node.branch.row))
            text += [self.words.name(node.parent or 0)]
        else:
            text = ["solves the relaxation" if step.kind == "node" else f"returns to {name}"]
        return text + ([", and closes it by bound"] if step.fate == "bound" else [])

    def _branching(self, step: Step) -> Text:
        assert step.choice is not None
        node, i, text = self.tree.nodes[step.node], step.choice.winner, list[Any]()
        if self.options.search == "best" and node.parent is not None and node.bound is not None:
            words = "Of the open nodes, this has the best bound, {z}. "
            text += say(words, z=node.bound)
        down, up = self._branches(step.node)
        named = {"x": variable(self.problem.variables[i]), "v": node.x[i]}
        text += say("Branch on ${x} = {v}$", **named)
        if step.choice.winner not in step.choice.tied:
            text += [", which was chosen by hand"]
        elif len(step.choice.candidates) > 1:
            why = _WHY_THAT_VARIABLE[self.options.branch_on]
            text += [f", {why} of the fractional variables"]
        return text + say(
            ". Every integer point has {down} or {up}. The strip between them holds this point "
            "and no integer point, so it is removed.",
            down=self.written(down.row),
            up=self.written(up.row),
        )

    def _branches(self, k: int) -> list[Bound]:
        boxes = self.diagram.boxes
        return [branch for child in boxes[k].children if (branch := boxes[child].branch)]

    def _values(self, k: int) -> list[Table]:
        """Lists a node's point, where its box is too small for it."""
        node = self.tree.nodes[k]
        if not node.x or len(brief(vector(node.x))) <= _LONGEST_POINT:
            return []
        whole = set(self.problem.integers)
        fractional = [i for i, v in enumerate(node.x) if v % 1 and i in whole]
        shown = sorted(
            [*dict.fromkeys([*fractional, *(i for i, v in enumerate(node.x) if v)])][:_MOST_VALUES]
        )
        table: Table = {
            "title": [f"The point of {self.words.name(k)}"],
            "head": [cell(variable(self.problem.variables[i])) for i in shown],
            "rows": [{"cells": [cell(node.x[i]) for i in shown]}],
            "shows": "now",
        }
        if len(shown) < self.problem.n:
            is_all = len(shown) == sum(map(bool, node.x))
            table["note"] = ["The other variables are 0." if is_all else "Some are left out."]
        return [table] if shown else []

    def _marks(self, count: int, step: Step | None, *, is_over: bool = False) -> list[Mark]:
        if not (picture := self.picture) or step is None:
            return []
        nodes, boxes, marks = self.tree.nodes, self.diagram.boxes, []
        node = nodes[step.node]
        rows = tuple(bound.row for bound in node.bounds)
        others = self.diagram.open_at(count, range(len(boxes)))[-_MOST_REGIONS:]
        for box in (boxes[k] for k in others if k != step.node or is_over):
            above = () if box.parent is None else nodes[box.parent].bounds
            own = [*above, *filter(None, [box.branch])]
            marks += picture.part("waiting", tuple(bound.row for bound in own))
        if step.incumbent is not None:
            marks += picture.best(nodes[step.incumbent].x, self.words.incumbent)
        if is_over:
            return marks
        if step.choice:
            down, up = self._branches(step.node)
            between = (down._replace(relation=">=").row, up._replace(relation="<=").row)
            marks += picture.part("removed", (*rows, *between))
        else:
            marks += picture.part("subregion", rows)
        for branch in self._branches(step.node) if step.choice else filter(None, [node.branch]):
            marks += picture.boundary("added", branch.row, self.written(branch.row))
        return marks + picture.point(node.x)

    def _view(self, count: int, focus: int) -> TreeView:
        """Draws the tree as it stands after so many steps."""
        places, boxes = self.diagram.places(count, focus), self.diagram.boxes
        shown = {k: place for k, place in places.items() if boxes[k].made <= count}
        drawn = []
        for k, (across, down) in shown.items():
            box = boxes[k]
            drawn.append(self._box(k, count) | {"at": [across, down], "now": k == focus})
            if box.parent in shown and box.parent is not None:
                drawn[-1]["under"] = list(shown[box.parent])
            if box.branch:
                drawn[-1]["branch"] = _shortened(brief(self.written(box.branch.row)))
            if box.children and box.settled <= count and box.children[0] not in shown:
                drawn[-1]["note"] = "more below"
        above = min(boxes[k].depth for k in shown)
        note = f"{above:,} more {plural(above, 'level', 'levels')} above" if above else ""
        return {"boxes": drawn, "size": list(size_of(places)), "note": note}

    def _box(self, k: int, count: int) -> TreeBox:
        box = self.diagram.boxes[k]
        if box.solved > count:
            return {"fate": "unsolved", "lines": ["not solved"], "at": []}
        node = self.tree.nodes[k]
        fate = node.fate if box.settled <= count else "open"
        note = "" if fate in ("branched", "infeasible") else self.words.fate(fate)
        if fate == "incumbent":
            is_best = self.tree.steps[count - 1].incumbent == k
            fate, note = (
                (fate, self.words.incumbent) if is_best else ("bound", "whole, since beaten")
            )
        exact, rounded = self._lines[k]
        drawn: TreeBox = {"node": k, "fate": fate, "lines": exact, "note": note, "at": []}
        return drawn if exact == rounded else drawn | {"rounded": rounded}

    @cached_property
    def _lines(self) -> "_Lines":
        return _Lines(self)


def _shortened(branch: str) -> str:
    """Leaves out the middle of a long name, since two branches stand side by side."""
    name, relation, bound = branch.rsplit(" ", 2)
    return branch if len(name) <= _LONGEST_NAME else f"{name[:6]}…{name[-4:]} {relation} {bound}"


class _Lines(dict[int, tuple[list[str], list[str]]]):
    """Each node's two lines, in fractions and in decimals, written when first needed."""

    def __init__(self, teller: BranchTeller) -> None:
        self._teller = teller
        goal = names_in(teller.run).objective
        self._goal = goal if len(brief(goal)) <= 2 else ("name", "value")

    def __missing__(self, k: int) -> tuple[list[str], list[str]]:
        self[k] = self._written(k, decimals=False), self._written(k, decimals=True)
        return self[k]

    def _written(self, k: int, *, decimals: bool) -> list[str]:
        node, problem = self._teller.tree.nodes[k], self._teller.problem
        if not node.x:
            return [f"#{k + 1}", "infeasible"]
        value = "no bound"
        if node.value is not None:
            value = brief(formula("{z}={v}", z=self._goal, v=node.value), decimals=decimals)
        point = brief(vector(node.x), decimals=decimals)
        if len(point) > _LONGEST_POINT:
            i = next((i for i in problem.integers if node.x[i] % 1), None)
            point = "integers whole" if self._teller.is_mixed else "all whole"
            if i is not None:
                named = formula("{x}={v}", x=variable(problem.variables[i]), v=node.x[i])
                point = brief(named, decimals=decimals)[-2 * _LONGEST_POINT :]
        return [f"#{k + 1}  {value}", point]
