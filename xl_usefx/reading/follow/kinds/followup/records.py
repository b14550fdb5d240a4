"""Follow-up records: a row for each woman, and a column for each item of Tietze and Lewit's form."""

from dataclasses import dataclass
from datetime import date
from functools import partial

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.core.statuses import STATUSES
from xl_usefx.messages import Message
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.columns.date_columns import Dates, latest_date, read_dates
from xl_usefx.reading.follow.episodes import Episodes, Timeline
from xl_usefx.reading.follow.kinds.followup.answers import (
    CORRECT_A_DATE,
    Answers,
    how_to_answer,
    item_before,
    read_answers,
    report_contradictions,
)
from xl_usefx.reading.follow.kinds.followup.classification import ANALYSES, terminal_of
from xl_usefx.reading.follow.kinds.kind import Kind
from xl_usefx.reading.follow.kinds.repeats import episode_for_each_row
from xl_usefx.reading.follow.ledger import AFTER_CUTOFF, NEVER_FOLLOWED, Ledger
from xl_usefx.reading.vocabulary.items import ITEMS
from xl_usefx.reading.vocabulary.ordinal import calendar
from xl_usefx.reading.vocabulary.reasons import UNKNOWN

# Item 33, the last period of a woman who is not pregnant, decides nothing.
_DATED = [number for number, item in ITEMS.items() if item.takes in ("date", "month") and number != 33]
_STAND_INS = {"clinic": 1, "id": 2, "start": 5, "method": 6, "last_seen": 9}


@dataclass
class _UnansweredError(Exception):
    item: int


def followup_episodes(ledger: Ledger) -> Episodes:
    pool, settings = ledger.pool, ledger.pool.settings
    dates = _dates(ledger)
    answers = read_answers(ledger)
    start = dates[5]
    latest = latest_date([column for number, column in dates.items() if number != 37]) or date.min
    cutoffs = _cutoffs(ledger, dates[37], latest)

    fault = Message("item-blank", "item {number} is blank", number=5)
    remedy = Message("item-type-date", "Type the date.")
    ledger.leave_out(ledger.counted & ~start.given, "item_5", fault, remedy)
    report_contradictions(ledger, answers, dates)
    ledger.set_aside(start.day > cutoffs, AFTER_CUTOFF)
    unfollowed = ledger.counted & (answers[11] == "not_completed") & (answers[12] == "")
    ledger.set_aside(unfollowed, NEVER_FOLLOWED)

    by_record = ~dates[36].given & np.isin(answers[11], ["not_completed", "clinic_record"])
    contact, has_cutoff = dates[9].where(by_record, dates[36]), dates[37].given | bool(settings.cutoff)
    end = contact.where(contact.given & (contact.day <= cutoffs), Dates.exact(cutoffs))
    status = np.full(pool.size, STATUSES.index("user" if settings.analysis.startswith("use") else "at_risk"))
    unanswered = np.zeros(pool.size, int)
    terminal_dates = dates | {14: dates[14].conception()}

    def answer(row: int, item: int) -> str:
        if (given := str(answers[item][row])) in ("", UNKNOWN):
            raise _UnansweredError(item)
        return given

    def by_cutoff(row: int, item: int) -> bool:
        if not dates[item].day[row]:
            raise _UnansweredError(item)
        return bool(dates[item].day[row] <= cutoffs[row])

    for row in np.flatnonzero(ledger.counted).tolist():
        try:
            # A record must answer all four analyses, so that they rest on the same women.
            hers = partial(answer, row), partial(by_cutoff, row)
            terminals = {name: terminal_of(name, *hers) for name in ANALYSES}
            if None in terminals.values() and not (contact.day[row] or has_cutoff[row]):
                raise _UnansweredError(36)
        except _UnansweredError as error:
            unanswered[row] = error.item
            continue
        if terminal := terminals[settings.analysis]:
            when = terminal_dates[terminal.item]
            status[row] = STATUSES.index(terminal.status)
            end.day[row], end.month_only[row] = when.day[row], when.month_only[row]
    _leave_out_unanswered(ledger, unanswered, answers)
    ledger.leave_out(ledger.counted & end.before(start), "item_9", item_before(9, 5), CORRECT_A_DATE)

    cutoff = settings.cutoff or latest_date([dates[37]]) or latest
    timeline = Timeline(start, end, contact, cutoff, cutoffs, unfollowed)
    episodes = episode_for_each_row(ledger, status, STATUSES, timeline)
    ledger.tell(topics.ANALYSIS, ANALYSES[settings.analysis])
    return episodes.changed(dates={ITEMS[number].role: dates[number] for number in dates})


def _dates(ledger: Ledger) -> dict[int, Dates]:
    read = read_dates(ledger, [ITEMS[number].role for number in _DATED])
    dates = {number: read[ITEMS[number].role] for number in _DATED}
    for number, column in dates.items():
        if ITEMS[number].takes == "month":  # a spreadsheet makes 1 March of "March 1967"
            column.month_only[column.given] |= calendar(column.day[column.given])[1] == 1
    return dates


def _cutoffs(ledger: Ledger, stated: Dates, latest: date) -> Ints:
    """By row: the setting, or else item 37, or else the latest date in the data."""
    if cutoff := ledger.pool.settings.cutoff:
        return np.full(ledger.pool.size, cutoff.toordinal())
    distinct = np.unique(stated.last_day[stated.given])
    if len(distinct) > 1:
        ledger.warn(
            Message(
                "cutoffs-differ",
                "Item 37 is not the same on all records. Each record is closed at its own cutoff.",
            )
        )
    # A study has one cutoff, and it may be typed on the first record alone.
    return np.where(stated.given, stated.last_day, distinct[0] if len(distinct) == 1 else latest.toordinal())


def _leave_out_unanswered(ledger: Ledger, unanswered: Ints, answers: Answers) -> None:
    for number in np.unique(unanswered[unanswered > 0]).tolist():
        item, rows = ITEMS[number], unanswered == number
        unknown = rows & (answers[number] == UNKNOWN if number in answers else False)
        fault = Message("item-answer-unknown", "item {number} has an answer that is not known", number=number)
        ledger.leave_out(unknown, item.role, fault, partial(how_to_answer, item))
        fault = Message("item-needed", "item {number} is blank, but is needed", number=number)
        ledger.leave_out(rows & ~unknown, item.role, fault, Message("fill-it-in", "Fill it in."))


FOLLOW_UP = Kind(
    name="follow-up",
    label=Message("kind-follow-up", "follow-up records"),
    needs=("item_5", "item_12"),
    may_have=tuple(item.role for item in ITEMS.values()),
    stand_ins={role: ITEMS[number].role for role, number in _STAND_INS.items()},
    read=followup_episodes,
    readings="analysis",
)
