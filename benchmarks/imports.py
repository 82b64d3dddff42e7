"""`import vi_lab` against `import numpy`, each in a new interpreter whose own start is not counted."""

import os
import statistics
import subprocess
import sys
import tempfile

from measure import ratio, report


def import_time(module: str, cache: str) -> float:
    """With compiled bytecode, as after an ordinary install, whatever the environment says."""
    variables = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": cache}
    code = f"import time; start = time.perf_counter(); import {module}; print(time.perf_counter() - start)"
    return float(subprocess.check_output([sys.executable, "-c", code], env=variables, timeout=60))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as cache:
        times = [(import_time("vi_lab", cache), import_time("numpy", cache)) for _ in range(22)][1:]
    ours, numpy = map(statistics.median, zip(*times, strict=True))
    report([ratio("`import vi_lab` / `import numpy`", ours, numpy)])
