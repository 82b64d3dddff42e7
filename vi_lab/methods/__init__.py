"""Every method by name. A method is an endless generator, often paired with a predictor."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from vi_lab.inputs import Vector, as_choice, suggestion
from vi_lab.methods import classical, contraction, hybrid, linear, relatives
from vi_lab.methods.approximate import ProximalPredictor, SeparablePredictor
from vi_lab.methods.options import cleaned
from vi_lab.methods.predictors import LinearPredictor, Predictor, PrimaryPredictor, SteadyLinearPredictor
from vi_lab.oracle import Oracle
from vi_lab.problems import LVI
from vi_lab.sets import Intersection


def _options_of(function: Callable[..., Any], skip: int) -> dict[str, Any]:
    parameters = list(inspect.signature(function).parameters.values())[skip:]
    return {p.name: p.default for p in parameters if p.name != "predict" and p.kind != p.VAR_KEYWORD}


@dataclass(frozen=True)
class Method:
    """A generator, the predictor that feeds it, and the structure that it needs."""

    generator: Callable[..., Iterator[Any]]
    predictor: Callable[..., Any] | None = None
    needs: str = ""

    @cached_property
    def _predictor_options(self) -> dict[str, Any]:
        return _options_of(self.predictor, skip=1) if self.predictor else {}

    @cached_property
    def _generator_options(self) -> dict[str, Any]:
        return _options_of(self.generator, skip=2)

    @property
    def defaults(self) -> dict[str, Any]:
        """Each option with its default."""
        return self._generator_options | self._predictor_options

    def settings(self, name: str, options: dict[str, Any], n: int) -> dict[str, Any]:
        """The defaults, overridden by the given options after a check of each."""
        settings = self.defaults
        for key, value in options.items():
            if key not in settings and not inspect.getfullargspec(self.generator).varkw:
                known = [*self.defaults, "u0", "tol", "max_iter", "keep_steps"]
                raise TypeError(f"{name} has no option {key!r}. {suggestion(key, known)}")
            if value is not settings.get(key, ...):
                settings[key] = cleaned(key, value, n)
        if missing := [key for key, value in settings.items() if value is inspect.Parameter.empty]:
            raise TypeError(f"{name} needs the option {missing[0]!r}")
        return settings

    def check(self, problem: Oracle) -> None:
        """Say so at once if the problem lacks the structure that the method needs."""
        if self.needs == "linear":
            problem.require(LVI)
        elif self.needs == "symmetric" and not problem.require(LVI).symmetric:
            raise ValueError("this method needs a symmetric M. For any other M, use 'lvi-pc' or 'lvi-implicit'")
        elif self.needs == "intersection" and not isinstance(problem.omega, Intersection):
            raise TypeError(f"this method needs Ω to be a vi.Intersection of two sets, not {problem.omega}")

    def start(self, problem: Oracle, u: Vector, settings: dict[str, Any]) -> Iterator[Any]:
        theirs = self._predictor_options
        own = {key: value for key, value in settings.items() if key in self._generator_options or key not in theirs}
        if self.predictor:
            own["predict"] = self.predictor(problem, **{key: settings[key] for key in theirs})
        return self.generator(problem, u, **own)


METHODS = {
    "projection": Method(classical.projection),
    "proximal-point": Method(classical.proximal_point),
    "douglas-rachford": Method(classical.douglas_rachford),
    "eg": Method(contraction.extragradient, Predictor),
    "pc": Method(contraction.pc, Predictor),
    "pc-primary": Method(contraction.pc_primary, PrimaryPredictor),
    "pc-d1": Method(contraction.pc_d1, Predictor),
    "pc-d2": Method(contraction.pc_d2, Predictor),
    "lvi-pc": Method(contraction.pc, LinearPredictor),
    "lvi-d1": Method(contraction.pc_d1, SteadyLinearPredictor),
    "lvi-d2": Method(contraction.pc_d2, SteadyLinearPredictor),
    "lvi-implicit": Method(linear.lvi_implicit, needs="linear"),
    "lvi-symmetric": Method(linear.lvi_symmetric, needs="symmetric"),
    "appa-1": Method(contraction.pc_d1, ProximalPredictor),
    "appa-2": Method(contraction.pc_d2, ProximalPredictor),
    "appa-separable": Method(contraction.pc_d2, SeparablePredictor),
    "hsd": Method(hybrid.hsd, needs="intersection"),
    "mrhsd": Method(hybrid.mrhsd, needs="intersection"),
    "tseng": Method(relatives.tseng, Predictor),
    "popov": Method(relatives.popov),
    "optimistic": Method(relatives.optimistic),
    "reflected": Method(relatives.reflected),
    "anchored": Method(relatives.anchored),
    "golden-ratio": Method(relatives.golden_ratio),
}


def named(method: Any) -> str:
    """The registered spelling of a method's name, or the name of a reader's own generator."""
    return getattr(method, "__name__", "own method") if callable(method) else as_choice(method, "method", METHODS)
