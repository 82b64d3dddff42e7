"""The kinds of checked exercise: a word, a number or vector, and a function."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.random import Generator

from vi_lab.exercises.feedback import Feedback, picture
from vi_lab.inputs import Vector, as_array, as_choice
from vi_lab.sets import ConvexSet
from vi_lab.sets.base import brief

UNATTEMPTED = Feedback("unattempted", "Replace the ... with your answer, and run the cell again.")
MOST_CALLS = 10_000


def _blank(answer: Any) -> bool:
    return answer is ... or answer is None


def _shown(value: Any) -> str:
    return (
        brief(value).replace("\n", "")
        if isinstance(value, np.ndarray)
        else f"{value:.6g}"
        if isinstance(value, float)
        else repr(value)
    )


def _shaped(value: Any, like: Vector) -> Vector:
    """The value as an array in the shape of the right answer, or an error that says how it differs."""
    array = as_array(value, "the answer", allow_inf=True, allow_nan=True)
    if array.squeeze().shape != like.squeeze().shape:
        wanted, found = ("one number" if not x.shape else f"an array of shape {x.shape}" for x in (like, array))
        raise ValueError(f"the answer should be {wanted}, but is {found}")
    return array.reshape(like.shape)


@dataclass(frozen=True)
class Word:
    """A choice among words. `replies` has one for each, and the first is the right one."""

    replies: Mapping[str, str]

    def check(self, answer: Any) -> Feedback:
        if _blank(answer):
            return UNATTEMPTED
        try:
            word = as_choice(answer, "answer", sorted(self.replies))
        except (TypeError, ValueError):
            return Feedback("wrong form", f"Answer with one of {sorted(self.replies)}, in quotes.")
        return Feedback("right" if word == next(iter(self.replies)) else "wrong", self.replies[word])


@dataclass(frozen=True)
class Number:
    """A number or a vector, right to about three digits. `slips` maps a message to the value that it explains."""

    right: Callable[[], Any]
    slips: Mapping[str, Any]

    def check(self, answer: Any) -> Feedback:
        if _blank(answer):
            return UNATTEMPTED
        right = np.asarray(self.right(), dtype=float)
        try:
            value = _shaped(answer, right)
        except (TypeError, ValueError) as error:
            return Feedback("wrong form", f"Here {error}.")
        if np.allclose(value, right, rtol=4e-3, atol=1e-6):
            return Feedback("right")
        slips = (message for message, slip in self.slips.items() if np.allclose(value, slip, rtol=4e-3, atol=1e-6))
        return Feedback("wrong", next(slips, "Try the hint below. Answers are compared to about three digits."))


Arguments = dict[str, Any]


@dataclass(frozen=True)
class Code:
    """A function, tried on seeded inputs. The parameters of `right` say which of each case's values it receives.

    `slips` maps a message to a function that makes that mistake. `judge`, where several answers are right,
    returns what is wrong with one, or nothing.
    """

    right: Callable[..., Any]
    case: Callable[[Generator, int], Arguments]
    slips: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    judge: Callable[..., str] | None = None

    def _cases(self) -> Iterator[tuple[Arguments, ConvexSet | None]]:
        rng = np.random.default_rng(0)
        for n in [2] * 24 + [1, 3, 4, 5, 8, 12] * 2:
            case = self.case(rng, n)
            yield {name: case[name] for name in inspect.signature(self.right).parameters}, case.get("omega")

    def check(self, answer: Any) -> Feedback:
        if _blank(answer):
            return UNATTEMPTED
        wanted = ", ".join(inspect.signature(self.right).parameters)
        if not callable(answer):
            return Feedback("wrong form", f"Pass the function itself, without calling it. It should take ({wanted}).")
        tried = []
        for arguments, omega in self._cases():
            right = np.asarray(self.right(*arguments.values()), dtype=float)
            if isinstance(value := _attempt(answer, arguments, right), Feedback):
                return value
            tried.append((arguments, omega, value, right))
        for arguments, omega, value, right in sorted(tried, key=lambda trial: not np.isfinite(trial[2]).all()):
            complaint = self.judge(value, **arguments) if self.judge else "" if _close(value, right) else " "
            if complaint:
                slip = self._slip(tried) or complaint.strip()
                expected = "" if self.judge else f", but the right value is {_shown(right)}"
                name, given = next(iter(arguments.items()))
                drawn = right.shape == np.shape(given) == (2,) and name in ("u", "v") and np.isfinite(value).all()
                return Feedback(
                    "wrong",
                    f"{slip}\n{_inputs(arguments)} you return {_shown(value)}{expected}.".strip(),
                    picture(omega, name, given, value, right) if drawn else b"",
                )
        return Feedback("right", f"It passed on {len(tried)} inputs.")

    def _slip(self, tried: list[tuple[Arguments, Any, Vector, Vector]]) -> str:
        with np.errstate(all="ignore"):
            for message, slip in self.slips.items():
                if all(_close(value, slip(*arguments.values())) for arguments, _, value, _ in tried):
                    return message
        return ""


def _close(a: Vector, b: Any) -> bool:
    return bool(np.allclose(a, b, rtol=1e-6, atol=1e-6, equal_nan=True))


def _copies(arguments: Arguments) -> Arguments:
    """Fresh arrays, and functions that refuse to feed an endless loop."""
    calls = iter(range(MOST_CALLS))

    def limited(function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*values: Any) -> Any:
            if next(calls, None) is None:
                raise RuntimeError(f"more than {MOST_CALLS} calls of F or project; does your loop end?")
            return function(*values)

        return call

    return {
        name: limited(x) if callable(x) else x.copy() if isinstance(x, np.ndarray) else x
        for name, x in arguments.items()
    }


def _inputs(arguments: Arguments) -> str:
    parts = (f"{name} = {getattr(x, 'text', None) or _shown(x)}" for name, x in arguments.items())
    return f"For {', '.join(parts)},"


def _attempt(answer: Callable[..., Any], arguments: Arguments, right: Vector) -> Vector | Feedback:
    """The reader's value on one input, or the reason that there is none."""
    theirs = _copies(arguments)
    try:
        with np.errstate(all="ignore"):
            value = answer(*theirs.values())
    except NotImplementedError:
        return UNATTEMPTED
    except Exception as error:
        return Feedback("error", f"{_inputs(arguments)} it raised {type(error).__name__}: {error}")
    if value is ...:
        return UNATTEMPTED
    for name, x in arguments.items():
        if isinstance(x, np.ndarray) and not np.array_equal(x, theirs[name]):
            return Feedback(
                "error",
                f"It changed its argument {name}. Write {name} = {name} - …, not {name} -= …, or copy it first.",
            )
    if value is None:
        return Feedback("wrong form", "The function returned None. Is a `return` missing?")
    try:
        return _shaped(value, right)
    except (TypeError, ValueError) as error:
        return Feedback("wrong form", f"{_inputs(arguments)} {error}.")
