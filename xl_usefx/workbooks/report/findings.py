"""What stands out, and whether recent starters do better, in the sentences of the first page."""

from collections.abc import Iterator

from xl_usefx.core.compare.groups import Standing
from xl_usefx.messages import Message, listed, sentences
from xl_usefx.study.selection import BLANK_GROUP
from xl_usefx.study.standing_out import furthest_apart, leading_reason, peak_month, trend_at
from xl_usefx.workbooks.report.contents import Contents
from xl_usefx.workbooks.report.headline import in_100
from xl_usefx.workbooks.report.wording import span_of_time

_HALF_A_YEAR = 6
_MOST_NAMED = 3


def recent_starters(contents: Contents) -> str:
    """Empty where there are no dates, or too few women."""
    month = contents.main_month
    trend = trend_at(contents.study, month)
    if not trend and month > _HALF_A_YEAR:
        trend = trend_at(contents.study, month := _HALF_A_YEAR)
    if not trend:
        return ""
    if not trend.sure and (trend.apart or contents.leading_range):
        return Message(
            "trend-hidden", "We cannot tell. The women out of sight could hide a change, or make one appear."
        )
    figures = Message(
        "trend-figures",
        "Of 100 women who started from {since}, {recent} continued for {span}. Before that date, it was {earlier}.",
        since=trend.since,
        recent=in_100(trend.recent.rate),
        earlier=in_100(trend.earlier.rate),
        span=span_of_time(month),
    )
    if not trend.sure:
        return sentences(Message("trend-none", "There is no clear change."), figures)
    if trend.recent.rate > trend.earlier.rate:
        return sentences(Message("trend-better", "Yes."), figures)
    return sentences(Message("trend-worse", "No, they do worse."), figures)


def what_stands_out(contents: Contents) -> Iterator[str]:
    table, month = contents.table, contents.main_month
    if peak := peak_month(table, month):
        risk, usual = in_100(peak.risk), in_100(peak.usual)
        if contents.study.overdue and contents.study.settings.overdue == "stopped":
            yield Message(
                "stands-out-month-overdue",
                "The risk of dropping out is high in month {month}. Of 100 women who reached it, {risk} stopped or did "
                "not come back, against {usual} in an average other month.",
                month=peak.month,
                risk=risk,
                usual=usual,
            )
        else:
            yield Message(
                "stands-out-month",
                "The risk of stopping is high in month {month}. Of 100 women who reached it, {risk} stopped, against "
                "{usual} in an average other month.",
                month=peak.month,
                risk=risk,
                usual=usual,
            )
    if leading := leading_reason(table, month):
        yield Message(
            "stands-out-reason",
            "The leading reason is “{reason}”: {share:.0%} of the recorded stops up to month {month}.",
            reason=contents.label(leading[0]),
            share=leading[1],
            month=month,
        )
    clinics = {name: group for name, group in contents.groups_by("clinic").items() if name != BLANK_GROUP}
    if apart := furthest_apart(contents.study, contents.sight, clinics, month):
        ask = Message("stands-out-ask", "Ask why: the women or the methods may differ.")
        shown = dict(zip(clinics, contents.named(clinics), strict=True))
        first, *others = apart
        names = listed([shown[name] for name in others], "and", _MOST_NAMED)
        also = (
            Message("stands-out-also-below", "Also below the rest: {names}.", names=names)
            if apart[first].gap.difference < 0
            else Message("stands-out-also-above", "Also above the rest: {names}.", names=names)
        )
        yield sentences(_clinic(shown[first], apart[first], month), also if others else "", ask)


def _clinic(name: str, standing: Standing, month: int) -> str:
    own, rest = in_100(standing.estimate.rate), in_100(standing.rest)
    if standing.gap.difference < 0:
        return Message(
            "stands-out-below",
            "The clinic “{clinic}” is below the rest: {own} of 100 continued for {span}, against {rest}.",
            clinic=name,
            own=own,
            rest=rest,
            span=span_of_time(month),
        )
    return Message(
        "stands-out-above",
        "The clinic “{clinic}” is above the rest: {own} of 100 continued for {span}, against {rest}.",
        clinic=name,
        own=own,
        rest=rest,
        span=span_of_time(month),
    )
