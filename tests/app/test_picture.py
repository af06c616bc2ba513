"""The player's picture in a real browser: the same as the exports', and alive."""

import re
from itertools import pairwise, product

import pytest
from playing import (
    at,
    at_rest,
    centre,
    click,
    drag,
    from_menu,
    next_frame,
    open_player,
    press,
    show,
    switch_dual,
    tag,
    words,
    your_turn,
)
from playwright.sync_api import expect

import sagitta
from sagitta.export.files import export
from sagitta.export.html import page_html
from sagitta.export.picture.figures import frame_figure, key_of
from sagitta.export.picture.pens import COLOURS
from sagitta.stored.links import Link
from sagitta.story.picture.styles import STYLES
from sagitta.story.player_data import player_data_for

DRAWN = """() => {
  const all = (selector, read) => [...document.querySelectorAll(selector)].map(read);
  const kinds = /sg-(line|area|dot|shaft|head|number|tag|behind)$/;
  const style = (element) => [...element.classList].find((name) => !kinds.test(name)).slice(3);
  const marks = ".sg-picture > svg > svg > [data-shape]";
  return {
    marks: all(marks, (mark) => [style(mark), mark.dataset.shape]),
    roles: all(".sg-picture .sg-tag", (tag) => [Number(tag.dataset.constraint), style(tag)]),
    key: all(".sg-legend [data-style]", (entry) => entry.textContent),
  };
}"""


def offline(page, tmp_path, problem, *, calm=False, **rules):
    run, path = sagitta.solve(problem, **rules), tmp_path / "run.html"
    path.write_text(page_html([run]), encoding="utf-8")
    page.emulate_media(reduced_motion="reduce" if calm else "no-preference")
    open_player(page, path.as_uri())
    return run


PICTURED = ["workshop", "km02", "roof-3d", "unbounded-2d", "no-feasible-point", "klee-minty-cube"]


# Above three variables, the player shows a simplex run's tableau in place of bars.
@pytest.mark.parametrize(
    ("name", "method"), [*product(PICTURED, ["sagitta", "simplex"]), ("lp4", "sagitta")]
)
def test_javascript_and_python_draw_the_same_marks_roles_and_key(page, tmp_path, name, method):
    show = player_data_for([offline(page, tmp_path, name, calm=True, method=method)])
    story = show["stories"][0]
    for frame in story["frames"]:
        at(page, frame["position"])
        seen, sheet = page.evaluate(DRAWN), frame_figure(show["stage"], story, frame, 40)
        # A close-up cuts off more or less with the picture's shape, but never what is in play.
        aside = (
            {"idle", "grid", "axis", "tick", "opposing", "violated", "tight"}
            if "close" in frame
            else set()
        )
        if show["stage"]:
            marks = (
                {tuple(m) for m in each if m[0] not in aside}
                for each in (seen["marks"], sheet.drawn)
            )
            assert next(marks) == next(marks)
        roles = (
            {j: r for j, r in each if r not in aside}
            for each in (seen["roles"], sheet.tagged.items())
        )
        assert next(roles) == next(roles)
        asides = {story["key"].get(style) for style in aside}
        keys = (
            [w for w in each if w not in asides]
            for each in (seen["key"], key_of(sheet, story).values())
        )
        assert next(keys) == next(keys)
        assert method != "simplex" or not {"entering", "leaving"} & set(seen["key"])
        press(page, "ArrowRight")


def track(page, key):
    """Where x is in each frame of the motion that a key starts, and for how long it moves."""
    return page.evaluate(
        """async (key) => {
          const picture = document.querySelector(".sg-picture");
          const x = () => picture.querySelector(":scope > svg > svg > .sg-point").cx.baseVal.value;
          const seen = [x()];
          let now = performance.now();
          performance.now = () => now;
          document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
          do {
            await new Promise(requestAnimationFrame);
            await new Promise(requestAnimationFrame);
            seen.push(x());
            now += 50;
          } while (picture.hasAttribute("data-moving"));
          delete performance.now;
          return seen;
        }""",
        key,
    )


def test_x_glides_both_ways_in_under_half_a_second(page, tmp_path):
    offline(page, tmp_path, "workshop")
    track(page, "ArrowRight")
    onwards, back = track(page, "ArrowRight"), track(page, "ArrowLeft")
    assert onwards == sorted(onwards) and back == sorted(back, reverse=True)
    assert 6 <= len(set(onwards)) <= len(onwards) <= 12  # the clock moves 50 ms between two of them
    assert (back[0], back[-1]) == (onwards[-1], onwards[0])


def test_with_reduced_motion_nothing_moves(page, tmp_path):
    offline(page, tmp_path, "workshop", calm=True)
    track(page, "ArrowRight")
    assert len(track(page, "ArrowRight")) == 2


def test_keys_during_a_motion_are_not_lost(page, tmp_path):
    offline(page, tmp_path, "roof-3d")
    for key in ["ArrowRight"] * 9 + ["ArrowLeft"]:
        press(page, key)
        page.wait_for_timeout(40)
    at(page, 8)
    expect(page.locator(".sg-picture .sg-tag.sg-working")).to_have_text(["1", "2"])
    at_rest(page)


def test_the_view_follows_until_the_user_takes_the_camera(page, tmp_path):
    offline(page, tmp_path, "powell:m=499", calm=True)
    note = page.locator(".sg-picture").get_by_text("Magnified")
    press(page, "ArrowRight", 13)
    at(page, 13)
    held, (x, y) = note.text_content(), centre(page.locator(".sg-picture"))
    drag(page, (x, y), (x + 20, y))
    press(page, "ArrowRight", 4)
    at(page, 17)
    expect(note).to_have_text(held)
    click(page, "Reset view")
    expect(note).not_to_have_text(held)
    page.locator(".sg-overview .sg-frame").click()
    expect(note).to_have_count(0)


@pytest.mark.parametrize(
    "where", [".sg-picture .sg-tag", ".sg-words .sg-badge", ".sg-numbers tr", ".sg-strip g"]
)
def test_pointing_at_a_constraint_lights_it_everywhere(page, app, where):
    open_player(page, f"{app}/?problem=workshop&step=3&beat=choice")
    page.mouse.move(*centre(page.locator(f'{where}[data-constraint="1"]').first))
    for place in (".sg-picture", ".sg-words", ".sg-numbers", ".sg-strip"):
        expect(page.locator(f'{place} .sg-lit[data-constraint="1"]').first).to_be_attached()
    expect(page.locator(".sg-picture .sg-pointed")).to_have_count(1)
    page.mouse.move(700, 5)
    expect(page.locator(".sg-lit")).to_have_count(0)


@pytest.mark.parametrize(("width", "height"), [(1366, 768), (1920, 1080)])
def test_the_first_screen(page, app, width, height):
    page.set_viewport_size({"width": width, "height": height})
    open_player(page, app)
    expect(page.get_by_text("Sagitta shows how")).to_be_in_viewport()
    expect(page.locator(".sg-problem")).to_contain_text("A workshop earns 40 on a table")
    expect(page.locator(".sg-numbers")).to_be_hidden()
    box = page.locator(".sg-picture").bounding_box()
    assert box["width"] * box["height"] >= width * height / 2
    click(page, "Solve it step by step →")
    at(page, 1)
    show(page, "Numbers")
    expect(page.locator(".sg-numbers")).to_be_visible()
    expect(page.locator(".sg-code")).to_be_hidden()
    page.reload()
    at(page, 1)
    show(page, "Everything")
    expect(page.locator(".sg-code")).to_be_visible()
    assert page.locator(".sg-picture").bounding_box()["width"] >= 0.49 * width


def test_a_released_link_with_no_problem_is_still_km02_with_every_panel(page, app):
    open_player(page, f"{app}/?options=snnns")
    expect(page).to_have_url(re.compile("problem=km02&options=snnns$"))
    expect(page.locator(".sg-code")).to_be_visible()


def test_a_pick_from_the_gallery_hands_the_keys_to_the_player(page, app):
    open_player(page, app)
    click(page, "Gallery")
    cards = page.locator(".sg-gallery button:visible")
    expect(page.get_by_role("heading", name="From the textbooks")).to_be_visible()
    expect(page.locator('[data-name="nnls-2"]')).to_be_hidden()
    page.get_by_text("The article's variants").click()
    expect(cards).to_have_count(len(sagitta.catalogue.examples()) + len(sagitta.catalogue.FAMILIES))
    page.get_by_label("Search the gallery").fill("roof-3d")
    expect(cards).to_have_text([re.compile("A roof in 3D")])
    cards.click()
    expect(page.locator(".sg-problem > strong")).to_have_text("A roof in 3D")
    expect(page.locator(".sg-player")).to_be_focused()
    press(page, "PageDown", 2)
    expect(tag(page, 4)).to_have_class(re.compile("sg-working"))
    switch_dual(page)
    at(page, 0)
    press(page, "f")
    expect(page.locator(".sg-player")).to_have_class(re.compile("sg-presenting"))
    expect(words(page)).to_be_visible()


def test_check_this_step_can_be_copied_and_run(page, app):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    open_player(page, f"{app}/?problem=workshop&step=3")
    click(page, "Check this step")
    click(page, "Copy")
    names = {}
    exec(page.evaluate("navigator.clipboard.readText()"), names)
    assert list(names["x"]) == [4, 6]


TAGS = """() => Object.fromEntries(
  [...document.querySelectorAll(".sg-picture .sg-tag")].map((tag) => {
  const { x, y, width, height } = tag.getBoundingClientRect();
  return [tag.dataset.constraint, [x + width / 2, y + height / 2]];
}))"""
# The texts of an SVG file that reach past its edge.
CUT_OFF = """() => [...document.querySelectorAll("text")].filter((text) => {
  const [box, all] = [text, document.documentElement].map((each) => each.getBoundingClientRect());
  return box.left < all.left - 1 || box.right > all.right + 1 || box.bottom > all.bottom + 2;
}).map((text) => text.textContent)"""


def test_each_role_has_a_colour_of_its_own():
    roles = ("working", "entering", "leaving", "opposing", "violated", "tight", "region", "path")
    colours = [STYLES[name].colour for name in (*roles, "direction", "run-0", "run-1", "run-2")]
    assert len({COLOURS[name] for name in colours}) == len(colours)
    assert STYLES["edge"].layer > max(STYLES[name].layer for name in (*roles, "direction"))


@pytest.mark.parametrize("name", ["shrink-3d", "roof-3d", "cycle-3d"])
def test_in_3d_every_violated_constraint_is_marked(page, tmp_path, name):
    run = offline(page, tmp_path, name, calm=True)
    frames, form = player_data_for([run])["stories"][0]["frames"], run.problem.normal_form
    assert any("v" in frame["roles"] for frame in frames)
    for frame in frames[:-1]:
        at(page, frame["position"])
        x = list(run.state(frame["position"] // 2).x)
        rows = enumerate(zip(form.rows, form.b, strict=True), 1)
        violated = {j for j, (row, b) in rows if sum(a * x[i] for i, a in row) < b}
        listed = page.locator(".sg-picture .sg-slot.sg-violated").all_text_contents()
        assert set(map(int, listed)) == violated
        for j in violated if "close" not in frame else ():
            if frame["roles"][j - 1] == "v":
                expect(tag(page, j)).to_have_class(re.compile("sg-violated"))
        press(page, "ArrowRight")
    press(page, "Home")
    your_turn(page)
    while not page.locator(".sg-summary").count():  # a question is not answered by the colours
        if page.locator(".sg-question").count():
            assert not page.locator(".sg-picture .sg-violated").count()
            click(page, "Skip")
        else:
            press(page, "ArrowRight")
        at_rest(page)


def test_in_3d_a_number_stays_still_while_its_face_does(page, tmp_path):
    run = offline(page, tmp_path, "roof-3d", calm=True)
    frames, still = player_data_for([run])["stories"][0]["frames"], 0

    def faces(frame):
        return {m["constraint"]: m["points"] for m in frame["marks"] if "constraint" in m}

    for before, after in pairwise(frames):
        at(page, before["position"])
        old = page.evaluate(TAGS)
        press(page, "ArrowRight")
        at(page, after["position"])
        new = page.evaluate(TAGS)
        for j, points in faces(before).items():
            if faces(after).get(j) == points and "close" not in {*before, *after}:
                assert new[str(j)] == pytest.approx(old[str(j)], abs=0.5), (j, after["position"])
                still += 1
    assert still >= 6


def test_a_turned_view_still_follows_the_action(page, tmp_path):
    run = offline(page, tmp_path, "klee-minty-cube", method="simplex", calm=True)
    frames = player_data_for([run])["stories"][0]["frames"]
    assert len({"close" in frame for frame in frames}) == 2
    press(page, "d")
    for frame in frames:
        at(page, frame["position"])
        expect(page.locator(".sg-overview")).to_have_count(int("close" in frame))
        press(page, "ArrowRight")


def test_no_text_of_a_saved_picture_is_cut_off_in_another_font(page, app, tmp_path):
    panes = "method:simplex,enter:greatest-improvement,ties:lexicographic,guard:off~method:dual"
    for k, path in enumerate(
        ("/?problem=klee-minty-cube&step=2", f"/compare?panes={panes}~{panes}")
    ):
        open_player(page, app + path)
        with page.expect_download() as saved:
            from_menu(page, "share", "Save picture as SVG")
        saved.value.save_as(tmp_path / f"{k}.svg")
    for name in ("klee-minty-cube", "meszaros-1", "workshop"):
        written = export([sagitta.solve(name, method="simplex")], ".svg", Link(view={"step": "1"}))
        (tmp_path / f"{name}.svg").write_text(written.text, encoding="utf-8")
    for file in sorted(tmp_path.glob("*.svg")):
        page.goto(file.as_uri())
        assert page.locator("text").count() > 8 and page.evaluate(CUT_OFF) == [], file.name
    assert "lexicographic" in (tmp_path / "1.svg").read_text(encoding="utf-8")


def test_the_numbers_follow_a_motion_as_they_do_a_jump(page, tmp_path):
    path = tmp_path / "run.html"
    path.write_text(page_html([sagitta.solve("workshop", method="simplex")]), encoding="utf-8")
    seen = {}
    for motion in ("reduce", "no-preference"):
        page.emulate_media(reduced_motion=motion)
        open_player(page, path.as_uri())
        press(page, "Home")
        at_rest(page)
        for _ in range(3):
            press(page, "ArrowRight")
            next_frame(page)
        at_rest(page)
        seen[motion] = page.locator(".sg-numbers, .sg-strip").all_text_contents()
    assert seen["no-preference"] == seen["reduce"] and "ratio" in " ".join(seen["reduce"])
