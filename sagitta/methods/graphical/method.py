"""The graphical method's record."""

from fractions import Fraction

from sagitta.arithmetic.numbers import Breakdown
from sagitta.engine.method import Settings, Traits
from sagitta.engine.moves import Chooser, Move, Search, Snapshot
from sagitta.engine.solver import solve_problem
from sagitta.methods.graphical.drawing import check_size
from sagitta.methods.graphical.story import graphical_story
from sagitta.methods.simplex.method import SIMPLEX
from sagitta.model.problem import Problem
from sagitta.story.method import PlayableMethod


class Graphical(Search):
    """Has no iterations. Its one move is the verdict, from a simplex run that the move holds."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        check_size(problem)
        usual = tuple(type(record)() for record in settings.records)
        rules = Settings(method=SIMPLEX, records=usual, arithmetic=settings.arithmetic)
        self._run = solve_problem(problem, rules)

    def decide(self, choose: Chooser) -> Move:
        """Gives the verdict in one move, with the run that proved it."""
        if not self._run.certified:
            raise Breakdown(self._run.record.reason)
        return Move(self._run.status, certificate=self._run.certificate, subrun=self._run)

    def snapshot(self) -> Snapshot:
        """Gives the optimal point, or the origin where there is none."""
        problem, proof = self._run.problem, self._run.certificate
        return Snapshot.of_point(
            problem, proof.x if proof and proof.x else [Fraction(0)] * problem.n
        )


GRAPHICAL = PlayableMethod(
    name="graphical",
    title="Graphical",
    about="Draws the region, and slides the objective across it.",
    search=Graphical,
    own_story=graphical_story,
    traits=Traits(by_drawing=True, has_working_set=False, has_slacks=True),
)
