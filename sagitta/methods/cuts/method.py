"""The record of Gomory's cuts."""

from functools import partial

from sagitta.engine.method import Settings, Traits
from sagitta.methods.cuts.loop import CuttingPlanes
from sagitta.methods.cuts.wording import CutTeller
from sagitta.methods.integer.relaxations import Solvers
from sagitta.methods.integer.story import integer_story
from sagitta.methods.integer.telling import IntegerMethod, subrun_of
from sagitta.story.rulebook import Rulebook, Variation

MOST_CUTS = 300


class CutRulebook(Rulebook):
    """The cuts have one set of rules."""

    def variations(self, base: Settings) -> list[Variation]:
        return [Variation(base, "Cuts", "Largest fractional part", base.method.title)]


def cutting_planes(solvers: Solvers) -> IntegerMethod:
    """Makes the record. Both methods for its relaxations must keep a tableau."""
    return IntegerMethod(
        name="cuts",
        title="Gomory's cuts",
        about="Slices fractional corners off the region, until the best corner is whole.",
        search=partial(CuttingPlanes, solvers),
        arithmetics=("exact",),
        limit=MOST_CUTS,
        rulebook=CutRulebook(),
        own_story=integer_story,
        teller=CutTeller,
        subrun_of=subrun_of,
        traits=Traits(has_working_set=False, is_integer=True, unit="cut"),
    )
