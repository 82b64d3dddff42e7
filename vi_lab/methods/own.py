"""Run a reader's own generator like any other method, without trusting what it does to arrays."""

import inspect
from collections.abc import Callable, Iterator
from functools import wraps
from typing import Any

from vi_lab.inputs import Vector, as_vector, frozen
from vi_lab.methods import Method
from vi_lab.methods.predictors import Predictor
from vi_lab.oracle import Oracle
from vi_lab.steps import Move, Step


class _Guest:
    """The problem as a reader's generator sees it: every vector is checked and copied."""

    def __init__(self, problem: Oracle) -> None:
        self._problem = problem

    def _clean(self, u: Any, name: str) -> Vector:
        return as_vector(u, name, self._problem.omega.shape, allow_inf=True, allow_nan=True)

    def F(self, u: Any) -> Vector:
        return self._problem.F(self._clean(u, "the argument of F")).copy()

    def project(self, v: Any, G: Any = None) -> Vector:
        return self._problem.project(self._clean(v, "the argument of project"), G)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._problem.problem, name)


def own_method(generator: Callable[..., Any]) -> Method:
    """Adapt `generator(problem, u, ...)`, which yields each new iterate, or a `Step`.

    If it has a parameter `predict`, it receives the self-adaptive predictor.
    """
    parameters = inspect.signature(generator).parameters
    if len(parameters) < 2:
        raise TypeError("a method takes the problem and the start first: def method(problem, u, ...)")

    @wraps(generator)
    def guarded(problem: Oracle, u: Vector, **options: Any) -> Iterator[Step | Move]:
        guest = _Guest(problem)
        if predict := options.get("predict"):
            options["predict"] = lambda u: predict(frozen(guest._clean(u, "the argument of predict")))
        results = generator(guest, u.copy(), **options)
        if not isinstance(results, Iterator):
            raise TypeError("a method must be a generator: use `yield u` for each new iterate, not `return`")
        for result in results:
            before, u = u, guest._clean(getattr(result, "u_next", result), "the iterate that the method yields")
            yield result._replace(u_next=u) if isinstance(result, Step) else Move(before, u)

    guarded.__signature__ = inspect.signature(generator)  # type: ignore[attr-defined]
    return Method(guarded, Predictor if "predict" in parameters else None)
