"""Which files of a folder hold a clinic's data, and what each clinic is called."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from zipfile import ZipFile

from xl_usefx.errors import UsefxError
from xl_usefx.messages import bad_input
from xl_usefx.output import PathLike
from xl_usefx.reading.grid.files.opening import read_grids
from xl_usefx.reading.templates import open_template
from xl_usefx.seal import is_unchanged

Paths = PathLike | Iterable[PathLike]
SHARE_SHEET = "xl_usefx share"  # never translated: a share file is known by it
_NOT_DATA = {
    *(".pdf", ".png", ".jpg", ".jpeg", ".gif", ".svg", ".doc", ".docx", ".odt", ".ppt", ".pptx", ".md"),
    *(".ini", ".db", ".lnk", ".url", ".tmp", ".bak", ".log", ".json", ".exe", ".bat", ".xlam", ".oxt"),
}
_BESIDE = re.compile(
    r"(.* )?(settings|plan|calls|report|due|activity|wall)|.*-kept-\d{4}-\d\d-\d\d(-\d+)?", re.I
)
_SHARE_ENDING = re.compile(r"[ _.-]share$", re.I)
# The first headings of the tables that the commands write.
_OUR_TABLES = (
    {"group", "month", "measure", "rate"},
    {"group", "observed", "expected"},
    {"period", "episodes", "rate"},
    {"period", "measure", "count"},
    {"id", "due", "state"},
    {"term", "level", "ratio"},
    {"woman", "method", "entry", "month", "status"},
    {"column", "meaning", "values"},
)
_MOST_BYTES = 2**16  # that are looked at


def files_in(paths: Sequence[Path]) -> tuple[list[Path], list[Path]]:
    """The files to read, and those that are passed over. A file that is named is always read."""
    files, passed_over = [], []
    for path in paths:
        if not path.is_dir():
            files.append(path)
            continue
        inside = sorted(each for each in path.iterdir() if not each.name.startswith((".", "~")))
        stems = {each.stem.casefold() for each in inside}
        data = [each for each in inside if _may_hold_data(each, stems)]
        if not data:
            raise bad_input(
                "district-empty-folder",
                "The folder {folder} has no register or share file. Put a file from each clinic in it.",
                folder=str(path),
            )
        files += data
        passed_over += [each for each in inside if each not in data]
    return files, passed_over


def as_paths(paths: Paths) -> list[Path]:
    return list(map(Path, [paths] if isinstance(paths, str | os.PathLike) else paths))


def is_district(paths: Paths) -> bool:
    """Whether there is a folder or a share file among them."""
    return any(path.is_dir() or is_share_file(path) for path in as_paths(paths))


def is_share_file(path: Path) -> bool:
    if path.suffix.casefold() in (".ods", ".xls") and _SHARE_ENDING.search(path.stem):  # it was saved again
        with suppress(UsefxError):
            return any(grid.sheet == SHARE_SHEET for grid in read_grids(path))
    return f'name="{SHARE_SHEET}"'.encode() in _part(path, "xl/workbook.xml")


def plan_beside(path: Path) -> Path | None:
    names = (f"{path.stem} {word}{end}" for word in ("settings", "plan") for end in (".xlsx", ".txt"))
    return next(filter(Path.is_file, map(path.with_name, names)), None)


def clinic_name(path: Path) -> str:
    """As the file is called, without ".xlsx" or " share"."""
    return _SHARE_ENDING.sub("", path.stem).strip() or path.stem


def names_of(files: Sequence[Path]) -> list[str]:
    """Where two would have one name, they keep their endings, and then their folders too."""
    names = list(map(clinic_name, files))
    for longer in (lambda path: path.name, lambda path: f"{path.resolve().parent.name}/{path.name}", str):
        times = Counter(map(str.casefold, names))
        names = [
            longer(path) if times[name.casefold()] > 1 else name
            for name, path in zip(names, files, strict=True)
        ]
    return names


def _may_hold_data(path: Path, stems: set[str]) -> bool:
    if not path.is_file() or path.suffix.casefold() in _NOT_DATA:
        return False
    if named := _BESIDE.fullmatch(path.stem):
        # "Palm report.xlsx" is ours if Palm's register is there. If not, it may be what Palm sent.
        register = (named[1] or "").strip().casefold()
        if register in stems or (named[2] or "").casefold() in ("settings", "plan", ""):
            return False
    return is_share_file(path) or not _is_our_output(path)


def _is_our_output(path: Path) -> bool:
    """A template that someone has typed in is data, and so is the demonstration's register."""
    with suppress(OSError, UsefxError):
        if b">xl_usefx</dc:creator>" not in _part(path, "docProps/core.xml"):
            with path.open("rb") as file:
                return _is_our_table(
                    file.readline(_MOST_BYTES).decode("utf-8-sig", "replace").strip().split(",")
                )
        grids = read_grids(path)
        if open_template(grids):
            return is_unchanged(path.read_bytes())
        return len(grids) > 1 or not grids[0].height or _is_our_table(grids[0].row(0))
    return False


def _is_our_table(headings: Sequence[object]) -> bool:
    return any(ours <= set(headings) for ours in _OUR_TABLES)


def _part(path: Path, name: str) -> bytes:
    """The beginning of a part of a workbook. Empty for any other file: the reader says what is wrong with it."""
    if not path.is_file():  # a pipe can be read only once
        return b""
    with suppress(Exception), ZipFile(path) as archive, archive.open(name) as part:
        return part.read(_MOST_BYTES)
    return b""
