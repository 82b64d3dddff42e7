"""Exercises whose answer is a function."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from vi_lab.basics.inputs import Vector
from vi_lab.exercises import patience
from vi_lab.exercises.cases import Arguments, a_step
from vi_lab.exercises.feedback import UNATTEMPTED, Feedback, picture
from vi_lab.exercises.reading import blank, shaped
from vi_lab.sets import ConvexSet
from vi_lab.sets.base import brief


class _Trial(NamedTuple):
    arguments: Arguments
    omega: ConvexSet | None
    theirs: Vector
    right: Vector


@dataclass(frozen=True)
class Code:
    """A function, tried on seeded inputs. One that does not return is stopped after a few seconds.

    Attributes:
        right: A right answer. The names of its parameters say which of a case's values an answer receives.
        case: Makes one input, as a dictionary, from a random generator and a dimension. The default offers u, v,
            u_tilde, beta, gamma, nu, F, M and project, from a monotone linear problem.
        slips: A hint for each mistake that you foresee, mapped to a function that makes it.
        judge: Where several values are right: takes one and the inputs, and returns what is wrong with it, or "".
    """

    right: Callable[..., ArrayLike]
    case: Callable[[Generator, int], Arguments] = a_step
    slips: Mapping[str, Callable[..., ArrayLike]] = field(default_factory=dict)
    judge: Callable[..., str] | None = None

    def _cases(self) -> Iterator[tuple[Arguments, ConvexSet | None]]:
        rng, names = np.random.default_rng(0), inspect.signature(self.right).parameters
        for n in [2] * 24 + [1, 3, 4, 5, 8, 12] * 2:
            case = self.case(rng, n)
            if unknown := [name for name in names if name not in case]:
                raise ValueError(f"right takes {', '.join(unknown)}, but a case offers only {', '.join(case)}")
            yield {name: case[name] for name in names}, case.get("omega")

    def check(self, answer: object = ..., *more: object, **parts: object) -> Feedback:
        """Judge a reader's function."""
        if blank(answer) and not parts:
            return UNATTEMPTED
        if more or parts or not callable(answer):
            wanted = ", ".join(inspect.signature(self.right).parameters)
            return Feedback("wrong form", f"Pass the function itself, without calling it. It should take ({wanted}).")
        trials = []
        for arguments, omega in self._cases():
            right = np.asarray(self.right(*arguments.values()), dtype=float)
            if isinstance(theirs := _attempt(answer, arguments, right), Feedback):
                return theirs
            trials.append(_Trial(arguments, omega, theirs, right))
        for trial in sorted(trials, key=lambda trial: not np.isfinite(trial.theirs).all()):
            if self.judge and (complaint := self.judge(trial.theirs, **trial.arguments)):
                return _wrong(trial, self._slip(trials) or complaint, "")
            if not self.judge and not _close(trial.theirs, trial.right):
                hint = self._slip(trials) or _common_slip(trials)
                return _wrong(trial, hint, f", but the right value is {_shown(trial.right)}")
        return Feedback("right", f"It passed on {len(trials)} inputs.")

    def _slip(self, trials: list[_Trial]) -> str:
        with np.errstate(all="ignore"):
            for hint, slip in self.slips.items():
                if all(_close(trial.theirs, slip(*trial.arguments.values())) for trial in trials):
                    return hint
        return ""


def _close(a: Vector, b: ArrayLike, tolerance: float = 1e-6) -> bool:
    return bool(np.allclose(a, b, rtol=tolerance, atol=tolerance, equal_nan=True))


def _common_slip(trials: list[_Trial]) -> str:
    """What can be said of a mistake that nobody foresaw."""
    if all(_close(trial.theirs, -trial.right) for trial in trials):
        return "The size is right, but the sign is flipped."
    if all(_close(trial.theirs, trial.right, 1e-2) for trial in trials):
        return "Close on every input, but not to six digits. Do you round, or stop a loop too soon?"
    passed = sum(_close(trial.theirs, trial.right) for trial in trials)
    return f"It is right on {passed} of {len(trials)} inputs. What sets this one apart?" if passed else ""


def _wrong(trial: _Trial, hint: str, expected: str) -> Feedback:
    name, given = next(iter(trial.arguments.items()), ("", ()))
    drawn = trial.right.shape == np.shape(given) == (2,) and name in ("u", "v") and np.isfinite(trial.theirs).all()
    return Feedback(
        "wrong",
        f"{hint}\n{_inputs(trial.arguments)} you return {_shown(trial.theirs)}{expected}.".strip(),
        picture(trial.omega, name, np.asarray(given), trial.theirs, trial.right) if drawn else b"",
    )


def _shown(value: object) -> str:
    if isinstance(value, np.ndarray):
        return brief(value).replace("\n", "")
    return f"{value:.6g}" if isinstance(value, float) else repr(value)


def _inputs(arguments: Arguments) -> str:
    parts = (f"{name} = {getattr(x, 'text', None) or _shown(x)}" for name, x in arguments.items())
    return f"For {', '.join(parts)},"


def _attempt(answer: Callable[..., object], arguments: Arguments, right: Vector) -> Vector | Feedback:
    """The reader's value on one input, or the reason that there is none."""
    theirs = {name: x.copy() if isinstance(x, np.ndarray) else x for name, x in arguments.items()}
    try:
        value = patience.called(answer, *theirs.values())
    except NotImplementedError:
        return UNATTEMPTED
    except patience.Endless:
        return Feedback(
            "error",
            f"It was stopped after {patience.SECONDS:g} seconds: does your loop end? Look for a value that the "
            f"loop's test reads and its body never changes.\n{_inputs(arguments)} it did not return.",
        )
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
        return shaped(value, right.shape)
    except (TypeError, ValueError) as error:
        return Feedback("wrong form", f"{_inputs(arguments)} {error}.")
