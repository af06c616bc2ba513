import json
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import click

from sagitta.cli.arguments import read_problem, reading_flags
from sagitta.cli.terminal import printable
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.story.tables.statement import brief_constraint
from sagitta.story.text.tree import plain
from sagitta.teaching.tasks.modelling import feedback
from sagitta.teaching.tasks.modelling.comparison import Comparison
from sagitta.teaching.tasks.modelling.reading import in_variables_of

MOST_VARIABLES, MOST_CONSTRAINTS = 30, 80


@click.command("check-model")
@click.argument("reference")
@click.argument("answer")
@click.option("--json", "as_json", is_flag=True, help="Print the verdict as JSON.")
@reading_flags
def command(reference: str, answer: str, as_json: bool, relax: bool) -> None:
    """Tell whether two models are the same, or give a plan that tells them apart.

    Each is a file, a name from the catalogue, or typed text.
    """
    models = []
    for name, argument in (("the reference", reference), ("the answer", answer)):
        try:
            models.append(_model(argument, relax=relax))
        except InputError as error:
            error.source = error.source or name
            raise
    comparison = Comparison(models[0], in_variables_of(*models))
    if as_json:
        return click.echo(json.dumps(_as_dict(comparison)))
    if comparison.is_equivalent:
        click.echo("The models are the same.")
    if witness := comparison.witness:
        click.echo(printable(plain(feedback.witness_in_words(comparison, {}, witness))))
    if comparison.misranked:
        click.echo(printable(plain(feedback.ranking_in_words(comparison, {}))))


def _model(argument: str, *, relax: bool) -> Problem:
    problem = read_problem(argument, relax=relax)
    problem.require_continuous("the check of a model")
    if problem.n > MOST_VARIABLES or problem.m > MOST_CONSTRAINTS:
        raise InputError(
            f"a model to check has at most {MOST_VARIABLES} variables and "
            f"{MOST_CONSTRAINTS} constraints",
            code="limit",
        )
    if not problem.is_rational:
        raise InputError("a model to check needs numbers that are fractions")
    return problem


def _as_dict(models: Comparison) -> dict[str, Any]:
    def named(x: Sequence[Fraction]) -> dict[str, str]:
        return dict(zip(models.reference.variables, map(str, x), strict=True))

    found: dict[str, Any] = {"equivalent": models.is_equivalent, "witness": None}
    if models.witness:
        x, allowed_by, j = models.witness
        other = models.reference if allowed_by == "answer" else models.answer
        breaks = other.constraints[j].name or brief_constraint(other, j)
        found["witness"] = {"x": named(x), "allowed_by": allowed_by, "breaks": breaks}
    if models.misranked:
        found["plans"] = [
            {
                "x": named(x),
                "reference": str(models.reference.value_at(x)),
                "answer": str(models.answer.value_at(x)),
            }
            for x in models.misranked
        ]
    return found
