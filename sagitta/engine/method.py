"""The record by which everything else knows a method."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from sagitta.engine.moves import Search
from sagitta.engine.rulebook import Name, Rulebook
from sagitta.model.problem import Problem
from sagitta.model.settings import Settings

if TYPE_CHECKING:
    from sagitta.engine.run import Run
    from sagitta.story.picture.cone import Cones
    from sagitta.story.picture.scene import Scene
    from sagitta.story.questions import Examiner
    from sagitta.story.wording import Wording


@dataclass(frozen=True)
class Traits:
    """What a method is like. The player gets these as they are."""

    walks_vertices: bool = False  # x moves along the region's edges
    layouts: tuple[str, ...] = ()  # of its own table of numbers
    has_slacks: bool = False  # its basis is of the problem's variables and their slacks
    needs: str = ""  # what it is made to start from: a "feasible" or a "dual-feasible" basis
    wide_tables: bool = False  # that table has a column for every constraint
    lettered: bool = False  # the article's five letters set its rules


@dataclass(frozen=True, eq=False, repr=False)
class Method:
    name: str  # in flags and links
    title: str
    about: str
    enter_rules: Mapping[str, Name]
    tie_rules: Mapping[str, Name]
    arithmetics: tuple[str, ...]
    rulebook: Rulebook
    search: Callable[[Problem, Settings], Search]
    wording: Callable[[Run], Wording]
    examiner: Callable[[Any, Scene | None, Cones | None], Examiner]  # takes its own wording
    traits: Traits

    # A record that has been to a worker and back is still the same method.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Method) and other.name == self.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return f"<Method {self.name}>"
