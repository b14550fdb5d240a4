"""Finding the layouts of a file's sheets. Each is put into words as a setting, and is undone by that alone."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from xl_usefx.reading.follow.layouts.terms import OFF, ROW, Earlier, Headed, Terms, value_of
from xl_usefx.reading.follow.layouts.undoing import LAYOUTS, as_stated, check_names, rewritten
from xl_usefx.reading.grid.cells import Grid
from xl_usefx.reading.infer.layouts import (
    as_above,
    blocks,
    calendars,
    dates,
    durations,
    headings,
    mistakes,
    remarks,
)
from xl_usefx.reading.infer.layouts.sketch import Found, Sketch, sketch_of, with_whole_header
from xl_usefx.reading.plan.decisions import Answer, Decision
from xl_usefx.reading.plan.plan import decide
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.headings import STATED, roles_of
from xl_usefx.reading.vocabulary.lookup import folded

_NOTICING: dict[str, Callable[[Sketch], Found | None]] = {
    "no_header": headings.missing,
    "side_by_side": blocks.side_by_side,
    "struck": remarks.struck,
    "notes": remarks.notes,
    "new_order": blocks.new_order,
    "headings": headings.unclear,
    "ditto": as_above.dittos,
    "date_parts": dates.in_parts,
    "date_title": dates.from_titles,
    "epoch": dates.counted,
    "as_above": as_above.blanks,
    "no_date": mistakes.placeholders,
    "swapped": mistakes.swapped,
    "void": remarks.void_rows,
    "wrong_year": mistakes.wrong_years,
    "planned_end": mistakes.planned_end,
    "stops": remarks.stops,
    "blank_method": as_above.blank_methods,
    "sections": blocks.sections,
    "month_columns": dates.a_column_a_month,
    "calendar_lists": calendars.in_lists,
    "calendar_rows": calendars.in_rows,
    "only": durations.parameters,
    "time": durations.analysis_value,
    "periods": durations.periods,
    "two_durations": durations.two_durations,
    "flag": durations.flag,
}
# These look at the header's rows themselves.
_OF_THE_HEADER = ("no_header", "side_by_side", "new_order", "headings", "date_parts", "month_columns")
# The kinds of data that a layout can give. It is not looked for where the setting `kind` names another.
_GIVES = {
    "month_columns": ("visits", "register"),
    "flag": ("durations", "register"),
    **dict.fromkeys(("stops", "planned_end", "blank_method"), ("visits", "register")),
    **dict.fromkeys(("calendar_lists", "calendar_rows"), ("dhs",)),
    **dict.fromkeys(("only", "time", "periods", "two_durations"), ("durations",)),
}


def layouts_of(
    grids: Sequence[Grid], stated: Callable[[Grid], Settings]
) -> tuple[list[Grid], list[Decision]]:
    """The sheets of one file as plain tables, and a decision for each layout that was stated or found."""
    earlier: Earlier = {}
    sketches = _with_models([replace(sketch_of(grid, stated(grid)), earlier=earlier) for grid in grids])
    values = [sketch.settings.layout for sketch in sketches]
    check_names(values)
    decisions = []
    for name in LAYOUTS:
        earlier.clear()
        done = as_stated(name, [sketch.grid for sketch in sketches], values, earlier)
        for index, (sketch, grid) in enumerate(zip(sketches, done, strict=True)):
            key = f"layout.{name}"
            if grid:
                decisions.append(replace(decide(sketch.grid, key, values[index][name]), basis="stated"))
            elif _could_have(sketch, name) and (found := _NOTICING[name](seen := _as_seen_by(name, sketch))):
                row = seen.row if found.row is None else found.row
                value = _value(found.terms, row)
                grid = rewritten(sketch.grid, name, value, earlier)
                if not grid or _loses_a_named_column(sketch.at(row), Headed(grid, row)):
                    continue
                others = tuple(Answer(_value(terms, row), said) for said, terms in found.alternatives.items())
                decision = decide(sketch.grid, key, value, found.evidence)
                decisions.append(replace(decision, alternatives=others, unsure=found.unsure))
            if grid and grid is not sketch.grid:
                sketches[index] = replace(sketch, grid=grid, row=sketch_of(grid, sketch.settings).row)
    return [sketch.grid for sketch in sketches], decisions


def _as_seen_by(name: str, sheet: Sketch) -> Sketch:
    return sheet if name in _OF_THE_HEADER else with_whole_header(sheet)


def _could_have(sheet: Sketch, name: str) -> bool:
    kind = sheet.settings.kind
    # Tietze and Lewit's follow-up record has dates and codes of its own.
    if name in ("stops", "wrong_year") and any("item_12" in roles_of(each) for each in sheet.headings):
        return False
    return bool(sheet.grid.height) and (kind is None or kind in _GIVES.get(name, (kind,)))


def _with_models(sketches: list[Sketch]) -> list[Sketch]:
    """A sheet's model is the last before it whose header is the clearest so far; or else the first clear one."""
    model = next((sketch for sketch in sketches if sketch.parts > 2 and sketch.size), None)
    for index, sketch in enumerate(sketches):
        if model and sketch.size and _clearness(sketch) >= _clearness(model):
            model = sketch
        else:
            sketches[index] = replace(sketch, model=model)
    return sketches


def _clearness(sheet: Sketch) -> int:
    return sum(roles_of(sheet.headings[first]).get(role, STATED) for role, (first, *_) in sheet.roles.items())


def _value(terms: Terms, row: int) -> str:
    return value_of({**terms, ROW: str(row + 1)} if row and OFF not in terms else terms)


def _loses_a_named_column(before: Sketch, after: Headed) -> bool:
    """Whoever names a column in a setting means the sheet as it is."""

    def is_lost(name: str) -> bool:
        if folded(name) in before.places:
            return folded(name) not in after.places
        return any(before.headings[at] and not any(after.headings[at : at + 1]) for at in before.named(name))

    return any(is_lost(name) for names in before.settings.column.values() for name in names.split("|"))
