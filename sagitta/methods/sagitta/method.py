"""The Sagitta method's record."""

from sagitta.engine.method import Settings, Traits
from sagitta.engine.moves import Search
from sagitta.methods.sagitta.loop import Sagitta
from sagitta.methods.sagitta.options import SagittaOptions
from sagitta.methods.sagitta.questions import SagittaExaminer
from sagitta.methods.sagitta.rulebook import TIES, SagittaRulebook, remedies
from sagitta.methods.sagitta.wording import SagittaWording
from sagitta.model.problem import Problem
from sagitta.story.method import PlayableMethod
from sagitta.story.text.names import OF_ANY_METHOD, enter_rules


def search(problem: Problem, settings: Settings) -> Search:
    """Makes the search for a Sagitta run, scaled if floats and the settings ask for it."""
    if settings.arithmetic != "exact" and settings.scaling != "noscale":
        from sagitta.methods.sagitta.scaled import ScaledSagitta  # it loads SciPy

        return ScaledSagitta(problem, settings)
    return Sagitta(problem, settings)


SAGITTA = PlayableMethod(
    name="sagitta",
    title="Sagitta",
    about="Comes at the optimum from outside the region, adding and swapping constraints.",
    enter_rules=enter_rules(
        "normalised", "dantzig", "steepest-edge", "least-index", *OF_ANY_METHOD
    ),
    measures={
        "violation": "by how much x violates it",
        "norm2": "its squared normal, ‖a‖²",
        "edge2": "its edge's squared length, 1 + ‖δ‖²",
    },
    tie_rules=TIES,
    arithmetics=("exact", "float", "sparse"),
    options=SagittaOptions,
    remedies=remedies,
    rulebook=SagittaRulebook(),
    search=search,
    wording=SagittaWording,
    examiner=SagittaExaminer,
    traits=Traits(lettered=True),
)
