"""A lab on screen: its picture, its ipywidgets, and play, step and reset."""

import html
import math
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import ipywidgets as widgets
from IPython import get_ipython

from vi_lab.drawing.sheet import LOCK
from vi_lab.mechanism.canvas import Canvas
from vi_lab.mechanism.controls import Iteration, Point, Several, Slider
from vi_lab.mechanism.lab import FORMATS, Lab


class View:
    """The widgets of one lab. The lab holds the settings; the widgets only show and change them."""

    def __init__(self, lab: Lab, first: bytes, plain: bool = False) -> None:
        self.lab, self.playing = lab, False
        self._start, self._syncing = dict(lab.settings), False
        # A lecturer who has prepared another iteration than the lab's default means to play on from there.
        self._opening = self._rewinds_at = lab._timeline[1].default if lab._timeline else None
        self.picture = widgets.Image(value=first, layout={"width": "100%"}) if plain else Canvas(self, first)
        self.message = widgets.HTML()
        self.inputs: dict[Any, Any] = {}  # by the setting's name, or by (name, axis) for a point's coordinate
        self.buttons: dict[str, Any] = {}
        rows = [widgets.Box(row).add_class("vi-row") for row in (self._inputs(plain), self._toolbar(plain)) if row]
        controls = widgets.VBox([*rows, self.message]).add_class("vi-controls")
        self.box = widgets.VBox([self.picture, controls]).add_class("vi-lab")
        self._steps = {key: widget.step for key, widget in self.inputs.items() if isinstance(widget.value, float)}
        self._sync()
        for key, widget in self.inputs.items():
            widget.observe(partial(self._changed, key), "value")

    def _inputs(self, plain: bool) -> list[Any]:
        row = []
        for name, control in self.lab._controls.items():
            if isinstance(control, Point) and plain:
                for axis in (0, 1):
                    low, high = self._range_of(name, axis)
                    label = f"{control.label} {'xy'[axis]}"
                    self.inputs[name, axis] = widgets.FloatSlider(
                        min=low, max=high, step=(high - low) / 200, description=label
                    )
                    row.append(self.inputs[name, axis])
            elif (widget := control.widget()) is not None:
                self.inputs[name], widget.description = widget, control.label
                widget.layout.width = control.width
                if isinstance(control, Iteration):
                    widget.layout.flex = "1 1 160px"
                elif isinstance(control, Slider) and control.theory:
                    row.append(widgets.Box([widget, widgets.HTML(f"({html.escape(control.theory)})")]))
                elif isinstance(control, Several):  # its widget shows no description
                    row.append(widgets.Box([widgets.Label(control.label), widget]))
                else:
                    row.append(widget)
        return row

    def _range_of(self, name: str, axis: int) -> tuple[float, float]:
        value, panels = self.lab.settings[name][axis], self.lab._drawn()[0].panels
        windows = [panel.window for panel in panels if name in panel.handles]
        low, high = (windows[0].x, windows[0].y)[axis] if windows else (value - 1, value + 1)
        return min(low, value), max(high, value)

    def _button(self, text: str, tip: str, action: Callable[[], None], width: str = "auto") -> Any:
        def clicked(_: Any) -> None:
            with self.reporting():
                action()

        self.buttons[text] = button = widgets.Button(description=text, tooltip=tip, layout={"width": width})
        button.on_click(clicked)
        return button

    def _toolbar(self, plain: bool) -> list[Any]:
        row = []
        if self.lab._iterates and self.lab._timeline:
            row.append(self._button("Back", "One iteration back", partial(self.step, -1)))
            row += [] if plain else [self._button("Play", "Play or pause", self.toggle, "72px")]
            row += [self._button("Step", "One iteration on", partial(self.step, 1)), self.inputs[self.lab._timeline[0]]]
        row.append(self._button("Reset", "Back to the first scene", self.reset))
        row.append(self._button("Show call", "The call that reproduces this scene", self._show_call))
        if not plain:
            kinds = [(kind.upper(), kind) for kind in FORMATS if kind != "gif" or self.lab._timeline]
            self.saver = widgets.Dropdown(options=[("Save as…", ""), *kinds], layout={"width": "auto"})
            self.saver.observe(self._save, "value")
            row.append(self.saver)
        return row

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Show an error in the lab, where the reader is looking, and raise it again."""
        try:
            with LOCK:
                yield
        except Exception as error:
            self._set_playing(False)
            text = html.escape("".join(traceback.format_exception_only(error)))
            self.message.value = f'<div class="vi-error" role="alert"><pre>{text}</pre></div>'
            raise

    def _changed(self, key: Any, change: Any) -> None:
        with self.reporting():
            # The browser echoes a slider's value with rounding error, and that is no move.
            if self._syncing or (key in self._steps and math.isclose(change["new"], self._value(key), abs_tol=1e-12)):
                return
            name, value = key[0] if isinstance(key, tuple) else key, change["new"]
            control = self.lab._controls[name]
            if isinstance(control, Point):
                value = control.held(*(round(self.inputs[name, axis].value, 9) for axis in (0, 1)))
            self._syncing = True  # writing back to a slider in mid-drag would make it jump
            try:
                self.lab.set(**{name: control.rounded(value) if isinstance(control, Slider) else value})
            finally:
                self._syncing = False

    def _value(self, key: Any) -> Any:
        return self.lab.settings[key[0]][key[1]] if isinstance(key, tuple) else self.lab.settings[key]

    def _sync(self) -> None:
        self._syncing = True
        try:
            for key, widget in self.inputs.items():
                value = self._value(key)
                with widget.hold_sync():
                    if key in self._steps:
                        widget.step = _step_through(value, widget, self._steps[key])
                    widget.value = list(value) if isinstance(value, tuple) else value
        finally:
            self._syncing = False

    def refresh(self) -> None:
        """Bring the widgets and the picture up to date with the lab's settings."""
        with self.reporting():
            if not self._syncing:
                self._sync()
            if isinstance(self.picture, Canvas):
                self.picture.show()
            else:
                self.picture.value = self.lab._encoded("png", 1000)
            self.message.value = ""

    def step(self, by: int) -> None:
        self._set_playing(False)
        if self.lab._timeline:
            name, slider = self.lab._timeline
            self.lab.set(**{name: slider.stepped(self.lab.settings[name], by)})

    @property
    def pause(self) -> int:
        """Milliseconds between frames while playing, and 0 at rest."""
        return min(max(int(6000 / self.lab._timeline[1].high), 25), 500) if self.playing and self.lab._timeline else 0

    def _set_playing(self, playing: bool) -> None:
        if "Play" in self.buttons:
            self.playing, self.buttons["Play"].description = playing, "Pause" if playing else "Play"

    def toggle(self) -> None:
        """Play or pause. From the last iteration, or at first from the default one, play begins at the first."""
        self._set_playing(not self.playing)
        if self.lab._timeline:
            name, slider = self.lab._timeline
            rewind = self.playing and self.lab.settings[name] in (slider.high, self._rewinds_at)
            self._rewinds_at = None
            self.lab.set(**({name: slider.low} if rewind else {}))

    def tick(self) -> None:
        """The browser asks for the next frame once it has the last, so playing builds no backlog."""
        if self.playing and self.lab._timeline:
            name, slider = self.lab._timeline
            k = slider.stepped(self.lab.settings[name], max(int(slider.high) // 150, 1))
            self._set_playing(k < slider.high)
            self.lab.set(**{name: k})

    def reset(self) -> None:
        self._set_playing(False)
        self._rewinds_at = self._opening
        self.lab.set(**self._start)

    def _show_call(self) -> None:
        self.message.value = f'<code class="vi-call">{html.escape(self.lab.call())}</code>'

    def _save(self, change: Any) -> None:
        if change["new"]:
            with self.reporting():
                self.picture.offer(change["new"])
            self.saver.value = ""

    def close(self) -> None:
        """Free the widgets, which ipywidgets would otherwise keep for ever, and the lab's pixels."""
        _close(self.box)
        self.lab._view = self.lab._sheet = self.lab._scene = None
        self.lab._memory.clear()


def _step_through(value: float, slider: Any, step: float) -> float:
    """About `step`, but with a stop at `value`. The browser moves a slider to its nearest stop, and so the scene."""
    distance = (math.log10(value) if isinstance(slider, widgets.FloatLogSlider) else value) - slider.min
    stops = distance / step
    return step if abs(stops - round(stops)) < 1e-9 else distance / max(round(stops), 1)


def _close(widget: Any) -> None:
    for part in (*getattr(widget, "children", ()), getattr(widget, "layout", None), getattr(widget, "style", None)):
        if part is not None:
            _close(part)
    widget.close()


_on_screen: dict[View, tuple[str, str]] = {}  # each view's cell, and the run of that cell that displayed it


def displayed(lab: Lab, first: bytes, plain: bool) -> dict[str, Any]:
    """The lab's widget, as a MIME bundle names it. Views from an earlier run of the same cell are closed."""
    request = getattr(get_ipython(), "parent_header", None) or {}
    cell, run = request.get("metadata", {}).get("cellId"), request.get("header", {}).get("msg_id")
    with LOCK:
        lab._view = lab._view or View(lab, first, plain)
        if cell:
            _on_screen[lab._view] = (cell, run)
            for view in [view for view, place in _on_screen.items() if place[0] == cell and place[1] != run]:
                del _on_screen[view]
                view.close()
    return {"version_major": 2, "version_minor": 0, "model_id": lab._view.box.model_id}
