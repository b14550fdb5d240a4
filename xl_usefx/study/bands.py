"""Bands of a number, such as age, and the year or quarter of a date."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise

import numpy as np

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, joined, quoted
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.grid.cells import Cell, Column
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.settings import Bands, Settings
from xl_usefx.reading.vocabulary.clauses import as_typed
from xl_usefx.reading.vocabulary.dates import month_end
from xl_usefx.reading.vocabulary.lookup import is_blank, key_of
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.qualifiers import has_mark
from xl_usefx.study.days import certain_day
from xl_usefx.study.selection import Trait, as_cells, trait_called

AGE_BANDS = (20.0, 25.0, 35.0)
_FEW_AGES, _FEW_DATES = 8, 20  # so few different values are each a group
_YEARS_OLD = re.compile(r"(?<=\d) ?(y|yrs?|years?|ans|a[ñn]os)\.?$", re.IGNORECASE)
_UNREADABLE = Message("band-unreadable", "(cannot be read)")
# Its place in the order, its name, and the comparisons by which `where` would choose it.
_Band = tuple[float, str, tuple[str, ...]]


def bands_for(trait: Trait, name: str, settings: Settings, ages: bool) -> Bands:
    """As a setting says. Failing that, many dates go by year; and with `ages`, many ages go in the usual bands."""
    if stated := stated_bands(trait, name, settings):
        return stated
    cells = trait.cells.values[1:]
    if len(cells) > _FEW_DATES and (trait.dates or _mostly(cells, lambda cell: _sure_date(cell, settings))):
        return "year"
    many_ages = ages and has_mark(trait.heading, "age") and len(cells) > _FEW_AGES
    return AGE_BANDS if many_ages and _mostly(cells, number_in) else "none"


def stated_bands(trait: Trait, name: str, settings: Settings) -> Bands | None:
    keys = map(key_of, (name, trait.heading, trait.role or name))
    return next((settings.bands[key] for key in keys if key in settings.bands), None)


def _mostly(cells: Sequence[Cell], read: Callable[[Cell], object]) -> bool:
    return 2 * sum(read(cell) is not None for cell in cells[:100]) > len(cells[:100])


def _sure_date(cell: Cell, settings: Settings) -> float | None:
    """A number might be a date too, but only a setting can say so."""
    return None if number_of(cell) is not None else certain_day(cell, settings)


def number_in(cell: Cell) -> float | None:
    return number_of(_YEARS_OLD.sub("", cell) if isinstance(cell, str) else cell)


def banded(trait: Trait, bands: Bands, settings: Settings) -> Trait:
    """The trait with each value's band in its place."""
    if bands == "none":
        return trait
    if isinstance(bands, tuple):
        cells, numbers = trait.cells, list(map(number_in, trait.cells.values))
        known = _between(bands, whole=all(number % 1 == 0 for number in (*bands, *filter(None, numbers))))
        found = [None if n is None else known[int(np.searchsorted(bands, n, "right"))] for n in numbers]
    else:
        cells = as_cells(trait.dates) if trait.dates else trait.cells
        read_by = replace(settings, calendar=None) if trait.dates else settings  # those are Gregorian by now
        days = (certain_day(cell, read_by) for cell in cells.values)
        found = [_period(date.fromordinal(int(day)), bands) if day else None for day in days]
    if not any(found) or (trait.dates and isinstance(bands, tuple)):
        raise UsefxError(_do_not_fit(trait.heading, bands))
    codes = {band: code for code, band in enumerate(sorted(set(filter(None, found))), 1)}
    pairs, heading = zip(found, cells.values, strict=True), as_typed(trait.heading)
    recoded = [codes[band] if band else 0 if is_blank(cell) else len(codes) + 1 for band, cell in pairs]
    clauses = {name: joined("; ", (joined("", [heading, it]) for it in tests)) for _, name, tests in codes}
    column = Column(np.array(recoded, np.int32)[cells.codes], [None, *clauses, _UNREADABLE])
    return replace(trait, cells=column, dates=None, bands=clauses)


def _between(cuts: tuple[float, ...], whole: bool) -> list[_Band]:
    def name(low: float, high: float) -> str:
        if not whole:
            return Message("band-up-to", "{low:g} to under {high:g}", low=low, high=high)
        if high - low == 1:
            return Message("band-one", "{number:g}", number=low)
        return Message("band-from-to", "{low:g} to {high:g}", low=low, high=high - 1)

    return [
        (-np.inf, Message("band-under", "under {high:g}", high=cuts[0]), (f"<{cuts[0]:g}",)),
        *((low, name(low, high), (f">={low:g}", f"<{high:g}")) for low, high in pairwise(cuts)),
        (cuts[-1], Message("band-over", "{low:g} and over", low=cuts[-1]), (f">={cuts[-1]:g}",)),
    ]


def _period(day: date, length: str) -> _Band:
    quarter = (day.month + 2) // 3
    if length == "year":
        months, name = (1, 12), Message("band-year", "{year}", year=str(day.year))
    else:
        months = 3 * quarter - 2, 3 * quarter
        name = Message("band-quarter", "{year} Q{quarter}", year=str(day.year), quarter=quarter)
    first, last = (date(day.year, month, 1) for month in months)
    return first.toordinal(), name, (f">={first}", f"<={month_end(last)}")


def _do_not_fit(heading: str, bands: Bands) -> str:
    if isinstance(bands, tuple):
        return Message(
            "bands-need-numbers",
            "Column {heading} holds no numbers to put in bands. For dates, use the setting {advice}",
            heading=quoted(heading),
            advice=setting("bands", "year", heading),
        )
    return Message(
        "bands-need-dates",
        "Column {heading} holds no dates that can be read in only one way. For numbers, use a setting"
        " such as {advice}",
        heading=quoted(heading),
        advice=setting("bands", "20,25,35", heading),
    )


def bands_chosen(ledger: Ledger, episodes: Episodes, headings: Sequence[str], ages: bool) -> Iterator[str]:
    """A sentence for each column that is put in bands though no setting asked for it."""
    settings = ledger.pool.stated
    for heading in headings:
        trait = trait_called(ledger, episodes, heading)
        bands = bands_for(trait, heading, settings, ages)
        if bands == "none" or bands in settings.bands.values():
            continue
        if bands == "year":
            yield Message(
                "bands-by-year",
                "The dates in {heading} are grouped by year. For quarters, use the setting {advice}",
                heading=quoted(heading),
                advice=setting("bands", "quarter", heading),
            )
        else:
            yield Message(
                "bands-of-age",
                "The ages in {heading} are put in bands. For other bands, use a setting such as {advice}",
                heading=quoted(heading),
                advice=setting("bands", "18,30,40", heading),
            )
