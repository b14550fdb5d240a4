"""The columns that describe the women and may leave the clinic: no name, telephone number, id or free text."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from xl_usefx.errors import UsefxError
from xl_usefx.messages import WITHHELD, Message
from xl_usefx.reading.vocabulary.headings import names_people, roles_of
from xl_usefx.reading.vocabulary.lookup import folded
from xl_usefx.study.calls.contacts import is_for_notes, sort_of
from xl_usefx.study.covariates import Covariate
from xl_usefx.study.privacy import Privacy
from xl_usefx.study.study import Study

_MOST_WITHHELD = 0.1  # of a column's filled cells. With more, it is free text
_MOST_LEVELS = 60  # with more, it may hold family names
_TELEPHONE = 100_000  # a whole number from here up could be a telephone or card number
_MOSTLY_DIFFERENT = 0.8
_FEW_VALUES = 20


@dataclass(frozen=True)
class Descriptors:
    kept: tuple[Covariate, ...]  # a date is given as its year, and a rare word is withheld
    years: tuple[str, ...]  # the names of those that were dates
    left_out: tuple[str, ...]  # the headings of those that could tell who she is


def method_of(study: Study, privacy: Privacy) -> Covariate | None:
    try:
        return discreet(study.covariate("method"), privacy)
    except UsefxError:  # the data has no methods
        return None


def descriptors_of(study: Study, privacy: Privacy) -> Descriptors:
    """Besides the method."""
    private = {
        folded(heading)
        for table in study.ledger.pool.tables
        for index, heading in enumerate(table.header.headings)
        if sort_of(table, index)
    }
    kept, years, left_out = [], [], []
    for heading in study.covariate_names():
        hidden = folded(heading) in private or is_for_notes(heading) or names_people(heading)
        found = None if hidden else _harmless(study, heading, privacy)
        if found is None:
            left_out.append(heading)
        elif not np.isnan(found.values).all():
            kept.append(as_years(found) if found.type == "date" else found)
            years += [found.name] * (found.type == "date")
    return Descriptors(tuple(kept), tuple(years), tuple(left_out))


def _harmless(study: Study, heading: str, privacy: Privacy) -> Covariate | None:
    try:
        found = study.covariate(heading)
    except UsefxError:  # almost every woman has her own value, or some file lacks the column
        return None
    values = found.values[~np.isnan(found.values)]
    if found.type == "date" or not values.size:
        return found
    if found.type == "number":
        whole, different = not (values % 1).any(), len(np.unique(values))
        numbers_them = different > max(_FEW_VALUES, _MOSTLY_DIFFERENT * min(len(values), study.women))
        long = (np.abs(values) >= _TELEPHONE) & (values % 1 == 0)
        return None if long.any() or (whole and numbers_them) else found
    shown = discreet(found, privacy)
    withheld = (shown.values == shown.levels.index(WITHHELD)).sum() if WITHHELD in shown.levels else 0
    free = withheld > _MOST_WITHHELD * len(values) or len(found.levels) > _MOST_LEVELS
    return None if free and "clinic" not in roles_of(heading) else shown


def may_show(level: str, privacy: Privacy) -> bool:
    return isinstance(level, Message) or privacy.may_quote(level)


def discreet(covariate: Covariate, privacy: Privacy) -> Covariate:
    """With the levels that too few women share joined in one, which has no name."""
    shown = np.array([may_show(level, privacy) for level in covariate.levels], bool)
    if shown.all():
        return covariate
    codes = np.append(np.where(shown, np.cumsum(shown) - 1, shown.sum()), np.nan)
    levels = (*(level for level, kept in zip(covariate.levels, shown, strict=True) if kept), WITHHELD)
    return replace(
        covariate, values=codes[np.nan_to_num(covariate.values, nan=-1).astype(int)], levels=levels
    )


def as_years(dates: Covariate) -> Covariate:
    """A day, such as that of her birth, could tell who she is."""
    days, places = np.unique(np.nan_to_num(dates.values), return_inverse=True)
    years = np.array([date.fromordinal(int(day)).year if day else np.nan for day in days.tolist()], float)
    return Covariate(dates.name, "number", years[places])


def as_levels(numbers: Covariate) -> Covariate:
    """Numbers that are codes."""
    known = ~np.isnan(numbers.values)
    codes = np.unique(numbers.values[known])
    values = np.where(known, np.searchsorted(codes, numbers.values), np.nan)
    return Covariate(numbers.name, "category", values, tuple(f"{code:.15g}" for code in codes.tolist()))
