"""Stata and SPSS files, through pyreadstat. A value is given as its label, and a missing code as a blank."""

import importlib.util
import pickle
import subprocess
import sys
from dataclasses import replace
from itertools import chain
from pathlib import Path

from xl_usefx import limits
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, sentences
from xl_usefx.reading.grid.cells import Grid, check_size, grid_of
from xl_usefx.reading.grid.files import signatures

_KINDS = {
    "dta": (signatures.IS_STATA, Message("saved-as-stata", "a Stata file (.dta)")),
    "sav": (signatures.IS_SPSS, Message("saved-as-spss", "an SPSS file (.sav)")),
}
_INSTALL = Message("install-pyreadstat", "Or install its reader: {command}", command="pip install pyreadstat")


def labelled_grid(content: bytes, kind: str) -> Grid:
    what, saved_as = _KINDS[kind]
    if sys.platform == "emscripten":
        raise signatures.not_read(what, signatures.EXPORT)
    if not importlib.util.find_spec("pyreadstat"):
        raise UsefxError(sentences(what, signatures.EXPORT, _INSTALL))
    program = str(Path(__file__).with_name("readstat_process.py"))
    folders = [str(Path(limits.__file__).parent.parent), *sys.path]
    try:
        ended = subprocess.run(
            [sys.executable, "-I", program, kind, str(limits.CELLS), *folders],
            input=content,
            capture_output=True,
            check=True,
            timeout=60 + len(content) / 100_000,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except (OSError, subprocess.SubprocessError):
        damaged = Message("labelled-damaged", "It could not be opened, and may be damaged or cut off.")
        raise UsefxError(sentences(what, damaged, signatures.EXPORT)) from None
    height, names, labels, columns = pickle.loads(ended.stdout)
    check_size(height + 1, len(names))
    notes = {(0, index): label for index, label in enumerate(labels) if label}
    return replace(grid_of(chain([names], zip(*columns, strict=True))), saved_as=saved_as, notes=notes)
