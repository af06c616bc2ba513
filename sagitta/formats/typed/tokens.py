"""The words and signs of the typed notation.

Nothing is refused here but the limits: a title or a label may hold any character.
"""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from lark import Token

from sagitta.formats.numbers import GLYPHS, MINUS_SIGNS
from sagitta.formats.reading import OffsetError
from sagitta.model import limits

QUOTED = r'(?<!\\)"(?:[^"\\\n\r]|\\.){0,3100}+"'
FRACTION = "\ue000"  # stands for \frac
WIDE_SPACE = "\u2003"  # stands for \quad
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"

_NOT_IN_NAMES = GLYPHS + SUPERSCRIPTS + "ℝℤℕ𝔹ªº"
_LETTER = rf"[^\W\d_₀-₉{_NOT_IN_NAMES}]"
_TAIL = rf"(?:[^\W{_NOT_IN_NAMES}]|[\u0300-\u036f])"
_INDEX = r"\ *+\w++(?:\ *+,\ *+\w++)*+\ *+"
_NAME = rf"""{_LETTER}(?:\ *+_\ *+\{{{_INDEX}\}}|\ ++_|{_TAIL})*+
    (?:\[{_INDEX}\]|\([0-9]++\))?['’′]*+"""
_DIGIT = "[0-9０-９𝟎-𝟿]"
_NUMBER = rf"""{_DIGIT}*+[{GLYPHS}] | [{SUPERSCRIPTS}]++⁄[₀-₉]++
    |[1-9][0-9]{{0,2}}(?:(?:,[0-9]{{3}}){{2,}}+(?:\.[0-9]++)?|,[0-9]{{3}}\.[0-9]++
        |(?:\.[0-9]{{3}}){{2,}}+(?:,[0-9]++)?|\.[0-9]{{3}},[0-9]++(?!\w)
        |(?:[\u00a0\u2009\u202f][0-9]{{3}})++(?:[.,][0-9]++)?)(?![0-9])
    |(?:{_DIGIT}++(?:[.,]{_DIGIT}++)?|\.[0-9]++)(?:[eE][-+−]?[0-9]++)?"""

_END = r"(?![\w'])"
_LINE_END = r"(?=[ \t]*+(?:[:;.,\n\r\#]|$))"
_KEYWORDS = {
    "MAX": r"m[aá]x(?:imi[sz]e|imi[sz]ar|imice|imiser|imum|imo)?(?:_END\.?|(?=[zZ]\s*+=))",
    "MIN": r"m[ií]n(?:imi[sz]e|imi[sz]ar|imice|imiser|imum|imo)?(?:_END\.?|(?=[zZ]\s*+=))",
    "SUCH_THAT": r"""(?:subject(?:ed)?\ ++to|subj\.?\ ++to|such\ ++that|so\ ++that|tal(?:es)?\ que
        |su[jb]ei?t[oa]s?\ ++a|under(?=\ (?:the|con))|con(?=\ \w))
        (?:\ ++(?:the|las)(?:\ following|\ siguientes)?)?
        (?:\ ++(?:constraints|conditions|restrictions|restricciones))?_END
        |s\.\ ?(?:to|[tac])_END\.?|s/t_END|(?:st|where|with|donde)_END\.?
        |(?:sa|constraints?|restrictions|restricciones|bounds)_LINE_END""",
    "AND": "and_END",
    "FREE": r"""(?:free|unrestricted|unconstrained|unbounded|urs|u\.r\.s\.?|libres?|irrestrict[oa]s?
        |no\ restringid[oa]s?|sin\ restricci[oó]n(?:es)?|s\.r\.s\.?|arbitrary|real(?:s|es)?)
        (?:\ ++(?:in\ sign|(?:de|en)\ signo|variables?))?_END""",
    "NONNEGATIVE": r"(?:non|no)[-\ ‐]?negativ(?:e|[oa]s?)_END",
    "NONPOSITIVE": r"(?:non|no)[-\ ‐]?positiv(?:e|[oa]s?)_END",
    "INTEGER": r"(?:integers?|integral|int|gin|enter[oa]s?|whole\ numbers?)_END",
    "BINARY": r"(?:binary|binaries|bin|binari[oa]s?)_END",
    "ALL": r"""(?:all(?:\ the|\ decision)?\ (?:variables|vars)|all
        |todas(?:\ las\ variables)?)_END""",
    "FOR": r"(?:for(?:\ ++(?:all|each|every|any))?|forall|para(?:\ ++(?:tod[oa]|cada))?)_END|∀",
    "IN": r"in_END|[∈∊]",
    "INFINITY": r"inf(?:inity)?_END|∞",
    "END": r"(?:end|fin)(?=[ \t;.]*+(?:[\n\r]|$))",
}
_PATTERNS = {
    # The commonest tokens come first, only for speed.
    "SHORT_NAME": r"[A-Za-z][0-9]++(?=[-+<>=,;]|\ [-+<>=])",
    "SHORT_PLUS": r"\+",
    "SPACE": r"[^\S\n\r\x0b\x0c\x85\u2028\u2029]++|[\u200b-\u200f\u2060-\u2064\ufeff\u00ad$€£`]",
    "NEWLINE": r"[\n\r\x0b\x0c\x85\u2028\u2029]",
    "PERCENT": r"(?<=[0-9])%|(?<=[0-9]\ )%(?!\ *+\w{3})|％",
    "COMMENT": r"(?:\#|//|%|!(?!=))[^\n\r\x0b\x0c\x85\u2028\u2029]*+|/\*(?s:.*?)(?:\*/|\Z)",
    "NUMBER": _NUMBER,
    "QUOTED": QUOTED,
    "ARROW": r"--?>|[→⟶⇒➔]",
    "UNEQUAL": r"!=|<>|=/=|/=|≠|=\u0338",
    "ZERO_OR_ONE": r"=\ *0\ +(?:or|[oó])\ +1(?![\w.,]\w)",
    "RELATION": r"[<>＜＞]\ ?[=＝]|=\ ?[<>]|==?|:=|[≤≥⩽⩾≦≧＝\uf0a3\uf0b3\uf03d]",
    "STRICT": "[<>＜＞]",
    "DOTS": r"\.(?:\ ?\.)++|[…⋯]|·\ ?·\ ?·",
    "PLUS": r"[+＋\uf02b]",
    "MINUS": rf"[-{MINUS_SIGNS}\uf02d]",
    "POWER": r"\^|\*\*",
    "SUPERSCRIPT": f"⁻?[{SUPERSCRIPTS}]++",
    "TIMES": "[*×·⋅∙∗]",
    "OVER": "[/÷⁄∕]",
    "OPEN": r"[(\[{（]",
    "CLOSE": r"[)\]}）]",
    "COMMA": "[,，∧&]",
    "SEMICOLON": "[;；]",
    "COLON": "[:：]",
    "STOP": r"\.",
    "FRACTION": FRACTION,
    **{
        kind: "(?i:" + words.replace("_LINE_END", _LINE_END).replace("_END", _END) + ")"
        for kind, words in _KEYWORDS.items()
    },
    "NAME": _NAME,
    "OTHER": ".",
}
_SAME_AS = {"SHORT_NAME": "NAME", "SHORT_PLUS": "PLUS", "ZERO_OR_ONE": "BINARY"}
COMMENT = _PATTERNS["COMMENT"]
_TOKEN = re.compile("|".join(f"(?P<{k}>{p})" for k, p in _PATTERNS.items()), re.VERBOSE)
_STYLED_LETTER = re.compile("[\U0001d400-\U0001d7cbℎＡ-Ｚａ-ｚ]")


def too_deep(offset: int) -> OffsetError:
    return OffsetError(
        f"parentheses are nested more than {limits.NESTING} deep, which is the limit",
        offset,
        "Multiply some of them out.",
        code="limit",
    )


def tokenize(text: str) -> list[Token]:
    # Letters from an equation editor spell keywords too: 𝑚𝑎𝑥.
    text = _STYLED_LETTER.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    text = re.sub(r"(?<![0-9])[\u00a0\u2009\u202f]|(?<=[^\W\d])\t(?=[^\W\d])", " ", text)
    tokens, depth = [], 0
    for match in _TOKEN.finditer(text):
        kind = match.lastgroup or ""
        if kind in ("SPACE", "COMMENT"):
            if match[0].startswith("/*") and not match[0].endswith("*/"):
                raise OffsetError("this comment is never closed", match.start(), "End it with */.")
            continue
        if kind in ("OPEN", "CLOSE"):
            depth = depth + 1 if kind == "OPEN" else max(depth - 1, 0)
            if depth > limits.NESTING:
                raise too_deep(match.start())
        kind = _SAME_AS.get(kind, kind)
        tokens.append(Token(kind, match[0], match.start(), end_pos=match.end()))
    return _with_keywords_as_names(tokens)


def _with_keywords_as_names(tokens: list[Token]) -> list[Token]:
    """A word such as `free` or `st` that is a term of a sum is a variable, wherever it stands."""
    names = set()
    for i, token in enumerate(tokens):
        if token.type in _KEYWORDS and token.type not in ("MAX", "MIN", "INFINITY", "AND"):
            before = [t.type for t in tokens[max(i - 2, 0) : i]]
            is_glued = before[-1:] == ["NUMBER"] and end(tokens[i - 1]) == start(token)
            is_added = before[-1:] == ["PLUS"] and tokens[i - 2].value not in "ℝℤRZ_^"
            is_scaled = before in (["PLUS", "NUMBER"], ["MINUS", "NUMBER"])
            after = tokens[i + 1].type if i + 1 < len(tokens) else ""
            if is_glued or is_added or (is_scaled and after in ("PLUS", "RELATION")):
                names.add(token.value)
    names = {name for name in names if name.isalpha()}
    return [retyped(t, "NAME") if t.value in names else t for t in tokens] if names else tokens


@lru_cache(maxsize=4096)
def is_plain_name(name: str) -> bool:
    """Whether the name, without quotes, is one NAME token wherever it stands."""
    match = _TOKEN.match(name)
    return bool(match and match.lastgroup == "NAME" and match[0] == name)


def start(token: Token) -> int:
    return token.start_pos or 0


def end(token: Token) -> int:
    return token.end_pos or 0


def retyped(token: Token, kind: str) -> Token:
    return Token(kind, token.value, token.start_pos, end_pos=token.end_pos)
