"""The words and signs of the typed notation.

Nothing is refused here but the limits: a title or a label may hold any character.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from lark import Token

from sagitta.formats.keywords import FIRST_WORDS, means, pattern
from sagitta.formats.numbers import GLYPHS, MINUS_SIGNS
from sagitta.formats.reading import OffsetError
from sagitta.model import limits

QUOTED = r'(?<!\\)"(?:[^"\\\n\r]|\\.){0,3100}+"'
FRACTION = "\ue000"  # stands for \frac
WIDE_SPACE = "\u2003"  # stands for \quad
# These stand for a matrix's \begin, &, \\ and \end, and for the braces in \max_{x ≥ 0}.
MATRIX_MARKS = {"MATRIX": "\ue001", "CELL": "\ue002", "ROW": "\ue003", "MATRIX_END": "\ue004"}
UNKNOWN_COMMAND = "\ue007"
UNDER, UNDER_END = "\ue005", "\ue006"
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"

_NOT_IN_NAMES = GLYPHS + SUPERSCRIPTS + "ℝℤℕ𝔹ªº"
_LETTER = rf"[^\W\d_₀-₉{_NOT_IN_NAMES}]"
_TAIL = rf"(?:[^\W{_NOT_IN_NAMES}]|[\u0300-\u036f])"
_INDEX = r"\ *+\w++(?>(?:\ *+,\ *+\w++)*)\ *+"
_NAME = rf"""{_LETTER}(?>(?:\ *+_\ *+\{{{_INDEX}\}}|\ ++_|{_TAIL})*)
    (?:\[{_INDEX}\]|\([0-9]++\))?['’′]*+"""
_DIGIT = "[0-9０-９𝟎-𝟿]"
_NUMBER = rf"""{_DIGIT}*+[{GLYPHS}] | [{SUPERSCRIPTS}]++⁄[₀-₉]++
    |[1-9][0-9]{{0,2}}(?:(?:,[0-9]{{3}}){{2,}}+(?:\.[0-9]++)?|,[0-9]{{3}}\.[0-9]++
        |(?:\.[0-9]{{3}}){{2,}}+(?:,[0-9]++)?|\.[0-9]{{3}},[0-9]++(?!\w)
        |(?>(?:[\u00a0\u2009\u202f'’][0-9]{{3}})+)(?:[.,][0-9]++)?
        |\ 0[0-9]{{2}}(?>(?:\ [0-9]{{3}})*)(?:[.,][0-9]++)?)(?![0-9])
    |(?:{_DIGIT}++(?:[.,]{_DIGIT}++)?|\.[0-9]++)(?:[eE][-+−]?[0-9]++)?"""

# x_{1...4}, and the x1,2,3 of x1,2,3 ≥ 0.
_SEVERAL = rf"""{_LETTER}++(?:\ *+_\ *+\{{[0-9,\ ]++(?:\.{{2,}}|[…⋯:])[,\ ]*+(?:[0-9]++|[nm])\ *+\}}
    |_?[0-9](?>(?:,[0-9])+)(?=\ *+(?:>=|≥)\ *+0))"""
_END = r"(?![\w'])"
_LINE_END = r"(?=[ \t]*+(?:[:;.,\n\r\#]|$))"
_ABBREVIATION = rf"{pattern('s.t.')}_END\.?"
_OF_THEM = rf"(?:\ ++{pattern('article')})?(?:\ ++{pattern('following')})?"
_CONSTRAINTS = rf"\ ++{pattern('constraints')}(?:\ ++{pattern('following')})?"
_KEYWORDS = {
    "MAX": rf"{pattern('max')}(?:_END\.?|(?=[zZ]\s*+=))",
    "MIN": rf"{pattern('min')}(?:_END\.?|(?=[zZ]\s*+=))",
    "SUCH_THAT": rf"""(?:{pattern("subject to")}(?:{_OF_THEM}{_CONSTRAINTS}|\ the\ following)?_END
        |{pattern("under")}{_OF_THEM}{_CONSTRAINTS}_END|con(?=\ \w)
        |{_ABBREVIATION}|(?:st|{pattern("where")})_END\.?
        |{pattern("heading", "constraints")}_LINE_END)
        (?:\ *+\(\ *+(?:{_ABBREVIATION}|st)\ *+\))?""",
    "AND": "and_END",
    "FREE": rf"{pattern('free')}(?:\ ++{pattern('in sign')})?_END",
    "NONNEGATIVE": pattern("nonnegative") + "_END",
    "NONPOSITIVE": pattern("nonpositive") + "_END",
    "INTEGER": pattern("integer") + "_END",
    "BINARY": pattern("binary") + "_END",
    "CONTINUOUS": pattern("continuous") + "_END",
    "ALL": pattern("others", "all") + "_END",
    "FOR": pattern("for") + "_END|∀",
    "IN": r"in_END|[∈∊]",
    "INFINITY": r"inf(?:inity)?_END|∞",
    "END": r"(?:end|fin)(?=[ \t;.]*+(?:[\n\r]|$))",
}
_PATTERNS = {
    "SEVERAL": _SEVERAL,
    # The commonest tokens come early, only for speed.
    "SHORT_NAME": r"[A-Za-z][0-9]++(?=[-+<>=,;]|\ [-+<>=])",
    "SHORT_PLUS": r"\+",
    "SPACE": r"[^\S\n\r\x0b\x0c\x85\u2028\u2029]++|[\u200b-\u200f\u2060-\u2064\ufeff\u00ad$¢-¥₠-₿`]"
    r"|[\u2600-\u2793\ufe0f\U0001f300-\U0001faff]"  # emoji
    r"|(?:Rs|USD|EUR|GBP|INR|PHP|Php)(?:\.\ ?|\ )(?=[0-9.,]++(?!\ *:))|R(?=\$\ [0-9])",
    "NEWLINE": r"[\n\r\x0b\x0c\x85\u2028\u2029]",
    "PERCENT": r"(?<=[0-9])%(?:\ of(?=\ *+\())?|(?<=[0-9]\ )%(?!\ *+\w{3})|％",
    "COMMENT": r"(?:\#|//|%|!(?!=))[^\n\r\x0b\x0c\x85\u2028\u2029]*+|/\*(?s:.*?)(?:\*/|\Z)",
    "TIME": r"[0-2]?[0-9]:[0-5][0-9](?=(?:\ ?[ap]m|h)?\b[^\n<>=≤≥+;]{0,60}[:)])",  # in a label
    "NUMBER": _NUMBER,
    "QUOTED": QUOTED,
    "ARROW": r"--?>|[→⟶⇒➔←⟵⇐]|<--?(?=\ [^\W\d]{3})",
    "UNEQUAL": r"!=|<>|=/=|/=|≠|=\u0338",
    "ZERO_OR_ONE": r"=\ *0\ +(?:or|[oó])\ +1(?![\w.,]\w)",
    "RELATION": r"[<>＜＞]\ ?[=＝]|=\ ?[<>]|==?|:=|[≤≥⩽⩾≦≧＝\uf0a3\uf0b3\uf03d]",
    "STRICT": "[<>＜＞]",
    "DOTS": r"\.(?>(?:\ ?\.)+)|[…⋯]|·\ ?·\ ?·",
    "PLUS": r"[+＋\uf02b]",
    "MINUS": rf"[-{MINUS_SIGNS}\uf02d]",
    "TRANSPOSE": r"\^\ *+(?:[T⊤]|t(?!\w)|\{\ *+[Tt⊤]\ *+\})",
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
    "UNDER": UNDER,
    "UNDER_END": UNDER_END,
    **MATRIX_MARKS,
    **{
        kind: "(?i:" + words.replace("_LINE_END", _LINE_END).replace("_END", _END) + ")"
        for kind, words in _KEYWORDS.items()
    },
    "NAME": _NAME,
    "OTHER": ".",
}
_MAY_BE_NAMES = set(_KEYWORDS) - {"MAX", "MIN", "INFINITY", "AND"}
_SAME_AS = {"SHORT_NAME": "NAME", "SHORT_PLUS": "PLUS", "ZERO_OR_ONE": "BINARY"}
COMMENT = _PATTERNS["COMMENT"]
_TOKEN = re.compile("|".join(f"(?P<{k}>{p})" for k, p in _PATTERNS.items()), re.VERBOSE)
_STYLED_LETTER = re.compile("[\U0001d400-\U0001d7cbℎＡ-Ｚａ-ｚ]")


def too_deep(offset: int) -> OffsetError:
    """Makes the error for brackets that are nested too deep."""
    return OffsetError(
        f"parentheses are nested more than {limits.NESTING} deep, which is the limit",
        offset,
        "Multiply some of them out.",
        code="limit",
    )


def tokenize(text: str, *, first_words_only: bool = False) -> list[Token]:
    """Splits typed text into tokens."""
    # Letters from an equation editor spell keywords too: 𝑚𝑎𝑥.
    text = _STYLED_LETTER.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    text = re.sub(r"(?<![0-9])[\u00a0\u2009\u202f]|(?<=[^\W\d])\t(?=[^\W\d])", " ", text)
    tokens: list[Token] = []
    depth = 0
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
        if first_words_only and kind in _KEYWORDS and _is_later_word(match[0]):
            kind = "NAME"
        token = Token(_SAME_AS.get(kind, kind), match[0], match.start(), end_pos=match.end())
        tokens += _several(token) if kind == "SEVERAL" else [token]
    return _with_keywords_as_names(_with_subscripts_last(tokens) if UNDER in text else tokens)


def _is_later_word(word: str) -> bool:
    """Tells whether a word became a keyword only after the first release."""
    return word.isalpha() and not FIRST_WORDS.fullmatch(word)


def _several(token: Token) -> Iterator[Token]:
    """Expands x_{1, …, 4} to x1, …, x4."""
    stem = re.split(r"[\s_0-9]", token)[0]
    for part in re.findall(r"[0-9]+|[nm]|\.+|[…⋯:,]", token[len(stem) :]):
        kind = "NAME" if part.isalnum() else "COMMA" if part == "," else "DOTS"
        name = stem + ("_" if part.isalpha() else "") + part
        yield Token(kind, name if kind == "NAME" else part, start(token), end_pos=end(token))


def _with_subscripts_last(tokens: list[Token]) -> list[Token]:
    """Moves what stands under max to the end, as constraints."""
    kept: list[Token] = []
    moved: list[Token] = []
    target = kept
    for token in tokens:
        if token.type in ("UNDER", "UNDER_END"):
            moved.append(retyped(token, "SEMICOLON"))
            target = moved if token.type == "UNDER" else kept
        else:
            target.append(token)
    return kept + moved


def _with_keywords_as_names(tokens: list[Token]) -> list[Token]:
    """Retypes a keyword such as `free` as a name, wherever it stands, if it is a term of a sum."""
    words = {t.value for t in tokens if t.type in _MAY_BE_NAMES and t.isalpha()}
    names = {t.value for i, t in enumerate(tokens) if t.value in words and _is_term(tokens, i)}
    return [retyped(t, "NAME") if t.value in names else t for t in tokens] if names else tokens


def _is_term(tokens: list[Token], i: int) -> bool:
    """Tells whether a token stands as a term of a sum."""
    token, before = tokens[i], [t.type for t in tokens[max(i - 2, 0) : i]]
    after = tokens[i + 1].type if i + 1 < len(tokens) else "NEWLINE"
    is_glued = before[-1:] == ["NUMBER"] and end(tokens[i - 1]) == start(token)
    is_added = before[-1:] in (["PLUS"], ["MINUS"], ["TIMES"]) and tokens[i - 2] not in "ℝℤRZ_^"
    if token.type in ("INTEGER", "NONNEGATIVE", "FREE") and before[-1:] == ["NAME"]:
        return False  # x, y integers ≥ 0
    is_listed = after == "COMMA" and before[-1:] == ["NEWLINE"] and _is_later_word(token)
    if is_glued or is_added or is_listed:
        return True
    is_scaled = before in (["PLUS", "NUMBER"], ["MINUS", "NUMBER"])
    if token.type in ("SUCH_THAT", "ALL", "END", "FOR", "IN"):  # which may follow the objective
        is_last = is_scaled or before in (["MAX", "NUMBER"], ["MIN", "NUMBER"])
        is_last = is_last and after == "NEWLINE" and means(token, "heading", "constraints")
        is_first = before[-1:] in (["MAX"], ["MIN"]) and after != "NAME"
        leads = token.type == "SUCH_THAT" and after == "RELATION"
        return is_first or is_last or leads or (is_scaled and after in ("PLUS", "RELATION"))
    in_objective = {"MAX", "MIN"}.intersection(before) and before[-1] in ("MAX", "MIN", "NUMBER")
    is_declared = is_scaled and tokens[max(i - 3, 0)].type == "RELATION"
    if after in ("PLUS", "MINUS", "RELATION"):
        return True
    return bool(is_scaled or in_objective) and not is_declared  # x ≥ −5 integer


@lru_cache(maxsize=4096)
def is_plain_name(name: str) -> bool:
    """Tells whether the name, without quotes, is one NAME token wherever it stands."""
    match = _TOKEN.match(name)
    return bool(match and match.lastgroup == "NAME" and match[0] == name)


def start(token: Token) -> int:
    """Gives a token's offset in the text."""
    return token.start_pos or 0


def end(token: Token) -> int:
    """Gives the offset just past a token."""
    return token.end_pos or 0


def retyped(token: Token, kind: str) -> Token:
    """Gives the same token with another type."""
    return Token(kind, token.value, token.start_pos, end_pos=token.end_pos)
