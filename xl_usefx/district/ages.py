"""Each woman's age at the start, however her register gives it: as a number, a date of birth or a band."""

import re
from dataclasses import dataclass
from math import nan

import numpy as np

from xl_usefx.core.arrays import Floats, Ints
from xl_usefx.errors import UsefxError
from xl_usefx.reading.grid.cells import Cell
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.lookup import is_blank, tokens
from xl_usefx.reading.vocabulary.ordinal import ordinal_month
from xl_usefx.reading.vocabulary.qualifiers import has_mark
from xl_usefx.study.bands import AGE_BANDS, number_in
from xl_usefx.study.days import certain_days
from xl_usefx.study.selection import trait_called
from xl_usefx.study.study import Study

Cuts = tuple[float, ...]  # where each band but the first begins
_YOUNGEST, _OLDEST = 8, 70  # any other number is a mistake or a code, such as 99
_BIRTH = {"birth", "dob", "born", "birthdate", "nacimiento", "naissance", "nascimento"}
_BAND = re.compile(r"(?:(\d\d) ?(?:[-–à]|to|a) ?(\d\d)|< ?(\d\d)|(\d\d) ?\+)\D*")


@dataclass(frozen=True, eq=False)
class Ages:
    heading: str
    years: Floats  # for every episode of the data; NaN where not known
    in_bands: bool  # each is then only some age in her band


def cuts_in(settings: Settings) -> Cuts:
    stated = settings.bands.get("age")
    return stated if isinstance(stated, tuple) else AGE_BANDS


def band_of(years: Floats, cuts: Cuts) -> Ints:
    """From 0 for the youngest; -1 where her age is not known."""
    return np.where(np.isnan(years), -1, np.searchsorted(cuts, years, "right"))


def ages_of(study: Study, cuts: Cuts) -> Ages | None:
    headings = {each for table in study.ledger.pool.tables for each in table.header.headings}
    births = {each for each in headings if _BIRTH & {*tokens(each)}} if study.episodes.timeline else set()
    candidates = {each for each in headings if has_mark(each, "age")} | births
    # "Age" comes before "Age at marriage".
    for heading in sorted(candidates, key=lambda each: (each in births, len(each), each)):
        try:
            cells = trait_called(study.ledger, study.episodes, heading).cells
        except UsefxError:  # some sheets lack it
            continue
        if heading in births:
            born = np.array([day or 0 for day in certain_days(cells.values, study.settings)])[cells.codes]
            start = study.episodes.dates.start.day
            numbers = np.where(
                born > 0, (ordinal_month(np.where(born > 0, born, start), start) - 1) // 12, nan
            )
        else:
            numbers = np.array([number_in(cell) for cell in cells.values], float)[cells.codes]
        banded = np.array([_in_one_band(cell, cuts) for cell in cells.values])[cells.codes]
        years = np.where((numbers >= _YOUNGEST) & (numbers <= _OLDEST), numbers, banded)
        filled = np.array([not is_blank(cell) for cell in cells.values])[cells.codes]
        if 2 * np.isfinite(years).sum() > filled.sum():
            return Ages(heading, years, bool(np.isfinite(banded).any()))
    return None


def _in_one_band(cell: Cell, cuts: Cuts) -> float:
    """An age within a band such as "15-19", if all of that band lies in one of ours."""
    if not isinstance(cell, str) or not (found := _BAND.fullmatch(cell)):
        return nan
    low, high = int(found[1] or found[4] or _YOUNGEST), int(found[2] or int(found[3] or _OLDEST) - 1)
    return nan if any(low < cut <= high for cut in cuts) or not _YOUNGEST <= low <= high else low
