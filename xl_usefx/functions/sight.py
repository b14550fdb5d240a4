"""What the women out of sight could change."""

from xl_usefx.functions.arguments import one_cell
from xl_usefx.functions.data import Data, Month, Settings, Where, month_of, study_of
from xl_usefx.functions.declaration import Table, worksheet_function
from xl_usefx.functions.samples import REGISTER
from xl_usefx.messages import bad_input
from xl_usefx.reading.grid.ranges import rows_of
from xl_usefx.study.sight import sight_of


@worksheet_function(REGISTER, 12)
def CONTINUATION_RANGE(
    data: Data, month: Month = None, where: Where = None, settings: Settings = None
) -> Table:
    """The lowest and highest continuation per 100 that the women out of sight allow, side by side.

    The lowest is if they all stopped when last seen. The highest is if every woman with no recorded stop
    continued. With no column for the date last seen, the lowest is #N/A. A range of months gives a row for each.
    """
    if not (sight := sight_of(study_of(data, where, settings))):
        raise bad_input(
            "range-needs-dates",
            "This data has months and no dates, so it cannot tell who is out of sight. Give the register itself.",
        )
    months = [cell for row in rows_of(month) for cell in row] or [None]
    ranges = (sight.range_at(month_of(one_cell(cell, "month"))) for cell in months)
    return [[100 * each.lowest.rate, 100 * each.highest.rate] for each in ranges]
