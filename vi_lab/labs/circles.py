"""Chapter 4: the circles round Ω* shrink."""

import numpy as np

from vi_lab import gallery, theorems
from vi_lab.drawing import ink
from vi_lab.drawing.scene import Scene
from vi_lab.inputs import Vector
from vi_lab.labs.common import (
    GAMMA,
    outcome,
    starting,
)
from vi_lab.labs.profits import SAFE_BETA
from vi_lab.mechanism.controls import Iteration, Point
from vi_lab.mechanism.lab import lab
from vi_lab.theorems.case import Case


@lab(
    gamma=starting(GAMMA, 1.0),
    beta=starting(SAFE_BETA, 0.15),
    start=Point("u⁰", (-2.8, 0.35)),
    k=Iteration(30, default=14),
)
def contraction(scene: Scene, gamma: float, beta: float, start: Vector, k: int) -> None:
    """Ω* is a whole segment, and every iteration comes closer to every point of it: all the circles shrink."""
    problem = gallery.problem("segment")
    run = scene.solve(problem, "pc", start, gamma=gamma, beta=beta, adaptive=False, max_iter=30)
    plane = scene.plane((-3.3, 2.6), (-1.6, 2.3), share=0.66)
    plane.problem(problem)
    chart = scene.chart("iterations", (0, 31), "distance from each centre", (0, 4.5))
    now, checks = min(k, run.iterations), []
    for x, pen in ((-1.0, ink.OTHER), (0.0, ink.SOLUTION), (1.0, ink.SKY)):
        centre, pen = np.array([x, 0.0]), pen._replace(dash=None)
        radii = np.linalg.norm(run.path - centre, axis=1)
        for age in range(min(now, 6), 0, -1):
            plane.circle(centre, radii[now - age], pen, alpha=0.42 - 0.06 * age)
        plane.circle(centre, radii[now], pen, tint=0.1)
        plane.point(centre, pen)
        chart.history(np.pad(radii, (0, 31 - len(radii)), "edge"), k, pen)
        checks += [theorems.fejer.check(Case.of_run(run, max(now - 1, 0), centre))] if run.steps else []
    chart.legend({"(−1, 0)": ink.OTHER, "(0, 0)": ink.SOLUTION, "(1, 0)": ink.SKY._replace(dash=None)})
    plane.path(run.path, k, ink.PC, "uᵏ" if now else "")
    plane.point(start, ink.U, "u⁰", drag="start")
    if checks:
        scene.check(min(checks, key=lambda check: check.margin), f"Step {max(now, 1)}, the least shrunk circle:")
    scene.say(f"PC {outcome(run)}.", ink.PC)
