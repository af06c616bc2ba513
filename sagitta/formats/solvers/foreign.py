"""Modelling languages that are not read. Each is refused by name, with its way to an LP file."""

import re

from sagitta.formats.keywords import mentions
from sagitta.formats.reading import OffsetError

_WAYS_OUT = {
    "GAMS": "Write an LP file with “option lp = convert;” and its option CplexLP, and open that.",
    "AMPL": "Run “glpsol --check -m model.mod --wlp model.lp”, or in AMPL “write mmodel;” for MPS, "
    "and open that file.",
    "LINGO": "In LINGO choose File, Export File, MPS Format, and open that file.",
    "PuLP": "Add problem.writeLP('model.lp') to it, and open that file.",
    "Pyomo": "Add model.write('model.lp') to it, and open that file.",
    "JuMP": 'Add write_to_file(model, "model.lp") to it, and open that file.',
    "Gurobi": "Add model.write('model.lp') to it, and open that file.",
    "OPL": "Run “oplrun -e model.lp model.mod”, and open that LP file.",
    "Mosel": 'Add exportprob(0, "model.lp", objective) to it, and open that LP file.',
    "linprog": "In Python, call sagitta.optimize.linprog. Otherwise type the problem, or bring an "
    "LP file.",
}
_MARKS = {
    "GAMS": r"(?i:\w ?\.\.[^;.][^;]{0,500}?=[elg]="
    r"|^[ \t]*+solve\b.{0,80}\busing\ +\w*[lm]i?p\b)",
    "PuLP": r"\bLp(?:Problem|Variable)\b ?[(.]",
    "Pyomo": r"\b(?:Concrete|Abstract)Model\(",
    "JuMP": r"@(?:variable|objective|constraint)s?\(",
    "Gurobi": r"\.add(?:Var|Constr)s?\(",
    "OPL": r"\bdvar +(?:float|int|boolean)\b",
    "Mosel": r": *(?:array ?\([^)\n]{0,80}\) of )?mpvar\b",
    "linprog": r"\blinprog ?\(",
}
_COMMENT = r"^[*\\][^\n\r]*+|(?:#|//|%|!)[^\n\r]*+|/\*(?s:.*?)(?:\*/|\Z)"
_ANY = re.compile("|".join([_COMMENT, *(f"(?P<{k}>{p})" for k, p in _MARKS.items())]), re.MULTILINE)
_FENCED = re.compile(r"(?ms)^```.*?(?:^```|\Z)")
_INEQUALITY = re.compile(r"[<>]=|[≤≥]|\\[lg]e")


def not_read(what: str, offset: int, language: str) -> OffsetError:
    """Makes the error for a language that is not read, with a way out."""
    return OffsetError(
        f"this is {what}, which is not read", offset, _WAYS_OUT[language], code="language"
    )


def without_programs(text: str) -> str:
    """Blanks out each fenced program, where the words around them state a problem too."""

    def unless_a_program(block: re.Match[str]) -> str:
        is_program = any(match.lastgroup for match in _ANY.finditer(block[0]))
        return re.sub(r"[^\n\r]", " ", block[0]) if is_program else block[0]

    rest = _FENCED.sub(unless_a_program, text)
    return rest if mentions(rest, "max", "min") and _INEQUALITY.search(rest) else text


def refuse_foreign(text: str) -> None:
    """Refuses a program or a model in a language that is not read."""
    for match in _ANY.finditer(text[:100_000]):
        if name := match.lastgroup:
            kind = "model" if name in ("GAMS", "OPL", "Mosel") else "program"
            raise not_read(f"a{'n' if name == 'OPL' else ''} {name} {kind}", match.start(), name)
