"""Sets made of other sets."""

import itertools
from functools import cached_property
from typing import Any

import numpy as np

from vi_lab.inputs import Vector
from vi_lab.norms import MatrixMetric, norm
from vi_lab.sets.base import ACCURACY, SWEEPS, ConvexSet, ProjectionError
from vi_lab.sets.constraints import Constraints
from vi_lab.sets.simple import stretched


class _Combination(ConvexSet):
    def __init__(self, *sets: ConvexSet) -> None:
        if not sets or not all(isinstance(part, ConvexSet) for part in sets):
            raise TypeError(f"{type(self).__name__} takes one or more sets, as separate arguments")
        self.sets = sets
        self.convex = all(part.convex for part in sets)

    def _constraints_of_parts(self) -> list[Constraints] | None:
        parts = [part._constraints() for part in self.sets]
        return None if any(part is None for part in parts) else [part for part in parts if part is not None]

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, self.sets))})"


class Product(_Combination):
    """The Cartesian product: u is a point of each set, joined end to end."""

    def __init__(self, *sets: ConvexSet) -> None:
        super().__init__(*sets)
        self._runs, end = [], 0  # a set that is repeated projects all its blocks at once
        for part, repeats in itertools.groupby(sets):
            start, end = end, end + part.n * len(list(repeats))
            self._runs.append((part, slice(start, end)))
        self.shape = (end,)

    def _nearest(self, v: Vector) -> Vector:
        return np.concatenate([part._nearest_rows(v[run].reshape(-1, part.n)).ravel() for part, run in self._runs])

    def _constraints(self) -> Constraints | None:
        if (parts := self._constraints_of_parts()) is None:
            return None
        from scipy.linalg import block_diag

        A, b, E, f = zip(*parts, strict=True)
        return Constraints(block_diag(*A), np.concatenate(b), block_diag(*E), np.concatenate(f))


class Intersection(_Combination):
    """The points common to all the sets.

    The projection is exact when all are polyhedra (in at most 500 unknowns). Otherwise Dykstra's algorithm
    runs until a sweep changes nothing by more than 1e-13, relative to the point. From far away it needs
    sweeps in proportion to the distance, so after 200 of them ADMM takes over, to the same accuracy.
    """

    def __init__(self, *sets: ConvexSet) -> None:
        super().__init__(*sets)
        self.shape = max(sets, key=lambda part: (part.n, len(part.shape))).shape
        self.sets = tuple(stretched(part, self.shape) for part in sets)
        if any(part.n != self.n for part in self.sets):
            raise ValueError(f"the sets must share one shape, but have {[part.shape for part in sets]}")
        if self._exact is not None or self.n <= 10:  # a larger curved set is found empty when first used
            try:
                self._nearest(np.zeros(self.n))
            except ProjectionError as error:
                raise ValueError("the intersection is empty, or the sets barely touch") from error

    def contains(self, u: Any, tol: float = 1e-9) -> bool:
        return all(part.contains(u, tol) for part in self.sets)

    def _sweep(self, v: Vector) -> Vector:
        """T = P₁∘P₂∘…, the last set first. Its fixed points are the intersection."""
        for part in reversed(self.sets):
            v = part._nearest(v)
        return v

    @cached_property
    def _exact(self) -> Constraints | None:
        if self.n > 500 or (parts := self._constraints_of_parts()) is None:
            return None
        return Constraints(*map(np.concatenate, zip(*parts, strict=True)))

    def _constraints(self) -> Constraints | None:
        return self._exact

    def _nearest(self, v: Vector) -> Vector:
        if self._exact is not None:
            return self._exact.nearest(v)
        u, debts = v, [np.zeros(self.n) for _ in self.sets]
        for _ in range(200):
            moved = 0.0
            for i, part in enumerate(self.sets):
                u, before = part._nearest(u + debts[i]), u
                debts[i] = debts[i] + before - u
                moved += norm(u - before)
            if moved <= ACCURACY * (norm(u) + norm(v)):
                return u
        return self._split(v, u, np.array(debts))

    def _split(self, v: Vector, u: Vector, debts: Vector) -> Vector:
        """ADMM from Dykstra's multipliers. Its penalty ρ follows the distance, and explodes if the sets miss."""
        rho = 1.0
        for k in range(SWEEPS):
            points = np.array([part._nearest(u + debt / rho) for part, debt in zip(self.sets, debts, strict=True)])
            debts, apart = debts + rho * (u - points), norm((u - points).ravel())
            u, before = (v + (rho * points - debts).sum(axis=0)) / (1 + rho * len(points)), u
            moved = norm(u - before)
            if apart + moved <= ACCURACY * (norm(u) + norm(v) / rho):
                return u
            if k % 10 == 0:
                rho = 2 * rho if apart > 5 * moved else max(rho / 2, 1.0) if moved > 5 * apart else rho
            if rho > 1e20:
                break
        raise ProjectionError("the projection did not settle: the intersection is empty, or the sets barely touch")


class Union(_Combination):
    """A union of sets. It is not convex, and exists to show what breaks without convexity."""

    def __init__(self, *sets: ConvexSet) -> None:
        super().__init__(*sets)
        self.shape, self.convex = sets[0].shape, False

    def _nearest(self, v: Vector) -> Vector:
        return min((part._nearest(v) for part in self.sets), key=lambda u: norm(u - v))

    def _nearest_in(self, v: Vector, G: MatrixMetric) -> Vector:
        return min((part._nearest_in(v, G) for part in self.sets), key=lambda u: (u - v) @ G.apply(u - v))
