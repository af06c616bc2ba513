"""Puts the site together. Every file but a page is named for its content, so none goes stale."""

import fnmatch
import json
from collections.abc import Callable, Iterator, Mapping
from hashlib import sha256
from pathlib import Path
from typing import Any
from urllib.parse import quote

from jinja2 import Environment
from plotly.offline import get_plotlyjs

from sagitta import catalogue, player
from sagitta.app.lessons import contents, lesson_views
from sagitta.app.screens import gallery
from sagitta.app.screens.pages import PAGES, TAGLINE
from sagitta.app.state import welcome
from sagitta.app.state.visitor import HOME, PAGE_KEYS
from sagitta.hosts.site import bundle, folder, prebuilt
from sagitta.model import limits
from sagitta.model.errors import InputError
from sagitta.stored import links
from sagitta.teaching.lessons.checker import NEAR_MISS
from sagitta.teaching.lessons.text.markup import images_in, is_local

_HERE = Path(__file__).parent
SCRIPTS = _HERE / "js"
Say = Callable[[str], object]


def _hash(data: bytes) -> str:
    return sha256(data).hexdigest()[:12]


class Site:
    def __init__(self) -> None:
        self.files: dict[str, bytes] = {}

    def keep(self, name: str, content: str | bytes) -> str:
        """Adds a file under a name that has its hash, and gives that name."""
        data = content.encode() if isinstance(content, str) else content
        stem, _, ending = name.rpartition(".")
        self.files[name := f"{stem}-{_hash(data)}.{ending}"] = data
        return name

    def store(self, data: Any) -> str:
        """Adds data as a JSON file, and gives its name."""
        return self.keep("data/d.json", json.dumps(data, separators=(",", ":")))


def build(target: Path, say: Say, *, has_solver: bool = True) -> dict[str, bytes]:
    """Builds the site. Nothing is written unless all of it could be made."""
    folder.written_before(target)
    for warning in _check_own_lessons():
        say(f"Warning: {warning}")
    site = Site()
    try:
        solver = _solver_entries(site, say) if has_solver else None
        say("Solving the catalogue and the lessons")
        config = _config(site, has_solver) | {"solver": solver}
        site.files |= dict(_pages(site, config))
        site.files["offline.js"] = _service_worker(site.files)
        site.files[".nojekyll"] = b""
        folder.write(target, site.files)
    except OSError as error:
        raise InputError(f"{error.filename} cannot be written: {error.strerror}") from None
    return site.files


def _check_own_lessons() -> Iterator[str]:
    for track, entries in contents.tracks().items():
        if not entries:
            raise InputError(
                f"there are no lessons in {track.folder}", hint="A lesson's name ends in .md."
            )
        for file in (entry.file for entry in entries if entry.is_own):
            for mistake in lesson_views.mistakes_in(file):
                if mistake.code != NEAR_MISS:
                    raise InputError(
                        str(mistake), hint="`sagitta check-lessons` lists every mistake."
                    )
                yield str(mistake)
            for address in images_in(file.text):
                if not is_local(address) and not address.startswith("data:"):
                    yield f"{file.path.name}: the site does not show the picture at {address}"


def _solver_entries(site: Site, say: Say) -> dict[str, Any]:
    files = bundle.solver_files(say)
    site.files["licences.txt"] = files.pop("licences.txt")
    files["worker.js"] = player.script("worker", SCRIPTS).encode()
    return {name: [site.keep(f"solver/{name}", data), len(data)] for name, data in files.items()}


def _config(site: Site, has_solver: bool) -> dict[str, Any]:
    """Builds what js/config.js gives to the other modules."""
    return {
        "pages": PAGES,
        "pageKeys": PAGE_KEYS,
        "linkKeys": [*links.KEYS, *links.NOTATION_KEYS, "name"],
        "welcome": _first_screens(),
        "panels": links.PANELS,
        "tabs": links.TABS,
        "turns": links.TURNS,
        "mostBytes": limits.FILE_BYTES,
        "members": {name: gallery.first_member(name) for name in catalogue.FAMILIES},
        "cards": prebuilt.card_queries(),
        "gallery": site.store(gallery.card_groups()),
        "screens": prebuilt.screens(site.store, has_solver=has_solver),
        "lessons": prebuilt.lessons(site.store, has_solver=has_solver),
        "plotly": site.keep("plotly.js", get_plotlyjs()) if has_solver else None,
    }


def _first_screens() -> dict[str, dict[str, str]]:
    """Gives by page the keys that stand in for an address with none."""
    own = welcome.teachers_keys()
    others = {
        page: {"problem": welcome.USUAL["problem"], **own} for page in ("compare", "exercises")
    }
    return {HOME: welcome.welcome_keys()} | (others if own else {})


def _pages(site: Site, config: Mapping[str, Any]) -> Iterator[tuple[str, bytes]]:
    style = player.stylesheet(player.PAGE_SHEETS) + (_HERE / "site.css").read_text(encoding="utf-8")
    paths = {page: "" if page == HOME else f"{page}/" for page in PAGES}
    shared = {
        "config": config,
        "script": site.keep("site.js", player.script("site", SCRIPTS)),
        "stylesheet": site.keep("site.css", style),
        "icon": "data:image/svg+xml," + quote(player.ICON.read_text(encoding="utf-8")),
        "logo": player.LOGO.read_text(encoding="utf-8"),
        "tagline": TAGLINE,
        "listed": [HOME, "compare", "lessons", *(["exercises"] if config["solver"] else [])],
        "paths": paths,
    }
    template = Environment(autoescape=True).from_string(
        (_HERE / "page.html").read_text(encoding="utf-8")
    )
    for page, path in paths.items():
        html = template.render(shared, title=PAGES[page], root="../" if path else "./")
        yield f"{path}index.html", html.encode()


def _service_worker(files: Mapping[str, bytes]) -> bytes:
    """Writes the service worker. It changes with any file, so a browser learns of a new build."""
    edition = _hash(b"".join(files.values()))
    hashes = {name: _hash(files[name]) for name in sorted(files)}
    (script,) = fnmatch.filter(files, "site-*.js")
    head = json.dumps({"edition": edition, "script": script, "files": hashes})
    return f"self.site = {head};\n{player.script('offline', SCRIPTS)}".encode()
