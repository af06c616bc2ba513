"""One step of the graphical method, before it is a frame."""

from dataclasses import dataclass, field
from typing import Any

from sagitta.story.schema import Mark, Question, Table
from sagitta.story.text.tree import Text


@dataclass
class Step:
    """One step of the graphical method: its words, marks, tables and questions."""

    title: str
    reason: Text
    roles: str
    marks: list[Mark]
    tables: list[Table] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)  # to ask before it is shown
    more: dict[str, Any] = field(default_factory=dict)  # keys of its frame
