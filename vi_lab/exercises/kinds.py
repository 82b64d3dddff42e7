"""Exercises whose answer is a value: a word, a number or vector, or something constructed."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vi_lab.basics.inputs import Vector, as_array, as_number
from vi_lab.exercises.feedback import UNATTEMPTED, Feedback
from vi_lab.exercises.reading import Shape, blank, plain, typed

Data = dict[str, object]
Verdict = bool | tuple[bool, str]

ROUNDING, NEAR = 1e-6, 0.05


def _whole(answer: object, more: tuple[object, ...], parts: Mapping[str, object]) -> object:
    """One answer, however it was spread over the arguments of `check`."""
    values = [*([] if answer is ... and parts else [answer]), *more, *parts.values()]
    return values[0] if len(values) == 1 else values


@dataclass(frozen=True)
class Word:
    """A choice among words. Case, spaces and subscripts do not matter.

    Attributes:
        right: The right word.
        replies: What to say to each word on offer, right or wrong.
        prompt: The question, in one line of plain text.
        synonyms: Other ways of saying a word, each mapped to that word.
    """

    right: str
    replies: Mapping[str, str]
    prompt: str = ""
    synonyms: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if missing := {self.right, *self.synonyms.values()} - {*self.replies}:
            raise ValueError(f"replies has no entry for {', '.join(map(repr, missing))}")
        if len({*map(plain, self.replies)}) < len(self.replies):
            raise ValueError(f"two of the words {list(self.replies)} differ only in case, spaces or brackets")

    def _spellings(self, word: str) -> list[str]:
        return [plain(word), *(plain(other) for other, meant in self.synonyms.items() if meant == word)]

    def _otherwise(self) -> str:
        return f"Answer with one of {', '.join(sorted(map(str, self.replies)))}"

    def check(self, answer: object = ..., *more: object, **parts: object) -> Feedback:
        """Judge a reader's answer."""
        if blank(answer := _whole(answer, more, parts)):
            return UNATTEMPTED
        for word, reply in self.replies.items():
            if plain(answer) in self._spellings(word):
                return Feedback("right" if word == self.right else "wrong", reply)
        return Feedback("wrong form", f"{self._otherwise()}, in quotes.")

    def describe(self) -> Data:
        """All that `check` knows, as plain data."""
        wrong = {word: reply for word, reply in self.replies.items() if word != self.right}
        return {
            "kind": "word",
            "prompt": self.prompt,
            "choices": sorted(map(str, self.replies)),
            "accepted": self._spellings(self.right),
            "reply": self.replies[self.right],
            "slips": [{"answers": self._spellings(word), "hint": reply} for word, reply in wrong.items()],
            "otherwise": f"{self._otherwise()}.",
        }


class _Slip(NamedTuple):
    hint: str
    answer: Vector
    tolerance: Vector


@dataclass(frozen=True)
class Number:
    """A number or a vector. Flipped signs, swapped entries and near misses get hints of their own.

    Attributes:
        right: The answer, or a function of no arguments that computes it.
        slips: A hint for each mistake that you foresee, mapped to the value that the mistake gives.
        prompt: The question, in one line of plain text.
        tolerance: The relative error allowed in each entry.
    """

    right: ArrayLike | Callable[[], ArrayLike]
    slips: Mapping[str, ArrayLike] = field(default_factory=dict)
    prompt: str = ""
    tolerance: float = 4e-3

    _OTHERWISE = "That is not one of the usual slips. Open the hint, if there is one, and check each step."

    def __post_init__(self) -> None:
        as_number(self.tolerance, "tolerance", least=0)
        if not callable(self.right):
            list(self._slips(self._value()))  # a faulty exercise should fail for its author, and not for a reader

    def _value(self) -> Vector:
        return as_array(self.right() if callable(self.right) else self.right, "right")

    def _allowed(self, value: Vector) -> Vector:
        """The error allowed in each entry. A zero has no size of its own, so it borrows the whole answer's."""
        return np.maximum(self.tolerance * abs(value), ROUNDING * (abs(value).max() or 1))

    def _slips(self, right: Vector) -> Iterator[_Slip]:
        """The author's slips, and then those that any question invites."""
        slips = [(hint, typed(value, right.shape, f"the slip {hint!r}")) for hint, value in self.slips.items()]
        slips.append(("The size is right, but the sign is flipped.", -right))
        if right.ndim == 1:
            flips = right * (1 - 2 * np.eye(len(right)))
            slips += [(f"The sign of entry {i} is flipped.", flipped) for i, flipped in enumerate(flips, 1)]
            slips.append(("The entries are right, but in the opposite order.", right[::-1]))
        elif right.ndim == 0 and right:
            slips.append(("That is the reciprocal. Is a fraction upside down?", 1 / right))
            slips += [("That is off by a factor of 2.", factor * right) for factor in (2, 0.5)]
        yield from (_Slip(hint, value, self._allowed(value)) for hint, value in slips)
        hint = f"Close, but not within {100 * self.tolerance:g}%. Keep more digits, or give an exact fraction."
        yield _Slip(hint, right, np.full(right.shape, NEAR * abs(right).max()))

    def check(self, answer: object = ..., *more: object, **parts: object) -> Feedback:
        """Judge a reader's answer, which may be text such as "2/5" or "(1, 0)"."""
        if blank(answer := _whole(answer, more, parts)):
            return UNATTEMPTED
        right = self._value()
        try:
            value = typed(answer, right.shape)
        except (TypeError, ValueError) as error:
            return Feedback("wrong form", f"Here {error}.")
        if np.all(abs(value - right) <= self._allowed(right)):
            return Feedback("right")
        hints = (slip.hint for slip in self._slips(right) if np.all(abs(value - slip.answer) <= slip.tolerance))
        return Feedback("wrong", next(hints, self._OTHERWISE))

    def describe(self) -> Data:
        """All that `check` knows, as plain data. Values are flat lists, and each entry has its own tolerance."""
        right = self._value()
        return {
            "kind": "number",
            "prompt": self.prompt,
            "accepted": _listed(right),
            "tolerance": _listed(self._allowed(right)),
            "slips": [
                {"answer": _listed(slip.answer), "tolerance": _listed(slip.tolerance), "hint": slip.hint}
                for slip in self._slips(right)
            ],
            "otherwise": self._OTHERWISE,
        }


def _listed(value: Vector) -> list[float]:
    return np.ravel(value).tolist()


class Construction:
    """Something to be found, such as a counterexample. Any answer with the right property passes.

    Args:
        judge: Takes the parts by name, and returns whether they have the property, or that and a sentence.
        shapes: The shape of each part: `()` for a number, `2` for a point in the plane, `(2, 2)` for a matrix.
    """

    def __init__(self, judge: Callable[..., Verdict], **shapes: int | Shape) -> None:
        if not callable(judge) or not shapes:
            raise TypeError("a construction needs a function and the shapes of its parts: Construction(judge, u=2)")
        self._judge = judge
        self._shapes = {name: (shape,) if isinstance(shape, int) else tuple(shape) for name, shape in shapes.items()}

    def check(self, answer: object = ..., *more: object, **parts: object) -> Feedback:
        """Judge a reader's parts, given by name or in order."""
        if blank(_whole(answer, more, parts)):
            return UNATTEMPTED
        unnamed = [] if answer is ... else [_whole(answer, more, {})] if len(self._shapes) == 1 else [answer, *more]
        given = dict(zip(self._shapes, unnamed, strict=False)) | parts
        if given.keys() != self._shapes.keys() or len(unnamed) + len(parts) != len(given):
            return Feedback("wrong form", f"Give {', '.join(f'{name}=…' for name in self._shapes)}.")
        try:
            arrays = {name: typed(given[name], shape, name) for name, shape in self._shapes.items()}
            with np.errstate(over="raise"):
                verdict = self._judge(**{name: x if x.shape else float(x) for name, x in arrays.items()})
        except (TypeError, ValueError) as error:
            return Feedback("wrong form", f"Here {error}.")
        except (OverflowError, FloatingPointError):
            return Feedback("wrong form", "Those numbers are too large to compute with. Modest ones will do.")
        passed, message = verdict if isinstance(verdict, tuple) else (verdict, "")
        return Feedback("right" if passed else "wrong", message)
