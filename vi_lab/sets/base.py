"""What every set offers, and the G-norm projection that any set inherits."""

import math
from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from vi_lab.inputs import Vector, as_vector
from vi_lab.norms import MatrixMetric, as_metric, norm
from vi_lab.sets.constraints import Constraints

ACCURACY = 1e-13  # relative change at which an iterative projection stops
SWEEPS = 50_000  # and the most iterations it may take


class ProjectionError(RuntimeError):
    """An iterative projection did not reach its accuracy."""


class ConvexSet(ABC):
    """A non-empty closed convex set. A subclass sets `shape` and defines `_nearest` on flat vectors."""

    shape: tuple[int, ...]
    convex = True

    @property
    def n(self) -> int:
        """The number of unknowns."""
        return math.prod(self.shape)

    def project(self, v: Any, G: Any = None) -> Vector:
        """The point of the set nearest to v, in the Euclidean norm or the norm of a positive definite G."""
        v, metric = as_vector(v, "v", self.shape), as_metric(G, self.n)
        nearest = self._nearest_in(v, metric) if isinstance(metric, MatrixMetric) else self._nearest(v)
        return nearest.reshape(self.shape)

    def contains(self, u: Any, tol: float = 1e-9) -> bool:
        """Whether u lies within tol·max(1, ‖u‖) of the set."""
        u = as_vector(u, "u", self.shape)
        return norm(u - self._nearest(u)) <= tol * max(1.0, norm(u))

    @abstractmethod
    def _nearest(self, v: Vector) -> Vector:
        """The Euclidean projection. It leaves v unchanged, and may return v itself."""

    def _nearest_rows(self, rows: Vector) -> Vector:
        """The projection of each row. A set whose formula works on many rows at once says so by overriding this."""
        return np.array([self._nearest(row) for row in rows])

    def _constraints(self) -> Constraints | None:
        """The set as linear constraints, if it is a polyhedron with few enough faces to list."""
        return None

    def _nearest_in(self, v: Vector, G: MatrixMetric) -> Vector:
        """The G-norm projection: exact for a polyhedron, else by accelerated projected gradient."""
        if (constraints := self._constraints()) is not None:
            return constraints.nearest(v, G)
        momentum = (math.sqrt(G.condition) - 1) / (math.sqrt(G.condition) + 1)
        u = ahead = self._nearest(v)
        for _ in range(SWEEPS):
            u, before = self._nearest(ahead - G.apply(ahead - v) / G.values.max()), u
            if norm(u - ahead) <= ACCURACY * (norm(u) + norm(v)):
                return u
            ahead = u + momentum * (u - before)
        raise ProjectionError(f"the G-norm projection did not settle; G has condition number {G.condition:.1e}")

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.shape[0]})"


def brief(array: Vector) -> str:
    """An array on one short line."""
    return np.array2string(array, separator=", ", threshold=6, formatter={"float_kind": "{:.6g}".format})
