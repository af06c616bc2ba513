"""The dual simplex method's record."""

from dataclasses import replace

from sagitta.engine.method import Name, Settings, Traits
from sagitta.methods.dual.loop import DualSimplex
from sagitta.methods.dual.questions import DualExaminer
from sagitta.methods.dual.wording import DualWording
from sagitta.methods.simplex.options import TableauOptions
from sagitta.methods.simplex.rulebook import TIE_RULES, DictionaryRulebook, remedies
from sagitta.model.notation import LAYOUTS
from sagitta.story.method import PlayableMethod
from sagitta.story.rulebook import Control
from sagitta.story.text.names import OF_ANY_METHOD, enter_rules


class DualRulebook(DictionaryRulebook):
    """The rules that the dual simplex method offers."""

    def controls(self, settings: Settings) -> list[Control]:
        """Lists the controls of the Rules menu.

        The constraint that enters is the variable that leaves.
        """
        controls = super().controls(settings)
        return [
            replace(c, label="Which leaves") if c.key.startswith("enter") else c for c in controls
        ]


DUAL = PlayableMethod(
    name="dual",
    title="Dual simplex",
    about="Goes from corner to corner outside the region, in the same tableau as Simplex.",
    enter_rules=enter_rules(
        "dantzig", "normalised", "least-index", "steepest-edge", *OF_ANY_METHOD
    ),
    measures={
        "violation": "how far it is out of bounds",
        "norm2": "its constraint's squared normal, ‖a‖²",
        "edge2": "its row's squared length, 1 + Σ a²",
    },
    tie_rules={
        "first": TIE_RULES["first"],
        "largest-pivot": TIE_RULES["largest-pivot"],
        "lexicographic": Name("Lexicographic", "Compares the columns in turn. It prevents cycles."),
    },
    options=TableauOptions,
    remedies=remedies,
    rulebook=DualRulebook(),
    search=DualSimplex,
    wording=DualWording,
    examiner=DualExaminer,
    traits=Traits(layouts=LAYOUTS, has_slacks=True, needs="dual-feasible"),
)
