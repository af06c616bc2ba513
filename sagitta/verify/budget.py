"""A limit on exact work."""

from collections.abc import Callable

from sagitta.model.errors import InputError


class TooMuchWorkError(InputError):
    """The budget is used up, or the work was asked to stop."""

    code = "limit"


class Budget:
    """Seconds as estimated from sizes, never by a clock, so that every machine decides alike."""

    def __init__(
        self, seconds: float, stopped: Callable[[], str | None] = lambda: None, reserve: float = 0
    ) -> None:
        self._seconds, self._reserve, self._stopped = seconds, reserve, stopped

    def spend(self, seconds: float) -> None:
        """Counts some work, and raises TooMuchWorkError if there is to be no more."""
        self._seconds -= seconds
        if reason := self._stopped():
            raise TooMuchWorkError(reason)
        if self._seconds < 0:
            raise TooMuchWorkError(
                "following this exactly would take too long", hint="Try a smaller problem."
            )

    def spend_on(self, products: int, fractions: int, bits: float) -> None:
        """Counts short products, and fractions to reduce, where numbers have `bits`."""
        self.spend(products * (6e-7 + 3e-10 * bits) + fractions * (3e-6 + 4e-12 * bits**2))

    def open_reserve(self) -> None:
        """Adds the reserve to the seconds that are left."""
        self._seconds, self._reserve = self._seconds + self._reserve, 0
