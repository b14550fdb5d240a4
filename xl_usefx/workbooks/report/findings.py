"""What stands out, and whether recent starters do better, in the sentences of the first page."""

from collections.abc import Iterator

from xl_usefx.district.comparing import VISIT_NOT_FAULT, compare_adjusted
from xl_usefx.district.counting import clinics_heading
from xl_usefx.district.trend import HIDDEN, change_in_words, change_of, halves_of
from xl_usefx.district.verdicts import against_expected, who_stands_out
from xl_usefx.messages import Message, sentences
from xl_usefx.study.likely_words import in_100, span_of_time
from xl_usefx.study.standing_out import leading_reason, peak_month
from xl_usefx.workbooks.report.contents import Contents

_HALF_A_YEAR = 6
_PLAIN_GAP = 0.03
_OTHER_MIX = Message("trend-other-mix", "The gap may come from a change in the mix of methods or clinics.")


def recent_starters(contents: Contents) -> str:
    """Empty where there are no dates, or too few women."""
    month = contents.main_month
    halves = halves_of(contents.study, month)
    if not halves and month > _HALF_A_YEAR:
        halves = halves_of(contents.study, month := _HALF_A_YEAR)
    if not halves:
        return ""
    since, earlier, recent = halves
    change, known = change_of(contents.study), earlier.has_figure and recent.has_figure
    if not known and not (change and change.side and change.sure):
        return HIDDEN
    answer, by_how_much = change_in_words(change)
    if not change or not change.sure:
        return answer
    # A change in the mix of methods can hide the answer in the figures, or move them against it.
    if not known or (change.side and change.side * (earlier.figure - recent.figure) < _PLAIN_GAP):
        return sentences(answer, by_how_much)
    figures = Message(
        "trend-figures",
        "Of 100 women who started from {since}, {recent} continued for {span}. Before that date, it was {earlier}.",
        since=since,
        recent=in_100(recent.figure),
        earlier=in_100(earlier.figure),
        span=span_of_time(month),
    )
    mixed = not change.side and (recent.lower > earlier.upper or earlier.lower > recent.upper)
    return sentences(answer, figures, _OTHER_MIX if mixed else "")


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
    if heading := clinics_heading(contents.study):
        found = compare_adjusted(contents.study, heading, month=month)
        if any(line.verdict for line in found.lines):
            found = found.fit_to_send()
            clearest = (found.standing_out("more") or found.standing_out("fewer"))[0]
            yield sentences(
                *who_stands_out(found), against_expected(clearest, month), found.allowed_for, VISIT_NOT_FAULT
            )
