"""Noticing struck cells and notes, and judging what the clerk meant by them."""

import numpy as np

from xl_usefx.messages import Message
from xl_usefx.reading.follow.layouts.marks import ANY, CELLS, ROWS, struck_cells
from xl_usefx.reading.follow.layouts.terms import OFF, Terms, rows_where
from xl_usefx.reading.infer.layouts.sketch import Found, Sketch
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.reading.vocabulary.qualifiers import is_mark

_MOST_MISTAKES = 1 / 3  # of the rows
_MOST_VISITS = 0.05  # of a log that records no stop


def struck(sheet: Sketch) -> Found | None:
    if not sheet.grid.struck or sheet.parts < 2:
        return None
    rows, _, whole = struck_cells(sheet)
    if not rows.size:
        return None
    mark = own_rejections(sheet)
    told = Message(
        "layout-struck",
        "{n:,} row is struck through, and is set aside.",
        "{n:,} rows are struck through, and are set aside.",
        n=int(whole.sum()),
    )
    if not whole.any():
        told = Message("layout-struck-part", "Some cells are struck through, but no whole row is.")
    found, others = Found({"void": ROWS, **mark}, told), dict[str, Terms]()
    # Clerks also cross out a woman who has stopped. That is ruled out if stops are written on other rows alone.
    stop = sheet.playing("stop", "reason")
    stopped = np.zeros(sheet.size, bool) if stop is None else ~rows_where(sheet.below(stop), is_blank)
    elsewhere = int((stopped & ~whole).sum())
    is_log = "start" not in sheet.roles and "stop" not in sheet.roles
    most = _MOST_MISTAKES * len(whole) if elsewhere else is_log * max(1, _MOST_VISITS * len(whole))
    if whole.sum() > most or 2 * (stopped & whole).sum() > elsewhere:
        others[Message("layout-struck-count", "The struck rows are true, and must be counted.")] = {OFF: ""}
    if not whole[rows].all():
        wrong_cells = Message(
            "layout-struck-cells", "Each struck cell is wrong, and the rest of its row is true."
        )
        wrong_rows = Message("layout-struck-any", "Each row that has a struck cell was entered by mistake.")
        others |= {wrong_cells: {"void": CELLS, **mark}, wrong_rows: {"void": ANY, **mark}}
    void = Message(
        "layout-struck-void", "Only the rows that are struck from end to end were entered by mistake."
    )
    return found.or_else(void, others) if others else found


def own_rejections(sheet: Sketch) -> dict[str, str]:
    """The terms that name a column which marks rejected rows already."""
    for index, heading in enumerate(sheet.headings):
        if is_mark(heading, "rejected"):
            return {"mark": sheet.name(index), "with": "yes"}
    return {"mark": sheet.name(sheet.roles["review"][0])} if "review" in sheet.roles else {}


def notes(sheet: Sketch) -> Found | None:
    count = sum(row > sheet.row for row, _ in sheet.grid.notes)
    if not count or not sheet.dates:
        return None
    told = Message(
        "layout-notes",
        "{n:,} cell has a note, which is read as a remark on its row.",
        "{n:,} cells have notes, which are read as remarks on their rows.",
        n=count,
    )
    return Found({"column": "Cell notes"}, told)
