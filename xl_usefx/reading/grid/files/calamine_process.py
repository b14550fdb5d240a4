"""The program that runs calamine: a workbook on standard input, its cells on standard output.

On a damaged file calamine may print a panic, ask for all the memory there is, or end the process, and
Python can catch none of that. So it has a process of its own, which imports nothing of ours or of
numpy's and so starts at once.
"""

import io
import os
import pickle
import sys
from array import array
from collections import defaultdict
from contextlib import suppress
from itertools import chain, count, islice

TYPE_CHECKING = False  # importing typing would add a third to the time that it takes to start
if TYPE_CHECKING:
    from python_calamine import CalamineSheet

Corner = tuple[int, int]
# The last cell's row and column, the width, the distinct values, a code for each cell, merged ranges.
Cells = tuple[Corner, int, list[object], bytes, list[tuple[Corner, Corner]]]
# The name, whether it is hidden, and its cells if it has any. None stands for a chart or the like.
Sheet = tuple[str, bool, Cells | None] | None

BAD_DATE = 65  # the exit status when a number cannot be made a date; the output is then its sheet and row

_CHUNK_CELLS = 20_000


class BadDateError(Exception):
    """Its arguments are the sheet and the row."""


def main(library_folder: str, memory: int) -> None:
    cap_memory(memory)
    sys.path.append(library_folder)
    try:
        pickle.dump(sheets_in(sys.stdin.buffer.read()), sys.stdout.buffer)
    except BadDateError as error:
        pickle.dump(error.args, sys.stdout.buffer)
        sys.exit(BAD_DATE)
    sys.stdout.buffer.flush()
    os._exit(0)  # without the wait for every cell to be freed


def sheets_in(content: bytes) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets: list[Sheet] = []
    for index, entry in enumerate(book.sheets_metadata):
        if entry.typ == SheetTypeEnum.WorkSheet:
            hidden = entry.visible != SheetVisibleEnum.Visible
            sheets.append((entry.name, hidden, _cells(book.get_sheet_by_index(index))))
        else:
            sheets.append(None)
    return sheets


def cap_memory(memory: int) -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a core dump would hold patients' data
        with suppress(ValueError, OSError):  # a lower cap is in force already
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))


def _cells(sheet: "CalamineSheet") -> Cells | None:
    if sheet.end is None:
        return None
    code_of: defaultdict[object, int] = defaultdict(count(1).__next__, {"": 0})
    codes = array("i")
    cells = chain.from_iterable(sheet.iter_rows())
    while True:
        chunk: list[object] = []
        try:
            chunk += islice(cells, _CHUNK_CELLS)
        except BaseException as error:
            if type(error).__name__ not in ("PanicException", "OverflowError"):
                raise
            raise BadDateError(sheet.name, (len(codes) + len(chunk)) // sheet.width + 1) from None
        if not chunk:
            break
        if bool in set(map(type, chunk)):  # a dict takes True for 1
            chunk = [str(value).upper() if isinstance(value, bool) else value for value in chunk]
        codes.fromlist(list(map(code_of.__getitem__, chunk)))
    values = [value if value == value else "#NUM!" for value in code_of]  # NaN is not a blank
    return sheet.end, sheet.width, values, codes.tobytes(), sheet.merged_cell_ranges or []


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
