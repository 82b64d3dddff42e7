"""The Jupyter settings that the commands run with. They are the files in the folder `jupyter` beside this one.

Its kernel comes before any other named python3, and Jupyter starts it with the Python that is running: the one
that holds vi_lab. Its other files turn off news and update checks, hold the extension that wakes labs, and give
Voilà a page for the lecture hall.
"""

import os
from pathlib import Path

SETTINGS = Path(__file__).resolve().parent / "jupyter"


def jupyter_variables() -> dict[str, str]:
    """The environment variables that put these settings ahead of the reader's own, which still apply."""
    return {
        name: os.pathsep.join(filter(None, [str(SETTINGS), os.environ.get(name)]))
        for name in ("JUPYTER_PATH", "JUPYTER_CONFIG_PATH")
    }
