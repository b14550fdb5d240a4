"""The two strings of each woman's calendar, whole and in their places; or the reason why they cannot be had."""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message
from xl_usefx.reading.follow.columns.number_columns import read_numbers
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import blanks, each_row, reworded, stacked
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Cell, Column

PLACES = 80
SPACE = ord(" ")
NO_USE = ("0", "B", "T", "P")  # no method, birth, end of a pregnancy, pregnant
BETWEEN = "¦"  # a layout's calendar is a list of words, from her first month, with this after each
_FIRST_WORD = 0xF0000  # each such word is given a letter from here on, where Unicode has none
USE, REASONS, INTERVIEW = "calendar_use", "calendar_reasons", "interview_place"
Letters = NDArray[np.uint32]  # rows × places, as `ord` gives them

_NO_CALENDAR = Message("no-calendar", "with no calendar")
_EXPORT_AGAIN = Message(
    "export-calendar-again",
    "Export the survey again, with the calendars as text and all their spaces kept. Use that file as it is: do "
    "not open and save it in a spreadsheet.",
)


class Calendars(NamedTuple):
    """Time runs rightwards here: column 0 is the calendar's first month. A row that is not counted is blank."""

    use: Letters
    reasons: Letters
    interview: Ints  # by row, the column of the month of the interview
    words: dict[str, str]  # by letter

    def column(self, letters: Ints) -> Column:
        """The codes or words that some letters stand for. A space is a blank."""
        distinct, codes = np.unique(letters, return_inverse=True)
        words = [None if each == " " else self.words.get(each, each) for each in map(chr, distinct.tolist())]
        return stacked([Column(codes.astype(np.int32), words)])


def read_calendars(ledger: Ledger) -> Calendars:
    pool = ledger.pool
    use_cells, reason_cells = (pool.joined(partial(_untrimmed, role)) for role in (USE, REASONS))
    for cells in (use_cells, reason_cells):
        pool.refuse_unread(cells)
    letters: dict[str, str] = {}
    as_letters = partial(_as_letters, letters=letters)
    use_cells, reason_cells = reworded(use_cells, as_letters), reworded(reason_cells, as_letters)
    ledger.set_aside((use_cells.codes == 0) & (reason_cells.codes == 0), _NO_CALENDAR)
    interview = _interview_columns(ledger)
    for role, cells in ((USE, use_cells), (REASONS, reason_cells)):
        ledger.leave_out_errors(role, cells)
        fault = Message("calendar-is-number", "a spreadsheet has turned the calendar into a number")
        _refuse(ledger, each_row(cells, _is_number), role, fault)

    # Use fills every place up to the interview, so its length shows whether it is whole.
    texts = [cell.strip() if isinstance(cell, str) else "" for cell in use_cells.values]
    use = _letters([text.rjust(PLACES) for text in texts], use_cells)
    sizes = np.array([len(text) for text in texts])[use_cells.codes]
    fault = Message(
        "calendar-cut",
        "the calendar is cut, or has gaps: it must have a code for each month from v017 to the interview (v018)",
    )
    _refuse(ledger, (sizes != interview + 1) | ((use != SPACE).sum(axis=1) != sizes), USE, fault)

    texts = [cell if isinstance(cell, str) else " " * PLACES for cell in reason_cells.values]
    reasons = _letters([_in_place(text) for text in texts], reason_cells)
    short = np.array([len(text) != PLACES for text in texts])[reason_cells.codes]
    last_months = (use != np.roll(use, -1, axis=1)) & (use != SPACE) & ~np.isin(use, list(map(ord, NO_USE)))
    marked = reasons != SPACE
    astray = (marked & ~last_months).any(axis=1) | ~marked.any(axis=1)
    fault = Message(
        "calendar-trimmed", "the calendar does not have its 80 places, so its reasons cannot be given a month"
    )
    _refuse(ledger, short & astray, REASONS, fault)
    use[~ledger.counted] = SPACE
    return Calendars(use, reasons, interview, {letter: word for word, letter in letters.items()})


def _as_letters(cell: Cell, letters: dict[str, str]) -> Cell:
    if not isinstance(cell, str) or BETWEEN not in cell:
        return cell
    words = cell.split(BETWEEN)[-2::-1]
    for word in sorted(set(words)):
        if len(word) > 1:
            letters.setdefault(word, chr(_FIRST_WORD + len(letters) % 0xFFFE))
    return "".join([letters.get(word, word or " ") for word in words]).rjust(PLACES)


def _untrimmed(role: str, table: Table) -> Column | None:
    if role not in table.header.roles:
        return None
    column = table.grid.columns[table.header.roles[role]]
    return (column.untrimmed or column).take(table.rows)


def _is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and "E+" in cell.upper())


def _in_place(text: str) -> str:
    """Reasons that lost their spaces at one end are counted from the other. With both ends lost, none is kept."""
    if len(text) > PLACES or (len(text) < PLACES and text.startswith(" ") == text.endswith(" ")):
        return " " * PLACES
    return text.ljust(PLACES) if text.startswith(" ") else text.rjust(PLACES)


def _letters(texts: list[str], cells: Column) -> Letters:
    letters: Letters = np.array(texts, f"U{PLACES}").view(np.uint32).reshape(-1, PLACES)[cells.codes, ::-1]
    return letters


def _interview_columns(ledger: Ledger) -> Ints:
    place = read_numbers(ledger, {INTERVIEW: ledger.pool.playing(INTERVIEW)})[INTERVIEW]
    fault = Message("no-interview-place", "the interview has no place in the calendar")
    remedy = Message("type-interview-place", "Type a whole number from 1 to 80. It is 80 + v017 - v008.")
    ledger.leave_out(ledger.counted & ~np.isin(place, np.arange(1, PLACES + 1)), INTERVIEW, fault, remedy)
    return PLACES - np.where(ledger.counted, place, PLACES).astype(np.intp)


def _refuse(ledger: Ledger, rows: Mask, role: str, fault: str) -> None:
    """Such damage affects only some kinds of history, so rates from the other rows would be biased."""
    before = len(ledger.problems)
    ledger.leave_out(rows & ledger.counted, role, fault, _EXPORT_AGAIN, blanks(len(rows)))
    ledger.aggravate(ledger.problems[before:])
