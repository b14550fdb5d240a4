"""What each dropped file is. That is told from what it holds, since nobody says which is which."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message
from xl_usefx.reading.grid.cells import Grid, text_of
from xl_usefx.reading.grid.files.opening import read_grids
from xl_usefx.reading.plan.settings import SETTINGS
from xl_usefx.reading.plan.text import FORMAT_NAME
from xl_usefx.study.calls.answers import STAMP

Role = Literal["data", "plan", "calls", "unused"]
ROLE_NAMES: dict[Role, str] = {
    "data": "",
    "plan": Message("page-is-plan", "a saved plan"),
    "calls": Message("page-is-calls", "a call list"),
    "unused": Message("page-is-unused", "not used"),
}
_TOP_ROWS, _TOP_BYTES = 20, 2**14
# Remarks, and then a setting.
_SETTINGS_TEXT = re.compile(
    rf'(\s*#.*\n)*\s*"?({"|".join([FORMAT_NAME, *SETTINGS])})(\..*|\s*)=', re.IGNORECASE
)


@dataclass(frozen=True, eq=False)
class Dropped:
    path: Path
    role: Role
    grids: Sequence[Grid] = ()
    trouble: str = ""

    def unused(self, why: str) -> "Dropped":
        return replace(self, role="unused", trouble=why)


class Files:
    """A file is read once, and is forgotten when it is no longer among those chosen."""

    def __init__(self) -> None:
        self._read: dict[tuple[Path, int, int], dict[str | None, Dropped]] = {}

    def called(self, names: Sequence[str], encoding: str | None = None) -> list[Dropped]:
        keys = [(path, path.stat().st_mtime_ns, path.stat().st_size) for path in map(Path, names)]
        self._read = {key: self._read.get(key, {}) for key in keys}
        for (path, *_), readings in self._read.items():
            if encoding not in readings:
                readings[encoding] = _dropped(path, encoding)
        return [readings[encoding] for readings in self._read.values()]


def _dropped(path: Path, encoding: str | None) -> Dropped:
    with path.open("rb") as file:
        top = file.read(_TOP_BYTES)
    if _SETTINGS_TEXT.match(top.decode("utf-16" if top[:2] == b"\xff\xfe" else "utf-8-sig", "replace")):
        return Dropped(path, "plan")
    try:
        grids = read_grids(path, encoding)
    except UsefxError as error:
        return Dropped(path, "unused", trouble=error.message)
    rows = [list(map(text_of, grid.row(row))) for grid in grids for row in range(min(grid.height, _TOP_ROWS))]
    if any(cell.startswith(STAMP) for row in rows for cell in row):
        return Dropped(path, "calls", grids)
    if any(len(row) > 1 and row[0] == FORMAT_NAME and row[1].isdecimal() for row in rows):
        return Dropped(path, "plan")
    return Dropped(path, "data", grids)
