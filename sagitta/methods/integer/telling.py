"""What a method for integer programs must say about itself to be played."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, cast

from sagitta.engine.run import Run
from sagitta.engine.solver import solve_problem
from sagitta.methods.integer.picture import IntegerPicture
from sagitta.methods.integer.relaxations import Point, Solved, point_of
from sagitta.model.problem import Constraint, Problem
from sagitta.story.method import PlayableMethod
from sagitta.story.schema import Frame, Mark, Question
from sagitta.story.tables.statement import constraint
from sagitta.story.text.names import STATUSES
from sagitta.story.text.tree import Node, Text, say, vector

Standing = tuple[Fraction | None, Fraction | None]  # the best bound, and the incumbent's value


class Teller(ABC):
    """Tells one run, event by event. Its `picture` is set once the stage has been sized."""

    picture: IntegerPicture | None = None

    def __init__(self, run: Run) -> None:
        self.run, self.problem = run, run.problem
        self.is_max = run.problem.sense == "max"
        self.is_mixed = len(run.problem.integers) < run.problem.n

    @property
    @abstractmethod
    def relaxations(self) -> Sequence[Solved]:
        """Those that were solved, in order."""

    @abstractmethod
    def relaxation(self, k: int) -> Problem:
        """Gives one of them as a problem, named and with a note on its start."""

    @abstractmethod
    def standings(self) -> list[Standing]:
        """Gives where things stand after each event but the last."""

    @abstractmethod
    def key(self) -> dict[str, str]:
        """Gives the words of the picture's key."""

    @abstractmethod
    def start(self) -> Frame: ...

    @abstractmethod
    def step(self, event: int) -> Frame: ...

    @abstractmethod
    def end(self) -> Frame: ...

    @abstractmethod
    def questions(self, event: int) -> list[Question]:
        """Lists what to ask before this event is shown."""

    @abstractmethod
    def does(self, event: int) -> Text:
        """Says in a few words what an event does, for a comparison."""

    def frame(self, step: int, title: str, reason: Text, **more: Any) -> Frame:
        """Makes a step's frame. `more` has its other keys."""
        plain: dict[str, Any] = {
            key: [] for key in ("lines", "tables", "state", "duality", "marks")
        }
        drawn = {"roles": "i" * self.problem.m, "voices": "", "bare": True, "walked": 0}
        drawn["caption"] = self.picture.caption if self.picture else ""
        words = {"position": 2 * step, "title": title, "reason": reason}
        return cast(Frame, plain | drawn | words | more)

    def verdict(self, proof: Text, marks: list[Mark], **more: Any) -> Frame:
        """Makes the last frame. `proof` says why an optimum is one, or why there is no point."""
        run, status = self.run, self.run.status
        x = point_of(run.certificate.x) if run.certificate else ()
        reason: Text = [" ".join(run.notes)]
        if status == "optimal":
            best = "point whose integer variables are whole" if self.is_mixed else "integer point"
            words = f"The best {best} is {{x}}, with the value {{z}}. "
            reason = say(words, x=vector(x), z=run.objective) + proof
        elif status == "infeasible":
            reason = ["No integer point is feasible. ", *proof]
        elif status == "unbounded" and run.certificate:
            ray: Point = point_of(run.certificate.ray)
            kind = "point" if self.is_mixed else "integer point"
            reason = say(
                f"The {kind} {{x}} is feasible, and so is that point plus any whole multiple "
                "of the ray {ray}. Each multiple improves the objective, so it has no bound.",
                x=vector(x),
                ray=vector(ray),
            )
            marks = marks + (self.picture.ray(x, ray) if self.picture else [])
        if x and self.picture:
            marks = marks + self.picture.point(x)
        return self.frame(len(run.record.events), STATUSES[status], reason, marks=marks, **more)

    def written(self, row: Constraint) -> Node:
        """Writes a constraint on the problem's variables."""
        return constraint(replace(self.problem, constraints=(row,)), 0)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class IntegerMethod(PlayableMethod):
    """A method for integer programs, with its teller."""

    teller: Callable[[Run], Teller]


def teller_for(run: Run) -> Teller:
    assert isinstance(run.settings.method, IntegerMethod)
    return run.settings.method.teller(run)


def subrun_of(run: Run, k: int) -> Run | None:
    """Solves one of a run's relaxations again, as it was solved. None if it has no such one."""
    teller = teller_for(run)
    if not 0 <= k < len(teller.relaxations):
        return None
    again = solve_problem(teller.relaxation(k), teller.relaxations[k].rules)
    return replace(again, notation=run.notation)
