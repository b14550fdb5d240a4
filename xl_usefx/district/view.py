"""What a programme officer needs to know of her district: whom to visit and why, and if things are getting better."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xl_usefx.core.arrays import Floats, Ints
from xl_usefx.core.compare.adjusted import FEWEST_EXPECTED
from xl_usefx.core.likely import Likely
from xl_usefx.core.short_formulas import TOLERATED_LOSS
from xl_usefx.core.statuses import LAPSED
from xl_usefx.district.comparing import Adjusted, compare_adjusted, names_to_show
from xl_usefx.district.counting import NO_CLINICS, clinics_heading, only
from xl_usefx.district.joining import FILE, District, LeftOut, method_name
from xl_usefx.district.records import Record, records_of
from xl_usefx.district.trend import (
    Change,
    Length,
    Period,
    change_in_words,
    change_of,
    likely_among,
    periods_of,
)
from xl_usefx.district.verdicts import MOST_NAMED, against_expected, none_stands_out, notes_of, who_stands_out
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, listed, sentences
from xl_usefx.reading.grid.cells import text_of
from xl_usefx.study.privacy import Privacy
from xl_usefx.study.selection import BLANK_GROUP
from xl_usefx.study.study import Study

_ENOUGH_FOR_QUARTERS = 200  # episodes in a usual quarter
_MOST_QUARTERS = 24
_MOST_EXPLAINED = 3  # files that are left out


@dataclass(frozen=True)
class Trend:
    length: Length
    periods: list[Period]  # none where there are no dates
    change: Change | None


@dataclass(frozen=True)
class MethodLine:
    """One method in one clinic."""

    name: str
    own: Likely
    district: Likely
    observed: float
    expected: float


@dataclass(frozen=True, eq=False)
class View:
    """Each name in it may leave the clinic. A clinic is known by its place in `comparison.lines`."""

    study: Study
    month: int
    comparison: Adjusted

    @cached_property
    def _district(self) -> Study:
        """One clinic whose records cannot show stops must not take away the figures of all the others."""
        stops = self.comparison.stops
        shown = stops.everyone.chosen[~stops.unseen[stops.everyone.chosen]]
        return only(stops.everyone, shown) if 2 * len(shown) > len(stops.everyone.chosen) else stops.everyone

    @property
    def leaves_out_unseen(self) -> bool:
        return len(self._district.chosen) < len(self.comparison.stops.everyone.chosen)

    @cached_property
    def found(self) -> Likely:
        return self._likely(self._district.chosen)

    @cached_property
    def records(self) -> list[Record]:
        return records_of(self.comparison)

    @property
    def left_out(self) -> tuple[LeftOut, ...]:
        return self.study.left_out if isinstance(self.study, District) else ()

    @cached_property
    def trend(self) -> Trend:
        if self.study.cutoff is None:
            return Trend("year", [], None)
        quarters, change = periods_of(self._district, "quarter", self.month), change_of(self.study)
        usual = np.median([period.found.episodes for period in quarters])
        if len(quarters) <= _MOST_QUARTERS and usual >= _ENOUGH_FOR_QUARTERS:
            return Trend("quarter", quarters, change)
        return Trend("year", self.years, change)

    @cached_property
    def years(self) -> list[Period]:
        return periods_of(self._district, "year", self.month) if self.study.cutoff else []

    @property
    def trend_sentence(self) -> str:
        return sentences(*change_in_words(self.trend.change))

    @cached_property
    def answer(self) -> list[str]:
        """Whom to visit, and then why."""
        found = self.comparison
        more, told = found.standing_out("more"), list(who_stands_out(found))
        if not more:
            return told or [none_stands_out(found)]
        names = listed((line.group for line in more), "and", 2 * MOST_NAMED)
        reasons = (self.why(found.lines.index(line)) for line in more[:MOST_NAMED])
        return [Message("district-visit", "Visit {names}.", names=names), *reasons, *told[1:]]

    def why(self, place: int) -> str:
        """Its stops against those expected; and for a clinic with more, where to look first."""
        line, stops = self.comparison.lines[place], self.comparison.stops
        told = [against_expected(line, self.month)]
        if line.verdict != "more":
            return told[0]
        methods = self.methods_of(place)
        worst = max(methods, key=lambda each: each.observed - each.expected)
        if len(methods) > 1 and worst.expected >= FEWEST_EXPECTED:
            told.append(
                Message(
                    "district-worst-method",
                    "The largest gap is for {method}: {observed:,.0f} against {expected:,.0f}.",
                    method=worst.name,
                    observed=worst.observed,
                    expected=worst.expected,
                )
            )
        spans = stops.usual
        lapsed = (
            spans.counted & spans.stopped & (spans.month <= self.month) & stops.silence.read.stops(LAPSED)
        )
        if not stops.in_sight and (share := stops.in_each(lapsed)[place] / line.observed) > TOLERATED_LOSS:
            told.append(
                Message(
                    "district-lapsed",
                    "Of all those who stopped, {share:.0%} did not come back and gave no reason. Some may get "
                    "supplies elsewhere.",
                    share=share,
                )
            )
        return sentences(*told)

    @cached_property
    def doubts(self) -> list[str]:
        """What the reader's checks found. It is said before any figure."""
        found = self.study.reading.standing
        if len(found) > _MOST_EXPLAINED and isinstance(self.study, District):
            found = (replace(found[0], place=listed((each.place for each in found), "and", 40)),)
        return list(map(Privacy(self.study).shown, (each.sentence(treated=False) for each in found)))

    @cached_property
    def cautions(self) -> list[str]:
        """The `doubts` come first."""
        return [*self.doubts, *self._about_files(), *notes_of(self.comparison), *self._about_records()]

    def _about_files(self) -> Iterator[str]:
        if len(self.left_out) <= _MOST_EXPLAINED:
            yield from (each.why for each in self.left_out)
        else:
            yield Message(
                "district-left-out",
                "These files are not counted: {names}. The table of records says why.",
                names=listed((each.name for each in self.left_out), "and", 40),
            )

    def _about_records(self) -> Iterator[str]:
        if late := [each.name for each in self.records if each.late]:
            yield Message(
                "district-late",
                "The records of {names} end more than three months before the latest. Ask for newer ones.",
                names=listed(late, "and"),
            )
        if faulty := [each.name for each in self.records if each.rows_left_out > TOLERATED_LOSS]:
            yield Message(
                "district-rows-left-out",
                "Many rows of {names} have a problem, and are left out. Ask for them to be corrected.",
                names=listed(faulty, "and"),
            )
        if not isinstance(self.study, District):
            yield from map(Privacy(self.study).shown, self.study.reading.warnings)

    def likely_in(self, place: int) -> Likely:
        return self._likely(self._groups[place].chosen)

    def years_of(self, place: int) -> list[Period]:
        return periods_of(self._groups[place], "year", self.month) if self.study.cutoff else []

    def methods_of(self, place: int) -> list[MethodLine]:
        """Its commonest first."""
        chosen, (observed, expected) = self._groups[place].chosen, self._by_method
        codes = self.comparison.stops.methods.codes[chosen]
        lines = (
            MethodLine(
                name, self._likely(chosen[codes == code]), whole, observed[place, code], expected[place, code]
            )
            for code, (name, whole) in self._methods.items()
            if (codes == code).any()
        )
        return sorted(lines, key=lambda line: -line.own.episodes)

    @cached_property
    def _groups(self) -> list[Study]:
        return list(self.comparison.stops.groups.values())

    @cached_property
    def _by_method(self) -> tuple[Floats, Floats]:
        return self.comparison.by_method()

    @cached_property
    def _methods(self) -> dict[int, tuple[str, Likely]]:
        """By its code: each method's name, and its figure in the district."""
        everyone, methods = self.comparison.stops.everyone, self.comparison.stops.methods
        typed, codes = everyone.episodes.methods(everyone.ledger.pool), methods.codes[everyone.chosen]
        chosen = {code: everyone.chosen[codes == code] for code in np.unique(codes).tolist()}
        groups = {}
        for code, own in chosen.items():
            spellings = list(map(text_of, typed.take(own).values[1:]))
            name = method_name(spellings) if code else BLANK_GROUP
            groups[name] = only(everyone, own)
        names = names_to_show(groups, Privacy(everyone))
        return {
            code: (name, self._likely(np.intersect1d(own, self._district.chosen)))
            for (code, own), name in zip(chosen.items(), names, strict=True)
        }

    def _likely(self, chosen: Ints) -> Likely:
        return likely_among(self.study, chosen, self.month)


def view_of(study: Study, by: str | Sequence[str] | None = None, month: int = 12) -> View:
    """The clinics are the groups of `by`; or else the files, or the groups of a column for the clinic."""
    heading = by or clinics_heading(study) or (FILE if isinstance(study, District) else "")
    if not heading:
        raise UsefxError(NO_CLINICS)
    return View(study, month, compare_adjusted(study, heading, month=month).fit_to_send())
