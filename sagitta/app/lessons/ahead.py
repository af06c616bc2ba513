"""All that a lesson's blocks can ask for, worked out for a page that may have no Python."""

from collections.abc import Iterator, Mapping
from itertools import product
from math import prod
from typing import Any, cast

from sagitta.app.jobs.queue import InPlace, JobRequest
from sagitta.app.lessons.contents import ListedLesson
from sagitta.app.lessons.service import LessonService
from sagitta.engine.progress import unwatched
from sagitta.teaching.lessons.checker import MOST_COMBINATIONS

_OF_THE_SOLVER = ("live", "exports", "steers", "editable", "methods")  # keys of a player's config


def without_solver(config: Mapping[str, Any]) -> dict[str, Any]:
    """Gives the config of a player that has nobody to ask for more."""
    kept = {key: value for key, value in config.items() if key not in _OF_THE_SOLVER}
    return kept | {"stopped": True}


def answers_ahead(
    entry: ListedLesson, view: Mapping[str, Any], *, has_solver: bool
) -> Iterator[tuple[str, dict[str, Any]]]:
    """Gives each block's content under each combination of its choices, up to the limit."""
    for block in view["blocks"]:
        options = [list(entry.file.lesson.choices[name].options) for name in block["depends"]]
        if not (options or block.get("plays")) or prod(map(len, options)) > MOST_COMBINATIONS:
            continue
        for places in product(*(range(len(each)) for each in options)):
            picks = {n: o[k] for n, o, k in zip(block["depends"], options, places, strict=True)}
            service = LessonService(lambda _: at_once, ahead=True)
            content = service.content(entry, {"line": block["line"], "picks": picks})
            if "player" in content and not has_solver:
                content["player"] = without_solver(content["player"])
            yield f"{block['line']}:{'-'.join(map(str, places))}", content


def at_once(stage: str, job: JobRequest | None) -> Any:
    """Does a job here and now."""
    return job and job.work(cast(Any, InPlace()), unwatched)
