"""Chapter 9: a game, a road network and a market."""

import numpy as np

from vi_lab import models
from vi_lab.drawing import ink
from vi_lab.drawing.lettering import number
from vi_lab.drawing.scene import Scene
from vi_lab.inputs import Vector
from vi_lab.labs.common import Runner, draw_residuals, outcome, say_outcomes
from vi_lab.mechanism.controls import Iteration, Slider, Switch
from vi_lab.mechanism.lab import lab
from vi_lab.problems import LVI
from vi_lab.solver import solve

_TRIANGLE = np.array([[0, 0], [1, 0], [0.5, np.sqrt(0.75)]])


def _game(prize: float) -> LVI:
    return models.matrix_game([[0, -1, prize], [1, 0, -1], [-prize, 1, 0]])


@lab(prize=Slider("rock’s prize", 2.0, 0.2, 4.0, 0.05), k=Iteration(80))
def matrix_game(scene: Scene, prize: float, k: int) -> None:
    """Rock, paper, scissors, where rock wins a larger prize. The triangle holds one player's mixed strategies."""
    problem, start = scene.keep(_game, prize), np.array([0.45, 0.4, 0.15] * 2)
    runners = [
        Runner("projection", ink.PLAIN, scene.solve(problem, "projection", start, beta=0.1, max_iter=80)),
        Runner("pc-d2", ink.D2, scene.solve(problem, "pc-d2", start, gamma=1.0, tol=1e-6)),
    ]
    plane = scene.plane((-0.15, 1.15), (-0.1, 0.97), share=0.5, ticks=False)
    plane.fill(_TRIANGLE, ink.OMEGA)
    plane.line([*_TRIANGLE, _TRIANGLE[0]], ink.OMEGA, width=1.5)
    for place, name in zip(((0, -0.1), (1, -0.1), (0.5, 0.87)), ("rock", "paper", "scissors"), strict=True):
        plane.caption(place, [name], ink.OMEGA)
    for _, pen, run in runners:
        plane.path(run.path[:, :3] @ _TRIANGLE, k, pen)
    plane.point(start[:3] @ _TRIANGLE, ink.U, "u⁰")
    draw_residuals(scene, runners, k, 82, y=(1e-6, 1e3))
    mix = runners[1].run.u[:3]
    plane.point(mix @ _TRIANGLE, ink.SOLUTION, "u*")
    scene.say("Equilibrium: rock {:.3f}, paper {:.3f}, scissors {:.3f}.".format(*mix), ink.SOLUTION)
    say_outcomes(scene, runners)


_TOWNS = {"s": (-2.0, 0.0), "a": (0.0, 1.3), "b": (0.0, -1.3), "t": (2.0, 0.0)}
_DEMANDS = np.linspace(0.25, 12, 48)


def _traffic(extra_road: bool, demand: float) -> tuple[Vector, float]:
    """The flow on each road at equilibrium, and the cost of the journey."""
    problem = models.braess(extra_road, demand)
    routes = solve(problem, tol=1e-7).u
    return models.USES[:, : len(routes)] @ routes, float(problem.F(routes).min())


def _journeys() -> Vector:
    return np.array([[_traffic(extra_road, demand)[1] for demand in _DEMANDS] for extra_road in (False, True)])


@lab(extra_road=Switch("road from a to b", True), demand=Slider("demand", 6.0, 0.25, 12.0, 0.25))
def braess(scene: Scene, extra_road: bool, demand: float) -> None:
    """Braess's paradox: for a middling demand, opening a quick road makes every journey longer."""
    (_, without), (_, with_it) = both = [scene.keep(_traffic, choice, demand) for choice in (False, True)]
    flows, cost = both[extra_road]
    plane = scene.plane((-2.5, 2.5), (-1.8, 1.8), share=0.52, title="each road’s cost, and its flow v", ticks=False)
    for (road, (fixed, slope)), flow in zip(models.ROADS.items(), flows, strict=True):
        tail, tip = (np.array(_TOWNS[town]) for town in road)
        if road == "ab" and not extra_road:
            plane.line([tail, tip], ink.GUIDE, "closed", width=1.2)
        else:
            formula = f"{fixed} + v" if fixed else f"{slope}v"
            pen = ink.D2 if road == "ab" else ink.OMEGA
            plane.arrow(
                tail, tip + 0.06 * (tail - tip), pen, f"{formula} at v = {number(round(flow, 4))}", 1.2 + 0.7 * flow
            )
    for name, town in _TOWNS.items():
        plane.point(town, ink.U, name)
    chart = scene.chart("demand", (0, 12.3), "cost of the journey", (0, 130))
    closed, opened = scene.keep(_journeys)
    chart.curve(_DEMANDS, closed, ink.OMEGA._replace(dash=ink.DASHED), "road closed", at=0.12)
    chart.curve(_DEMANDS, opened, ink.D2, "road open", at=0.15)
    chart.point((demand, cost), ink.SOLUTION, number(cost))
    effect = "changes nothing" if abs(with_it - without) < 1e-4 else "hurts everyone" if with_it > without else "helps"
    scene.say(
        f"A journey costs {number(with_it)} with the extra road and {number(without)} without: the road {effect}."
    )


@lab(cost=Slider("firm 1’s cost", 10.0, 0.0, 30.0, 0.5), k=Iteration(40))
def cournot(scene: Scene, cost: float, k: int) -> None:
    """Five firms choose their outputs, each taking the others' as given."""
    problem = scene.keep(models.cournot, (cost, 8, 6, 4, 2))
    run = scene.solve(problem, "pc-d2", np.full(5, 10.0), tol=1e-6, max_iter=40, gamma=1.5)
    outputs = run.path[min(k, run.iterations)]
    chart = scene.chart("", (-0.6, 4.6), "output", (0, 90), share=0.55, ticks="y")
    for firm, output in enumerate(outputs):
        chart.bar(firm, output, ink.OMEGA if firm else ink.OTHER, f"firm {firm + 1}")
    draw_residuals(scene, [Runner("pc-d2", ink.D2, run)], k, 41, y=(1e-6, 1e3))
    scene.say(f"Total output {number(outputs.sum(), 4)}, at the price {number(models.price(outputs.sum()), 4)}.")
    scene.say(f"pc-d2 {outcome(run)}.", ink.D2)
