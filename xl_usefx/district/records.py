"""For each clinic: what was read, how lately it reported, and how complete its records are."""

from dataclasses import dataclass
from math import nan

import numpy as np

from xl_usefx.core.arrays import ratio
from xl_usefx.core.statuses import EXPIRED, LAPSED, LATE
from xl_usefx.district.ages import ages_of, cuts_in
from xl_usefx.district.clinic import Clinic
from xl_usefx.district.comparing import Adjusted
from xl_usefx.district.joining import District
from xl_usefx.district.lines import months_of
from xl_usefx.messages import Message
from xl_usefx.reading.follow.following import KINDS
from xl_usefx.study.study import Study

_LATE_MONTHS = 3  # behind the latest clinic


@dataclass(frozen=True)
class Record:
    """Shares are from 0 to 1, and NaN where they cannot be told."""

    name: str
    source: str
    episodes: float
    up_to: str  # the last month, as "2024-03"
    late: bool
    rows_left_out: float
    out_of_sight: float
    stops_written: float  # of the stops that are written, and the lapses
    with_age: float


def records_of(found: Adjusted) -> list[Record]:
    stops = found.stops
    study, read = stops.everyone, stops.silence.read
    episodes, unseen = stops.in_each(stops.group >= 0), stops.in_each(stops.of_sort("unseen"))
    ended = read.stops() & ~read.stops(EXPIRED) & ~stops.of_sort("unknown")
    written = ratio(stops.in_each(ended & ~read.stops(LAPSED) & ~read.stops(LATE)), stops.in_each(ended), nan)
    out_of_sight = ratio(stops.in_each(stops.silence.out), episodes, nan)
    ages = ages_of(study, cuts_in(study.settings))
    with_age = ratio(stops.in_each(np.isfinite(ages.years)) if ages else 0, episodes)
    months = list(map(_last_month, stops.groups.values()))
    files = {clinic.name: clinic for clinic in study.clinics} if isinstance(study, District) else {}
    records = []
    for place, (name, line, month) in enumerate(zip(stops.groups, found.lines, months, strict=True)):
        file, blind = files.get(name), 2 * unseen[place] > episodes[place]
        records.append(
            Record(
                line.group,
                _source(file) if file else "" if files else study.data_kind.label,
                float(episodes[place]),
                f"{month // 12}-{month % 12 + 1:02}" if month else "",
                0 < month < max(months) - _LATE_MONTHS,
                file.account.left_out / max(file.account.read, 1) if file else nan,
                nan if blind or not month else float(out_of_sight[place]),
                nan if unseen[place] else float(written[place]),
                float(with_age[place]),
            )
        )
    return records


def _last_month(group: Study) -> int:
    """Of a file's records. For a clinic within one file, the month of its last entry. 0 where there are no dates."""
    if not (dates := group.episodes.timeline):
        return 0
    entries = np.maximum(dates.start.day, dates.last_seen.day)
    days = dates.cutoffs if isinstance(group, District) else np.minimum(entries, dates.cutoffs)
    last = days[group.chosen].max(keepdims=True)
    return int(months_of(last)[0]) if last[0] else 0


def _source(clinic: Clinic) -> str:
    kind = next((kind.label for kind in KINDS if kind.name == clinic.kind), "")
    return kind if clinic.study else Message("district-share-file", "share file")
