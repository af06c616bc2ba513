"""A problem as it was given, and as it is solved: itself, its relaxation or its dual."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from sagitta import catalogue, formats
from sagitta.app.jobs.cache import fingerprint
from sagitta.model.duality import dual_of
from sagitta.model.problem import Problem
from sagitta.stored import upgrade
from sagitta.stored.links import Link


@dataclass(frozen=True)
class LoadedProblem:
    """A problem as it was read, and as it is solved."""

    reading: formats.Reading
    problem: Problem

    @classmethod
    def of(cls, link: Link, reading: formats.Reading | None = None) -> LoadedProblem:
        """Reads the link's problem, unless that has been done. Raises InputError if it cannot."""
        if reading is None and link.text is None:
            reading = formats.Reading(catalogue.load(link.problem), (), (), "catalogue")
        elif reading is None:
            reading = upgrade.read_text(link.text or "", name=link.problem)
        problem = reading.problem.relaxed() if link.relax else reading.problem
        return cls(reading, dual_of(problem) if link.dual else problem)

    @cached_property
    def identity(self) -> str:
        """A hash of the problem."""
        return fingerprint(self.problem)

    @cached_property
    def as_text(self) -> str:
        return formats.write_text(self.reading.problem)
