"""Methods for F(u) = Mu + q that contract in a norm made from M."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from vi_lab.inputs import Matrix, Vector, is_sparse
from vi_lab.methods.predictors import SteadyLinearPredictor
from vi_lab.oracle import Oracle
from vi_lab.problems import LVI
from vi_lab.steps import Halt, Step


def _inverse(M: Matrix, beta: float) -> Callable[[Vector], Vector]:
    """x ↦ (I + βM)⁻¹x, from one factorisation."""
    from scipy import linalg, sparse
    from scipy.sparse.linalg import splu

    singular = Halt("failed", "I + βM is singular, so F is not monotone. Use a smaller beta")
    if is_sparse(M):
        try:
            return splu(sparse.csc_array(sparse.eye_array(M.shape[0]) + beta * M)).solve
        except RuntimeError as error:
            raise singular from error
    *factors, zero_pivot = linalg.lapack.dgetrf(np.eye(len(M)) + beta * M)
    if zero_pivot:
        raise singular
    return partial(linalg.lu_solve, factors, check_finite=False)


def lvi_implicit(problem: Oracle, u: Vector, beta: float = 1.0, gamma: float = 1.8) -> Iterator[Step]:
    """u⁺ = u − γ(I + βM)⁻¹e. Gains γ(2 − γ)‖e‖² in the norm ‖(I + βM)·‖. He (1994), (16), (17)."""
    predict, inverse = SteadyLinearPredictor(problem, beta), _inverse(problem.require(LVI).M, beta)
    while True:
        p = predict(u)
        u = u - gamma * inverse(p.e)
        yield Step(p, gamma, u)


def lvi_symmetric(problem: Oracle, u: Vector, beta: float = 1.0, gamma: float = 1.8) -> Iterator[Step]:
    """u⁺ = u − γα*e, with α* = ‖e‖²/‖e‖²_G for G = I + βM. Contracts in that norm. Lecture (3.7)."""
    predict = SteadyLinearPredictor(problem, beta)
    while True:
        p = predict(u)
        alpha = gamma * p.phi / p.e.dot(p.d1)  # d₁ = Ge
        u = u - alpha * p.e
        yield Step(p, alpha, u)
