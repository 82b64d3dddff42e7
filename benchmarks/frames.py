"""Kernel time for one frame of every lab, against a full redraw. Name some labs to time only those.

A frame is all that follows a change: the lab's mathematics, its marks, the painting and the JPEG. The full redraw
does the same and also draws the axes anew, on the kept figure. Each lab is judged by its slowest control.
"""

import statistics
import sys
import time
from functools import partial
from itertools import islice
from typing import Any, NamedTuple
from unittest import mock

from gestures import movable, positions
from measure import Row, duration, report, seconds, table

from vi_lab import labs, solver

WIDTH, CHANGES = 1000, 11


class Timing(NamedTuple):
    lab: str
    control: str
    frame: float
    redraw: float

    @property
    def share(self) -> float:
        return self.frame / self.redraw

    def cells(self) -> list[str]:
        return [f"`{self.lab}`", self.control, duration(self.frame), duration(self.redraw), f"{self.share:.2f}"]


def frame(lab: labs.Lab, change: dict[str, Any], anew: bool = False) -> None:
    lab.set(**change)
    if anew and lab._sheet:
        lab._sheet._backdrop = None
    lab._encoded("jpeg", WIDTH)


def timed(name: str, control: str) -> Timing:
    kept, redrawn, times = labs.ALL[name](), labs.ALL[name](), []  # two labs, so that neither solves for the other
    for value in islice(positions(kept, control), CHANGES + 1):
        sides = partial(frame, kept, {control: value}), partial(frame, redrawn, {control: value}, anew=True)
        times.append([seconds(side, time.thread_time) for side in sides])
    return Timing(name, control, *map(statistics.median, zip(*times[1:], strict=True)))


def solves_while_stepping(lab: labs.Lab) -> int:
    """The number of runs that start while the iteration slider goes from end to end."""
    assert lab._timeline
    name, slider = lab._timeline
    with mock.patch.object(solver, "_Driver", wraps=solver._Driver) as driver:
        lab.readout()
        driver.reset_mock()
        for k in range(int(slider.high) + 1):
            lab.set(**{name: k})
            lab.readout()
    return driver.call_count


def main(names: list[str]) -> None:
    timings = [[timed(name, control) for control in movable(labs.ALL[name]())] for name in names]
    slowest = sorted((max(each, key=lambda t: t.frame) for each in timings), key=lambda t: -t.frame)
    table(["Lab", "Slowest control", "Frame", "Full redraw", "Ratio"], (timing.cells() for timing in slowest))
    worst, shares = max(slowest, key=lambda t: t.share), [timing.share for timing in slowest]
    within = f"{sum(share <= 1 / 3 for share in shares)} of {len(shares)} labs within a third"
    stepped = [lab for name in names if (lab := labs.ALL[name]())._iterates]
    solves = sum(map(solves_while_stepping, stepped))
    report(
        [
            Row("Frame / full redraw, median lab", within, statistics.median(shares), most=1 / 3),
            Row("Frame / full redraw, worst lab", f"`{worst.lab}`", worst.share, most=1 / 3),
            Row("New solves while stepping", f"every iteration of {len(stepped)} labs", solves, most=0, unit=""),
        ]
    )


if __name__ == "__main__":
    main(sys.argv[1:] or list(labs.ALL))
