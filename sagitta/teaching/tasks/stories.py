"""A few words around a problem whose shape suits them. Part of generator 2."""

from typing import NamedTuple

from sagitta.story.text.tree import Text, indexed, say
from sagitta.teaching.tasks.dice import Dice
from sagitta.teaching.tasks.search import SmallProblem


class ProductStory(NamedTuple):
    """A story of things that are made or mixed from resources."""

    lead: str
    things: tuple[str, str, str]
    resources: tuple[str, ...]


_MAKING = (
    ProductStory("A bakery makes", ("trays of bread", "trays of buns", "trays of tarts"),
          ("flour", "oven", "labour", "butter", "shelves")),
    ProductStory("A joinery makes", ("desks", "benches", "shelves"),
          ("timber", "sawing", "sanding", "varnish", "storage")),
    ProductStory("A farm plants", ("hectares of wheat", "hectares of beans", "hectares of flax"),
          ("water", "labour", "fertiliser", "tractors", "barns")),
    ProductStory("A print shop runs off", ("boxes of cards", "boxes of flyers", "boxes of maps"),
          ("paper", "ink", "press", "cutting", "packing")),
)  # fmt: skip
_MIXING = (
    ProductStory("A stable buys", ("sacks of oats", "sacks of bran", "sacks of barley"),
          ("protein", "fibre", "energy", "calcium", "iron")),
    ProductStory("A nursery buys", ("bags of compost", "bags of manure", "bags of ash"),
          ("nitrogen", "phosphate", "potash", "lime", "humus")),
)  # fmt: skip


def story_for(small: SmallProblem, dice: Dice) -> ProductStory | None:
    """Picks a story that suits a problem's signs, if one does."""
    relation, stories = ("<=", _MAKING) if small.sense == "max" else (">=", _MIXING)
    suits = all(row.relation == relation and min(row.a) >= 0 for row in small.rows)
    return dice.pick(stories) if suits and min(small.c) > 0 else None


def story_text(first_resources: tuple[str, ...], n: int) -> Text:
    """Writes the story whose constraints have these names, if there is one."""
    for story in (*_MAKING, *_MIXING):
        if story.resources[: len(first_resources)] == first_resources:
            amounts = [say("{x} {what}", x=indexed("x", i), what=story.things[i]) for i in range(n)]
            first = [part for each in amounts[:-1] for part in (", ", *each)][1:]
            ending = (
                "It wants the most profit. Each named constraint is a limited supply."
                if story in _MAKING
                else "It wants the least cost. Each named constraint is a need to meet."
            )
            return say(
                f"{story.lead} {{first}} and {{last}}. {ending}", first=first, last=amounts[-1]
            )
    return []
