"""Run xl_usefx from this folder, on a machine that has only Python. The first run sets up .venv.

python run.py demo        or any other usefx command
python run.py test        the quick tests, in parallel; further arguments, such as --slow, go to pytest
python run.py lint        ruff and mypy
python run.py benchmark   the benchmark, which needs R and LibreOffice
python run.py mutants     wrong changes to the source that no test notices; see docs/developing.md
python run.py catalogues  brings the translations' files up to date with the messages
python run.py setup       builds dist/xl_usefx-setup.exe, which needs NSIS
python run.py page -o usefx.html   builds the one file that opens in any browser
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)

# For each task: the extras that it needs, and the modules that it runs.
TASKS = {
    "test": ("[test]", [["pytest", "--numprocesses=auto", "--dist=loadfile"]]),
    "lint": ("[test,lint]", [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"]]),
    "benchmark": ("[test]", [["benchmarks.run"]]),
    "mutants": ("[test,mutants]", [["tests.mutants"]]),
    "catalogues": ("", [["tests.catalogues"]]),
    "setup": ("", [["install.build_setup"]]),
    "page": ("", [["install.build_page"]]),
}


def set_up(extras: str) -> None:
    """Install the project, unless that was done for this folder and this pyproject.toml."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT) + extras.encode())
    done = VENV / f"installed-{wanted.hexdigest()[:16]}"
    if done.exists() and PYTHON.exists():
        return
    print("Setting up .venv. This needs the internet once, and takes a minute.", file=sys.stderr)
    if subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit(
            "Could not make .venv. On Debian or Ubuntu, install python3-venv; and check that you may write here."
        )
    install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", f".{extras}"]
    if subprocess.call([str(PYTHON), *install], cwd=ROOT, stdout=sys.stderr):
        sys.exit(
            "Could not install the packages. Check the connection, or see docs/installing.md to work offline."
        )
    done.touch()


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("xl_usefx needs Python 3.11 or later. Get it from python.org.")
    if not arguments or arguments[0] not in TASKS:
        set_up("[plot,stata]")
        return subprocess.call([str(PYTHON), "-m", "xl_usefx", *arguments])
    extras, modules = TASKS[arguments[0]]
    set_up(extras)
    return max(
        abs(subprocess.call([str(PYTHON), "-m", *module, *arguments[1:]], cwd=ROOT)) for module in modules
    )


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
