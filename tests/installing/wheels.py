"""Tiny made-up wheels, so that pip can be run with no registry."""

from pathlib import Path
from zipfile import ZipFile

from xl_usefx.installing.kit import INSTALLERS

PROJECT = Path(__file__).parents[2]


def write_wheel(folder, name, version="1", needs=(), tag="py3-none-any", files=None):
    folder.mkdir(parents=True, exist_ok=True)
    about = f"{name}-{version}.dist-info"
    with ZipFile(folder / f"{name}-{version}-{tag}.whl", "w") as wheel:
        lines = ["Metadata-Version: 2.1", f"Name: {name}", f"Version: {version}"]
        wheel.writestr(f"{about}/METADATA", "\n".join(lines + [f"Requires-Dist: {need}" for need in needs]))
        wheel.writestr(f"{about}/WHEEL", f"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: {tag}\n")
        wheel.writestr(f"{about}/RECORD", "".join(f"{path},,\n" for path in files or ()))
        for path, text in (files or {}).items():
            wheel.writestr(path, text)


def write_kit(folder, **wheel):
    """The real installers, with a made-up wheel in place of ours."""
    write_wheel(folder / "wheels", "xl_usefx", **wheel)
    for name in INSTALLERS:
        (folder / name).write_bytes((PROJECT / "install" / name).read_bytes())
    return folder
