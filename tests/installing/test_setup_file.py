"""The setup file's own logic and its build. .ci/windows runs the setup itself."""

import hashlib
import re
import subprocess
import sys

import pytest

from install import build_setup
from tests.installing.wheels import PROJECT
from xl_usefx.errors import UsefxError
from xl_usefx.installing import copying_files, setup_file
from xl_usefx.installing.computer import Computer
from xl_usefx.installing.removing import environments
from xl_usefx.installing.setup_messages import MESSAGES
from xl_usefx.version import VERSION


@pytest.fixture
def run_setup(windows, tmp_path, monkeypatch):
    """Unpacks a Python that is this shell script, and gives the exit status and the log."""
    monkeypatch.setattr(Computer, "this", lambda: windows)

    def run(script, action="install", language="en"):
        python = windows.folder / "unpacking/new/python.exe"
        python.parent.mkdir(parents=True, exist_ok=True)
        python.write_text(f"#!/bin/sh\n{script}\n")
        python.chmod(0o755)
        status = setup_file.main(action, str(tmp_path / "log"), str(python.parent), language)
        return status, (tmp_path / "log").read_text("utf-16-le")

    return run


def test_python_has_the_same_folder_on_each_pc_to_which_a_profile_roams(run_setup, windows):
    for word in ("first", "Zoë"):
        assert run_setup(f"echo {word}") == (0, f"{word}\n")
        assert environments(windows) == [windows.folder / f"env-{VERSION}"]
        assert word in (windows.folder / f"env-{VERSION}/python.exe").read_text()


def test_a_failure_puts_the_earlier_python_back(run_setup, windows):
    run_setup("echo first")
    status, said = run_setup("echo 'usefx: It broke.' >&2; exit 1")
    assert (status, said) == (setup_file.REFUSED, f"It broke. {copying_files.NOT_INSTALLED}\n")
    (environment,) = environments(windows)
    assert "first" in (environment / "python.exe").read_text()


def test_where_the_earlier_python_is_in_use_the_new_one_gets_another_name(run_setup, windows, monkeypatch):
    def rename(source, target):
        if source.name == f"env-{VERSION}":
            raise PermissionError
        source.rename(target)

    run_setup("echo first")
    monkeypatch.setattr(copying_files, "rename", rename)
    assert run_setup("echo second") == (0, "second\n")
    assert len(environments(windows)) == 2


def test_an_open_excel_is_noticed_before_the_files_are_copied(run_setup, running, windows):
    assert run_setup("", "check") == (0, "")
    running.add("excel.exe")
    status, said = run_setup("", "check")
    assert status == setup_file.REFUSED
    assert "close Excel" in said
    assert not environments(windows)


def test_the_language_reaches_the_installation_and_the_log(run_setup, running, pseudo_french):
    assert run_setup('echo "$@"', language="fr")[1].endswith("install --language=fr\n")
    running.add("excel.exe")
    assert set(re.findall("[a-zA-Z]+", run_setup("", "check", "fr")[1])) == {"Excel"}


def test_the_setup_has_each_text_in_each_language(pseudo_french):
    lines = list(build_setup.language_macros())
    assert sum(line.startswith("LangString") for line in lines) == 4 * len(MESSAGES)
    assert 'LangString SETUP_LICENCES ${LANG_ENGLISH} "Read the licences"' in lines
    (full,) = (line for line in lines if line.startswith("LangString SETUP_DISK_FULL ${LANG_FRENCH}"))
    assert re.findall("[$a-zA-Z]+", full.partition('"')[2]) == ["$Needed", "$Home"]


def test_the_setup_s_logic_needs_no_package():
    command = [sys.executable, "-S", "-E", "-c", "import xl_usefx.installing.setup_file"]
    assert subprocess.run(command, cwd=PROJECT, capture_output=True).stderr == b""


def test_every_text_of_the_setup_is_a_message_and_every_message_is_used():
    script = (build_setup.HERE / "setup.nsi").read_text()
    used = set(re.findall(r"\$\((SETUP_\w+|NOT_INSTALLED|REMOVED)\)", script))
    assert used == {message.code.upper().replace("-", "_") for message in MESSAGES}


def test_a_message_stays_text_in_nsis():
    assert build_setup.nsis_text('$5 "a"\n<$Home>') == '$$5 $\\"a$\\"$\\r$\\n$Home'


def test_a_python_zip_is_taken_only_with_its_hash(tmp_path):
    file = tmp_path / "python.zip"
    with pytest.raises(UsefxError, match="Cannot get"):
        build_setup.python_zip(file, build_setup.PYTHON_SHA256)
    file.write_bytes(b"made up")
    with pytest.raises(UsefxError, match="Download it again"):
        build_setup.python_zip(file, build_setup.PYTHON_SHA256)
    content = build_setup.python_zip(file, hashlib.sha256(b"made up").hexdigest().upper())
    with pytest.raises(UsefxError, match="not the zip of an embeddable Python"):
        build_setup.fill(tmp_path / "python", content)
