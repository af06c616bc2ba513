"""Writes a lecture, which is a list of links with a few words each, as a lesson."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from urllib.parse import parse_qsl

from sagitta import formats
from sagitta.model.errors import InputError
from sagitta.stored import links, upgrade
from sagitta.stored.links import Link
from sagitta.story.tables.comparison import PANES
from sagitta.teaching.lessons.blocks import PLAYER_KEYS
from sagitta.teaching.lessons.reader import VERSION

MOST_SLIDES = 60
_NO_TITLE = "A lecture"
# Maths ends at a $ with no space before it and no digit after it. Any other $40 is a price.
_MATHS_OR_PRICE = re.compile(r"(\\\$|\$\$[^$]*\$\$|\$[^$]*[^$\s]\$(?!\d))|\$(?=\d)")
_YES_OR_NO = ("decimals", "tableau", "rows")


@dataclass(frozen=True)
class Slide:
    """A view of the stepper or of Compare, and what is said above it."""

    page: str
    query: str
    heading: str
    words: str


@dataclass(frozen=True)
class Lecture:
    """What player/js/lessons/lecture-store.js keeps."""

    title: str
    slides: list[Slide]


def lesson_text(lecture: Lecture) -> tuple[str, list[int]]:
    """Writes a lecture in the lesson format. Also gives the line on which each slide starts."""
    if len(lecture.slides) > MOST_SLIDES:
        raise InputError(f"a lecture holds at most {MOST_SLIDES} slides")
    title = _as_prose(" ".join(lecture.title.split())) or _NO_TITLE
    text = (
        f"---\nversion: {VERSION}\ntitle: {title}\ngoal: Go through the steps of each run.\n---\n"
    )
    starts = []
    for number, slide in enumerate(lecture.slides, 1):
        starts.append(text.count("\n") + 1)
        try:
            text += "".join(f"\n{part}\n" for part in _parts(slide, number) if part)
        except InputError as error:
            raise InputError(f"slide {number} cannot be shown: {error}") from None
    return text, starts


def _parts(slide: Slide, number: int) -> list[str]:
    """Writes a slide's heading, words, runs and player."""
    link = links.from_parameters(dict(parse_qsl(slide.query)))
    if slide.page == "compare":
        runs = {f"slide{number}{name}": pane for name, pane in zip(PANES, link.panes, strict=False)}
    else:
        runs = {f"slide{number}": link.settings}
    heading, problem = _as_prose(" ".join(slide.heading.split())), _problem_field(link)
    which = {key: "yes" for key in ("relax", "dual") if getattr(link, key)}
    view = {
        key: ("yes" if value == "1" else "no") if key in _YES_OR_NO else value
        for key, value in link.view.items()
        if key in PLAYER_KEYS and value
    }
    return [
        heading and f"## {heading}",
        _as_prose(slide.words.strip()),
        *(
            _block(f"run {name}", links.settings_keys(rules) | which, problem)
            for name, rules in runs.items()
        ),
        _block(f"player {' '.join(runs)}", view),
    ]


def _problem_field(link: Link) -> str:
    """Writes the field that states a link's problem, in the visitor's own text where it can."""
    if link.text is None:
        return f"problem: {link.problem}\n"
    text, problem = link.text, upgrade.read_text(link.text, name="").problem
    if re.search(r"```|\{\{|[^\n\t -\U0010ffff]", text):
        text = formats.write_text(problem)
    return f"problem:\n{text.rstrip()}\n"


def _block(head: str, fields: Mapping[str, str], last: str = "") -> str:
    lines = "".join(f"{key}: {value}\n" for key, value in fields.items())
    return f"```{head}\n{lines}{last}```"


def _as_prose(words: str) -> str:
    """Keeps what a lecturer typed from being taken for a block, a {{formula}} or HTML."""
    words = _MATHS_OR_PRICE.sub(lambda found: found[1] or r"\$", words)
    words = re.sub(r"(?<=[`~])(?=``|~~)", r"\\", words)
    return re.sub(r"\{(?=\{)|<(?=[A-Za-z/!?])", r"\g<0> ", words)
