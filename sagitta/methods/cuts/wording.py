"""Gomory's cuts in words, in the tableau, and on the region."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from sagitta.engine.run import Run
from sagitta.methods.cuts.loop import USUAL_CUTS
from sagitta.methods.cuts.rounds import Round, Rounds, Row
from sagitta.methods.integer.relaxations import Solved, common_denominator
from sagitta.methods.integer.telling import Standing, Teller
from sagitta.model.problem import Problem
from sagitta.story.questions import blanks, judged, option
from sagitta.story.schema import Frame, Mark, Option, Question, Table, TableRow
from sagitta.story.text.book_names import SCHEMES, Names
from sagitta.story.text.tree import Node, Text, cell, formula, linear, say, variable, vector
from sagitta.story.wording import formulas, plural

_MOST_ROWS, _MOST_SLACKS, _EARLIER_LINES = 12, 6, 8
USUAL_RULE = (
    "The rule takes the row whose RHS has the largest fractional part, the topmost on a tie."
)
_GOMORYS_RULE = (
    f"After {USUAL_CUTS} cuts, Gomory's own rule takes over, which is known to end: the first "
    "fractional row, in the order of the objective and then the variables."
)
FRACTIONAL_PART = (
    "The fractional part is what lies above the whole number below: that of −1/4 is 3/4."
)


class CutTeller(Teller):
    """Tells a run of cuts. Event 2k solves with k cuts, and the next event makes a cut."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        assert isinstance(run.record.account, Rounds)
        self.work, self.rounds = run.record.account, run.record.account.rounds
        self.cuts = [each.cut for each in self.work.roundings]
        self.names = Names(self.work.relaxation(len(self.cuts)), SCHEMES[run.notation.names])

    @property
    def relaxations(self) -> Sequence[Solved]:
        return [each.solved for each in self.rounds]

    def relaxation(self, k: int) -> Problem:
        problem = self.work.relaxation(k)
        if not k:
            return replace(problem, name="The relaxation")
        return replace(
            problem, name=f"After cut {k}", notes=(f"Constraint {problem.m} is the new cut.",)
        )

    def standings(self) -> list[Standing]:
        return [(each.value, None) for each in self.rounds for _ in ("solve", "cut")]

    def key(self) -> dict[str, str]:
        return {
            "hull": "integer hull",
            "subregion": "what is left",
            "removed": "sliced off",
            "added": "the new cut",
            "beyond": "earlier cuts",
        }

    def start(self) -> Frame:
        reason: Text = [
            "First forget that the variables must be whole, and solve that relaxation. While its "
            "optimum is not whole, add a cut: a constraint that this point violates, and that "
            "every integer point satisfies. The region shrinks towards the integer hull."
        ]
        return self.frame(0, "Start", reason, marks=self._hull)

    def step(self, event: int) -> Frame:
        k, is_cut = divmod(event, 2)
        return self._cut(k) if is_cut else self._solved(k)

    def end(self) -> Frame:
        count = len(self.cuts)
        cuts = plural(count, "The cut rounds", f"Each of the {count:,} cuts rounds")
        proof = f"{cuts} a weighted sum of constraints, so it keeps every integer point. " * bool(
            count
        )
        left = "what is left" if count else "the relaxation"
        proof += (
            f"It is the optimum of {left}."
            if self.run.status == "optimal"
            else f"But {left} is empty."
        )
        state = [self.tableau(self.rounds[-1])] if self.rounds and self.rounds[-1].x else []
        marks = self._region(count)
        if self.picture and self.run.status == "optimal":
            marks += self.picture.best(self.rounds[-1].x, "optimum")
        return self.verdict([proof], marks, state=state)

    def does(self, event: int) -> Text:
        if event % 2:
            return say("adds the cut {cut}", cut=self.written(self.cuts[event // 2]))
        return ["solves again" if event else "solves the relaxation"]

    def _solved(self, k: int) -> Frame:
        now, pivots = self.rounds[k], self.rounds[k].solved.iterations
        reason: Text = ["The relaxation "]
        if k:
            count = plural(pivots, "one pivot", f"{pivots:,} pivots")
            reason = [f"After {count} of dual simplex, what is left "]
        if not now.x:
            reason += ["has no feasible point."]
        elif now.value is None:
            unbounded = "is unbounded, so any integer point will prove the problem so. It "
            reason += say((unbounded if not k else "") + "has the corner {x}.", x=vector(now.x))
        else:
            reason += say("is best at {x}, with the value {z}.", x=vector(now.x), z=now.value)
        if fractional := [i for i, value in enumerate(now.x) if value % 1]:
            name = variable(self.problem.variables[fractional[0]])
            reason += say(" ${x} = {v}$ is not whole.", x=name, v=now.x[fractional[0]])
        elif now.x:
            reason += [" That point is whole."]
        return self.frame(
            2 * k + 1,
            f"Solve with cut {k}" if k else "Solve the relaxation",
            reason,
            marks=self._region(k) + (self.picture.point(now.x) if self.picture else []),
            tables=self._new_slacks(k),
            state=[self.tableau(now)] if now.x else [],
            subrun=k,
        )

    def _new_slacks(self, k: int) -> list[Table]:
        """Writes the slacks that the problem does not show: of scaled rows, or of the last cut."""
        now, linear_program = self.rounds[k], self.work.relaxation(k)
        pairs = enumerate(zip(self.problem.constraints, linear_program.constraints, strict=False))
        new = [linear_program.m - 1] if k else [j for j, (given, row) in pairs if given != row]
        form, lines = linear_program.normal_form, []
        variables = (*now.nonbasic, *(row.basic for row in now.rows if row.basic))
        slacks = {v.constraint: v for v in variables if v.role != "user" and not v.is_artificial}
        for j in [j for j in new if j in slacks][:_MOST_SLACKS]:
            terms = zip(form.normal(j), map(variable, self.problem.variables), strict=True)
            value = linear([(-form.b[j], None), *terms])
            lines.append(say("${s} = {value}$", s=self.names.of(slacks[j]), value=value))
        title = "The cut's slack" if k else "Rows are scaled, so that their slacks are whole"
        return [formulas(title, lines)] if lines else []

    def _cut(self, k: int) -> Frame:
        now, cut = self.rounds[k], self.cuts[k]
        assert now.choice is not None
        source, why = now.source, "which has the largest fractional part"
        if now.choice.winner not in now.choice.tied:
            why = "which was chosen by hand"
        elif now.is_lexicographic:
            why = "by Gomory's own rule, which is known to end"
        reason = say(
            "The source is the row of {x}, {why}. At any integer point, the fractional parts of "
            "its entries must make up at least {f}, that of its RHS. Here the nonbasic variables "
            "are 0, so this corner is cut off.",
            x=self.name(source),
            why=why,
            f=source.value % 1,
        )
        columns = self.columns(now)
        row = linear([(1, self.name(source)), *((source.entries[c], name) for c, name in columns)])
        parts = linear((source.entries[c] % 1, name) for c, name in columns)
        lines = [
            say("Source row:  ${row} = {b}$", row=row, b=source.value),
            say(
                "Its fractional parts give the cut:  ${parts} ≥ {f}$",
                parts=parts,
                f=source.value % 1,
            ),
            say("In the problem's variables:  {cut}", cut=self.written(cut)),
        ]
        marks = self._region(k + 1, is_new=True)
        if self.picture:
            beyond = replace(cut, relation=">=" if cut.relation == "<=" else "<=")
            marks += self.picture.part("removed", (*self.cuts[:k], beyond))
            marks += self.picture.boundary("added", cut, self.written(cut))
            marks += self.picture.point(now.x)
        return self.frame(
            2 * k + 2,
            f"Cut {k + 1}",
            reason,
            marks=marks,
            tables=[formulas("", lines)],
            state=[self.tableau(now, source) | {"shows": "again"}],
        )

    def questions(self, event: int) -> list[Question]:
        now = self.rounds[event // 2]
        if not event % 2 or (choice := now.choice) is None:
            return []
        rule, source = _GOMORYS_RULE if now.is_lexicographic else USUAL_RULE, now.source

        def answer(k: int, row: Row) -> Option:
            if k in choice.candidates:
                why = say("Its RHS has the fractional part {f}. {rule}", f=row.value % 1, rule=rule)
                return judged(choice, k, cell(self.name(row)), why, event, 0)
            why = [rule if row.value % 1 else "Its RHS is whole, so its cut would remove nothing."]
            return option(cell(self.name(row)), why, right=False)

        which: Question = {
            "topic": "the source row",
            "prompt": ["Which row is the source of the next cut?"],
            "hints": [["Look at the RHS."], [rule]],
            "options": [answer(k, row) for k, row in self._shown_rows(now)],
        }
        prompt = say(
            "Write the cut from the row of {x}: a sum of the nonbasic variables, which is "
            "at least the RHS.",
            x=self.name(source),
        )
        entries = [(name, source.entries[c] % 1) for c, name in self.columns(now)]
        entries.append((("name", "the RHS"), source.value % 1))
        asked = blanks("the cut", prompt, [FRACTIONAL_PART], entries, "for ${v}$")
        return [which, *(question | {"always": True} for question in asked)]

    def name(self, row: Row) -> Node:
        """Names a row's basic variable. The objective's is a maximum with whole coefficients."""
        if row.basic:
            return self.names.of(row.basic)
        factor = -self.problem.sign * common_denominator(self.problem.objective)
        goal = self.names.objective
        if constant := self.problem.constant:
            goal = formula("({z})", z=linear([(1, goal), (-constant, None)]))
        return linear([(factor, goal)])

    def columns(self, now: Round) -> list[tuple[int, Node]]:
        """Names the nonbasic variables, bar the artificial ones, which stay 0."""
        return [(c, self.names.of(v)) for c, v in enumerate(now.nonbasic) if not v.is_artificial]

    def _shown_rows(self, now: Round) -> list[tuple[int, Row]]:
        """Lists the rows to show.

        Of many, the source and the problem's own variables come first.
        """
        rows = [(k, row) for k, row in enumerate(now.rows) if row.basic or now.is_lexicographic]
        best = (now.choice.favourite, now.choice.winner) if now.choice else ()
        rows.sort(
            key=lambda pair: (
                pair[0] not in best,
                bool(pair[1].basic and pair[1].basic.role != "user"),
            )
        )
        return sorted(rows[:_MOST_ROWS], key=lambda pair: pair[0])

    def tableau(self, now: Round, source: Row | None = None) -> Table:
        columns, rows = self.columns(now), list[TableRow]()
        for _, row in self._shown_rows(now):
            entries = [self.name(row), *(row.entries[c] for c, _ in columns), row.value]
            rows.append({"cells": [*map(cell, entries), cell(row.value % 1) if source else []]})
            if row is source:
                rows[-1]["style"] = "winner"
        head: list[Text] = [["basic"], *(cell(name) for _, name in columns), ["RHS"]]
        note = (
            "A row reads: its basic variable, plus the entries times the nonbasic ones, is the RHS."
        )
        if len(rows) < len(now.rows) - 1:
            note += " Some rows are left out."
        aside: Text = ["fractional part"] if source else []
        return {
            "title": ["The optimal tableau"],
            "head": [*head, aside],
            "rows": rows,
            "style": "tableau",
            "rules": [1, len(head) - 1],
            "aside": len(head),
            "shows": "now",
            "note": [note],
        }

    @cached_property
    def _hull(self) -> list[Mark]:
        return self.picture.hull() if self.picture else []

    def _region(self, count: int, *, is_new: bool = False) -> list[Mark]:
        """Draws what is left by so many cuts, with their lines, bar that of one that is new."""
        if not (self.picture and count):
            return [*self._hull]
        earlier = self.cuts[: count - is_new][-_EARLIER_LINES:]
        lines = [mark for cut in earlier for mark in self.picture.boundary("beyond", cut)]
        return [*self.picture.part("subregion", tuple(self.cuts[:count])), *self._hull, *lines]
