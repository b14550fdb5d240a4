"""What the page for the wall says of the last year, and of what to do next."""

from dataclasses import dataclass
from datetime import date
from math import hypot

from xl_usefx.clinic.due import DueList
from xl_usefx.core.confidence import normal_deviate
from xl_usefx.core.likely import Likely
from xl_usefx.messages import Message
from xl_usefx.reading.vocabulary.calendars import GREGORIAN, MARKS
from xl_usefx.reading.vocabulary.ordinal import months_later
from xl_usefx.study.calls.planning import AIM
from xl_usefx.study.likely import as_likely_counts, likely_of
from xl_usefx.study.likely_words import surer
from xl_usefx.study.study import Study

_FEWEST = 20  # episodes of a method in each of the two years
_MOST = 0.8  # the share of those years' episodes whose methods must be compared


@dataclass(frozen=True)
class Change:
    """Continuation among those who started in the last year that has been followed, and in the year before it."""

    month: int
    until: date  # the last start of the later year
    now: float
    before: float
    is_clear: bool  # it is more than chance would give


def change_of(study: Study, methods: list[Study], month: int) -> Change | None:
    """Each method has the same weight in both years, so a shift between methods is no change.

    A short register is compared at half the months.
    """
    if study.cutoff is None:
        return None
    for months in dict.fromkeys((month, max(month // 2, 1))):
        ends = [months_later(study.cutoff, -months - back) for back in (0, 12, 24)]
        pairs = [[_started(each, ends[year + 1], ends[year], months) for year in (0, 1)] for each in methods]
        both = [(now, before) for now, before in pairs if now and before]
        weights = [now[0].episodes + before[0].episodes for now, before in both]
        if (
            not both
            or sum(weights) < _MOST * _cohort(study, ends[2], ends[0]).with_unfollowed().episode_count
        ):
            continue
        shares = [weight / sum(weights) for weight in weights]
        later, earlier = (
            sum(s * pair[n][0].figure for s, pair in zip(shares, both, strict=True)) for n in (0, 1)
        )
        se = hypot(*(share * year[1] for share, pair in zip(shares, both, strict=True) for year in pair))
        is_clear = abs(later - earlier) > normal_deviate(study.settings.confidence) * se
        return Change(months, ends[0], later, earlier, is_clear)
    return None


def _cohort(study: Study, after: date, until: date) -> Study:
    return study.where(f"start>{after} {MARKS[GREGORIAN]}; start<={until} {MARKS[GREGORIAN]}")


def _started(study: Study, after: date, until: date, month: int) -> tuple[Likely, float] | None:
    """The figure of those who started between two days, and its standard error."""
    cohort = _cohort(study, after, until)
    if cohort.with_unfollowed().episode_count < _FEWEST:
        return None
    found = likely_of(cohort, month)
    if not found.has_figure or not found.known:
        return None
    # The allowance is the same in both years, so only chance can tell them apart.
    return found, as_likely_counts(cohort).life_table().continuation().at(month).se


def next_thing(study: Study, found: Likely, due: DueList | None) -> str:
    """One thing to do: first for the women who are waiting, then for the register."""
    states = due.states if due else {}
    if expired := states.get("expired"):
        return Message(
            "wall-do-expired",
            "Contact the woman whose IUD or implant has expired. The due list has her name.",
            "Contact the {n:,} women whose IUD or implant has expired. The due list has their names.",
            n=expired,
        )
    if late := states.get("late"):
        return Message(
            "wall-do-late",
            "Contact the woman who is late, while she is still in time. The due list has her name.",
            "Contact the {n:,} women who are late, while they are still in time. The due list has their names.",
            n=late,
        )
    if study.reading.problems:
        return Message(
            "wall-do-correct",
            "Correct the rows of the register that have problems. Use usefx check to see them.",
        )
    if not study.episodes.tells_reasons:
        return Message("wall-do-reasons", "When a woman stops, write down why.")
    sure = found.case == "likely" and 50 * (found.upper - found.lower) <= AIM + 0.5
    return ("" if sure else surer(found, study)) or Message(
        "wall-do-weekly", "Print the due list each week, and write down every visit."
    )
