"""`vi-lab book`: the workbook as a static site, built by Sphinx and MyST-NB."""

import importlib
import inspect
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from vi_lab.cli.chapters import make_folder, shipped
from vi_lab.cli.environment import jupyter_variables
from vi_lab.cli.errors import CommandError, require

_SITE = Path(__file__).resolve().parent / "site"
MODULES = ("vi_lab", *(f"vi_lab.{name}" for name in ("gallery", "models", "theorems", "tables", "labs", "exercises")))
# BLAS threads that wait for a busy core are far slower than none.
_ONE_THREAD = dict.fromkeys(
    ["OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"
)


def _entry(module: str, name: str) -> str:
    value = getattr(importlib.import_module(module), name)
    if inspect.isclass(value):
        return f".. autoclass:: {name}\n   :members:\n   :inherited-members: tuple, BaseException\n"
    if inspect.isfunction(value):
        return f".. autofunction:: {name}\n"
    if inspect.ismodule(value):
        text = inspect.getdoc(value) or ""
    else:
        text = ", ".join(map(str, value)) if isinstance(value, dict | tuple) else repr(value)
    return f".. py:data:: {name}\n\n   .. code-block:: text\n\n" + "".join(f"      {x}\n" for x in text.splitlines())


def reference(module: str) -> str:
    """The page of one module's public names, in reStructuredText."""
    entries = [_entry(module, name) for name in importlib.import_module(module).__all__]
    return "\n".join([module, "=" * len(module), "", f".. automodule:: {module}\n", *entries])


def build_book(folder: Path) -> None:
    """Run every chapter and write the site to a new or empty folder. Any warning is a failure."""
    require("book", "myst_nb", "sphinx_book_theme", "sphinx-mathjax-offline")
    if folder.is_dir() and any(folder.iterdir()):
        raise CommandError(f"{folder} is not empty; name a new folder, or delete this one first")
    chapters = shipped()
    make_folder(folder)
    with tempfile.TemporaryDirectory(prefix="vi-lab-", ignore_cleanup_errors=True) as temporary:
        source, built = Path(temporary) / "source", Path(temporary) / "built"
        shutil.copytree(_SITE, source, copy_function=shutil.copyfile, ignore=shutil.ignore_patterns("__pycache__"))
        for path in chapters:
            shutil.copyfile(path, source / path.name)
        for module in MODULES:
            (source / f"{module}.rst").write_text(reference(module), encoding="utf-8")
        print(f"Running {len(chapters)} chapters and drawing their animations. This takes a few minutes.")
        sphinx = [sys.executable, "-X", "utf8", "-m", "sphinx"]
        command = [*sphinx, "-M", "html", str(source), str(built), "-W", "--keep-going", "-q"]
        variables = os.environ | _ONE_THREAD | jupyter_variables() | {"VI_LAB_DISPLAY": "animation"}
        if subprocess.run(command, env=variables, check=False).returncode:
            raise CommandError("the book was not written, because of the warnings or errors above")
        shutil.copytree(built / "html", folder, dirs_exist_ok=True)
    print(f"Open {(folder / 'index.html').resolve()}")
