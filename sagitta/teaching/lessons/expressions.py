"""The formulas of a lesson, such as `first.y[2] at 3 >= 0`. They can only read runs."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any, Protocol

from lark import Lark, Token, Tree, UnexpectedInput

from sagitta.engine.record import VERDICTS
from sagitta.formats.numbers import read_decimal
from sagitta.model.errors import InputError
from sagitta.teaching.lessons import values
from sagitta.teaching.lessons.fields import suggestion
from sagitta.teaching.lessons.values import FUNCTIONS, Value, expect

LONGEST = 300  # characters, which also bounds the nesting
_KINDS = ("add", "drive-out", "drop", "exchange", "free", "grow", "pivot", "restart")
WORDS = (*VERDICTS, *_KINDS, "cycle", "limit", "ray", "guard", "descent", "feasibility")
RESERVED = frozenset({*WORDS, *FUNCTIONS, "at", "and", "or", "not", "if", "in"})
_SPELLINGS = str.maketrans({"−": "-", "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "×": "*"})
_GRAMMAR = r"""
    ?start: either | either "if" either -> provided
    ?either: both ("or" both)*
    ?both: denial ("and" denial)*
    ?denial: "not" chain -> denied | chain
    ?chain: sum (relation sum)*
    !?relation: "=" | "!=" | "<" | ">" | "<=" | ">=" | "~" | "in"
    !?sum: product | sum ("+" | "-") product -> operation
    !?product: signed | product ("*" | "/") signed -> operation
    ?signed: power | "-" signed -> negated
    !?power: atom | atom "^" signed -> operation
    ?atom: simple
        | NAME "." NAME ["[" sum "]"] ["at" simple] -> fact
        | NAME "(" sum ("," sum)* ")" -> call
        | "{" (sum ("," sum)*)? "}" -> set
        | QUOTED -> quoted
    ?simple: NUMBER -> number | NAME -> name | "(" either ")" | "(" sum ("," sum)+ ")" -> vector
    NAME: /[A-Za-z][A-Za-z0-9_]*/
    NUMBER: /[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?/
    QUOTED: /"[^"]*"/
    %ignore /\s+/
"""


class Scope(Protocol):
    """What a formula can refer to: the choices, and the runs' values."""

    @property
    def picks(self) -> Mapping[str, str]: ...

    def fact(self, run: str, name: str, index: Value | None, at: Value | None) -> Value: ...


@cache
def _parser() -> Lark:
    """Loads the grammar of lesson formulas."""
    return Lark(_GRAMMAR, parser="lalr", lexer="basic")


@lru_cache(maxsize=4096)
def parse(text: str) -> Tree:
    """Parses a lesson's formula."""
    if len(text) > LONGEST:
        raise InputError(f"a formula is longer than {LONGEST} characters", hint="Split it.")
    text = " ".join(text.translate(_SPELLINGS).split())
    try:
        return _parser().parse(text)
    except UnexpectedInput as error:
        ended = getattr(getattr(error, "token", None), "type", "") == "$END"
        where = "it ends too soon" if ended else f"at “{text[error.pos_in_stream :][:20]}”"
        raise InputError(
            f"cannot read “{text}”: {where}",
            hint="A value looks like first.iterations or first.x[1] at 2.",
        ) from None


def names_in(text: str) -> set[str]:
    """Finds the runs, choices and words that a formula mentions."""
    trees = parse(text).iter_subtrees()
    return {str(tree.children[0]) for tree in trees if tree.data in ("fact", "name")}


def evaluate(tree: Any, scope: Scope) -> Value:
    """Works out a parsed formula."""
    if tree is None:
        return None
    parts = tree.children

    def of(part: Any, *kinds: str) -> Value:
        value = evaluate(part, scope)
        return expect(value, *kinds) if kinds else value

    match tree.data:
        case "number":
            return read_decimal(str(parts[0]))
        case "quoted":
            return str(parts[0])[1:-1]
        case "name":
            return _named(str(parts[0]), scope.picks)
        case "fact":
            return scope.fact(str(parts[0]), str(parts[1]), of(parts[2]), of(parts[3]))
        case "call":
            return _call(parts[0], [of(part) for part in parts[1:]])
        case "vector":
            return tuple(of(part, "a number") for part in parts)
        case "set":
            return frozenset(of(part, "a number") for part in parts)
        case "negated":
            return values.calculate("*", Fraction(-1), of(parts[0]))
        case "operation":
            return values.calculate(str(parts[1]), of(parts[0]), of(parts[2]))
        case "chain":
            links = zip(parts[1::2], pairwise(map(of, parts[::2])), strict=True)
            return all(values.compare(str(relation), *sides) for relation, sides in links)
        case "denied":
            return not of(parts[0], "a claim")
        case "both":
            return all(of(part, "a claim") for part in parts)
        case "either":
            return any(of(part, "a claim") for part in parts)
    return not of(parts[1], "a claim") or of(parts[0], "a claim")  # provided


def _named(name: str, picks: Mapping[str, str]) -> Value:
    """Gives the value of a name: a choice's pick, or a known word."""
    if name in picks:
        top, _, bottom = picks[name].partition("/")
        try:
            return values.calculate("/", read_decimal(top), read_decimal(bottom or "1"))
        except InputError:
            return picks[name]
    if name not in WORDS:
        otherwise = (
            f'A run\'s value looks like {name}.iterations, and any other word like "{name}".'
        )
        hint = suggestion(name, [*picks, *WORDS], otherwise)
        raise InputError(f"“{name}” is neither a choice nor a known word", hint=hint)
    return name


def _call(name: Token, arguments: list[Value]) -> Value:
    """Calls one of the functions that formulas may use."""
    if name not in FUNCTIONS:
        raise InputError(f"there is no function “{name}”", hint=suggestion(name, FUNCTIONS))
    count, function = FUNCTIONS[name]
    if len(arguments) != count:
        raise InputError(
            f"{name} takes {count} argument{'s' if count > 1 else ''}, not {len(arguments)}"
        )
    return function(*arguments)
