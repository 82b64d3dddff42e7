"""Read answers as people type them. Text is matched against patterns, and never run."""

import math
import re
import unicodedata

import numpy as np

from vi_lab.basics.inputs import Vector, as_array

Shape = tuple[int, ...]

_SIGNS = str.maketrans("−–⁄÷", "--//")
_DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_NUMBER = re.compile(rf"([-+]?)(?:({_DECIMAL})(?:/([-+]?{_DECIMAL}))?|([¼-¾⅐-⅞]))(%?)")


def blank(answer: object) -> bool:
    """Whether the answer, or any entry of it, is still to be filled in."""
    if isinstance(answer, list | tuple):
        return any(map(blank, answer))
    return answer is ... or answer is None or (isinstance(answer, str) and answer.strip() in ("", "...", "…"))


def plain(word: object) -> str:
    """A word without its case, spaces, underscores, brackets and quotes, so that "FI 2" is "fi2" and "d₁" is "d1"."""
    return re.sub(r"""[\s_(){}$'"‘’“”]|(?<=[a-z])-|\.$""", "", unicodedata.normalize("NFKC", str(word)).lower())


def _number(text: str) -> float:
    if not (match := _NUMBER.fullmatch(text)):
        raise ValueError(
            f"{text!r:.40} is not a number or a fraction. For arithmetic, drop the quotes and let Python do it"
        )
    sign, top, bottom, glyph, percent = match.groups()
    if float(bottom or 1) == 0:
        raise ValueError(f"{text!r:.40} divides by zero")
    size = unicodedata.numeric(glyph) if glyph else float(top) / float(bottom or 1)
    return (-size if sign == "-" else size) / (100 if percent else 1)


def _entries(text: str, shape: Shape) -> Vector:
    """The numbers in a text such as "2/5", "β = 0,4" or "(1, −2)"."""
    text = re.sub(r"^([^\W\d][\w*]*\s*(<=|[=<≤≈])|≈)|\.$", "", text.strip(" \t\n$")).translate(_SIGNS)
    text = re.sub(r"\s*([/%])\s*", r"\1", text).replace("%", "% ")
    if not shape and re.fullmatch(r"\s*-?\d+,\d+\s*", text):  # a decimal comma
        text = text.replace(",", ".")
    values = np.array([_number(word) for word in re.findall(r"[^\s,;()\[\]]+", text)])
    return values.reshape(shape) if values.size == math.prod(shape) else values.squeeze()


def typed(answer: object, shape: Shape, name: str = "the answer") -> Vector:
    """As `shaped`, for an answer that may be text or hold text, and must be finite."""

    def read(entry: object, shape: Shape) -> object:
        if isinstance(entry, str):
            return _entries(entry, shape)
        return [read(each, ()) for each in entry] if isinstance(entry, list | tuple) else entry

    return as_array(shaped(read(answer, shape), shape, name), name)


def shaped(value: object, shape: Shape, name: str = "the answer") -> Vector:
    """The value as an array of that shape, or an error that says how it differs."""
    array = as_array(value, name, allow_inf=True, allow_nan=True)
    if array.squeeze().shape != tuple(size for size in shape if size != 1):
        wanted, found = (f"an array of shape {each}" if each else "one number" for each in (shape, array.shape))
        raise ValueError(f"{name} should be {wanted}, but is {found}")
    return array.reshape(shape)
