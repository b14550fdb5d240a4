"""Finding each woman of a filled list in the data, and checking what she said against what the data knows."""

from dataclasses import dataclass
from datetime import date

from xl_usefx.core.arrays import Mask
from xl_usefx.core.statuses import REASONS, STILL_USING
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, listed, quoted, sentences
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.vocabulary.dates import days_meant, one_date
from xl_usefx.reading.vocabulary.reasons import BLANK, NOT_CONTACTED, UNKNOWN, status_of
from xl_usefx.study.calls.answers import Answers, Line
from xl_usefx.study.calls.choices import STOPPED, USING, choice_for
from xl_usefx.study.calls.women import Women, key_of_id

_NEAR_YEARS = 4
_SAME_DATA = Message(
    "calls-same-data", "Use the data and the settings that the list was made from, or make a new list."
)


@dataclass(frozen=True)
class Call:
    place: int  # of her episode
    drawn: bool  # at random
    status: str | None = None  # None if she was not reached
    day: int = 0
    month_only: bool = False


def calls_in(answers: Answers, women: Women) -> tuple[list[Call], Mask]:
    """Each line as a call; and the women out of sight from whom the list was made."""
    # Whether day numbers count from 1904. A file says so itself, and a range is like the data.
    epoch_1904 = answers.grid.epoch_1904 if answers.grid.file else women.whole.settings.epoch == "1904"
    _check_cutoff(answers, women, epoch_1904)
    out = women.out_of_sight(text_of(answers.of_all_lines("where")), answers.month)
    if answers.sample and answers.sample[1] != out.sum():
        changed = Message(
            "calls-other-data",
            "{name} was drawn from {then:,} women out of sight, but this data has {now:,}.",
            name=answers.name,
            then=answers.sample[1],
            now=int(out.sum()),
        )
        raise UsefxError(sentences(changed, _SAME_DATA))
    calls: list[Call] = []
    rows: dict[int, int] = {}
    for line in answers.lines:
        with answers.at(line.row):
            place = _place_of(line, women, out, epoch_1904)
            if rows.setdefault(place, line.row) != line.row:
                raise bad_input(
                    "calls-twice",
                    "this woman is in row {row} too. Keep only her last answer.",
                    row=rows[place],
                )
            calls.append(_answer(line, place, women, epoch_1904))
    return calls, out


def _check_cutoff(answers: Answers, women: Women, epoch_1904: bool) -> None:
    cell, order = answers.of_all_lines("cutoff"), women.whole.settings.dates
    if cell is not None and (cutoff := one_date(cell, "cutoff", order, epoch_1904)[0]) != women.cutoff:
        raise bad_input(
            "calls-other-cutoff",
            "{name} was made for the cutoff {then}, but the cutoff is now {now}. Make a new list, or give the "
            "same data with the setting {advice}",
            name=answers.name,
            then=cutoff,
            now=women.cutoff,
            advice=setting("cutoff", cutoff.isoformat()),
        )


def _place_of(line: Line, women: Women, out: Mask, epoch_1904: bool) -> int:
    """Her id is not quoted, since it can be her name."""
    place = women.places.get(key_of_id(line.cells["id"]))
    if place is None:
        fault = Message(
            "calls-id-unknown",
            "this client number is not among the women counted in the data. Check the number.",
        )
    elif not _same_start(line.cells["start"], women, place, epoch_1904):
        fault = Message("calls-other-start", "the data has another start date for this client number.")
    elif line.drawn and not out[place]:
        fault = Message("calls-not-out", "she was drawn at random, but in this data she is not out of sight.")
    else:
        return place
    raise UsefxError(sentences(fault, _SAME_DATA))


def _same_start(cell: Cell, women: Women, place: int, epoch_1904: bool) -> bool:
    """Only a real date is compared, because a date in text can be read in two ways."""
    is_iso = isinstance(cell, str) and len(cell) == len("2024-06-30") and cell[:4].isdecimal()
    if is_iso or isinstance(cell, float):
        cell = one_date(cell, "start", None, epoch_1904)[0]
    return not isinstance(cell, date) or bool(cell.toordinal() == women.episodes.dates.start.day[place])


def _answer(line: Line, place: int, women: Women, epoch_1904: bool) -> Call:
    if line.result not in (USING, STOPPED):
        return Call(place, line.drawn)
    dates, settings = women.episodes.dates, women.whole.settings
    if not women.sight.going[place] and women.episodes.statuses[women.episodes.status[place]] != "lost":
        raise bad_input(
            "calls-has-stopped", "the data already says that she stopped. Delete this line from the list."
        )
    name = Message("calls-the-date", "the date")
    cell, calendar = line.cells["date"], settings.calendar
    # The list's own dates are Gregorian. A year that near to the cutoff can be of no other calendar.
    if isinstance(cell, date) and abs(cell.year - women.cutoff.year) <= _NEAR_YEARS:
        calendar = None
    first, last = days_meant(cell, name, str, settings.dates, calendar, epoch_1904)
    day, today = date.fromordinal(first), date.today()
    if day > today >= women.cutoff:  # an old computer's clock can be years slow
        raise bad_input("calls-in-future", "the date {day} is in the future. Correct it.", day=day)
    seen = min(int(max(dates.start.day[place], dates.last_seen.day[place])), women.cutoff.toordinal())
    if last < seen and line.result == USING:
        raise bad_input(
            "calls-before-visit",
            "the date {day} is before her last visit, on {seen}. Type the day of the call.",
            day=day,
            seen=date.fromordinal(seen),
        )
    if last < seen:
        raise bad_input(
            "calls-stop-before-visit",
            "she stopped on {day}, which is before her last visit, on {seen}. Correct the date. If she had "
            "stopped by that visit, type the day of the visit.",
            day=day,
            seen=date.fromordinal(seen),
        )
    month_only = first < last and first > seen
    return Call(place, line.drawn, _status(line, women), max(first, seen), month_only)


def _status(line: Line, women: Women) -> str:
    cell = line.cells["reason"]
    status, value = status_of(cell, women.whole.settings.reason), quoted(text_of(cell))
    no_stop = status in (BLANK, NOT_CONTACTED, *STILL_USING)
    if line.result == USING:
        if no_stop:
            return "user"
        raise bad_input(
            "calls-using-with-reason",
            "she is using, but the reason for stopping is {value}. Change the result, or delete the reason.",
            value=value,
        )
    if status == BLANK:
        return "other"
    if no_stop or status == UNKNOWN:
        raise bad_input(
            "calls-reason-unknown",
            "{value} is not known as a reason for stopping. Choose {known}.",
            value=value,
            known=listed(map(choice_for, REASONS)),
        )
    return status
