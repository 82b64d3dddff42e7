"""A reader's first and second day."""

from contextlib import contextmanager
from urllib.parse import urlsplit

import nbformat
import pytest
from playwright.sync_api import expect


@pytest.mark.timeout(300)
def test_the_first_chapter_opens_runs_answers_the_hand_and_reopens(serve, visit, notebook_on, lab_on, tmp_path, root):
    folder = tmp_path / "my wörk 变分"

    @contextmanager
    def opened():
        with serve(str(folder)) as address, visit(address) as page:
            yield notebook_on(page), address

    with opened() as (notebook, address):
        page = notebook.page
        assert [path.name for path in sorted(folder.glob("*.ipynb"))] == [
            f"{twin.stem}.ipynb" for twin in sorted(root.glob("notebooks/text/*.md"))
        ]
        expect(page.locator(".jp-RenderedImage img").first).to_be_attached()
        notebook.run_all()
        expect(page.locator(".vi-lab").first).to_be_attached()
        notebook.wait_for_kernel()
        notebook.scroll_to_top()
        lab = lab_on(page)
        with lab.changing():
            lab.slide("β", 50)
        with lab.changing():
            lab.drag(lab.box.locator(".vi-handle"), 40, -50)
        with lab.changing():
            lab.press("Play")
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

    with opened() as (notebook, _):
        expect(notebook.page.locator(".jp-RenderedMarkdown").first).to_have_text("A note of my own")
        expect(notebook.page.locator(".jp-RenderedImage img").first).to_be_attached()
        expect(notebook.page.get_by_text("model not found")).to_have_count(0)
