"""Where a woman stands when she leaves the life table."""

from collections.abc import Iterable, Sequence

from xl_usefx.messages import Message

# Statuses that end use. Data may bring further reasons under names of its own.
REASONS = ("pregnancy", "planning", "no_need", "change", "expulsion", "side_effects", "other")
# Statuses that end observation only.
STILL_USING = ("user", "at_risk", "lost")
STATUSES = STILL_USING + REASONS
# As a reason: every termination.
ALL = "all"
# As reasons, two parts of the stops. A status never has these names, unless the data gives one to a reason of its own.
IN_NEED, SWITCHED = "in_need", "switched"
# A woman who stops for any other reason is still in need of a method (FP2020 indicator 18a).
NOT_IN_NEED = ("planning", "no_need")
EITHER = "|"  # between reasons that are counted together
# Reasons that no woman told us: the likely figure reads them from her silence.
LAPSED, EXPIRED, REMOVED_ELSEWHERE = "did_not_come_back", "end_of_life", "removed_elsewhere"
LATE = "came_back_late"  # and so began again

_LABELS = {
    "user": Message("status-user", "Still using"),
    "at_risk": Message("status-at-risk", "Still at risk"),
    "lost": Message("status-lost", "Lost to follow-up"),
    "pregnancy": Message("status-pregnancy", "Pregnancy"),
    "planning": Message("status-planning", "Planning pregnancy"),
    "no_need": Message("status-no-need", "Protection not needed"),
    "change": Message("status-change", "Change of method"),
    "expulsion": Message("status-expulsion", "Expulsion"),
    "side_effects": Message("status-side-effects", "Side effects"),
    "other": Message("status-other", "Other reason"),
    ALL: Message("status-all", "All reasons"),
    IN_NEED: Message("status-in-need", "Stopped while in need"),
    SWITCHED: Message("status-switched", "Switched to another method"),
}
UNTOLD = {
    LAPSED: Message("status-lapsed", "Did not come back"),
    LATE: Message("status-late", "Came back too late"),
    EXPIRED: Message("status-expired", "End of the device's life"),
    REMOVED_ELSEWHERE: Message("status-removed-elsewhere", "Removed elsewhere (estimated)"),
}


def label(status: str) -> str:
    """A status as people read it. The reader understands each of those that a woman can tell."""
    return _LABELS.get(status) or UNTOLD.get(status, status)


def parts_of(reason: str, statuses: Sequence[str]) -> list[str]:
    """The reasons in "a|b"."""
    return [reason] if reason in statuses else reason.split(EITHER)


def ends_use(reason: str, statuses: Sequence[str]) -> list[bool]:
    """For each status, whether it is a stop for this reason, whatever she did next."""
    parts = parts_of(reason, statuses)
    in_need = IN_NEED in parts and IN_NEED not in statuses
    return [
        status not in STILL_USING
        and (status in parts or ALL in parts or (in_need and status not in NOT_IN_NEED))
        for status in statuses
    ]


def takes_switches(reason: str, statuses: Sequence[str]) -> bool:
    """Whether every stop that is followed by another method counts for this reason."""
    return SWITCHED in parts_of(reason, statuses) and SWITCHED not in statuses


def in_order(statuses: Iterable[str]) -> tuple[str, ...]:
    """Each status once: ours in their fixed order, then the data's own as they came."""
    given = dict.fromkeys(statuses)
    return (*(s for s in STATUSES if s in given), *(s for s in given if s not in STATUSES))
