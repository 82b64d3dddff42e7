"""Letters as cached outlines with exact widths, and numbers as text.

Laying out a line with matplotlib takes milliseconds, and a lab rewrites several on every frame.
"""

from functools import cache, lru_cache

import numpy as np
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from numpy.typing import NDArray

from vi_lab.basics.inputs import Vector

ASCENT, DESCENT = 0.78, 0.22  # as fractions of the font size


@cache
def font(italic: bool = False) -> FontProperties:
    style = "oblique" if italic else "normal"
    return FontProperties(family="DejaVu Sans", style=style, weight="normal", math_fontfamily="dejavusans")  # type: ignore[arg-type]


@cache
def _known(italic: bool) -> frozenset[int]:
    return frozenset(get_font(findfont(font(italic))).get_charmap())


def traced(text: str, italic: bool = False, math: bool = False) -> tuple[Vector, NDArray[np.uint8]]:
    """matplotlib's own outline of some text at size 1, as vertices and codes."""
    vertices, codes = text_to_path.get_text_path(font(italic), text, ismath=math)
    return np.reshape(vertices, (-1, 2)) / text_to_path.FONT_SCALE, np.array(codes, dtype=np.uint8)


@lru_cache(maxsize=1024)
def _glyph(character: str, italic: bool) -> tuple[Vector, NDArray[np.uint8], float]:
    """The outline of a character at size 1, and how far it advances the pen."""
    if ord(character) not in _known(italic):
        return _glyph(character if italic else "?", False)
    bar, bar_codes = traced("|", italic)
    vertices, codes = traced(character + "|", italic)  # the bar marks the advance, and gives a space an outline
    end = -len(bar_codes)
    return vertices[:end], codes[:end], float(vertices[end, 0] - bar[0, 0])


@lru_cache(maxsize=2048)
def width(text: str, italic: bool = False) -> float:
    """The width of some letters at size 1."""
    return sum(_glyph(character, italic)[2] for character in text)


@lru_cache(maxsize=512)
def outline(text: str, italic: bool = False) -> Path:
    """Some letters at size 1, starting at the origin on their baseline."""
    vertices, codes, advances = zip(*(_glyph(character, italic) for character in text or " "), strict=True)
    joined = np.concatenate(vertices)
    joined[:, 0] += np.repeat(np.cumsum(advances) - advances, [len(each) for each in codes])
    return Path(joined, np.concatenate(codes))


def number(x: float, digits: int = 3) -> str:
    """A number with a true minus sign, and rounding noise shown as 0."""
    return f"{0.0 if abs(x) < 1e-13 else x:.{digits}g}".replace("-", "−")


def superscript(whole: int) -> str:
    return str(whole).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def power_of_ten(x: float) -> str:
    """10⁻⁶ for 1e-6; plain digits from 0.01 to 1000."""
    return f"{x:g}" if 0.005 < x < 5000 else "10" + superscript(round(np.log10(x)))
