"""Sets given by linear inequalities, equations or vertices."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from vi_lab.basics.inputs import Vector, as_array, as_bounds, as_vector, brief, frozen
from vi_lab.sets.base import ConvexSet
from vi_lab.sets.constraints import Constraints


def _system(A: ArrayLike, b: ArrayLike, allow_inf: bool = False) -> tuple[Vector, Vector]:
    A = np.atleast_2d(as_array(A, "A"))
    if A.ndim != 2 or A.shape[1] == 0:
        raise ValueError(f"A must be a matrix with a row for each constraint, but has shape {A.shape}")
    return frozen(A), frozen(as_vector(b, "b", (len(A),), allow_inf=allow_inf))


class Polyhedron(ConvexSet):
    """The points with Au ≤ b. Where b is infinite or None, there is no constraint."""

    def __init__(self, A: ArrayLike, b: ArrayLike) -> None:
        self.A, self.b = _system(A, as_bounds(b, "b", np.inf), allow_inf=True)
        self.shape = (self.A.shape[1],)
        if (self.b == -np.inf).any():
            raise ValueError(f"the set is empty: entry {self.b.argmin()} of b is −∞")
        self._faces = Constraints.inequalities(self.A, self.b)
        self._faces.require_a_point()

    def project_flat(self, v: Vector) -> Vector:
        return self._faces.nearest(v)

    @cached_property
    def linear_form(self) -> Constraints:
        return self._faces

    def __repr__(self) -> str:
        return f"Polyhedron({len(self.b)} inequalities in {self.n} unknowns)"


class Halfspace(Polyhedron):
    """The points with aᵀu ≤ b."""

    def __init__(self, a: ArrayLike, b: float) -> None:
        a = as_vector(a, "a")
        if not a.any():
            raise ValueError("a is the normal of the half-space, and must not be zero")
        super().__init__(a, b)

    def project_flat(self, v: Vector) -> Vector:
        a = self.A[0]
        return v - max(a @ v - self.b[0], 0.0) / (a @ a) * a

    def __repr__(self) -> str:
        return f"Halfspace({brief(self.A[0])}, {self.b[0]:g})"


class Polygon(Polyhedron):
    """A convex polygon, from its vertices in order, either way round. The first may be repeated last."""

    def __init__(self, vertices: ArrayLike) -> None:
        corners = as_array(vertices, "vertices")
        if corners.ndim != 2 or corners.shape[1] != 2:
            raise ValueError(f"vertices must be a list of (x, y) pairs, but has shape {corners.shape}")
        corners = corners[(corners != np.roll(corners, -1, axis=0)).any(axis=1)]
        if len(corners) < 3 or np.linalg.matrix_rank(corners - corners[0]) < 2:
            raise ValueError("a polygon needs three vertices that are not on one line")
        heading = (np.roll(corners, -1, axis=0) - corners) @ np.array([1, 1j])
        turns = np.angle(heading / np.roll(heading, 1))
        if not np.isclose(abs(turns).sum(), 2 * np.pi, rtol=1e-9) or not np.isclose(abs(turns.sum()), 2 * np.pi):
            raise ValueError("the polygon is not convex, or its vertices are not in order round it")
        self.vertices = frozen(corners if turns.sum() > 0 else corners[::-1])
        self._edges = np.roll(self.vertices, -1, axis=0) - self.vertices
        normals = self._edges[:, ::-1] * (1, -1)
        super().__init__(normals, (normals * self.vertices).sum(axis=1))

    def project_flat(self, v: Vector) -> Vector:
        offsets = v - self.vertices
        outside = (offsets * self.A).sum(axis=1) > 0
        if not outside.any():
            return v
        along = (offsets * self._edges).sum(axis=1) / (self._edges**2).sum(axis=1)
        # v faces an edge squarely, or else lies in the wedge behind a corner.
        if (facing := outside & (along >= 0) & (along <= 1)).any():
            i = facing.argmax()
            return self.vertices[i] + along[i] * self._edges[i]
        return self.vertices[np.minimum(-along, np.roll(along, 1) - 1).argmax()].copy()

    def __repr__(self) -> str:
        return f"Polygon({len(self.vertices)} vertices)"


class Affine(ConvexSet):
    """The points with Au = b. Redundant equations are allowed."""

    def __init__(self, A: ArrayLike, b: ArrayLike) -> None:
        self.A, self.b = _system(A, b)
        self.shape = (self.A.shape[1],)
        self._equations = Constraints(np.empty((0, self.n)), np.empty(0), self.A, self.b)
        self._equations.require_a_point()

    def project_flat(self, v: Vector) -> Vector:
        return self._equations.onto_equations(v)

    @cached_property
    def linear_form(self) -> Constraints:
        return self._equations

    def __repr__(self) -> str:
        return f"Affine({len(self.b)} equations in {self.n} unknowns)"
