"""The DHS calendar: a row for each woman, with a code for each month. It is cut into episodes by DHS's rules."""

from functools import partial

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.core.statuses import STILL_USING
from xl_usefx.messages import Message
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.columns.number_columns import read_weights
from xl_usefx.reading.follow.episodes import Design, Episodes, Links, statuses_with
from xl_usefx.reading.follow.kinds.dhs.codes import account_for_codes, method_of, status_for
from xl_usefx.reading.follow.kinds.dhs.strings import INTERVIEW, REASONS, SPACE, USE, read_calendars
from xl_usefx.reading.follow.kinds.kind import DESIGN, Kind
from xl_usefx.reading.follow.kinds.repeats import women_in
from xl_usefx.reading.follow.ledger import NOT_USED, Ledger
from xl_usefx.reading.follow.rowwise import by_row, each_row, mapped, only, same_as_earlier
from xl_usefx.reading.plan.problems import Problem

# DHS looks at these months before the interview. In the last three, a woman may not yet know that she is pregnant.
_NEAREST, _FARTHEST = 3, 62
_NO_METHOD, _MORE_EFFECTIVE = ord("0"), ("7", "wanted more effective method")
_NO_EPISODE = Message("no-use-in-window", "with no use that DHS counts")

_V005_UNIT = 1_000_000


def calendar_episodes(ledger: Ledger) -> Episodes:
    pool, weights = ledger.pool, read_weights(ledger).get("weight")
    if weights is not None and weights.mean() > _V005_UNIT / 100:  # unless someone has divided them already
        weights = weights / _V005_UNIT
    # A file of births has the mother's calendar once for each child.
    if (women := women_in(pool)) is not None:
        fault = Message("calendar-twice", "the same client number as an earlier row")
        remedy = Message(
            "use-file-of-women", "Use the survey's file of women (IR), which has one row for each."
        )
        ledger.leave_out(same_as_earlier(ledger.counted, [women]), "id", fault, remedy)
    calendars = read_calendars(ledger)
    method, status_name = partial(method_of, pool.settings), partial(status_for, pool.settings)

    # The runs of one method's code: by woman, and then in order of time.
    use = np.pad(calendars.use, ((0, 0), (0, 2)), constant_values=SPACE)
    letters = np.unique(use)
    using = np.isin(use, letters[each_row(calendars.column(letters), method)])
    row, first = np.nonzero(using & (use != np.roll(use, 1, axis=1)))
    last = np.nonzero(using & (use != np.roll(use, -1, axis=1)))[1]
    began, ended = calendars.interview[row] - first, calendars.interview[row] - last  # months before it
    # Use that is under way in the calendar's first month has no known start.
    kept = (first > 0) & (began >= _NEAREST) & (ended <= _FARTHEST)
    row, last, began, ended = row[kept], last[kept], began[kept], ended[kept]
    methods, stops = calendars.column(use[row, last]), ended >= _NEAREST
    reasons = calendars.column(np.where(stops, calendars.reasons[row, last], SPACE))
    account_for_codes(ledger, row, methods, reasons)
    ledger.set_aside(~only(row, pool.size), _NO_EPISODE)
    _tell_the_rules(ledger, row[stops], row[stops & (reasons.codes == 0)])
    _warn_of_missing_design(ledger)

    statuses = statuses_with(list(map(status_name, reasons.values)))
    stopped = each_row(reasons, lambda code: status_name(code) not in STILL_USING)
    waited = each_row(reasons, _MORE_EFFECTIVE.__contains__) & (use[row, last + 1] == _NO_METHOD)
    next_method = mapped(method, calendars.column(np.where(stopped, use[row, last + 1 + waited], SPACE)))
    entry = np.maximum(began - _FARTHEST, 0)
    return Episodes(
        row,
        began - np.maximum(ended, _NEAREST) + 1,
        by_row(reasons, lambda code: statuses.index(status_name(code))),
        statuses,
        design=Design(None if weights is None else weights[row]),
        entry=entry if entry.any() else None,
        woman=row,
        method=mapped(method, methods),
        links=Links(next_method.codes > 0, next_method),
    )


def _tell_the_rules(ledger: Ledger, stops: Ints, unexplained: Ints) -> None:
    """`stops` has the row of each stop, and `unexplained` of each that has no reason."""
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
    if unexplained.size:
        told = Message(
            "dhs-stops-without-reason",
            "{n:,} stop has no reason. As in DHS reports, it counts as use up to that month, and not as a stop.",
            "{n:,} stops have no reason. As in DHS reports, they count as use up to that month, and not as stops.",
            n=len(unexplained),
        )
        ledger.tell(topics.ASSUMED, told)
    for table, part in ledger.pool.parts():
        here = only(np.arange(part.start, part.stop), ledger.pool.size)
        if 2 * here[unexplained].sum() > here[stops].sum():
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
