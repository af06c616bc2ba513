"""A method with no working set, and one whose steps are runs, each need only a record."""

import json
from dataclasses import dataclass
from fractions import Fraction

import pytest
from playing import open_player, press, words
from playwright.sync_api import expect

import sagitta
from sagitta.engine.method import Traits
from sagitta.engine.moves import Move, Search, Snapshot
from sagitta.engine.options import Options, option
from sagitta.engine.solver import solve_problem
from sagitta.export.files import ENDINGS, export
from sagitta.export.html import page_html
from sagitta.methods.registry import METHODS, configure
from sagitta.stored import links
from sagitta.story.method import PlayableMethod
from sagitta.story.player_data import player_data_for
from sagitta.story.text.transcript import transcript
from sagitta.story.wording import Beat, Wording

PROBLEM = "max 5x + 4y; 6x + 4y <= 24; x + 2y <= 6; x, y >= 0"


@dataclass(frozen=True)
class Halves(Options):
    halvings: str = option("3", "5", called="number of halvings", help="How many steps to take.")


class Halving(Search):
    """Goes halfway to the optimum, again and again. Each step holds the run that it aims by."""

    def __init__(self, problem, settings):
        self.run = solve_problem(problem, configure())
        self.x, self.left = [Fraction(1, 2)] * problem.n, int(settings.of(Halves).halvings)

    def decide(self, choose):
        if self.left:
            return Move("halve", subrun=self.run)
        return Move(self.run.status, certificate=self.run.certificate)

    def apply(self, move):
        self.x = [(a + b) / 2 for a, b in zip(self.x, self.run.certificate.x, strict=True)]
        self.left -= 1

    def snapshot(self):
        return Snapshot.of_point(self.run.problem, self.x)


class HalvingWording(Wording):
    def start(self, state):
        return Beat("Start", ["From inside."])

    def effect(self, detail):
        return Beat("halve", ["Halfway there."])

    def why_it_ends(self, detail, status):
        return Beat("", ["Near enough. "])


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    method = PlayableMethod(
        name="halving",
        title="Halving",
        about="",
        search=Halving,
        wording=HalvingWording,
        options=Halves,
        traits=Traits(has_working_set=False),
    )
    monkeypatch.setitem(METHODS, "halving", method)


@pytest.mark.parametrize(
    "problem", [PROBLEM, "km03", "max a + b + c + d; a + 2b + 3c + 4d <= 9; a, b, c, d >= 0"]
)
def test_it_is_solved_told_and_exported(problem):
    run, usual = sagitta.solve(problem, method="halving", halvings="5"), sagitta.solve(problem)
    assert (run.iterations, run.objective, run.checked) == (5, usual.objective, "exactly")
    assert [each.steps for each in run.subruns.values()] == [usual.steps] * 5
    (story,) = player_data_for([run], questions=True)["stories"]
    assert [frame["position"] for frame in story["frames"]] == [0, 2, 4, 6, 8, 10, 12]
    assert "working" not in json.dumps(story["frames"][:-1]) + story["tray"]
    assert "Halfway there." in "\n".join(transcript(run))
    assert all(export([run], ending).text for ending in ENDINGS)


def test_its_options_are_its_own_and_outlast_a_change_of_method():
    settings = configure("halving", halvings="5", point="basic")
    assert settings.with_method(METHODS["simplex"]).with_method(METHODS["halving"]) == settings
    assert links.rules_key(settings) == "method:halving,point:basic,halvings:5"
    with pytest.raises(sagitta.InputError, match="no number of halvings '4'"):
        configure("halving", halvings="4")


def test_the_player_steps_through_it(page, tmp_path):
    path = tmp_path / "run.html"
    path.write_text(page_html([sagitta.solve(PROBLEM, method="halving")]), encoding="utf-8")
    open_player(page, path.as_uri())
    press(page, "ArrowRight")
    expect(words(page)).to_contain_text("Halfway there.")
    press(page, "End")
    expect(words(page)).to_contain_text("The maximum is 21")


def test_the_graphical_method_is_one_such():
    run = sagitta.solve(PROBLEM, method="graphical")
    (inner,) = run.subruns.values()
    assert (run.objective, run.iterations, inner.settings.method.name) == (21, 0, "simplex")
    assert "The maximum is 21" in "\n".join(transcript(run))
    old = links.from_parameters({"problem": "km02", "graphical": "1", "enter": "least-index"})
    assert old.settings == configure("graphical")
