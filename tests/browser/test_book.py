"""`vi-lab book`, read from the disk with no kernel and no network."""

import importlib
import subprocess
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import nbformat
import pytest
from playwright.sync_api import expect

from vi_lab.cli.book import MODULES
from vi_lab.cli.chapters import shipped

pytestmark = pytest.mark.timeout(600)


@pytest.fixture(scope="module")
def book(command, surroundings, tmp_path_factory):
    folder = tmp_path_factory.mktemp("book") / "lesebuch für alle"
    subprocess.run([*command, "book", str(folder)], env=surroundings, check=True, timeout=540)
    return folder


def _dead(links):
    def lives(address):
        path = Path(url2pathname(address.path))
        return path.is_file() and (
            not address.fragment or f'id="{unquote(address.fragment)}"' in path.read_text("utf-8")
        )

    return [link for link in set(links) if link.startswith("file:") and not lives(urlsplit(link))]


def _links(page):
    return page.locator("article a[href], nav a[href]").evaluate_all("links => links.map(link => link.href)")


@pytest.mark.parametrize("chapter", shipped(), ids=lambda path: path.stem)
def test_a_chapter_has_its_formulas_pictures_folds_and_links(book, visit, chapter):
    cells = nbformat.read(chapter, 4).cells
    stills = sum("image/png" in output.get("data", {}) for cell in cells for output in cell.get("outputs", ()))
    folds = sum(cell.source.count("<details") for cell in cells if cell.cell_type == "markdown")
    with visit((book / f"{chapter.stem}.html").as_uri()) as page:
        expect(page.locator("article mjx-container").first).to_be_attached()
        expect(page.locator("article .math:not(:has(mjx-container))")).to_have_count(0)
        assert page.locator("mjx-merror, mjx-mtext[style*=red]").count() == 0
        assert "$" not in page.locator("article").text_content()
        widths = page.locator("article img").evaluate_all("images => images.map(image => image.naturalWidth)")
        assert len(widths) == stills
        assert all(widths)
        assert page.locator("article details:not([open]):not(.hide)").count() == folds
        assert not _dead(_links(page))


def test_a_lab_with_iterations_plays(book, visit):
    with visit((book / "00_start_here.html").as_uri()) as page:
        assert page.locator("article img").first.get_attribute("src").endswith(".gif")


@pytest.mark.parametrize("module", MODULES)
def test_the_reference_has_every_public_name(book, visit, module):
    with visit((book / f"{module}.html").as_uri()) as page:
        entries = page.locator("dt[id]").evaluate_all("entries => entries.map(entry => entry.id)")
        assert {f"{module}.{name}" for name in importlib.import_module(module).__all__} <= set(entries)
        assert not _dead(_links(page))


def test_search_finds_a_chapter(book, visit):
    with visit(f"{(book / 'search.html').as_uri()}?q=extragradient") as page:
        expect(page.locator("#search-results a[href^='05_']").first).to_be_visible()
