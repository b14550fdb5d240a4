"""A study's uses and visits, as its clinic knew them on one day."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message, bad_input
from xl_usefx.reading.follow.kinds.register.services import register_services
from xl_usefx.reading.follow.kinds.visits.services import log_services
from xl_usefx.reading.follow.services import Services
from xl_usefx.reading.plan.notes import Caution
from xl_usefx.reading.plan.problems import Problem
from xl_usefx.study.days import certain_days
from xl_usefx.study.privacy import Privacy
from xl_usefx.study.study import Study

# These doubts are about whether a rate is fair, and change no woman's dates.
_ABOUT_RATES = ("only-removals", "no-stops-told", "many-lost", "reinsertions-joined", "repeated-ids")
_GAPS = ("log-has-holes", "places-end-early")


@dataclass(frozen=True, eq=False)
class Book:
    services: Services
    study: Study  # whose episodes are the uses: only to choose them, and to look up a column
    chosen: Mask  # the uses that meet the study's `where`


def book_of(study: Study, until: date) -> Book:
    _refuse_other_kinds(study)
    if study.kind == "visits":
        services = log_services(study.ledger.pool, until)
    else:
        services = register_services(study.ledger, study.episodes.origin.dates, _appointments(study), until)
    every = np.arange(len(services.uses.begun))
    of_uses = replace(study.whole(), episodes=services.uses.episodes, chosen=every)
    return Book(services, of_uses, np.isin(every, of_uses.where(study.filter).chosen))


def checked_for_clinic(study: Study) -> Study:
    """As `Study.checked`. But a log of old clients alone has no rate, and still has women who are due."""
    _refuse_other_kinds(study)
    reading = study.reading
    notes = [
        n
        for n in reading.notes
        if not (isinstance(n, Problem) and getattr(n.fault, "code", "") in _ABOUT_RATES)
    ]
    study = replace(study, reading=replace(reading, notes=tuple(notes)))
    return study.checked() if study.reading.problems or reading.account.counted else study


def standing_doubts(study: Study) -> list[str]:
    """What the checks have found, which is said before any figure."""
    privacy = Privacy(study)
    return [privacy.shown(problem.sentence(treated=False)) for problem in study.reading.standing]


def gaps_in(study: Study) -> list[str]:
    """What the data lacks, so that a woman may be missing, or seem late."""
    warnings = (each for each in study.reading.warnings if getattr(each, "code", "") in _GAPS)
    gaps = [*standing_doubts(study), *map(Privacy(study).shown, warnings)]
    if unread := study.reading.account.left_out:
        gaps.append(
            Message(
                "clinic-rows-unread",
                "{n:,} row of the data cannot be used, so a visit may be missing. Use usefx check to see it.",
                "{n:,} rows of the data cannot be used, so visits may be missing. Use usefx check to see them.",
                n=unread,
            )
        )
    return gaps


def without_talk_of_rates(study: Study) -> Study:
    """To tell a user of the data's problems. Which rows a rate counts is of no concern here."""
    left = (*_GAPS, *_ABOUT_RATES)
    warnings = tuple(each for each in study.reading.warnings if getattr(each, "code", "") not in left)
    problems = (each for each in study.reading.problems if not each.standing)
    return replace(study, reading=replace(study.reading, notes=(*problems, *map(Caution, warnings))))


def has_own_dates(study: Study) -> bool:
    """False for months of use, and for a district, which keeps no woman's rows."""
    return study.kind in ("visits", "register") and bool(study.episodes.origin.dates)


def _refuse_other_kinds(study: Study) -> None:
    if not has_own_dates(study):
        raise bad_input(
            "clinic-needs-dates",
            "The due list and the monthly summary need each woman's own dates, but the data is {kind}. Give a "
            "register or a visit log.",
            kind=study.data_kind.label,
        )


def _appointments(study: Study) -> Ints:
    """By row of a register: the one that was written when she was last seen."""
    pool = study.ledger.pool
    column = pool.joined(
        lambda table: (
            table.column(unused["appointment"]) if "appointment" in (unused := table.header.unused) else None
        ),
        "last_seen",
    )
    return np.array([day or 0 for day in certain_days(column.values, pool.settings)], np.int64)[column.codes]
