"""Problems with known answers: those in the repo, and those in ../shared where that exists."""

import json
from pathlib import Path

import pytest

from sagitta import catalogue
from sagitta.methods.registry import with_iterations

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")


def json_lines(name):
    lines = (ROOT / "tests" / name).read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]


TRACES = json_lines("solver/known/traces.jsonl")
TRAPS = json_lines("formats/traps.jsonl")
ANSWERS = json.loads((ROOT / "tests/solver/known/answers.json").read_text(encoding="utf-8"))
ANSWERS |= {
    "workshop": {"status": "optimal", "objective": "340"},  # 4 tables and 6 chairs
    "wyndor": {"status": "optimal", "objective": "36"},  # these five as their books give them
    "reddy-mikks": {"status": "optimal", "objective": "21"},
    "giapetto": {"status": "optimal", "objective": "180"},
    "radiation": {"status": "optimal", "objective": "21/4"},
    "chvatal-first": {"status": "optimal", "objective": "13"},
    "beale": {"status": "optimal", "objective": "-1/20"},
    "chvatal-primal": {"status": "optimal", "objective": "1"},
    "kuhn": {"status": "optimal", "objective": "-2"},
    "marshall-suurballe": {"status": "optimal", "objective": "-2"},
    "hall-mckinnon-primal": {"status": "unbounded", "objective": None},
    "stall-2d": {"status": "optimal", "objective": "18"},  # at (4, 3)
    "stall-3d": {"status": "optimal", "objective": "12"},  # at (2, 2, 2)
    "roof-3d": {"status": "optimal", "objective": "8/3"},
    "unbounded-2d": {"status": "unbounded", "objective": None},
    "unbounded-3d": {"status": "unbounded", "objective": None},
}


LINEAR = {name: each for name, each in catalogue.examples().items() if not each.problem.integers}
LINEAR_FAMILIES = [name for name, each in catalogue.FAMILIES.items() if each.group != "integer"]
PIVOTING = [name for name, each in with_iterations().items() if each.traits.has_working_set]
