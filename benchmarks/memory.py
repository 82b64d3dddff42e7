"""A real kernel's memory over 2,000 changes to a live lab, and over 50 runs of the cell that shows one.

Growth is taken over the second half, when the caches have filled. Keeping one JPEG a change would add 60 MB
there, and keeping one figure a run 100 MB.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from jupyter_client.manager import start_new_kernel
from measure import Row, report

from vi_lab.cli.environment import jupyter_variables

SETUP = "import gc, itertools, psutil, gestures; from vi_lab import labs"
RESIDENT = "gc.collect(); print(psutil.Process().memory_info().rss / 1e6)"
CHANGES = """
for _ in range(200):
    name, values = next(moves)
    lab.set(**{name: next(values)})
"""


def execute(client: Any, code: str, cell: str = "other") -> str:
    """Run code as JupyterLab does, naming its cell, and give what it printed."""
    request = client.session.msg("execute_request", {"code": code, "silent": False}, metadata={"cellId": cell})
    client.shell_channel.send(request)
    printed = ""
    while True:
        message = client.get_iopub_msg(timeout=120)
        content = message["content"] if message["parent_header"].get("msg_id") == request["msg_id"] else {}
        if "evalue" in content:
            raise RuntimeError("\n".join(content["traceback"]))
        if content.get("execution_state") == "idle":
            return printed
        printed += content.get("text", "")


@contextmanager
def kernel() -> Iterator[Any]:
    os.environ.update(jupyter_variables(), VI_LAB_DISPLAY="live")
    manager, client = start_new_kernel(cwd=Path(__file__).resolve().parent)
    try:
        execute(client, SETUP)
        yield client
    finally:
        client.stop_channels()
        manager.shutdown_kernel()


def growth(what: str, sizes: list[float]) -> Row:
    first, middle, last = sizes[0], sizes[len(sizes) // 2 - 1], sizes[-1]
    detail = f"{first:.0f} MB after a tenth, {middle:.0f} at half, {last:.0f} at the end"
    return Row(what, detail, round(last - middle, 1) + 0.0, most=5, unit=" MB")


def changes(name: str) -> Row:
    with kernel() as client:
        execute(client, f"lab = labs.{name}(); display(lab)", "lab")
        execute(client, "moves = itertools.cycle([(n, gestures.positions(lab, n)) for n in gestures.movable(lab)])")
        return growth(f"2,000 changes to `{name}`", [float(execute(client, CHANGES + RESIDENT)) for _ in range(10)])


def reruns(name: str) -> Row:
    with kernel() as client:
        sizes = []
        for _ in range(10):
            for _ in range(5):
                execute(client, f"labs.{name}()", "lab")
            sizes.append(float(execute(client, RESIDENT)))
        return growth(f"50 runs of `labs.{name}()`", sizes)


if __name__ == "__main__":
    report([changes("race"), reruns("race")])
