"""A run, a comparison or their problem as the text of a file, by the file's ending."""

from collections.abc import Sequence
from dataclasses import replace

from sagitta import formats
from sagitta.engine.run import Run
from sagitta.export.data import link_of, run_csv, run_json
from sagitta.export.tables import corners_csv, report_csv
from sagitta.formats import Written
from sagitta.formats.numbers import rounding_notes
from sagitta.formats.reading import shown
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.stored import links
from sagitta.stored.links import Link

PROBLEM_ENDINGS = (".mps", ".lp", ".txt")
ENDINGS = (".html", ".tex", ".svg", ".json", ".csv", *PROBLEM_ENDINGS)
# These are taken for endings of their own.
SLIDES, REPORT_CSV, REPORT_TEX = "-slides.tex", "-sensitivity.csv", "-sensitivity.tex"


def check_ending(ending: str) -> None:
    """Refuses a file ending that no export has."""
    if ending.lower() not in ENDINGS:
        what = f"a file that ends in {shown(ending)}" if ending else "a file with no ending"
        raise InputError(f"Sagitta cannot write {what}", hint=f"Use one of {', '.join(ENDINGS)}.")


def export(runs: Sequence[Run], ending: str, link: Link | None = None) -> Written:
    """Writes up to four runs in the format of a file ending. The link gives the view."""
    if ending not in (SLIDES, REPORT_CSV, REPORT_TEX):
        check_ending(ending)
    ending = ending.lower()
    if ending in PROBLEM_ENDINGS:
        return export_problem(runs[0].problem, ending)
    if ending == ".json":
        return run_json(runs, link or link_of(runs))
    if ending == REPORT_CSV:
        return report_csv(runs[0])
    if ending == ".csv" and runs[0].settings.method.traits.by_drawing:
        return corners_csv(runs[0].problem)
    if ending == ".csv":
        return run_csv(runs)
    return _illustrated(runs, ending, link or Link(view=links.notation_keys(runs[0].notation)))


def export_problem(problem: Problem, ending: str) -> Written:
    """Writes a problem alone, for one of PROBLEM_ENDINGS."""
    return {".mps": formats.write_mps, ".lp": formats.write_lp, ".txt": _typed}[ending](problem)


def _illustrated(runs: Sequence[Run], ending: str, link: Link) -> Written:
    """Writes an export with words or pictures. Its imports are slow, so they wait until here."""
    from sagitta.export.html import page_html
    from sagitta.export.latex.slides import slides
    from sagitta.export.latex.solution import report_alone, worked_solution
    from sagitta.export.still import still

    start, runs = link.start(), [replace(run, notation=link.notation) for run in runs]
    if ending == REPORT_TEX:
        return report_alone(runs[0])
    if ending == ".tex":
        return worked_solution(runs)
    if ending == SLIDES:
        return slides(runs)
    if ending == ".svg":
        return still(runs, start["position"] if "step" in link.view else None)
    return Written(page_html(runs, start))


def _typed(problem: Problem) -> Written:
    """Writes a problem in typed notation."""
    return Written(formats.write_text(problem), rounding_notes(problem))
