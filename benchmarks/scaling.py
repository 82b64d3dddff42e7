"""How time per iteration and memory grow when the sparse grid problem grows tenfold."""

import statistics
import tracemalloc
from collections.abc import Iterator
from functools import partial

from measure import Row, ratio, report, seconds

import vi_lab as vi
from vi_lab import models

SIDES = (500, 158)  # n = 250,000 and 24,964


def per_iteration(problem: vi.VI, method: str) -> float:
    runs: list[vi.Run] = []
    time = seconds(lambda: runs.append(vi.solve(problem, method, tol=1e-6)))
    assert runs[0].converged
    return time / runs[0].iterations


def peak_megabytes(side: int, method: str) -> float:
    """The most that building and solving the problem hold at once, without the interpreter's fixed share."""
    tracemalloc.start()
    vi.solve(models.grid(side), method, tol=1e-6)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def growth(method: str) -> Iterator[Row]:
    problems = [models.grid(side) for side in SIDES]
    times = [[per_iteration(problem, method) for problem in problems] for _ in range(5)]
    large, small = map(statistics.median, zip(*times, strict=True))
    yield ratio(f"`{method}`: time per iteration", large, small)
    large, small = map(partial(peak_megabytes, method=method), SIDES)
    yield Row(f"`{method}`: peak memory", f"{large:.1f} MB / {small:.1f} MB", large / small)


if __name__ == "__main__":
    report([*growth("pc-d2"), *growth("appa-separable")])
