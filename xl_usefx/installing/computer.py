"""The user's computer: its system, where our files go, and which spreadsheet programs are open."""

import os
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from xl_usefx.hosts.calc.office import Office, is_root
from xl_usefx.installing.processes import running_programs
from xl_usefx.libreoffice import find_soffice
from xl_usefx.messages import bad_input, listed

System = Literal["windows", "macos", "linux"]

_SYSTEMS: dict[str, System] = {"win32": "windows", "darwin": "macos"}


@dataclass(frozen=True)
class Computer:
    system: System
    variables: Mapping[str, str]
    office: Office | None  # LibreOffice, where it is installed

    @classmethod
    def this(cls) -> "Computer":
        home = Path(os.environ.get("HOME", "/"))
        if is_root() and "SUDO_USER" in os.environ and home.is_dir() and home.stat().st_uid:
            raise bad_input(
                "no-sudo",
                "Run this without sudo. With sudo, it would leave files in your folders that only root can change.",
            )
        soffice = find_soffice()
        return cls(_SYSTEMS.get(sys.platform, "linux"), os.environ, Office(soffice) if soffice else None)

    @property
    def folder(self) -> Path:
        """Our own folder. On Windows it is one that neither OneDrive nor a roaming profile moves."""
        if self.system == "windows":
            return self._named("LOCALAPPDATA") / "xl_usefx"
        if self.system == "macos":
            return self._named("HOME") / "Library" / "Application Support" / "xl_usefx"
        chosen = Path(self.variables.get("XDG_DATA_HOME", ""))
        return (chosen if chosen.is_absolute() else self._named("HOME") / ".local" / "share") / "xl_usefx"

    @property
    def excel_folder(self) -> Path:
        """Excel opens and trusts the add-ins here, with no registry entry."""
        return self._named("APPDATA") / "Microsoft" / "Excel" / "XLSTART"

    @property
    def launcher_folder(self) -> Path:
        if self.system == "windows":
            return self._named("APPDATA") / "Microsoft" / "Windows" / "Start Menu" / "Programs" / "xl_usefx"
        return self._named("HOME") / ".local" / "bin"

    @property
    def send_to_folder(self) -> Path:
        return self._named("APPDATA") / "Microsoft" / "Windows" / "SendTo"

    def refuse_while_open(self) -> None:
        """An open spreadsheet program holds on to the add-in and its Python."""
        programs = {"excel.exe": "Excel"} if self.system == "windows" else {}
        if self.office and self.office.takes_addins:
            programs["soffice" if self.system == "macos" else "soffice.bin"] = "LibreOffice"
        running = running_programs()
        if names := [name for process, name in programs.items() if process in running]:
            raise bad_input(
                "programs-open",
                "Save your work, close {programs}, and try again. Nothing was changed. "
                "If no window is open, restart the computer.",
                programs=listed(names, "and"),
            )

    def _named(self, variable: str) -> Path:
        folder = Path(self.variables.get(variable, ""))
        if not folder.is_absolute():
            raise bad_input(
                "no-own-folders",
                "Your own folders cannot be found: {variable} is not set. Sign in as yourself.",
                variable=variable,
            )
        return folder
