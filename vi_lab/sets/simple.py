"""Sets whose projection is a formula or a sort."""

import copy
import itertools
import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from vi_lab.basics.inputs import Vector, as_bounds, as_count, as_number, as_vector, brief, frozen
from vi_lab.basics.norms import MatrixMetric, norm
from vi_lab.sets.base import ConvexSet
from vi_lab.sets.constraints import Constraints
from vi_lab.sets.simplices import Simplices, onto_simplex


class Box(ConvexSet):
    """The points with lower ≤ u ≤ upper.

    Bounds may be infinite or None, and a scalar bound holds for every entry. With two scalar bounds the box
    takes its dimension from the point, problem or intersection that it is used with.
    """

    def __init__(self, lower: ArrayLike | None = None, upper: ArrayLike | None = None) -> None:
        given = as_bounds(lower, "lower", -np.inf), as_bounds(upper, "upper", np.inf)
        bounds = [bound.squeeze() for bound in given]
        if len({bound.shape for bound in bounds} - {()}) > 1:
            raise ValueError(f"lower has shape {bounds[0].shape}, but upper has shape {bounds[1].shape}")
        self._elastic = given[0].ndim == given[1].ndim == 0
        self.shape = np.broadcast_shapes((1,), *(bound.shape for bound in bounds))
        self.lower, self.upper = (frozen(np.broadcast_to(bound, self.shape).flatten()) for bound in bounds)
        if self.n == 0:
            raise ValueError("the bounds of a box need at least one entry")
        if (empty := (self.lower > self.upper) | (self.lower == np.inf) | (self.upper == -np.inf)).any():
            i = empty.argmax()
            raise ValueError(f"the box is empty: entry {i} has lower {self.lower[i]:g}, upper {self.upper[i]:g}")

    def stretched(self, shape: tuple[int, ...]) -> ConvexSet:
        if not self._elastic:
            return self
        box = copy.copy(self)
        for remembered in ("n", "linear_form", "projection_flaw"):
            vars(box).pop(remembered, None)
        Box.__init__(box, np.full(shape or 1, self.lower[0]), self.upper[0])
        return box

    def project_flat(self, v: Vector) -> Vector:
        return np.minimum(np.maximum(v, self.lower), self.upper)

    def project_rows(self, rows: Vector) -> Vector:
        return self.project_flat(rows)

    def project_in_norm(self, v: Vector, G: MatrixMetric) -> Vector:
        return self.project_flat(v if G.vectors is None else super().project_in_norm(v, G))

    @cached_property
    def linear_form(self) -> Constraints:
        A, b = np.vstack([-np.eye(self.n), np.eye(self.n)]), np.concatenate([-self.lower, self.upper])
        return Constraints.inequalities(A, b)

    def __repr__(self) -> str:
        return f"Box({brief(self.lower)}, {brief(self.upper)})"


class Space(Box):
    """All of ℝⁿ, where the variational inequality is the equation F(u) = 0."""

    def __init__(self, n: int) -> None:
        super().__init__(np.full(as_count(n, "n"), -np.inf), np.inf)

    def project_flat(self, v: Vector) -> Vector:
        return v

    __repr__ = ConvexSet.__repr__


class Orthant(Box):
    """The points u ≥ 0 of ℝⁿ, where the variational inequality is a complementarity problem."""

    def __init__(self, n: int) -> None:
        super().__init__(np.zeros(as_count(n, "n")), np.inf)

    def project_flat(self, v: Vector) -> Vector:
        return np.maximum(v, self.lower)

    __repr__ = ConvexSet.__repr__


class Simplex(ConvexSet):
    """The points u ≥ 0 of ℝⁿ whose entries sum to `total`."""

    def __init__(self, n: int, total: float = 1) -> None:
        self.shape = (as_count(n, "n"),)
        self.total = as_number(total, "total")
        if self.total < 0:
            raise ValueError(f"the simplex is empty: total is {self.total:g}, and must be at least 0")

    def project_flat(self, v: Vector) -> Vector:
        return onto_simplex(v, self.total)

    def project_in_norm(self, v: Vector, G: MatrixMetric) -> Vector:
        if G.vectors is None:
            return Simplices([self.n], [self.total]).nearest(v, G.values)
        return super().project_in_norm(v, G)

    @cached_property
    def linear_form(self) -> Constraints:
        return Constraints(-np.eye(self.n), np.zeros(self.n), np.ones((1, self.n)), np.array([self.total]))

    def __repr__(self) -> str:
        return f"Simplex({self.n}, total={self.total:g})"


class Ball(ConvexSet):
    """The points within `radius` of `center`, in the norm 1, 2 or inf."""

    def __init__(self, center: ArrayLike, radius: float | None, norm: float | str = 2) -> None:
        self.center = frozen(as_vector(center, "center"))
        self.radius = math.inf if radius is None or np.array_equal(radius, math.inf) else as_number(radius, "radius")
        if self.radius < 0:
            raise ValueError(f"the ball is empty: radius is {self.radius:g}, and must be at least 0")
        if norm not in (1, 2, math.inf, "inf"):
            raise ValueError(f"norm must be 1, 2 or inf, not {norm!r}")
        self.norm = float(norm)
        self.shape = self.center.shape

    def project_flat(self, v: Vector) -> Vector:
        x, r = v - self.center, self.radius
        if r == math.inf:
            return v
        if self.norm == 1:
            moved = self.center + np.sign(x) * onto_simplex(abs(x), r)
            return np.where(abs(x).sum(axis=-1, keepdims=True) <= r, v, moved)
        if self.norm == 2:
            length = np.sqrt(np.vecdot(x, x))[..., None]
            return np.where(length <= r, v, self.center + x * (r / np.maximum(length, r or 1e-300)))
        return np.minimum(np.maximum(v, self.center - r), self.center + r)

    def project_rows(self, rows: Vector) -> Vector:
        return self.project_flat(rows)

    def project_in_norm(self, v: Vector, G: MatrixMetric) -> Vector:
        x = v - self.center
        if self.radius == 0 or np.linalg.norm(x, self.norm) <= self.radius * (1 + 1e-14):
            return self.project_flat(v)
        if self.norm != 2:
            return super().project_in_norm(v, G)
        from scipy.optimize import brentq

        # The answer is (G + λI)⁻¹Gx, for the multiplier λ that puts it on the sphere.
        g, x = G.values / G.values.max(), x if G.vectors is None else x @ G.vectors
        multiplier = brentq(lambda m: norm(g * x / (g + m)) - self.radius, 0, norm(x) / self.radius, xtol=1e-18)
        x = g * x / (g + multiplier)
        return self.center + (x if G.vectors is None else G.vectors @ x)

    @cached_property
    def linear_form(self) -> Constraints | None:
        if math.inf in (self.norm, self.radius):
            return Box(self.center - self.radius, self.center + self.radius).linear_form
        if self.norm == 1 and self.n <= 8:  # it has 2ⁿ faces
            A = np.array(list(itertools.product([-1.0, 1.0], repeat=self.n)))
            return Constraints.inequalities(A, self.radius + A @ self.center)
        return None

    def __repr__(self) -> str:
        return f"Ball({brief(self.center)}, {self.radius:g}, norm={self.norm:g})"


class PSDCone(ConvexSet):
    """The symmetric positive semidefinite n×n matrices, with the Frobenius norm."""

    def __init__(self, n: int) -> None:
        self.shape = (as_count(n, "n"),) * 2

    def project_flat(self, v: Vector) -> Vector:
        V = v.reshape(self.shape)
        values, vectors = np.linalg.eigh((V + V.T) / 2)
        root = vectors * np.sqrt(np.maximum(values, 0.0))
        return (root @ root.T).ravel()
