"""Matrix notation, multiplied out into one statement for each row."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import TypeAlias

from lark import Token

from sagitta.formats.draft import check_written_out
from sagitta.formats.reading import OffsetError, at, shown
from sagitta.formats.typed.parts import GOALS, NAMES, RELATIONS, SIGNS, Statement, Tokens, has
from sagitta.formats.typed.tokens import end, retyped, start

# Rows of entries. An entry stays tokens, for the grammar to read.
Matrix: TypeAlias = list[list[Tokens]]

_BREAKS = {"NEWLINE", "SEMICOLON", "COMMA", "AND", "SUCH_THAT", "STOP"}
_BETWEEN_SIDES = RELATIONS | GOALS | {"ARROW", "COLON"}
_HINT = r"Write it like: \max c^T x, Ax \le b, A = \begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}"


class Matrices:
    """Writes out matrix notation. `tokens` has one for each matrix, and no definitions."""

    def __init__(self, tokens: Tokens) -> None:
        self._values: dict[int, Matrix] = {}  # by the identity of its token
        self._named: dict[str, Matrix] = {}
        self._written_out = 0
        self.are_used = has(tokens, {"MATRIX", "TRANSPOSE"})
        self._gathered = list(self._with_matrix_tokens(tokens)) if self.are_used else tokens
        self.tokens = self._without_definitions(self._gathered) if self.are_used else tokens

    def _with_matrix_tokens(self, tokens: Tokens) -> Iterator[Token]:
        """Yields the tokens with each bracketed matrix as one token."""
        i = 0
        while i < len(tokens):
            token = tokens[i]
            rows: Matrix = []
            is_list = token.value in "([" and tokens[max(i - 1, 0)] == "="  # c = (3, 5)
            if token.type == "MATRIX" or is_list:
                rows, last = _entries(tokens, i, "CLOSE" if is_list else "MATRIX_END")
            if token.type == "MATRIX" or sum(map(len, rows)) > 1:
                if not rows or len(set(map(len, rows))) > 1:
                    raise OffsetError(
                        "the rows of this matrix differ in length, or are empty",
                        start(token),
                        "Give every row the same number of entries.",
                    )
                token, i = Token("MATRIX", "matrix", start(token), end_pos=end(tokens[last])), last
                self._values[id(token)] = rows
            yield token
            i += 1

    def _without_definitions(self, tokens: Tokens) -> Tokens:
        """Records definitions such as A = (…), and removes them."""
        kept: Tokens = []
        i = 0
        while i < len(tokens):
            if (not kept or kept[-1].type in _BREAKS | {"COLON"}) and (n := _definition(tokens, i)):
                last = tokens[i + n - 1]
                matrix = self._values[id(tokens[i + n - 1 - (last.type == "TRANSPOSE")])]
                self._named[tokens[i]] = _transposed(matrix) if last.type == "TRANSPOSE" else matrix
                kept.append(retyped(last, "SEMICOLON"))
                i += n
                continue
            if not (tokens[i].type == "NEWLINE" and self._awaits_its_vector(kept)):
                kept.append(tokens[i])
            i += 1
        return kept

    def _awaits_its_vector(self, line: Tokens) -> bool:
        """Tells whether a line ends in a matrix whose vector is on the next."""
        line = [token for token in line[-5:] if token.type != "TRANSPOSE"]
        if not line or line[-1].type != "MATRIX":
            return False
        is_numbers = not any(has(e, NAMES) for row in self._values[id(line[-1])] for e in row)
        before = [token for token in line[:-1] if token.type != "NEWLINE"]
        is_last = has(before[-1:], RELATIONS) and not has(before, GOALS)
        return is_numbers and not is_last and not has(line[-2:-1], NAMES | {"MATRIX"})

    def written_out(self, statement: Statement) -> list[Statement]:
        """Turns a statement in matrices into one for each row."""
        if not self.are_used:
            return [statement]
        tokens = [part for token in statement.tokens for part in self._apart(token)]
        if not any(self._matrix_of(token) or token.type == "TRANSPOSE" for token in tokens):
            return [statement]
        runs = [list(run) for _, run in groupby(tokens, lambda t: t.type in _BETWEEN_SIDES)]
        with at(start(tokens[0])):
            sides = [[run] if run[0].type in _BETWEEN_SIDES else self._sum(run) for run in runs]
        lengths = set(map(len, sides)) - {1}
        if len(lengths) > 1 or (lengths and has(tokens, GOALS)):
            raise _mismatch_error(tokens[0])
        count = max(lengths, default=1)
        sides = [self._spread(side, run, count) for side, run in zip(sides, runs, strict=True)]
        return [
            replace(statement, tokens=[token for side in sides for token in side[k]])
            for k in range(count)
        ]

    def _apart(self, token: Token) -> Tokens:
        """Splits Ax into A and x."""
        if token.type == "NAME" and len(token) == 2 and token[0] in self._named and token.isalpha():
            return [_token_at(token, "NAME", letter) for letter in token]
        return [token]

    def _matrix_of(self, token: Token) -> Matrix | None:
        """Gives the matrix that a token stands for, if any."""
        return self._named.get(token) if token.type == "NAME" else self._values.get(id(token))

    def _spread(self, entries: list[Tokens], source: Tokens, count: int) -> list[Tokens]:
        """Makes a side as long as a vector: a number stands for each entry, and x for x1, x2, …."""
        if len(entries) == count:
            return entries
        if any(map(self._matrix_of, source)):
            raise _mismatch_error(source[0])
        if [token.type for token in entries[0]] == ["NAME"]:
            return [row[0] for row in _vector_of_names(entries[0][0], count)]
        return entries * count

    def _sum(self, tokens: Tokens) -> list[Tokens]:
        """Gives the entries of one side of a relation."""
        if not any(self._matrix_of(token) or token.type == "TRANSPOSE" for token in tokens):
            return [tokens]
        starts = [i for i, t in enumerate(tokens) if not i or t.type in SIGNS]
        terms = [tokens[i:j] for i, j in zip(starts, [*starts[1:], len(tokens)], strict=True)]
        products = [self._product_entries(term) for term in terms]
        count = max(map(len, products))
        if any(len(product) not in (1, count) for product in products):
            raise _mismatch_error(tokens[0])
        entries: list[Tokens] = [[] for _ in range(count)]
        for term, product in zip(terms, products, strict=True):
            sign = term[:1] if term[0].type in SIGNS else []
            for entry, part in zip(entries, self._spread(product, term, count), strict=True):
                entry += sign + (_bracketed(part) if len(terms) > 1 or sign else part)
        return entries

    def _product_entries(self, term: Tokens) -> list[Tokens]:
        """Multiplies out a term's matrices, and lists the entries."""
        tokens = [t for t in term[term[0].type in SIGNS :] if t.type != "TIMES"]
        if not any(self._matrix_of(token) for token in tokens):
            if has(tokens, {"TRANSPOSE"}):
                raise OffsetError(
                    "this is matrix notation, but the numbers of the matrix are not given",
                    start(tokens[0]),
                    _HINT,
                )
            return [term[term[0].type in SIGNS :]]
        factors: list[Matrix | Token] = []
        scale: Tokens = []
        columns = [t for t in tokens if t.type == "MATRIX" and len(self._values[id(t)][0]) == 1]
        # As in x₁(1; 2) + x₂(3; 4), where nothing is turned into a row.
        are_numbers = bool(columns) and not has(term, {"TRANSPOSE"})
        are_numbers = are_numbers and sum(bool(self._matrix_of(token)) for token in tokens) == 1
        for token in tokens:
            if token.type == "TRANSPOSE" and factors:
                last = factors[-1]
                factors[-1] = last if isinstance(last, Token) else _transposed(last)
            elif token.type == "NUMBER" or (token.type == "NAME" and are_numbers):
                scale += [token, _token_at(token, "TIMES", "*")]
            elif token.type in ("NAME", "MATRIX"):
                factors.append(self._matrix_of(token) or token)
            else:
                raise OffsetError(
                    f"{shown(token)} cannot stand beside a matrix", start(token), _HINT
                )
        result = factors[0]
        for factor in factors[1:]:
            result = self._times(result, factor, term[0])
        if isinstance(result, Token) or min(len(result), len(result[0])) > 1:
            raise _mismatch_error(term[0])
        return [scale + _bracketed(e) if scale else e for row in result for e in row]

    def _times(self, left: Matrix | Token, right: Matrix | Token, where: Token) -> Matrix:
        """Multiplies two matrices, and turns a vector as the product needs."""
        if isinstance(left, Token):
            if isinstance(right, Token):
                raise _mismatch_error(where)
            left = _vector_of_names(left, len(right) if len(right) > 1 else len(right[0]))
        left = _transposed(left) if len(left[0]) == 1 else left
        if isinstance(right, Token):
            right = _vector_of_names(right, len(left[0]))
        right = _transposed(right) if len(right) == 1 else right
        if len(left[0]) != len(right):
            raise _mismatch_error(where)
        self._written_out += sum(len(e) for row in left for e in row) * len(right[0])
        self._written_out += sum(len(e) for row in right for e in row) * len(left)
        check_written_out(self._written_out // 2)
        return [[_dot(row, column) for column in _transposed(right)] for row in left]


def _entries(tokens: Tokens, first: int, closer: str) -> tuple[Matrix, int]:
    """Gives the rows of the matrix that opens at `first`, and where it ends."""
    rows: Matrix = [[[]]]
    depth = 0
    for i in range(first + 1, len(tokens)):
        kind = tokens[i].type
        if kind == closer and not depth:
            return [row for row in rows if any(row) and all(row)] if _has_no_gaps(rows) else [], i
        depth += (kind == "OPEN") - (kind == "CLOSE")
        if kind in ("ROW", "SEMICOLON"):
            rows.append([[]])
        elif kind in ("CELL", "COMMA"):
            rows[-1].append([])
        elif kind in RELATIONS:
            break
        else:
            rows[-1][-1].append(tokens[i])
    return [], first


def _has_no_gaps(rows: Matrix) -> bool:
    """Tells whether no row has some entries missing."""
    return all(all(row) or not any(row) for row in rows)


def _definition(tokens: Tokens, i: int) -> int:
    """Gives how many tokens from here on say A = (…), or else 0."""
    kinds = [token.type for token in tokens[i : i + 8]]
    if kinds[:2] != ["NAME", "RELATION"] or tokens[i + 1] not in ("=", ":="):
        return 0
    length = 2
    while kinds[length : length + 1] == ["NEWLINE"]:
        length += 1
    if kinds[length : length + 1] != ["MATRIX"]:
        return 0
    length += 1 + (kinds[length + 1 : length + 2] == ["TRANSPOSE"])
    after = tokens[i + length : i + length + 2]
    is_alone = not after or after[0].type in _BREAKS or after[1:] in (["="], [":="])
    return length if is_alone else 0


def _token_at(token: Token, kind: str, value: str) -> Token:
    """Makes a token at another's place in the text."""
    return Token(kind, value, start(token), end_pos=end(token))


def _vector_of_names(name: Token, length: int) -> Matrix:
    """Makes the column x1, x2, … for a name."""
    return [[[_token_at(name, "NAME", f"{name}{k + 1}")]] for k in range(length)]


def _transposed(matrix: Matrix) -> Matrix:
    """Transposes a matrix."""
    return [list(column) for column in zip(*matrix, strict=True)]


def _bracketed(entry: Tokens) -> Tokens:
    """Puts brackets round an entry of several tokens."""
    if len(entry) < 2:
        return entry
    return [_token_at(entry[0], "OPEN", "("), *entry, _token_at(entry[-1], "CLOSE", ")")]


def _dot(row: list[Tokens], column: list[Tokens]) -> Tokens:
    """Writes out the product of a row and a column, as tokens."""
    tokens: Tokens = []
    for left, right in zip(row, column, strict=True):
        tokens += [_token_at(left[0], "PLUS", "+")] if tokens else []
        tokens += [*_bracketed(left), _token_at(left[0], "TIMES", "*"), *_bracketed(right)]
    return tokens


def _mismatch_error(where: Token) -> OffsetError:
    """Makes the error for matrices whose sizes do not fit."""
    return OffsetError(
        "the sizes of these matrices do not fit together",
        start(where),
        "Give each row one entry for each variable, and the right side one for each row.",
    )
