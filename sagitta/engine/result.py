"""What a run came to, in the user's names, signs and sense."""

from dataclasses import dataclass, field

from sagitta.engine.method import Settings
from sagitta.engine.record import VERDICTS, Record
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem
from sagitta.verify.certificate import Certificate


@dataclass(frozen=True, repr=False)
class Result:
    """A run's verdict and solution. `Run` adds its steps and its sensitivity."""

    problem: Problem
    # As they were used: with the arithmetic that `auto` chose, so they repeat this very run.
    settings: Settings
    record: Record = field(compare=False)

    @property
    def status(self) -> str:
        return self.record.status

    @property
    def arithmetic(self) -> str:
        return self.settings.arithmetic

    @property
    def certificate(self) -> Certificate | None:
        return self.record.certificate

    @property
    def certified(self) -> bool:
        """Whether there is a verdict. One that fails the checker becomes a numerical failure."""
        return self.status in VERDICTS

    @property
    def checked(self) -> str | None:
        """How the verdict holds: "exactly", or only "to a tolerance". None without a verdict."""
        if not self.certified:
            return None
        return "exactly" if self.record.proved else "to a tolerance"

    @property
    def has_prices(self) -> bool:
        """Whether it is a linear program's optimum. An integer program's has no sensitivity."""
        return self.status == "optimal" and not self.settings.method.traits.is_integer

    @property
    def objective(self) -> Number | None:
        if self.status != "optimal" or self.certificate is None:
            return None
        value = self.problem.value_at(self.certificate.x)
        return value if self.arithmetic == "exact" else float(value)

    @property
    def x(self) -> dict[str, Number] | None:
        """The optimum, or the feasible point from which an unbounded problem's ray starts."""
        if self.certificate is None or not self.certificate.x:
            return None
        return dict(zip(self.problem.variables, self.certificate.x, strict=True))

    @property
    def shadow_prices(self) -> list[Number] | None:
        """For each constraint, the objective's rate of change with its right-hand side.

        They solve the dual together. At a degenerate optimum, one may hold only as its right-hand
        side falls, or only as it rises: `ranges` says where.
        """
        if not self.has_prices or self.certificate is None:
            return None
        return [self.problem.shadow_price(j, y) + 0 for j, y in enumerate(self.certificate.weights)]
