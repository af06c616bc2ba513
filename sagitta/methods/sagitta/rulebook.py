"""The Sagitta method's rules, with the name that people see for each and a line of help."""

from collections.abc import Iterator
from functools import partial

from sagitta.engine.method import Name, Remedy, Settings
from sagitta.engine.rules.own import is_own
from sagitta.methods.sagitta import letters
from sagitta.methods.sagitta.options import ADD_MEASURES, SagittaOptions
from sagitta.story.rulebook import (
    Control,
    Rulebook,
    Variation,
    compared_rules,
    enter_formula,
    formula_control,
    with_own,
)
from sagitta.story.text.names import ORDERINGS, SCALINGS, rule_name

ADD_RULES = {
    "obtuse-to-d": Name(
        "Most obtuse to d", "Least aᵀd/‖a‖: the widest angle with the direction d."
    ),
    "opposed-to-d": Name(
        "Most opposed to d", "Least aᵀd, so rescaling a constraint changes its score."
    ),
    "obtuse-to-c": Name(
        "Most obtuse to −c", "Least aᵀ(−c)/‖a‖: scores against the first direction, −c."
    ),
    "opposed-to-c": Name("Most opposed to −c", "Least aᵀ(−c), without normalising."),
    "obtuse-to-both": Name("Most obtuse to d − c", "Least aᵀ(d − c)/‖a‖: a blend of d and −c."),
    "opposed-to-both": Name("Most opposed to d − c", "Least aᵀ(d − c), without normalising."),
}
_ADD_FORMULAS = {"=slope^2/norm2": "Most obtuse to d", "=slope": "Most opposed to d"}
ARTICLE_NAMES = {"spasag": "SpaSag", "relsag": "RelSag"}
VARIANTS = {
    "spasag": Name("Put up with them", "SpaSag: restarts only if one is left at the end."),
    "relsag": Name(
        "Drop at once", "RelSag: drops a constraint as soon as its multiplier is negative."
    ),
}
REMOVALS = {
    "normalised": Name("Normalised", "A drop or restart removes the least y/‖a‖."),
    "as-written": Name("As written", "A drop or restart removes the least y."),
}
UPDATING = {
    "recompute": Name("Recompute", "Residuals and d are computed afresh at each step."),
    "update": Name(
        "Update", "They are carried from step to step. Only floats can tell the difference."
    ),
}
DROPS = {
    "most-negative": Name("Most negative", "RelSag drops the most negative multiplier."),
    "lawson-hanson": Name("Lawson–Hanson", "RelSag drops the first multiplier to cross 0."),
}
POINTS = {
    "min-norm": Name("Least norm", "The point on the working constraints nearest the origin."),
    "basic": Name("Basic", "The point on them whose non-pivot variables are 0."),
}
TIES = {
    "all": Name(
        "All leave", "Every constraint that ties in the ratio test leaves: the basis shrinks."
    ),
    "first": Name("First leaves", "Of those that tie, the one with the least index leaves."),
    "most-obtuse": Name(
        "Largest δ leaves", "Of those that tie, the one with the largest δ leaves."
    ),
}


def with_enter_rule(settings: Settings, rule: str) -> Settings:
    """Gives the settings with this enter rule, spelt with the five letters where they suffice."""
    if rule == "dantzig":
        return settings.changed(weighting="as-written", enter=None)
    return settings.changed(weighting="normalised", enter=None if rule == "normalised" else rule)


def _other_options(settings: Settings) -> list[str]:
    """Names the unusual options that the five letters do not show."""
    flags, own = settings.flags(), settings.of(SagittaOptions)
    parts = ["basic point"] if "point" in flags else []
    parts += [TIES[settings.ties].name.lower()] if "ties" in flags else []
    return parts + ([DROPS[own.drop].name] if "drop" in flags and own.relsag else [])


class SagittaRulebook(Rulebook):
    """The rules that the Sagitta method offers, and their names."""

    def signature(self, settings: Settings) -> str:
        """Names the settings as the article does, such as "SpaSag snnns"."""
        own = settings.of(SagittaOptions)
        return f"{ARTICLE_NAMES[own.variant]} {own.options}"

    def describe(self, settings: Settings) -> list[str]:
        """Lists the parts of a run's name, in the article's terms."""
        enter = [rule_name(settings.enter)] if settings.enter else []
        add = settings.of(SagittaOptions).add
        enter += [f"adding by {rule_name(add)}"] if is_own(add) else []
        return [self.signature(settings), *enter, *_other_options(settings)]

    def describe_plainly(self, settings: Settings) -> list[str]:
        """Lists the parts of a run's name, in plain words."""
        own, usual = settings.of(SagittaOptions), SagittaOptions()
        parts = [settings.method.title] + (["dropping at once"] if own.relsag else [])
        if own.add != usual.add:
            is_ours = own.add in ADD_RULES
            parts.append(
                ADD_RULES[own.add].name.lower() if is_ours else f"adding by {rule_name(own.add)}"
            )
        if settings.enter_rule != usual.enter_rule:
            parts.append(rule_name(settings.enter_rule))
        if settings.enter and own.weighting != usual.weighting:
            parts += ["removals as written"]
        parts += ["updating"] if own.residuals != usual.residuals else []
        return parts + _other_options(settings)

    def controls(self, settings: Settings) -> list[Control]:
        """Lists the controls of the Rules menu."""

        def spell(typed: str) -> Settings:
            return settings.changed(**letters.read(typed.strip().lower()), enter=None)

        def weigh(weighting: str) -> Settings:
            return settings.changed(weighting=weighting, enter=settings.enter_rule)

        of, enter = partial(Control.of, settings), partial(with_enter_rule, settings)
        rules, own = settings.method.enter_rules, settings.of(SagittaOptions)
        controls = [
            of("add", "Add rule", with_own(ADD_RULES, own.add)),
            formula_control(settings, "add", "Add rule", ADD_MEASURES, _ADD_FORMULAS, column=1),
            enter_formula(settings),
            Control("options", "The article's five letters", {}, own.options, spell),
            Control(
                "enter",
                "Enter rule",
                with_own(rules, settings.enter_rule),
                settings.enter_rule,
                enter,
                column=1,
            ),
            of("variant", "Negative multipliers", VARIANTS, column=1),
            of("ties", "Ties in the ratio test", TIES, group="ties"),
            of("point", "The point x", POINTS, group="ties"),
            Control("weighting", "Removals", REMOVALS, own.weighting, weigh, "ties", 1),
        ]
        if own.relsag:
            controls.append(of("drop", "Drop rule", DROPS, group="ties", column=1))
        of_floats = partial(of, group="arithmetic", column=1)
        if settings.arithmetic in ("float", "sparse"):
            controls.append(of_floats("scaling", "Scaling", SCALINGS))
            controls.append(of_floats("residuals", "Residuals and d", UPDATING))
        if settings.arithmetic == "sparse":
            controls.append(of_floats("ordering", "Ordering", ORDERINGS))
        return controls

    def variations(self, base: Settings) -> list[Variation]:
        """Lists every combination of variant, add rule and enter rule, to compare."""
        return [
            Variation(
                with_enter_rule(base.changed(variant=variant, add=add), enter),
                f"Sagitta{', dropping at once' if variant == 'relsag' else ''}",
                ADD_RULES[add].name,
                rule_name(enter),
            )
            for variant in VARIANTS
            for add in ADD_RULES
            for enter in compared_rules(base)
        ]


def remedies(settings: Settings) -> Iterator[Remedy]:
    """Gives what to try when floats fail."""
    if settings.of(SagittaOptions).residuals == "update":
        yield Remedy({"residuals": "recompute"}, "without the updating formulae", is_first=True)
    if settings.scaling != "cplex92":
        yield Remedy({"scaling": "cplex92"}, "with the scaling cplex92")
