import json
import re
import shlex

import pytest
from click.testing import CliRunner
from export.printing import HOW_TO_GET_TEX, has_tex, printed_text
from playing import next_frame
from playwright.sync_api import expect

import sagitta
from sagitta.cli import main
from sagitta.story.text.tree import plain
from sagitta.teaching.homework import practice
from sagitta.teaching.tasks.registry import make, spec_for
from sagitta.teaching.tasks.sagitta import rules_text
from sagitta.teaching.tasks.sagitta.kinds import KINDS


def run(*arguments):
    return CliRunner().invoke(main, ["exercise", *map(str, arguments)])


@pytest.fixture(scope="module")
def pages():
    """The longest exercise of each kind, in two and three variables by turns."""
    asked = [(2 + k % 2, shows) for k, shows in enumerate(KINDS)]
    requests = [
        spec_for("free", n, shows, KINDS[shows].lengths[n].offered[-1]) for n, shows in asked
    ]
    return [make(seed, request) for seed, request in enumerate(requests, 1)]


def test_json_lines_can_be_solved_again():
    result = run("--seed", 8, "--shows", "restart", "--count", 3, "--json")
    lines = list(map(json.loads, result.stdout.splitlines()))
    assert [(line["version"], line["seed"]) for line in lines] == [(1, 8), (1, 9), (1, 10)]
    for line in lines:
        again = sagitta.solve(line["text"], options=line["options"]).to_dict()
        assert again["steps"] == line["steps"] and again["x"] == line["x"]
        assert line["shows"] in [step["kind"] for step in again["steps"]]


def test_the_printed_problem_reads_back():
    exercise = make(12, spec_for("free", 3, "infeasible", 4, options="snsns"))
    printed = run(
        *shlex.split("--seed 12 --variables 3 --shows infeasible --steps 4 --options snsns")
    ).stdout
    assert sagitta.solve(printed).problem == exercise.problem


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--shows", "restart", "--options", "tnnnt"], "snnns"),
        (["--seed", -1], "a seed is"),
        (["--count", 0], "1 to 200"),
        (["-o", "sheet.docx"], "sheet.docx"),
        (["--your-turn"], "-o NAME.html"),
    ],
)
def test_refusals(flags, cause):
    result = run(*flags)
    assert result.exit_code == 2 and cause in result.stderr and not result.stdout


def test_the_rules_follow_the_letters():
    def told(options):
        return " ".join(map(plain, rules_text.rules(options)))

    assert "aⱼᵀd/‖aⱼ‖" in told("tnnnt") and "rⱼ/‖aⱼ‖" in told("tnnnt")
    assert "‖" not in told("snnns") and "aⱼᵀ(d − c)" in told("onnns")
    assert told("tnnnt").index("Restart") > told("tnnnt").index("Add")
    assert "Restart" not in told("tnsnt") and told("tnsnt").index("Drop") < told("tnsnt").index(
        "Add"
    )


def test_latex_has_a_page_for_each_sheet_and_a_key_apart(pages, need, tmp_path):
    need(has_tex(), HOW_TO_GET_TEX)
    *printed, rest = printed_text(practice.sheets(pages, ".tex").text, tmp_path).split("\f")
    assert len(printed) == len(pages) and not rest
    for k, sheet in enumerate(printed, 1):
        assert (
            f"sheet {k}" in sheet and "Grow or exchange" in sheet and "The optimum is" not in sheet
        )
    key = printed_text(practice.keys(pages, ".tex").text, tmp_path)
    assert key.count("seed ") == len(pages) and "is a ray" in key


def test_each_html_sheet_fits_a_page_and_tells_no_answer(pages, page):
    page.emulate_media(media="print")
    page.set_content(practice.sheets(pages, ".html").text)
    printable_height = (297 - 2 * 14) / 25.4 * 96
    for part in page.locator(".sheet").all():
        assert part.bounding_box()["height"] < printable_height
    assert page.locator(".sheet").count() == len(pages)
    assert "The optimum is" not in "".join(page.locator(".sheet").all_inner_texts())


def test_your_turn_files_play_to_the_end_offline(tmp_path, page):
    run("--shows", "shrink", "--count", 2, "--your-turn", "-o", tmp_path / "turn.html")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["turn-1.html", "turn-2.html"]
    page.context.set_offline(True)
    page.goto((tmp_path / "turn-2.html").as_uri())
    page.locator(".sg-options button").first.click()  # every run starts with an add
    expect(page.locator(".sg-question")).to_be_visible()
    expect(page.locator(".sg-wrong-answer")).to_have_count(0)
    for _ in range(60):
        if page.locator(".sg-summary").count():
            break
        skip = page.get_by_role("button", name="Skip", exact=True)
        skip.click() if skip.count() else page.keyboard.press("ArrowRight")
        next_frame(page)
    expect(page.locator(".sg-summary")).to_contain_text(re.compile(r"\d+ of \d+"))
