"""Several clinics as one study, which can be narrowed, grouped and counted like any other.

Its table has a row for each episode, with her file, method, age and whatever else describes her.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from pathlib import Path

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.likely import Key
from xl_usefx.core.statuses import STILL_USING, UNTOLD, in_order
from xl_usefx.district.ages import Cuts, cuts_in
from xl_usefx.district.clinic import Clinic
from xl_usefx.district.lines import Lines, Texts, end_to_end
from xl_usefx.district.share_file import band_labels
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, joined, listed
from xl_usefx.reading.account import Reading
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.episodes import Episodes, Links, Timeline
from xl_usefx.reading.follow.following import ledger_of
from xl_usefx.reading.grid.cells import Cell, Column, Grid, column_of
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.clauses import Clause, as_typed, clauses_of
from xl_usefx.reading.vocabulary.dates import days_meant
from xl_usefx.reading.vocabulary.headings import roles_of
from xl_usefx.reading.vocabulary.lookup import folded, key_of
from xl_usefx.reading.vocabulary.methods import method_of_word
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.study.selection import BLANK_GROUP
from xl_usefx.study.sight import Sight, sight_of
from xl_usefx.study.silence import Silence, silence_of
from xl_usefx.study.study import Study

FILE, METHOD, AGE = "File", "Method", "Age"
_NAMES = {"iud": "IUD", "dmpa": "DMPA", "net_en": "NET-EN", "lam": "LAM"}
_NOT_ONE_METHOD = (None, "other_method", "none")


def method_name(spellings: Sequence[str]) -> str:
    """One name for the spellings of a method: as it is typed, or our own where they differ."""
    method = method_of_word(spellings[0])
    if method is None or len(set(map(folded, spellings))) == 1:
        return spellings[0]
    return _NAMES.get(method, method.replace("_", " ").capitalize())


@dataclass(frozen=True)
class LeftOut:
    name: str  # of the file
    why: str  # it quotes only what may leave the clinic


@dataclass(frozen=True, eq=False)
class Gathered:
    """What all studies of the same files share."""

    clinics: tuple[Clinic, ...]
    left_out: tuple[LeftOut, ...]
    passed_over: tuple[Path, ...]
    settings: Settings

    @cached_property
    def lines(self) -> Lines:
        return end_to_end([clinic.lines for clinic in self.clinics])

    def by_line(self, values: Sequence[int]) -> Ints:
        """A value for each clinic, as a value for each line."""
        return np.repeat(values, [len(clinic.lines) for clinic in self.clinics])

    @cached_property
    def episodes(self) -> Episodes:
        return self._episodes(self.lines.month, self.lines.status, self.lines.no_days)

    @cached_property
    def silence(self) -> Silence:
        lines = self.lines
        out = lines.silent_month > 0
        untold = np.isin(lines.likely_status, list(UNTOLD)) & ~np.isin(lines.status, STILL_USING)
        keys, key = np.unique(
            np.char.add(np.char.add(lines.likely_method, "\t"), lines.silence), return_inverse=True
        )
        return Silence(
            tuple(Key(*each.rsplit("\t", 1)) for each in keys.tolist()),
            key,
            self._episodes(lines.month, np.where(untold, lines.likely_status, lines.status), lines.no_days),
            self._episodes(
                np.maximum(lines.likely_month, lines.entry + 1), lines.likely_status, lines.likely_no_days
            ),
            self._episodes(
                np.where(out, np.maximum(lines.silent_month, lines.entry + 1), lines.month),
                np.where(out, "other", lines.status),
                lines.no_days,
            ),
            ~lines.unfollowed,
            lines.likely_month > 0,
            ~lines.unfollowed | out,
            out,
        )

    @cached_property
    def methods(self) -> Column:
        """Each clinic spells a method in its own way, so between clinics it has one name."""
        typed, which = np.unique(self.lines.method, return_inverse=True)
        names = typed.tolist()
        if len(self.clinics) > 1:
            meant = [None if (m := method_of_word(name)) in _NOT_ONE_METHOD else m for name in names]
            spellings: dict[str | None, list[str]] = {}
            for name, method in zip(names, meant, strict=True):
                spellings.setdefault(method, []).append(name)
            names = [method_name(spellings[m]) if m else name for name, m in zip(names, meant, strict=True)]
        return column_of(names).at(which)

    def _episodes(self, month: Ints, status: Texts, no_days: Mask) -> Episodes:
        lines, cutoffs = (
            self.lines,
            [clinic.cutoff.toordinal() if clinic.cutoff else 0 for clinic in self.clinics],
        )
        used, which = np.unique(status, return_inverse=True)
        statuses = in_order(used.tolist())
        no_date = Dates(np.zeros(len(lines), np.int64), no_days)
        return Episodes(
            np.arange(len(lines)),
            month,
            np.array([statuses.index(each) for each in used.tolist()])[which],
            statuses,
            entry=lines.entry if lines.entry.any() else None,
            woman=lines.woman if lines.woman.max() + 1 < len(lines) else None,
            method=self.methods,
            tells_reasons=all(clinic.tells_reasons for clinic in self.clinics),
            timeline=Timeline(
                Dates(lines.start, no_days),
                no_date,
                no_date,
                date.fromordinal(max(cutoffs)),
                self.by_line(cutoffs),
                lines.unfollowed,
            )
            if any(cutoffs)
            else None,
            links=Links(
                lines.switched & ~np.isin(status, STILL_USING)
                if all(clinic.tells_switches for clinic in self.clinics)
                else None
            ),
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class District(Study):
    gathered: Gathered

    @property
    def settings(self) -> Settings:
        return self.gathered.settings

    @property
    def clinics(self) -> tuple[Clinic, ...]:
        return self.gathered.clinics

    @property
    def left_out(self) -> tuple[LeftOut, ...]:
        return self.gathered.left_out

    @property
    def has_shares(self) -> bool:
        return any(clinic.study is None for clinic in self.clinics)

    def where(self, text: str | None) -> Study:
        """A file may be named with its ending. What a share file cannot tell is refused."""
        if not text or not text.strip():
            return self
        clauses = list(map(self._checked_clause, clauses_of(text, "where", "file=North; method=IUD")))
        return super().where(joined("; ", clauses))

    def _checked_clause(self, clause: Clause) -> str:
        name, text = folded(clause.name), clause.text
        if name == folded(FILE):
            names = {folded(clinic.path.name): clinic.name for clinic in self.clinics}
            text = "|".join(as_typed(names.get(folded(value), value)) for value in clause.alternatives)
        elif name == folded(AGE) and any(clinic.cuts for clinic in self.clinics):
            _refuse_part_of_a_band(clause, cuts_in(self.settings))
        elif name == "start" and self.has_shares:
            _refuse_part_of_a_quarter(clause, self.settings)
        return f"{as_typed(clause.name)}{clause.operator}{text}"

    def read_again(self, **changes: str) -> Study:
        if all(getattr(self.settings, name) == value for name, value in changes.items()):
            return self
        raise bad_input(
            "district-read-once",
            "Files that were read one by one cannot be read again with another {name}.",
            name=listed(changes),
        )


def _refuse_part_of_a_band(clause: Clause, cuts: Cuts) -> None:
    age = number_of(clause.value)
    if clause.value in ("", BLANK_GROUP) or (
        clause.operator[0] in "<>"
        and clause.operator != "<>"
        and age is not None
        and age + (clause.operator in ("<=", ">")) in cuts
    ):
        return
    raise bad_input(
        "district-where-age",
        "where: these files give age only in the bands {bands}. Choose whole bands, as in age<{age:g}",
        bands=listed(band_labels(cuts), "and"),
        age=cuts[-1],
    )


def _refuse_part_of_a_quarter(clause: Clause, settings: Settings) -> None:
    for value in {*clause.alternatives} - {"", BLANK_GROUP}:
        first, last = days_meant(value, "start", str, settings.dates, settings.calendar, or_year=True)
        edges = {"<": [first], ">=": [first], "<=": [last + 1], ">": [last + 1]}
        for day in map(date.fromordinal, edges.get(clause.operator, [first, last + 1])):
            if day.day != 1 or day.month % 3 != 1:
                raise UsefxError(NOT_BY_QUARTER)


NOT_BY_QUARTER = Message(
    "district-only-quarters",
    "A share file gives only the quarter in which each woman started. Choose whole quarters or years.",
)


@silence_of.register
def _silence_of_district(everyone: District) -> Silence:
    return everyone.gathered.silence


@dataclass(frozen=True, eq=False)
class _DistrictSight(Sight):
    lowest_of_each: Ints
    highest_of_each: Ints

    @cached_property
    def lowest_months(self) -> Ints:
        return self.lowest_of_each

    @cached_property
    def highest_months(self) -> Ints:
        return self.highest_of_each


@sight_of.register
def _sight_of_district(study: District) -> Sight | None:
    if study.episodes.timeline is None:
        return None
    everyone, lines = study.with_unfollowed(), study.gathered.lines
    episodes = everyone.episodes.take(everyone.chosen)
    lowest, highest, no_day = (
        lines.lowest_month[episodes.row],
        lines.highest_month[episodes.row],
        0 * episodes.row,
    )
    return _DistrictSight(
        study,
        everyone,
        episodes,
        highest > 0,
        lowest > 0,
        no_day,
        lines.undated[episodes.row],
        no_day,
        lowest,
        highest,
    )


def district_of(gathered: Gathered, reading: Reading, paths: Sequence[Path]) -> District:
    everyone, unfollowed, settings = gathered.episodes, gathered.lines.unfollowed, gathered.settings
    grid = _grid(
        gathered, joined(", ", [path.resolve().name for path in paths[:5]] + ["…"] * (len(paths) > 5))
    )
    parts = {"id": "woman", "month": "month", "reason": "status", "method": METHOD}
    of_table = Settings(
        kind="durations",
        header=1,
        column=parts,
        layout={},
        bands=settings.bands,
        dates=settings.dates,
        calendar=settings.calendar,
        strict=False,
    )
    episodes = everyone.take(~unfollowed).without_unused_statuses() if unfollowed.any() else everyone
    return District(
        reading=reading,
        ledger=ledger_of(grid, of_table),
        episodes=episodes,
        chosen=np.arange(len(episodes.row)),
        paths=tuple(clinic.path for clinic in gathered.clinics),
        _everyone=everyone if unfollowed.any() else None,
        gathered=gathered,
    )


def _grid(gathered: Gathered, name: str) -> Grid:
    """The reader needs a month and a status, but the episodes have their own."""
    lines, clinics = gathered.lines, gathered.clinics
    ones = np.ones(len(lines), np.int32)
    columns = {
        FILE: Column(
            gathered.by_line(range(1, len(clinics) + 1)).astype(np.int32), [None, *(c.name for c in clinics)]
        ),
        METHOD: gathered.methods,
        AGE: column_of(lines.age.tolist()),
        "woman": Column(
            lines.woman.astype(np.int32) + 1, [None, *(f"w{n}" for n in range(lines.woman.max() + 1))]
        ),
        "month": Column(ones, [None, 1.0]),
        "status": Column(ones, [None, "user"]),
    }
    taken = {*map(key_of, columns), "start"}
    for heading in dict.fromkeys(heading for clinic in clinics for heading in clinic.columns):
        if key_of(heading) not in taken and {*roles_of(heading)} <= {"clinic"}:
            taken.add(key_of(heading))
            columns[heading] = _joined_column(clinics, key_of(heading))
    headed = (
        Column(np.append(len(c.values), c.codes).astype(np.int32), [*c.values, h]) for h, c in columns.items()
    )
    return replace(Grid(tuple(headed), len(lines) + 1), file=name)


def _joined_column(clinics: Sequence[Clinic], key: str) -> Column:
    """Blank for a clinic that has no such column."""
    code_of: dict[Cell, int] = {None: 0}
    parts = []
    for clinic in clinics:
        column = next((each for heading, each in clinic.columns.items() if key_of(heading) == key), None)
        codes = [code_of.setdefault(cell, len(code_of)) for cell in column.values] if column else [0]
        parts.append(np.array(codes, np.int32)[column.codes if column else np.zeros(len(clinic.lines), int)])
    return Column(np.concatenate(parts), list(code_of))
