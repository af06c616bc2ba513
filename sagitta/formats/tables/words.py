"""What the words in a table's cells mean, beyond those of keywords.py."""

import re
from functools import lru_cache

from sagitta.formats.keywords import mentions, pattern, unaccented
from sagitta.formats.numbers import GLYPHS, MINUS_SIGNS
from sagitta.model.problem import Relation, Sense

_SPELLINGS: dict[Relation, str] = {
    "<=": r"<= =< ≤ ⩽ ≦ \le \leq < le leq l atmost menoroigual",
    ">=": r">= => ≥ ⩾ ≧ \ge \geq > ge geq g atleast mayoroigual",
    "=": "= == eq e equals igual",
}
RELATIONS = {word: relation for relation, words in _SPELLINGS.items() for word in words.split()}
RELATION_AND_NUMBER = re.compile(r"([<>]=?|=[<>]|[≤≥⩽⩾≦≧]|= )\s*+([-−+$€£]?[0-9.].*)")
NUMBER = re.compile(
    rf"[-+{MINUS_SIGNS}($€£\s]*+\.?[0-9{GLYPHS}][-+0-9{GLYPHS}.,/⁄'’\s]*+"
    r"(?:[eE][-+]?[0-9]++)?[%)$€£\s]*+"
)
DATE = re.compile(
    r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}([ T].*)?|[0-9]{1,2}[-/ .]+[^\W\d]{3}\.?([-/ ][0-9]+)?"
    r"|[^\W\d]{3}\.?[-/][0-9]{1,2}"
)

# These match the output of `folded`.
_NOT_MINUTES = r"(?<!\b[ie]n )(?<!\bp[eo]r )"
GOAL = re.compile(
    rf"\b{_NOT_MINUTES}(?:z ?)?(?=(ma|mi)){pattern('max', 'min')}(?: ?z)?\b", re.IGNORECASE
)
OBJECTIVE = re.compile(rf"\b{pattern('objective')}\b", re.IGNORECASE)
RIGHT_SIDE = re.compile(
    r"b|rhs|r h s|ld|(?:right|lado derecho|limit|capaci|availab|disponib|termino|requir|bound).*"
)
LEFT_SIDE = re.compile(
    r".*\b(?:lhs|l h s|left|totals?|totales|used|usage|consumed|sum|sumproduct|suma|usad[oa]s?"
    r"|utilizad[oa]s?|lado izquierdo|needed|actual|consumo|verbrauch|utilisee?s?)\b.*"
)
SLACK = re.compile(
    r".*\b(?:slacks?|surplus|remaining|unused|left ?over|holgura|sobrante|folga|ecart"
    r"|schlupf)\b.*"
)
LABELS = re.compile(
    r"names?|labels?|rows?|constraints?|resources?|id|no|nr|num|number|index|type|nombre|fila"
    r"|restriccion(?:es)?|recursos?|notes?|notas?|comments?|comentarios?|units?|unidad(?:es)?"
    r"|remarks?|descriptions?|observa[a-z]+|remarques?|bemerkung(?:en)?|note|commenti"
)
NAME = re.compile("names?|labels?|nombre|constraints?|restriccion(?:es)?")
LOWER = re.compile(r"lb|lower(?: ?bounds?| limits?)?|(?:cota|limite) inferior")
UPPER = re.compile(r"ub|upper(?: ?bounds?| limits?)?|(?:cota|limite) superior")
SOLUTION = re.compile(
    r".*\b(?:solutions?|solucion|values?|valor(?:es)?|decisions?|variables?|changing cells)\b.*"
    r"|(?:units|quantit(?:y|ies)|cantidad(?:es)?)(?: produced| made| to produce| to make)?"
)
YES, NO = re.compile("yes|y|true|x|si|sim|oui|ja"), re.compile("no|n|false|nao|non|nein")
SIGN_WORDS = {
    kind: re.compile(rf"{pattern(kind)}(?: {pattern('in sign')})?", re.IGNORECASE)
    for kind in ("free", "integer", "binary", "nonnegative", "nonpositive")
}


@lru_cache(maxsize=1024)
def folded(text: str) -> str:
    """Gives lower-case words without accents. A name in double quotes is no word of ours."""
    if text.startswith('"'):
        return '"'
    return " ".join(re.findall(r"[^\W_]+", unaccented(text[:200].lower())))


def is_of_signs(label: str) -> bool:
    """Tells whether a row's label is such as “non-negativity”."""
    return not label.startswith('"') and mentions(label, "signs", "nonnegative")


def senses_in(words: str) -> set[Sense]:
    """Finds max and min among some words."""
    return {"max" if start == "ma" else "min" for start in GOAL.findall(words)}


@lru_cache(maxsize=1024)
def relation_in(text: str) -> Relation | None:
    """Reads a cell as a relation, or gives None."""
    return RELATIONS.get(text.lower().replace(" ", "")) if len(text) < 20 else None
