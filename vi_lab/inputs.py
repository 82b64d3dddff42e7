"""Turn what people type into clean values, or say exactly why that cannot be done."""

import difflib
import math
import numbers
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
Matrix = Any  # a dense array or a SciPy sparse array


def frozen(array: Vector) -> Vector:
    """Make an array read-only, and return it."""
    array.setflags(write=False)
    return array


def is_sparse(value: object) -> bool:
    """Recognise a SciPy sparse matrix without importing SciPy."""
    return hasattr(value, "tocsr")


def as_array(value: Any, name: str, *, allow_inf: bool = False, allow_nan: bool = False) -> Vector:
    """A private float64 copy of `value`."""
    try:
        array = np.asarray(value.toarray() if is_sparse(value) else value)
    except ValueError as error:
        raise ValueError(f"{name} must be rectangular, but its rows differ in length") from error
    if array.dtype.kind == "c":
        raise TypeError(f"{name} must be real, but it holds complex numbers")
    exact = array.dtype.kind == "O" and all(isinstance(entry, numbers.Real) for entry in array.flat)
    if array.dtype.kind not in "biuf" and not exact:
        raise TypeError(f"{name} must hold real numbers, not {value!r:.60}")
    array = np.array(array, dtype=float, order="C")
    if not allow_nan and np.isnan(array).any():
        raise ValueError(f"{name} contains NaN")
    if not allow_inf and np.isinf(array).any():
        raise ValueError(f"{name} contains an infinite value")
    return array


def as_vector(value: Any, name: str, shape: tuple[int, ...] | None = None, **allow: bool) -> Vector:
    """A flat copy of `value`, which may come in the given shape, or as a row or a column."""
    array = as_array(value, name, **allow)
    flat = array.size == max(array.shape, default=1)
    if shape is None:
        if not flat or array.size == 0:
            raise ValueError(f"{name} must be a vector with at least one entry, but has shape {array.shape}")
    elif array.shape != shape and not (flat and array.size == math.prod(shape)):
        raise ValueError(f"{name} has shape {array.shape}, but shape {shape} is needed")
    return array.ravel()


def as_square(value: Any, name: str, n: int | None = None) -> Matrix:
    """A private copy of a square matrix. Sparse stays sparse, and a scalar is 1×1."""
    if is_sparse(value):
        from scipy.sparse import csr_array

        matrix = csr_array(value, copy=True)
        matrix.data = as_array(matrix.data, name)
    else:
        matrix = frozen(np.atleast_2d(as_array(value, name)))
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or matrix.shape[0] == 0:
        raise ValueError(f"{name} must be a square matrix, but has shape {matrix.shape}")
    if n is not None and matrix.shape[0] != n:
        raise ValueError(f"{name} has shape {matrix.shape}, but Ω has dimension {n}")
    return matrix


def as_number(value: Any, name: str, *, above: float | None = None, least: float | None = None) -> float:
    """A finite float, greater than `above` and at least `least`."""
    if isinstance(value, bool):
        raise TypeError(f"{name} must be a number, not {value}")
    if isinstance(value, float) and math.isfinite(value):  # the usual case, at a tenth of the cost
        number = float(value)
    elif (array := as_array(value, name)).size == 1:
        number = array.item()
    else:
        raise ValueError(f"{name} must be one number, but has shape {array.shape}")
    if above is not None and number <= above:
        raise ValueError(f"{name} must be greater than {above:g}, but is {number:g}")
    if least is not None and number < least:
        raise ValueError(f"{name} must be at least {least:g}, but is {number:g}")
    return number


def as_count(value: Any, name: str, least: int = 1) -> int:
    """A whole number; 1e4 counts as one."""
    number = as_number(value, name, least=least)
    if not number.is_integer():
        raise ValueError(f"{name} must be a whole number, but is {number:g}")
    return int(number)


def as_flag(value: Any, name: str) -> bool:
    """True or False, and not merely something with a truth value, such as the text "no"."""
    if not isinstance(value, int | np.bool_ | np.integer) or value not in (0, 1):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def _spelling(name: str) -> str:
    return name.strip().lower().replace("_", "-").replace(" ", "-")


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence or two that offer the nearest known name, and list them all."""
    names = {_spelling(each): each for each in known}
    nearest = difflib.get_close_matches(_spelling(name), names, n=1, cutoff=0.5)
    guess = f"Did you mean {names[nearest[0]]!r}? " if nearest else ""
    return f"{guess}The choices are: {', '.join(names.values()) or 'none'}."


def as_choice(value: Any, name: str, known: Iterable[str]) -> str:
    """The known name that `value` spells, in any letter case and with _ or a space for -."""
    names = {_spelling(each): each for each in known}
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a name, not {value!r:.60}. {suggestion('', names.values())}")
    if _spelling(value) not in names:
        raise ValueError(f"unknown {name} {value!r:.60}. {suggestion(value, names.values())}")
    return names[_spelling(value)]
