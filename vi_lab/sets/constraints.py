"""Linear constraints, and the exact projection onto them."""

from typing import NamedTuple

import numpy as np

from vi_lab.inputs import Vector
from vi_lab.norms import MatrixMetric, norm


class Constraints(NamedTuple):
    """The set {u : Au ≤ b, Eu = f}."""

    A: Vector
    b: Vector
    E: Vector
    f: Vector

    @classmethod
    def inequalities(cls, A: Vector, b: Vector) -> "Constraints":
        return cls(A, b, np.empty((0, A.shape[1])), np.empty(0))

    def with_unit_equations(self) -> "Constraints":
        """The same set with rows of length 1 in E, so that no equation passes for rounding error beside another."""
        lengths = np.linalg.norm(self.E, axis=1)
        lengths[lengths == 0] = 1
        return self._replace(E=self.E / lengths[:, None], f=self.f / lengths)

    def nearest(self, v: Vector, G: MatrixMetric | None = None) -> Vector:
        """The projection of v, found as the shortest move y = G^½(u − v) that meets the constraints."""
        A, b, E, f = self.A, self.b - self.A @ v, self.E, self.f - self.E @ v
        rounding = 1e-13 * (abs(self.b) + abs(self.A) @ abs(v))
        if G is not None:
            A, E = G.power(-0.5, A), G.power(-0.5, E)
        if len(E):
            from scipy.linalg import null_space

            y, free = np.linalg.lstsq(E, f)[0], null_space(E)
            if norm(E @ y - f) > 1e-9 * (norm(self.f) + norm(abs(self.E) @ abs(v))):
                raise ValueError("the set is empty: its equations contradict each other")
            reduced = A @ free
            reduced[np.linalg.norm(reduced, axis=1) < 1e-12 * np.linalg.norm(A, axis=1)] = 0
            y = y + free @ _shortest(reduced, b - A @ y, rounding + 1e-13 * abs(A) @ abs(y))
        else:
            y = _shortest(A, b, rounding)
        return v + (y if G is None else G.power(-0.5, y))


def _shortest(A: Vector, b: Vector, rounding: Vector) -> Vector:
    """The shortest y with Ay ≤ b: least-distance programming, by non-negative least squares.

    NNLS picks the active constraints, with b loosened by its rounding error so that a flat set
    does not pass for an empty one. A linear solve then meets those constraints to full precision.
    """
    if (b >= -rounding).all():
        return np.zeros(A.shape[1])
    from scipy.optimize import nnls

    lengths = np.linalg.norm(A, axis=1)
    real = lengths > 0
    if (b >= -rounding)[~real].all():
        A, b, loose = A[real] / lengths[real, None], b[real] / lengths[real], (b + rounding)[real] / lengths[real]
        system = -np.vstack([A.T, loose / -loose.min()])
        weights, misfit = nnls(system, np.eye(len(system))[-1], maxiter=100 * len(b) + 100)
        if misfit > 1e-9:
            y = np.linalg.lstsq(A[weights > 0], b[weights > 0])[0]
            if (A @ y - loose).max() <= 1e-7 * norm(y):
                return y
    raise ValueError("the set is empty: no point meets all of its constraints")
