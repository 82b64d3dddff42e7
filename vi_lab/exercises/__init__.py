"""Exercises that answer back. Their names are part of readers' saved chapters, and never change.

To set one of your own, make a `Word`, `Number`, `Construction` or `Code`, and have readers call its `check`.
"""

from vi_lab.basics.inputs import as_choice
from vi_lab.exercises.bank import BANK
from vi_lab.exercises.feedback import Feedback
from vi_lab.exercises.kinds import Construction, Data, Number, Word
from vi_lab.exercises.programs import Code

__all__ = ["Code", "Construction", "Feedback", "Number", "Word", "check", "describe"]


def check(name: str, answer: object = ..., *more: object, **parts: object) -> Feedback:
    """Check the answer to an exercise: a word, a number, a vector or a function. `...` means not yet attempted.

    A vector may come entry by entry. A construction takes its parts by name, as in `u=(1, 2), beta=3`.
    """
    return BANK[as_choice(name, "exercise", BANK)].check(answer, *more, **parts)


def describe(name: str) -> Data | None:
    """An exercise as plain data, fit for JSON; or None, if it takes Python to judge an answer."""
    exercise = BANK[as_choice(name, "exercise", BANK)]
    return exercise.describe() if isinstance(exercise, Word | Number) else None
