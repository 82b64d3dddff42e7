"""The chapters that ship with the package, and the reader's copies of them."""

from pathlib import Path

from vi_lab.cli.errors import CommandError

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds the notebooks inside the package, and a checkout beside it.
SOURCE = _PACKAGE / "notebooks" if (_PACKAGE / "notebooks").is_dir() else _PACKAGE.parent / "notebooks"


def shipped() -> list[Path]:
    """The chapters, in order."""
    if chapters := sorted(SOURCE.glob("[0-9][0-9]_*.ipynb")):
        return chapters
    raise CommandError(f"there are no chapters in {SOURCE}; install vi-lab again")


def chapter(name: str) -> Path:
    """The chapter with this number or name."""
    chapters = shipped()
    for path in chapters:
        if name.zfill(2) in (path.name[:2], path.stem, path.name):
            return path
    raise CommandError(f"there is no chapter or notebook {name!r}; the chapters are 0 to {int(chapters[-1].name[:2])}")


def make_folder(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise CommandError(f"{folder} is a file; name a folder")
    folder.mkdir(parents=True, exist_ok=True)


def _copied(source: Path, target: Path) -> bool:
    try:
        file = target.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(source.read_bytes())
    except BaseException:  # half a chapter would later pass for the reader's own work
        target.unlink()
        raise
    return True


def copy_chapters(folder: Path) -> None:
    """Add the chapters that `folder` lacks, and leave every file that it has."""
    chapters = shipped()
    make_folder(folder)
    kept = [path for path in chapters if not _copied(path, folder / path.name)]
    added = [path.stem for path in chapters if path not in kept]
    if not kept:
        print(f"Copied {len(added)} chapters to {folder.resolve()}")
        return
    print(f"Kept your {len(kept)} of {len(chapters)} chapters in {folder.resolve()}")
    if added:
        print(f"Added {', '.join(added)}")
    copies = {path: folder / path.name for path in kept}
    if own := [path.stem for path, copy in copies.items() if not _same(path, copy)]:
        print(f"These differ from the installed version: {', '.join(own)}")
        print("For a fresh copy of one, rename or delete yours and run this command again.")


def _same(source: Path, copy: Path) -> bool:
    return copy.is_file() and copy.read_bytes() == source.read_bytes()
