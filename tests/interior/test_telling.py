"""An interior-point run's frames, where it has no optimum."""

import sagitta
from sagitta.story.player_data import player_data_for
from sagitta.story.text.tree import plain


def frames_of(run):
    return player_data_for([run])["stories"][0]["frames"]


def test_an_unbounded_run_ends_at_the_point_of_its_certificate():
    run = sagitta.solve("max x + y; x - y <= 1; x, y >= 0", method="interior")
    (point,) = (each for each in frames_of(run)[-1]["marks"] if each.get("id") == "x")
    assert run.status == "unbounded" and point["points"] == [list(run.x.values())]


def test_an_infeasible_iterate_is_seen_with_the_constraints_and_said_not_to_fit():
    run = sagitta.solve("max x + y; x + y <= 1; x + y >= 2; x, y >= 0", method="interior")
    steps = frames_of(run)[1 : run.iterations + 1]
    assert steps and not any("close" in frame for frame in steps)
    assert all("do not fit" in plain(frame["state"][-1]["note"]) for frame in steps)


def test_it_has_no_questions_to_turn_on():
    for method, asks in (("interior", False), ("simplex", True)):
        run = sagitta.solve("workshop", method=method)
        assert player_data_for([run], questions=True)["asks"] == asks


def test_slacks_are_said_to_vanish_only_where_the_gap_has_closed():
    for text, vanish in (("max x + y; x + y <= 1; x + y >= 3; x, y >= 0", False), ("wyndor", True)):
        crossover = frames_of(sagitta.solve(text, method="interior"))[-2]
        assert "Crossover" in crossover["title"]
        assert ("vanishing" in plain(crossover["reason"])) == vanish
