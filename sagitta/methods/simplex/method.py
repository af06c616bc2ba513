"""The simplex methods' records."""

from __future__ import annotations

from dataclasses import replace

from sagitta.engine.method import Method, Traits
from sagitta.engine.rulebook import Remedy, Rulebook
from sagitta.methods.simplex.on_dual import DualSimplex
from sagitta.methods.simplex.primal import Simplex
from sagitta.methods.simplex.questions import SimplexExaminer
from sagitta.methods.simplex.wording import OnDualWording, SimplexWording
from sagitta.model.notation import LAYOUTS
from sagitta.model.settings import Settings
from sagitta.story.names import enter_rules


class SimplexRulebook(Rulebook):
    def last_remedy(self, settings: Settings) -> Remedy | None:
        if settings.enter_rule == "steepest-edge":
            return None
        return Remedy({"enter": "steepest-edge"}, "with the rule steepest-edge")


SIMPLEX = Method(
    name="simplex",
    title="Simplex",
    about="The textbook two-phase method: walks from vertex to vertex.",
    enter_rules=enter_rules("dantzig", "least-index", "steepest-edge", "greatest-improvement"),
    arithmetics=("exact", "float"),
    rulebook=SimplexRulebook(),
    search=Simplex,
    wording=SimplexWording,
    examiner=SimplexExaminer,
    traits=Traits(walks_vertices=True, layouts=LAYOUTS),
)
SIMPLEX_ON_DUAL = replace(
    SIMPLEX,
    name="dual-simplex",
    title="Dual simplex",
    about="The simplex method on the dual, with a square basis.",
    enter_rules=enter_rules(
        "dantzig", "normalised", "least-index", "steepest-edge", "greatest-improvement"
    ),
    search=DualSimplex,
    wording=OnDualWording,
    traits=Traits(layouts=LAYOUTS, wide_tables=True),
)
