"""Build xl_usefx-setup.exe with NSIS, on Linux: python run.py setup

It holds python.org's embeddable Python, and the Windows wheels that lock_wheels.py has chosen.
"""

import argparse
import hashlib
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from importlib import metadata
from io import BytesIO
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import urlopen
from zipfile import BadZipFile, ZipFile

from xl_usefx.errors import UsefxError
from xl_usefx.installing import app_list, removing, setup_file
from xl_usefx.installing.kit import copy_kit, run_pip
from xl_usefx.installing.offline import fetch_needs, locked
from xl_usefx.installing.setup_messages import MESSAGES
from xl_usefx.languages.catalogues import LANGUAGES
from xl_usefx.messages import in_language
from xl_usefx.output import write_whole
from xl_usefx.version import VERSION

HERE = Path(__file__).resolve().parent
PYTHON_URL = "https://www.python.org/ftp/python/3.13.16/python-3.13.16-embed-amd64.zip"
# As python.org publishes it for the package "cpython", in the file at that address with .spdx.json added.
PYTHON_SHA256 = "97dae5274cc54867065e8d5a3226e48c35017ed332a0fdb0e27d5b5821961297"
LICENCES = "LICENCES.txt"
SPARE_MEGABYTES = 100

# In site-packages.
_NOT_NEEDED = (
    *("bin", "pythonwin", "adodbapi", "isapi", "*.chm", "win32/[Dd]emos", "win32/test", "win32com/demos"),
    *("win32com/test", "numpy/**/tests", "scipy/**/tests", "**/*.pyi", "**/*.lib", "**/*.a", "*.whl"),
)
_NSIS_LANGUAGES = {"en": "English", "es": "Spanish", "fr": "French", "pt": "Portuguese"}
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


def python_zip(given: Path | None, sha256: str) -> bytes:
    """The zip of an embeddable Python, only if it has the hash that was asked for."""
    try:
        if given:
            content = given.read_bytes()
        else:
            with urlopen(PYTHON_URL, timeout=120) as download:
                content = download.read()
    except OSError as error:
        raise UsefxError(
            f"Cannot get {given or PYTHON_URL} ({error}). Download Python's zip, and name it with --python-zip."
        ) from None
    if (found := hashlib.sha256(content).hexdigest()) != sha256.lower():
        raise UsefxError(
            f"{given or PYTHON_URL} has the SHA-256 {found}, and not {sha256}. Download it again. "
            "For another version, give python.org's hash of it with --sha256."
        )
    return content


def fill(python: Path, zipped: bytes) -> None:
    """Make the folder that the setup installs."""
    try:
        ZipFile(BytesIO(zipped)).extractall(python)
        (paths,) = python.glob("python3*._pth")
    except (BadZipFile, ValueError):
        raise UsefxError(
            "That is not the zip of an embeddable Python. Its name ends in embed-amd64.zip."
        ) from None
    # `site` reads pywin32's .pth file.
    paths.write_text(f"{paths.stem}.zip\n.\nLib\\site-packages\nimport site\n", newline="\r\n")
    version, packages = f"3.{paths.stem.removeprefix('python3')}", python / "Lib" / "site-packages"
    if version not in locked():
        raise UsefxError(f"No wheels are locked for Python {version}. Use one of {', '.join(locked())}.")
    with TemporaryDirectory(prefix="usefx-") as kit:
        ours = copy_kit(HERE, Path(kit), Path(sys.executable))
        fetch_needs(ours, version)
        windows = ["--platform", "win_amd64", "--python-version", version, "--only-binary", ":all:"]
        # The wheels were chosen for that version, but pip would hold them against its own.
        options = [
            "--no-deps",
            "--no-index",
            "--no-compile",
            "--ignore-requires-python",
            f"--target={packages}",
        ]
        run_pip(Path(sys.executable), "install", *windows, *options, *map(str, ours.parent.glob("*.whl")))
    for dll in packages.glob("xlwings*.dll"):
        dll.rename(python / dll.name)
    locales = (packages / "babel" / "locale-data").glob("*.dat")
    unwanted = [file for file in locales if file.stem.partition("_")[0] not in ("root", *LANGUAGES)]
    unwanted += packages.glob("*.dist-info/direct_url.json")  # it names a folder of this computer
    for path in [*unwanted, *(path for pattern in _NOT_NEEDED for path in packages.glob(pattern))]:
        shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)
    (python / LICENCES).write_text("\n\n\n".join(_licences(python, packages)), "utf-8-sig", newline="\r\n")


def _licences(python: Path, packages: Path) -> Iterator[str]:
    yield f"xl_usefx {VERSION} comes with the free software below. Its setup is made with NSIS (zlib licence)."
    yield _notice("Python", [python / "LICENSE.txt"])
    for package in sorted(metadata.distributions(path=[str(packages)]), key=lambda each: each.name.lower()):
        files = [packages / file for file in package.files or () if _LICENCE_FILE.search(file.name)]
        files = [file for file in files if file.is_file() and file.suffix != ".py"]
        named = package.metadata.get_all("License-Expression") or package.metadata.get_all("License") or []
        if not files and not named:
            raise UsefxError(f"{package.name} states no licence, so the setup cannot carry it.")
        yield _notice(" ".join([package.name, package.version, *([] if files else named)]), files)


def _notice(title: str, files: list[Path]) -> str:
    texts = dict.fromkeys(file.read_text("utf-8", "replace").strip() for file in files)
    return "\n\n".join([f"{'=' * 78}\n{title}\n{'=' * 78}", *texts])


def compile_setup(payload: Path, output: Path, for_tests: bool) -> None:
    """`payload` holds the folder "python". The tests' Wine runs only 64-bit programs, and LZMA takes minutes."""
    megabytes = sum(file.stat().st_size for file in payload.rglob("*")) // 2**20
    names = {
        "VERSION": VERSION,
        "PAYLOAD": payload,
        # NSIS first unpacks all of it into TEMP, and Python adds its compiled files.
        "NEEDED_MEGABYTES": 2 * megabytes + SPARE_MEGABYTES,
        "UNPACKING": removing.UNPACKING,
        "UNINSTALLER": app_list.UNINSTALLER,
        "APP_LIST_KEY": app_list.KEY,
        "REFUSED": setup_file.REFUSED,
        "LICENCES": LICENCES,
    }
    lines = [
        # A 32-bit setup can say why it does not install on 32-bit Windows. A 64-bit one would not start there.
        "Target amd64-unicode" if for_tests else "Target x86-unicode",
        "SetCompressor zlib" if for_tests else "SetCompressor /SOLID lzma",
        f'OutFile "{nsis_text(payload / "built.exe")}"',
        *(f'!define {name} "{nsis_text(value)}"' for name, value in names.items()),
        *language_macros(),
    ]
    (payload / "built.nsh").write_text("\n".join(lines), "utf-8-sig")
    shutil.copyfile(HERE / "setup.nsi", payload / "setup.nsi")
    if subprocess.run(["makensis", "-V2", "setup.nsi"], cwd=payload).returncode:
        raise UsefxError("makensis failed. Its reason is above.")
    output.parent.mkdir(parents=True, exist_ok=True)
    write_whole(output, (payload / "built.exe").read_bytes())


def language_macros() -> Iterator[str]:
    """`EachLanguage` inserts another macro once for each language. `Texts` has every message in each."""
    yield "!macro EachLanguage action"
    for code in LANGUAGES:
        yield f"!insertmacro ${{action}} {_NSIS_LANGUAGES[code]} {code}"
    yield "!macroend\n!macro Texts"
    for code, message in product(LANGUAGES, MESSAGES):
        name, text = message.code.upper().replace("-", "_"), nsis_text(in_language(message, code))
        yield f'LangString {name} ${{LANG_{_NSIS_LANGUAGES[code].upper()}}} "{text}"'
    yield "!macroend"


def nsis_text(value: object) -> str:
    """As it must stand between quotes. <$Name> is left to be NSIS's variable of that name."""
    text = str(value).replace("$", "$$").replace('"', '$\\"').replace("\n", "$\\r$\\n")
    return re.sub(r"<\$(\$\w+)>", r"\1", text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=Path("dist/xl_usefx-setup.exe"))
    parser.add_argument("--python-zip", type=Path, help=f"a copy of {PYTHON_URL}, in place of a download")
    parser.add_argument("--sha256", default=PYTHON_SHA256, help="the published hash of another Python's zip")
    options = parser.parse_args()
    try:
        if options.output.suffix.lower() != ".exe":
            raise UsefxError("The output's name must end in .exe.")
        if not shutil.which("makensis"):
            raise UsefxError("NSIS is needed. On Debian or Ubuntu, install the package nsis.")
        with TemporaryDirectory(prefix="usefx-") as payload:
            fill(Path(payload, "python"), python_zip(options.python_zip, options.sha256))
            print("Compressing. This takes about four minutes.", file=sys.stderr)
            compile_setup(Path(payload), options.output, for_tests=False)
    except UsefxError as error:
        sys.exit(str(error))
    content = options.output.read_bytes()
    print(
        f"Wrote {options.output}: {len(content) / 1e6:.1f} MB, SHA-256 {hashlib.sha256(content).hexdigest()}"
    )


if __name__ == "__main__":
    main()
