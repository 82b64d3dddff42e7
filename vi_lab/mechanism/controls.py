"""The kinds of control. Each knows its default, what it accepts, and its ipywidget."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import ipywidgets as widgets
import traitlets

from vi_lab.drawing.lettering import number
from vi_lab.inputs import as_choice, as_count, as_flag, as_number, as_vector

MOST_ITERATIONS, LONGEST_TEXT = 2000, 80


# The browser knows the format "~", which drops trailing zeros, but ipywidgets' own trait refuses it.
class _FloatSlider(widgets.FloatSlider):
    readout_format = traitlets.Unicode(".3~g").tag(sync=True)


class _FloatLogSlider(widgets.FloatLogSlider):
    readout_format = traitlets.Unicode(".3~g").tag(sync=True)


@dataclass(frozen=True)
class Control(ABC):
    label: str
    default: Any
    width = "230px"

    @abstractmethod
    def cleaned(self, value: Any, name: str) -> Any:
        """The value as a plain immutable one, or an error that names the setting."""

    @abstractmethod
    def widget(self) -> Any:
        """A new widget, or None for a control that lives in the picture."""

    def shown(self, value: Any) -> str:
        """The setting as it is written under the picture."""
        return f"{self.label}: {value}"


@dataclass(frozen=True)
class Slider(Control):
    """A number from `low` to `high`; a whole number if `step` is an int. `theory` is shown beside it."""

    low: float
    high: float
    step: float = 0.01
    log: bool = False
    theory: str = ""

    def cleaned(self, value: Any, name: str) -> float:
        value = as_count(value, name, least=int(self.low)) if isinstance(self.step, int) else as_number(value, name)
        if not self.low <= value <= self.high:
            raise ValueError(f"{name} must lie between {self.low:g} and {self.high:g} in this lab, but is {value:g}")
        return value

    def widget(self) -> Any:
        if self.log:
            low, high = math.log10(self.low), math.log10(self.high)
            return _FloatLogSlider(min=low, max=high, step=self.step)
        if isinstance(self.step, int):
            return widgets.IntSlider(min=self.low, max=self.high, step=self.step)
        return _FloatSlider(min=self.low, max=self.high, step=self.step)

    def rounded(self, value: float) -> float:
        """The nearest value in range that the slider's readout shows in full."""
        return min(
            max(round(value) if isinstance(self.step, int) else float(f"{round(value, 9):.3g}"), self.low), self.high
        )

    def stepped(self, value: float, by: int) -> float:
        """The value `by` presses of an arrow key away."""
        if self.log:
            return self.rounded(value * (self.high / self.low) ** (by / 40))
        fortieth = max(round((self.high - self.low) / 40 / self.step), 1) * self.step
        return self.rounded(value + by * (self.step if isinstance(self.step, int) else fortieth))

    def shown(self, value: float) -> str:
        return f"{self.label} = {number(value, 4)}"


class Iteration(Slider):
    """The iteration number, from 0 to `last`, with play, pause and single step. It starts at the end."""

    def __init__(self, last: int, default: int | None = None) -> None:
        if (last := as_count(last, "the number of iterations")) > MOST_ITERATIONS:
            raise ValueError(f"a lab shows at most {MOST_ITERATIONS} iterations, not {last}; use vi.solve for more")
        super().__init__("k", last if default is None else default, 0, last, 1)


class Choice(Control):
    """One of some names; the first unless a default is given."""

    width = "auto"

    def __init__(self, label: str, options: Iterable[str], default: str | None = None) -> None:
        self.options = tuple(options)
        super().__init__(label, default or self.options[0])

    def cleaned(self, value: Any, name: str) -> str:
        return as_choice(str(value) if isinstance(value, int | float) else value, name, self.options)

    def widget(self) -> Any:
        return widgets.Dropdown(options=self.options)


class Several(Control):
    """Any number of some names."""

    width = "auto"

    def __init__(self, label: str, options: Iterable[str], default: Iterable[str]) -> None:
        self.options = tuple(options)
        super().__init__(label, tuple(default))

    def cleaned(self, value: Any, name: str) -> tuple[str, ...]:
        names = value if isinstance(value, list | tuple | set) else [value]
        return tuple(dict.fromkeys(as_choice(each, name, self.options) for each in names))

    def widget(self) -> Any:
        return widgets.TagsInput(allowed_tags=list(self.options), allow_duplicates=False, placeholder="add…")

    def shown(self, value: tuple[str, ...]) -> str:
        return f"{self.label}: {', '.join(value) or 'none'}"


class Switch(Control):
    """On or off."""

    width = "auto"

    def cleaned(self, value: Any, name: str) -> bool:
        return as_flag(value, name)

    def widget(self) -> Any:
        return widgets.Checkbox(indent=False)

    def shown(self, value: bool) -> str:
        return f"{self.label}: {'on' if value else 'off'}"


class Text(Control):
    """A short line that the reader types. It reaches the lab as text, and is never run."""

    width = "120px"

    def cleaned(self, value: Any, name: str) -> str:
        value = str(value) if isinstance(value, int | float) else value
        if not isinstance(value, str):
            raise TypeError(f"{name} must be text, such as {self.default!r}")
        if len(value) > LONGEST_TEXT:
            raise ValueError(f"{name} may have at most {LONGEST_TEXT} characters, but has {len(value)}")
        return value

    def widget(self) -> Any:
        return widgets.Text(continuous_update=False)


@dataclass(frozen=True)
class Point(Control):
    """A point to drag, kept within the ranges x and y. Draw it with `panel.point(..., drag=its name)`."""

    x: tuple[float, float] = (-1e9, 1e9)
    y: tuple[float, float] = (-1e9, 1e9)

    def cleaned(self, value: Any, name: str) -> tuple[float, float]:
        x, y = as_vector(value, name, (2,)).tolist()
        if self.held(x, y) != (x, y):
            raise ValueError(f"{name} must lie within {self.x} × {self.y} in this lab, but is {(x, y)}")
        return x, y

    def held(self, x: float, y: float) -> tuple[float, float]:
        return min(max(x, self.x[0]), self.x[1]), min(max(y, self.y[0]), self.y[1])

    def widget(self) -> None:
        return None

    def shown(self, value: tuple[float, float]) -> str:
        return f"{self.label} = ({number(value[0], 4)}, {number(value[1], 4)})"
