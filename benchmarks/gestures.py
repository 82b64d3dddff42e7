"""What a reader does to a lab, as sequences of settings."""

from collections.abc import Iterator
from itertools import count
from typing import Any

from vi_lab.labs import Choice, Iteration, Lab, Point, Slider


def sliders(lab: Lab) -> dict[str, Slider]:
    """The lab's sliders, with the iteration last."""
    found = [(name, control) for name, control in lab._controls.items() if isinstance(control, Slider)]
    return dict(sorted(found, key=lambda pair: isinstance(pair[1], Iteration)))


def movable(lab: Lab) -> list[str]:
    """Every slider and the first two points; for a lab with neither, its menus."""
    points = [name for name, control in lab._controls.items() if isinstance(control, Point)]
    return [*sliders(lab), *points[:2]] or list(lab._controls)


def positions(lab: Lab, name: str) -> Iterator[Any]:
    """Endless values of one control, spread so that a lab seldom remembers the result for one."""
    control = lab._controls[name]
    for i in count(1):
        share = i * 0.6180339887 % 1
        if isinstance(control, Slider):
            low, high = control.low, control.high
            yield control.rounded(low * (high / low) ** share if control.log else low + share * (high - low))
        elif isinstance(control, Point):
            x, y = control.default
            yield control.held(x + 0.6 * (share - 0.5), y + 0.6 * (i * 0.4142135624 % 1 - 0.5))
        else:
            assert isinstance(control, Choice)
            yield control.options[i % len(control.options)]
