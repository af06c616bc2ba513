"""Which exercise a visitor has chosen, and its files."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from sagitta.app.jobs.downloads import Download
from sagitta.app.jobs.queue import JobRequest
from sagitta.engine.progress import Progress
from sagitta.formats import Written
from sagitta.methods.registry import configure
from sagitta.model.errors import InputError
from sagitta.story.text.names import run_name
from sagitta.teaching.exercises import (
    KINDS,
    MOST_EXERCISES,
    MOST_SEED,
    Exercise,
    Request,
    make_set,
    sheets,
    wording,
)

ANY = "any"
RANGES = {"seed": (0, MOST_SEED), "variables": (2, 3), "count": (1, MOST_EXERCISES)}
_USUAL_RULES = ("tnnnt", "snnns", "tnsnt", "snsns")
_QUICK_SHEETS = 3


@dataclass(frozen=True)
class Choices:
    """Named as in the address bar, where the visitor's link already has `options` and `step`."""

    seed: int = 1
    variables: int = 2
    shows: str = "optimal"
    steps: str = ANY
    rules: str = ANY
    count: int = 1

    def request(self) -> Request:
        steps = None if self.steps == ANY else int(self.steps)
        return Request(self.variables, self.shows, steps, None if self.rules == ANY else self.rules)

    @classmethod
    def read(cls, keys: Mapping[str, str]) -> Choices:
        """Each key is sound by itself. `request` says whether they go together."""
        numbers = {key: whole(key, keys[key]) for key in RANGES if key in keys}
        words = {key: keys[key] for key in ("shows", "steps", "rules") if key in keys}
        if words.get("steps", ANY) != ANY:
            words["steps"] = str(whole("steps", words["steps"]))
        choices = cls(**numbers, **words)  # type: ignore[arg-type]
        Request(choices.variables, choices.shows)
        if choices.rules != ANY:
            configure(options=choices.rules)
        return choices

    def keys(self) -> dict[str, str | None]:
        return {key: None if value == ANY else str(value) for key, value in vars(self).items()}

    @property
    def lengths(self) -> list[str]:
        return [ANY, *map(str, KINDS[self.shows].lengths[self.variables].offered)]

    @property
    def rule_names(self) -> dict[str, str]:
        offered = (each for each in (*_USUAL_RULES, self.rules) if each != ANY)
        return {ANY: "any that suit"} | {o: run_name(configure(options=o)) for o in offered}

    def changed(self, name: str, value: object) -> Choices:
        """A number of steps that no longer fits is given up."""
        choices = replace(self, **{name: value})  # type: ignore[arg-type]
        return choices if choices.steps in choices.lengths else replace(choices, steps=ANY)


def downloads(exercise: Exercise, choices: Choices) -> list[Download]:
    count, stem = choices.count, f"{choices.shows}-{exercise.seed}"
    what = "Sheet and key" if count == 1 else f"{count} sheets and key"

    def of_sheets(ending: str, label: str) -> Download:
        wanted = (exercise.seed, exercise.request, count, ending)
        task = JobRequest.calling(
            wanted, sheets_file, *wanted, quick=count <= _QUICK_SHEETS, winds_up=False
        )
        return Download(ending, label, f"exercises-{stem}{ending}", task)

    offline = JobRequest.calling(
        (exercise.seed, exercise.request), your_turn_file, exercise, quick=True
    )
    return [
        of_sheets(".html", f"{what}: HTML"),
        of_sheets(".tex", "LaTeX"),
        Download("your-turn", "Your turn, offline", f"your-turn-{stem}.html", offline),
    ]


def sheets_file(
    seed: int, request: Request, count: int, ending: str, progress: Progress
) -> Written:
    exercises = make_set(seed, request, count, progress)
    pages: list[wording.Handout] = []
    for exercise in exercises:
        progress("Writing the answer key", len(pages) / len(exercises))
        pages += sheets.handouts([exercise])
    notes = (f"The time ran out after {len(pages)} of {count} sheets.",) * (len(pages) < count)
    return Written((sheets.sheets_tex if ending == ".tex" else sheets.sheets_html)(pages), notes)


def your_turn_file(exercise: Exercise, progress: Progress) -> Written:
    return Written(sheets.your_turn_html(exercise))


def whole(key: str, text: str) -> int:
    low, high = RANGES.get(key, (0, 99))
    if not (re.fullmatch("[0-9]{1,15}", text) and low <= int(text) <= high):
        raise InputError(f"“{key}” must be a whole number from {low} to {high:,}")
    return int(text)
