"""Large or long input gets an answer or a refusal, in bounded memory, and budgets are obeyed."""

import subprocess
import sys
import time
from fractions import Fraction
from random import Random

import pytest
from click.testing import CliRunner

import sagitta
from sagitta.app.jobs.size import quick_as_asked
from sagitta.cli import main, time_limit
from sagitta.formats import read_text
from sagitta.methods.registry import configure

CAPPED = """
import resource, sys, sagitta
resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
try:
    print(sagitta.solve(sys.argv[1], method=sys.argv[2]).status)
except sagitta.InputError as error:
    print(error.code)
"""


@pytest.mark.sweep
@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
@pytest.mark.parametrize(
    ("text", "method", "ending"),
    [
        ("max x1+...+x20000; x1+...+x20000<=1", "simplex-on-dual", "optimal"),
        ("min x1+...+x9000; x_i>=1 for all i", "simplex", "limit"),
        ("max x + y; " + "x + y <= 1; " * 10_000 + "x, y >= 0", "simplex", "optimal"),
        ("min x + y; " + "x + y >= 1; " * 10_000, "simplex", "limit"),
    ],
    ids=["wide", "square", "tall", "tall with surpluses"],
)
def test_a_dictionary_fits_in_memory_or_is_refused(text, method, ending):
    command = [sys.executable, "-P", "-c", CAPPED, text, method]
    assert subprocess.check_output(command, text=True).strip() == ending


def never_ends(*_, **__):
    while True:
        time.sleep(0.01)


@pytest.mark.parametrize(
    ("phase", "status", "words"),
    [
        ("cli.solve_command.read_problem", 2, "ran out while the problem was read"),
        ("methods.simplex.primal.Simplex.first_dictionary", 1, "No verdict: the time budget"),
        ("methods.simplex.primal.Simplex.apply", 1, "No verdict: the time budget"),
        ("engine.checking.repaired", 0, "only to a tolerance"),
        ("story.text.transcript.with_detail", 0, "ran out while the steps were told"),
    ],
)
def test_every_phase_obeys_the_budget(phase, status, words, monkeypatch):
    flags = ["km03", "--method", "simplex", "--arithmetic", "float", "--seconds", "1"]
    sagitta.solve("km03", method="simplex", arithmetic="float")  # loads what it needs
    monkeypatch.setattr(time_limit, "GRACE_SECONDS", 0.05)
    monkeypatch.setattr(f"sagitta.{phase}", never_ends)
    result = CliRunner().invoke(main, ["solve", *flags, *["--steps"] * ("story" in phase)])
    assert result.exit_code == status and words in result.output


def test_long_fractions_go_to_floats_and_to_a_worker():
    dice = Random(1)

    def row():
        numbers = (Fraction(dice.getrandbits(660), dice.getrandbits(660)) for _ in range(20))
        return " + ".join(f"{number} x{i}" for i, number in enumerate(numbers))

    problem = sagitta.load(f"max {row()}; {'; '.join(f'{row()} <= 1' for _ in range(20))}; x >= 0")
    assert not quick_as_asked(problem, configure(arithmetic="float"))
    run = sagitta.solve(problem)
    assert (run.status, run.arithmetic) == ("optimal", "float")


def test_one_constraint_too_many_is_refused_before_any_is_parsed(monkeypatch):
    monkeypatch.setattr("sagitta.formats.typed.reader.tokenize", pytest.fail)
    with pytest.raises(sagitta.InputError, match="50,000 constraints"):
        read_text("max z = x\n" + "x + y <= 1\n" * 50_001)
