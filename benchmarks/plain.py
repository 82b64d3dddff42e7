"""Baselines: the methods as bare NumPy loops on the orthant, with the stopping test of `solve` and no safeguards."""

import math

import numpy as np

from vi_lab.basics.inputs import Vector


def extragradient(M: Vector, q: Vector, beta: float, tol: float) -> Vector:
    """Extragradient with a fixed step, and two products per iteration."""
    u = np.zeros(len(q))
    for _ in range(100_000):
        F_u = M @ u + q
        if np.linalg.norm(u - np.maximum(u - F_u, 0)) <= tol:
            break
        u = np.maximum(u - beta * (M @ np.maximum(u - beta * F_u, 0) + q), 0)
    return u


def pc_d2(M: Vector, q: Vector, u: Vector, tol: float) -> list[tuple[object, ...]]:
    """The steps of `pc-d2` at its default settings."""
    beta, steps = 1.0, list[tuple[object, ...]]()
    for _ in range(10_000):
        F_u = M @ u + q
        residual = u - np.maximum(u - F_u, 0)
        if math.sqrt(residual @ residual) <= tol:
            break
        while True:
            u_tilde = np.maximum(u - beta * F_u, 0)
            F_tilde = M @ u_tilde + q
            e, change = u - u_tilde, beta * (F_u - F_tilde)
            r = math.sqrt((change @ change) / (e @ e))
            if r <= 0.9:
                break
            beta *= 0.7 * min(1, 1 / r)
        d1, d2 = e - change, beta * F_tilde
        alpha = 1.8 * ((e @ d1) / (d1 @ d1))
        u = np.maximum(u - alpha * d2, 0)
        steps.append((u_tilde, beta, d1, d2, alpha, u))
        if r < 0.4:
            beta *= 1.5
    return steps
