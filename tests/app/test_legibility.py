"""Every picture can be read, and every page can be used without sight or a mouse."""

from pathlib import Path

import pytest
from known import ROOT
from playing import at, at_every_beat, click, open_player
from playwright.sync_api import expect

import sagitta
from sagitta import catalogue
from sagitta.export.html import page_html
from sagitta.methods.interior.adornment import OUT_OF_SIGHT
from sagitta.methods.registry import with_iterations
from sagitta.story.player_data import player_data_for

AXE = ROOT / ".ci/node_modules/axe-core/axe.min.js"
DRAWN = [name for name, example in catalogue.examples().items() if example.problem.n <= 3]
DRAWN += [
    "powell:m=7",
    "powell:m=499",
    "klee-minty",
    "klee-minty-cube",
    "goldfarb",
    "clausen",
    "andrus",
]

FAULTS = Path(__file__).with_name("picture_faults.js").read_text(encoding="utf-8")


def beats_with_no_point(run):
    """Those of an integer run with no optimum at hand, and those that say that x has run off."""
    if run.settings.method.traits.has_working_set:
        return []
    return [
        str(frame["position"])
        for frame in player_data_for([run])["stories"][0]["frames"]
        if frame.get("caption") == OUT_OF_SIGHT
        or (run.problem.integers and "x" not in [each.get("id") for each in frame["marks"]])
    ]


@pytest.mark.parametrize("name", DRAWN)
def test_nothing_is_covered_cut_off_or_empty(page, tmp_path, name):
    page.emulate_media(reduced_motion="reduce")
    page.set_viewport_size({"width": 1366, "height": 688})  # what the app leaves of 768
    methods = with_iterations(integer=bool(catalogue.load(name).integers))
    for method in methods:
        path = tmp_path / f"{method}.html"
        # A walk round the 499-gon is 250 beats that look alike, and a 41-gon is as crowded.
        is_long = name == "powell:m=499" and method in ("simplex", "dual")
        run = sagitta.solve("powell:m=41" if is_long else name, method=method)
        path.write_text(page_html([run]), encoding="utf-8")
        open_player(page, path.as_uri())
        faults = at_every_beat(page, FAULTS)
        for beat in beats_with_no_point(run):
            faults[beat] = [each for each in faults[beat] if each != "x is out of frame"]
        assert not {beat: found for beat, found in faults.items() if found}, method


@pytest.mark.parametrize(
    "path",
    [
        "/?problem=km03&options=snnns&step=3&beat=choice",
        "/?problem=no-feasible-point&method=simplex&step=9&tab=dual",
        "/?problem=lp4&turn=numbers",
        "/",
        "/?problem=km03&step=1&tab=check",
        "/compare?problem=km03&step=1&beat=choice",
        "/compare?problem=km03&step=9&tab=overlay",
        "/?problem=workshop&method=simplex&book=cj-zj&step=1&rows=1",
    ],
)
def test_axe_finds_nothing_serious(page, app, need, path):
    need(AXE.exists(), "needs axe-core: npm install --prefix .ci")
    open_player(page, app + path)
    page.evaluate(AXE.read_text(encoding="utf-8"))
    for theme in ("light", "dark"):
        page.emulate_media(color_scheme=theme)
        expect(page.locator(".sg-player")).to_have_attribute("data-theme", theme)
        report = page.evaluate(
            "axe.run('.sg-player, [class^=sagitta-]', { resultTypes: ['violations'] })"
        )
        serious = [v for v in report["violations"] if v["impact"] in ("serious", "critical")]
        assert not [(v["id"], [node["html"] for node in v["nodes"]]) for v in serious], theme
        assert report["passes"]


def test_a_phone_needs_no_sideways_scrolling(page, app):
    page.set_viewport_size({"width": 390, "height": 844})
    open_player(page, f"{app}/?problem=km03&options=snnns&step=2")
    click(page, "Next (→)")
    at(page, 5)
    main = page.locator("[data-testid=stMain]")
    assert main.evaluate("main => main.scrollWidth <= main.clientWidth")
    expect(page.locator(".sg-words")).to_be_in_viewport()
    expect(page.locator(".sg-words")).to_have_attribute("aria-live", "polite")
