"""Reading the columns of a log, and leaving out the rows that cannot be used."""

from difflib import get_close_matches
from typing import NamedTuple

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.core.statuses import STATUSES, STILL_USING
from xl_usefx.messages import Message, listed, quoted
from xl_usefx.reading.follow import faults
from xl_usefx.reading.follow.columns.date_columns import Dates, is_undated, read_dates
from xl_usefx.reading.follow.kinds.outcomes import Outcomes, read_outcomes, report_unknown
from xl_usefx.reading.follow.kinds.repeats import women_of
from xl_usefx.reading.follow.kinds.visits.quantities import read_quantities
from xl_usefx.reading.follow.kinds.visits.supplies import NOTHING, UNWRITTEN, Form, Stock, method_of
from xl_usefx.reading.follow.kinds.visits.visit_types import are, read_types
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import each_row
from xl_usefx.reading.follow.tables.exports import spreads_records
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import NO_PLACE
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.habits import NO_SUPPLY
from xl_usefx.reading.vocabulary.dates import DATE_REMEDY
from xl_usefx.reading.vocabulary.lookup import meanings, plain
from xl_usefx.reading.vocabulary.ordinal import DAYS_TO_CONCEPTION
from xl_usefx.reading.vocabulary.qualifiers import has_mark
from xl_usefx.reading.vocabulary.reasons import BLANK, UNKNOWN, status_of
from xl_usefx.reading.vocabulary.visit_types import REMOVING, visit_type_of

GOES_ON = -1  # in place of a status
OTHER, PREGNANCY = STATUSES.index("other"), STATUSES.index("pregnancy")


class Rows(NamedTuple):
    """What each row of the pool says. A day is 0 where there is none."""

    woman: Ints
    day: Ints  # of the visit
    stop: Ints
    start: Ints
    appointment: Ints
    conception: Ints
    supply: Ints  # an index into the stock
    units: Floats  # NaN where it does not say
    status: Ints  # why her use, or her observation, ends; or GOES_ON
    surely: Mask  # it records a stop, and not only a complaint
    final: Mask  # its reason is how her use ended in the end, and has no date but `stop`
    type: Ints
    emergency: Mask  # it names emergency pills

    stock: Stock
    outcomes: Outcomes
    dates: dict[str, Dates]


def read_rows(ledger: Ledger) -> Rows:
    pool, women = ledger.pool, women_of(ledger.pool)
    roles = ["visit_date", *(role for role in ("stop", "start") if pool.has(role).any())]
    dates, none = read_dates(ledger, roles), Dates.exact(np.zeros(pool.size, np.int64))
    visit, stop, start = (dates.get(role, none) for role in ("visit_date", "stop", "start"))
    # These may hold "in 3 months" or "no periods", which does not make the row wrong.
    appointment, period = (
        read_dates(Ledger(pool), [*roles, role])[role] if pool.has(role).any() else none
        for role in ("appointment", "lmp")
    )
    outcomes, types, words = read_outcomes(ledger), read_types(pool), pool.playing("method")

    stock = Stock(list(words.values), pool.settings)
    supply = stock.of_cell[words.codes]
    ledger.count_words("method", words, [method_of(cell, pool.settings) for cell in words.values])
    unknown = stock.is_unknown[words.codes] & ~ledger.leave_out_errors("method")
    fault = Message("method-unknown", "a method that is not known")
    ledger.leave_out(unknown, "method", fault, _how_to_explain)

    removed = stop.given | are(types, REMOVING)
    surely = removed | _under_a_removal_heading(pool, outcomes)
    unknown = outcomes.are(UNKNOWN) & ~each_row(outcomes.cells, visit_type_of)
    as_stop = unknown & (surely | (supply <= NOTHING))
    as_visit = Message("ordinary-visit", "Counted as an ordinary visit.")
    report_unknown(ledger, outcomes, unknown & ~as_stop, as_visit)
    report_unknown(ledger, outcomes, as_stop)
    told = (outcomes.status >= 0) & ~outcomes.are("user", "at_risk")
    status = np.where(told, outcomes.status, np.where(as_stop | removed, OTHER, GOES_ON))

    units = read_quantities(ledger, stock, supply)
    # At a visit that gave her nothing, the method that is written is only the one that she was using.
    no_dose = (units == 0) & (stock.form[supply] == Form.DOSES)
    nothing, units[no_dose] = no_dose | (pool.playing(NO_SUPPLY).codes > 0), 1
    supply = np.where(nothing & stock.runs_out[supply] & (status == GOES_ON), UNWRITTEN, supply)
    day = np.where(visit.given, visit.day, start.middle)
    _leave_out_unplaced(ledger, women, visit, (day == 0) & (status == GOES_ON))
    too_soon = stop.before(start) & (start.day < day + ~visit.given)
    ledger.leave_out(too_soon, "stop", faults.STOP_BEFORE_START, faults.CORRECT_ONE_DATE)
    return Rows(
        women,
        day,
        np.where(stop.month_only & (stop.day <= day) & (day <= stop.last_day), day, stop.middle),
        start.middle,
        appointment.day,
        _conceptions(ledger, period, status == PREGNANCY, np.maximum(day, stop.last_day)),
        supply,
        units,
        status,
        surely,
        _final_outcomes(pool) & ~are(types, REMOVING),
        types,
        stock.is_emergency[words.codes],
        stock,
        outcomes,
        dates,
    )


def _final_outcomes(pool: Pool) -> Mask:
    """The rows whose reason or status is about the woman, and not about that visit."""
    final = np.zeros(pool.size, bool)
    for table, rows in pool.parts():
        copied = table.settings.shape.get("final", "").split("|")
        for role in ("status", "reason") if any(copied) else ():  # where a row has both, its reason decides
            final[rows] = np.where(ends_use(pool, role)[rows], role in copied, final[rows])
    return final


def ends_use(pool: Pool, role: str) -> Mask:
    goes_on = (BLANK, UNKNOWN, *STILL_USING)
    return pool.where(role, lambda cell: status_of(cell, pool.settings.reason) not in goes_on)


def _how_to_explain(cell: Cell) -> str:
    word = text_of(cell)
    if near := get_close_matches(plain(word), meanings("methods"), 1, 0.8):
        return Message(
            "method-near",
            "If it means {known}, use the setting {advice}",
            known=quoted(near[0]),
            advice=setting("method", near[0], word),
        )
    return Message(
        "method-explain",
        "Say which method it is, with a setting such as {methods}; or give the days that one visit covers, as in "
        "{cover}",
        methods=listed(setting("method", method, word) for method in ("DMPA", "pill", "implant", "IUD")),
        cover=setting("cover", 90, word),
    )


def _under_a_removal_heading(pool: Pool, outcomes: Outcomes) -> Mask:
    under = np.zeros(pool.size, bool)
    written = outcomes.ending & (pool.playing("reason").codes > 0)
    for table, rows in pool.parts():
        places = np.flatnonzero(written[rows])
        columns = table.origins("reason", places)[1]
        headed = set(np.unique(columns).tolist()) - {NO_PLACE}
        marked = [column for column in headed if has_mark(table.heading(column), "ending")]
        under[rows.start + places] = np.isin(columns, marked) | (table.header.link == "removals")
    return under


def _leave_out_unplaced(ledger: Ledger, women: Ints, visit: Dates, undated: Mask) -> None:
    pool = ledger.pool
    undated &= ledger.counted
    if any(spreads_records(table.header.headings) for table in pool.tables):
        other_forms = undated & (pool.playing("method").codes == 0)
        ledger.set_aside(other_forms, Message("other-forms", "rows of other forms"))
    ledger.leave_out(undated, "visit_date", Message("no-visit-date", "no date"), faults.TYPE_DATE)
    fault = Message("visit-no-day", "a visit with no day")
    ledger.leave_out(visit.month_only, "visit_date", fault, DATE_REMEDY)
    fault = Message("visit-no-id", "the client number is missing or not complete")
    remedy = Message("type-whole-id", "Type her full client number on each of her rows.")
    ledger.leave_out(women == 0, "id", fault, remedy, pool.playing("id"))
    ledger.leave_out_errors("id")


def _conceptions(ledger: Ledger, period: Dates, pregnant: Mask, noted: Ints) -> Ints:
    if not ledger.pool.has("lmp").any():
        return period.day
    unread = pregnant & ~ledger.pool.where("lmp", is_undated) & ~period.given
    unused = Message("pregnancy-undated", "It is not used for the date of the pregnancy.")
    ledger.carry_on(unread, "lmp", faults.NOT_A_DATE, faults.CORRECT_OR_DELETE, unused)
    late = pregnant & (noted > 0) & (period.day > noted)
    fault = Message("period-after-pregnancy", "the last period is after the pregnancy was written down")
    ledger.carry_on(late, "lmp", fault, faults.CORRECT_OR_DELETE, unused)
    day = period.middle + DAYS_TO_CONCEPTION
    return np.where(pregnant & period.given & ~late, np.where(noted > 0, np.minimum(day, noted), day), 0)
