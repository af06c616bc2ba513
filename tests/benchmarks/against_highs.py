"""Times the solver beside HiGHS, in one run, and says which speed targets are met.

    python tests/benchmarks/against_highs.py [FOLDER OF MPS FILES]

Both get one thread and the best of several runs, in processor time. HiGHS has presolve off. Reading
and building a model are not timed. Our times include the ordering and the check in floats. The
confirmation in exact numbers is timed apart.
"""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean
from time import process_time

from threadpoolctl import threadpool_limits

import sagitta
from sagitta.verify.highs import highs_model

NETLIB = Path(__file__).resolve().parents[3] / "shared/inputs/netlib"
FAMILIES = {"andrus:n={}": "dmperm", "quandt-kuhn:n={},seed=1": "colmmd"}
SMALL, LARGE, REPEATS = 250, 2500, 5
# In a process of its own. Linux keeps ru_maxrss across exec, so VmHWM is the true peak there.
PEAK_MEMORY = """
import pathlib, resource, sys, sagitta
sagitta.solve(sys.argv[1], arithmetic="sparse", ordering=sys.argv[2])
if (status := pathlib.Path("/proc/self/status")).exists():
    print(int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024)
else:
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def seconds(action: Callable[[], object]) -> float:
    start = process_time()
    action()
    return process_time() - start


def timed(problem: sagitta.Problem, settings: dict[str, str]) -> tuple[float, float]:
    """Seconds in floats, and in exact numbers."""
    start = process_time()
    exact = sagitta.solve(problem, **settings).record.proving_seconds
    return process_time() - start - exact, exact


def race(problem: sagitta.Problem, **settings: str) -> tuple[sagitta.Run, float, float]:
    """The run, our time, and our time over HiGHS's."""
    run = sagitta.solve(problem, **settings)  # also loads whatever it needs
    ours, exact = map(min, zip(*(timed(problem, settings) for _ in range(REPEATS)), strict=True))
    models = [highs_model(problem) for _ in range(REPEATS)]
    for model in models:
        model.setOptionValue("threads", 1)
    theirs = min(seconds(model.run) for model in models)
    print(
        f"{problem.name:<26}{run.arithmetic:<8}{run.status:<12}{run.iterations:>10}"
        f"{ours * 1e3:>10.1f}{theirs * 1e3:>10.2f}{ours / theirs:>8.1f}{exact * 1e3:>10.1f}",
        flush=True,
    )
    return run, ours, ours / theirs


def family_targets(pattern: str, ordering: str) -> list[tuple[str, float, float]]:
    problems = [sagitta.load(pattern.format(n)) for n in (SMALL, LARGE)]
    races = [race(problem, arithmetic="sparse", ordering=ordering) for problem in problems]
    steps = [ours / run.iterations for run, ours, _ in races]
    entries = [sum(len(row.terms) for row in problem.constraints) for problem in problems]
    name = problems[1].name
    peak = subprocess.check_output([sys.executable, "-c", PEAK_MEMORY, name, ordering])
    return [
        (f"{name}: iterations", races[1][0].iterations, LARGE),
        (f"{name}: times HiGHS", races[1][2], 50),
        (f"{name}: peak MB", int(peak) / 1e6, 300),
        (f"{name}: an iteration, times n={SMALL}", steps[1] / steps[0], entries[1] / entries[0]),
    ]


def main(folder: Path) -> int:
    print(f"{'':<46}{'iterations':>10}{'ours ms':>10}{'HiGHS ms':>10}{'ratio':>8}{'exact ms':>10}")
    targets = [target for family in FAMILIES.items() for target in family_targets(*family)]
    if files := sorted(folder.glob("*.mps")):
        races = [race(sagitta.load(file)) for file in files]
        mean = geometric_mean(ratio for _, _, ratio in races)
        targets.append((f"{len(files)} files: geometric mean of times HiGHS", mean, 15))
        targets.append(("files with no verdict", sum(not run.certified for run, _, _ in races), 0))
        targets.append(
            ("files not confirmed exactly", sum(not r.record.proved for r, _, _ in races), 0)
        )
    else:
        print(f"No MPS files in {folder}, so the Netlib target is not measured.")
    print()
    for what, value, most in targets:
        verdict = "met" if value <= most else "MISSED"
        print(f"{what:<56}{value:>8.1f}  at most {most:<6.4g}{verdict}")
    return int(any(value > most for _, value, most in targets))


if __name__ == "__main__":
    import scipy.linalg  # noqa: F401  (the limit reaches only libraries that are loaded)

    with threadpool_limits(1):
        sys.exit(main(Path(sys.argv[1]) if len(sys.argv) > 1 else NETLIB))
