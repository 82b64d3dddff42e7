"""What a hand can do to a lab in JupyterLab, on a screen of double density."""

import re
from urllib.parse import urlsplit

import nbformat
import pytest
from PIL import Image
from playwright.sync_api import expect

FRAGILE = """
@labs.lab(u=labs.Point("u", (0, 0)))
def fragile(scene, u):
    scene.plane().point(u, labs.ink.U, "u", drag="u")
    if u[0] > 1:
        raise ValueError("<b>too</b> far")

fragile()
"""
CELLS = {
    "first": "import os\nfrom vi_lab import labs\nlabs.first_look()",
    "exact": "labs.race(gamma=1.2345, beta=0.777)",
    "playground": "labs.playground()",
    "fragile": FRAGILE,
    "plain": "os.environ['VI_LAB_DISPLAY'] = 'plain'\ndisplay(labs.first_look())\ndel os.environ['VI_LAB_DISPLAY']",
}


@pytest.fixture(scope="module")
def notebook(serve, visit, notebook_on, tmp_path_factory):
    folder = tmp_path_factory.mktemp("labs")
    cells = [nbformat.v4.new_code_cell(source) for source in CELLS.values()]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), folder / "labs.ipynb")
    with serve(str(folder)) as address:
        address = urlsplit(address)._replace(path="/lab/tree/labs.ipynb").geturl()
        with visit(address, density=2) as page:
            notebook = notebook_on(page)
            notebook.run_all()
            expect(page.locator(".vi-lab")).to_have_count(len(CELLS))
            yield notebook


@pytest.fixture
def open_lab(notebook, lab_on):
    return lambda name: lab_on(notebook.page, list(CELLS).index(name))


@pytest.fixture
def lab(notebook, open_lab):
    notebook.scroll_to_top()
    lab = open_lab("first")
    lab.press("Reset")
    expect(lab.call()).to_have_text("labs.first_look()")
    lab.wait_until_sharp()
    return lab


def test_a_prepared_scene_is_not_moved_to_the_sliders_stops(open_lab):
    lab = open_lab("exact")
    lab.wait_until_sharp()
    expect(lab.call()).to_have_text("labs.race(gamma=1.2345, beta=0.777)")
    expect(lab.readout("β")).to_have_text("0.777")
    with lab.changing():
        lab.slide("β", -40)
    with lab.changing():
        lab.press("Reset")
    expect(lab.readout("β")).to_have_text("0.777")
    expect(lab.call()).to_have_text("labs.race(gamma=1.2345, beta=0.777)")


def test_play_pause_step_and_back(lab):
    lab.press("Play")
    expect(lab.readout("k")).to_have_text(re.compile(r"^1?\d$"))
    lab.press("Pause")
    expect(lab.box.get_by_role("button", name="Play", exact=True)).to_be_visible()
    k = int(lab.readout("k").inner_text())
    for button, change in (("Step", 1), ("Step", 2), ("Back", 1)):
        lab.press(button)
        expect(lab.readout("k")).to_have_text(str(k + change))


def test_arrow_keys_nudge_a_point(lab):
    with lab.changing():
        lab.box.locator(".vi-handle").press("Shift+ArrowUp")
    expect(lab.call()).to_have_text(re.compile(r"start=\(0\.9, 0\.[1-9]\d*\)"))


def test_a_burst_of_moves_draws_the_first_and_the_last(lab):
    burst = """stage => {
        const box = stage.getBoundingClientRect();
        for (let i = 1; i <= 200; i++)
            stage.onpointermove({clientX: box.left + box.width * (0.3 - i / 1000), clientY: box.top + box.height / 4});
    }"""
    before = int(lab.canvas.get_attribute("data-frame"))
    lab.box.locator(".vi-handle").hover()
    lab.page.mouse.down()
    lab.box.locator(".vi-stage").evaluate(burst)
    lab.page.mouse.up()
    expect(lab.box.locator(".vi-handle")).to_have_attribute("style", re.compile(r"left: (9\.9|10[.%])"))
    assert int(lab.canvas.get_attribute("data-frame")) - before <= 5  # those two, and sharp redraws


@pytest.mark.parametrize("kind", ["PNG", "GIF"])
def test_save_as_downloads_the_picture(lab, kind):
    with lab.page.expect_download() as download:
        lab.box.locator("select").select_option(label=kind)
    assert download.value.suggested_filename == f"first_look.{kind.lower()}"
    with Image.open(download.value.path()) as image:
        assert image.format == kind


def test_full_screen_is_sharp_keeps_its_controls_and_steps_by_clicker(open_lab):
    lab = open_lab("exact")
    lab.wait_until_sharp()
    small = lab.canvas.bounding_box()["width"]
    lab.press("Full screen")
    expect(lab.box.get_by_text("Leave full screen")).to_be_visible()
    lab.wait_until_sharp()
    assert lab.canvas.bounding_box()["width"] > 1.2 * small
    expect(lab.canvas).to_be_in_viewport(ratio=0.999)
    expect(lab.box.get_by_role("button", name="Reset")).to_be_in_viewport(ratio=0.999)
    for key, k in (("PageUp", "99"), ("ArrowLeft", "98"), ("PageDown", "99"), ("ArrowRight", "100")):
        lab.page.keyboard.press(key)
        expect(lab.readout("k")).to_have_text(k)
    lab.press("Leave full screen")
    expect(lab.box.get_by_text("Full screen", exact=True)).to_be_visible()


def test_the_playground_takes_typed_numbers_and_methods(open_lab):
    lab = open_lab("playground")
    with lab.changing():
        lab.box.get_by_label("M₁₁").fill("0,5")
        lab.page.keyboard.press("Enter")
    with lab.changing():
        lab.box.get_by_placeholder("add…").click()
        lab.page.keyboard.type("tseng\n")
    with lab.changing():
        lab.box.locator(".jupyter-widget-tag-close").first.click()
    expect(lab.call()).to_have_text(re.compile(r"='0,5', methods=\('pc-d2', 'tseng'\)"))


def test_a_drawing_error_is_shown_as_text_and_goes_when_mended(open_lab):
    lab = open_lab("fragile")
    lab.drag(lab.box.locator(".vi-handle"), 150, steps=1)
    expect(lab.box.get_by_role("alert")).to_have_text("ValueError: <b>too</b> far")
    lab.drag(lab.box.locator(".vi-handle"), -60)
    expect(lab.box.get_by_role("alert")).to_have_count(0)


def test_plain_mode_moves_a_point_by_sliders(open_lab):
    lab = open_lab("plain")
    expect(lab.call()).to_have_text("labs.first_look()")
    before = lab.box.locator("img").get_attribute("src")
    lab.slide("u⁰ y", 30)
    expect(lab.box.locator("img")).not_to_have_attribute("src", before)
    expect(lab.call()).to_contain_text("start=(0.9, ")


def test_a_cell_run_again_shows_one_new_lab(notebook, lab, open_lab):
    lab.press("Back")
    expect(lab.readout("k")).to_have_text("39")
    notebook.page.locator(".jp-CodeCell .jp-InputPrompt").first.click()
    notebook.menu("Run", "Run Selected Cell and Do not Advance")
    expect(lab.readout("k")).to_have_text("40")
    expect(notebook.page.locator(".vi-lab")).to_have_count(len(CELLS))
    expect(notebook.page.locator(".jp-RenderedImage")).to_have_count(0)
    with open_lab("first").changing():
        lab.slide("β", 40)


def test_labs_stay_live_after_a_reload_and_a_restart(notebook, lab, open_lab):
    lab.press("Back")
    expect(lab.readout("k")).to_have_text("39")
    notebook.save()
    notebook.page.reload()
    expect(open_lab("first").readout("k")).to_have_text("39")
    with lab.changing():
        lab.drag(lab.box.locator(".vi-handle"), 40, -40)
    notebook.menu("Kernel", "Restart Kernel and Run All Cells…")
    notebook.page.locator(".jp-Dialog .jp-mod-accept").click()
    expect(lab.readout("k")).to_have_text("40")
    expect(notebook.page.locator(".vi-lab")).to_have_count(len(CELLS))
    with open_lab("first").changing():
        lab.slide("β", 40)
