from itertools import combinations
from math import dist
from xml.etree import ElementTree

import pytest
from export.awkward import MARKUP, ODD, named

import sagitta
from sagitta import catalogue
from sagitta.export.files import export
from sagitta.export.picture.figures import frame_figure
from sagitta.export.picture.pens import line_pen
from sagitta.export.picture.plane import Box, clip_line, clip_polygon
from sagitta.export.picture.sheet import Label, Path, Sheet
from sagitta.export.picture.svg import svg_markup
from sagitta.export.picture.tikz import tikz_picture
from sagitta.export.picture.view import Projection
from sagitta.stored.links import Link
from sagitta.story.player_data import player_data_for
from sagitta.story.schema import ROLES

SVG = "{http://www.w3.org/2000/svg}"


def drawn(runs, **view):
    return ElementTree.fromstring(export(runs, ".svg", Link(view=view)).text)


def words(picture):
    return [element.text for element in picture.iter(f"{SVG}text")]


@pytest.mark.sweep
@pytest.mark.parametrize("name", [*catalogue.examples(), "powell:m=40", "klee-minty:n=3"])
def test_in_every_frame_labels_are_apart_and_all_is_on_the_sheet(name):
    show = player_data_for([sagitta.solve(name)], range(8))
    story = show["stories"][0]
    for frame in story["frames"]:
        sheet = frame_figure(show["stage"], story, frame, 25)
        page = Box(-1e-6, -1e-6, sheet.width + 1e-6, sheet.height + 1e-6)
        labels = [shape.boxes for shape in sheet.shapes if isinstance(shape, Label)]
        assert not any(a.overlaps(b) for p, q in combinations(labels, 2) for a in p for b in q)
        boxes = [box for label in labels for box in label]
        assert all(page.holds(corner) for box in boxes for corner in box.corners)
        pieces = [p for shape in sheet.shapes if isinstance(shape, Path) for p in shape.pieces]
        assert all(page.holds(spot) for piece in pieces for spot in piece)


def test_roles_differ_without_colour():
    # Opposing and violated are never in one picture: the first is of the descent phase alone.
    # What is absent is not drawn.
    pens = [line_pen(role) for role in ROLES.values() if role not in ("violated", "absent")]
    assert len({(pen.dashes, pen.width > 0.1, pen.width > 0.2) for pen in pens}) == len(pens)


def test_the_plane_keeps_its_angles_and_has_y_upwards():
    view = Projection(
        player_data_for([sagitta.solve("km02")])["stage"]["view"], [], Box(0, 0, 30, 10)
    )
    (x0, y0), (x1, y1) = view.spots([[0, 0], [1, 1]])
    assert x1 - x0 == pytest.approx(y0 - y1) and x1 > x0
    assert view.point((x1, y1)) == pytest.approx((1, 1))


def test_clipping():
    box = Box(0, 0, 2, 2)
    assert set(clip_polygon([(1, 1), (9, 1), (1, 9)], box)) == {(1, 1), (2, 1), (2, 2), (1, 2)}
    assert clip_polygon([(3, 3), (4, 3), (3, 4)], box) == []
    out_and_back = [(0, 1), (1, 1), (1, 5), (2, 5), (2, 0)]
    assert clip_line(out_and_back, box) == [[(0, 1), (1, 1), (1, 2)], [(2, 2), (2, 0)]]


def test_the_picture_is_of_the_last_step_unless_the_place_has_one():
    runs = [sagitta.solve("km03", options="snnns")]
    last, choice = words(drawn(runs)), words(drawn(runs, step="3", beat="choice"))
    assert last[-1].startswith("Step 5") and "optimal" in last and "leaving" not in last
    assert choice[-1].startswith("Step 3") and {"entering", "leaving"} <= set(choice)
    assert {str(j) for j in range(1, 9)} <= set(choice)
    assert words(drawn(runs, step="0"))[-1].startswith("Step 0")
    assert words(drawn(runs, step="99")) == last


def test_a_comparison_has_a_panel_for_each_run():
    runs = [sagitta.solve("shrink-3d", method=method) for method in ("sagitta", "simplex")]
    assert len(drawn(runs).findall(f"{SVG}g")) == 2


@pytest.mark.parametrize(("name", "word"), [("lp4", "Residuals"), ("andrus:n=150", "Objective")])
def test_more_than_three_variables_give_a_chart(name, word):
    written = export([sagitta.solve(name)], ".svg")
    assert word in words(ElementTree.fromstring(written.text))[0] and written.notes


@pytest.mark.parametrize("variables", [MARKUP[:2], ODD])
def test_names_stay_text(variables):
    picture = drawn([sagitta.solve(named(variables))])
    tags = {element.tag.removeprefix(SVG) for element in picture.iter()}
    assert tags == {"svg", "title", "g", "rect", "path", "text"}
    assert variables[1] in words(picture)


def test_an_unknown_style_or_role_is_drawn_plainly():
    show = player_data_for([sagitta.solve("km02")])
    story = show["stories"][0]
    mark = {"shape": "arrow", "style": "new", "points": [[0, 0], [1, 1]], "label": "novel"}
    frame = story["frames"][0] | {"marks": [mark], "roles": "?" * show["m"]}
    sheet = frame_figure(show["stage"], story, frame, 25)
    assert "novel" in svg_markup([sheet], "") and "novel" in tikz_picture(sheet)


@pytest.mark.parametrize("crowd", [0, 1.5, 4])
def test_a_points_label_is_beside_it_or_tied_to_it(crowd):
    sheet, dots = Sheet(30, 30), [(15, 15), (15, 14.2), (15.7, 15.3)]
    for dot in dots:
        sheet.dot(dot, "ink")
    sheet.keep_clear(dots[0], crowd)
    for k, dot in enumerate(dots):
        sheet.label_dot(f"({k}, 10)", dot, -2.3, "ink", 0.9)
    labels = [shape for shape in sheet.shapes if isinstance(shape, Label)]
    threads = [s.pieces[0] for s in sheet.shapes if isinstance(s, Path) and not s.closed]
    for dot, label in zip(dots, labels, strict=True):
        is_beside = min(dots, key=label.box.gap_to) == dot and label.box.gap_to(dot) < 1.2
        is_tied = any(dist(p, dot) < 0.4 and label.box.gap_to(q) < 1e-9 for p, q in threads)
        assert is_beside != is_tied
