"""Reading the columns of a log, and leaving out the rows that cannot be used."""

from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.core.statuses import STATUSES, STILL_USING
from xl_usefx.messages import Message, listed, quoted
from xl_usefx.reading.follow.columns.date_columns import Dates, read_dates
from xl_usefx.reading.follow.habits.names import NO_SUPPLY
from xl_usefx.reading.follow.kinds.outcomes import Outcomes, read_outcomes, report_unknown
from xl_usefx.reading.follow.kinds.visits.quantities import read_quantities
from xl_usefx.reading.follow.kinds.visits.supplies import NOTHING, UNWRITTEN, Form, Stock, method_of
from xl_usefx.reading.follow.kinds.visits.visit_types import are, read_types
from xl_usefx.reading.follow.kinds.visits.women import women_of
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.exports import spreads_records
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import NO_PLACE, each_row
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.vocabulary.dates import DATE_REMEDY, is_no_date
from xl_usefx.reading.vocabulary.lookup import is_blank, meanings, plain
from xl_usefx.reading.vocabulary.ordinal import DAYS_TO_CONCEPTION, MIDDLE_OF_MONTH
from xl_usefx.reading.vocabulary.qualifiers import has_mark
from xl_usefx.reading.vocabulary.reasons import BLANK, UNKNOWN, status_of
from xl_usefx.reading.vocabulary.visit_types import REMOVING, visit_type_of

GOES_ON = -1  # in place of a status
OTHER, PREGNANCY = STATUSES.index("other"), STATUSES.index("pregnancy")


@dataclass(frozen=True, eq=False)
class Rows:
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

    stock: Stock
    outcomes: Outcomes
    dates: dict[str, Dates]


def read_rows(ledger: Ledger) -> Rows:
    pool = ledger.pool
    women = women_of(pool)
    roles = ["visit_date", *(role for role in ("stop", "start") if pool.has(role).any())]
    dates = read_dates(ledger, roles)
    none = Dates(np.zeros(pool.size, np.int64), np.zeros(pool.size, bool))
    visit, stop, start = (dates.get(role, none) for role in ("visit_date", "stop", "start"))
    appointment, period = (_side_dates(pool, roles, role) or none for role in ("appointment", "lmp"))
    outcomes, types = read_outcomes(ledger), read_types(pool)
    stock, supply = _read_methods(ledger)

    surely = stop.given | are(types, REMOVING) | _under_a_removal_heading(pool, outcomes)
    status = _read_statuses(ledger, outcomes, supply > NOTHING, surely, stop.given | are(types, REMOVING))
    units = read_quantities(ledger, stock, supply)
    # At a visit that gave her nothing, the method that is written is only the one that she was using.
    no_dose = (units == 0) & (stock.form[supply] == Form.DOSES)
    nothing, units[no_dose] = no_dose | (pool.playing(NO_SUPPLY).codes > 0), 1
    supply = np.where(nothing & stock.runs_out[supply] & (status == GOES_ON), UNWRITTEN, supply)
    day = np.where(visit.given, visit.day, _middle(start))
    _leave_out_unplaced(ledger, women, visit, (day == 0) & (status == GOES_ON))
    ledger.leave_out(
        stop.before(start) & (start.day < day + ~visit.given),
        "stop",
        Message("stop-before-start", "the stop is before the start"),
        Message("correct-one-date", "Correct one of the two dates."),
    )
    stops = np.where(stop.month_only & (stop.day <= day) & (day <= stop.last_day), day, _middle(stop))
    return Rows(
        women,
        day,
        stops,
        _middle(start),
        appointment.day,
        _conceptions(ledger, period, status == PREGNANCY, np.maximum(day, stop.last_day)),
        supply,
        units,
        status,
        surely,
        _final_outcomes(pool) & ~are(types, REMOVING),
        types,
        stock,
        outcomes,
        dates,
    )


def _middle(dates: Dates) -> Ints:
    return dates.day + MIDDLE_OF_MONTH * dates.month_only if dates.month_only.any() else dates.day


def _final_outcomes(pool: Pool) -> Mask:
    """The rows whose reason or status is about the woman, and not about that visit."""
    final = np.zeros(pool.size, bool)
    for table, rows in pool.parts():
        copied = table.settings.shape.get("final", "").split("|")
        for role in ("status", "reason") if any(copied) else ():  # where a row has both, its reason decides
            ending = ends_use(pool, role)[rows]
            final[rows] = np.where(ending, role in copied, final[rows])
    return final


def ends_use(pool: Pool, role: str) -> Mask:
    return each_row(
        pool.playing(role),
        lambda cell: status_of(cell, pool.settings.reason) not in (BLANK, UNKNOWN, *STILL_USING),
    )


def _side_dates(pool: Pool, roles: list[str], role: str) -> Dates | None:
    """A column that may hold "in 3 months" or "no periods", which does not make the row wrong."""
    return read_dates(Ledger(pool), [*roles, role])[role] if pool.has(role).any() else None


def _read_methods(ledger: Ledger) -> tuple[Stock, Ints]:
    pool = ledger.pool
    words = pool.playing("method")
    stock = Stock(list(words.values), pool.settings)
    ledger.count_words("method", words, [method_of(cell, pool.settings) for cell in words.values])
    unknown = ~each_row(words, lambda cell: method_of(cell, pool.settings) or is_blank(cell))
    unknown &= ~ledger.leave_out_errors("method")
    fault = Message("method-unknown", "a method that is not known")
    ledger.leave_out(unknown, "method", fault, _how_to_explain)
    return stock, stock.of_cell[words.codes]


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
        marked = [
            c for c in np.unique(columns).tolist() if c != NO_PLACE and has_mark(table.heading(c), "ending")
        ]
        under[rows.start + places] = np.isin(columns, marked) | (table.header.link == "removals")
    return under


def _read_statuses(ledger: Ledger, outcomes: Outcomes, supplied: Mask, surely: Mask, removed: Mask) -> Ints:
    unknown = outcomes.are(UNKNOWN) & ~each_row(outcomes.cells, visit_type_of)
    stops = surely | ~supplied
    report_unknown(
        ledger, outcomes, unknown & ~stops, Message("ordinary-visit", "Counted as an ordinary visit.")
    )
    report_unknown(ledger, outcomes, unknown & stops)
    told = (outcomes.status >= 0) & ~outcomes.are("user", "at_risk")
    return np.where(told, outcomes.status, np.where((unknown & stops) | removed, OTHER, GOES_ON))


def _leave_out_unplaced(ledger: Ledger, women: Ints, visit: Dates, undated: Mask) -> None:
    pool = ledger.pool
    undated &= ledger.counted
    if any(spreads_records(table.header.headings) for table in pool.tables):
        ledger.set_aside(
            undated & (pool.playing("method").codes == 0), Message("other-forms", "rows of other forms")
        )
    ledger.leave_out(
        undated, "visit_date", Message("no-visit-date", "no date"), Message("type-date", "Type the date.")
    )
    ledger.leave_out(
        visit.month_only, "visit_date", Message("visit-no-day", "a visit with no day"), DATE_REMEDY
    )
    remedy = Message("type-whole-id", "Type her full client number on each of her rows.")
    ledger.leave_out(
        women == 0, "id", Message("visit-no-id", "the client number is missing or not complete"), remedy
    )
    ledger.leave_out_errors("id")


def _conceptions(ledger: Ledger, period: Dates, pregnant: Mask, noted: Ints) -> Ints:
    if not ledger.pool.has("lmp").any():
        return period.day
    written = ~each_row(ledger.pool.playing("lmp"), lambda cell: is_blank(cell) or is_no_date(cell))
    remedy = Message("correct-or-delete", "Correct it, or delete it.")
    unused = Message("pregnancy-undated", "It is not used for the date of the pregnancy.")
    ledger.carry_on(
        pregnant & written & ~period.given, "lmp", Message("not-a-date", "not a date"), remedy, unused
    )
    late = pregnant & (noted > 0) & (period.day > noted)
    fault = Message("period-after-pregnancy", "the last period is after the pregnancy was written down")
    ledger.carry_on(late, "lmp", fault, remedy, unused)
    day = _middle(period) + DAYS_TO_CONCEPTION
    return np.where(pregnant & period.given & ~late, np.where(noted > 0, np.minimum(day, noted), day), 0)
