"""The simplex methods' rules, with the name that people see for each and a line of help."""

from collections.abc import Iterator

from sagitta.engine.method import TIES, Name, Remedy, Settings
from sagitta.methods.simplex.options import SimplexOptions
from sagitta.story.rulebook import Control, Rulebook
from sagitta.story.text.names import PHASE_ONES

TIE_RULES = {
    "first": Name("Least index", "Of those that tie, the variable with the least index."),
    "first-row": Name("First row", "Of those that tie, the one nearest the top."),
    "lexicographic": Name("Lexicographic", "Compares the rows of B⁻¹ in turn. It prevents cycles."),
    "largest-pivot": Name("Largest pivot", "Of those that tie, the one with the largest pivot."),
    "artificial-first": Name("Artificials first", "An artificial variable leaves if it can."),
}
SLACKS = {
    "own": Name("Start from them", "An equation with a slack of its own needs no artificial."),
    "ignored": Name("Ignore them", "Every equation gets an artificial variable."),
}


class DictionaryRulebook(Rulebook):
    """The rules that any method offers that pivots on a dictionary."""

    def describe(self, settings: Settings) -> list[str]:
        """Lists the parts of a run's name, with an unusual tie rule."""
        if settings.ties in TIES:
            return super().describe(settings)
        return [*super().describe(settings), f"ties: {TIE_RULES[settings.ties].name.lower()}"]

    def controls(self, settings: Settings) -> list[Control]:
        """Lists the controls of the Rules menu, the tie rule included."""

        def settle(rule: str) -> Settings:
            return settings.changed(ties=TIES[0] if rule == "first" else rule)

        now, rules = "first" if settings.ties in TIES else settings.ties, settings.method.tie_rules
        ties = Control("ties", "Ties in the ratio test", rules, now, settle, "ties")
        return [*super().controls(settings), ties]


class SimplexRulebook(DictionaryRulebook):
    """The rules that the primal simplex method offers."""

    def describe(self, settings: Settings) -> list[str]:
        """Lists the parts of a run's name, with an unusual phase 1 or use of slacks."""
        start = (
            [PHASE_ONES[settings.of(SimplexOptions).phase_one].name]
            if settings.of(SimplexOptions).phase_one != "two-phase"
            else []
        )
        return [
            *super().describe(settings),
            *start,
            *(["own slacks ignored"] if settings.of(SimplexOptions).slacks != "own" else []),
        ]

    def controls(self, settings: Settings) -> list[Control]:
        """Lists the controls of the Rules menu, phase 1 and the slacks included."""
        return [
            *super().controls(settings),
            Control.of(settings, "phase_one", "From an infeasible origin", PHASE_ONES, column=1),
            Control.of(
                settings, "slacks", "Slacks that you typed", SLACKS, group="start", column=1
            ),
        ]


def remedies(settings: Settings) -> Iterator[Remedy]:
    """Gives what to try when floats fail."""
    if settings.enter_rule != "steepest-edge":
        yield Remedy({"enter": "steepest-edge"}, "with the rule steepest-edge")
