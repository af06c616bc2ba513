"""Why each node of a tree meets its fate, in words."""

from sagitta.engine.run import Run
from sagitta.methods.branch.options import BranchOptions
from sagitta.methods.branch.tree import Node, Tree
from sagitta.methods.branch.words import words_of
from sagitta.methods.integer.telling import Teller
from sagitta.story.text.tree import Text, say, variable, vector


class Reasons(Teller):
    """The sentences that a search's frames and its questions share."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        assert isinstance(run.record.account, Tree)
        self.tree, self.options = run.record.account, run.settings.of(BranchOptions)
        self.words = words_of(run.notation.book)

    def finding(self, k: int) -> Text:
        """Says what a node is, and what its relaxation gives."""
        node = self.tree.nodes[k]
        text: Text = ["The relaxation "]
        if node.branch and node.parent is not None:
            parent = self.words.name(node.parent)
            text = say(
                "This is {p} with {b}. Its relaxation ", p=parent, b=self.written(node.branch.row)
            )
        if not node.x:
            return [*text, "has no feasible point."]
        if node.value is None and node.parent is None:
            words = "is unbounded, so any integer point will prove the problem so. It holds {x}."
            return text + say(words, x=vector(node.x))
        if node.value is None:
            return text + say("holds the point {x}.", x=vector(node.x))
        text += say("is best at {x}, with the value {z}.", x=vector(node.x), z=node.value)
        if node.bound != node.value:
            text += say(" The objective is whole, so the bound rounds to {b}.", b=node.bound)
        return text

    def best_before(self, event: int) -> Node | None:
        k = self.tree.steps[event - 1].incumbent if event else None
        return None if k is None else self.tree.nodes[k]

    def why(self, event: int) -> Text:
        """Gives the reason for a node's fate."""
        step, best, words = self.tree.steps[event], self.best_before(event), self.words
        node = self.tree.nodes[step.node]
        values = {"closed": words.closed, "incumbent": words.incumbent, "z": node.bound}
        values["best"] = best.value if best else None
        if step.fate == "infeasible":
            return say("So it holds no integer point, and is {closed}.", **values)
        if step.fate == "bound":
            return say(
                "Nothing in it can beat {z}, and the {incumbent} already has {best}. So it is "
                "{closed} by bound.",
                **values,
            )
        if step.fate == "unbounded":
            return [
                "It is whole where it must be." if self.is_mixed else "That is an integer point."
            ]
        if step.fate == "incumbent":
            whole = "is whole where it must be" if self.is_mixed else "is whole"
            better = " and better than {best}" if best else ""
            return say(f"That point {whole}{better}, so it is the new {{incumbent}}.", **values)
        i = next(i for i in self.problem.integers if node.x[i] % 1)
        text = say("${x} = {v}$ is not whole", x=variable(self.problem.variables[i]), v=node.x[i])
        if best:
            text += say(", and the bound {z} beats the {incumbent}'s {best}", **values)
        return [*text, ", so it stays open."]
