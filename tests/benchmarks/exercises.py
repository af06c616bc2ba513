"""How long 30 sheets with their key take, and how near the search comes to giving up.

Run: python tests/benchmarks/exercises.py [SEEDS]
"""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from sagitta.teaching.tasks.registry import make, spec_for
from sagitta.teaching.tasks.sagitta.free_search import MOST_DRAWS
from sagitta.teaching.tasks.sagitta.kinds import KINDS


def seconds(*flags):
    """Of the whole command, start-up included."""
    began = time.perf_counter()
    command = [sys.executable, "-m", "sagitta", "exercise", *map(str, flags)]
    status = subprocess.run(command, capture_output=True).returncode
    return f"{time.perf_counter() - began:.1f} s" + " (refused)" * (status != 0)


def draws(seed, request):
    reports = []
    make(seed, request, lambda words, share: reports.append(words))
    return len(reports)


def main(seeds):
    print(f"| shows | variables | HTML | LaTeX | most draws of {MOST_DRAWS}, in {seeds} seeds |")
    print("|---|---|---|---|---|")
    with TemporaryDirectory() as folder:
        for shows in KINDS:
            for n in (2, 3):
                flags = ("--shows", shows, "--variables", n, "--count", 30, "-o")
                html, tex = (seconds(*flags, Path(folder, name)) for name in ("a.html", "a.tex"))
                most = max(draws(seed, spec_for("free", n, shows)) for seed in range(seeds))
                print(f"| {shows} | {n} | {html} | {tex} | {most} |", flush=True)
    print("known to be impossible:", seconds("--shows", "restart", "--options", "tnnnt"))
    hopeless = ("--shows", "shrink", "--variables", 3, "--steps", 3, "--options", "tnnnt")
    print("searched in vain:", seconds(*hopeless))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)
