"""Columns of a log that could tell how much she was given, who she is, or when she started."""

from datetime import date

import numpy as np

from xl_usefx.messages import Message
from xl_usefx.reading.alternatives.asking import ask
from xl_usefx.reading.checks.ids import nobody_returns
from xl_usefx.reading.follow.kinds.visits.history import Walk
from xl_usefx.reading.follow.kinds.visits.supplies import Form
from xl_usefx.reading.follow.kinds.visits.visit_types import are
from xl_usefx.reading.follow.ledger import GRAVE_SHARE, Ledger
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.vocabulary.headings import roles_of
from xl_usefx.reading.vocabulary.ids import women_by_id
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.qualifiers import has_mark
from xl_usefx.reading.vocabulary.visit_types import NEW, STARTING

_FEWEST_GAPS, _MOST_VALUES = 3, 100
_MANY, _DAYS_APART = 0.3, 14


def ask_about_a_log(ledger: Ledger, walk: Walk, cutoff: date) -> None:
    strangers = nobody_returns(walk, cutoff)
    for table, rows in ledger.pool.parts():
        for index in table.spare:
            if not table.has("quantity") and _predicts_her_return(table, index, rows, walk):
                fault = Message(
                    "could-be-quantities", "these numbers could be the quantities that were given"
                )
                ask(ledger, table, index, fault, "quantity")
            elif strangers and "id" in roles_of(table.heading(index)) and _recurs(table, index):
                fault = Message("could-be-ids", "this column could show which visits are of the same woman")
                ask(ledger, table, index, fault, "id")
        registered = table.header.registered and has_mark(table.heading_of("start"), "registration")
        if registered and _registered_earlier(rows, walk):
            fault = Message(
                "could-be-starts", "these dates are before her first visit, and could be when she started"
            )
            ask(ledger, table, table.header.roles["start"], fault, "start")


def _predicts_her_return(table: Table, index: int, rows: slice, walk: Walk) -> bool:
    column, stock, row, gap = table.column(index), walk.rows.stock, walk.events.row, walk.gap
    numbers = np.array([number_of(cell) for cell in column.values[: _MOST_VALUES + 1]], float)
    if len(numbers) > _MOST_VALUES or np.isnan(numbers).all():
        return False
    at = np.flatnonzero((row >= rows.start) & (row < rows.stop) & (gap > 0))
    units, given = numbers[column.codes[row[at] - rows.start]], walk.events.supply[at]
    unusual = (units > 0) & (units != stock.quantity[given]) & (stock.form[given] <= Form.DOSES)
    fitting, usual = (
        np.count_nonzero(unusual & (np.abs(gap[at] - each * stock.cover[given]) <= stock.grace[given]))
        for each in (units, stock.quantity[given])
    )
    return bool(fitting >= max(_FEWEST_GAPS, unusual.sum() / 2, 2 * usual))


def _recurs(table: Table, index: int) -> bool:
    """A column such as "Name" may tell the women apart, where "ID" only numbers the rows."""
    visits = np.bincount(women_by_id(table.column(index)))[1:]
    return bool(visits.sum() - len(visits) > _MANY * visits.sum())


def _registered_earlier(rows: slice, walk: Walk) -> bool:
    """A woman may have been registered for another service, long before she took this method."""
    events, first = walk.events, walk.spells.first
    own = first[(events.row[first] >= rows.start) & (events.row[first] < rows.stop)]
    start = walk.rows.start[events.row[own]]
    earlier = (start > 0) & (start < events.day[own] - _DAYS_APART) & (walk.spells.ending[own] < 0)
    return bool(np.count_nonzero(earlier & ~are(events.type[own], NEW, STARTING)) > GRAVE_SHARE * len(own))
