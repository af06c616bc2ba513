"""The site, under a sub-path of a plain file server, in real browsers."""

import json
import re
import shutil
from contextlib import contextmanager
from functools import partial
from threading import Event
from urllib.parse import quote, urlsplit

import pytest
from browsing import PlainFiles, hosting
from firefox import seen_in_firefox
from formats.test_workbooks import workbook
from known import ROOT, TRACES
from on_the_site import SLOW, is_saved, open_editor, solver_is_ready, text_box, trouble
from playing import (
    at,
    centre,
    click,
    click_point,
    drag,
    open_player,
    pick_method,
    press,
    screen_point,
    share,
    tag,
    words,
    your_turn,
)
from playwright.sync_api import expect

import sagitta
from sagitta import formats, player
from sagitta.app.state.comparisons import READY_MADE
from sagitta.hosts.site import build
from sagitta.stored.links import Link

WYNDOR = "max 3x1 + 5x2\nx1 <= 4\n2x2 <= 12\n3x1 + 2x2 <= 18\nx1, x2 >= 0"
ENDLESS = "problem=klee-minty:n=30&options=tnnns&arithmetic=exact&limit=1000000000"
AS_IN_SAFARI_16 = """delete Map.groupBy; delete Object.groupBy; delete Promise.withResolvers;
delete Set.prototype.union; delete URL.canParse; delete window.Iterator;"""
FILES = ROOT / "tests/formats/files"


def option(page, label):
    page.locator(".sg-options button", has_text=label).click()


def types_a_problem(page, site, hours, best):
    open_editor(page, f"{site}/?problem=km02")
    text_box(page).fill(WYNDOR.replace("18", hours))
    expect(page).to_have_url(re.compile("lp="))
    click(page, "Last step (End)")
    expect(words(page)).to_contain_text(f"The maximum is {best}")


def follows_its_own_pivot(page, site):
    open_player(page, f"{site}/?problem=km03&turn=choices")
    option(page, "Add a constraint")
    click(page, "Continue →")
    press(page, "3")
    click(page, "Follow it anyway")
    expect(page).to_have_url(re.compile(r"detours=0\.0\.2"), timeout=SLOW)
    at(page, 1)
    press(page, "ArrowRight")
    expect(page.locator('.sg-picture .sg-tag.sg-working[data-constraint="3"]')).to_be_attached()


def finishes_a_lesson(page, site):
    page.goto(f"{site}/lessons?lesson=own/1-bakery")
    page.get_by_text("four and a half").click()
    expect(page.get_by_text("The best profit is 12")).to_be_visible()
    page.get_by_label("The oven").check()
    page.get_by_role("textbox", name="Your answer").fill("1")
    click(page, "Check")
    page.get_by_label("change it, then press Solve").fill("max x; x <= 1; x >= 2")
    click(page, "Solve")
    expect(page.get_by_text("The weights (1, 1) prove it")).to_be_visible(timeout=SLOW)
    click(page, "← All lessons")
    expect(page.locator(".sg-listed").first).to_contain_text("✓ done")
    page.get_by_text("Forget my answers").click()
    click(page, "Yes, in every lesson")


def test_a_pivot_of_ones_own_and_a_lesson_work(page, site):
    follows_its_own_pivot(page, site)
    finishes_a_lesson(page, site)


@pytest.mark.offline
def test_after_one_typed_problem_typing_a_pivot_and_a_lesson_work_offline(page, site_folder):
    asked = []
    page.context.on("request", note := lambda request: asked.append(request.url))
    with hosting(site_folder.parents[1]) as server:
        types_a_problem(page, site := f"{server.url}/courses/lp", "18", 36)
        is_saved(page)
    page.context.new_cdp_session(page).send("Network.clearBrowserCache")
    types_a_problem(page, site, "21", 39)
    follows_its_own_pivot(page, site)
    finishes_a_lesson(page, site)
    page.context.remove_listener("request", note)
    assert len(asked) > 30
    assert [url for url in asked if not url.startswith((site, "blob:", "data:"))] == []


def test_the_gallery_the_catalogue_comparisons_and_choices_need_no_python(page, cold_site):
    page.add_init_script(AS_IN_SAFARI_16)
    open_player(page, f"{cold_site}/")
    click(page, "Gallery")
    page.get_by_role("button", name="A basis that shrinks").click()
    expect(page).to_have_url(re.compile("problem=shrink-3d"))
    expect(page.locator(".sg-problem")).to_contain_text("A basis that shrinks")
    press(page, "ArrowRight", 2)
    expect(page).to_have_url(re.compile("step=1&level=1"))
    page.reload()
    at(page, 2)
    page.get_by_role("link", name="Compare").click()
    for label, (name, panes) in READY_MADE.items():
        page.get_by_label("Ready-made").select_option(label)
        expect(page.get_by_label("Problem", exact=True)).to_have_value(name.partition(":")[0])
        expect(page.locator(".sg-pane-view")).to_have_count(len(panes))
    page.go_back()
    last_but_one = list(READY_MADE.values())[-2][0]
    expect(page.get_by_label("Problem", exact=True)).to_have_value(last_but_one)
    page.goto(f"{cold_site}/lessons/?lesson=12-floats")
    page.get_by_label("10⁻¹²").check()
    expect(page.locator(".sg-player[data-position]").last).to_be_attached()
    expect(page.locator(".sagitta-error")).to_have_count(0)
    assert not page.workers


@pytest.fixture
def in_pyodide(warm_profile, site):
    """Runs code in the site's Python, and gives the value of its last line."""
    return partial(warm_profile.pages[0].workers[0].evaluate, "code => python.runPython(code)")


def test_the_330_traces_are_as_in_cpython(in_pyodide):
    script = """
import json, sagitta
def told(t, guard):
    rules = {key: t[key] for key in ("options", "point", "ties")}
    return sagitta.solve(t["problem"], arithmetic="exact", guard=guard, **rules).to_dict()
found = json.dumps([[told(t, False), told(t, True)] for t in json.loads(traces)])
"""
    script = f"traces = {json.dumps(TRACES)!r}{script}"
    there = json.loads(in_pyodide(script + "found"))
    exec(script, here := {})
    assert len(there) == 330
    assert there == json.loads(here["found"])
    assert in_pyodide("import sys; sys.platform") == "emscripten"


def test_every_method_book_task_and_file_comes_out_as_in_cpython(in_pyodide):
    script = """
import json, sagitta
from hashlib import sha256
from sagitta.export.files import export
from sagitta.methods.registry import with_iterations
from sagitta.model.notation import BOOKS
from sagitta.teaching.homework import practice
from sagitta.teaching.tasks.registry import TASKS, spec_for, make
names = ("workshop", "restart-3d", "powell:m=7", "no-feasible-point", "unbounded-6d")
runs = [sagitta.solve(name, method=method) for name in names for method in with_iterations()]
runs += [sagitta.solve("workshop", method="simplex", book=book) for book in BOOKS]
runs += [sagitta.solve("integer-searches", method=each) for each in with_iterations(integer=True)]
inside = [run for run in runs if "iterates" in run.to_dict()]  # whose last digits may differ
texts = [export([run], ".csv").text for run in runs if not any(run is each for each in inside)]
texts += [repr((run.status, run.objective, run.checked)) for run in inside]
texts += [practice.keys([make(7, spec_for(task), lambda *_: None)], ".tex").text for task in TASKS]
texts += [repr(sagitta.load(name)) for name in ("quandt-kuhn:n=4", "chen:m=6,n=3")]
sizes = [len(export([run], end).text) > 500 for run in runs for end in (".html", ".tex", ".svg")]
found = json.dumps([[sha256(text.encode()).hexdigest() for text in texts], sizes])
"""
    there = json.loads(in_pyodide(script + "found"))
    exec(script, here := {})
    assert there == json.loads(here["found"])
    assert all(there[1])


def test_every_module_that_the_solver_may_want_is_there(in_pyodide):
    script = """
import importlib, json, pkgutil, sagitta
missing = set()
for module in pkgutil.walk_packages(sagitta.__path__, "sagitta.", lambda name: None):
    try:
        importlib.import_module(module.name)
    except ModuleNotFoundError as error:
        missing.add(error.name)
json.dumps(sorted(missing))
"""
    missing = json.loads(in_pyodide(script))
    assert missing == ["highspy", "numba", "plotly", "sagitta.cli", "scipy", "sympy"]


def test_a_pivot_of_ones_own_in_a_lesson_keeps_the_questions_coming(page, site):
    page.goto(f"{site}/lessons/?lesson=own/1-bakery")
    first = page.locator(".sg-player").first
    first.get_by_role("button", name="First step").click()
    your_turn(first)
    option(page, "Add a constraint")
    click(page, "Continue →")
    press(page, "2")
    click(page, "Follow it anyway")
    expect(first).to_have_attribute("data-position", "1", timeout=SLOW)
    press(page, "ArrowRight")
    expect(first.locator(".sg-prompt")).to_contain_text("What happens next?")


def test_a_slip_undo_a_reload_and_back_lose_nothing(page, cold_site):
    open_player(page, f"{cold_site}/?problem=km03")
    page.get_by_label("Your problem", exact=True).first.check()
    text_box(page).fill(WYNDOR)  # while the solver is still loading
    expect(page).to_have_url(re.compile("lp="), timeout=SLOW)
    slip = WYNDOR.replace("<= 12", "<= <b>")
    text_box(page).fill(slip)
    expect(page.get_by_role("alert")).to_contain_text("Line 3")
    page.reload()
    expect(text_box(page)).to_have_value(slip, timeout=SLOW)
    click(page, "Undo")
    expect(text_box(page)).to_have_value(WYNDOR)
    page.get_by_label("Problem", exact=True).select_option("chvatal")
    expect(page).to_have_url(re.compile("problem=chvatal"))
    page.go_back()
    expect(text_box(page)).to_have_value(WYNDOR)
    text_box(page).fill("max 7x; x <= 77")
    page.get_by_role("link", name="Lessons").click()  # at once
    expect(page.get_by_role("heading", name="Lessons", level=1)).to_be_visible()
    page.get_by_role("link", name="Stepper").click()
    expect(text_box(page)).to_have_value("max 7x; x <= 77")
    text_box(page).fill("max 8x; x <= 88")
    page.reload()  # at once
    expect(text_box(page)).to_have_value("max 8x; x <= 88", timeout=SLOW)


def test_typing_on_a_built_screen_is_kept_in_a_tab_with_a_past(page, cold_site):
    types_a_problem(page, cold_site, "18", 36)
    open_player(page, f"{cold_site}/?problem=km03&step=2")
    page.get_by_label("Your problem", exact=True).first.check()
    text_box(page).fill("max 7x; x <= 77")
    expect(page).to_have_url(re.compile("lp="), timeout=SLOW)
    expect(text_box(page)).to_have_value("max 7x; x <= 77")
    at(page, 0)
    click(page, "Undo")
    click(page, "Undo")
    expect(text_box(page)).to_have_value(WYNDOR)


def test_undo_is_offered_on_a_built_screen_after_a_reload(page, site):
    types_a_problem(page, site, "18", 36)
    page.get_by_label("Problem", exact=True).select_option("workshop")
    expect(page).to_have_url(re.compile("problem=workshop"))
    page.reload()
    expect(page.get_by_role("button", name="Redo")).to_be_disabled()
    click(page, "Undo")
    expect(text_box(page)).to_have_value(WYNDOR, timeout=SLOW)
    expect(page.get_by_role("button", name="Redo")).to_be_enabled()


@pytest.mark.offline
def test_a_look_at_a_lesson_saves_the_solver_and_no_login_page_in_its_place(page, site_folder):
    session = {"has_run_out": True}

    class WithLogin(PlainFiles):
        def do_GET(self):
            if not (session["has_run_out"] and "/libraries-" in self.path):
                return super().do_GET()
            self.send_response(200)
            self.send_header("Cache-Control", "max-age=1000")
            self.end_headers()
            self.wfile.write(b"<p>Please log in.")

    with hosting(site_folder, WithLogin) as server:
        page.goto(f"{server.url}/lessons/")
        while not any("/libraries-" in path for path in server.asked):
            page.wait_for_timeout(200)
        page.wait_for_function("async () => !(await navigator.serviceWorker.getRegistration())")
        session["has_run_out"] = False
        page.reload()
        is_saved(page)
    page.context.new_cdp_session(page).send("Network.clearBrowserCache")
    types_a_problem(page, server.url, "18", 36)


@contextmanager
def loading_slowly(site_folder):
    """Gives the site's address, and an event that lets the solver's largest file through."""
    released = Event()

    class Slow(PlainFiles):
        def do_GET(self):
            if "/libraries-" in self.path:
                released.wait(120)
            super().do_GET()

    with hosting(site_folder, Slow) as server:
        yield server.url, released
        released.set()


def test_what_is_done_while_the_solver_loads_is_all_done(page, site_folder):
    with loading_slowly(site_folder) as (site, released):
        open_player(page, site)
        pick_method(page, "Dual simplex")
        page.get_by_label("Problem", exact=True).select_option("km02")
        page.get_by_label("Your problem", exact=True).first.check()
        text_box(page).fill(WYNDOR)
        click(page, "Next (→)")
        at(page, 1)
        released.set()
        expect(page).to_have_url(re.compile("problem=km02&method=dual"), timeout=SLOW)
        click(page, "Undo")
        expect(text_box(page)).to_have_value(WYNDOR)


def test_the_old_problem_is_not_shown_as_the_meaning_of_new_text(page, site_folder):
    with loading_slowly(site_folder) as (site, released):
        open_player(page, site)
        page.get_by_label("Your problem", exact=True).first.check()
        understood = page.locator('[data-region="understood"]')
        expect(understood.get_by_text("wood")).to_be_visible()
        text_box(page).fill("max apples; apples <= 7")
        expect(understood).to_be_hidden()
        released.set()
        expect(understood).to_contain_text("apples", timeout=SLOW)
        expect(understood).to_be_visible()


def test_a_cancelled_load_loses_neither_a_question_nor_text(page, site_folder):
    with loading_slowly(site_folder) as (site, released):
        open_player(page, f"{site}/?problem=km03&turn=choices")
        option(page, "Add a constraint")
        click(page, "Continue →")
        expect(page.locator(".sg-prompt")).to_contain_text("Which constraint is added?")
        asked = page.locator(".sg-prompt").text_content()
        press(page, "3")
        click(page, "Follow it anyway")
        click(page, "Cancel")
        expect(page.locator(".sg-prompt")).to_have_text(asked)
        page.get_by_label("Your problem", exact=True).first.check()
        text_box(page).fill(WYNDOR)
        text_box(page).blur()
        click(page, "Cancel")
        expect(page.get_by_role("button", name="Try again")).to_be_visible()
        released.set()
        pick_method(page, "Simplex")
        expect(page).to_have_url(re.compile("lp=.*method=simplex"), timeout=SLOW)


def test_a_closed_dialog_stays_closed_and_keys_go_through_a_menu(page, site):
    open_editor(page, f"{site}/")
    share(page)
    click(page, "Close")
    text_box(page).fill(WYNDOR)
    expect(page).to_have_url(re.compile("lp="))
    expect(page.locator("dialog[open]")).to_have_count(0)
    page.get_by_label("Problem", exact=True).focus()
    for reached in ("problem=workshop", "problem=gmw-381"):
        press(page, "ArrowDown")
        expect(page).to_have_url(re.compile(reached))


def test_a_click_outlasts_the_reply_to_what_was_just_typed(page, site):
    open_editor(page, f"{site}/")
    text_box(page).fill(WYNDOR)
    page.locator("summary", has_text="Rules").hover()
    page.mouse.down()
    expect(page).to_have_url(re.compile("lp="))
    page.mouse.up()
    expect(page.locator(".site-menu[open]")).to_be_visible()


def test_rules_books_dragging_what_if_and_going_on(page, site):
    open_player(page, f"{site}/?problem={quote(WYNDOR)}")
    click(page, "Drag lines")
    drag(page, centre(tag(page, 3)), screen_point(page, (3, 6)))
    expect(text_box(page)).to_have_value(re.compile("<= 21"))
    click(page, "Drag lines")
    pick_method(page, "Simplex")
    page.locator("summary", has_text="Book").click()
    page.get_by_label("Winston").check()
    expect(page).to_have_url(re.compile("method=simplex.*book=winston"))
    page.locator("summary", has_text="Rules").click()
    page.get_by_label("Bland's rule").check()
    expect(page).to_have_url(re.compile("enter=least-index"))
    click(page, "Ties and cycles")
    for typed, fault in (("many", "is not a number"), ("2.5", "must be a whole number")):
        page.get_by_label("Most iterations").fill(typed)
        press(page, "Enter")
        expect(trouble(page)).to_contain_text(fault)
        expect(page.get_by_label("Most iterations")).to_have_value(typed)
    press(page, "Escape")
    click(page, "Last step (End)")
    click(page, "What if")
    expect(page.locator(".sg-hand-slider")).to_be_visible()
    click(page, "This step")
    page.locator('[data-action="go-on"]').click()
    page.get_by_label("The new constraint").fill("x1 + w <= 1")
    press(page, "Enter")
    expect(page.locator("dialog[open]")).to_contain_text("no variable w")
    page.get_by_label("The new constraint").fill("x1 + x2 <= 7")
    press(page, "Enter")
    expect(page).to_have_url(re.compile("method=dual"))
    expect(words(page)).to_contain_text("old optimal basis")


def test_files_come_in_and_go_out(page, cold_site):
    open_editor(page, f"{cold_site}/")
    chooser = page.locator("[type=file]")
    chooser.set_input_files({"name": "hw.xlsx", "mimeType": "", "buffer": workbook(Q1=1, Q2=2)})
    page.get_by_label("This workbook has 2 models").select_option("Q2")
    expect(text_box(page)).to_have_value(re.compile("max 2x"))
    for name in ("solver_names.xlsx", "lindo_max_alone.ltx", "mps_blank_column.mps"):
        chooser.set_input_files(FILES / name)
        expect(text_box(page)).to_have_value(formats.write_text(sagitta.load(FILES / name)))
    expect(page.get_by_label("This workbook has")).to_have_count(0)
    for data, told in (
        (b"", "is empty"),
        (b"%PDF-1", "a PDF file"),
    ):
        chooser.set_input_files({"name": "mine.txt", "mimeType": "text/plain", "buffer": data})
        expect(trouble(page)).to_contain_text(told)
    whole = {"name": "mine.txt", "mimeType": "text/plain", "buffer": b"max x; x <= 2.5; int x"}
    chooser.set_input_files(whole)
    click(page, "Solve the relaxation")
    expect(text_box(page)).to_have_value(re.compile("x <= (5/2|2.5)"))
    share(page)
    expect(page.locator("[data-link]")).to_contain_text(f"{cold_site}/?v=1&name=mine&lp=")
    with page.expect_download() as saved:
        click(page, "Run (JSON)")
    assert json.loads(saved.value.path().read_text(encoding="utf-8"))["objective"] == "5/2"


def test_a_long_solve_is_cancelled_and_floats_need_the_app(page, cold_site):
    page.goto(f"{cold_site}/?{ENDLESS}")
    expect(page.locator("#site-progress")).to_contain_text("Solving: ", timeout=SLOW)
    click(page, "Cancel")
    expect(page.get_by_role("button", name=re.compile("Start again|Try again"))).to_be_visible()
    expect(page.locator("#site-progress")).to_be_hidden()
    page.goto(f"{cold_site}/?problem=km03&arithmetic=float")
    expect(trouble(page)).to_contain_text("needs the Sagitta app", timeout=SLOW)
    click(page, "Use exact numbers")
    at(page, 0)
    page.goto(f"{cold_site}/experiments?table=3")
    expect(page.get_by_text("need the Sagitta app")).to_be_visible()


def test_a_race_with_a_typed_rule(page, site):
    rules = "method:simplex~method:simplex,enter:=gain*step"
    page.goto(f"{site}/compare/?view=race&problems=random:seed=5..6&rules={rules}")
    expect(page.get_by_role("cell", name="=gain*step")).to_be_visible(timeout=SLOW)
    click_point(page, page.locator(".textpoint").first)
    expect(page.locator(".sg-pane-view")).to_have_count(2)
    expect(page).to_have_url(re.compile("problem=random:[^&]*seed%3D6&"))
    page.go_back()
    expect(page.locator(".textpoint")).to_have_count(2)


def test_practice_exercises(page, site):
    page.goto(f"{site}/exercises?task=simplex&seed=4")
    solver_is_ready(page)
    expect(page.locator(".sg-dictionary")).to_be_visible()  # as the link has always meant
    page.get_by_text("Settings and sheets").click()
    page.get_by_label("Seed").fill("5")
    press(page, "Enter")
    expect(page.get_by_text("Exercise 5")).to_be_visible()
    with page.expect_download() as saved:
        click(page, "Sheet")
    assert "<html" in saved.value.path().read_text(encoding="utf-8")
    press(page, "Escape")
    page.get_by_label("Topic").select_option("sensitivity")
    expect(page.get_by_text("Show the answer")).to_be_visible()
    click(page, "Open in the stepper")
    expect(page).to_have_url(re.compile(r"/lp/\?v=1&name=exercise-5"))
    page.go_back()
    expect(page.get_by_label("Topic")).to_have_value("sensitivity")


@pytest.mark.parametrize(
    ("link", "shown", "position"),
    [
        (f"/?problem={quote(WYNDOR)}&method=simplex&book=winston&step=1", "Simplex", 2),
        ("/?problem=workshop&graphical=1&step=2", "Graphical", 4),
        ("/compare?problem=km03&panes=options:snnns~method:dual&step=1", "Dual simplex", 2),
    ],
)
def test_the_apps_links_open_on_the_site_and_the_sites_in_the_app(
    page, app, site, link, shown, position
):
    for host in (app, site, app):
        page.goto(host + link)
        expect(page.locator(".sg-player")).to_contain_text(shown, timeout=SLOW)
        at(page, position)
        expect(page).to_have_url(re.compile("v=1.*step="))
        link = page.url.removeprefix(host)


def test_a_damaged_link_says_so(page, site):
    page.goto(f"{site}/?lp=AAAA")
    expect(trouble(page)).to_contain_text("This link cannot be opened", timeout=SLOW)
    at(page, 0)


def test_both_sides_read_a_view_alike(page, site):
    views = [
        {},
        {"step": "3", "beat": "choice", "level": "1", "decimals": "1"},
        {"turn": "tableau", "hide": "cone,no", "tab": "no", "rows": "1", "layout": "tableau"},
        {"turn": "numbers", "tab": "what-if", "vary": "rhs:1", "to": "7/2", "beat": "choice"},
    ]
    page.goto(f"{site}/experiments/")
    script = player.script("prebuilt", build.SCRIPTS).replace("import.meta.url", "location.href")
    read = page.evaluate(f"views => {{ {script}; return views.map(startOf); }}", views)
    assert read == [Link(view=view).start() for view in views]


def test_it_works_in_another_sites_frame(page, cold_site, tmp_path):
    address = f"{cold_site}/index.html?problem={quote(WYNDOR)}"
    frame = f'<iframe src="{address}" width="1200" height="700">'
    (tmp_path / "index.html").write_text(f"<!doctype html>{frame}</iframe>")
    with hosting(tmp_path) as course_page:
        page.goto(course_page.url.replace("localhost", "127.0.0.1"))
        inside = page.frame_locator("iframe")
        inside.get_by_role("button", name="Last step (End)").click(timeout=SLOW)
        expect(inside.locator(".sg-words")).to_contain_text("The maximum is 36")
        inside.get_by_role("link", name="Lessons").click()
        expect(inside.get_by_role("heading", name="Lessons", level=1)).to_be_visible()
        assert urlsplit(page.frames[1].url).path == "/courses/lp/lessons/index.html"


def test_a_solver_that_cannot_be_loaded_says_so_and_is_tried_again(page, site_folder, tmp_path):
    shutil.copytree(site_folder, tmp_path / "lp")
    (pack,) = (tmp_path / "lp/solver").glob("libraries-*")
    pack.rename(tmp_path / "away")
    with hosting(tmp_path) as server:
        open_player(page, f"{server.url}/lp/")
        page.get_by_label("Your problem", exact=True).first.check()
        text_box(page).fill(WYNDOR)
        expect(page.get_by_role("alert")).to_contain_text("could not be loaded", timeout=SLOW)
        (tmp_path / "away").rename(pack)
        click(page, "Try again")
        expect(page).to_have_url(re.compile("lp="), timeout=SLOW)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious_and_a_phone_needs_no_sideways_scrolling(page, site, need, theme):
    axe = ROOT / ".ci/node_modules/axe-core/axe.min.js"
    need(axe.exists(), "needs axe-core: npm install --prefix .ci")
    page.emulate_media(color_scheme=theme)
    page.set_viewport_size({"width": 390, "height": 844})
    for path in ("/", "/compare/", "/lessons/?lesson=02-descent"):
        open_player(page, site + path)
        page.evaluate(axe.read_text(encoding="utf-8"))
        report = page.evaluate("axe.run({ resultTypes: ['violations'] })")
        serious = [v for v in report["violations"] if v["impact"] in ("serious", "critical")]
        assert not [(v["id"], [node["html"] for node in v["nodes"]]) for v in serious]
        assert page.locator("main").evaluate("main => main.scrollWidth <= main.clientWidth")


IN_FIREFOX = """<!doctype html><iframe width="1300" height="760" src="lp/?problem=LINK">
</iframe><script>
const find = (selector) => frames[0].document?.querySelector(selector);
const timer = setInterval(() => {
  find('[data-action="last"]')?.click();
  const told = (find(".sg-words") ?? find("[role=alert]"))?.textContent ?? "";
  if (!/maximum is|solver|Sagitta could/.test(told)) return;
  clearInterval(timer);
  fetch("/seen", { method: "POST", body: JSON.stringify(told) });
}, 300);
</script>"""


def test_firefox_solves_a_problem(need, site_folder, tmp_path):
    shutil.copytree(site_folder, tmp_path / "lp")
    (tmp_path / "index.html").write_text(IN_FIREFOX.replace("LINK", quote(WYNDOR)))
    assert "The maximum is 36" in seen_in_firefox(need, tmp_path, "/")
