"""Noticing that a sheet holds several tables."""

from itertools import pairwise

import numpy as np

from xl_usefx.messages import Message, listed, quoted
from xl_usefx.reading.follow.layouts.blocks import later_headers, lone_cells, method_in
from xl_usefx.reading.follow.layouts.terms import Headed
from xl_usefx.reading.grid.cells import Column, column_letter
from xl_usefx.reading.infer.layouts.sketch import Found, Sketch
from xl_usefx.reading.vocabulary.lookup import folded, meaning_of


def side_by_side(sheet: Sketch) -> Found | None:
    """The header begins again further along, and each part of it has its own date and two other headings."""
    starts = next(iter(sheet.places.values()), [])
    keys = next(filter(None, map(sheet.roles.get, ("start", "visit_date", "month", "stop"))), [])
    if len(starts) < 2 or not keys:
        return None
    spans = [range(start, end) for start, end in pairwise([*starts, sheet.width])]
    first, *later = ({folded(sheet.headings[index]) for index in span} - {""} for span in spans)
    if any(len(first & each) < max(2, len(first | each) / 2) for each in later):
        return None
    if not all(any(key in span for key in keys) for span in spans):
        return None
    letters = list(map(column_letter, starts))
    told = Message(
        "layout-side-by-side",
        "There are tables side by side, which begin in columns {columns}.",
        columns=listed(letters, "and"),
    )
    found = Found(dict.fromkeys(letters, ""), told)
    if "id" in sheet.roles or not sheet.headings[starts[1] - 1]:
        return found
    apart = Message("layout-tables-apart", "The tables side by side are about different women.")
    return found.unless(Message("layout-row-is-one-woman", "Each whole row is about one woman."), apart)


def new_order(sheet: Sketch) -> Found | None:
    def has_a_heading_below(column: Column) -> bool:
        words = (cell for cell in column.values if isinstance(cell, str) and not cell[-1].isdigit())
        its_own = (column.codes[sheet.row + 1 :] == column.codes[sheet.row]).any()
        return bool(its_own) or sum(folded(word) in sheet.places for word in words) > 1

    def is_moved(row: int) -> bool:
        places = Headed(sheet.grid, row).places
        return any(index not in sheet.places.get(heading, [index]) for heading, (index, *_) in places.items())

    # A column of dates has few values and no other words, so this first look is quick.
    dates = map(sheet.column, (*sheet.dates, *sheet.roles.get("month", ())))
    rows = list(filter(is_moved, later_headers(sheet))) if any(map(has_a_heading_below, dates)) else []
    if not rows:
        return None
    told = Message(
        "layout-new-order",
        "Row {row} has the headings in a new order. The cells below it are matched by their headings.",
        row=int(sheet.grid.own_rows(np.array(rows))[0]) + 1,
    )
    return Found({"by headings": ""}, told)


def sections(sheet: Sketch) -> Found | None:
    column = sheet.playing("method")
    named = sheet.settings.column.get("method", "Method") != "Method"
    if sheet.parts < 2 or (named if column is None else sheet.sample(column)):
        return None
    titles = [(row, name) for row, cell in zip(*lone_cells(sheet), strict=True) if (name := method_in(cell))]
    methods = {meaning_of(method, "methods"): method for _, method in titles}
    first_data = next((row for row in range(sheet.row + 1, sheet.grid.height) if sheet.filled[row] > 1), 0)
    if not titles or titles[0][0] > first_data or titles[-1][0] < sheet.row:
        return None
    told = Message(
        "layout-sections",
        "There is a section for each method: {methods}.",
        methods=listed(map(quoted, methods.values()), "and"),
    )
    return Found({"column": "Method" if column is None else sheet.headings[column]}, told)
