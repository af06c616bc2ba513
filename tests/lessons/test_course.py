"""The built-in lessons: every claim is run, and every lesson has the parts that it should."""

import re
from dataclasses import replace

import pytest
from lesson_marking import mark

from sagitta.engine.solver import solve_problem
from sagitta.story.player_data import player_data_for
from sagitta.story.text.tree import plain
from sagitta.teaching.lessons import changes, course, marking
from sagitta.teaching.lessons.attempt import FORMULA, Attempt
from sagitta.teaching.lessons.model import (
    ChoiceQuestion,
    Choose,
    Editor,
    NumberQuestion,
    Passage,
    Player,
    TaskBlock,
)
from sagitta.teaching.lessons.reader import read_lesson
from sagitta.teaching.lessons.writing import in_words

TRACKS = [course.files_in(track.folder) for track in course.built_in_tracks()]
FILES = [file for track in TRACKS for file in track]
each_lesson = pytest.mark.parametrize("file", FILES, ids=lambda file: file.path.stem)


def blocks(file, kind):
    return [block for block in file.lesson.blocks if isinstance(block, kind)]


def prose(file):
    text = " ".join(block.text for block in blocks(file, Passage))
    return " ".join(re.sub(FORMULA, "", text).lower().split())


def before_and_after(file):
    track = next(each for each in TRACKS if file in each)
    return track[: track.index(file)], track[track.index(file) + 1 :]


def test_both_tracks_are_in_order():
    numbers = [[file.path.name.split("-")[0] for file in track] for track in TRACKS]
    assert numbers[0] == sorted([*(f"{k:02}" for k in range(1, 14)), "05a"])
    assert numbers[1] == sorted([*(f"{k:02}" for k in range(1, 12)), "01a"])


@each_lesson
def test_every_claim_holds_under_every_choice(file):
    assert file.lesson.claims
    assert [str(mistake) for mistake in file.mistakes(file.path.name)] == []


@each_lesson
def test_a_lesson_shows_asks_and_lets_the_student_change_something(file):
    assert len(blocks(file, Player)) >= 2
    assert blocks(file, ChoiceQuestion)
    assert blocks(file, NumberQuestion)
    assert blocks(file, Choose | Editor | TaskBlock)


@each_lesson
def test_every_right_option_rests_on_a_claim(file):
    options = [option for question in blocks(file, ChoiceQuestion) for option in question.options]
    assert [option.label for option in options if option.right and not option.when] == []


@each_lesson
def test_the_answer_as_it_is_shown_is_marked_right(page, file):
    attempt = Attempt(file.lesson)
    for question in blocks(file, NumberQuestion):
        shown = in_words(marking.answer_to(question, attempt))
        assert mark(page, question, attempt, shown).verdict == "right"


@each_lesson
def test_each_term_is_defined_in_the_text_and_not_used_in_an_earlier_lesson(file):
    earlier = " ".join(prose(other) for other in before_and_after(file)[0])
    assert file.lesson.terms
    for term in map(str.lower, file.lesson.terms):
        assert f"**{term}" in prose(file)
        assert not re.search(rf"\b{re.escape(term)}\b", earlier)


def words_in_reach(player, attempt):
    """What a student can read in a player, at every step that it lets them go to."""
    link = attempt.view(player)
    runs = [replace(attempt.run(name), notation=link.notation) for name in player.runs]
    show = player_data_for(
        [solve_problem(runs[0].problem, link.settings)] if link.is_graphical else runs, range(40)
    )
    hidden, until = link.start()["hide"], 2 * int(link.view.get("until", 99))
    for story in show["stories"]:
        yield story["name"]
        if "code" not in hidden and len(runs) == 1:
            yield from (plain(line) for _, line in story["pseudocode"])
        for frame in story["frames"][-1 if "still" in link.view else 0 :]:
            if frame["position"] > until:
                break
            yield from (frame["title"], plain(frame["reason"])) * ("reason" not in hidden)
            yield (
                plain(frame["cone"]["caption"]) if "cone" in frame and "cone" not in hidden else ""
            )
            for table in (frame["tables"] + frame["state"]) * ("numbers" not in hidden):
                yield from map(plain, (table["title"], table.get("note", []), *table["head"]))


@each_lesson
def test_no_player_shows_a_term_before_its_lesson(file):
    earlier, later = before_and_after(file)
    known = {term.lower() for each in (*earlier, file) for term in each.lesson.terms}
    to_come = {term.lower() for each in later for term in each.lesson.terms} - known
    players = [*blocks(file, Player), *(editor.player for editor in blocks(file, Editor))]
    seen = " ".join(words for p in players for words in words_in_reach(p, Attempt(file.lesson)))
    assert [term for term in to_come if re.search(rf"\b{re.escape(term)}\b", seen.lower())] == []


@each_lesson
def test_every_task_says_what_may_be_changed(file):
    assert all(editor.aim.change for editor in blocks(file, Editor) if editor.aim)


@pytest.mark.parametrize(
    ("lesson", "old", "new", "told"),
    [
        ("02", "-x1 - x2 >= -5", "-3x1 - 2x2 >= -5",
         "Change only the objective: constraint 1 has changed."),
        ("02", "-3x1 - 2x2\n", "-2x2 - 2x1\n", ""),
        ("02", "-x1 - x2 >= -5", "x1 + x2 <= 5", ""),
        ("03", "-3x1 - 2x2", "-x1 - 4x2", "the objective has changed"),
        ("03", "-x2 >= -4", "-4x2 >= -4", "constraint 3 has changed in another way"),
        ("03", "-x2 >= -4", "x2 <= 1", ""),
        ("04", "-2x1 - x2 >= -8\n-x2 >= -4", "-x2 >= -4\n-2x1 - x2 >= -8",
         "constraints 2 and 3 have changed"),
        ("04", "x2 >= 0", "x2 >= 0; x1 <= 9", "6 constraints in place of 5"),
        ("04", "min -3x1", "min z - 3x1", "the variables are not the same"),
        ("07", "min", "max", "Keep it a minimum."),
    ],
)  # fmt: skip
def test_try_it_checks_the_whole_task(lesson, old, new, told):
    file = next(each for each in TRACKS[0] if each.path.name.startswith(f"{lesson}-"))
    attempt, (editor,) = Attempt(file.lesson), blocks(file, Editor)
    assert old in attempt.source("mine")
    edited = attempt.editing(editor.player, attempt.source("mine").replace(old, new))
    found = changes.overreach(editor.aim, attempt.run("mine").problem, edited.run("mine").problem)
    assert told in found and bool(found) == bool(told)


@pytest.mark.parametrize(
    ("lesson", "typed", "verdict"),
    [
        ("04", "t=1", "right"), ("04", "t = 2/2", "right"), ("04", "t=3", "wrong"),
        ("03", "(y2, y3) = (3/2, 1/2)", "right"), ("03", "y2 = 1.5, y3 = 0.5", "right"),
    ],
)  # fmt: skip
def test_an_answer_may_name_its_unknown(page, lesson, typed, verdict):
    file = next(each for each in TRACKS[0] if each.path.name.startswith(f"{lesson}-"))
    assert (
        mark(page, blocks(file, NumberQuestion)[0], Attempt(file.lesson), typed).verdict == verdict
    )


@each_lesson
def test_one_off_a_whole_number_is_wrong_and_never_close(page, file):
    attempt = Attempt(file.lesson)
    for question in blocks(file, NumberQuestion):
        answer = marking.answer_to(question, attempt)
        if not isinstance(answer, tuple) and answer == int(answer) and abs(answer) < 10**6:
            assert mark(page, question, attempt, str(int(answer) - 1)).verdict == "wrong"


@pytest.mark.parametrize("objective", ["cakes + 2 buns", "2 buns + cakes"])
def test_try_it_keeps_the_lessons_order_of_variables(objective):
    lesson = read_lesson(
        "---\nversion: 1\ntitle: Buns\ngoal: Bake.\n---\n"
        "```run shop\nproblem:\nmax 3 cakes + buns\ncakes + buns <= 4\ncakes, buns >= 0\n```\n"
        "```edit shop\n```\n"
    )
    (editor,) = (block for block in lesson.blocks if isinstance(block, Editor))
    typed = f"max {objective}\nbuns + cakes <= 4\nbuns, cakes >= 0"
    edited = Attempt(lesson).editing(editor.player, typed)
    assert edited.holds(Passage("shop.x[1] = 0 and shop.x[2] = 4", 1))
