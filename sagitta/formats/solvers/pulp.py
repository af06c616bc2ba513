"""What PuLP prints for a model: CPLEX LP text but for its title, its * and its variables."""

import re

from sagitta.formats.draft import ProblemDraft
from sagitta.formats.solvers.parsing import NotThisFormatError
from sagitta.formats.solvers.remarks import Remarks
from sagitta.formats.solvers.rows import Rows

_MODEL = re.compile(
    r"(?s)\s*+(?:[^\n]*:\s++)?(MAX|MIN)IMIZE\s(?P<objective>.*?)"
    r"(?:^[ \t]*+SUBJECT TO(?P<rows>.*?))?^[ \t]*+VARIABLES\s(?P<variables>.*)",
    re.MULTILINE,
)
_VARIABLE = re.compile(
    r"[ \t]*+(?P<bounds>\S.*?)[ \t]++(?P<kind>Continuous|Integer)|(?P<other>\S.*)"
)


def read_pulp(text: str) -> ProblemDraft:
    """Reads the printout of a PuLP model."""
    draft = ProblemDraft("pulp", nonnegative=True)
    draft.note("This is PuLP's printout, so every variable is ≥ 0 unless its line says otherwise.")
    if not (model := _MODEL.match(text)):
        raise NotThisFormatError("this is not all that PuLP prints", 0, "Paste the whole model.")
    draft.sense = "max" if model[1] == "MAX" else "min"
    rows = Rows(text.replace("*", " "), draft, Remarks(""), is_file=True)
    if model["objective"].strip() != "None":
        rows.read("objective", range(*model.span("objective")))
    if model["rows"]:
        rows.read("rows", range(*model.span("rows")))
    for line in _VARIABLE.finditer(text, model.start("variables")):
        if line["other"]:
            raise NotThisFormatError(
                "this is not a variable's line", line.start(), "Write it like: x <= 4 Continuous"
            )
        words = line["bounds"].split()
        rows.read("names" if len(words) == 1 else "bounds", range(*line.span("bounds")))
        if line["kind"] == "Integer":
            draft.make_integer(words[2 if words[0][0] in "-.0123456789" else 0])
    return draft
