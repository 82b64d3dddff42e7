"""Chapter 9: a reader's own problem, typed in or given from code."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from vi_lab import gallery, models
from vi_lab.drawing import ink
from vi_lab.drawing.lettering import number
from vi_lab.drawing.panel import Range
from vi_lab.drawing.scene import Scene
from vi_lab.inputs import Vector, as_count, as_vector
from vi_lab.labs.common import GAMMA, Runner, draw_paths, draw_residuals, say_outcomes
from vi_lab.mechanism.controls import Choice, Iteration, Point, Several, Slider, Text
from vi_lab.mechanism.lab import Lab, lab
from vi_lab.methods import METHODS, named
from vi_lab.planar import solution_set
from vi_lab.problems import LVI, VI
from vi_lab.run import Run, uninterrupted
from vi_lab.sets import Box, Simplex, Space
from vi_lab.solver import solve

MOST_METHODS, LARGEST_ENTRY = 8, 1e6
_SETS = {name: omega for name, omega in gallery.SETS.items() if omega.convex} | {
    "plane": Space(2),
    "unit box": Box([0, 0], [1, 1]),
    "simplex": Simplex(2),
}
_ANY_LVI = [name for name, method in METHODS.items() if method.needs in ("", "linear") and name != "appa-separable"]
_ENTRIES = {"m11": "M₁₁", "m12": "M₁₂", "m21": "M₂₁", "m22": "M₂₂", "q1": "q₁", "q2": "q₂"}


def typed_number(text: str) -> float:
    """A number as people type it: −1, 1/3, 0,5 or 1e-3, with stray spaces."""
    plain = text.translate(str.maketrans("−–,", "--.")).strip()
    plain = plain[:1] + plain[1:].lstrip() if plain[:1] in ("-", "+") else plain
    top, slash, bottom = plain.partition("/")
    try:
        value = float(top) / (float(bottom) if slash else 1)
    except (ValueError, ZeroDivisionError):
        value = math.nan
    if not abs(value) <= LARGEST_ENTRY:
        raise ValueError(f"“{text}” is not a number of size at most 1e6. Try −1, 1/3, 0.5 or 1e-3")
    return value


def _name(method: Any) -> str:
    return getattr(method, "__name__", "own method") if callable(method) else named(method)


def _draw_race(
    scene: Scene, problem: VI, methods: Sequence[Any], window: tuple[Range, Range], last: int, **v: Any
) -> None:
    plane, names = scene.plane(*window, share=0.52), [_name(method) for method in methods]
    plane.problem(problem)
    runners = []
    for method, name, pen in zip(methods, names, ink.of_methods(names), strict=True):
        options = {"gamma": v["gamma"]} if not callable(method) and "gamma" in METHODS[name].defaults else {}
        runners.append(Runner(name, pen, scene.solve(problem, method, v["start"], max_iter=last, **options)))
    draw_paths(plane, runners, v["k"], v["start"])
    draw_residuals(scene, runners, v["k"], 1.02 * last)
    kind = {True: "F is monotone.", False: "F is not monotone, so nothing is promised.", None: ""}[problem.monotone]
    if problem.monotone is None and any("not monotone" in runner.run.message for runner in runners):
        kind = "A run has shown that F is not monotone."
    if isinstance(problem, LVI) and (found := scene.keep(solution_set, problem)) is not None:
        kind += f" Ω* is {found}."
    if kind:
        scene.say(kind, ink.SOLUTION if problem.monotone else ink.BAD)
    say_outcomes(scene, runners)


def _typed_problem(omega: str, *entries: float) -> LVI:
    return LVI(np.reshape(entries[:4], (2, 2)), entries[4:], _SETS[omega])


@lab(
    **{
        name: Text(label, text)
        for (name, label), text in zip(_ENTRIES.items(), ["1/4", "−1", "1", "1/4", "−1/2", "−1"], strict=True)
    },
    omega=Choice("Ω", _SETS, "orthant"),
    methods=Several("methods", _ANY_LVI, ["eg", "pc-d2"]),
    gamma=GAMMA,
    start=Point("u⁰", (0.4, 2.4)),
    k=Iteration(80),
)
def playground(scene: Scene, omega: str, methods: tuple[str, ...], **values: Any) -> None:
    """Type M and q, pick Ω and up to eight methods, and see whether F is monotone and what Ω* is."""
    entries = []
    for name, label in _ENTRIES.items():
        try:
            entries.append(typed_number(values.pop(name)))
        except ValueError as error:
            scene.say(f"{label}: {error}.", ink.BAD)
    if len(methods) > MOST_METHODS:
        scene.say(f"Choose at most {MOST_METHODS} methods.", ink.BAD)
    if scene.sentences:
        scene.plane().region(_SETS[omega])
    else:
        _draw_race(scene, scene.keep(_typed_problem, omega, *entries), methods, ((-2, 3), (-1.8, 3)), 80, **values)


def _listed(methods: Any) -> list[Any]:
    methods = [methods] if isinstance(methods, str) or callable(methods) else list(methods)
    if not 1 <= len(methods) <= MOST_METHODS:
        raise ValueError(f"a lab compares from 1 to {MOST_METHODS} methods, not {len(methods)}")
    return methods


def explore(problem: VI, methods: Any = ("eg", "pc-d2"), *, iterations: int = 80, **settings: Any) -> Lab:
    """The playground's views on any problem in the plane. The settings are `start`, `gamma` and `k`."""
    if not isinstance(problem, VI) or problem.n != 2:
        raise ValueError("explore draws a vi.VI in two unknowns; for any other size use labs.compare")
    methods, timeline = _listed(methods), Iteration(iterations)
    usual = problem.project([1.0, 1.0])
    start = as_vector(settings.get("start", usual), "start", (2,))
    run = uninterrupted(solve(problem, u0=start, max_iter=200))
    ends = np.array([start, run.u if run.converged else start])
    reach = max(np.ptp(ends, axis=0).max(), 0.5 * abs(ends).max()) or 1.0
    if "start" not in settings and np.ptp(ends, axis=0).max() < 0.1 * reach:
        usual = start + 0.6 * reach
    x, y = ((float(middle - 1.2 * reach), float(middle + 1.2 * reach)) for middle in ends.mean(axis=0))

    def _explore(scene: Scene, problem: VI, **values: Any) -> None:
        """Your problem: its field, its set, and each method's path and residual."""
        _draw_race(scene, problem, methods, (x, y), int(timeline.high), **values)

    controls = {"gamma": GAMMA, "start": Point("u⁰", tuple(usual.tolist())), "k": timeline}
    made = Lab(_explore, controls, settings, {"problem": problem})
    made._arguments += [_spelt(methods), f"iterations={timeline.high}"]
    return made


def _spelt(methods: list[Any]) -> str:
    return f"[{', '.join(_name(method) if callable(method) else repr(method) for method in methods)}]"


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
    methods = _listed(methods)
    if as_count(options.get("max_iter", 1), "max_iter") > 100_000:
        raise ValueError("a lab compares at most 100,000 iterations; use vi.solve for more")
    runs = [uninterrupted(solve(problem, method, keep_steps=False, **options)) for method in methods]

    def _compare(scene: Scene, problem: VI, by: str) -> None:
        """Each method's residual, against evaluations of F or against iterations."""
        _draw_comparison(scene, runs, by)

    made = Lab(_compare, {"by": BY}, {"by": by}, {"problem": problem})
    made._arguments += [_spelt(methods), *(f"{name}={np.asarray(value).tolist()!r}" for name, value in options.items())]
    return made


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
