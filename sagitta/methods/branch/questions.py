"""Your turn in branch and bound: a node's fate, and where to branch."""

from math import floor

from sagitta.methods.branch.reasons import Reasons
from sagitta.story.questions import blanks, judged, offered, option
from sagitta.story.schema import Option, Question
from sagitta.story.text.tree import Text, cell, formula, say, variable

_RULES = {
    "first": "The rule takes the first of the fractional variables.",
    "last": "The rule takes the last of the fractional variables.",
    "most-fractional": "The rule takes the variable whose fractional part is nearest to a half.",
}


def its_fate(teller: Reasons, event: int) -> Question:
    """Asks what becomes of the node that is solved or taken up next."""
    step, best, words = teller.tree.steps[event], teller.best_before(event), teller.words
    node = teller.tree.nodes[step.node]
    is_whole = bool(node.x) and not any(node.x[i] % 1 for i in teller.problem.integers)
    beats = f"Its bound beats the {words.incumbent}, so it may hold a better point."
    objections = {
        "open": "Its point is whole, so there is nothing to branch on."
        if is_whole
        else f"Its bound does not beat the {words.incumbent}, so branching would be wasted.",
        "incumbent": f"It is no better than the {words.incumbent}."
        if is_whole
        else "Its point is not whole.",
        "bound": beats if best else f"There is no {words.incumbent} yet to compare it with.",
        "infeasible": "Its relaxation has a feasible point.",
    }
    labels = {
        "open": "It stays open",
        "incumbent": f"It gives the new {words.incumbent}",
        "bound": f"It is {words.closed} by bound",
        "infeasible": f"It is {words.closed} as infeasible",
    }
    right = "incumbent" if step.fate == "unbounded" else step.fate
    options = [
        option([label], teller.why(event), right=True)
        if fate == right
        else option(
            [label], [objections[fate] if node.x else "It has no point at all."], right=False
        )
        for fate, label in labels.items()
    ]
    prompt: Text = [("b", f"{words.title(step.node)}."), " ", *teller.finding(step.node)]
    prompt += say(" The {word} has {z}.", word=words.incumbent, z=best.value) if best else []
    order = f"Ask in turn: is it feasible, can it beat the {words.incumbent}, and is it whole?"
    question: Question = {
        "topic": "a node's fate",
        "prompt": [*prompt, " What becomes of it?"],
        "hints": [[order]],
        "options": options,
    }
    if teller.picture and node.branch:
        question["marks"] = teller.picture.part("subregion", tuple(b.row for b in node.bounds))
    return question


def where_to_branch(teller: Reasons, event: int) -> list[Question]:
    """Asks for the variable to branch on, and then for the two branches."""
    step, problem = teller.tree.steps[event], teller.problem
    choice, x = step.choice, teller.tree.nodes[step.node].x
    assert choice is not None
    rule = _RULES[teller.options.branch_on]

    def answer(i: int) -> Option:
        label = cell(formula("{x}={v}", x=variable(problem.variables[i]), v=x[i]))
        if i in choice.candidates:
            return judged(choice, i, label, [rule], event, 0)
        why = "It is whole already, so one branch would still hold this very point."
        return option(
            label, [why if i in problem.integers else "It need not be whole."], right=False
        )

    name, below = variable(problem.variables[choice.winner]), floor(x[choice.winner])
    sides = [(formula("{x}≤", x=name), below), (formula("{x}≥", x=name), below + 1)]
    question: Question = {
        "topic": "where to branch",
        "prompt": [f"On which variable is {teller.words.name(step.node)} to branch?"],
        "hints": [["A branch must cut the relaxation's optimum off."], [rule]],
        "options": [answer(i) for i in offered(choice, range(problem.n))],
    }
    prompt = say("What are the two branches on ${x} = {v}$?", x=name, v=x[choice.winner])
    hint: Text = ["Round its value down for one, and up for the other."]
    return [question, *blanks("the two branches", prompt, hint, sides, "${v}$")]
