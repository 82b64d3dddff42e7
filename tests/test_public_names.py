"""Readers' programs and saved chapters use these names, so none may go. Add new ones to public_names.txt."""

import inspect
from pathlib import Path

import vi_lab as vi
from vi_lab.exercises.bank import BANK
from vi_lab.methods.registry import METHODS


def public_names():
    for module in (vi, vi.gallery, vi.models, vi.tables, vi.theorems, vi.labs, vi.exercises):
        for name in module.__all__:
            value = getattr(module, name)
            takes = inspect.isfunction(value) or (module is vi and inspect.isclass(value) and hasattr(value, "project"))
            yield f"{module.__name__}.{name}", list(inspect.signature(value).parameters) if takes else []
    for name, method in METHODS.items():
        yield f"method:{name}", list(method.defaults)
    yield "exercises", list(BANK)
    yield "gallery", list(vi.gallery.NAMES)


def test_every_released_name_and_argument_is_still_there():
    now = dict(public_names())
    lines = Path(__file__).with_name("public_names.txt").read_text(encoding="utf-8").splitlines()
    assert len(lines) > 100
    assert [name for name, *arguments in map(str.split, lines) if name not in now or {*arguments} - {*now[name]}] == []
