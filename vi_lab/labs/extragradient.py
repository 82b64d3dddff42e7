"""Chapter 5: PC against extragradient."""

import warnings

import numpy as np

from vi_lab import gallery, theorems
from vi_lab.drawing import ink
from vi_lab.drawing.lettering import number
from vi_lab.drawing.scene import Scene
from vi_lab.inputs import Vector
from vi_lab.labs.common import (
    BETA,
    GAMMA,
    MONOTONE,
    NU,
    WIDE_BETA,
    Runner,
    draw_paths,
    draw_residuals,
    one_step,
    outcome,
    stage,
    starting,
)
from vi_lab.mechanism.controls import Choice, Iteration, Point, Switch
from vi_lab.mechanism.lab import lab
from vi_lab.methods.options import TheoryWarning
from vi_lab.methods.predictors import predicted
from vi_lab.norms import norm
from vi_lab.oracle import Oracle
from vi_lab.problems import VI
from vi_lab.run import uninterrupted
from vi_lab.solver import solve
from vi_lab.theorems.case import Case

FIXED_BETA = starting(BETA, 0.55, high=1.2, theory="theory for EG: r ≤ ν = 0.9")


@lab(beta=starting(FIXED_BETA, 0.7), u=Point("u", (2.0, 0.2)))
def proximal_guess(scene: Scene, beta: float, u: Vector) -> None:
    """The proximal point is the limit of v ← P[u − βF(v)]. Extragradient stops after the second guess."""
    plane, problem = stage(scene, "rotation", window=((-1.0, 3.0), (-2.5, 0.7)))
    plane.point(u, ink.U, "u", drag="u")
    exact = one_step(scene, problem, "proximal-point", u, beta=beta, inner_tol=1e-10)
    if exact is None or (eg := one_step(scene, problem, "eg", u, beta=beta, adaptive=False)) is None:
        return
    guesses = [u]
    for _ in range(12):
        guesses.append(problem.project(u - beta * problem.F(guesses[-1])))
    plane.circle(eg.u_star, norm(u - eg.u_star), ink.GUIDE)
    plane.line(guesses, ink.FORCE, width=1.2)
    plane.dots(guesses[3:], ink.FORCE, 4)
    plane.arrow(u, eg.p.u_tilde, ink.U_TILDE)
    plane.arrow(u, eg.step.u_next, ink.EG)
    plane.point(eg.p.u_tilde, ink.U_TILDE, "ũ, the first guess")
    plane.point(eg.step.u_next, ink.EG, "EG, the second")
    plane.point(exact.step.u_next, ink.OTHER, "proximal point")
    scene.check(theorems.proximal_profit.check(exact), "Proximal point:", ink.OTHER)
    scene.check(theorems.eg_profit.check(eg), "Extragradient:", ink.EG)


@lab(beta=starting(FIXED_BETA, 0.85), u=Point("u", (1.45, 0.3)))
def eg_step(scene: Scene, beta: float, u: Vector) -> None:
    """One extragradient step: two projections from the same u, and the triangle that its proof starts from."""
    plane, problem = stage(scene, "disc", window=((-1.7, 2.3), (-2.4, 1.0)))
    plane.point(u, ink.U, "u", drag="u")
    if (c := one_step(scene, problem, "eg", u, beta=beta, adaptive=False)) is None:
        return
    v, u_next = u - c.p.d2, c.step.u_next
    plane.arrow(u, c.v, ink.FORCE, "−βF(u)", width=1.6)
    plane.line([c.v, c.p.u_tilde], ink.GUIDE, width=1.2)
    plane.arrow(u, v, ink.EG, "−βF(ũ)")
    plane.fill([v, u_next, c.u_star], ink.EG, 0.2)
    plane.line([u_next, v, c.u_star], ink.EG._replace(dash=None), width=1.2)
    plane.point(c.p.u_tilde, ink.U_TILDE, "ũ")
    plane.point(v, ink.FORCE, "v", size=7)
    plane.point(u_next, ink.EG, "u⁺ = Pv")
    scene.check(theorems.pythagoras.check(Case.of_points(problem.omega, v, c.u_star)), "With u* for u:")
    scene.check(theorems.eg_profit.check(c), pen=ink.EG)


_BETAS = np.geomspace(0.03, 30, 70)


def _trials(problem: VI, u: Vector) -> tuple[Vector, Vector]:
    oracle = Oracle(problem)
    predictions = [predicted(oracle, u, beta) for beta in _BETAS]
    return np.array([p.u_tilde for p in predictions]), np.array([p.ratio for p in predictions])


@lab(
    nu=starting(NU, 0.4),
    beta=starting(WIDE_BETA, 3.0, label="first β", low=0.03, high=30.0),
    u=Point("u", (-1.2, 0.3)),
)
def line_search(scene: Scene, nu: float, beta: float, u: Vector) -> None:
    """The line search shrinks β until the ratio r = β‖F(u) − F(ũ)‖/‖u − ũ‖ is at most ν."""
    plane, problem = stage(scene, "nonlinear", share=0.5)
    plane.point(u, ink.U, "u", drag="u")
    chart = scene.chart("β", (0.025, 36), "r", (0.02, 100), log="xy")
    if (c := one_step(scene, problem, "pc", u, beta=beta, nu=nu)) is None:
        return
    track, ratios = scene.keep(_trials, problem, u)
    plane.line([u, *track], ink.U_TILDE, width=1.5)
    chart.fill([(0.025, 0.02), (36, 0.02), (36, nu), (0.025, nu)], ink.SOLUTION, 0.09)
    chart.level(nu, "ν", ink.SOLUTION, at=0.9)
    chart.curve(_BETAS, ratios, ink.U_TILDE)
    for count, trial in enumerate(c.p.rejected, 1):
        plane.point(trial.u_tilde, ink.BAD, str(count))
        chart.point((trial.beta, trial.ratio), ink.BAD, str(count))
    plane.point(c.p.u_tilde, ink.U_TILDE, "ũ")
    chart.point((c.beta, c.p.ratio), ink.U_TILDE, "accepted")
    scene.say(
        f"Trials rejected (✕): {len(c.p.rejected)}. Accepted: β = {number(c.beta)}, with r = {number(c.p.ratio)}."
    )
    scene.check(theorems.half_step.check(c))


@lab(
    problem=Choice("problem", [*MONOTONE, "non-monotone"], "edge"),
    by=Choice("count", ["iterations", "evaluations of F"]),
    adaptive=Switch("self-adaptive β", True),
    gamma=GAMMA,
    beta=starting(WIDE_BETA, 1.0, high=10.0, theory=""),
    nu=NU,
    start=Point("u⁰", (0.3, 2.2)),
    k=Iteration(100),
)
def race(
    scene: Scene, problem: str, by: str, adaptive: bool, gamma: float, beta: float, nu: float, start: Vector, k: int
) -> None:
    """Extragradient and PC from the same start, with the same predictor and the same line search."""
    plane, vi = stage(scene, problem, share=0.52)
    shared = {"beta": beta, "nu": nu, "adaptive": adaptive, "max_iter": 100}
    runners = [
        Runner("EG", ink.EG, scene.solve(vi, "eg", start, **shared)),
        Runner("PC", ink.PC, scene.solve(vi, "pc", start, gamma=gamma, **shared)),
    ]
    draw_paths(plane, runners, k, start)
    draw_residuals(scene, runners, k, 102 if by == "iterations" else 250, by)
    for name, pen, run in runners:
        scene.say(f"{name} {outcome(run)}, with {run.evaluations} evaluations of F.", pen)


_GAMMAS, _NUS, _PATIENCE = np.linspace(0.1, 2.3, 12), np.linspace(0.15, 1.25, 12), 120
_START = np.array([0.3, 2.2])


def _iteration_counts(problem: VI) -> Vector:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", TheoryWarning)
        runs = [
            [solve(problem, "pc", _START, gamma=g, nu=nu, tol=1e-5, max_iter=_PATIENCE) for g in _GAMMAS] for nu in _NUS
        ]
    return np.array([[run.iterations if uninterrupted(run).converged else np.nan for run in row] for row in runs])


@lab(
    problem=Choice("problem", ["edge", "nonlinear", "rotation", "spiral", "corner"]),
    pick=Point("(γ, ν)", (1.8, 0.9), x=(0.05, 2.4), y=(0.1, 1.3)),
    k=Iteration(_PATIENCE),
)
def parameter_map(scene: Scene, problem: str, pick: Vector, k: int) -> None:
    """The iterations that PC needs, over γ and ν. Click the map to replay a run."""
    counts = scene.keep(_iteration_counts, gallery.problem(problem))
    chart = scene.chart("γ", (0, 2.4), "ν", (0.1, 1.3), share=0.5, title="iterations to 10⁻⁵ (grey: more than 120)")
    chart.cells(counts, "YlGnBu", 0, 1.5 * _PATIENCE)
    chart.numbers(counts)
    chart.line([(0, 1), (2, 1), (2, 0.1)], ink.BAD._replace(dash=ink.DASHED), width=1.2)
    chart.point(pick, ink.D2._replace(marker="o"), drag="pick", size=4)
    plane, vi = stage(scene, problem)
    run = scene.solve(vi, "pc", _START, gamma=pick[0], nu=pick[1], tol=1e-5, max_iter=_PATIENCE)
    plane.path(run.path, k, ink.PC)
    plane.point(_START, ink.U, "u⁰")
    scene.say(f"With γ = {number(pick[0])} and ν = {number(pick[1])}, PC {outcome(run)}.", ink.PC)
    scene.say("The theory covers what lies below and to the left of the dashed line.")
