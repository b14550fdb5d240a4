"""Removing what was installed, and nothing else."""

import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from xl_usefx.errors import UsefxError
from xl_usefx.installing import app_list
from xl_usefx.installing.computer import Computer
from xl_usefx.installing.launchers import MARK
from xl_usefx.installing.manifest import manifest_file, read_manifest
from xl_usefx.messages import Message, bad_input, sentences

_ENVIRONMENT = re.compile(r"env-([0-9a-f]{8}|\d+\.\d+\.\d\w*)")
# Where the setup file unpacks. It removes the folder itself, unless the power fails.
UNPACKING = "unpacking"
_ADDIN = re.compile(r"xl_usefx\.(xlam|oxt)")

# For the Python that made the environment: remove it once it is no longer in use, then our folder if empty.
_AFTERWARDS = """
import os, shutil, sys, time
for _ in range(60):
    time.sleep(1)
    shutil.rmtree(sys.argv[1], ignore_errors=True)
    if not os.path.exists(sys.argv[1]):
        os.rmdir(os.path.dirname(sys.argv[1]))
        break
"""

REMOVED = Message("removed", "xl_usefx is removed. Your workbooks were not touched.")


def uninstall(computer: Computer, by_uninstaller: bool = False) -> list[str]:
    """Remove the installation, and return lines to show. If it stops half way, it can be run again.

    The setup file's uninstaller removes the running Python itself.
    """
    installed = read_manifest(computer)
    if installed is None and not environments(computer):
        return [
            Message(
                "nothing-to-remove", "xl_usefx is not installed for this user, so there is nothing to remove."
            )
        ]
    computer.refuse_while_open()
    lines = []
    if installed:
        try:
            if installed.in_calc and computer.office:
                computer.office.remove()
        except UsefxError as error:
            lines.append(
                sentences(
                    error.message,
                    Message("remove-extension", "In LibreOffice, remove xl_usefx under Tools, Extensions."),
                )
            )
        lines += [
            Message(
                "no-longer-ours", "{file} now belongs to another program, so it was not removed.", file=file
            )
            for file in installed.files
            if not is_ours(file)
        ]
        for file in (*filter(is_ours, installed.files), manifest_file(computer)):
            remove_file(file)
    app_list.write_entry({})
    shutil.rmtree(computer.folder / UNPACKING, ignore_errors=True)
    for environment in environments(computer):
        if computer.system == "windows" and environment == Path(sys.prefix):
            if not by_uninstaller:
                _remove_afterwards(environment)
            continue
        shutil.rmtree(environment, ignore_errors=True)
        if environment.exists():
            lines.append(
                Message(
                    "folder-in-use",
                    "{folder} is in use. Restart the computer, then delete that folder.",
                    folder=environment,
                )
            )
    remove_if_empty([computer.folder, *(installed.folders if installed else ())])
    return [*lines, REMOVED]


def environments(computer: Computer) -> list[Path]:
    """The Pythons that installers have made."""
    return [folder for folder in computer.folder.glob("env-*") if _ENVIRONMENT.fullmatch(folder.name)]


def is_ours(file: Path) -> bool:
    """Whether we may replace or remove what is at this place. pip and pipx also write a `usefx`."""
    if file.is_symlink() or file.is_dir():
        return False
    try:
        marks = MARK.encode(), MARK.encode("utf-16-le")  # in a script, and in a shortcut
        return _ADDIN.fullmatch(file.name) is not None or any(mark in file.read_bytes() for mark in marks)
    except OSError:
        return not file.exists()


def remove_file(file: Path) -> None:
    try:
        file.unlink(missing_ok=True)
    except OSError as error:
        raise bad_input(
            "cannot-remove",
            "Cannot remove {file} ({why}). Close Excel and LibreOffice, and try again.",
            file=file,
            why=error.strerror,
        ) from None


def remove_if_empty(folders: Iterable[Path]) -> None:
    for folder in sorted(folders, reverse=True):
        with suppress(OSError):
            folder.rmdir()


def _remove_afterwards(environment: Path) -> None:
    """Windows will not delete a program while it runs."""
    uninstaller = environment / app_list.UNINSTALLER  # it runs from a copy of itself
    base = [getattr(sys, "_base_executable", sys.executable), "-I", "-c", _AFTERWARDS, str(environment)]
    subprocess.Popen(
        [str(uninstaller), "/S", "/PYTHON-ONLY"] if uninstaller.is_file() else base,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        cwd=environment.anchor,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
