"""Comparing the rates of groups."""

from collections.abc import Iterator
from typing import Annotated

from xl_usefx.core.compare.differences import Difference
from xl_usefx.core.compare.groups import Comparison, size_of
from xl_usefx.core.lifetable import HELD_BACK_BELOW, Measure
from xl_usefx.core.statuses import ALL
from xl_usefx.functions.arguments import one_cell
from xl_usefx.functions.data import Data, Month, ReasonOrNone, Settings, Where, month_of, reason_of, study_of
from xl_usefx.functions.declaration import Argument, Table, Value, worksheet_function
from xl_usefx.functions.samples import REGISTER
from xl_usefx.functions.tables import UNSTABLE
from xl_usefx.messages import Message, bad_input, joined, quoted
from xl_usefx.reading.grid.cells import text_of
from xl_usefx.study.comparing import comparison_of
from xl_usefx.study.selection import BLANK_GROUP
from xl_usefx.study.study import Study

_HEADINGS = ("measure", "group", "against", "rate", "se", "lower", "upper", "statistic", "df", "p", "note")
_THE_REST = "(the rest)"
_LEFT_OUT = Message("compare-left-out", "not compared: fewer than {fewest} women", fewest=HELD_BACK_BELOW)


@worksheet_function(REGISTER, "Method")
def COMPARERATES(
    data: Data,
    by: Annotated[
        object,
        Argument(
            'The heading of the column that holds the groups, such as "method" or "method; clinic".', "text"
        ),
    ],
    reason: ReasonOrNone = None,
    month: Month = None,
    where: Where = None,
    settings: Settings = None,
) -> Table:
    """Each group's rate per 100, the differences between groups, and the log-rank test.

    With no reason it compares continuation; with one, its gross rate, or with the setting `compare=net`
    its net rate. The columns are measure, group, against, rate, se, lower, upper, statistic, df, p and
    note. A difference is group less against, and its statistic is Potter's critical ratio. The log-rank
    test, whose statistic is a chi-square, is given up to the month and over all months. For net rates it
    is Gray's test. With more than five groups, each is set against the rest, and the limits and p allow
    for the number of groups. A group of fewer than 25 women is left out if two others have 25 or more.
    """
    study, heading, at = study_of(data, where, settings), text_of(one_cell(by, "by")), month_of(month)
    if not heading:
        raise bad_input("by-missing", 'by is missing. Give the heading of a column, such as "method".')
    groups = study.by(heading)
    if len(groups) < 2:
        raise bad_input(
            "one-group",
            "Column {heading} has one group only. Choose a column with two or more values.",
            heading=quoted(heading),
        )
    chosen = reason_of(reason, study, ALL)
    measure: Measure = "continuation" if one_cell(reason, "reason") is None else study.settings.compare
    name = measure if measure == "continuation" else f"{measure} {chosen}"
    comparison = comparison_of(study, _to_compare(groups), measure, chosen, at)

    rows: Table = [list(_HEADINGS)]
    for group, each in groups.items():
        estimate = each.life_table().curve(measure, chosen).at(at)
        figures = _per_100(estimate.rate, estimate.se, estimate.lower, estimate.upper)
        note = joined("; ", [UNSTABLE * estimate.unstable, "" if group in comparison.tables else _LEFT_OUT])
        rows.append(_row(f"{name} at month {at}", group=group, **figures, note=note))
    rows += _differences(comparison)
    note = joined(
        "; ",
        [
            Message("compare-gray", "Gray's test") if measure == "net" else "",
            Message("compare-robust", "robust score test") if comparison.samples else "",
        ],
    )
    for span, last_month in ((f"months 1 to {at}", at), ("all months", None)):
        test = comparison.test(last_month)
        rows.append(
            _row(
                f"log-rank, {span}",
                statistic=test.chi_square,
                df=test.degrees_of_freedom,
                p=test.p,
                note=note,
            )
        )
    return rows


def _to_compare(groups: dict[str, Study]) -> dict[str, Study]:
    """A few stray rows must not decide a test. But a small study has only small groups, and they are compared."""
    large = {name: each for name, each in groups.items() if size_of(each.life_table()) >= HELD_BACK_BELOW}
    named = {name: each for name, each in groups.items() if name != BLANK_GROUP or name in large}
    return next((choice for choice in (large, named) if len(choice) > 1), groups)


def _differences(comparison: Comparison) -> Iterator[list[Value]]:
    if comparison.is_of_many:
        standings = comparison.standings()
        number = sum(each.estimate.known for each in standings.values())
        allowed = Message("compare-allowed", "allows for {groups:,} groups", groups=number)
        for group, each in standings.items():
            note = joined("; ", [UNSTABLE * each.estimate.unstable, allowed])
            yield _difference(group, _THE_REST, each.gap, note)
    else:
        for pair, gap in comparison.pairs(together=False).items():
            yield _difference(
                *pair, gap, UNSTABLE * any(comparison.estimates[name].unstable for name in pair)
            )


def _difference(group: str, against: str, gap: Difference, note: str) -> list[Value]:
    figures = _per_100(gap.difference, gap.se, gap.lower, gap.upper)
    figures |= {"statistic": gap.critical_ratio, "p": gap.p, "note": note}
    return _row("difference", group=group, against=against, **figures)


def _per_100(*figures: float) -> dict[str, Value]:
    return {
        heading: 100 * figure
        for heading, figure in zip(("rate", "se", "lower", "upper"), figures, strict=True)
    }


def _row(measure: str, **cells: Value) -> list[Value]:
    return [measure, *(cells.get(heading, "") for heading in _HEADINGS[1:])]
