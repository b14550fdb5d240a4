"""Cumulative rates, with their standard errors and limits."""

from xl_usefx.core.lifetable import Estimate, Measure
from xl_usefx.core.pearl import interval_se
from xl_usefx.core.statuses import ALL
from xl_usefx.functions.arguments import for_each
from xl_usefx.functions.data import (
    Data,
    Month,
    Reason,
    ReasonOrNone,
    Settings,
    Where,
    month_of,
    reason_of,
    study_of,
)
from xl_usefx.functions.declaration import Answer, Table, worksheet_function
from xl_usefx.functions.samples import REGISTER
from xl_usefx.study.study import Study


@worksheet_function(REGISTER, "pregnancy", 12)
def NETRATE(
    data: Data, reason: Reason, month: Month = None, where: Where = None, settings: Settings = None
) -> Answer:
    """Of 100 women who started, how many had stopped for this reason by the end of a month.

    The net rates of all reasons and the continuation rate add up to 100. `in_need` is every reason but
    planning and no_need. `switched` is the stops after which a different method began within a month: a stop
    in the last month before the cutoff may be a switch that cannot be seen yet, and SWITCHING shows how many.
    """
    return _per_100("rate", "net", study_of(data, where, settings), reason, month)


@worksheet_function(REGISTER, "pregnancy", 12)
def GROSSRATE(
    data: Data, reason: Reason, month: Month = None, where: Where = None, settings: Settings = None
) -> Answer:
    """Of 100 women, how many would have stopped for this reason by the end of a month, if there were no other.

    Use it to compare one reason between methods or clinics. Gross rates do not add up. They assume that
    women who stop for other reasons had the same risk of this one as those who continue.
    """
    return _per_100("rate", "gross", study_of(data, where, settings), reason, month)


@worksheet_function(REGISTER, 12)
def CONTINUATION(data: Data, month: Month = None, where: Where = None, settings: Settings = None) -> Answer:
    """Of 100 women who started, how many were still using the method at the end of a month."""
    return _per_100("rate", "continuation", study_of(data, where, settings), ALL, month)


@worksheet_function(REGISTER, "pregnancy", 12)
def GREENWOOD_SE(
    data: Data,
    reason: ReasonOrNone = None,
    month: Month = None,
    where: Where = None,
    settings: Settings = None,
) -> Answer:
    """The standard error of a gross rate per 100; with no reason, of the continuation rate.

    It is not the error of a net rate: for that use NETRATE_SE. With the setting `interval=6` it is
    Potter's (1963) formula 2, over intervals of six months. Like every error and limit of a rate, it
    allows for sampling weights, clusters, strata, and women who have several episodes.
    """
    study = study_of(data, where, settings)

    def answer(reason: object, month: object) -> float:
        table, chosen, at = study.life_table(), reason_of(reason, study, ALL), month_of(month)
        interval = study.settings.interval
        return 100 * (interval_se(table, chosen, at, interval) if interval else table.gross(chosen).at(at).se)

    return for_each(answer, reason=reason, month=month)


@worksheet_function(REGISTER, "pregnancy", 12)
def NETRATE_SE(
    data: Data, reason: Reason, month: Month = None, where: Where = None, settings: Settings = None
) -> Answer:
    """The standard error of a net rate per 100."""
    return _per_100("se", "net", study_of(data, where, settings), reason, month)


@worksheet_function(REGISTER, "pregnancy", 12)
def NETRATE_CI(
    data: Data, reason: Reason, month: Month = None, where: Where = None, settings: Settings = None
) -> Table:
    """The lower and upper confidence limits of a net rate per 100, side by side.

    A range of months or of reasons gives a row for each. A column of one and a row of the other give a
    grid, with two columns for each cell of the row.
    """
    return _limits("net", study_of(data, where, settings), reason, month)


@worksheet_function(REGISTER, "pregnancy", 12)
def GROSSRATE_CI(
    data: Data, reason: Reason, month: Month = None, where: Where = None, settings: Settings = None
) -> Table:
    """The lower and upper confidence limits of a gross rate per 100, side by side."""
    return _limits("gross", study_of(data, where, settings), reason, month)


@worksheet_function(REGISTER, 12)
def CONTINUATION_CI(data: Data, month: Month = None, where: Where = None, settings: Settings = None) -> Table:
    """The lower and upper confidence limits of the continuation rate per 100, side by side."""
    return _limits("continuation", study_of(data, where, settings), ALL, month)


@worksheet_function(REGISTER, "method=Pill")
def MEDIAN_USE(data: Data, where: Where = None, settings: Settings = None) -> float:
    """The months until half of the women have stopped; #N/A if more than half are still using.

    Within the month in which the half is reached, stops are taken to be evenly spread.
    """
    return study_of(data, where, settings).life_table().median()


@worksheet_function(REGISTER, "method=Pill")
def MEDIAN_USE_CI(data: Data, where: Where = None, settings: Settings = None) -> Table:
    """The lower and upper confidence limits of the median months of use, side by side.

    They are the months at which the limits of continuation fall to 50. A limit that has not yet fallen
    so far gives #N/A.
    """
    return [list(study_of(data, where, settings).life_table().median_limits())]


def _per_100(part: str, measure: Measure, study: Study, reason: object, month: object) -> Answer:
    def answer(reason: object, month: object) -> float:
        estimate: Estimate = study.life_table().curve(measure, reason_of(reason, study)).at(month_of(month))
        return 100 * float(getattr(estimate, part))

    return for_each(answer, reason=reason, month=month)


def _limits(measure: Measure, study: Study, reason: object, month: object) -> Table:
    def grid(part: str) -> Table:
        answer = _per_100(part, measure, study, reason, month)
        rows: Table = answer if isinstance(answer, list) else [[answer]]
        return [[limit] for limit in rows[0]] if len(rows) == 1 else rows  # a row of months gives rows too

    lowers, uppers = grid("lower"), grid("upper")
    return [
        [limit for pair in zip(low, high, strict=True) for limit in pair]
        for low, high in zip(lowers, uppers, strict=True)
    ]
