"""A lab for each chapter in which the reader commits to an answer before seeing it."""

import numpy as np

from vi_lab import gallery
from vi_lab.basics.inputs import Vector
from vi_lab.basics.norms import norm
from vi_lab.drawing import ink
from vi_lab.drawing.lettering import number
from vi_lab.drawing.scene import Scene
from vi_lab.labs import hybrid, projection, traffic
from vi_lab.labs.common import draw_drop, draw_prediction, draw_winds, solution, stage
from vi_lab.labs.directions import draw_corrections, draw_gains
from vi_lab.labs.duel import contestants, why_pc_loses
from vi_lab.labs.quiz import GUESS, Quiz, options
from vi_lab.labs.symbols import in_symbols
from vi_lab.mechanism.controls import Choice, Iteration, Point, Reveal
from vi_lab.mechanism.lab import lab
from vi_lab.theorems.case import Case

_LAP = 21  # steps with β = 0.3, each of which turns by arctan β


@lab(guess=Point("guess", (-1.5, 1.4)), k=Iteration(_LAP, default=0))
def guess_path(scene: Scene, guess: Vector, k: int) -> None:
    """Predict where short steps along the arrows of a rotation lead in one lap."""
    quiz = Quiz(scene, "Follow the arrows in short steps. Where are you after one lap?", k, _LAP)
    plane, problem = draw_winds(scene, ((-2.6, 2.6), (-2.2, 2.2)))
    path = scene.solve(problem, "projection", (0.9, 0.0), beta=0.3, max_iter=_LAP).path
    plane.arrow(path[0], path[1], ink.PLAIN._replace(dash=None))
    plane.point(path[0], ink.U, "start")
    if k:
        scene.say(f"After step {k} you are {number(norm(path[k]))} from the centre.", ink.PLAIN)
        plane.circle((0, 0), norm(path[0]), ink.GUIDE)
        plane.path(path, k, ink.PLAIN, "the end" * quiz.answered)
    growth = number(norm(path[-1]) / norm(path[0]), 2)
    quiz.place(plane, guess, path[-1], "the end")
    why = "Each arrow is tangent to a circle about the centre, and a step along a tangent leaves its circle."
    quiz.explain(f"After one lap you are {growth} times as far from the centre", why)


@lab(
    omega=Choice("Ω", [name for name, omega in gallery.SETS.items() if omega.convex], "l1 ball"),
    v=Point("v", (2.3, 1.1)),
    guess=Point("guess", (-0.3, 0.3)),
    beat=Reveal(),
)
def guess_projection(scene: Scene, omega: str, v: Vector, guess: Vector, beat: int) -> None:
    """Predict the projection of a point. A circle about it then grows until it touches the set."""
    quiz = Quiz(scene, "Which point of Ω is nearest to v?", beat)
    plane, Pv = scene.plane((-1.9, 3.9), projection.WINDOW[1]), gallery.SETS[omega].project(v)
    plane.region(gallery.SETS[omega])
    plane.point(v, ink.U, "v", drag="v")
    if beat:
        plane.circle(v, quiz.reached() * norm(v - Pv), ink.U_TILDE, tint=0.1)
        draw_drop(plane, v, quiz.moved(v, Pv), ink.U_TILDE, "Pv")
    quiz.place(plane, guess, Pv, "Pv")
    why = "No point of Ω lies inside the circle, so none is nearer." if norm(v - Pv) else "Here v lies in Ω, so Pv = v."
    quiz.explain("Pv is where a growing circle about v first touches Ω", why)


@lab(u=Point("u", (0.3, 2.2)), guess=Point("guess", (1.8, 1.2)), beat=Reveal(2))
def guess_predictor(scene: Scene, u: Vector, guess: Vector, beat: int) -> None:
    """Predict the predictor: half of the push −F(u), and then the projection onto Ω."""
    quiz = Quiz(scene, "With β = 0.5, where is ũ = P[u − βF(u)]?", beat, 2)
    plane, problem = stage(scene, "edge", solutions=False, window=((-1.9, 3.0), (-1.4, 2.7)))
    c = Case(problem, u, solution(problem), 0.5)
    plane.arrow(u, u - problem.F(u), ink.GUIDE._replace(dash=None), "−F(u)", width=1.6)
    plane.point(u, ink.U, "u", drag="u")
    plane.arrow(u, quiz.moved(u, c.v), ink.FORCE, width=3.2)
    if quiz.answered:
        draw_drop(plane, c.v, quiz.moved(c.v, c.Pv, 2), ink.U_TILDE, "ũ")
    elif beat:
        scene.say("First the push: half of the arrow. Step again to project.")
    quiz.place(plane, guess, c.Pv, "ũ")
    why = "The push does not stop at the wall. It goes through, and P brings it back."
    quiz.explain("Half of the arrow, then the shortest way to Ω", why if norm(c.v - c.Pv) else "Here it ends in Ω.")


@lab(guess=Point("guess", (0.4, -0.3)), beat=Reveal(2))
def guess_solution(scene: Scene, guess: Vector, beat: int) -> None:
    """Predict the solution from two values of F alone. Those two rule out half of the plane."""
    quiz = Quiz(scene, "You know F at only two points. Where could the solution be?", beat, 2)
    problem, plane = gallery.problem("corner"), scene.plane((-2.0, 1.6), (-1.7, 1.5))
    c = Case(problem, np.array([-0.2, -1.1]), solution(problem), 0.5)
    plane.region(problem.omega)
    draw_prediction(plane, c, "−βF(u)")
    plane.arrow(c.Pv, c.Pv - c.p.d2, ink.D2, "−βF(ũ)")
    plane.point(c.u, ink.U, "u")
    if beat:
        plane.halfplane(c.Pv, c.p.d1, ink.D1, tint=0.16 * quiz.reached())
        plane.arrow(c.u, quiz.moved(c.u, c.u - c.p.d1), ink.D1, "−d₁")
        allowed = (c.Pv - guess) @ c.p.d1 >= 0
        scene.say(f"Every solution lies in the green. That {'allows' if allowed else 'rules out'} your guess.")
    if quiz.answered:
        plane.field(problem)
        plane.solutions(problem)
        scene.footnote(in_symbols(problem))
    elif beat:
        scene.say("Step again to see the whole field.", GUESS)
    quiz.place(plane, guess, c.u_star, "u*")
    quiz.explain("Two arrows cannot say where u* is, but they do say on which side", "The rest of F was not needed.")


@lab(guess=Point("guess", (0.7, 1.8)), beat=Reveal())
def guess_length(scene: Scene, guess: Vector, beat: int) -> None:
    """Predict the step along −d₁ that is sure to gain most, when all that is known is a half-plane."""
    quiz = Quiz(scene, "u* is somewhere in the green. Which step is sure to gain most?", beat)
    problem, plane = gallery.problem("edge"), scene.plane((-1.0, 3.2), (-1.2, 2.7), share=0.55)
    c = Case(problem, np.array([0.6, 2.3]), solution(problem), 0.5)
    best = c.stepped(c.best_length).free
    gamma = float(np.clip((guess - c.u) @ (best - c.u) / norm(best - c.u) ** 2, 0, 2.3))
    plane.halfplane(c.Pv, c.p.d1, ink.U_TILDE, tint=0.16)
    plane.arrow(c.u, c.u + 2.5 * (best - c.u), ink.D1, width=1.6)
    plane.label(c.u + 2.1 * (best - c.u), "along −d₁", ink.D1)
    plane.point(c.u, ink.U, "u")
    chart = scene.chart("length of the step", (0, 2.3), "guaranteed profit", (-1.4, 2.4), ticks="y")
    chart.level(0)
    chart.rule(gamma, "your guess", GUESS, at=0.08)
    if beat:
        gammas = np.linspace(0, 2.3, 24)
        bounds = quiz.reached() * np.array([c.stepped(g * c.best_length).bound().value for g in gammas])
        chart.curve(gammas, bounds, ink.OTHER, "q", width=3, at=0.8)
        chart.point((1, bounds.max()), ink.D1, "α*")
        plane.point(quiz.moved(c.u, best), ink.D1, "α*")
    quiz.place(plane, c.u + gamma * (best - c.u), best, "the best step")
    why = "For all that you know, u* lies on the line. Twice as far, nothing is guaranteed."
    quiz.explain("The safest step ends exactly on the line", why)


@lab(problem=Choice("problem", ["disc", "edge", "corner", "rotation"]), guess=options("EG", "PC"), beat=Reveal())
def guess_winner(scene: Scene, problem: str, guess: str, beat: int) -> None:
    """Predict whether extragradient or PC needs fewer iterations."""
    quiz = Quiz(scene, "EG or PC: which reaches the star in fewer iterations?", beat)
    plane, vi = stage(scene, problem, share=0.55)
    runners = eg, pc, _ = contestants(scene, vi, start := np.array([0.3, 1.2]), tol=1e-6)
    plane.point(start, ink.U, "u⁰")
    most = max(runner.run.iterations for runner in runners)
    chart = scene.chart("", (-0.6, 2.6), "iterations to 10⁻⁶", (0, 1.3 * most), ticks="")
    for x, (name, pen, run) in enumerate(runners if beat else ()):
        chart.bar(x, count := min(run.iterations, round(quiz.reached() * most)), pen, name)
        plane.path(run.path, count, pen)
    if not beat:
        chart.caption((1, 0.55 * most), ["?"], ink.GUIDE, 40)
    winner = min(eg, pc, key=lambda runner: runner.run.iterations)
    quiz.choose(guess, winner.name)
    why = why_pc_loses(runners) or "PC works out how long a step is safe, where EG always takes α = 1."
    quiz.explain(f"Here {winner.name} beats {'EG' if winner is pc else 'PC'}", why)


@lab(guess=options("d₁", "d₂"), beat=Reveal())
def guess_direction(scene: Scene, guess: str, beat: int) -> None:
    """Predict, from their guarantees, which of the two corrections really gains more."""
    quiz = Quiz(scene, "d₂ has by far the better guarantee. Which step really gains more?", beat)
    plane, problem = stage(scene, "lopsided", share=0.5, window=((-1.0, 4.0), (-0.6, 4.6)))
    run = scene.solve(problem, "pc-d2", (0.0, 4.0), beta=0.125, adaptive=False, max_iter=1)
    c = Case.of_run(run, 0, solution(problem))
    plane.point(c.u, ink.U, "u")
    if beat:
        draw_corrections(plane, c.stepped(quiz.reached() * c.step.alpha))
    draw_gains(scene, c, quiz.reached())
    quiz.choose(guess, "d₁" if c.profit(c.u1).value > c.profit(c.u2).value else "d₂")
    why = "Here d₂ presses into a wall that u* does not touch, and d₁ cuts across."
    quiz.explain("A better guarantee is not always a better step", why)


@lab(u=Point("u", (1.8, 1.2)), guess=Point("guess", (0.1, -1.1)), beat=Reveal())
def guess_proximal(scene: Scene, u: Vector, guess: Vector, beat: int) -> None:
    """Predict the proximal point: the place whose own arrow, laid off from u, ends on it."""
    quiz = Quiz(scene, "Where is the proximal point, v = u − F(v)?", beat)
    plane, problem = stage(scene, "rotation", window=((-1.6, 3.6), (-2.2, 1.9)))
    truth = scene.solve(problem, "proximal-point", u, beta=1.0, max_iter=1).u
    plane.arrow(u, u - problem.F(u), ink.FORCE, "−F(u)", width=1.6)
    plane.point(u, ink.U, "u", drag="u")
    for v, pen in ((guess, GUESS), (truth, ink.OTHER))[: 1 + beat]:
        tail = quiz.moved(v, u)
        plane.arrow(v, v - problem.F(v), pen.faded(0.45) if beat else pen)
        if beat:
            plane.arrow(tail, tail - problem.F(v), pen)
    if beat:
        plane.point(truth, ink.OTHER, "proximal point")
    quiz.place(plane, guess, truth, "the proximal point")
    why = "Both arrows have slid back to u. Only the purple one ends on the point where it was read."
    quiz.explain("The proximal point is reached from u by its own arrow", why)


@lab(guess=Point("guess", (0.6, 0.4)), beat=Reveal())
def guess_stop(scene: Scene, guess: Vector, beat: int) -> None:
    """Predict where hybrid steepest descent with a small c₀ stands when its steps have become very short."""
    quiz = Quiz(scene, "With c₀ = 0.01, the steps have shrunk to 0.001. Where is the iterate?", beat)
    plane, problem = hybrid.draw_target(scene)
    run = scene.solve(problem, "hsd", start := (-1.8, 1.3), c0=0.01, step_tol=1e-3)
    plane.point(start, ink.U, "u⁰")
    if beat:
        plane.path(quiz.moved(run.path[0], run.path), run.iterations, ink.OTHER, f"after {run.iterations} steps")
    quiz.place(plane, guess, run.u, "the iterate")
    why = f"The iterate is still {number(norm(run.u - solution(problem)), 2)} from u*. It slows as the push fades."
    quiz.explain("A short step is not a solution", why)


@lab(guess=options("shorter", "the same", "longer"), beat=Reveal())
def guess_traffic(scene: Scene, guess: str, beat: int) -> None:
    """Predict what a quick new road does to the journey, when every driver takes the quickest route."""
    quiz = Quiz(scene, "A quick road opens across the middle. What happens to the journey?", beat)
    before, after = (scene.keep(traffic.equilibrium, extra_road, 6.0) for extra_road in (False, True))
    traffic.draw_roads(scene, quiz.moved(before.flows, after.flows), opened=bool(beat), beat=beat)
    chart = scene.chart("", (-0.6, 1.6), "minutes from s to t", (0, 125), ticks="")
    chart.bar(0, before.minutes, ink.OMEGA, "before")
    if beat:
        chart.bar(1, before.minutes + quiz.reached() * (after.minutes - before.minutes), ink.D2, "after")
    else:
        chart.caption((1, 35), ["?"], ink.GUIDE, 40)
    quiz.choose(guess, "longer" if after.minutes > before.minutes else "shorter")
    why = "Whoever takes the new road uses both narrow ones and slows everybody, yet cannot gain by going back."
    quiz.explain(f"With the new road, the journey takes {after.minutes:.0f} minutes and not {before.minutes:.0f}", why)
