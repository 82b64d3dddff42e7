"""The anatomy of a step, as the chapters show it."""

import numpy as np

from vi_lab import gallery
from vi_lab.basics.inputs import Vector
from vi_lab.basics.norms import norm
from vi_lab.drawing import ink
from vi_lab.drawing.camera import Shot
from vi_lab.drawing.lettering import number
from vi_lab.drawing.scene import Scene
from vi_lab.labs.beats.scripts import Script
from vi_lab.labs.beats.storyboard import LETTERS, Storyboard
from vi_lab.labs.beats.theatre import LAST_BEAT, Act, acts_of, cue, perform, script, show, solved
from vi_lab.labs.common import BETA, GAMMA, WINDOWS, solution, starting
from vi_lab.labs.hybrid import BOTH, C0, TARGET
from vi_lab.mechanism.controls import Beats, Choice, Control, Follow, Point, Switch
from vi_lab.mechanism.lab import lab
from vi_lab.methods.registry import METHODS
from vi_lab.problems import LVI, VI
from vi_lab.solver import Run

STEP_BETA = starting(BETA, 0.5, high=3.0, theory="safe when small")
SHORT = 120  # the last beat of a guided lab
DISC_WINDOW = (-2.4, 1.4), (-2.6, 0.4)


_SINGLES = ["projection", "proximal-point", "eg", "pc", "pc-primary", "pc-d1", "pc-d2", "appa-1", "appa-2"]
_PAIRS = {"eg and pc": ("EG", "PC"), "pc-d1 and pc-d2": ("pc-d1", "pc-d2"), "appa-1 and appa-2": ("APPA I", "APPA II")}


def _solved(problem: VI, method: str, start: Vector, steps: int, **options: float) -> Run:
    """A run, with those of the options that the method has."""
    known = {name: value for name, value in options.items() if name in METHODS[method].defaults}
    return solved(problem, method, start, steps, **known)


def _acts(problem: VI, method: str, start: Vector, last: int, **options: float) -> list[Act]:
    """The steps of a method. Of a pair, the second leads, and the first takes one step from each of its iterates."""
    methods = method.split(" and ")
    run, names = _solved(problem, methods[-1], start, last // 3, **options), _PAIRS.get(method, ("",))

    def cast(board: Storyboard, k: int) -> list[Script]:
        scripts = [script(board, run, k, names[-1])]
        if method in _PAIRS:
            tried = (*run.steps[k].rejected, run.steps[k])[0].beta
            rival = _solved(problem, methods[0], run.path[k], 1, **options | {"beta": tried})
            scripts[:0] = [script(board, rival, 0, names[0])] if rival.steps else []
        return scripts

    return acts_of(run, cast, names[-1], last=last)


@lab(
    problem=Choice("problem", gallery.NAMES, "edge"),
    method=Choice("method", [*_SINGLES, *_PAIRS], "pc"),
    beta=STEP_BETA,
    gamma=starting(GAMMA, 1.5),
    adaptive=Switch("search for β", False),
    follow=Follow(True),
    start=Point("u⁰", (0.2, 2.6)),
    beat=Beats(LAST_BEAT, default=8),
)
def anatomy(scene: Scene, problem: str, method: str, start: Vector, beat: int, **options: float) -> None:
    """How a step is made, one beat at a time. Two methods share one prediction, and then part."""
    vi, window = gallery.problem(problem), WINDOWS.get(problem, ((-2.8, 2.8), (-2.3, 2.9)))
    perform(scene, vi, window, scene.keep(_acts, vi, method, start, LAST_BEAT, **options), beat)


def _guided(scene: Scene, problem: str, method: str, window: Shot, start: Vector, beat: int, **options: float) -> None:
    vi = gallery.problem(problem)
    perform(scene, vi, window, scene.keep(_acts, vi, method, start, SHORT, adaptive=False, **options), beat)


def guides(beta: float, start: tuple[float, float], still: int) -> dict[str, Control]:
    """The controls of a guided lab. Its still shows the last beat of the first step."""
    return {
        "beta": starting(STEP_BETA, beta, high=1.2),
        "follow": Follow(True),
        "start": Point("u⁰", start),
        "beat": Beats(SHORT, default=still),
    }


@lab(problem=Choice("problem", ["edge", "rotation"]), **guides(0.6, (0.4, 2.0), still=3))
def projection_step(scene: Scene, problem: str, beta: float, start: Vector, beat: int) -> None:
    """The projection method, beat by beat: push, drop, and see what becomes of the circle round u*."""
    window = ((-1.2, 3.2), (-0.6, 2.4)) if problem == "edge" else ((-2.6, 2.6), (-2.6, 2.6))
    _guided(scene, problem, "projection", window, start, beat, beta=beta)


@lab(gamma=GAMMA, **guides(0.7, (4.0, 0.0), still=11))
def eg_and_pc(scene: Scene, start: Vector, beat: int, **options: float) -> None:
    """Extragradient and PC share one prediction, and then part."""
    _guided(scene, "roads", "eg and pc", ((0.5, 5.7), (-0.35, 3.5)), start, beat, **options)


@lab(gamma=GAMMA, **guides(0.5, (-1.49, 0.1), still=13))
def d1_and_d2(scene: Scene, start: Vector, beat: int, **options: float) -> None:
    """Two corrections share one prediction and one step length. One goes along d₁, and the other along d₂."""
    _guided(scene, "disc", "pc-d1 and pc-d2", ((-2.6, 1.8), (-3.4, 0.5)), start, beat, **options)


@lab(gamma=GAMMA, **guides(0.8, (2.9, 0.3), still=15))
def appa_step(scene: Scene, start: Vector, beat: int, **options: float) -> None:
    """From one guess at the proximal point to one prediction, and then the corrections of algorithms I and II."""
    _guided(scene, "edge", "appa-1 and appa-2", ((1.25, 3.15), (-0.6, 0.7)), start, beat, **options)


_IN_WORDS = {
    "stand": "You may use the arrows, but not the star. How do you get closer to it?",
    "push": "Follow the arrow at your feet.",
    "drop": "Come back to the nearest allowed point. It is your guess.",
    "read": "Look at the arrow there.",
    "direction": "Add the way back and the new arrow: that is your direction.",
    "half-plane": "The goal must lie beyond this line. That can be proved.",
    "move": "So walk in that direction, to the line and somewhat past it.",
    "circle": "You are closer to the goal, and you never looked at it.",
}
_NAMES = {"ũ": "guess", "u⁺": "next", "−d₁": "direction"}


@lab(follow=Follow(True), start=Point("start", (-1.45, 0.0)), beat=Beats(SHORT, default=8))
def first_step(scene: Scene, start: Vector, beat: int) -> None:
    """One step of projection and contraction, in words: guess, look again, and move closer to a goal unseen."""
    problem = gallery.problem("disc")
    act, now = cue(scene, scene.keep(_acts, problem, "pc", start, SHORT, beta=0.4, gamma=1.5, adaptive=False), beat)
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
    worded = now._replace(caption=caption, props=props)
    plane = show(scene, problem, DISC_WINDOW, act, worded, ("you", "allowed" * (len(act.path) == 1)))
    plane.point(solution(problem), ink.SOLUTION, "goal")
    scene.say(f"Step {len(act.path)}")
    scene.say(f"Distance from the goal:   {number(norm(act.path[-1] - solution(problem)))}")
    if now.name == "circle":
        scene.say(f"After the step:   {number(norm(props['move'].head - solution(problem)))}", ink.PC)


_NEAREST = LVI(np.eye(2), -TARGET, BOTH, solution=BOTH.project(TARGET))


@lab(
    method=Choice("method", ["hsd", "mrhsd"]),
    c0=starting(C0, 1.0),
    follow=Follow(True),
    start=Point("u⁰", (-1.8, 1.3)),
    beat=Beats(SHORT, default=4),
)
def hybrid_anatomy(scene: Scene, method: str, c0: float, start: Vector, beat: int) -> None:
    """A step of hybrid steepest descent: project onto each set in turn, and push a little toward c."""
    acts = scene.keep(_acts, _NEAREST, method, start, SHORT, c0=c0, step_tol=0)
    plane = perform(scene, _NEAREST, ((-2.4, 3.0), (-1.9, 2.0)), acts, beat)
    plane.dots(TARGET, ink.FORCE, 9)
    plane.label(TARGET, "c", ink.FORCE, LETTERS)
