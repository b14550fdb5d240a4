"""Workbooks with a password. All rows are made up."""

import io
import os
import subprocess
import sys
from pathlib import Path

import click
import pytest
from msoffcrypto.format.ooxml import OOXMLFile

from tests.reading.grid.files.samples import saved, workbook_of
from tests.registers import register

RATES = ("rates", "--format", "csv")
HALF = "all,12,continuation,,50"
SECRET = "sésame 7"
# The same register, saved with that password by LibreOffice.
BY_LIBREOFFICE = [Path(__file__).with_name("protected") / f"register.{kind}" for kind in ("xlsx", "xls")]


def encrypted(password):
    content = io.BytesIO()
    OOXMLFile(io.BytesIO(saved(workbook_of(register())))).encrypt(password, content)
    return content.getvalue()


@pytest.fixture(autouse=True)
def no_password(monkeypatch):
    monkeypatch.delenv("USEFX_PASSWORD", raising=False)


@pytest.fixture
def typing(monkeypatch):
    """Be at a terminal, and type these answers. Gives the questions that are asked."""

    def at_terminal(*answers):
        asked, left = [], iter(answers)
        monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
        monkeypatch.setattr(click.termui, "hidden_prompt_func", lambda text: asked.append(text) or next(left))
        return asked

    return at_terminal


@pytest.mark.parametrize("path", BY_LIBREOFFICE, ids=lambda path: path.suffix)
def test_the_password_comes_from_the_environment(usefx, monkeypatch, path):
    run = usefx(*RATES, path)
    assert run.code == 1
    assert "put the password in the environment variable USEFX_PASSWORD" in run.err
    monkeypatch.setenv("USEFX_PASSWORD", "wrong one")
    run = usefx(*RATES, path)
    assert f"{path.name}. The password in USEFX_PASSWORD is wrong. Correct it" in run.err
    assert "wrong one" not in run.err
    monkeypatch.setenv("USEFX_PASSWORD", SECRET)
    assert HALF in usefx(*RATES, path).out


def test_as_excel_encrypts_today(usefx, monkeypatch, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(encrypted(SECRET))
    monkeypatch.setenv("USEFX_PASSWORD", SECRET)
    assert HALF in usefx(*RATES, "a.xlsx").out


def test_a_workbook_that_excel_opens_without_asking(usefx, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(encrypted("VelvetSweatshop"))
    assert HALF in usefx(*RATES, "a.xlsx").out


@pytest.mark.parametrize("command", [RATES, ("check",), ("check", "--draft", "settings.xlsx")])
def test_a_terminal_asks_again_after_a_wrong_password(usefx, typing, command):
    asked = typing("wrong", SECRET)
    run = usefx(*command, BY_LIBREOFFICE[1])
    assert (run.code, len(asked)) == (0, 2)
    assert SECRET not in run.out + run.err


def test_three_wrong_passwords_end_it(usefx, typing):
    typing("a", "b", "c")
    run = usefx(*RATES, BY_LIBREOFFICE[1])
    assert run.code == 1
    assert run.err.endswith("The password is wrong. Check Caps Lock, and try again.\n")


def test_a_protected_workbook_that_is_cut_off(usefx, monkeypatch, tmp_path):
    monkeypatch.setenv("USEFX_PASSWORD", SECRET)
    for path in BY_LIBREOFFICE:
        (tmp_path / "cut").write_bytes(path.read_bytes()[:-1_500])
        assert "damaged" in usefx(*RATES, "cut").err


WATCHED = """
import os, sys
from xl_usefx import read_files

def watch(event, facts):
    by_name = event == "open" and isinstance(facts[0], str)
    if event.startswith("tempfile.") or (by_name and facts[2] & (os.O_WRONLY | os.O_RDWR)):
        print(event, facts)

sys.addaudithook(watch)
print([read_files(path).counts().women == 4 for path in sys.argv[1:]])
"""


@pytest.mark.slow
def test_no_file_is_opened_for_writing():
    command = [sys.executable, "-B", "-c", WATCHED, *BY_LIBREOFFICE]
    run = subprocess.run(
        command, env=os.environ | {"USEFX_PASSWORD": SECRET}, capture_output=True, check=True
    )
    assert run.stdout.strip() == b"[True, True]"
