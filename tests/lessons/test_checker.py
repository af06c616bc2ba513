import re
import textwrap
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from sagitta.cli import main
from sagitta.teaching.lessons import course
from sagitta.teaching.lessons.checker import NEAR_MISS, check
from sagitta.teaching.lessons.reader import read_lesson

SAMPLE = (Path(__file__).parent / "samples" / "version1.md").read_text(encoding="utf-8")
DOCS = Path(__file__).parents[2] / "docs" / "lessons.md"

# What a teacher typed in place of what, and what they must be told about that very line.
MISTAKES = [
    ("walk.x at 1 = (3, 0)", "walk.x at 1 = (0, 3)", "walk.x at 1 is (3, 0)"),
    ("2 * hours + 3", "11", "This happens when hours is 9/2"),
    ("2 * hours + 3", "2 * huors + 3", "Did you mean hours?"),
    ("2 * hours + 3", "optimal", "not a word"),
    ("= 2 * hours + 3", "", "expected a claim"),
    ("at 1 = 1", "at 1 = 3", "marked right"),
    ("at 1 = 2", "at 1 = 1", "marked wrong"),
    ("wrong bakery.prices[1]:", "wrong 1:", "but it is the answer"),
    ("answer: bakery.prices[1] / 2", "answer: bakery.status", "expected a number or a vector"),
    ("{{bakery.optimum}}", "{{bakery.optimun}}", "Did you mean optimum?"),
    ("{{bakery.optimum}}", "{{bakrey.optimum}}", "Did you mean bakery?"),
    ("{{bakery.optimum}}", "{{bakery.x at 99}}", "from 0 to 3"),
    ("{{bakery.optimum}}", "{{bakery.x[3]}}", "from 1 to 2"),
    ("{{bakery.optimum}}", "{{bakery.ray}}", "has no “ray”"),
    ("{{bakery.optimum}}", "{{1 / 0}}", "division by zero"),
    ("{{bakery.optimum}}", "{{9^9^9}}", "a power must be"),
    ("{{bakery.optimum}}", "{{bakery.optimum +}}", "ends too soon"),
    ("{{bakery.optimum}}", "{{print(1)}}", "no function “print”"),
    ("{{bakery.optimum}}", "{{bakery.optimum", "{{ is never closed"),
    ("bakery.score[2]", "bakery.score[3]", "square brackets: 1, 2"),
    ("Now make", "For $5, make", "never closed"),
    ("Now make", "<b>Now</b> make", "cannot use HTML"),
    ("  x <= 3", "  x * y <= 3", "linear"),
    ("{{hours}}", "{{days}}", "no choice called “days”"),
    ("method: simplex", "method: simple", "no method 'simple'"),
    ("method: simplex", "methd: simplex", "Did you mean method?"),
    ("problem: max 3x + 2y; x + y <= -1; x, y >= 0", "problem: km2", "Did you mean km02?"),
    ("step: 1", "step: 17", "from 0 to 3"),
    ("hide: cone, code", "hide: cone, cod", "a panel cannot be “cod”"),
    ("```player bakery walk", "```player bakery run", "no run above this line"),
    ("```player bakery walk", "```playr bakery", "Did you mean player?"),
    ("```run walk", "```run bakery", "is taken"),
    ("aim: bakery.status = infeasible", "aim: bakery.status = optimal", "before anything"),
    ("solution: cold", "solution: walk", "does not meet the aim"),
    ("{{bakery.weights}}", "{{bakery.optimum}}", "ends as infeasible"),
    ("- [ ] The limit on $x$", "- [ ] Another\n- [ ] The limit", "no feedback"),
    ("binding: Holding", "Holding", "term: its meaning"),
    ("version: 1", "version: 3", "Upgrade Sagitta"),
]


def line_of(text):
    return SAMPLE[: SAMPLE.index(text)].count("\n") + 1


def told(text):
    return [str(mistake) for mistake in check(read_lesson(text))]


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_the_stored_version_1_lesson_still_passes(newline):
    assert told(SAMPLE.replace("\n", newline)) == []


def test_the_example_in_the_manual_passes():
    example = DOCS.read_text(encoding="utf-8").split("````markdown\n")[1].split("````")[0]
    assert read_lesson(example).blocks
    assert told(example) == []


@pytest.mark.parametrize(("right", "typed", "words"), MISTAKES)
def test_a_mistake_is_named_with_its_line(right, typed, words):
    found = told(SAMPLE.replace(right, typed, 1))
    assert any(m.startswith(f"line {line_of(right)}: ") and words in m for m in found), found


def test_a_newer_version_is_refused_and_nothing_else_is_said():
    newer = SAMPLE.replace("version: 1", "theme: blue\nversion: 3").replace("```check", "```film")
    assert len(told(newer)) == 1


def test_all_mistakes_are_told_in_order_of_line():
    broken = SAMPLE.replace("2 * hours + 3", "0").replace("tab: overlay", "tab: over")
    lines = [mistake.line for mistake in check(read_lesson(broken))]
    assert lines == [line_of("2 * hours"), line_of("tab: overlay")]


def test_a_block_left_open_is_named_where_it_starts():
    found = told(SAMPLE.replace("hide: cone, code\n```", "hide: cone, code"))
    assert found[0].startswith(f"line {line_of('```player')}: this player block is never closed")


def test_runs_on_different_problems_cannot_share_a_player():
    assert "share their problem" in told(SAMPLE + "```player bakery cold\n```\n")[0]


def test_a_problem_is_never_read_from_a_file(tmp_path):
    path = tmp_path / "model.lp"
    path.write_text("min x\nx >= 1\n")
    assert told(SAMPLE + f"```run other\nproblem: {path}\n```\n")


def test_a_run_that_would_hold_up_the_server_is_refused():
    assert "too large for a lesson" in told(SAMPLE + "```run big\nproblem: andrus:n=99\n```\n")[0]


@settings(max_examples=150)
@given(st.integers(0, len(SAMPLE)), st.integers(0, 12), st.text("`{}[]()$:-.,= \nx1", max_size=4))
def test_any_slip_of_the_keyboard_gives_located_mistakes_or_none(start, length, typed):
    text = SAMPLE[:start] + typed + SAMPLE[start + length :]
    assert all(1 <= each.line <= text.count("\n") + 1 for each in check(read_lesson(text)))


def test_the_command_names_file_line_and_cause_and_exits_with_2(tmp_path):
    (tmp_path / "good.md").write_text(SAMPLE, encoding="utf-8")
    (tmp_path / "README.md").write_text("Not a lesson.")
    assert CliRunner().invoke(main, ["check-lessons", str(tmp_path)]).exit_code == 0

    (tmp_path / "false.md").write_text(SAMPLE.replace("(3, 0)", "(0, 3)"), encoding="utf-8")
    (tmp_path / "paper.md").write_bytes(b"%PDF-1.4")
    (tmp_path / "saved.md").write_bytes(SAMPLE.encode("utf-16"))
    result = CliRunner().invoke(main, ["check-lessons", str(tmp_path)])
    assert result.exit_code == 2
    assert f"false.md, line {line_of('(3, 0)')}: the claim" in result.stderr
    assert "paper.md: this file is a PDF" in result.stderr
    assert "4 lessons checked, 2 with mistakes" in result.stdout


def test_a_folder_without_lessons_does_not_pass(tmp_path):
    result = CliRunner().invoke(main, ["check-lessons", str(tmp_path)])
    assert result.exit_code == 2
    assert "no lessons" in result.stderr


def test_files_are_ordered_by_their_numbers(tmp_path):
    for name in ("week10.md", "week2.md", "_draft.md", "notes.txt"):
        (tmp_path / name).touch()
    assert [file.path.name for file in course.files_in(tmp_path)] == ["week2.md", "week10.md"]


NEAR_MISSES = [
    ("{{bakery.optimum}}", "$z = {{bakery.x at 2}$", "never closed"),
    ("{{bakery.optimum}}", "$z = {bakery.optimum}}$", "braces do not match"),
    ("{{bakery.optimum}}", "{bakery.optimum}", "braces do not match"),
    ("{{bakery.optimum}}", "{ {bakery.optimum} }", "braces do not match"),
    ("{{bakery.optimum}}", "$h = {{hours}$", "never closed"),
    *(("- [ ]", typed, "not read as an option")
      for typed in ("- []", "-[ ]", "[ ]", "+ [ ]", "  - [ ]", "- ( )")),
    *(("- [x]", typed, "not read as an option") for typed in ("- [ x]", "- [*]", "1. [x]")),
    *(("when:", typed, "not read as a claim") for typed in ("When:", "WHEN:", "when")),
    ("answer:", "Answer:", "not read as “answer”"),
    ("hint:", "Hint:", "not read as “hint”"),
    ("wrong bakery", "Wrong bakery", "not read as a wrong answer"),
    ("wrong bakery.prices[1]:", "wrong:", "not read as a wrong answer"),
    ("Now make", "<!-- ask this twice --> Now make", "HTML comment"),
    ("Now make", "<details>Now make", "cannot use HTML"),
    ("title: A bakery", "title: A bakery with {{hours}} hours", "cannot stand in the header"),
    ("```check", "```\ncheck", "not on its fence"),
    ("when:", "wehn:", "Did you mean when"),
    ("answer:", "anwser:", "Did you mean answer"),
    ("hint:", "hints:", "Did you mean hint"),
    ("wrong bakery", "wrnog bakery", "Did you mean wrong"),
    ("Now make", "With {hours} hours, now make", "braces do not match"),
    ("Now make", "A loaf is $5 and a cake $4. Now make", "For a dollar sign"),
    ("Now make", "- [x] Now make", "outside a question"),
]  # fmt: skip


@pytest.mark.parametrize(("right", "typed", "words"), NEAR_MISSES)
def test_a_near_miss_is_named_once_at_its_line(right, typed, words):
    (found,) = told(SAMPLE.replace(right, typed, 1))
    assert found.startswith(f"line {line_of(right)}: ") and words in found


@pytest.mark.parametrize("opening", ["```check", "```run cold", "```question"])
def test_an_indented_block_is_named_once(opening):
    start = SAMPLE.index(opening)
    block = SAMPLE[start : SAMPLE.index("```", start + 3) + 3]
    (found,) = told(SAMPLE.replace(block, textwrap.indent(block, "    ")))
    assert found.startswith(f"line {line_of(opening)}: ") and "is not read as one" in found


@pytest.mark.parametrize(
    "text",
    [
        r"$\frac{{{bakery.optimum}}}{2}$, $a_{{{hours}}}$, $\{ {{bakery.optimum}} \}$"
        r" and $x^{{2}+1}$",
        "Write `{{bakery.x}` or `<!-- -->`, as a ```check``` block would.",
        "```text\n- []\n<!-- shown -->\n    ```check\n```",
        "$$\na<b>c\n$$",
        "```\nrun sagitta now\n```",
        r"Take $5$ and $4$, or $x_{hours}$, for \$5 and \$4.",
        "If $a<b$ and $c>d$, see <https://example.org>.",
        "```question\nHint: is it so?\n- [x] Yes\n  Right: it is.\n"
        "  When it rains, it pours.\n- [ ] No\n  Wrong: look.\n```",
    ],
)  # fmt: skip
def test_what_only_looks_like_a_near_miss_passes(text):
    assert told(f"{SAMPLE}\n{text}\n") == []


def test_a_released_lesson_with_a_near_miss_still_opens():
    def codes(right, typed):
        return [each.code for each in check(read_lesson(SAMPLE.replace(right, typed, 1)))]

    assert codes("Now make", "<!-- note --> Now make") == codes("when:", "When:") == [NEAR_MISS]
    assert codes("answer:", "Answer:") != [NEAR_MISS]


@pytest.mark.parametrize(
    "typed",
    ["```Run bakery", "```run: bakery", "```rnu bakery", "```run", "```run bakery\nMethod: dual"],
)
def test_a_run_that_cannot_be_read_is_one_mistake(typed):
    assert len(told(SAMPLE.replace("```run bakery", typed, 1))) == 1


def test_a_formula_in_braces_is_told_to_lose_them():
    (found,) = told(re.sub(r"answer: (.*)", r"answer: {{\1}}", SAMPLE, count=1))
    assert "Leave out the {{ and }}" in found
