"""What a released Sagitta stored still opens. The samples are as that release wrote them."""

import shutil
from pathlib import Path

import pytest
from homework.test_class import rows_of, run

import sagitta
from sagitta.methods.registry import configure
from sagitta.stored import links
from sagitta.teaching.lessons.attempt import Attempt
from sagitta.teaching.lessons.reader import read_lesson

HOMEWORK = Path(__file__).parent / "samples/homework1"


@pytest.mark.parametrize("task", [folder.name for folder in sorted(HOMEWORK.iterdir())])
def test_an_assignment_of_each_task_is_marked(tmp_path, task):
    folder = HOMEWORK / task
    result = run("mark", folder, folder / "hand-in-2.json", "-o", tmp_path / "g.csv")
    assert result.stderr == ""
    assert [row["Percent"] for row in rows_of(tmp_path / "g.csv")] == ["", "100.0"]


def test_late_work_is_added_to_a_gradebook(tmp_path):
    folder = shutil.copytree(HOMEWORK / "simplex", tmp_path / "hw")
    result = run("mark", folder, folder / "hand-in-2.json", "-o", folder / "grades.csv")
    assert result.stderr == ""
    assert [row["Mark"] for row in rows_of(folder / "grades.csv")] == ["10", "13"]
    assert rows_of(folder / "grades-missed.csv") == [
        {"Step": "The conclusion", "Wrong": "0", "Not done": "1"}
    ]


def test_dual_simplex_in_a_link_a_pane_or_a_lesson_is_the_touchstone():
    touchstone = configure("simplex-on-dual")
    link = links.from_parameters(
        {"method": "dual-simplex", "panes": "method:dual~method:dual-simplex"}
    )
    assert (link.settings, link.panes) == (touchstone, (configure("dual"), touchstone))
    run = "```run old\nproblem: km03\nmethod: dual-simplex\n```"
    lesson = read_lesson(f"---\nversion: 1\ntitle: Old\ngoal: Open.\n---\n{run}\n")
    assert Attempt(lesson).link("old").settings == touchstone
    with pytest.raises(sagitta.InputError, match="simplex-on-dual"):
        sagitta.solve("km03", method="dual-simplex")
