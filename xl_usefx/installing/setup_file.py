"""What xl_usefx-setup.exe and its uninstaller run: python -m xl_usefx.installing.setup_file ACTION LOG FOLDER LANGUAGE

They only unpack files and show windows. The lines to show go to LOG, in the UTF-16 that NSIS reads.
"""

import sys
from pathlib import Path

from xl_usefx.errors import UsefxError
from xl_usefx.installing.changes import cannot_use
from xl_usefx.installing.computer import Computer
from xl_usefx.installing.copying_files import install_with, new_environment, refuse_too_early, rename
from xl_usefx.installing.removing import uninstall
from xl_usefx.messages import in_language

# The exit status where the log says what is in the way. Any other but 0 means that Python itself failed.
REFUSED = 3


def main(action: str, log: str, unpacked: str, language: str) -> int:
    status = REFUSED
    try:
        lines, status = _done(action, Path(unpacked), language, Computer.this()), 0
    except UsefxError as error:
        lines = [error.message]
    except OSError as error:
        lines = [cannot_use(error)]
    said = "".join(f"{in_language(line, language)}\r\n" for line in lines)
    Path(log).write_bytes(said.encode("utf-16-le", "replace"))
    return status


def _done(action: str, unpacked: Path, language: str, computer: Computer) -> list[str]:
    if action == "uninstall":
        return uninstall(computer, by_uninstaller=True)
    refuse_too_early(computer)
    if action == "check":
        return []
    draft = new_environment(computer)
    rename(unpacked, draft)
    return install_with(draft, "python.exe", computer, f"--language={language}")


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
