"""Seeded files, read and written beside lp_solve and GLPK themselves."""

import re
import shutil
import subprocess
from fractions import Fraction
from random import Random

import pytest

import sagitta
from sagitta.formats import read_bytes, write_lp, write_mps

SEEDS = range(60)
NAMES = ["x", "y", "z2", "w_1"]


@pytest.fixture
def lp_solve(need, tmp_path):
    program = need(shutil.which("lp_solve"), "needs lp_solve: apt install lp-solve")

    def run(text, *flags):
        (tmp_path / "in").write_text(text)
        said = subprocess.run([program, "-S1", *flags, "in"], cwd=tmp_path, capture_output=True)
        if value := re.search(rb"objective function: (\S+)", said.stdout):
            return "unbounded" if abs(float(value[1])) >= 1e29 else float(value[1])
        found = re.search(rb"infeasible|unbounded", said.stdout.lower())
        return found[0].decode() if found else said.stdout + said.stderr

    return run


@pytest.fixture
def glpk(need, tmp_path):
    program = need(shutil.which("glpsol"), "needs GLPK: apt install glpk-utils")

    def run(text, *flags):
        (tmp_path / "in").write_text(text)
        (tmp_path / "out").unlink(missing_ok=True)
        command = [program, *flags, "in", "--nopresol", "-o", "out"]
        said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
        report = (tmp_path / "out").read_text() if (tmp_path / "out").exists() else ""
        if "OPTIMAL" in report:
            return float(re.search(r"Objective: .*?(\S+) \(M", report)[1])
        if "UNBOUNDED" in report + said:
            return "unbounded"
        return "infeasible" if re.search("NO (PRIMAL )?FEASIBLE", said) else said

    return run


def ours(text, ending):
    run = sagitta.solve(read_bytes(text.encode(), f"a.{ending}").problem)
    return pytest.approx(float(run.objective), abs=1e-6) if run.status == "optimal" else run.status


def terms(dice, times=" ", signs=("+ ", "- ")):
    names = dice.sample(NAMES, dice.randint(2, 4))
    return " ".join(f"{dice.choice(signs)}{dice.randint(1, 9)}{times}{name}" for name in names)


def lp_solve_text(dice):
    lines = [f"{dice.choice(['max: ', 'min: ', ''])}{terms(dice)} + {dice.randint(0, 3)};"]
    lines.append(f"box: -40 <= {' + '.join(NAMES)} <= 40;")
    for k in range(dice.randint(1, 3)):
        left, limit = terms(dice, signs=("+ ", "- ", "", "- -")), dice.randint(0, 30)
        shapes = [
            f"{left} <= {limit};", f"{left} >= -{limit};", f"{limit} >= {left};",
            f"{left} + 2 < {limit} + 3 x;", f"-{limit + 1} <= {left} <= {limit};",
            f"r{k}: {left} <= {limit};\nr{k}: >= -9;", f"{left} = {limit};",
        ]  # fmt: skip
        lines.append(dice.choice(shapes))
    for name in NAMES:
        low, high = dice.randint(-6, 0), dice.randint(1, 9)
        shapes = [
            f"{name} <= {high};", f"{name} >= {low};\n{name} <= {high};", f"{name} = {low};",
            f"{name} <= {high};\n{name} <= {dice.randint(1, 9)};", f"-2 {name} >= -{high};",
            f"{name} >= {low};\n{name} >= {dice.randint(-6, 0)};", f"b{name}: {name} >= {low};",
            f"{name} >= -1e30;\n{name} <= {high};", f"{low} <= 2 {name} <= {high};",
        ]  # fmt: skip
        lines.append(dice.choice(shapes))
    return "\n".join([*lines, *[f"free {dice.choice(NAMES)};"] * (dice.random() < 0.2)]) + "\n"


def gmpl_text(dice):
    bounds = ["", " >= 0", " >= -3, <= 5", " >= 0 <= p", " <= 4", " = 2"]
    lines = [f"param p := {dice.randint(1, 9)} / 2;"]
    lines += [f"var {name}{dice.choice(bounds)};" for name in NAMES]
    lines.append(f"{dice.choice(['max', 'min'])}imize goal: {terms(dice, '*')};")
    for k in range(dice.randint(3, 6)):
        left, limit = terms(dice, " * "), dice.randint(1, 30)
        shapes = [f"{left} <= {limit}", f"-{limit} <= {left} <= p", f"p * ({left}) >= x - {limit}"]
        lines.append(f"{dice.choice(['s.t. ', 'subject to ', ''])}r{k}: {dice.choice(shapes)};")
    return "\n".join([*lines, "solve;", "display x;", "end;"]) + "\n"


@pytest.mark.parametrize("seed", SEEDS)
def test_lp_solve_text_means_what_it_does_there(seed, lp_solve, tmp_path):
    text = lp_solve_text(Random(seed))
    assert lp_solve(text, "-wlp", "own.lp", "-wfmps", "own.mps") == ours(text, "lp"), text
    assert ours((tmp_path / "own.lp").read_text(), "lp") == lp_solve(text)
    written = (tmp_path / "own.mps").read_text()
    assert ours(written, "mps") == lp_solve(text), written


@pytest.mark.parametrize("seed", SEEDS)
def test_gmpl_and_what_glpk_writes_mean_what_they_do_there(seed, glpk, tmp_path):
    text = gmpl_text(Random(seed))
    theirs = glpk(text, "--wlp", "own.lp", "--wmps", "own.mps", "-m")
    assert theirs == ours(text, "mod"), text
    assert theirs == ours((tmp_path / "own.lp").read_text(), "lp")
    written = (tmp_path / "own.mps").read_text()
    assert glpk(written, "--mps") == ours(written, "mps")


@pytest.mark.parametrize("seed", SEEDS)
def test_what_we_write_opens_there_or_says_why_not(seed, glpk, lp_solve):
    dice = Random(seed)
    text, ending = (gmpl_text(dice), "mod") if seed % 2 else (lp_solve_text(dice), "lp")
    problem, answer = read_bytes(text.encode(), f"a.{ending}").problem, ours(text, ending)
    lp, mps = write_lp(problem), write_mps(problem)
    trials = [
        (lp, glpk(lp.text, "--lp"), "GLPK"),
        (mps, glpk(mps.text, "--freemps"), "GLPK"),
        (mps, lp_solve(mps.text, "-fmps"), "lp_solve"),
    ]
    for written, theirs, program in trials:
        assert theirs == answer or any(program in note for note in written.notes)
    if problem.sense == "max" and problem.constant == Fraction(0):
        assert glpk(mps.text.replace("OBJSENSE\n    MAX\n", ""), "--max", "--freemps") == answer
