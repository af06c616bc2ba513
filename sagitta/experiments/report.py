"""Ours beside the article's: an experiment's outcomes as rows."""

import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import sqrt
from statistics import fmean, stdev
from typing import Any
from urllib.parse import urlencode

from sagitta.engine.record import VERDICTS
from sagitta.experiments.cases import Case, Experiment, Outcome, Trial
from sagitta.formats.cells import for_excel
from sagitta.methods.registry import configure
from sagitta.stored.upgrade import version_for

LONGEST_LINKED_RUN = 300
STANDARD_ERRORS = 3


@dataclass(frozen=True)
class ReportRow:
    """One of the article's figures, beside what our runs gave."""

    experiment: Experiment
    case: Case
    outcomes: Sequence[Outcome]  # one for each of the case's problems
    beside: Sequence[Outcome]  # one for each of its other arithmetics

    @property
    def ours(self) -> float | None:
        """The mean over the runs that reached a verdict."""
        return _tidy(fmean(self._counts) + self.case.last_pass) if self._counts else None

    @property
    def _counts(self) -> list[int]:
        return [run.iterations for run in self.outcomes if run.status in VERDICTS]

    @property
    def margin(self) -> float:
        """How far ours may be from the article's. Two means may differ by chance."""
        counts, sample = self._counts, self.case.sample
        if not sample or len(counts) < 2:
            return self.case.margin
        error = stdev(counts) * sqrt(1 / sample + 1 / len(counts))
        return self.case.margin + STANDARD_ERRORS * error

    @property
    def seconds(self) -> float:
        """The mean time of the runs."""
        return fmean(run.seconds for run in self.outcomes)

    @property
    def agrees(self) -> bool | None:
        """Whether ours agrees with the article's figure. None where it has none."""
        article, ours = self.case.article, self.ours
        if article is None:
            return None
        if isinstance(article, str) or ours is None:
            return isinstance(article, str) and ours is None
        return abs(ours - article) <= self.margin

    @property
    def link(self) -> str | None:
        """The link that opens the case's first problem in the stepper."""
        if self.outcomes[0].iterations > LONGEST_LINKED_RUN:
            return None
        name = self.case.problems[0]
        version = {"v": version_for(name)} if version_for(name) > 1 else {}
        return "/?" + urlencode({"problem": name, **self.case.settings, **version})

    def to_dict(self) -> dict[str, Any]:
        """Gives the row as a record, for JSON and CSV."""
        case, settings = self.case, configure(**self.case.settings)
        verdicts = Counter(run.status for run in self.outcomes).most_common()
        several = len(self.outcomes) > 1
        row: dict[str, Any] = {
            "table": self.experiment.name,
            "case": case.label,
            "problem": case.problems[0],
            "method": settings.method.name,
            "options": settings.value("options") if settings.method.traits.lettered else None,
            "arithmetic": self.outcomes[0].arithmetic,
            "article": _tidy(case.article) if isinstance(case.article, float) else case.article,
            "ours": self.ours,
            "agrees": self.agrees,
            "status": ", ".join(f"{k} {s}" if several else s for s, k in verdicts),
        }
        for arithmetic, run in zip(case.also, self.beside, strict=True):
            row[f"in_{arithmetic}"] = run.iterations if run.status in VERDICTS else None
        if self.experiment.shows_accuracy:
            exact, rounded = self.outcomes[0].objective, self.beside[0]
            found = rounded.objective
            row["optimum_error"] = None if exact is None or found is None else abs(found - exact)
            row["least_residual"] = rounded.least_residual
            row["least_multiplier"] = rounded.least_multiplier
        if case.sample:
            row["margin"] = round(self.margin, 1)
        if self.experiment.chart == "seconds":
            row["pivots"] = self.ours and self.ours - case.last_pass
            row |= {"article_seconds": case.article_seconds, "seconds": round(self.seconds, 4)}
        return row | {"why": case.why if self.agrees is False else ""}


def trials_of(experiment: Experiment, full: bool) -> list[Trial]:
    """Lists every run that an experiment needs."""
    return [trial for case in experiment.cases(full) for trial in case.trials()]


def rows_of(experiment: Experiment, full: bool, outcomes: Iterable[Outcome]) -> list[ReportRow]:
    """Makes the report's rows from the outcomes of `trials_of`, in their order."""
    ordered = iter(outcomes)
    return [
        ReportRow(
            experiment,
            case,
            [next(ordered) for _ in case.problems],
            [next(ordered) for _ in case.also],
        )
        for case in experiment.cases(full)
    ]


def summary(rows: Sequence[ReportRow]) -> str:
    """Says how many figures agree with the article's."""
    judged = [row.agrees for row in rows if row.agrees is not None]
    return f"{sum(judged)} of {len(judged)} figures agree with the article's."


def reasons(rows: Iterable[ReportRow]) -> list[str]:
    """Lists why figures differ, each reason once."""
    return list(dict.fromkeys(row.case.why for row in rows if row.agrees is False and row.case.why))


def shown(rows: Sequence[ReportRow]) -> list[dict[str, Any]]:
    """Gives the rows for reading, with no constant column, and with reasons by number."""
    records, whys = [row.to_dict() for row in rows], reasons(rows)
    for record in records:
        note = f" ({whys.index(record['why']) + 1})" if record["why"] else ""
        record["agrees"] = {True: "yes", False: f"no{note}", None: None}[record["agrees"]]
    dull = {"table", "problem", "why"} | {
        key
        for key in ("method", "options", "arithmetic", "status")
        if len({record[key] for record in records} - {None}) <= 1
    }
    return [{k.replace("_", " "): v for k, v in r.items() if k not in dull} for r in records]


def sortable(records: Sequence[dict[str, Any]]) -> list[dict[str, Any]]:
    """Moves words, such as “fails”, out of the columns of numbers, so that those sort."""
    mixed = (
        [
            key
            for key in records[0]
            if {isinstance(r[key], str) for r in records if r.get(key) is not None} == {True, False}
        ]
        if records
        else []
    )

    def cells(record: dict[str, Any]) -> Iterator[tuple[str, Any]]:
        for key, value in record.items():
            is_word = key in mixed and isinstance(value, str)
            yield key, None if is_word else value
            if key in mixed:
                yield f"{key} says", value if is_word else None

    return [dict(cells(record)) for record in records]


def cell(value: object) -> str:
    """Writes a value for a table's cell."""
    return "" if value is None else f"{value:.4g}" if isinstance(value, float) else str(value)


def to_csv(rows: Iterable[ReportRow]) -> str:
    """Writes the rows as CSV."""
    records = [row.to_dict() for row in rows]
    text = io.StringIO()
    writer = csv.DictWriter(text, list({key: None for record in records for key in record}))
    writer.writeheader()
    writer.writerows(records)
    return for_excel(text.getvalue())


def _tidy(value: float) -> float:
    """Rounds a mean to two places, or to a whole number if it is one."""
    return int(value) if value.is_integer() else round(value, 2)
