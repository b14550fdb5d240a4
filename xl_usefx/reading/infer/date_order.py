"""Whether the day or the month comes first: settled for a whole table, and never row by row."""

from collections.abc import Iterator, Sequence
from itertools import islice

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, listed, quoted, sentences
from xl_usefx.reading.follow.columns.date_columns import could_be_swapped
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Cell, Column, text_of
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


def order_of(
    table: Table, columns: dict[str, Column], typed: dict[str, list[Typed | None]]
) -> Iterator[Decision]:
    numeric = [
        (role, cell, reading)
        for role, column in columns.items()
        for cell, reading in zip(column.values, typed[role], strict=True)
        if reading and reading.numeric
    ]
    if not numeric:
        return

    def place(role: str, cell: Cell) -> str:
        row = table.numbers(columns[role].codes == columns[role].values.index(cell))[0]
        return Message(
            "cell-with-place",
            "{value} (row {row}, {heading})",
            row=row,
            value=quoted(text_of(cell), 20),
            heading=quoted(table.heading_of(role), 20),
        )

    proof = {
        "dmy": [(role, cell) for role, cell, reading in numeric if reading.dmy and not reading.mdy],
        "mdy": [(role, cell) for role, cell, reading in numeric if reading.mdy and not reading.dmy],
    }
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
        declared = _declared_order(table, columns)
        if declared != "ymd" and _could_be_year_first([reading for _, _, reading in numeric]):
            raise UnsettledError(
                Message(
                    "year-first-or-last",
                    "Dates such as {cell} could have the year first or last. Say which with the setting "
                    "{advice}",
                    cell=place(*numeric[0][:2]),
                    advice=_choices("ymd", "dmy", "mdy"),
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
                    advice=_choices("dmy", "mdy"),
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
                cell=place(*doubtful[:2]),
                advice=_choices("dmy", "mdy"),
            )
        )
    yield decide(table.grid, "dates", order, sentences(_ORDERS[order], ground))


def _choices(*orders: str) -> str:
    return listed(setting("dates", order) for order in orders)


def _declared_order(table: Table, columns: dict[str, Column]) -> str | None:
    declared = {date_order_in(table.heading_of(role)) for role in columns} - {None}
    return declared.pop() if len(declared) == 1 else None


def _order_of_other_columns(table: Table) -> str | None:
    cells = (cell for column in table.grid.columns for cell in islice(column.values, 500))
    # Digits alone may be an id or a telephone number.
    texts = (cell for cell in cells if isinstance(cell, str) and not cell.isdecimal())
    readings = [reading for cell in texts if (reading := typed_date(cell)) and reading.numeric]
    proved = {"dmy" if each.dmy else "mdy" for each in readings if bool(each.dmy) != bool(each.mdy)}
    return proved.pop() if len(proved) == 1 else None


def _could_be_year_first(readings: Sequence[Typed]) -> bool:
    """For dates like 21-03-15: if the day is read as the year, the dates spread over thirty years."""
    if len(readings) < 4 or sum(not reading.ymd for reading in readings) > _MISTAKES * len(readings):
        return False
    year_first = [reading.ymd for reading in readings if reading.ymd]
    year_last = [day for reading in readings if (day := reading.dmy or reading.mdy)]
    return not year_last or 2 * (max(year_first) - min(year_first)) < max(year_last) - min(year_last)


def ask_about_swapping(table: Table, typed: dict[str, list[Typed | None]]) -> None:
    """A spreadsheet set to the other order converts 05/01 wrongly, and leaves 25/01 as text."""
    if table.settings.swapped is not None:
        return
    suspects = [role for role, readings in typed.items() if could_be_swapped(readings)]
    texts = {role: [reading for reading in typed[role] if reading and reading.numeric] for role in suspects}
    suspects = [role for role in suspects if all(max(text.written[1:]) > 12 for text in texts[role])]
    changed = sum(
        each.swapped != each.dmy for role in suspects for each in typed[role] if each and each.converted
    )
    mixed = next((role for role in suspects if texts[role]), None)
    if mixed and changed >= 3:
        raise UnsettledError(
            Message(
                "half-converted",
                "In column {heading}, a spreadsheet may have swapped day and month: days up to 12 are dates, "
                "later days are text. If they are right, use the setting {keep} but if not, use {swap}",
                heading=quoted(table.heading_of(mixed)),
                swap=setting("swapped", "yes"),
                keep=setting("swapped", "no"),
            )
        )
