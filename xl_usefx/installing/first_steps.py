"""What the script installers do with whichever Python they find, before xl_usefx has one of its own.

A new virtual environment is made beside any earlier one, and `usefx install` switches to it last.
"""

import shutil
import subprocess
import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path

from xl_usefx.errors import UsefxError
from xl_usefx.installing.changes import Changes, cannot_use
from xl_usefx.installing.computer import Computer
from xl_usefx.installing.copying_files import install_with, new_environment, refuse_too_early
from xl_usefx.installing.kit import KEPT_KIT, WHEELS, copy_kit, other_wheels, run_pip
from xl_usefx.installing.removing import uninstall
from xl_usefx.messages import Message, bad_input, listed

_WRONG_PLATFORMS = {
    "win32": Message(
        "python-32-bit", "It is a 32-bit Python. A 64-bit one is needed, even for 32-bit Excel."
    ),
    "win-arm64": Message(
        "python-arm",
        "It is an ARM Python, for which xlwings has no DLL. Use xl_usefx-setup.exe, or the 64-bit (x64) Python.",
    ),
}


def main(action: str, kit: Path, only_ask: bool) -> int:
    """Install or uninstall; or only tell, by the exit status, whether this Python will do for that."""
    try:
        if fault := unsuitable(kit if action == "install" else None):
            raise bad_input(
                "python-unsuitable", "{python} cannot be used. {why}", python=sys.executable, why=fault
            )
        if not only_ask:
            print(
                *install_from(kit, Computer.this()) if action == "install" else uninstall(Computer.this()),
                sep="\n",
            )
        return 0
    except UsefxError as error:
        print(error, file=sys.stderr)
    except OSError as error:
        print(cannot_use(error), file=sys.stderr)
    except KeyboardInterrupt:
        print(Message("installer-stopped", "The installer was stopped."), file=sys.stderr)
    return 1


def unsuitable(kit: Path | None) -> str:
    """Why this Python cannot install from `kit` (or, with none, uninstall). Empty if it can."""
    if "WindowsApps" in sys.base_prefix:
        return Message(
            "python-store", "It is from the Microsoft Store, and Windows hides what it writes from Excel."
        )
    if kit is None:
        return ""
    if sysconfig.get_platform() in _WRONG_PLATFORMS:
        return _WRONG_PLATFORMS[sysconfig.get_platform()]
    if find_spec("ensurepip") is None:
        return Message(
            "python-no-venv",
            "It cannot make a virtual environment. On Debian or Ubuntu, install python3-venv.",
        )
    # numpy has a wheel for each version of Python: numpy-2.3.0-cp312-cp312-win_amd64.whl
    tags = {wheel.name.split("-")[2] for wheel in other_wheels(kit) if wheel.name.startswith("numpy-")}
    if tags and f"cp3{sys.version_info.minor}" not in tags:
        versions = listed(f"3.{tag[3:]}" for tag in sorted(tags))
        return Message(
            "python-not-offline", "This offline folder is for Python {versions}.", versions=versions
        )
    return ""


def install_from(kit: Path, computer: Computer) -> list[str]:
    refuse_too_early(computer)
    draft = new_environment(computer)
    python = "Scripts/python.exe" if computer.system == "windows" else "bin/python"
    with Changes() as changes:
        changes.make_folder(draft)
        changes.callback(shutil.rmtree, draft, ignore_errors=True)
        print(
            Message("setting-up-python", "Setting up Python for xl_usefx. This takes a few minutes."),
            flush=True,
        )
        _fill(draft, draft / python, kit)
        lines = install_with(draft, python, computer)
        changes.keep()
    return lines


def _fill(environment: Path, python: Path, kit: Path) -> None:
    made = subprocess.run([sys.executable, "-I", "-m", "venv", str(environment)], capture_output=True)
    if made.returncode:
        raise bad_input(
            "venv-failed",
            "Python cannot be set up in {folder}. Check that the disk is not full. Ask the person who "
            "manages this computer whether programs may run from that folder.",
            folder=environment.parent,
        )
    wheel = copy_kit(kit, environment / KEPT_KIT, python)
    offline = ["--isolated", "--no-index", "--find-links", (kit / WHEELS).as_uri()]
    source = offline if other_wheels(kit) else []
    # Nothing is compiled here, and only xlwings' wheel has the library that Excel loads.
    run_pip(python, "install", "--no-cache-dir", "--only-binary", ":all:", *source, str(wheel))
