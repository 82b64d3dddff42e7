"""One step from each of thousands of points at once, for the labs that colour the plane by its outcome.

Copies of a problem, side by side, are one large problem. The methods' own code takes the step there, and only
the dot products are split up again, copy by copy.
"""

from functools import lru_cache

import numpy as np

from vi_lab.drawing.axes import Range
from vi_lab.inputs import Vector
from vi_lab.labs.common import solution
from vi_lab.methods.approximate import approximated
from vi_lab.methods.contraction import corrected
from vi_lab.methods.predictors import predicted
from vi_lab.oracle import Oracle
from vi_lab.problems import LVI, VI
from vi_lab.sets import Product


def grid_of(x: Range, y: Range, columns: int) -> Vector:
    """The centres of square cells that fill a window, as rows from the bottom."""
    rows = round(columns * (y[1] - y[0]) / (x[1] - x[0]))
    xs, ys = (np.linspace(*ends, 2 * count + 1)[1::2] for ends, count in ((x, columns), (y, rows)))
    return np.dstack(np.meshgrid(xs, ys))


@lru_cache(maxsize=4)
def _copies(problem: VI, count: int) -> VI:
    assert isinstance(problem, LVI)
    return VI(lambda u: (u.reshape(-1, 2) @ problem.M.T + problem.q).ravel(), Product(*[problem.omega] * count))


def _dots(a: Vector, b: Vector) -> Vector:
    return (a * b)[::2] + (a * b)[1::2]


def advantages(problem: VI, gamma: float, beta: float, nu: float, points: Vector) -> Vector:
    """(θ₂ − θ₁)/‖u − u*‖² from each point u; NaN where r > ν."""
    u, u_star = points.ravel(), np.tile(solution(problem), points.size // 2)
    p = predicted(oracle := Oracle(_copies(problem, points.size // 2)), u, beta)
    alpha = gamma * _dots(p.e, p.d1) / np.maximum(_dots(p.d1, p.d1), 1e-300)
    first, second = (corrected(oracle, u, 1.0, alpha.repeat(2) * d) - u_star for d in (p.d1, p.d2))
    gain = (_dots(first, first) - _dots(second, second)) / np.maximum(_dots(u - u_star, u - u_star), 1e-300)
    safe = _dots(p.e - p.d1, p.e - p.d1) <= nu**2 * _dots(p.e, p.e)
    return np.where(safe, gain, np.nan).reshape(points.shape[:2])


def accepted(problem: VI, u: Vector, beta: float, nu: float, mu: float, guesses: Vector) -> Vector:
    """1 for each guess in Ω that meets APPA's criterion, and 0 for the others."""
    v, oracle = guesses.ravel(), Oracle(_copies(problem, guesses.size // 2))
    p = approximated(oracle, np.tile(u, guesses.size // 2), v, beta, nu, mu)
    xi, size, outside = p.d1 - p.e, _dots(p.e, p.e), v - oracle.project(v)
    passes = (abs(_dots(p.e, xi)) <= nu * size) & (_dots(xi, xi) <= mu**2 * size) & (_dots(outside, outside) == 0)
    return passes.astype(float).reshape(guesses.shape[:2])
