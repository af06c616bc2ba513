"""A formula beside its twin, a race beside GILP, and what-if beside its solve, in one run.

python tests/benchmarks/rules.py [FOLDER FOR GILP'S ENVIRONMENT]

Exits 1 if a target is missed.
"""

import json
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from time import process_time

from against_gilp import gilp_python

import sagitta
from sagitta.catalogue import ranges
from sagitta.engine.parametric import Parameter, pieces
from sagitta.engine.sensitivity import likely_basis

PROBLEMS = "random:n=10,m=10,seed=1..100"
RULES = (
    "dantzig",
    "bland",
    "devex",
    "random",
    "steepest-edge",
    "greatest-improvement",
    "zadeh",
    "shadow-vertex",
)
TWINS = (
    ("simplex", "dantzig", "=gain"),
    ("simplex", "steepest-edge", "=gain^2/edge2"),
    ("simplex", "greatest-improvement", "=gain*step"),
    ("sagitta", "normalised", "=violation^2/norm2"),
)
# GILP has these four rules, and runs each twice.
GILPS_RACE = """
import json, sys, time, numpy as np
from gilp.simplex import LP, simplex
problems, began = json.load(sys.stdin), time.process_time()
for arrays in problems:
    for rule in ("bland", "min_index", "dantzig", "greatest_ascent") * 2:
        simplex(LP(*map(np.array, arrays)), pivot_rule=rule)
print(time.process_time() - began)
"""


def seconds(work, repeats=1):
    """The least processor time of some repeats."""
    times = []
    for _ in range(repeats):
        began = process_time()
        work()
        times.append(process_time() - began)
    return min(times)


def twins():
    for method, *rules in TWINS:
        ours, typed = (
            seconds(
                partial(
                    sagitta.compare, "random:seed=1..20", {"": {"method": method, "enter": rule}}
                ),
                3,
            )
            for rule in rules
        )
        yield f"{rules[1]} against {rules[0]}", typed, ours, 1.5


def race(python):
    arrays = (sagitta.load(name).arrays() for name in ranges.members(PROBLEMS))
    given = [[a["A_ub"].tolist(), a["b_ub"].tolist(), (-a["c"]).tolist()] for a in arrays]
    command = [python, "-c", GILPS_RACE]
    theirs = float(subprocess.check_output(command, input=json.dumps(given), text=True))
    rules = {rule: {"method": "simplex", "enter": rule} for rule in RULES}
    return "a race against GILP", seconds(partial(sagitta.compare, PROBLEMS, rules)), theirs, 1


def what_if():
    problem = sagitta.load("random:n=200,m=200")
    tight = likely_basis(sagitta.solve(problem))
    solve = seconds(partial(sagitta.solve, problem), 2)
    walk = seconds(partial(pieces, problem, Parameter("rhs", tight[0]), tight))
    return "what-if against its solve", solve + walk, solve, 5


def main():
    with tempfile.TemporaryDirectory() as scratch:
        python = gilp_python(Path(sys.argv[1]) if sys.argv[1:] else Path(scratch, "gilp"))
        rows = [*twins(), race(python), what_if()]
    print(f"{'seconds':45}{'this':>8}{'that':>8}{'ratio':>8}{'target':>8}")
    for label, this, that, target in rows:
        missed = "MISSED" * (this / that > target)
        print(f"{label:45}{this:8.3f}{that:8.3f}{this / that:8.2f}{target:8}", missed)
    return any(this / that > target for _, this, that, target in rows)


if __name__ == "__main__":
    sys.exit(main())
