"""The waits in a lecture: parameter maps, stress tests and searches for a counterexample."""

import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial

from measure import Row, duration, report, seconds

from vi_lab import labs, theorems

MAPS = {"parameter_map": "problem", "sensitivity": "problem", "winner_map": "problem", "break_it": "fault"}


def first_frame(name: str, settings: dict[str, object]) -> None:
    labs.ALL[name](**settings).scene().layers()


def slowest(what: str, jobs: dict[str, Callable[[], object]], rounds: int) -> Row:
    times = {name: min(seconds(job, time.thread_time) for _ in range(rounds)) for name, job in jobs.items()}
    worst = max(times, key=times.__getitem__)
    detail = f"median {duration(statistics.median(times.values()))} of {len(times)}; slowest: {worst}"
    return Row(what, detail, times[worst], unit=" s")


def rows() -> Iterator[Row]:
    for name, setting in MAPS.items():
        menu = labs.ALL[name]().controls[setting]
        assert isinstance(menu, labs.Choice)
        yield slowest(f"`{name}`, each choice", {o: partial(first_frame, name, {setting: o}) for o in menu.options}, 3)
    yield slowest("First frame of every lab", {f"`{name}`": partial(first_frame, name, {}) for name in labs.ALL}, 2)
    yield slowest("`stress()`, 1,000 cases", {f"`{name}`": claim.stress for name, claim in theorems.ALL.items()}, 1)


if __name__ == "__main__":
    report(rows())
