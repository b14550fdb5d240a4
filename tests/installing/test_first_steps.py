"""The installers, up to the point where `usefx install` takes over. .ci/installers runs them to the end."""

import ast
import shutil
import subprocess
import sys

import pytest

from tests.installing.wheels import PROJECT, write_kit, write_wheel
from tests.said import refused, saying
from xl_usefx.errors import UsefxError
from xl_usefx.installing import first_steps
from xl_usefx.installing.first_steps import install_from, unsuitable
from xl_usefx.installing.kit import KEPT_KIT
from xl_usefx.installing.manifest import manifest_file
from xl_usefx.installing.removing import environments

INSTALL = PROJECT / "install"
# In place of `usefx install`.
SUCCEEDS = """
import json, pathlib, sys, needed
record = {"format": 1, "version": "1", "python": sys.executable, "files": [], "folders": [], "in_calc": False}
pathlib.Path(sys.prefix).with_name("installed.json").write_text(json.dumps(record))
"""


def kit_with(folder, main):
    write_wheel(folder / "wheels", "needed", files={"needed.py": ""})
    return write_kit(folder, needs=["needed"], files={"xl_usefx/__main__.py": main})


@pytest.mark.slow
def test_an_offline_install_is_kept_and_a_failed_one_after_it_is_not(linux, tmp_path):
    install_from(kit_with(tmp_path / "clé #1", SUCCEEDS), linux)
    (environment,) = environments(linux)
    assert (environment / KEPT_KIT / "install-windows.cmd").is_file()
    record = manifest_file(linux).read_bytes()

    with pytest.raises(UsefxError, match=r"^It broke\. .* earlier installation, it has not changed"):
        install_from(kit_with(tmp_path / "broken", "raise SystemExit('usefx: It broke.')"), linux)
    assert environments(linux) == [environment]
    assert manifest_file(linux).read_bytes() == record


@pytest.mark.slow
def test_an_install_that_is_stopped_after_the_switch_keeps_its_python(linux, tmp_path):
    (said,) = install_from(kit_with(tmp_path / "kit", f"{SUCCEEDS}sys.exit(1)"), linux)
    assert len(environments(linux)) == 1
    assert said.code == "installed"


def test_an_open_excel_is_noticed_before_the_long_wait(windows, running, snapshot):
    running.add("excel.exe")
    before = snapshot()
    with refused("programs-open", programs="Excel"):
        install_from(INSTALL, windows)
    assert snapshot() == before


def test_pythons_that_will_not_do(tmp_path, monkeypatch):
    assert unsuitable(INSTALL) == ""
    for tag in ("cp398-cp398-win_amd64", "cp399-cp399-win_amd64"):
        write_wheel(tmp_path / "wheels", "numpy", tag=tag)
    assert unsuitable(tmp_path) == saying("python-not-offline", versions=["3.98", "3.99"])
    monkeypatch.setattr(first_steps, "find_spec", lambda name: None)
    assert unsuitable(INSTALL) == saying("python-no-venv")
    monkeypatch.setattr(first_steps.sysconfig, "get_platform", lambda: "win32")
    assert unsuitable(INSTALL) == saying("python-32-bit")
    monkeypatch.setattr(first_steps.sysconfig, "get_platform", lambda: "win-arm64")
    assert unsuitable(INSTALL) == saying("python-arm")
    assert unsuitable(None) == ""
    monkeypatch.setattr(sys, "base_prefix", r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python")
    assert unsuitable(None) == saying("python-store")


@pytest.fixture
def shell(tmp_path, home):
    """Run a shell installer on a computer that has a shell and, if wanted, a Python with no packages."""
    programs = tmp_path / "bin"
    programs.mkdir()
    for name in ("sh", "dirname"):
        (programs / name).symlink_to(shutil.which(name))

    def run(script, python=True):
        if python:
            (programs / "python3").write_text(f'#!/bin/sh\nexec "{sys.executable}" -S "$@"\n')
            (programs / "python3").chmod(0o755)
        variables = {"PATH": str(programs), "HOME": str(home)}
        return subprocess.run(["sh", script], env=variables, cwd=home, capture_output=True, text=True)

    return run


def test_with_no_python_it_says_what_to_do(shell, home):
    done = shell(INSTALL / "install.sh", python=False)
    assert done.returncode == 1
    assert "Install Python 3.11 or newer" in done.stderr
    assert not any(home.iterdir())


def test_the_first_steps_need_no_package(shell):
    done = shell(INSTALL / "uninstall.sh")
    assert (done.returncode, done.stderr) == (0, "")
    assert "nothing to remove" in done.stdout


def test_an_installer_copied_out_alone_says_so(shell, tmp_path):
    alone = shutil.copytree(INSTALL, tmp_path / "Downloads" / "install")
    assert "copy the whole folder" in shell(alone / "install.sh").stderr


def test_an_old_python_can_read_the_start_and_so_say_that_it_is_old():
    source = (INSTALL / "start.py").read_text(encoding="utf-8")
    with pytest.raises(SystemExit, match=r"older than Python 3\.11"):
        exec(
            compile(
                ast.parse(source.replace("sys.version_info", "(3, 7)"), feature_version=(3, 7)), "", "exec"
            ),
            {},
        )


@pytest.mark.parametrize("name", ["install-windows.cmd", "uninstall-windows.cmd"])
def test_windows_scripts_are_ascii_with_windows_line_ends(name):
    content = (INSTALL / name).read_bytes()
    assert content.isascii()
    assert content.count(b"\n") == content.count(b"\r\n") > 0
