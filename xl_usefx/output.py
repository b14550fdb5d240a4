"""Writing a file whole or not at all, and never at the cost of someone's work."""

import errno
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from datetime import date
from importlib import import_module
from io import BytesIO
from itertools import count
from math import inf
from pathlib import Path
from shutil import copyfileobj
from time import sleep, time
from typing import BinaryIO

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, english_or, pasted, sentences
from xl_usefx.seal import SEAL_WITHIN, has_seal, is_unchanged, sealed

PathLike = str | os.PathLike[str]

_NO_FOLDER = Message("write-no-folder", "Its folder does not exist. Make the folder, or choose another.")
_REMEDIES = {
    errno.ENOSPC: Message("write-disk-full", "The disk is full. Free some space, or choose another disk."),
    errno.ENOENT: _NO_FOLDER,
    errno.ENOTDIR: _NO_FOLDER,
    errno.EACCES: Message(
        "write-denied", "If it is open in Excel, close it. If not, choose a folder that you may write to."
    ),
}
_ELSEWHERE = Message("write-elsewhere", "Choose another name or folder.")
_LONGEST_STEM = 200  # bytes; with the date, a name must stay under 255
_TEMPORARY = f".usefx-{'[0-9a-f]' * 12}.tmp"
_SECONDS_IN_USE = 60  # where a folder cannot be locked, a younger temporary file may be another run's
_TRIES_TO_LOCK = 100


def write_output(path: PathLike, content: bytes, holds_records: bool = False) -> Path | None:
    """Write a file at a path that a user chose. If a file that was there is kept, return its new path.

    Only our own output is replaced, and only while it is unchanged. Anything else gets a dated name beside the
    new file. Output that `holds_records` may become the only copy of them, so it is left unsealed, and a later
    run keeps it. Show the user `kept_message`. On any failure, Ctrl-C included, all stays as it was.
    If the program is killed, `path` holds the earlier file or the new one.
    """
    return write_outputs({Path(path): content}, holds_records)[Path(path)]


def write_outputs(files: Mapping[Path, bytes], holds_records: bool = False) -> dict[Path, Path | None]:
    """As `write_output`, for files that are written all together or not at all."""
    contents = {path: content if holds_records else sealed(content) for path, content in files.items()}
    kept: dict[Path, Path | None] = dict.fromkeys(files)
    with ExitStack() as temporary, ExitStack() as undo:
        drafts = {
            path: temporary.enter_context(_drafted(path, content)) for path, content in contents.items()
        }
        for path, (draft, target) in drafts.items():
            with _explained(path):
                if not target.exists():
                    undo.callback(_remove, target)
                elif not target.stat().st_size:
                    undo.callback(_empty, target)
                elif not _may_replace(target, contents[path]):
                    copy = temporary.enter_context(_copied(target))
                    name = kept[path] = next(
                        name for name in _dated_names(target) if not os.path.lexists(name)
                    )
                    undo.callback(_put_back, name, target, draft)
                    copy.replace(name)
                elif len(files) > 1:  # to put back if another of them fails
                    undo.callback(_put_back, temporary.enter_context(_copied(target)), target, draft)
                draft.replace(target)
        undo.pop_all()
    return kept


def kept_message(path: PathLike, kept: Path) -> Message:
    return Message(
        "file-kept",
        "{file} was there already, and may hold your work. That file is now named {kept}",
        file=pasted(os.fspath(path)),
        kept=pasted(str(kept)),
    )


def write_whole(path: PathLike, content: bytes) -> None:
    """Replace a file that belongs to the program, such as an installed one. For a user's, see `write_output`."""
    with _drafted(path, content) as (draft, target), _explained(path):
        draft.replace(target)


def refuse_to_overwrite(output: PathLike, inputs: Iterable[PathLike]) -> None:
    """Stop where `output` is one of the inputs, under any name."""
    for source in inputs:
        with suppress(OSError):
            if Path(output).samefile(source):
                raise bad_input(
                    "output-is-input",
                    "{file} is one of the files that are read, so it cannot be replaced. Choose another name.",
                    file=pasted(os.fspath(output)),
                )


@contextmanager
def _drafted(path: PathLike, content: bytes) -> Iterator[tuple[Path, Path]]:
    """The content on the disk under a temporary name, and the file that it is to become."""
    target = Path(os.path.realpath(path))
    with _temporary_beside(target) as draft:
        with _explained(path):
            if target.exists() and not target.is_file():
                raise bad_input(
                    "output-is-folder",
                    "Cannot write {file}: it is a folder or a device. Give the name of a file.",
                    file=pasted(os.fspath(path)),
                )
            _fill(draft, BytesIO(content), target)
        yield draft, target


@contextmanager
def _copied(target: Path) -> Iterator[Path]:
    """A copy under a temporary name. Were the file moved, there would be a moment with none of its name."""
    with _temporary_beside(target) as copy:
        with target.open("rb") as source:
            _fill(copy, source, target)
        with suppress(OSError):
            os.utime(copy, (time(), target.stat().st_mtime))
        yield copy


def _fill(new: Path, source: BinaryIO, target: Path) -> None:
    with new.open("xb") as file:
        if target.exists():
            new.chmod(target.stat().st_mode | 0o200)
        copyfileobj(source, file)
        file.flush()
        os.fsync(file.fileno())


@contextmanager
def _temporary_beside(target: Path) -> Iterator[Path]:
    """A name for a file that is gone afterwards. Any that a killed run left in the folder are cleared first."""
    file = target.parent / f".usefx-{os.urandom(6).hex()}.tmp"
    with ExitStack() as afterwards:
        try:
            _clear_and_lock(target.parent, afterwards)
        except (ImportError, OSError):
            _clear(target.parent, older_than=_SECONDS_IN_USE)
        afterwards.callback(_remove, file)
        yield file


def _clear_and_lock(folder: Path, afterwards: ExitStack) -> None:
    """Runs share a lock on the folder while they write, so one that gets it alone finds only leftovers."""
    fcntl = import_module("fcntl")  # not on Windows
    handle = os.open(folder, os.O_RDONLY)
    afterwards.callback(os.close, handle)
    with suppress(BlockingIOError):
        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        _clear(folder, older_than=-inf)
    for _ in range(_TRIES_TO_LOCK):  # another program could hold the folder for ever
        with suppress(BlockingIOError):
            fcntl.flock(handle, fcntl.LOCK_SH | fcntl.LOCK_NB)
            return
        sleep(0.01)


def _clear(folder: Path, older_than: float) -> None:
    with suppress(OSError):
        for file in folder.glob(_TEMPORARY):
            if time() - file.lstat().st_ctime > older_than:
                _remove(file)


@contextmanager
def _explained(path: PathLike) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        failed: str = Message(
            "cannot-write", "Cannot write {file} ({why}).", file=pasted(os.fspath(path)), why=error.strerror
        )
        if error.errno in _REMEDIES:  # the system's own words are in English, and the remedy says enough
            failed = english_or(failed, _not_written(path))
        raise UsefxError(sentences(failed, _REMEDIES.get(error.errno or 0, _ELSEWHERE))) from None


def _not_written(path: PathLike) -> str:
    return Message("not-written", "Cannot write {file}.", file=pasted(os.fspath(path)))


def _may_replace(target: Path, content: bytes) -> bool:
    """Whether nothing is lost: the file is the same as the new one, or ours and unchanged."""
    with suppress(OSError), target.open("rb") as file:
        size = file.seek(0, os.SEEK_END)
        file.seek(max(size - SEAL_WITHIN, 0))
        if size == len(content) or has_seal(file.read()):  # do not read a big file that is not ours
            file.seek(0)
            earlier = file.read()
            return earlier == content or is_unchanged(earlier)
    return False


def _dated_names(target: Path) -> Iterator[Path]:
    stem = os.fsencode(target.stem)[:_LONGEST_STEM].decode(errors="ignore")
    for number in count(1):
        again = f"-{number}" if number > 1 else ""
        yield target.with_name(f"{stem}-kept-{date.today()}{again}{target.suffix}")


def _put_back(copy: Path, target: Path, draft: Path) -> None:
    if draft.exists():  # the target has not been replaced
        _remove(copy)
        return
    try:
        copy.replace(target)
    except OSError:
        if not copy.match(_TEMPORARY):
            raise UsefxError(sentences(_not_written(target), kept_message(target, copy))) from None


def _empty(file: Path) -> None:
    with suppress(OSError):
        file.write_bytes(b"")


def _remove(file: Path) -> None:
    with suppress(OSError):
        file.unlink()
