"""Uninstalling removes what was installed, and nothing else."""

import json
import subprocess
import sys

import pytest

from tests.said import refused, saying
from xl_usefx.errors import UsefxError
from xl_usefx.installing import removing
from xl_usefx.installing.manifest import manifest_file
from xl_usefx.installing.removing import uninstall
from xl_usefx.installing.switching import install

pytestmark = pytest.mark.usefixtures("quick_xlam")


def test_the_computer_is_left_as_it_was_even_after_an_upgrade(windows, new_python, snapshot):
    before = snapshot()
    install(windows, new_python(windows, 1))
    install(windows, new_python(windows, 2))
    assert uninstall(windows) == [saying("removed")]
    assert snapshot() == before
    assert windows.office.addin is None
    assert uninstall(windows)[0] == saying("nothing-to-remove")


def test_the_users_files_among_ours_stay(windows, new_python, snapshot):
    install(windows, new_python(windows, 1))
    theirs = {
        windows.excel_folder / "PERSONAL.XLSB",
        windows.folder / "register.xlsx",
        windows.folder / "env-notes" / "notes.txt",
        windows.launcher_folder / "xl_usefx doctor.cmd",
    }
    for file in theirs:
        file.parent.mkdir(exist_ok=True)
        file.write_text("made up")
    assert uninstall(windows)[0] == saying(
        "no-longer-ours",
        file=windows.launcher_folder / "xl_usefx doctor.cmd",
    )
    assert {path for path, content in snapshot().items() if content} == theirs


def test_a_record_of_format_1_is_read_for_ever_but_cannot_name_a_users_file(windows, home):
    ours, theirs = home / "xl_usefx.xlam", home / "xl_usefx.xlsx"
    for file in (ours, theirs):
        file.write_text("made up")
    windows.folder.mkdir()
    record = {"version": "1.0.0", "python": "p", "files": [str(ours), str(theirs)], "folders": [str(home)]}
    manifest_file(windows).write_text(json.dumps({"format": 1, "in_calc": False, **record}))
    uninstall(windows)
    assert (ours.exists(), theirs.exists()) == (False, True)


@pytest.mark.parametrize(
    ("record", "said"),
    [
        ("{", saying("record-damaged")),
        ("[]", saying("record-damaged")),
        ('{"format": 1}', saying("record-damaged")),
        ('{"format": 3}', saying("newer-installed")),
    ],
)
def test_a_record_that_is_not_understood_removes_nothing(windows, new_python, snapshot, record, said):
    install(windows, new_python(windows, 1))
    manifest_file(windows).write_text(record)
    before = snapshot()
    with refused(said):
        uninstall(windows)
    assert snapshot() == before


def test_a_broken_libreoffice_does_not_stop_it(windows, new_python, monkeypatch):
    def fail():
        raise UsefxError("unopkg failed.")

    install(windows, new_python(windows, 1))
    monkeypatch.setattr(windows.office, "remove", fail)
    assert uninstall(windows)[0] == saying("remove-extension")
    assert not windows.folder.exists()


def test_it_waits_for_excel_to_be_closed(windows, new_python, running, snapshot):
    install(windows, new_python(windows, 1))
    before = snapshot()
    running.add("excel.exe")
    with refused("programs-open", programs="Excel"):
        uninstall(windows)
    assert snapshot() == before


def test_on_windows_the_running_python_is_removed_by_another(windows, new_python, monkeypatch):
    python = new_python(windows, 1)
    install(windows, python)
    started = []
    monkeypatch.setattr(sys, "prefix", str(python.parents[1]))
    with monkeypatch.context() as patch:
        patch.setattr(removing.subprocess, "Popen", lambda command, **options: started.append(command))
        uninstall(windows)
    assert python.exists()
    subprocess.run(*started, check=True)
    assert not windows.folder.exists()
