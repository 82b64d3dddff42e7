"""The picture of a live lab: a canvas that sends the reader's gestures to the kernel and shows the frames."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import anywidget
import numpy as np
import traitlets

from vi_lab.drawing.scene import HEIGHT, WIDTH
from vi_lab.mechanism.controls import Point
from vi_lab.mechanism.lab import WIDEST

if TYPE_CHECKING:
    from vi_lab.mechanism.view import View

_HERE = Path(__file__).parent


class Canvas(anywidget.AnyWidget):
    """The kernel's half of canvas.js. Every request is answered with "done", and the browser waits for it."""

    _esm = (_HERE / "canvas.js").read_text(encoding="utf-8")
    _css = (_HERE / "canvas.css").read_text(encoding="utf-8")
    first = traitlets.Bytes().tag(sync=True)  # shown until the kernel is free to send a frame
    description = traitlets.Unicode().tag(sync=True)

    def __init__(self, view: "View", first: bytes) -> None:
        super().__init__(first=first, description=view.lab.description)
        self._owner, self._pixels = view, 1000
        self._panels = view.lab._drawn()[0].panels  # as last shown, so a point can be dragged back from an error
        self.on_msg(lambda _, request, __: self.answer(request))

    def show(self, sharp: bool = False) -> None:
        """Send the present frame: JPEG in motion, and PNG once the browser says that all is at rest."""
        lab = self._owner.lab
        kind, self._panels = "png" if sharp else "jpeg", lab._drawn()[0].panels
        handles = [
            {"name": f"{name}:{index}", "label": lab._controls[name].label, "x": x / WIDTH, "y": y / HEIGHT}
            | {"zone": [*(np.array(panel.rect) / (WIDTH, HEIGHT, WIDTH, HEIGHT))] if len(panel.handles) == 1 else None}
            for index, panel in enumerate(self._panels)
            for name, (x, y) in panel.handles.items()
        ]
        frame = {"type": "frame", "kind": kind, "handles": handles, "text": lab.readout(), "pause": self._owner.pause}
        self.send(frame, [lab._encoded(kind, self._pixels)])

    def offer(self, kind: str) -> None:
        """Hand the browser a file to download."""
        lab = self._owner.lab
        self.send({"type": "file", "name": f"{lab.name}.{kind}"}, [lab._encoded(kind, 1000 if kind == "gif" else 2000)])

    def answer(self, request: dict[str, Any]) -> None:
        view = self._owner
        try:
            with view.reporting():
                match request["type"]:
                    case "show":
                        self._pixels = min(max(int(request["width"]), 200), WIDEST)
                        self.show(sharp=True)
                    case "move":
                        self._move(request["name"], np.array([request["x"] * WIDTH, request["y"] * HEIGHT]))
                    case "step":
                        view.step(request["by"])
                    case "tick":
                        view.tick()
                    case "play":
                        view.toggle()
        finally:
            self.send({"type": "done"})

    def _move(self, handle: str, xy: Any) -> None:
        lab, (name, index) = self._owner.lab, handle.split(":")
        panel, control = self._panels[int(index)], lab._controls[name]
        if isinstance(control, Point):
            # Round to about a pixel, so that the call for the scene is short to read.
            x, y = (
                round(float(value), int(np.ceil(2.5 - np.log10(high - low))))
                for value, (low, high) in zip(panel.to_data(xy), (panel.window.x, panel.window.y), strict=True)
            )
            lab.set(**{name: control.held(x, y)})
