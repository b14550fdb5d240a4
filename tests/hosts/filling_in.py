"""Made-up registers, and a user who fills in the workbooks that we write for them."""

from datetime import date, timedelta

import openpyxl

UNKNOWN = "reason.Zorb"
_HEADINGS = ["start", "last visit", "stop", "reason", "method"]
_SEEN = [date(2023, 1, 14), date(2024, 6, 20), None, None, "IUD"]
WITH_A_WORD = [_HEADINGS, *[[date(2023, 1, 14), None, date(2023, 1, 25), "Zorb", "IUD"], _SEEN] * 60]
# Half were last seen in their third month. If they all stopped soon after, 50 of 100 are using at a year.
LOST = [_HEADINGS, *[[date(2023, 1, 14), date(2023, 3, 20), None, None, "IUD"]] * 100, *[_SEEN] * 100]


def due_next_week():
    """A log in which each woman is due for an injection next week."""
    day = date.today() - timedelta(84)
    visits = [[number, f"Made-up name {number}", day, "DMPA"] for number in range(1, 31)]
    return [["id", "name", "visit date", "method"], *visits]


def write_on_due_list(file):
    book = openpyxl.load_workbook(file)
    row = next(
        row for row in book.worksheets[0].iter_rows() if "Made-up name 1" in [cell.value for cell in row]
    )
    row[-1].value = "called"
    book.save(file)
    return file.read_bytes()


def answering(name, answer):
    def fill_in(file):
        if "settings" in str(file).rpartition("/")[2]:
            book = openpyxl.load_workbook(file)
            (row,) = [row for row in book["Settings"].iter_rows() if row[0].value == name]
            row[1].value = answer
            book.save(file)

    return fill_in


def _lines(book):
    rows = list(book["Calls"].iter_rows())
    top = [row[0].value for row in rows].index("id")
    return [{name.value: cell for name, cell in zip(rows[top], row, strict=True)} for row in rows[top + 1 :]]


def women_on(file):
    return len(_lines(openpyxl.load_workbook(file)))


def answer_calls(file, day=date(2023, 4, 20)):
    """Every woman says that she stopped on that day."""
    book = openpyxl.load_workbook(file)
    for line in _lines(book):
        line["result"].value, line["date"].value, line["reason"].value = "stopped", day, "side effects"
    book.save(file)
