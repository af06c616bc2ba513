"""Views that are added to a lecture become a lesson, which a clicker goes through."""

import json
import re
from urllib.parse import parse_qsl

import pytest
from known import ROOT
from playing import click, from_menu, open_player, press
from playwright.sync_api import expect

from sagitta.app.lessons.ahead import at_once
from sagitta.app.lessons.lecture import answer_lecture
from sagitta.app.state.loaded_problem import LoadedProblem
from sagitta.stored import links
from sagitta.teaching.lessons.attempt import Attempt, problem_at
from sagitta.teaching.lessons.checker import check
from sagitta.teaching.lessons.model import Player
from sagitta.teaching.lessons.reader import read_lesson

SAMPLE = json.loads((ROOT / "tests/samples/lecture1.json").read_text(encoding="utf-8"))
OWN = "# Part (b)\nmax profit = 0.5a + b\nwood: a + 2b <= 4\na <= 3\na, b >= 0"
SLOW = 90_000


WORDS = "- Why $x$ jumps\n- and when"


def typed(text, more=""):
    return f"name=mine&lp={links.packed(text)}{more}"


def made(wants, *slides, title="A lecture"):
    plain = {"page": "stepper", "query": "problem=km02", "heading": "", "words": ""}
    lecture = {"title": title, "slides": [plain | slide for slide in slides]}
    return answer_lecture({"lecture": lecture, "wants": wants}, at_once)


@pytest.mark.parametrize(
    ("page", "query"),
    [
        ("stepper", "problem=km03&options=snnns&step=2&beat=choice&decimals=1&hide=picture,code"),
        ("stepper", "problem=workshop&level=1&step=1"),
        ("stepper", "problem=workshop&method=graphical&step=3"),
        ("stepper", "problem=workshop&dual=1&method=dual&guard=off&turn=numbers"),
        ("stepper", "problem=workshop&step=4&tab=what-if&vary=rhs:2&to=19/2"),
        ("stepper", "problem=workshop&method=simplex&detours=0.0.1&step=1&rows=1"),
        ("stepper", "problem=radiation&method=simplex&phase-one=big-m&book=taha&rhs-side=left"),
        ("stepper", "problem=powell:m=9&start=2,3&arithmetic=float&tolerance=1e-07"),
        ("stepper", typed(OWN, "&method=simplex&layout=revised&step=1")),
        ("stepper", typed(f"```\n{OWN}\n``` \n# {{{{x}}}}")),
        ("stepper", typed("max x; 2x <= 3; x integer", "&relax=1")),
        ("compare", typed(OWN, "&panes=method:dual~options:snnns~method:simplex&tab=overlay")),
    ],
)
def test_a_slide_keeps_its_problem_rules_and_view(page, query):
    lesson = read_lesson(made("lesson", {"page": page, "query": query})["file"]["text"])
    assert check(lesson) == []
    (player,) = (block for block in lesson.blocks if isinstance(block, Player))
    shown, link = Attempt(lesson).view(player), links.from_parameters(dict(parse_qsl(query)))
    assert problem_at(shown) == LoadedProblem.of(link).problem
    assert shown.panes == link.panes and (page == "compare" or shown.settings == link.settings)
    assert (shown.start(), shown.notation) == (link.start(), link.notation)


def test_a_price_is_no_maths():
    words = r"A table earns $40 and a chair $30, or \$25. The score is $2g \cdot t$."
    text = made("lesson", {"words": words})["file"]["text"]
    assert r"earns \$40 and a chair \$30, or \$25. The score is $2g \cdot t$." in text
    assert check(read_lesson(text)) == []


def test_a_lecturers_words_stay_words():
    words = "```run evil\nproblem: km02\n```\n~~~\n{{1/0}} <script>alert(1)</script> $x_1$"
    view = made("present", {"heading": "{{a}}\n```", "words": words}, title="---\n<b>")["view"]
    assert [block["kind"] for block in view["blocks"]] == ["text", "player"]
    html = view["blocks"][0]["content"]["html"]
    assert "run evil" in html and "1/0" in html and "<math" in html and "<script" not in html


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("problem=km2", "no problem called"),
        ("problem=km02&step=99", "step"),
        ("problem=andrus:n=2000", "too large for a lesson"),
        ("lp=abc", "damaged"),
    ],
)
def test_a_slide_that_cannot_be_shown_is_named(query, cause):
    error = made("present", {}, {"query": query}, {})["error"]
    assert error.startswith("Slide 2 cannot be shown") and cause in error


def test_a_stored_lecture_of_version_1_opens():
    view = answer_lecture({"lecture": SAMPLE, "wants": "present"}, at_once)["view"]
    assert [each["player"]["start"]["position"] for each in view["answers"].values()] == [3, 2]
    assert "damaged" in answer_lecture({"lecture": {"slides": 3}, "wants": ""}, at_once)["error"]


def slide_number(page):
    return page.locator(".sg-slide-bar span")


def where(page):
    """The slide, with its player's position, or how much of its question or text has been shown."""
    page.evaluate("new Promise(requestAnimationFrame)")
    loading = ".sg-on.sg-player-block:not(:has([data-position]))"
    page.wait_for_function("loading => !document.querySelector(loading)", arg=loading, timeout=SLOW)
    return page.evaluate("""() => {
      const root = document.querySelector(".sg-slides");
      const within = root.querySelector(":scope > .sg-on .sg-player")?.dataset.position;
      const told = root.querySelector(":scope > .sg-on .sg-told")?.textContent.length;
      const slide = root.querySelector(".sg-slide-bar span").textContent;
      const rowsToCome = root.querySelectorAll(":scope > .sg-on .sg-row-to-come").length;
      return [slide, within, told, root.scrollTop, rowsToCome];
    }""")


def clicked_through(page, key):
    """Every place that one key of a clicker reaches, until it goes no further."""
    seen = [where(page)]
    while len(seen) < 2 or seen[-1] != seen[-2]:
        press(page, key)
        seen.append(where(page))
    return seen[:-1]


@pytest.mark.parametrize("host", ["app", "site"])
def test_a_lecture_is_gathered_ordered_presented_and_saved(page, request, host, tmp_path):
    url = request.getfixturevalue(host)
    for path in ("/?problem=workshop&step=3", "/compare?problem=km02&step=2"):
        open_player(page, url + path)
        from_menu(page, "share", "Add to lecture")
        expect(page.locator(".sg-toast")).to_contain_text("Added as slide")
    from_menu(page, "share", "Add to lecture")
    expect(page.locator(".sg-toast")).to_contain_text("already slide 2")

    page.get_by_role("link", name="Lessons").click()
    click(page, "Your lecture (2)")
    page.get_by_label("Words of slide 1").fill(WORDS)
    for name in ("Move up slide 2", "Remove slide 2", "Undo the removal"):
        click(page, name)
    page.reload()
    expect(page.get_by_label("Words of slide 2")).to_have_value(WORDS)
    click(page, "Present")
    expect(slide_number(page)).to_have_text("1 / 3", timeout=SLOW)
    forwards = [place[:2] for place in clicked_through(page, "PageDown")]
    assert forwards[1] == ["2 / 3", "4"] and forwards[-2:] == [["3 / 3", "6"], ["3 / 3", "8"]]
    expect(page.locator(".sg-slides")).to_contain_text("jumps")
    expect(page.locator(".sg-on .sg-controls")).to_be_in_viewport(ratio=1)
    assert page.locator(".sg-on li").first.bounding_box()["x"] > 25  # room for its bullet
    assert [place[:2] for place in clicked_through(page, "PageUp")] == forwards[::-1]
    press(page, "Escape")

    with page.expect_download() as lesson:
        click(page, "Save as a lesson file")
    assert check(read_lesson(lesson.value.path().read_text(encoding="utf-8"))) == []
    with page.expect_download() as saved:
        click(page, "Save as one offline page")
    saved.value.save_as(tmp_path / "lecture.html")
    page.context.set_offline(True)
    page.goto((tmp_path / "lecture.html").as_uri())
    expect(page.locator(".sg-player[data-position]")).to_have_count(2)
    page.locator("[data-present]").click()
    assert [place[:2] for place in clicked_through(page, "PageDown")] == forwards


@pytest.mark.parametrize("name", ["04-exchange", "simplex/03-tableau"])
def test_a_clicker_goes_through_a_whole_lesson_and_back(page, site, name):
    page.goto(f"{site}/lessons?lesson={name}")
    players = page.locator(".sg-player-block, .sg-editor-block")
    expect(players.first).to_be_visible()
    expect(page.locator(".sg-player[data-position]")).to_have_count(players.count())
    page.evaluate("""() => {
      window.unseen = new Set(document.querySelectorAll(".sg-block, .sg-text-block > * > *"));
      const look = () => unseen.forEach((each) => each.checkVisibility() && unseen.delete(each));
      addEventListener("keyup", look);
    }""")
    page.locator("[data-present]").click()
    forwards = clicked_through(page, "PageDown")
    assert page.evaluate("unseen.size") == 0
    assert re.fullmatch(r"(\d+) / \1", forwards[-1][0]) and any(place[2] for place in forwards)
    backwards = clicked_through(page, "PageUp")
    assert {str(place[:3]) for place in backwards} == {str(place[:3]) for place in forwards}
    assert not re.search('"right":true', page.evaluate("localStorage['sagitta-lessons']"))
