"""The few things that get drawn. All lengths are in points, from the lower left corner of the figure."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.colors import to_rgba
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from vi_lab.drawing import lettering
from vi_lab.inputs import Vector

# Marks are drawn in this order.
GROUND, FIELD, GUIDES, LINES, POINTS, STARS, WORDS = range(7)


class Rect(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    def holds(self, xy: Vector, margin: float = 0.0) -> Any:
        """For each point, whether it lies in the rectangle grown by `margin`."""
        x, y = xy[..., 0], xy[..., 1]
        return (
            (x >= self.left - margin)
            & (x <= self.right + margin)
            & (y >= self.bottom - margin)
            & (y <= self.top + margin)
        )

    @property
    def corners(self) -> Vector:
        return np.array(self)[[[0, 1], [2, 1], [2, 3], [0, 3]]]


class Shape(NamedTuple):
    """A path, stroked or filled or both."""

    level: int
    path: Path
    stroke: Any = None
    fill: Any = None
    width: float = 1.5
    dash: tuple[float, ...] | None = None

    def draw(self, renderer: RendererBase, pen: GraphicsContextBase, scale: float) -> None:
        _load(pen, self.stroke, self.width, self.dash)
        renderer.draw_path(pen, self.path, _placed(scale), self.fill and to_rgba(self.fill))


class Dots(NamedTuple):
    """One marker at each of some points."""

    level: int
    xy: Vector
    marker: str
    size: float
    fill: Any
    stroke: Any = "white"
    width: float = 0.8

    def draw(self, renderer: RendererBase, pen: GraphicsContextBase, scale: float) -> None:
        _load(pen, self.stroke, self.width)
        size = _placed(scale * self.size * {"*": 1.8, "D": 0.85, "s": 0.9, "o": 1.0}.get(self.marker, 1.2))
        renderer.draw_markers(
            pen, _marker(self.marker), size, Path(self.xy), _placed(scale), self.fill and to_rgba(self.fill)
        )


class Words(NamedTuple):
    """A line of text from (x, y) on its baseline, with a white halo if it lies over a picture."""

    text: str
    x: float
    y: float
    size: float
    color: str
    halo: bool = False
    level: int = WORDS

    @property
    def box(self) -> Rect:
        right = self.x + self.size * lettering.width(self.text)
        return Rect(self.x, self.y - lettering.DESCENT * self.size, right, self.y + lettering.ASCENT * self.size)

    def draw(self, renderer: RendererBase, pen: GraphicsContextBase, scale: float) -> None:
        path, place = lettering.outline(self.text), _placed(scale * self.size, scale * self.x, scale * self.y)
        if self.halo:
            _load(pen, (1, 1, 1, 0.85), 3.0)
            renderer.draw_path(pen, path, place)
        _load(pen, None, 0)
        renderer.draw_path(pen, path, place, to_rgba(self.color))


class Cells(NamedTuple):
    """A grid of coloured rectangles that fills `rect`, first row at the bottom."""

    rect: Rect
    colors: Vector
    level: int = GROUND

    def draw(self, renderer: RendererBase, pen: GraphicsContextBase, scale: float) -> None:
        (left, bottom, right, top), (rows, columns) = self.rect, self.colors.shape[:2]
        nodes = np.dstack(np.meshgrid(np.linspace(left, right, columns + 1), np.linspace(bottom, top, rows + 1)))
        _load(pen, None, 0)
        colors: Any = self.colors.reshape(-1, 4)
        renderer.draw_quad_mesh(
            pen, _placed(scale), columns, rows, nodes, np.zeros((1, 2)), _placed(1), colors, False, colors[:0]
        )


Mark = Shape | Dots | Words | Cells


def alike(a: Any, b: Any) -> bool:
    """Whether two marks, or two parts of marks, look the same."""
    if type(a) is not type(b):
        return False
    if isinstance(a, Mark):
        return all(map(alike, a, b))
    if isinstance(a, Path):
        return alike(a.vertices, b.vertices) and alike(a.codes, b.codes)
    return np.array_equal(a, b) if isinstance(a, np.ndarray) else a == b


def polyline(xy: Vector, closed: bool = False) -> Path:
    return Path(np.vstack([xy, xy[:1]]), closed=True) if closed else Path(xy)


def _placed(scale: float, x: float = 0.0, y: float = 0.0) -> Affine2D:
    return Affine2D(np.array([[scale, 0.0, x], [0.0, scale, y], [0.0, 0.0, 1.0]]))


def _load(pen: GraphicsContextBase, color: Any, width: float, dash: tuple[float, ...] | None = None) -> None:
    pen.set_foreground(color or "none")
    pen.set_linewidth(width if color else 0)
    pen.set_dashes(0, dash)


@cache
def _marker(name: str) -> Path:
    style = MarkerStyle(name)
    return style.get_path().transformed(style.get_transform())
