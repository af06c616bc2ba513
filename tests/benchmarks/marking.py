"""Setting and marking homework for a class of 60, by the commands. Exits 1 past a minute.

python tests/benchmarks/marking.py
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from sagitta.teaching.homework.assignment import read_assignment

sys.path.insert(0, str(Path(__file__).parents[1]))
from homework.students import hand_in, perfect

STUDENTS, MOST_SECONDS = 60, 60
FLAGS = [
    "graphical",
    "simplex",
    "simplex --phase-one two-phase",
    "simplex --phase-one big-m --variables 3",
    "simplex --shows degenerate",
    "dual",
    "duality",
    "sensitivity",
    "sagitta",
    "model",
    "tableau",
    "slackness",
    "branch",
    "cuts",
]


def timed(*arguments):
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-P", "-m", "sagitta", *map(str, arguments)],
        check=True,
        capture_output=True,
    )
    return time.perf_counter() - start


def one_class(flags, folder):
    (folder / "class.txt").write_text("\n".join(f"Student {k}" for k in range(STUDENTS)))
    making = timed("assign", folder / "class.txt", "-o", folder / "hw", "--task", *flags.split())
    (folder / "in").mkdir()
    for paper in read_assignment((folder / "hw/teacher/assignment.json").read_bytes()).papers:
        (folder / f"in/{paper.stem}.json").write_text(hand_in(paper, perfect(paper.exercises[0])))
    marking = timed("mark", folder / "hw", folder / "in", "-o", folder / "grades.csv")
    assert (folder / "grades.csv").read_text().count("100.0") == STUDENTS
    return making, marking


def main():
    print(f"{'--task':42}{'assign':>8}{'mark':>8}{'of 60 s':>9}")
    shares = []
    for flags in FLAGS:
        with tempfile.TemporaryDirectory() as scratch:
            making, marking = one_class(flags, Path(scratch))
        shares.append((making + marking) / MOST_SECONDS)
        print(f"{flags:42}{making:8.1f}{marking:8.1f}{shares[-1]:9.2f}")
    return max(shares) > 1


if __name__ == "__main__":
    sys.exit(main())
