"""Prose is left out only where the formulas say all that it may require."""

import re
from bisect import bisect
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from sagitta.formats.declarations import WHOLE, declared_by, kinds_in, only_fills
from sagitta.formats.draft import ProblemDraft
from sagitta.formats.keywords import means, mentions, pattern
from sagitta.formats.linear import ONE
from sagitta.formats.numbers import values_in
from sagitta.formats.reading import Span, listed, shown
from sagitta.formats.typed.parts import GOALS, SIGNS, Tokens, name_of, spelling
from sagitta.formats.typed.tokens import COMMENT, end, start
from sagitta.model.problem import Relation

_NUMBER = rf"((?<![\w.,])[0-9]+(?:[.,][0-9]+)*(?: ?[%％])?|\b{pattern('numeral')}\b)"
# The 10 of “at least 10”, and the 240 of “240 hours are available”.
_BOUND = re.compile(
    rf"(?i)\b{pattern('comparison', 'resource')}\b(?:[^\w,]+[^\W\d]+){{0,3}}?[^\w,]+{_NUMBER}"
    rf"|{_NUMBER}(?:[ -]+[^\W\d]+){{0,4}}? +(?:{pattern('resource')}|or more|or less|or fewer)\b"
)
_AFTER_Y = ("may", "can", "cannot", "the", "has", "equals")  # English, where y is no “and”
_LATER = re.compile(r"(?i)\(?[b-f]\) |edit\b")
_NUMBERING = re.compile(r"^\W*[0-9]+[.)]|\b(?:[A-Z]\w+|step|type|product) [0-9]\b(?![.,][0-9])")


class _Row:
    """What a sentence about a constraint may mention."""

    def __init__(self, terms: dict[str, Fraction], relation: Relation, rhs: Fraction) -> None:
        self.names, self.bound = set(terms), abs(rhs)
        self.is_sign = len(terms) == 1 and not rhs
        self.compares = len({value > 0 for value in terms.values()}) > 1
        self.is_floor = relation == "=" or (relation == ">=") == (rhs >= 0) or self.compares
        is_cap = not self.is_floor and sum(terms.values()) * rhs > 0  # as x ≤ 4 is
        self.settles_sign = len(terms) == 1 and not is_cap


def check_prose(prose: list[Tokens], plain: str, draft: ProblemDraft) -> None:
    """Adds the signs that only words give, and doubts any other sentence that may constrain."""
    checker = _Checker(plain, draft)
    for sentence in _sentences(prose):
        if not checker.is_covered(sentence):
            said = spelling(sentence, plain)
            is_of_integers = _is_of_integers(said, kinds_in(said))
            how = "like “x, y integer”" if is_of_integers else "with <=, >= or ="
            draft.doubt(
                f"{shown(said)} is not a constraint in symbols, and no formula seems to say "
                "the same",
                start(sentence[0]),
                f"Write it {how}, or put # before it if it is only a remark.",
            )
    checker.check_what_follows_the_signs()
    for span in () if draft.integers else draft.spans:
        label = draft.rows[span.rows[0]][3] if span.rows else ""
        if mentions(label, "integrality") or (" " in label and mentions(label, "integer")):
            cause = f"the label {shown(label)} speaks of integers, and no formula does"
            draft.doubt(cause, span.start, "Add a line such as: x, y integer")
    left = (w for w in prose if not _leads_formulas(w) and start(w[0]) not in checker.taken)
    if remarks := [spelling(words, plain) for words in left]:
        said = listed(remarks, quoted=True)
        draft.note(f"Words that are taken as titles or remarks are left out: {said}.")


def _leads_formulas(words: Tokens) -> bool:
    """Tells whether words only lead to formulas, as “subject to” and “maximize profit:” do."""
    return words[0].type == "SUCH_THAT" or (words[0].type in GOALS and words[-1] in (":", "="))


def _is_of_integers(said: str, kinds: set[str]) -> bool:
    return not kinds.isdisjoint(WHOLE) or mentions(said, "integrality")


def _sentences(prose: list[Tokens]) -> Iterator[Tokens]:
    """Splits prose into sentences."""
    for words in prose:
        stops = [i for i, word in enumerate(words[1:], 1) if words[i - 1] == "." and word.istitle()]
        yield from (words[i:j] for i, j in zip([0, *stops], [*stops, None], strict=True))


class _Checker:
    """Checks that the prose states no constraint that the formulas lack."""

    def __init__(self, plain: str, draft: ProblemDraft) -> None:
        self.plain, self.draft = plain, draft
        self.spans = sorted(draft.spans + draft.repeats, key=lambda span: span.start)
        self.starts = [span.start for span in self.spans]
        self.rows = [_Row(dict(terms), relation, rhs) for terms, relation, rhs, _ in draft.rows]
        self.first_row = min((span.start for span in self.spans if span.rows), default=len(plain))
        self.by_bound: dict[Fraction, list[_Row]] = {}
        for row in self.rows:
            self.by_bound.setdefault(row.bound, []).append(row)
        self.formulas = " ".join(plain[span.start : span.end] for span in self.spans)
        self.comparing = [s for s in self.spans if any(self.rows[j].compares for j in s.rows)]
        self.compares = bool(self.comparing)
        self.signed = {name for row in self.rows if row.settles_sign for name in row.names}
        self.signed |= draft.declared_free
        self.up_to_one = {min(r.names) for r in self.by_bound.get(ONE, ()) if len(r.names) == 1}
        self.taken: set[int] = set()  # where the sentences that declare something start
        self.fixed = {min(row[0]) for row in draft.rows if len(row[0]) == 1 and row[1] == "="}

    @cached_property
    def elsewhere(self) -> set[str]:
        """The variables that stand anywhere but alone in an equation."""
        rows = (
            terms for terms, relation, *_ in self.draft.rows if relation != "=" or len(terms) > 1
        )
        return {name for terms in (self.draft.objective.terms, *rows) for name in terms}

    @cached_property
    def numbers(self) -> set[Fraction]:
        return values_in(self.formulas)

    @cached_property
    def ratios(self) -> set[Fraction]:
        return values_in(" ".join(self.plain[span.start : span.end] for span in self.comparing))

    def is_covered(self, sentence: Tokens) -> bool:
        """Tells whether the formulas say all that a sentence may require."""
        said, is_story = spelling(sentence, self.plain), start(sentence[0]) < self.first_row
        near, near_text, is_introduction = self._near(sentence)
        names = self._variables(sentence)
        kinds = kinds_in(said)
        if declared := declared_by(said, names):
            self._declare(declared, kinds, sentence)
            return not _BOUND.search(said)
        if _is_of_integers(said, kinds) or mentions(said, "whole"):
            return self._has_integers(said, kinds, names, is_story=is_story)
        if mentions(said, "may be negative") and not re.search(r"(?i)\bn(either|or?|one)\b", said):
            return not (kinds or names & self.signed - self.draft.declared_free)
        if kinds or mentions(said, "signs", "positive"):
            is_of_a_sum = any(a.type in SIGNS and b in names for a, b in pairwise(sentence))
            if is_of_a_sum and len(names) > 1:
                return bool(near) and all(row.names == names for row in near)
            lacking = [v for v in names or self.draft.variables if v not in self.signed]
            if any(row.is_sign for row in near) or not lacking:
                return True
            is_of_all = not names and "nonpositive" not in kinds and only_fills(said, names)
            if is_of_all:
                self._declare(lacking, {"nonnegative"}, sentence)
            return is_of_all
        if is_introduction and sentence[-1] == ":":
            return True
        bounds = [match[1] or match[2] for match in _BOUND.finditer(said)]
        if bounds:
            return all(self._has_bound(n, said, names, near_text, is_story) for n in bounds)
        is_required = mentions(said, "must", "comparison")
        if "<" in said or re.search(r"[≤≥>]|[\w)] *= *-?[0-9]", said):
            is_repeat = all(
                self._is_repeated(each) for each in re.findall(r"\S+ *[<>≤≥=]+ *[\w.]*\w", said)
            )
            return is_repeat or (is_story and not is_required and not re.search("[<>≤≥]", said))
        if mentions(said, "ratio") and (is_required or len(names) > 1):
            if mentions(said, "twice") and self.ratios.isdisjoint((2, ONE / 2)):
                return False
            return any(row.compares for row in near) or (self.compares and (is_story or not near))
        is_description = bool(names) and (mentions(said, "describes") or "=" in said)
        if is_story or (is_description and not is_required):
            return True
        if numbers := values_in(_NUMBERING.sub("", said), with_words=False):
            return not numbers.isdisjoint(values_in(near_text) if near else self.numbers)
        is_explained = any(not row.is_sign and names <= row.names for row in near)
        if is_required:
            return is_explained or (not names and mentions(said, "aside"))
        return (
            is_explained or not names or mentions(said, "aside") or (is_introduction and not near)
        )

    def check_what_follows_the_signs(self) -> None:
        """Doubts a formula under words that may begin a worked solution, or a later part."""
        draft, has_signs = self.draft, False
        sides = {(frozenset(row[0].items()), row[2]) for row in draft.rows if row[1] != "="}
        for above, span in pairwise(draft.spans):
            between = re.sub(COMMENT, "", self.plain[above.end : span.start][:400])
            words = " ".join(between.split("\n")[1:-1]).strip()
            if has_signs and self._is_a_result(span, is_apart=between.count("\n") > 1):
                cause = "after the signs, this looks like a result, and may be no constraint"
                draft.doubt(cause, span.start, "Remove it, or if it is one, put it above them.")
            elif has_signs and span.rows and re.search(r"[^\W\d]{3}", words):
                terms, relation, rhs, _ = draft.rows[span.rows[0]]
                is_known = len(terms) == 1 or (frozenset(terms.items()), rhs) in sides
                is_worked = relation == "=" and is_known and not mentions(words, "constraints")
                if is_worked or mentions(words, "condition") or _LATER.match(words):
                    draft.doubt(
                        f"after {shown(words)}, this may be no constraint of the problem",
                        span.start,
                        "Remove it, or if it is one, those words.",
                    )
            is_sign = bool(span.rows) and self.rows[span.rows[0]].is_sign
            has_signs |= is_sign and span.start > self.first_row

    def _is_a_result(self, span: Span, *, is_apart: bool) -> bool:
        """Tells whether a formula equates numbers, or gives the objective's value or a point."""
        draft = self.draft
        if not span.rows or draft.rows[span.rows[0]][1] != "=":
            return False
        names = set(re.findall(r'[^\W\d]\w*|"', self.plain[span.start : span.end]))
        if names <= {draft.objective_name, "z", "Z"} - self.elsewhere:
            return True
        is_value = len(draft.rows[span.rows[0]][0]) == 1
        return is_apart and is_value and len(self.fixed) == len(draft.variables) > 1

    def _near(self, sentence: Tokens) -> tuple[list[_Row], str, bool]:
        """Gives the rows and text of the formula on its line or below, and if that comes next."""
        k = bisect(self.starts, start(sentence[0]))
        above = self.spans[k - 1] if k else None
        if above and "\n" not in self.plain[above.end : start(sentence[0])][:400]:
            span, is_next = above, False
        elif k < len(self.spans):
            span = self.spans[k]
            is_next = not re.search(r"[^\W\d]", self.plain[end(sentence[-1]) : span.start][:400])
        else:
            return [], "", False
        return [self.rows[j] for j in span.rows[:50]], self.plain[span.start : span.end], is_next

    def _variables(self, sentence: Tokens) -> set[str]:
        """Lists the variables that a sentence mentions, but not the a of “a table”."""
        return {
            name_of(word)
            for word, after in zip(sentence, [*sentence[1:], sentence[-1]], strict=True)
            if word.type == "NAME" and name_of(word) in self.draft.variables
            if word not in "aAyeoI"
            or len(after) < 2
            or means(after, "is", "must", "describes")
            or (word == "y" and after in _AFTER_Y)
        }

    def _has_bound(
        self, number: str, said: str, names: set[str], near: str, is_story: bool
    ) -> bool:
        """Tells whether a number in the prose is also in a formula that it may describe."""
        values = values_in(number)
        if is_story:
            return not values.isdisjoint(self.numbers)
        if number.endswith(("%", "％")) or mentions(said, "ratio"):
            return not values.isdisjoint(values_in(near) if near else self.ratios)
        letters = {name for name in names if len(name) == 1 or not name.isalpha()}
        is_floor = mentions(said, "floor") and len(_BOUND.findall(said)) == 1
        rows = (row for value in values for row in self.by_bound.get(value, ())[:50])
        fits = any(letters in (set(), row.names) and (row.is_floor or not is_floor) for row in rows)
        return fits and (
            not near or not values.isdisjoint(values_in(near)) or mentions(said, "aside")
        )

    def _is_repeated(self, relation: str) -> bool:
        """Tells whether a relation in the prose is also among the formulas."""
        return "".join(relation.split()) in "".join(self.formulas[:20_000].split())

    def _has_integers(self, said: str, kinds: set[str], names: set[str], *, is_story: bool) -> bool:
        """Tells whether the formulas say all that a sentence about integers may require."""
        if "binary" not in kinds and mentions(said, "condition"):
            return True
        is_denied = mentions(said, "negation") and not re.search(r"\b(but|except)\b", said)
        is_of_integers = _is_of_integers(said, kinds)
        is_aside = is_of_integers and is_denied and not names
        is_aside |= mentions(said, "aside") and not (is_story and (names or is_of_integers))
        is_of_any = not names or mentions(said, "negation")
        meant = self.draft.integers.keys() if is_of_any else self.draft.integers.keys() & names
        if "binary" in kinds:
            return is_aside or any(self._is_binary(name) for name in meant)
        has_signs = "nonnegative" not in kinds or self.signed.issuperset(meant)
        has_numbers = values_in(_NUMBERING.sub("", said), with_words=False) <= self.numbers
        return is_aside or (bool(meant) and has_signs and has_numbers)

    def _is_binary(self, name: str) -> bool:
        """Tells whether a variable is an integer that is at most 1."""
        is_capped = name in self.up_to_one or self.draft.upper.get(name) == ONE
        return is_capped and name in self.draft.integers

    def _declare(self, names: list[str], kinds: set[str], sentence: Tokens) -> None:
        """Gives variables what only a sentence says of them, with a note."""
        draft, unsigned = self.draft, [name for name in names if name not in self.signed]
        lacking = {
            "≥ 0": unsigned if "nonnegative" in kinds else [],
            "≤ 0": unsigned if "nonpositive" in kinds else [],
            "integer": [v for v in names if "integer" in kinds and v not in draft.integers],
            "binary": [v for v in names if "binary" in kinds and not self._is_binary(v)],
        }
        for kind, each in lacking.items():
            for name in each:
                if kind in WHOLE:
                    draft.make_integer(name, binary=kind == "binary")
                else:
                    draft.add_row({name: ONE}, ">=" if kind == "≥ 0" else "<=", Fraction(0))
            self.signed.update(each if kind != "integer" else ())
        if read := [f"{listed(each)} {kind}" for kind, each in lacking.items() if each]:
            draft.note(f"{shown(spelling(sentence, self.plain))} is read as {' and '.join(read)}.")
            self.taken.add(start(sentence[0]))
