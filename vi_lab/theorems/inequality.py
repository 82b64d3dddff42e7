"""An inequality as an object: state it, check it along a run, stress it, or break it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from vi_lab.inputs import Vector, as_choice, as_count, as_number, as_vector
from vi_lab.methods import METHODS
from vi_lab.norms import norm
from vi_lab.problems import VI
from vi_lab.run import Run, uninterrupted
from vi_lab.solver import solve
from vi_lab.theorems.case import Case
from vi_lab.theorems.hypotheses import Hypothesis
from vi_lab.theorems.instances import random_case
from vi_lab.theorems.results import Check, Report
from vi_lab.theorems.rounding import Rounded

Sides = tuple[Rounded | float, Rounded | float]


@dataclass(frozen=True, repr=False, eq=False)
class Inequality:
    """One result. A numerical check of it is evidence, and never a proof.

    Attributes:
        text: The statement on one line.
        latex: The statement in LaTeX.
        methods: The methods whose steps it speaks of; empty if it speaks of points alone.
        any_norm: Whether it holds in every G-norm.
    """

    name: str
    source: str
    text: str
    latex: str
    hypotheses: tuple[Hypothesis, ...]
    sides: Callable[[Case], Sides]
    methods: tuple[str, ...] = ()
    any_norm: bool = False

    @property
    def relation(self) -> str:
        return next(sign for sign in self.text if sign in "≤≥>")

    @property
    def droppable(self) -> tuple[str, ...]:
        """The hypotheses that `counterexample` can drop."""
        return tuple(hypothesis.name for hypothesis in self.hypotheses if not hypothesis.structural)

    def check(self, case: Case) -> Check:
        """Both sides, and the hypotheses, on one case. A reader's own method is taken at its word."""
        missing = next((h.text for h in self.hypotheses if h.structural and not h.met(case)), None)
        if self.methods and case.method in METHODS and case.method not in self.methods:
            missing = f"the method is one of {', '.join(self.methods)}"
        if missing:
            return Check(self, case, math.nan, math.nan, Rounded(math.nan), (missing,))
        with np.errstate(all="ignore"):
            unmet = tuple(h.text for h in self.hypotheses if not h.structural and not h.met(case))
            left, right = map(Rounded.of, self.sides(case))
        slack = right - left if self.relation == "≤" else left - right
        return Check(self, case, float(left.value), float(right.value), slack, unmet)

    def along(self, run: Run, u_star: Any = None) -> Report:
        """Check every step of a run. By default u* is the problem's known solution, or else is computed."""
        if not isinstance(run, Run):
            raise TypeError(f"run must be the result of vi.solve, not {run!r:.60}")
        steps, shape = len(run.path) - 1, run.problem.omega.shape
        u_star = a_solution(run.problem, run.u) if u_star is None else as_vector(u_star, "u_star", shape)
        return Report(self, tuple(self.check(Case.of_run(run, k, u_star)) for k in range(steps)))

    def at(self, problem: VI, u: Any, beta: float = 1.0, u_star: Any = None) -> Check:
        """Check at one point, for a statement that needs no step."""
        if self.methods:
            raise TypeError(f"{self.name} speaks of a step; use theorems.{self.name}.along(vi.solve(...))")
        problem = problem._fitted(u, "u")
        u, beta = as_vector(u, "u", problem.omega.shape), as_number(beta, "beta", above=0)
        u_star = a_solution(problem, u) if u_star is None else as_vector(u_star, "u_star", problem.omega.shape)
        return self.check(Case(problem, u, u_star, beta))

    def stress(self, cases: int = 1000, seed: int = 0) -> Report:
        """Check on random instances: nine kinds of set, 2 to 50 unknowns, and scales from 1e-6 to 1e6."""
        cases = as_count(cases, "cases")
        checks = self._random_checks(seed, 10 * cases + 100)
        return Report(self, tuple(islice(checks, cases)))

    def counterexample(self, drop: str, seed: int = 0, tries: int = 5000) -> Check:
        """A case in the plane that meets every hypothesis but `drop`, and on which the inequality is false.

        Of the first eight found, it is the one that fails by the most.
        """
        drop = as_choice(drop, f"hypothesis of {self.name}", self.droppable)
        [text] = [hypothesis.text for hypothesis in self.hypotheses if hypothesis.name == drop]
        checks = self._random_checks(seed, as_count(tries, "tries"), drop)
        false = (check for check in checks if check.violated and check.unmet == (text,))
        if found := list(islice(false, 8)):
            return min(found, key=lambda check: check.slack)
        raise LookupError(f"no counterexample in {tries} tries: {self.name} may hold even unless {text}")

    def _random_checks(self, seed: int, tries: int, drop: str = "") -> Iterator[Check]:
        rng = np.random.default_rng(seed)
        return (self.check(case) for _ in range(tries) if (case := random_case(rng, self, drop)) is not None)

    @property
    def _conditions(self) -> str:
        return "; ".join(hypothesis.text for hypothesis in self.hypotheses if hypothesis.name != "step") or "none"

    def __repr__(self) -> str:
        return f"{self.name}: {self.text}   [{self.source}]\n  hypotheses: {self._conditions}"

    def _repr_markdown_(self) -> str:
        conditions = self._conditions.replace("*", r"\*").replace("<", "&lt;")
        return f"**`{self.name}`**, {self.source}\n\n$$ {self.latex} $$\n\nHypotheses: {conditions}."


def a_solution(problem: VI, near: Vector) -> Vector:
    """The problem's known solution, or the best that `pc-d2` can find. A check tests it before relying on it."""
    if problem.solution is not None:
        return problem.solution.ravel()
    near = problem.omega._nearest(near.ravel())
    tol = 1e-15 * min(norm(near), norm(problem._evaluate(near)))
    return uninterrupted(solve(problem, u0=near, tol=tol if tol > 0 else 0, max_iter=5000, keep_steps=False)).u.ravel()
