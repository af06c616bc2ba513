"""What the layout promises, beyond what import-linter can hold."""

import json
import re
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import sagitta
from sagitta import formats, player
from sagitta.export.files import export
from sagitta.methods.registry import METHODS
from sagitta.story import marking
from sagitta.story.player_data import tell
from sagitta.story.text import numbers
from sagitta.teaching.lessons import facts

PACKAGE = Path(sagitta.__file__).parent


@pytest.mark.sweep
@pytest.mark.parametrize("method", list(METHODS))
@pytest.mark.parametrize("name", ["km03", "restart-3d", "no-feasible-point", "unbounded-6d"])
def test_a_method_under_another_name_tells_the_same_story(monkeypatch, method, name):
    monkeypatch.setitem(METHODS, "other", replace(METHODS[method], name="other"))
    own, other = (sagitta.solve(name, method=each) for each in (method, "other"))
    assert other.to_dict() == own.to_dict() | {"method": "other"}
    assert tell([other], questions=True) == tell([own], questions=True)
    for ending in (".html", ".svg", ".tex"):
        assert export([other], ending) == export([own], ending)


def test_no_layer_but_the_methods_names_one():
    # "dual" is also a tab and a key of a link, so for it only the second pattern can tell.
    names = "|".join(name for name in METHODS if name not in ("sagitta", "dual"))
    naming = re.compile(rf"""["']({names})["']|method\w* *[=!]==? *["']""")
    folders = ("engine", "story", "player", "export", "ui", "website", "cli")
    files = [
        f
        for folder in folders
        for f in (PACKAGE / folder).rglob("*.*")
        if f.suffix in (".py", ".js", ".css")
    ]
    assert len(files) > 50
    assert not [file.name for file in files if naming.search(file.read_text(encoding="utf-8"))]


def test_only_the_registry_knows_the_dual_simplex_package():
    outside = [f for f in PACKAGE.rglob("*.py") if f.parent != PACKAGE / "methods/dual"]
    knowing = re.compile(r"methods\.dual|dual-pivot")
    assert [f.name for f in outside if knowing.search(f.read_text("utf-8"))] == ["registry.py"]


def run_without(modules, script):
    blocked = f"import sys; sys.modules.update(dict.fromkeys({modules!r}))\nimport sagitta\n"
    return subprocess.check_output(
        [sys.executable, "-P", "-c", blocked + script], text=True
    ).strip()


@pytest.mark.sweep
def test_exact_runs_their_stories_and_exports_need_no_compiled_solver():
    script = """
from sagitta.app import conversation, downloads, visitor
from sagitta.export.files import ENDINGS, export
from sagitta.methods.registry import METHODS
from sagitta.story.text.transcript import transcript
many = "min a + b + c + d; a, b, c, d >= 0;" + ";".join(f"a + {k}b >= -{k}" for k in range(130))
for name in ("km03", "shrink-3d", "powell:m=7", "lp4", many):
    for method in METHODS:
        run = sagitta.solve(name, method=method, arithmetic="exact", scaling="cplex92")
        files = [export([run], ending) for ending in ENDINGS], list(transcript(run))
print(run.status)
"""
    blocked = ["scipy", "numba", "highspy", "psutil", "streamlit", "threadpoolctl", "sympy"]
    assert run_without(blocked, script) == "optimal"


def test_without_numba_auto_uses_floats():
    assert sagitta.solve("andrus:n=70").arithmetic == "sparse"
    script = "run = sagitta.solve('andrus:n=70'); print(run.arithmetic, run.status, run.notes)"
    assert run_without(["numba"], script) == "float optimal ()"


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("max x; x y <= 1; y <= 2 x*x", "not-linear"),
        ("max: x; c1: x * y <= 1;", "not-linear"),
        ("max x; x <= 1/0", "division-by-zero"),
        ("max x; x < 1", "strict"),
        ("max x; x <= 1e999", "limit"),
        ("max x; x <= 1; int x", "integer"),
        ("max x; x <=", "invalid"),
    ],
)
def test_errors_carry_a_code(text, code):
    with pytest.raises(sagitta.InputError) as error:
        formats.read_text(text)
    assert error.value.code == code


def test_a_lesson_and_the_player_give_one_score():
    run = sagitta.solve("max x + y; 3x + 4y <= 12; x, y >= 0")
    assert repr(facts.fact(run, "score", 1, Fraction(1))) == repr(Fraction(-7, 5))
    assert "−7/5" in json.dumps(tell([run])["stories"][0]["frames"][1], ensure_ascii=False)


def in_the_browser(page, module, expression, cases):
    return page.evaluate(
        f"cases => {{ {player.script(module)}; return cases.map({expression}); }}", cases
    )


def test_both_sides_mark_alike(page):
    cases = [
        ("1.41", 2**0.5, "right"), ("1.4", 2**0.5, "wrong"), ("0", 1e-17, "right"),
        ("1/3", Fraction(1, 3), "right"), ("0.333", Fraction(1, 3), "close"),
        ("-0.333", Fraction(-1, 3), "close"), ("0.3", Fraction(1, 3), "wrong"),
        ("254", Fraction(255), "wrong"), ("-1,4", Fraction(-7, 5), "right"),
    ]  # fmt: skip
    verdicts = [verdict for *_, verdict in cases]
    assert [marking.judge(formats.read_number(t), value) for t, value, _ in cases] == verdicts
    asked = [[typed, marking.answer(value)] for typed, value, _ in cases]
    assert in_the_browser(page, "quiz/answer", "pair => judgeNumber(...pair)", asked) == verdicts


def test_both_sides_write_a_number_alike(page):
    values = [0, 1.5e-8, -1e-5, 2e-4, 0.1 + 0.2, -12.25, 999999, 999999.9, 1e6, -2.5e21, 123456.7]
    written = in_the_browser(page, "core/numbers", "value => short(value)", values)
    assert written == [numbers.short(value) for value in values]
    assert written[1] == "1.5·10⁻⁸"


SCRIPTS = [file for file in sorted(PACKAGE.glob("**/js/**/*.js")) if file.stem != "compile"]


@pytest.mark.parametrize("entry", SCRIPTS, ids=lambda file: file.stem)
def test_joined_modules_have_no_name_twice(entry):
    declared = r"(?m)^(?:async )?(?:const|let|function|class) (\w+)"
    names = re.findall(declared, player.script(entry.stem, entry.parent))
    assert len(names) == len(set(names))
