"""Call a reader's function, and stop it if it does not return."""

import ctypes
import threading
from collections.abc import Callable
from concurrent.futures import Future

import numpy as np

SECONDS = 3.0


class Endless(Exception):
    """The function had not returned after `SECONDS`."""


def called(function: Callable[..., object], *arguments: object) -> object:
    """The function's value, or the exception that it raised.

    It runs in a thread of its own, which frees the caller on any system, even if the function is asleep.
    """
    outcome: Future[object] = Future()

    def work() -> None:
        try:
            with np.errstate(all="ignore"):
                outcome.set_result(function(*arguments))
        except SystemExit:
            outcome.set_exception(RuntimeError("the function called exit()"))
        except BaseException as error:
            outcome.set_exception(error)

    worker = threading.Thread(target=work, name="vi-lab exercise", daemon=True)
    worker.start()
    try:
        worker.join(SECONDS)
        if not outcome.done():
            raise Endless
        return outcome.result()
    finally:
        if not outcome.done():
            _stop(worker)


def _stop(worker: threading.Thread) -> None:
    """Raise SystemExit in the thread; and again, since a bare `except:` inside the loop may swallow it."""
    for _ in range(100):
        if not worker.is_alive():
            return
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(worker.ident or 0), ctypes.py_object(SystemExit))
        worker.join(0.005)
