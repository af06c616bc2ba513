"""The one kind of error that users see."""

# In place of any other.
OUR_FAULT = (
    "Sagitta could not show this. That is our fault, not yours, and what you typed is kept. "
    "Try other rules or another problem."
)


class InputError(ValueError):
    """Input that cannot be used: the cause, the place where known, and a way out.

    The words are for people and may change. Programs go by `code`.
    """

    code = "invalid"

    def __init__(
        self,
        cause: str,
        *,
        line: int | None = None,
        column: int | None = None,
        hint: str = "",
        source: str = "",
        code: str = "",
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line
        self.column = column
        self.hint = hint
        self.source = source
        self.code = code or self.code

    def __str__(self) -> str:
        parts = [self.source] if self.source else []
        if self.line is not None:
            parts.append(f"line {self.line}")
        if self.column is not None:
            parts.append(f"column {self.column}")
        place = ", ".join(parts) + ": " if parts else ""
        return escaped(f"{place}{self.cause.rstrip('.')}. {self.hint}".strip())


def escaped(text: str) -> str:
    """Spells out control characters, so that the text cannot steer a terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def sentence(error: InputError) -> str:
    """Words an error to stand alone on a page. A file's name keeps its case."""
    text = str(error)
    return text if error.source else text[:1].upper() + text[1:]


class IntegerVariablesError(InputError):
    """What was asked for needs a linear program. The model's relaxation is one."""

    code = "integer"


class UnchartableError(InputError):
    """An exact run whose numbers are past the range of the floats that pictures are made of."""

    code = "unchartable"

    def __init__(self) -> None:
        super().__init__(
            "this run's numbers pass 1e308, which is too large to draw or chart",
            hint="Rescale the problem, or get its exact answer from `sagitta solve`.",
        )
