"""Variational inequalities: find u* in Ω with (u − u*)ᵀF(u*) ≥ 0 for every u in Ω."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from vi_lab.inputs import Matrix, Vector, as_array, as_number, as_square, as_vector, frozen, is_sparse
from vi_lab.sets import ConvexSet
from vi_lab.sets.simple import stretched


def _as_set(omega: Any) -> ConvexSet:
    if not isinstance(omega, ConvexSet):
        raise TypeError(f"omega must be a set, such as vi.Orthant(2), not {omega!r:.60}")
    return omega


def _guarded(function: Callable[[Vector], Any], name: str, u: Vector, shape: tuple[int, ...]) -> Vector:
    """Call a reader's function on a copy of u, and copy its value, so that neither can corrupt a run."""
    try:
        value = function(u.reshape(shape).copy())
    except (OverflowError, ZeroDivisionError, FloatingPointError):
        return np.full(u.size, np.nan)
    except ValueError as error:  # math.log and math.sqrt raise where NumPy's give NaN
        if not str(error).startswith(("math domain error", "expected a positive input", "expected a nonnegative")):
            raise
        return np.full(u.size, np.nan)
    if type(value) is np.ndarray and value.shape == shape and value.dtype == float:
        return value.flatten()
    return as_vector(value, f"the value of {name}", shape, allow_inf=True, allow_nan=True)


class VI:
    """The variational inequality of a function F on a set Ω, with one known `solution` if there is one."""

    def __init__(self, F: Callable[[Vector], Any], omega: ConvexSet, solution: Any = None) -> None:
        if not callable(F):
            raise TypeError("F must be a function of u; for F(u) = Mu + q use vi.LVI(M, q, omega)")
        self._function = F
        self.omega = _as_set(omega)
        self.solution: Vector | None = None
        if solution is not None:
            self.omega = omega = stretched(omega, as_array(solution, "solution").squeeze().shape)
            self.solution = frozen(as_vector(solution, "solution", omega.shape).reshape(omega.shape))

    @property
    def n(self) -> int:
        """The number of unknowns."""
        return self.omega.n

    @property
    def monotone(self) -> bool | None:
        """Whether F is monotone; None where that cannot be decided."""
        return None

    def F(self, u: Any) -> Vector:
        """The value of F at u."""
        problem = self._fitted(u, "u")
        return problem._evaluate(as_vector(u, "u", problem.omega.shape)).reshape(problem.omega.shape)

    def project(self, v: Any, G: Any = None) -> Vector:
        """The projection of v onto Ω."""
        return self.omega.project(v, G)

    def residual(self, u: Any, beta: float = 1.0) -> Vector:
        """e(u, β) = u − P[u − βF(u)], which is zero exactly at the solutions."""
        shape = self._fitted(u, "u").omega.shape
        u = as_vector(u, "u", shape).reshape(shape)
        return u - self.project(u - as_number(beta, "beta", above=0) * self.F(u))

    def _fitted(self, u: Any, name: str) -> "VI":
        """This problem, in the dimension of u if Ω is a box with two scalar bounds."""
        omega = stretched(self.omega, as_array(u, name).squeeze().shape)
        return self if omega is self.omega else VI(self._function, omega)

    def _evaluate(self, u: Vector) -> Vector:
        """F on a clean flat vector, as a new flat vector."""
        return _guarded(self._function, "F", u, self.omega.shape)

    def __repr__(self) -> str:
        return f"{type(self).__name__} on {self.omega!r}"


def _affine_part(M: Any, name: str, q: Any, omega: Any) -> tuple[Matrix, Vector, ConvexSet]:
    omega = stretched(_as_set(omega), np.shape(M)[:1] if is_sparse(M) else as_square(M, name).shape[:1])
    return as_square(M, name, omega.n), frozen(as_vector(q, "q", omega.shape)), omega


class LVI(VI):
    """The linear variational inequality, F(u) = Mu + q. A sparse M stays sparse."""

    def __init__(self, M: Any, q: Any, omega: ConvexSet, solution: Any = None) -> None:
        self.M, self.q, omega = _affine_part(M, "M", q, omega)
        super().__init__(self._evaluate, omega, solution)

    def _evaluate(self, u: Vector) -> Vector:
        return self.M.dot(u) + self.q

    @property
    def symmetric(self) -> bool:
        """Whether M = Mᵀ, so that F is a gradient."""
        return bool(abs(self.M - self.M.T).max() <= 1e-12 * abs(self.M).max())

    @cached_property
    def lipschitz(self) -> float:
        """L = ‖M‖₂; for a sparse M, the upper bound √(‖M‖₁‖M‖∞)."""
        if is_sparse(self.M):
            return float(np.sqrt(abs(self.M).sum(axis=0).max() * abs(self.M).sum(axis=1).max()))
        return float(np.linalg.norm(self.M, 2))

    @cached_property
    def modulus(self) -> float:
        """μ, the least eigenvalue of (M + Mᵀ)/2: F is strongly monotone when μ > 0."""
        S, rounding = (self.M + self.M.T) / 2, 1e-12 * self.lipschitz
        if is_sparse(S) and self.n > 200:
            from scipy.sparse.linalg import eigsh

            # Shift to just below Gershgorin's bound, so that the nearest eigenvalue is the least.
            floor = (S.diagonal() + abs(S.diagonal()) - abs(S).sum(axis=1)).min() - 1e-6 * (self.lipschitz or 1)
            least = eigsh(S.tocsc(), k=1, sigma=floor, return_eigenvectors=False)[0]
        else:
            least = np.linalg.eigvalsh(S.toarray() if is_sparse(S) else S)[0]
        return float(least) if abs(least) > rounding else 0.0

    @property
    def monotone(self) -> bool:
        """Whether M + Mᵀ is positive semidefinite."""
        return self.modulus >= 0


class SeparableVI(VI):
    """F(u) = f(u) + Au + q, where f acts entry by entry and is non-decreasing in each."""

    def __init__(self, f: Callable[[Vector], Any], A: Any, q: Any, omega: ConvexSet, solution: Any = None) -> None:
        self.A, self.q, omega = _affine_part(A, "A", q, omega)
        super().__init__(f, omega, solution)

    def _separable(self, u: Vector) -> Vector:
        return _guarded(self._function, "f", u, self.omega.shape)

    def _evaluate(self, u: Vector) -> Vector:
        return self._separable(u) + self.A.dot(u) + self.q
