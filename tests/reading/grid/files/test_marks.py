"""What a workbook shows beyond its values."""

import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

from tests.reading.grid.files.samples import converted, saved, workbook_of

THREAD = (
    "[Threaded comment]\n\nYour version of Excel allows you to read this threaded comment. Learn more: "
    "https://go.microsoft.com/fwlink/?linkid=870924\n\nComment:\n    Moved away"
)
STRUCK = {(2, 0), (2, 1), (2, 2), (3, 1)}


def marked():
    book = workbook_of([["id", "age", "method"], [1, 20, "IUD"], [2, 21, "Pill"], [3, 22, None]])
    sheet = book.active
    sheet["A1"].font = Font(bold=True, strike=False)
    for address in ("A3", "B3", "C3", "D3", "B4", "C4"):
        sheet[address].font = Font(strike=True, italic=address == "B4")
    sheet["A2"].comment = Comment("Retiré le\n20/09/2022", "Nurse")
    sheet["C4"].comment = Comment("Removed: pain", "Nurse")
    book.create_sheet("Plain").append([1, 2])
    return book


def check(grids):
    assert grids[0].struck == STRUCK
    assert grids[0].notes == {(1, 0): "Retiré le 20/09/2022", (3, 2): "Removed: pain"}
    assert (grids[1].struck, grids[1].notes) == (set(), {})


def test_struck_cells_and_notes(read):
    check(read(saved(marked())))


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_struck_cells_and_notes_as_libreoffice_saves_them(read, soffice, tmp_path, kind):
    check(read(converted(soffice, tmp_path, {"marked": saved(marked())}, kind)["marked"]))


@pytest.mark.parametrize("text", [THREAD, "Nurse:\nMoved away"])
def test_what_excel_adds_to_a_note_is_left_off(read, text):
    book = workbook_of([["id"], [1]])
    book.active["A2"].comment = Comment(text, "Nurse")
    assert read(saved(book))[0].notes == {(1, 0): "Moved away"}
