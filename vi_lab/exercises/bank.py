"""Every checked exercise, with the slips that it recognises. The worked solutions are in the chapters."""

from typing import Any

import numpy as np

from vi_lab import gallery, models
from vi_lab.basics.inputs import Vector
from vi_lab.exercises import cases
from vi_lab.exercises.cases import Described
from vi_lab.exercises.constructions import CONSTRUCTIONS
from vi_lab.exercises.kinds import Construction, Number, Word
from vi_lab.exercises.programs import Code
from vi_lab.methods.parts.oracle import Oracle
from vi_lab.methods.parts.predictors import predicted
from vi_lab.methods.parts.steps import Prediction
from vi_lab.problems import LVI
from vi_lab.sets import Ball, Halfspace, Orthant, PSDCone, Simplex
from vi_lab.solver import solve

SIGN = "A sign is flipped."
NO_BETA = "A β is missing."
NO_PROJECTION = "The last projection onto Ω is missing."
UNIT_STEP = "That is the step with α = 1. Use α = γα*."
NO_GAMMA = "That is the step with γ = 1. Multiply α* by γ."


def _p(u: Vector, beta: float, F: Described) -> Prediction:
    return predicted(Oracle(F.problem), u, beta)


def _step(method: str, u: Vector, F: Described, **options: Any) -> Vector:
    """One step as `solve` takes it."""
    return solve(F.problem, method, u, tol=0, max_iter=1, adaptive=False, **options).u


def _moved(u: Vector, beta: float, gamma: float, F: Described, direction: str) -> Vector:
    p = _p(u, beta, F)
    return u - gamma * p.best_length() * getattr(p, direction)


def _rescaled(v: Vector) -> Vector:
    return np.maximum(v, 0) / np.maximum(v, 0).sum()


def _judge_line_search(value: Vector, u: Vector, beta: float, nu: float, F: Described, project: Described) -> str:
    def ratio(beta: float) -> float:
        return predicted(Oracle(F.problem), u, beta).ratio

    if not 0 < value <= beta:
        return "The result must be positive, and no larger than the β given."
    if ratio(float(value)) > nu * (1 + 1e-9):
        return f"That β still has r = {ratio(float(value)):.3g} > ν. Does your loop compute ũ afresh for each β?"
    if ratio(beta) <= nu and value != beta:
        return "The β given already passes the test, so return it unchanged."
    if value < 0.05 * min(beta, nu / F.problem.lipschitz):
        return "That β is safe, but needlessly small. Stop at the first one that passes."
    return ""


def _accepted_beta(u: Vector, beta: float, nu: float, F: Described, project: Described) -> float:
    return solve(F.problem, "eg", u, beta=beta, nu=nu, tol=0, max_iter=1).steps[0].beta


def _appa(
    u: Vector,
    v: Vector,
    beta: float,
    gamma: float,
    F: Described,
    project: Described,
    sign: int = 1,
    first: bool = False,
) -> Vector:
    v_tilde = project(u - beta * F(v))
    d = u - v_tilde + sign * beta * (F(v_tilde) - F(v))
    return u - gamma * ((u - v_tilde) @ d) / (d @ d) * (d if first else beta * F(v_tilde))


def _rotation_factor(method: str, beta: float = 0.5, **options: Any) -> float:
    u = solve(gallery.problem("rotation"), method, [1, 0], beta=beta, adaptive=False, max_iter=1, **options).u
    return float(u @ u)


def _break_even(beta: float) -> float:
    """The larger γ at which PC, which gains γ(2 − γ) times its best, gains on the rotation what EG does."""
    share = (1 - _rotation_factor("eg", beta)) / (1 - _rotation_factor("pc", beta, gamma=1.0))
    return 1 + (1 - share) ** 0.5


def _faulty_line(right: int, *replies: str) -> Word:
    """Which line of a proof is wrong? There is a reply for each."""
    lines = {str(line): reply for line, reply in enumerate(replies, 1)}
    return Word(str(right), lines, "The first line that does not follow", {f"line {line}": line for line in lines})


def _threshold(problem: LVI) -> float:
    return 2 * problem.modulus / problem.lipschitz**2


def _journey(problem: LVI) -> float:
    return float(problem.F(solve(problem).u).min())


def _game(A: Vector, top: int = -1, bottom: int = 1) -> Vector:
    return np.block([[np.zeros((len(A),) * 2), top * A], [bottom * A.T, np.zeros((A.shape[1],) * 2)]])


BANK: dict[str, Word | Number | Construction | Code] = {
    **CONSTRUCTIONS,
    # Chapter 1
    "diamond": Number(
        lambda: Ball([0, 0], 1, norm=1).project([2, 0.5]),
        {
            "That is v rescaled. Rescaling is the projection onto a round ball only.": (0.8, 0.2),
            "That is v clipped, which projects onto the ℓ∞ ball.": (1, 0.5),
            "That is the nearest point of the edge's line, but it lies beyond the corner.": (1.25, -0.25),
        },
        "The projection of (2, 0.5) onto the diamond",
    ),
    "simplex": Code(
        lambda v: Simplex(len(v)).project(v),
        cases.on_simplex,
        {
            "Clipping and rescaling lands in the simplex, but not at its nearest point.": _rescaled,
            "That is the projection onto the plane Σu = 1, which ignores u ≥ 0.": lambda v: v - (v.sum() - 1) / len(v),
            "Clipping after one shift spoils the sum. The shift must count only the entries that stay positive.": (
                lambda v: np.maximum(v - (v.sum() - 1) / len(v), 0)
            ),
        },
    ),
    "l1-ball": Code(
        lambda v, radius: Ball(np.zeros(len(v)), radius, norm=1).project(v),
        cases.on_l1_ball,
        {
            "Rescaling lands in the ball, but not at its nearest point.": lambda v, r: v / max(abs(v).sum() / r, 1),
            "A point inside the ball must stay where it is.": lambda v, r: (
                np.sign(v) * Simplex(len(v), r).project(abs(v))
            ),
            "The signs of v are lost.": lambda v, r: Ball(np.zeros(len(v)), r, norm=1).project(abs(v)),
        },
    ),
    # Chapter 2
    "complementarity": Number(
        lambda: solve(LVI(np.eye(2), [-1, 2], Orthant(2))).u,
        {"That solves F(u) = 0, but lies outside Ω.": (1, -2), SIGN: (0, 2)},
        "The solution on the orthant, for F(u) = u + (−1, 2)",
    ),
    "threshold": Number(
        lambda: _threshold(LVI([[1, -2], [2, 1]], [0, 0], Orthant(2))),
        {"L must be squared.": 2 / np.sqrt(5), "That is the best β, μ/L². The limit is twice as large.": 0.2},
        "The β below which the projection method is sure to converge",
    ),
    "eigenvalue-proof": _faulty_line(
        2,
        "That one is sound: a triangular matrix has its eigenvalues on its diagonal.",
        "M and Mᵀ do share their eigenvalues, but not their eigenvectors, so their average need not.",
        "That one is sound: xᵀMx is a number, so it equals its own transpose, xᵀMᵀx.",
        "For a symmetric S that is sound, if its eigenvalues are what line 2 says. Are they?",
    ),
    "residual": Code(
        lambda u, beta, F, project: _p(u, beta, F).e,
        cases.a_step,
        {
            "That is ũ − u. " + SIGN: lambda u, beta, F, P: P(u - beta * F(u)) - u,
            "The step goes along +F. " + SIGN: lambda u, beta, F, P: u - P(u + beta * F(u)),
            NO_BETA: lambda u, beta, F, P: u - P(u - F(u)),
            "The projection is missing.": lambda u, beta, F, P: beta * F(u),
            "That is ũ itself. Subtract it from u.": lambda u, beta, F, P: P(u - beta * F(u)),
        },
    ),
    # Chapter 3
    "interior": Word(
        "FI2",
        {
            "FI2": "The projection did nothing, so u − βF(u) − ũ is the zero vector.",
            "FI1": "FI1 vanishes when F(u*) is zero or perpendicular to ũ − u*. Which vector does a projection make?",
            "FI3": "FI3 vanishes for a pure rotation, wherever ũ is. Which vector does a projection make?",
        },
        "The inequality that is tight when u − βF(u) lies in Ω",
        {"2": "FI2", "1": "FI1", "3": "FI3"},
    ),
    "direction": Code(
        lambda u, beta, F, project: _p(u, beta, F).d1,
        cases.a_step,
        {
            SIGN: lambda u, beta, F, P: 2 * _p(u, beta, F).e - _p(u, beta, F).d1,
            "That is d₂ = βF(ũ), and d₁ was asked for.": lambda u, beta, F, P: _p(u, beta, F).d2,
            NO_BETA: lambda u, beta, F, P: _p(u, beta, F).e - F(u) + F(_p(u, beta, F).u_tilde),
            "That is e alone. Subtract β(F(u) − F(ũ)).": lambda u, beta, F, P: _p(u, beta, F).e,
        },
    ),
    "linear-direction": Code(
        lambda u, u_tilde, beta, M: (u - u_tilde) @ (np.eye(len(u)) + beta * M),
        cases.a_step,
        {
            "M must be transposed.": lambda u, t, beta, M: u - t + beta * M @ (u - t),
            NO_BETA: lambda u, t, beta, M: u - t + M.T @ (u - t),
            SIGN: lambda u, t, beta, M: u - t - beta * M.T @ (u - t),
            "That is the direction from all three inequalities.": lambda u, t, beta, M: u - t - beta * M @ (u - t),
        },
    ),
    # Chapter 4
    "relaxed": Number(
        lambda: (1 - _rotation_factor("pc", gamma=1.8)) / (1 - _rotation_factor("pc", gamma=1.0)),
        {"The bound is not linear in γ: it is γ(2 − γ)α*φ.": 1.8, "That is what is lost. What is left?": 0.64},
        "The fraction of the best guarantee that is left at γ = 1.8",
    ),
    "limit-proof": _faulty_line(
        3,
        "That one is sound: the profits sum to at most ‖u⁰ − u*‖², and each is at least c‖e‖².",
        "That one is sound: the iterates never leave the first circle.",
        "The residual is continuous, but β moves too. If β goes to 0, the residual vanishes at any point of Ω.",
        "That one is sound, if the limit is a solution. Has that been shown?",
    ),
    "step-length": Code(
        lambda e, d: (e @ d) / (d @ d),
        cases.two_vectors,
        {
            "That is α = 1, the primary method's step.": lambda e, d: 1.0,
            "The denominator is ‖d‖ squared.": lambda e, d: (e @ d) / np.linalg.norm(d),
            "φ = ‖e‖² is for the linear direction. Here φ = eᵀd.": lambda e, d: (e @ e) / (d @ d),
        },
    ),
    "pc-step": Code(
        lambda u, beta, gamma, F, project: _step("pc", u, F, beta=beta, gamma=gamma),
        cases.a_step,
        {
            "The step goes along +d₁. " + SIGN: lambda u, beta, gamma, F, P: _moved(u, beta, -gamma, F, "d1"),
            UNIT_STEP: lambda u, beta, gamma, F, P: u - _p(u, beta, F).d1,
            "That is α = γ, as if α* were 1.": lambda u, beta, gamma, F, P: u - gamma * _p(u, beta, F).d1,
            NO_GAMMA: lambda u, beta, gamma, F, P: _moved(u, beta, 1, F, "d1"),
            "Projecting u⁺ is sound, and gives chapter 6's pc-d1. Here, leave it unprojected.": (
                lambda u, beta, gamma, F, P: P(_moved(u, beta, gamma, F, "d1"))
            ),
        },
    ),
    # Chapter 5
    "eg-rotation": Number(
        lambda: _rotation_factor("eg"),
        {
            "That is the plain projection method's 1 + β².": 1.25,
            "That is the proximal point's 1/(1 + β²).": 0.8,
            "That is the factor for the distance. Square it.": np.sqrt(0.8125),
        },
        "The factor by which one EG step with β = 0.5 multiplies the squared distance",
    ),
    "break-even": Number(
        lambda: _break_even(0.7),
        {
            "There the two are level as well. PC wins above that γ; up to where?": 0.51,
            "That is where PC stops contracting. EG overtakes it sooner.": 2,
            "That is PC's best γ. How much further can it go, and still win?": 1,
        },
        "The γ beyond which PC loses to EG on the rotation, for β = 0.7",
    ),
    "eg-step": Code(
        lambda u, beta, F, project: _step("eg", u, F, beta=beta),
        cases.a_step,
        {
            "The second step must start from u, not from ũ.": (
                lambda u, beta, F, P: P(_p(u, beta, F).u_tilde - _p(u, beta, F).d2)
            ),
            NO_PROJECTION: lambda u, beta, F, P: u - _p(u, beta, F).d2,
            NO_BETA: lambda u, beta, F, P: P(u - _p(u, beta, F).d2 / beta),
            "That is only the predictor ũ.": lambda u, beta, F, P: _p(u, beta, F).u_tilde,
        },
    ),
    "line-search": Code(
        _accepted_beta,
        cases.a_long_step,
        {"β comes back unchanged, even where it fails the test.": lambda u, beta, nu, F, P: beta},
        _judge_line_search,
    ),
    # Chapter 6
    "no-bite": Word(
        "same",
        {
            "same": "With no projection, e = βF(u), so d₁ = e − βF(u) + βF(ũ) = d₂.",
            "d1": "Write out e when the projection does nothing, and put it into d₁.",
            "d2": "Its bound is never worse, but is it better here? Write out e when the projection does nothing.",
        },
        "The direction that gains more when u − βF(u) lies in Ω",
        dict.fromkeys(["the same", "equal", "neither", "both", "tie"], "same"),
    ),
    "d2-corrector": Code(
        lambda u, beta, gamma, F, project: _step("pc-d2", u, F, beta=beta, gamma=gamma),
        cases.a_step,
        {
            "That moves along d₁. Take the length from d₁, but move along d₂ = βF(ũ).": (
                lambda u, beta, gamma, F, P: P(_moved(u, beta, gamma, F, "d1"))
            ),
            NO_PROJECTION: lambda u, beta, gamma, F, P: _moved(u, beta, gamma, F, "d2"),
            NO_BETA + " d₂ is βF(ũ).": lambda u, beta, gamma, F, P: P(_moved(u, beta, gamma / beta, F, "d2")),
            UNIT_STEP: lambda u, beta, gamma, F, P: P(u - _p(u, beta, F).d2),
            NO_GAMMA: lambda u, beta, gamma, F, P: P(_moved(u, beta, 1, F, "d2")),
            SIGN: lambda u, beta, gamma, F, P: P(_moved(u, beta, -gamma, F, "d2")),
        },
    ),
    "g-length": Code(
        lambda e, d, G: (e @ d) / (d @ np.linalg.solve(G, d)),
        cases.two_vectors,
        {
            "‖G⁻¹d‖²_G is dᵀG⁻¹d, not dᵀGd.": lambda e, d, G: (e @ d) / (d @ G @ d),
            "That is the Euclidean length of G⁻¹d. Measure it in the G-norm.": (
                lambda e, d, G: (e @ d) / np.sum(np.linalg.solve(G, d) ** 2)
            ),
            "G is not used.": lambda e, d, G: (e @ d) / (d @ d),
        },
    ),
    # Chapter 7
    "best-profit": Number(
        lambda: 1 - _rotation_factor("appa-2", gamma=1.0, sweeps=0),
        {"That is the best α, or what is left of ‖u‖². What is gained?": 0.8, "That is the profit at α = 1.": 0.1875},
        "The fraction of ‖u‖² that the best step gains, for β = 0.5",
    ),
    "criterion": Code(
        lambda e, xi, nu, mu: abs(e @ xi) <= nu * (e @ e) and xi @ xi <= mu**2 * (e @ e),
        cases.two_vectors,
        {
            "The absolute value is missing.": lambda e, xi, nu, mu: (
                e @ xi <= nu * (e @ e) and xi @ xi <= mu**2 * (e @ e)
            ),
            "If the lengths are squared, so is μ.": lambda e, xi, nu, mu: (
                abs(e @ xi) <= nu * (e @ e) and xi @ xi <= mu * (e @ e)
            ),
            "The test on ‖ξ‖ is missing.": lambda e, xi, nu, mu: abs(e @ xi) <= nu * (e @ e),
            "The test on eᵀξ is missing.": lambda e, xi, nu, mu: xi @ xi <= mu**2 * (e @ e),
        },
    ),
    "algorithm-2": Code(
        lambda u, v, beta, gamma, F, project: project(_appa(u, v, beta, gamma, F, project)),
        cases.a_step,
        {
            "That is Algorithm I, along d₁.": lambda u, v, beta, gamma, F, P: P(
                _appa(u, v, beta, gamma, F, P, first=True)
            ),
            "ξ has the wrong sign: it is β(F(ṽ) − F(v)).": lambda u, v, beta, gamma, F, P: P(
                _appa(u, v, beta, gamma, F, P, sign=-1)
            ),
            NO_PROJECTION: _appa,
        },
    ),
    # Chapter 8
    "sweep": Number(
        lambda: Ball([0, 0], 1).project(Halfspace([0, 1], 0).project([3, 4])),
        {
            "That applies P₁ first. In P₁∘P₂, P₂ acts first.": (0.6, 0),
            "That is P₁ alone.": (0.6, 0.8),
            "That is P₂ alone.": (3, 0),
        },
        "Tv, for v = (3, 4)",
    ),
    "semidefinite": Code(
        lambda X: PSDCone(len(X)).project(X),
        cases.a_matrix,
        {
            "That clips the entries. Clip the eigenvalues.": lambda X: np.maximum(X, 0),
            "`eigh` reads one triangle only, so take (X + Xᵀ)/2 first.": (
                lambda X: PSDCone(len(X)).project(np.tril(X) + np.tril(X, -1).T)
            ),
        },
    ),
    "hybrid-step": Code(
        lambda u, length, F, P1, P2: P1(P2(u)) - length * F(P1(P2(u))),
        cases.two_sets,
        {
            "F is taken at Tu, not at u.": lambda u, length, F, P1, P2: P1(P2(u)) - length * F(u),
            "In T = P₁∘P₂, P₂ acts first.": lambda u, length, F, P1, P2: P2(P1(u)) - length * F(P2(P1(u))),
            "T comes first, and the step after it.": lambda u, length, F, P1, P2: P1(P2(u - length * F(u))),
            SIGN: lambda u, length, F, P1, P2: P1(P2(u)) + length * F(P1(P2(u))),
        },
    ),
    # Chapter 9
    "light-traffic": Number(
        lambda: _journey(models.braess(demand=2)),
        {"That is the cost without the extra road.": 61, "That is the cost of a route that nobody takes.": 70},
        "The time of a journey, with the link open and a demand of 2",
    ),
    "game": Code(
        lambda A: models.matrix_game(A).M,
        cases.a_matrix,
        {
            "That is the game in which the row player pays. " + SIGN: lambda A: _game(A, 1, -1),
            "The row player maximises, so that block needs a minus sign.": lambda A: _game(A, 1, 1),
        },
    ),
    "optimistic": Code(
        lambda u, before, beta, F, project: project(u - beta * (2 * F(u) - F(before))),
        cases.a_bent_step,
        {
            "That is the reflected method. Extrapolate F, and not u.": lambda u, old, beta, F, P: P(
                u - beta * F(2 * u - old)
            ),
            "The two iterates are swapped.": lambda u, old, beta, F, P: P(u - beta * (2 * F(old) - F(u))),
            NO_PROJECTION: lambda u, old, beta, F, P: u - beta * (2 * F(u) - F(old)),
            "That is the plain projection step.": lambda u, old, beta, F, P: P(u - beta * F(u)),
        },
    ),
}
