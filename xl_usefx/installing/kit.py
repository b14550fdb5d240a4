"""A kit is a folder with the installers and, in wheels/, our wheel. An offline kit has every other wheel too.

Each installation keeps a kit, so that an offline folder can be made from it.
"""

import os
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, quoted, sentences

KEPT_KIT = "kit"
WHEELS = "wheels"
INSTALLERS = (
    "install-windows.cmd",
    "uninstall-windows.cmd",
    "install.sh",
    "uninstall.sh",
    "start.py",
    "READ-ME.txt",
)

_OUR_WHEEL = "xl_usefx-*.whl"
_SOURCE_FILES = ("pyproject.toml", "README.md", "LICENSE")


def copy_kit(source: Path, target: Path, python: Path) -> Path:
    """Make a kit from another, or from a checkout's install/, and return its wheel. `python` runs pip."""
    (target / WHEELS).mkdir(parents=True, exist_ok=True)
    for name in INSTALLERS:
        shutil.copyfile(source / name, target / name)
    if wheels := sorted((source / WHEELS).glob(_OUR_WHEEL)):
        if len(wheels) > 1:
            raise bad_input(
                "two-releases",
                "{folder} holds two releases of xl_usefx. Copy the new one to an empty folder.",
                folder=source,
            )
        return Path(shutil.copyfile(wheels[0], target / WHEELS / wheels[0].name))
    with TemporaryDirectory(prefix="usefx-", ignore_cleanup_errors=True) as name:
        # From a copy, because a build leaves files among its sources.
        shutil.copytree(source.parent / "xl_usefx", Path(name, "xl_usefx"), copy_function=shutil.copyfile)
        for file in _SOURCE_FILES:
            shutil.copyfile(source.parent / file, Path(name, file))
        run_pip(python, "wheel", "--no-deps", "--no-cache-dir", "--wheel-dir", str(target / WHEELS), name)
    return next((target / WHEELS).glob(_OUR_WHEEL))


def other_wheels(kit: Path) -> list[Path]:
    return [wheel for wheel in (kit / WHEELS).glob("*.whl") if not wheel.match(_OUR_WHEEL)]


def run_pip(python: Path, *arguments: str) -> None:
    command = [str(python), "-I", "-X", "utf8", "-m", "pip", "--disable-pip-version-check", *arguments]
    done = subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env={**os.environ, "PIP_USER": "0"},  # a virtual environment has no place for a user's packages
    )
    if done.returncode:
        lines = done.stderr.strip().splitlines() or [""]
        errors = [line.strip() for line in lines if line.strip().startswith("ERROR: ")] or lines
        remedy = (
            Message(
                "pip-offline",
                "Check that the disk is not full, that the whole folder was copied, and that it is for "
                "this kind of computer.",
            )
            if "--no-index" in arguments
            else Message("pip-online", "Check that the disk is not full and this computer is online.")
        )
        failed = Message(
            "pip-failed", "pip failed: {why}.", why=quoted(errors[-1].removeprefix("ERROR: "), 200)
        )
        raise UsefxError(sentences(failed, remedy))
