"""Where our files go, and which programs are open."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.installing.conftest import FakeOffice
from tests.said import refused
from xl_usefx.installing import computer as module
from xl_usefx.installing.computer import Computer
from xl_usefx.installing.processes import running_programs


@pytest.mark.parametrize(
    ("variables", "folder"),
    [
        ({}, "/made-up/.local/share/xl_usefx"),
        ({"XDG_DATA_HOME": "/data"}, "/data/xl_usefx"),
        ({"XDG_DATA_HOME": "relative"}, "/made-up/.local/share/xl_usefx"),
    ],
)
def test_the_folder_on_linux(variables, folder):
    assert Computer("linux", {"HOME": "/made-up", **variables}, None).folder == Path(folder)


def test_with_no_home_nothing_is_put_in_the_current_folder():
    with refused("no-own-folders", variable="LOCALAPPDATA"):
        _ = Computer("windows", {}, None).folder


@pytest.mark.parametrize(
    ("system", "program", "listing", "closed"),
    [
        ("windows", "ps", "EXCEL.EXE\nsoffice.bin", ["Excel", "LibreOffice"]),
        ("macos", "ps", "/Applications/LibreOffice.app/Contents/MacOS/soffice", "LibreOffice"),
        ("linux", "ps", "bash\nexcel.exe", None),
        ("windows", "forbidden", "", None),
    ],
)
def test_open_programs_are_read_from_the_systems_list(
    tmp_path, monkeypatch, system, program, listing, closed
):
    (tmp_path / program).write_bytes(f"#!/bin/sh\necho '{listing}'\n".encode("cp850"))
    (tmp_path / program).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    computer = Computer(system, {}, FakeOffice())
    if closed:
        with refused("programs-open", programs=closed):
            computer.refuse_while_open()
    else:
        assert computer.refuse_while_open() is None


def test_the_real_list_has_a_process_of_ours(tmp_path):
    program = shutil.copy(shutil.which("sleep"), tmp_path / "usefx-asleep")
    with subprocess.Popen([program, "60"]) as process:
        names = running_programs()
        process.kill()
    assert "usefx-asleep" in names


def test_sudo_in_a_users_home_is_refused(tmp_path, monkeypatch):
    if os.geteuid() == 0:
        os.chown(tmp_path, 12345, -1)
    monkeypatch.setattr(module, "is_root", lambda: True)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("SUDO_USER", "made-up")
    with refused("no-sudo"):
        Computer.this()
