"""Who is due, who is late, and whose device is at the end of its life. docs/working-book.md has the rules."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

import numpy as np

from xl_usefx.clinic.uses import Book, book_of, gaps_in
from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message, bad_input, joined, quoted, sentences, worded
from xl_usefx.reading.follow.kinds.visits.supplies import Form, Supply, method_of, supply_of
from xl_usefx.reading.follow.rowwise import each_row
from xl_usefx.reading.follow.services import NO_FORM
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.dates import days_meant
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.reading.vocabulary.ordinal import months_later
from xl_usefx.study.calls.contacts import Contacts
from xl_usefx.study.study import Study

DAYS_AHEAD, MOST_DAYS_AHEAD = 14, 366
EXPIRING_WITHIN = 90  # days
MONTHS_OVERDUE = 6  # after her grace ends, she is on the list for so long
GRACE_FOR_APPOINTMENT = 28  # days, where her method has no grace of its own
_FURTHEST = 400  # days from a visit for supplies to an appointment that is believed
_LONG_BEFORE = 14  # days from the last entry to the list's date

# In the order of the list: first those who can still be reached in time.
STATES = {
    "late": Message("due-state-late", "Late"),
    "due": Message("due-state-due", "Due"),
    "expiring": Message("due-state-expiring", "Device expires soon"),
    "overdue": Message("due-state-overdue", "Overdue"),
    "expired": Message("due-state-expired", "Device has expired"),
}
_LATE, _DUE, _EXPIRING, _OVERDUE, _EXPIRED, _APART, _UNLISTED = range(7)
HEADINGS = ("id", "method", "due", "state", "name", "telephone", "last_seen", "as_of", "note")
_NEED_NOTHING = ("withdrawal", "fertility_awareness")
_UNREAD = Message("due-row-unread", "One of her rows cannot be read. Check it first.")


class Line(NamedTuple):
    id: str | float
    method: str
    due: date | None
    state: str  # empty where her method has no known cover
    name: str
    telephone: str
    last_seen: date | None
    note: str
    by_appointment: bool
    file: str = ""


@dataclass(frozen=True)
class DueList:
    as_of: date
    days: int
    lines: list[Line]
    states: Counter[str]  # women in each state, with those who may not be contacted
    undated: int  # women of whom the register does not show enough to give a date
    cautions: list[str]  # why the list may mislead, or who is not on it
    covers: list[str]  # what each method is taken to cover
    filter: str

    def table(self) -> list[list[str | float | date | None]]:
        """With its headings. The notes are in the language being spoken."""
        files = any(line.file for line in self.lines)
        rows: list[list[str | float | date | None]] = [[*HEADINGS, *["file"] * files]]
        return rows + [
            [*line[:7], self.as_of, worded(line.note), *[line.file] * files] for line in self.lines
        ]

    def rows(self) -> list[list[str | float | date | None]]:
        return self.table()[1:]


def day_of_list(cell: Cell, name: str, settings: Settings) -> date:
    """From an argument. A month means its last day. A blank, which Calc sends as 0, means today."""
    if not cell:
        return date.today()
    days = days_meant(cell, name, str, settings.dates, settings.calendar, settings.epoch == "1904")
    return date.fromordinal(days[1])


def due_list(study: Study, as_of: date | None = None, days: int = DAYS_AHEAD) -> DueList:
    """The women to expect or to look for, from what had been written by `as_of`. Default: today."""
    as_of = as_of or date.today()
    book = book_of(study, as_of)
    uses, pool = book.services.uses, study.ledger.pool
    if not pool.has("method").any() and not uses.appointment.any():
        raise bad_input(
            "due-needs-method",
            "The data does not show each woman's method, so it cannot show when she is due. Add a column headed "
            "“Method” or “Next appointment”.",
        )
    state, due, booked = _states(book, as_of, days)
    contacts = Contacts(pool, uses.episodes)
    listed = state < _UNLISTED
    allowed = contacts.may_call if listed.any() else listed
    places = np.flatnonzero(listed & allowed)
    places = places[np.argsort(uses.episodes.row[places], kind="stable")]
    names = [*STATES, ""]
    ways = zip(contacts.names(places), contacts.telephones(places), strict=True) if len(places) else ()
    lines = [
        Line(
            _id(pool, int(uses.episodes.row[at])),
            text_of(uses.method[at]),
            _date(due[at]),
            names[state[at]],
            name,
            telephone,
            _date(uses.seen[at]),
            sentences(
                _how_to_set(uses.method[at]) if state[at] == _APART else "",
                _UNREAD if uses.unread[at] else "",
            ),
            bool(booked[at]),
        )
        for at, (name, telephone) in zip(places.tolist(), ways, strict=True)
    ]
    need_a_date = np.isin(uses.form, (NO_FORM, Form.UNITS, Form.DOSES, Form.ONCE))
    undated = int(np.count_nonzero(uses.current & book.chosen & need_a_date & (due == 0) & (state != _APART)))
    supplies = {
        supply: text_of(cell)
        for cell in uses.method.take(uses.current & book.chosen).values
        if (supply := supply_of(cell, study.settings)) and supply.cover < np.inf
    }
    return DueList(
        as_of,
        days,
        sorted(lines, key=_urgency),
        Counter(names[each] for each in state[state < _APART].tolist()),
        undated,
        list(_cautions(book, as_of, undated, int(np.count_nonzero(listed & ~allowed)))),
        sorted(_in_words(name, supply) for supply, name in supplies.items()),
        study.filter,
    )


def joined_lists(lists: Mapping[str, DueList]) -> DueList:
    """The lists of several registers, by their names, as one."""
    first = next(iter(lists.values()))
    if len(lists) == 1:
        return first
    return replace(
        first,
        lines=sorted(
            (line._replace(file=name) for name, each in lists.items() for line in each.lines), key=_urgency
        ),
        states=sum((each.states for each in lists.values()), Counter()),
        undated=sum(each.undated for each in lists.values()),
        cautions=[joined(": ", [name, text]) for name, each in lists.items() for text in each.cautions],
        covers=sorted({text for each in lists.values() for text in each.covers}),
    )


def _states(book: Book, as_of: date, days: int) -> tuple[Ints, Ints, Mask]:
    """For each use: its state, its date, and whether that date is an appointment."""
    uses, today = book.services.uses, as_of.toordinal()
    life = np.where(uses.form == Form.DEVICE, uses.covered_to, 0)
    worn = (life > 0) & (life <= today + EXPIRING_WITHIN)
    booked = (uses.appointment > np.maximum(uses.seen, uses.begun)) & ~worn
    runs_out = np.isin(uses.form, (Form.UNITS, Form.DOSES, Form.ONCE))
    # A mistake in its year must not keep her off the list.
    booked &= (
        ~runs_out
        | (uses.appointment <= np.maximum(uses.seen + _FURTHEST, uses.covered_to + uses.grace))
        | (uses.seen == 0)
    )
    due = np.select([worn, booked, runs_out], [life, uses.appointment, uses.covered_to], 0)
    grace_ends = due + np.where(runs_out, uses.grace, GRACE_FOR_APPOINTMENT)
    state = np.select(
        [
            ~(uses.current & book.chosen),
            worn,
            due == 0,
            due > today + days,
            due >= today,
            grace_ends >= today,
            grace_ends >= _earliest_listed(as_of),
        ],
        [
            _UNLISTED,
            np.where(life >= today, _EXPIRING, _EXPIRED),
            np.where(_have_no_cover(book), _APART, _UNLISTED),
            _UNLISTED,
            _DUE,
            _LATE,
            _OVERDUE,
        ],
        _UNLISTED,
    )
    return state, due, booked


def _earliest_listed(as_of: date) -> int:
    """The earliest end of grace whose six months have not passed. Months differ in length."""
    day = months_later(as_of, -MONTHS_OVERDUE)
    return day.toordinal() + (months_later(day, MONTHS_OVERDUE) < as_of)


def _have_no_cover(book: Book) -> Mask:
    uses, settings = book.services.uses, book.study.settings
    needs = each_row(
        uses.method, lambda cell: not is_blank(cell) and method_of(cell, settings) not in _NEED_NOTHING
    )
    return needs & np.isin(uses.form, (NO_FORM, Form.HABIT))


def _urgency(line: Line) -> tuple[int, int]:
    """Of those who are past their grace, the latest are the easiest to find."""
    rank, day = [*STATES, ""].index(line.state), line.due.toordinal() if line.due else 0
    return rank, day if rank < _OVERDUE else -day


def _id(pool: Pool, row: int) -> str | float:
    """With no client number, her place in the register, as on the call list."""
    if not is_blank(cell := pool.playing("id")[row]):
        return cell if isinstance(cell, float) else text_of(cell)
    number, (table, rows) = next(each for each in enumerate(pool.parts(), 1) if row < each[1][1].stop)
    place = table.rows[row - rows.start] - table.header.last_row
    return f"#{number}-{place}" if len(pool.tables) > 1 else f"#{place}"


def _date(day: int) -> date | None:
    return date.fromordinal(day) if day else None


def _in_words(name: str, supply: Supply) -> str:
    if supply.form == Form.DEVICE:
        years = round(supply.cover / 365.25, 1)
        return Message("due-life", "{name}, {n:g} year", "{name}, {n:g} years", name=name, n=years)
    return Message(
        "due-cover",
        "{name}, {cover:g} days each, and {grace:g} days of grace",
        name=name,
        cover=supply.cover,
        grace=supply.grace,
    )


def _how_to_set(method: Cell) -> str:
    word = text_of(method)
    return Message(
        "due-no-cover",
        "It is not known how long {method} lasts. Write her next appointment, or give the days in a setting such as "
        "{advice}",
        method=quoted(word),
        advice=setting("cover", 90, word),
    )


def _cautions(book: Book, as_of: date, undated: int, refusing: int) -> Iterator[str]:
    last = book.services.last_day
    if not last:
        yield Message(
            "due-before-data", "The data has nothing on or before {as_of}. Check the date.", as_of=as_of
        )
    elif as_of.toordinal() - last > _LONG_BEFORE:
        yield Message(
            "due-data-ends-early",
            "The register ends on {last}, {days:,} days before the date of this list. A woman who came since then is "
            "still shown as late or overdue. Enter the later visits first.",
            last=date.fromordinal(last),
            days=as_of.toordinal() - last,
        )
    yield from gaps_in(book.study)
    if undated:
        yield Message(
            "due-cannot-tell",
            "{n:,} woman is not listed, because the register does not show her method, or when she was given it. Keep "
            "the columns “Method”, and “Last seen” or “Next appointment”.",
            "{n:,} women are not listed, because the register does not show their method, or when they were given it. "
            "Keep the columns “Method”, and “Last seen” or “Next appointment”.",
            n=undated,
        )
    if refusing:
        yield Message(
            "due-no-consent",
            "{n:,} woman is not listed, because she has not agreed to be contacted.",
            "{n:,} women are not listed, because they have not agreed to be contacted.",
            n=refusing,
        )
