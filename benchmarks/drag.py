"""The lag after a one-second drag in JupyterLab, against the latency of one small move of the same handle."""

import math
import statistics
import time
from collections.abc import Iterator

from browser import MAIN_LABS, REST, delays, first_slider, grab, notebook, nudge, run, track
from measure import Row, ratio, report
from playwright.sync_api import Locator, Page

from vi_lab.labs import Lab


def lag(page: Page, handle: Locator, pixels: float) -> float:
    """Seconds from the last move of a drag to the last picture. The mouse moves about 60 times a second."""
    (x, y), start, share = grab(page, handle), time.perf_counter(), 0.0
    while share < 1:
        share = min(time.perf_counter() - start, 1)
        page.mouse.move(x + share * pixels, y)
    page.mouse.up()
    return delays(page, REST)[-1]


def compared(page: Page, what: str, handle: Locator, small: int, large: float) -> Row:
    singles = [nudge(page, handle, small) for _ in range(5)]
    lags = [lag(page, handle, way * large) for way in (1, -1, 1)]
    return ratio(what, statistics.median(lags), statistics.median(singles), most=2)


def rows(page: Page, lab: Lab) -> Iterator[Row]:
    [cell] = run(page, f"from vi_lab import labs; labs.{lab.name}()")
    if (points := cell.locator(".vi-handle:visible")).count():
        yield compared(page, f"`{lab.name}`, point", points.first, -3, -90)
    handle, small = first_slider(cell, lab)
    yield compared(page, f"`{lab.name}`, slider", handle, small, math.copysign(track(handle) / 2 - 15, small))


if __name__ == "__main__":
    with notebook() as page:
        report([row for lab in MAIN_LABS for row in rows(page, lab)])
