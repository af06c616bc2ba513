"""The task of making one of Gomory's cuts, from the relaxation's optimal tableau."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from sagitta.methods.cuts.rounds import Round
from sagitta.methods.cuts.wording import FRACTIONAL_PART, USUAL_RULE, CutTeller
from sagitta.model.errors import InputError
from sagitta.model.numbers import as_fraction
from sagitta.model.problem import Constraint, Problem, terms_of
from sagitta.story.text.tree import Node, Text, cell, linear, plain, say, variable, vector
from sagitta.teaching.answers.marker import ParsedAnswer, as_typed, read_answer, read_answers
from sagitta.teaching.tasks.integer.task import IntegerTask, Point, Relaxation
from sagitta.teaching.tasks.integer.trials import fractional_part, rounds_of_cuts, source_row
from sagitta.teaching.tasks.restating import Restated, with_signs_last, without_equations
from sagitta.teaching.tasks.search import HOPELESS, SmallProblem, awkward
from sagitta.teaching.tasks.task import (
    Answers,
    Difficulty,
    ExerciseSpec,
    Fault,
    FieldValues,
    Item,
    Offer,
    Part,
    blank,
    counted,
    form_part,
    is_filled,
    judged,
    labelled,
    largest_denominator,
    not_done,
    only,
    point_blanks,
    wrong_fields,
)

WORTH = 2  # of the cut, of the same in the problem's variables, and of the new optimum
_STEPS = ("The source row", "The cut", "The cut in the problem's variables", "The new optimum")
_NO_GROUNDS = "It is the right row, but it counts only with its cut."
_OF_THE_VARIABLES = "Each slack is the difference of its constraint's two sides. Put that in."
_OF_THE_OPTIMUM = "Add the cut to the constraints, and solve again, by dual simplex or by drawing."


class Cutting(IntegerTask):
    """One cut: its source, its two forms, and the optimum that it leads to."""

    title, counts, method = "Gomory's cuts", "cuts to the optimum", "cuts"

    @classmethod
    def offers(cls, phase_one: str) -> Mapping[str, Offer]:
        return {"optimal": Offer("one best integer point", {2: (1, 2), 3: (1, 2)})}

    @classmethod
    def gap(cls, small: SmallProblem, spec: ExerciseSpec) -> int:
        rounds = rounds_of_cuts(small, spec.steps + 1)
        if len(rounds) < 2:
            return HOPELESS
        first, second, *_ = rounds
        *entries, largest = map(fractional_part, source_row(first))
        hard = awkward(v for row in (*first.rows, first.goal) for v in row) + awkward(second.point)
        is_level = not all(first.goal[v] for v in first.nonbasic)
        is_dull = sum(bool(fractional_part(v)) for v in first.point) < 2 or is_level
        is_sparse = sum(map(bool, entries)) < 2
        ties = [fractional_part(row[-1]) for row in first.rows].count(largest) - 1
        return abs(len(rounds) - 1 - spec.steps) + hard + is_dull + is_sparse + ties

    @classmethod
    def restate(cls, problem: Problem) -> Restated:
        return without_equations(with_signs_last(problem))

    @cached_property
    def teller(self) -> CutTeller:
        return CutTeller(replace(self.run, notation=self.spec.notation))

    @property
    def first(self) -> Round:
        return self.teller.rounds[0]

    @property
    def scaled(self) -> Problem:
        return self.teller.work.problem

    def difficulty(self) -> Difficulty:
        rounds = self.teller.rounds
        if rounds[0].value is None or not rounds[-1].x:
            raise InputError(
                "this task needs a relaxation with an optimum, before and after the cuts"
            )
        if not rounds[0].choice:
            raise InputError("the relaxation's optimum is whole, so there is nothing to cut off")
        hardest = largest_denominator(v for row in rounds[0].rows[:-1] for v in row.entries)
        return Difficulty("optimal", 1, hardest)

    def instructions(self) -> list[Text]:
        words = (
            "Below is the optimal tableau of the relaxation. Make one of Gomory's cuts from it. "
        )
        return [[words, USUAL_RULE, *(f" {remark}" for remark in self.run.record.remarks)]]

    def hints(self) -> list[Text]:
        return [
            ["The cut has the fractional part of each entry of the source row, and of its RHS."],
            [FRACTIONAL_PART],
            [_OF_THE_VARIABLES],
            [_OF_THE_OPTIMUM],
        ]

    def form(self) -> list[Part]:
        teller, rows = self.teller, self.first.rows[:-1]
        given = form_part("given", "The relaxation's optimal tableau", [])
        given["table"] = teller.tableau(self.first) | {"title": []}
        sources = {str(k + 1): plain(cell(teller.name(row))) for k, row in enumerate(rows)}

        def sum_of(key: str, names: Sequence[Node]) -> Text:
            boxes = (
                blank(f"{key}{k}", f"Coefficient of {plain(cell(name))}")
                for k, name in enumerate(names, 1)
            )
            return [
                each
                for k, (box, name) in enumerate(zip(boxes, names, strict=True))
                for each in (labelled([" + " if k else ""], box), *cell(name))
            ]

        nonbasic = [name for _, name in teller.columns(self.first)]
        relation = blank("relation", "Relation", {"<=": "≤", ">=": "≥"})
        own = sum_of("a", list(map(variable, self.problem.variables)))
        cut: list[list[Text]] = [
            [["The source is the row of"], [blank("source", "Source row", sources)]],
            [
                ["The cut"],
                [*sum_of("f", nonbasic), labelled([" ≥ "], blank("f", "The cut's right side"))],
            ],
            [["In the problem's variables"], [*own, " ", relation, " ", blank("b", "Right side")]],
        ]
        ending: list[list[Text]] = [
            [["The best point"], point_blanks(self.problem.variables)],
            [["Its value"], [blank("value", "Value")]],
        ]
        return [
            given,
            form_part("cut", "Your cut", cut),
            form_part("after", "The relaxation, with the cut", ending),
        ]

    def key(self) -> list[Text]:
        teller, source, after = self.teller, self.first.source, self.teller.rounds[1]
        parts = linear((source.entries[c] % 1, name) for c, name in teller.columns(self.first))
        words = "The row of {x} gives ${parts} ≥ {f}$, which is {cut}."
        named = {"x": teller.name(source), "cut": teller.written(teller.cuts[0])}
        lines = [
            say(words, parts=parts, f=source.value % 1, **named),
            say(
                "With it, the relaxation is best at {x}, with {z}.",
                x=vector(after.x),
                z=after.value,
            ),
        ]
        if self.run.objective is not None:
            count = self.run.count_in_words
            lines.append(
                say("The optimum is {z}, after {count}.", z=self.run.objective, count=count)
            )
        return lines

    @property
    def out_of(self) -> int:
        return 1 + 3 * WORTH

    def mark(self, answers: Answers) -> list[Item]:
        record, first, key = only(answers, "cut"), self.first, self.key()
        assert first.choice is not None
        rows = {str(k + 1): k for k in first.choice.candidates.tolist()}
        picked = rows.get(record.get("source", ""))
        source = first.source if picked is None else first.rows[picked]
        expected = [*(entry % 1 for entry in source.entries), source.value % 1]
        typed = [*read_answers(record, "f", len(source.entries)), read_answer(record.get("f", ""))]
        wrong = [
            *wrong_fields("f", typed[:-1], expected[:-1]),
            *["f"] * (not typed[-1].fits(expected[-1])),
        ]
        is_theirs = len(wrong) < WORTH
        cuts = [self._in_variables(expected)]
        cuts += [self._in_variables(as_typed(typed, expected))] if wrong and is_theirs else []
        slips, own = self._written_cut(record, cuts)
        if picked in first.choice.tied:
            of_source = judged(_STEPS[0], [_NO_GROUNDS], right=is_theirs or not slips)
        else:
            fault = Fault("cut", ["source"], [USUAL_RULE])
            of_source = Item(_STEPS[0], 1, [USUAL_RULE], faults=[fault])
        items = [
            of_source,
            counted(_STEPS[1], WORTH, key[0], Fault("cut", wrong, [FRACTIONAL_PART])),
            counted(_STEPS[2], WORTH, key[0], Fault("cut", slips, [_OF_THE_VARIABLES])),
        ]
        cuts += [own] if len(slips) == 1 else []
        has_grounds = is_theirs or len(slips) < WORTH
        return [*items, self._after(only(answers, "after"), cuts if has_grounds else [])]

    def _in_variables(self, cut: Sequence[Fraction]) -> Point:
        """Turns a cut in the nonbasic variables into the coefficients and right side of a ≥ row."""
        form, line = self.scaled.normal_form, [Fraction(0)] * self.problem.n + [cut[-1]]
        for column, part in zip(self.first.nonbasic, cut, strict=False):
            assert column.constraint is not None
            row = [*form.normal(column.constraint), form.b[column.constraint]]
            line = [
                old + part * as_fraction(column.scale) * as_fraction(v)
                for old, v in zip(line, row, strict=True)
            ]
        return tuple(line)

    def _written_cut(self, record: FieldValues, cuts: Sequence[Point]) -> tuple[list[str], Point]:
        """Lists the wrong fields of the cut in the problem's variables, and gives it as a ≥ row.

        Any positive multiple of a cut is right.
        """
        n, sign = self.problem.n, {"<=": -1, ">=": 1}.get(record.get("relation", ""), 0)
        typed: list[ParsedAnswer] = [
            *read_answers(record, "a", n),
            read_answer(record.get("b", "")),
        ]
        fields = [*(f"a{i + 1}" for i in range(n)), "b"]
        options = [(fields, cuts[0])]
        for cut in cuts:
            ratios = (
                each.value / v for each, v in zip(typed, cut, strict=True) if each.value and v
            )
            for factor in (Fraction(sign or 1), *ratios):
                line = [factor * v for v in cut]
                slips = [
                    f for f, each, v in zip(fields, typed, line, strict=True) if not each.fits(v)
                ]
                own = tuple(v * (sign or 1) for v in as_typed(typed, line))
                options.append((slips + ["relation"] * (sign * factor <= 0), own))
        return min(options, key=lambda option: len(option[0]))

    def _after(self, record: FieldValues, cuts: Sequence[Point]) -> Item:
        """Marks the new optimum, under the true cut or the student's own."""
        if not is_filled(record):
            return not_done(_STEPS[3], WORTH)
        typed, value = (
            read_answers(record, "x", self.problem.n),
            read_answer(record.get("value", "")),
        )
        options = [["x1", "value"]]
        for cut in cuts:
            after = Relaxation.of(self.problem, [Constraint(terms_of(cut[:-1]), ">=", cut[-1])])
            if after.x and after.x != self.first.x:
                of_x = [] if after.is_best_at(typed) else wrong_fields("x", typed, after.x)
                follows = len(of_x) == 1 and value.fits(
                    as_fraction(self.problem.value_at(as_typed(typed, after.x)))
                )
                options.append(of_x[:1] + ["value"] * (not (value.fits(after.value) or follows)))
        return counted(
            _STEPS[3],
            WORTH,
            self.key()[1],
            Fault("after", min(options, key=len), [_OF_THE_OPTIMUM]),
        )
