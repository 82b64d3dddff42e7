"""The hypotheses of the theorems, each with a test on a case."""

from collections.abc import Callable
from typing import NamedTuple

from vi_lab.norms import EUCLIDEAN
from vi_lab.problems import LVI
from vi_lab.sets import Intersection
from vi_lab.steps import Step
from vi_lab.theorems.case import Case


class Hypothesis(NamedTuple):
    """`name` is what `counterexample` drops. Without a `structural` one, the two sides have no meaning."""

    name: str
    text: str
    met: Callable[[Case], bool]
    structural: bool = False


def _monotone(c: Case) -> bool:
    """Decided outright for a linear F; for any other, on the pairs of points that the proofs use."""
    if c.problem.monotone is not None:
        return c.problem.monotone
    points = [c.p.u_tilde] if c.step is None else [c.p.u_tilde, c.oracle.project(c.step.u_next)]
    products = (c.dot(u - c.u_star, c.beta * (c.F(u) - c.F(c.u_star))) for u in points)
    return all(product.value >= -product.error for product in products)


def _small_beta(c: Case) -> bool:
    if "nu" not in c.settings or not isinstance(c.step, Step):
        return True
    return bool(c.p.ratio <= c.nu * (1 + 1e-12))


def _below_two_mu_over_l_squared(c: Case, length: float) -> bool:
    return length * c.lvi.lipschitz**2 < 2 * c.lvi.modulus


CONVEX = Hypothesis("convex", "Ω is convex", lambda c: c.problem.omega.convex)
MONOTONE = Hypothesis("monotone", "F is monotone", _monotone)
STRONG = Hypothesis("monotone", "F is strongly monotone", lambda c: c.lvi.modulus > 0)
SOLUTION = Hypothesis("solution", "u* is a solution", lambda c: c.solved)
GAMMA = Hypothesis("gamma", "γ < 2", lambda c: c.settings.get("gamma", 1) < 2)
NU = Hypothesis("nu", "ν < 1", lambda c: c.settings.get("nu", 0) < 1)
BETA = Hypothesis("beta", "β is small enough that r ≤ ν", _small_beta)
FORWARD = Hypothesis("beta", "β is small enough that α ≥ 0", lambda c: c.step.alpha >= 0)
SAFE_BETA = Hypothesis("beta", "β < 2μ/L²", lambda c: _below_two_mu_over_l_squared(c, c.beta))
SAFE_C0 = Hypothesis("beta", "c₀ < 2μ/L²", lambda c: _below_two_mu_over_l_squared(c, c.settings["c0"]))

LINEAR = Hypothesis("linear", "F(u) = Mu + q", lambda c: isinstance(c.problem, LVI), True)
SYMMETRIC = Hypothesis("symmetric", "M is symmetric", lambda c: c.lvi.symmetric, True)
IDENTITY = Hypothesis("identity", "G = I", lambda c: c.G is EUCLIDEAN, True)
PREDICTED = Hypothesis("step", "the method yields Step records", lambda c: isinstance(c.step, Step), True)
MOVED = Hypothesis("step", "a step was taken", lambda c: c.step is not None, True)
HYBRID = Hypothesis(
    "intersection",
    "Ω is an intersection, and the method has a c₀",
    lambda c: isinstance(c.problem.omega, Intersection) and "c0" in c.settings,
    True,
)
NONLINEAR_FORM = Hypothesis("form", "d₁ = e − β(F(u) − F(ũ))", lambda c: not c.settings.get("linear"), True)

USUAL = (CONVEX, MONOTONE, SOLUTION)
