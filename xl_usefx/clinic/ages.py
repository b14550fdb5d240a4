"""The age band of each use. It is her age when it began, and she stays in that band, so each band's users add up."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from xl_usefx.clinic.uses import Book
from xl_usefx.core.arrays import Floats, Ints
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, quoted
from xl_usefx.reading.grid.cells import Column, text_of
from xl_usefx.reading.vocabulary.lookup import is_blank, key_of, tokens
from xl_usefx.reading.vocabulary.ordinal import ordinal_month
from xl_usefx.reading.vocabulary.qualifiers import has_mark
from xl_usefx.study.bands import number_in
from xl_usefx.study.days import certain_days
from xl_usefx.study.groups import groups_of
from xl_usefx.study.selection import BLANK_GROUP, Trait, trait_called

USUAL_BANDS = (10.0, 15.0, 20.0, 25.0)
_YOUNGEST, _OLDEST = 8, 70  # any other number is a mistake or a code, such as 99
_BIRTH = {"birth", "dob", "born", "birthdate", "nacimiento", "naissance", "nascimento"}
_FEW_BANDS = 12
_A_BAND = re.compile(r"[^\d]{0,10}\d\d(\D{1,5}\d\d)?[^\d]{0,12}")  # "15-19", "under 20" or "25 and over"


@dataclass(frozen=True, eq=False)
class Ages:
    heading: str
    bands: list[str]  # in order
    band: Ints  # for each use
    always: list[str]  # the bands that are shown even if nobody is in them


def ages_of(book: Book) -> Ages | None:
    """From a column of ages, of dates of birth, or of age bands. None where there is no such column."""
    study = book.study
    headings = {each for table in study.ledger.pool.tables for each in table.header.headings}
    births = {each for each in headings if _BIRTH & {*tokens(each)}}
    candidates = {each for each in headings if has_mark(each, "age")} | births
    # "Age" comes before "Age at marriage".
    for heading in sorted(candidates, key=lambda each: (each in births, len(each), each)):
        try:
            trait = trait_called(study.ledger, study.episodes, heading)
        except UsefxError:  # some sheets lack it
            continue
        years = _years(book, trait, heading in births)
        filled = np.array([not is_blank(cell) for cell in trait.cells.values])[trait.cells.codes]
        if 2 * np.isfinite(years).sum() > filled.sum():
            return _banded(book, heading, years)
        bands = [cell if _A_BAND.fullmatch(text_of(cell)) else None for cell in trait.cells.values]
        if heading not in births and _FEW_BANDS >= sum(map(bool, bands)) > (len(bands) - 1) / 2:
            trait = replace(trait, cells=Column(trait.cells.codes, bands))
            groups, band = groups_of(trait, study.chosen), np.zeros(len(years), np.int64)
            for number, places in enumerate(groups.values()):
                band[places] = number
            return Ages(heading, list(groups), band, [])
    return None


def _years(book: Book, trait: Trait, of_birth: bool) -> Floats:
    if of_birth:
        born = np.array(
            [day or 0 for day in certain_days(trait.cells.values, book.study.ledger.pool.settings)]
        )
        born, start = born[trait.cells.codes], book.study.episodes.dates.start.day
        years = np.where(born > 0, (ordinal_month(np.where(born > 0, born, start), start) - 1) // 12, np.nan)
    else:
        years = np.array([number_in(cell) for cell in trait.cells.values], float)[trait.cells.codes]
    return np.where((years >= _YOUNGEST) & (years <= _OLDEST), years, np.nan)


def _banded(book: Book, heading: str, years: Floats) -> Ages | None:
    stated = book.study.settings.bands
    cuts = stated.get(key_of(heading), stated.get("age", USUAL_BANDS))
    if cuts == "none":
        return None
    if not isinstance(cuts, tuple):
        raise bad_input(
            "activity-bands-not-ages",
            "The bands of {heading} must be ages, as in bands.age=15,20,25",
            heading=quoted(heading),
        )
    names = band_names(cuts)
    band = np.where(np.isnan(years), len(names), np.searchsorted(cuts, years, "right"))
    return Ages(heading, [*names, BLANK_GROUP], band, names[cuts[0] <= USUAL_BANDS[0] :])


def band_names(cuts: tuple[float, ...] = USUAL_BANDS) -> list[str]:
    """The first is for the ages under the first cut."""
    return [
        Message("band-under", "under {high:g}", high=cuts[0]),
        *(f"{low:g}-{np.ceil(high) - 1:g}" for low, high in pairwise(cuts)),
        Message("band-over", "{low:g} and over", low=cuts[-1]),
    ]
