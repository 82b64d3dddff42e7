"""`vi-lab verify`: every inequality on random cases, and the published tables that are quick to recompute."""

from collections.abc import Callable
from functools import partial

from vi_lab import tables, theorems
from vi_lab.cli.errors import CommandError
from vi_lab.theorems.results import HOLDS, TIGHT

QUICK_TABLES: dict[str, Callable[[], tables.Table]] = {
    f"tables.{make.__name__}({number})": partial(make, number)
    for make, count in ((tables.lecture, 2), (tables.hwy, 4), (tables.appa, 2), (tables.xu, 1))
    for number in range(1, count + 1)
}


def _row(name: str, cases: object, slack: str, verdict: str) -> None:
    print(f"{name:<22}{cases:>6}{slack:>13}  {verdict}")


def _holds(inequality: theorems.Inequality, cases: int, seed: int) -> bool:
    report = inequality.stress(cases, seed)
    slack = f"{report.tightest.margin:.1e}" if report.checks else "-"
    _row(inequality.name, len(report.checks), slack, report.verdict)
    return report.verdict in (HOLDS, TIGHT)


def _agrees(name: str) -> bool:
    try:
        table = QUICK_TABLES[name]()
    except RuntimeError as error:
        _row(name, 0, "-", f"fails ({error})")
        return False
    if table.verdict.startswith("Interrupted"):
        raise KeyboardInterrupt
    summary = table.verdict.replace(":", ".").partition(".")[0].lower()
    _row(name, len(table.rows), "-", f"{'as the workbook says' if table.agrees else 'fails'} ({summary})")
    return table.agrees


def verify(cases: int, seed: int) -> None:
    """Print a row for each check, and raise if any fails."""
    if cases < 1 or seed < 0:
        raise CommandError("--cases must be at least 1, and --seed at least 0")
    _row("check", "cases", "least slack", "verdict")
    passed = {name: _holds(inequality, cases, seed) for name, inequality in theorems.ALL.items()}
    passed |= {name: _agrees(name) for name in QUICK_TABLES}
    print(
        "\nSlack is a fraction of the size of the terms; 0 means equal within rounding. A table's cases are its rows."
    )
    if failed := [name for name, good in passed.items() if not good]:
        raise CommandError(f"{len(failed)} of {len(passed)} checks failed: {', '.join(failed)}")
    print(f"All {len(passed)} checks passed. They are evidence, and no proof.")
