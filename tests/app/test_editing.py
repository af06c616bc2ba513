"""What an edit or an upload must keep: a slip, a chosen start, comments."""

import pytest

from sagitta import formats
from sagitta.app.state.coefficient_cells import from_cells, to_cells
from sagitta.app.state.drag_edits import START_IS_LOST
from sagitta.app.state.history import History
from sagitta.app.state.reoptimise import with_constraint
from sagitta.app.state.visitor import HOME, Visitor
from sagitta.engine.record import RecordOptions
from sagitta.engine.solver import solve_problem
from sagitta.stored.links import rules_key

WYNDOR = "# Wyndor\nmax 3x + 5y\nx <= 4\n2y <= 12\n3x + 2y <= 18\nx, y >= 0\n"


def visiting(**keys):
    return Visitor(HOME, {"problem": WYNDOR, "method": "simplex", **keys})


def by_typing(visitor, rhs):
    visitor.editor.type(visitor.editor.text.replace("<= 4", "<= 5").replace("<= 5", f"<= {rhs}"))


def by_a_cell(visitor, rhs):
    problem = visitor.editor.loaded.problem
    cells = to_cells(problem)
    cells[1]["rhs"] = rhs
    visitor.editor.edit(from_cells(problem, cells))


def by_a_drag(visitor, rhs):
    event = {"edit": {"move": 1, "b": rhs}, "problem": visitor.editor.loaded.identity}
    visitor.handle_player_event(event, ())


@pytest.mark.parametrize("edit", [by_typing, by_a_cell, by_a_drag])
@pytest.mark.parametrize("chosen", [{"start": "2,3"}, {"basis": "x,y,s1"}])
def test_every_way_of_editing_keeps_a_start_or_says_that_it_is_lost(edit, chosen):
    visitor = visiting(**chosen)
    rules = visitor.editor.link.settings
    edit(visitor, "5")
    assert (visitor.editor.link.settings, visitor.preface) == (rules, [])
    edit(visitor, "1")  # which cuts the corner (2, 6) off
    assert (visitor.editor.link.settings, visitor.preface) == (rules.portable, [START_IS_LOST])
    assert visitor.editor.text == WYNDOR.replace("<= 4", "<= 1")


def test_a_start_that_is_lost_halfway_through_a_number_comes_back_even_after_a_reload():
    visitor = visiting(start="2,3")
    for typed in ("", "1"):
        visitor.editor.type(WYNDOR.replace("<= 4", f"<= {typed}"))
    visitor = Visitor.taking_over(visitor.for_browser() | {"address": visitor.address, "id": "1"})
    assert visitor.preface == [START_IS_LOST]
    visitor.editor.type(WYNDOR.replace("<= 4", "<= 10"))
    assert (visitor.editor.link.settings.start, visitor.preface) == ((2, 3), [])


@pytest.mark.parametrize(
    ("old", "new", "start"),
    [
        ("x <= 4\n", "", (1, 2)),
        ("x <= 4\n", "x <= 4\nx + y <= 9\n", (3, 4)),
        ("x <= 4\n2y <= 12\n", "2y <= 12\nx <= 4\n", (1, 3)),
        ("2y <= 12\n", "", ()),
        ("Wyndor", "Glass", (2, 3)),
    ],
)
def test_a_start_stays_on_its_lines_when_others_are_typed(old, new, start):
    visitor = visiting(start="2,3", panes="method:simplex,start:2,3~method:dual")
    visitor.editor.type(WYNDOR.replace(old, new))
    link = visitor.editor.link
    assert link.settings.start == start and rules_key(link.panes[0]) == rules_key(link.settings)
    assert visitor.preface == ([] if start else [START_IS_LOST])


@pytest.mark.parametrize("edit", [by_a_cell, by_a_drag])
@pytest.mark.parametrize(
    ("good", "slip"), [("x, y", "x * y <= 3\nx, y"), ("2y <= 12", "2y <= "), ("x <= 4", "x + <= 4")]
)
def test_a_line_with_a_slip_outlives_an_edit(edit, good, slip):
    visitor = visiting()
    editor, typed = visitor.editor, WYNDOR.replace(good, slip)
    editor.type(typed)
    edit(visitor, "7")
    assert editor.text == typed.replace("<= 4", "<= 7") and editor.draft_error
    assert editor.loaded.problem.constraints[0].rhs == 7
    editor.undo()
    assert editor.text == typed


def test_a_slip_in_the_very_number_that_is_dragged_stays_as_typed():
    visitor = visiting()
    visitor.editor.type(typed := WYNDOR.replace("<= 4", "<= ?"))
    by_a_drag(visitor, "7")
    assert visitor.editor.text == typed


LP = "\\ Ours\nMaximize\n obj: 3 x\nSubject To\n a: x <= 4 \\ wood\nEnd\n"
MPS = "* Ours\nNAME m\nROWS\n N z\n L a\nCOLUMNS\n x z -1 a 1\nRHS\n b a 4\nENDATA\n"


@pytest.mark.parametrize(
    ("name", "data", "text"),
    [
        ("a.txt", WYNDOR.encode(), WYNDOR),
        ("a.txt", WYNDOR.replace("\n", "\r\n").encode("utf-16"), WYNDOR),
        ("a.txt", b"max x # whole\nx <= 2.5\nint x\n", "max x # whole\nx <= 2.5\nint x\n"),
        ("a.lp", LP.encode(), LP),
        ("a.mps", MPS.encode(), "# Ours\nmin -x\nsubject to\n  a: x <= 4\n  x >= 0\n"),
        # Only its ending says that x is at least 0.
        (
            "a.lp",
            b"/* Ours */ -3 x; a: x <= 4;",
            "# Ours\nmax -3x\nsubject to\n  a: x <= 4\n  x >= 0\n",
        ),
    ],
)
def test_an_uploaded_text_keeps_its_comments(name, data, text):
    visitor = Visitor(HOME, {})
    visitor.open_file(data, name)
    assert visitor.editor.text == text
    reloaded = Visitor.taking_over(visitor.for_browser() | {"address": visitor.address, "id": "1"})
    assert reloaded.editor.loaded.problem == formats.read_bytes(data, name).problem


def test_a_history_that_a_released_version_kept_in_the_tab_still_opens():
    entries = '[{"state": {"v": "1", "problem": "km03"}, "draft": "max"}]'
    present = History.read(f'{{"version": 1, "place": 0, "entries": {entries}}}').present
    assert (present.link.problem, present.draft) == ("km03", "max")


def test_a_comment_on_a_new_constraint_is_kept():
    visitor = visiting()
    editor = visitor.editor
    run = solve_problem(editor.loaded.problem, editor.link.settings, RecordOptions(measures=True))
    visitor.go_on(run, with_constraint(run.problem, "extra: x + y <= 7 # new"))
    assert visitor.editor.text == WYNDOR + "extra: x + y <= 7  # new\n"
