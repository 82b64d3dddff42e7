"""One kept matplotlib figure. The axes, and the marks that stay put, are saved as pixels; a frame paints the rest."""

import io
import threading
from itertools import takewhile
from typing import Any

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator
from matplotlib.transforms import Bbox
from PIL import Image

from vi_lab.drawing import lettering
from vi_lab.drawing.marks import Mark, Rect, alike
from vi_lab.drawing.palette import indexed
from vi_lab.drawing.panel import Window
from vi_lab.drawing.scene import HEIGHT, WIDTH, Scene

# Widget callbacks may arrive on another thread, and matplotlib is not thread-safe.
LOCK = threading.RLock()

_STYLE: Any = {
    "font.family": "DejaVu Sans",
    "font.size": 11,
    "axes.titlesize": 13,
    "axes.labelsize": 12.5,
    "axes.facecolor": "white",
    "axes.edgecolor": "#b5b5b5",
    "axes.labelcolor": "#333333",
    "grid.color": "#ececec",
    "text.color": "#1a1a1a",
    "text.parse_math": False,
    "text.usetex": False,
    "xtick.color": "#666666",
    "ytick.color": "#666666",
    "savefig.bbox": "standard",
    "savefig.facecolor": "white",
}


Group = tuple[Rect | None, list[Mark]]  # marks in drawing order, and the rectangle that clips them


def _paint(renderer: RendererBase, groups: list[Group]) -> None:
    scale: Any = renderer.points_to_pixels(1.0)
    for clip, marks in groups:
        pen = renderer.new_gc()
        pen.set_joinstyle("round")
        pen.set_snap(False)
        pen.set_clip_rectangle(clip and Bbox.from_extents(*(scale * side for side in clip)))
        for mark in marks:
            mark.draw(renderer, pen, scale)
        pen.restore()


def _unmoved(before: list[Mark], now: list[Mark]) -> int:
    """How many marks, from the first on, two frames share."""
    return sum(takewhile(bool, map(alike, before, now)))


class _Layer(Artist):
    """All that moves, as one artist."""

    zorder = 10

    def __init__(self) -> None:
        super().__init__()
        self.groups: list[Group] = []
        self.extras: list[Artist] = []

    def draw(self, renderer: RendererBase) -> None:
        if self.get_visible():
            self.draw_from(renderer, [0] * len(self.groups))

    def draw_from(self, renderer: RendererBase, starts: list[int]) -> None:
        _paint(renderer, [(clip, marks[start:]) for (clip, marks), start in zip(self.groups, starts, strict=True)])
        for artist in self.extras:
            artist.draw(renderer)


class Sheet:
    """Renders scenes, as pixels or as a vector file."""

    def __init__(self) -> None:
        self.figure = Figure((WIDTH / 72, HEIGHT / 72), facecolor="white")
        self.figure.set_layout_engine("none")
        self._canvas, self._layer = FigureCanvasAgg(self.figure), _Layer()
        self.figure.add_artist(self._layer)
        self._windows: list[Window] = []
        self._backdrop: Any = None  # the pixels of the axes
        self._ground: Any = None  # and of the axes under the first few marks of each group
        self._settled: list[int] = []  # how many marks that is
        self._painted: list[Group] = []  # the last frame
        self._width = 0

    def load(self, scene: Scene) -> None:
        """Make `scene` the one to render."""
        if (windows := [panel.window for panel in scene.panels]) != self._windows:
            for axes in self.figure.axes:
                axes.remove()
            with mpl.rc_context(_STYLE):
                for window in windows:
                    self._add_axes(window)
            self._windows, self._backdrop = windows, None
        # Lines of text never overlap, so those that the last frame had too can go first, and stay as pixels.
        last = self._painted[-1][1] if self._painted else []
        words: list[Mark] = [*sorted(scene.words(), key=lambda line: last.index(line) if line in last else len(last))]
        self._layer.groups = [*((panel.rect, panel.finished()) for panel in scene.panels), (None, words)]
        self._layer.extras = []
        for panel, axes in zip(scene.panels, self.figure.axes, strict=True):
            for artist in panel.artists:
                artist.set(figure=self.figure, transform=axes.transData, clip_box=axes.bbox)
                self._layer.extras.append(artist)

    def _add_axes(self, window: Window) -> None:
        left, bottom, right, top = window.rect
        axes = self.figure.add_axes((left / WIDTH, bottom / HEIGHT, (right - left) / WIDTH, (top - bottom) / HEIGHT))
        axes.set(xscale="log" if "x" in window.log else "linear", yscale="log" if "y" in window.log else "linear")
        axes.set(xlim=window.x, ylim=window.y, xlabel=window.xlabel, ylabel=window.ylabel)
        axes.set_title(window.title, y=1.0, pad=6)
        axes.grid(window.grid)
        for name, axis, length in (("x", axes.xaxis, right - left), ("y", axes.yaxis, top - bottom)):
            axis.set_minor_locator(NullLocator())
            if name not in window.ticks:
                axis.set_major_locator(NullLocator())
            elif name in window.log:
                axis.set_major_formatter(FuncFormatter(lambda x, _: lettering.power_of_ten(x)))
            else:
                axis.set_major_locator(MaxNLocator(min(int(length / 40) + 1, 8), steps=[1, 2, 5, 10]))
                axis.set_major_formatter(FuncFormatter(lambda x, _: lettering.number(x, 4)))

    def pixels(self, width: int) -> Image.Image:
        """The scene, `width` pixels wide. The image is valid until the next call."""
        if self._backdrop is None or width != self._width:
            self.figure.set_dpi(width * 72 / WIDTH)
            self._layer.set_visible(False)
            try:
                with mpl.rc_context(_STYLE):
                    self._canvas.draw()
            finally:
                self._layer.set_visible(True)
            self._backdrop, self._width = self._canvas.copy_from_bbox(self.figure.bbox), width
            self._ground, self._settled = self._backdrop, [0] * len(self._layer.groups)
            self._painted = [(clip, []) for clip, _ in self._layer.groups]
        self._lay_ground()
        self._layer.draw_from(self._canvas.get_renderer(), self._settled)
        buffer: Any = self._canvas.buffer_rgba()
        return Image.frombuffer("RGBX", (buffer.shape[1], buffer.shape[0]), buffer, "raw", "RGBX", 0, 1)

    def _lay_ground(self) -> None:
        """Put down the axes and the marks that the last frame began with too, such as Ω and the field."""
        groups = self._layer.groups
        counts = [_unmoved(before, now) for (_, before), (_, now) in zip(self._painted, groups, strict=True)]
        if counts == self._settled:
            self._canvas.restore_region(self._ground)
        else:
            self._canvas.restore_region(self._backdrop)
            ground = [(clip, marks[:count]) for (clip, marks), count in zip(groups, counts, strict=True)]
            _paint(self._canvas.get_renderer(), ground)
            self._ground = self._canvas.copy_from_bbox(self.figure.bbox)
        self._settled, self._painted = counts, groups

    def encoded(self, kind: str, width: int) -> bytes:
        """The scene as "jpeg" (quick, for motion), "png", "png8" (256 colours, for storing), "svg" or "pdf"."""
        file = io.BytesIO()
        if kind == "jpeg":
            self.pixels(width).save(file, kind, quality=88)
        elif kind == "png":
            self.pixels(width).convert("RGB").save(file, kind, compress_level=2)
        elif kind == "png8":
            indexed([self.pixels(width).convert("RGB")])[0].save(file, "png")
        else:
            with mpl.rc_context(_STYLE | {"svg.hashsalt": "vi-lab"}):
                self.figure.savefig(file, format=kind, metadata={"Date" if kind == "svg" else "CreationDate": None})
        return file.getvalue()
