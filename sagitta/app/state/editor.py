"""The one owner of a visitor's problem and rules. Each change to them is a method here.

A change that is refused raises InputError and leaves everything as it was. Every other change of
text or problem can be undone. Rules are no steps of their own, and stay as they were last chosen.
"""

from collections.abc import Sequence
from dataclasses import replace

from sagitta import formats
from sagitta.app.state import starts
from sagitta.app.state.history import History, HistoryEntry
from sagitta.app.state.loaded_problem import LoadedProblem
from sagitta.engine.method import ManualChoice, Method, Settings
from sagitta.engine.solver import try_start
from sagitta.formats.amending import text_of_file, with_comment
from sagitta.formats.amending.merging import merged
from sagitta.methods.registry import DEFAULT_METHOD, METHODS
from sagitta.model import limits
from sagitta.model.errors import InputError
from sagitta.model.problem import TYPED, Problem
from sagitta.model.settings import constraint_numbers
from sagitta.stored.links import Link, from_file


class EditorState:
    """The problem, its text and its rules, over a history."""

    def __init__(self, history: History | None = None) -> None:
        self.history = history or History([HistoryEntry(Link())])
        self.revision = 0  # counts the changes of text that were not typed
        self.draft_error: InputError | None = None
        self._load_entry(self.history.present)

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
        return self.loaded.as_text if self.link.text is None else self.link.text

    @property
    def editable_text(self) -> str | None:
        """The same, or None where a file's text is too long to edit."""
        return None if len(self.text) > limits.TEXT_CHARACTERS and self.draft is None else self.text

    def type(self, text: str) -> None:
        """Takes typed text. One that cannot be read is kept as a draft, with its error."""
        if text != self.text:
            self._read_and_record(text)

    def rewrite(self, text: str) -> None:
        """Does as `type`, for text that the editor does not hold yet."""
        self.type(text)
        self.revision += 1

    def relax(self) -> None:
        """Turns to an integer program's relaxation."""
        self.use(
            self.link.settings.method if not self.is_integer_method else METHODS[DEFAULT_METHOD]
        )

    @property
    def is_integer_method(self) -> bool:
        return self.link.settings.method.traits.is_integer

    def use(self, method: Method) -> None:
        """Changes the method. On an integer program, a continuous one takes the relaxation."""
        link = self.link
        rules = (
            link.settings if method == link.settings.method else link.settings.with_method(method)
        )
        relax = bool(self.loaded.reading.problem.integers) and not method.traits.is_integer
        if relax == link.relax or not self.loaded.reading.problem.integers:
            return self.set_rules(rules)
        link = replace(link, settings=rules.portable, relax=relax, dual=link.dual and relax)
        self._load_and_record(replace(self.history.present, link=link), self.loaded.reading)

    @property
    def doubts_dashes(self) -> bool:
        if self.draft_error:
            return self.draft_error.code == "dashes"
        return self.loaded.reading.doubts_dashes

    def settle_dashes(self, *, as_bullets: bool) -> None:
        """Rewrites the doubtful dashes as bullets, or as minus signs."""
        if self.doubts_dashes:
            self.rewrite(formats.dash_readings(self.text)[not as_bullets])

    def add_bounds(self) -> None:
        """Adds x ≥ 0 to the text for each variable with no lower bound."""
        self.rewrite(formats.add_nonnegativity(self.text, self.loaded.reading.undeclared_free))

    def edit(self, problem: Problem, *, removed: int | None = None) -> None:
        """Changes the problem's numbers, and leaves the rest of its text alone.

        `removed` is the number of a constraint that was taken out, since others may equal it.
        """
        if self._whole(problem) != self.loaded.reading.problem:
            entry = self._amended(problem)
            reading = LoadedProblem.of(entry.link).reading
            self._load_and_record(self._with_starts(entry, reading.problem, removed), reading)
            self.revision += 1

    def go_on(
        self, problem: Problem, settings: Settings, comment: str = "", *, of_the_dual: bool
    ) -> None:
        """Opens a changed problem with rules of its own, which Undo takes back together."""
        if of_the_dual:
            name = f"{self.loaded.problem.name}, edited"
            entry = HistoryEntry(self.elsewhere(name, formats.write_text(problem)), is_own=True)
        else:
            entry = self._amended(problem)
        link = replace(entry.link, settings=settings)
        if comment and link.text:
            link = replace(link, text=with_comment(link.text, comment))
        self._load_and_record(replace(entry, link=link))
        self.revision += 1

    def start_at(self, constraints: object, method: Method | None = None) -> None:
        """Starts the run on these constraints, once it has tried that it can."""
        settings = self.link.settings.changed(
            start=constraint_numbers(constraints), basis=(), start_at=""
        )
        settings = (
            settings.with_method(method) if method and method != settings.method else settings
        )
        try_start(self.loaded.problem, settings)
        self.set_rules(settings)

    def start_inside(self, point: Sequence[str]) -> None:
        """Starts an interior-point run at this point, once it has tried that it can."""
        settings = self.link.settings.changed(start_at=",".join(map(str, point)))
        try_start(self.loaded.problem, settings)
        self.set_rules(settings)

    def rename(self, name: str) -> None:
        """Gives the problem a name of the visitor's own. With none, it is just theirs."""
        name = " ".join(name.split())
        if len(name) > limits.NAME_CHARACTERS:
            raise InputError(f"a name has at most {limits.NAME_CHARACTERS} characters")
        if not name and self.link.text is None:
            return
        link, reading = (
            replace(self.link, problem=name or TYPED, text=self.good_text),
            self.loaded.reading,
        )
        reading = replace(reading, problem=replace(reading.problem, name=link.problem))
        kept = reading if self.history.present.reading else None  # a file's text may be too long
        self._load_and_record(replace(self.history.present, link=link, reading=kept, is_own=True))

    def set_dual(self, dual: bool) -> None:
        relax = self.link.relax or bool(self.loaded.reading.problem.integers)
        link = self.elsewhere(self.link.problem, self.link.text, relax=relax)
        entry = replace(self.history.present, link=replace(link, dual=dual), lost_start=None)
        self._load_and_record(entry, self.loaded.reading)

    def open(self, link: Link, reading: formats.Reading | None = None) -> None:
        self._load_and_record(HistoryEntry(replace(link, view={}), reading=reading), reading)
        self.revision += 1

    def return_to(self, link: Link) -> None:
        """Opens a link. A problem from before comes back with what was typed over it."""
        earlier = self.history.nearest(lambda entry: entry.shows(link))
        if earlier is None:
            self.open(link)
        elif earlier is self.history.present:
            link = link.suited_to(self.loaded.reading.problem)
            self.history.amend(replace(earlier, link=replace(link, view={})))
        else:
            self._load_and_record(replace(earlier, link=replace(link, view={})), earlier.reading)
            self.revision += 1

    def take_over(self, history: History) -> None:
        """Puts another history in place of this one."""
        self._load_entry(history.present)
        self.history, self.revision = history, 0

    def adopt_entry(self, entry: HistoryEntry) -> None:
        """Opens an entry of another history."""
        self._load_and_record(entry, entry.reading)

    def read_file(self, data: bytes, filename: str, *, sheet: str | None = None) -> Link | None:
        """Opens a file. Gives its link, if it is a saved state or a saved run."""
        if saved := from_file(data):
            # Text past the limit on typing is read from the file's model instead.
            too_long = len(saved.text or "") > limits.TEXT_CHARACTERS
            model = formats.read_bytes(data, filename) if too_long else None
            self.open(saved, model and replace(model, notes=()))  # here its rules are read too
            return saved
        try:
            reading = formats.read_bytes(data, filename, sheet=sheet)
        except InputError as error:
            if error.code != "dashes":
                raise
            self.rewrite(formats.text_of(data))  # where both readings are offered
            return None
        link = self.elsewhere(reading.problem.name, text_of_file(data, reading))
        self._load_and_record(HistoryEntry(link, reading=reading, is_own=True), reading)
        self.revision += 1
        return None

    def set_rules(self, settings: Settings) -> None:
        """Sets the rules, also for other entries that had the same, so that Undo keeps them."""
        old, entries = self.link.settings.portable, self.history.entries
        for k, entry in enumerate(entries):
            if (is_present := k == self.history.place) or entry.link.settings == old:
                new = settings.by_rule if is_present else settings.portable
                lost = None if new.has_start else entry.lost_start
                entries[k] = replace(entry, link=replace(entry.link, settings=new), lost_start=lost)

    def set_panes(self, panes: tuple[Settings, ...]) -> None:
        old, entries = self.link.panes, self.history.entries
        for k, entry in enumerate(entries):
            if k == self.history.place or (
                entry.link.panes == old and not _has_a_chosen_start(panes)
            ):
                entries[k] = replace(entry, link=replace(entry.link, panes=panes))

    def set_pane(self, k: int, *settings: Settings) -> None:
        """Replaces a pane. With no settings, removes it."""
        self.set_panes((*self.link.panes[:k], *settings, *self.link.panes[k + 1 :]))

    def set_manual_choices(self, manual_choices: tuple[ManualChoice, ...]) -> None:
        link = replace(
            self.link, settings=replace(self.link.settings, manual_choices=manual_choices)
        )
        self.history.amend(replace(self.history.present, link=link))

    def undo(self) -> None:
        self._step_in_history(-self.history.can_undo)

    def redo(self) -> None:
        self._step_in_history(+self.history.can_redo)

    def elsewhere(self, problem: str, text: str | None = None, *, relax: bool = False) -> Link:
        """Gives the same rules on another problem."""
        panes = tuple(pane.portable for pane in self.link.panes)
        return Link(problem, text, relax, False, self.link.settings.portable, panes)

    def _read_and_record(self, text: str) -> None:
        name = TYPED if self.link.text is None else self.link.problem
        try:
            reading = formats.read_text(text, name=name)
            relax = self.link.relax and bool(reading.problem.integers)
            entry = HistoryEntry(self.elsewhere(name, text, relax=relax), is_own=True)
            self._load_and_record(self._with_starts(entry, reading.problem), reading)
        except InputError as error:
            self.history.add(replace(self.history.present, draft=text, is_own=True))
            self.draft_error = error

    def _amended(self, problem: Problem) -> HistoryEntry:
        """Gives the entry for a changed problem.

        A text with a slip takes the change too if it can.
        """
        link, draft, problem = self.link, self.draft, self._whole(problem)
        if link.text is None:
            name, text = f"{link.problem}, edited", formats.write_text(problem)
        else:
            name, text = link.problem, formats.amend_text(link.text, self.loaded.reading, problem)
        if draft is not None:
            both = merged(self.good_text, draft, text)
            draft = both if _error_in(both) else draft
        link = self.elsewhere(name, text, relax=link.relax)
        return HistoryEntry(link, draft if draft and draft.strip() else None, is_own=True)

    def _whole(self, problem: Problem) -> Problem:
        """Gives a changed problem the integer variables of the one that was read."""
        return problem.with_integers(self.loaded.reading.problem.integer_names)

    def _with_starts(
        self, entry: HistoryEntry, problem: Problem, removed: int | None = None
    ) -> HistoryEntry:
        """Gives the entry of an edited problem, with the chosen starts that still suit it."""
        rules, lost = self.link.settings, self.history.present.lost_start
        if lost and not rules.has_start:
            rules = rules.changed(start=lost.start, basis=lost.basis)
        old = self.loaded.problem
        moved, *panes = (
            each.portable if self.link.dual else starts.moved(each, old, problem, removed)
            for each in (rules, *self.link.panes)
        )
        kept = starts.if_it_suits(moved, problem)
        link = replace(
            entry.link, settings=kept, panes=tuple(starts.if_it_suits(p, problem) for p in panes)
        )
        is_lost = rules.has_start and not kept.has_start
        return replace(entry, link=link, lost_start=moved if is_lost else None)

    def _step_in_history(self, by: int) -> None:
        if by:
            self._load_entry(self.history.entries[self.history.place + by])
            self.history.place += by
            self.revision += 1

    def _load_and_record(self, entry: HistoryEntry, reading: formats.Reading | None = None) -> None:
        self._load_entry(entry, reading)
        self.history.add(replace(entry, link=entry.link.suited_to(self.loaded.reading.problem)))

    def _load_entry(self, entry: HistoryEntry, reading: formats.Reading | None = None) -> None:
        self.loaded = LoadedProblem.of(entry.link, reading or entry.reading)
        self.draft_error = None
        if entry.draft is not None:
            self.draft_error = _error_in(entry.draft)


def _error_in(text: str) -> InputError | None:
    try:
        formats.read_text(text)
    except InputError as error:
        return error
    return None


def _has_a_chosen_start(panes: tuple[Settings, ...]) -> bool:
    return any(pane != pane.portable for pane in panes)
