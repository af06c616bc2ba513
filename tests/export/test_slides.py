"""Beamer frames, the player inside reveal.js, and the notebook's display options."""

import html
import json
import re
import shutil

import pytest
from export.awkward import MARKUP, named
from export.printing import HOW_TO_GET_TEX, has_tex, printed_text
from known import ROOT
from playwright.sync_api import expect
from textbook import RADIATION, SIGNS, WYNDOR, WYNDORS_DUAL

import sagitta
from sagitta.export.files import SLIDES, export
from sagitta.story.player_data import player_data_for

REVEAL = ROOT / ".ci/node_modules/reveal.js/dist"
DECK = """<!doctype html><link rel="stylesheet" href="reveal.css">
<div class="reveal"><div class="slides">
<section>Before</section>
<section><iframe {source}="player.html" width="950" height="650"></iframe></section>
<section>After</section><section>Last</section></div></div>
<script src="reveal.js"></script><script>Reveal.initialize({{ transition: "none" }})</script>"""


@pytest.mark.parametrize(
    ("problem", "flags", "seen"),
    [
        (RADIATION, {"method": "simplex", "phase_one": "big-m", "book": "hillier"}, "Big-M"),
        (RADIATION, {"method": "simplex", "book": "cj-zj", "artificials": "kept"}, "stands under"),
        (SIGNS, {"method": "simplex", "phase_one": "x0", "book": "vanderbei"}, "solved for"),
        (WYNDORS_DUAL, {"method": "dual", "book": "bertsimas", "layout": "revised"}, "Eta matrix"),
        ("unbounded-4d", {}, "A ray"),
    ],
)
def test_a_slide_for_each_beat_and_the_same_on_paper(need, tmp_path, problem, flags, seen):
    need(has_tex(), HOW_TO_GET_TEX)
    run = sagitta.solve(problem, **flags)
    pages = printed_text(export([run], SLIDES).text, tmp_path).split("\f")[:-1]
    assert len(pages) == 1 + len(player_data_for([run])["stories"][0]["frames"])
    assert "Overfull" not in (tmp_path / "a.log").read_text(errors="replace")
    assert seen in " ".join(" ".join(pages).split()) and "Certificate" in pages[-1].replace(
        "ﬁ", "fi"
    )
    assert seen in " ".join(printed_text(export([run], ".tex").text, tmp_path).split())


def test_names_stay_text_and_a_long_run_is_cut(need, tmp_path):
    need(has_tex(), HOW_TO_GET_TEX)
    runs = [sagitta.solve(named(MARKUP), method=method) for method in ("sagitta", "dual")]
    assert "B: Setting up" in printed_text(export(runs, SLIDES).text, tmp_path)
    long = export([sagitta.solve("klee-minty-cube:n=6", method="simplex")], SLIDES)
    assert long.notes == ("These slides tell the first 40 of 64 steps, and the last.",)
    assert long.text.count("\\begin{frame}") == 84


@pytest.mark.parametrize("source", ["src", "data-src"])
def test_inside_reveal_the_clicker_goes_in_and_comes_out(page, need, tmp_path, source):
    need(REVEAL.exists(), "needs reveal.js: npm install --prefix .ci")
    for name in ("reveal.js", "reveal.css"):
        shutil.copy(REVEAL / name, tmp_path)
    run = sagitta.solve("max x; x <= 1; x >= 0", method="simplex")
    (tmp_path / "player.html").write_text(export([run], ".html").text, encoding="utf-8")
    (tmp_path / "deck.html").write_text(DECK.format(source=source))
    page.goto((tmp_path / "deck.html").as_uri())
    slide, player = (
        page.locator("section.present"),
        page.frame_locator("iframe").locator(".sg-player"),
    )
    expect(slide).to_have_text("Before")

    def clicks(key, *positions):
        for position in positions:
            page.keyboard.press(key)
            expect(player).to_have_attribute("data-position", str(position))
            expect(player).to_be_focused()

    def turns(key, *texts):
        for text in texts:
            page.keyboard.press(key)
            expect(slide).to_have_text(text)
            expect(page.locator("iframe")).not_to_be_focused()

    clicks("PageDown", 0, 1, 2, 4)
    turns("PageDown", "After", "Last")
    turns("PageUp", "After")
    page.keyboard.press("PageUp")
    expect(player).to_be_focused()
    if player.get_attribute("data-position") == "4":  # a lazy frame is loaded afresh
        clicks("PageUp", 2, 1, 0)
    turns("PageUp", "Before")


def test_a_notebook_takes_the_exports_options(page):
    run = sagitta.solve(WYNDOR, method="simplex", book="winston")
    page.set_content(run.show(1, decimals=True, signs="c-z")._repr_html_())
    player = page.frame_locator("iframe")
    expect(player.locator('[data-shows="now"] tbody tr').first).to_contain_text("−z−1300−2.50−30")
    config = re.search(
        r'id="sagitta-config">(.*?)</script>',
        html.unescape(run.show(your_turn=True, tableau=True)._repr_html_()),
    )
    assert json.loads(config[1])["start"]["turn"]
    assert run.show(1)._repr_svg_() != run._repr_svg_()
    with pytest.raises(sagitta.InputError, match="no book 'strang'"):
        run.show(book="strang")
    with pytest.raises(TypeError, match="colour"):
        sagitta.solve(WYNDOR, colour="red")
