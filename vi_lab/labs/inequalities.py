"""Chapter 3: the three fundamental inequalities."""

from dataclasses import replace

import numpy as np

from vi_lab import gallery, theorems
from vi_lab.drawing import ink
from vi_lab.drawing.lettering import number
from vi_lab.drawing.plane import Plane
from vi_lab.drawing.scene import Scene
from vi_lab.inputs import Vector
from vi_lab.labs.common import BETA, WINDOWS, solution, stage, starting
from vi_lab.mechanism.controls import Choice, Point, Slider, Switch
from vi_lab.mechanism.lab import lab
from vi_lab.norms import norm
from vi_lab.problems import LVI
from vi_lab.theorems.case import Case

THREE = {"FI1": (theorems.fi1, ink.SOLUTION), "FI2": (theorems.fi2, ink.U_TILDE), "FI3": (theorems.fi3, ink.OTHER)}
_FI1_AND_FI3 = replace(theorems.criterion_d2, text="(ũ − u*)ᵀd₂ ≥ 0")  # here φ = eᵀd₁
U = Point("u", (0.2, 2.6))


def _prediction(plane: Plane, c: Case) -> None:
    plane.line([c.u, c.v, c.Pv], ink.GUIDE, width=1.2)
    plane.point(c.u, ink.U, "u", drag="u")
    plane.point(c.Pv, ink.U_TILDE, "ũ")


@lab(beta=BETA, u=U)
def three_angles(scene: Scene, beta: float, u: Vector) -> None:
    """Three vectors, each at most a right angle from ũ − u*: the three fundamental inequalities."""
    problem = gallery.problem("edge")
    c = Case(problem, u, u_star := solution(problem), beta)
    gap, push = c.Pv - u_star, beta * c.F(u_star)
    angles = [
        ("u* is a solution", u_star, push, "βF(u*)"),
        ("ũ is a projection", c.Pv, c.v - c.Pv, "u − βF(u) − ũ"),
        ("F is monotone", u_star, c.plain.d2 - push, "β(F(ũ) − F(u*))"),
    ]
    for (name, (claim, pen)), (reason, vertex, arm, label) in zip(THREE.items(), angles, strict=True):
        plane = scene.plane((-1.0, 2.3), (-0.7, 3.0), share=1 / 3, title=f"{name}: {reason}", ticks=False)
        plane.region(problem.omega)
        plane.arrow(u_star, c.Pv, ink.FORCE, width=1.8)
        plane.line([vertex, vertex + 0.4 * gap], ink.FORCE._replace(dash=ink.DOTTED), width=1.5)
        plane.arrow(vertex, vertex + arm, pen, width=2.8)
        _prediction(plane, c)
        plane.point(u_star, ink.SOLUTION, "u*")
        plane.angle(vertex, gap, arm, pen, radius=17)
        plane.note(label, pen)
        scene.check(claim.check(c), name, pen)
    scene.check(theorems.sum_of_three.check(c), "Sum")


@lab(
    problem=Choice("problem", ["edge", "roads"]),
    fi1=Switch("FI1", True),
    fi2=Switch("FI2", True),
    fi3=Switch("FI3", True),
    beta=starting(BETA, 0.5, high=3.0),
    u=U,
)
def add_inequalities(scene: Scene, problem: str, fi1: bool, fi2: bool, fi3: bool, beta: float, u: Vector) -> None:
    """Add some of the three inequalities, and get a direction and a half-plane that must hold Ω*."""
    plane, vi = stage(scene, problem)
    c = Case(vi, u, solution(vi), beta)
    p, linear = c.plain, c.plain_linear
    _prediction(plane, c)
    sums = {
        (True, True, True): (p.d1, p.u_tilde, ink.D1, "d₁ = e − β(F(u) − F(ũ))", theorems.sum_of_three),
        (True, True, False): (
            linear.d1,
            u - linear.phi / (linear.d1 @ linear.d1 or 1) * linear.d1,
            ink.D1,
            "d₁ = (I + βMᵀ)e, for a linear monotone F",
            theorems.sum_of_two,
        ),
        (True, False, True): (p.d2, p.u_tilde, ink.D2, "d₂ = βF(ũ)", _FI1_AND_FI3),
        (False, True, False): (c.v - c.Pv, p.u_tilde, ink.U_TILDE, "u − βF(u) − ũ", theorems.fi2),
    }
    if (fi1, fi2, fi3) not in sums:
        scene.say(
            "This sum still holds F(u*), which nobody knows. It gives no direction." if fi1 or fi3 else "Tick some."
        )
        return
    direction, through, pen, formula, claim = sums[fi1, fi2, fi3]
    plane.halfplane(through, direction, pen)
    plane.arrow(u, u - direction, pen, "−" + formula.split()[0] if "d" in formula else "")
    scene.say(f"The unknown F(u*) is gone. The direction is   {formula}   and Ω* lies in the tinted half-plane.", pen)
    scene.check(claim.check(c.stepped(1.0)))
    if norm(direction) < 1e-12:
        scene.say("Here the direction is zero, and the half-plane is the whole plane.")
    elif not fi1:
        scene.say("But so does all of Ω: on its own, FI2 says nothing about F.")


def _tilted(mu: float) -> LVI:
    """The edge problem with μ on the diagonal of M, and the same u* and F(u*)."""
    edge, M = gallery.problem("edge"), np.array([[mu, 1], [-1, mu]])
    return LVI(M, edge.F(solution(edge)) - M @ solution(edge), edge.omega, edge.solution)


@lab(mu=Slider("μ", -0.8, -1.0, 1.0, theory="monotone from 0"), beta=BETA, u=Point("u", (0.8, 1.6)))
def without_monotonicity(scene: Scene, mu: float, beta: float, u: Vector) -> None:
    """Take monotonicity away: FI3 turns negative, and the half-plane can lose u*."""
    problem = scene.keep(_tilted, mu)
    c = Case(problem, u, solution(problem), beta)
    plane = scene.plane(*WINDOWS["edge"], share=0.55)
    plane.region(problem.omega)
    plane.field(problem)
    plane.halfplane(c.Pv, c.plain.d1, ink.D1)
    plane.arrow(u, u - c.plain.d1, ink.D1, "−d₁")
    _prediction(plane, c)
    plane.point(c.u_star, ink.SOLUTION, "u*")
    chart, total = scene.chart("", (-0.6, 3.6), "", (-2.5, 2.5), ticks="y"), theorems.sum_of_three.check(c)
    chart.level(0)
    for x, (name, (claim, pen)) in enumerate(THREE.items()):
        chart.bar(x, claim.check(c).left, pen, name)
    chart.bar(3, total.left, ink.D1, "sum")
    scene.check(theorems.fi3.check(c), "FI3", ink.OTHER)
    scene.say(
        f"The sum is {number(total.left)}: u* lies {'outside' if total.violated else 'in'} the tinted half-plane.",
        ink.D1,
    )
