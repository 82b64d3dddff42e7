"""A lab that asks first keeps its answer back, and the answer is the one worked out by hand."""

import numpy as np
import pytest

from vi_lab import labs
from vi_lab.drawing.marks import Words

GUESSES = {name: make for name, make in labs.ALL.items() if name.startswith("guess_")}
TURN = 0.9 * (1 - 0.3j) ** 21  # a step along the rotation multiplies x + iy by 1 − iβ


def revealed(name, **settings):
    lab = GUESSES[name](**settings)
    timeline = "k" if "k" in lab.controls else "beat"
    lab.set(**{timeline: lab.controls[timeline].high})
    return lab


def words(lab):
    return [mark.text for layer in lab.scene().layers() for mark in layer[0] if isinstance(mark, Words)]


def test_every_chapter_asks_before_it_shows():
    assert all({*GUESSES.values()} & {*chapter} for chapter in labs.BY_CHAPTER.values())


@pytest.mark.parametrize("name", GUESSES)
def test_a_still_shows_the_question_and_no_verdict(name):
    before, after = GUESSES[name](), revealed(name)
    assert before.scene().title.text.endswith("?") and not after.scene().title.text.endswith("?")
    assert "then press" in before.readout() and "then press" not in after.readout()
    assert not any(verdict in before.readout() for verdict in ("Right", "answer is", "guess is"))
    assert len(words(after)) > len(words(before))


@pytest.mark.parametrize(
    ("name", "settings", "truth"),
    [
        ("guess_path", {}, (TURN.real, TURN.imag)),
        ("guess_projection", {}, (1.35, 0.15)),  # 0.95 off each entry leaves the sum 1.5
        ("guess_projection", {"omega": "orthant", "v": (-1, 2)}, (0, 2)),
        ("guess_predictor", {}, (0, 0.55)),  # F = (1.6, 3.3)
        ("guess_solution", {}, (1, 1)),
        ("guess_proximal", {}, (1.5, -0.3)),  # (I + J)⁻¹ = (I − J)/2
    ],
)
def test_the_true_point_is_right_and_a_far_one_is_not(name, settings, truth):
    assert "Right. Your guess is 0 from" in revealed(name, guess=truth, **settings).readout()
    wrong = revealed(name, guess=np.add(truth, (0.6, -0.8)), **settings).readout()
    assert "Your guess is 1 from" in wrong and "Right" not in wrong


def test_the_safest_step_ends_on_the_line_through_the_predictor():
    u, u_tilde = np.array([0.6, 2.3]), np.array([0, 0.775])  # F(u) = (1.85, 3.05), and β = ½
    d1 = (np.eye(2) - 0.5 * np.array([[0.5, 1], [-1, 0.5]])) @ (u - u_tilde)
    foot = u - (u - u_tilde) @ d1 / (d1 @ d1) * d1
    assert "Right. Your guess is 0 from" in revealed("guess_length", guess=foot).readout()


def test_the_short_steps_end_near_where_the_first_sweep_lands():
    swept = (-1.8 * 1.5 / np.hypot(1.8, 1.3), -0.7)
    assert "Right" in revealed("guess_stop", guess=swept).readout()
    assert "Right" not in revealed("guess_stop", guess=(1.33, -0.7)).readout()


@pytest.mark.parametrize(
    ("name", "settings", "right", "wrong"),
    [
        ("guess_winner", {}, "EG", "PC"),
        ("guess_winner", {"problem": "edge"}, "PC", "EG"),
        ("guess_direction", {}, "d₁", "d₂"),
        ("guess_traffic", {}, "longer", "shorter"),
    ],
)
def test_a_choice_stands_beside_the_truth(name, settings, right, wrong):
    assert "Right" in revealed(name, guess=right, **settings).readout()
    assert f"You said “{wrong}”. The answer is “{right}”" in revealed(name, guess=wrong, **settings).readout()
    assert "You said" not in revealed(name, **settings).readout()
