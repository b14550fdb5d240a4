"""The last step of every installer: give a filled Python its lasting name, and run `usefx install` with it."""

import secrets
import shutil
import signal
import subprocess
import time
from contextlib import ExitStack, suppress
from pathlib import Path

from xl_usefx.errors import UsefxError
from xl_usefx.installing.computer import Computer
from xl_usefx.installing.manifest import manifest_file, replaced_manifest
from xl_usefx.messages import Message, sentences
from xl_usefx.version import VERSION

# A virus scanner holds new files for a moment, and Windows will not rename their folder meanwhile.
_RENAME_TRIES, _RENAME_PAUSE = 40, 0.5

NOT_INSTALLED = Message(
    "not-installed", "xl_usefx was not installed. If you had an earlier installation, it has not changed."
)


def refuse_too_early(computer: Computer) -> None:
    """Before the long wait: a newer installation, or an open spreadsheet program."""
    replaced_manifest(computer)
    computer.refuse_while_open()


def new_environment(computer: Computer) -> Path:
    return computer.folder / f"env-{secrets.token_hex(4)}"


def install_with(draft: Path, python: str, computer: Computer, *options: str) -> list[str]:
    """Switch to the Python at `python` in the folder `draft`, and return lines to show.

    `options` are for `usefx install`. If that fails, the draft is removed and any earlier installation is as it was.
    """
    aside, before = new_environment(computer), _record_written(computer)
    with ExitStack() as undo:
        undo.callback(shutil.rmtree, draft, ignore_errors=True)
        environment = _named_for_release(draft, aside, undo) if computer.system == "windows" else draft
        status, said, complaint = _run(
            [str(environment / python), "-I", "-X", "utf8", "-m", "xl_usefx", "install", *options]
        )
        installed = replaced_manifest(computer)
        # It may have been stopped after the switch, while it tidied up.
        switched = (
            installed and environment.name in installed.python.parts and _record_written(computer) != before
        )
        if status and not switched:
            why = complaint.strip().rpartition("\n")[2].removeprefix("usefx: ")
            raise UsefxError(sentences(why, NOT_INSTALLED))
        undo.pop_all()
    shutil.rmtree(aside, ignore_errors=True)
    return said.splitlines() or [Message("installed", "xl_usefx {version} is installed.", version=VERSION)]


def _named_for_release(draft: Path, aside: Path, undo: ExitStack) -> Path:
    """A roaming profile takes the add-in and the Start menu to other PCs, but not Python.

    So Python's folder has the same name on each. If that name is in use, the draft's own will do.
    """
    wanted = draft.with_name(f"env-{VERSION}")
    with suppress(OSError), ExitStack() as renames:
        for source, target in [(wanted, aside)] * wanted.exists() + [(draft, wanted)]:
            rename(source, target)
            renames.callback(rename, target, source)
        undo.push(renames.pop_all())
        return wanted
    return draft


def rename(source: Path, target: Path) -> None:
    for _ in range(_RENAME_TRIES):
        with suppress(PermissionError):
            source.rename(target)
            return
        time.sleep(_RENAME_PAUSE)
    source.rename(target)


def _record_written(computer: Computer) -> int | None:
    with suppress(OSError):
        return manifest_file(computer).stat().st_mtime_ns
    return None


def _run(command: list[str]) -> tuple[int, str, str]:
    """Ctrl-C reaches the command too, and it must be left to undo its own changes."""
    pipe = subprocess.PIPE
    try:
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe, encoding="utf-8", errors="replace"
        )
    except OSError as error:
        cannot = Message(
            "python-forbidden",
            "{python} cannot start ({why}). Ask the person who manages this computer to allow it.",
            python=command[0],
            why=error.strerror,
        )
        return 1, "", cannot
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        said, complaint = process.communicate()
    finally:
        signal.signal(signal.SIGINT, handler)
    return process.returncode, said, complaint
