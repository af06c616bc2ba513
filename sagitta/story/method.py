"""What a method adds to its record so that its runs can be shown."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol
from unicodedata import normalize

from sagitta.engine.method import Method, Settings
from sagitta.engine.run import Run
from sagitta.model.errors import InputError
from sagitta.story.detail import with_start
from sagitta.story.picture.cone import Cones
from sagitta.story.picture.scene import Scene
from sagitta.story.picture.stage import StageLayout
from sagitta.story.questions import Examiner
from sagitta.story.rulebook import Rulebook, Variation
from sagitta.story.schema import Frame, PlayerData, Story
from sagitta.story.text.book_names import symbols_for
from sagitta.story.text.tree import Node, cell, plain, variable
from sagitta.story.wording import Wording


class Adornment(Protocol):
    """Adds a method's own marks and keys to frames and a story that are otherwise finished."""

    def add_to_frame(self, frame: Frame) -> None: ...

    def add_to_story(self, story: Story) -> None: ...


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class PlayableMethod(Method):
    """A method with its words. It has either a `wording` for each event, or its `own_story`."""

    rulebook: Rulebook = field(default_factory=Rulebook)
    wording: Callable[[Run], Wording] | None = None
    examiner: Callable[[Any, Scene | None, Cones | None], Examiner] | None = (
        None  # takes its wording
    )
    adornment: Callable[[Run, StageLayout | None], Adornment] | None = None
    # Takes the runs, a window of their events, and whether Your turn's questions are wanted.
    own_story: Callable[[Sequence[Run], range | None, bool], PlayerData] | None = None
    # Gives one of the runs within a run, such as a node's, by its place among them.
    subrun_of: Callable[[Run, int], Run | None] | None = None


def playable(method: Method) -> PlayableMethod:
    """Gives the whole record of a method that the engine holds."""
    assert isinstance(method, PlayableMethod)
    return method


def wording_for(run: Run) -> Wording:
    """Gives the sentences and tables of a run's events."""
    method = playable(run.settings.method)
    if method.wording is None:
        raise InputError(
            f"the {method.name} method has no basis of its own to show", hint="Use another method."
        )
    return method.wording(run)


def every_rule(base: Settings, methods: Iterable[Method]) -> list[Variation]:
    """Lists each method's sets of rules in turn. Other settings follow `base`."""
    own = (base if m == base.method else base.with_method(m) for m in methods)
    return [each for rules in own for each in playable(rules.method).rulebook.variations(rules)]


def run_name(settings: Settings) -> str:
    """Names a run by its method and unusual rules, such as "RelSag tnsnt, basic point"."""
    return _named(settings, playable(settings.method).rulebook.describe(settings))


def plain_name(settings: Settings) -> str:
    """Names a run with no shorthand, such as "Sagitta, most opposed to d, basic point"."""
    return _named(settings, playable(settings.method).rulebook.describe_plainly(settings))


def _named(settings: Settings, parts: list[str]) -> str:
    """Joins the parts of a run's name, with its start and other unusual settings."""
    if settings.has_start:
        given = [*map(str, settings.start), *settings.basis]
        parts.append(f"from {{{', '.join(given)}}}" if len(given) <= 6 else "from a chosen start")
    parts += [f"seed {settings.rule_seed}"] if settings.enter_rule == "random" else []
    parts += ["no guard"] if not settings.guard else []
    parts += [settings.arithmetic] if settings.arithmetic in ("float", "sparse") else []
    if settings.scaling != "noscale" and settings.arithmetic in ("float", "sparse"):
        parts.append(f"scaling {settings.scaling}")
    if settings.tolerance is not None and settings.arithmetic != "exact":
        parts.append(f"tolerance {settings.tolerance:g}")
    parts += ["with choices by hand"] if settings.manual_choices else []
    return ", ".join(parts)


def pivots_of(run: Run) -> dict[int, tuple[str, str]]:
    """Names each pivot's entering and leaving variable as they would be typed, by event."""
    traits = run.settings.method.traits
    if traits.by_drawing or not traits.has_slacks:
        return {}
    own = {variable(name): name for name in run.problem.variables}

    def typed(node: Node) -> str:
        return own.get(node) or normalize("NFKC", plain(cell(node)))

    with symbols_for(run.problem, run.notation.names):
        return {
            k: (typed(a), typed(b)) for k, (a, b) in wording_for(with_start(run)).pivots().items()
        }
