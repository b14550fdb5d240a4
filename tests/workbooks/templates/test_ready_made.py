"""The copies in templates/, which people take as they are."""

import re
from io import BytesIO
from pathlib import Path
from xml.etree.ElementTree import canonicalize
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook

from xl_usefx.workbooks.templates.names import TEMPLATES, template_bytes

FOLDER = Path(__file__).parents[3] / "templates"


def parts_of(content):
    """The XML of a workbook, but for the part that says when it was written."""
    with ZipFile(BytesIO(content)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist() if "docProps" not in name}


@pytest.mark.slow
@pytest.mark.parametrize("name", TEMPLATES)
def test_each_is_what_the_generator_makes(name):
    kept, made = parts_of((FOLDER / f"{name}.xlsx").read_bytes()), parts_of(template_bytes(name))
    differing = [
        part
        for part in kept.keys() | made.keys()
        if kept.get(part) != made.get(part)
        and canonicalize(kept.get(part, "<a/>")) != canonicalize(made.get(part, "<a/>"))
    ]
    assert not differing, "Run: python templates/regenerate.py"


@pytest.mark.parametrize("name", TEMPLATES)
def test_each_is_protected_with_no_password_and_has_nothing_volatile(name):
    parts = parts_of((FOLDER / f"{name}.xlsx").read_bytes())
    sheets = [xml for part, xml in parts.items() if part.startswith("xl/worksheets/sheet")]
    assert all(
        re.search(r'<sheetProtection [^>]*sheet="1"', xml) and "password=" not in xml for xml in sheets
    )
    assert name == "visits" or "TODAY(" not in "".join(sheets)  # its list is of today
    assert not re.search(r"\b(NOW|RAND|OFFSET|INDIRECT|CELL|INFO)\(|_xlfn", "".join(parts.values()))
    # Excel finds a workbook damaged if a formula holds a longer text, or a drop-down a longer list.
    formulas = re.findall(r"<(?:f|formula1?)\b[^>/]*>([^<]*)<", "".join(sheets))
    assert max((len(text) for each in formulas for text in each.split('"')[1::2]), default=0) <= 255


def test_the_marked_cells_are_the_unlocked_ones_and_none_is_a_formula():
    book = load_workbook(FOLDER / "tietze-lewit.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    unlocked = [cell for cell in cells if not cell.protection.locked]
    assert unlocked == [cell for cell in cells if cell.fill.fgColor.rgb == "00FFF9DB"]
    assert len(unlocked) == 60 * 6 + 6 * 7 + 4 + 3  # months, later months, chosen months, settings
    assert not [cell for cell in unlocked if cell.data_type == "f"]
    for sheet in book.worksheets[1:6]:
        assert (sheet.freeze_panes, sheet.print_title_rows) == ("B6", "$1:$5")
