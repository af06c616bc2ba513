"""Integer runs as frames, files and states of the editor."""

import csv
import json
from dataclasses import replace
from itertools import pairwise

import pytest
from integer.problems import NAMES, seeded

import sagitta
from sagitta.app.screens import gallery
from sagitta.app.state.visitor import Visitor
from sagitta.export.data import run_csv
from sagitta.export.files import ENDINGS, SLIDES, export
from sagitta.methods.registry import METHODS
from sagitta.stored.links import DEFAULT_PANES, INTEGER_PANES
from sagitta.story.player_data import player_data_for
from sagitta.story.text.transcript import transcript
from sagitta.story.text.tree import plain

TEXT = "max 8x + 5y\nx + y <= 6  # labour\n9x + 5y <= 45\nx, y >= 0\nx, y integer\n"


def frames_of(run, events=None):
    return player_data_for([run], events, questions=True)["stories"][0]["frames"]


def corners(frame, style):
    return [sorted(map(tuple, mark["points"])) for mark in frame["marks"] if mark["style"] == style]


def test_the_lattice_the_strip_and_the_level_line():
    show = player_data_for([sagitta.solve(NAMES["A"])])
    dots = {tuple(m["points"][0]) for m in show["stage"]["marks"] if m["style"] == "lattice"}
    assert dots == {
        (x, y) for x in range(7) for y in range(7) if x + y <= 6 and 9 * x + 5 * y <= 45
    }
    frames = show["stories"][0]["frames"]
    assert corners(frames[2], "removed") == [[(3, 0), (3, 3), (3.75, 2.25), (4, 0), (4, 1.8)]]
    (line,) = corners(frames[3], "level")
    assert [8 * x + 5 * y for x, y in line] == pytest.approx([39, 39])
    gap = show["stories"][0]["gap"]
    assert (gap["bound"][4], gap["incumbent"][4], gap["bound"][-1]) == (41, 39, 40)


def test_the_hull_and_the_corner_that_is_sliced_off():
    cut = frames_of(sagitta.solve(NAMES["C"], method="cuts"))[2]
    assert corners(cut, "hull") == [[(0, 0), (0, 2), (3, 3), (4, 3), (5, 0)]]
    assert corners(cut, "removed") == [[(3, 3), (4.5, 3.5), (pytest.approx(32 / 7), 3)]]
    lines = [plain(row["cells"][0]) for row in cut["tables"][0]["rows"]]
    assert "7/22 s₁ + 1/22 s₂ ≥ 1/2" in lines[1] and "x₂ ≤ 3" in lines[2]


@pytest.mark.parametrize(
    ("book", "words"),
    [
        ("plain", "Node 5 · pruned by bound"),
        ("winston", "Subproblem 5 · fathomed by bound"),
        ("taha", "LP5 · fathomed"),
    ],
)
def test_a_fate_is_in_the_books_words(book, words):
    assert words in "\n".join(transcript(sagitta.solve(NAMES["A"], book=book)))


def test_a_large_tree_shows_the_part_around_the_node_at_hand():
    run = sagitta.solve("random-integer:n=12,m=6", search="best")
    frames = frames_of(run, range(100, 130))
    assert [frame["position"] for frame in frames] == list(range(202, 262, 2))
    for frame in frames:
        boxes = frame["tree"]["boxes"]
        assert [box["node"] for box in boxes if box["now"]] == [frame["subrun"]] and len(boxes) < 10


@pytest.mark.sweep
@pytest.mark.parametrize("first", range(0, 90, 30))
def test_any_run_is_told_with_boxes_apart_and_one_right_answer(first):
    for seed in range(first, first + 30):
        problem = seeded(seed)
        runs = [sagitta.solve(problem, search="best"), sagitta.solve(problem, limit=seed % 3)]
        runs += [sagitta.solve(problem, method="cuts", limit=20)] if seed % 3 < 2 else []
        json.dumps(player_data_for(runs), allow_nan=False)
        for frame in (frame for run in runs for frame in frames_of(run)):
            places = sorted(box["at"][::-1] for box in frame.get("tree", {"boxes": []})["boxes"])
            assert all(a[0] < b[0] or b[1] - a[1] >= 1 for a, b in pairwise(places))
            for options in filter(
                None, (each.get("options") for each in frame.get("questions", ()))
            ):
                assert [option["verdict"] for option in options].count("right") == 1


@pytest.mark.parametrize("method", ["branch", "cuts"])
@pytest.mark.parametrize("name", [NAMES["A"], NAMES["E"], "max x; 2x <= 7; x integer"])
def test_every_file_can_be_written(name, method):
    run = sagitta.solve(name, method=method)
    files = {ending: export([run], ending).text for ending in (*ENDINGS, SLIDES)}
    assert (
        all(files.values())
        and "<iframe" in run._repr_html_()
        and "integer" in sagitta.load(name)._repr_latex_()
    )
    assert (method == "branch") == all("\\#2" in files[ending] for ending in (".tex", SLIDES))
    with pytest.raises(sagitta.InputError, match="for linear programs"):
        export([run], "-sensitivity.csv")


def test_a_race_counts_nodes():
    rules = {search: {"search": search} for search in ("depth", "best")}
    race = sagitta.compare(list(NAMES.values()), rules)
    assert race.table["iterations"].tolist() == [7, 7, 5, 5, 5, 5, 7, 5, 11, 9]
    assert race.figure("spread").layout.xaxis.title.text == "nodes"


def state_of(editor):
    return editor.link.settings.method.name, editor.link.relax, editor.loaded.problem.integers


def test_the_editor_follows_the_kind_of_problem_and_undo_comes_back():
    editor = Visitor("stepper", {}).editor
    editor.type(TEXT)
    assert state_of(editor) == ("branch", False, (0, 1)) and editor.link.panes == INTEGER_PANES
    editor.relax()
    assert state_of(editor) == ("sagitta", True, ()) and editor.link.panes == DEFAULT_PANES
    editor.edit(replace(editor.loaded.problem, objective=(7, 5)))
    assert editor.text == TEXT.replace("8x", "7x")
    editor.use(METHODS["cuts"])
    assert state_of(editor) == ("cuts", False, (0, 1))
    editor.undo()
    assert state_of(editor) == ("sagitta", True, ())
    editor.redo()
    editor.type(TEXT.replace("x, y integer", ""))
    assert state_of(editor) == ("sagitta", False, ())


def test_a_link_keeps_integrality_and_the_relaxation():
    visitor = Visitor("stepper", {"problem": TEXT, "search": "best"})
    for change in (lambda: None, visitor.editor.relax):
        change()
        again = Visitor.taking_over(
            {
                "page": "stepper",
                "address": visitor.address,
                "id": "1",
                "seen": {"revision": 0, "opening": ""},
            }
        )
        assert again.editor.link == visitor.editor.link
        assert again.editor.loaded.problem == visitor.editor.loaded.problem


def test_each_integer_example_has_a_card_with_a_picture():
    examples = [each for each in gallery.entries() if each.group == "integer"]
    pictures = {gallery._card_of(each)["picture"] for each in examples}
    assert len(pictures) == len(examples) > 0 and all("<svg" in each for each in pictures)


FREE = "min x + y; 2x + 3y >= -7.5; x - y <= 1.5; -3x + y <= 4; x, y integer"


def frames_of_text(text, **rules):
    return player_data_for([sagitta.solve(text, **rules)])["stories"][0]["frames"]


def test_a_mixed_problems_point_is_not_called_whole():
    frames = frames_of_text("min 3x + 2y; x + y >= 2.5; x, y >= 0; x integer")
    told = " ".join(plain(frame["reason"]) for frame in frames[1:])
    assert "whole where it must be" in told and "best integer point" not in told


@pytest.mark.parametrize("problem", [FREE, "integer-furniture"])
def test_the_csv_gives_an_infeasible_node_no_point(problem):
    run = sagitta.solve(problem)
    rows = list(csv.DictReader(run_csv([run]).text.splitlines()))
    nodes = [row for row in rows if row["kind"] == "node"]
    fates = [node["fate"] for node in run.to_dict()["nodes"]]
    assert "infeasible" in fates and rows[0]["objective"] == ""
    assert [not row["objective"] for row in nodes] == [fate == "infeasible" for fate in fates]
    assert float(rows[-1]["objective"]) == run.objective


@pytest.mark.parametrize("method", ["branch", "cuts"])
def test_above_three_variables_the_figure_is_the_bound(method):
    figure = sagitta.solve("integer-yes-or-no", method=method).figure()
    assert figure.data[0].name == "bound" and figure.data[0].y[0] == 16.5


@pytest.mark.parametrize("method", ["graphical", "branch"])
def test_a_method_with_no_basis_says_so_and_gives_no_false_reason(method):
    run = sagitta.solve("workshop", method=method)
    with pytest.raises(sagitta.InputError, match="no basis"):
        run.state()
    if method == "branch":
        with pytest.raises(sagitta.InputError, match="gives no prices"):
            export([run], "-sensitivity.csv")


def test_the_slacks_of_scaled_rows_and_of_cuts_are_defined():
    _, first, _, second, *_ = frames_of_text(FREE, method="cuts")

    def lines(frame):
        return [plain(row["cells"][0]).replace(" ", "") for row in frame["tables"][0]["rows"]]

    assert lines(first) == ["s₁=15+4x+6y", "s₂=3−2x+2y"]
    assert lines(second) == ["s₄=15+6x+4y"]


def test_a_long_name_is_shortened_on_its_branch():
    text = "max 8large_dining_tables + 5y; 9large_dining_tables + 5y <= 43; y = 1; "
    boxes = frames_of_text(text + "y, large_dining_tables integer")[-1]["tree"]["boxes"]
    assert [box["branch"] for box in boxes[1:]] == ["large_…bles ≤ 4", "large_…bles ≥ 5"]
