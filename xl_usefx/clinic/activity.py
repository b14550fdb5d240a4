"""The monthly summary: what a clinic did, by period, method and age. docs/working-book.md has the rules."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import product

import numpy as np

from xl_usefx.clinic.ages import Ages, ages_of
from xl_usefx.clinic.protection import factor_of
from xl_usefx.clinic.uses import Book, book_of, gaps_in
from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.core.statuses import ALL
from xl_usefx.messages import WITHHELD, Message, bad_input, joined, listed, pasted, quoted
from xl_usefx.reading.follow.kinds.visits.names import one_name_each
from xl_usefx.reading.grid.cells import Cell, Column, text_of
from xl_usefx.reading.vocabulary.calendars import GREGORIAN
from xl_usefx.reading.vocabulary.dates import month_end
from xl_usefx.reading.vocabulary.ordinal import calendar
from xl_usefx.study.groups import groups_of
from xl_usefx.study.privacy import Privacy
from xl_usefx.study.selection import BLANK_GROUP, Trait
from xl_usefx.study.study import Study

PERIODS = {"month": 1, "quarter": 3, "year": 12}
MEASURES = {
    "new": Message("activity-new", "New users"),
    "old": Message("activity-old", "Old clients entering"),
    "revisits": Message("activity-revisits", "Revisits"),
    "stops": Message("activity-stops", "Stopped or changed"),
    "lapsed": Message("activity-lapsed", "Lapsed"),
    "users": Message("activity-users", "Users at the end"),
    "cyp": Message("activity-cyp", "Couple-years of protection"),
}
_NEW, _OLD, _REVISITS, _STOPS, _LAPSED, _USERS, _CYP = range(len(MEASURES))
PERIOD = Message("activity-period", "Period")
HEADINGS = ("period", "method", "age", "measure", "count")
_LONG_BEFORE = 31  # days from the end of one register to the end of the last


@dataclass(frozen=True, eq=False)
class Activity:
    period: str
    periods: list[str]
    ends: list[date]  # each period's last day
    methods: list[str]  # `all` is the first, and likewise of the ages
    ages: list[str]
    counts: Floats  # by period, method, age and measure; NaN where the data cannot tell
    last_day: date  # nothing after it is counted
    cautions: list[str]  # why the counts may be wrong
    notes: list[str]  # what is left out, and why
    filter: str  # as it may be shown

    @property
    def known(self) -> Mask:
        """Which measures the data can give at all."""
        return ~np.asarray(np.isnan(self.counts).all(axis=(0, 1, 2)))

    def rows(self) -> list[list[str | float]]:
        keys = product(self.periods, self.methods, self.ages, MEASURES)
        return [[*key, n] for key, n in zip(keys, self.counts.ravel().tolist(), strict=True) if n == n]


@dataclass(frozen=True, eq=False)
class _Entries:
    """Each thing that one register adds to the summary. An amount is NaN where it is not known."""

    day: Ints
    measure: Ints
    method: Column
    use: Ints
    amount: Floats


def activity_of(studies: Study | Mapping[str, Study], period: str = "month") -> Activity:
    """Up to the cutoff. Several registers, by their names, are added together."""
    named = {"": studies} if isinstance(studies, Study) else studies
    books = [book_of(study, study.cutoff or date.max) for study in named.values()]
    entries, ages = [_entries(book) for book in books], [ages_of(book) for book in books]
    day, measure, amount = (
        np.concatenate([getattr(e, n) for e in entries]) for n in ("day", "measure", "amount")
    )
    if not day.size:
        raise bad_input("activity-nothing", "There is nothing to count. Check the data and the cutoff.")
    cutoffs = [book.study.cutoff or date.min for book in books]
    numbers = calendar([*day, max(cutoffs).toordinal()])[0] // PERIODS[period]
    span = range(numbers.min(), numbers[-1] + 1)
    methods, method, factor = _methods([each.method for each in entries], books[0])
    bands, band = _bands(ages, entries)

    counts = np.zeros((len(span), len(methods) + 1, len(bands) + 1, len(MEASURES)))
    is_cyp = measure == _CYP
    amount = np.where(is_cyp, np.where(np.isnan(factor), 0, amount * factor), amount)
    np.add.at(counts, (numbers[:-1] - span.start, method + 1, band + 1, measure), amount)
    counts[..., _USERS] = np.cumsum(counts[..., [_NEW, _OLD, _STOPS, _LAPSED]] @ [1, 1, -1, -1], axis=0)
    counts[:, 0] = counts.sum(axis=1)
    counts[:, :, 0] = counts.sum(axis=2)
    unrated = np.setdiff1d(method, method[~np.isnan(factor)])
    unmeasured = np.unique(method[np.isnan(amount)])
    counts[:, unrated + 1, :, _CYP] = np.nan
    if unmeasured.size and not all(book.services.shows_visits for book in books):
        counts[:, [0, *(unmeasured + 1)], :, _CYP] = np.nan  # supplies are given in periods with no start too
    notes = [_no_quantity([methods[each] for each in unmeasured])] * bool(unmeasured.size)
    notes += [_no_factor([methods[each] for each in unrated])] * bool(unrated.size)
    if len(unrated) == len(methods) or BLANK_GROUP in [methods[each] for each in unrated]:
        counts[:, 0, :, _CYP] = np.nan
    for each, why in _left_out(books, measure):
        if each == _REVISITS or each not in measure:  # any other entry is shown, so that the users add up
            counts[..., each] = np.nan
        notes.append(why)
    notes += _remarks(books, ages, dict(zip(named, cutoffs, strict=True)))
    # With no column for one of these, there is only the total.
    shown_methods, shown_bands = ([] if names == [BLANK_GROUP] else names for names in (methods, bands))
    return Activity(
        period,
        [_name_of(number, period) for number in span],
        [_end_of(number, period) for number in span],
        [ALL, *shown_methods],
        [ALL, *shown_bands],
        counts[:, : len(shown_methods) + 1, : len(shown_bands) + 1].round(9),
        max(cutoffs),
        list(dict.fromkeys(gap for book in books for gap in gaps_in(book.study))),
        notes,
        Privacy(first).shown_filter() if (first := next(iter(named.values()))).filter else "",
    )


def _entries(book: Book) -> _Entries:
    uses, visits, pool = book.services.uses, book.services.visits, book.study.ledger.pool
    own = np.arange(len(uses.begun))
    # Across a reinsertion there is one use, with the method and the age of its beginning.
    head = np.maximum.accumulate(own * ~uses.again)
    last, begins = ~np.append(uses.again[1:], False)[: len(own)], ~uses.again
    of_uses = {
        _NEW: uses.begun * (begins & ~uses.old),
        _OLD: uses.begun * (begins & uses.old),
        _STOPS: uses.stopped * (last & (uses.begun > 0)),
        _LAPSED: uses.lapses * (last & (uses.begun > 0)),
    }
    day = np.concatenate([*of_uses.values(), visits.day * visits.revisit, visits.day * (visits.units != 0)])
    measure = np.repeat([*of_uses, _REVISITS, _CYP], [len(own)] * len(of_uses) + [len(visits.day)] * 2)
    use = head[np.concatenate([*[own] * len(of_uses), visits.use, visits.use])]
    method = _end_to_end(
        [*[uses.episodes.methods(pool).take(head)] * len(of_uses), visits.method, visits.method]
    )
    amount = np.append(np.ones(len(day) - len(visits.day)), visits.units)
    if uses.episodes.design.weight is not None:
        amount *= uses.episodes.design.weight[use]
    kept = (day > 0) & book.chosen[use]
    # The summary leaves the clinic, and a name can be typed in any cell.
    method, privacy = method.take(kept), Privacy(book.study)
    method = Column(method.codes, [c if privacy.may_quote(text_of(c)) else WITHHELD for c in method.values])
    return _Entries(day[kept], measure[kept], method, use[kept], amount[kept])


def _end_to_end(columns: Sequence[Column]) -> Column:
    numbers: dict[Cell, int] = {None: 0}
    codes = [
        np.array([numbers.setdefault(v, len(numbers)) for v in each.values])[each.codes] for each in columns
    ]
    return Column(np.concatenate(codes).astype(np.int32), list(numbers))


def _methods(columns: Sequence[Column], book: Book) -> tuple[list[str], Ints, Floats]:
    """The methods' names; and for each entry, its method and the couple-years of one unit."""
    cells = _end_to_end(columns)
    groups = groups_of(Trait("method", "method", one_name_each(cells)), np.arange(len(cells.codes)))
    method = np.zeros(len(cells.codes), np.int64)
    for number, places in enumerate(groups.values()):
        method[places] = number
    factors = np.array([factor_of(cell, book.study.settings) for cell in cells.values], float)
    return list(groups), method, factors[cells.codes]


def _bands(ages: Sequence[Ages | None], entries: Sequence[_Entries]) -> tuple[list[str], Ints]:
    """The age bands that are shown, and each entry's."""
    names = [name for each in ages if each for name in each.bands if name != BLANK_GROUP]
    names = [*dict.fromkeys(names), BLANK_GROUP]
    band = np.concatenate(
        [
            np.array([*map(names.index, each.bands)])[each.band[own.use]]
            if each
            else np.full(len(own.use), len(names) - 1)
            for each, own in zip(ages, entries, strict=True)
        ]
    )
    shown = np.union1d(band, [names.index(name) for each in ages if each for name in each.always]).astype(int)
    return [names[each] for each in shown], np.searchsorted(shown, band)


def _name_of(number: int, period: str) -> str:
    end = _end_of(number, period)
    return {"month": f"{end:%Y-%m}", "quarter": f"{end.year}-Q{end.month // 3}", "year": f"{end.year}"}[
        period
    ]


def _end_of(number: int, period: str) -> date:
    year, month = divmod((number + 1) * PERIODS[period] - 1, 12)
    return month_end(date(1970 + year, month + 1, 1))


def _no_quantity(methods: Sequence[str]) -> str:
    return Message(
        "activity-no-quantity",
        "Couple-years of protection are left out for {methods}, and so is their total: the data does not show how "
        "much was given. Keep a visit log with a column headed “Quantity”.",
        methods=listed(map(pasted, methods), "and"),
    )


def _no_factor(methods: Sequence[str]) -> str:
    return Message(
        "activity-no-factor",
        "Couple-years of protection are left out for {methods}: no factor is known.",
        methods=listed(map(pasted, methods), "and"),
    )


def _left_out(books: Sequence[Book], measure: Ints) -> Iterator[tuple[int, str]]:
    """The measures that the data cannot give."""
    pools = [book.study.ledger.pool for book in books]
    if not all(book.services.shows_visits for book in books):
        yield (
            _REVISITS,
            Message("activity-no-revisits", "Revisits are left out: a register does not show each visit."),
        )
    if not all(book.services.shows_lapses for book in books):
        why = Message(
            "activity-no-lapses",
            "The register has no column “Last seen”, so it does not show who has lapsed. Each woman is counted as a "
            "user until a stop is written.",
        )
        yield _LAPSED, why
    if _OLD not in measure and not any(pool.has("visit_type").any() for pool in pools):
        yield (
            _OLD,
            Message("activity-no-old", "No column marks the old clients, so each woman is counted as new."),
        )
    if not any(pool.has(role).any() for pool in pools for role in ("stop", "reason", "status")):
        why = Message(
            "activity-no-stops",
            "No column shows who stopped or why. Only a removal or a change of method can count as a stop.",
        )
        yield _STOPS, why


def _remarks(
    books: Sequence[Book], ages: Sequence[Ages | None], cutoffs: Mapping[str, date]
) -> Iterator[str]:
    if not any(ages):
        yield Message("activity-no-ages", "There are no age bands. For these, keep a column headed “Age”.")
    if (books[0].study.ledger.pool.settings.calendar or GREGORIAN) != GREGORIAN:
        yield Message("activity-gregorian", "The periods are those of the Gregorian calendar.")
    early = {name: day for name, day in cutoffs.items() if (max(cutoffs.values()) - day).days > _LONG_BEFORE}
    if early:
        yield Message(
            "activity-end-early",
            "Some registers end before the others, so the later periods lack their women's visits: {registers}.",
            registers=listed((joined(" ", [quoted(name), f"({day})"]) for name, day in early.items()), "and"),
        )
