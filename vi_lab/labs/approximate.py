"""Chapter 7: approximate proximal points."""

import numpy as np

from vi_lab import gallery, models, theorems
from vi_lab.drawing import ink
from vi_lab.drawing.lettering import number
from vi_lab.drawing.scene import Scene
from vi_lab.inputs import Vector
from vi_lab.labs.common import BETA, GAMMA, NU, WINDOWS, one_step, outcome, solution, stage, starting
from vi_lab.labs.directions import draw_corrections
from vi_lab.labs.maps import accepted, grid_of
from vi_lab.mechanism.controls import Iteration, Point, Slider, Switch
from vi_lab.mechanism.lab import lab
from vi_lab.methods.approximate import approximated
from vi_lab.norms import norm
from vi_lab.oracle import Oracle
from vi_lab.sets import Box
from vi_lab.steps import Step
from vi_lab.theorems.case import Case

_U, _MU = np.array([0.9, 1.0]), 1.0


@lab(nu=starting(NU, 0.6), beta=starting(BETA, 0.9), v=Point("guess v", (0.6, 0.2)))
def criterion(scene: Scene, nu: float, beta: float, v: Vector) -> None:
    """Drag a guess v at the proximal point. The green guesses pass the test, and both algorithms can use them."""
    problem, plane, square = gallery.problem("disc"), scene.plane(*WINDOWS["disc"]), ((-1.5, 1.5), (-1.5, 1.5))
    v = problem.project(v)
    plane.region(problem.omega)
    plane.cells(scene.keep(accepted, problem, _U, beta, nu, _MU, grid_of(*square, 64)), "accepted", 0, 1, over=square)
    plane.solutions(problem)
    plane.point(_U, ink.U, "u")
    plane.point(v, ink.FORCE, "guess v", drag="v")
    plane.point(scene.solve(problem, "proximal-point", _U, beta=beta, max_iter=1).u, ink.OTHER, "proximal point")
    p = approximated(Oracle(problem), _U, v, beta, nu, _MU)
    plane.line([v, p.u_tilde], ink.GUIDE, width=1.2)
    plane.point(p.u_tilde, ink.U_TILDE, "ṽ")
    xi, size, passes = p.d1 - p.e, norm(p.e) or np.nan, p.ratio <= nu
    scene.say(
        f"|eᵀξ|/‖e‖² = {number(abs(p.e.dot(xi)) / size**2)} against ν = {nu:g}   ‖ξ‖/‖e‖ = {number(norm(xi) / size)} "
        f"against μ = {_MU:g}   The guess is {'accepted' if passes else 'rejected'}.",
        ink.SOLUTION if passes else ink.BAD,
    )
    if passes and p.d1.any():
        settings = {"gamma": 1.2, "nu": nu, "mu": _MU}
        c = Case(problem, _U, solution(problem), beta, Step(p, 0.0, _U), "appa-2", settings)
        draw_corrections(plane, c := c.stepped(settings["gamma"] * c.best_length), ("I", "II"))
        scene.check(theorems.appa_bound_1.check(c), "Algorithm I, with γ = 1.2:", ink.D1)
        scene.check(theorems.appa_bound_2.check(c), "Algorithm II:", ink.D2)


@lab(
    gamma=starting(GAMMA, 1.4),
    beta=starting(BETA, 0.7, high=1.1, theory="criterion: β ≤ μ = 1"),
    u=Point("u", (1.9, 0.6)),
)
def tight_example(scene: Scene, gamma: float, beta: float, u: Vector) -> None:
    """On the rotation problem with v = u, the bound equals the true profit at every step length."""
    plane, problem = stage(scene, "rotation", share=0.5)
    plane.point(u, ink.U, "u", drag="u")
    chart = scene.chart("γ = α/α*", (0, 2.4), "profit/‖u‖²", (-0.4, 0.6))
    if (c := one_step(scene, problem, "appa-2", u, gamma=gamma, beta=beta, sweeps=0, adaptive=False)) is None:
        return
    plane.circle(c.u_star, norm(u), ink.GUIDE)
    plane.arrow(u, c.u2, ink.D2)
    plane.point(c.p.u_tilde, ink.U_TILDE, "ṽ")
    plane.point(c.u2, ink.D2, "I and II")
    gammas = np.linspace(0, 2.4, 13)
    steps = [c.stepped(g * c.best_length) for g in gammas]
    fine, bound = np.linspace(0, 2.4, 60), np.polyfit(gammas, [s.bound(s.u2).value / (u @ u) for s in steps], 2)
    chart.level(0)
    chart.rule(gamma, "γ")
    chart.curve(fine, np.polyval(bound, fine), ink.OTHER._replace(dash=ink.DASHED))
    chart.dots(np.column_stack([gammas, [s.profit(s.u2).value / (u @ u) for s in steps]]), ink.D2, 8)
    chart.legend({"θ, the true profit": ink.D2, "its bound": ink.OTHER._replace(dash=ink.DASHED)}, "lower left")
    scene.check(theorems.appa_bound_1.check(c), "Algorithm I:", ink.D1)
    scene.check(theorems.appa_bound_2.check(c), "Algorithm II:", ink.D2)


_QUESTION = (theorems.appa_bound_1, theorems.appa_bound_2, theorems.appa_bounds_ordered)
_ALPHAS = np.linspace(0, 2, 41)


def _cone_step() -> Case:
    c = Case(models.cone(), np.array([-1.0, 0.0, -1.0]), np.zeros(3), 0.5, method="appa-2")
    return c.stepped(1.0)  # with v = u, the prediction is the plain one


def _cone_slacks(c: Case) -> Vector:
    return np.array([[claim.check(c.stepped(alpha)).slack for alpha in _ALPHAS] for claim in _QUESTION])


@lab(alpha=Slider("α", 1.0, 0.0, 2.0))
def closing_question(scene: Scene, alpha: float) -> None:
    """A cone in three dimensions on which both profit bounds are tight, while their comparison is strict."""
    base = scene.keep(_cone_step)
    c, pens = base.stepped(alpha), (ink.D1, ink.D2._replace(dash=ink.DASHED), ink.OTHER)
    plane = scene.plane((-1.1, -0.3), (-0.1, 0.9), share=0.45, title="seen along the third axis")
    plane.fill([c.free[:2], c.u1[:2], c.u2[:2]], ink.OTHER, 0.22)
    for point, pen, name in ((c.u, ink.U, "u = v"), (c.p.u_tilde, ink.U_TILDE, "ṽ"), (c.free, ink.OTHER, "u(α)")):
        plane.point(point[:2], pen, name)
    for point, pen, name in ((c.u1, ink.D1, "I"), (c.u2, ink.D2, "II")):
        plane.line([c.u[:2], point[:2]], pen, width=1.2)
        plane.point(point[:2], pen, name)
    chart = scene.chart("α", (0, 2), "slack", (-0.01, 0.05), title="larger side less smaller side")
    chart.rule(alpha, "α")
    for claim, pen, slacks in zip(_QUESTION, pens, scene.keep(_cone_slacks, base), strict=True):
        chart.curve(_ALPHAS, slacks, pen)
        scene.check(claim.check(c), pen=pen)
    chart.legend({claim.text: pen for claim, pen in zip(_QUESTION, pens, strict=True)}, "upper left")


@lab(box=Switch("upper bounds too", False), side=Slider("side", 30, 10, 50, 1), k=Iteration(80, default=6))
def grid(scene: Scene, box: bool, side: int, k: int) -> None:
    """A grid problem as pictures: the iterate, the cells that sit on a bound, and the error."""
    problem = scene.keep(models.grid, side, box)
    assert isinstance(problem.omega, Box)
    run = scene.solve(problem, "appa-separable", max_iter=80, keep_steps=True)
    u, u_star = run.path[min(k, run.iterations)], solution(problem)
    now, finally_ = ((x >= problem.omega.upper) * 1.0 - (x <= problem.omega.lower) for x in (u, u_star))
    wrong = (now != finally_) & (abs(u - u_star) > 1e-7)
    pictures = {
        "u, from 0 (dark) upward": (u, "viridis", 0, 20 if box else 5),
        "at 0 (blue), at the top (orange)": (np.where(wrong, np.nan, now), "winners", -1.3, 1.3),
        "error, 10⁻⁸ (dark) to 10 (light)": (np.log10(abs(u - u_star) + 1e-30), "magma", -8, 1),
    }
    for title, (values, colormap, low, high) in pictures.items():
        scene.picture(title, share=1 / 3).cells(values.reshape(side, side), colormap, low, high)
    scene.say(
        f"Largest error: {number(abs(u - u_star).max(), 2)}. "
        f"Cells wrongly on or off a bound (grey): {wrong.sum()} of {problem.n}."
    )
    scene.say(f"appa-separable {outcome(run)}.", ink.D2)
