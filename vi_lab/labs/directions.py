"""Chapter 6: d₁ against d₂."""

from typing import Any

import numpy as np

from vi_lab import gallery, models, theorems
from vi_lab.drawing import ink
from vi_lab.drawing.lettering import number
from vi_lab.drawing.plane import Plane
from vi_lab.drawing.scene import Scene
from vi_lab.inputs import Vector
from vi_lab.labs.common import (
    BETA,
    GAMMA,
    NU,
    Runner,
    draw_residuals,
    one_step,
    say_outcomes,
    solution,
    stage,
    starting,
)
from vi_lab.labs.maps import advantages, grid_of
from vi_lab.mechanism.controls import Choice, Iteration, Point
from vi_lab.mechanism.lab import lab
from vi_lab.norms import norm
from vi_lab.problems import VI
from vi_lab.theorems.case import Case

PROBLEM = Choice("problem", ["disc", "edge", "lopsided", "roads"])
STEP_BETA = starting(BETA, 0.8, low=0.025, high=1.0, step=0.005, theory="theory: r ≤ ν = 0.9")
U = Point("u", (0.7, 1.3))


def draw_corrections(plane: Plane, c: Case, names: tuple[str, str] = ("u₁", "u₂"), labelled: bool = False) -> None:
    """Both corrections of one step, each as a move and a projection."""
    moves = ("−αd₁", "−αd₂") if labelled else ("", "")
    for d, end, pen, name, move in zip((c.p.d1, c.p.d2), (c.u1, c.u2), (ink.D1, ink.D2), names, moves, strict=True):
        plane.arrow(c.u, c.u - c.step.alpha * d, pen, move, width=1.8)
        plane.line([c.u - c.step.alpha * d, end], pen._replace(dash=ink.DOTTED), width=1.5)
        plane.point(end, pen, name)


def draw_bounds(scene: Scene, c: Case, top: float) -> None:
    """θ₁, θ₂, q₁, q₂ and q against α, in the rest of the scene."""
    chart = scene.chart("γ = α/α*", (0, 2.4), "profit", (-0.2 * top, top))
    gammas = np.linspace(0, 2.4, 41)
    curves = scene.keep(_profit_curves, c.problem, c.u, c.beta, gammas)
    pens = {
        "θ₂": ink.D2,
        "q₂": ink.D2._replace(dash=ink.DASHED),
        "θ₁": ink.D1,
        "q₁": ink.D1._replace(dash=ink.DASHED),
        "q": ink.OTHER._replace(dash=ink.DOTTED),
    }
    chart.level(0)
    chart.rule(c.gamma, "γ", at=0.05)
    for (name, pen), values in zip(pens.items(), curves, strict=True):
        chart.curve(gammas, values, pen, name, at=0.93)


def _profit_curves(problem: VI, u: Vector, beta: float, gammas: Vector) -> Vector:
    c = Case(problem, u, solution(problem), beta)
    steps = [c.stepped(gamma * c.best_length) for gamma in gammas]
    return np.transpose(
        [[x.value for x in (s.profit(s.u2), s.bound(s.u2), s.profit(s.u1), s.bound(s.u1), s.bound())] for s in steps]
    )


@lab(problem=PROBLEM, theorem=Choice("triangle of theorem", ["1", "2", "3"], "3"), gamma=GAMMA, beta=STEP_BETA, u=U)
def two_corrections(scene: Scene, problem: str, theorem: str, gamma: float, beta: float, u: Vector) -> None:
    """One step length, two directions, and the triangle behind each theorem. None is acute at its projection."""
    plane, vi = stage(scene, problem)
    plane.point(u, ink.U, "u", drag="u")
    if (c := one_step(scene, vi, "pc-d2", u, gamma=gamma, beta=beta, adaptive=False)) is None:
        return
    claim, outside, projected, inside = {
        "1": (theorems.bound_d1, c.free, c.u1, c.u_star),
        "2": (theorems.bound_d2, u - c.step.alpha * c.p.d2, c.u2, c.u_star),
        "3": (theorems.bounds_ordered, c.free, c.u1, c.u2),
    }[theorem]
    plane.fill([outside, projected, inside], ink.OTHER, 0.22)
    plane.line([outside, inside], ink.OTHER, width=1.2)
    draw_corrections(plane, c, labelled=True)
    plane.point(c.free, ink.OTHER, "u(α)")
    plane.point(c.p.u_tilde, ink.U_TILDE, "ũ")
    scene.check(claim.check(c), pen=ink.OTHER)
    scene.say(
        f"True profits:   θ₁ = {number(c.profit(c.u1).value)} along d₁   θ₂ = {number(c.profit(c.u2).value)} along d₂"
    )
    if norm(c.p.d1 - c.p.d2) < 1e-12:
        scene.say("The predictor needed no projection, so d₁ = d₂. Move u until Ω bites.")


@lab(problem=PROBLEM, gamma=GAMMA, beta=STEP_BETA, u=U)
def two_bounds(scene: Scene, problem: str, gamma: float, beta: float, u: Vector) -> None:
    """The true profits θ₁ and θ₂ and their bounds q₁ and q₂, against the step length."""
    plane, vi = stage(scene, problem, share=0.45)
    plane.point(u, ink.U, "u", drag="u")
    if (c := one_step(scene, vi, "pc-d2", u, gamma=gamma, beta=beta, adaptive=False)) is None:
        return
    draw_corrections(plane, c)
    draw_bounds(scene, c, top=25 if problem == "lopsided" else 10)
    scene.check(theorems.bound_d1.check(c), pen=ink.D1)
    scene.check(theorems.bound_d2.check(c), pen=ink.D2)
    scene.check(theorems.bounds_ordered.check(c), pen=ink.OTHER)


@lab(
    problem=Choice("problem", ["lopsided", "edge"]),
    gamma=GAMMA,
    beta=starting(STEP_BETA, 0.125),
    u=Point("u", (0.0, 4.0), x=(0, 1e3), y=(0, 1e3)),
)
def winner_map(scene: Scene, problem: str, gamma: float, beta: float, u: Vector) -> None:
    """Where one step along d₂ really gains more than one along d₁ (orange), and where it gains less (blue)."""
    vi, plane = gallery.problem(problem), scene.plane((-1.2, 5.2), (-0.5, 4.5))
    x, y = (0.0, plane.window.x[1]), (0.0, plane.window.y[1])
    values = scene.keep(advantages, vi, gamma, beta, NU.default, grid_of(x, y, 72))
    plane.cells(np.cbrt(values.round(12)), "winners", -1, 1, over=(x, y))
    plane.line([(0, y[1]), (0, 0), (x[1], 0)], ink.OMEGA, width=1.6)
    plane.solutions(vi)
    plane.legend({"d₂ gains more": ink.D2, "d₁ gains more": ink.D1})
    plane.point(u, ink.U, "u", drag="u")
    if (c := one_step(scene, vi, "pc-d2", u, gamma=gamma, beta=beta, adaptive=False)) is None:
        return
    draw_corrections(plane, c)
    for name, claim, pen in (("Along d₁:", theorems.bound_d1, ink.D1), ("Along d₂:", theorems.bound_d2, ink.D2)):
        scene.check(claim.check(c), name, pen)
    scene.say("White: the two steps gain the same. Grey: β is too large there, with r > ν.")


_NORMS = {"l2": 2, "l1": 1, "max": np.inf}
_TERMINALS = {f"t{i}": Point(f"t{i}", (x, y)) for i, (x, y) in enumerate(models.TERMINALS.tolist(), 1)}


@lab(norm=Choice("norm", _NORMS), k=Iteration(190, default=25), **_TERMINALS)
def network(scene: Scene, norm: str, k: int, **terminals: Any) -> None:
    """The shortest network through ten terminals, as the methods along d₁ and d₂ find it."""
    problem = scene.keep(models.Network, _NORMS[norm], np.array(list(terminals.values())))
    plane = scene.plane((-0.4, 9.6), (-0.3, 10), share=0.52)
    runners = [
        Runner(method, pen, scene.solve(problem, method, tol=1e-10, max_iter=190))
        for method, pen in (("lvi-d1", ink.D1._replace(dash=ink.DASHED)), ("lvi-d2", ink.D2))
    ]
    lengths = []
    for name, pen, run in runners:
        u = run.path[min(k, run.iterations)]
        plane.segments(problem.edges(u), pen)
        plane.dots(u[:16], pen, 7)
        lengths.append(f"{problem.length(u):.6f} by {name}")
    for name, terminal in terminals.items():
        plane.point(terminal, ink.U, drag=name, size=8)
    draw_residuals(scene, runners, k, 192, y=(1e-10, 1e3))
    scene.say(f"Length after {k} iterations: {', '.join(lengths)}.")
    say_outcomes(scene, runners)
