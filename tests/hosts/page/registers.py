"""Made-up files to drop on the page."""

import csv
from io import BytesIO, StringIO

from msoffcrypto.format.ooxml import OOXMLFile
from openpyxl import load_workbook

PICTURE = b"\x89PNG\r\n\x1a\n" + bytes(100)


def as_csv(rows):
    csv.writer(text := StringIO()).writerows(rows)
    return text.getvalue().encode()


def forty_women(*stops, headings=("ID", "Method", "Start", "Last seen", "Stop", "Reason")):
    """All start together. The first stop in month 3 for these reasons, and the rest are seen in month 18."""
    stopped = [["2023-03-20", "2023-03-20", reason] for reason in stops]
    ends = stopped + [["2024-06-30", "", ""]] * (40 - len(stops))
    return as_csv([headings, *([f"W{n}", "IUD", "2023-01-10", *end] for n, end in enumerate(ends))])


UNKNOWN_WORD = forty_women(*["pregnant"] * 8, "kuumwa", "kuumwa")
# In month 3 if the day comes first, and in month 11 if the month does.
EITHER_ORDER = (
    forty_women(*["pregnant"] * 8)
    .replace(b"2023-01-10", b"01/01/2023")
    .replace(b"2023-03-20", b"11/03/2023")
    .replace(b"2024-06-30", b"06/06/2024")
)


def with_password(workbook):
    OOXMLFile(BytesIO(workbook)).encrypt("made-up", locked := BytesIO())
    return locked.getvalue()


def filled_call_list(path, day):
    """Every woman on it is still using."""
    book = load_workbook(path)
    rows = list(book.worksheets[0].iter_rows())
    top = max(number for number, row in enumerate(rows) if {"id", "result"} <= {cell.value for cell in row})
    place = {cell.value: column for column, cell in enumerate(rows[top])}
    for row in rows[top + 1 :]:
        row[place["result"]].value, row[place["date"]].value = "using", day
    book.save(path)
    return path
