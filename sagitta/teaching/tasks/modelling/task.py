"""The task of writing a story's model."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

from sagitta.export.picture.sheet import Sheet
from sagitta.model.duality import sign_constraint, sign_constraints, signs_of
from sagitta.model.errors import InputError, sentence
from sagitta.model.problem import Constraint, Problem, Sense
from sagitta.model.slacks import main_rows
from sagitta.story.tables.statement import constraint, objective
from sagitta.story.text.tree import Text, cell, commas, decimals_if, say, variable
from sagitta.teaching.tasks.dice import Dice, number_from
from sagitta.teaching.tasks.modelling import feedback
from sagitta.teaching.tasks.modelling.comparison import Comparison, Witness, halves_of
from sagitta.teaching.tasks.modelling.reading import LONGEST, read_model
from sagitta.teaching.tasks.modelling.stories import STORIES
from sagitta.teaching.tasks.search import SmallProblem
from sagitta.teaching.tasks.task import (
    Answers,
    ExerciseSpec,
    Item,
    Offer,
    Part,
    Task,
    blank,
    form_part,
    not_done,
    only,
)
from sagitta.teaching.tasks.variants import Template, gap_from, retold, stated_in

WORTH = 2  # of the objective, and of each constraint
ANY_STORY = "any"
_NOT_THEIR_STORY = "Too few of the numbers come from your story for this to count."
_NOT_SAID = "None of your constraints says just this."


class Modelling(Task):
    """The task of writing a linear program for a story."""

    title, counts, generator = "Modelling", "constraints", 3
    most_variables = most_rows = 16
    hides_its_problem = True

    @classmethod
    def offers(cls, phase_one: str) -> Mapping[str, Offer]:
        size = {0: (0,)}  # which is the story's own
        stories = {name: Offer(story.kind, size) for name, story in STORIES.items()}
        return {ANY_STORY: Offer("the seed picks the story", size)} | stories

    @classmethod
    def find(
        cls, seed: int, spec: ExerciseSpec, between_draws: Callable[[], None]
    ) -> tuple[ExerciseSpec, Problem]:
        """Gives a story with other numbers. The first dozen seeds go through the first dozen."""
        name = list(STORIES)[(seed - 1) % 12] if spec.shows == ANY_STORY else spec.shows
        story, template = STORIES[name], _template(name)
        spec = replace(spec, shows=name, meanings=tuple(story.meanings.items()))
        between_draws()
        gap = gap_from([cls(template.problem, spec)])
        variant = template.vary(Dice(number_from(seed, spec.task, name)), gap)
        if variant is None:
            raise InputError(f"no such problem was found for seed {seed}", hint="Try another seed.")
        return replace(spec, story=retold(story.text, variant.values)), variant.problem

    @classmethod
    def gap(cls, small: SmallProblem, spec: ExerciseSpec) -> int:
        return 0

    @classmethod
    def suits(cls, problem: Problem, spec: ExerciseSpec) -> bool:
        return problem.n <= cls.most_variables

    def instructions(self) -> list[Text]:
        meanings, names = dict(self.spec.meanings), self.problem.variables
        listed = [
            node
            for name in names
            for node in (
                ", ",
                *cell(variable(name)),
                *([f" for the {meanings[name]}"] if name in meanings else []),
            )
        ]
        words = (
            "Type the objective on the first line, as in “max 3a + 2b”, and then one constraint a "
            "line, as in “a + 2b <= 10”. A variable may be negative unless you say otherwise."
        )
        return [["Write a linear program for this. Use ", *listed[1:], "."], [words]]

    def hints(self) -> list[Text]:
        return [
            ["What is to be as large or as small as can be? How much does one unit of each add?"],
            ["Take one limit or need at a time. Its two sides must count the same thing."],
            ["A share of a total is linear too: “a is at most 30%” is a <= 0.3(a + b)."],
            ["Can an amount be negative? If not, that is a constraint too."],
        ]

    def form(self) -> list[Part]:
        field = blank("text", "Your model", size=24)
        field[1].update(lines=self.most_rows // 2, longest=LONGEST)
        return [form_part("model", "Your model", [[[field]]])]

    def key(self) -> list[Text]:
        problem = self.problem
        with decimals_if(problem.has_decimals):
            rows = [
                cell(constraint(problem, j)) + ([f"  ({row.name})"] if row.name else [])
                for j, row in enumerate(problem.constraints)
                if j in self.rows
            ]
            signs = [constraint(problem, j) for j in self.signs]
            goal = say(f"{problem.sense} {{f}}", f=objective(problem))
        return [goal, *rows, *([commas(signs, len(signs))] if signs else [])]

    @property
    def rows(self) -> list[int]:
        return main_rows(self.problem)

    @property
    def signs(self) -> list[int]:
        return sorted(sign_constraints(self.problem).values())

    @property
    def out_of(self) -> int:
        return WORTH * (1 + len(self.rows)) + bool(self.signs)

    def _step(self, j: int) -> str:
        name = self.problem.constraints[j].name
        return f"The constraint on {name}" if name else f"Constraint {j + 1}"

    def mark(self, answers: Answers) -> list[Item]:
        text = self.typed_text(answers)
        if not text.strip():
            return [not_done("The model", self.out_of)]
        answer, has_objective, troubles = read_model(text, self.problem, dict(self.spec.meanings))
        items = [Item("Left out", 0, [sentence(each)]) for each in troubles]
        if answer is None:
            return [*items, Item("The model", self.out_of, ["It cannot be read."])]
        righted = _with_signs_of(self.problem, answer)
        marked = self._marked(righted, has_objective=has_objective)
        if righted != answer:
            turned = Item("The signs", 1, ["A variable's sign is the wrong way round."])
            marked = [turned if each.step == turned.step else each for each in marked]
        return [*items, *marked]

    def _marked(self, answer: Problem, *, has_objective: bool) -> list[Item]:
        """Marks a model that could be read."""
        models = Comparison(self.problem, answer)
        goal = self._objective(models) if has_objective else not_done("The objective", WORTH)
        if models.witness is None:
            right = [*map(self._step, self.rows), *(["The signs"] if self.signs else [])]
            return [goal, *(Item(step, 0, []) for step in right)]
        marked = [goal, *self._constraints(models, has_objective=goal.lost < WORTH)]
        if self._is_of_other_numbers(answer):
            worths = {"The signs": 1}
            marked = [
                each
                if each.lost
                else Item(each.step, worths.get(each.step, WORTH), [_NOT_THEIR_STORY])
                for each in marked
            ]
        return marked

    def _is_of_other_numbers(self, answer: Problem) -> bool:
        """Tells whether most right-hand sides are not from this story, as in a classmate's model.

        One such is a slip. Variants share constraints, such as x ≤ y, which then show no work.
        """
        own = {*map(abs, self.problem.numbers), *stated_in(self.spec.story), 0}
        true = {half for j in self.rows for half in halves_of(self.problem, j)}
        foreign = sum(
            abs(row.rhs) not in own and true.isdisjoint(halves_of(answer, j))
            for j, row in enumerate(answer.constraints)
        )
        return foreign > 1 and 2 * foreign > sum(bool(row.rhs) for row in answer.constraints)

    def _objective(self, models: Comparison) -> Item:
        step = "The objective"
        if models.misranked is None:
            return Item(step, 0, [])
        sense: Sense = "max" if models.answer.sense == "min" else "min"
        is_only_turned = (
            replace(models, answer=replace(models.answer, sense=sense)).misranked is None
        )
        words = feedback.ranking_in_words(models, dict(self.spec.meanings))
        return Item(step, 1 if is_only_turned else WORTH, words)

    def _constraints(self, models: Comparison, *, has_objective: bool) -> list[Item]:
        """Marks each constraint.

        One of the student's that is too tight stands for a missing one.
        """
        told = partial(feedback.witness_in_words, models, dict(self.spec.meanings))
        too_tight, items = list(models.too_tight), []
        missed = {j: models.too_loose(j, sensible=True) for j in self.rows if not models.has(j)}
        for j in self.rows:
            if j not in missed:
                items.append(Item(self._step(j), 0, []))
                continue
            own = too_tight.pop(_likest(models, j, too_tight)) if too_tight else None
            plan = missed[j] or own
            items.append(Item(self._step(j), WORTH, told(plan) if plan else [_NOT_SAID]))
        if self.signs:
            plans = (models.too_loose(j) for j in self.signs if not models.has(j))
            words = next(map(told, filter(None, plans)), Text())
            # Every model of a class has the same signs, so by themselves they show no work.
            if not words and not has_objective and len(missed) == len(self.rows):
                words = ["They count only with the objective or a constraint."]
            items.append(Item("The signs", int(bool(words)), words))
        return items + [Item("A constraint too many", WORTH, told(plan)) for plan in too_tight]

    def typed_text(self, answers: Answers) -> str:
        return only(answers, "model").get("text", "")

    def picture(self, answers: Answers) -> Sheet | None:
        text = self.typed_text(answers)
        answer, has_objective, _ = read_model(text, self.problem, dict(self.spec.meanings))
        if answer is None or answer.n != 2:
            return None
        models = Comparison(self.problem, answer)
        plans = [models.witness.x] if models.witness else models.misranked if has_objective else ()
        return feedback.picture_of(answer, plans or ())


def _with_signs_of(reference: Problem, answer: Problem) -> Problem:
    """Turns round each sign of a model that is opposite to the reference's."""
    rows, wanted, given = list(answer.constraints), signs_of(reference), signs_of(answer)
    for i, j in sign_constraints(answer).items():
        if given[i] == -wanted[i]:
            rows[j] = sign_constraint(i, wanted[i])
    return replace(answer, constraints=tuple(rows))


def _likest(models: Comparison, j: int, plans: Sequence[Witness]) -> int:
    """Finds the plan whose constraint shares most numbers with one of the reference's."""

    def numbers(row: Constraint) -> set[object]:
        return {*row.terms, row.rhs, *(i for i, _ in row.terms)}

    wanted, own = numbers(models.reference.constraints[j]), models.answer.constraints
    return max(range(len(plans)), key=lambda k: len(wanted & numbers(own[plans[k].breaks])))


@cache
def _template(name: str) -> Template:
    return Template(STORIES[name].model, STORIES[name].text, is_hidden=True)
