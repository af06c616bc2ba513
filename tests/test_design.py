"""What the layout promises, beyond what import-linter can hold."""

import ast
import json
import re
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import sagitta
from sagitta import formats, player
from sagitta.export.files import export
from sagitta.methods.registry import METHODS, with_iterations
from sagitta.story.player_data import player_data_for
from sagitta.teaching.lessons import facts

PACKAGE = Path(sagitta.__file__).parent


@pytest.mark.sweep
@pytest.mark.parametrize("method", list(with_iterations()))
@pytest.mark.parametrize("name", ["km03", "restart-3d", "no-feasible-point", "unbounded-6d"])
def test_a_method_under_another_name_tells_the_same_story(monkeypatch, method, name):
    monkeypatch.setitem(METHODS, "other", replace(METHODS[method], name="other"))
    own, other = (sagitta.solve(name, method=each) for each in (method, "other"))
    assert other.to_dict() == own.to_dict() | {"method": "other"}
    assert player_data_for([other], questions=True) == player_data_for([own], questions=True)
    for ending in (".html", ".svg", ".tex"):
        assert export([other], ending) == export([own], ending)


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
from sagitta.app.screens import compare, exercises, stepper
from sagitta.export.files import ENDINGS, export
from sagitta.methods.registry import with_iterations
from sagitta.story.text.transcript import transcript
many = "min a + b + c + d; a, b, c, d >= 0;" + ";".join(f"a + {k}b >= -{k}" for k in range(130))
for name in ("km03", "shrink-3d", "powell:m=7", "lp4", many):
    for method in with_iterations():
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
        ("max x; x <=", "invalid"),
    ],
)
def test_errors_carry_a_code(text, code):
    with pytest.raises(sagitta.InputError) as error:
        formats.read_text(text)
    assert error.value.code == code


def test_a_continuous_method_refuses_integers_with_a_code():
    with pytest.raises(sagitta.InputError) as error:
        sagitta.solve("max x; x <= 1; int x", method="simplex")
    assert error.value.code == "integer"


def test_a_lesson_and_the_player_give_one_score():
    run = sagitta.solve("max x + y; 3x + 4y <= 12; x, y >= 0")
    assert repr(facts.fact(run, "score", 1, Fraction(1))) == repr(Fraction(-7, 5))
    assert "−7/5" in json.dumps(
        player_data_for([run])["stories"][0]["frames"][1], ensure_ascii=False
    )


SCRIPTS = [file for file in sorted(PACKAGE.glob("**/js/**/*.js")) if file.stem != "compile"]


@pytest.mark.parametrize("entry", SCRIPTS, ids=lambda file: file.stem)
def test_every_module_can_be_joined(entry):
    assert not re.search(
        r"(?m)^import |^export (?!default)", player.script(entry.stem, entry.parent)
    )


SYNTAX_TREES = """
const { parse } = require(process.argv[1]);
function plain(key, value) {
  if (key === "start" || key === "end") return undefined;
  // A template is HTML, which needs no line break before a tag or between two parts.
  if (value?.type === "TemplateElement") return value.value.raw.replace(/\\n(?=<|$)/g, "");
  return typeof value === "bigint" ? `${value}n` : value;
}
const options = { ecmaVersion: "latest", sourceType: "module" };
const tree = (source) => JSON.stringify(parse(source, options), plain);
const pairs = Object.entries(JSON.parse(require("fs").readFileSync(0, "utf-8")));
const differing = pairs.filter(([, [a, b]]) => tree(a) !== tree(b));
console.log(JSON.stringify(differing.map(([name]) => name)));
"""


def test_stripping_a_script_changes_nothing_but_its_white_space(need):
    acorn = Path(__file__).parents[1] / ".ci/node_modules/acorn"
    need(acorn.exists(), "needs acorn: npm install --prefix .ci")
    entries = [(file.stem, file.parent) for file in SCRIPTS if "hosts" in file.parts]
    pairs = {str(each): (player.joined(*each), player.script(*each)) for each in entries}
    pairs["spoilt"] = ("a + +b", "a++;b")
    # Nor does HTML need its indents.
    pairs = {name: [re.sub(r"(?m)^ +", "", each) for each in both] for name, both in pairs.items()}
    differing = subprocess.check_output(
        ["node", "-e", SYNTAX_TREES, acorn], input=json.dumps(pairs), text=True
    )
    assert json.loads(differing) == ["spoilt"]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ('import { a as c } from "./b.js";', "a as c"),
        ('import * as b from "./b.js";', "import \\*"),
        ('import "./b.js";', "import"),
        ('export { a } from "./b.js";', "export"),
        ('import { a } from "./b.js";\nconst hidden = a;', "declare hidden"),
    ],
)
def test_the_joiner_refuses_what_it_cannot_join(tmp_path, source, cause):
    (tmp_path / "a.js").write_text(source + "\n")
    (tmp_path / "b.js").write_text("const hidden = 1;\nexport const a = hidden;\n")
    with pytest.raises(ValueError, match=cause):
        player.script("a", tmp_path)


# Where picking a method is the very content: a task, a card, a comparison, an example.
MAY_NAME_A_METHOD = (
    *("methods/", "experiments/tables.py", "teaching/tasks/", "stored/upgrade.py", "optimize.py"),
    *(
        "app/state/comparisons.py",
        "app/state/race.py",
        "comparison.py",
        "stored/links.py",
        "api.py",
        "catalogue/",
        "teaching/answers/marker.py",
    ),
)


def test_no_other_code_picks_a_method_by_name():
    names = "|".join(METHODS)
    picking = (
        rf"""(configure\(|METHODS\[|method["']?(\.name)? *(=|==|!=|:|in) *\(?)["']({names})["']"""
    )
    naming = re.compile(rf"{picking}|method:({names})|methods\.(sagitta|simplex|dual|graphical)\b")
    sources = {f.relative_to(PACKAGE).as_posix(): f for f in PACKAGE.rglob("*.[pj][ys]")}
    found = [name for name, file in sources.items() if naming.search(file.read_text("utf-8"))]
    assert "app/state/comparisons.py" in found
    assert [name for name in found if not name.startswith(MAY_NAME_A_METHOD)] == []


def test_no_two_files_import_each_other():
    files = {
        ".".join(f.relative_to(PACKAGE.parent).with_suffix("").parts): f
        for f in PACKAGE.rglob("*.py")
    }
    graph = {}
    for name, file in files.items():
        nodes = ast.walk(ast.parse(file.read_text("utf-8")))
        imports = [node for node in nodes if isinstance(node, ast.ImportFrom)]
        graph[name] = {
            m for i in imports for m in (i.module, *(f"{i.module}.{a.name}" for a in i.names))
        } & files.keys()
    assert len(list(TopologicalSorter(graph).static_order())) == len(files) > 200


def test_no_folder_has_more_than_22_files():
    sizes = Counter(f.parent for f in PACKAGE.rglob("*.*") if f.parent.name != "__pycache__")
    assert {folder.name: size for folder, size in sizes.items() if size > 22} == {}


def test_no_pattern_has_a_possessive_group():
    """Python 3.11.2, which Debian 12 has, matches `(?:ab)*+` wrongly. `(?>(?:ab)*)` is right."""
    sources = {file.name: file.read_text("utf-8") for file in PACKAGE.rglob("*.py")}
    assert [name for name, text in sources.items() if re.search(r"(?<!\\)\)[*+?]\+", text)] == []
