import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from sagitta.app import writing
from sagitta.cli.arguments import (
    inputs_named,
    notation_flags,
    note_other_methods_flags,
    read_problem,
    remind_of_the_books_start,
    solver_flags,
)
from sagitta.cli.solve_command import NO_VERDICT
from sagitta.engine.method import Settings
from sagitta.engine.solver import solve_problem
from sagitta.export import files
from sagitta.export.data import link_of
from sagitta.formats.reading import shown
from sagitta.methods.registry import configure_for, graphically, usual_method
from sagitta.model.errors import InputError, escaped
from sagitta.model.notation import take_notation
from sagitta.model.problem import Problem
from sagitta.stored import links
from sagitta.story.player_data import last_step

_KEYS = tuple(key for key in links.RULE_KEYS if key != "detours")


@click.command("export")
@click.argument("problem", metavar="PROBLEM")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE",
    required=True,
    help=f"Its ending chooses the format: {', '.join(files.ENDINGS)}.",
)
@click.option("--step", type=click.IntRange(0), help="The step to open at, or to draw.")
@click.option("--your-turn", is_flag=True, help="Open the HTML file in “your turn”.")
@click.option("--graphical", is_flag=True, help="Solve it by the graphical method.")
@click.option(
    "--sensitivity", is_flag=True, help="Write only the sensitivity report: .tex or .csv."
)
@click.option("--beamer", is_flag=True, help="Write the .tex file as slides, one for each beat.")
@click.option(
    "--against",
    multiple=True,
    metavar="RULES",
    help="Compare with a run such as options=snnns or method=simplex,enter=least-index.",
)
@solver_flags
@notation_flags
def command(
    problem: str,
    output: Path,
    step: int | None,
    your_turn: bool,
    graphical: bool,
    sensitivity: bool,
    beamer: bool,
    against: tuple[str, ...],
    relax: bool,
    **flags: Any,
) -> None:
    """Write PROBLEM, its run or its worked solution to a file."""
    files.check_ending(output.suffix)
    notation = take_notation(flags)
    writing.check([writing.Output(output)], inputs_named(problem))
    ending, model = output.suffix.lower(), read_problem(problem, relax=relax)
    panes = [configure_for(model, **flags), *(_pane(model, rules) for rules in against)]
    if len(panes) > links.MOST_PANES:
        raise InputError(f"a comparison has {links.MOST_PANES} runs at most, not {len(panes)}")
    if your_turn and (against or ending not in (".html", ".json")):
        raise InputError("--your-turn needs a single run in an .html or .json file")
    if beamer and ending != ".tex":
        raise InputError("--beamer needs a .tex file")
    if sensitivity and (ending not in (".tex", ".csv") or beamer or against):
        raise InputError("--sensitivity needs a single run in a .tex or .csv file, and no slides")
    if graphical:
        panes[0] = graphically(panes[0])
    if against and any(pane.method.traits.by_drawing for pane in panes):
        raise InputError("--graphical cannot be compared with a run")
    kind = f"-sensitivity{ending}" if sensitivity else files.SLIDES if beamer else ending
    if ending in files.PROBLEM_ENDINGS:
        written, solved = files.export_problem(model, ending), True
    else:
        runs = [replace(solve_problem(model, pane), notation=notation) for pane in panes]
        if step is not None and step > (last := max(map(last_step, runs))):
            raise InputError(f"there is no step {step}", hint=f"The steps go from 0 to {last}.")
        view = {
            "step": "" if step is None else str(step),
            "turn": "choices" if your_turn else "",
            **links.notation_keys(notation),
        }
        link = replace(link_of(runs), view={key: v for key, v in view.items() if v})
        written = files.export(runs, kind, link)
        solved = all(run.certified for run in runs)
        note_other_methods_flags(runs)
        remind_of_the_books_start(runs[0])
        notes = dict.fromkeys(note for run in runs for note in run.notes if note not in model.notes)
        written = replace(written, notes=(*notes, *written.notes))
    writing.write([writing.Output(output, written.text)], inputs_named(problem))
    for note in written.notes:
        click.echo(f"Note: {escaped(note)}", err=True)
    sys.exit(0 if solved else NO_VERDICT)


def _pane(model: Problem, text: str) -> Settings:
    """Reads the settings of one `--against`. What it does not name is at its default."""
    pairs = links.rule_pairs(text, "=")
    for key, value in pairs.items():
        if value is None or key.replace("_", "-") not in _KEYS:
            raise InputError(
                f"--against cannot use {shown(key)}",
                hint=f"Write NAME=VALUE, with commas between. The names are {', '.join(_KEYS)}.",
            )
    return links.settings_from(
        {"method": usual_method(model).name} | {key: value or "" for key, value in pairs.items()}
    )
