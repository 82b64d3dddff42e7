"""Projection, the residual, and the three fundamental inequalities."""

from typing import Any

from vi_lab.problems import LVI
from vi_lab.theorems.case import Case
from vi_lab.theorems.hypotheses import CONVEX, LINEAR, MONOTONE, MOVED, SAFE_BETA, SOLUTION, SYMMETRIC, USUAL
from vi_lab.theorems.inequality import Inequality, Sides

tool = Inequality(
    "tool",
    "Lecture (1.5); HWY (2.1)",
    "(v − Pv)ᵀ(u − Pv) ≤ 0",
    r"(v - Pv)^\top G\,(u - Pv) \le 0 \quad \text{for all } u \in \Omega",
    (CONVEX,),
    lambda c: (c.dot(c.v - c.Pv, c.Pw - c.Pv, c.G), 0),
    any_norm=True,
)
nonexpansive = Inequality(
    "nonexpansive",
    "Lecture (1.7); HWY (2.2)",
    "‖Pv − Pw‖ ≤ ‖v − w‖",
    r"\|Pv - Pw\|_G \le \|v - w\|_G",
    (CONVEX,),
    lambda c: (c.length(c.Pv - c.Pw, c.G), c.length(c.v - c.w, c.G)),
    any_norm=True,
)
firm = Inequality(
    "firm",
    "Xu, Lemma 6",
    "‖Pv − Pw‖² ≤ (v − w)ᵀ(Pv − Pw)",
    r"\|Pv - Pw\|_G^2 \le (v - w)^\top G\,(Pv - Pw)",
    (CONVEX,),
    lambda c: (c.square(c.Pv - c.Pw, c.G), c.dot(c.v - c.w, c.Pv - c.Pw, c.G)),
    any_norm=True,
)
closer = Inequality(
    "closer",
    "Lecture (1.8)",
    "‖Pv − u‖ ≤ ‖v − u‖",
    r"\|Pv - u\|_G \le \|v - u\|_G \quad \text{for all } u \in \Omega",
    (CONVEX,),
    lambda c: (c.length(c.Pv - c.Pw, c.G), c.length(c.v - c.Pw, c.G)),
    any_norm=True,
)
pythagoras = Inequality(
    "pythagoras",
    "Lecture (1.9); HWY (2.3)",
    "‖Pv − u‖² + ‖v − Pv‖² ≤ ‖v − u‖²",
    r"\|Pv - u\|_G^2 + \|v - Pv\|_G^2 \le \|v - u\|_G^2 \quad \text{for all } u \in \Omega",
    (CONVEX,),
    lambda c: (c.square(c.Pv - c.Pw, c.G) + c.square(c.v - c.Pv, c.G), c.square(c.v - c.Pw, c.G)),
    any_norm=True,
)

monotonicity = Inequality(
    "monotonicity",
    "the definition",
    "(u − w)ᵀ(F(u) − F(w)) ≥ 0",
    r"(u - w)^\top (F(u) - F(w)) \ge 0",
    (LINEAR, MONOTONE),
    lambda c: (1 / c.beta * c.dot(c.u - c.w, c.beta * (c.F(c.u) - c.F(c.w))), 0),
)
gradient = Inequality(
    "gradient",
    "Lecture (1.4), for a quadratic f",
    "(u − w)ᵀ(∇f(u) − ∇f(w)) ≥ 0",
    r"(u - w)^\top (\nabla f(u) - \nabla f(w)) \ge 0",
    (LINEAR, SYMMETRIC, MONOTONE._replace(text="f is convex")),
    monotonicity.sides,
)
fixed_point = Inequality(
    "fixed_point",
    "Lecture, Theorem 1.1",
    "‖e(u*, β)‖ ≤ 0",
    r"\|e(u^*, \beta)\| \le 0",
    (SOLUTION,),
    lambda c: (c.length(c.residual(c.u_star, c.beta)), 0),
)


def _converse(c: Case) -> Sides:
    toward = c.oracle.project(c.w) - c.plain.u_tilde
    return c.dot(toward, c.u - c.v), c.dot(toward, c.plain.e)


fixed_point_converse = Inequality(
    "fixed_point_converse",
    "Lecture, Theorem 1.1: put e = 0",
    "(w − ũ)ᵀβF(u) ≥ (w − ũ)ᵀe",
    r"(w - \tilde u)^\top \beta F(u) \ge (w - \tilde u)^\top e(u, \beta) \quad \text{for all } w \in \Omega",
    (CONVEX,),
    _converse,
)
residual_grows = Inequality(
    "residual_grows",
    "Lecture, Theorem 1.2",
    "‖e(u, β′)‖ ≥ ‖e(u, β)‖",
    r"\|e(u, \beta')\| \ge \|e(u, \beta)\| \quad \text{for } \beta' \ge \beta",
    (),
    lambda c: (c.length(c.residual(c.u, c.stretch * c.beta)), c.length(c.plain.e)),
)
residual_slows = Inequality(
    "residual_slows",
    "Lecture, Theorem 1.2",
    "‖e(u, β′)‖/β′ ≤ ‖e(u, β)‖/β",
    r"\|e(u, \beta')\| / \beta' \le \|e(u, \beta)\| / \beta \quad \text{for } \beta' \ge \beta",
    (CONVEX,),
    lambda c: (
        1 / (c.stretch * c.beta) * c.length(c.residual(c.u, c.stretch * c.beta)),
        1 / c.beta * c.length(c.plain.e),
    ),
)


def projection_factor(problem: LVI, beta: Any) -> Any:
    """1 − 2βμ + β²L²."""
    return 1 - 2 * beta * problem.modulus + (beta * problem.lipschitz) ** 2


projection_rate = Inequality(
    "projection_rate",
    "the step behind the limit on β in HWY (1.2)",
    "‖u⁺ − u*‖² ≤ (1 − 2βμ + β²L²)‖u − u*‖²",
    r"\|u^+ - u^*\|^2 \le (1 - 2\beta\mu + \beta^2 L^2)\,\|u - u^*\|^2",
    (MOVED, LINEAR, CONVEX, SOLUTION),
    lambda c: (c.square(c.step.u_next - c.u_star), projection_factor(c.lvi, c.beta) * c.square(c.u - c.u_star)),
    ("projection",),
)
projection_contracts = Inequality(
    "projection_contracts",
    "HWY (1.2)",
    "‖u⁺ − u*‖ ≤ ‖u − u*‖",
    r"\|u^+ - u^*\| \le \|u - u^*\|",
    (MOVED, LINEAR, CONVEX, SOLUTION, SAFE_BETA),
    lambda c: (c.length(c.step.u_next - c.u_star), c.length(c.u - c.u_star)),
    ("projection",),
)

fi1 = Inequality(
    "fi1",
    "Lecture, FI1",
    "(ũ − u*)ᵀβF(u*) ≥ 0",
    r"(\tilde u - u^*)^\top \beta F(u^*) \ge 0",
    (SOLUTION,),
    lambda c: (c.dot(c.plain.u_tilde - c.u_star, c.beta * c.F(c.u_star)), 0),
)
fi2 = Inequality(
    "fi2",
    "Lecture, FI2",
    "(ũ − u*)ᵀ(u − βF(u) − ũ) ≥ 0",
    r"(\tilde u - u^*)^\top (u - \beta F(u) - \tilde u) \ge 0",
    (
        CONVEX,
        SOLUTION._replace(
            text="u* lies in Ω", met=lambda c: c.length(c.u_star - c.oracle.project(c.u_star)).value <= c.noise
        ),
    ),
    lambda c: (c.dot(c.plain.u_tilde - c.u_star, c.v - c.plain.u_tilde), 0),
)
fi3 = Inequality(
    "fi3",
    "Lecture, FI3",
    "(ũ − u*)ᵀβ(F(ũ) − F(u*)) ≥ 0",
    r"(\tilde u - u^*)^\top \beta\,(F(\tilde u) - F(u^*)) \ge 0",
    (MONOTONE,),
    lambda c: (c.dot(c.plain.u_tilde - c.u_star, c.plain.d2 - c.beta * c.F(c.u_star)), 0),
)
sum_of_two = Inequality(
    "sum_of_two",
    "Lecture (3.1); He (1994), Theorem 1",
    "(u − u*)ᵀ(I + βMᵀ)e ≥ ‖e‖²",
    r"(u - u^*)^\top (I + \beta M^\top)\,e \ge \|e\|^2",
    (LINEAR, *USUAL),
    lambda c: (c.dot(c.u - c.u_star, c.plain_linear.d1), c.square(c.plain_linear.e)),
)
sum_of_three = Inequality(
    "sum_of_three",
    "Lecture (4.1)",
    "(ũ − u*)ᵀd₁ ≥ 0",
    r"(\tilde u - u^*)^\top \bigl(e - \beta(F(u) - F(\tilde u))\bigr) \ge 0",
    USUAL,
    lambda c: (c.dot(c.plain.u_tilde - c.u_star, c.plain.d1), 0),
)
