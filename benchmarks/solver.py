"""`solve` against bare products, Lemke's method, fixed-step extragradient and a plain loop."""

import time
from collections.abc import Iterator

import numpy as np
import plain
from measure import Row, ratio, report, side_by_side
from quantecon.optimize import lcp_lemke

import vi_lab as vi
from vi_lab import gallery, models

TOL = 1e-6


def dense(n: int) -> Iterator[Row]:
    problem = models.random_complementarity(n)
    assert isinstance(problem, vi.SeparableVI)
    run = vi.solve(problem, tol=TOL, keep_steps=True)
    assert run.converged

    def products() -> None:
        for _ in range(run.evaluations):
            problem.A @ run.u

    ours, bare = side_by_side(lambda: vi.solve(problem, tol=TOL), products, rounds=15)
    yield ratio(f"Dense, n = {n}: `solve` / bare products", ours, bare)
    rejected = sum(len(step.rejected) for step in run.steps)
    count = f"({run.evaluations} − {rejected} rejected − 1 at the start) / {run.iterations}"
    yield Row("Evaluations per iteration", count, (run.evaluations - rejected - 1) / run.iterations, unit="")


def lcp(n: int) -> Iterator[Row]:
    problem = models.random_complementarity(n, linear=True)
    assert isinstance(problem, vi.LVI)
    M, q, beta = problem.M.copy(), problem.q.copy(), 0.9 / problem.lipschitz
    answer = vi.solve(problem, tol=TOL).u
    for other in (lcp_lemke(M, q).z, plain.extragradient(M, q, beta, TOL)):  # this also compiles Lemke's method
        assert np.allclose(other, answer, rtol=0, atol=1e-7)
    ours, lemke, fixed = side_by_side(
        lambda: vi.solve(problem, tol=TOL),
        lambda: lcp_lemke(M, q),
        lambda: plain.extragradient(M, q, beta, TOL),
        rounds=7,
    )
    yield ratio(f"LCP, n = {n}: Lemke / `solve`", lemke, ours)
    yield ratio(f"LCP, n = {n}: fixed-step extragradient / `solve`", fixed, ours)


def planar(name: str) -> Row:
    problem, start = gallery.problem(name), np.array([0.3, 2.2])
    assert isinstance(problem, vi.LVI)
    run, steps = vi.solve(problem, u0=start), plain.pc_d2(problem.M, problem.q, start, 1e-8)
    assert np.allclose(run.path[1:], np.array([step[-1] for step in steps]), rtol=0, atol=1e-12)
    ours, loop = side_by_side(
        lambda: vi.solve(problem, u0=start),
        lambda: plain.pc_d2(problem.M, problem.q, start, 1e-8),
        rounds=300,
        clock=time.thread_time,
    )
    return ratio(f"Plane, “{name}”, {run.iterations} iterations: `solve` / plain loop", ours, loop)


if __name__ == "__main__":
    report([*dense(2000), *lcp(2000), *lcp(500), planar("edge"), planar("lopsided")])
