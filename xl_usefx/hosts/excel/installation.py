"""Which Python an add-in starts. It is written into the add-in, and nothing in a workbook can change it."""

import re
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from xl_usefx.hosts.excel.server import SERVER_ARGUMENTS
from xl_usefx.messages import bad_input, quoted
from xl_usefx.version import VERSION

# The DLL has no error codes, so we look for these words in its message when a start fails.
DLL_SAYS_EXITED = "exited before"
DLL_SAYS_UNREACHABLE = "Could not activate"


@dataclass(frozen=True)
class Build:
    """What an add-in was built for."""

    python: Path
    version: str
    xlwings_version: str
    dlls: tuple[Path, Path]  # for 32-bit and for 64-bit Excel. Both work with a 64-bit Python
    command: str  # run in Python's folder. The DLL puts a new class id in place of $(CLSID)


def build_for(python: Path) -> Build:
    """The build that suits `python`, which holds the same xl_usefx and xlwings as the running Python."""
    python = python.absolute()  # never resolved: a virtual environment's Python may be a link out of it
    if not re.fullmatch(r"[A-Za-z0-9_.-]+", python.name):
        raise bad_input(
            "python-name",
            "Excel cannot start a Python named {name}. Use python.exe.",
            name=quoted(python.name),
        )
    # xlwings' wheel for Windows puts its DLLs at the top of the environment.
    top = python.parent.parent if python.parent.name.lower() in ("scripts", "bin") else python.parent
    xlwings = metadata.version("xlwings")
    dlls = (top / f"xlwings32-{xlwings}.dll", top / f"xlwings64-{xlwings}.dll")
    return Build(
        python, VERSION, xlwings, dlls, " ".join([f".\\{python.name}", *SERVER_ARGUMENTS, "$(CLSID)"])
    )
