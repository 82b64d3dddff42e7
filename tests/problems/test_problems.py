"""Problems: their values, their constants, and what they refuse."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

import vi_lab as vi


def test_value_and_residual():
    problem = vi.LVI([[2, 1], [-1, 2]], [-2, 3], vi.Orthant(2))
    assert problem.F([1, 1]).tolist() == [1, 4]
    assert problem.residual([1, 1], beta=0.5).tolist() == [0.5, 1]
    assert vi.SeparableVI(lambda u: u**3, [[0, 1], [-1, 0]], [1, 1], vi.Space(2)).F([2, 1]).tolist() == [10, 0]


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
@pytest.mark.parametrize(
    ("M", "modulus", "symmetric"),
    [
        ([[2, 1], [1, 2]], 1, True),
        ([[0, -1], [1, 0]], 0, False),
        ([[0.1, 0.3], [0.3, 0.9]], 0, True),
        ([[1, 4], [0, 1]], -1, False),  # its own eigenvalues are positive
        ([[-1e-20, 0], [0, 1e-20]], -1e-20, True),
        ([[0, 0], [0, 0]], 0, True),
    ],
)
def test_constants_of_a_linear_problem(form, M, modulus, symmetric):
    problem = vi.LVI(form(M), [0, 0], vi.Space(2))
    assert problem.modulus == pytest.approx(modulus, abs=0)
    assert (problem.monotone, problem.symmetric) == (modulus >= 0, symmetric)
    assert 1 - 1e-12 <= (problem.lipschitz or 1) / (np.linalg.norm(M, 2) or 1) <= 1.25


@pytest.mark.parametrize("diagonal", [2.0, 1.5])
def test_modulus_of_a_large_sparse_matrix(diagonal):
    M = sparse.diags_array([-3.0, diagonal, 1.0], offsets=[-1, 0, 1], shape=(300, 300))
    assert vi.LVI(M, np.zeros(300), vi.Space(300)).modulus == pytest.approx(diagonal - 2 * np.cos(np.pi / 301))


def test_a_box_with_scalar_bounds_takes_its_dimension_from_its_use():
    problem = vi.VI(lambda u: u - [2, 0.5], vi.Box(0, 1))
    assert_allclose(vi.solve(problem, u0=[0, 0]).u, [1, 0.5], atol=1e-8)
    assert problem.F([0, 0]).tolist() == [-2, -0.5] and not problem.residual([1, 0.5]).any()
    assert vi.VI(np.arctan, vi.Box(0, 1), solution=[0, 0, 0]).n == 3
    assert vi.LVI(np.eye(4), np.ones(4), vi.Box(0, 1)).n == 4


def test_a_matrix_unknown_keeps_its_shape():
    run = vi.solve(vi.VI(lambda X: X - [[1, 2], [2, 1]], vi.PSDCone(2)), u0=np.eye(2))
    assert_allclose(run.u, np.full((2, 2), 1.5), atol=1e-7)
    assert run.path.shape == (run.iterations + 1, 2, 2)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: vi.LVI([[1, 2]], [1], vi.Space(1)), "M must be a square"),
        (lambda: vi.LVI(np.eye(3), [1, 1, 1], vi.Space(2)), "dimension 2"),
        (lambda: vi.LVI(np.eye(2), [1, 1, 1], vi.Space(2)), "q has shape"),
        (lambda: vi.LVI(np.nan, 1, vi.Space(1)), "M contains NaN"),
        (lambda: vi.LVI(sparse.csr_array([[np.nan]]), 1, vi.Space(1)), "M contains NaN"),
        (lambda: vi.LVI(sparse.csr_array([[1j]]), 1, vi.Space(1)), "complex"),
        (lambda: vi.LVI(1, 1, "orthant"), "omega must be a set"),
        (lambda: vi.VI(np.eye(2), vi.Space(2)), "use vi.LVI"),
        (lambda: vi.VI(np.sin, vi.Space(2), solution=[1]), "solution has shape"),
        (lambda: vi.solve(vi.VI(np.sum, vi.Space(2))), "value of F has shape"),
        (lambda: vi.solve(vi.VI(lambda u: u + 1j, vi.Space(2))), "complex"),
        (lambda: vi.solve(vi.VI(lambda u: None, vi.Space(2))), "value of F"),
        (lambda: vi.solve(vi.VI(lambda u: float("one"), vi.Space(1))), "could not convert"),
        (lambda: vi.solve(np.sin), "problem must be"),
    ],
)
def test_bad_problems(make, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        make()


@pytest.mark.parametrize("omega", [vi.Orthant(2), vi.Box(0, 5)], ids=["sized", "stretched"])
def test_an_overridden_f_is_the_one_that_is_solved(omega):
    class Shifted(vi.VI):
        def F(self, u):
            return super().F(u) - [1, 2]

    assert vi.solve(Shifted(lambda u: u, omega), u0=[0, 0]).u == pytest.approx([1, 2])


def test_a_problem_with_a_projection_of_its_own_is_told_where_that_belongs():
    with pytest.warns(vi.TheoryWarning, match="CustomSet"):

        class Clipped(vi.VI):
            def project(self, v, G=None):
                return np.maximum(v, 1)
