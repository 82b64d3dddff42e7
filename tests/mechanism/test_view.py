"""A live lab, with this test in the browser's place."""

from types import SimpleNamespace

import pytest

from vi_lab.mechanism import view as views


def shown(lab):
    """The lab's view, and the list that collects its messages to the browser."""
    lab._repr_mimebundle_()
    sent = []
    lab._view.picture.send = lambda message, buffers=(): sent.append(message)
    return lab._view, sent


def test_a_slider_draws_one_frame_and_its_echo_draws_none(sample):
    view, sent = shown(sample(size=0.1234))
    view.inputs["size"].value = 0.1234 + 1e-16
    assert (view.lab.settings["size"], sent) == (0.1234, [])
    view.inputs["size"].value = 0.7000000001
    assert view.lab.settings["size"] == 0.7
    assert [message["type"] for message in sent] == ["frame"]


def test_a_slider_has_a_stop_at_any_setting_and_its_own_step_where_that_does(sample):
    view, _ = shown(sample(size=0.1234))
    slider = view.inputs["size"]
    assert slider.value / slider.step == pytest.approx(12)
    view.lab.set(size=0.2)
    assert (slider.value, slider.step) == (0.2, 0.01)


def test_play_starts_over_and_stops_at_the_end(sample):
    view, sent = shown(sample())
    view.picture.answer({"type": "play"})
    seen = [view.lab.settings["k"]]
    for _ in range(6):
        view.picture.answer({"type": "tick"})
        seen.append(view.lab.settings["k"])
    assert seen == [0, 1, 2, 3, 4, 4, 4]
    assert [bool(message["pause"]) for message in sent if message["type"] == "frame"] == [True] * 4 + [False]


def test_reset_returns_to_the_prepared_scene(sample):
    view, _ = shown(sample(size=0.9))
    view.lab.set(size=0.1, flag=True)
    view.buttons["Reset"].click()
    assert view.lab.settings == sample(size=0.9).settings
    assert (view.inputs["size"].value, view.inputs["flag"].value) == (0.9, False)


def test_a_dragged_point_stays_within_its_range(sample):
    view, _ = shown(sample())
    view.picture.answer({"type": "move", "name": "u:0", "x": -3.0, "y": 0.5})
    assert view.lab.settings["u"][0] == -2


def test_a_drawing_error_is_raised_shown_escaped_answered_and_can_be_dragged_away(sample):
    view, sent = shown(sample())
    with pytest.raises(ArithmeticError):
        view.picture.answer({"type": "move", "name": "u:0", "x": 0.3, "y": 1.0})
    assert "ArithmeticError: &lt;b&gt;too&lt;/b&gt; high" in view.message.value
    assert sent == [{"type": "done"}]
    view.picture.answer({"type": "move", "name": "u:0", "x": 0.3, "y": 0.5})
    assert view.message.value == ""


def test_running_a_cell_again_closes_its_old_views_and_no_others(sample, monkeypatch):
    def display(cell, run):
        request = {"metadata": {"cellId": cell}, "header": {"msg_id": run}}
        monkeypatch.setattr(views, "get_ipython", lambda: SimpleNamespace(parent_header=request))
        return shown(sample())[0]

    monkeypatch.setattr(views, "_on_screen", {})
    displayed = [display("a", "1"), display("b", "2"), display("a", "3"), display("a", "3")]
    assert [view.box.comm is None for view in displayed] == [True, False, False, False]
    assert displayed[0].picture.comm is displayed[0].inputs["size"].comm is None
