"""Reading the answers on follow-up records, and finding those that contradict each other."""

import numpy as np
from numpy.typing import NDArray

from xl_usefx.core.arrays import Mask
from xl_usefx.core.statuses import STILL_USING
from xl_usefx.messages import Message, listed
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import each_row
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.items import CODES, ITEMS, Item
from xl_usefx.reading.vocabulary.lookup import is_blank, key_of, meaning_of
from xl_usefx.reading.vocabulary.ordinal import DAYS_TO_CONCEPTION
from xl_usefx.reading.vocabulary.reasons import BLANK, NOT_CONTACTED, UNKNOWN, status_of

# By item, each row's answer: one of the item's `answers`, empty where blank, or UNKNOWN.
Answers = dict[int, NDArray[np.str_]]

CORRECT_A_DATE = Message("item-correct-a-date", "Correct one of the two dates.")

# Pairs of items whose first date cannot be after the second.
_IN_ORDER = (
    *((5, later) for later in (17, 19, 23, 26, 31, 36)),
    (19, 23),
    (26, 31),
    *((earlier, 36) for earlier in (14, 17, 19, 23, 26, 31)),
)


def read_answers(ledger: Ledger) -> Answers:
    answers = {}
    for number, item in ITEMS.items():
        if item.answers:
            cells = ledger.pool.playing(item.role)
            meant = [_answer(cell, item, ledger.pool.settings) for cell in cells.values]
            answers[number] = np.array(meant)[cells.codes]
            known = [None if answer == UNKNOWN else answer or BLANK for answer in meant]
            ledger.count_words(f"answer.{item.role}", cells, known)
            ledger.leave_out_errors(item.role)
    return answers


def _answer(cell: Cell, item: Item, settings: Settings) -> str:
    own = settings.answer.get(f"{item.number}.{key_of(cell)}") or settings.answer.get(key_of(cell))
    for answer in (own, meaning_of(cell, "answers")):
        if cell is not None and answer in item.answers:
            return answer
    if is_blank(cell):
        return ""
    status = status_of(cell, settings.reason)
    # Appendix II knows three reasons. The other items tell a change or a pregnancy.
    if item.takes == "reason" and status not in (UNKNOWN, NOT_CONTACTED, "pregnancy", *STILL_USING):
        return "" if status == BLANK else status if status in item.answers else "other"
    return UNKNOWN


def how_to_answer(item: Item, cell: Cell) -> str:
    advice, answers = setting(f"answer.{item.role}", item.answers[-1], text_of(cell)), listed(item.answers)
    return Message(
        "explain-answer",
        "Write {answers}, or say what it means, as in {advice}",
        advice=advice,
        answers=answers,
    )


def item_before(number: int, other: int) -> str:
    return Message("item-before", "item {number} is before item {other}", number=number, other=other)


def _conception_before(number: int) -> str:
    return Message("conception-before", "item 14 puts conception before item {number}", number=number)


def report_contradictions(ledger: Ledger, answers: Answers, dates: dict[int, Dates]) -> None:
    for number, item in ITEMS.items():
        if item.takes == "month" or number == 14:
            _leave_out_unasked(ledger, item, answers, dates[number].given)
    for earlier, later in _IN_ORDER:
        fault = item_before(later, earlier)
        ledger.leave_out(dates[later].before(dates[earlier]), ITEMS[later].role, fault, CORRECT_A_DATE)
    conception = dates[14].conception()
    ledger.leave_out(conception.before(dates[5]), "item_14", _conception_before(5), CORRECT_A_DATE)
    # A period late in one month can put conception in the next.
    latest = Dates.exact(np.where(dates[14].given, dates[14].last_day + DAYS_TO_CONCEPTION, 0))
    remedy = Message("correct-item-15", "Correct item 15, or a date.")
    for stop in (17, 19, 23):
        ledger.leave_out(latest.before(dates[stop]), "item_14", _conception_before(stop), remedy)
    _check_codes(ledger, answers[12] == "no")


def _leave_out_unasked(ledger: Ledger, item: Item, answers: Answers, filled: Mask) -> None:
    """A date under a question that an earlier answer skips contradicts that answer."""
    condition = item.asked_if
    while condition:
        number, leads_here = condition
        skipped = filled & ~np.isin(answers[number], ["", UNKNOWN, leads_here])
        fault = Message(
            "item-skipped",
            "item {filled} is filled in, but the answer to item {number} skips it",
            number=number,
            filled=item.number,
        )
        remedy = Message(
            "correct-or-clear-item",
            "Correct item {number}, or clear item {filled}.",
            number=number,
            filled=item.number,
        )
        ledger.leave_out(skipped, item.role, fault, remedy)
        filled, condition = filled & ~skipped, ITEMS[number].asked_if


def _check_codes(ledger: Ledger, never_pregnant: Mask) -> None:
    cells = ledger.pool.playing("item_10")
    blank = ledger.leave_out_errors("item_10") | each_row(cells, is_blank)
    known = each_row(cells, lambda cell: key_of(cell).zfill(2) in CODES)
    confirmed = known & each_row(cells, lambda cell: key_of(cell).zfill(2).startswith("8"))
    fault = Message("item-10-against-12", "item 10 says that a pregnancy is confirmed, but item 12 says no")
    remedy = Message("correct-one-item", "Correct one of the two items.")
    ledger.leave_out(confirmed & never_pregnant, "item_10", fault, remedy)
    fault = Message("item-10-no-code", "item 10 is not one of the possible codes")
    remedy = Message("type-item-10", "Type the two digits that the form explains.")
    treatment = Message("counted-by-other-answers", "Counted by the other answers.")
    ledger.carry_on(~blank & ~known, "item_10", fault, remedy, treatment)
