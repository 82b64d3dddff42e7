"""Chapter 9: methods raced on a problem of any size."""

from typing import Any

import numpy as np

from vi_lab import gallery, models
from vi_lab.drawing import ink
from vi_lab.drawing.lettering import number
from vi_lab.drawing.scene import Scene
from vi_lab.inputs import Vector, as_count
from vi_lab.labs.common import GAMMA, Runner, draw_residuals
from vi_lab.mechanism.controls import Choice, Slider
from vi_lab.mechanism.lab import Lab, lab
from vi_lab.methods import named
from vi_lab.problems import VI
from vi_lab.run import Run, uninterrupted
from vi_lab.solver import solve

MOST_METHODS = 8


def listed(methods: Any) -> list[Any]:
    methods = [methods] if isinstance(methods, str) or callable(methods) else list(methods)
    if not 1 <= len(methods) <= MOST_METHODS:
        raise ValueError(f"a lab compares from 1 to {MOST_METHODS} methods, not {len(methods)}")
    return methods


def spelt(methods: list[Any]) -> str:
    return f"[{', '.join(named(method) if callable(method) else repr(method) for method in methods)}]"


def _draw_comparison(scene: Scene, runs: list[Run], by: str, budget: float | None = None) -> None:
    names = [run.method for run in runs]
    runners = [Runner(name, pen, run) for name, pen, run in zip(names, ink.of_methods(names), runs, strict=True)]
    last = budget or max(max(run.iterations if by == "iterations" else run.costs[-1] for run in runs), 1)
    residuals = np.concatenate([[1.0], *(run.residuals[np.isfinite(run.residuals)] for run in runs)])
    top = 10 * residuals[1 if len(residuals) > 1 else 0] or 1.0
    window = (max(residuals.min(), 1e-14 * top) / 3, top) if budget is None else (1e-8, 1e4)
    draw_residuals(scene, runners, max(run.iterations for run in runs), 1.3 * last, by, window)
    if done := sorted((run for run in runs if run.converged), key=lambda run: run.costs[-1]):
        scene.say(f"Evaluations of F to converge: {', '.join(f'{run.method} {run.costs[-1]}' for run in done)}.")
    if rest := sorted((run for run in runs if not run.converged), key=lambda run: run.residuals[-1]):
        ends = [number(run.residuals[-1], 2) if run.status == "iteration-limit" else run.status for run in rest]
        left = ", ".join(f"{run.method} {end}" for run, end in zip(rest, ends, strict=True))
        scene.say(f"Not converged, with the residual left: {left}.", ink.FORCE)


BY = Choice("count", ["evaluations of F", "iterations"])


def compare(problem: VI, methods: Any = ("eg", "pc-d2"), *, by: str = BY.default, **options: Any) -> Lab:
    """Convergence of some methods on a problem of any size. `options`, such as `u0` and `tol`, go to `solve`."""
    methods = listed(methods)
    if as_count(options.get("max_iter", 1), "max_iter") > 100_000:
        raise ValueError("a lab compares at most 100,000 iterations; use vi.solve for more")
    runs = [uninterrupted(solve(problem, method, keep_steps=False, **options)) for method in methods]

    def _compare(scene: Scene, problem: VI, by: str) -> None:
        """Each method's residual, against evaluations of F or against iterations."""
        _draw_comparison(scene, runs, by)

    arguments = [spelt(methods), *(f"{name}={np.asarray(value).tolist()!r}" for name, value in options.items())]
    return Lab(_compare, {"by": BY}, {"by": by}, {"problem": problem}, arguments)


# Each with the evaluations of F that one iteration needs.
_RELATIVES = {
    "pc-d2": 2,
    "eg": 2,
    "tseng": 2,
    "popov": 1,
    "optimistic": 1,
    "reflected": 1,
    "anchored": 2,
    "golden-ratio": 1,
}


def _arena(name: str) -> tuple[VI, Vector]:
    if name == "complementarity":
        return models.random_complementarity(30, linear=True), np.zeros(30)
    if name == "matrix game":
        return models.matrix_game(np.random.default_rng(1).normal(size=(4, 4))), np.full(8, 0.25)
    return (models.cournot(), np.full(5, 10.0)) if name == "market" else (gallery.problem(name), np.array([2.0, 1.0]))


@lab(
    problem=Choice("problem", ["rotation", "complementarity", "matrix game", "market", "ill-conditioned"]),
    by=BY,
    gamma=Slider("γ of pc-d2", 1.8, GAMMA.low, GAMMA.high, theory=GAMMA.theory),
)
def relatives(scene: Scene, problem: str, by: str, gamma: float) -> None:
    """PC and extragradient against six later methods, each at its default step and with about 800 evaluations."""
    vi, start = scene.keep(_arena, problem)
    runs = []
    for method, evaluations in _RELATIVES.items():
        options = {"gamma": gamma} if method == "pc-d2" else {}
        runs.append(scene.solve(vi, method, start, max_iter=800 // evaluations, keep_steps=False, **options))
    _draw_comparison(scene, runs, by, budget=850)
