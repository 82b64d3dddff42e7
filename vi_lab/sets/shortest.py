"""The shortest y with Ay ≤ b, or a proof that there is none. The rows of A have length 1.

A library guesses which constraints matter, and nothing that it says is believed unchecked.
"""

from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from vi_lab.basics.inputs import Vector
from vi_lab.basics.norms import norm


def unit_rows(A: Vector, b: Vector) -> tuple[Vector, Vector]:
    """The same constraints with rows of length 1, so that none passes for rounding error beside another."""
    lengths = np.linalg.norm(A, axis=1)
    lengths[lengths == 0] = 1
    return A / lengths[:, None], b / lengths


def shortest(A: Vector, b: Vector, rounding: Vector) -> Vector | None:
    """The shortest y, or None if none was found. Each b may be off by its rounding, so a flat set is not lost."""
    loose = b + rounding
    if (loose >= 0).all():
        return np.zeros(A.shape[1])
    for multipliers in (_by_active_set, _by_least_squares):
        with suppress(np.linalg.LinAlgError, RuntimeError):
            if (y := _on_face(A, b, loose, multipliers(A, loose / -loose.min()) > 0)) is not None:
                return y
    return None


def contradictory(A: Vector, b: Vector) -> bool:
    """Whether weights w ≥ 0 are found that add the constraints up to 0 ≤ wᵀb < 0: Farkas's certificate."""
    from scipy.optimize import linprog

    if b.min(initial=0) >= 0:
        return False
    A, b = unit_rows(unit_rows(A.T, np.zeros(A.shape[1]))[0].T, b)  # or a small unknown's terms pass for rounding
    b = b / -b.min()

    def proves(w: Vector) -> bool:
        return bool(norm(w @ A) <= 1e-14 * w.sum() and w @ b < -1e-13 * w.sum() * abs(b[w > 0]).max(initial=0))

    with suppress(RuntimeError):
        if proves(_by_least_squares(A, b)):
            return True
    found = linprog(b, A_eq=A.T, b_eq=np.zeros(A.shape[1]), bounds=(0, 1))
    return found.success and proves(np.maximum(found.x, 0))


def _by_active_set(A: Vector, b: Vector) -> Vector:
    """Multipliers from DAQP, which is quick and sure at a degenerate vertex, but blind to a very thin wedge."""
    import daqp

    n = A.shape[1]
    *_, status, found = daqp.solve(np.eye(n), np.zeros(n), np.ascontiguousarray(A), b, primal_tol=1e-14)
    if status < 1:
        raise RuntimeError(f"DAQP ended with status {status}")
    return found["lam"]


def _by_least_squares(A: Vector, b: Vector) -> Vector:
    """Multipliers, up to a factor, from Lawson and Hanson's least-distance programming. It sees thin wedges."""
    from scipy.optimize import nnls

    system = -np.vstack([A.T, b])
    return nnls(system, np.eye(len(system))[-1], maxiter=100 * len(b) + 100)[0]


def _on_face(A: Vector, b: Vector, loose: Vector, active: NDArray[np.bool_]) -> Vector | None:
    """The shortest y at which the active constraints are equations, if it meets the optimality conditions."""
    if not active.any():
        return None
    Q, R = np.linalg.qr(A[active].T)
    exact, loosened = np.linalg.solve(R.T, np.column_stack([b[active], loose[active]])).T
    multipliers = -np.linalg.solve(R, loosened)
    if multipliers.min() >= -1e-12 * multipliers.max():
        for y in (Q @ exact, Q @ loosened):
            if (A @ y - loose).max() <= 1e-13 * norm(y):
                return y
    return None
