"""Seconds from a chapter's kernel being there to its first lab being alive, and to its last."""

import time
from collections.abc import Iterator

from browser import HERE, notebook
from measure import duration, table


def lines() -> Iterator[list[str]]:
    for chapter in sorted(HERE.parent.glob("notebooks/0[045]*.ipynb")):
        with notebook(chapter.name, height=768) as page:
            start = time.perf_counter()
            page.wait_for_function("document.querySelector('.vi-words')")
            first = time.perf_counter() - start
            page.wait_for_function("!document.querySelector('.vi-still:not([hidden])')?.textContent.includes('Waking')")
            yield [chapter.stem, duration(first), duration(time.perf_counter() - start)]


if __name__ == "__main__":
    table(["Chapter", "First lab", "All labs"], lines())
