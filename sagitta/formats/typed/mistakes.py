"""What to say when a statement does not fit the grammar, or fits it in two ways."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from lark import Token

from sagitta.formats.draft import ProblemDraft
from sagitta.formats.keywords import means
from sagitta.formats.numbers import MAYBE_THOUSANDS, ambiguous_thousands
from sagitta.formats.reading import RELATION, OffsetError, at, shown
from sagitta.formats.typed.parts import NAMES, RELATIONS, SIGNS, Tokens, has, name_of
from sagitta.formats.typed.tokens import UNKNOWN_COMMAND, end, start

_REAL = re.compile("(?i)r[eé][ae]l")  # which a variable with a sign is too
_FUNCTIONS = {"abs", "sqrt", "exp", "log", "ln", "sin", "cos", "tan", "floor", "ceil", "mod"}
_SPANISH = re.compile(r"m..imizar|sujet|s\. ?a", re.IGNORECASE)
# Other keywords of the languages that write a thousand as 1.000.
_CONTINENTAL = re.compile(
    r"m..+imi(?:zaci|zaç|zz|ser|er)|s[uo][jg]|sous|unter|s\. ?c|u\. ?d|restri[cç][cõ]|fun[cçz]|ziel"
    r"|neben|contrain|vincoli",
    re.IGNORECASE,
)
# A decimal point, or two commas in one number.
_SETTLES = re.compile(r"(?![1-9][0-9]{0,2}\.[0-9]{3}$)[0-9,]*\.[0-9]+$|[0-9]+,[0-9]{3},")
_SPLIT_ABSOLUTE = "Write |e| ≤ b as -b <= e <= b; to minimise |e|, minimise t with -t <= e <= t."
_REFUSED = {
    "|": ("not linear: absolute value", _SPLIT_ABSOLUTE, "not-linear"),
    "√": ("not linear: square root", "Write a constant root as a decimal.", "not-linear"),
    '"': ("this quoted name is never closed", 'End it with ".', ""),
}
_MAYBE_COMMENT = re.compile(
    r"(?m)[=≤≥] *-?[0-9.,]++ +% *(?P<rest>[^\s;,].{0,200})|[\w)](?://[0-9(]| *// *[0-9.]+ *$)"
)


def check_signs(tokens: Tokens, text: str) -> None:
    """Refuses a sign that is never read, before it can spoil the statement around it."""
    for token in tokens:
        if token == "∑":
            hint = "Write the terms out: x1 + x2 + x3, or x1 + ... + x9."
            raise OffsetError("sums with ∑ are not read", start(token), hint)
        if token == UNKNOWN_COMMAND:
            command = re.split(r"(?<=\w)\b", text[start(token) :][:50])[0]
            raise OffsetError(
                f"the LaTeX command {shown(command)} has no meaning in a linear program",
                start(token),
                "Remove it, or write the terms out one by one.",
            )


def check_comments(plain: str, variables: set[str], draft: ProblemDraft) -> None:
    """Doubts a % or a // that may begin a comment, or be part of the formula before it."""
    for match in _MAYBE_COMMENT.finditer(plain):
        rest = match["rest"] or ""
        word = re.match(r"\w*", rest)[0]  # type: ignore[index]
        is_comment = len(word) > 2 and word not in variables and not means(word, "arithmetic")
        is_term = len(word) < 3 and (word in variables or re.match(r"[*×]|\(.*[-+]", rest))
        if not (is_comment or (is_term and not RELATION.search(re.split("[;,]", rest)[0]))):
            sign, meant = ("%", "40% for a percentage") if rest else ("//", "one / to divide")
            draft.doubt(
                f"this {sign} is ambiguous: it may begin a comment, or be part of the formula",
                match.start() + match[0].index(sign),
                f"Write {meant}, or # before a comment.",
            )


def check_neighbours(tokens: Tokens) -> None:
    """Refuses tokens that no linear formula has, alone or side by side."""
    for pair in pairwise(tokens):
        if all(word.type == "NAME" and word.isalpha() and len(word) > 2 for word in pair):
            raise OffsetError(
                f"{shown(' '.join(pair))} is not a formula: two words stand side by side",
                start(pair[0]),
                "Put # before a remark, and _ in a name. A product of variables is not linear.",
                code="not-linear",
            )
    for token, after in pairwise([*tokens, Token("END", "")]):
        if token.type == "STRICT":
            raise OffsetError(
                f"strict inequality: with “{token}” the best value may never be reached",
                start(token),
                f"Write {token}= instead.",
                code="strict",
            )
        if token.type == "UNEQUAL":
            raise OffsetError(
                "a “not equal” (≠) relation is not allowed in a linear program",
                start(token),
                "Solve one problem with <= and another with >=.",
            )
        word, is_call, _ = (token.lower() + after[:1]).partition("(")
        if is_call and token.type == "NAME" and word in _FUNCTIONS:
            cause, hint, _ = _REFUSED["|"] if word == "abs" else ("", "", "")
            raise OffsetError(
                cause or f"not linear: the function {word}",
                start(token),
                hint or "Use only sums of numbers times variables.",
                code="not-linear",
            )
        if token.type == "NUMBER" and after.type == "FRACTION":
            raise OffsetError(
                "a number before a fraction is ambiguous: it may be added to it or multiply it",
                start(token),
                "Write one fraction, or put \\cdot between them.",
            )


def unexpected(tokens: Tokens, i: int) -> OffsetError:
    """Gives the error for a statement that the grammar follows up to tokens[i], or to its end."""
    if i == len(tokens):
        return _unfinished_error(tokens)
    token, before = tokens[i], tokens[i - 1] if i else None
    cause = f"{shown(token)} is not expected here"
    hint = "A constraint looks like: 2x + 3y <= 12"
    code = ""
    if token.value in _REFUSED:
        cause, hint, code = _REFUSED[token.value]
    elif token.type in ("MAX", "MIN") and tokens[i + 1 : i + 2] == ["("]:
        cause = f"not linear: {token}(…) of several expressions"
        hint = "Bound each expression by a new variable."
        code = "not-linear"
    elif token.type == "RELATION" and before is None:
        cause, hint = "the constraint has no left-hand side", "Write an expression before it."
    elif token.type == "RELATION" and has(tokens[:i], {"OPEN"}) and not has(tokens, {"CLOSE"}):
        return _unfinished_error(tokens[:i])
    elif token.type == "CLOSE" and before and before.type in NAMES | {"NUMBER", "CLOSE"}:
        cause, hint = f"this “{token}” closes nothing", "Remove it, or open it earlier."
    elif token.type == "NUMBER" and before and before.type == "NAME":
        cause = f"a sign is missing between {shown(before)} and {shown(token)}"
        hint = "Write an index with no space (x1), a coefficient first (2x), or add + or <=."
    elif token.type == "NUMBER" and before and before.type == "NUMBER":
        cause = f"two numbers stand side by side: {shown(before)} and {shown(token)}"
        hint = "Write 1 1/2 as 3/2, or add the missing sign."
    elif token.isalpha() and token.type not in NAMES:
        cause = f"{shown(token)} is a keyword, and is not expected here"
        hint = f'To use it as a name, put it in double quotes: "{token}".'
    elif token.type in ("OTHER", "PERCENT"):
        hint = "Remove it. A comment starts with #, and an odd name goes in double quotes."
    return OffsetError(cause, start(token), hint, code=code)


def _unfinished_error(tokens: Tokens) -> OffsetError:
    """Makes the error for a formula that stops short."""
    last, opened = tokens[-1], []
    for token in tokens:
        if token.type == "OPEN":
            opened.append(token)
        elif token.type == "CLOSE" and opened:
            opened.pop()
    if last.type == "RELATION":
        return OffsetError(
            "the constraint has no right-hand side", end(last), f"Write a number after {last}."
        )
    if opened:
        return OffsetError(f"this “{opened[-1]}” is never closed", start(opened[-1]), "Close it.")
    return OffsetError(
        f"something is missing after {shown(last)}", end(last), "Add a term, or remove the sign."
    )


def check_decimal_marks(
    tokens: Tokens, statements: Sequence[Tokens], text: str, draft: ProblemDraft
) -> None:
    """Refuses 1,000 and 1.000 where the other numbers and the language leave them in doubt."""
    numbers = [token for statement in statements for token in statement if token.type == "NUMBER"]
    commas = [number for number in numbers if re.fullmatch(r"\d++,\d++", number)]
    doubtful = [number for number in numbers if MAYBE_THOUSANDS.fullmatch(number)]
    has_points = sum("." in number for number in numbers) > len(doubtful)
    is_settled = any(map(_SETTLES.match, numbers)) or any(
        text[start(number) - 1] in "$£" for number in commas
    )
    if commas and all(map(MAYBE_THOUSANDS.fullmatch, commas)) and is_settled:
        draft.note(f"The comma in {commas[0]} is taken to separate thousands.")
        for statement in statements:
            statement[:] = [
                t.update(value=t.replace(",", "")) if t.type == "NUMBER" else t for t in statement
            ]
        return
    keywords = {token.value for token in tokens if token.type not in NAMES}
    is_spanish, is_continental = (any(map(p.match, keywords)) for p in (_SPANISH, _CONTINENTAL))
    for number in doubtful:
        is_likely = is_spanish or (is_continental and number.endswith("0"))
        if commas or (is_likely and not has_points):
            with at(start(number)):
                raise ambiguous_thousands(number)
        if "€" in text and number.endswith("0") and not has_points:
            error = ambiguous_thousands(number)
            draft.doubt(error.cause, start(number), error.hint)
    for statement in statements if set(commas) == {"0,1"} else ():
        if statement[-2:] == ["=", "0,1"] and not has(statement[:-1], SIGNS | {"NUMBER"}):
            raise OffsetError(
                "0,1 is ambiguous: it may be a tenth, or mean 0 or 1",
                start(statement[-1]),
                "Write 0.1, or declare the variable binary.",
            )


def check_exponents(statements: Sequence[Tokens], variables: set[str], draft: ProblemDraft) -> None:
    """Refuses 2e1 where e1 is a variable."""
    spaced = {
        b.value
        for tokens in statements
        for a, b in pairwise(tokens)
        if a.type == "NUMBER" and b.type == "NAME" and end(a) < start(b)
    }
    for tokens in statements:
        for i, token in enumerate(tokens):
            if token.type == "NUMBER" and (match := re.fullmatch(r"(.+)([eE])(.+)", token)):
                _check_exponent(tokens, i, match, variables, spaced, draft)


def _check_exponent(
    tokens: Tokens,
    i: int,
    match: re.Match[str],
    variables: set[str],
    spaced: set[str],
    draft: ProblemDraft,
) -> None:
    """Refuses a number such as 2e1 where it may be a product."""
    number, after = tokens[i], tokens[i + 1 : i + 2]
    digits, letter, exponent = match.groups()
    name = letter + exponent if exponent.isdigit() else letter
    if name not in variables or (name != letter and after and after[0].type in NAMES):
        return
    # Who writes “2 e1” for the product, and 2e1 as a whole right-hand side, means twenty.
    if name in spaced and not after and i and tokens[i - 1].type == "RELATION":
        draft.note(f"{number} is read as a number, not as {digits} times the variable {name}.")
        return
    raise OffsetError(
        f"{shown(number)} is ambiguous: it is a number, but {name} is also a variable",
        start(number),
        f"Write {digits}*{letter}{exponent} for the product, or {digits}*10^{exponent}.",
    )


def _unit_error(word: Token) -> OffsetError:
    """Makes the error for a word that may be a unit or a variable."""
    return OffsetError(
        f"{shown(word)} is ambiguous: it may be a unit or a remark, or a variable used only here",
        start(word),
        "Put a unit or a remark after #, or write * before a variable.",
    )


def check_names(statements: Sequence[Tokens], draft: ProblemDraft) -> None:
    """Refuses names that are more likely a product (xy) or a unit (40 hours) than a variable."""
    counts = Counter(name_of(t) for tokens in statements for t in tokens if t.type in NAMES)
    # The first statement is the objective. In the others, a name without a sum is being declared.
    declared = {
        name_of(token)
        for tokens in statements[1:]
        if not has(tokens, {"PLUS"}) and ("0" in tokens or not has(tokens, RELATIONS))
        for token in tokens
        if token.type in NAMES
    }
    last_words = [
        tokens[-1]
        for tokens in statements
        if re.search("RELATION NUMBER (MINUS )*NAME$", " ".join(t.type for t in tokens[-5:]))
        and (tokens[-2].type == "NUMBER" or len(tokens[-1]) > 3)
    ]
    as_last = Counter(map(name_of, last_words))
    for word in last_words:
        is_word = word.isalpha() and (len(word) > 1 or word in "ghlmkKM")
        if is_word and as_last[name_of(word)] == counts[name_of(word)]:
            raise _unit_error(word)
    spellings: dict[str, str] = {}
    places = defaultdict(set)
    for k, tokens in enumerate(statements):
        for token in (each for each in tokens if each.type in NAMES):
            places[name_of(token)].add(k)
    first_uses = {name_of(t): t for tokens in statements[::-1] for t in tokens if t.type == "NAME"}
    for name, token in sorted(first_uses.items(), key=lambda pair: start(pair[1])):
        if (other := spellings.setdefault(name.lower(), name)) != name:
            draft.note(f"{other} and {name} are different variables.")
            are_both_used = all(each in declared and counts[each] > 1 for each in (name, other))
            if not are_both_used and places[name].isdisjoint(places[other]):
                draft.doubt(
                    f"{name} differs from {other} only in case, which makes it another variable",
                    start(token),
                    f'Write {other}, or if they do differ, "{name}" in double quotes.',
                )
        if counts[name] == 1 or name not in declared:
            _check_product(token, counts)


def _check_product(token: Token, counts: Counter[str]) -> None:
    """Refuses a name such as xy that may be a product of two variables."""
    name = name_of(token)
    for k in range(1, min(len(name), 8)):
        left, right = name[:k], name[k:].replace("_", "")
        are_letters = len(left.rstrip("0123456789")) == len(right.rstrip("0123456789")) == 1
        if are_letters and left in counts and right in counts and right[0] not in "ijk":
            raise OffsetError(
                f"not linear: {shown(token)} is a product of two variables ({left}, {right})",
                start(token),
                f'If it is a variable of its own, put it in double quotes: "{name}".',
                code="not-linear",
            )


def check_exceptions(statements: list[Tokens], draft: ProblemDraft) -> None:
    """Doubts `y free` beside `all variables ≥ 0`, to which it may be meant as an exception."""
    of_all = (s for s in statements if any(t.type == "ALL" and not means(t, "others") for t in s))
    free = [t for s in statements for t in s if t.type == "FREE" and not _REAL.match(t)]
    if free and any("0" in s or has(s, {"NONNEGATIVE"}) for s in of_all):
        cause = f"a variable is {shown(free[0])}, though all are given a sign"
        draft.doubt(cause, start(free[0]), "After it, write: the others >= 0")
