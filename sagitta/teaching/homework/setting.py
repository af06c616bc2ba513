"""Gives each student of a roster their paper."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from sagitta.engine.progress import Progress, unwatched
from sagitta.engine.start import in_words
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.teaching.homework.assignment import Assignment, Paper
from sagitta.teaching.homework.parts import Homework, HomeworkPart
from sagitta.teaching.homework.roster import Roster
from sagitta.teaching.tasks.dice import Dice, number_from
from sagitta.teaching.tasks.registry import (
    MOST_SEED,
    TASKS,
    Exercise,
    check_seed,
    make,
    make_different,
    stored_exercise,
)
from sagitta.teaching.tasks.variants import Template, Variant, gap_from, retold, states_the_point

LONGEST_TITLE = 100
_POINT_IN_THE_STORY = (
    "the story gives the point to test, which other numbers would move. Leave it to the task."
)
_FAILURES_TO_GIVE_UP = 3  # at the start of a roster


def assign(
    roster: Roster,
    homework: Homework,
    seed: int,
    variants: bool = False,
    progress: Progress = unwatched,
) -> Assignment:
    """Gives each student a paper by who they are, so one who joins late changes no other's.

    With `variants`, the teacher's own problems get other numbers for each student.
    """
    check_seed(seed)
    if len(homework.title) > LONGEST_TITLE:
        raise InputError(f"a title has at most {LONGEST_TITLE} characters")
    title, parts, notes = " ".join(homework.title.split()), homework.parts, list(homework.notes)
    own = [title] if title else []  # so that last week's hand-in is not this week's

    def seeds(k: int) -> list[int]:
        later = [k] if k else []
        return [number_from(seed, *own, s.identity, *later) % MOST_SEED for s in roster.students]

    columns = [
        [stored_exercise(0, part.spec, part.problem)] * len(roster.students)
        if part.problem
        else _generated(part, seed, seeds(k), progress)
        for k, part in enumerate(parts)
    ]
    varied: list[dict[str, Variant]] = [{} for _ in roster.students]  # by the teacher's text
    for text in dict.fromkeys(part.problem for part in parts if part.problem and variants):
        places = [k for k, part in enumerate(parts) if part.problem == text]
        found, why = _variants(text, [columns[k][0] for k in places], seeds(places[0]), progress)
        for of_student, variant in zip(varied, found, strict=True):
            of_student |= {text: variant} if variant else {}
        if without := [s.name for s, v in zip(roster.students, found, strict=True) if not v]:
            where = f" of part {in_words([k + 1 for k in places])}" if parts[1:] else ""
            who = "Everyone" if not any(found) else in_words(without)
            notes.append(f"No variant{where} was found: {why} With your own numbers: {who}.")
    title = title or TASKS[parts[0].spec.task].title
    papers = (
        Paper(student, _on_one_paper(homework, exercises, of_student), title)
        for student, of_student, *exercises in zip(roster.students, varied, *columns, strict=True)
    )
    return Assignment(title, seed, tuple(papers), homework.images, tuple(notes))


def _generated(
    part: HomeworkPart, seed: int, seeds: Sequence[int], progress: Progress
) -> list[Exercise]:
    """Makes a different problem from each seed.

    What a seed may pick is picked once for the class.
    """
    spec = replace(part.spec, story="")
    if not spec.steps:
        spec = replace(make(seed, spec, progress).spec, story="")
    return list(make_different(seeds, spec, progress))


def _variants(
    text: str, exercises: Sequence[Exercise], seeds: Sequence[int], progress: Progress
) -> tuple[list[Variant | None], str]:
    """Finds each seed a variant that suits all the exercises on a problem.

    Says why any has none.
    """
    story = "\n\n".join(each.spec.story for each in exercises)
    if any(states_the_point(story, each.spec.point, each.problem) for each in exercises):
        return [None] * len(seeds), _POINT_IN_THE_STORY
    try:
        template = Template(text, story, is_hidden=any(e.task.hides_its_problem for e in exercises))
    except InputError as error:
        return [None] * len(seeds), str(error)
    gap, found, taken = (
        gap_from([each.task for each in exercises]),
        list[Variant | None](),
        set[Problem](),
    )
    for k, seed in enumerate(seeds):
        if reason := progress(f"Making variant {k + 1} of {len(seeds)}", k / len(seeds)):
            raise InputError(f"no homework was made, because {reason}")
        is_hopeless = k >= _FAILURES_TO_GIVE_UP and not taken
        found.append(variant := None if is_hopeless else template.vary(Dice(seed), gap, taken))
        taken |= {variant.problem} if variant else set()
    return found, "no other numbers that were tried give the same ending in as many steps."


def _on_one_paper(
    homework: Homework, exercises: Sequence[Exercise], variants: Mapping[str, Variant]
) -> tuple[Exercise, ...]:
    """Gives a student's exercises, each with their own numbers in its problem and its story."""
    texts, own = {text: variant.text for text, variant in variants.items()}, []
    for part, exercise in zip(homework.parts, exercises, strict=True):
        spec, problem, story = exercise.spec, exercise.problem, part.spec.story
        if variant := variants.get(part.problem or ""):
            spec, problem = exercise.task.spec_on(variant.problem), variant.problem
            story = retold(story, variant.values)
        stories = (homework.filled_in(story, texts), "" if part.problem else spec.story)
        mine = Exercise(
            exercise.seed, replace(spec, story="\n\n".join(filter(None, stories))), problem
        )
        own.append(exercise if mine == exercise else mine)  # whose work is then done once
    return tuple(own)
