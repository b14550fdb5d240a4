"""The episodes as a workbook, with their dictionary."""

from xl_usefx.messages import Message, bad_input
from xl_usefx.research.episode_table import EpisodeTable
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.saving import xlsx_bytes

_ROWS_IN_A_SHEET = 1_048_576
_HEADINGS = (
    Message("report-column", "Column"),
    Message("episodes-meaning", "Meaning"),
    Message("episodes-values", "Values"),
)


def episodes_bytes(table: EpisodeTable) -> bytes:
    if len(table.rows) > _ROWS_IN_A_SHEET:
        raise bad_input(
            "episodes-past-a-sheet", "A sheet cannot hold so many episodes. Write a .csv file instead."
        )
    title = Message("hazards-episodes", "Episodes")
    workbook = writer.new_workbook(title)
    widths = [
        min(max(len(str(cell)) for cell in cells) + 3, 50) for cells in zip(*table.rows[:200], strict=True)
    ]
    sheet = writer.new_sheet(workbook, "episodes", widths, landscape=True)
    for row, values in enumerate(table.rows, 1):
        for column, value in enumerate(values, 1):
            if value is not None:
                writer.put(sheet, row, column, value, style.BOLD if row == 1 else None)
    writer.freeze(sheet, "A2")
    sheet.print_title_rows = "1:1"
    page = Page(
        workbook,
        Message("episodes-sheet-dictionary", "Dictionary"),
        Message("episodes-dictionary", "The columns of the episodes"),
        [16, 46, 34],
    )
    page.long_table(_HEADINGS, table.dictionary[1:], words=3)
    for note in table.notes:
        page.note(note)
    page.finish()
    return xlsx_bytes(workbook)
