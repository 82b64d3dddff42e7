"""Variational inequalities: find u* in Ω with (u − u*)ᵀF(u*) ≥ 0 for every u in Ω."""

import copy
import warnings
from collections.abc import Callable
from functools import cached_property

from numpy.typing import ArrayLike

from vi_lab.basics import matrices
from vi_lab.basics.inputs import Matrix, TheoryWarning, Vector, as_array, as_number, as_square, as_vector, frozen
from vi_lab.basics.norms import Metric
from vi_lab.problems.guard import guarded
from vi_lab.sets.base import ConvexSet, as_set, projected

Field = Callable[[Vector], ArrayLike]


class VI:
    """The variational inequality of a function F on a set Ω, with one known `solution` if there is one."""

    def __init__(self, F: Field, omega: ConvexSet, solution: ArrayLike | None = None) -> None:
        if not callable(F):
            linear = "for F(u) = Mu + q use vi.LVI(M, q, omega)"
            symbolic = "make one of a SymPy formula with sympy.lambdify([unknowns], formula)"
            raise TypeError(f"F must be a function of u; {symbolic if hasattr(F, 'free_symbols') else linear}")
        self._function = F
        self.omega = as_set(omega)
        self.solution: Vector | None = None
        if solution is not None:
            self.omega = omega = omega.stretched(as_array(solution, "solution").squeeze().shape)
            self.solution = frozen(as_vector(solution, "solution", omega.shape).reshape(omega.shape))

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls.F_flat = cls._formula if cls.F is VI.F else VI._overridden
        if cls.project is not VI.project:
            cure = "Give it a set with that projection: vi.CustomSet(project, n)"
            warnings.warn(f"solve projects with Ω, and not with {cls.__name__}.project. {cure}", TheoryWarning, 2)

    @property
    def n(self) -> int:
        """The number of unknowns."""
        return self.omega.n

    @property
    def monotone(self) -> bool | None:
        """Whether F is monotone; None where that cannot be decided."""
        return None

    def F(self, u: ArrayLike) -> Vector:
        """The value of F at u."""
        if (problem := self.fitted(u, "u")) is not self:
            return VI.F(problem, u)
        return self._formula(as_vector(u, "u", self.omega.shape)).reshape(self.omega.shape)

    def project(self, v: ArrayLike, G: ArrayLike | Metric | None = None) -> Vector:
        """The projection of v onto Ω."""
        return projected(self.omega, v, G)

    def residual(self, u: ArrayLike, beta: float = 1.0) -> Vector:
        """e(u, β) = u − P[u − βF(u)], which is zero exactly at the solutions."""
        shape = self.fitted(u, "u").omega.shape
        u = as_vector(u, "u", shape).reshape(shape)
        return u - self.project(u - as_number(beta, "beta", above=0) * self.F(u))

    def fitted(self, u: ArrayLike, name: str) -> "VI":
        """This problem, in the dimension of u if Ω is a box with two scalar bounds."""
        if (omega := self.omega.stretched(as_array(u, name).squeeze().shape)) is self.omega:
            return self
        (problem := copy.copy(self)).omega = omega
        return problem

    def _formula(self, u: Vector) -> Vector:
        return guarded(self._function, "F", u, self.omega.shape)

    def _overridden(self, u: Vector) -> Vector:
        return guarded(self.F, "F", u, self.omega.shape)

    F_flat = _formula
    """F on a clean flat vector, as a new flat vector. In a subclass with an `F` of its own, it is that one."""

    def __repr__(self) -> str:
        return f"{type(self).__name__} on {self.omega!r}"


def _affine_part(M: Matrix, name: str, q: ArrayLike, omega: ConvexSet) -> tuple[Matrix, Vector, ConvexSet]:
    M = as_square(M, name)
    omega = as_set(omega).stretched(M.shape[:1])
    if M.shape[0] != omega.n:
        raise ValueError(f"{name} has shape {M.shape}, but Ω has dimension {omega.n}")
    return M, frozen(as_vector(q, "q", omega.shape)), omega


class LVI(VI):
    """The linear variational inequality, F(u) = Mu + q. M may be dense, sparse, or a SciPy LinearOperator."""

    def __init__(self, M: Matrix, q: ArrayLike, omega: ConvexSet, solution: ArrayLike | None = None) -> None:
        self.M, self.q, omega = _affine_part(M, "M", q, omega)
        super().__init__(self._formula, omega, solution)

    def _formula(self, u: Vector) -> Vector:
        return self.M.dot(u) + self.q

    @property
    def symmetric(self) -> bool:
        """Whether M = Mᵀ, so that F is a gradient."""
        return matrices.symmetric(self.M)

    @cached_property
    def lipschitz(self) -> float:
        """L = ‖M‖₂; for a sparse M, the upper bound √(‖M‖₁‖M‖∞)."""
        return matrices.size(self.M)

    @cached_property
    def modulus(self) -> float:
        """μ, the least eigenvalue of (M + Mᵀ)/2: F is strongly monotone when μ > 0."""
        least = matrices.least_eigenvalue((self.M + self.M.T) / 2, self.lipschitz)
        return least if abs(least) > 1e-12 * self.lipschitz else 0.0

    @property
    def monotone(self) -> bool:
        """Whether M + Mᵀ is positive semidefinite."""
        return self.modulus >= 0


class SeparableVI(VI):
    """F(u) = f(u) + Au + q, where f acts entry by entry and is non-decreasing in each."""

    def __init__(self, f: Field, A: Matrix, q: ArrayLike, omega: ConvexSet, solution: ArrayLike | None = None) -> None:
        self.A, self.q, omega = _affine_part(A, "A", q, omega)
        super().__init__(f, omega, solution)

    def f_flat(self, u: Vector) -> Vector:
        """The separable part alone, on a clean flat vector."""
        return guarded(self._function, "f", u, self.omega.shape)

    def _formula(self, u: Vector) -> Vector:
        return self.f_flat(u) + self.A.dot(u) + self.q
