"""Reads each kind of fenced block but questions. `head` is what follows the kind on the fence."""

import re
from collections.abc import Sequence

from sagitta.model.notation import BOOKS, SWITCHES
from sagitta.stored import links
from sagitta.teaching.lessons.expressions import RESERVED
from sagitta.teaching.lessons.fields import (
    filled,
    one_of,
    read_fields,
    required,
    split_field,
    suggestion,
)
from sagitta.teaching.lessons.model import (
    Aim,
    Choose,
    Editor,
    Lesson,
    LessonError,
    NamedRun,
    Passage,
    Player,
    TaskBlock,
)
from sagitta.teaching.tasks.registry import TASKS

MOST_OPTIONS = 12
RUN_KEYS = ("problem", "like", "relax", "dual", *links.SETTING_KEYS)
_VIEW_VALUES = {
    "beat": ("choice", "effect"),
    "tab": links.TABS,
    "turn": links.TURNS,
    "decimals": ("yes", "no"),
    "tableau": ("yes", "no"),
    "plain": ("yes", "no"),
    "still": ("yes", "no"),
    "picture": ("yes", "no"),
    "rows": ("yes", "no"),
    "level": ("1",),
    "graphical": ("yes", "no", "level"),
    "book": tuple(BOOKS),
    **{key.replace("_", "-"): tuple(switch.values) for key, switch in SWITCHES.items()},
}
PLAYER_KEYS = ("step", "until", "hide", "vary", "to", *_VIEW_VALUES)
_OF_A_GIVEN_PROBLEM = (
    "problem",
    "relax",
    "dual",
    "enter",
    "ties",
    "start",
    "basis",
    "slacks",
    "search",
    "at",
)
TASK_KEYS = (
    *("run", "weight", "hint", "variables", "seed", "shows", "steps", "phase-one", "options"),
    *_OF_A_GIVEN_PROBLEM,
    *links.NOTATION_KEYS,
)
_AIM_KEYS = ("aim", "solution", "done")


def read_run(lesson: Lesson, head: Passage, lines: Sequence[Passage]) -> None:
    """Reads a `run` block into the lesson."""
    name, rules = _new_name(lesson, head), _fields_and_problem(lines, RUN_KEYS)
    if (run := _run(lesson, rules.pop("like", None), rules, head.line)) is None:
        hint = "Add “problem: km02”, or “problem:” with the typed problem on the lines below."
        raise LessonError(f"the run {name} has no problem", line=head.line, hint=hint)
    lesson.runs[name] = run


def read_task(lesson: Lesson, head: Passage, lines: Sequence[Passage]) -> None:
    """Reads a `task` block into the lesson. Its own problem and rules become a run."""
    task, given = one_of("a task", head, TASKS), _fields_and_problem(lines, TASK_KEYS)
    rules = {key: given[key] for key in given.keys() & RUN_KEYS}
    rules |= {"method": Passage(method, head.line)} if (method := TASKS[task].method) else {}
    name, run = f"the task on line {head.line}", _run(lesson, given.get("run"), rules, head.line)
    unfit = given.keys() & set(("seed", "shows", "steps") if run else _OF_A_GIVEN_PROBLEM)
    for key in sorted(unfit):
        raise LessonError(
            f"“{key}” is for a problem {'that is generated' if run else 'of your own'}",
            line=given[key].line,
            hint="Leave it out." if run else "Add “problem:” or “run:”.",
        )
    if run:
        lesson.runs[name] = run
    lesson.blocks.append(TaskBlock(task, name if run else None, given, head.line))


def _fields_and_problem(lines: Sequence[Passage], keys: Sequence[str]) -> dict[str, Passage]:
    """Reads fields.

    After a bare `problem:` the rest is typed text, where `wood: x <= 3` is none.
    """
    bare = [k for k, (text, _) in enumerate(lines) if split_field(text) == ("problem", "")]
    fields = read_fields(lines[: bare[0]] if bare else lines, keys)
    if bare:
        typed = "\n".join(text for text, _ in lines[bare[0] + 1 :])
        fields["problem"] = Passage(typed.rstrip(), lines[bare[0]].line + 1)
    return fields


def _run(
    lesson: Lesson, like: Passage | None, rules: dict[str, Passage], line: int
) -> NamedRun | None:
    """Makes a run from its fields and an earlier run's, or gives None if neither has a problem."""
    problem = rules.pop("problem", None)
    if like:
        earlier = lesson.runs[_known_run(lesson, like)]
        problem, rules = problem or earlier.problem, {**earlier.rules, **rules}
    return NamedRun(problem, rules, line) if problem and problem.text else None


def read_player(lesson: Lesson, head: Passage, lines: Sequence[Passage]) -> None:
    """Reads a `player` block into the lesson."""
    lesson.blocks.append(_player(lesson, head, read_fields(lines, PLAYER_KEYS)))


def read_edit(lesson: Lesson, head: Passage, lines: Sequence[Passage]) -> None:
    """Reads an `edit` block into the lesson."""
    given = read_fields(lines, (*PLAYER_KEYS, *_AIM_KEYS, "change"))
    aim = None
    if given.keys() & {*_AIM_KEYS, "change"}:
        claim, solution, done = (required(given, key, head.line) for key in _AIM_KEYS)
        aim = Aim(claim, solution, done, given.get("change"))
        _known_run(lesson, aim.solution)
    lesson.blocks.append(Editor(_player(lesson, head, given), aim, head.line))


def read_check(lesson: Lesson, head: Passage, lines: Sequence[Passage]) -> None:
    """Reads a `check` block into the lesson."""
    claims = (Passage(text.partition("#")[0], line) for text, line in (head, *lines))
    lesson.claims += filled(claims)


def read_choose(lesson: Lesson, head: Passage, lines: Sequence[Passage]) -> None:
    """Reads a `choose` block into the lesson."""
    name = _new_name(lesson, head)
    label, options = "", {}
    for text, line in filled(lines):
        if not text.startswith("- "):
            label = f"{label} {text}".strip()
            continue
        value, _, shown = (part.strip() for part in text[2:].partition(": "))
        if value in options:
            raise LessonError(f"the option {value} is given twice", line=line)
        options[value] = shown or value
    if not label or not 2 <= len(options) <= MOST_OPTIONS:
        raise LessonError(
            f"a choose block needs a label and 2 to {MOST_OPTIONS} options",
            line=head.line,
            hint="Write the label, then each option as “- value” or “- value: its name”.",
        )
    lesson.choices[name] = Choose(name, label, options, head.line)
    lesson.blocks.append(lesson.choices[name])


def read_terms(lesson: Lesson, head: Passage, lines: Sequence[Passage]) -> None:
    """Reads a `terms` block into the lesson."""
    for text, line in filled(lines):
        term, _, meaning = (part.strip() for part in text.partition(":"))
        if not term or not meaning:
            raise LessonError("expected “term: its meaning”, on one line", line=line)
        if term in lesson.terms:
            raise LessonError(f"the term “{term}” is given twice", line=line)
        lesson.terms[term] = Passage(meaning, line)


def _player(lesson: Lesson, head: Passage, given: dict[str, Passage]) -> Player:
    """Makes a player from a block's head and fields."""
    names = head.text.replace(",", " ").split()
    if not 1 <= len(names) <= links.MOST_PANES:
        raise LessonError(
            f"a player shows 1 to {links.MOST_PANES} runs, not {len(names)}",
            line=head.line,
            hint="Name them after the block's kind, as in ```player first second.",
        )
    view = {}
    for key in given.keys() & _VIEW_VALUES.keys():
        value = one_of(key, given[key], _VIEW_VALUES[key])
        view[key] = {"yes": "1", "no": "0"}.get(value, value)
    if hide := given.get("hide"):
        panels = (Passage(name, hide.line) for name in hide.text.replace(",", " ").split())
        view["hide"] = ",".join(one_of("a panel", panel, links.PANELS) for panel in panels)
    for key, pattern, example in (
        ("until", "[0-9]{1,4}", "2"),
        ("vary", "(rhs|cost):[0-9]{1,3}", "rhs:2"),
        ("to", "-?[0-9]{1,40}([./][0-9]{1,40})?", "15/2"),
    ):
        if key in given:
            if not re.fullmatch(pattern, given[key].text):
                raise LessonError(
                    f"{key} cannot be “{given[key].text[:30]}”",
                    line=given[key].line,
                    hint=f"Write it like {example}.",
                )
            view[key] = given[key].text
    runs = tuple(_known_run(lesson, Passage(name, head.line)) for name in names)
    return Player(runs, given.get("step", Passage("0", head.line)), view, head.line)


def _known_run(lesson: Lesson, name: Passage) -> str:
    """Gives a run's name, and refuses one that no run above has."""
    if name.text not in lesson.runs:
        raise LessonError(
            f"no run above this line is called “{name.text[:30]}”",
            line=name.line,
            hint=suggestion(name.text, lesson.runs),
        )
    return name.text


def _new_name(lesson: Lesson, head: Passage) -> str:
    """Gives a block's name, and refuses one that is malformed or taken."""
    name = head.text
    if not re.fullmatch(r"[A-Za-z]\w{0,39}", name, re.ASCII):
        raise LessonError(
            "this block needs a name of letters, digits and _, after its kind",
            line=head.line,
            hint="Write it like ```run first.",
        )
    if name in RESERVED or name in lesson.runs or name in lesson.choices:
        raise LessonError(f"the name “{name}” is taken", line=head.line, hint="Use another.")
    return name
