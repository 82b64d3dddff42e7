"""A lab as a file."""

import io
from collections.abc import Iterator, Mapping

import numpy as np

from vi_lab.drawing import sheet
from vi_lab.drawing.camera import Shot
from vi_lab.drawing.palette import indexed
from vi_lab.drawing.scene import Scene
from vi_lab.mechanism.apparatus import Apparatus
from vi_lab.mechanism.controls import Beats, Slider

FORMATS = ("png", "svg", "pdf", "gif")
FRAMES, MOST_FRAMES, WIDEST = 61, 200, 4096
GLIDES = 6  # pictures in a beat


def _film(lab: Apparatus, frames: int) -> Iterator[tuple[Scene, int]]:
    """Up to `frames` scenes along the lab's clock, each with its time in milliseconds."""
    if (name := lab.clock) is None or not isinstance(slider := lab.controls[name], Slider):
        raise ValueError(f"{lab.name} has no iterations and no slider to animate; save it as a PNG")
    last = min(slider.high, lab.scene().last or slider.high) if lab.timeline else slider.high
    if isinstance(slider, Beats):
        yield lab.scene({name: 0}), 1200
        for beat in range(1, int(min(last, max((frames - 1) // GLIDES, 1))) + 1):
            for glide in np.sin(np.linspace(0, np.pi / 2, min(GLIDES, frames - 1) + 1)[1:]) ** 2:
                yield lab.scene({name: beat}, glide), 1200 if glide == 1 else 80
        return
    spread = (np.geomspace if slider.log else np.linspace)(slider.low, last, frames)
    values = dict.fromkeys(slider.rounded(float(value)) for value in spread)
    for value in values:
        yield lab.scene({name: value}), max(6000 // len(values) // 10 * 10, 80)


def _animation(lab: Apparatus, width: int, frames: int) -> bytes:
    images, times = zip(*((sheet.pixels(scene, width), time) for scene, time in _film(lab, frames)), strict=True)
    file, (first, *rest) = io.BytesIO(), indexed(list(images))
    first.save(file, "gif", save_all=True, append_images=rest, duration=[*times[:-1], 1500], loop=0)
    return file.getvalue()


def exported(
    lab: Apparatus, kind: str, width: int | None = None, frames: int = FRAMES, shots: Mapping[int, Shot] | None = None
) -> bytes:
    """The content of a file in one of the FORMATS, or of a "png8" to store in a notebook."""
    with sheet.LOCK:
        if kind == "gif":
            return _animation(lab, width or 1000, frames)
        return sheet.encoded(lab.scene(shots=shots), kind, width or 2000)
