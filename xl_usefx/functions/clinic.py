"""The due list and the monthly summary."""

from typing import Annotated

from xl_usefx.clinic.activity import HEADINGS, PERIODS, activity_of
from xl_usefx.clinic.due import DAYS_AHEAD, MOST_DAYS_AHEAD, day_of_list, due_list
from xl_usefx.clinic.uses import checked_for_clinic
from xl_usefx.functions.arguments import choice, one_cell, whole_number
from xl_usefx.functions.data import Data, Settings, Where, examined, filter_of
from xl_usefx.functions.declaration import Argument, Table, worksheet_function
from xl_usefx.functions.samples import SWITCHES
from xl_usefx.messages import sentences, speaking, worded
from xl_usefx.study.study import Study


@worksheet_function(SWITCHES, "2025-03-20")
def DUE_LIST(
    data: Data,
    as_of: Annotated[
        object, Argument("The date of the list, such as TODAY(). Default: today.", "date")
    ] = None,
    days: Annotated[object, Argument("How many days to look ahead. Default 14.", "number")] = None,
    where: Where = None,
    settings: Settings = None,
) -> Table:
    """The women who are due, late or overdue, and the devices that are expiring or expired.

    It shows names and telephone numbers, so keep it confidential. It leaves out women who have not agreed to be
    contacted. A woman whose method has no known cover comes last, with no state. Anything that is wrong with the
    whole list is in its first note.
    """
    study = _study(data, where, settings)
    ahead = whole_number(days, "days", DAYS_AHEAD, 0, MOST_DAYS_AHEAD)
    found = due_list(study, day_of_list(one_cell(as_of, "as_of"), "as_of", study.settings), ahead)
    with speaking(study.settings.language):
        rows = found.table()
        if found.cautions:
            rows += [[*[None] * (len(rows[0]) - 2), found.as_of, ""]] * (not found.lines)
            rows[1][-1] = worded(sentences(*found.cautions, *(line.note for line in found.lines[:1])))
    return [["" if value is None else value for value in row] for row in rows]


@worksheet_function(SWITCHES, "year")
def ACTIVITY(
    data: Data,
    period: Annotated[object, Argument("month, quarter or year. Default: month.", "text")] = None,
    where: Where = None,
    settings: Settings = None,
) -> Table:
    """New users, revisits, stops, lapses, users and couple-years of protection, by period, method and age.

    A method or age of "all" is the total. The measure "old" is of women who were already using when they first
    came. A measure that the data cannot give has no row: usefx activity says why.
    """
    activity = activity_of(_study(data, where, settings), choice(period, "period", list(PERIODS)))
    return [[*row] for row in (HEADINGS, *activity.rows())]


def _study(data: object, where: object, settings: object) -> Study:
    return checked_for_clinic(examined(data, settings)).where(filter_of(where))
