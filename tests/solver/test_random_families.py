import hashlib

import numpy as np
import pytest

import sagitta
from sagitta.arithmetic.float_form import FloatForm
from sagitta.stored import links
from sagitta.teaching.lessons.attempt import Attempt
from sagitta.teaching.lessons.reader import read_lesson


def data(name):
    return FloatForm.of(sagitta.load(name).normal_form)


def test_quandt_kuhn_is_sparse_and_well_conditioned():
    matrix = data("quandt-kuhn:n=200,seed=3").normals.toarray()[:200]
    assert np.count_nonzero(matrix) == 200 and matrix.max() <= 1000
    assert 15 < np.linalg.cond(matrix) <= 20


@pytest.mark.parametrize(
    ("m", "n", "density"), [(50, 25, 0.3), (200, 150, 0.02), (6, 2, 1), (1, 1, 1)]
)
def test_the_rotated_chen_has_orthonormal_rows_and_its_density(m, n, density):
    form = data(f"chen:m={m},n={n},density={density},rotated=1")
    normals = form.normals.toarray()
    assert normals.T @ normals == pytest.approx(np.eye(n))
    assert density * m * n <= form.normals.nnz <= density * m * n + m
    assert sorted(form.b) == [0] * (m - 1) + [1]


@pytest.mark.parametrize(
    ("family", "digest"),
    [
        ("quandt-kuhn:", "889f9b8e1880"),
        ("chen:rotated=1,", "11f2f94d2721"),
        ("chen:", "6b97ff9c6dbe"),
        ("random:", "fdb8445dfbcc"),
    ],
)
def test_a_seed_fixes_the_problem_on_every_machine(family, digest):
    first, second = (sagitta.load(f"{family}seed={seed}").constraints for seed in (1, 2))
    assert first != second
    assert (
        hashlib.sha256(repr([(r.terms, r.rhs) for r in first]).encode()).hexdigest()[:12] == digest
    )


@pytest.mark.parametrize(
    "name", ["chen:m=10,n=20", "chen:m=3000,n=2000,density=1", "chen:density=2", "quandt-kuhn:n=0"]
)
def test_limits(name):
    with pytest.raises(sagitta.InputError):
        sagitta.load(name)


@pytest.mark.parametrize(("m", "n", "density"), [(50, 25, 0.3), (200, 150, 0.02), (6, 2, 1)])
def test_chen_has_unit_rows_a_condition_near_1_and_its_density(m, n, density):
    normals = data(f"chen:m={m},n={n},density={density}").normals.toarray()
    assert np.linalg.norm(normals, axis=0) == pytest.approx(np.ones(n))
    assert np.linalg.cond(normals) < 1.5 and normals.any(axis=1).all()
    assert density * m * n <= np.count_nonzero(normals) <= density * m * n + 16


def test_links_and_lessons_of_version_1_keep_their_chen():
    for name in ("chen", "chen:m=6,n=3,seed=2"):
        old = links.from_parameters({"problem": name})
        assert old.problem.endswith("rotated=1") and links.to_parameters(old)["v"] == "1"
        assert links.from_parameters(links.to_parameters(old)) == old
        assert links.from_parameters(links.to_parameters(links.Link(name))).problem == name
        for version, wanted in ((1, old.problem), (2, name)):
            text = (
                f"---\nversion: {version}\ntitle: T\ngoal: G\n---\n```run a\nproblem: {name}\n```"
            )
            assert Attempt(read_lesson(text)).link("a").problem == wanted
