"""Rewriting a file's sheets as plain tables, by the settings `layout.NAME=VALUE` alone."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from xl_usefx.messages import bad_input, did_you_mean, listed, quoted
from xl_usefx.reading.follow.layouts import as_above, blocks, calendars, dates, durations, mistakes, remarks
from xl_usefx.reading.follow.layouts.terms import (
    OFF,
    ROW,
    SHEET,
    Earlier,
    Headed,
    MisfitError,
    Terms,
    terms_in,
)
from xl_usefx.reading.grid.cells import Grid
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.lookup import folded

ROWS_SEARCHED = 50
# In the order in which they are undone. Each sees the sheet as the one before left it.
LAYOUTS: dict[str, Callable[[Headed, Terms], Grid]] = {
    "no_header": blocks.with_header,
    "side_by_side": blocks.one_under_another,
    "struck": remarks.without_struck,
    "notes": remarks.notes_as_remarks,
    "new_order": blocks.in_first_order,
    "headings": blocks.renamed,
    "ditto": as_above.filled_in,
    "date_parts": dates.from_parts,
    "date_title": dates.completed,
    "epoch": dates.from_counts,
    "as_above": as_above.filled_in,
    "no_date": mistakes.without_placeholders,
    "swapped": mistakes.swapped_back,
    "void": remarks.without_void,
    "wrong_year": mistakes.with_true_years,
    "planned_end": blocks.renamed,
    "stops": remarks.with_stops,
    "blank_method": as_above.filled_in,
    "sections": blocks.with_methods,
    "month_columns": dates.as_visits,
    "calendar_lists": calendars.from_lists,
    "calendar_rows": calendars.from_rows,
    "only": durations.one_parameter,
    "time": blocks.renamed,
    "periods": durations.last_periods,
    "two_durations": durations.one_duration,
    "flag": durations.status_from_flag,
}


def undone(grids: Sequence[Grid], stated: Callable[[Grid], Settings]) -> list[Grid]:
    """The sheets of one file, each rewritten by the layouts that are stated for it."""
    values = [stated(grid).layout for grid in grids]
    check_names(values)
    sheets = list(grids)
    for name in LAYOUTS:
        for index, grid in enumerate(as_stated(name, sheets, values, {})):
            sheets[index] = grid or sheets[index]
    return sheets


def as_stated(
    name: str, grids: Sequence[Grid], values: Sequence[Terms], earlier: Earlier
) -> list[Grid | None]:
    """Each sheet under the value that is stated for one layout; None where there is none, or it does not fit."""
    done = [
        rewritten(grid, name, each[name], earlier) if name in each else None
        for grid, each in zip(grids, values, strict=True)
    ]
    if not any(done):
        for grid, each in zip(grids, values, strict=True):
            if name in each and grid.height:
                raise bad_input(
                    "layout-misfit",
                    "The setting layout.{name} is {value}, which does not fit the headings or cells of "
                    "this data. Correct the setting, or remove it.",
                    name=name,
                    value=quoted(each[name], 80),
                )
    return done


def rewritten(grid: Grid, name: str, value: str, earlier: Earlier) -> Grid | None:
    """None if the value does not fit. With no `row`, the headings are in the first row that it fits."""
    if value.casefold() == OFF:
        return grid
    terms = terms_in(value)
    own = grid.sheet.replace("|", "/")
    row, sheet = terms.pop(ROW, ""), terms.pop(SHEET, own)
    if folded(sheet) != folded(own) or not terms or (row and not row.isdecimal()):
        return None
    for each in [int(row[:9]) - 1] if row else range(ROWS_SEARCHED):
        if 0 <= each < grid.height:
            with suppress(MisfitError):
                return LAYOUTS[name](Headed(grid, each, earlier=earlier), terms)
    return None


def check_names(values: Sequence[Terms]) -> None:
    for name in {name for each in values for name in each} - set(LAYOUTS):
        raise bad_input(
            "no-such-layout",
            "There is no layout {name}.{suggestion} The layouts are {known}.",
            name=quoted(name),
            suggestion=did_you_mean(name, LAYOUTS),
            known=listed(LAYOUTS, "and", len(LAYOUTS)),
        )
