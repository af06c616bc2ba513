"""One visitor's problem and rules, which follow them from page to page."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import streamlit as st

from sagitta import catalogue, formats
from sagitta.formats import links
from sagitta.formats.links import Link
from sagitta.model.duality import dual_of
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.ui.playback import fingerprint

UNDO_DEPTH = 30


@dataclass(frozen=True)
class Subject:
    """A problem as it was given, and as it is solved: itself or its dual."""

    reading: formats.Reading
    problem: Problem

    @cached_property
    def identity(self) -> str:
        return fingerprint(self.problem)

    @cached_property
    def as_text(self) -> str:
        return formats.write_text(self.reading.problem)


@dataclass
class Session:
    place: Link
    subject: Subject
    # What is in the editor where that differs from the place: text that could not be read.
    draft: str | None = None
    draft_error: InputError | None = None
    trouble: InputError | None = None  # shown once
    history: list[tuple[Link, Subject]] = field(default_factory=list)
    revision: int = 0  # counts changes that did not come from the editor's own text
    editing: bool = False

    @property
    def text(self) -> str:
        if self.draft is not None:
            return self.draft
        return self.subject.as_text if self.place.text is None else self.place.text

    def change(self, **changes: object) -> None:
        """Changes rules or panes. The player starts again, and choices by hand are forgotten."""
        settings = replace(self.place.settings, detours=())
        self.place = replace(self.place, **{"settings": settings, "view": {}} | changes)  # type: ignore[arg-type]

    def open(
        self, place: Link, reading: formats.Reading | None = None, *, typed: bool = False
    ) -> None:
        """Moves to another problem. If it cannot be read, raises and stays where it is."""
        subject = _subject(place, reading)
        self.history = [*self.history[1 - UNDO_DEPTH :], (self.place, self.subject)]
        self.place, self.subject, self.draft, self.draft_error = place, subject, None, None
        self.revision += not typed

    def elsewhere(self, problem: str, text: str | None = None, *, relax: bool = False) -> Link:
        """The place with the same rules on another problem."""
        settings = replace(self.place.settings, detours=())
        return replace(
            self.place,
            problem=problem,
            text=text,
            relax=relax,
            dual=False,
            settings=settings,
            view={},
        )

    def open_problem(self, problem: Problem) -> None:
        """Moves to a problem that was made by hand, or read from a file."""
        reading = formats.Reading(problem, (), (), "typed")
        self.open(self.elsewhere(problem.name, formats.write_text(problem)), reading)

    def undo(self) -> None:
        if self.history:
            earlier, self.subject = self.history.pop()
            restored = self.elsewhere(earlier.problem, earlier.text, relax=earlier.relax)
            self.place, self.draft, self.draft_error = (
                replace(restored, dual=earlier.dual),
                None,
                None,
            )
            self.revision += 1


def _subject(place: Link, reading: formats.Reading | None) -> Subject:
    if reading is None and place.text is None:
        reading = formats.Reading(catalogue.load(place.problem), (), (), "catalogue")
    elif reading is None:
        reading = formats.read_text(place.text or "", name=place.problem, relax=place.relax)
    return Subject(reading, dual_of(reading.problem) if place.dual else reading.problem)


def current() -> Session:
    """On a visitor's first run, their link says where they are."""
    if "session" not in st.session_state:
        session = st.session_state["session"] = Session(Link(), _subject(Link(), None))
        place = None
        try:
            place = links.from_parameters(st.query_params.to_dict())
            session.open(place)
            session.history.clear()
        except InputError as error:
            if place is not None and place.text is not None:
                session.draft, session.draft_error, session.editing = place.text, error, True
            session.trouble = InputError(f"this link cannot be opened: {error}")
    return st.session_state["session"]
