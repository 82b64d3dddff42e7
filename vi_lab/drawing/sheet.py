"""Scenes painted by matplotlib: pixels, and vector files."""

import copy
import io
import threading
from functools import lru_cache
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox
from PIL import Image

from vi_lab.drawing import lettering, marks, typeset
from vi_lab.drawing.marks import HEIGHT, WIDTH, Cells, Dots, Foreign, Layer, Mark, Shape, Words
from vi_lab.drawing.palette import indexed
from vi_lab.drawing.scene import Scene

# Widget callbacks may arrive on another thread, and matplotlib is not thread-safe.
LOCK = threading.RLock()

_STYLE: Any = {"savefig.bbox": "standard", "svg.hashsalt": "vi-lab", "svg.fonttype": "path", "svg.image_inline": True}


@lru_cache(maxsize=256)
def _outline(text: str) -> Path:
    line = typeset.line(text)
    letters = [
        lettering.outline(a.text, a.italic).transformed(Affine2D().scale(a.size).translate(a.x, a.y))
        for a in line.letters
        if a.size
    ]
    return Path.make_compound_path(*letters, *line.figures)


class _Painter:
    """Paints one layer's marks with a renderer."""

    def __init__(self, figure: Figure, renderer: RendererBase, layer: Layer) -> None:
        self.figure, self.renderer, self.scale = figure, renderer, figure.bbox.width / WIDTH
        self.page = Affine2D().scale(self.scale)
        self.clip = layer.clip and Bbox.from_extents(*layer.clip).transformed(self.page)
        self.pen = renderer.new_gc()
        self.pen.set_joinstyle("round")
        self.pen.set_snap(False)
        self.pen.set_clip_rectangle(self.clip)

    def _dip(self, color: str | None, width: float = 0.0, dash: tuple[float, ...] | None = None) -> None:
        self.pen.set_foreground(color or "none")
        self.pen.set_linewidth(width if color else 0)
        self.pen.set_dashes(0, dash)

    def paint(self, mark: Mark) -> None:
        renderer, pen, page = self.renderer, self.pen, self.page
        match mark:
            case Shape():
                self._dip(mark.stroke, mark.width, mark.dash)
                renderer.draw_path(pen, mark.path, page, to_rgba(mark.fill) if mark.fill else None)
            case Dots():
                self._dip(mark.stroke, mark.width)
                size = Affine2D().scale(self.scale * mark.size)
                renderer.draw_markers(pen, marks.marker(mark.marker), size, Path(mark.xy), page, to_rgba(mark.fill))
            case Words() if mark.text.strip():
                place = Affine2D().scale(mark.size).rotate_deg(90 * mark.upward).translate(mark.x, mark.y) + page
                if mark.halo:
                    self._dip(marks.HALO, 3.0)
                    renderer.draw_path(pen, _outline(mark.text), place)
                self._dip(None)
                renderer.draw_path(pen, _outline(mark.text), place, to_rgba(mark.color))
            case Cells():
                (left, bottom, right, top), (rows, columns) = mark.rect, mark.colors.shape[:2]
                x, y = np.linspace(left, right, columns + 1), np.linspace(bottom, top, rows + 1)
                nodes, still = np.dstack(np.meshgrid(x, y)), np.zeros((1, 2))
                colors: Any = mark.colors.reshape(-1, 4)
                self._dip(None)
                renderer.draw_quad_mesh(pen, page, columns, rows, nodes, still, Affine2D(), colors, False, colors[:0])
            case Foreign():
                artist = copy.copy(mark.artist)  # an artist belongs to one figure, and its author may use it again
                artist.set(figure=self.figure, transform=mark.transform + page, clip_box=self.clip)
                artist.draw(renderer)


class _Sheet(Artist):
    """Some layers, as one artist."""

    def __init__(self, layers: list[Layer]) -> None:
        super().__init__()
        self.layers = layers

    def draw(self, renderer: RendererBase) -> None:
        assert isinstance(self.figure, Figure)
        for layer in self.layers:
            painter = _Painter(self.figure, renderer, layer)
            for mark in layer.marks:
                painter.paint(mark)
            painter.pen.restore()


def figure(layers: list[Layer]) -> Figure:
    """A new figure that shows the layers."""
    made = Figure((WIDTH / 72, HEIGHT / 72), facecolor="white")
    made.set_layout_engine("none")
    made.add_artist(_Sheet(layers))
    return made


def pixels(scene: Scene, width: int) -> Image.Image:
    """The scene, `width` pixels wide."""
    canvas = FigureCanvasAgg(figure(scene.layers()))
    canvas.figure.set_dpi(width * 72 / WIDTH)
    canvas.draw()
    return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def vectors(layers: list[Layer], kind: str, paper: str = "white") -> bytes:
    """The layers as an "svg" or "pdf" file."""
    file, undated = io.BytesIO(), {"Date" if kind == "svg" else "CreationDate": None}
    with mpl.rc_context(_STYLE):
        figure(layers).savefig(file, format=kind, metadata=undated, facecolor=paper)
    return file.getvalue()


def encoded(scene: Scene, kind: str, width: int) -> bytes:
    """The scene as "png", "png8" (256 colours, for storing), "svg" or "pdf"."""
    if kind in ("svg", "pdf"):
        return vectors(scene.layers(), kind)
    file, image = io.BytesIO(), pixels(scene, width)
    (indexed([image])[0] if kind == "png8" else image).save(file, "png")
    return file.getvalue()
