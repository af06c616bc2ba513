"""An equation is multiplied by −1 only for a negative right side, and older runs are kept."""

import json
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

import sagitta
from sagitta.app.state.editor import EditorState
from sagitta.engine.method import ManualChoice
from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure
from sagitta.stored import links
from sagitta.story.text.transcript import transcript

# Written by a release that negated such equations, with the steps that it took.
SAMPLES = Path(__file__).parent / "samples"
BLEND = "min 2x1 + 3x2; x1 + x2 >= 6; {}; x1, x2 >= 0"


def opened(query):
    return links.from_parameters(dict(parse_qsl(query)))


def run_of(link):
    return solve_problem(sagitta.load(link.text), link.settings).to_dict()


@pytest.mark.parametrize("phase_one", ["two-phase", "big-m"])
@pytest.mark.parametrize(
    ("row", "written"),
    [
        ("x1 - 2x2 = 0", "x₁ − 2 x₂ + t₂ = 0  (artificial)"),
        ("-x1 + 2x2 = 0", "−x₁ + 2 x₂ + t₂ = 0  (artificial)"),
        ("x1 - 2x2 = -1", "−x₁ + 2 x₂ + t₂ = 1  (times −1, artificial)"),
        ("x1 - 2x2 - e = 0; e >= 0", "x₁ − 2 x₂ − e + t₂ = 0  (artificial)"),
        ("x1 - 2x2 <= 0", "x₁ − 2 x₂ + s₂ = 0  (slack)"),
        ("x1 - 2x2 >= 0", "−x₁ + 2 x₂ + s₂ = 0  (times −1, slack)"),
        ("x1 - 2x2 >= 0", "Times −1, [2] reads ≤ 0, and needs no artificial variable."),
    ],
)
def test_a_row_is_written_as_a_student_writes_it(row, written, phase_one):
    run = sagitta.solve(BLEND.format(row), method="simplex", phase_one=phase_one)
    assert written in "\n".join(transcript(run))


def test_phase_one_starts_from_the_students_tableau():
    run = sagitta.solve(BLEND.format("x1 - 2x2 = 0"), method="simplex")
    assert run.state(0).tableau.tolist() == [
        [1, 1, -1, 1, 0, 6],
        [1, -2, 0, 0, 1, 0],
        [2, -1, -1, 0, 0, 6],
    ]
    assert run.x == {"x1": 4, "x2": 2}


def test_released_links_with_choices_by_hand_keep_their_runs():
    for line in (SAMPLES / "links-by-hand1.jsonl").read_text().splitlines():
        stored = json.loads(line)
        link = opened(stored["query"])
        run = run_of(link)
        assert (run["status"], run["steps"]) == (stored["status"], stored["steps"])
        assert opened(links.to_query(link)) == link


def test_released_saved_runs_open():
    by_hand, by_rule = ((SAMPLES / f"run-by-{how}1.json").read_bytes() for how in ("hand", "rule"))
    assert run_of(links.from_file(by_hand))["steps"] == json.loads(by_hand)["steps"]
    assert links.from_file(by_rule).settings == configure("simplex")
    assert run_of(links.from_file(by_rule))["x"] == json.loads(by_rule)["x"]


def test_a_new_choice_by_hand_is_made_on_the_equation_as_written():
    settings = configure("simplex", manual_choices=(ManualChoice(0, 0, 0),))
    assert opened(links.to_query(links.Link(settings=settings))).settings == settings


def test_an_old_links_negation_does_not_spread_to_other_problems_or_rules():
    bench = EditorState()
    bench.open(links.from_file((SAMPLES / "run-by-hand1.json").read_bytes()))
    assert bench.link.settings.value("zero_rhs") == "negated"
    assert bench.elsewhere("km03").settings == configure("simplex", phase_one="big-m")
    assert bench.link.settings.changed(phase_one="two-phase") == configure("simplex")
