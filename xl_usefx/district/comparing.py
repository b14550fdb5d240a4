"""Groups compared like with like, with a verdict only where the records can bear one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from math import nan, prod
from typing import Literal

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.core.compare.adjusted import FEWEST_EXPECTED, Expected, Exposure
from xl_usefx.core.likely import MOST_WITHOUT_FIGURE
from xl_usefx.core.statuses import ALL
from xl_usefx.district.ages import ages_of, band_of, cuts_in
from xl_usefx.district.counting import Spans, Stops, numbered
from xl_usefx.district.joining import FILE, District
from xl_usefx.messages import Message, bad_input, listed, pasted, quoted, sentences
from xl_usefx.reading.grid.cells import numbered_together
from xl_usefx.reading.vocabulary.lookup import folded, key_of
from xl_usefx.study.groups import headings_in
from xl_usefx.study.likely import uncalled
from xl_usefx.study.privacy import Privacy
from xl_usefx.study.selection import BLANK_GROUP, trait_called
from xl_usefx.study.study import Study

HEADINGS = ("group", "episodes", "observed", "expected", "ratio", "lower", "upper", "verdict", "note")
NO_ADJUSTMENT = "none"
# Where silence is read, equally good clinics differ by about this share of their stops, however large they are:
# a lapse is dated later than a written stop, and some removals are never written. It is our allowance.
RECORDS_DIFFER_BY = 0.05
Verdict = Literal["more", "fewer", ""]
_VERDICTS: dict[int, Verdict] = {1: "more", -1: "fewer", 0: ""}
VERDICT_NAMES = {
    "more": Message("adjusted-more", "More stops"),
    "fewer": Message("adjusted-fewer", "Fewer stops"),
}
COLUMN_NAMES = (
    Message("report-group", "Group"),
    Message("adjusted-started", "Started"),
    Message("adjusted-stops", "Stopped"),
    Message("adjusted-expected", "Expected"),
    Message("adjusted-ratio", "Ratio"),
    Message("report-low", "Low"),
    Message("report-high", "High"),
    Message("adjusted-verdict", "Verdict"),
)

CANNOT_SHOW = Message("adjusted-cannot-show", "not judged: the records cannot show who stopped")
TOO_SMALL = Message(
    "adjusted-too-small", "not judged: fewer than {fewest} stops are expected", fewest=FEWEST_EXPECTED
)
_ALONE = Message("adjusted-alone", "not judged: no other group has women like these")
_NO_OTHER = Message("adjusted-no-other", "not judged: the records of the others cannot show who stopped")
_IS_BLANK = Message("adjusted-blank", "not judged: these women have no group")
_SURVEY = Message("adjusted-survey", "not judged: a survey's weights and clusters are not allowed for")
_REASON_UNTOLD = Message("adjusted-reason-untold", "not judged: many women left without giving a reason")
_SILENCE_DECIDES = Message("adjusted-silence-decides", "not judged: the women out of sight could explain it")
PARTLY = Message("adjusted-partly", "only the methods whose stops the records can show are compared")
_NO_AGES = Message("adjusted-no-ages", "no ages are given, so age is not allowed for")
VISIT_NOT_FAULT = Message(
    "adjusted-not-fault", "A verdict is a reason to visit. It is not a finding of fault."
)


@dataclass(frozen=True)
class Line:
    group: str
    episodes: float
    observed: float  # these are NaN where the records cannot show stops
    expected: float
    variance: float
    ratio: float
    lower: float
    upper: float
    verdict: Verdict
    judged: bool
    note: str

    @property
    def cells(self) -> list[str | float]:
        return [getattr(self, heading) for heading in HEADINGS]


@dataclass(frozen=True, eq=False)
class Adjusted:
    lines: tuple[Line, ...]
    adjusted_for: tuple[str, ...]
    stops: Stops
    everyone: Expected
    cells: tuple[Ints, Ints]  # of each episode: with the default's ages, and without
    ageless: Mask  # by group

    def standing_out(self, verdict: Verdict) -> list[Line]:
        """Those with the most stops over or under the expected come first."""
        found = (line for line in self.lines if line.verdict == verdict)
        return sorted(found, key=lambda line: -abs(line.observed - line.expected))

    def fit_to_send(self) -> "Adjusted":
        """With a number in place of each name that may not leave the clinic."""
        names = names_to_show(self.stops.groups, Privacy(self.stops.everyone))
        lines = (replace(line, group=name) for line, name in zip(self.lines, names, strict=True))
        return replace(self, lines=tuple(lines))

    @property
    def allowed_for(self) -> str:
        if not self.adjusted_for:
            return Message("adjusted-for-nothing", "No difference between the women is allowed for.")
        return Message(
            "adjusted-for",
            "The expected stops allow for {factors}.",
            factors=listed(self.adjusted_for, "and"),
        )

    @property
    def explained(self) -> str:
        lapses = Message(
            "adjusted-lapses",
            "A woman who did not come back for supplies counts as stopped, whether or not it was written down.",
        )
        counts_lapses = (
            self.stops.reason == ALL and self.stops.many_silent(self.stops.of_sort("supplies")).any()
        )
        return sentences(self.allowed_for, lapses if counts_lapses else "", VISIT_NOT_FAULT)

    def by_method(self) -> tuple[Floats, Floats]:
        """Observed and expected stops, each by group × the codes of `stops.methods`."""
        stops = self.stops
        shape = len(stops.groups), len(stops.methods.values)
        pair = stops.group * shape[1] + stops.methods.codes
        aged, plain = (
            _exposure(stops, stops.usual, cell, pair, prod(shape)).expected() for cell in self.cells
        )
        expected = np.where(
            self.ageless[:, None], plain.expected.reshape(shape), aged.expected.reshape(shape)
        )
        return aged.observed.reshape(shape), expected


def names_to_show(groups: Mapping[str, Study], privacy: Privacy) -> list[str]:
    numbered = (Message("report-group-withheld", "Group {number} (withheld)", number=n) for n in count(1))
    files = {
        clinic.name
        for group in list(groups.values())[:1]
        if isinstance(group, District)
        for clinic in group.clinics
    }
    return [
        name if name in files or privacy.may_name(name, group) else next(numbered)
        for name, group in groups.items()
    ]


def compare_adjusted(
    study: Study, by: str | Sequence[str], adjust: str | None = None, reason: str = ALL, month: int = 12
) -> Adjusted:
    """`adjust` has headings with ; between them, or "none". The default is method, and bands of age."""
    everyone = uncalled(study)
    headings = headings_in(by, everyone.ledger.pool)
    stops = Stops(everyone, everyone.by(headings, band_ages=True), month, reason)
    if len(stops.groups) < 2 and list(map(folded, headings)) != [folded(FILE)]:
        raise bad_input(
            "one-group",
            "Column {heading} has one group only. Choose a column with two or more values.",
            heading=listed(map(quoted, headings), "and"),
        )
    grouping = {_called(everyone, heading) for heading in headings}
    factors, ages = _stated(stops, adjust, grouping) if adjust else _usual(stops, grouping)
    ageless = np.zeros(len(stops.groups), bool)
    plain = aged = numbered_together([0 * stops.group, *factors.values()])
    names = tuple(factors)
    if ages is not None:
        ageless = stops.in_each(ages >= 0) <= stops.in_each(ages < 0)
        if (~ageless).sum() > 1:
            aged = numbered_together([plain, np.where(ageless[stops.group], 0, ages + 2)])
            names += (Message("adjusted-age", "age"),)
        else:
            ageless[:] = False
    lines, expected = _lines(stops, aged)
    if ageless.any():  # these are set against everyone, by all but age
        others = (replace(line, note=line.note or _NO_AGES) for line in _lines(stops, plain)[0])
        lines = [other if lacks else line for line, other, lacks in zip(lines, others, ageless, strict=True)]
    return Adjusted(tuple(lines), names, stops, expected, (aged, plain), ageless)


def _called(study: Study, heading: str) -> str:
    """The same for each way of naming a column."""
    trait = trait_called(study.ledger, study.episodes, heading)
    return "method" if trait.role == "method" else folded(trait.heading)


def _usual(stops: Stops, grouping: set[str]) -> tuple[dict[str, Ints], Ints | None]:
    """Each factor's number for each episode; and her age band."""
    study, factors = stops.everyone, dict[str, Ints]()
    if "method" not in grouping and stops.methods.codes.any():
        factors[Message("adjusted-method", "method")] = stops.methods.codes
    cuts = cuts_in(study.settings)
    ages = ages_of(study, cuts)
    if ages is None or folded(ages.heading) in grouping:
        return factors, None
    stated = study.settings.bands.get(key_of(ages.heading))
    return factors, band_of(ages.years, stated if isinstance(stated, tuple) and not ages.in_bands else cuts)


def _stated(stops: Stops, adjust: str, grouping: set[str]) -> tuple[dict[str, Ints], None]:
    study, factors = stops.everyone, dict[str, Ints]()
    for heading in () if folded(adjust) == NO_ADJUSTMENT else headings_in(adjust, study.ledger.pool):
        if (called := _called(study, heading)) in grouping:
            raise bad_input(
                "adjusted-for-itself",
                "{heading} makes the groups, so it cannot be adjusted for too. Take it out of adjust.",
                heading=quoted(heading),
            )
        factors[pasted(heading)] = (
            stops.methods.codes
            if called == "method"
            else numbered(study, study.by(heading, band_ages=True)) + 1
        )
    return factors, None


def _exposure(stops: Stops, spans: Spans, cell: Ints, group: Ints, groups: int) -> Exposure:
    kept, entry = spans.counted, stops.everyone.episodes.entry
    return Exposure.of(
        groups,
        group[kept],
        cell[kept],
        spans.month[kept],
        spans.stopped[kept],
        stops.month,
        None if entry is None else entry[kept],
        stops.women[kept],
    )


def _lines(stops: Stops, cell: Ints) -> tuple[list[Line], Expected]:
    confidence, groups = stops.everyone.settings.confidence, len(stops.groups)
    shown, unseen = stops.in_each(stops.usual.counted), stops.in_each(stops.unseen)
    # With nothing else to show, the written stops are compared, and nobody is judged.
    written_only = np.count_nonzero(shown) < 2 and bool(unseen.any())
    exposure = _exposure(stops, stops.as_recorded if written_only else stops.usual, cell, stops.group, groups)
    if not stops.in_sight:
        exposure = replace(exposure, least_added=(RECORDS_DIFFER_BY / 2) ** 2)
    found, sides = exposure.expected(confidence), exposure.verdicts(confidence).sides
    agreed = sides
    if spans := stops.if_silence_is_a_stop:
        agreed = _exposure(stops, spans, cell, stops.group, groups).verdicts(confidence).sides
    partly = unseen > MOST_WITHOUT_FIGURE * (shown + unseen)
    # Records that miss stops look good, so they can show only that a group has more.
    blind = partly & (written_only | ~found.judged | (sides < 0) | ((sides == 0) & (unseen > shown)))
    every = np.ones(groups, bool)
    obstacles: dict[str, Mask] = {
        CANNOT_SHOW: blind,
        _NO_OTHER: every & written_only,
        TOO_SMALL: found.expected < FEWEST_EXPECTED,
        _ALONE: ~found.judged,
        _IS_BLANK: np.array([name == BLANK_GROUP for name in stops.groups]),
        _SURVEY: every & stops.everyone.episodes.surveyed,
        _REASON_UNTOLD: every & (stops.reason != ALL and stops.many_silent(~stops.of_sort("device")).any()),
        _SILENCE_DECIDES: (sides != 0) & (sides != agreed),
    }
    figures = np.array([found.observed, found.expected, found.variance, found.ratio, *found.limits()])
    figures[:, blind & (not written_only)] = nan
    lines = []
    for place, name in enumerate(stops.groups):
        obstacle = next((why for why, holds in obstacles.items() if holds[place]), "")
        observed, expected, variance, ratio, lower, upper = figures[:, place].tolist()
        verdict = "" if obstacle else _VERDICTS[int(sides[place])]
        note = obstacle or (PARTLY if partly[place] else "")
        episodes = float(shown[place] + unseen[place] * (written_only or blind[place]))
        lines.append(
            Line(
                name, episodes, observed, expected, variance, ratio, lower, upper, verdict, not obstacle, note
            )
        )
    return lines, found
