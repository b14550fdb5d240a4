"""The setup over the setup of release 1.1, which that release's own code builds."""

import json
import os
import subprocess
import sys

from tests.wine.fetching import EMBEDDABLE_PYTHON, python_zip, unpack_release
from tests.wine.test_in_french import french
from xl_usefx.version import VERSION

RELEASE_1_1 = "5bf6c3d"
BUILD = """
from pathlib import Path
from install.build_setup import compile_setup, fill
fill(Path("payload/python").absolute(), Path("python.zip").read_bytes())
compile_setup(Path("payload").absolute(), Path("setup.exe"), for_tests=True)
"""


def test_from_1_1_to_the_setup(new, setup, tmp_path):
    unpack_release(RELEASE_1_1, tmp_path)
    (tmp_path / "python.zip").write_bytes(python_zip(EMBEDDABLE_PYTHON))
    its_own = os.environ | {"PYTHONPATH": str(tmp_path)}
    subprocess.run([sys.executable, "-c", BUILD], cwd=tmp_path, env=its_own, check=True, timeout=900)
    user = new
    status, said = user.run_silently(tmp_path / "setup.exe", "/LANGUAGE=fr")
    assert (status, french("installed", version="1.1.0") in said) == (0, True), said
    entries = set(user.start_menu.iterdir())

    status, said = user.run_silently(setup)
    assert (status, french("ready-in-excel") in said) == (0, True), said
    record = json.loads((user.folder / "installed.json").read_bytes())
    assert (record["version"], record["language"]) == (VERSION, "fr")
    assert {path.name for path in user.folder.iterdir()} == {f"env-{VERSION}", "installed.json"}
    assert set(user.start_menu.iterdir()) == entries
    assert user.usefx("doctor")[0] == 0
    numpy = user.computer.run(user.python, "-I", "-c", "import numpy; print(numpy.__version__)")[1]
    assert numpy.startswith("2.3.")
    assert not list(user.python.parent.glob("Lib/*/xlwings/pro"))
    user.uninstall()
