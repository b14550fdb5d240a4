"""The bytes of a file, or the reason why there are none to be had."""

import errno
import stat
from contextlib import suppress
from itertools import islice
from pathlib import Path

from xl_usefx import limits
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, did_you_mean

EMPTY = Message("file-empty", "It is empty. Save the data in it, or choose another file.")

_LOCK_PREFIXES = ("~$", ".~lock.")  # Excel's and LibreOffice's
_LOCK_BYTES = 1_024
_NEIGHBOURS = 2_000  # the most names that are searched for a near one


def content_of(path: Path) -> bytes:
    try:
        _check(path)
        content = path.read_bytes()
    except UsefxError:
        raise
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise bad_input(
            "no-such-file",
            "There is no such file. Check its name and its folder.{suggestion}",
            suggestion=_near(path),
        ) from None
    except OSError as error:
        if error.errno in (errno.EACCES, errno.EPERM, errno.EBUSY):
            raise bad_input(
                "file-locked",
                "It is locked, or you may not read it. Close it in Excel and in any other program, or ask"
                " for permission to read it.",
            ) from None
        raise bad_input(
            "file-system-error",
            "The system says: {why}. Check its name, or copy it to this computer's own disk.",
            why=error.strerror,
        ) from None
    if not content:
        raise UsefxError(EMPTY)
    return content


def _check(path: Path) -> None:
    """Check the kind of file before opening it: a pipe would wait for ever, and a device has no end."""
    status = path.stat()
    if stat.S_ISDIR(status.st_mode):
        raise bad_input("is-folder", "It is a folder. Give the name of a file in it.")
    if not stat.S_ISREG(status.st_mode):
        raise bad_input("is-device", "It is a device or a pipe. Save the data in a file, and give that.")
    if path.name.startswith(_LOCK_PREFIXES) and status.st_size <= _LOCK_BYTES:
        raise bad_input(
            "is-lock-file",
            "It is the lock file that Excel or LibreOffice keeps beside an open workbook. Give the "
            "workbook itself, or close the workbook and the lock file will go.",
        )
    if status.st_size > limits.FILE_BYTES:
        raise bad_input(
            "file-too-large",
            "It is larger than {most:,} MB, which is the limit. Split it, or delete the sheets and "
            "columns that are not needed.",
            most=limits.FILE_BYTES // 2**20,
        )


def _near(path: Path) -> str:
    with suppress(OSError, ValueError):
        names = sorted(other.name for other in islice(path.parent.iterdir(), _NEIGHBOURS))
        return did_you_mean(path.name, [name for name in names if name != path.name])
    return ""
