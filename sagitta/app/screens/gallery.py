"""The catalogue as pictures, grouped by what each problem teaches."""

from functools import cache
from typing import Any

from sagitta import catalogue
from sagitta.app.state.cards import own_rules
from sagitta.engine.solver import solve_problem
from sagitta.export.picture.figures import thumbnail
from sagitta.export.picture.svg import themed_svg
from sagitta.methods.registry import configure_for
from sagitta.story.player_data import player_data_for

THUMBNAIL_WIDTH = 16  # em of the picture's type
# A family is pictured by its default member, unless that would need the sparse back end.
_PICTURED = {"quandt-kuhn": {"n": 12}, "chen": {"m": 24, "n": 12}, "random": {"n": 2, "m": 4}}


def entries() -> list[catalogue.Example | catalogue.Family]:
    """Lists the catalogue in a course's order. Within a group, what can be drawn comes first."""

    def order(entry: catalogue.Example | catalogue.Family) -> tuple[int, bool, int]:
        size = min(entry.problem.n, 4) if isinstance(entry, catalogue.Example) else 3
        return list(catalogue.GROUPS).index(entry.group), not entry.tale, size

    return sorted([*catalogue.examples().values(), *catalogue.FAMILIES.values()], key=order)


def first_member(name: str) -> str:
    """Gives the name of a family's default member. Any other name stays."""
    family = catalogue.FAMILIES.get(name)
    return family.spec({}) if family else name


@cache
def card_groups() -> list[dict[str, Any]]:
    cards = [(entry.group, _card_of(entry)) for entry in entries()]
    return [
        {
            "title": title,
            "cards": [card for group, card in cards if group == key],
            "isFolded": key == catalogue.VARIANTS,
        }
        for key, title in catalogue.GROUPS.items()
    ]


def _card_of(entry: catalogue.Example | catalogue.Family) -> dict[str, str]:
    if isinstance(entry, catalogue.Family):
        problem, size = catalogue.load(entry.spec(_PICTURED.get(entry.name, {}))), "any size"
    else:
        problem, size = catalogue.load(entry.name), f"{entry.problem.n} variables"
    run = solve_problem(problem, own_rules(entry.name) or configure_for(problem))
    steps = len(run.record.events)
    show = player_data_for([run], range(steps) if problem.n <= 3 else range(steps - 1, steps))
    return {
        "name": entry.name,
        "title": entry.title,
        "about": entry.watch,
        "size": size,
        "picture": themed_svg(thumbnail(show["stage"], show["stories"][0], THUMBNAIL_WIDTH)),
    }
