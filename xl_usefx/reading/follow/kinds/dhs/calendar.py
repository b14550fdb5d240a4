"""The DHS calendar: a row for each woman, with a code for each month. It is cut into episodes by DHS's rules."""

from dataclasses import dataclass

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.statuses import STILL_USING
from xl_usefx.messages import Message
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.episodes import Design, Episodes, Links, statuses_with
from xl_usefx.reading.follow.kinds.design import DESIGN
from xl_usefx.reading.follow.kinds.dhs.codes import (
    account_for_methods,
    account_for_reasons,
    method_of,
    status_for,
)
from xl_usefx.reading.follow.kinds.dhs.strings import (
    INTERVIEW,
    REASONS,
    SPACE,
    USE,
    Calendars,
    read_calendars,
)
from xl_usefx.reading.follow.kinds.kind import Kind
from xl_usefx.reading.follow.kinds.repeats import no_cells, same_as_earlier, women_in
from xl_usefx.reading.follow.kinds.weights import read_weights
from xl_usefx.reading.follow.ledger import NOT_USED, Ledger
from xl_usefx.reading.grid.cells import Cell, Column, column_of
from xl_usefx.reading.plan.problems import Problem

# DHS looks at these months before the interview. In the last three, a woman may not yet know that she is pregnant.
_NEAREST, _FARTHEST = 3, 62
_NO_METHOD, _MORE_EFFECTIVE = ord("0"), ("7", "wanted more effective method")
_NO_EPISODE = Message("no-use-in-window", "with no use that DHS counts")

_V005_UNIT = 1_000_000


@dataclass(frozen=True, eq=False)
class _Runs:
    """The runs of one method's code that DHS counts: by woman, and then in order of time."""

    row: Ints
    code: Ints
    reason: Ints  # the code at its last month
    began: Ints  # months before the interview
    ended: Ints
    next_code: Ints  # the method that she switched to, if this is a stop; or else SPACE


def calendar_episodes(ledger: Ledger) -> Episodes:
    weights = read_weights(ledger)
    if weights is not None and weights.mean() > _V005_UNIT / 100:  # unless someone has divided them already
        weights = weights / _V005_UNIT
    _leave_out_repeats(ledger)
    calendars = read_calendars(ledger)
    runs = _runs_in(ledger, calendars)
    reason = np.where(runs.ended < _NEAREST, SPACE, runs.reason)
    account_for_methods(ledger, USE, runs.row, runs.code, calendars.word)
    account_for_reasons(ledger, REASONS, runs.row, reason, calendars.word)
    ledger.set_aside(np.bincount(runs.row, minlength=ledger.pool.size) == 0, _NO_EPISODE)
    _tell_the_rules(ledger, runs)
    _warn_of_missing_design(ledger)

    codes, places = np.unique(reason, return_inverse=True)
    names = [status_for(ledger, calendars.word(code)) for code in codes.tolist()]
    statuses = statuses_with(names)
    status = np.array([statuses.index(name) for name in names], np.intp)[places]
    stopped = ~np.isin(status, [statuses.index(name) for name in STILL_USING])
    next_code = np.where(stopped, runs.next_code, SPACE)
    entry = np.maximum(runs.began - _FARTHEST, 0)
    return Episodes(
        runs.row,
        runs.began - np.maximum(runs.ended, _NEAREST) + 1,
        status,
        statuses,
        design=Design(None if weights is None else weights[runs.row]),
        entry=entry if entry.any() else None,
        woman=runs.row,
        method=_methods(ledger, calendars, runs.code),
        links=Links(next_code != SPACE, _methods(ledger, calendars, next_code)),
    )


def _runs_in(ledger: Ledger, calendars: Calendars) -> _Runs:
    use = np.pad(calendars.use, ((0, 0), (0, 2)), constant_values=SPACE)
    no_use = [code for code in np.unique(use).tolist() if method_of(ledger, calendars.word(code)) is None]
    using: Mask = ~np.isin(use, no_use)
    row, first = np.nonzero(using & (use != np.roll(use, 1, axis=1)))
    last = np.nonzero(using & (use != np.roll(use, -1, axis=1)))[1]
    began, ended = calendars.interview[row] - first, calendars.interview[row] - last
    # Use that is under way in the calendar's first month has no known start.
    kept = (first > 0) & (began >= _NEAREST) & (ended <= _FARTHEST)
    row, last = row[kept], last[kept]
    reason = calendars.reasons[row, last].astype(np.intp)
    to_change = [code for code in np.unique(reason).tolist() if calendars.word(code) in _MORE_EFFECTIVE]
    waited = np.isin(reason, to_change) & (use[row, last + 1] == _NO_METHOD)
    then = last + 1 + waited
    next_code = np.where(using[row, then], use[row, then], SPACE).astype(np.intp)
    return _Runs(row, use[row, last].astype(np.intp), reason, began[kept], ended[kept], next_code)


def _methods(ledger: Ledger, calendars: Calendars, codes: Ints) -> Column:
    distinct, places = np.unique(codes, return_inverse=True)
    names = [method_of(ledger, calendars.word(code)) for code in distinct.tolist()]
    ours: dict[Cell, Cell] = {name: name for name in names if isinstance(name, Message)}
    column = column_of(names)
    return Column(column.codes, [ours.get(name, name) for name in column.values]).take(places)


def _leave_out_repeats(ledger: Ledger) -> None:
    """A file of births has the mother's calendar once for each child."""
    if (women := women_in(ledger.pool)) is not None:
        ledger.leave_out(
            same_as_earlier(ledger.counted, [women]),
            "id",
            Message("calendar-twice", "the same client number as an earlier row"),
            Message("use-file-of-women", "Use the survey's file of women (IR), which has one row for each."),
            no_cells(ledger.pool),
        )


def _tell_the_rules(ledger: Ledger, runs: _Runs) -> None:
    rules = Message(
        "dhs-rules",
        "As in DHS reports, use is counted from {nearest} to {farthest} months before the interview. Use that was "
        "under way in the calendar's first month is not counted.",
        nearest=_NEAREST,
        farthest=_FARTHEST,
    )
    ledger.tell(topics.ASSUMED, rules)
    if ledger.pool.settings.cutoff:
        ledger.warn(
            Message("dhs-no-cutoff", "The setting cutoff is not used: each calendar ends at its interview.")
        )
    stops = runs.ended >= _NEAREST
    unexplained = stops & (runs.reason == SPACE)
    if unexplained.any():
        told = Message(
            "dhs-stops-without-reason",
            "{n:,} stop has no reason. As in DHS reports, it counts as use up to that month, and not as a stop.",
            "{n:,} stops have no reason. As in DHS reports, they count as use up to that month, and not as stops.",
            n=int(unexplained.sum()),
        )
        ledger.tell(topics.ASSUMED, told)
    for table, part in ledger.pool.parts():
        here = (runs.row >= part.start) & (runs.row < part.stop)
        if 2 * (unexplained & here).sum() > (stops & here).sum():
            fault = Message(
                "calendar-lacks-reasons",
                "most stops have no reason, so the rates would look better than they are",
            )
            remedy = Message(
                "export-the-reasons",
                "Check that this column holds the reasons for stopping. Some surveys did not ask for them, and "
                "cannot give these rates.",
            )
            heading = table.heading_of(REASONS)
            ledger.note(Problem(table.name, (), heading, (), fault, remedy, NOT_USED, grave=True))


def _warn_of_missing_design(ledger: Ledger) -> None:
    pool = ledger.pool
    lacking = {
        "weight": Message(
            "dhs-no-weights",
            "There are no weights, so the rates will differ from the survey's. Add column v005.",
        ),
        "cluster": Message(
            "dhs-no-clusters", "There are no clusters, so the limits may be too narrow. Add column v021."
        ),
    }
    for role, text in lacking.items():
        if role not in pool.settings.column and not pool.has(role).all():
            ledger.warn(text)


DHS = Kind(
    name="dhs",
    label=Message("kind-dhs", "DHS calendar"),
    needs=(INTERVIEW, REASONS, USE),
    may_have=("weight", *DESIGN, "id"),
    stand_ins={"method": USE},
    defaults={"exposure": "whole"},
    read=calendar_episodes,
)
