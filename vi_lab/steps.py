"""The records that a method leaves behind. Their vectors are flat, whatever the shape of the unknown."""

from typing import NamedTuple

from vi_lab.inputs import Vector
from vi_lab.norms import EUCLIDEAN, Metric


class Halt(Exception):
    """Raised inside a method to end the run, with the run's status and a reason."""

    def __init__(self, status: str, reason: str) -> None:
        super().__init__(reason)
        self.status = status


class Trial(NamedTuple):
    """A β that the line search rejected, with its predictor and its ratio r > ν."""

    beta: float
    u_tilde: Vector
    ratio: float


class Prediction(NamedTuple):
    """What a predictor learns at u: directions with (u − u*)ᵀd₁ ≥ φ for every solution u*."""

    u: Vector
    u_tilde: Vector
    beta: float
    e: Vector  # u − ũ
    d1: Vector
    d2: Vector
    phi: float
    ratio: float  # the r that the predictor compares with ν
    rejected: tuple[Trial, ...] = ()

    def best_length(self, G: Metric = EUCLIDEAN) -> float:
        """α* = φ/‖G⁻¹d₁‖²_G, which maximises the guaranteed profit."""
        size = self.d1.dot(G.solve(self.d1))
        if size == 0:
            raise Halt("short-step", "the direction d₁ vanished. Use a smaller beta, or adaptive=True")
        return self.phi / size


class Step(NamedTuple):
    """One prediction, and the correction of length α that led to `u_next`."""

    prediction: Prediction
    alpha: float
    u_next: Vector

    u = property(lambda self: self.prediction.u)
    u_tilde = property(lambda self: self.prediction.u_tilde)
    beta = property(lambda self: self.prediction.beta)
    e = property(lambda self: self.prediction.e)
    d1 = property(lambda self: self.prediction.d1)
    d2 = property(lambda self: self.prediction.d2)
    phi = property(lambda self: self.prediction.phi)
    ratio = property(lambda self: self.prediction.ratio)
    rejected = property(lambda self: self.prediction.rejected)


class Move(NamedTuple):
    """One iteration of a method that makes no prediction."""

    u: Vector
    u_next: Vector
    beta: float | None = None
