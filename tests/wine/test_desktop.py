"""A report from the Start menu and from Send to, through their real windows."""

from pathlib import PureWindowsPath

import openpyxl
import pytest

from tests.hosts.desktop.test_reporting import ROWS, UNKNOWN, answering, text_of
from tests.wine.computer import finished
from tests.wine.user import REPORT_ENTRY

SUGGESTIONS, GROUPS = 102, 104  # as in dialogs.py, which only Windows can import


@pytest.fixture
def register(installed, request):
    file = installed.computer.home / f"Clínica 診所 {request.node.name[-8:]}.csv"
    file.write_text("start,last visit,stop,reason,method\n" + ROWS * 100)
    return file


def command_of(user, entry):
    """Unlike Windows, Wine keeps a shortcut's path in the code page, which spoils the user's name."""
    program, arguments = user.call("shortcut", user.computer.named(entry))
    return user.computer.home.joinpath(*PureWindowsPath(program).parts[3:]), *arguments.split()


def finish(user, process, register):
    """This PC has no spreadsheet program."""
    user.do("press", "Continue")
    assert " report.xlsx" in user.see("no program that opens it")
    user.do("press", "OK")
    assert finished(process) == 0
    return text_of(register.with_name(f"{register.stem} report.xlsx"))


def test_from_the_start_menu(user, register):
    with user.running(*command_of(user, user.start_menu / REPORT_ENTRY)) as process:
        user.see("Choose the register for the report")
        user.do("type_in", 0, user.computer.named(register))
        user.do("press", "Open")
        assert "Zorb" in user.see("Please read these notes")
        user.do("choose", SUGGESTIONS, f"{UNKNOWN}=other")
        user.do("type_in", GROUPS, "method")
        user.do("press", "Continue")
        assert f"{UNKNOWN}=other" in user.see("read with no problem")
        user.do("press", "Due list")
        assert " due.xlsx" in user.see("no program that opens it")
        user.do("press", "OK")
        user.see("Confidential")
        user.do("press", "OK")
        assert "75 were still using" in user.see("read with no problem")
        report = finish(user, process, register)
    assert "Of 100 women who started, 75 were still using" in report
    assert "Implant" in report


def test_from_send_to_with_answers_in_the_workbook(user, register):
    book = openpyxl.Workbook()
    for line in register.read_text().splitlines():
        book.active.append(line.split(","))
    book.save(register := register.with_suffix(".xlsx"))
    with user.running(*command_of(user, user.send_to / REPORT_ENTRY), register) as process:
        user.see("Please read these notes")
        user.do("press", "Keep or correct the plan, in a workbook")
        user.see("no program that opens it")
        user.do("press", "OK")
        user.see("The plan is kept")
        answering(UNKNOWN, "pregnancy")(register.with_name(f"{register.stem} settings.xlsx"))
        user.do("press", "OK")
        assert "settings.xlsx is used" in user.see("read with no problem")
        assert "Of 100 women who started, 75 were still using" in finish(user, process, register)
