"""`sagitta.compare`: a race of rules, for scripts and notebooks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from typing import Any

from sagitta.api import Run, load, solve
from sagitta.catalogue import ranges
from sagitta.engine.race import CANNOT_RUN, Outcome, Results, check_size, unit_of
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem

Given = str | PathLike[str] | Problem


@dataclass(frozen=True, repr=False)
class Comparison:
    """Some rules on some problems. A notebook shows its table, or for one problem the player."""

    _problems: list[str]
    _labels: list[str]
    _runs: list[list[Run | InputError]]  # by problem, and then by rule

    @cached_property
    def _results(self) -> Results:
        outcomes = [list(map(Outcome.of, row)) for row in self._runs]
        return Results(self._problems, outcomes, unit_of(run.settings for run in self.runs if run))

    @property
    def runs(self) -> list[Run | None]:
        """The run of each row of the table. None where a rule cannot run on that problem."""
        return [run if isinstance(run, Run) else None for row in self._runs for run in row]

    @cached_property
    def table(self) -> Any:
        """A pandas DataFrame with a row for each run."""
        from pandas import DataFrame

        from sagitta.export.race import race_columns, race_rows

        return DataFrame(
            race_rows(self._results, self._labels), columns=race_columns(self._results)
        )

    def figure(self, chart: str | None = None, *, log: bool = False) -> Any:
        """Gives a Plotly figure: `growth`, `spread` or `wins`. By default, the first it has."""
        from plotly.graph_objects import Figure

        from sagitta.export.race_charts import race_charts

        charts = race_charts(self._results, self._labels, is_log=log)
        if chart is not None and chart not in charts:
            raise InputError(f"this race has no chart {chart!r}", hint=f"Use {', '.join(charts)}.")
        return Figure(charts[chart or next(iter(charts))]).update_layout(template="plotly_white")

    def worst(self, rule: str) -> Comparison:
        """Gives the problem on which a rule loses most, with the rival that beats it there."""
        if rule not in self._labels:
            hint = f"There are {', '.join(self._labels)}."
            raise InputError(f"no rule has the label {rule!r}", hint=hint)
        problem, *pair = self._results.worst_case(self._labels.index(rule))
        rules = list(dict.fromkeys(pair))
        runs = [self._runs[problem][k] for k in rules]
        return Comparison([self._problems[problem]], [self._labels[k] for k in rules], [runs])

    def __repr__(self) -> str:
        where = self._problems[0] if len(self._problems) == 1 else f"{len(self._problems)} problems"
        return f"<Comparison of {', '.join(self._labels)} on {where}>"

    def _repr_html_(self) -> str:
        from sagitta.export.html import notebook_html
        from sagitta.export.markup import table_html
        from sagitta.stored.links import MOST_PANES
        from sagitta.story.tables.race import standings

        if len(self._problems) > 1:
            return table_html(standings(self._results, self._labels))
        runs = [run for run in self.runs if run][:MOST_PANES]
        return self.table.to_html(index=False) + (notebook_html(runs, {}) if runs else "")


def compare(
    problems: Given | Iterable[Given], rules: Mapping[str, Mapping[str, Any]]
) -> Comparison:
    """Runs every rule on every problem. `rules` maps a label to the keywords of `solve`.

    A family's parameter may be a range, as in `random:n=10,m=10,seed=1..100`.

    >>> rules = {"Dantzig": {"method": "simplex"}, "mine": {"method": "simplex", "enter": "=index"}}
    >>> compare("klee-minty-cube:n=3..4", rules).table["iterations"].tolist()
    [7, 1, 15, 1]
    """
    if not (isinstance(rules, Mapping) and all(isinstance(r, Mapping) for r in rules.values())):
        hint = 'Write it like {"Bland": {"method": "simplex", "enter": "bland"}}.'
        raise InputError("the rules must map each label to keywords of solve", hint=hint)
    is_many = isinstance(problems, Iterable) and not isinstance(problems, str)
    given = [each for listed in (problems if is_many else [problems]) for each in _spelt(listed)]  # type: ignore[union-attr]
    if not (given and rules):
        raise InputError("a comparison needs a problem and a rule")
    check_size(len(given), len(rules))
    loaded = [load(each) for each in given]
    names = Counter(problem.name for problem in loaded)
    return Comparison(
        [f"{p.name} ({k})" if names[p.name] > 1 else p.name for k, p in enumerate(loaded, 1)],
        list(map(str, rules)),
        [[_attempt(problem, flags) for flags in rules.values()] for problem in loaded],
    )


def _spelt(given: Any) -> list[Any]:
    return ranges.members(given) if isinstance(given, str) and ranges.has_range(given) else [given]


def _attempt(problem: Problem, flags: Mapping[str, Any]) -> Run | InputError:
    try:
        return solve(problem, **flags)
    except InputError as error:
        if error.code not in CANNOT_RUN or any(map(callable, flags.values())):
            raise
        return error
