"""The workbooks that are open in Excel, and the files that a user names in the ribbon's boxes."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from xl_usefx.errors import UsefxError
from xl_usefx.hosts.beside import Beside
from xl_usefx.hosts.excel.onedrive import local_file
from xl_usefx.hosts.excel.registry import WindowsRegistry
from xl_usefx.messages import bad_input, quoted

_PART = re.compile(r'(?:"[^"]*"|[^;])+')
_FILE_NAME = re.compile(r'"[^"]+"|[^=]+\.[A-Za-z]{3,4}')


def files_and_settings(typed: str) -> tuple[list[str], str]:
    """The file names in the settings box, and the rest of it. A name with ; or = in it stands in quotes."""
    parts = [part.strip() for part in _PART.findall(typed)]
    files = [part for part in parts if _FILE_NAME.fullmatch(part)]
    return files, "; ".join(part for part in parts if part and part not in files)


@dataclass(frozen=True)
class Books:
    """As the VBA gives them. In a list, each name ends with a slash."""

    selected: str  # Excel's FullName: a path, a web address, or only a name if it was never saved
    open_names: str
    unsaved_names: str

    @cached_property
    def register(self) -> Path:
        """Only a name, where the selected workbook has no file on this PC."""
        with suppress(UsefxError):
            return _on_this_pc(self.selected)
        return Path(self.selected.rpartition("/")[2])

    def is_unsaved(self, file: Path) -> bool:
        return _is_among(file, self.unsaved_names)

    def refuse_our_own(self) -> None:
        """After a button has opened a workbook, that one is in front, and not the register."""
        for name in filter(None, self.open_names.split("/")):
            if any(kind.of(Path(name)).name == self.register.name for kind in Beside):
                raise bad_input(
                    "not-the-register",
                    "{name} is not the register. Click a cell of {register}, and press the button again.",
                    name=quoted(self.register.name, 80),
                    register=quoted(name, 80),
                )

    def name_for(self, file: Path) -> str:
        """What to put in a box, so that `source` finds the file."""
        name = file.name if file.parent == self.register.parent else str(file)
        return f'"{name}"' if ";" in name or "=" in name else name

    def source(self, typed: str) -> Path:
        """The file to read. A name with no folder is in the register's folder."""
        file = self.register.parent / typed.strip('"')
        if not file.is_absolute():
            raise bad_input(
                "register-has-no-folder",
                "Cannot find {name}, because the register is not saved on this PC. Save the register in "
                "the same folder as that file.",
                name=quoted(file.name, 80),
            )
        if self.is_unsaved(file):
            raise bad_input(
                "not-saved",
                "{name} has changes that are not saved. Save it, and press the button again.",
                name=quoted(file.name, 80),
            )
        return file

    def destination(self, chosen: str) -> Path:
        """The file that a name from Excel's Save As dialog stands for."""
        path = _on_this_pc(chosen if chosen.lower().endswith(".xlsx") else f"{chosen}.xlsx")
        # Excel cannot open two workbooks of one name, so to refuse by name loses nothing, and protects the data.
        if _is_among(path, self.open_names):
            raise bad_input(
                "open-in-excel",
                "{name} is open in Excel, so it cannot be replaced. Choose another name, or save and close it.",
                name=quoted(path.name, 80),
            )
        return path


def _on_this_pc(name: str) -> Path:
    return local_file(name, WindowsRegistry()) if "://" in name else Path(name)


def _is_among(file: Path, names: str) -> bool:
    return file.name.casefold() in names.casefold().split("/")
