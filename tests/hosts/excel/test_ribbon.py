"""The ribbon's buttons, from the VBA through xlwings to the files written."""

import re
from datetime import date
from xml.etree import ElementTree
from zipfile import ZipFile

import openpyxl
import pytest

from tests.hosts.excel.simulated_excel import CANCEL, Thing, extras
from tests.hosts.excel.simulated_windows import DENIED
from tests.hosts.filling_in import (
    LOST,
    UNKNOWN,
    WITH_A_WORD,
    answer_calls,
    answering,
    due_next_week,
    women_on,
    write_on_due_list,
)
from xl_usefx.district.gathering import read_district
from xl_usefx.functions import FUNCTIONS
from xl_usefx.hosts.excel import requests
from xl_usefx.hosts.excel.books import Books, files_and_settings
from xl_usefx.hosts.excel.ribbon import BUTTONS
from xl_usefx.reading.templates import NAME_LABEL, VERSION_LABEL
from xl_usefx.workbooks.templates.names import TEMPLATES

pytestmark = pytest.mark.slow

YES, NO = 6, 7
OK = ""
# Made up. In month 1, one of four becomes pregnant; the others are followed for over a year.
REGISTER = [
    ["start", "last visit", "stop", "reason", "method"],
    [date(2023, 1, 10), None, date(2023, 1, 25), "pregnancy", "IUD"],
    [date(2023, 1, 10), date(2024, 3, 20), None, None, "IUD"],
    [None],
    [date(2023, 1, 12), date(2024, 6, 20), None, None, "Implant"],
    [date(2023, 2, 1), date(2024, 6, 20), None, None, "Implant"],
]
# Enough women for a report to give rates. Rows 2 to 201 are the IUD's.
LARGE_REGISTER = [REGISTER[0], *REGISTER[1:3] * 100, [None], *REGISTER[4:] * 100]


@pytest.fixture
def opened(excel, monkeypatch):
    """The files that the add-in opens. The model is slow to load one, so it only notes them."""
    paths = []
    books = excel.application.workbooks_
    original = books.vba_get
    monkeypatch.setattr(
        books,
        "vba_get",
        lambda name, *rest: paths.extend(rest[0]) if name == "Open" else original(name, *rest),
    )
    return paths


@pytest.fixture
def check(excel, opened, tmp_path):
    """Press Check data, and give the text of the workbook that it opens."""

    def pressed(settings=OK):
        excel.press("check", settings, str(tmp_path / f"checked {len(opened)}"))
        return text_of_file(opened[-1])

    return pressed


class Accepting(list):
    """A user who leaves each box as it is offered, unless she has something else to type."""

    def __init__(self, application, typed):
        self.application, self.typed = application, list(typed)

    def pop(self, _):
        typed = self.typed.pop(0) if self.typed else None
        return self.application.asked[-1][1] if typed is None else typed


def accept(excel, tag, *typed):
    """Gives what the boxes offered."""
    excel.application.asked.clear()
    excel.application.typed = Accepting(excel.application, typed)
    excel.run("UsefxPress", Thing(Tag=tag))
    return [offered for _prompt, offered in excel.application.asked]


def saved_as(excel, file, rows):
    """The file is not written: the buttons read the cells."""
    excel.fill(rows)
    excel.workbook.path, excel.workbook.name = str(file.parent), file.name


def also_open(excel, name, saved):
    register, other = excel.workbook, excel.add_workbook()
    other.name, other.saved = name, saved
    register.vba_get("Activate")
    return other


def select(excel, address):
    excel.range(address).vba_get("Select")


def text_of_sheet(excel):
    return "\n".join(" | ".join(str(cell) for cell in row if cell) for row in excel.sheet().rows())


def text_of_file(path):
    book = openpyxl.load_workbook(path)
    return "\n".join(str(cell) for sheet in book for row in sheet.values for cell in row if cell is not None)


def test_the_menu_offers_every_template(xlam):
    with ZipFile(xlam) as package:
        menu = ElementTree.fromstring(package.read("customUI/customUI.xml")).find(".//{*}menu")
    assert {button.get("label"): button.get("supertip") for button in menu} == TEMPLATES


def test_a_new_template_is_saved_and_opened(excel, opened, tmp_path):
    excel.press("new_template/follow-up", str(tmp_path / "Fiche d'été 診所"))
    assert opened == [str(tmp_path / "Fiche d'été 診所.xlsx")]
    assert f"{NAME_LABEL}\nfollow-up" in text_of_file(opened[0])
    assert not excel.dialogs
    assert excel.application.status_bar is False


@pytest.mark.parametrize("typed", ["mine.xlsx", "mine"])
def test_a_file_is_replaced_only_after_yes_and_the_user_is_told_where_it_is_kept(
    excel, opened, tmp_path, typed
):
    earlier = tmp_path / "mine.xlsx"
    earlier.write_text("earlier work")
    excel.answer_dialogs(NO, YES)
    excel.press("new_template/follow-up", str(tmp_path / typed))
    assert (earlier.read_text(), opened) == ("earlier work", [])
    excel.press("new_template/follow-up", str(tmp_path / typed))
    assert NAME_LABEL in text_of_file(earlier)
    (kept,) = tmp_path.glob("mine-kept-*.xlsx")
    assert kept.read_text() == "earlier work"
    assert excel.messages[:2] == [f"{earlier} already exists. Replace it?"] * 2
    assert excel.messages[2].endswith(f"now named {kept}")


def test_the_register_is_never_written_over(excel, tmp_path):
    excel.fill(REGISTER)
    register = excel.save(tmp_path / "Register.xlsx")
    before = register.read_bytes()
    excel.answer_dialogs(YES)
    excel.press("report", OK, OK, OK, str(tmp_path / "REGISTER"))
    (message,) = excel.messages
    assert "is open in Excel" in message
    assert register.read_bytes() == before
    assert list(tmp_path.iterdir()) == [register]


@pytest.mark.parametrize(
    ("place", "words"),
    [("https://example.invalid/a.xlsx", "on this PC"), ("{}/none/a.xlsx", "does not exist")],
)
def test_a_place_that_cannot_be_written_to_gets_one_message(excel, opened, tmp_path, place, words):
    excel.press("new_template/follow-up", place.format(tmp_path))
    (message,) = excel.messages
    assert words in message
    assert not opened


@pytest.mark.parametrize("answers", [[CANCEL], [OK, CANCEL], [OK, OK, CANCEL], [OK, OK, OK, CANCEL]])
def test_cancel_at_any_question_does_nothing(excel, answers):
    excel.fill(REGISTER)
    excel.press("report", *answers)
    assert [request for request, _values in excel.windows.calls] == ["boxes"]
    assert not excel.dialogs


def test_a_report_from_one_cell_counts_the_women_below_a_blank_row(excel, opened, tmp_path):
    excel.fill(LARGE_REGISTER)
    select(excel, "B2")
    excel.press("report", OK, "Method", OK, str(tmp_path / "report.xlsx"))
    assert not excel.dialogs
    report = text_of_file(*opened)
    assert "Of 100 women who started, 75 were still using" in report
    assert "Implant" in report


def test_a_report_from_a_block_counts_that_block_alone(excel, opened, tmp_path):
    excel.fill(LARGE_REGISTER)
    select(excel, "A1:E201")
    excel.press("report", OK, OK, OK, str(tmp_path / "report.xlsx"))
    assert "Of 100 women who started, 50 were still using" in text_of_file(*opened)


@pytest.mark.parametrize(
    ("settings", "by", "words"), [("exposure=some", OK, "half or whole"), (OK, "Ward", "Ward")]
)
def test_a_report_that_fails_leaves_the_earlier_one(excel, opened, tmp_path, settings, by, words):
    excel.fill(REGISTER)
    earlier = tmp_path / "report.xlsx"
    earlier.write_text("earlier work")
    excel.answer_dialogs(YES)
    excel.press("report", settings, by, OK, str(earlier))
    assert words in excel.messages[-1]
    assert (earlier.read_text(), opened) == ("earlier work", [])


def test_check_names_the_sheet_s_own_row_and_keeps_text_as_text(excel, check, opened):
    excel.fill(REGISTER, top=11, left=3)
    excel.fill([["=HYPERLINK(1)"]], top=12, left=6)
    select(excel, "C11:G16")
    assert re.search(r"[Rr]ow 12\b.*=HYPERLINK", check())
    assert "The sheet Check" in excel.messages[0]
    book = openpyxl.load_workbook(*opened)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


def test_one_cell_of_a_table_stands_for_the_table(excel, check):
    excel.fill([["month", "pregnancy", "user"], [1.0, 2.0, 8.0], [None], ["A note below the table"]])
    excel.evaluate('ActiveSheet.ListObjects.Add(xlSrcRange, Range("A1:C2"), , xlYes).Name')
    select(excel, "B2")
    check()
    (_name, _top, _left, values), *others = excel.windows.calls[-1][1][3][1]
    assert (len(values), others) == (2, [])


def test_one_cell_of_a_template_stands_for_its_entries_and_its_settings(excel, check, opened, tmp_path):
    front = excel.workbook.active_sheet
    excel.fill(
        [[NAME_LABEL, "clinic"], [VERSION_LABEL, 1.0], ["Cutoff date", date(2024, 5, 31)], ["Method", "IUD"]]
    )
    excel.workbook.add_sheet("Register").vba_get("Activate")
    excel.fill(LARGE_REGISTER)
    front.vba_get("Activate")
    excel.range("A9:C9").vba_get("Merge")  # as the title on which a template opens
    select(excel, "A9:C9")
    excel.press("report", OK, OK, OK, str(tmp_path / "report.xlsx"))
    assert "Of 100 women who started, 50 were still using" in text_of_file(*opened)
    assert "2024-05-31" in check()


def test_typed_settings_are_offered_again_for_that_register_alone(excel, opened, tmp_path):
    saved_as(excel, tmp_path / "North.xlsx", REGISTER)
    accept(excel, "report", "cutoff=2024-04-30")
    assert "2024-04-30" in text_of_file(tmp_path / "North report.xlsx")
    assert accept(excel, "report", CANCEL) == ["cutoff=2024-04-30"]
    excel.workbook.name = "South.xlsx"
    assert accept(excel, "report", CANCEL) == [""]


@pytest.mark.parametrize("name", ["Clínica", "a=b; c.v2"])
def test_answers_to_check_data_reach_the_report_with_no_path_typed(excel, opened, tmp_path, name):
    saved_as(excel, tmp_path / f"{name}.xlsx", WITH_A_WORD)
    settings = tmp_path / f"{name} settings.xlsx"
    assert accept(excel, "check", "exposure=whole") == ["", str(settings)]
    assert "\nexposure\nwhole\n" in text_of_file(*opened)
    answering(UNKNOWN, "pregnancy")(settings)
    offered, *others = accept(excel, "report")
    assert (offered.strip('"'), others) == (settings.name, ["", "", str(tmp_path / f"{name} report.xlsx")])
    assert '"Zorb" is pregnancy' in text_of_file(opened[1])

    answered = settings.read_bytes()
    excel.answer_dialogs(YES)
    accept(excel, "check")
    assert excel.messages[-1].startswith("No problems.")
    assert f"\n{UNKNOWN}\npregnancy\n" in text_of_file(settings)
    (kept,) = tmp_path.glob("*-kept-*")
    assert kept.read_bytes() == answered


def test_the_kept_plan_is_used_again_and_asks_about_a_new_column(excel, opened, tmp_path):
    saved_as(excel, tmp_path / "R.xlsx", LARGE_REGISTER)
    accept(excel, "check")
    excel.fill([LARGE_REGISTER[1]], top=len(LARGE_REGISTER) + 1)
    assert (accept(excel, "report")[0], len(opened)) == ("R settings.xlsx", 2)
    excel.fill([["Blip"], ["x"], ["y"]], left=6)
    excel.answer_dialogs(YES)
    accept(excel, "report")
    assert ("Blip" in excel.messages[-1], len(opened)) == (True, 2)


def test_data_that_cannot_be_read_yet_gets_a_workbook_whose_answer_reads_it(excel, opened, tmp_path):
    saved_as(excel, tmp_path / "R.xlsx", [["Zorb", "Blip", "stop", "reason", "method"], *LARGE_REGISTER[1:]])
    accept(excel, "check")
    assert excel.messages[0].startswith("The data cannot be read yet.")
    answering("part.Zorb", "start")(opened[0])
    answering("part.Blip", "last_seen")(opened[0])
    accept(excel, "report")
    assert "Of 100 women who started, 75 were still using" in text_of_file(opened[1])


def test_a_settings_file_can_be_typed_with_more_settings_and_is_not_written_over(excel, opened, tmp_path):
    saved_as(excel, tmp_path / "R.xlsx", REGISTER)
    (tmp_path / "ours.txt").write_text("cutoff = 2024-03-31\nexposure = whole")
    accept(excel, "check", "cutoff=2024-04-30; ours.txt")
    assert "\nexposure\nwhole\n" in text_of_file(*opened)
    assert "\ncutoff\n2024-04-30" in text_of_file(*opened)
    excel.answer_dialogs(YES)
    accept(excel, "report", None, None, None, opened[0])
    assert "is one of the files that are read" in excel.messages[-1]
    accept(excel, "report", "missing.xlsx")
    assert "Cannot read" in excel.messages[-1]
    assert len(opened) == 1


@pytest.mark.parametrize(
    ("typed", "files", "rest"),
    [
        ("sheet=a.xlsx;", [], "sheet=a.xlsx"),
        ('"C:\\a;b=c.xlsx" ; reason."x;y"=other', ['"C:\\a;b=c.xlsx"'], 'reason."x;y"=other'),
        ('cutoff; dates="dmy', [], 'cutoff; dates="dmy'),
    ],
)
def test_only_a_file_s_name_is_taken_out_of_the_settings(typed, files, rest):
    assert files_and_settings(typed) == (files, rest)


@pytest.mark.parametrize("folder", ["", "https://example.invalid/clinic"])
def test_a_register_with_no_file_here_is_offered_the_settings_wherever_she_saved_them(
    excel, check, opened, tmp_path, monkeypatch, folder
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "Book1 settings.xlsx").write_text("of another Book1")
    excel.fill(REGISTER)
    full_name = f"{folder}/Book1".lstrip("/")
    monkeypatch.setattr(requests, "Books", lambda _, *names: Books(full_name, *names))
    assert accept(excel, "check", None, CANCEL) == ["", "Book1 settings.xlsx"]
    accept(excel, "report", "Book1 settings.xlsx")
    assert "not saved on this PC" in excel.messages[-1]
    check()
    assert accept(excel, "report", CANCEL) == opened


@pytest.mark.parametrize(("tag", "name"), [("check", "R settings.xlsx"), ("calls", "R calls.xlsx")])
def test_answers_that_are_not_saved_are_not_passed_over(excel, opened, tmp_path, tag, name):
    saved_as(excel, tmp_path / "R.xlsx", LOST)
    accept(excel, tag)
    other = also_open(excel, name, saved=False)
    accept(excel, "report")
    assert excel.messages[-1].startswith(f'"{name}" has changes that are not saved')
    other.saved = True
    other.vba_get("Activate")
    assert accept(excel, "report") == []
    assert 'Click a cell of "R.xlsx"' in excel.messages[-1]
    assert len(opened) == 1


def test_the_due_list_keeps_what_was_written_on_it(excel, opened, tmp_path):
    saved_as(excel, tmp_path / "R.xlsx", due_next_week())
    due = tmp_path / "R due.xlsx"
    assert accept(excel, "due") == ["", str(due)]
    assert text_of_file(*opened).count("Made-up name") == 30
    written = write_on_due_list(due)
    accept(excel, "due")
    assert (len(opened), due.read_bytes(), due.name in excel.messages[-1]) == (1, written, True)


def test_the_file_to_send_gives_the_district_the_registers_rate(excel, opened, tmp_path):
    saved_as(excel, tmp_path / "North.xlsx", LARGE_REGISTER)
    accept(excel, "share")
    assert opened == [str(tmp_path / "North share.xlsx")]
    assert read_district(opened).life_table().continuation().at(12).rate == pytest.approx(0.75)


def test_the_page_for_the_wall_uses_the_answers_to_calls(excel, opened, tmp_path):
    saved_as(excel, tmp_path / "R.xlsx", LOST)
    accept(excel, "calls")
    answer_calls(opened[0])
    assert accept(excel, "wall")[1] == "R calls.xlsx"
    assert "about 50" in text_of_file(opened[1])


def test_a_filled_call_list_corrects_the_report_and_is_never_replaced(excel, opened, tmp_path):
    saved_as(excel, tmp_path / "R.xlsx", LOST)
    calls = tmp_path / "R calls.xlsx"
    accept(excel, "calls", None, "30")
    assert (opened, women_on(calls)) == ([str(calls)], 30)
    assert accept(excel, "report", None, None, CANCEL)[2] == ""

    answer_calls(calls)
    assert accept(excel, "report")[2] == calls.name
    assert "Called: 30. Reached: 30." in text_of_file(opened[1])
    assert "Of 100 women who started, about 50 were still using" in text_of_file(opened[1])

    filled = calls.read_bytes()
    accept(excel, "calls")
    assert "with answers in it" in excel.messages[-1]
    assert calls.read_bytes() == filled
    accept(excel, "calls", None, None, str(tmp_path / "all"))
    assert women_on(opened[2]) == 100

    accept(excel, "report", None, None, "all.xlsx", str(tmp_path / "other"))
    assert "no woman who was reached" in excel.messages[-1]
    assert "without the calls" in excel.messages[-1]


@pytest.mark.parametrize(
    ("rows", "typed", "words"),
    [
        *((LOST, typed, "not a number of women") for typed in ("ten", "2.5", "-1", "1.000")),
        (LOST, "0", "1 or more"),
        ([LOST[0], *LOST[-3:]], "", "nobody to call"),
    ],
)
def test_a_call_list_that_cannot_be_drawn_is_explained(excel, opened, tmp_path, rows, typed, words):
    saved_as(excel, tmp_path / "R.xlsx", rows)
    accept(excel, "calls", None, typed)
    (message,) = excel.messages
    assert words in message
    assert not list(tmp_path.iterdir())


def test_every_question_fits_excel_s_box():
    assert max(len(question.text) for button in BUTTONS.values() for question in button.questions) <= 255


def test_a_1904_workbook_s_plain_numbers_are_its_own_days(excel, check):
    extras(excel.workbook).date_1904 = True
    excel.fill([["start", "last visit", "stop", "reason"], [39000.0, None, 39267.0, "pregnancy"]])
    assert "2011-07-05" in check()


def test_a_tag_that_is_not_ours_does_nothing(excel):
    excel.press("new_template/../x")
    assert (excel.windows.calls, excel.messages) == ([], [])


def test_long_work_is_awaited_in_short_calls(excel, check, monkeypatch):
    monkeypatch.setattr(requests, "_PATIENCE_SECONDS", 0)
    excel.fill(REGISTER)
    assert "register" in check()
    assert "wait" in [request for request, _values in excel.windows.calls]


def test_with_no_data_a_button_says_so(new_excel, tmp_path):
    excel = new_excel()
    excel.press("check")
    excel.add_workbook()
    excel.press("check", OK, str(tmp_path / "checked"))
    select(excel, "A1:B2,D1:D2")
    excel.press("check")
    for message, words in zip(excel.messages, ["Open the register", "no data", "several parts"], strict=True):
        assert words in message


def test_a_button_tries_python_again_at_once(excel, check):
    excel.fill(REGISTER)
    excel.windows.refusal = DENIED
    excel.press("check")
    assert excel.messages[0].startswith("Windows did not start Python")
    excel.windows.refusal = ""
    assert "register" in check()


def test_help_has_every_function_and_argument_and_needs_no_python(excel):
    excel.press("help")
    page = text_of_sheet(excel)
    assert "NETRATE | =NETRATE(data, reason, [month], [where], [settings])" in page
    for function in FUNCTIONS.values():
        assert function.help in page
        assert all(argument.help in page for argument in function.arguments)
    assert not excel.windows.starts
    assert not any(cell.formula for cell in excel.workbook.active_sheet.cells_.values())
