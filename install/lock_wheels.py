"""Choose the newest Windows wheels for the setup and the offline folder, and lock them by hash.

After a change to the dependencies in pyproject.toml: python -m install.lock_wheels
"""

import tomllib
from collections.abc import Iterable, Iterator
from email import message_from_bytes
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

from xl_usefx.installing.offline import LOCK, download

# From 2.4, numpy does not start on a processor with no SSE4.2. No earlier numpy has a wheel for Python 3.15.
FOR_OLD_PROCESSORS = "numpy<2.4"
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
_HEADER = (
    "# Written by install/lock_wheels.py: a wheel, its SHA-256, and the versions of Python that take it."
)


def our_needs() -> list[str]:
    with (Path(__file__).parents[1] / "pyproject.toml").open("rb") as file:
        return [*tomllib.load(file)["project"]["dependencies"], FOR_OLD_PROCESSORS]


def lock_for(needs: Iterable[str], pythons: Iterable[str]) -> str:
    takers: dict[str, list[str]] = {}
    for python in pythons:
        with TemporaryDirectory(prefix="usefx-") as folder:
            for wheel in _resolved(set(map(Requirement, needs)), python, Path(folder)):
                takers.setdefault(f"{wheel.name} {sha256(wheel.read_bytes()).hexdigest()}", []).append(python)
    lines = [" ".join([wheel, *takers[wheel]]) for wheel in sorted(takers, key=str.lower)]
    return "\n".join([_HEADER, *lines, ""])


def _resolved(more: set[Requirement], python: str, folder: Path) -> Iterable[Path]:
    """All that is needed on Windows. pip would judge by this computer, and leave out pywin32."""
    wheels: dict[str, Path] = {}
    needs: set[Requirement] = set()
    while more:
        needs |= more
        if unmet := {_name(need) for need in needs if not _is_met(need, wheels)}:
            wanted = sorted(f"{need.name}{need.specifier}" for need in needs if _name(need) in unmet)
            for wheel in download(wanted, python, folder / str(len(needs))):
                wheels[parse_wheel_filename(wheel.name)[0]] = wheel
        more = {need for wheel in wheels.values() for need in _needs_of(wheel, python, needs)} - needs
    return wheels.values()


def _needs_of(wheel: Path, python: str, needs: set[Requirement]) -> Iterator[Requirement]:
    """What a wheel needs on Windows, with the extras that `needs` ask of it."""
    with ZipFile(wheel) as archive:
        member = next(name for name in archive.namelist() if name.partition("/")[2] == "METADATA")
        metadata = message_from_bytes(archive.read(member))
    name = canonicalize_name(metadata["Name"])
    extras = {"", *(extra for need in needs if _name(need) == name for extra in need.extras)}
    windows = {
        "os_name": "nt",
        "sys_platform": "win32",
        "platform_system": "Windows",
        "platform_machine": "AMD64",
        "implementation_name": "cpython",
        "platform_python_implementation": "CPython",
        "python_version": python,
        "python_full_version": f"{python}.0",
    }
    for need in map(Requirement, metadata.get_all("Requires-Dist", [])):
        if not need.marker or any(need.marker.evaluate(windows | {"extra": extra}) for extra in extras):
            yield need


def _is_met(need: Requirement, wheels: dict[str, Path]) -> bool:
    wheel = wheels.get(_name(need))
    return wheel is not None and need.specifier.contains(
        parse_wheel_filename(wheel.name)[1], prereleases=True
    )


def _name(need: Requirement) -> str:
    return canonicalize_name(need.name)


if __name__ == "__main__":
    LOCK.write_text(lock_for(our_needs(), PYTHONS), encoding="utf-8", newline="\n")
