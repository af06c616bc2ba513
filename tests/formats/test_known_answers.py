"""Typed problems and Netlib files whose answers are known."""

import csv
import json
from fractions import Fraction
from pathlib import Path

import pytest
from known import SHARED, json_lines, needs_shared

import sagitta
from sagitta.formats import read_bytes, read_text

HERE = Path(__file__).parent
CASES = [
    json.loads(line)
    for name in ("typed.jsonl", "traps.jsonl")
    for line in (HERE / name).read_text(encoding="utf-8").splitlines()
]
NETLIB = SHARED / "inputs" / "netlib"


@pytest.mark.parametrize("case", [c for c in CASES if "status" in c], ids=lambda case: case["id"])
def test_a_typed_problem_gives_its_answer(case):
    run = sagitta.solve(read_text(case["text"]).problem)
    assert run.status == case["status"]
    assert run.objective == (case["objective"] and Fraction(case["objective"]))


@pytest.mark.parametrize("case", [c for c in CASES if "refuse" in c], ids=lambda case: case["id"])
def test_a_refusal_names_its_cause(case):
    with pytest.raises(sagitta.InputError) as caught:
        read_text(case["text"])
    error = caught.value
    assert case["refuse"].removesuffix(": the best value is never reached") in error.cause
    assert error.line and error.column and error.hint


@needs_shared
def test_netlib_files_have_their_sizes():
    with (NETLIB / "expected.tsv").open() as table:
        expected = {
            r["name"]: (int(r["rows"]), int(r["cols"]))
            for r in csv.DictReader(table, delimiter="\t")
        }
    found = {}
    for name in expected:
        problem = read_bytes((NETLIB / f"{name}.mps").read_bytes(), f"{name}.mps").problem
        found[problem.name] = (len({row.name for row in problem.constraints} - {""}), problem.n)
    assert found == expected


REPORTED = json_lines("formats/reported.jsonl")
with (HERE / "files" / "expected.tsv").open(encoding="utf-8") as table:
    FILES = list(csv.DictReader(table, delimiter="\t"))


def assert_answer(reading, case):
    run = sagitta.solve(reading.problem)
    assert run.status == case["status"]
    assert run.objective == (Fraction(case["objective"]) if case["objective"] else None)


@pytest.mark.parametrize("pasted", [False, True])
@pytest.mark.parametrize("case", REPORTED, ids=lambda case: case["id"])
def test_a_reported_kind_of_text_gives_its_answer(case, pasted):
    data, name = case["text"].encode(), "pasted" if pasted else "a" + case["suffix"]
    if "or_refuse" in case:
        with pytest.raises(sagitta.InputError, match=case["or_refuse"]):
            read_bytes(data, name)
    else:
        assert_answer(read_bytes(data, name), case)


@pytest.mark.parametrize("case", json_lines("formats/prose.jsonl"), ids=lambda case: case["id"])
def test_formulas_among_words_give_their_answer(case):
    refused = {"sum-sign-message", "capital-slip", "double-slash"}
    if case["id"] in refused or case["id"].startswith("percent"):
        with pytest.raises(sagitta.InputError, match=case["or_refuse"]):
            read_text(case["text"])
    else:
        assert_answer(read_text(case["text"]), case)


@pytest.mark.parametrize("case", FILES, ids=lambda case: case["file"])
def test_a_solvers_file_or_a_workbook_gives_its_answer(case):
    data = (HERE / "files" / case["file"]).read_bytes()
    assert_answer(read_bytes(data, case["file"], relax=bool(case["flags"])), case)
