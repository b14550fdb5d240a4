"""The script installer: today's, and that of release 1.0, whose installation the setup upgrades."""

import sys
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest

from install.build_setup import HERE, LICENCES
from tests.wine.computer import finished
from tests.wine.fetching import FULL_PYTHON, python_zip, unpack_release
from tests.wine.user import REPORT_ENTRY
from xl_usefx.installing.kit import WHEELS, copy_kit
from xl_usefx.installing.offline import fetch_needs
from xl_usefx.version import VERSION

RELEASE_1_0 = "5fa7f02"  # .ci/windows fetches it


@pytest.fixture
def install_by_script(user, scratch):
    """Runs a checkout's installer, with a Python where Python's install manager puts one."""
    python = user.computer.home / "AppData/Local/Python/pythoncore-3.12-64"
    if not python.exists():
        ZipFile(BytesIO(python_zip(FULL_PYTHON))).extractall(python)

    def install(source, on_path):
        kit, needs = (scratch / f"{name}-{source.parent.name}" for name in ("kit", "needs"))
        copy_kit(source, kit, Path(sys.executable))
        fetch_needs(copy_kit(kit, needs, Path(sys.executable)), "3.12")
        # Compiling every module takes minutes under Wine.
        pip = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": user.computer.named(needs / WHEELS), "PIP_COMPILE": "0"}
        path = {"WINEPATH": user.computer.named(python)} if on_path else {}
        status, said = user.computer.run("cmd", "/c", kit / "install-windows.cmd", variables=pip | path)
        assert status == 0, said
        return said

    return install


def test_the_script_finds_python_and_leaves_nothing_when_it_removes(new, install_by_script):
    assert "The formulas are ready in Excel." in install_by_script(HERE, on_path=False)
    assert (new.start_menu / REPORT_ENTRY).is_file()
    assert not new.app_entry()
    new.uninstall()
    assert new.traces() == ({}, "")


def test_from_1_0_to_the_setup(new, install_by_script, setup, tmp_path):
    unpack_release(RELEASE_1_0, tmp_path)
    assert "xl_usefx 1.0.0 is installed" in install_by_script(tmp_path / "install", on_path=True)
    earlier, user = new.python, new

    with user.running(setup) as process:
        user.see("Choose the language")
        user.do("press", "OK")
        user.see("Then press Install")
        with user.with_excel_open():
            user.do("press", "Install")
            user.see("Save your work, close Excel, and try again")
        user.do("press", "Retry")
        assert "The formulas are ready in Excel." in user.see("Read the licences")
        user.do("press", "Close")
        assert finished(process) == 0

    assert not earlier.parents[1].exists()
    assert {path.name for path in user.folder.iterdir()} == {f"env-{VERSION}", "installed.json"}
    assert VERSION in user.app_entry()
    licences = user.python.with_name(LICENCES).read_text("utf-8-sig")
    packages = [folder.name.partition("-")[0] for folder in user.python.parent.glob("Lib/*/*.dist-info")]
    assert "xlwings" in packages
    assert [name for name in packages if f"\n{name.lower()} " not in licences.lower().replace("-", "_")] == []
