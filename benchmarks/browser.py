"""JupyterLab on the loopback address, in headless Chromium, with a mouse and a stopwatch."""

import json
import math
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gestures import sliders
from playwright.sync_api import Locator, Page, sync_playwright

from vi_lab import labs
from vi_lab.cli.environment import jupyter_variables

HERE = Path(__file__).resolve().parent
MAIN_LABS = [next(lab for make in chapter if sliders(lab := make())) for chapter in labs.BY_CHAPTER.values()]
REST = 450  # milliseconds without a picture, after which a lab has sent its last

_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
_NOTEBOOK = "jupyterapp.shell.currentWidget"


@contextmanager
def _server(folder: Path) -> Iterator[str]:
    """Serve a notebook of two empty cells, and give its address."""
    cell: object = {"cell_type": "code", "source": "", "metadata": {}, "outputs": [], "execution_count": None}
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = {"cells": [cell] * 2, "metadata": kernel, "nbformat": 4, "nbformat_minor": 4}
    (folder / "bench.ipynb").write_text(json.dumps(notebook), encoding="utf-8")
    shutil.copy(HERE / "interact.py", folder)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port, token = free.getsockname()[1], secrets.token_hex()
    private = {name: str(folder) for name in ("JUPYTERLAB_WORKSPACES_DIR", "JUPYTERLAB_SETTINGS_DIR")}
    options = ["--no-browser", "--allow-root", "--expose-app-in-browser", "--ip=127.0.0.1", f"--port={port}"]
    server = subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", *options, "--ServerApp.port_retries=0"],
        stderr=subprocess.DEVNULL,
        cwd=folder,
        env=os.environ | jupyter_variables() | private | {"JUPYTER_TOKEN": token, "VI_LAB_DISPLAY": "live"},
    )
    try:
        for _ in range(600):
            with socket.socket() as client:
                if client.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        else:
            sys.exit("JupyterLab did not start within a minute")
        yield f"http://127.0.0.1:{port}/lab/tree/bench.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait(30)


@contextmanager
def notebook() -> Iterator[Page]:
    """The open notebook, in a window tall enough to show all its outputs."""
    if not (chromium := shutil.which("chromium")):
        sys.exit("this benchmark needs chromium on the PATH")
    with tempfile.TemporaryDirectory() as folder, _server(Path(folder)) as address, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=_FLAGS)
        page = browser.new_page(viewport={"width": 1440, "height": 1500})
        page.add_init_script(path=HERE / "probe.js")
        page.goto(address)
        idle = f"window.{_NOTEBOOK.replace('.', '?.')}?.sessionContext?.session?.kernel?.status === 'idle'"
        page.wait_for_function(idle, timeout=90_000)
        yield page
        browser.close()


def run(page: Page, *sources: str) -> list[Locator]:
    """Run some code in the first cells, wait for their pictures, and give the cells."""
    page.evaluate(
        f"""async (sources) => {{
            {_NOTEBOOK}.content.widgets.forEach((cell, i) => cell.model.sharedModel.setSource(sources[i] ?? ""));
            await jupyterapp.commands.execute("notebook:run-all-cells");
        }}""",
        sources,
    )
    cells = [page.locator(".jp-CodeCell").nth(i) for i in range(len(sources))]
    for cell in cells:
        cell.locator("canvas, img").first.wait_for()
    delays(page, REST, expected=False)
    return cells


def delays(page: Page, quiet: int, expected: bool = True) -> list[float]:
    return page.evaluate("([quiet, expected]) => probe.delays(quiet, expected)", [quiet, expected])


def grab(page: Page, handle: Locator) -> tuple[float, float]:
    """Press the mouse on the middle of a handle."""
    handle.scroll_into_view_if_needed()
    box = handle.bounding_box()
    assert box
    page.mouse.move(x := box["x"] + box["width"] / 2, y := box["y"] + box["height"] / 2)
    page.mouse.down()
    page.wait_for_timeout(100)  # JupyterLab selects the cell
    return x, y


def nudge(page: Page, handle: Locator, pixels: int, quiet: int = REST) -> float:
    """Seconds from one small move of a handle to the changed picture."""
    x, y = grab(page, handle)
    page.mouse.move(x + pixels, y)
    latency = delays(page, quiet)[0]
    page.mouse.up()
    return latency


def track(handle: Locator) -> int:
    """The length of a slider, in pixels."""
    return handle.evaluate("handle => handle.closest('.noUi-base').offsetWidth")


def first_slider(cell: Locator, lab: labs.Lab) -> tuple[Locator, int]:
    """The handle of a lab's first slider, and a small move toward its farther end that changes its value."""
    control = next(iter(sliders(lab).values()))
    slider = cell.locator(".widget-slider").filter(has=cell.page.get_by_text(control.label, exact=True))
    handle = slider.locator(".noUi-handle")
    low, now, high = (float(handle.get_attribute(f"aria-value{end}") or 0) for end in ("min", "now", "max"))
    pixels = max(3, math.ceil(track(handle) * control.step / (high - low)))
    return handle, pixels if now < (low + high) / 2 else -pixels
