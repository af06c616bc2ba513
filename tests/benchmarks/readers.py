"""How the readers' time and memory grow with the input, and how fast the limits refuse.

Run: python tests/benchmarks/readers.py
"""

import gzip
import io
import random
import time
import tracemalloc
from contextlib import suppress
from fractions import Fraction

from openpyxl import Workbook

from sagitta import formats
from sagitta.model import limits
from sagitta.model.errors import InputError
from sagitta.model.problem import Constraint, Problem, terms_of

VARIABLES, USUAL_ROWS = 20, 200


def problem_with(rows):
    generator = random.Random(1)

    def numbers():
        return tuple(Fraction(generator.randint(-999, 999), 10) for _ in range(VARIABLES))

    constraints = tuple(Constraint(terms_of(numbers()), "<=", Fraction(j)) for j in range(rows))
    return Problem(tuple(f"x{i + 1}" for i in range(VARIABLES)), numbers(), constraints)


def as_workbook(problem):
    book, stream = Workbook(), io.BytesIO()
    book.active.append([None, *problem.variables])
    book.active.append([problem.sense, *map(float, problem.objective)])
    for row in problem.constraints:
        values = dict(row.terms)
        cells = [float(values.get(i, 0)) for i in range(problem.n)]
        book.active.append([None, *cells, row.relation, float(row.rhs)])
    book.save(stream)
    return stream.getvalue()


def as_latex(problem):
    rows = formats.write_text(problem).replace("<=", r"&\le").splitlines()
    return "\\begin{align}\n" + " \\\\\n".join(rows) + "\n\\end{align}"


FILES = {
    "typed": lambda problem: formats.write_text(problem).encode(),
    "LaTeX": lambda problem: as_latex(problem).encode(),
    "MPS": lambda problem: formats.write_mps(problem).text.encode(),
    "CPLEX LP": lambda problem: formats.write_lp(problem).text.encode(),
    "JSON": lambda problem: formats.write_json(problem).text.encode(),
    "CSV": lambda problem: formats.write_csv(problem).text.encode(),
    "xlsx": as_workbook,
}
PAST_A_LIMIT = {
    "1e999999999": b"max 1e999999999 x",
    "10,000 nested parentheses": b"max " + b"(" * 10_000 + b"x" + b")" * 10_000,
    "a million digits": b"max x; x <= " + b"9" * 999_000,
    "x1, ..., x999999999": b"max x1; x1, ..., x999999999 >= 0",
    "30,000 variables": b"max " + b"+".join(b"x%d" % k for k in range(30_000)),
    "50,001 constraints": b"max x\n" + b"x <= 1\n" * 50_001,
    "10 MB of typed text": b"max x\n" + b"x + x + x\n" * 1_000_000,
    "200 MB in a gzip file": gzip.compress(b" " * 10 * limits.FILE_BYTES, 1),
}


def seconds(data):
    """The least processor time of three readings, or refusals."""
    times = []
    for _ in range(3):
        began = time.process_time()
        with suppress(InputError):
            formats.read_bytes(data, "-")
        times.append(time.process_time() - began)
    return min(times)


def peak_bytes(data):
    tracemalloc.start()
    formats.read_bytes(data, "-")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main():
    print("| format | 200 rows | 2,000 rows | time ratio | memory ratio |\n|---|---|---|---|---|")
    for name, save in FILES.items():
        small, large = save(problem_with(USUAL_ROWS)), save(problem_with(10 * USUAL_ROWS))
        short, long = seconds(small), seconds(large)
        memory = peak_bytes(large) / peak_bytes(small)
        print(f"| {name} | {short:.3f} s | {long:.2f} s | {long / short:.1f} | {memory:.1f} |")
    narrow, wide = (seconds(b"max%s\nrow%s,<=,4" % ((b",1" * n,) * 2)) for n in (2_000, 20_000))
    print(
        f"\nA CSV of 20,000 columns takes {wide:.2f} s, {wide / narrow:.1f} times as long as 2,000."
    )
    print("\n| input | refused in |\n|---|---|")
    for name, data in PAST_A_LIMIT.items():
        print(f"| {name} | {seconds(data):.3f} s |")


if __name__ == "__main__":
    main()
