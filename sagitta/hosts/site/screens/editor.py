"""What stands around the text of the visitor's problem."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from sagitta import formats
from sagitta.app.screens import menus
from sagitta.hosts.site.screens.form import box, note, refusal, typeset
from sagitta.hosts.site.screens.screen import Screen
from sagitta.model import limits
from sagitta.model.errors import InputError
from sagitta.story.tables.statement import statement


def editor(screen: Screen) -> None:
    bench = screen.visitor.bench
    screen.add(
        "undo",
        screen.button("undo", "Undo", bench.undo, disabled=not bench.history.can_undo),
        screen.button("redo", "Redo", bench.redo, disabled=not bench.history.can_redo),
    )
    if text_to_edit(screen) is None:
        words = "This problem is too long to edit as text here. Edit its file, and open it again."
        screen.add("understood", note(words))
    (_both_readings if bench.doubts_dashes else _understood)(screen)


def text_to_edit(screen: Screen) -> str | None:
    bench = screen.visitor.bench
    return None if len(bench.text) > limits.TEXT_CHARACTERS and bench.draft is None else bench.text


def _both_readings(screen: Screen) -> None:
    bench, words = screen.visitor.bench, ("bullets", "minus signs")
    question = "Are the dashes bullets or minus signs? Pick the problem that you mean."
    buttons = (
        screen.button(
            f"dashes-{k}", word.capitalize(), partial(bench.settle_dashes, as_bullets=not k)
        )
        for k, word in enumerate(words)
    )
    screen.add("understood", note(question, "warning"), box("row", *buttons))
    for word, text in zip(words, formats.dash_readings(bench.text), strict=True):
        with suppress(InputError):  # which its button then shows, in the text
            problem = formats.read_text(text, relax=True).problem
            screen.add("understood", typeset([statement(problem, f"With {word}")]))


def _understood(screen: Screen) -> None:
    bench, add = screen.visitor.bench, partial(screen.add, "understood")
    if error := bench.draft_error:
        add(refusal(error), menus.place_of(error, bench.text))
        if error.code == "integer":
            add(screen.button("relax", "Solve the relaxation", bench.relax))
    add(*map(note, bench.subject.reading.notes))
    if free := menus.about_free_variables(bench):
        add(note(free[0], "warning"), screen.button("add-bounds", free[1], bench.add_bounds))
    title = "Understood as" if bench.draft is None else "The last problem that could be read"
    add(typeset([statement(bench.subject.reading.problem, title)]))
