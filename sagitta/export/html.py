"""The whole player in one HTML file that needs no network."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from functools import cache
from html import escape
from typing import Any

from jinja2 import Environment, PackageLoader, Template

from sagitta import player
from sagitta.engine.run import Run
from sagitta.export.still import still
from sagitta.model.errors import UnchartableError
from sagitta.player.schema import PlayerConfig, StartView
from sagitta.stored.links import Link
from sagitta.story.detail import SMALL_PROBLEM, window
from sagitta.story.method import playable
from sagitta.story.player_data import player_data_for, subrun_shows
from sagitta.story.schema import PlayerData
from sagitta.story.text.names import STATUSES
from sagitta.story.text.tree import plain, say, vector
from sagitta.story.what_if import what_ifs

MOST_STEPS = 1100
MOST_SUBRUNS, SUBRUN_BYTES = 15, 300_000


@cache
def _template() -> Template:
    """Loads the template of an exported page."""
    return Environment(loader=PackageLoader("sagitta.export"), autoescape=True).get_template(
        "player.html"
    )


def page_html(runs: Sequence[Run], start: StartView | None = None) -> str:
    """Writes a page that plays the runs. `start` is its first view, such as {"turn": "choices"}."""
    show = _player_data(runs)
    config: PlayerConfig = {"data": player.pack(show), "start": start or {}}
    if len(runs) == 1 and (subruns := _first_subruns(runs[0])):
        config["subruns"] = subruns
    is_integer = "integer" in show
    used = {
        "integer": is_integer,
        "interior": any("products" in story for story in show["stories"]),
        "subruns": any(playable(run.settings.method).subrun_of for run in runs),
    }
    if len(runs) == 1 and runs[0].certified and not is_integer:
        config["whatIf"] = player.pack(what_ifs(runs[0]))
    return _template().render(
        title=show["title"],
        config=config,
        stylesheet=player.stylesheet((*player.SHEETS, *(part for part in used if used[part]))),
        script=player.script(
            "hosts/in-page", without=tuple(part for part in used if not used[part])
        ),
    )


def _first_subruns(run: Run) -> dict[str, str]:
    """Packs as many of a run's subruns as a file should hold."""
    packed: dict[str, str] = {}
    for k, show in subrun_shows(run, range(MOST_SUBRUNS)):
        packed[str(k)] = player.pack(show)
        if sum(map(len, packed.values())) > SUBRUN_BYTES:
            break
    return packed


def lesson_html(title: str, view: Mapping[str, Any]) -> str:
    """Writes a page that shows and presents a lesson, whose view holds all that it needs."""
    return _template().render(
        title=title,
        config=view,
        is_lesson=True,
        stylesheet=player.stylesheet(player.PAGE_SHEETS),
        script=player.script("hosts/lesson-in-page"),
    )


def _player_data(runs: Sequence[Run]) -> PlayerData:
    """Makes the player's data for a page, with as many steps as a file should hold."""
    problem = runs[0].problem
    small = problem.m * problem.n <= SMALL_PROBLEM
    is_light = small or runs[0].settings.method.traits.unit == "node"
    events = range(
        MOST_STEPS * (1 + bool(problem.integers)) if is_light else 5 * len(window(problem))
    )
    asks = small and len(runs) == 1 and len(runs[0].record.events) <= len(window(problem))
    show = player_data_for(runs, events, questions=asks, every_layout=True)
    _end_with_the_frames(show)
    return show


def _end_with_the_frames(show: PlayerData) -> None:
    """Ends each story where its frames do, since a file has no server to ask for more."""
    for story in show["stories"]:
        last, steps = story["frames"][-1], len(story["kinds"])
        held = last["position"] // 2
        if held < steps:
            story["beats"] = story["beats"][:held]
            story["notes"].append(f"This file holds the first {held:,} of {steps:,} steps.")
            for reason in (
                last["reason"],
                *(t["reason"] for t in last.get("layouts", {}).values()),
            ):
                reason += [" ", ("b", story["notes"][-1])]


def notebook_html(runs: Sequence[Run], view: Mapping[str, str]) -> str:
    """Wraps the player in an iframe, so that a notebook's styles and keys leave it alone."""
    start, run = Link(view=view).start(), runs[0]
    which = f"Step {view['step']}" if "step" in view else "The last step"
    try:
        svg = still(runs, start["position"] if "step" in view else None).text
        picture, page = (
            b64encode(svg.encode()).decode(),
            page_html(runs, start),
        )
    except UnchartableError as error:
        return f"<p>{escape(_in_a_line(run))}</p><p>No picture: {escape(str(error))}</p>"
    return (
        f'<iframe title="Sagitta player" allow="fullscreen" srcdoc="{escape(page)}" '
        'style="width: 100%; height: 620px; border: 0"></iframe>'
        "<style>iframe + style + .sagitta-untrusted { display: none }</style>"
        f'<div class="sagitta-untrusted"><p>{escape(_in_a_line(run))}</p>'
        f'<img alt="{which} of the run" src="data:image/svg+xml;base64,{picture}">'
        "<p>To step through the run, trust this notebook or run its cell again.</p></div>"
    )


def _in_a_line(run: Run) -> str:
    """Sums a run up in one line."""
    words = say(
        "{status} after {count}.",
        status=STATUSES[run.status],
        count=run.count_in_words,
    )
    if run.objective is not None and run.certificate:
        words += say(" The objective is {f}, at {x}.", f=run.objective, x=vector(run.certificate.x))
    return " ".join([plain(words), *run.notes])
