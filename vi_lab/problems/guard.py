"""Call a reader's F, and explain the mistakes that are usual inside one."""

import re
import traceback
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from vi_lab.basics.inputs import Vector, as_vector, brief

_UNDEFINED = ("math domain error", "expected a positive input", "expected a nonnegative")  # NumPy gives NaN there
_CURES = {
    r"sympy|loop of ufunc|dtype\('O'\)": "Use floats and NumPy's functions; sympy.lambdify converts a SymPy formula",
    r"converted to Python scalars": "Use NumPy's functions, which take vectors: np.exp(u), and not math.exp(u)",
    r"truth value of an array": "Use np.where, np.maximum and np.minimum in place of if, max and min",
    r"positional argument": "It must take one argument, the vector; unpack that inside, as in x, y = u",
}


def guarded(function: Callable[[Vector], ArrayLike], name: str, u: Vector, shape: tuple[int, ...]) -> Vector:
    """Call a reader's function on a copy of u, and copy its value, so that neither can corrupt a run."""
    try:
        value = function(u.reshape(shape).copy())
    except (OverflowError, ZeroDivisionError, FloatingPointError):
        return np.full(u.size, np.nan)
    except Exception as error:
        if isinstance(error, ValueError) and str(error).startswith(_UNDEFINED):
            return np.full(u.size, np.nan)
        _explain(error, name, u, shape)
        raise
    if type(value) is np.ndarray and value.shape == shape and value.dtype == float:
        return value.flatten()
    if value is None:
        raise TypeError(f"the value of {name} must hold real numbers, not None. End {name} with a `return`")
    return as_vector(value, f"the value of {name}", shape, allow_inf=True, allow_nan=True)


def _explain(error: Exception, name: str, u: Vector, shape: tuple[int, ...]) -> None:
    """Add the function's name and a cure. The error keeps its type and traceback, since its owner may catch it."""
    text = "".join(traceback.format_exception_only(error))
    if " failed at u = " in text:  # one F has called another
        return
    *_, (innermost, _) = traceback.walk_tb(error.__traceback__)
    clues = f"{innermost.f_globals.get('__name__')} {text}"
    usual = f"It is given a NumPy array of shape {shape}, and must return one"
    cure = next((cure for clue, cure in _CURES.items() if re.search(clue, clues)), usual)
    if type(error) in (TypeError, ValueError, IndexError, AttributeError, NameError):
        error.args = (f"{name} failed at u = {brief(u)}: {str(error).rstrip('. ')}. {cure}",)
    else:
        error.add_note(f"{name} failed at u = {brief(u)}. {cure}")
