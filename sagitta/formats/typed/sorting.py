"""Sorts each line into formula, label or prose, so that keywords act only in formulas.

The patterns here describe shapes, which census.py explains.
"""

import re
from collections.abc import Iterator
from itertools import groupby

from lark import Token

from sagitta.formats.keywords import means, mentions
from sagitta.formats.reading import OffsetError, shown
from sagitta.formats.typed.census import Census
from sagitta.formats.typed.parts import GOALS, HEADING, Tokens, has, spelling
from sagitta.formats.typed.tokens import end, retyped, start

_LABEL = re.compile(r"(?!d:)[^<=+wp]*+[wp][^<=+]*:")
_AMONG_WORDS = re.compile(r"[^+<=dw]*+w[^+<=]*+|[^+<=dgvu]*+[vu][^+<=dg]*+")
_LONE_WORD = re.compile(r"(?<![wvublg])w(?![wvubln(]|/w)")  # it can only be a variable or a unit
_FORMULA = re.compile(r"(?![nvu]\([^()]*<)[-(]*+[nvu/][-+*/()nvu,xa<=qo]*(?<![-(,ao])(?<![,a]u)")
_ROW = re.compile(r"[^g,<d]*+[<d]|[^g,+-]*+[-+].*=|[^g,=]*+=[^vu]*+$")
_REMARK = re.compile(r"-*w[-/]?[wbglnp][^+<=v]*")
_POINTS_TO_WORDS = re.compile(r"(?<=[<=]n)o[ws][^+<=]{0,99}$")  # x + y ≤ 4 → wood
_LONGEST_SENTENCE, _LONGEST_LABEL = 400, 12  # tokens


class Sorter:
    """Sorts lines into formulas, labels and prose. An empty formula ends a statement."""

    def __init__(self, tokens: Tokens, text: str, plain: str) -> None:
        """Sorts the tokens of `plain`, which is the text without its markup."""
        self.census, self._text, self._plain = Census(tokens), text, plain
        self.formulas: list[Tokens] = []
        self.prose: list[Tokens] = []
        self.mentioned: list[Tokens] = []  # sums and equations that stand inside a sentence
        self._label: Tokens = []  # it waits for the next formula
        self._has_begun = self._has_objective = False
        for is_break, line in groupby(tokens, lambda token: token.type == "NEWLINE"):
            for piece in () if is_break else self._pieces(list(line)):
                self._sort(self._with_gap_as_colon(self._with_dash_as_colon(piece)))
        self._set_label([])

    def _pieces(self, line: Tokens) -> Iterator[Tokens]:
        """Cuts at each semicolon, and at each “subject to” that is not just a word among words."""
        shape, first = self.census.shape(line), 0
        for i, token in enumerate(line):
            if token.type == "ARROW" and i <= _LONGEST_LABEL and set(shape[:i]) == {"w"}:
                line[i] = retyped(token, "COLON")
            elif token.type == "ARROW" and _POINTS_TO_WORDS.match(shape, i):
                token = retyped(token, "SEMICOLON")
            if token.type not in ("SUCH_THAT", "END", "SEMICOLON"):
                continue
            is_word = (
                token.type != "SEMICOLON"
                and "." not in token
                and _AMONG_WORDS.fullmatch(shape, max(first, i - _LONGEST_SENTENCE), i)
            )
            if (
                shape[i] == "p"
                or is_word
                or (i == 1 and shape[0] == "d" and means(token, "constraints"))
            ):
                line[i] = retyped(token, "WORD")
            else:
                yield line[first : i - shape.endswith("n-", 0, i)]  # x ≥ 0 – non-negativity
                self._set_label([])
                self._add_prose([token] if mentions(token, "signs") else [])
                first = i + 1
        yield line[first:]

    def _sort(self, line: Tokens) -> None:
        """Sorts one line."""
        shape = self.census.shape(line)
        skipped = len(shape) - len(shape.lstrip(":.a"))
        if line and line[0].type == "FOR" and re.match("w[vu][,<]", shape):
            skipped = 1
        line, shape = line[skipped:], shape[skipped:]
        size = label.end() if (label := _LABEL.match(shape)) else 0
        body, form = _without_filler(line[size:], shape[size:])
        is_formula = self._is_formula(body, form, is_labelled=size > 0)
        spans = [] if is_formula else self._spans(body, form)
        if size or "e" in form:
            self._set_label(line[:size] if "e" not in form and shape[:2] != "v:" else [])
        if is_formula or spans is None:  # in which case the grammar will say what is wrong
            self._add_formula(body, form)
        elif spans:
            self._add_sentence(body, form, spans)
        elif body:
            self._add_prose(body)

    def _is_formula(self, body: Tokens, form: str, *, is_labelled: bool) -> bool:
        """Tells whether a line's body is a formula."""
        if re.match(r"[vw]:?[vuw](?:[<d]|(?:[,ax]+[vuw])*\.?$)", form) and HEADING.fullmatch(
            body[0]
        ):
            return True
        if "e" in form or not form.strip("p."):
            return False
        if form[-1] == "=" and self._plain.startswith((" # of", " #of"), end(body[-1])):
            return False
        has_operator = bool(re.search("[+<=d]", form))
        if not re.search("[wb]", form):
            is_data = is_labelled and not re.search("[vug]", form)
            is_title = not self._has_begun and not re.search("g|n[vu]|^v$", form)
            return has_operator or not (is_data or is_title)
        if re.fullmatch(r"dw\.?", form) and self.census.uses[body[1]] == 1:  # Integer program
            return False
        if form[:2] == "w," and (body[0].istitle() or means(body[0], "filler")):
            return False
        if (unit := re.search(r"(?<=[<=]n)w\.?$", form)) and self._is_marked(body, unit.start()):
            return False
        is_sum = has_operator or bool(re.search("v-|-v", form))
        return is_sum and not re.search("[wb]", _LONE_WORD.sub("v", form))

    def _spans(self, body: Tokens, form: str) -> list[range] | None:
        """Finds the formulas in a sentence. None if its words may change what one of them says."""
        if len(body) > _LONGEST_SENTENCE:
            return None if re.search("[+<=]", form) else []
        spans = []
        for found in _FORMULA.finditer(form if "<" in form else form.partition("e")[0]):
            first, last = found.span()
            if re.fullmatch(r"\([^()]*\)", found[0]):
                first, last = first + 1, last - 1
            if not re.search("[+<=]|v-n?v|^nv$", form[first:last]) or found[0] == "v=":
                continue
            is_sum = "<" not in found[0]
            if not (is_sum or (self._leads(body, form, first) and self._trails(body, form, last))):
                return None
            spans.append(range(first, last))
        return (
            spans
            if sum(form.count("<", s.start, s.stop) for s in spans) == form.count("<")
            else None
        )

    def _leads(self, line: Tokens, form: str, first: int) -> bool:
        """Tells whether the words before a formula only introduce it, unlike “half of”."""
        if not first or form[first - 1] in ":.,(ap":
            return form[first] != "-" or not first or self._plain[end(line[first])] != " "
        introduces = means(line[first - 1], "so", "subject to", "let", "is")
        return (introduces or self._is_marked(line, first)) and not means(
            line[first - 1], "arithmetic"
        )

    def _trails(self, line: Tokens, form: str, last: int) -> bool:
        """Tells whether what follows a formula is a remark or a unit, and no part of it."""
        if form[last - 1] in "+*<=":
            return False
        if last == len(form) or form[last] in ".,)(aop" or self._is_marked(line, last):
            return True
        if line[last - 1] == "0" and means(line[last], "describes", "is"):  # Let x ≥ 0 be …
            return True
        words = spelling(line[last:], self._plain).replace(" of ", " ")  # hours of labour
        return bool(_REMARK.fullmatch(form, last)) and not mentions(words, "arithmetic")

    def _is_marked(self, line: Tokens, i: int) -> bool:
        """Tells whether a formula's mark, such as $, stands before this token."""
        between = self._text[end(line[i - 1]) : start(line[i])]
        return bool(re.search(r"\$|`|\\[()]|\\text", between))

    def _add_sentence(self, body: Tokens, form: str, spans: list[range]) -> None:
        """Adds a sentence's formulas and prose. An equation among words is only a mention."""
        is_supposed, done = mentions(spelling(body, self._plain), "condition"), 0
        for span in spans:
            first, last = span.start, span.stop
            formula, kinds = body[first:last], form[first:last]
            goals = [
                t
                for t in (*self._label, *body[done:first], *body[last : last + 2])
                if t.type in GOALS
            ]
            is_whole = self._trails(body, form, last) and not is_supposed
            if is_whole and goals and not _ROW.match(kinds):
                formula, kinds = [goals[-1], *formula], f"g{kinds}"
            elif not is_whole or (
                not re.search("<", kinds) and not ("=" in kinds and form[:first][-1:] in ":")
            ):
                self.mentioned.append(formula)
                continue
            self._add_prose(body[done:first])
            self._add_formula(formula, kinds)
            self.formulas.append([])
            done = last
        self._add_prose(body[done:])

    def _add_prose(self, words: Tokens) -> None:
        """Adds prose. A goal that it states is left as a line, for the objective to join."""
        self.formulas.append([])
        if any(word[0].isalnum() for word in words):
            self.prose.append(words)
        # “Maximize” gives the sense wherever it stands, and “maximum” only where it leads.
        for i, word in enumerate(words):
            leads = not self._has_objective and (i < 3 or words[-1] == ":") and "=" not in words
            if word.type in GOALS and (leads or re.search("(?i)imi(?:[szc]|er)", word)):
                self.formulas += [[], [word], []] if words[-1] == "." else [[], [word]]

    def _set_label(self, label: Tokens) -> None:
        """Holds a label for the next formula. One that none has taken was a heading."""
        size = next((k for k, each in enumerate(label, 1) if each == ":"), len(label))
        is_name = 1 < size <= _LONGEST_LABEL and not means(label[size - 2], "is", "following")
        for words in filter(None, (self._label, label[size if is_name else 0 :])):
            self._add_prose(words)
        self._label = label[:size] if is_name else []

    def _add_formula(self, formula: Tokens, form: str) -> None:
        """Keeps a formula, with the label that waits for it."""
        is_row = bool(_ROW.match(form))
        is_objective = not is_row and ("g" in form or has(self._label, GOALS))
        if self._label and (is_objective or form[:2] == "u:"):  # which has a label of its own
            self._set_label([])
        remarks = [
            t for t, kind in zip(formula, form, strict=True) if kind == "p" and t.type in GOALS
        ]
        if remarks and not is_row and "g" not in form and not self._has_objective:
            self.formulas += [[], remarks[:1]]
        line = zip((*self._label, *formula), "p" * len(self._label) + form, strict=True)
        self.formulas.append(
            [
                retyped(t, "NAME") if k == "p" and t.type in GOALS | {"WORD", "FOR"} else t
                for t, k in line
            ]
        )
        self._label, self._has_begun = [], True
        self._has_objective |= "g" in form

    def _with_gap_as_colon(self, line: Tokens) -> Tokens:
        """Reads a tab or several spaces as a colon, after words that nothing else mentions."""
        match = re.match(r"w+(?=[nvu][^:w]*<)", self.census.shape(line[:_LONGEST_SENTENCE]))
        if not match or self.census.uses[line[(i := match.end()) - 1]] > 1:
            return line
        is_wide = re.fullmatch(r"[ \t]*(?:\t|  )", self._text[end(line[i - 1]) : start(line[i])])
        colon = Token("COLON", ":", end(line[i - 1]), end_pos=end(line[i - 1]))
        return [*line[:i], colon, *line[i:]] if is_wide else line

    def _with_dash_as_colon(self, line: Tokens) -> Tokens:
        """Reads the dash of `Wood – x + y ≤ 4` as a colon, where nothing else mentions Wood."""
        match = re.match(r"(w+|v|u)-[^:]*<", self.census.shape(line[:_LONGEST_SENTENCE]))
        if not match or (match.end(1) == 1 and self.census.uses[line[0]] > 1):
            return line
        i, is_name = match.end(1), re.fullmatch(r"[^\W\d_]{3,}|[RC][0-9]+", line[0])
        if not is_name or self._plain[start(line[i]) - 1 : end(line[i]) + 1] != f" {line[i]} ":
            return line
        if i > 1 or line[i] in ("–", "—"):
            return [*line[:i], retyped(line[i], "COLON"), *line[i + 1 :]]
        if line[i] == "-" and line[0][0].isupper():
            raise OffsetError(
                f"{shown(line[0])} is ambiguous: it may be a label, or a variable used only here",
                start(line[0]),
                "Write a colon after a label, or no space after a minus.",
            )
        return line


def _without_filler(line: Tokens, shape: str) -> tuple[Tokens, str]:
    """Shortens “Both x and y must be integers” to “x and y integers”."""
    if "d" not in shape:
        return line, shape
    if k := shape.find("bld") + 1:  # x and y are all integers
        line, shape = line[:k] + line[k + 1 :], shape[:k] + shape[k + 1 :]
    pairs = list(zip(line, shape, strict=True))
    words = [token for token, kind in pairs if kind == "w"]
    is_of_signs = bool(words) and has(line, {"NONNEGATIVE"}) and not has(line, {"INTEGER"})
    if is_of_signs or not all(means(word, "filler") for word in words):
        return line, shape
    kept = [(token, kind) for token, kind in pairs if kind not in "wb"]
    if words and not re.search("[vul]", shape):
        kept.insert(0, (retyped(words[0], "ALL"), "l"))
    return [token for token, _ in kept], "".join(kind for _, kind in kept)
