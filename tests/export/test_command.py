import json

import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

from sagitta.cli import main
from sagitta.export.files import ENDINGS


def run(*arguments):
    return CliRunner().invoke(main, ["export", *map(str, arguments)])


@pytest.mark.parametrize("ending", [*ENDINGS, ".SVG"])
def test_every_ending_is_written_and_nothing_is_printed(tmp_path, ending):
    result = run("km03", "-o", path := tmp_path / f"out{ending}")
    assert (result.exit_code, result.stdout) == (0, "")
    assert len(path.read_text(encoding="utf-8")) > 100


def test_flags_reach_the_file(tmp_path):
    path = tmp_path / "run.json"
    run("km03", "-o", path, "--options", "snnns", "--step", 3, "--your-turn")
    state = json.loads(path.read_text())["state"]
    assert (state["options"], state["step"], state["turn"]) == ("snnns", "3", "choices")
    run("km03", "-o", path, "--against", "options=snnns", "--against", "method=simplex, guard=off")
    others = json.loads(path.read_text())["others"]
    assert (others[0]["options"], others[1]["method"]) == ("snnns", "simplex")


def test_notes_go_to_standard_error(tmp_path):
    result = run("min x; 1/3 x >= 1", "-o", tmp_path / "third.mps")
    assert result.exit_code == 0 and "Note:" in result.stderr and not result.stdout


def test_a_run_without_a_verdict_is_written_and_exits_with_1(tmp_path):
    result = run("km03", "--limit", 1, "-o", path := tmp_path / "cut.tex")
    assert result.exit_code == 1 and "limit" in result.stderr and "Step 1." in path.read_text()


@pytest.mark.parametrize(
    ("name", "flags", "cause"),
    [
        ("a.pdf", [], ".pdf"),
        ("a", [], "no ending"),
        ("missing/a.txt", [], "cannot write"),
        ("a.svg", ["--step", 99], "no step 99"),
        ("a.tex", ["--your-turn"], "--your-turn"),
        ("a.html", ["--against", "colour=red"], "colour"),
        ("a.html", ["--against", "options=x"], "five letters"),
        ("a.html", ["--against", "method=simplex"] * 4, "4 runs at most"),
    ],
)
def test_refusals(tmp_path, name, flags, cause):
    result = run("km03", "-o", tmp_path / name, *flags)
    assert result.exit_code == 2 and cause in result.stderr
    assert not list(tmp_path.iterdir())


def test_the_html_file_opens_at_its_step_with_the_network_off(tmp_path, page):
    run("km03", "--options", "snnns", "--step", 3, "-o", path := tmp_path / "run.html")
    page.context.set_offline(True)
    page.goto(path.as_uri())
    expect(page.locator(".sg-title")).to_contain_text("exchange")
