"""What stands around the problem's text: Undo, mistakes, and how it was understood."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import htpy

from sagitta import formats
from sagitta.app.screens.screen import Screen
from sagitta.model.errors import InputError
from sagitta.model.problem import TYPED
from sagitta.story.tables.statement import statement

_EXCERPT = 28  # characters on each side of a mistake


def undo_buttons(screen: Screen, undo_first: Callable[[], None] | None = None) -> None:
    """Draws Undo and Redo. `undo_first` takes back an edit that is in no history."""
    editor = screen.visitor.editor
    screen.button(
        "undo",
        "Undo",
        undo_first or editor.undo,
        disabled=not (undo_first or editor.history.can_undo),
    )
    screen.button("redo", "Redo", editor.redo, disabled=not editor.history.can_redo)


def text_feedback(screen: Screen) -> None:
    """Says what is wrong with the text, and where."""
    editor = screen.visitor.editor
    if editor.editable_text is None:
        screen.note(
            "This problem is too long to edit as text here. Edit its file, and open it again."
        )
    if not (error := editor.draft_error) or editor.doubts_dashes:
        return
    screen.refusal(error)
    lines = editor.text.splitlines()
    if error.line is not None and 0 < error.line <= len(lines):
        line, at = lines[error.line - 1], (error.column or 1) - 1
        before, after = line[max(0, at - _EXCERPT) : at], line[at + 1 : at + _EXCERPT]
        screen.html(htpy.pre(".sagitta-place")[before, htpy.mark[line[at : at + 1] or " "], after])


def file_feedback(screen: Screen) -> None:
    """Says why the last file was refused, and offers its other sheets."""
    visitor, upload = screen.visitor, screen.visitor.upload
    if upload is None or upload.text != visitor.editor.text:  # they have gone on to another problem
        return
    reopen = partial(visitor.open_file, upload.data, upload.filename)
    if upload.sheets:
        label = f"This workbook has {len(upload.sheets)} models. Read the sheet"
        titles = {title: title for title in upload.sheets}
        screen.select("sheet", label, titles, upload.sheet, lambda title: reopen(sheet=title))
    if upload.error:
        screen.refusal(upload.error)


def understood(screen: Screen) -> None:
    """Shows the problem as it was read, with what was assumed."""
    editor, reading = screen.visitor.editor, screen.visitor.editor.loaded.reading
    if editor.doubts_dashes:
        return _offer_both_readings(screen)
    for note in reading.notes:
        screen.note(note)
    if (free := reading.undeclared_free) and editor.draft is None:
        names = ", ".join([*free[:8], "…"] if free[8:] else free)
        screen.note(f"No lower bound is given for {names}: free, so may be negative.", "warning")
        screen.button(
            "add-bounds",
            "Add x ≥ 0 for each" if free[1:] else "Add its bound ≥ 0",
            editor.add_bounds,
        )
    title = "Understood as" if editor.draft is None else "The last problem that could be read"
    screen.typeset("understood", [statement(reading.problem, title)])
    if editor.is_integer_method:
        screen.button("relax", "Solve the relaxation", editor.relax)
    name = "" if editor.link.text is None or editor.link.problem == TYPED else editor.link.problem
    screen.text("name", "Its name", name, editor.rename, "such as Week 3, question 2")


def _offer_both_readings(screen: Screen) -> None:
    editor, words = screen.visitor.editor, ("bullets", "minus signs")
    screen.note("Are the dashes bullets or minus signs? Pick the problem that you mean.", "warning")
    with screen.row():
        for k, word in enumerate(words):
            screen.button(
                f"dashes-{k}", word.capitalize(), partial(editor.settle_dashes, as_bullets=not k)
            )
    for k, text in enumerate(formats.dash_readings(editor.text)):
        with suppress(InputError):  # which its button then shows, in the text
            problem = formats.read_text(text).problem
            screen.typeset(f"dashes-table-{k}", [statement(problem, f"With {words[k]}")])
