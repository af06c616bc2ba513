"""The graphical method: lines, sides, corners, and the best of them."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import combinations
from math import gcd
from typing import Any, NamedTuple, cast

from sagitta.engine.method import Settings
from sagitta.methods.registry import configure, graphically, to_a_corner
from sagitta.model.problem import Relation
from sagitta.story.schema import TableRow as TableRow
from sagitta.story.text.tree import Text, badge, indexed, listing, quantity, say, vector
from sagitta.teaching.answers.marker import (
    ParsedAnswer,
    all_fit,
    as_rounded,
    as_typed,
    read_answer,
    read_vector,
)
from sagitta.teaching.tasks import conclusion
from sagitta.teaching.tasks.conclusion import Outcome
from sagitta.teaching.tasks.dice import Dice
from sagitta.teaching.tasks.search import HOPELESS, Shape, SmallProblem, SmallRow, dot
from sagitta.teaching.tasks.task import (
    Answers,
    ExerciseSpec,
    FieldValues,
    Item,
    Offer,
    Part,
    Task,
    blank,
    filled,
    judged,
    marks_lost,
    not_done,
    only,
)

CORNERS_WORTH, VALUES_WORTH = 3, 2
FARTHEST = 20  # of an intercept, so that a sketch fits its paper
SIDES = {"<=": "the origin's side", ">=": "the other side"}
_AXES = (SmallRow((1, 0), ">=", 0), SmallRow((0, 1), ">=", 0))
_NOT_THEIR_LINE = "A side counts only with a line of your own problem."

Point = tuple[Fraction, ...]


class Drawn(NamedTuple):
    """A line as a student has it."""

    row: SmallRow
    intercepts: Item
    side: Item
    found: list[bool]  # for each true intercept: is it there, if on the wrong axis?


def corners_of(small: SmallProblem) -> list[Point]:
    """Lists the corners of a region in the plane."""
    found = set()
    for ((a, b), _, e), ((c, d), _, f) in combinations((*small.rows, *_AXES), 2):
        if determinant := a * d - b * c:
            found.add((Fraction(e * d - b * f, determinant), Fraction(a * f - e * c, determinant)))
    return sorted(filter(small.holds_at, found))


def best_of(small: SmallProblem, values: Mapping[Point, Fraction]) -> Outcome:
    """Gives a problem's outcome, from its corners and their values."""
    if not values:
        return Outcome("infeasible")
    sign, cone = (
        -1 if small.sense == "max" else 1,
        small._replace(rows=tuple(r._replace(b=0) for r in small.rows)),
    )
    edges = [
        (k * Fraction(b), -k * Fraction(a))
        for (a, b), _, _ in (*small.rows, *_AXES)
        for k in (1, -1)
    ]
    slopes = [sign * dot(small.c, way) for way in edges if cone.holds_at(way)]
    if min(slopes, default=0) < 0:
        return Outcome("unbounded")
    x = min(values, key=lambda point: sign * values[point])
    is_alone = list(values.values()).count(values[x]) == 1 and all(slopes)
    return Outcome("optimal" if is_alone else "multiple", x, values[x])


def outcome_of(small: SmallProblem) -> Outcome:
    """Solves a problem in the plane by its corners."""
    return best_of(small, {x: dot(small.c, x) for x in corners_of(small)})


def _intercepts(row: SmallRow) -> dict[int, Fraction]:
    """Gives where a line meets each axis."""
    return {i: Fraction(row.b, a) for i, a in enumerate(row.a) if a}


def _on_the_axis(text: str, i: int) -> ParsedAnswer:
    """Reads an intercept, typed as one number or as the whole point."""
    point = read_vector(text, 2)
    is_point = point[1 - i].value == 0 and ("(" in text or ", " in text or ";" in text)
    return point[i] if is_point else read_answer(text)


def _around_whole_corners(spec: ExerciseSpec, dice: Dice) -> SmallProblem:
    """Draws a problem whose edges go in whole steps from one axis to the other."""
    is_minimum, has_extra = spec.shows == "minimum", spec.shows in ("redundant", "degenerate")
    edges = [(dice.between(0, 5), dice.between(0, 5)) for _ in range(spec.steps - has_extra)]
    edges.sort(key=lambda edge: Fraction(edge[1], sum(edge) or 1), reverse=is_minimum)
    corner, rows = (0, sum(down for _, down in edges)), []
    corners, relation = [corner], cast(Relation, ">=" if is_minimum else "<=")
    for across, down in edges:
        a = tuple(v // (gcd(across, down) or 1) for v in (down, across))
        rows.append(SmallRow(a, relation, int(dot(a, corner))))
        corners.append(corner := (corner[0] + across, corner[1] - down))
    if has_extra:
        a = (dice.between(1, 4), dice.between(1, 4))
        room = dice.between(1, 4) * (spec.shows == "redundant")
        rows.append(SmallRow(a, relation, int(max(dot(a, each) for each in corners)) + room))
    c = (dice.between(1, 9), dice.between(1, 9))
    if spec.shows == "multiple":
        (first, second), factor = dice.pick(rows).a, dice.between(2, 3)
        c = (factor * first, factor * second)
    shuffled = tuple(row for _, row in sorted((dice.word(), row) for row in rows))
    return SmallProblem("min" if is_minimum else "max", c, shuffled)


class Graphical(Task):
    """The task of solving a problem graphically."""

    title, counts, is_graphical = "Graphical method", "constraints", True

    @classmethod
    def offers(cls, phase_one: str) -> Mapping[str, Offer]:
        usual, few = {2: (3, 2, 4)}, {2: (2, 3)}
        return {
            "optimal": Offer("one optimal corner", usual),
            "minimum": Offer("a minimum over an unbounded region", {2: (3, 2)}),
            "redundant": Offer("a redundant constraint", {2: (3, 4)}),
            "degenerate": Offer("three lines through the optimal corner", {2: (3, 4)}),
            "multiple": Offer("an optimal edge", usual),
            "unbounded": Offer("no bound", few),
            "infeasible": Offer("an empty region", {2: (3, 2)}),
        }

    @classmethod
    def shape(cls, spec: ExerciseSpec, between: Callable[[int, int], int]) -> Shape:
        relations: list[Relation] = ["<="] * spec.steps
        if spec.shows not in ("unbounded", "infeasible"):
            return Shape("max", 2, relations, build=partial(_around_whole_corners, spec))
        relations[-1] = ">="
        pool = (-2, -1, 1, 1, 2, 3) if spec.shows == "unbounded" else (0, 1, 1, 1, 2, 2, 3, 3, 4, 5)
        return Shape("max", 2, relations, pool, range(2, 37))

    @classmethod
    def gap(cls, small: SmallProblem, spec: ExerciseSpec) -> int:
        reaching = (v for row in small.rows for v in _intercepts(row).values())
        if hard := sum(v.denominator > 2 or abs(v) > FARTHEST for v in reaching) + (0 in small.c):
            return HOPELESS + hard
        corners, outcome, shows = corners_of(small), outcome_of(small), spec.shows
        touching = [[x for x in corners if dot(row.a, x) == row.b] for row in small.rows]
        through_best = sum(outcome.x in each for each in touching)
        unmet = [outcome.verdict != (shows if shows in conclusion.VERDICTS else "optimal")]
        if shows != "infeasible":
            sides = 1 if shows == "unbounded" else 2
            unmet += [
                sum(not each for each in touching) != (shows == "redundant"),
                sum(len(each) >= sides for each in touching)
                != spec.steps - (shows in ("redundant", "degenerate")),
                shows in ("optimal", "minimum", "redundant") and through_best != 2,
                shows == "degenerate" and through_best != 3,
            ]
        return 3 * sum(unmet) + sum(v.denominator > 1 for x in corners for v in x)

    @property
    def rules(self) -> Settings:
        return graphically(configure())

    @property
    def rules_of_key(self) -> Settings:
        return to_a_corner()

    @cached_property
    def small(self) -> SmallProblem:
        return SmallProblem.of(self.problem)

    @property
    def truth(self) -> Outcome:
        return outcome_of(self.small)

    def instructions(self) -> list[Text]:
        return [
            [
                "Solve the problem graphically. Draw each line through its intercepts, find "
                "the side that it allows, and list the region's corners."
            ]
        ]

    def form(self) -> list[Part]:
        axes: list[Text] = [say("{x}", x=indexed("x", i)) for i in range(2)]
        rows: list[TableRow] = []
        for j, row in enumerate(self.small.rows):
            cells: list[Text] = [[badge(j)]]
            for i, a in enumerate(row.a, 1):
                label = f"Line {j + 1} on axis {i}"
                cells.append([blank(f"{j + 1}:x{i}", label, entries=2) if a else "–"])
            rows.append({"cells": [*cells, [blank(f"{j + 1}:side", f"Side of {j + 1}", SIDES)]]})
        corner: TableRow = {"cells": [[blank(key, key)] for key in ("x1", "x2", "objective")]}
        head: list[Text] = [[], *(["on the axis of ", *axis] for axis in axes), ["it allows"]]
        return [
            {
                "key": "lines",
                "title": "The lines",
                "prompt": [],
                "table": {"title": [], "head": head, "rows": rows},
            },
            {
                "key": "corners",
                "title": "The region's corners",
                "prompt": [
                    "In any order. An empty cell counts as 0, but an empty row is no corner."
                ],
                "table": {"title": [], "head": [*axes, ["objective"]], "rows": [corner]},
                "repeats": "corner",
            },
            conclusion.part(2),
        ]

    def key(self) -> list[Text]:
        lines = [
            part
            for j, row in enumerate(self.small.rows)
            for part in say(
                "{j} {at}, {side}. ",
                j=badge(j),
                at=listing(
                    [vector([v * (i == k) for k in range(2)]) for i, v in _intercepts(row).items()]
                ),
                side=SIDES[row.relation],
            )
        ]
        corners = [
            part
            for x in corners_of(self.small)
            for part in say(", {x}: {v}", x=vector(x), v=dot(self.small.c, x))
        ]
        return [lines, *([["Corners ", *corners[1:], "."]] if corners else []), self.truth.words]

    @property
    def out_of(self) -> int:
        listed = (CORNERS_WORTH + VALUES_WORTH) * bool(corners_of(self.small))
        return 2 * len(self.small.rows) + listed + conclusion.WORTH

    def mark(self, answers: Answers) -> list[Item]:
        lines = [self._line(j, only(answers, "lines")) for j in range(len(self.small.rows))]
        found = [each for line in lines for each in line.found]
        # Lines that are mostly another problem's are no slips, and are not followed.
        is_own = sum(line.intercepts.lost for line in lines) <= 1 or 2 * sum(found) > len(found)
        items = []
        for _, intercepts, side, _ in lines:
            is_idle = intercepts.lost and not side.lost and not is_own
            items += [intercepts, Item(side.step, 1, [_NOT_THEIR_LINE]) if is_idle else side]
        drawn = self.small._replace(rows=tuple(line.row for line in lines))
        regions = [self.small, drawn] if is_own else [self.small]
        records = filled(answers, "corners")
        marked = [self._corners(each, records, has_lines=is_own) for each in regions]
        of_corners, own = min(marked, key=lambda pair: marks_lost(pair[0]))
        if not corners_of(self.small):
            of_corners, own = [], marked[-1][1]
        if not self.truth.x and is_own and not any(each.is_missing for each in items):
            own = [*own, self.truth]  # the drawing shows that there is no optimum
        return items + of_corners + conclusion.mark(answers, self.small, self.truth, own)

    def _line(self, j: int, record: FieldValues) -> Drawn:
        """Marks one line's intercepts and its side."""
        row, side = self.small.rows[j], record.get(f"{j + 1}:side", "")
        steps = [f"Line {j + 1}: the {what}" for what in ("intercepts", "side")]
        true = _intercepts(row)
        texts = {i: record.get(f"{j + 1}:x{i + 1}", "") for i in true}
        if not any(map(str.strip, texts.values())):
            return Drawn(row, not_done(steps[0], 1), not_done(steps[1], 1), [False] * len(true))
        typed = [_on_the_axis(text, i) for i, text in texts.items()]
        is_swapped = all_fit(typed[::-1], true.values())
        comment = say("It should be {all}.", all=listing(list(map(quantity, true.values()))))
        own = dict(zip(true, as_typed(typed, true.values()), strict=True))
        a: Any = tuple(1 / (own[i] or true[i]) if i in own else 0 for i in range(2))
        return Drawn(
            SmallRow(a, ">=" if side == ">=" else "<=" if side == "<=" else row.relation, 1),
            judged(steps[0], comment, right=all_fit(typed, true.values())),
            judged(steps[1], [f"It allows {SIDES[row.relation]}."], right=side == row.relation),
            [is_swapped or e.fits(v) for e, v in zip(typed, true.values(), strict=True)],
        )

    def _corners(
        self, small: SmallProblem, records: Sequence[FieldValues], *, has_lines: bool
    ) -> tuple[list[Item], list[Outcome]]:
        """Marks the corners as those of this region, and gives the ends that follow from them."""
        corners, values = corners_of(small), {}
        if not records:
            return [not_done("The corners", CORNERS_WORTH + VALUES_WORTH)], []
        wrong_values: list[Text] = []
        for record in records:
            typed = [read_answer(record.get(key, ""), blank_is_zero=True) for key in ("x1", "x2")]
            if any(each.value is None for each in typed):
                continue  # its corner is then missing
            x = next(
                (each for each in corners if all_fit(typed, each)),
                tuple(each.value or Fraction(0) for each in typed),
            )
            value = read_answer(record.get("objective", ""), blank_is_zero=True)
            # A slip in copying a corner leaves its true value.
            points = [x, as_rounded(typed, x), *([] if x in corners else corners)]
            allowed = [dot(small.c, each) for each in points]
            values[x] = as_typed([value], allowed[:1])[0]
            if value.among(allowed) is None:
                wrong_values.append(say("At {x} it is {v}. ", x=vector(x), v=allowed[0]))
        missed, extra = (
            [x for x in corners if x not in values],
            [x for x in values if x not in corners],
        )
        comment = say("Missing: {all}. ", all=listing(list(map(vector, missed)))) if missed else []
        if extra:
            comment += say("No corner: {all}.", all=listing(list(map(vector, extra))))
        slips = max(len(missed), len(extra))
        # The origin is a corner for a whole class, so only the others show work.
        found = [x in values for x in corners if any(x)]
        is_worked = (has_lines and (slips <= 1 or any(found))) or 2 * sum(found) > len(found)
        if not (corners and is_worked):
            return [Item("The corners", CORNERS_WORTH + VALUES_WORTH, comment)], []
        unlisted = max(0, len(corners) - len(values) - 1)
        told = [part for each in wrong_values[:3] for part in each] or (
            ["Too few are listed."] if unlisted else []
        )
        items = [
            Item("The corners", min(slips, CORNERS_WORTH), comment),
            Item(
                "The objective at the corners",
                min(len(wrong_values) + unlisted, VALUES_WORTH),
                told,
            ),
        ]
        return items, [outcome_of(small), best_of(small, values)] if slips < CORNERS_WORTH else []
