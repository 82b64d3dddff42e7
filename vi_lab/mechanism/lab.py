"""A lab: a drawing function, its controls, and their present settings."""

import base64
import inspect
import io
import os
from collections.abc import Callable, Mapping
from functools import wraps
from pathlib import Path
from types import MappingProxyType
from typing import Any

import numpy as np

from vi_lab.drawing.palette import indexed
from vi_lab.drawing.scene import Memory, Scene
from vi_lab.drawing.sheet import LOCK, Sheet
from vi_lab.inputs import as_choice, as_count, suggestion
from vi_lab.mechanism.controls import Control, Iteration, Point, Slider

FORMATS = ("png", "svg", "pdf", "gif")
FRAMES, MOST_FRAMES, WIDEST = 61, 200, 4096


class Lab:
    """One interactive figure. As the last line of a cell it is a live widget.

    The environment variable VI_LAB_DISPLAY changes that: "still" gives a picture, "animation" a GIF where the
    lab has iterations, and "plain" a widget with sliders only, for a front end that cannot load anywidget.
    """

    def __init__(
        self,
        draw: Callable[..., None],
        controls: Mapping[str, Control],
        settings: Mapping[str, Any],
        subjects: Mapping[str, Any] | None = None,
    ) -> None:
        self.name = draw.__name__.lstrip("_")
        self.description = " ".join((draw.__doc__ or self.name).split())
        self._draw, self._controls, self._subjects = draw, dict(controls), dict(subjects or {})
        self._settings = self._cleaned({name: control.default for name, control in controls.items()} | dict(settings))
        self._arguments = list(self._subjects)  # how the call spells what is not a setting
        self._memory = Memory()
        self._sheet: Sheet | None = None
        self._scene: Scene | None = None
        self._view: Any = None

    def _cleaned(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        if unknown := [name for name in settings if name not in self._controls]:
            raise TypeError(f"{self.name} has no setting {unknown[0]!r}. {suggestion(unknown[0], self._controls)}")
        return {name: self._controls[name].cleaned(value, name) for name, value in settings.items()}

    @property
    def settings(self) -> Mapping[str, Any]:
        """The present value of each control."""
        return MappingProxyType(self._settings)

    def set(self, **settings: Any) -> None:
        """Move some controls. The widget, if it is on screen, follows."""
        with LOCK:
            self._settings, self._scene = self._settings | self._cleaned(settings), None
            if self._view is not None:
                self._view.refresh()

    def call(self) -> str:
        """The call that reproduces what is on screen."""
        changed = [
            f"{name}={value!r}" for name, value in self._settings.items() if value != self._controls[name].default
        ]
        prefix = "labs." if self._draw.__module__.startswith("vi_lab.") else ""
        return f"{prefix}{self.name}({', '.join([*self._arguments, *changed])})"

    def readout(self) -> str:
        """The text under the picture."""
        return "\n".join(text for text, _ in self._drawn()[0].sentences)

    def _compose(self, settings: Mapping[str, Any]) -> Scene:
        points = [name for name, control in self._controls.items() if isinstance(control, Point)]
        unmoved = [name for name in points if settings[name] == self._controls[name].default and len(points) > 3]
        caption = [self._controls[name].shown(value) for name, value in settings.items() if name not in unmoved]
        scene = Scene(self._memory, "     ".join(caption))
        values = {name: np.array(value) if name in points else value for name, value in settings.items()}
        self._draw(scene, *self._subjects.values(), **values)
        return scene

    def _drawn(self) -> tuple[Scene, Sheet]:
        with LOCK:
            self._sheet = self._sheet or Sheet()
            if self._scene is None:
                self._sheet.load(scene := self._compose(self._settings))
                self._scene = scene
            return self._scene, self._sheet

    def _encoded(self, kind: str, width: int, frames: int = FRAMES) -> bytes:
        with LOCK:
            return self._animation(width, frames) if kind == "gif" else self._drawn()[1].encoded(kind, width)

    @property
    def _timeline(self) -> tuple[str, Slider] | None:
        """The control that time moves: the iteration, or else the first slider."""
        sliders = [(name, control) for name, control in self._controls.items() if isinstance(control, Slider)]
        return min(sliders, key=lambda pair: not isinstance(pair[1], Iteration), default=None)

    @property
    def _iterates(self) -> bool:
        return any(isinstance(control, Iteration) for control in self._controls.values())

    def _animation(self, width: int, frames: int) -> bytes:
        if self._timeline is None:
            raise ValueError(f"{self.name} has no iterations and no slider to animate; save it as a PNG")
        (name, slider), sheet, images = self._timeline, Sheet(), []
        values = (np.geomspace if slider.log else np.linspace)(slider.low, slider.high, frames)
        for value in dict.fromkeys(slider.rounded(float(value)) for value in values):
            sheet.load(self._compose(self._settings | {name: value}))
            images.append(sheet.pixels(width).convert("RGB"))
        first, *rest = indexed(images)
        file, durations = io.BytesIO(), [max(6000 // len(images) // 10 * 10, 80)] * len(rest) + [1500]
        first.save(file, "gif", save_all=True, append_images=rest, duration=durations, loop=0)
        return file.getvalue()

    def save(self, path: str | os.PathLike[str], *, width: int | None = None, frames: int = FRAMES) -> Path:
        """Write the present state as .png, .svg or .pdf, or the animation as .gif. Never overwrites a file.

        `width` is in pixels, from 200 to 4096: by default 2000, or 1000 for a GIF, which has at most 200 `frames`.
        """
        path = Path(path).expanduser()
        kind = as_choice(path.suffix.lstrip("."), "file type", FORMATS)
        width = as_count((1000 if kind == "gif" else 2000) if width is None else width, "width", least=200)
        if width > WIDEST or as_count(frames, "frames", least=2) > MOST_FRAMES:
            raise ValueError(f"a lab saves at most {WIDEST} pixels of width and {MOST_FRAMES} frames")
        if path.exists():
            raise FileExistsError(f"{path} exists already; choose another name, or delete it first")
        content = self._encoded(kind, width, int(frames))
        with path.open("xb") as file:
            file.write(content)
        return path

    def __repr__(self) -> str:
        return f"<lab {self.name}: {self.description}>"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        mode = as_choice(
            os.environ.get("VI_LAB_DISPLAY") or "live", "VI_LAB_DISPLAY", ("live", "plain", "still", "animation")
        )
        bundle: dict[str, Any] = {"text/plain": repr(self)}
        if mode == "animation" and self._iterates:
            return bundle | {"image/gif": base64.b64encode(self._encoded("gif", 1000, frames=31)).decode()}
        still = self._encoded("png8", 1000)
        if mode in ("live", "plain"):
            from vi_lab.mechanism.view import displayed

            bundle["application/vnd.jupyter.widget-view+json"] = displayed(self, still, plain=mode == "plain")
        return bundle | {"image/png": base64.b64encode(still).decode()}

    def _ipython_display_(self) -> None:
        # IPython would turn an error in `_repr_mimebundle_` into a warning and a line of text.
        from IPython.display import display

        display(self._repr_mimebundle_(), raw=True)


def lab(**controls: Control) -> Callable[[Callable[..., None]], Callable[..., Lab]]:
    """Make a lab of `draw(scene, **values)`, given one control for each value.

    The result is a function that takes the settings as keyword arguments, and returns a new `Lab`.
    """
    if wrong := [name for name, control in controls.items() if not isinstance(control, Control)]:
        raise TypeError(f"{wrong[0]} must be a control, such as labs.Slider('β', 1, low=0.1, high=2)")

    def decorate(draw: Callable[..., None]) -> Callable[..., Lab]:
        @wraps(draw)
        def make(**settings: Any) -> Lab:
            return Lab(draw, controls, settings)

        keyword = inspect.Parameter.KEYWORD_ONLY
        parameters = [inspect.Parameter(name, keyword, default=control.default) for name, control in controls.items()]
        make.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        make.__annotations__ = {}
        return make

    return decorate
