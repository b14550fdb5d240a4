"""The demonstration: the paper's example as a register, as filled tables and as a report."""

from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from xl_usefx.messages import Message, bad_input, pasted, spoken
from xl_usefx.output import write_outputs, write_whole
from xl_usefx.reading.grid.cells import text_of
from xl_usefx.study.calls.example import made_up_clinic
from xl_usefx.study.sources import read_files
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.report.book import report_bytes
from xl_usefx.workbooks.saving import xlsx_bytes
from xl_usefx.workbooks.templates.names import template_bytes

FILES = {
    "register.xlsx": Message(
        "demo-register", "a made-up register of 700 women, whose tally is the paper's table III/1"
    ),
    "tables.xlsx": Message("demo-tables", "tables III/1 to III/5 filled in, with live formulas"),
    "report.xlsx": Message("demo-report", "the report, by method"),
}


def write_demo(folder: Path) -> dict[Path, Path | None]:
    """Write the files, in the language being spoken. Return the new name of each earlier file that was kept."""
    paths, register = [folder / name for name in FILES], _register()
    with TemporaryDirectory(prefix="usefx-", ignore_cleanup_errors=True) as drafts:
        write_whole(Path(drafts, paths[0].name), register)
        study = read_files(Path(drafts, paths[0].name), language=spoken())
        contents = register, template_bytes("tietze-lewit", fill=study), report_bytes(study, by="Method")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise bad_input(
            "cannot-make-folder",
            "Cannot make the folder {folder} ({why}). Choose another.",
            folder=pasted(str(folder)),
            why=error.strerror,
        ) from None
    return write_outputs(dict(zip(paths, contents, strict=True)))


def _register() -> bytes:
    headings, *women = made_up_clinic()
    name = Message("sheet-made-up-register", "Made-up register")
    workbook = writer.new_workbook(name)
    sheet = writer.new_sheet(workbook, name, [15, 9, 9, 12, 12, 12, 23, 19, 14])
    writer.put_headings(sheet, 1, [str(heading) for heading in headings])
    for row, woman in enumerate(women, 2):
        for column, cell in enumerate(woman, 1):
            writer.put(
                sheet, row, column, cell if isinstance(cell, date) else text_of(cell)
            ).border = style.BOXED
    writer.freeze(sheet, "A2")
    sheet.print_title_rows = "1:1"
    return xlsx_bytes(workbook)
