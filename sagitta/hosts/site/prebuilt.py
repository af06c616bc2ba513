"""All that the site can show with no Python: screens, the gallery and lessons, as JSON."""

from collections.abc import Callable, Iterator, Mapping
from itertools import product
from math import prod
from typing import Any

from sagitta import catalogue
from sagitta.app.jobs.size import quick_exactly
from sagitta.app.lessons import contents, lesson_views
from sagitta.app.lessons.service import LessonService
from sagitta.app.screens import gallery
from sagitta.app.state import cards
from sagitta.app.state.comparisons import READY_MADE
from sagitta.app.state.visitor import HOME, WELCOME
from sagitta.hosts.site.session import NOTHING_SEEN, Session
from sagitta.hosts.site.work import Work
from sagitta.stored.links import Link, to_address
from sagitta.story.detail import SMALL_PROBLEM
from sagitta.teaching.lessons.checker import MOST_COMBINATIONS

Store = Callable[[Any], str]  # keeps data in a file, and gives that file's name
_PLAYING_PAGES = (HOME, "compare")
_OF_THE_SOLVER = ("live", "exports", "steers", "editable", "methods")  # keys of a player's config


def screens(store: Store, *, has_solver: bool) -> dict[str, str]:
    """Draws the screens ahead, and gives their files by page and query, for js/prebuilt.js."""
    found = {}
    for page, link in dict.fromkeys(_pages_to_prebuild()):
        query = to_address(link)
        screen = Session(is_ahead=True).open(page, query)
        screen["tab"] |= {"visitor": "", "seen": NOTHING_SEEN}
        if screen["player"]:
            screen["player"] = _config_for_site(screen["player"] | {"opening": ""}, has_solver)
        found[f"{page}?{query}"] = store(screen)
    return found


def card_queries() -> dict[str, dict[str, str]]:
    """Gives by page and name where a card takes a visitor who has chosen no rules."""
    return {
        page: {entry.name: to_address(_card(page, entry.name)) for entry in gallery.entries()}
        for page in _PLAYING_PAGES
    }


def _card(page: str, name: str) -> Link:
    return cards.card_link(gallery.first_member(name), in_panes=page != HOME, has_floats=False)


def _pages_to_prebuild() -> Iterator[tuple[str, Link]]:
    for entry, page in product(gallery.entries(), _PLAYING_PAGES):
        problem = catalogue.load(name := gallery.first_member(entry.name))
        if quick_exactly(problem) and problem.m * problem.n <= SMALL_PROBLEM:
            yield page, Link(name)
            yield page, _card(page, entry.name)
    for label in READY_MADE:
        yield "compare", cards.comparison_link(label)
    yield "experiments", Link(WELCOME["problem"])


def _config_for_site(config: Mapping[str, Any], has_solver: bool) -> dict[str, Any]:
    if has_solver:
        return dict(config)
    return {key: value for key, value in config.items() if key not in _OF_THE_SOLVER} | {
        "stopped": True
    }


def lessons(store: Store, *, has_solver: bool) -> dict[str, str]:
    """Stores each lesson, and gives its file by its name in a link."""
    entries = [entry for entries in contents.tracks().values() for entry in entries]
    found = {
        name: store(lesson_views.view_of(name))
        for name in (lesson_views.CONTENTS, lesson_views.GLOSSARY)
    }
    for entry in entries:
        view = lesson_views.view_of(entry.name)
        files = {key: store(content) for key, content in _answers(entry, view, has_solver)}
        found[entry.name] = store(view | {"files": files})
    return found


def _answers(
    entry: contents.ListedLesson, view: Mapping[str, Any], has_solver: bool
) -> Iterator[tuple[str, dict[str, Any]]]:
    """Gives each block under each combination of its choices, up to the limit."""
    work = Work()
    for block in view["blocks"]:
        options = [list(entry.file.lesson.choices[name].options) for name in block["depends"]]
        if not (options or block.get("plays")) or prod(map(len, options)) > MOST_COMBINATIONS:
            continue
        for places in product(*(range(len(each)) for each in options)):
            picks = {n: o[k] for n, o, k in zip(block["depends"], options, places, strict=True)}
            request = {"lesson": entry.name, "edition": view["edition"], "line": block["line"]}
            content = LessonService(lambda key: work.compute, ahead=True).answer(
                request | {"picks": picks}
            )
            if "player" in content:
                content["player"] = _config_for_site(content["player"], has_solver)
            yield f"{block['line']}:{'-'.join(map(str, places))}", content
