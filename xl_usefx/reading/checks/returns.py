"""Signs that women who came back for supplies are counted as stopped, because the log does not show that they did."""

from datetime import date

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message
from xl_usefx.reading.follow.kinds.visits.events import Events
from xl_usefx.reading.follow.kinds.visits.rows import Rows
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.vocabulary.headings import roles_of
from xl_usefx.reading.vocabulary.ids import women_by_id

_FEWEST_VISITS, _HARDLY_ANY, _MANY = 20, 0.05, 0.3
_TIME_TO_RETURN = 200  # days
_YEAR_OF_DAY_1 = np.datetime64(date.min)


def doubt_the_ids(ledger: Ledger, rows: Rows, events: Events, gap: Ints, cutoff: date) -> None:
    """Some clinics number each visit, or begin their numbers again each year. `gap` is the days to her next visit."""
    due = (
        rows.stock.runs_out[events.supply]
        & ~events.stops
        & (events.day + _TIME_TO_RETURN < cutoff.toordinal())
    )
    back = (gap > 0) & (gap <= _TIME_TO_RETURN)
    if _hardly_any(back, due):
        if not _ask_about_other_ids(ledger):
            ledger.warnings.append(
                Message(
                    "nobody-returns",
                    "Almost no woman comes back for more supplies. If a woman gets a new number at each visit, "
                    "the rates are wrong. Give each woman one number.",
                )
            )
        return
    usual = int(np.median(gap[back & due])) if (back & due).any() else 0
    # With half the usual gap left of the year, nobody is expected back before it ends.
    year_ends = due & (_year(events.day + usual // 2) > _year(events.day))
    if _hardly_any(back, year_ends) and back[due & ~year_ends].sum() > _MANY * np.count_nonzero(
        due & ~year_ends
    ):
        ledger.warnings.append(
            Message(
                "nobody-returns-next-year",
                "Almost no woman comes back in the next year. If a woman gets a new number each year, the rates "
                "are wrong. Give each woman one number.",
            )
        )


def _hardly_any(back: Mask, among: Mask) -> bool:
    return bool(among.sum() >= _FEWEST_VISITS and back[among].mean() < _HARDLY_ANY)


def _year(day: Ints) -> Ints:
    years: Ints = (_YEAR_OF_DAY_1 + (day - 1)).astype("datetime64[Y]").astype(np.int64)
    return years


def _ask_about_other_ids(ledger: Ledger) -> bool:
    """A column such as "Name" may tell the women apart, where "ID" only numbers the rows."""
    if "id" in ledger.pool.settings.column:
        return False
    for table in ledger.pool.tables:
        for index in table.spare(ledger.pool.settings):
            if "id" in roles_of(table.heading(index)):
                visits = np.bincount(women_by_id(table.column(index)))[1:]
                if visits.sum() - len(visits) > _MANY * visits.sum():
                    fault = Message(
                        "could-be-ids", "this column could show which visits are of the same woman"
                    )
                    ledger.ask(table, index, fault, "id")
                    return True
    return False
