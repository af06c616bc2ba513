"""One count of the text's names, which tells its variables from its words.

A line's shape has a character for each token, so that a pattern can describe it:

    v  a variable    w  a word      u  another short name    n  a number    <  an inequality or ∈
    g  max or min    s  subject to  d  free, integer, …      a  and         b  is, are
    l  all           x  dots        q  an index clause       p  a remark in parentheses
    e  the = of a description, such as x = number of tables
    o  anything else, but for signs and punctuation, which stand for themselves
"""

import re
from collections import Counter

from lark import Token

from sagitta.formats.keywords import means
from sagitta.formats.typed.names import canonical
from sagitta.formats.typed.parts import DECLARATIONS, GOALS, RELATIONS, Tokens, has

_SHAPES = {
    **dict.fromkeys(GOALS, "g"),
    **dict.fromkeys(DECLARATIONS, "d"),
    **dict.fromkeys(RELATIONS, "<"),
    **dict.fromkeys(("OVER", "POWER", "FRACTION", "PERCENT", "SUPERSCRIPT"), "/"),
    "NUMBER": "n", "INFINITY": "n", "QUOTED": "v", "MATRIX": "v", "SUCH_THAT": "s", "END": "s",
    "AND": "a", "FOR": "w", "WORD": "w", "ALL": "l", "IN": "i", "DOTS": "x", "PLUS": "+",
    "MINUS": "-", "TIMES": "*", "OPEN": "(", "CLOSE": ")", "COMMA": ",", "STOP": ".", "COLON": ":",
    "CLAUSE": "q", "NEWLINE": "\n",
}  # fmt: skip
_WORD = re.compile(r"[^\W\d_]{2,}+['’]?")
# A short name counts beside any sign. A word must be a term, or be bounded or defined.
_VARIABLE = re.compile(
    r"""(?<=[-+*=<ng])u(?!w) | u(?=[-+*=<d]) | (?<=[+*])w(?![wu]) | (?<=\+n)w | w(?=\n?\+)
    | (?<![wu])w(?=\n?<|=[^w]) | (?<=[-+<]\n)w(?![wu]) | (?<=gn)w(?![wu])
    | (?<=[vu]-n)w(?![wu]) | (?<=g)w(?=-|\Z)""",
    re.VERBOSE,
)
_DECLARED = re.compile(r"(?m)^w(?=d$)")
_REMARK = re.compile(r"(?<![/*])\([^()w]*+w[^()]*+\)")
_DESCRIBED = re.compile(r"(?<=[vuw)p])=(?=w[-/]?[wvubslgnd](?![-+<])|w[.,ap]*+(?:$|[vu]=))")


class Census:
    """Counts how a text uses its words, to tell variables from prose."""

    def __init__(self, tokens: Tokens) -> None:
        self.uses = Counter(token.value for token in tokens if token.type == "NAME")
        self.variables: set[str] = set()
        self._shapes: dict[str, str] = {}
        shapes = (
            self._shape(t) if t.type != "NAME" or not _WORD.fullmatch(t) else "w" for t in tokens
        )
        shape = "".join(shapes)
        declared = (tokens[match.start()] for match in _DECLARED.finditer(shape))
        found = [tokens[match.start()] for match in _VARIABLE.finditer(shape)]
        found += [word for word in declared if self.uses[word] > 1]
        self.variables = {canonical(word.value) for word in found}
        self._shapes.clear()

    def _shape(self, token: Token) -> str:
        """Gives the letter for a token's kind."""
        if token.type != "NAME":
            return "=" if token == "=" else _SHAPES.get(token.type, "o")
        if (name := token.value) not in self._shapes:
            kind = "a" if means(name, "and") else "b" if means(name, "is") else "w"
            kind = kind if _WORD.fullmatch(name) else "u"
            self._shapes[name] = "v" if canonical(name) in self.variables else kind
        return self._shapes[name]

    def shape(self, line: Tokens) -> str:
        """Gives a line's shape, a character for each token."""
        shape = re.sub(r"(?<=[vu)])i(?=[vuod(](?!w))", "<", "".join(map(self._shape, line)))
        shape = re.sub("u(?=w)|i", "w", shape)  # as the a of “a table”
        shape = shape.replace(",bd", ",vd")

        def remark(found: re.Match[str]) -> str:
            declares = has(line[found.start() : found.end()][:3], {"INTEGER", "BINARY"})
            return found[0] if declares else "p" * len(found[0])

        def equals(found: re.Match[str]) -> str:
            word, is_alone = line[found.end()], found.string[found.end() + 1 :][:1] in ".,ap"
            return "=" if is_alone and (self.uses[word] > 1 or len(word) < 4) else "e"

        return _DESCRIBED.sub(equals, _REMARK.sub(remark, shape))
