"""The labs. Each takes its settings as keyword arguments, and is live as the last line of a cell.

To write another, decorate a function of a `Scene` with `lab`, and give it a control for each argument.
"""

from collections.abc import Callable

from vi_lab.drawing import ink
from vi_lab.drawing.chart import Chart
from vi_lab.drawing.plane import Plane
from vi_lab.drawing.scene import Scene
from vi_lab.labs.approximate import closing_question, criterion, grid, tight_example
from vi_lab.labs.beats.guided import (
    anatomy,
    appa_step,
    d1_and_d2,
    eg_and_pc,
    first_step,
    hybrid_anatomy,
    projection_step,
)
from vi_lab.labs.beats.own import dissect, your_step
from vi_lab.labs.checks import break_it, case, slack
from vi_lab.labs.circles import contraction
from vi_lab.labs.directions import network, two_bounds, two_corrections, winner_map
from vi_lab.labs.duel import race
from vi_lab.labs.equilibria import cournot, matrix_game
from vi_lab.labs.extragradient import eg_step, line_search, parameter_map, proximal_guess
from vi_lab.labs.guesses import (
    guess_direction,
    guess_length,
    guess_path,
    guess_predictor,
    guess_projection,
    guess_proximal,
    guess_solution,
    guess_stop,
    guess_traffic,
    guess_winner,
)
from vi_lab.labs.hybrid import correlation, schedules, two_sets
from vi_lab.labs.inequalities import add_inequalities, three_angles, without_monotonicity
from vi_lab.labs.ledger import ledger
from vi_lab.labs.profits import linear_rate, other_norms, primary_or_general, profit, sensitivity
from vi_lab.labs.projection import g_projection, obtuse_angle, pythagoras, two_points
from vi_lab.labs.races import compare, relatives
from vi_lab.labs.residual import field_dial, first_look, hunt, plain_projection, residual_curves
from vi_lab.labs.traffic import braess
from vi_lab.labs.your_own import explore, playground
from vi_lab.mechanism.controls import Beats, Choice, Follow, Iteration, Point, Slider, Switch
from vi_lab.mechanism.lab import Lab, lab

BY_CHAPTER: dict[int, tuple[Callable[..., Lab], ...]] = {
    0: (first_step, guess_path, first_look),
    1: (obtuse_angle, guess_projection, two_points, pythagoras, g_projection),
    2: (hunt, guess_predictor, field_dial, residual_curves, projection_step, plain_projection),
    3: (guess_solution, three_angles, add_inequalities, ledger, without_monotonicity),
    4: (
        contraction,
        anatomy,
        guess_length,
        profit,
        break_it,
        primary_or_general,
        other_norms,
        sensitivity,
        linear_rate,
    ),
    5: (guess_winner, race, proximal_guess, eg_and_pc, eg_step, line_search, parameter_map),
    6: (d1_and_d2, two_corrections, two_bounds, guess_direction, winner_map, network),
    7: (guess_proximal, criterion, appa_step, tight_example, closing_question, grid),
    8: (two_sets, hybrid_anatomy, guess_stop, schedules, correlation),
    9: (playground, matrix_game, guess_traffic, braess, cournot, relatives),
}

ALL = {make.__name__: make for chapter in BY_CHAPTER.values() for make in chapter}
"""Each lab that needs no argument, under its name, in the order of the workbook."""

__all__ = [
    "ALL",
    "Beats",
    "Chart",
    "Choice",
    "Follow",
    "Iteration",
    "Lab",
    "Plane",
    "Point",
    "Scene",
    "Slider",
    "Switch",
    "add_inequalities",
    "anatomy",
    "appa_step",
    "braess",
    "break_it",
    "case",
    "closing_question",
    "compare",
    "contraction",
    "correlation",
    "cournot",
    "criterion",
    "d1_and_d2",
    "dissect",
    "eg_and_pc",
    "eg_step",
    "explore",
    "field_dial",
    "first_look",
    "first_step",
    "g_projection",
    "grid",
    "guess_direction",
    "guess_length",
    "guess_path",
    "guess_predictor",
    "guess_projection",
    "guess_proximal",
    "guess_solution",
    "guess_stop",
    "guess_traffic",
    "guess_winner",
    "hunt",
    "hybrid_anatomy",
    "ink",
    "lab",
    "ledger",
    "line_search",
    "linear_rate",
    "matrix_game",
    "network",
    "obtuse_angle",
    "other_norms",
    "parameter_map",
    "plain_projection",
    "playground",
    "primary_or_general",
    "profit",
    "projection_step",
    "proximal_guess",
    "pythagoras",
    "race",
    "relatives",
    "residual_curves",
    "schedules",
    "sensitivity",
    "slack",
    "three_angles",
    "tight_example",
    "two_bounds",
    "two_corrections",
    "two_points",
    "two_sets",
    "winner_map",
    "without_monotonicity",
    "your_step",
]
