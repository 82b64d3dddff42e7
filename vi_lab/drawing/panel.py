"""What planes and charts have in common: a window on the data, and lines, points and labels in it."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.path import Path

from vi_lab.drawing import ink as inks
from vi_lab.drawing import lettering, marks
from vi_lab.drawing.ink import Ink
from vi_lab.drawing.marks import Cells, Dots, Mark, Rect, Shape, Words, polyline
from vi_lab.drawing.placing import Label, along, place
from vi_lab.inputs import Vector

Range = tuple[float, float]

_COLORMAPS = {
    "winners": LinearSegmentedColormap.from_list("winners", [inks.D1.color, "white", inks.D2.color], 255),
    "accepted": LinearSegmentedColormap.from_list("accepted", [(0.66, 0.85, 0.78, alpha) for alpha in (0, 1)]),
}


class Window(NamedTuple):
    """The part of a panel that stays put. While it is unchanged, a frame only repaints the marks."""

    rect: Rect
    x: Range
    y: Range
    log: str = ""
    title: str = ""
    xlabel: str = ""
    ylabel: str = ""
    ticks: str = "xy"
    grid: bool = False


class Panel:
    """A window and its marks. Every method takes data coordinates."""

    def __init__(self, window: Window) -> None:
        self.window, self.rect = window, window.rect
        self.marks: list[Mark] = []
        self.artists: list[Artist] = []
        self.handles: dict[str, Vector] = {}
        self._labels: list[Label] = []
        self._obstacles = [np.empty((0, 2))]
        self._taken: list[Rect] = []
        self._notes: dict[str, str] = {}
        self._floor = self.rect.bottom  # where the notes begin
        self._logged = np.array(["x" in window.log, "y" in window.log])
        low, high = self._straightened(np.transpose([window.x, window.y]))
        self._scale = (np.array(self.rect[2:]) - self.rect[:2]) / (high - low)
        self._origin = self.rect[:2] - low * self._scale

    def _straightened(self, data: Any) -> Vector:
        data = np.asarray(data, dtype=float)
        return np.where(self._logged, np.log10(np.maximum(data, 1e-300)), data) if self.window.log else data

    def to_page(self, data: Any) -> Vector:
        """Data as points on the page. What is very far away is pulled in along its own direction."""
        xy = self._straightened(data) * self._scale + self._origin
        return xy / np.maximum(abs(xy).max(axis=-1, keepdims=True) / 1e5, 1.0)

    def to_data(self, xy: Any) -> Vector:
        """The data at a point of the page, or at the nearest point inside the panel."""
        inside = np.clip(xy, np.array(self.rect[:2]) + 4, np.array(self.rect[2:]) - 4)
        data = (inside - self._origin) / self._scale
        return np.where(self._logged, 10 ** (data * self._logged), data)

    def line(
        self, points: Any, ink: Ink, label: str = "", width: float = 2.0, alpha: float = 1.0, at: float = 0.5
    ) -> None:
        """A polyline, labelled the fraction `at` of the way along its visible part."""
        xy = self.to_page(points)
        level = marks.LINES if width >= 1.5 else marks.GUIDES
        self.marks.append(Shape(level, polyline(xy), (ink.color, alpha), None, width, ink.dash))
        if label or width >= 1.5:
            self._obstacles.append(trace := along(xy, self.rect))
            if label and len(trace := trace[self.rect.holds(trace)]):
                self._labels.append(Label(label, trace[int(at * (len(trace) - 1))], ink.color, gap=5))

    def fill(self, points: Any, ink: Ink, alpha: float = 0.12) -> None:
        """A tinted polygon."""
        self.marks.append(Shape(marks.FIELD, polyline(self.to_page(points), closed=True), None, (ink.color, alpha)))

    def dots(self, points: Any, ink: Ink, size: float = 5.5) -> None:
        """Small markers."""
        xy = self.to_page(np.reshape(points, (-1, 2)))
        self.marks.append(Dots(marks.LINES, xy[self.rect.holds(xy, 5)], ink.marker, size, ink.color, width=0.5))

    def point(self, point: Any, ink: Ink, label: str = "", drag: str = "", size: float = 10.0) -> None:
        """A labelled point; `drag` names the control that it moves. Beyond the frame, it is pinned to the edge."""
        xy, fill = self.to_page(point), ink.color
        level = marks.STARS if ink == inks.SOLUTION else marks.POINTS  # an iterate that arrives must not hide u*
        if not np.isfinite(xy).all():
            return
        if not self.rect.holds(xy, 0.5):
            xy, fill, label = self._pinned(xy), "white", label and f"{label} (outside)"
            if not label:
                self.note("hollow: the point is outside the frame")
        self.marks.append(Dots(level, xy[None], ink.marker, size, fill, "white" if fill != "white" else ink.color))
        reach = 12.0 if drag else size * 0.6
        if drag:
            self.handles[drag] = xy
            self.marks.append(Dots(marks.LINES, xy[None], "o", 23, (ink.color, 0.14), ink.color, 1.1))
        self._taken.append(Rect(*(xy - 0.7 * reach), *(xy + 0.7 * reach)))
        if label:
            self._labels.append(Label(label, xy, ink.color, gap=reach + 2))

    def _pinned(self, xy: Vector) -> Vector:
        low, high = np.array(self.rect[:2]), np.array(self.rect[2:])
        offset = xy - (low + high) / 2
        return (low + high) / 2 + offset / (abs(offset) / ((high - low) / 2 - 8)).max()

    def label(self, point: Any, text: str, ink: Ink = inks.U, size: float = 14.0) -> None:
        """Text beside a point, if the point is in view."""
        if self.rect.holds(xy := self.to_page(point)):
            self._labels.append(Label(text, xy, ink.color, size, gap=3))

    def caption(self, point: Any, lines: list[str], ink: Ink = inks.U, size: float = 13.0) -> None:
        """Lines of text centred just above a point, and never moved."""
        x, y = self.to_page(point)
        for row, text in enumerate(reversed(lines)):
            words = Words(text, x - size * lettering.width(text) / 2, y + 6 + 1.2 * size * row, size, ink.color, True)
            self.marks.append(words)
            self._taken.append(words.box)

    def note(self, text: str, ink: Ink = inks.FORCE) -> None:
        """A remark in the lower left corner."""
        self._notes[text] = ink.color

    def legend(self, entries: dict[str, Ink], corner: str = "upper right") -> None:
        """A key, for curves too tangled to label where they lie."""
        wide, tall = 40 + 11.5 * max(map(lettering.width, entries), default=0), 15 * len(entries) + 5
        left = self.rect.right - wide - 4 if "right" in corner else self.rect.left + 4
        top = self.rect.top - 4 if "upper" in corner else self.rect.bottom + tall + 4
        self._taken.append(box := Rect(left, top - tall, left + wide, top))
        if corner == "lower left":
            self._floor = top
        self.marks.append(Shape(marks.WORDS, polyline(box.corners, closed=True), None, ("white", 0.85)))
        for row, (text, ink) in enumerate(entries.items()):
            sample = np.array([[4.0, 0], [17, 0], [30, 0]]) + np.array([left, top - 10 - 15 * row])
            self.marks.append(Shape(marks.WORDS, polyline(sample), ink.color, None, 2.0, ink.dash))
            self.marks.append(Dots(marks.WORDS, sample[1:2], ink.marker, 6, ink.color))
            self.marks.append(Words(text, left + 35, top - 14 - 15 * row, 11.5, ink.color))

    def cells(self, values: Vector, colormap: str, low: float, high: float, over: Any = None) -> None:
        """A heat map, first row at the bottom, that fills the panel or the ranges `over`. NaN is grey."""
        colors = (_COLORMAPS.get(colormap) or colormaps[colormap])((values - low) / (high - low))
        colors[np.isnan(values)] = (0.8, 0.8, 0.8, 1.0)
        self.marks.append(Cells(self.rect if over is None else Rect(*self.to_page(np.transpose(over)).flat), colors))

    def segments(self, ends: Vector, ink: Ink, width: float = 2.0) -> None:
        """Separate lines, each given by its two ends."""
        path = Path(self.to_page(ends).reshape(-1, 2), [Path.MOVETO, Path.LINETO] * len(ends))
        self.marks.append(Shape(marks.LINES, path, ink.color, None, width, ink.dash))

    def add(self, artist: Artist) -> None:
        """Any matplotlib line, patch or collection, in data coordinates."""
        self.artists.append(artist)

    def finished(self) -> list[Mark]:
        """The marks in drawing order, with the notes and labels put in place."""
        notes = [
            Words(text, self.rect.left + 6, self._floor + 7 + 15 * row, 11.5, color, True)
            for row, (text, color) in enumerate(self._notes.items())
        ]
        taken = self._taken + [note.box for note in notes]
        labels = place(self._labels, taken, np.concatenate(self._obstacles), self.rect)
        return sorted([*self.marks, *notes, *labels], key=lambda mark: mark.level)
