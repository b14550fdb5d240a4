"""Our cells against openpyxl's own."""

from datetime import date, datetime
from io import BytesIO

from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment

from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.saving import xlsx_bytes


def with_every_kind_of_cell():
    workbook = writer.new_workbook("Cells")
    sheet = writer.new_sheet(workbook, "Cells", [9])
    rich = CellRichText("a ", TextBlock(InlineFont(b=True), "<b>"))
    sheet.append([" a < b & é\n", 7, -1e-20, True, date(2024, 2, 29), datetime(2024, 1, 1, 6), "#N/A", rich])
    sheet.append(['=IF(B1<2,"<",">")', None, "link"])
    sheet["B2"].font, sheet["C2"].hyperlink = style.BOLD, "#Cells!A1"
    sheet["D2"].comment = Comment("A note", "xl_usefx")
    sheet["A3"].border = style.BOXED
    sheet.merge_cells("A3:C3")
    sheet.row_dimensions[5].height, sheet.row_dimensions[5].hidden = 30, True
    return workbook


def as_read(content):
    sheet = load_workbook(BytesIO(content), rich_text=True)["Cells"]
    cells = [
        (
            repr(c.value),
            c.data_type,
            c.number_format,
            c.font.b,
            c.border.top,
            repr(c.comment),
            bool(c.hyperlink),
        )
        for row in sheet.iter_rows()
        for c in row
    ]
    return cells, dict(sheet.row_dimensions[5]), sheet.merged_cells.ranges


def test_every_kind_of_cell_is_read_back_as_if_openpyxl_had_written_it():
    theirs = BytesIO()
    with_every_kind_of_cell().save(theirs)
    assert as_read(xlsx_bytes(with_every_kind_of_cell())) == as_read(theirs.getvalue())
