"""The sparse factor, its orderings and their patterns."""

from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from small_problems import problems

import sagitta
from sagitta.arithmetic.dense import DenseWorkspace
from sagitta.arithmetic.float_form import FloatForm
from sagitta.arithmetic.sparse import workspace as sparse
from sagitta.arithmetic.sparse.orderings import order
from sagitta.arithmetic.sparse.patterns import pattern_of_a, pattern_of_r
from sagitta.catalogue.families import minimise
from sagitta.methods.registry import configure
from sagitta.model.settings import ORDERINGS


def random_form(seed, n=25, m=60):
    random = Random(seed)
    rows = (
        ({i: random.uniform(-1, 1) for i in random.sample(range(n), random.randint(1, 3))}, 1)
        for _ in range(m)
    )
    return minimise([1] * n, rows).normal_form


def wander(space, normals, seed, steps=700):
    """Seeded additions, removals and exchanges, among working sets that are well conditioned."""
    random = Random(seed)
    for _ in range(steps):
        members = space.members.tolist()
        p = random.choice([j for j in range(len(normals)) if j not in members])
        leaving = random.sample(members, min(len(members), random.choice((0, 0, 0, 1, 2))))
        after = [j for j in members if j not in leaving] + [p]
        if len(after) <= normals.shape[1] and np.linalg.cond(normals[after]) < 100:
            if random.random() < 0.5:
                space.express(p)  # as an exchange does, whose update reuses this solve
            for q in leaving:
                space.drop(q)
            space.add(p)
            yield len(leaving)


@pytest.mark.sweep
@pytest.mark.parametrize("ordering", ORDERINGS)
@pytest.mark.parametrize("seed", range(5))
def test_updates_and_downdates_agree_with_a_fresh_factor(seed, ordering):
    form = random_form(seed)
    normals = FloatForm.of(form).normals.toarray()
    space, removals = sparse.SparseWorkspace(form, configure(ordering=ordering)), 0
    for count in wander(space, normals, seed):
        removals += count
        members, r = space.factor()
        fresh = np.linalg.cholesky(normals[members] @ normals[members].T).T
        assert r == pytest.approx(fresh, abs=1e-10)
    assert removals > 100 and space.refactorings == 0
    pattern, inside = pattern_of_r(form, members, ordering), np.zeros(r.shape, dtype=bool)
    inside[pattern.rows, pattern.columns] = True
    assert not fresh[~inside].any()
    space.refactor()
    assert space.factor()[1] == pytest.approx(fresh, abs=1e-10)


@pytest.mark.parametrize("workspace", [DenseWorkspace, sparse.SparseWorkspace])
def test_solves_agree_with_least_squares(workspace):
    form = random_form(7)
    normals, space = FloatForm.of(form).normals.toarray(), workspace(form, configure())
    for _ in wander(space, normals, 7, 150):
        rows, ones = normals[space.members], np.ones(len(space.members))
        assert space.project(space.c)[0] == pytest.approx(np.linalg.pinv(rows.T) @ space.c)
        assert space.point() == pytest.approx(np.linalg.pinv(rows) @ ones)
        assert rows @ space.basic_point() == pytest.approx(ones)
        edges = np.linalg.pinv(rows.T) @ normals[:3].T
        assert space.edge_weights(np.arange(3)) == pytest.approx(1 + (edges**2).sum(axis=0))


def test_measured_error_triggers_a_refactoring():
    form = random_form(1)
    space = sparse.SparseWorkspace(form, configure())
    list(wander(space, FloatForm.of(form).normals.toarray(), 1, 60))
    y = space.project(space.c)[0]
    assert space.refactorings == 0
    space._r.values[:] *= 1 + 1e-7
    assert space.project(space.c)[0] == pytest.approx(y, abs=1e-12)
    assert space.refactorings == 1


@pytest.mark.sweep
@pytest.mark.parametrize("ordering", ORDERINGS)
@pytest.mark.parametrize("name", ["andrus:n=2500", "quandt-kuhn:n=2500,seed=2"])
def test_large_families_take_n_iterations(name, ordering):
    run = sagitta.solve(name, ordering=ordering)
    assert (run.arithmetic, run.status, run.iterations, run.notes) == (
        "sparse",
        "optimal",
        2500,
        (),
    )


def test_a_factor_too_large_falls_back_and_says_so():
    run = sagitta.solve("powell:m=4001", arithmetic="sparse")
    assert (run.status, run.arithmetic) == ("optimal", "float")
    assert "sparse factor would have more than" in run.notes[0]


@settings(max_examples=150)
@given(problems())
def test_an_ordering_is_a_permutation(problem):
    form = problem.normal_form
    normals = FloatForm.of(form).normals
    for ordering in ("natural", *ORDERINGS):
        variables, constraints = order(normals, ordering)
        assert (sorted(variables), sorted(constraints)) == (
            [*range(problem.n)],
            [*range(problem.m)],
        )
        pattern = pattern_of_a(form, ordering)
        picture = np.zeros(pattern.shape, dtype=bool)
        picture[pattern.rows, pattern.columns] = True
        assert (picture == (normals.toarray().T != 0)[np.ix_(variables, constraints)]).all()


def test_dmperm_finds_a_hidden_triangle():
    random, n = Random(3), 30
    names = random.sample(range(n), n)
    rows = [({names[i]: 1 for i in {j, *random.choices(range(j + 1), k=2)}}, 0) for j in range(n)]
    pattern = pattern_of_a(minimise([1] * n, random.sample(rows, n)).normal_form, "dmperm")
    assert (pattern.rows <= pattern.columns).all()


def test_colmmd_avoids_the_fill_of_an_arrow():
    n = 30
    form = minimise([1] * n, [([1] * n, 0), *(({i: 1}, 0) for i in range(1, n))]).normal_form
    sizes = [len(pattern_of_r(form, range(n), o).rows) for o in ("natural", "colmmd")]
    assert sizes == [n * (n + 1) // 2, 2 * n - 1]
