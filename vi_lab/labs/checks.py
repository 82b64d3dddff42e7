"""Pictures of what the theorem objects find: slack along a run, and a single case."""

from dataclasses import replace
from typing import Any

import numpy as np

from vi_lab import theorems
from vi_lab.drawing import ink
from vi_lab.drawing.ink import Ink
from vi_lab.drawing.scene import Scene
from vi_lab.inputs import Vector
from vi_lab.mechanism.controls import MOST_ITERATIONS, Choice, Iteration, Slider
from vi_lab.mechanism.lab import Lab, lab
from vi_lab.norms import norm
from vi_lab.steps import Move
from vi_lab.theorems.results import Check, Report


def _slack(scene: Scene, report: Report, k: int) -> None:
    """The slack of an inequality, case by case. A red cross marks a case where it is false."""
    sizes, false, tight = scene.keep(_sizes, report)
    seen = sizes[sizes > 0]
    low, high = (np.floor(np.log10(seen.min())) - 1, np.ceil(np.log10(seen.max())) + 1) if len(seen) else (-16, 0)
    chart = scene.chart(
        "iteration or case", (-0.5, len(sizes) - 0.5), "size of the slack", (10.0**low, 10.0**high), log="y"
    )
    points = np.column_stack([np.arange(len(sizes)), np.maximum(sizes, 10 ** (low + 0.03 * (high - low)))])
    kinds = {
        "true": (~false & ~tight, ink.SOLUTION._replace(marker="o")),
        "tight": (tight, ink.U_TILDE),
        "false": (false, ink.BAD),
    }
    for which, pen in kinds.values():
        chart.dots(points[which], pen, 6)
    chart.legend({name: pen for name, (which, pen) in kinds.items() if which.any()})
    chart.rule(k := min(k, len(sizes) - 1), "k")
    scene.check(report.checks[k])
    scene.say(scene.keep(repr, report))


def _sizes(report: Report) -> tuple[Any, Any, Any]:
    false, tight = np.array([(check.violated, check.margin == 0) for check in report.checks]).T
    return np.where(tight, 0.0, abs(report.slack)), false, tight


def slack(report: Report, **settings: Any) -> Lab:
    """Draw the result of `inequality.along(run)` or `inequality.stress()`."""
    if not isinstance(report, Report):
        raise TypeError("slack draws a report, such as theorems.fejer.along(run)")
    if not report.checks or np.isnan(report.slack).all():
        raise ValueError(f"there is no slack to draw. {report}")
    last = max(len(report.checks) - 1, 1)
    k = Iteration(last, default=0) if last <= MOST_ITERATIONS else Slider("k", 0, 0, last, 1)  # too long to play
    return Lab(_slack, {"k": k}, settings, {"report": report})


def _cast(check: Check) -> tuple[dict[str, tuple[Vector, Ink]], list[Vector]]:
    """The points that the inequality speaks of, and the three that make its angle, if it is about one."""
    c, text = check.case, check.inequality.text
    if "Pv" in text:
        second = {"w": (c.w, ink.OTHER), "Pw": (c.Pw, ink.U_TILDE)} if "w" in text else {"u": (c.Pw, ink.OTHER)}
        return {"v": (c.v, ink.U), "Pv": (c.Pv, ink.U_TILDE), **second}, [c.v, c.Pv, c.Pw]
    if "u₂" in text:
        return {"u(α)": (c.free, ink.OTHER), "u₁": (c.u1, ink.D1), "u₂": (c.u2, ink.D2)}, [c.free, c.u1, c.u2]
    points = {"u": (c.u, ink.U)}
    points |= {"u*": (c.u_star, ink.SOLUTION)} if c.solved else {"false u*": (c.u_star, ink.BAD)}
    if not isinstance(c.step, Move):
        points["ũ"] = (c.p.u_tilde, ink.U_TILDE)
    if "θ₁" in text or "θ₂" in text:
        points |= {"u₁": (c.u1, ink.D1), "u₂": (c.u2, ink.D2)}
    elif c.step:
        points["u⁺"] = (c.step.u_next, ink.PC)
    if "w" in text:
        points["w"] = (c.Pw if "w − ũ" in text else c.w, ink.OTHER)
    return points, []


def _geometry(scene: Scene, check: Check) -> None:
    c, (points, corner) = check.case, _cast(check)
    xy = np.array([point for point, _ in points.values()])
    centre, reach = (xy.min(axis=0) + xy.max(axis=0)) / 2, 0.8 * np.ptp(xy, axis=0).max() or 1.0
    plane = scene.plane(*((middle - reach, middle + reach) for middle in centre), share=0.62)
    plane.region(c.problem.omega)
    if corner:
        first, vertex, last = corner
        plane.line(corner, ink.FORCE, width=1.5)
        plane.angle(vertex, first - vertex, last - vertex, ink.BAD if check.violated else ink.SOLUTION)
    else:
        plane.field(c.problem)
        plane.circle(c.u_star, norm(c.u - c.u_star), ink.GUIDE)
        for name in sorted(points.keys() & ({"u⁺", "u₁", "u₂"} if c.step else {"ũ"})):
            plane.arrow(c.u, *points[name])
    for name, (point, pen) in points.items():
        plane.point(point, pen, name)


def _case(scene: Scene, check: Check) -> None:
    """One case of an inequality: its points, if they lie in a plane, and its two sides."""
    if check.case.problem.n == 2:
        _geometry(scene, check)
    low, high = min(check.left, check.right, 0), max(check.left, check.right, 0)
    room = high - low or 1.0
    chart = scene.chart("", (-0.7, 1.7), "", (low - 0.1 * room, high + 0.3 * room), ticks="y")
    chart.level(0)
    chart.bar(0, check.left, ink.BAD if check.violated else ink.SOLUTION, "left side")
    chart.bar(1, check.right, ink.OTHER, "right side")
    scene.check(check)
    c = check.case
    options = "".join(
        f", {sign} = {c.settings[name]:.3g}" for name, sign in (("gamma", "γ"), ("nu", "ν")) if name in c.settings
    )
    scene.say(
        f"{c.problem.n} unknowns" + (f", one step of {c.method} with β = {c.beta:.3g}{options}." if c.step else ".")
    )


def case(check: Check) -> Lab:
    """Draw one check, such as `inequality.counterexample(drop)` or `report.tightest`."""
    if not isinstance(check, Check):
        raise TypeError("case draws a check, such as theorems.fejer.counterexample('gamma')")
    if np.isnan(check.left):
        raise ValueError(f"there is nothing to draw. {check}")
    return Lab(_case, {}, {}, {"check": check})


_FEJER_FOR_PC = replace(theorems.fejer, methods=("pc",))
_DROPS = {
    "γ ≥ 2": "gamma",
    "ν ≥ 1": "nu",
    "β too large": "beta",
    "F not monotone": "monotone",
    "Ω not convex": "convex",
    "a false u*": "solution",
}


@lab(fault=Choice("suppose", _DROPS))
def break_it(scene: Scene, fault: str) -> None:
    """Drop one hypothesis of the contraction theorem, and a search finds a step that moves away from u*."""
    _case(scene, scene.keep(_FEJER_FOR_PC.counterexample, _DROPS[fault]))
