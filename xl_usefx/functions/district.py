"""Like with like, and the trend."""

from typing import Annotated

from xl_usefx.core.statuses import ALL
from xl_usefx.district import comparing, trend
from xl_usefx.functions.arguments import choice, one_cell
from xl_usefx.functions.data import Data, Month, Settings, Where, month_of, reason_of, study_of
from xl_usefx.functions.declaration import Argument, Table, Value, worksheet_function
from xl_usefx.functions.samples import REGISTER
from xl_usefx.messages import bad_input, in_language
from xl_usefx.reading.grid.cells import text_of
from xl_usefx.study.study import Study


@worksheet_function(REGISTER, "Clinic")
def COMPARE_ADJUSTED(
    data: Data,
    by: Annotated[
        object, Argument('The heading of the column that holds the groups, such as "clinic".', "text")
    ],
    adjust: Annotated[
        object,
        Argument(
            'The columns to allow for, as in "method; parity"; or "none". Default: method and age.', "text"
        ),
    ] = None,
    reason: Annotated[object, Argument("Count only the stops for this reason. Default: all.", "text")] = None,
    month: Annotated[
        object, Argument("The last month of use that is compared. Default 12.", "number")
    ] = None,
    where: Where = None,
    settings: Settings = None,
) -> Table:
    """Each group's stops, against those expected of women with the same methods and ages.

    The columns are group, episodes, observed, expected, ratio, lower, upper, verdict and note. A woman who
    did not come back for supplies counts as stopped. The verdict is `more`, `fewer` or blank, and allows for
    the number of groups; the limits of the ratio do not. It is a reason to visit, not a finding of fault.
    The note says why a group is not judged.
    """
    study, heading = study_of(data, where, settings), text_of(one_cell(by, "by"))
    if not heading:
        raise bad_input("by-missing", 'by is missing. Give the heading of a column, such as "method".')
    factors = text_of(one_cell(adjust, "adjust"))
    found = comparing.compare_adjusted(
        study, heading, factors, reason_of(reason, study, ALL), month_of(month)
    )
    rows = ([*line.cells[:-1], in_language(line.note, study.settings.language)] for line in found.lines)
    return [list(comparing.HEADINGS), *map(list[Value], rows)]


@worksheet_function(REGISTER)
def COHORT_TREND(
    data: Data,
    period: Annotated[object, Argument("year, quarter or month of starting. Default: year.", "text")] = None,
    month: Month = None,
    where: Where = None,
    settings: Settings = None,
) -> Table:
    """Continuation per 100 for each period of starting, and a test of whether it is changing.

    The columns are period, episodes, rate, lower, upper and complete. The rate is the likely figure.
    complete is `no` if some women have not yet had the full months. The first row also has the test, under
    ratio, ratio_lower, ratio_upper and p: the hazard ratio of stopping in the first 12 months for starting
    a year later, within methods and clinics. Under 1, later starters do better.
    """
    length = choice(period, "period", list(trend.LENGTHS))
    return trend_table(study_of(data, where, settings), length, month_of(month))


def trend_table(study: Study, length: trend.Length, month: int) -> Table:
    periods, change = trend.periods_of(study, length, month), trend.change_of(study)
    test: list[Value] = (
        [change.ratio, change.lower, change.upper, change.p] if change and change.sure else [""] * 4
    )
    rows: Table = [list(trend.HEADINGS)]
    for each in periods:
        rates = (100 * rate for rate in (each.rate, each.lower, each.upper))
        rows.append([each.name, each.found.episodes, *rates, "yes" if each.complete else "no", *test])
        test = [""] * 4
    return rows
