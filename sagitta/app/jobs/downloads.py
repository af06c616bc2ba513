"""The files that a visitor can ask for. Each function runs in a worker, unless it is quick."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from sagitta import formats
from sagitta.app.jobs.queue import JobRequest
from sagitta.app.jobs.size import quick_exactly
from sagitta.app.state.loaded_problem import LoadedProblem
from sagitta.engine.progress import Progress
from sagitta.engine.run import Run
from sagitta.formats import Written
from sagitta.model import limits
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.stored import links
from sagitta.stored.links import Link

OF_THE_RUN = {
    ".html": "Player for offline use (HTML)",
    ".tex": "Worked solution (LaTeX)",
    "-slides.tex": "Slides (Beamer)",
    ".json": "Run (JSON)",
    ".csv": "Steps (CSV)",
}
OF_THE_PROBLEM = {
    ".txt": "Text",
    ".mps": "MPS",
    ".lp": "LP",
    ".csv": "Table (CSV)",
    ".json": "JSON",
}
_QUICK_STEPS = 60


@dataclass(frozen=True)
class Download:
    key: str  # stays the same while the label and the content change
    label: str
    filename: str
    task: JobRequest  # gives a Written


class SharedFiles:
    """What can be taken away from one run or comparison."""

    def __init__(self, link: Link, loaded: LoadedProblem, runs: Sequence[Run]) -> None:
        if len(runs) > 1:  # a link's path says which page it is for, and a file has none
            link = replace(link, view={**link.view, "page": "compare"})
        self._link, self._loaded, self._runs = link, loaded, runs
        name = loaded.problem.name
        self._stem = re.sub(r"[^\w-]+", "-", name, flags=re.ASCII).strip("-") or "problem"
        self._small = quick_exactly(loaded.problem)
        self._state = (loaded.identity, link, tuple(link.view.items()))

    def state(self) -> Download:
        """Gives the file that holds what a link would."""
        given = self._loaded.reading.problem
        task = JobRequest.calling(
            self._state, state_file, self._link, given, quick=self._small, winds_up=False
        )
        return Download("state", "The same state as a file", f"{self._stem}.sagitta.json", task)

    def of_the_run(self) -> list[Download]:
        """Lists the run's files."""
        runs = self._runs
        quick = self._small and all(run.iterations <= _QUICK_STEPS for run in runs)
        key = (self._state, *((r.settings, len(r.record.events), r.notes) for r in runs))

        def task(ending: str) -> JobRequest:
            return JobRequest.calling(
                (key, ending), run_file, runs, ending, self._link, quick=quick, winds_up=False
            )

        labels = OF_THE_RUN | ({".csv": "Corners (CSV)"} if self._link.is_graphical else {})
        if len(runs) == 1 and runs[0].has_prices:
            labels["-sensitivity.csv"] = "Sensitivity report (CSV)"
        return [Download(f"run{e}", label, self._stem + e, task(e)) for e, label in labels.items()]

    def of_the_problem(self) -> list[Download]:
        """Lists the problem's files."""

        def task(ending: str) -> JobRequest:
            key, problem = (self._loaded.identity, ending), self._loaded.problem
            return JobRequest.calling(
                key, problem_file, problem, ending, quick=self._small, winds_up=False
            )

        return [
            Download(f"problem{ending}", label, f"{self._stem}-problem{ending}", task(ending))
            for ending, label in OF_THE_PROBLEM.items()
        ]


def state_file(link: Link, given: Problem, progress: Progress) -> Written:
    saved = links.to_file(link)
    if len(link.text or "") > limits.TEXT_CHARACTERS:
        saved["model"] = formats.problem_to_dict(given)
    return Written(json.dumps(saved))


def run_file(runs: Sequence[Run], ending: str, link: Link, progress: Progress) -> Written:
    from sagitta.export.files import export

    progress("Writing the file", None)
    return export(runs, ending, link)


def problem_file(problem: Problem, ending: str, progress: Progress) -> Written:
    from sagitta.export.files import export_problem

    progress("Writing the file", None)
    if ending == ".json":
        return formats.write_json(problem)
    if ending != ".csv":
        return export_problem(problem, ending)
    if problem.m * problem.n > limits.TABLE_CELLS:
        raise InputError(
            f"the table would have more than {limits.TABLE_CELLS:,} cells, which is the limit",
            hint="MPS and LP files hold only the entries that are not 0.",
            code="limit",
        )
    return formats.write_csv(problem)
