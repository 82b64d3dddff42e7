"""The anatomy of a reader's own problem, method, run or step."""

from collections.abc import Callable, Iterator
from functools import wraps
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vi_lab import gallery
from vi_lab.drawing import camera, ink
from vi_lab.drawing.lettering import number
from vi_lab.drawing.scene import Scene
from vi_lab.inputs import Vector, as_vector
from vi_lab.labs.beats.guided import BEAT, START, STEP_BETA, STEP_GAMMA
from vi_lab.labs.beats.scripts import Script, same
from vi_lab.labs.beats.storyboard import Prop, Storyboard
from vi_lab.labs.beats.theatre import STEPS, Act, acts_of, perform, solved
from vi_lab.labs.common import WINDOWS
from vi_lab.mechanism.controls import Control, Follow, Point
from vi_lab.mechanism.lab import Lab
from vi_lab.methods import named
from vi_lab.norms import norm
from vi_lab.problems import VI
from vi_lab.run import Run
from vi_lab.steps import Move, Prediction, Step

MOST_CALLS, MOST_SHOWN = 10_000, 4  # of `project` or F in one step, and of the projections that get beats

Generator = Callable[..., Iterator[Any]]


class Projection(NamedTuple):
    aim: Vector
    end: Vector


Diary = list[Projection | Prediction]
"""What a reader's code asked for during one step."""


class _Watched:
    """The problem that a reader's code is given, with a note kept of each projection."""

    def __init__(self, problem: Any, diaries: list[Diary]) -> None:
        self._problem, self._diaries = problem, diaries

    def project(self, v: ArrayLike, G: ArrayLike | None = None) -> Vector:
        end = self._problem.project(v, G)
        self._diaries[-1].append(Projection(np.array(v, dtype=float).ravel(), end.copy()))
        if len(self._diaries[-1]) > MOST_CALLS:
            raise RuntimeError(f"more than {MOST_CALLS} projections in one step; does your loop end?")
        return end

    def __getattr__(self, name: str) -> Any:
        return getattr(self._problem, name)


def _observed(generator: Generator, diaries: list[Diary]) -> Generator:
    """The same method, which adds a diary for each step."""

    @wraps(generator)
    def observed(problem: Any, u: Vector, **options: Any) -> Iterator[Any]:
        def noted(u: Vector) -> Prediction:
            diaries[-1].append(p := predict(u))
            return p

        def paged(results: Iterator[Any]) -> Iterator[Any]:
            for result in results:
                yield result
                diaries.append([])

        if predict := options.get("predict"):
            options["predict"] = noted
        diaries.append([])
        results = generator(_Watched(problem, diaries), u, **options)
        return paged(results) if isinstance(results, Iterator) else results  # `solve` explains what is wrong

    return observed


class Witnessed(Script):
    """A step of a reader's own, told from what it asked for: its prediction, if any, and its projections."""

    def __init__(self, board: Storyboard, run: Run, k: int, diary: Diary, name: str = "") -> None:
        super().__init__(board, run, k, ink.OTHER, name)
        self.projections = [entry for entry in diary if isinstance(entry, Projection)][-MOST_SHOWN:]
        made = [entry for entry in diary if isinstance(entry, Prediction) and np.array_equal(entry.u, self.u)]
        if made and isinstance(self.step, Move):
            d1 = made[-1].d1
            self.step = Step(made[-1], (self.u - self.u_next).dot(d1) / (d1.dot(d1) or 1), self.u_next)

    def improvise(self) -> None:
        shared = self.board.props.get("drop")
        for i, (aim, end) in enumerate(self.projections, 1):
            last = i == len(self.projections) and same(end, self.u_next, self.u)
            if not np.isfinite(aim).all() or (shared and not last and same(aim, shared.tail, self.u)):
                continue
            self.play(f"aim {i}", "reach the point that is to be projected.", Prop("arrow", self.u, aim, self.pen))
            if last:
                self.land(aim)
                return
            self.play(f"drop {i}", "drop it onto Ω.", Prop("track", aim, end, ink.U_TILDE, tip="projected"))
        super().improvise()


def _in_the_plane(problem: VI) -> VI:
    if not isinstance(problem, VI):
        raise TypeError(f"dissect takes a vi.VI, or a run of vi.solve, not {problem!r:.60}")
    if (problem := VI._fitted(problem, [0, 0], "start")).n != 2:
        raise ValueError(f"a step is drawn in two unknowns, not {problem.n}; for any other size use labs.compare")
    return problem


def dissect(problem: VI | Run, method: str | Generator = "pc", **settings: Any) -> Lab:
    """Play any method beat by beat, on any problem in the plane; or play a finished run.

    The settings are `start`, `beat` and `follow`. Any others, such as `beta` and `gamma`, go to the method.
    """
    run = problem if isinstance(problem, Run) else None
    vi = _in_the_plane(problem.problem if isinstance(problem, Run) else problem)
    controls: dict[str, Control] = {"follow": Follow(True), "beat": BEAT}
    found = solved(vi, "pc-d2", run.path[0] if run else settings.get("start"), 2000)
    u_star = found.u if found.converged else None
    options = {name: settings.pop(name) for name in list(settings) if not run and name not in ("start", *controls)}

    def acts(start: Vector) -> list[Act]:
        diaries: list[Diary] = []
        steps = run or solved(vi, _observed(method, diaries) if callable(method) else method, start, STEPS, **options)
        pen = ink.of_methods([steps.method])[0]

        def cast(board: Storyboard, k: int) -> list[Script]:
            return [Witnessed(board, steps, k, diaries[k]) if diaries else Script(board, steps, k, pen)]

        return acts_of(steps, cast, u_star=u_star)

    start = run.path[0] if run else vi.project(found.u + (1.0, 2.0) if found.converged else (1.0, 2.0))
    if not run:
        start = start + (1.0, 2.0) if same(start, found.u, start) else start
        controls["start"] = Point("u⁰", tuple(start.round(2).tolist()))
        start = as_vector(settings.get("start", controls["start"].default), "start", (2,))
    seen = np.vstack([acts(start)[0].watched, start, *([] if u_star is None else [u_star])])
    window = camera.framing(seen if np.ptp(seen, axis=0).any() else seen + [(-1,), (1,), (0,)][: len(seen)])
    assert window is not None

    def _dissect(scene: Scene, beat: int, start: Vector = start) -> None:
        """How each step of your method is made, one beat at a time."""
        perform(scene, vi, window, scene.keep(acts, start), beat, movable=not run)

    spelt = ["run"] if run else ["problem", named(method) if callable(method) else repr(method)]
    return Lab(_dissect, controls, settings, arguments=[*spelt, *(f"{name}={x!r}" for name, x in options.items())])


def your_step(step: Callable[..., ArrayLike], **settings: Any) -> Lab:
    """Play `step(u, beta, gamma, F, project)`, a PC step that you wrote, beside the right one."""
    if not callable(step):
        raise TypeError("pass the function itself, without calling it: labs.your_step(pc_step)")
    problem = gallery.problem("edge")

    def acts(start: Vector, beta: float, gamma: float) -> list[Act]:
        right = solved(problem, "pc", start, STEPS, beta=beta, gamma=gamma, adaptive=False)

        def yours(seen: Any, u: Vector) -> Iterator[Vector]:
            if (value := step(u, beta, gamma, seen.F, seen.project)) is None or value is ...:
                raise ValueError("it returns no point yet")
            yield as_vector(value, "the value that it returns", (2,))

        def cast(board: Storyboard, k: int) -> list[Script]:
            scripts, diaries = [Script(board, right, k, ink.PC, "PC")], list[Diary]()
            try:
                run = solved(problem, _observed(yours, diaries), right.path[k], 1)
                if not run.steps:
                    raise ValueError("it ends far out of sight")
            except Exception as error:  # whatever a reader's code raises is shown to the reader
                board.write(f"Your step cannot be played: {error}"[:160].replace("$", r"\$"), ink.BAD)
                return scripts
            return [*scripts, _Marked(board, run, 0, diaries[0], "Yours")]

        return acts_of(right, cast, "PC")

    def _your_step(scene: Scene, beta: float, gamma: float, start: Vector, beat: int) -> None:
        """The right PC step, and then yours from the same point."""
        perform(scene, problem, WINDOWS["edge"], scene.keep(acts, start, beta, gamma), beat)

    controls = {"beta": STEP_BETA, "gamma": STEP_GAMMA, "follow": Follow(True), "start": START, "beat": BEAT}
    return Lab(_your_step, controls, settings, arguments=[getattr(step, "__name__", "step")])


class _Marked(Witnessed):
    """A reader's step, held against the right one on the same stage."""

    def tell(self) -> None:
        super().tell()
        right = self.board.props["PC move"].head
        if same(self.u_next, right, self.u):
            self.board.write("Yours ends on the same point.", ink.SOLUTION)
        else:
            self.board.write(f"Yours misses by {number(norm(self.u_next - right))}.", ink.BAD)
