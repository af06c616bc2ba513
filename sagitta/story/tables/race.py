"""A race's table: a row for each rule."""

from collections.abc import Sequence
from statistics import fmean

from sagitta.engine.race import Outcome, Results
from sagitta.engine.work import ABOUT
from sagitta.story.schema import Table, TableRow
from sagitta.story.text.names import RESCUES, STATUSES


def in_words(outcome: Outcome) -> str:
    """Writes a run's iterations with what had a hand in them, or why it has no count."""
    if not outcome.has_count:
        return STATUSES.get(outcome.status, "Cannot run").lower()
    remarks = [
        RESCUES.get(outcome.guard_cause or "", "a cycle" if outcome.cycled else ""),
        f"{outcome.degenerate:,} degenerate" if outcome.degenerate else "",
        "retried" if outcome.is_retry else "",
    ]
    said = ", ".join(filter(None, remarks))
    return f"{outcome.iterations:,}" + (f" ({said})" if said else "")


def standings(results: Results, labels: Sequence[str]) -> Table:
    """Makes the table of each rule's iterations, with its degenerate pivots and cycles apart."""
    rows: list[TableRow] = []
    for rule, label in enumerate(labels):
        outcomes = results.of_rule(rule)
        unaided = [each for each in outcomes if each.is_unaided]
        counts = [each.iterations for each in unaided]
        cells = [
            label,
            f"{fmean(counts):,.2f}" if counts else "–",
            f"{min(counts):,} to {max(counts):,}" if counts else "–",
            f"{fmean(each.degenerate for each in unaided):,.2f}" if counts else "–",
            f"{sum(each.cycled for each in outcomes):,}",
            f"{sum(not (each.cycled or each.is_unaided) for each in outcomes):,}",
        ]
        if results.is_uneven:
            cells.append(f"{fmean(e.multiplications for e in unaided):,.0f}" if counts else "–")
        rows.append({"cells": [[cell] for cell in cells]})
    head = ("rule", f"mean {results.unit}", "range", "of them degenerate", "cycles", "not finished")
    return {
        "title": [f"{len(results.problems):,} problems" if results.problems[1:] else "The work"],
        "head": [[each] for each in (*head, *["mean multiplications"] * results.is_uneven)],
        "rows": rows,
        "style": "report",
        "note": [
            "The means are of the runs that the rule finished by itself.",
            *[" ", ABOUT] * results.is_uneven,
        ],
    }
