"""What an experiment is made of: cases, each with the article's figure and the runs behind ours."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Trial(NamedTuple):
    """One problem to solve, with its settings."""

    problem: str  # a catalogue name
    settings: Mapping[str, Any]


class Outcome(NamedTuple):
    """What one trial measured."""

    status: str
    iterations: int
    seconds: float  # of processor time
    arithmetic: str
    objective: float | None
    least_residual: float | None
    least_multiplier: float | None


@dataclass(frozen=True)
class Case:
    """One figure of the article. Ours is the mean of the iterations over `problems`."""

    label: str
    problems: tuple[str, ...]
    settings: Mapping[str, Any]
    article: float | str | None  # words where it gives no number, None where it gives nothing
    margin: float = 0  # how far ours may be from an approximate figure, and still agree
    sample: int = 0  # how many random problems the article's figure is the mean of
    last_pass: int = 0  # 1 where the article seems to count the pass that finds no pivot
    why: str = ""  # shown if they differ
    series: str = ""  # its line or bar in the chart, if it has one
    x: int | str = 0
    article_seconds: float | None = None
    also: tuple[str, ...] = ()  # other arithmetics to show beside ours

    def trials(self) -> list[Trial]:
        """Lists the runs that this figure needs."""
        others = [Trial(self.problems[0], {**self.settings, "arithmetic": a}) for a in self.also]
        return [Trial(problem, self.settings) for problem in self.problems] + others


@dataclass(frozen=True)
class Experiment:
    """One of the article's tables or figures, and the cases that rerun it."""

    name: str
    title: str
    about: str
    cases: Callable[[bool], Iterable[Case]] = field(repr=False)  # at full sizes, or quick ones
    x_title: str = ""
    chart: str = "bars"  # or points, or growth (on a log scale), or seconds
    shows_accuracy: bool = False
