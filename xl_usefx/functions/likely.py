"""The likely figure."""

from dataclasses import replace

from xl_usefx.functions.arguments import one_cell
from xl_usefx.functions.calls import study_behind
from xl_usefx.functions.data import Data, Month, Settings, Where, month_of, study_of
from xl_usefx.functions.declaration import Table, given_as, worksheet_function
from xl_usefx.functions.samples import CLINIC
from xl_usefx.reading.grid.ranges import rows_of
from xl_usefx.study.likely import likely_under, rules_of


@worksheet_function(CLINIC, 12)
def LIKELY_CONTINUATION(
    data: Data, month: Month = None, where: Where = None, settings: Settings = None
) -> Table:
    """Of 100 women who started, how many are likely still using: the figure and its two limits, side by side.

    A woman who did not come back for supplies counts as stopped, and a device with no removal as in use, with an
    allowance for women who go elsewhere. Where the records give no figure it is #N/A, and the limits say "at
    most". After calls, write AFTER_CALLS inside it as the data. A range of months gives a row for each.
    """
    study = study_of(data, where, settings)
    rules = rules_of(study.settings)
    if called := study_behind(data):
        stated = {name.partition(".")[0] for name in given_as(settings)}
        own = {
            name: getattr(study.settings, name) for name in stated & {"elsewhere", "exposure", "confidence"}
        }
        study, rules = called.where(study.filter), replace(rules_of(called.settings), **own)
    months = [cell for row in rows_of(month) for cell in row] or [None]
    each = (likely_under(study, month_of(one_cell(cell, "month")), rules) for cell in months)
    return [[100 * found.figure, 100 * found.lower, 100 * found.upper] for found in each]
