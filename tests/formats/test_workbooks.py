"""Workbooks as people lay them out: headings, recipes, several models, and years of styles."""

import csv
import io
import json
import tracemalloc
import zipfile
from fractions import Fraction
from pathlib import Path

import pytest
from click.testing import CliRunner
from formats.test_solver_sheets import MEANING, SAVED, read
from openpyxl import Workbook

import sagitta
from sagitta.cli import main
from sagitta.formats import read_bytes, read_text, sheets_to_pick
from sagitta.model.errors import InputError

SHEETS = Path(__file__).parent / "sheets"
with (SHEETS / "expected.tsv").open(encoding="utf-8") as table:
    CASES = list(csv.DictReader(table, delimiter="\t"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_reported_sheet_gives_its_answer_or_names_the_cause(case):
    path = SHEETS / case["file"]
    if case["or_refuse"]:
        with pytest.raises(InputError, match=case["or_refuse"]):
            sagitta.load(path)
    else:
        assert sagitta.solve(path).objective == Fraction(case["objective"])


@pytest.mark.parametrize(
    "words",
    [
        "Table 2: stock (used <= on hand)",
        "Supply ≥ demand",
        "Solver: max D3, with $D$4:$D$5 <= $F$4:$F$5",
        "Add D4<=F4 and D5<=F5.",
    ],
)
def test_a_heading_or_a_recipe_with_a_relation_is_no_constraint(words):
    assert read(A8=words).problem == read().problem


def test_a_recipe_may_say_that_the_decisions_are_not_negative():
    found = read(A8="D4:D5 <= F4:F5, B2:C2 >= 0").problem
    assert found == read_text(f"{MEANING}; x, y >= 0").problem


@pytest.mark.parametrize(
    "words",
    ["x <= y", "(x + y) <= stock", "Also: crates <= 3", "B2 <= C2", "D4 >= F4", "2*D4 <= F4"],
)
def test_words_that_may_be_the_only_statement_of_a_constraint_are_refused(words):
    with pytest.raises(InputError, match="constraint in words"):
        read(A8=words)


@pytest.mark.parametrize(("cell", "fault"), [("$E$9", "is empty"), ("$B$3", "holds no formula")])
def test_an_objective_cell_with_no_formula_is_refused(cell, fault):
    with pytest.raises(InputError, match=f"objective is this cell, which {fault}"):
        read(saved=SAVED | {"opt": cell})


def test_libreoffices_integer_switch_is_heeded():
    assert read(saved=SAVED | {"int": "1"}).problem.integers == (0, 1)
    assert read(saved=SAVED | {"int": "0"}).problem == read(saved=SAVED).problem


@pytest.mark.parametrize("name", ["used", "total", "left", "usage"])
@pytest.mark.parametrize(("cost", "more"), [("2", ""), ("0", ""), ("", "\nlower,0,0,,")])
def test_a_variable_may_be_named_as_totals_are(name, cost, more):
    table = f"name,new,{name},relation,rhs\nmax,3,{cost},,\nlot,1,1,<=,4\ncash,2,1,<=,6{more}"
    assert read_text(table).problem.variables == ("new", name)


def workbook(**costs):
    book = Workbook()
    book.active.append(["Homework 3"])
    for title, cost in costs.items():
        sheet = book.create_sheet(title)
        for row in ([None, "x"], ["max", cost], ["wood", 1, "<=", 4]):
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def test_a_workbook_with_several_models_says_so_and_lets_one_be_picked(tmp_path):
    (path := tmp_path / "hw.xlsx").write_bytes(workbook(Q1=1, Q2=2, Q3="a lot"))
    assert sheets_to_pick(path.read_bytes()) == ["Q1", "Q2", "Q3"]
    assert sheets_to_pick(workbook(Q1=1)) == sheets_to_pick(b"max x") == []
    first = sagitta.solve(path)
    assert first.objective == 4 and "3 models, on the sheets Q1, Q2, Q3" in " ".join(first.notes)
    assert sagitta.solve(sagitta.load(path, sheet="q2")).objective == 8
    with pytest.raises(InputError, match=r"nothing on a sheet called “Q4”.*Sheet, Q1, Q2, Q3"):
        sagitta.load(path, sheet="Q4")
    with pytest.raises(InputError, match=r"\(sheet “Q3”\).*3 models"):
        sagitta.load(path, sheet="Q3")
    for command in ("solve", "compare"):
        said = CliRunner().invoke(main, [command, str(path), "--sheet", "Q2", "--json"]).stdout
        run = json.loads(said.splitlines()[0])
        assert run["objective"] == "8" and "Of the workbook's sheets, “Q2” is read." in run["notes"]


@pytest.mark.parametrize(
    ("style", "closing"), [(b"<font/>", b"</fonts>"), (b'<xf numFmtId="0"/>', b"</cellXfs>")]
)
def test_styles_take_no_memory(style, closing):
    plain, bloated = workbook(Q1=1), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(plain)) as old, zipfile.ZipFile(bloated, "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(closing, style * 50_000 + closing))
    expected = read_bytes(plain, "a.xlsx").problem
    tracemalloc.start()
    try:
        found = read_bytes(bloated.getvalue(), "a.xlsx").problem
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert found == expected and peak < 100 * 50_000
