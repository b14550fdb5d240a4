import pytest
from openpyxl import Workbook

from tests.registers import HEADINGS, register
from tests.said import refused, saying
from xl_usefx import read_files

OTHERS = [HEADINGS, *([f"{row[0]}2", *row[1:]] for row in register()[1:3])]
COUNTS = [["month", "user", "other"], [1, 5, 1]]


@pytest.fixture
def book(tmp_path):
    def write(name="book.xlsx", hidden=(), **sheets):
        workbook = Workbook()
        workbook.remove(workbook.active)
        for title, rows in sheets.items():
            sheet = workbook.create_sheet(title)
            sheet.sheet_state = "hidden" if title in hidden else "visible"
            for row in rows:
                sheet.append(row)
        workbook.save(tmp_path / name)
        return tmp_path / name

    return write


def test_the_data_on_a_later_sheet(book):
    study = read_files(
        book(
            Cover=[["Register, 2020"]], Empty=[], Summary=COUNTS, Old=OTHERS, Data=register(), hidden=["Old"]
        )
    )
    assert study.counts().women == 4
    unread = [text for topic, text in study.reading.facts if topic == "Not read"]
    assert unread == [f'book.xlsx, sheet "{name}"' for name in ("Cover", "Summary", "Old")]


def test_sheets_and_files_of_different_women_are_pooled(book):
    assert read_files(book(North=register(), South=OTHERS)).counts().women == 6
    assert read_files(book(North=register(), South=OTHERS), sheet="south").counts().women == 2
    reordered = [row[::-1] for row in OTHERS]
    pooled = read_files([book("a.xlsx", Data=register()), book("b.xlsx", Data=reordered)])
    assert {name: group.counts().women for name, group in pooled.by("method").items()} == {
        "IUD": 4,
        "Pill": 2,
    }


def test_a_problem_names_its_own_sheet_and_row(book):
    path = book(North=register(), South=[*OTHERS, ["z", "IUD", "someday"]])
    with refused("sheet", where="book.xlsx", name="South", rows="4", heading="start"):
        read_files(path)


def test_a_sheet_that_cannot_be_read_is_not_passed_over_in_silence(book):
    path = book(North=register(), South=[[*HEADINGS[:5], "Because"], *OTHERS[1:]])
    with refused("no-column", "role-reason", name="South", advising="sheet=North"):
        read_files(path, strict=False)


@pytest.mark.parametrize(
    "sheets", [{"All": register(), "IUD": [*register()[:4], OTHERS[1]]}, {"A": COUNTS, "B": COUNTS}]
)
def test_sheets_that_may_hold_the_same_women_are_asked_about(book, sheets):
    with refused("choose-sheet", advising=f"sheet={next(iter(sheets))}"):
        read_files(book(**sheets), strict=False)


def test_wrong_choices(book):
    path = book(Data=register())
    with refused("did-you-mean", word="Data"):
        read_files(path, sheet="Datta")
    with refused("file-twice"):
        read_files([path, path])
    with refused("kinds-differ"):
        read_files([path, book("counts.xlsx", Data=COUNTS)])


def test_a_sheet_of_dates_with_no_known_headings_gets_a_warning(book):
    path = book(North=register(), South=[list("uvwxyz"), *OTHERS[1:]])
    assert read_files(path).reading.warnings[0] == saying("sheet", "sheet-not-read", name="South")
