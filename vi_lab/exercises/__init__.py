"""Exercises that answer back. Their names are part of readers' saved chapters, and never change."""

from typing import Any

from vi_lab.exercises.bank import BANK
from vi_lab.exercises.feedback import Feedback
from vi_lab.inputs import as_choice

__all__ = ["Feedback", "check"]


def check(name: str, answer: Any) -> Feedback:
    """Check the answer to an exercise: a word, a number, a vector or a function. `...` means not yet attempted."""
    return BANK[as_choice(name, "exercise", BANK)].check(answer)
