"""A problem as a method sees it: flat vectors, no checks on input, and a count of the calls of F."""

import math
from typing import TypeVar

import numpy as np

from vi_lab.inputs import Vector
from vi_lab.norms import EUCLIDEAN, MatrixMetric, Metric, as_metric, norm
from vi_lab.problems import LVI, VI, SeparableVI

Kind = TypeVar("Kind", bound=VI)

_STRUCTURES: dict[type, str] = {
    LVI: "a linear problem, vi.LVI(M, q, omega)",
    SeparableVI: "a separable problem, vi.SeparableVI(f, A, q, omega)",
}


class Oracle:
    """Offers `F` and `project` for one run. F remembers its last point, so a method and the stopping
    test share one evaluation there."""

    def __init__(self, problem: VI) -> None:
        self.problem = problem
        self.omega = problem.omega
        self.evaluations = 0  # every call of F
        self.cost = 0  # those that the method asked for
        self.witness: tuple[Vector, Vector] | None = None  # two points that disprove monotonicity
        self._point, self._value, self._charged = b"", np.empty(0), False
        self._size = 0.0  # of F at the start

    def peek(self, u: Vector) -> Vector:
        """F(u), at no cost to the method."""
        point = u.tobytes()
        if point != self._point:
            self._point, self._value, self._charged = point, self.problem._evaluate(u), False
            if not self.evaluations:
                self._size = norm(self._value)
            self.evaluations += 1
        return self._value

    def F(self, u: Vector) -> Vector:
        value = self.peek(u)
        if not self._charged:
            self.cost += 1
            self._charged = True
        return value

    def project(self, v: Vector, G: Metric = EUCLIDEAN) -> Vector:
        if not math.isfinite(v.dot(v)):  # some projections raise on NaN; the driver reports it instead
            return np.full_like(v, np.nan)
        if G is not EUCLIDEAN and isinstance(G := as_metric(G, len(v)), MatrixMetric):
            return self.omega._nearest_in(v, G)
        return self.omega._nearest(v)

    def require(self, kind: type[Kind]) -> Kind:
        """The problem itself, which must have the structure that the method relies on."""
        if not isinstance(self.problem, kind):
            raise TypeError(f"this method needs {_STRUCTURES[kind]}. For any other F, use 'pc-d2'")
        return self.problem

    def suspect(self, u: Vector, F_u: Vector, v: Vector, F_v: Vector) -> None:
        """Keep u and v if they lie in Ω and (u − v)ᵀ(F(u) − F(v)) is negative beyond rounding."""
        if self.witness is None:
            gap = norm(u - v)
            rounding = 1e-6 * gap * (self._size + norm(F_u) + norm(F_v))
            clear = (u - v) @ (F_u - F_v) < -rounding and gap > 1e-6 * norm(u)
            if clear and self.omega.contains(u) and self.omega.contains(v):
                self.witness = (u, v)
