"""The one owner of a visitor's problem and rules. Each change to them is a method here.

A change that is refused raises InputError and leaves everything as it was. Every other change of
text or problem can be undone. Rules are no steps of their own, and stay as they were last chosen.
"""

from __future__ import annotations

from dataclasses import replace

from sagitta import formats
from sagitta.app.history import Entry, History
from sagitta.app.subject import Subject
from sagitta.engine.method import Method
from sagitta.engine.solver import try_start
from sagitta.formats.links import Link, from_file
from sagitta.model import limits
from sagitta.model.errors import InputError
from sagitta.model.problem import TYPED, Problem
from sagitta.model.settings import Detour, Settings, constraint_numbers


class Workbench:
    def __init__(self, history: History | None = None) -> None:
        self.history = history or History([Entry(Link())])
        self.revision = 0  # counts the changes of text that were not typed
        self.draft_error: InputError | None = None
        self._show(self.history.present)

    @property
    def link(self) -> Link:
        return self.history.present.link

    @property
    def draft(self) -> str | None:
        return self.history.present.draft

    @property
    def text(self) -> str:
        """What the editor holds."""
        return self.good_text if self.draft is None else self.draft

    @property
    def good_text(self) -> str:
        return self.subject.as_text if self.link.text is None else self.link.text

    def type(self, text: str) -> None:
        """Any text at all. One that cannot be read is kept as a draft, with its error."""
        if text != self.text:
            self._write(text, relax=self.link.relax)

    def rewrite(self, text: str) -> None:
        """The same, for text that the editor does not hold yet."""
        self.type(text)
        self.revision += 1

    def relax(self) -> None:
        self._write(self.text, relax=True)

    @property
    def doubts_dashes(self) -> bool:
        if self.draft_error:
            return self.draft_error.code == "dashes"
        return self.subject.reading.doubts_dashes

    def settle_dashes(self, *, as_bullets: bool) -> None:
        if self.doubts_dashes:
            self.rewrite(formats.dash_readings(self.text)[not as_bullets])

    def add_bounds(self) -> None:
        self.rewrite(formats.add_nonnegativity(self.text, self.subject.reading.undeclared_free))

    def edit(self, problem: Problem) -> None:
        """Changes the problem's numbers, and leaves the rest of its text alone."""
        if problem != self.subject.reading.problem:
            self.go_on(problem, self.link.settings.portable, of_the_dual=False)

    def go_on(self, problem: Problem, settings: Settings, *, of_the_dual: bool) -> None:
        """A changed problem with rules of its own, which Undo takes back together."""
        link = self.link
        if link.text is None or of_the_dual:
            name = self.subject.problem.name if of_the_dual else link.problem
            name, text = f"{name}, edited", formats.write_text(problem)
        else:
            name, text = link.problem, formats.amend_text(link.text, self.subject.reading, problem)
        self.open(replace(self.elsewhere(name, text, relax=link.relax), settings=settings))

    def start_at(self, constraints: object, method: Method | None = None) -> None:
        """For a small problem, whose start can be tried at once."""
        settings = self.link.settings.changed(start=constraint_numbers(constraints), basis=())
        settings = (
            settings.with_method(method) if method and method != settings.method else settings
        )
        try_start(self.subject.problem, settings)
        self.set_rules(settings)

    def set_dual(self, dual: bool) -> None:
        link = replace(self.elsewhere(self.link.problem, self.link.text), relax=self.link.relax)
        entry = replace(self.history.present, link=replace(link, dual=dual))
        self._move_to(entry, self.subject.reading)

    def open(self, link: Link, reading: formats.Reading | None = None) -> None:
        self._move_to(Entry(replace(link, view={}), reading=reading), reading)
        self.revision += 1

    def return_to(self, link: Link) -> None:
        """Like `open`, but a problem from before comes back with what was typed over it."""
        earlier = self.history.nearest(lambda entry: entry.shows(link))
        if earlier is None:
            self.open(link)
        elif earlier is self.history.present:
            self.history.amend(replace(earlier, link=replace(link, view={})))
        else:
            self._move_to(replace(earlier, link=replace(link, view={})), earlier.reading)
            self.revision += 1

    def go_on_with(self, entry: Entry) -> None:
        """An entry of another history."""
        self._move_to(entry, entry.reading)

    def read_file(self, data: bytes, filename: str, *, relax: bool) -> Link | None:
        """Opens a file. Gives its link, if it is a saved state or a saved run."""
        if saved := from_file(data):
            # Text past the limit on typing is read from the file's model instead.
            too_long = len(saved.text or "") > limits.TEXT_CHARACTERS
            self.open(saved, formats.read_bytes(data, filename) if too_long else None)
            return saved
        try:
            reading = formats.read_bytes(data, filename, relax=relax)
        except InputError as error:
            if error.code != "dashes":
                raise
            self.rewrite(formats.text_of(data))  # where both readings are offered
            return None
        self.open(
            self.elsewhere(reading.problem.name, formats.write_text(reading.problem)), reading
        )
        return None

    def set_rules(self, settings: Settings) -> None:
        """Also for the texts around this one that had the same rules, so that Undo keeps them."""
        old, entries = self.link.settings.portable, self.history.entries
        for k, entry in enumerate(entries):
            if (is_present := k == self.history.place) or entry.link.settings == old:
                new = settings.by_rule if is_present else settings.portable
                entries[k] = replace(entry, link=replace(entry.link, settings=new))

    def set_panes(self, panes: tuple[Settings, ...]) -> None:
        old, entries = self.link.panes, self.history.entries
        for k, entry in enumerate(entries):
            if k == self.history.place or (entry.link.panes == old and not _of_one_problem(panes)):
                entries[k] = replace(entry, link=replace(entry.link, panes=panes))

    def set_pane(self, k: int, *settings: Settings) -> None:
        """With no settings, removes the pane."""
        self.set_panes((*self.link.panes[:k], *settings, *self.link.panes[k + 1 :]))

    def set_detours(self, detours: tuple[Detour, ...]) -> None:
        link = replace(self.link, settings=replace(self.link.settings, detours=detours))
        self.history.amend(replace(self.history.present, link=link))

    def undo(self) -> None:
        self._step(-self.history.can_undo)

    def redo(self) -> None:
        self._step(+self.history.can_redo)

    def elsewhere(self, problem: str, text: str | None = None, *, relax: bool = False) -> Link:
        """The same rules on another problem."""
        panes = tuple(pane.portable for pane in self.link.panes)
        return Link(problem, text, relax, False, self.link.settings.portable, panes)

    def _write(self, text: str, *, relax: bool) -> None:
        name = TYPED if self.link.text is None else self.link.problem
        try:
            reading = formats.read_text(text, name=name, relax=relax)
            self._move_to(Entry(self.elsewhere(name, text, relax=relax)), reading)
        except InputError as error:
            self.history.add(replace(self.history.present, draft=text))
            self.draft_error = error

    def _step(self, by: int) -> None:
        if by:
            self._show(self.history.entries[self.history.place + by])
            self.history.place += by
            self.revision += 1

    def _move_to(self, entry: Entry, reading: formats.Reading | None = None) -> None:
        self._show(entry, reading)
        self.history.add(entry)

    def _show(self, entry: Entry, reading: formats.Reading | None = None) -> None:
        self.subject = Subject.of(entry.link, reading or entry.reading)
        self.draft_error = None
        if entry.draft is not None:
            try:
                formats.read_text(entry.draft, relax=entry.link.relax)
            except InputError as error:
                self.draft_error = error


def _of_one_problem(panes: tuple[Settings, ...]) -> bool:
    return any(pane != pane.portable for pane in panes)
