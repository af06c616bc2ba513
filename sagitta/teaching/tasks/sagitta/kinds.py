"""What an exercise can show, in how many steps, and under which rules.

The codes, lengths and rules are part of generator 1, whose output never changes.
"""

from collections.abc import Sequence
from dataclasses import dataclass

NORMALISED, AS_WRITTEN = "tnnnt", "snnns"


@dataclass(frozen=True)
class Lengths:
    """The numbers of steps that the search reaches quickly."""

    usual: Sequence[int]  # where none is asked for
    normalised: Sequence[int]  # under the default rules
    as_written: Sequence[int]  # only without normalising

    @property
    def offered(self) -> list[int]:
        return sorted({*self.normalised, *self.as_written})


@dataclass(frozen=True)
class Kind:
    """A kind of exercise: what it shows, what that needs, and its lengths."""

    code: int  # sets the dice apart, so that one seed gives unrelated problems of each kind
    meaning: str
    needs: str  # why it cannot be shorter
    lengths: dict[int, Lengths]  # by the number of variables


KINDS = {
    "optimal": Kind(
        1,
        "an optimum at an ordinary vertex",
        "a vertex takes one constraint for each variable, and a step brings in one",
        {2: Lengths((3, 4), range(2, 6), (6, 7)), 3: Lengths((4, 5), range(3, 9), ())},
    ),
    "shrink": Kind(
        2,
        "an exchange in which several constraints leave, so that the basis shrinks",
        "two constraints must come in before an exchange can send both out",
        {2: Lengths((3, 4, 5), (), range(3, 9)), 3: Lengths((4, 5), range(4, 9), (3,))},
    ),
    "restart": Kind(
        3,
        "a feasible point with a negative multiplier, which forces a restart",
        "a negative multiplier takes two steps, the restart a third, and the descent a fourth",
        {2: Lengths((4, 5), (), range(4, 8)), 3: Lengths((5, 6), range(5, 8), (4,))},
    ),
    "deficient": Kind(
        4,
        "an optimum that is proved by fewer constraints than there are variables",
        "a basis of one constraint comes from one step, or from a shrink, which takes three",
        {2: Lengths((3, 4), (1,), (3, 4, 5)), 3: Lengths((3, 4), range(1, 8), ())},
    ),
    "degenerate": Kind(
        5,
        "an exchange with ratio 0, and an optimal vertex on more constraints than it needs",
        "a vertex takes one step for each variable, and the exchange is one more",
        {2: Lengths((3, 4), (3, 4), (5, 6, 7)), 3: Lengths((4, 5), range(4, 9), ())},
    ),
    "infeasible": Kind(
        6,
        "an empty region, with a proof from three constraints or more",
        "two constraints must come in before a third can contradict them",
        {2: Lengths((2, 3, 4), range(2, 7), (7,)), 3: Lengths((3, 4, 5), range(2, 9), ())},
    ),
    "unbounded": Kind(
        7,
        "a ray, and then a run with c = 0 that finds a feasible point",
        "there is a step before the ray, and another in the run with c = 0",
        {2: Lengths((2, 3), range(2, 6), (6, 7, 8)), 3: Lengths((3, 4, 5), range(2, 9), ())},
    ),
}
