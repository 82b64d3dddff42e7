"""One situation in which an inequality can be read: a problem, a point, and often a real step."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from vi_lab.inputs import Vector
from vi_lab.methods.contraction import corrected
from vi_lab.methods.predictors import predicted, predicted_linear
from vi_lab.norms import EUCLIDEAN, MatrixMetric, Metric, as_metric, norm
from vi_lab.oracle import Oracle
from vi_lab.problems import LVI, VI
from vi_lab.run import Run
from vi_lab.sets import ConvexSet
from vi_lab.steps import Prediction, Step
from vi_lab.theorems.rounding import Rounded

NOISE = 1e-11  # a computed point is trusted to this fraction of the numbers that went into it


@dataclass(frozen=True, eq=False)
class Case:
    """The quantities that the inequalities speak of, each computed when first needed."""

    problem: VI
    u: Vector
    u_star: Vector
    beta: float = 1.0
    step: Any = None
    method: str = ""
    settings: Mapping[str, Any] = field(default_factory=dict)
    other: Vector | None = None  # a second point, where a statement needs one
    stretch: float = 2.0  # β̃/β, where a statement compares two values of β

    @classmethod
    def of_run(cls, run: Run, k: int, u_star: Vector, **more: Any) -> "Case":
        """Step k of a run."""
        step = run.steps[k]
        return cls(run.problem, step.u, u_star, step.beta or 1.0, step, run.method, run.settings, **more)

    @classmethod
    def of_points(cls, omega: ConvexSet, v: Vector, w: Vector, G: Any = None) -> "Case":
        """Two points and a set, for the statements about projection alone."""
        still = LVI(np.zeros((omega.n, omega.n)), np.zeros(omega.n), omega)
        return cls(still, v, omega._nearest(w), settings={"G": as_metric(G, omega.n)}, other=w)

    def stepped(self, alpha: float) -> "Case":
        """The same prediction with another step length, taken along d₁ and not projected."""
        twin = replace(self, step=Step(self.p, alpha, self.u - alpha * self.G.solve(self.p.d1)))
        twin.__dict__.update(oracle=self.oracle, noise=self.noise)  # neither depends on α
        return twin

    @cached_property
    def oracle(self) -> Oracle:
        return Oracle(self.problem)

    @property
    def lvi(self) -> LVI:
        return self.oracle.require(LVI)

    @property
    def G(self) -> Metric:
        return self.settings.get("G") or EUCLIDEAN

    def F(self, u: Vector) -> Vector:
        return self.problem._evaluate(u)

    def P(self, v: Vector) -> Vector:
        """The projection, in the norm of the case."""
        return self.oracle.project(v, self.G)

    def residual(self, u: Vector, beta: float) -> Vector:
        return u - self.oracle.project(u - beta * self.F(u))

    # Points

    @cached_property
    def v(self) -> Vector:
        """The point that gets projected, u − βF(u)."""
        return self.u - self.beta * self.F(self.u)

    @cached_property
    def w(self) -> Vector:
        """The second point; by default the one that projects onto u*."""
        return self.u_star - self.beta * self.G.solve(self.F(self.u_star)) if self.other is None else self.other

    @cached_property
    def Pv(self) -> Vector:
        return self.P(self.v)

    @cached_property
    def Pw(self) -> Vector:
        return self.P(self.w)

    @cached_property
    def plain(self) -> Prediction:
        """The Lecture's prediction at u and β, whatever the method did."""
        return predicted(self.oracle, self.u, self.beta)

    @cached_property
    def plain_linear(self) -> Prediction:
        return predicted_linear(self.oracle, self.u, self.beta)

    @property
    def p(self) -> Prediction:
        """The prediction that the method made."""
        return self.step.prediction if isinstance(self.step, Step) else self.plain

    @cached_property
    def free(self) -> Vector:
        """u(α) = u − αG⁻¹d₁, not projected."""
        return self.u - self.step.alpha * self.G.solve(self.p.d1)

    @cached_property
    def u1(self) -> Vector:
        return corrected(self.oracle, self.u, self.step.alpha, self.p.d1, self.G)

    @cached_property
    def u2(self) -> Vector:
        return corrected(self.oracle, self.u, self.step.alpha, self.p.d2, self.G)

    # Numbers, with their rounding errors

    @cached_property
    def scale(self) -> float:
        """The size of the numbers that the step was computed from."""
        shift = norm(getattr(self.problem, "q", np.zeros(1)))
        return norm(self.u) + norm(self.w) + norm(self.u_star) + self.beta * (norm(self.F(self.u)) + shift)

    @cached_property
    def miss(self) -> float:
        """How far u* is from solving the problem, with F brought to the scale of u."""
        size, push = norm(self.u) + norm(self.u_star), norm(self.F(self.u)) + norm(self.F(self.u_star))
        return norm(self.residual(self.u_star, max(self.beta, 1e-3 * size / push) if push else self.beta))

    @property
    def solved(self) -> bool:
        return self.miss <= 1e-7 * self.scale

    @cached_property
    def noise(self) -> float:
        """A bound on the error in any computed point, including what an inexact u* or inner solve adds."""
        accuracy = NOISE + 10 * self.settings.get("inner_tol", 0)
        return accuracy * self.scale * self.G.condition**0.5 + (100 * self.miss if self.solved else 0.0)

    def length(self, a: Vector, G: Metric = EUCLIDEAN) -> Rounded:
        """‖a‖_G."""
        weight = G.values.max() ** 0.5 if isinstance(G, MatrixMetric) else 1.0
        value = abs(float(a.dot(G.apply(a)))) ** 0.5
        return Rounded(value, weight * self.noise + 1e-14 * value, value)

    def dot(self, a: Vector, b: Vector, G: Metric = EUCLIDEAN) -> Rounded:
        """aᵀGb."""
        bound = self.length(a, G) * self.length(b, G)
        return Rounded(float(a.dot(G.apply(b))), bound.error, bound.size)

    def square(self, a: Vector, G: Metric = EUCLIDEAN) -> Rounded:
        """‖a‖²_G."""
        length = self.length(a, G)
        return length * length

    def profit(self, u_next: Vector | None = None) -> Rounded:
        """θ = ‖u − u*‖²_G − ‖u⁺ − u*‖²_G, for the step taken or for another u⁺."""
        u_next = self.step.u_next if u_next is None else u_next
        return self.square(self.u - self.u_star, self.G) - self.square(u_next - self.u_star, self.G)

    @property
    def phi(self) -> Rounded:
        bound = self.dot(self.p.e, self.p.d1)
        return Rounded(float(self.p.phi), bound.error, bound.size)

    @property
    def best_length(self) -> float:
        """α*."""
        return float(self.p.best_length(self.G)) if self.p.d1.any() else 0.0

    @property
    def gamma(self) -> float:
        """The γ that the method was given; failing that, the one that its α implies."""
        if "gamma" in self.settings:
            return self.settings["gamma"]
        return self.step.alpha / self.best_length if self.best_length else 1.0

    @property
    def nu(self) -> float:
        return self.settings.get("nu", self.p.ratio)

    def bound(self, u_next: Vector | None = None) -> Rounded:
        """q(α) = 2αφ − α²‖G⁻¹d₁‖²_G; for a projected u⁺, qᵢ(α) = q(α) + ‖u(α) − u⁺‖²_G."""
        q = 2 * float(self.step.alpha) * self.phi - self.square(self.u - self.free, self.G)
        return q if u_next is None else q + self.square(self.free - u_next, self.G)
