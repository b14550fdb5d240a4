"""Whether the day or the month comes first: settled for a whole table, and never row by row."""

from collections.abc import Iterable, Iterator, Sequence

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, quoted, sentences
from xl_usefx.reading.follow.columns.date_columns import could_be_swapped
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import text_of
from xl_usefx.reading.infer.dates import date_roles
from xl_usefx.reading.infer.deciding import choices
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.plan import decide
from xl_usefx.reading.plan.problems import UnsettledError
from xl_usefx.reading.vocabulary.dates import Typed, typed_date
from xl_usefx.reading.vocabulary.headings import date_order_in

_ORDERS = {
    "dmy": Message("order-dmy", "The day comes first (dmy)."),
    "mdy": Message("order-mdy", "The month comes first (mdy)."),
    "ymd": Message("order-ymd", "The year comes first (ymd)."),
}
# Dates that prove the other order are typing mistakes while they are at most this share of the proof.
_MISTAKES = 0.05


def order_of(table: Table) -> Iterator[Decision]:
    numeric = [
        (role, code, reading)
        for role in date_roles(table)
        for code, reading in enumerate(table.typed(role))
        if reading and reading.numeric
    ]
    if not numeric:
        return

    def place(role: str, code: int, _: Typed) -> str:
        cells, heading = table.cells(role), quoted(table.heading_of(role), 20)
        row, value = table.numbers(cells.codes == code)[0], quoted(text_of(cells.values[code]), 20)
        return Message(
            "cell-with-place", "{value} (row {row}, {heading})", row=row, value=value, heading=heading
        )

    proof = {order: [each for each in numeric if _proves(each[2]) == order] for order in ("dmy", "mdy")}
    most, fewer = sorted(proof, key=lambda order: -len(proof[order]))
    order, ground = table.settings.dates, ""
    if order == fewer and len(proof[most]) > max(len(proof[fewer]), 1):
        raise UsefxError(
            Message(
                "order-against-setting",
                "The setting dates is {order}, but dates such as {cell} have the other order. Use {advice}",
                order=order,
                cell=place(*proof[most][0]),
                advice=setting("dates", most),
            )
        )
    if order is None:
        declared = _agreed(date_order_in(table.heading_of(role)) for role in date_roles(table))
        if declared != "ymd" and _could_be_year_first([reading for _, _, reading in numeric]):
            raise UnsettledError(
                Message(
                    "year-first-or-last",
                    "Dates such as {cell} could have the year first or last. Say which with the setting "
                    "{advice}",
                    cell=place(*numeric[0]),
                    advice=choices("dates", "ymd", "dmy", "mdy"),
                )
            )
        if len(proof[fewer]) > _MISTAKES * len(proof[most]):
            raise UnsettledError(
                Message(
                    "both-date-orders",
                    "{one} has the day first, but {other} has the month first. Correct the wrong dates, or "
                    "say which is right with the setting {advice}",
                    one=place(*proof["dmy"][0]),
                    other=place(*proof["mdy"][0]),
                    advice=choices("dates", "dmy", "mdy"),
                )
            )
        if declared == "ymd" or not proof[most]:
            order = declared or _order_of_other_columns(table)
            ground = Message("order-by-table", "The rest of the table shows this.")
        else:
            order, ground = most, Message("order-by-dates", "The dates themselves show this.")
    if order is None:
        doubtful = next((entry for entry in numeric if entry[2].dmy != entry[2].mdy), None)
        if doubtful is None:
            return
        raise UnsettledError(
            Message(
                "day-or-month-first",
                "{cell} can be read day first or month first, and no other date shows which is right. Say "
                "which with the setting {advice}",
                cell=place(*doubtful),
                advice=choices("dates", "dmy", "mdy"),
            )
        )
    yield decide(table.grid, "dates", order, sentences(_ORDERS[order], ground))


def _proves(reading: Typed) -> str | None:
    """The order, where only one makes a date of it."""
    return None if bool(reading.dmy) == bool(reading.mdy) else "dmy" if reading.dmy else "mdy"


def _agreed(orders: Iterable[str | None]) -> str | None:
    shown = set(orders) - {None}
    return shown.pop() if len(shown) == 1 else None


def _order_of_other_columns(table: Table) -> str | None:
    cells = (cell for column in table.grid.columns for cell in column.values[:500])
    # Digits alone may be an id or a telephone number.
    readings = (typed_date(cell) for cell in cells if isinstance(cell, str) and not cell.isdecimal())
    return _agreed(_proves(reading) for reading in readings if reading)


def _could_be_year_first(readings: Sequence[Typed]) -> bool:
    """For dates like 21-03-15: if the day is read as the year, the dates spread over thirty years."""
    if len(readings) < 4 or sum(not reading.ymd for reading in readings) > _MISTAKES * len(readings):
        return False
    year_first = [reading.ymd for reading in readings if reading.ymd]
    year_last = [day for reading in readings if (day := reading.dmy or reading.mdy)]
    return not year_last or 2 * (max(year_first) - min(year_first)) < max(year_last) - min(year_last)


def ask_about_swapping(table: Table) -> None:
    """A spreadsheet set to the other order converts 05/01 wrongly, and leaves 25/01 as text."""
    mixed, changed = [], 0
    for role in date_roles(table) if table.settings.swapped is None else ():
        readings = list(filter(None, table.typed(role)))
        texts = [each for each in readings if each.numeric]
        if could_be_swapped(readings) and all(max(text.written[1:]) > 12 for text in texts):
            mixed += [role] if texts else []
            changed += sum(each.swapped != each.dmy for each in readings if each.converted)
    if mixed and changed >= 3:
        raise UnsettledError(
            Message(
                "half-converted",
                "In column {heading}, a spreadsheet may have swapped day and month: days up to 12 are dates, "
                "later days are text. If they are right, use the setting {keep} but if not, use {swap}",
                heading=quoted(table.heading_of(mixed[0])),
                swap=setting("swapped", "yes"),
                keep=setting("swapped", "no"),
            )
        )
