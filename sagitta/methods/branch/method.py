"""The record of branch and bound."""

from collections.abc import Mapping
from functools import partial

from sagitta.engine.method import Name, Settings, Traits
from sagitta.methods.branch.loop import BranchAndBound
from sagitta.methods.branch.options import BranchOptions
from sagitta.methods.branch.wording import BranchTeller
from sagitta.methods.integer.relaxations import Solvers
from sagitta.methods.integer.story import integer_story
from sagitta.methods.integer.telling import IntegerMethod, subrun_of
from sagitta.story.rulebook import Control, Rulebook, Variation

MOST_NODES = 2_000
_CHOICES = {
    "search": {
        "depth": Name("Depth-first", "Finishes one child's subtree before it solves the other."),
        "best": Name("Best-bound", "Solves both children, and goes on at the best bound."),
    },
    "branch_on": {
        "first": Name("First fractional", "The fractional variable of least index."),
        "last": Name("Last fractional", "The fractional variable of greatest index."),
        "most-fractional": Name("Most fractional", "The one that is furthest from a whole number."),
    },
    "first_child": {
        "down": Name("Down first", "The child with ≤."),
        "up": Name("Up first", "The child with ≥."),
    },
    "bound": {
        "exact": Name("Exact bounds", "A node's bound is its relaxation's value."),
        "rounded": Name(
            "Rounded bounds", "Rounds that to a whole number, if the objective is one."
        ),
    },
    "nodes_by": {
        "dual": Name("Nodes by dual simplex", "Pivots on from the parent's tableau."),
        "sagitta": Name("Nodes by Sagitta", "Its feasibility phase mends the violated branch."),
    },
}
_LABELS = {
    "search": "Search",
    "branch_on": "Branch on",
    "first_child": "First child",
    "bound": "Bounds",
    "nodes_by": "Relaxations",
}


class BranchRulebook(Rulebook):
    """The rules that branch and bound offers."""

    def signature(self, settings: Settings) -> str:
        return " ".join([settings.method.name, *map(settings.value, self._named(settings))])

    def describe(self, settings: Settings) -> list[str]:
        names = (_CHOICES[key][settings.value(key)].name for key in self._named(settings))
        return [settings.method.title, *(name[0].lower() + name[1:] for name in names)]

    def controls(self, settings: Settings) -> list[Control]:
        return [
            Control.of(settings, key, label, _CHOICES[key], column=int(k > 1))
            for k, (key, label) in enumerate(_LABELS.items())
        ]

    def variations(self, base: Settings) -> list[Variation]:
        return [
            Variation(base.changed(search=search, branch_on=on), "Search", a.name, b.name)
            for search, a in _CHOICES["search"].items()
            for on, b in _CHOICES["branch_on"].items()
        ]

    def _named(self, settings: Settings) -> list[str]:
        """Lists the options that a run's name gives: the search, and any that are not as usual."""
        usual = BranchOptions().flags()
        return [key for key in usual if key == "search" or settings.value(key) != usual[key]]


def branch_and_bound(solvers: Mapping[str, Solvers]) -> IntegerMethod:
    """Makes the record, with the methods for its relaxations by the value of `nodes_by`."""
    return IntegerMethod(
        name="branch",
        title="Branch and bound",
        about="Splits the problem into a tree of linear programs, to find the best integer point.",
        search=partial(BranchAndBound, solvers),
        options=BranchOptions,
        arithmetics=("exact",),
        limit=MOST_NODES,
        rulebook=BranchRulebook(),
        own_story=integer_story,
        teller=BranchTeller,
        subrun_of=subrun_of,
        traits=Traits(has_working_set=False, is_integer=True, unit="node"),
    )
