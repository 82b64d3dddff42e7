"""The Euclidean norm and the G-norm ‖x‖²_G = xᵀGx, behind one interface."""

import math
from typing import Any

import numpy as np

from vi_lab.inputs import Vector, as_square, is_sparse


def norm(x: Vector) -> float:
    """The Euclidean length of a flat vector."""
    return math.sqrt(x.dot(x))


class Metric:
    """The inner product xᵀGy, here with G = I."""

    condition = 1.0

    def apply(self, x: Vector) -> Vector:
        """Gx."""
        return x

    def solve(self, x: Vector) -> Vector:
        """G⁻¹x."""
        return x


EUCLIDEAN = Metric()


class MatrixMetric(Metric):
    """A symmetric positive definite G, held as its eigenvalues and (unless it is diagonal) eigenvectors."""

    def __init__(self, G: Any, n: int) -> None:
        G = as_square(G, "G", n)
        if abs(G - G.T).max() > 1e-12 * abs(G).max():
            raise ValueError("G must be symmetric positive definite, but it is not symmetric")
        self.values: Vector = G.diagonal()
        self.vectors: Vector | None = None
        if (G != 0).sum() > np.count_nonzero(self.values):
            self.values, self.vectors = np.linalg.eigh(G.toarray() if is_sparse(G) else G)
        if self.values.min() <= 1e-15 * self.values.max():
            raise ValueError(f"G must be positive definite, but has the eigenvalue {self.values.min():.3g}")
        self.condition = float(self.values.max() / self.values.min())

    def power(self, exponent: float, x: Vector) -> Vector:
        """Gᵖx, or xGᵖ for a matrix x with one vector in each row."""
        if self.vectors is None:
            return x * self.values**exponent
        return (x @ self.vectors * self.values**exponent) @ self.vectors.T

    def apply(self, x: Vector) -> Vector:
        return self.power(1, x)

    def solve(self, x: Vector) -> Vector:
        return self.power(-1, x)


def as_metric(G: Any, n: int) -> Metric:
    """The metric of a matrix G; None stands for the identity."""
    if G is None:
        return EUCLIDEAN
    return G if isinstance(G, Metric) else MatrixMetric(G, n)
