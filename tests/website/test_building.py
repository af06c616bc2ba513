"""`sagitta site`: its folder, its supplies, and a site with no solver."""

import json
import os
import shutil
import sys
from hashlib import sha256

import pytest
from browsing import hosting
from click.testing import CliRunner
from known import ROOT
from on_the_site import is_saved
from playing import at, click, open_player, press
from playwright.sync_api import expect

from sagitta import InputError, catalogue
from sagitta.app.screens import gallery, problem_menu
from sagitta.cli import main
from sagitta.hosts.site import folder, pyodide_assets
from sagitta.teaching.lessons import course

SAMPLE = (ROOT / "tests/lessons/samples/version1.md").read_text(encoding="utf-8")


@pytest.fixture
def run(monkeypatch):
    monkeypatch.setenv("SAGITTA_LESSONS", "")  # which --lessons sets, and this undoes
    return lambda *flags: CliRunner().invoke(main, ["site", *map(str, flags)])


def test_a_folder_that_it_did_not_make_is_left_alone(run, tmp_path):
    (tmp_path / "index.html").write_text("mine")
    for target, told in ((tmp_path, "did not write"), (tmp_path / "index.html", "is a file")):
        result = run("-o", target)
        assert (result.exit_code, told in result.output) == (2, True)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [
        ("index.html", "mine")
    ]


def test_a_rebuild_removes_its_own_old_files_and_no_others(tmp_path):
    folder.write(tmp_path, {"index.html": b"1", "solver/old.pack": b"1"})
    (tmp_path / "CNAME").write_text("mine")
    folder.write(tmp_path, {"index.html": b"2"})
    assert sorted(path.name for path in tmp_path.iterdir()) == [folder.MARK, "CNAME", "index.html"]
    with pytest.raises(InputError, match="CNAME was not written"):
        folder.write(tmp_path, {"CNAME": b"ours"})


def test_a_mark_that_names_files_outside_is_not_believed(tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "thesis").write_text("mine")
    (tmp_path / "site" / folder.MARK).write_text(json.dumps({"version": 1, "files": ["../thesis"]}))
    with pytest.raises(InputError):
        folder.write(tmp_path / "site", {"index.html": b""})
    assert (tmp_path / "thesis").exists()


def test_a_broken_lesson_stops_the_build(run, tmp_path):
    (tmp_path / "own").mkdir()
    assert (
        "there are no lessons" in run("-o", tmp_path / "site", "--lessons", tmp_path / "own").output
    )
    (tmp_path / "own/1.md").write_text(SAMPLE.replace("(3, 0)", "(0, 3)"), encoding="utf-8")
    result = run("-o", tmp_path / "site", "--lessons", tmp_path / "own")
    assert (result.exit_code, "1.md, line 41" in result.output) == (2, True)
    assert not (tmp_path / "site").exists()


@pytest.mark.skipif(os.name == "nt", reason="the stand-in for npm is a script with #!")
@pytest.mark.parametrize(
    ("npm", "told"),
    [
        (None, "npm, which is not installed"),
        ("sys.exit('npm error code ENOTFOUND')", "ENOTFOUND). Is the network up?"),
        ("open(sys.argv[-1] + '/pyodide-314.0.8.tgz', 'w')", "does not have the pinned hash"),
    ],
)
def test_without_npm_a_network_or_the_right_file_it_says_so(run, monkeypatch, tmp_path, npm, told):
    if npm:
        (tmp_path / "npm").write_text(f"#!{sys.executable}\nimport sys\n{npm}")
        (tmp_path / "npm").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("SAGITTA_CACHE", str(tmp_path / "cache"))
    result = run("-o", tmp_path / "site")
    assert result.exit_code == 2
    assert told in result.output and "--no-solver" in result.output
    assert not (tmp_path / "site").exists() and not any((tmp_path / "cache").iterdir())


def test_without_pip_it_does_not_blame_the_network(run, monkeypatch, tmp_path):
    wheels = pyodide_assets.pins()[1:]
    monkeypatch.setattr(pyodide_assets, "pins", lambda: wheels)
    monkeypatch.setitem(sys.modules, "pip", None)
    monkeypatch.setenv("SAGITTA_CACHE", str(tmp_path / "cache"))
    result = run("-o", tmp_path / "site")
    assert (result.exit_code, "pip, which this Python lacks" in result.output) == (2, True)


def test_no_pin_is_a_release_candidate():
    assert all(pin.version.replace(".", "").isdigit() for pin in pyodide_assets.pins())


def test_what_is_cached_is_not_fetched_again_unless_it_is_damaged(
    site_folder, monkeypatch, tmp_path
):
    for pin in pyodide_assets.pins():
        shutil.copy(pyodide_assets.cache_folder() / pin.filename, tmp_path)
    monkeypatch.setenv("SAGITTA_CACHE", str(tmp_path))
    said, last = [], pyodide_assets.pins()[1]
    pyodide_assets.fetched(said.append)
    (tmp_path / last.filename).write_text("damaged")
    pyodide_assets.fetched(said.append)
    assert said == [f"Fetching {last.name} {last.version}"]
    assert sha256((tmp_path / last.filename).read_bytes()).hexdigest() == last.sha256


def test_the_licences_are_shipped_and_the_solver_is_small(site_folder):
    licences = (site_folder / "licences.txt").read_text(encoding="utf-8")
    assert all(f"{pin.name} {pin.version}" in licences for pin in pyodide_assets.pins()[1:])
    for words in (
        "Mozilla Public License Version 2.0",
        "GNU LESSER GENERAL PUBLIC LICENSE",
        "NumPy Developers",
    ):
        assert words in licences
    assert sum(path.stat().st_size for path in (site_folder / "solver").iterdir()) <= 20e6


@pytest.mark.offline
def test_a_site_rebuilt_with_no_solver_replaces_the_saved_one(
    page, run, site_folder, monkeypatch, tmp_path
):
    shutil.copytree(site_folder, tmp_path / "lp")
    (tmp_path / "own").mkdir()
    (tmp_path / "own/1-bakery.md").write_text(
        SAMPLE.replace("A bakery", "A mill"), encoding="utf-8"
    )
    with hosting(tmp_path) as server:
        site = f"{server.url}/lp"
        page.goto(f"{site}/lessons/")
        expect(page.locator(".sg-listed").first).to_contain_text("A bakery")
        is_saved(page)
        (before,) = page.evaluate("caches.keys()")
        monkeypatch.setenv("PATH", "")
        few = [catalogue.describe(name) for name in ("workshop", "km03", "chvatal")]
        monkeypatch.setattr(gallery, "entries", lambda: few)  # the first build had them all
        monkeypatch.setattr(gallery, "card_groups", list)
        labels = problem_menu._catalogue_labels.__wrapped__  # or another test's list is remembered
        monkeypatch.setattr(problem_menu, "_catalogue_labels", labels)
        monkeypatch.setattr(course, "built_in_tracks", list)
        assert (
            run("-o", tmp_path / "lp", "--no-solver", "--lessons", tmp_path / "own").exit_code == 0
        )
        assert not (tmp_path / "lp/solver").exists()
        page.reload()
        expect(page.locator(".sg-listed").first).to_contain_text("A mill")
        for _ in range(600):
            if before not in page.evaluate("caches.keys()"):
                break
            page.wait_for_timeout(200)
    page.reload()
    expect(page.locator(".sg-listed").first).to_contain_text("A mill")
    assert len(page.evaluate("caches.keys()")) == 1
    click(page, "1. A mill")
    click(page, "Show a solution")
    expect(page.get_by_role("alert")).to_contain_text("built without it")
    open_player(page, f"{site}/?problem=km03")
    press(page, "ArrowRight")
    at(page, 1)
    expect(page.get_by_text("Your problem", exact=True)).to_be_hidden()
    page.get_by_label("Problem", exact=True).select_option("chvatal")
    expect(page).to_have_url(f"{site}/?v=1&problem=chvatal")
    page.goto(f"{site}/?problem=max x; x <= 1")
    expect(page.get_by_role("alert")).to_contain_text("built without it")
