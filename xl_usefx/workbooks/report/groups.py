"""Each group's rates by reason, and the comparison of groups."""

from collections.abc import Iterator
from math import isnan

import numpy as np
from openpyxl.workbook import Workbook

from xl_usefx.core.arrays import ratio
from xl_usefx.core.compare.differences import Difference
from xl_usefx.core.compare.groups import Comparison
from xl_usefx.core.compare.ranks import RankTest
from xl_usefx.core.lifetable import LifeTable, Measure
from xl_usefx.core.statuses import ALL, label
from xl_usefx.messages import Message, listed, sentences
from xl_usefx.study.comparing import comparison_of, likely_comparison
from xl_usefx.study.likely_words import span_of_time
from xl_usefx.workbooks.page import WIDTH, Content, Figure, Page, rate, women
from xl_usefx.workbooks.report import sheet_names
from xl_usefx.workbooks.report.contents import Contents, is_shown, is_told
from xl_usefx.workbooks.report.funnel import add_funnel
from xl_usefx.workbooks.report.like_with_like import add_like_with_like
from xl_usefx.workbooks.report.likely_tables import add_likely_groups, add_recorded_note, figure_and_limits
from xl_usefx.workbooks.report.rate_tables import add_rates, net_curves, rate_and_limits, rates_page
from xl_usefx.workbooks.report.wording import (
    AFTER_A_BIRTH,
    ENTERING,
    GROUP,
    HIGH,
    LOW,
    MARKS_NOTE,
    limits_note,
)

# Follow-up differs enough to matter when one group's is this many times another's.
_UNEQUAL_FOLLOW_UP = 1.25
MOST_WITH_OWN_TABLE = 50  # more groups each get one line for a month
_P_FORMAT = '[<0.001]"< 0.001";0.000'
_STARTED = Message("report-women-heading", "Women")
_THE_REST = Message("report-the-rest", "The rest")
_HEADINGS = (
    GROUP,
    Message("report-against", "Against"),
    Message("report-difference", "Difference"),
    LOW,
    HIGH,
    Message("report-critical-ratio", "Critical ratio"),
    Message("report-p", "p"),
)
_OF_LIKELY_FIGURES = Message(
    "report-compare-likely",
    "These are differences of the likely figures. Here “chance” also covers the women who may have gone elsewhere.",
)
_TEST_ALLOWS_NOTHING = Message(
    "report-compare-test",
    "This test makes no allowance for the women who went elsewhere, so it can find a difference that they explain.",
)
_OF_THE_RECORDS = Message(
    "report-compare-recorded",
    "This takes the records as they stand. The women out of sight could hide a difference, or make one appear.",
)
_NO_TEST = {
    "no stops": Message(
        "report-no-test-no-stops",
        "There is no test of all the groups, because too few women stopped for this reason while two or more "
        "groups were followed.",
    ),
    "few clusters": Message(
        "report-no-test-few-clusters",
        "There is no test of all the groups, because the sample has too few clusters for so many groups.",
    ),
    "too large": Message(
        "report-no-test-too-large",
        "There is no test of all the groups, because it would need too much memory for so many groups and "
        "episodes. To get the test, choose fewer groups.",
    ),
}


def add_groups(workbook: Workbook, contents: Contents) -> None:
    title = Message("report-rates-by", "Rates by {by}", by=contents.by)
    few = len(contents.groups) <= MOST_WITH_OWN_TABLE
    if few:
        page = rates_page(workbook, contents, sheet_names.BY_GROUP, title)
    else:
        columns = 5 + len(contents.table.counts.reasons)
        page = Page(workbook, sheet_names.BY_GROUP, title, [22, *[max((WIDTH - 22) / columns, 8)] * columns])
    if contents.likely_leads_in_groups:
        if few:
            add_likely_groups(page, contents, contents.groups)
        else:
            _add_likely_lines(page, contents)
        add_recorded_note(page)
    about = Message("report-groups-about", "These are net rates, of 100 women who started.")
    page.note(sentences(about, limits_note(contents.confidence), MARKS_NOTE))
    (_add_table_for_each if few else _add_line_for_each)(page, contents)
    page.finish()


def _add_likely_lines(page: Page, contents: Contents) -> None:
    span = span_of_time(contents.main_month)
    page.heading(Message("report-likely-after", "The likely figure, after {span}", span=span))
    lines: list[list[Content]] = [
        [name, women(group.women), *figure_and_limits(contents.likely(group))]
        for name, group in contents.groups.items()
    ]
    page.long_table([GROUP, _STARTED, label("user"), LOW, HIGH], lines)


def _add_line_for_each(page: Page, contents: Contents) -> None:
    page.note(
        Message(
            "report-groups-in-lines",
            "Every group is in the first table. A later table has only the groups that have a rate. To see the "
            "limits for each reason, use usefx rates.",
        )
    )
    reasons = contents.table.counts.reasons
    headings = [_STARTED, ENTERING, label("user"), LOW, HIGH, *map(contents.label, reasons)]
    lines: dict[int, list[list[Content]]] = {month: [] for month in contents.months}
    for name, group in contents.groups.items():
        table, size = group.life_table(), women(group.women)
        using = table.continuation()
        estimates = {month: using.at(month) for month in contents.months}
        net = table.net_rates(reasons)
        for month, estimate in estimates.items():
            line = [name, size, women(estimate.observed), *rate_and_limits(estimate)]
            if is_shown(estimate):
                rates = net[:, min(month, len(using.rate)) - 1].tolist()
                lines[month].append([*line, *(rate(100 * each, estimate.unstable) for each in rates)])
            elif month == contents.months[0]:
                lines[month].append([*line, *[None] * len(reasons)])
    for month in filter(lines.get, lines):
        span = span_of_time(month)
        page.heading(Message("report-after", "After {span}", span=span))
        page.long_table(
            [Message("report-group-after", "Group, after {span}", span=span), *headings], lines[month]
        )


def _add_table_for_each(page: Page, contents: Contents) -> None:
    for name, group in contents.groups.items():
        table, size = group.life_table(), contents.women(group)
        if any(is_shown(table.continuation().at(month)) for month in contents.months):
            heading = Message("report-group-size", "{group}: {women}", group=name, women=size)
            add_rates(page, contents, heading, net_curves(contents, table), entering=True)
        else:
            page.gap()
            page.paragraph(
                Message(
                    "report-group-too-small",
                    "{group}: {women}. There is no rate, because too few women were followed for long enough.",
                    group=name,
                    women=size,
                )
            )


def add_comparison(workbook: Workbook, contents: Contents) -> None:
    span = span_of_time(contents.main_month)
    title = Message("report-comparing", "Comparing the groups by {by}", by=contents.by)
    page = Page(workbook, sheet_names.COMPARISON, title, [24, 24, 11, 9, 9, 9, 10])
    page.paragraph(
        Message(
            "report-not-a-cause",
            "Women who chose different methods, or came to different clinics, may differ in other ways too: in "
            "age, or in how much they want to avoid a pregnancy. So a difference between the groups does not "
            "show that the method or the clinic caused it, unless the women were put in the groups by chance.",
        )
    )
    for sentence in _unequal_follow_up(contents):
        page.paragraph(sentence)
    heading = Message("report-using-after", "Still using after {span}", span=span)
    _add_differences(page, contents, heading, "continuation", ALL)
    if "pregnancy" in contents.table.counts.reasons:
        measure = contents.study.settings.compare
        heading = (
            Message("report-pregnant-within-net", "Pregnant within {span} (net rate)", span=span)
            if measure == "net"
            else Message("report-pregnant-within", "Pregnant within {span} (gross rate)", span=span)
        )
        _add_differences(page, contents, heading, measure, "pregnancy")
        page.note(AFTER_A_BIRTH)
    page.gap()
    explained = Message(
        "report-differences-explained",
        "A difference is the group's rate per 100 minus the rate that it is set against. If 0 lies between low and "
        "high, the difference could be chance. p is the chance of so large a difference if the groups are really "
        "the same. With three or more groups, the limits are wider and p is larger, to allow for the number of "
        "comparisons. The critical ratio is the difference divided by its standard error.",
    )
    by_design = Message(
        "report-differences-by-design",
        "The limits and tests allow for any sampling weights and clusters, and for women with several episodes.",
    )
    page.note(
        sentences(
            explained,
            "" if contents.study.sample is None else by_design,
            limits_note(contents.confidence),
            MARKS_NOTE,
        )
    )
    page.finish()


def _compared(contents: Contents, measure: Measure, reason: str) -> tuple[Comparison | None, str]:
    """The groups that have a rate, by their likely figures where those lead; and what to say of that."""
    groups, month = contents.groups, contents.main_month
    unsure = measure == "continuation" and contents.likely_leads_in_groups
    figures = {name: contents.likely(group) for name, group in groups.items() if unsure}
    figures = {name: found for name, found in figures.items() if found.has_figure and is_told(found)}
    if len(figures) > 1 and any(found.case == "likely" for found in figures.values()):
        shown = {name: groups[name] for name in figures}
        return likely_comparison(contents.study, shown, figures), _OF_LIKELY_FIGURES
    shown = {
        name: group
        for name, group in groups.items()
        if is_shown(group.life_table().curve(measure, reason).at(month))
    }
    comparison = comparison_of(contents.study, shown, measure, reason, month) if len(shown) > 1 else None
    return comparison, _OF_THE_RECORDS if unsure else ""


def _add_differences(page: Page, contents: Contents, heading: str, measure: Measure, reason: str) -> None:
    comparison, about = _compared(contents, measure, reason)
    page.heading(heading)
    if not comparison:
        page.paragraph(Message("report-no-pairs", "Fewer than two groups have enough women for a rate."))
        return
    adjusted = add_like_with_like(page, contents, reason)
    if about:
        page.paragraph(about)
    gaps: dict[tuple[str, str], Difference]
    if comparison.is_of_many:
        standings = comparison.standings()
        gaps = {(name, _THE_REST): each.gap for name, each in standings.items()}
        if not adjusted:
            add_funnel(page, heading, comparison, standings)
    else:
        gaps = comparison.pairs(together=True)
    if not adjusted:
        test = comparison.test()
        page.paragraph(_finding(gaps, comparison))
        page.paragraph(
            _NO_TEST[test.obstacle] if test.obstacle else _verdict(test, comparison, contents.confidence)
        )
        if about is _OF_LIKELY_FIGURES:
            page.note(_TEST_ALLOWS_NOTHING)
    page.gap()
    lines: list[list[Content]] = []
    for (name, against), gap in gaps.items():
        compared = [name] if comparison.is_of_many else [name, against]
        difference = rate(100 * gap.difference, any(comparison.estimates[each].unstable for each in compared))
        limits = Figure(100 * gap.lower), Figure(100 * gap.upper)
        tested = Figure(gap.critical_ratio, "0.00"), Figure(gap.p, _P_FORMAT)
        lines.append([name, against, difference, *limits, *tested])
    bold = {place for place, gap in enumerate(gaps.values()) if gap.apart and not adjusted}
    page.long_table(_HEADINGS, lines, bold, words=2)
    if any(isnan(gap.lower) for gap in gaps.values()):
        page.note(
            Message(
                "report-no-limits", "A line has no limits if its groups have too few clusters to give them."
            )
        )
    _name_those_left_out(page, contents, comparison, about is _OF_LIKELY_FIGURES)


def _name_those_left_out(page: Page, contents: Contents, comparison: Comparison, likely: bool) -> None:
    left_out, month = [name for name in contents.groups if name not in comparison.tables], comparison.month
    if without := [name for name in left_out if likely and is_told(contents.likely(contents.groups[name]))]:
        page.note(
            Message(
                "report-compare-no-figure",
                "Not compared, because the records give no figure: {groups}.",
                groups=listed(without, "and"),
            )
        )
    if left_out := [name for name in left_out if name not in without]:
        page.note(
            Message(
                "report-not-compared",
                "This group has too few women at month {month}, so it is not in the table or the test: {groups}.",
                "These groups have too few women at month {month}, so they are not in the table or the test: "
                "{groups}.",
                n=len(left_out),
                month=month,
                groups=listed(left_out, "and"),
            )
        )


def _finding(gaps: dict[tuple[str, str], Difference], comparison: Comparison) -> str:
    apart = [name for (name, _), gap in gaps.items() if gap.apart]
    if all(isnan(gap.lower) for gap in gaps.values()):
        return Message("report-cannot-tell", "The data cannot show if the groups differ by more than chance.")
    if not apart:
        return Message(
            "report-none-apart",
            "At month {month}, the difference could be chance.",
            "At month {month}, each of these differences could be chance.",
            n=len(gaps),
            month=comparison.month,
        )
    if comparison.is_of_many:
        return Message(
            "report-groups-apart",
            "At month {month}, this group differs from the rest by more than chance would explain: {groups}.",
            "At month {month}, these groups differ from the rest by more than chance would explain: {groups}.",
            n=len(apart),
            month=comparison.month,
            groups=listed(apart, "and"),
        )
    return Message(
        "report-pairs-apart",
        "At month {month}, the difference in bold is more than chance would explain.",
        "At month {month}, the differences in bold are more than chance would explain.",
        n=len(apart),
        month=comparison.month,
    )


def _verdict(test: RankTest, comparison: Comparison, confidence: float) -> str:
    p = (
        Message("p-below", "p < {p:.3f}", p=0.001)
        if test.p < 0.001
        else Message("p-is", "p = {p:.3f}", p=test.p)
    )
    return sentences(
        Message(
            "report-groups-differ",
            "Over all the months of follow-up, the groups differ by more than chance would explain.",
        )
        if test.p < 1 - confidence
        else Message(
            "report-groups-alike",
            "Over all the months of follow-up, the groups differ by no more than chance would explain.",
        ),
        Message(
            "report-gray",
            "Gray's test gives a chi-square of {chi_square:.2f} with {n} degree of freedom, and {p}.",
            "Gray's test gives a chi-square of {chi_square:.2f} with {n} degrees of freedom, and {p}.",
            chi_square=test.chi_square,
            n=test.degrees_of_freedom,
            p=p,
        )
        if comparison.measure == "net"
        else Message(
            "report-log-rank",
            "The log-rank test gives a chi-square of {chi_square:.2f} with {n} degree of freedom, and {p}.",
            "The log-rank test gives a chi-square of {chi_square:.2f} with {n} degrees of freedom, and {p}.",
            chi_square=test.chi_square,
            n=test.degrees_of_freedom,
            p=p,
        ),
    )


def _unequal_follow_up(contents: Contents) -> Iterator[str]:
    lengths = {name: _follow_up(table) for name, table in contents.tables.items() if table.counts.women}
    shortest, longest = min(lengths, key=lengths.__getitem__), max(lengths, key=lengths.__getitem__)
    if lengths[longest] > _UNEQUAL_FOLLOW_UP * lengths[shortest]:
        yield Message(
            "report-unequal-follow-up",
            "The groups were followed for different lengths of time: about {n:.0f} month for {shortest}, and "
            "{most:.0f} for {longest}. Compare them only at the same month, as below. Do not compare a Pearl "
            "rate or a simple percentage for all of their follow-up.",
            "The groups were followed for different lengths of time: about {n:.0f} months for {shortest}, and "
            "{most:.0f} for {longest}. Compare them only at the same month, as below. Do not compare a Pearl "
            "rate or a simple percentage for all of their follow-up.",
            n=lengths[shortest],
            shortest=shortest,
            most=lengths[longest],
            longest=longest,
        )


def _follow_up(table: LifeTable) -> float:
    """The mean months for which a woman would have been observed had she not stopped (reverse Kaplan–Meier)."""
    counts = table.counts
    observed = np.cumprod(1 - ratio(counts.withdrawn, counts.entering))
    return 1 + float(observed[:-1].sum())
