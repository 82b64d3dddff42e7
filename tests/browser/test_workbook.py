"""A reader's first and second day."""

import shutil
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import nbformat
import pytest
from playwright.sync_api import expect

EXPOSED = "--expose-app-in-browser"


def assert_untouched(notebook):
    page = notebook.page
    assert not page.evaluate("jupyterapp.shell.currentWidget.model.dirty")
    assert page.locator(".jp-WindowedPanel-outer").evaluate("panel => panel.scrollTop") == 0
    assert notebook.ask("get_ipython().run_line_magic('who_ls', '')") == "[]"
    expect(page.get_by_text("model not found")).to_have_count(0)


@pytest.mark.timeout(300)
def test_the_first_chapter_is_alive_on_opening_and_on_reopening(serve, visit, notebook_on, lab_on, tmp_path, root):
    (folder := tmp_path / "my wörk 变分").mkdir()
    for name in ("vi_lab", "numpy", "scipy", "matplotlib", "anywidget", "PIL", "sympy"):
        (folder / f"{name}.py").write_text("open('ran', 'w')", encoding="utf-8")

    @contextmanager
    def opened():
        with serve(str(folder), EXPOSED) as address, visit(address) as page:
            notebook = notebook_on(page)
            expect(page.locator(".vi-stage").first).to_be_attached()
            assert_untouched(notebook)
            lab = lab_on(page)
            with lab.changing():
                lab.press("Step")
            yield notebook, lab, address

    with opened() as (notebook, lab, address):
        page = notebook.page
        assert [path.name for path in sorted(folder.glob("*.ipynb"))] == [
            f"{twin.stem}.ipynb" for twin in sorted(root.glob("notebooks/text/*.md"))
        ]
        with lab.changing():
            lab.drag(lab.box.locator(".vi-handle").first, -30, -30)
        assert not (folder / "ran").exists()
        for planted in folder.glob("*.py"):
            planted.unlink()

        exercise = page.locator(".jp-CodeCell", has_text="exercises.check(").first
        exercise.locator(".jp-InputPrompt").click()
        page.keyboard.press("Control+Enter")
        expect(exercise.locator(".jp-InputPrompt")).to_have_text("[1]:")
        expect(exercise.locator(".jp-OutputArea")).to_contain_text("Not yet attempted")

        notebook.run_all()
        expect(page.locator(".jp-CodeCell .jp-InputPrompt").first).to_have_text("[2]:")
        notebook.ask("0")
        notebook.save()
        with visit(urlsplit(address)._replace(query="").geturl()) as stranger:
            assert urlsplit(stranger.url).path == "/login"

    chapter = folder / "00_start_here.ipynb"
    saved = nbformat.read(chapter, 4)
    outputs = [output for cell in saved.cells for output in cell.get("outputs", ())]
    assert not [output for output in outputs if output.output_type == "error"]
    assert any("application/vnd.jupyter.widget-view+json" in output.get("data", {}) for output in outputs)
    saved.cells.insert(0, nbformat.v4.new_markdown_cell("A note of my own"))
    nbformat.write(saved, chapter)

    with opened() as (notebook, _, _):
        expect(notebook.page.locator(".jp-RenderedMarkdown").first).to_have_text("A note of my own")


def test_a_copy_in_format_1_wakes_under_a_plain_jupyterlab(serve, visit, notebook_on, lab_on, command, tmp_path, root):
    chapter = nbformat.read(root / "tests/released/a34fd6f/00_start_here.ipynb", 4)
    cell = next(cell for cell in chapter.cells if cell.cell_type == "code")
    cell.source = "open('ran', 'w')\n" + cell.source.replace("first_look()", "first_look(beta=0.6)")
    cell.outputs[0].data["application/vnd.jupyter.widget-view+json"] = {"model_id": "0" * 32, "version_major": 2}
    nbformat.write(chapter, tmp_path / "old.ipynb")
    options = [f"--ServerApp.root_dir={tmp_path}", "--LabApp.default_url=/lab/tree/old.ipynb", "--allow-root", EXPOSED]
    quiet = ["--LabApp.news_url=", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    jupyter = shutil.which("jupyter-lab", path=Path(command[0]).parent)
    with (
        serve(*options, *quiet, command=[jupyter], JUPYTER_DATA_DIR=str(tmp_path / "data")) as address,
        visit(address) as page,
    ):
        notebook = notebook_on(page)
        expect(page.locator(".vi-stage").first).to_be_attached()
        assert_untouched(notebook)
        expect(lab_on(page).readout("β")).to_have_text("0.6")
    assert not (tmp_path / "ran").exists()
