"""Sets made of other sets."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from vi_lab.basics.inputs import Vector
from vi_lab.basics.norms import MatrixMetric, norm
from vi_lab.sets.base import ACCURACY, SWEEPS, ConvexSet, as_set
from vi_lab.sets.constraints import Constraints, ProjectionError

# Polyhedra are intersected exactly: at once up to the first size, and up to the second where iterating fails.
SMALL, LARGE = 500, 3000


class Combination(ConvexSet):
    """A set made of the sets in `sets`."""

    def __init__(self, *sets: ConvexSet) -> None:
        if not sets or any(isinstance(part, list | tuple) for part in sets):
            raise TypeError(f"{type(self).__name__} takes one or more sets, as separate arguments")
        self.sets = tuple(map(as_set, sets))
        self.convex = all(part.convex for part in sets)
        if flaw := next(filter(None, (part.projection_flaw for part in sets)), ""):
            self.projection_flaw = flaw

    def _linear_parts(self) -> Iterator[tuple[Vector, ...]] | None:
        """Every set's A, then their b, their E and their f, if all are polyhedra."""
        forms = [part.linear_form for part in self.sets if part.linear_form]
        return zip(*((c.A, c.b, c.E, c.f) for c in forms), strict=True) if len(forms) == len(self.sets) else None

    def __repr__(self) -> str:
        shown = list(map(repr, self.sets[:6])) + [f"and {len(self.sets) - 6} more"] * (len(self.sets) > 6)
        return f"{type(self).__name__}({', '.join(shown)})"


class Intersection(Combination):
    """The points common to all the sets.

    The projection is exact when all are polyhedra, in at most 500 unknowns. Otherwise Dykstra's algorithm
    runs until a sweep changes nothing by more than 1e-13, relative to the point. From far away it needs
    sweeps in proportion to the distance, so after 200 of them ADMM takes over, to the same accuracy.
    If that is slow too, polyhedra in up to 3,000 unknowns go back to the exact method.
    """

    def __init__(self, *sets: ConvexSet) -> None:
        super().__init__(*sets)
        self.shape = max(sets, key=lambda part: (part.n, len(part.shape))).shape
        self.sets = tuple(part.stretched(self.shape) for part in sets)
        if any(part.n != self.n for part in self.sets):
            raise ValueError(f"the sets must share one shape, but have {[part.shape for part in sets]}")
        if self.n <= SMALL and self._exact:
            self._exact.require_a_point()
        elif self.n <= 10 and not self.has_own_projection:  # a larger set is found empty when first used
            try:
                self.project_flat(np.zeros(self.n))
            except ProjectionError as error:
                raise ValueError(str(error)) from error

    def contains(self, u: ArrayLike, tol: float = 1e-9) -> bool:
        if self.has_own_projection:
            return super().contains(u, tol)
        return all(part.contains(u, tol) for part in self.sets)

    def sweep(self, v: Vector) -> Vector:
        """T = P₁∘P₂∘…, the last set first. Its fixed points are the intersection."""
        for part in reversed(self.sets):
            v = part.project_flat(v)
        return v

    @cached_property
    def _exact(self) -> Constraints | None:
        parts = self._linear_parts() if self.n <= LARGE else None
        return Constraints(*map(np.concatenate, parts)) if parts else None

    @cached_property
    def linear_form(self) -> Constraints | None:
        return self._exact

    def project_flat(self, v: Vector) -> Vector:
        if self.n <= SMALL and self._exact:
            return self._exact.nearest(v)
        u, debts = v, [np.zeros(self.n) for _ in self.sets]
        for _ in range(200):
            moved = 0.0
            for i, part in enumerate(self.sets):
                u, before = part.project_flat(u + debts[i]), u
                debts[i] = debts[i] + before - u
                moved += norm(u - before)
            if moved <= ACCURACY * (norm(u) + norm(v)):
                return u
        if self._exact is None:
            return self._split(v, u, np.array(debts), SWEEPS)
        with suppress(ProjectionError):
            return self._split(v, u, np.array(debts), 2000)
        try:
            return self._exact.nearest(v)
        except ProjectionError:
            self._exact.require_a_point()  # which may know the cause
            raise

    def _split(self, v: Vector, u: Vector, debts: Vector, most: int) -> Vector:
        """ADMM from Dykstra's multipliers. Its penalty ρ follows the distance, and explodes if the sets miss."""
        rho = 1.0
        for k in range(most):
            points = np.array([part.project_flat(u + debt / rho) for part, debt in zip(self.sets, debts, strict=True)])
            debts, apart = debts + rho * (u - points), norm((u - points).ravel())
            u, before = (v + (rho * points - debts).sum(axis=0)) / (1 + rho * len(points)), u
            moved = norm(u - before)
            if apart + moved <= ACCURACY * (norm(u) + norm(v) / rho):
                return u
            if k % 10 == 0:
                rho = 2 * rho if apart > 5 * moved else max(rho / 2, 1.0) if moved > 5 * apart else rho
            if rho > 1e20:
                break
        raise ProjectionError("the projection did not settle: the intersection may be empty, or the sets barely touch")


class Union(Combination):
    """A union of sets. It is not convex, and exists to show what breaks without convexity."""

    def __init__(self, *sets: ConvexSet) -> None:
        super().__init__(*sets)
        self.shape, self.convex = sets[0].shape, False

    def project_flat(self, v: Vector) -> Vector:
        return min((part.project_flat(v) for part in self.sets), key=lambda u: norm(u - v))

    def project_in_norm(self, v: Vector, G: MatrixMetric) -> Vector:
        return min((part.project_in_norm(v, G) for part in self.sets), key=lambda u: (u - v) @ G.apply(u - v))
