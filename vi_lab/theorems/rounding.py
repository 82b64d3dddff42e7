"""Numbers that carry their own rounding error, so that a verdict needs no fixed tolerance."""

import math
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Rounded:
    """A computed value, a bound on its error, and the size of the terms that it was made from."""

    value: float
    error: float = 0.0
    size: float = 0.0

    @staticmethod
    def of(x: "Rounded | float") -> "Rounded":
        return x if isinstance(x, Rounded) else Rounded(x, 1e-14 * abs(x), abs(x))

    def __add__(self, other: "Rounded | float") -> "Rounded":
        y = Rounded.of(other)
        return Rounded(self.value + y.value, self.error + y.error, self.size + y.size)

    def __sub__(self, other: "Rounded | float") -> "Rounded":
        return self + -1.0 * other

    def __mul__(self, other: "Rounded | float") -> "Rounded":
        y = Rounded.of(other)
        error = self.error * abs(y.value) + y.error * abs(self.value) + self.error * y.error
        return Rounded(self.value * y.value, error, self.size * y.size)

    def __rmul__(self, other: float) -> "Rounded":
        return self * other

    def __truediv__(self, y: "Rounded") -> "Rounded":
        if abs(y.value) <= y.error:  # the divisor is all rounding, and so is the quotient
            return Rounded(self.value / y.value if y.value else 0.0, math.inf, math.inf)
        value = self.value / y.value
        return Rounded(value, (self.error + abs(value) * y.error) / (abs(y.value) - y.error), self.size / abs(y.value))
