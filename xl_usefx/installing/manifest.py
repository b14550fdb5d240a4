"""The record of what was installed, so that just that can be replaced or removed."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from xl_usefx.errors import UsefxError
from xl_usefx.installing.computer import Computer
from xl_usefx.languages.catalogues import ENGLISH, LANGUAGES
from xl_usefx.messages import Message, bad_input

FORMAT = 2


class DamagedManifestError(UsefxError):
    """Installing again corrects this."""


@dataclass(frozen=True)
class Manifest:
    version: str
    python: Path
    files: tuple[Path, ...]
    folders: tuple[Path, ...]  # that were made for the files
    in_calc: bool
    excel_failed: bool = False  # Excel's test failed, so the next installation need not keep this add-in
    language: str = ENGLISH  # since format 2. setup.nsi reads this line of the file too

    def as_bytes(self) -> bytes:
        return json.dumps({"format": FORMAT, **asdict(self)}, default=str, indent=1).encode()


def manifest_file(computer: Computer) -> Path:
    return computer.folder / "installed.json"


def read_manifest(computer: Computer) -> Manifest | None:
    """None where nothing is installed."""
    file = manifest_file(computer)
    try:
        stored = json.loads(file.read_bytes())
        newer = stored["format"] > FORMAT
        if not newer:
            files, folders = (tuple(map(Path, stored[key])) for key in ("files", "folders"))
            return Manifest(
                stored["version"],
                Path(stored["python"]),
                files,
                folders,
                stored["in_calc"],
                stored.get("excel_failed", False),
                stored["language"] if stored.get("language") in LANGUAGES else ENGLISH,
            )
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (OSError, ValueError, LookupError, TypeError):
        raise DamagedManifestError(
            Message(
                "record-damaged",
                "The record of the installation, {file}, cannot be read. Run the installer again.",
                file=file,
            )
        ) from None
    raise bad_input("newer-installed", "A newer xl_usefx is installed. Use its own installer or uninstaller.")


def installed_language(computer: Computer) -> str:
    """English where nothing is installed, or the record cannot be read."""
    with suppress(UsefxError):
        if installed := read_manifest(computer):
            return installed.language
    return ENGLISH


def replaced_manifest(computer: Computer) -> Manifest | None:
    """As `read_manifest`, for an installation that is to be replaced: a damaged record counts as none."""
    try:
        return read_manifest(computer)
    except DamagedManifestError:
        return None
