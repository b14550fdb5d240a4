"""Where a log really ends. Each clinic or file may end on a day of its own."""

from collections.abc import Iterable, Iterator
from datetime import date

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message, joined, listed, quoted
from xl_usefx.reading.follow.kinds.repeats import clinic_numbers, files_of
from xl_usefx.reading.follow.kinds.visits.rows import Rows
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.grid.cells import text_of
from xl_usefx.reading.plan.advice import setting

# A gap with no visits is not chance if it lasts this many days, and this many visits were expected.
_SILENT_DAYS, _MISSED_VISITS = 14, 10
_RECENT = 30  # the visits that show how busy a clinic is
_FEWEST_VISITS = 10
# Visits after such a gap are mistakes if they are this few, or this share, of a log with this many.
_FEW, _FEW_SHARE, _MANY_VISITS = 3, 0.005, 50
_YEAR, _HOLE_DAYS = 366, 28


def read_ends(ledger: Ledger, rows: Rows) -> tuple[date, Ints]:
    """The cutoff; and by row, the last day that its clinic has reported, which is never after the cutoff."""
    pool, day = ledger.pool, np.maximum(rows.day, rows.stop)
    dated = (day > 0) & (ledger.fate <= 1)
    if not dated.any():
        cutoff = pool.settings.cutoff or date.min
        return cutoff, np.full(pool.size, cutoff.toordinal())
    place = _places(pool, rows.woman, day, dated)
    keys = np.sort(place[dated].astype(np.int64) << 32 | day[dated])
    of_places = np.split(keys, np.flatnonzero(np.diff(keys >> 32)) + 1)
    days = {int(each[0] >> 32): _without_strays(each & 0xFFFFFFFF) for each in of_places}
    last = max(int(each[-1]) for each in days.values())
    early = {number: int(each[-1]) for number, each in days.items() if _is_silent(each, last)}
    ends = np.full(place.max() + 1, last)
    if pool.settings.cutoff:
        last = ends[:] = pool.settings.cutoff.toordinal()
    early = {number: end for number, end in early.items() if end < last}
    ends[list(early)] = list(early.values())
    if not pool.settings.cutoff and (strays := day > ends[place]).any():
        fault = Message("visit-long-after", "the date is long after all the clinic's other visits")
        remedy = Message(
            "correct-or-set-cutoff",
            "Correct the date. If it is right, and no visits are missing before it, use the setting {advice}",
            advice=setting("cutoff", date.fromordinal(int(day.max()))),
        )
        ledger.leave_out(strays & (rows.day >= rows.stop), "visit_date", fault, remedy)
        ledger.leave_out(strays & (rows.day < rows.stop), "stop", fault, remedy)
    if early:
        _warn_of_early_ends(ledger, place, early)
    supplied = np.unique(place[dated & rows.stock.runs_out[rows.supply]]).tolist()
    if holes := {number: hole for number in supplied if (hole := _hole_in(days[number]))}:
        _warn_of_holes(ledger, place, holes)
    return date.fromordinal(last), ends[place]


def _places(pool: Pool, woman: Ints, day: Ints, dated: Mask) -> Ints:
    """By row, its clinic; or else its file. Files that share women, or follow one another, are one clinic's."""
    if pool.settings.ends == "shared":
        return np.zeros(pool.size, np.int64)
    files = np.array(files_of(pool))
    place = pool.by_table(files.tolist())
    if files.any():
        hers = np.zeros(woman.max() + 1, np.int64)
        hers[woman] = place
        shared = np.unique((place * len(files) + hers[woman])[woman > 0])
        pairs = [divmod(pair, len(files)) for pair in shared.tolist()]
        spans = {file: day[dated & (place == file)] for file in set(files.tolist())}
        ends = {file: (days.min(), days.max()) for file, days in spans.items() if days.size}
        pairs += [(a, b) for a in ends for b in ends if 0 <= ends[b][0] - ends[a][1] <= _YEAR // 4]
        group = np.arange(len(files))
        for one, other in pairs:
            group[group == group[one]] = group[other]
        place = group[place]
    if not pool.has("clinic").any():
        return place
    clinic = clinic_numbers(pool)
    hers = np.zeros(woman.max() + 1, np.int64)
    hers[woman[clinic > 0]] = clinic[clinic > 0]
    clinic = np.where(clinic > 0, clinic, hers[woman])
    return np.where(clinic > 0, clinic + len(files), place)


def _expected(days: Ints, until: int) -> float:
    """The visits that a clinic would have had from its last until some day, had it stayed as busy."""
    recent = days[-_RECENT:]
    return float((until - recent[-1]) * (len(recent) - 1) / (recent[-1] - recent[0] + 1))


def _is_silent(days: Ints, until: int) -> bool:
    long = len(days) >= _FEWEST_VISITS and until - days[-1] > _SILENT_DAYS
    return bool(long and _expected(days, until) >= _MISSED_VISITS)


def _without_strays(days: Ints) -> Ints:
    """Some sorted days, without a few that are long after the rest."""
    if len(days) < _MANY_VISITS:
        return days
    first = len(days) - max(_FEW, int(_FEW_SHARE * len(days)))
    for kept in (first + np.flatnonzero(np.diff(days[first - 1 :]) > _SILENT_DAYS)).tolist():
        body = days[:kept]
        # An outreach clinic often has no visits for weeks.
        usual = np.diff(body[max(int(np.searchsorted(body, body[-1] - _YEAR)) - 1, 0) :]).max(initial=0)
        sparse = _expected(body, days[-1]) >= _MISSED_VISITS * (len(days) - kept)
        if sparse and _is_silent(body, days[kept]) and days[kept] - body[-1] > 2 * usual:
            return body
    return days


def _hole_in(days: Ints) -> tuple[int, int] | None:
    """The days before and after the longest time with no visit, if that is not chance or the clinic's habit."""
    gaps = np.diff(days)
    if len(days) < _MANY_VISITS or gaps.max() < _HOLE_DAYS:
        return None
    at = int(gaps.argmax())
    unusual = np.count_nonzero(2 * gaps > gaps[at]) <= _FEW
    busy = _is_silent(days[: at + 1], days[at + 1]) and _is_silent(-days[:at:-1], -days[at])
    return (int(days[at]), int(days[at + 1])) if unusual and busy else None


def _names(pool: Pool, place: Ints, numbers: Iterable[int]) -> Iterator[str]:
    """Of each of these places: its clinic, or else its file."""
    clinics = pool.playing("clinic")
    row_of = np.zeros(place.max() + 1, np.int64)
    row_of[place] = np.arange(pool.size)
    row_of[place[clinics.codes > 0]] = np.flatnonzero(clinics.codes > 0)
    for row in row_of[list(numbers)].tolist():
        file = next(table.grid.file for table, rows in pool.parts() if row < rows.stop)
        yield quoted(text_of(clinics[row]) or file)


def _warn_of_holes(ledger: Ledger, place: Ints, holes: dict[int, tuple[int, int]]) -> None:
    days = ((date.fromordinal(before + 1), date.fromordinal(after - 1)) for before, after in holes.values())
    spans: list[str] = [Message("hole-from-to", "from {first} to {last}", first=a, last=b) for a, b in days]
    if place.min() < place.max():
        spans = [joined(" ", pair) for pair in zip(_names(ledger.pool, place, holes), spans, strict=True)]
    ledger.warn(
        Message(
            "log-has-holes",
            "The log has no visits at all for a time: {spans}. Women whose supplies ran out then are counted as "
            "stopped. If pages or sheets are missing, add them.",
            spans=listed(spans, "and", 6),
        )
    )


def _warn_of_early_ends(ledger: Ledger, place: Ints, early: dict[int, int]) -> None:
    endings = (
        Message("place-ends", "{name} on {day}", name=name, day=date.fromordinal(day))
        for name, day in zip(_names(ledger.pool, place, early), early.values(), strict=True)
    )
    ledger.warn(
        Message(
            "places-end-early",
            "The visits of some clinics or files end before the others: {places}. Their women are followed only to "
            "that day. If no visits are missing, use the setting {advice}",
            places=listed(endings, "and", 6),
            advice=setting("ends", "shared"),
        )
    )
