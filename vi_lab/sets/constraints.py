"""Linear constraints, and the exact projection onto them."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vi_lab.basics.inputs import Vector
from vi_lab.basics.norms import MatrixMetric, norm
from vi_lab.sets.shortest import contradictory, shortest, unit_rows

_DEFEATED = "some constraints are parallel to within rounding error. Give the unknowns units of like size"


class ProjectionError(RuntimeError):
    """A projection could not be computed."""


class _Moves(NamedTuple):
    """Coordinates y for the moves that keep the equations true, in which a move's G-norm is ‖y‖."""

    G: MatrixMetric | None
    mend: Vector  # from the equations' misfit to the shortest move that removes it
    free: Vector  # from y to the move
    real: NDArray[np.bool_]  # which inequalities y can change
    A: Vector  # those inequalities in y, divided by `lengths`
    lengths: Vector


@dataclass(eq=False)
class Constraints:
    """The set {u : Au ≤ b, Eu = f}. A row whose b is +∞ is dropped."""

    A: Vector
    b: Vector
    E: Vector
    f: Vector

    def __post_init__(self) -> None:
        self.A, self.b = unit_rows(self.A[self.b < np.inf], self.b[self.b < np.inf])
        self.E, self.f = unit_rows(self.E, self.f)
        self._weighted: _Moves | None = None  # for the last G, since a run keeps to one

    @classmethod
    def inequalities(cls, A: Vector, b: Vector) -> "Constraints":
        return cls(A, b, np.empty((0, A.shape[1])), np.empty(0))

    def require_a_point(self) -> None:
        """Raise a ValueError if the set is empty. The word is used only with a certificate that has been checked."""
        origin = np.zeros(self.A.shape[1])
        if norm(self.E @ self.onto_equations(origin) - self.f) > 1e-9 * norm(self.f):  # the misfit is the certificate
            raise ValueError("the set is empty: its equations contradict each other")
        u = None
        with suppress(ProjectionError):
            u = self.nearest(origin)
        if u is None or (self.A @ u - self.b > 1e-13 * norm(u)).any():
            if contradictory(np.vstack([self.A, self.E, -self.E]), np.concatenate([self.b, self.f, -self.f])):
                raise ValueError("the set is empty: its constraints add up to 0 ≤ a negative number")
            if u is None:
                raise ValueError(f"it is undecided whether any point meets the constraints: {_DEFEATED}")

    def onto_equations(self, v: Vector) -> Vector:
        """The projection onto {u : Eu = f}."""
        return v + self._plain.mend @ (self.f - self.E @ v)

    def nearest(self, v: Vector, G: MatrixMetric | None = None) -> Vector:
        """The projection of v."""
        if G is not None and (self._weighted is None or self._weighted.G is not G):
            self._weighted = self._moves(G)
        moves = self._weighted if G and self._weighted else self._plain
        u = self._moved(v, moves)
        if norm(u) < 1e-3 * norm(v):  # u has the rounding error of a distant v, and may lie outside by as much
            u = self._moved(u, moves)
        return u.clip(*self._bounds)

    def _moved(self, v: Vector, moves: _Moves) -> Vector:
        u = v + moves.mend @ (self.f - self.E @ v)
        room, real = self.b - self.A @ u, moves.real
        # First each constraint is allowed its own rounding error, and then more and more of the whole point's.
        own, whole = 1e-15 * (abs(self.b) + abs(self.A) @ abs(u)), abs(self.b) + max(norm(u), norm(v))
        for rounding in (own + 1e-15 * whole * bool(len(self.f)), 1e-14 * whole, 1e-12 * whole, 1e-10 * whole):
            if (room >= -rounding)[~real].all():
                y = shortest(moves.A, room[real] / moves.lengths, rounding[real] / moves.lengths)
                if y is not None:
                    return u + moves.free @ y
        raise ProjectionError(f"the projection failed: {_DEFEATED}")

    @cached_property
    def _plain(self) -> _Moves:
        return self._moves(None)

    def _moves(self, G: MatrixMetric | None) -> _Moves:
        left, values, right = np.linalg.svd(self.E, full_matrices=False)
        rank = (values > 1e-13 * values.max(initial=0)).sum()
        equations, misfit = right[:rank], (left[:, :rank] / values[:rank]).T
        real = np.linalg.norm(self.A - self.A @ equations.T @ equations, axis=1) > 1e-13  # or the equations decide it

        def whitened(rows: Vector) -> Vector:
            return G.power(-0.5, rows) if G else rows

        # A shortest move is a combination of the constraints' normals, however many unknowns there are.
        Q, R = np.linalg.qr(whitened(np.vstack([equations, self.A[real]])).T)
        basis, A = whitened(Q.T).T, R[rank:, rank:].T
        lengths = np.linalg.norm(A, axis=1)
        mend = basis[:, :rank] @ np.linalg.solve(R[:rank, :rank].T, misfit)
        return _Moves(G, mend, basis[:, rank:], real, A / lengths[:, None], lengths)

    @cached_property
    def _bounds(self) -> tuple[Vector, Vector]:
        """The inequalities in one unknown. They are met to the last digit, since F may be undefined beyond them."""
        single = np.count_nonzero(self.A, axis=1) == 1
        signs, b = self.A[single], self.b[single, None]
        lower = np.where(signs < 0, 0.0 - b, -np.inf).max(axis=0, initial=-np.inf)
        return lower, np.where(signs > 0, b, np.inf).min(axis=0, initial=np.inf)
