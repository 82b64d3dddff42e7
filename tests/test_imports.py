"""The solver loads without the heavy libraries."""

import ast
import graphlib
import subprocess
import sys
from pathlib import Path

import pytest

import vi_lab as vi


def test_importing_and_solving_load_neither_scipy_nor_drawing():
    code = "import sys, vi_lab as vi; vi.solve(vi.gallery.problem('edge')); print(*sys.modules)"
    output = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    loaded = {name.partition(".")[0] for name in output.split()}
    assert "numpy" in loaded and not loaded & {"scipy", "matplotlib", "ipywidgets", "anywidget", "IPython"}


def test_sympy_is_loaded_only_for_a_proof():
    code = (
        "import sys; from vi_lab import labs, theorems; labs.ledger().readout(); theorems.fejer.stress(3);"
        "print('sympy' in sys.modules, theorems.fejer.proved, 'sympy' in sys.modules)"
    )
    output = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert output.split() == ["False", "True", "True"]


def test_the_theorems_import_one_another_without_a_circle():
    imports = {
        path.stem: {
            name.split(".")[2]
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.ImportFrom) and node.module.startswith("vi_lab.theorems")
            for name in (f"{node.module}.{alias.name}" for alias in node.names)
        }
        for path in Path(vi.theorems.__file__).parent.glob("*.py")
    }
    assert "statement" in imports["results"]
    graphlib.TopologicalSorter(imports).prepare()


def test_an_unknown_attribute_is_an_attribute_error():
    with pytest.raises(AttributeError, match="nothing"):
        vi.nothing  # noqa: B018
