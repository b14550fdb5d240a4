"""Driving LibreOffice's own programs: adding and removing the add-in, and calculating a file."""

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from xl_usefx.hosts.calc.names import ADDIN_FILE_NAME, IDENTIFIER
from xl_usefx.messages import bad_input, quoted
from xl_usefx.output import write_whole

_SECONDS = 300


def is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


@dataclass(frozen=True)
class Office:
    """LibreOffice with the user's own profile, or with a separate one in the folder `profile`."""

    soffice: Path
    profile: Path | None = None

    @property
    def takes_addins(self) -> bool:
        """LibreOffice lets root add extensions only for all users, which is not ours to do."""
        return self.profile is not None or not is_root()

    def add(self, oxt: bytes) -> None:
        """Add the add-in, in place of any earlier one."""
        with TemporaryDirectory(prefix="usefx-") as folder:
            write_whole(Path(folder, ADDIN_FILE_NAME), oxt)
            self._unopkg("add", "--force", str(Path(folder, ADDIN_FILE_NAME)))

    def remove(self) -> None:
        if self.has_addin():
            self._unopkg("remove", IDENTIFIER)

    def has_addin(self) -> bool:
        return IDENTIFIER in self._unopkg("list").split()

    def convert(self, file: Path, kind: str, folder: Path) -> Path:
        """Open a file, and save it in `folder` as a `kind` such as "ods"."""
        self._run(self.soffice, "--headless", "--convert-to", kind, "--outdir", str(folder), str(file))
        converted = folder / f"{file.stem}.{kind}"
        if not converted.is_file():
            raise bad_input(
                "office-cannot-open",
                "LibreOffice could not open {file}. Close LibreOffice, and check that Calc is installed.",
                file=file.name,
            )
        return converted

    def _unopkg(self, command: str, *arguments: str) -> str:
        folders = (self.soffice.resolve().parent, self.soffice.parent)
        names = ("unopkg.com", "unopkg")  # on Windows, only the .com writes to a pipe
        program = next(
            (folder / name for folder in folders for name in names if (folder / name).is_file()), None
        )
        if program is None:
            raise bad_input(
                "no-unopkg",
                "The program unopkg is missing from the folder of {soffice}. LibreOffice needs it to add "
                "extensions.",
                soffice=self.soffice,
            )
        shared = ["--shared"] if self.profile and is_root() else []
        return self._run(program, command, *shared, *arguments)

    def _run(self, program: Path, *arguments: str) -> str:
        command = [str(program), *arguments]
        if self.profile:
            command.append(f"-env:UserInstallation={(self.profile / 'own').as_uri()}")
            command.append(f"-env:UNO_SHARED_PACKAGES_CACHE={(self.profile / 'shared').as_uri()}")
        try:
            done = subprocess.run(
                command, stdin=subprocess.DEVNULL, capture_output=True, env=_variables(), timeout=_SECONDS
            )
        except OSError as error:
            raise bad_input(
                "office-cannot-start",
                "LibreOffice's {program} cannot start ({why}).",
                program=program.stem,
                why=error.strerror,
            ) from None
        except subprocess.TimeoutExpired:
            raise bad_input(
                "office-too-slow",
                "LibreOffice's {program} did not finish in {seconds} seconds.",
                program=program.stem,
                seconds=_SECONDS,
            ) from None
        if done.returncode:
            raise bad_input(
                "office-failed",
                "LibreOffice's {program} failed: {why}.",
                program=program.stem,
                why=quoted(_text(done.stderr), 200),
            )
        return _text(done.stdout)


def _variables() -> dict[str, str]:
    """Debian's LibreOffice takes its Python's place from the search path, and dies in a virtual environment's."""
    variables = {
        name: value for name, value in os.environ.items() if name not in ("PYTHONHOME", "PYTHONPATH")
    }
    if sys.platform == "linux":
        variables["PATH"] = f"/usr/bin:{variables.get('PATH', os.defpath)}"
    return variables


def _text(output: bytes) -> str:
    """On Windows, unopkg may write UTF-16."""
    return output.replace(b"\0", b"").decode(errors="replace")
