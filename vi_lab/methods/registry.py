"""Every method by name. A method is an endless generator, often paired with a predictor."""

import inspect
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal
from unicodedata import normalize

from vi_lab.basics.inputs import Vector, as_choice, suggestion
from vi_lab.basics.norms import EUCLIDEAN, Metric
from vi_lab.methods import classical, contraction, hybrid, linear, relatives, scaled
from vi_lab.methods.approximate import ProximalPredictor, SeparablePredictor
from vi_lab.methods.parts.options import cleaned
from vi_lab.methods.parts.oracle import Oracle
from vi_lab.methods.parts.predictors import LinearPredictor, Predictor, PrimaryPredictor, SteadyLinearPredictor
from vi_lab.methods.parts.steps import Move, Step
from vi_lab.problems import LVI
from vi_lab.sets import Intersection

MethodLike = str | Callable[..., object]
"""A name in `METHODS`, or a generator of the reader's own."""


def _options_of(function: Callable[..., object], skip: int) -> dict[str, Any]:
    parameters = list(inspect.signature(function).parameters.values())[skip:]
    return {p.name: p.default for p in parameters if p.name != "predict" and p.kind != p.VAR_KEYWORD}


@dataclass(frozen=True)
class Method:
    """A generator, the predictor that feeds it, the structure that it needs, and the β for which it contracts."""

    generator: Callable[..., Iterator[Step | Move]]
    predictor: Callable[..., object] | None = None
    needs: str = ""
    contracts: Literal["", "any beta", "adaptive"] = ""
    metric: Callable[[Oracle, Vector], Metric] | None = None  # chooses G at the start, if the caller has not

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

    def must_contract(self, settings: Mapping[str, Any]) -> bool:
        """Whether the theory promises, for a monotone F, that no step leads away from a solution."""
        beta_is_safe = self.contracts == "any beta" or (self.contracts == "adaptive" and settings["adaptive"])
        return beta_is_safe and settings.get("gamma", 1) < 2 and settings.get("nu", 0) < 1

    def check(self, problem: Oracle) -> None:
        """Say so at once if the problem lacks the structure that the method needs."""
        if self.needs == "linear":
            problem.require(LVI)
        elif self.needs == "symmetric" and not problem.require(LVI).symmetric:
            raise ValueError("this method needs a symmetric M. For any other M, use 'lvi-pc' or 'lvi-implicit'")
        elif self.needs == "intersection" and not isinstance(problem.omega, Intersection):
            raise TypeError(f"this method needs Ω to be a vi.Intersection of two sets, not {problem.omega}")

    def start(self, problem: Oracle, u: Vector, settings: dict[str, Any]) -> Iterator[Step | Move]:
        """The method's steps. A G that it chooses is entered in `settings`, for the theorems to measure in."""
        if self.metric and settings["G"] is EUCLIDEAN:
            settings["G"] = self.metric(problem, u)
        theirs = self._predictor_options
        own = {key: value for key, value in settings.items() if key in self._generator_options or key not in theirs}
        if self.predictor:
            own["predict"] = self.predictor(problem, **{key: settings[key] for key in theirs})
        return self.generator(problem, u, **own)


METHODS = {
    "projection": Method(classical.projection),
    "proximal-point": Method(classical.proximal_point, contracts="any beta"),
    "douglas-rachford": Method(classical.douglas_rachford, contracts="any beta"),
    "eg": Method(contraction.extragradient, Predictor, contracts="adaptive"),
    "pc": Method(contraction.pc, Predictor, contracts="adaptive"),
    "pc-primary": Method(contraction.pc_primary, PrimaryPredictor, contracts="adaptive"),
    "pc-d1": Method(contraction.pc_d1, Predictor, contracts="adaptive"),
    "pc-d2": Method(contraction.pc_d2, Predictor, contracts="adaptive"),
    "pc-scaled": Method(scaled.pc_scaled, contracts="any beta", metric=scaled.balancing),
    "lvi-pc": Method(contraction.pc, LinearPredictor, contracts="any beta"),
    "lvi-d1": Method(contraction.pc_d1, SteadyLinearPredictor, contracts="any beta"),
    "lvi-d2": Method(contraction.pc_d2, SteadyLinearPredictor, contracts="any beta"),
    "lvi-implicit": Method(linear.lvi_implicit, needs="linear", contracts="any beta"),
    "lvi-symmetric": Method(linear.lvi_symmetric, needs="symmetric", contracts="any beta"),
    "appa-1": Method(contraction.pc_d1, ProximalPredictor, contracts="adaptive"),
    "appa-2": Method(contraction.pc_d2, ProximalPredictor, contracts="adaptive"),
    "appa-separable": Method(contraction.pc_d2, SeparablePredictor, contracts="adaptive"),
    "hsd": Method(hybrid.hsd, needs="intersection"),
    "mrhsd": Method(hybrid.mrhsd, needs="intersection"),
    "tseng": Method(relatives.tseng, Predictor, contracts="adaptive"),
    "popov": Method(relatives.popov),
    "optimistic": Method(relatives.optimistic),
    "reflected": Method(relatives.reflected),
    "anchored": Method(relatives.anchored),
    "golden-ratio": Method(relatives.golden_ratio),
}

_FULL_NAMES = {
    "projection": ("projected gradient", "projected gradient descent", "gradient projection", "forward-backward"),
    "proximal-point": ("proximal", "PPA"),
    "eg": ("extragradient", "Korpelevich", "Korpelevich extragradient"),
    "pc": ("projection and contraction", "projection-contraction"),
    "appa-2": ("approximate proximal point", "APPA"),
    "hsd": ("hybrid steepest descent",),
    "mrhsd": ("modified and relaxed hybrid steepest descent", "modified relaxed hybrid steepest descent"),
    "tseng": ("forward-backward-forward", "Tseng forward-backward-forward", "FBF"),
    "popov": ("past extragradient",),
    "optimistic": ("optimistic gradient", "optimistic gradient descent ascent", "forward-reflected-backward", "OGDA"),
    "reflected": ("reflected gradient", "projected reflected gradient"),
    "anchored": ("anchored extragradient", "extra anchored gradient"),
}


def _letters(name: str) -> str:
    return re.sub(r"^the\b|['’]s\b|[\W_]|(splitting|method|algorithm)\b", "", normalize("NFKC", name).lower())


_KNOWN_AS = {_letters(each): name for name in METHODS for each in (name, *_FULL_NAMES.get(name, ()))}


def named(method: MethodLike) -> str:
    """The registered spelling of a method's name, or the name of a reader's own generator."""
    if callable(method):
        return getattr(method, "__name__", "own method")
    return _KNOWN_AS.get(_letters(str(method))) or as_choice(method, "method", METHODS)
