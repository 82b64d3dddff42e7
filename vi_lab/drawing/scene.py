"""What a lab's function fills in: panels side by side, and a few lines of text beneath them."""

import warnings
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np

from vi_lab.drawing import ink as inks
from vi_lab.drawing import lettering
from vi_lab.drawing.chart import Chart
from vi_lab.drawing.ink import Ink
from vi_lab.drawing.marks import Rect, Words
from vi_lab.drawing.panel import Panel, Range, Window
from vi_lab.drawing.plane import Plane
from vi_lab.methods.options import TheoryWarning
from vi_lab.problems import VI
from vi_lab.run import Run, uninterrupted
from vi_lab.solver import solve
from vi_lab.theorems.results import FAILS, Check

WIDTH, HEIGHT = 720.0, 378.0  # points
FOOT, COLUMN = 76.0, 476.0  # text goes below the first, or to the right of the second
KEPT = 12  # results that one lab remembers

Result = TypeVar("Result")
Memory = OrderedDict[Hashable, Any]


def _key(value: Any) -> Hashable:
    return value.tobytes() if isinstance(value, np.ndarray) else value


def _quiet_solve(problem: VI, method: Any, u0: Any, **options: Any) -> Run:
    with warnings.catch_warnings():  # the lab itself says when a value is outside the theory
        warnings.simplefilter("ignore", TheoryWarning)
        return uninterrupted(solve(problem, method, u0, **options))


class Scene:
    """One frame of a lab. Panels fill it from the left, each taking its `share` of the width, or all that is left."""

    def __init__(self, memory: Memory | None = None, caption: str = "") -> None:
        self.panels: list[Panel] = []
        self.sentences: list[tuple[str, str]] = []
        self._memory, self._caption, self._used = Memory() if memory is None else memory, caption, 0.0
        self._beside = False

    def _slot(self, share: float | None, title: str, left: float, below: float) -> Rect:
        start, self._used = self._used, 1.0 if share is None else self._used + share
        if not start < self._used <= 1.001:
            raise ValueError("the panels need more than the whole width; give each a share, such as share=0.5")
        return Rect(start * WIDTH + left, FOOT + below, self._used * WIDTH - 12, HEIGHT - (24 if title else 9))

    def plane(
        self,
        x: Range = (-3, 3),
        y: Range = (-2.2, 2.6),
        *,
        share: float | None = None,
        title: str = "",
        ticks: bool = True,
    ) -> Plane:
        """A plane that shows at least the ranges x and y. Alone, it has the full height and the text beside it."""
        rect = self._slot(share, title, *((39, 22) if ticks else (12, 6)))
        if share is None and not self.panels:
            rect, self._beside = rect._replace(bottom=rect.bottom - FOOT + 16, right=COLUMN - 16), True
        sides, centre = np.array(rect[2:]) - rect[:2], np.mean([x, y], axis=1)
        half = sides / 2 * max((x[1] - x[0]) / sides[0], (y[1] - y[0]) / sides[1])
        x, y = ((float(middle - reach), float(middle + reach)) for middle, reach in zip(centre, half, strict=True))
        self.panels.append(plane := Plane(Window(rect, x, y, title=title, ticks="xy" * ticks)))
        return plane

    def chart(
        self,
        xlabel: str,
        x: Range,
        ylabel: str,
        y: Range,
        *,
        log: str = "",
        share: float | None = None,
        title: str = "",
        ticks: str = "xy",
    ) -> Chart:
        """A chart; `log` and `ticks` name axes, as "x", "y" or "xy"."""
        rect = self._slot(
            share, title, 12 + 30 * ("y" in ticks) + 18 * bool(ylabel), 6 + 16 * ("x" in ticks) + 17 * bool(xlabel)
        )
        self.panels.append(chart := Chart(Window(rect, x, y, log, title, xlabel, ylabel, ticks, grid=True)))
        return chart

    def picture(self, title: str, *, share: float | None = None) -> Panel:
        """A square panel without axes, for a heat map."""
        left, bottom, right, top = self._slot(share, title, 12, 6)
        side = min(right - left, top - bottom)
        self.panels.append(
            panel := Panel(Window(Rect(left, top - side, left + side, top), (0, 1), (0, 1), title=title, ticks=""))
        )
        return panel

    def say(self, text: str, ink: Ink = inks.U) -> None:
        """A line of text beneath the panels."""
        self.sentences.append((text, ink.color))

    def check(self, check: Check, name: str = "", pen: Ink = inks.U) -> None:
        """An inequality, with the live values of both sides and its verdict."""
        text = f"{name}   {check.inequality.text}:   {check.finding}".lstrip()
        self.say(text, inks.BAD if check.violated or check.verdict == FAILS else pen)

    def keep(self, function: Callable[..., Result], *arguments: Any, **options: Any) -> Result:
        """`function(*arguments, **options)`, remembered so that other controls can move without recomputing it."""
        key = (function, *map(_key, arguments), *((name, _key(value)) for name, value in options.items()))
        if key not in self._memory:
            self._memory[key] = function(*arguments, **options)
            if len(self._memory) > KEPT:
                self._memory.popitem(last=False)
        self._memory.move_to_end(key)
        return self._memory[key]

    def solve(self, problem: VI, method: Any = "pc-d2", u0: Any = None, **options: Any) -> Run:
        """`vi.solve`, remembered, and without warnings about the theory's ranges."""
        return self.keep(_quiet_solve, problem, method, u0, **options)

    def words(self) -> list[Words]:
        """The sentences in the largest type that fits, and the settings along the bottom."""
        left, top, room = (COLUMN, HEIGHT - 9, HEIGHT - 40) if self._beside else (12.0, FOOT, FOOT - 15)
        for size in np.arange(15.0 if self._beside else 13.0, 4, -0.5).tolist():
            words, y = [], top
            for text, color in self.sentences:
                for part in text.split("   ") if self._beside else [text]:  # three spaces offer a line break
                    for line in lettering.wrapped(part, (WIDTH - left - 8) / size):
                        words.append(Words(line, left, y - size, size, color))
                        y -= 1.33 * size
                y -= 0.9 * size * self._beside
            if top - y <= room and all(line.box.right <= WIDTH - 4 for line in words):
                break
        small = min(10.0, (WIDTH - 120) / (lettering.width(self._caption) or 1))
        return [*words, Words(self._caption, 12, 5, small, "#666666")]
