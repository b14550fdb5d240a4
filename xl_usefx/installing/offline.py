"""The offline folder: the installers and every wheel that Windows needs, for a USB stick."""

import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

import xl_usefx
from xl_usefx.installing.changes import Changes
from xl_usefx.installing.kit import KEPT_KIT, WHEELS, copy_kit, run_pip
from xl_usefx.messages import Message, bad_input

LOCK = Path(__file__).with_name("windows_wheels.txt")
_NOT_FREE = ("xlwings/pro/", "xlwings/xlwingslib")  # xlwings PRO, which we neither use nor may hand on


def make_offline_folder(folder: Path, tell: Callable[[str], object]) -> None:
    """Fill a new or empty folder, whole or not at all. `tell` is given a line at each slow step."""
    kit = _own_kit()
    try:
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise bad_input(
                "folder-not-empty",
                "{folder} is not an empty folder. Give a new name, such as {other}.",
                folder=folder,
                other=folder / "xl_usefx",
            )
        with Changes() as changes:
            changes.make_folder(folder)
            changes.callback(_empty, folder)
            ours = copy_kit(kit, folder, Path(sys.executable))
            for python in locked():
                tell(
                    Message(
                        "fetching",
                        "Downloading the packages for Python {version} on 64-bit Windows.",
                        version=python,
                    )
                )
                fetch_needs(ours, python)
            changes.keep()
    except OSError as error:
        raise bad_input(
            "cannot-fill",
            "Cannot fill {folder} ({why}). It needs 500 MB of free space.",
            folder=folder,
            why=error.strerror,
        ) from None


def _own_kit() -> Path:
    for kit in (Path(xl_usefx.__file__).parents[1] / "install", Path(sys.prefix) / KEPT_KIT):
        if (kit / "start.py").is_file():
            return kit
    raise bad_input(
        "no-kit",
        "This copy of xl_usefx came without its installers. If you have xl_usefx-setup.exe, copy that file: "
        "it needs no internet. If not, run this command from the project's folder.",
    )


def locked() -> dict[str, dict[str, str]]:
    """For each version of Python, the file name and the SHA-256 of each wheel."""
    wheels: dict[str, dict[str, str]] = {}
    for line in LOCK.read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            name, sha256, *pythons = line.split()
            for python in pythons:
                wheels.setdefault(python, {})[name] = sha256
    return dict(sorted(wheels.items()))


def fetch_needs(ours: Path, python: str) -> None:
    """Put beside our wheel all that it needs on Windows. pip refuses a file that has not the locked hash."""
    wanted = [
        "{}=={} --hash=sha256:{}".format(*name.split("-")[:2], sha256)
        for name, sha256 in locked()[python].items()
        if not (ours.parent / name).exists()
    ]
    if not wanted:
        return
    with TemporaryDirectory(prefix="usefx-") as name:
        listed = Path(name, "wanted.txt")
        listed.write_text("\n".join(wanted), encoding="utf-8")
        for wheel in download(["--require-hashes", "--requirement", str(listed)], python, Path(name)):
            copy = _copy_free_part if wheel.name.startswith("xlwings-") else shutil.copyfile
            copy(wheel, ours.parent / wheel.name)


def download(wanted: list[str], python: str, folder: Path) -> list[Path]:
    windows = ["--platform", "win_amd64", "--python-version", python, "--only-binary", ":all:"]
    run_pip(Path(sys.executable), "download", "--no-deps", *windows, "--dest", str(folder), *wanted)
    return list(folder.glob("*.whl"))


def _copy_free_part(wheel: Path, copy: Path) -> None:
    with ZipFile(wheel) as source, ZipFile(copy, "w") as target:
        for member in source.infolist():
            content = source.read(member)
            if member.filename.endswith(".dist-info/RECORD"):
                lines = content.decode().splitlines(keepends=True)
                content = "".join(line for line in lines if not line.startswith(_NOT_FREE)).encode()
            if not member.filename.startswith(_NOT_FREE):
                target.writestr(member, content)


def _empty(folder: Path) -> None:
    shutil.rmtree(folder / WHEELS, ignore_errors=True)
    for file in filter(Path.is_file, folder.iterdir()):
        file.unlink()
