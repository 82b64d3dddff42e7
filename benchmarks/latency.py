"""From a slider to changed pixels, in JupyterLab: each chapter's main lab against `ipywidgets.interact`."""

import statistics
from typing import NamedTuple

from browser import MAIN_LABS, REST, first_slider, notebook, nudge, run
from gestures import sliders
from measure import Row, duration, ratio, report, table
from playwright.sync_api import Page

from vi_lab.labs import Lab

CHANGES = 7
EMPTY = "from vi_lab import labs; labs.lab(x=labs.Slider('x', 0, 0, 1))(lambda scene, x: None)()"


class Timing(NamedTuple):
    lab: str
    ours: float
    interact: float

    def cells(self) -> list[str]:
        return [f"`{self.lab}`", duration(self.ours), duration(self.interact), f"{self.interact / self.ours:.1f}×"]


def timed(page: Page, lab: Lab) -> Timing:
    baseline = f"import interact; interact.show({lab.name!r}, {next(iter(sliders(lab)))!r})"
    cells = run(page, f"from vi_lab import labs; labs.{lab.name}()", baseline)
    sides = [(*first_slider(cell, lab), quiet) for cell, quiet in zip(cells, (REST, 100), strict=True)]
    times = [[nudge(page, handle, pixels, quiet) for handle, pixels, quiet in sides] for _ in range(CHANGES)]
    return Timing(lab.name, *map(statistics.median, zip(*times, strict=True)))


def floor(page: Page) -> float:
    """The latency of a lab that draws only its caption: the share of Jupyter, the JPEG and the browser."""
    [cell] = run(page, EMPTY)
    return statistics.median(nudge(page, cell.locator(".noUi-handle"), 3) for _ in range(2 * CHANGES))


if __name__ == "__main__":
    with notebook() as page:
        timings = [timed(page, lab) for lab in MAIN_LABS]
        empty = floor(page)
    table(["Lab", "Live lab", "`interact`", "Ratio"], (timing.cells() for timing in timings))
    gains = {timing.lab: timing.interact / timing.ours for timing in timings}
    worst = min(gains, key=gains.__getitem__)
    report(
        [
            Row("`interact` / live lab, median lab", f"{len(gains)} labs", statistics.median(gains.values()), least=10),
            Row("`interact` / live lab, worst lab", f"`{worst}`", gains[worst], least=5),
            ratio("Median `interact` / an empty lab", statistics.median(t.interact for t in timings), empty),
        ]
    )
