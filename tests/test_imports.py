"""The solver loads without the heavy libraries."""

import subprocess
import sys

import pytest

import vi_lab as vi


def test_importing_and_solving_load_neither_scipy_nor_drawing():
    code = "import sys, vi_lab as vi; vi.solve(vi.gallery.problem('edge')); print(*sys.modules)"
    output = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    loaded = {name.partition(".")[0] for name in output.split()}
    assert "numpy" in loaded and not loaded & {"scipy", "matplotlib", "ipywidgets", "anywidget", "IPython"}


def test_an_unknown_attribute_is_an_attribute_error():
    with pytest.raises(AttributeError, match="nothing"):
        vi.nothing  # noqa: B018
