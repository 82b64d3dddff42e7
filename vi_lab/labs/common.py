"""Controls, windows and views that several chapters share."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from vi_lab import gallery
from vi_lab.drawing import ink
from vi_lab.drawing.ink import Ink
from vi_lab.drawing.lettering import number
from vi_lab.drawing.plane import Plane
from vi_lab.drawing.scene import Scene
from vi_lab.inputs import Vector
from vi_lab.mechanism.controls import Slider
from vi_lab.problems import VI
from vi_lab.run import Run
from vi_lab.theorems.case import Case
from vi_lab.theorems.inequality import Inequality

GAMMA = Slider("γ", 1.8, 0.1, 2.4, 0.02, theory="theory: 0 < γ < 2")
NU = Slider("ν", 0.9, 0.1, 1.3, 0.02, theory="theory: 0 < ν < 1")
BETA = Slider("β", 0.5, 0.05, 2.0, 0.025, theory="any β > 0")
WIDE_BETA = Slider("β", 1.0, 0.01, 100.0, 0.025, log=True, theory="any β > 0")

MONOTONE = [name for name in gallery.NAMES if name not in ("non-monotone", "lopsided")]
WINDOWS = {
    "edge": ((-1.0, 3.4), (-1.2, 2.9)),
    "disc": ((-2.0, 2.4), (-2.9, 1.8)),
    "lopsided": ((-1.5, 4.5), (-1.2, 4.6)),
    "segment": ((-3.2, 2.0), (-1.0, 3.1)),
    "roads": ((-0.5, 5.1), (-0.5, 4.2)),
}


def starting(slider: Slider, default: float, **changes: Any) -> Slider:
    """A shared slider with another default."""
    return replace(slider, default=default, **changes)


def stage(
    scene: Scene, name: str, share: float | None = None, solutions: bool = True, window: Any = None
) -> tuple[Plane, VI]:
    """A plane that shows a problem of the gallery."""
    problem = gallery.problem(name)
    plane = scene.plane(*(window or WINDOWS.get(name, ((-2.6, 2.6), (-2.3, 2.3)))), share=share)
    plane.problem(problem, solutions)
    return plane, problem


def solution(problem: VI) -> Vector:
    assert problem.solution is not None
    return problem.solution


def one_step(scene: Scene, problem: VI, method: str, u: Vector, **options: Any) -> Case | None:
    """The first step that `solve` takes from u; or None, and the reason in words, if it takes none."""
    run = scene.solve(problem, method, u, tol=1e-12, max_iter=1, **options)
    if run.steps:
        return Case.of_run(run, 0, solution(problem))
    scene.say(
        "u is a solution, so there is no step to take. Drag it away." if run.converged else f"No step: {run.message}"
    )
    return None


def check_step(scene: Scene, claim: Inequality, run: Run, k: int, pen: Ink = ink.U) -> None:
    """Show an inequality on the step that led to iterate k."""
    if run.steps:
        k = min(max(k, 1), len(run.steps))
        scene.check(claim.check(Case.of_run(run, k - 1, solution(run.problem))), f"Step {k}:", pen)


def distances(run: Run) -> Vector:
    """‖u − u*‖ at each iterate."""
    return np.linalg.norm(run.path - solution(run.problem), axis=1)


def outcome(run: Run) -> str:
    """How a run ended, in a few words."""
    if run.converged:
        return f"converges in {run.iterations} iteration{'s' * (run.iterations != 1)}"
    first, halves = run.residuals[0], np.array_split(run.residuals, 2)
    if run.status == "iteration-limit" and len(halves[1]):
        if halves[1].max() > 1.2 * halves[0].max() and run.residuals[-1] > first:
            return "diverges"
        if halves[1][len(halves[1]) // 2 :].max() > 0.98 * halves[0][len(halves[0]) // 2 :].max():
            return "is making no progress"
        return f"is at residual {number(run.residuals[-1], 2)} after {run.iterations} iterations"
    words = {"diverged": "diverges", "no-solution": "drifts away, finding no solution"}
    return words.get(run.status, f"stops ({run.status})")


class Runner(NamedTuple):
    name: str
    pen: Ink
    run: Run


def draw_paths(plane: Plane, runners: list[Runner], k: int, start: Vector) -> None:
    """Each path up to iterate k, and the start, to be dragged."""
    for runner in runners:
        plane.path(runner.run.path, k, runner.pen)
    plane.point(start, ink.U, "u⁰", drag="start")


def draw_residuals(
    scene: Scene,
    runners: list[Runner],
    k: int,
    last: float,
    by: str = "iterations",
    y: tuple[float, float] = (1e-8, 1e3),
) -> None:
    """Residuals against iterations or against evaluations of F, in the rest of the scene."""
    chart = scene.chart(by, (0, last), "residual ‖e(u, 1)‖", y, log="y")
    for _, pen, run in runners:
        x = np.arange(run.iterations + 1) if by == "iterations" else run.costs
        chart.history(run.residuals, k, pen, x=x[-len(run.residuals) :])
    chart.legend({runner.name: runner.pen for runner in runners})


def say_outcomes(scene: Scene, runners: list[Runner]) -> None:
    """A line for each of a few runs, or one line for many."""
    if len(runners) > 2:
        scene.say(";  ".join(f"{name} {outcome(run)}" for name, _, run in runners) + ".")
    else:
        for name, pen, run in runners:
            scene.say(f"{name} {outcome(run)}.", pen)
