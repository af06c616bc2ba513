"""The article's traces, answers and iteration counts."""

from fractions import Fraction

import pytest
from known import ANSWERS, LINEAR, TRACES, TRAPS

import sagitta
from sagitta.methods.registry import with_iterations


def replay(trace, **more):
    rules = {key: trace[key] for key in ("options", "point", "ties")}
    return sagitta.solve(trace["problem"], arithmetic="exact", **rules, **more)


def count(name, add="t", enter="t"):
    return sagitta.solve(name, options=f"{add}nnn{enter}", arithmetic="exact").iterations


def test_every_trace_is_here():
    assert len(TRACES) == 330


@pytest.mark.parametrize("trace", TRACES)
def test_trace(trace):
    run = replay(trace, guard=False)
    assert [[s.kind, s.entering, list(s.leaving)] for s in run.steps] == trace["steps"]
    found_ray = any(event.kind == "ray" for event in run.record.events)
    assert ("ray" if found_ray else run.status) == trace["end"]
    guarded = replay(trace)
    assert guarded.status == ANSWERS[trace["problem"]]["status"]
    assert guarded.to_dict()["guard_fired"] or trace["end"] != "cycle"


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize("method", with_iterations())
@pytest.mark.parametrize("name", LINEAR)
def test_answer(name, method, arithmetic):
    run, answer = sagitta.solve(name, method=method, arithmetic=arithmetic), ANSWERS[name]
    assert run.status == answer["status"]
    if "objective_about" in answer:
        assert float(run.objective) == pytest.approx(answer["objective_about"])
    elif answer["objective"] is None:
        assert run.objective is None
    elif arithmetic == "exact":
        assert run.objective == Fraction(answer["objective"])
    else:
        slack = 1e-3 if name.startswith("stojkovic") else 1e-9
        assert run.objective == pytest.approx(
            float(Fraction(answer["objective"])), abs=slack, rel=1e-7
        )


@pytest.mark.parametrize("method", with_iterations())
@pytest.mark.parametrize("trap", TRAPS)
def test_trap(trap, method):
    run = sagitta.solve(trap["text"], method=method)
    assert (run.status, run.to_dict()["objective"]) == (trap["status"], trap["objective"])


@pytest.mark.parametrize(
    ("m", "iterations"),
    [(3, 2), (4, 1), (5, 2), (6, 2), (7, 3), (9, 3), (10, 3), (11, 4), (25, 4), (50, 5), (101, 6)],
)
def test_powell(m, iterations):
    assert count(f"powell:m={m}") == iterations
    assert count(f"powell:m={m}", add="b") == min(iterations, 2)


def test_powell_past_the_exact_limit():
    assert [sagitta.solve(f"powell:m={m}").iterations for m in (250, 499, 500)] == [7, 9, 1]
    with pytest.raises(sagitta.InputError, match="exact only up to"):
        count("powell:m=499")


@pytest.mark.parametrize(
    ("options", "first", "second"),
    [
        ("tnnnt", 6, 9), ("snnns", 8, 12), ("bnnnt", 9, 10), ("annns", 8, 12),
        ("tnsnt", 6, 11), ("snsns", 8, 16), ("bnsnt", 11, 12), ("ansns", 15, 13),
    ],
)  # fmt: skip
def test_table_4(options, first, second):
    runs = [sagitta.solve(f"stojkovic-{k}", options=options) for k in (1, 2)]
    assert [run.iterations for run in runs] == [first, second]


@pytest.mark.sweep
@pytest.mark.parametrize("mu", [3, 4, 5, 10])
@pytest.mark.parametrize("n", range(3, 9))
def test_table_5(n, mu):
    odd, wide = n % 2, mu >= 5
    expected = {
        ("s", "t"): (n + 2**n - 1, n) if wide else (n + 2 ** (n - 1), n + 2 ** (n - 1) - 1),
        ("s", "b"): (n + (2 ** (n + 1) - 2 + odd) // 3, n + (2**n - 1 - odd) // 3),
        ("t", "t"): (n + 1, n) if wide else (n + 2, n + 1),
        ("t", "s"): (n + 3, n + 3),
        ("t", "a"): (2 * n, 2 * n - 1),
        ("t", "b"): (2 * n, 2 * n - 1),
    }
    for (enter, add), pair in expected.items():
        for mode in (3, 4):
            names = (f"klee-minty:n={n},mu={mu},mode={sign * mode}" for sign in (-1, 1))
            assert tuple(count(name, add, enter) for name in names) == pair


@pytest.mark.parametrize(
    ("n", "beta", "delta", "iterations"),
    [
        (3, 2, 5, 5), (6, 2, 9, 20), (6, 3, 9, 20), (6, 4, 9, 20), (8, 2, 10, 32), (8, 3, 10, 32),
        (10, 2, 8, 46), (10, 4, 10, 46), (12, 2, 8, 62), (12, 2, 10, 62),
    ],
)  # fmt: skip
def test_table_6(n, beta, delta, iterations):
    assert count(f"goldfarb:n={n},beta={beta},delta={delta}") == iterations


@pytest.mark.parametrize("n", range(3, 9))
def test_table_7(n):
    obtuse = ((5, 9, 15, 27, 49, 93)[n - 3], (8, 14, 26, 48, 92, 178)[n - 3])
    expected = {
        ("t", "t"): (n + 1, n + 2),
        ("t", "ab"): (2 * n - 1, 2 * n),
        ("s", "t"): (2 ** (n - 1) + n - 1, 2 ** (n - 1) + n),
        ("s", "ab"): obtuse,
    }
    for (enter, adds), pair in expected.items():
        for add in adds:
            counts = [count(f"clausen:n={n},mode={mode}", add, enter) for mode in range(4)]
            assert counts == [n, pair[0], n, pair[1]]


def test_andrus_takes_n_iterations():
    assert [count(f"andrus:n={n}") for n in (1, 5, 30)] == [1, 5, 30]
