"""The Euclidean norm and the G-norm ‖x‖²_G = xᵀGx, behind one interface."""

import math

import numpy as np
from numpy.typing import ArrayLike

from vi_lab.basics.inputs import Vector, as_array, as_square, is_operator, is_sparse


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


class _Euclidean(Metric):
    def __reduce__(self) -> str:
        return "EUCLIDEAN"  # it is recognised by identity, so a copy must be itself


EUCLIDEAN: Metric = _Euclidean()


class MatrixMetric(Metric):
    """A symmetric positive definite G, held as its eigenvalues and (unless it is diagonal) eigenvectors."""

    def __init__(self, values: Vector, vectors: Vector | None = None) -> None:
        self.values, self.vectors = values, vectors
        self.condition = float(values.max() / values.min())

    def power(self, exponent: float, x: Vector) -> Vector:
        """Gᵖx, or xGᵖ for a matrix x with one vector in each row."""
        if self.vectors is None:
            return x * self.values**exponent
        return (x @ self.vectors * self.values**exponent) @ self.vectors.T

    def apply(self, x: Vector) -> Vector:
        return self.power(1, x)

    def solve(self, x: Vector) -> Vector:
        return self.power(-1, x)


def as_metric(G: ArrayLike | Metric | None, n: int) -> Metric:
    """The metric of a matrix G; None stands for the identity."""
    if G is None or isinstance(G, Metric):
        return G or EUCLIDEAN
    matrix = as_square(as_array(G, "G") if is_operator(G) else G, "G", n)
    if abs(matrix - matrix.T).max() > 1e-12 * abs(matrix).max():
        raise ValueError("G must be symmetric positive definite, but it is not symmetric")
    values, vectors = matrix.diagonal(), None
    if (matrix != 0).sum() > np.count_nonzero(values):
        values, vectors = np.linalg.eigh(matrix.toarray() if is_sparse(matrix) else matrix)
    if values.min() <= (0 if vectors is None else 1e-15 * values.max()):
        raise ValueError(f"G must be positive definite, but has the eigenvalue {values.min():.3g}")
    return MatrixMetric(values, vectors)
