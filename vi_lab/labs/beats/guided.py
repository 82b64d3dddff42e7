"""The anatomy of a step, as the chapters show it."""

import numpy as np

from vi_lab import gallery
from vi_lab.drawing import ink
from vi_lab.drawing.lettering import number
from vi_lab.drawing.scene import Scene
from vi_lab.inputs import Vector
from vi_lab.labs.beats.scripts import Script
from vi_lab.labs.beats.storyboard import LETTERS, Storyboard
from vi_lab.labs.beats.theatre import LAST_BEAT, STEPS, Act, acts_of, cue, perform, show, solved
from vi_lab.labs.common import BETA, GAMMA, WINDOWS, starting
from vi_lab.labs.hybrid import BOTH, C0, TARGET
from vi_lab.mechanism.controls import Beats, Choice, Follow, Point, Switch
from vi_lab.mechanism.lab import lab
from vi_lab.methods import METHODS
from vi_lab.norms import norm
from vi_lab.problems import LVI, VI
from vi_lab.run import Run

STEP_BETA, STEP_GAMMA = starting(BETA, 0.5, high=3.0, theory="safe when small"), starting(GAMMA, 1.5)
START, BEAT = Point("u⁰", (0.2, 2.6)), Beats(LAST_BEAT, default=8)

_SINGLES = ["projection", "proximal-point", "eg", "pc", "pc-primary", "pc-d1", "pc-d2", "appa-1", "appa-2"]
_PAIRS = {"eg and pc": ("EG", "PC"), "pc-d1 and pc-d2": ("u₁", "u₂"), "appa-1 and appa-2": ("I", "II")}


def _solved(problem: VI, method: str, start: Vector, steps: int, **options: float) -> Run:
    """A run, with those of the options that the method has."""
    known = {name: value for name, value in options.items() if name in METHODS[method].defaults}
    return solved(problem, method, start, steps, **known)


def _acts(problem: VI, method: str, start: Vector, **options: float) -> list[Act]:
    """The steps of a method. Of a pair, the second leads, and the first takes one step from each of its iterates."""
    methods = method.split(" and ")
    run, pens = _solved(problem, methods[-1], start, STEPS, **options), ink.of_methods(methods)
    names = _PAIRS.get(method, ("",))

    def cast(board: Storyboard, k: int) -> list[Script]:
        scripts = [Script(board, run, k, pens[-1], names[-1])]
        if method in _PAIRS:
            tried = (*run.steps[k].rejected, run.steps[k])[0].beta
            rival = _solved(problem, methods[0], run.path[k], 1, **options | {"beta": tried})
            scripts[:0] = [Script(board, rival, 0, pens[0], names[0])] if rival.steps else []
        return scripts

    return acts_of(run, cast, names[-1])


@lab(
    problem=Choice("problem", gallery.NAMES, "edge"),
    method=Choice("method", [*_SINGLES, *_PAIRS], "pc"),
    beta=STEP_BETA,
    gamma=STEP_GAMMA,
    adaptive=Switch("search for β", False),
    follow=Follow(True),
    start=START,
    beat=BEAT,
)
def anatomy(scene: Scene, problem: str, method: str, start: Vector, beat: int, **options: float) -> None:
    """How a step is made, one beat at a time. Two methods share one prediction, and then part."""
    vi, window = gallery.problem(problem), WINDOWS.get(problem, ((-2.8, 2.8), (-2.3, 2.9)))
    perform(scene, vi, window, scene.keep(_acts, vi, method, start, **options), beat)


_IN_WORDS = {
    "stand": "You stand here, and cannot see the goal. Which way?",
    "push": "Follow the arrow at your feet.",
    "drop": "Come back to the nearest allowed point. It is your guess.",
    "read": "Look at the arrow there.",
    "direction": "Add the way back and the new arrow: that is your direction.",
    "half-plane": "The goal must lie beyond this line. That can be proved.",
    "move": "So walk in that direction, to the line and somewhat past it.",
    "circle": "You are closer to the goal, and you never looked at it.",
}
_NAMES = {"ũ": "guess", "u⁺": "next", "−d₁": "direction"}


@lab(follow=Follow(True), start=Point("start", (0.2, 2.6)), beat=BEAT)
def first_step(scene: Scene, start: Vector, beat: int) -> None:
    """One step of projection and contraction, in words: guess, look again, and move closer to a goal unseen."""
    problem = gallery.problem("edge")
    act, now = cue(scene, scene.keep(_acts, problem, "pc", start, beta=0.5, gamma=1.5, adaptive=False), beat)
    caption = _IN_WORDS[now.name]
    if len(act.beats) == 1:
        caption = "You have arrived."
    elif now.name == "stand" and len(act.path) > 1:
        caption = "Now do the same again, from here."
    elif now.name == "direction" and now.origin:
        caption = "Carry it back to where you stand."
    elif now.name == "drop" and "already" in now.caption:
        caption = "You are still in the allowed region. This is your guess."
    props = {
        name: prop._replace(label=_NAMES.get(prop.label, ""), tip=_NAMES.get(prop.tip, ""))
        for name, prop in now.props.items()
    }
    plane = show(scene, problem, WINDOWS["edge"], act, now._replace(caption=caption, props=props), ("you", "allowed"))
    plane.point(problem.solution, ink.SOLUTION, "goal")
    scene.say(f"Step {len(act.path)}")
    scene.say(f"Distance from the goal:   {number(norm(act.path[-1] - problem.solution))}")
    if now.name == "circle":
        scene.say(f"After the step:   {number(norm(props['move'].head - problem.solution))}", ink.PC)


_NEAREST = LVI(np.eye(2), -TARGET, BOTH, solution=BOTH.project(TARGET))


@lab(
    method=Choice("method", ["hsd", "mrhsd"]),
    c0=starting(C0, 1.0),
    follow=Follow(True),
    start=Point("u⁰", (-1.8, 1.3)),
    beat=Beats(LAST_BEAT, default=4),
)
def hybrid_anatomy(scene: Scene, method: str, c0: float, start: Vector, beat: int) -> None:
    """A step of hybrid steepest descent: project onto each set in turn, and push a little toward c."""
    acts = scene.keep(_acts, _NEAREST, method, start, c0=c0, step_tol=0)
    plane = perform(scene, _NEAREST, ((-2.4, 3.0), (-1.9, 2.0)), acts, beat)
    plane.dots(TARGET, ink.FORCE, 9)
    plane.label(TARGET, "c", ink.FORCE, LETTERS)
