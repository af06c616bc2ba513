"""The Sagitta method. `decide` is the pseudocode, line by line.

B  the working set            y  least-squares solution of A_B y ≈ c
x  a point on all of B        d  A_B y − c: −c projected on the null space of A_Bᵀ
"""

from sagitta.engine.moves import Chooser, Move
from sagitta.methods.sagitta import rules
from sagitta.methods.sagitta.state import SagittaState


class Sagitta(SagittaState):
    """The Sagitta method."""

    def decide(self, choose: Chooser) -> Move:
        """Decides the next move: drop, add, exchange or stop. This is the method's pseudocode."""
        if self.relsag and (negative := rules.drop(self)):
            choice = choose(negative)
            return Move("drop", leaving=(choice.winner,), choice=choice)

        if self.descending:
            if opposing := rules.add(self):
                choice = choose(opposing)
                return Move("add", choice.winner, choice=choice)
            return Move("ray", leaving=self.working)

        if violated := rules.enter(self):
            choice = choose(violated)
            p = choice.winner
            delta = self.combination_for(p)
            if delta is None:
                return Move("grow", p, choice=choice)
            if blocking := rules.ratio_test(self, delta):
                ratio = choose(blocking)
                leaving = ratio.tied if self.settings.ties == "all" else (ratio.winner,)
                return Move("exchange", p, leaving, choice, ratio, delta)
            proof = self.farkas(p, delta)
            return Move("infeasible", choice=choice, delta=delta, certificate=proof, refused=p)

        if negative := rules.most_negative(self):
            choice = choose(negative)
            return Move("restart", leaving=(choice.winner,), choice=choice)
        proof = self.final_certificate()
        return Move(proof.status, certificate=proof)
