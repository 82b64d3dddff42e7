"""What the benchmarks share: timing side by side, and Markdown tables."""

import statistics
import time
from collections.abc import Callable, Iterable
from typing import NamedTuple


def seconds(work: Callable[[], object], clock: Callable[[], float] = time.perf_counter) -> float:
    start = clock()
    work()
    return clock() - start


def side_by_side(
    *sides: Callable[[], object], rounds: int, clock: Callable[[], float] = time.perf_counter
) -> list[float]:
    """The median time of each side. They take turns, so that a busy moment costs all alike."""
    times = [[seconds(side, clock) for side in sides] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def duration(time: float) -> str:
    return f"{time:.2f} s" if time >= 1 else f"{1000 * time:.3g} ms"


class Row(NamedTuple):
    """One figure, and the measurements that it comes from."""

    what: str
    detail: str
    value: float
    unit: str = "×"


def ratio(what: str, top: float, bottom: float) -> Row:
    """The ratio of two times."""
    return Row(what, f"{duration(top)} / {duration(bottom)}", top / bottom)


def table(headings: list[str], lines: Iterable[list[str]]) -> None:
    print(f"| {' | '.join(headings)} |\n|{'---|' * len(headings)}")
    for cells in lines:
        print(f"| {' | '.join(cells)} |", flush=True)
    print()


def report(rows: Iterable[Row]) -> None:
    table(["What", "Measured", "Result"], ([what, detail, f"{value:.3g}{unit}"] for what, detail, value, unit in rows))
