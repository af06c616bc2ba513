"""A problem with other numbers, and its story with the same ones.

Part of generator 3, whose output never changes.
"""

import re
from collections import Counter
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from sagitta import formats
from sagitta.formats.numbers import read_number
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.stored import upgrade
from sagitta.teaching.tasks.dice import Dice
from sagitta.teaching.tasks.task import Task

UNFIT = 100  # a gap from here on rules a variant out, and a smaller one only makes it less welcome
_DRAWS, _CHANGES_A_DRAW, _ENOUGH_TRIES = 25, 6, 14
_EASY_DENOMINATOR = 12
_NUMERAL = re.compile(r"(?<![\w.])[0-9]+(?:[.,][0-9]+)*")
# These hold no number of a story: values, code, links, headings, list marks, indices.
_NO_NUMBERS = re.compile(
    r"(?m)\{\{.*?\}\}|`[^`]*`|\]\([^)]*\)|^#.*|^ *[0-9]+[.)] |[_^]\{[^}]*\}|\^[0-9]+"
)
_PERCENT = re.compile(r" ?(\\?%|per ?cent)")
_IN_WORDS = {
    word: value
    for value, words in enumerate(
        (
            *("two twice double half", "three third thirds", "four quarter", "five fifth"),
            *("six", "seven", "eight", "nine", "ten tenth", "eleven", "twelve dozen"),
        ),
        2,
    )
    for word in words.split()
}


class Numeral(NamedTuple):
    """A number as it stands in a text."""

    start: int
    end: int
    value: Fraction


class Variant(NamedTuple):
    """A problem with other numbers."""

    text: str
    problem: Problem
    values: Mapping[Fraction, Fraction]  # in place of those that the story states


def _numerals(text: str) -> Iterator[Numeral]:
    for match in _NUMERAL.finditer(text):
        with suppress(InputError):
            has_thousands = re.fullmatch(r"[1-9][0-9]{0,2}(,[0-9]{3})+", match[0])
            yield Numeral(
                *match.span(), read_number(match[0], decimal_mark="." if has_thousands else "")
            )


def _numerals_of_a_story(story: str) -> list[Numeral]:
    return list(_numerals(_NO_NUMBERS.sub(lambda match: " " * len(match[0]), story)))


def stated_in(story: str) -> set[Fraction]:
    """Gives the numbers that a story states in figures."""
    return {each.value for each in _numerals_of_a_story(story)}


def states_the_point(story: str, point: Sequence[Fraction], problem: Problem) -> bool:
    """Tells whether a story gives a point: entry by entry, or by numbers that the problem lacks."""
    told = [each.value for each in _numerals_of_a_story(story)]
    entries = [
        part
        for value in map(abs, point)
        for part in (
            [value] if value in told or value.denominator == 1 else value.as_integer_ratio()
        )
    ]
    is_listed = any(told[k : k + len(entries)] == entries for k in range(len(told)))
    is_told = {*entries} - {0} <= {*told} and {*entries} - {0, *map(abs, problem.numbers)}
    return any(point) and bool(is_listed or is_told)


def _rewritten(text: str, values: Mapping[Numeral, Fraction], *, is_story: bool = False) -> str:
    """Puts other values in place of some numerals. A story keeps its way of writing each."""
    for (start, end, old), value in sorted(values.items(), reverse=True):
        written, was = f"{Decimal(value.numerator) / value.denominator:f}", text[start:end]
        if is_story and (decimals := re.fullmatch(r"[0-9]+([.,])([0-9]{1,2})", was)):
            written = f"{float(value):.{len(decimals[2])}f}".replace(".", decimals[1])
        elif is_story and "," in was and old.denominator == 1:
            written = f"{int(value):,}"
        text = text[:start] + written + text[end:]
    return text


def retold(story: str, values: Mapping[Fraction, Fraction]) -> str:
    """Gives a story with a variant's numbers."""
    found = (each for each in _numerals_of_a_story(story) if each.value in values)
    return _rewritten(story, {each: values[each.value] for each in found}, is_story=True)


def _near(value: Fraction) -> list[Fraction]:
    """Lists numbers of about this size, and as round. None is 1, which a story may not follow."""
    unit = Fraction(1)
    while value % unit:
        unit /= 10
    steps = (unit * k * 10**power for power in range(12) for k in (1, 5))
    unit = max(each for each in steps if each == unit or (not value % each and value >= 8 * each))
    count = int(value / unit)
    reach = max(2, round(count * Fraction(2, 5)))
    near = (k * unit for k in range(max(1, count - reach), count + reach + 1))
    return [each for each in near if each != 1]


def _pattern(problem: Problem) -> object:
    """Gives all that a variant keeps: the names, the relations, and every number's sign."""
    rows = [(row.name, row.relation, [i for i, _ in row.terms]) for row in problem.constraints]
    return problem.variables, problem.sense, rows, [(v > 0) - (v < 0) for v in problem.numbers]


class Template:
    """A problem's text, with the numbers that can change without making its story false."""

    def __init__(self, text: str, story: str, *, is_hidden: bool) -> None:
        """With `is_hidden`, students see the story alone.

        Raises InputError if nothing can change.
        """
        self.problem = upgrade.read_text(text, name="exercise").problem
        self.text, self._pattern = text, _pattern(self.problem)
        told, fixed = Counter[Fraction](), set[Fraction]()
        for _, end, value in _numerals_of_a_story(story):
            told[value] += 1
            fixed |= {value, value / 100} if _PERCENT.match(story, end) else set()
        words = re.findall("[a-z]+", story.lower())
        spelt = {Fraction(_IN_WORDS[word]) for word in words if word in _IN_WORDS}
        fixed |= spelt | ({Fraction(1, 2)} if "half" in words else set())
        numerals = self._numbers()
        counts = Counter(each.value for each in numerals)
        unstated = sorted(counts.keys() - told.keys() - fixed)
        self._has_story = is_hidden or 2 * len(unstated) <= len(counts)
        if not self._has_story:  # so each number may go its own way
            self.text = formats.write_text(self.problem)
            self.groups = [[each] for each in self._numbers() if each.value not in told]
        elif unstated:
            raise InputError(
                f"the problem has {float(unstated[0]):g}, which the story does not state, so other "
                "numbers could make the story false",
                hint="Write it in the story's own numbers, as in 40/2 or (30 - 10).",
            )
        else:
            free = (v for v in counts if v not in fixed and told[v] <= counts[v])
            self.groups = [[each for each in numerals if each.value == v] for v in free]
        if not self.groups:
            raise InputError("the problem has no number that can change")

    def _read(self, values: Mapping[Numeral, Fraction]) -> Problem | None:
        """Reads the text with other values. None if that is another kind of problem."""
        with suppress(InputError):
            problem = upgrade.read_text(_rewritten(self.text, values), name="exercise").problem
            return problem if _pattern(problem) == self._pattern else None
        return None

    def _numbers(self) -> list[Numeral]:
        """Lists the numerals that are the problem's numbers, and not its labels, 0 or 1."""

        def is_a_number(each: Numeral) -> bool:
            nudged = self._read({each: each.value * Fraction(1001, 1000)})
            return (
                nudged not in (None, self.problem)
                and self._read({each: each.value}) == self.problem
            )

        return [
            each for each in _numerals(self.text) if each.value not in (0, 1) and is_a_number(each)
        ]

    def _variant(self, drawn: Sequence[Fraction]) -> Variant | None:
        pairs = list(zip(self.groups, drawn, strict=True))
        values = {numeral: value for group, value in pairs for numeral in group}
        if (problem := self._read(values)) is None:
            return None
        stated = {group[0].value: value for group, value in pairs if self._has_story}
        return Variant(_rewritten(self.text, values), problem, stated)

    def vary(
        self, dice: Dice, gap_of: Callable[[Problem], int], taken: Container[Problem] = ()
    ) -> Variant | None:
        """Draws numbers, and changes one at a time, until the problem is as wanted.

        None if never.
        """
        options = [_near(group[0].value) for group in self.groups]
        best: tuple[int, Variant | None] = UNFIT, None
        tries = 0
        for _ in range(_DRAWS):
            trial = drawn = list(map(dice.pick, options))
            least = None
            for _ in range(_CHANGES_A_DRAW):
                variant, tries = self._variant(trial), tries + 1
                is_new = (
                    variant and variant.problem != self.problem and variant.problem not in taken
                )
                gap = gap_of(variant.problem) if variant and is_new else 100 * UNFIT
                if gap < best[0]:
                    best = gap, variant
                if best[1] and (not best[0] or tries >= _ENOUGH_TRIES):
                    return best[1]
                if least is None or gap <= least:
                    drawn, least = trial, gap
                k = dice.between(0, len(drawn) - 1)
                trial = [*drawn[:k], dice.pick(options[k]), *drawn[k + 1 :]]
        return best[1]


def gap_from(tasks: Sequence[Task]) -> Callable[[Problem], int]:
    """Makes the measure of how far a variant is from being the same work, in all these tasks."""
    wanted = [(task, task.difficulty(), task.out_of) for task in tasks]

    def gap(variant: Problem) -> int:
        total = 0
        for task, (ending, steps, denominator), out_of in wanted:
            try:
                other = type(task)(variant, task.spec_on(variant))
                found = other.difficulty()
            except InputError:
                return 50 * UNFIT
            unmet = 3 * (found.ending != ending) + abs(found.steps - steps)
            if unmet or other.out_of != out_of:
                return UNFIT * (1 + unmet)
            total += (
                (found.denominator - 1) // max(2 * denominator, _EASY_DENOMINATOR)
            ).bit_length()
        return min(total, UNFIT - 1)

    return gap
