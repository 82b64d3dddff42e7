"""Prediction and correction. Each method works with whichever predictor it is given."""

from collections.abc import Callable, Iterator

from vi_lab.basics.inputs import Vector
from vi_lab.basics.norms import EUCLIDEAN, Metric
from vi_lab.methods.parts.oracle import Oracle
from vi_lab.methods.parts.steps import Prediction, Step

Predict = Callable[[Vector], Prediction]


def corrected(problem: Oracle, u: Vector, alpha: float, d: Vector, G: Metric = EUCLIDEAN) -> Vector:
    """P_G[u − αG⁻¹d]."""
    return problem.project(u - alpha * G.solve(d), G)


def extragradient(problem: Oracle, u: Vector, predict: Predict) -> Iterator[Step]:
    """u⁺ = P[u − βF(ũ)]. Gains at least (1 − ν²)‖e‖². Lecture (5.6), (5.14)."""
    while True:
        p = predict(u)
        u = problem.project(u - p.d2)
        yield Step(p, 1.0, u)


def pc_primary(problem: Oracle, u: Vector, predict: Predict) -> Iterator[Step]:
    """u⁺ = u − d₁, the unit step. Gains at least (1 − ν²)‖e‖². Lecture (2.11), (2.12)."""
    while True:
        p = predict(u)
        u = u - p.d1
        yield Step(p, 1.0, u)


def pc(problem: Oracle, u: Vector, predict: Predict, gamma: float = 1.8) -> Iterator[Step]:
    """u⁺ = u − γα*d₁, not projected. Gains at least γ(2 − γ)α*φ. Lecture (2.8), (2.9)."""
    while True:
        p = predict(u)
        alpha = gamma * p.best_length()
        u = u - alpha * p.d1
        yield Step(p, alpha, u)


def pc_d1(problem: Oracle, u: Vector, predict: Predict, gamma: float = 1.8, G: Metric = EUCLIDEAN) -> Iterator[Step]:
    """u⁺ = P[u − γα*d₁]. Gains at least γ(2 − γ)α*φ in the G-norm. He, Wang and Yang (3.9)."""
    while True:
        p = predict(u)
        alpha = gamma * p.best_length(G)
        u = corrected(problem, u, alpha, p.d1, G)
        yield Step(p, alpha, u)


def pc_d2(problem: Oracle, u: Vector, predict: Predict, gamma: float = 1.8, G: Metric = EUCLIDEAN) -> Iterator[Step]:
    """u⁺ = P[u − γα*d₂]: along d₂, by the length that d₁ gives. He, Wang and Yang, Theorem 4.2."""
    while True:
        p = predict(u)
        alpha = gamma * p.best_length(G)
        u = corrected(problem, u, alpha, p.d2, G)
        yield Step(p, alpha, u)
