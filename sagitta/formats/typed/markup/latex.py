"""LaTeX as typed notation of the same length, so that messages point into the user's text."""

import re
import unicodedata

from sagitta.formats.typed.tokens import (
    FRACTION,
    MATRIX_MARKS,
    QUOTED,
    UNDER,
    UNDER_END,
    UNKNOWN_COMMAND,
    WIDE_SPACE,
    too_deep,
)
from sagitta.model import limits

_GREEK_NAMES = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho
    sigma tau upsilon phi chi psi omega"""
_GREEK = {
    name: unicodedata.lookup(f"greek small letter {name.replace('lambda', 'lamda')}")
    for name in _GREEK_NAMES.split()
}
_SIGNS = {
    "≤": "le leq leqslant leqq",
    "≥": "ge geq geqslant geqq",
    "≠": "ne neq",
    "<": "lt",
    ">": "gt",
    "*": "cdot times ast",
    "/": "div",
    "…": "dots ldots cdots dotsc dotsb",
    "→": "to rightarrow longrightarrow Rightarrow mapsto",
    "∈": "in",
    "∀": "forall",
    "∞": "infty",
    "∑": "sum",
    "√": "sqrt",
    "∧": "land wedge",
    "|": "vert lvert rvert mid",
    "ℝ": "R Reals",
    "ℤ": "Z",
    "ℕ": "N",
    "ε": "varepsilon",
    "φ": "varphi",
    "⊤": "top intercal",
    "\n": "cr newline item par",
    FRACTION: "frac dfrac tfrac nicefrac sfrac cfrac",
    WIDE_SPACE: "quad qquad",
    "": """text textrm textbf textit textsf texttt textnormal textup mathrm mathbf mathit mathsf
        mathnormal mathop mbox hbox operatorname boldsymbol bm emph displaystyle textstyle left
        right big Big bigl bigr Bigl Bigr limits nolimits nonumber notag hline hfill rm bf it
        noindent centering enspace thinspace intertext shortintertext boxed ensuremath vec
        underline""",
}
_COMMANDS = {name: sign for sign, names in _SIGNS.items() for name in names.split()}
_COMMANDS |= _GREEK | {name.title(): letter.upper() for name, letter in _GREEK.items()}
_COMMANDS |= {word: word for word in ("max", "min", "st", "log", "ln", "exp", "sin", "cos")}
_COMMANDS |= {word: word[:3] for word in ("maximize", "minimize", "maximise", "minimise")}
_SETS = {"R": "ℝ", "Z": "ℤ", "N": "ℕ", "Q": "ℝ", "B": "𝔹"}
_ESCAPES = {"{": "｛", "}": "｝", "%": "％", "_": "_", "|": "|"}
_ESCAPES |= dict.fromkeys("[]\n\r", "\n")  # copying from a chat leaves one backslash of two

_GROUP = r"\{(?>(?:[^{}]|\{[^{}]*+\})*)\}"
_RELATION = r"[<>=≤≥]|\\[lg]e(?![f])"
# An environment that holds no relation and no goal is a matrix, and not a layout.
_ENTRIES = rf"(?>(?:(?!{_RELATION}|\\end|\\begin|\\m(?:ax|in)).)*)\\end"
_CONDITION = rf"\{{(?:[^{{}}]|\{{[^{{}}]*+\}}){{0,200}}?(?:{_RELATION}|[_^]\s*+\{{?\+)"
_PIECE = re.compile(
    rf"""(?P<kept>{QUOTED}|(?<=[^\W\d]{{2}}\ )[0-9.]++%(?=\ [^\W\d]))
    |(?P<break>\\\\\*?(?:\[[-0-9. ]++[a-z]{{2}}\])?)
    |(?P<matrix>\\begin\s*+\{{[pbB]?(?:small)?matrix\*?\}}(?:\[[lcr]\])?(?={_ENTRIES})
        |\\left\s*+[(\[]\s*+\\begin\s*+\{{(?:array\}}\s*+{_GROUP}|matrix\}})(?={_ENTRIES}))
    |(?P<under>(?<![A-Za-z_{{])\\(?:max|min)(?:\\limits)?\s*+_\s*+(?={_CONDITION}){_GROUP}
        |\\underset\s*+(?={_CONDITION}){_GROUP})
    |(?P<begin>\\begin\s*+\{{(?:(?:array|tabular|alignat|alignedat)\*?\}}\s*+(?:\[\w\])?{_GROUP}
        |[A-Za-z]++\*?\}}))
    |(?P<end>\\end\s*+\{{[A-Za-z]++\*?\}}(?:\s*+\\right\s*+[)\]])?)
    |(?P<dropped>%[^\n\r]*+|&|~|\\(?:left|right)\s*+(?:\.|\\[{{}}]|\\[lr]brace)
        |\\(?:label|tag|[hv]space|[hv]?phantom|underset|usepackage|documentclass|color|textcolor)
            \*?(?:\[[^\]\n]{{0,80}}\])?\s*+{_GROUP})
    |(?P<span>\\multicolumn\s*+{_GROUP}\s*+{_GROUP})
    |(?P<goal>(?<![A-Za-z_{{])\\(?:max|min)(?:\\limits)?\s*+_\s*+(?:{_GROUP}|\w))
    |\\math(?:bb|bf)\s*+\{{?(?P<set>[RZNQB])\b\}}?
    |(?P<decimal>(?<![0-9])[0-9]++(?>(?:\{{[,.]\}}[0-9]++|\\,[0-9]{{3}}(?![0-9]))+))
    |\\[dt]?frac\s*+(?P<digits>[0-9]\ ?[0-9])
    |\\(?P<command>[A-Za-z]++)\*?
    |\\(?P<escape>.)
    |(?P<dollars>\$\$?)
    |(?P<newline>[\n\r])""",
    re.VERBOSE | re.DOTALL,
)
_EVIDENCE = re.compile(
    rf"{QUOTED}|(?:#|//)[^\n\r]*+|(?P<latex>\\[A-Za-z\\\[(]|\$\$|\$[A-Za-z][^$\n]{{0,200}}+\$)"
)


def is_latex(text: str) -> bool:
    """Tells whether a text is LaTeX."""
    return ("\\" in text or "$" in text) and any(m["latex"] for m in _EVIDENCE.finditer(text))


def without_latex(text: str) -> str:
    """Gives the text with each command replaced by its sign, padded on the left with spaces."""
    has_breaks = "\\\\" in text
    environments, in_matrix = 0, False

    def padded(match: re.Match[str]) -> str:
        return replacement(match).rjust(len(match[0]))

    def replacement(match: re.Match[str]) -> str:
        nonlocal environments, in_matrix
        kind = match.lastgroup or ""
        found = match[kind]
        if kind == "matrix" or (in_matrix and kind == "end"):
            in_matrix = kind == "matrix"
            return MATRIX_MARKS["MATRIX" if in_matrix else "MATRIX_END"]
        if in_matrix and (kind in ("break", "newline") or found in ("&", "cr")):
            return "" if kind == "newline" else MATRIX_MARKS["CELL" if found == "&" else "ROW"]
        if kind == "under":
            head, _, condition = found.partition("{")
            goal = "" if "underset" in head else head[1:4]
            inside = _PIECE.sub(padded, condition[:-1])
            return goal.ljust(len(head)) + UNDER + inside + UNDER_END
        if kind in ("begin", "end") and "document" not in found:
            environments += 1 if kind == "begin" else -1
        if kind == "command":
            return _COMMANDS.get(found, UNKNOWN_COMMAND.ljust(len(match[0])))
        if kind == "newline":
            return " " if environments > 0 and has_breaks else found
        return _simple_replacement(kind, found)

    return _without_braces(_PIECE.sub(padded, text))


def _simple_replacement(kind: str, found: str) -> str:
    """Gives what stands for a LaTeX command or break in plain text."""
    match kind:
        case "kept":
            return found
        case "break" | "begin":
            return "\n"
        case "end":
            return "\n" + found[-1].replace("}", "")
        case "goal":
            return found[1:4] + " "
        case "set":
            return _SETS[found]
        case "decimal":
            return re.sub(r"[{}]|\\,", "", found)
        case "digits":
            return f"({found[0]}/{found[-1]})"
        case "escape":
            return _ESCAPES.get(found, "")
        case "dollars":
            return "\n" if found == "$$" else ""
    return ""


def _without_braces(text: str) -> str:
    """Blanks out braces, except round an index, an exponent or a fraction's halves."""
    characters = list(text)
    opened: list[str] = []
    previous, halves_ended = "", -1
    for match in re.finditer(rf"{QUOTED}|\S", text):
        sign, offset = match[0], match.start()
        if sign == "{":
            kept = previous in ("_", "^", FRACTION) or halves_ended >= 0
            opened.append(previous if kept else "")
            if len(opened) > limits.NESTING:
                raise too_deep(offset)
            characters[offset] = "{" if kept else " "
        halves_ended = -1
        if sign == "}" and opened:
            owner = opened.pop()
            characters[offset] = "}" if owner else " "
            halves_ended = offset if owner == FRACTION else -1
        previous = sign
    return "".join(characters).replace("｛", "{").replace("｝", "}")
