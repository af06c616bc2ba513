"""What a teacher sets, from flags or from a sheet in the lesson format."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from sagitta.engine.start import in_words
from sagitta.model.errors import InputError
from sagitta.teaching.lessons.attempt import Attempt
from sagitta.teaching.lessons.checker import NEAR_MISS, check
from sagitta.teaching.lessons.course import LessonFile
from sagitta.teaching.lessons.model import Passage, TaskBlock
from sagitta.teaching.lessons.reader import read_lesson
from sagitta.teaching.lessons.task_blocks import spec_of
from sagitta.teaching.lessons.text import images
from sagitta.teaching.lessons.text.markup import images_in, is_local, with_dollars
from sagitta.teaching.tasks.registry import TASKS
from sagitta.teaching.tasks.task import ExerciseSpec

MOST_PARTS = 12
LONGEST_STORY = 20_000


@dataclass(frozen=True)
class HomeworkPart:
    """One task, with the teacher's words as its spec's story."""

    spec: ExerciseSpec
    problem: str | None = None  # the teacher's text. Without one, each student's is generated.


@dataclass(frozen=True)
class Homework:
    """All that is set, before any student has a paper."""

    parts: tuple[HomeworkPart, ...]
    title: str = ""
    sheet: str = ""  # the lesson that it comes from
    images: Mapping[str, str] = field(default_factory=dict, hash=False)
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for part in self.parts:
            if len(part.spec.story) > LONGEST_STORY:
                raise InputError(f"the text of a task has at most {LONGEST_STORY:,} characters")
            is_hidden = part.problem and TASKS[part.spec.task].hides_its_problem
            if is_hidden and not any(e.spec.story for e in self.parts if e.problem == part.problem):
                raise InputError("a model needs its story", hint="Write the story before the task.")

    def filled_in(self, story: str, variants: Mapping[str, str]) -> str:
        """Works out a story's {{values}}, with these problems in place of the teacher's."""
        if not self.sheet or "{{" not in story:
            return with_dollars(story)
        attempt = Attempt(read_lesson(self.sheet))
        sources = {name: attempt.source(name) for name in attempt.lesson.runs}
        typed = {name: variants[text] for name, text in sources.items() if text in variants}
        return replace(attempt, typed=typed).markdown(Passage(story, 1))


def homework_from(file: LessonFile, *, has_folder: bool = True) -> Homework:
    """Makes a lesson's tasks a homework, each with the text above it.

    Images are read from the file's folder, if it has one.
    """
    for mistake in check(file.lesson):
        if mistake.code != NEAR_MISS:
            mistake.source = file.path.name
            raise mistake
    attempt, parts, words, left_out = Attempt(file.lesson), [], [], []
    for block in file.lesson.blocks:
        if isinstance(block, Passage):
            words.append(block.text)
        elif isinstance(block, TaskBlock):
            spec = replace(spec_of(block, attempt), story="\n\n".join(words))
            parts.append(HomeworkPart(spec, block.run and attempt.source(block.run)))
            words = []
        else:
            left_out.append(block.line)
    if not 0 < len(parts) <= MOST_PARTS:
        raise InputError(
            f"a sheet has 1 to {MOST_PARTS} task blocks, and this has {len(parts)}",
            hint="One looks like ```task simplex, with “problem:” and its text inside.",
            source=file.path.name,
        )
    story = "\n\n".join(filter(None, [parts[-1].spec.story, *words]))
    parts[-1] = replace(parts[-1], spec=replace(parts[-1].spec, story=story))
    notes = []
    if left_out:
        notes.append(f"Only text and tasks go into homework. Left out: line {in_words(left_out)}.")
    shown = images.loaded(file.path.parent, file.text) if has_folder else {}
    if any(is_local(each) and each not in shown for each in images_in(file.text)):
        notes.append("An image is left out. It must lie beside the sheet, for `sagitta assign`.")
    return Homework(tuple(parts), file.lesson.title, file.text, shown, tuple(notes))
