import json
import os
import subprocess
import sys
import tomllib

import pytest
from click.testing import CliRunner
from known import ROOT
from textbook import RADIATION, WYNDOR

from sagitta import catalogue
from sagitta.cli import main


def sagitta(*arguments, stdin=None):
    return CliRunner().invoke(main, arguments, input=stdin, catch_exceptions=False)


def test_list_names_every_problem_and_family():
    names = [
        line.split()[0].partition(":")[0] for line in sagitta("list").stdout.splitlines() if line
    ]
    assert names == [*catalogue.examples(), *catalogue.FAMILIES]
    assert len(catalogue.examples()) == 58


def test_json_has_the_fixed_keys():
    result = json.loads(sagitta("solve", "km03", "--options", "snnns", "--json").stdout)
    fixed = {
        "version": 1, "problem": "km03", "arithmetic": "exact", "status": "optimal",
        "objective": "-12/5", "x": {"x1": "1/3", "x2": "2"}, "iterations": 4, "certified": True,
    }  # fmt: skip
    assert fixed.items() <= result.items()
    assert result["steps"][2] == {"kind": "exchange", "entering": 8, "leaving": [2, 3]}
    assert result["certificate"]["weights"] == [*"0000000", "1"]


def test_floats_are_numbers_and_standard_input_is_read():
    run = sagitta("solve", "-", "--json", "--arithmetic", "float", stdin="max x + 1; 2x <= 3")
    assert json.loads(run.stdout)["objective"] == 2.5


@pytest.mark.parametrize("flags", [["--steps", "--options", "snnns"], ["--options", "ssnns"]])
def test_steps_are_told_in_words(flags):
    assert "the basis shrinks from 2 to 1" in sagitta("solve", "km03", *flags).stdout


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["no-feasible-point", "unbounded-4d"], 0),
        (["cycle-3d", "--no-guard"], 1),
        (["km03", "--limit", "1"], 1),
        (["klee-minty:n=25", "--options", "tnnns", "--seconds", "0"], 1),
        (["km03", "--limit", "2"], 0),
    ],
)
def test_exit_status(arguments, status):
    assert sagitta("solve", *arguments).exit_code == status


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["km3"], "Did you mean km03?"),
        (["missing.mps"], "cannot read missing.mps"),
        (["."], "cannot read ."),
        (["powell:m=2"], "m to be a whole number from 3"),
        (["powell:k=7"], "no parameter 'k'"),
        (["klee-minty:n=1000000"], "from 1 to 30"),
        (["goldfarb:beta=5"], "delta above"),
        (["km03", "--options", "tnnnx"], "letter 5"),
        (["km03", "--enter", "greatest-improvement"], "greatest-improvement"),
        (["km03", "--tolerance", "nan"], "tolerance"),
        (["max x*y; x <= 1"], "line 1, column"),
    ],
)
def test_bad_input_is_explained_on_standard_error(arguments, message):
    result = sagitta("solve", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_one_bad_problem_does_not_stop_the_others():
    result = sagitta("solve", "km02", "nonesuch", "km03", "--json")
    assert [json.loads(line)["problem"] for line in result.stdout.splitlines()] == ["km02", "km03"]
    assert result.exit_code == 2


def test_compare_covers_every_rule():
    runs = [json.loads(line) for line in sagitta("compare", "km03", "--json").stdout.splitlines()]
    assert (
        len({(run["method"], run["options"], run["enter"]) for run in runs})
        == 2 * 6 * 4 + 4 + 4 + 5 + 1
    )
    assert len({run["rules"] for run in runs}) == len(runs) == 2 * 6 * 4 + 4 + 4 + 5 + 3
    assert {run["objective"] for run in runs} == {"-12/5"}
    table = sagitta("compare", "klee-minty-cube:n=3", "--method", "simplex").stdout
    counts = [line.split()[-2] for line in table.splitlines() if "optimal" in line]
    assert (counts[0], counts[1], counts[3]) == ("7", "5", "1")


def test_solving_loads_neither_streamlit_nor_the_compiler():
    command = [sys.executable, "-P", "-X", "importtime", "-m", "sagitta", "solve", "km03"]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.split("|")[-1].strip() for line in imports.splitlines()}
    assert "flint" in loaded
    assert not loaded & {"streamlit", "numba", "plotly", "scipy"}


def test_both_ways_of_starting_are_private_by_default():
    own = tomllib.loads((ROOT / "sagitta/hosts/streamlit/server.toml").read_text())
    assert own == tomllib.loads((ROOT / ".streamlit/config.toml").read_text())
    assert (own["server"]["address"], own["browser"]["gatherUsageStats"]) == ("localhost", False)


@pytest.mark.sweep
@pytest.mark.parametrize("encoding", ["cp1252", "cp437"])
def test_an_old_code_page_gets_every_sign_spelled_out(encoding):
    problems = [
        "km03",
        "max x + y; x - y >= 1e-15; x + 2y <= 1",
        "no-feasible-point",
        "unbounded-2d",
    ]
    for method in ("sagitta", "simplex"):
        command = [sys.executable, "-P", "-m", "sagitta", "solve", *problems, "--method", method]
        environment = os.environ | {"PYTHONIOENCODING": encoding}
        said = subprocess.check_output([*command, "--steps"], env=environment).decode(encoding)
        assert "?" not in said and "-12/5" in said and "10^-15" in said


def test_steps_in_a_book_with_its_own_start():
    told = sagitta("solve", RADIATION, "--method", "simplex", "--book", "hillier", "--steps")
    assert "R₃ ← R₃ − 0.6 R₁" in told.stdout and "add --phase-one big-m" in told.stderr
    flags = ("--phase-one", "big-m", "--decimals", "--steps")
    told = sagitta("solve", RADIATION, "--method", "simplex", "--book", "hillier", *flags)
    assert "−1.1M + 0.4  −0.9M + 0.5" in told.stdout and not told.stderr


def test_a_start_on_the_command_line(tmp_path):
    solved = json.loads(
        sagitta("solve", WYNDOR, "--method", "simplex", "--basis", "x1,s2,s3", "--json").stdout
    )
    assert [step["leaving"] for step in solved["steps"]] == [[5], [1]]
    refused = sagitta("solve", WYNDOR, "--start", "1,4")
    assert refused.exit_code == 2 and "are parallel" in refused.stderr
    compared = sagitta("compare", WYNDOR, "--start", "1,2", "--json")
    methods = {json.loads(line)["method"] for line in compared.stdout.splitlines()}
    assert (
        methods == {"sagitta", "dual", "simplex-on-dual"}
        and "simplex is left out" in compared.stderr
    )
    slides = tmp_path / "slides.tex"
    sagitta("export", WYNDOR, "--against", "method=dual,start=1,2", "--beamer", "-o", str(slides))
    assert "{beamer}" in slides.read_text() and "Dual simplex, Dantzig, from" in slides.read_text()


def test_a_saved_run_is_said_to_be_read_as_its_problem_alone(tmp_path):
    saved = tmp_path / "run.json"
    sagitta("export", "km03", "--method", "simplex", "-o", str(saved))
    saved.write_text(json.dumps(json.loads(saved.read_text()), separators=(",", ":")))
    assert "Only the saved run's problem is read" in sagitta("solve", str(saved)).stderr


def test_a_flag_of_another_method_is_named():
    flags = ("solve", "wyndor", "--phase-one", "big-m")
    assert "--phase-one has no effect with --method sagitta" in sagitta(*flags).stderr
    assert sagitta(*flags, "--method", "simplex").stderr == ""


def test_no_other_optimum_is_claimed_where_an_equation_holds_the_variable():
    rows = "x + y >= 2; 2x + 2y = 4; x, y >= 0"
    for equation, has_others in (("; x - y = 2", False), ("", True)):
        arguments = ["solve", f"min x + y; {rows}{equation}", "--method", "dual", "--steps"]
        said = " ".join(sagitta(*arguments).stdout.split())
        assert ("there are other optima" in said) == has_others


@pytest.mark.parametrize(
    "command", [["site", "--no-solver"], ["assign", "class.txt", "--task", "dual"]]
)
def test_a_name_that_is_too_long_is_refused(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "class.txt").write_text("Ada Byron")
    result = sagitta(*command, "-o", "a" * 300)
    assert result.exit_code == 2 and "Error: cannot" in result.stderr
