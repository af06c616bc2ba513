"""All that the site can show with no Python: screens, the gallery and lessons, as JSON."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

from sagitta import catalogue
from sagitta.app.jobs.size import quick_exactly
from sagitta.app.lessons import contents, lesson_views
from sagitta.app.lessons.ahead import answers_ahead, without_solver
from sagitta.app.screens import gallery
from sagitta.app.state import cards, welcome
from sagitta.app.state.comparisons import READY_MADE
from sagitta.app.state.visitor import HOME
from sagitta.hosts.site.session import NOTHING_SEEN, Session
from sagitta.stored import links
from sagitta.stored.links import Link, to_address
from sagitta.story.detail import SMALL_PROBLEM

Store = Callable[[Any], str]  # keeps data in a file, and gives that file's name
_PLAYING_PAGES = (HOME, "compare")


def screens(store: Store, *, has_solver: bool) -> dict[str, str]:
    """Draws the screens ahead, and gives their files by page and query, for js/prebuilt.js."""
    found = {}
    for page, query in dict.fromkeys(_pages_to_prebuild()):
        screen = Session(is_ahead=True).open(page, query)
        screen["tab"] |= {"visitor": "", "seen": NOTHING_SEEN}
        if screen["player"]:
            config = screen["player"] | {"opening": ""}
            screen["player"] = config if has_solver else without_solver(config)
        found[f"{page}?{query}"] = store(screen)
    return found


def card_queries() -> dict[str, dict[str, str]]:
    """Gives where a card or a ready-made comparison takes a visitor who chose no rules."""
    past = [links.from_parameters(welcome.teachers_keys())]
    by_page = {
        page: {entry.name: _query(_card(page, entry.name, past)) for entry in gallery.entries()}
        for page in _PLAYING_PAGES
    }
    ready = {label: _query(cards.comparison_link(label, past)) for label in READY_MADE}
    return by_page | {"ready-made": ready}


def _card(page: str, name: str, past: list[Link]) -> Link:
    member = gallery.first_member(name)
    return cards.card_link(member, past, in_panes=page != HOME, has_floats=False)


def _query(link: Link) -> str:
    """Gives a link's query, in the teacher's book."""
    book = welcome.teachers_keys().get("book")
    return to_address(link) + (f"&book={book}" if book else "")


def _pages_to_prebuild() -> Iterator[tuple[str, str]]:
    """Yields pages with their queries: each small problem as a link, in the list and as a card."""
    rules, queries = links.from_parameters(welcome.teachers_keys()).settings, card_queries()
    for entry, page in product(gallery.entries(), _PLAYING_PAGES):
        problem = catalogue.load(name := gallery.first_member(entry.name))
        if quick_exactly(problem) and problem.m * problem.n <= SMALL_PROBLEM:
            yield page, to_address(Link(name))
            yield page, _query(Link(name, settings=rules))
            yield page, queries[page][entry.name]
    for query in queries["ready-made"].values():
        yield "compare", query
    yield "experiments", to_address(Link(welcome.USUAL["problem"]))


def lessons(store: Store, *, has_solver: bool) -> dict[str, str]:
    """Stores each lesson, and gives its file by its name in a link."""
    entries = [entry for entries in contents.tracks().values() for entry in entries]
    found = {
        name: store(lesson_views.view_of(name))
        for name in (lesson_views.CONTENTS, lesson_views.GLOSSARY, lesson_views.LECTURE)
    }
    for entry in entries:
        view = lesson_views.view_of(entry.name)
        files = {
            key: store(content)
            for key, content in answers_ahead(entry, view, has_solver=has_solver)
        }
        found[entry.name] = store(view | {"files": files})
    return found
