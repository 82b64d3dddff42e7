"""Text as outlines joined from cached glyphs.

Laying out a line with matplotlib takes milliseconds, and a lab rewrites several on every frame. Outlines
also have an exact width, for placing labels, and never treat a reader's text as markup.
"""

import re
from functools import cache, lru_cache

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from numpy.typing import NDArray

from vi_lab.inputs import Vector

ASCENT, DESCENT = 0.78, 0.22  # as fractions of the font size


@cache
def _font() -> tuple[FontProperties, frozenset[int]]:
    from matplotlib.font_manager import findfont, get_font

    font = FontProperties(family="DejaVu Sans", style="normal", weight="normal")
    return font, frozenset(get_font(findfont(font)).get_charmap())


def _trace(text: str) -> tuple[Vector, NDArray[np.uint8]]:
    vertices, codes = text_to_path.get_text_path(_font()[0], text)
    return np.reshape(vertices, (-1, 2)) / text_to_path.FONT_SCALE, np.array(codes, dtype=np.uint8)


@lru_cache(maxsize=1024)
def _glyph(character: str) -> tuple[Vector, NDArray[np.uint8], float]:
    """The outline of a character at size 1, and how far it advances the pen."""
    if ord(character) not in _font()[1]:
        character = "?"
    bar = len(_trace("|")[1])
    vertices, codes = _trace(character + "|")  # the bar marks the advance, and gives a space an outline
    return vertices[:-bar], codes[:-bar], float(vertices[-bar, 0] - _trace("|")[0][0, 0])


@lru_cache(maxsize=1024)
def width(text: str) -> float:
    """The width of a line at size 1."""
    return sum(_glyph(character)[2] for character in text)


@lru_cache(maxsize=256)
def outline(text: str) -> Path:
    """A line at size 1, starting at the origin on its baseline."""
    vertices, codes, advances = zip(*map(_glyph, text or " "), strict=True)
    joined = np.concatenate(vertices)
    joined[:, 0] += np.repeat(np.cumsum(advances) - advances, [len(each) for each in codes])
    return Path(joined, np.concatenate(codes))


def wrapped(text: str, room: float) -> list[str]:
    """Lines no wider than `room` at size 1, broken at spaces, but not in the middle of a sum or an equation."""
    lines, used = [""], 0.0
    for word in re.split(r"(?<![−+=]) (?![−+=≤≥] )", text):
        if used + (needed := width(word + " ")) > room + width(" ") and lines[-1]:
            lines, used = [*lines, ""], 0.0
        lines[-1], used = f"{lines[-1]}{word} ", used + needed
    return [line.rstrip() for line in lines]


def number(x: float, digits: int = 3) -> str:
    """A number with a true minus sign, and rounding noise shown as 0."""
    return f"{0.0 if abs(x) < 1e-13 else x:.{digits}g}".replace("-", "−")


def power_of_ten(x: float) -> str:
    """10⁻⁶ for 1e-6; plain digits from 0.01 to 1000."""
    if 0.005 < x < 5000:
        return f"{x:g}"
    return "10" + f"{np.log10(x):.0f}".translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
