"""`vi-lab copy`, and the copying that every start does."""

import os
import subprocess
import sys

import pytest

from vi_lab.cli import chapters, main


def test_copy_gives_every_chapter_and_nothing_that_would_pair_it(tmp_path, root):
    assert main(["copy", str(tmp_path / "new" / "folder")]) == 0
    copies = {path.name: path.read_bytes() for path in (tmp_path / "new" / "folder").iterdir()}
    assert len(copies) == 10
    assert copies == {path.name: path.read_bytes() for path in root.glob("notebooks/*.ipynb")}


def test_an_upgrade_keeps_edits_adds_chapters_and_says_how_to_start_afresh(tmp_path, monkeypatch, capsys):
    source, mine = tmp_path / "source", tmp_path / "mine"
    source.mkdir()
    monkeypatch.setattr(chapters, "SOURCE", source)
    (source / "00_old.ipynb").write_bytes(b"first edition")
    main(["copy", str(mine)])
    (mine / "00_old.ipynb").write_bytes(b"my notes")
    (source / "00_old.ipynb").write_bytes(b"second edition")
    (source / "01_new.ipynb").write_bytes(b"new")
    capsys.readouterr()

    assert main(["copy", str(mine)]) == 0
    assert (mine / "00_old.ipynb").read_bytes() == b"my notes"
    assert (mine / "01_new.ipynb").read_bytes() == b"new"
    said = capsys.readouterr().out
    assert "Added 01_new" in said
    assert "differ from the installed version: 00_old\n" in said
    assert "rename or delete yours" in said

    (mine / "00_old.ipynb").rename(mine / "notes.ipynb")
    main(["copy", str(mine)])
    assert (mine / "00_old.ipynb").read_bytes() == b"second edition"


def test_a_failed_copy_leaves_no_half_chapter(tmp_path, monkeypatch):
    (tmp_path / "source" / "00_unreadable.ipynb").mkdir(parents=True)
    monkeypatch.setattr(chapters, "SOURCE", tmp_path / "source")
    assert main(["copy", str(tmp_path / "mine")]) == 1
    assert not list((tmp_path / "mine").iterdir())


@pytest.mark.parametrize(
    "locale", [{"PYTHONIOENCODING": "cp1252"}, {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}]
)
def test_a_folder_name_need_not_fit_the_locale(tmp_path, locale):
    folder = tmp_path / "mes études 变分"
    command = [sys.executable, "-m", "vi_lab", "copy", str(folder)]
    subprocess.run(command, env=os.environ | locale, check=True, timeout=60)
    assert (folder / "00_start_here.ipynb").is_file()


@pytest.mark.parametrize("name", ["5", "05", "05_pc_versus_eg", "05_pc_versus_eg.ipynb"])
def test_a_chapter_is_found_by_number_or_name(name):
    assert chapters.chapter(name).name == "05_pc_versus_eg.ipynb"
