"""The files that describe the installation agree with each other."""

import re
import tomllib

import yaml
from packaging.specifiers import SpecifierSet


def test_environment_yml_has_the_requirements_of_pyproject(root):
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    *conda, last = yaml.safe_load((root / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
    python, *conda = conda
    assert re.fullmatch(r"python=3\.\d+", python)  # Binder reads nothing but an exact version
    assert SpecifierSet(project["requires-python"]).contains(python.removeprefix("python="))
    named_as_for_pip = {requirement.replace("-base", "").replace("_", "-") for requirement in conda}
    assert named_as_for_pip == {"pip", *project["dependencies"]}
    assert last == {"pip": ["."]}


def test_whatever_a_reader_installs_has_a_lower_bound(root):
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    for requirement in (*project["dependencies"], *extras["present"], *extras["book"]):
        assert re.fullmatch(r"[\w-]+>=[\d.]+", requirement)
