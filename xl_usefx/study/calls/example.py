"""A made-up register with women out of sight, and made-up answers to calls."""

from datetime import date, timedelta
from random import Random

from xl_usefx.core.statuses import label
from xl_usefx.reading.grid.cells import Cell
from xl_usefx.reading.vocabulary.ordinal import months_later, ordinal_month
from xl_usefx.study.calls.choices import NOT_REACHED, STOPPED, USING
from xl_usefx.study.calls.listing import HEADINGS, CallList
from xl_usefx.study.paper_example import made_up_register

_OUT_OF_SIGHT = 0.24  # of the women who have not stopped
_NOT_REACHED, _USING = 0.08, 0.55
_DAYS_TO_THE_CALL = 10


def made_up_clinic() -> list[list[Cell]]:
    """The paper's example again, with the same tally. But some women were last seen long ago."""
    of_users, of_stoppers = Random(1971), Random(1973)
    headings, *women = made_up_register()
    rows: list[list[Cell]] = []
    for _, clinic, method, start, seen, stop, reason in women:
        assert isinstance(start, date)
        assert isinstance(seen, date)
        chance = of_stoppers if stop else of_users  # as many of each start earlier, or there would be a trend
        if chance.random() < _OUT_OF_SIGHT:
            month = int(ordinal_month([start.toordinal()], [seen.toordinal()])[0])
            start = months_later(start, -8 - int(chance.random() * 6))
            seen = months_later(start, month - 1) + timedelta(int(chance.random() * 27))
        rows.append([clinic, method, start, seen, stop and seen, reason])
    rows.sort(key=lambda row: str(row[2]))
    return [
        [*headings, "Name", "Telephone"],
        *([f"MADE-UP-{n:03}", *row, f"Made-up name {n}", f"000 000 {n:04}"] for n, row in enumerate(rows, 1)),
    ]


def made_up_answers(calls: CallList) -> list[list[Cell]]:
    """The list with its headings, filled in."""
    chance, cutoff = Random(1972), calls.women.cutoff
    rows: list[list[Cell]] = [list(HEADINGS)]
    for row in calls.rows():
        since, luck = row[HEADINGS.index("since")], chance.random()
        assert isinstance(since, date)
        answer: list[Cell] = [NOT_REACHED, None, None]
        if luck > _USING:
            reason = ("side_effects", "planning", "change", "other")[int(chance.random() * 4)]
            answer = [STOPPED, min(since + timedelta(int(chance.random() * 120)), cutoff), label(reason)]
        elif luck > _NOT_REACHED:
            answer = [USING, cutoff + timedelta(_DAYS_TO_THE_CALL), None]
        rows.append([*row[: -len(answer)], *answer])
    return rows
