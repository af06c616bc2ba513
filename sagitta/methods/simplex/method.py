"""The simplex methods' records."""

from dataclasses import replace

from sagitta.engine.method import Settings, Traits
from sagitta.engine.moves import Search
from sagitta.methods.simplex.big_m import BigM
from sagitta.methods.simplex.on_dual import SimplexOnDual
from sagitta.methods.simplex.on_dual_wording import OnDualWording
from sagitta.methods.simplex.options import SimplexOptions, TableauOptions
from sagitta.methods.simplex.primal import Simplex
from sagitta.methods.simplex.questions import SimplexExaminer
from sagitta.methods.simplex.rulebook import (
    TIE_RULES,
    DictionaryRulebook,
    SimplexRulebook,
    remedies,
)
from sagitta.methods.simplex.single_artificial import SingleArtificial
from sagitta.methods.simplex.wording import SimplexWording
from sagitta.model.notation import LAYOUTS
from sagitta.model.problem import Problem
from sagitta.story.method import PlayableMethod
from sagitta.story.text.names import FURTHER_RULES, enter_rules

_STARTS = {"two-phase": Simplex, "big-m": BigM, "x0": SingleArtificial}
_MEASURES = {
    "gain": "how much the objective improves for each unit",
    "step": "its least ratio",
    "edge2": "its edge's squared length, 1 + Σ a²",
}


def search(problem: Problem, settings: Settings) -> Search:
    """Makes the search for the phase 1 that the settings name."""
    return _STARTS[settings.of(SimplexOptions).phase_one](problem, settings)


SIMPLEX = PlayableMethod(
    name="simplex",
    title="Simplex",
    about="The textbook method: walks along the region's edges, from vertex to vertex.",
    enter_rules=enter_rules(
        "dantzig", "least-index", "steepest-edge", "greatest-improvement", *FURTHER_RULES
    ),
    measures=_MEASURES,
    tie_rules=TIE_RULES,
    options=SimplexOptions,
    remedies=remedies,
    rulebook=SimplexRulebook(),
    search=search,
    wording=SimplexWording,
    examiner=SimplexExaminer,
    traits=Traits(walks_vertices=True, layouts=LAYOUTS, has_slacks=True, needs="feasible"),
)
SIMPLEX_ON_DUAL = replace(
    SIMPLEX,
    name="simplex-on-dual",
    title="Simplex on the dual",
    about="Runs Simplex on a second problem, the dual, and draws what that means for this one.",
    enter_rules=enter_rules(
        "dantzig",
        "normalised",
        "least-index",
        "steepest-edge",
        "greatest-improvement",
        *FURTHER_RULES,
    ),
    measures=_MEASURES | {"norm2": "its constraint's squared normal, ‖a‖²"},
    options=TableauOptions,
    rulebook=DictionaryRulebook(),
    search=SimplexOnDual,
    wording=OnDualWording,
    traits=Traits(layouts=LAYOUTS, wide_tables=True, needs="dual-feasible"),
)
