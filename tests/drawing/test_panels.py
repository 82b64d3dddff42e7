import numpy as np
import pytest
from matplotlib.patches import Circle
from matplotlib.textpath import TextPath

from vi_lab.drawing import ink, lettering
from vi_lab.drawing.marks import Words
from vi_lab.drawing.scene import WIDTH, Scene
from vi_lab.drawing.sheet import Sheet
from vi_lab.sets import Ball, Orthant


def texts(panel):
    return [mark.text for mark in panel.finished() if isinstance(mark, Words)]


@pytest.mark.parametrize("share", [None, 0.3, 0.6])
def test_a_plane_has_equal_scales_and_shows_what_was_asked(share):
    plane = Scene().plane((-1, 5), (2, 3), share=share)
    origin, across, upward = plane.to_page([(0, 2), (1, 2), (0, 3)])
    assert (across - origin)[0] == pytest.approx((upward - origin)[1])
    assert plane.rect.holds(plane.to_page([(-1, 2), (5, 3)]), 1e-9).all()


def test_marks_land_where_matplotlibs_axes_say():
    scene, sheet = Scene(), Sheet()
    chart = scene.chart("x", (1, 100), "y", (-3, 5), log="x")
    sheet.load(scene)
    sheet.pixels(int(WIDTH))
    assert chart.to_page((7, 2)) == pytest.approx(sheet.figure.axes[0].transData.transform((7, 2)))
    assert chart.to_data(chart.to_page((7, 2))) == pytest.approx((7, 2))


def test_nothing_leaves_the_frame_unannounced():
    plane = Scene().plane()
    plane.point((1e12, 0), ink.U, "u", drag="u")
    plane.arrow((0, 0), (0, 50), ink.D1)
    plane.path(np.array([(0, 0), (90, 90), (1, 1)]), 2, ink.PC)
    assert set(texts(plane)) == {
        "u (outside)",
        "an arrow ends outside the frame",
        "part of a path lies outside the frame",
    }
    assert plane.rect.holds(plane.handles["u"])


def test_lettering_agrees_with_matplotlibs_own():
    text = "θ ≥ γ(2 − γ)α*φ"
    theirs = TextPath((0, 0), text, size=100).get_extents().extents / 100
    assert lettering.outline(text).get_extents().extents == pytest.approx(theirs, abs=0.02)


def test_a_line_never_breaks_inside_a_sum():
    assert lettering.wrapped("so d = e − g holds", 1) == ["so", "d = e − g", "holds"]


def test_any_matplotlib_artist_can_be_added():
    scene, sheet = Scene(), Sheet()
    plane = scene.plane()
    plane.add(Circle((1, 1), 0.5, color="red"))
    sheet.load(scene)
    image, (x, y) = sheet.pixels(int(WIDTH)), plane.to_page((1, 1))
    assert image.getpixel((int(x), int(image.height - y)))[:3] == (255, 0, 0)


def test_methods_in_one_race_never_share_an_ink():
    inks = ink.of_methods(["pc", "pc-d1", "eg", "popov", "lvi-d1", "mine", "pc-d2", "pc-primary"])
    assert len(set(inks)) == 8 and (inks[0], inks[2], inks[6]) == (ink.PC, ink.EG, ink.D2)


def test_a_frame_is_the_same_whatever_was_drawn_before_it():
    def frame(sheet, x, omega):
        scene = Scene()
        plane = scene.plane()
        plane.region(omega)
        plane.point((0, 1), ink.SOLUTION, "u*")
        plane.point((x, 1), ink.U, "u")
        scene.say(f"x = {x}")
        sheet.load(scene)
        return sheet.pixels(500).tobytes()

    kept, disc, orthant = Sheet(), Ball([0, 0], 1), Orthant(2)
    for x, omega in [(2, disc), (1, disc), (1, disc), (0.2, disc), (0.2, orthant), (2, orthant), (2, disc)]:
        assert frame(kept, x, omega) == frame(Sheet(), x, omega)
