"""Reading a final tableau: its missing entries, the solution, the prices and B⁻¹."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import product

from sagitta.engine.solver import solve_problem
from sagitta.model.problem import Problem
from sagitta.story.text.tree import Text, commas, listing, say, vector
from sagitta.teaching.answers.marker import ParsedAnswer, as_typed, read_answer, read_answers
from sagitta.teaching.tasks.pivoting import hardest_in, optimal_tableau
from sagitta.teaching.tasks.restating import Restated, in_nonnegative_variables
from sagitta.teaching.tasks.search import Shape, SmallProblem
from sagitta.teaching.tasks.sensitivity import Sensitivity
from sagitta.teaching.tasks.tableau import Tableau
from sagitta.teaching.tasks.tableau_form import GOAL, TableauForm, field_of
from sagitta.teaching.tasks.task import (
    EXACTLY,
    Answers,
    Difficulty,
    ExerciseSpec,
    Fault,
    FieldValues,
    Item,
    Offer,
    Part,
    Task,
    blank,
    counted,
    form_part,
    is_filled,
    judged,
    marks_lost,
    not_done,
    only,
    point_blanks,
    price_blanks,
    with_signs_turned,
    wrong_fields,
)

PRICES_WORTH = INVERSE_WORTH = 2
_NOT_THEIR_TABLEAU = "Too little of this comes from your own tableau for it to count."
_OF_THE_POINT = "A basic variable has its row's right-hand side, and any other is 0."
_OF_A_PRICE = "It stands in the objective row, under that constraint's own column. Mind its sign."
_OF_THE_INVERSE = "Each column of it stands under a variable that was basic in the first tableau."
# By whether the cell is in the objective row, and whether it is a right-hand side.
_OF_A_BLANK = {
    (False, False): "Multiply that row of $B⁻¹$ by the variable's column in the first tableau.",
    (False, True): "Multiply that row of $B⁻¹$ by the first tableau's right-hand sides.",
    (
        True,
        False,
    ): "Multiply that column by the basic variables' costs, and set it against its own.",
    (True, True): "Multiply the basic variables' values by their costs.",
}


class FinalTableau(Task):
    """The task of completing an optimal tableau, and reading it."""

    title, counts, has_tableaux = "A final tableau", "pivots to the optimum", True

    @classmethod
    def offers(cls, phase_one: str) -> Mapping[str, Offer]:
        return {
            "unused": Offer("a product that is not worth making", {3: (2, 3), 2: (1,)}),
            "optimal": Offer("every product is made", {2: (2,), 3: (3,)}),
        }

    @classmethod
    def shape(cls, spec: ExerciseSpec, between: Callable[[int, int], int]) -> Shape:
        return Sensitivity.shape(spec, between)

    @classmethod
    def gap(cls, small: SmallProblem, spec: ExerciseSpec) -> int:
        return Sensitivity.gap(small, spec)

    @classmethod
    def restate(cls, problem: Problem) -> Restated:
        return in_nonnegative_variables(problem)

    @cached_property
    def last(self) -> Tableau:
        return optimal_tableau(self.problem)

    @cached_property
    def writing(self) -> TableauForm:
        notation = replace(self.spec.notation, layout="tableau", margin="none")
        return TableauForm(
            replace(solve_problem(self.problem, EXACTLY), notation=notation), self.last
        )

    @cached_property
    def blanks(self) -> list[tuple[int, int]]:
        """The cells that are left out. B⁻¹ is never among them, so each can be worked out."""
        last, units = self.last, [v for v, _ in self.last.units]
        row = min(range(len(last.rows)), key=last.basic.__getitem__)
        cells = [(row, GOAL), (GOAL, GOAL), *[(GOAL, v) for v in units if last.goal[v]][:1]]
        for v in [v for v in last.nonbasic if v not in units][:1]:
            cells += [
                (max(range(len(last.rows)), key=lambda k: bool(last.rows[k][v])), v),
                (GOAL, v),
            ]
        return cells

    @property
    def inverse(self) -> list[list[Fraction]]:
        return [[row[v] for v, _ in self.last.units] for row in self.last.rows]

    def difficulty(self) -> Difficulty:
        used = sum(v < self.problem.n for v in self.last.basic)
        return Difficulty("optimal", used, hardest_in([self.last]))

    def instructions(self) -> list[Text]:
        words = (
            "This is the problem's last simplex tableau, with some entries left out. Find them "
            "without pivoting, and read off the rest. Its first basis was {first}."
        )
        first = [self.writing.name(v) for v, _ in self.last.units]
        return [say(words, first=listing(first, len(first))), self.writing.conventions()]

    def hints(self) -> list[Text]:
        return [
            say("The first basis had the columns of $I$, so those columns now hold $B⁻¹$."),
            say("Each column is $B⁻¹$ times what it was at first, the right-hand sides too."),
            say("The prices are the basic variables' costs times $B⁻¹$."),
        ]

    def form(self) -> list[Part]:
        m = len(self.last.rows)
        given = form_part("tableau", "The last tableau", [])
        given["table"] = self.writing.filled_in(self.last, self.blanks)
        rows: list[list[Text]] = [
            [["The optimal point"], point_blanks(self.problem.variables)],
            [["The shadow prices"], price_blanks(m)],
        ]
        boxes: list[list[Text]] = [
            [[blank(f"{k}:{j}", f"Inverse, row {k + 1}, column {j + 1}")] for j in range(m)]
            for k in range(m)
        ]
        prompt = say("Write $B⁻¹$ with its rows in the order of the tableau's.")
        return [
            given,
            form_part("report", "What it says", rows),
            form_part("inverse", "The inverse of the basis", boxes, prompt),
        ]

    def _written(self, row: int, column: int) -> Fraction:
        """Gives a cell as the book signs it."""
        line = self.last.goal if row == GOAL else self.last.rows[row]
        return self.writing.sign(self.last, row, column) * line[column]

    def key(self) -> list[Text]:
        last = self.last
        left_out = [
            node
            for at in self.blanks
            for node in say(
                "; {place} is {v}", place=self.writing.place(last, *at), v=self._written(*at)
            )
        ]
        return [
            ["Left out: ", *left_out[1:], "."],
            say("The optimum is {v}, at {x}.", v=last.value, x=vector(last.point))
            + say(" The prices are {y}.", y=vector(last.prices)),
            say("The rows of $B⁻¹$ are {rows}.", rows=commas(list(map(vector, self.inverse)))),
        ]

    @property
    def out_of(self) -> int:
        return len(self.blanks) + 1 + PRICES_WORTH + INVERSE_WORTH

    def mark(self, answers: Answers) -> list[Item]:
        """Marks the answers. Another book's signs are one slip."""
        marked = [self._marked(answers, 1, 1, 1)]
        if marks_lost(marked[0]) <= 1:  # which is what other signs would cost
            return marked[0]
        for entries, value, prices in list(product((1, -1), repeat=3))[1:]:
            what = "The prices have" if prices < entries else "The objective row has"
            marked.append(with_signs_turned(self._marked(answers, entries, value, prices), what))
        return min(marked, key=marks_lost)

    def _marked(
        self, answers: Answers, of_entries: int, of_value: int, of_prices: int
    ) -> list[Item]:
        """Marks the blanks, and then what is read, from the true tableau or the student's own.

        The objective row's entries, its value and the prices are first multiplied by these signs.
        """
        record, report = only(answers, "tableau"), only(answers, "report")
        typed = {
            (row, column): read_answer(record.get(field_of(row, column), "")).times(
                1 if row != GOAL else of_value if column == GOAL else of_entries
            )
            for row, column in self.blanks
        }
        own = self._completed(typed)
        items = [self._blank(at, answer, own) for at, answer in typed.items()]
        x = read_answers(report, "x", self.problem.n)
        prices = [each.times(of_prices) for each in read_answers(report, "price", len(own.rows))]
        wrong_x = _wrong("x", x, self.last.point, own.point)
        wrong_prices = _wrong("price", prices, self.last.prices, own.prices)
        items += [
            judged(
                "The optimal point",
                say("It is {x}.", x=vector(self.last.point)),
                Fault("report", wrong_x, [_OF_THE_POINT]),
                right=not wrong_x,
            ),
            counted(
                "The shadow prices",
                PRICES_WORTH,
                say("They are {y}.", y=vector(self.last.prices)),
                Fault("report", wrong_prices, [_OF_A_PRICE]),
            )
            if any(each.value is not None for each in prices)
            else not_done("The shadow prices", PRICES_WORTH),
            self._inverse(only(answers, "inverse")),
        ]
        # Variants share much of B⁻¹ and of the prices, and differ in the values.
        values = [(typed[at], self._written(*at)) for at in typed if at[1] == GOAL]
        values = [(e, v) for e, v in (*values, *zip(x, self.last.point, strict=True)) if v]
        tried = [each.fits(value) for each, value in values if each.value is not None]
        is_one_slip = marks_lost(items) <= 1  # which may run through all the values
        if any(tried) or not values or is_one_slip or (not tried and not items[-1].lost):
            return items
        worths = [*[1] * (len(items) - 2), PRICES_WORTH, INVERSE_WORTH]
        return [
            item if item.lost == worth else item._replace(lost=worth, comment=[_NOT_THEIR_TABLEAU])
            for item, worth in zip(items, worths, strict=True)
        ]

    def _completed(self, typed: Mapping[tuple[int, int], ParsedAnswer]) -> Tableau:
        """Gives the tableau with the student's entries in its blanks."""
        last = self.last
        lines = [list(line) for line in (*last.rows, last.goal)]
        for (row, column), answer in typed.items():
            signed = answer.times(self.writing.sign(last, row, column))
            (lines[row][column],) = as_typed([signed], [lines[row][column]])
        return replace(last, rows=tuple(map(tuple, lines[:-1])), goal=tuple(lines[-1]))

    def _blank(self, at: tuple[int, int], answer: ParsedAnswer, own: Tableau) -> Item:
        """Marks one cell. The objective row may follow from the student's entries above it."""
        (row, column), place = at, self.writing.place(self.last, *at)
        options = [self._written(*at)]
        if row == GOAL:
            options.append(self.writing.sign(own, *at) * own.priced(own.costs, own.rows)[column])
        kind = {(False, True): "value", (True, True): "objective", (False, False): "entry"}
        is_price = column in dict(self.last.units)
        name = kind.get((row == GOAL, column == GOAL), "price" if is_price else "reduced cost")
        reason = say(_OF_A_BLANK[row == GOAL, column == GOAL])
        return judged(
            f"The missing {name}",
            say("Here {place} is {v}.", place=place, v=options[0]),
            Fault("tableau", [field_of(*at)], reason),
            right=answer.among(options) is not None,
        )

    def _inverse(self, record: FieldValues) -> Item:
        """Marks B⁻¹. A column may have the other sign where its row was negated at the start."""
        step = "The inverse of the basis"
        if not is_filled(record):
            return not_done(step, INVERSE_WORTH)
        wrong = [
            f"{k}:{j}"
            for k, row in enumerate(self.inverse)
            for j, (value, (_, factor)) in enumerate(zip(row, self.last.units, strict=True))
            if read_answer(record.get(f"{k}:{j}", ""), blank_is_zero=True).among(
                [value, factor * value]
            )
            is None
        ]
        return counted(
            step, INVERSE_WORTH, self.key()[-1], Fault("inverse", wrong, [_OF_THE_INVERSE])
        )


def _wrong(name: str, typed: Sequence[ParsedAnswer], *options: Sequence[Fraction]) -> list[str]:
    """Lists the wrong fields, against the kindest of some vectors."""
    return min((wrong_fields(name, typed, each) for each in options), key=len)
