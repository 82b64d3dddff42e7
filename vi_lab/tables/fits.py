"""Two readings that were found by fitting the printed numbers. They may explain a table, and never reproduce it."""

import itertools
from collections.abc import Iterator

import numpy as np

from vi_lab import models
from vi_lab.basics.inputs import Vector
from vi_lab.methods.hybrid import SCHEDULES
from vi_lab.sets import Intersection
from vi_lab.solver import solve
from vi_lab.solver.run import uninterrupted
from vi_lab.tables import printed
from vi_lab.tables.table import Row, Table, span, tabulate

NU = 0.95  # fitted: the paper gives none
UNSHRUNK = 1 - 1e-6  # the printed β ← βν/r, but for a hair that makes the search end


def appa(number: int, full: bool, seed: int) -> Table:
    """The printed rule for β, a fitted ν, and a stop when no entry of the residual exceeds 1e-8."""
    paper = printed.GRID[number]

    def compute(side: int) -> Iterator[Row]:
        problem = models.grid(side, box=number == 2, seed=seed)
        path = uninterrupted(solve(problem, "appa-separable", nu=NU, shrink=UNSHRUNK, tol=1e-8, keep_steps=True)).path
        stop = next(k for k, u in enumerate(path) if abs(problem.residual(u)).max() <= 1e-8)
        yield {"n": side**2, "iterations": stop, "error": abs(path[stop] - problem.solution).max()} | {
            "printed iterations": paper[side][0],
            "printed error": paper[side][1],
        }

    def judge(rows: list[Row]) -> tuple[bool, str]:
        ratios = [row[key] / row[f"printed {key}"] for row in rows for key in ("iterations", "error")]
        return all(0.5 < ratio < 2 for ratio in ratios), (
            f"A fit, and no reproduction: ν = {NU} was chosen to match. With the printed rule for β, and a stop on "
            f"the residual's largest entry, counts and errors are {span(ratios)} times the printed ones."
        )

    title = f"APPA, Table {number}: a fitted reading"
    return tabulate(
        title, list(paper)[: None if full else 3], compute, judge, {"error": ".1e", "printed error": ".1e"}, full
    )


def _frozen_run(C: Vector, TC: Vector, schedule: str, step_tol: float) -> tuple[int, Vector]:
    """The three-step method with T(C) in place of every Tu. Then Su does not depend on u, and the steps merge."""
    u = np.ones(C.shape)
    for k in itertools.count(1):
        keep, weight = SCHEDULES[schedule](k), 1 / k if schedule == "3.1" else 1 / (k + 1)
        Su = TC - weight * printed.XU_C0 * (TC - C)
        u, before = Su + keep.last * keep.first * (u - Su), u
        if np.linalg.norm(u - before) <= step_tol:
            break
    return k, u


def xu(number: int, full: bool) -> Table:
    """T frozen at T(C), steps in the Frobenius norm, ten times the printed tolerance, and the paper's own λ."""
    paper = printed.XU[number]

    def compute(n: int) -> Iterator[Row]:
        problem = models.nearest_correlation(C := models.xu_matrix(n), bound=0.1)
        assert isinstance(problem.omega, Intersection)
        semidefinite, box = problem.omega.sets
        TC, truth = semidefinite.project(box.project(C)), problem.project(C)
        for schedule, count in zip(SCHEDULES, paper[n], strict=True):
            iterations, u = _frozen_run(C, TC, schedule, 10 * printed.XU_TOLERANCE[number])
            yield {"n": n, "schedule": schedule, "iterations": iterations, "printed iterations": count} | {
                "distance from the solution": np.linalg.norm(u - truth) / np.linalg.norm(truth)
            }

    def judge(rows: list[Row]) -> tuple[bool, str]:
        gaps = [abs(row["iterations"] - row["printed iterations"]) for row in rows]
        return max(gaps) <= 4, (
            f"A fit, and no reproduction: {gaps.count(0)} of {len(gaps)} counts are the printed ones, and none is off "
            f"by more than {max(gaps)}. T is frozen at T(C), and the tolerance is ten times the printed one. Such a "
            "run tends to T(C), which is not the solution. We do not know what the author ran."
        )

    title, formats = f"Xu, Table {number}: a fitted reading", {"distance from the solution": ".1%"}
    return tabulate(title, list(paper)[: None if full else 1], compute, judge, formats, full)
