"""The chapters' constructions. Each judge computes the property that is asked for, and says what it found."""

import numpy as np

from vi_lab import gallery, models
from vi_lab.basics.inputs import Vector, as_number
from vi_lab.basics.norms import norm
from vi_lab.exercises.kinds import Construction, Verdict
from vi_lab.methods.parts.oracle import Oracle
from vi_lab.methods.parts.predictors import predicted
from vi_lab.methods.parts.steps import Prediction
from vi_lab.problems import LVI, VI
from vi_lab.sets import Ball, Halfspace, Intersection, Orthant, Space
from vi_lab.solver import solve

MARGIN = 1e-9  # so that rounding error cannot pass for a strict inequality
ROADS, EDGE = gallery.problem("roads"), gallery.problem("edge")


def _prediction(problem: VI, u: Vector, beta: float) -> Prediction:
    """The prediction from a point that leaves something to predict."""
    if not problem.omega.contains(u):
        raise ValueError(f"u must lie in Ω, which is {problem.omega}")
    if norm(problem.residual(u)) < 1e-3:
        raise ValueError("u is the solution, or all but, and there is no step to take")
    return predicted(Oracle(problem), u, as_number(beta, "beta", least=1e-3))


def _error(problem: VI, u: Vector) -> Vector:
    assert problem.solution is not None
    return u - problem.solution


def _distance(problem: VI, u: Vector) -> float:
    return norm(_error(problem, u))


def _clipping_hurts(v: Vector, u: Vector) -> Verdict:
    if not Orthant(2).contains(u):
        return False, "u must lie in the orthant."
    G = np.array([[2, 1], [1, 2]])
    before, after = (x @ G @ x for x in (v - u, Orthant(2).project(v) - u))
    return after > before * (1 + MARGIN), f"The squared G-distance is {before:.4g} before clipping, {after:.4g} after."


def _beyond_the_limit(M: Vector, beta: float) -> Verdict:
    problem = LVI(M, [0, 0], Space(2))
    if problem.modulus <= 0:
        return False, f"F is not strongly monotone: μ = {problem.modulus:.4g}."
    limit = 2 * problem.modulus / problem.lipschitz**2
    factor = abs(np.linalg.eigvals(np.eye(2) - beta * M)).max()
    found = f"Here 2μ/L² = {limit:.4g}, and in the long run a step multiplies the error by {factor:.4g}."
    return beta > limit * (1 + MARGIN) and factor < 1 - MARGIN, found


def _wrong_way(u: Vector, beta: float) -> Verdict:
    p = _prediction(ROADS, u, beta)
    slope = float(_error(ROADS, u) @ p.d1)
    return slope < -MARGIN, f"Here (u − u*)ᵀd₁ = {slope:.4g}, φ = {p.phi:.4g} and r = {p.ratio:.3g}."


def _overshoot(u: Vector) -> Verdict:
    p = _prediction(ROADS, u, 0.5)
    before, after = _distance(ROADS, u), _distance(ROADS, u - 2.01 * p.best_length() * p.d1)
    found = (
        f"Here ũ = ({p.u_tilde[0]:.4g}, {p.u_tilde[1]:.4g}), and the distance goes from {before:.4g} to {after:.4g}."
    )
    return after > before + MARGIN, found


def _eg_stalls(u: Vector, beta: float) -> Verdict:
    p = _prediction(ROADS, u, beta)
    moved = norm(u - ROADS.project(u - p.d2))
    return moved <= 1e-6 * norm(
        p.e
    ), f"The step has length {moved:.4g}, with ‖e‖ = {norm(p.e):.4g} and r = {p.ratio:.3g}."


def _d1_wins(u: Vector) -> Verdict:
    p = _prediction(EDGE, u, 0.5)
    ends = (EDGE.project(u - 1.8 * p.best_length() * d) for d in (p.d1, p.d2))
    first, second = (_distance(EDGE, u) ** 2 - _distance(EDGE, end) ** 2 for end in ends)
    aside = " Ω does not bite there, so d₁ = d₂." if np.allclose(p.d1, p.d2) else ""
    return first > second + MARGIN * abs(second), f"Here θ₁ = {first:.4g} and θ₂ = {second:.4g}.{aside}"


def _short_length(xi: Vector) -> Verdict:
    e = np.array([1.0, 0.0])
    if abs(e @ xi) > 0.5 or norm(xi) > 2 + MARGIN:
        return False, f"The criterion rejects it: |eᵀξ| = {abs(e @ xi):.4g} and ‖ξ‖ = {norm(xi):.4g}."
    length = e @ (e + xi) / norm(e + xi) ** 2
    return length < 0.15, f"The criterion accepts it, and α* = {length:.4g}."


def _acute_sweep(v: Vector, u: Vector) -> Verdict:
    half, disc = Halfspace([0, 1], -0.7), Ball([0, 0], 1.5)
    swept = half.project(disc.project(v))
    for name, point in (("Tv", swept), ("u", u)):
        if not Intersection(half, disc).contains(point):
            return False, f"{name} = ({point[0]:.4g}, {point[1]:.4g}) does not lie in Ω."
    product = float((v - swept) @ (u - swept))
    return product > MARGIN * max(1, norm(v)), f"Here (v − Tv)ᵀ(u − Tv) = {product:.4g}."


def _tolls(tolls: Vector) -> Verdict:
    if tolls.min() < 0 or tolls.max() > 1000:
        return False, "Each toll must lie between 0 and 1000."
    free = models.braess()
    flows = solve(LVI(free.M, free.q + np.insert(tolls, 3, 0) @ models.USES, free.omega)).u
    found = f"The flows on s-a-t, s-b-t and s-a-b-t are {', '.join(f'{x:.3g}' for x in flows.round(6))}."
    return np.allclose(flows, [3, 3, 0], atol=1e-4), found


CONSTRUCTIONS = {
    "clipping-hurts": Construction(_clipping_hurts, v=2, u=2),
    "beyond-the-limit": Construction(_beyond_the_limit, M=(2, 2), beta=()),
    "wrong-way": Construction(_wrong_way, u=2, beta=()),
    "overshoot": Construction(_overshoot, u=2),
    "eg-stalls": Construction(_eg_stalls, u=2, beta=()),
    "d1-wins": Construction(_d1_wins, u=2),
    "short-length": Construction(_short_length, xi=2),
    "acute-sweep": Construction(_acute_sweep, v=2, u=2),
    "tolls": Construction(_tolls, tolls=4),
}
