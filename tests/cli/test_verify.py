"""`vi-lab verify` passes on the real thing, and fails on a false statement."""

from dataclasses import replace

from vi_lab import tables, theorems
from vi_lab.cli import main, verify


def rows(capsys):
    return {line.split()[0]: line.split()[1:] for line in capsys.readouterr().out.splitlines() if line}


def test_every_inequality_and_table_has_a_row(capsys):
    assert main(["verify", "--cases", "5"]) == 0
    found = rows(capsys)
    for name in theorems.ALL:
        cases, slack, verdict = found[name]
        assert (cases, float(slack) >= 0, verdict in ("holds", "tight")) == ("5", True, True)
    assert len([name for name in found if name.startswith("tables.")]) == 9


def test_a_false_inequality_fails(monkeypatch, capsys):
    backwards = replace(theorems.nonexpansive, sides=lambda case: theorems.nonexpansive.sides(case)[::-1])
    monkeypatch.setattr(theorems, "ALL", {"nonexpansive": backwards})
    monkeypatch.setattr(verify, "QUICK_TABLES", {})
    assert main(["verify", "--cases", "20"]) == 1
    _, slack, verdict = rows(capsys)["nonexpansive"]
    assert float(slack) < 0
    assert verdict == "fails"


def test_a_table_that_disagrees_fails(monkeypatch, capsys):
    monkeypatch.setattr(theorems, "ALL", {})
    monkeypatch.setattr(verify, "QUICK_TABLES", {"wrong": lambda: replace(tables.hwy(1), agrees=False)})
    assert main(["verify"]) == 1
    assert "1 of 1 checks failed: wrong" in capsys.readouterr().err
