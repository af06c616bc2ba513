import csv
import io
import json
from dataclasses import replace
from pathlib import Path

import pytest
from export.awkward import named

import sagitta
from sagitta import catalogue, formats
from sagitta.engine.solver import solve_problem
from sagitta.export import data
from sagitta.export.files import export
from sagitta.model.errors import InputError
from sagitta.stored import links

SAMPLE = Path(__file__).with_name("samples") / "version1.json"
TYPED = "max 3x + 2y + 1; x + y <= 4; cap: 3x <= 10; x, y >= 0"


def reopened(saved):
    place = links.from_file(saved)
    if place.text is None:
        return solve_problem(catalogue.load(place.problem), place.settings)
    return solve_problem(formats.read_text(place.text, name=place.problem).problem, place.settings)


def table(*runs):
    return list(csv.reader(io.StringIO(export(runs, ".csv").text)))


@pytest.mark.parametrize("problem", ["km03", "powell:m=7", TYPED])
def test_a_saved_run_reopens(problem):
    run = sagitta.solve(problem, options="snnns", ties="first")
    saved = export([run], ".json").text
    assert run.to_dict().items() <= json.loads(saved).items()
    assert reopened(saved.encode()).to_dict() == run.to_dict()
    assert ("model" in json.loads(saved)) == (problem != "powell:m=7")


def test_a_problem_that_only_shares_a_catalogue_name_is_saved_in_full():
    problem = replace(sagitta.solve(TYPED).problem, name="km03")
    assert reopened(export([sagitta.solve(problem)], ".json").text.encode()).problem == problem


def test_version_1_still_opens_and_keeps_its_keys():
    saved, run = json.loads(SAMPLE.read_bytes()), reopened(SAMPLE.read_bytes())
    assert formats.read_bytes(SAMPLE.read_bytes(), "run.json").problem == run.problem
    today = json.loads(export([run], ".json").text)
    assert saved.keys() <= today.keys()
    for key in ("format", "version", "status", "objective", "x", "steps", "model"):
        assert today[key] == saved[key]


def test_a_comparison_holds_the_other_runs():
    runs = [sagitta.solve("km03"), sagitta.solve("km03", method="simplex")]
    saved = export(runs, ".json").text
    assert json.loads(saved)["others"] == [runs[1].to_dict()]
    assert links.from_file(saved.encode()).panes == tuple(run.settings for run in runs)
    head, *rows = table(*runs)
    assert head[0] == "run" and len({row[0] for row in rows}) == 2


def test_the_table_has_a_row_for_each_step():
    head, *rows = table(sagitta.solve("km03", options="snnns"))
    assert head == ["step", "kind", "entering", "leaving", "objective", "basis size", "x1", "x2"]
    assert [row[1] for row in rows] == ["start", "add", "add", "exchange", "grow", "optimal"]
    assert rows[3][2:6] == ["8", "2 & 3", "-2.4", "1"]
    assert list(map(float, rows[-1][6:])) == [1 / 3, 2]


def test_the_table_is_the_same_when_made_in_parts_and_says_when_it_is_cut(monkeypatch):
    run = sagitta.solve("andrus:n=30")
    whole = table(run)
    monkeypatch.setattr(data, "NUMBERS_AT_A_TIME", 500)
    assert table(run) == whole
    monkeypatch.setattr(data, "MOST_CELLS", 10 * len(whole[0]))
    assert table(run) == whole[:12] and "first 10 of" in export([run], ".csv").notes[0]


def test_no_cell_is_a_formula():
    head, *_ = table(sagitta.solve(named(("=1+1", "@x", "-y"))))
    assert head[-3:] == ["'=1+1", "'@x", "'-y"]


@pytest.mark.parametrize("ending", [".txt", ".mps", ".lp", ".json"])
def test_the_problem_reads_back(ending):
    run = sagitta.solve(TYPED)
    again = formats.read_bytes(export([run], ending).text.encode(), f"a{ending}").problem
    assert sagitta.solve(again).x == run.x and again.value_at([0, 0]) == 1


def test_an_unknown_ending_is_refused_by_name():
    with pytest.raises(InputError, match=r"\.docx.*\.tex"):
        export([sagitta.solve("km03")], ".docx")


@pytest.mark.parametrize(("name", "marked"), [("x", False), ("año", True)])
def test_csv_has_a_byte_order_mark_where_it_is_not_ascii(name, marked):
    run = sagitta.solve(f"max {name}; {name} <= 1")
    table = formats.write_csv(run.problem).text
    assert [text[0] == "\ufeff" for text in (table, export([run], ".csv").text)] == [marked] * 2
    assert formats.read_bytes(table.encode(), "a.csv").problem == run.problem
