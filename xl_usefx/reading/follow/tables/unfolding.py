"""Giving a wide table a row for each slot that is in use. Each cell keeps the row and column that it came from."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.reading.follow.rowwise import each_row, only, reworded, same_as_earlier
from xl_usefx.reading.follow.tables.exports import reasons_from_ticks
from xl_usefx.reading.follow.tables.header import Slot
from xl_usefx.reading.follow.tables.table import NO_PLACE, Picked, Table
from xl_usefx.reading.grid.cells import Cell, Column, text_of
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.dates import is_no_date
from xl_usefx.reading.vocabulary.ids import women_by_id
from xl_usefx.reading.vocabulary.lookup import is_blank, key_of, meaning_of
from xl_usefx.reading.vocabulary.qualifiers import has_mark, is_tick, says_no, says_yes

# Of two methods that are ticked for one use, these are not the one that she relies on.
_BACK_UPS = ("condom", "emergency")
# Words of the list of reasons, for a yes and a no under a heading such as "Still using?".
_GOES_ON, _STOPPED = "continuing", "discontinued"


def unfolded(table: Table) -> Table:
    shape, roles = table.header.shape, table.header.roles
    if shape.slots:
        table = _by_slots(table, shape.slots)
    picked, nowhere = dict(table.picked), np.full(len(table.rows), NO_PLACE)
    for role, word in shape.words.items():
        picked[role] = Picked(Column(np.ones(len(table.rows), np.int32), [None, word]), nowhere)
    for role, columns in table.header.stated.items():
        if role not in picked and (role in ("reason", "status") or len(columns) > 1):
            picked[role] = _first_filled(table, role, columns)
    if shape.ticks and "reason" not in roles:
        ticked = reasons_from_ticks({reason: table.column(index) for reason, index in shape.ticks.items()})
        picked["reason"] = Picked(ticked, nowhere)
    if shape.spread and shape.slots and "method" in roles and "method" not in picked:
        # Where a record runs over several rows, the method may be on her first alone.
        cells, ids = table.column(roles["method"]), table.playing("id")
        cells = _filled_in(cells, women_by_id(ids), each_row(cells, is_blank)) if ids else cells
        picked["method"] = Picked(cells, np.full(len(table.rows), roles["method"]))
    return replace(table, picked=picked)


def _by_slots(table: Table, slots: Sequence[Slot]) -> Table:
    used = np.array([_in_use(table, slot) for slot in slots])
    if table.header.shape.choice:
        backs_up = np.array([meaning_of(slot.words.get("method"), "methods") in _BACK_UPS for slot in slots])
        chosen = np.argmax(used * (2 - backs_up)[:, None], axis=0)
        used &= np.arange(len(slots))[:, None] == chosen
    # A row with no slot in use stays, so that the kind says what is wrong with it.
    empty = np.logical_not(used.sum(axis=0))
    used[0] |= empty
    place, slot_of = np.nonzero(used.T)
    roles = dict.fromkeys(role for slot in slots for role in (*slot.columns, *slot.words))
    picked = {role: _from_slots(table, slots, role, place, slot_of, empty[place]) for role in roles}
    if any("method" in slot.columns for slot in slots):
        # A visit that has no column for the method is for the one before it on the row.
        lacking = [
            "visit_date" in slot.columns and "method" not in {*slot.columns, *slot.words} for slot in slots
        ]
        cells = _filled_in(picked["method"].cells, place, np.array(lacking)[slot_of])
        picked["method"] = picked["method"]._replace(cells=cells)
    if "id" not in table.header.roles and len(slots) > 1 and not table.header.shape.choice:
        numbers = Column((place + 1).astype(np.int32), [None, *map(float, (table.rows + 1).tolist())])
        picked["id"] = Picked(numbers, np.full(len(place), NO_PLACE))
    return replace(table, rows=table.rows[place], picked=picked)


def _in_use(table: Table, slot: Slot) -> Mask:
    used = np.zeros(len(table.rows), bool)
    for index in slot.shown_by:
        filled = each_row(table.column(index), lambda cell: is_tick(cell) and not is_no_date(cell))
        if index == slot.columns.get("reason"):  # "Still using" records no stop
            filled &= ~each_row(table.column(index), lambda cell: meaning_of(cell, "reasons") == "user")
        used |= filled
    if slot.once:
        women = women_by_id(table.column(table.header.roles["id"]))
        used &= ~same_as_earlier(used, [women, *(table.column(index).codes for index in slot.shown_by)])
    return used


def _from_slots(
    table: Table, slots: Sequence[Slot], role: str, place: Ints, slot_of: Ints, empty: Mask
) -> Picked:
    codes = np.zeros(len(place), np.int32)
    columns = np.full(len(place), table.header.roles.get(role, NO_PLACE))
    code_of: dict[Cell, int] = {None: 0}
    for number, slot in enumerate(slots):
        rows = slot_of == number
        if role in slot.columns:
            column = table.column(slot.columns[role])
            recoded = np.array([code_of.setdefault(cell, len(code_of)) for cell in column.values])
            codes[rows], columns[rows] = recoded[column.codes[place[rows]]], slot.columns[role]
            rows &= codes == 0
        if role in slot.words:
            codes[rows & ~empty] = code_of.setdefault(slot.words[role], len(code_of))
            columns[rows] = slot.shown_by[0]
    return Picked(Column(codes, list(code_of)).take(slice(None)), columns)


def _filled_in(cells: Column, owner: Ints, lacking: Mask) -> Column:
    """Each lacking cell from the nearest one above that has the same owner; or, with none above, from below."""
    codes = cells.codes.copy()
    order = np.argsort(owner, kind="stable")
    for rows in (order, order[::-1]):
        source = rows[np.maximum.accumulate(np.where(lacking[rows], 0, np.arange(len(rows))))]
        found = lacking[rows] & ~lacking[source] & (owner[source] == owner[rows])
        codes[rows[found]] = codes[source[found]]
        lacking = lacking & ~only(rows[found], len(rows))
    return Column(codes, cells.values)


def _first_filled(table: Table, role: str, indexes: Sequence[int]) -> Picked:
    """One part from the columns that a setting names: each row takes the first that says something."""
    codes, columns = np.zeros(len(table.rows), np.int32), np.full(len(table.rows), indexes[0])
    values: list[Cell] = [None]
    silent = np.ones(len(table.rows), bool)
    for index in indexes:
        column = table.column(index)
        if role in ("reason", "status"):
            column = _in_words(column, table.heading(index), table.settings, alone=len(indexes) == 1)
        rows = silent & (column.codes > 0)
        codes[rows], columns[rows] = column.codes[rows] + len(values) - 1, index
        values += column.values[1:]
        silent &= each_row(column, lambda cell: _says_nothing(cell, role))
    return Picked(Column(codes, values).take(slice(None)), columns)


def _says_nothing(cell: Cell, role: str) -> bool:
    if role == "method":  # "None" is an answer
        return is_blank(cell) and meaning_of(cell, "methods") is None
    return is_blank(cell) or meaning_of(cell, "reasons") == "user"


def _in_words(column: Column, heading: str, settings: Settings, alone: bool) -> Column:
    """A yes under "Expelled" is that reason, and a no under "Still using" is a stop."""
    cells = [cell for cell in column.values if not is_blank(cell)]
    explained = any(key_of(cell) in settings.reason for cell in cells)
    coded = alone and any(text_of(cell).isdecimal() for cell in cells)  # 0 and 1 can be either way round
    if explained or coded or not all(says_yes(cell) or says_no(cell) for cell in cells):
        return column
    name = heading.rstrip("? ")
    ending = name if meaning_of(name, "reasons") or not has_mark(name, "ending") else _STOPPED
    yes, no = (_GOES_ON, _STOPPED) if has_mark(name, "going on") else (ending, None)
    return reworded(column, lambda cell: None if is_blank(cell) else yes if says_yes(cell) else no)
