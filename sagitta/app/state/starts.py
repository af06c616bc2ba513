"""A chosen start stays on its constraints through an edit, while the method can begin there."""

from sagitta.engine.method import Settings
from sagitta.engine.solver import try_start
from sagitta.formats.amending.rows import named_rows, paired
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem


def moved(rules: Settings, old: Problem, new: Problem, removed: int | None = None) -> Settings:
    """Renumbers the rules' start for `new`, or drops it if a part of it is gone."""
    if not rules.has_start or not set(old.variables) & set(new.variables):
        return rules.portable
    numbers = _new_numbers(old, new, removed)
    if rules.basis:  # which names slacks by their rows' numbers
        is_shifted = any(numbers.get(j) != j for j in range(1, old.m + 1))
        return rules.portable if is_shifted else rules.by_rule
    if not numbers.keys() >= set(rules.start):
        return rules.portable
    return rules.changed(start=tuple(numbers[j] for j in rules.start))


def if_it_suits(rules: Settings, problem: Problem) -> Settings:
    """Gives the rules, without their start if a run of this problem could not begin there."""
    try:
        if rules.has_start:
            try_start(problem, rules)
    except InputError:
        return rules.portable
    return rules


def _new_numbers(old: Problem, new: Problem, removed: int | None) -> dict[int, int]:
    """Maps the old numbers of the constraints that are still there to their new ones."""
    if removed:
        return {j: j - (j > removed) for j in range(1, old.m + 1) if j != removed}
    before, after = named_rows(old), named_rows(new)
    places = {row: k for k, row in enumerate(after)}
    numbers = {}
    for j, k in paired(before, after):
        if j and k and before[j] == after[k]:
            numbers[j] = k
        elif j and (found := places.get(before[j], k)):  # its line may have moved
            numbers[j] = found
    return numbers
