"""Reading a template's values, and holding them to the core."""

import re
from datetime import date, timedelta
from io import BytesIO
from random import Random
from zipfile import ZipFile

import numpy as np
import pytest
from openpyxl import load_workbook
from openpyxl.utils.datetime import to_excel

from tests.said import saying
from xl_usefx.core.counts import Counts
from xl_usefx.core.lifetable import LifeTable
from xl_usefx.core.paper_columns import COLUMNS, COUNTED, paper_columns
from xl_usefx.core.short_formulas import short_limits, short_se
from xl_usefx.core.statuses import STATUSES, label
from xl_usefx.reading.vocabulary.ordinal import months_later
from xl_usefx.workbooks.stored import stored_bytes
from xl_usefx.workbooks.templates.calculator.calculating import Calculator

REGISTER_HEADINGS = ["ID", "Method", "Start", "Last seen", "Stop", "Reason"]
REASONS = ["pregnancy", "planning", "no_need", "other", "change"]


def values_of(content):
    return load_workbook(BytesIO(content), data_only=True)


def finished(workbook):
    """The bytes of a workbook that a test has typed into."""
    return stored_bytes(workbook, Calculator(workbook).stored())


def without_values(content):
    """The same workbook with nothing stored, so that whoever opens it must calculate."""
    bare = BytesIO()
    with ZipFile(BytesIO(content)) as source, ZipFile(bare, "w") as target:
        for name in source.namelist():
            xml = re.sub(rb"(</f>|<f [^>]*/>)<v>[^<]*</v>", rb"\1", source.read(name))
            target.writestr(
                name, re.sub(rb' t="n" ?(/>|></c>)', rb"\1", xml)
            )  # IronCalc reads such a blank as 0
    return bare.getvalue()


def cells_named(book, name):
    ((sheet, cells),) = book.defined_names[name].destinations
    found = book[sheet][cells]
    return [cell for row in found for cell in row] if isinstance(found, tuple) else [found]


def named(book, name):
    return [cell.value for cell in cells_named(book, name)]


def all_values(book):
    return {
        (sheet.title, cell.coordinate): cell.value
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if cell.value not in (None, "")
    }


def near(numbers):
    return pytest.approx(numbers, abs=1e-9)


def assert_same_values(stored, calculated):
    ours, theirs = all_values(stored), all_values(calculated)
    assert ours.keys() == theirs.keys()
    assert not [value for value in theirs.values() if str(value).startswith(("#N/A", "#DIV", "#NUM", "Err:"))]
    for place, value in ours.items():
        if value != (other := theirs[place]):  # LibreOffice shows TODAY() as a date
            assert (to_excel(other) if isinstance(other, date) else other) == near(value), place


def assert_agrees(book, counts, exposure="half", confidence=0.95, lost=0.0):
    """All 54 columns, and every figure of the sheet Results."""
    columns = paper_columns(counts, exposure)
    length = len(named(book, "col_A"))
    for column in COLUMNS:
        shown, expected = named(book, f"col_{column.letter}"), columns[column.letter][:length].tolist()
        assert shown[: len(expected)] == near(expected), column.letter
        assert column.heading == saying("paper-column-ordinal-month") or not any(shown[len(expected) :]), (
            column.letter
        )
    folded = Counts.of(tuple(COUNTED.values()), np.transpose([columns[letter] for letter in COUNTED]))
    table = LifeTable(folded, exposure, confidence)
    rows = [[cell if cell != "" else None for cell in row] for row in book["Results"].values]
    tops = [top for top, row in enumerate(rows) if row[0] == "At the end of month"]
    assert len(tops) == 4
    for top in tops:
        month = rows[top][1]
        answerable = month and (month <= length or counts.months <= length)
        expected = _results(table, month, lost) if answerable else [[None] * 9] * 12
        first = [row[0] for row in rows].index("Continuation", top)
        for row, figures in zip(rows[first : first + 12], expected, strict=True):
            assert row[1:10] == near(figures), (month, row[0])


def _results(table, month, lost):
    total = table.gross("all").at(month)
    if not total.known:
        return [[None] * 9] * 12
    curves = [table.gross("all"), *map(table.net, REASONS), *map(table.gross, REASONS)]
    rows = [_row(at, at, total, lost) for at in (curve.at(month) for curve in curves)]
    continuing = _row(table.continuation().at(month), total, total, lost)
    continuing[6:8] = [limit if limit is None else 100 - limit for limit in continuing[7:5:-1]]
    return [continuing, *rows]


def _row(at, stopped, total, lost):
    short = [None, None]
    if total.events:
        short = [100 * x for x in short_limits(stopped.rate, stopped.events, total.rate, total.events, lost)]
    return [
        *(100 * figure for figure in (at.rate, at.se, at.lower, at.upper)),
        at.events,
        100 * short_se(stopped.rate, stopped.events, lost),
        *short,
        "Under 100 women" if at.unstable else None,
    ]


def made_up_rows(seed, women, stopping=0.5):
    """A sound register, with most dates at or near the end of a month."""
    chance, rows = Random(seed), [REGISTER_HEADINGS]
    for number in range(women):
        month_start = date(chance.choice([2019, 2020]), chance.randint(1, 12), 1)
        start = month_start - timedelta(chance.choice([0, 1, 1, 2, 3, 4, 17]))
        end = max(start, months_later(start, chance.randint(0, 40)) + timedelta(chance.randint(-2, 2)))
        stops = chance.random() < stopping
        reason = label(chance.choice(STATUSES[3:])) if stops else chance.choice([None, None, label("lost")])
        rows.append(
            [f"MADE-UP-{number}", chance.choice(["IUD", "Pill"]), start, end, end if stops else None, reason]
        )
    return rows


def made_up_records():
    """Follow-up records, typed in a clinic's own way. By hand, with the cutoff 1968-04-30: a pregnancy in
    month 7, a change in month 4, a user in month 11, a plan in month 17, and a woman who was not found."""
    cutoff = date(1968, 4, 30)
    records = [
        {5: date(1967, 5, 7), 12: "Sí", 14: "1967-11", 15: "same method"},
        {5: date(1967, 4, 20), 12: "n", 25: "no", 26: "1967-08", 27: "bleeding", 28: "y", 30: "yes"},
        {5: date(1967, 6, 11), 12: "no", 25: "yes"},
        {5: date(1965, 11, 7), 12: "no", 25: "no", 26: "1967-03", 27: "wants a baby"},
        {5: date(1966, 1, 3), 11: "refused", 36: None},
    ]
    numbers = [2, 5, 11, 12, 14, 15, 25, 26, 27, 28, 30, 36, 37]
    usual = {36: date(1968, 6, 3), 37: cutoff}
    rows = [[({2: f"MADE-UP-{n}"} | usual | each).get(i) for i in numbers] for n, each in enumerate(records)]
    return [[f"item_{number}" for number in numbers], *rows]


RECORDS_BY_HAND = {(7, "pregnancy"): 1, (4, "change"): 1, (11, "user"): 1, (17, "planning"): 1}


def tallied(counts):
    """The filled cells of a table of counts, by month and status."""
    return {(row + 1, counts.statuses[i]): n for (row, i), n in np.ndenumerate(counts.leaving) if n}


def silent_rows(seed, women, methods, coming=0.6, telling=0.5, days=1100):
    """A register in which a share of the women come back, and a share of those who stop say so."""
    chance, first, rows = Random(seed), date(2020, 1, 1), [REGISTER_HEADINGS]
    for number in range(women):
        begun = chance.randrange(days)
        used = min(int(chance.expovariate(1 / 500)), days - begun)
        start, end = first + timedelta(begun), first + timedelta(begun + used)
        ending = [chance.choice([None, start]), None, None]
        if chance.random() < coming:
            ending = [end, None, chance.choice([None] * 12 + [label("lost")])]
        if begun + used < days and chance.random() < telling:
            ending = [chance.choice([end, start, None]), end, label(chance.choice(STATUSES[3:]))]
        rows.append([f"MADE-UP-{number}", chance.choice(methods), start, *ending])
    return rows


# Each gives some case of the likely figure: its rows, its settings, and its case at month 12.
SILENT_CLINICS = {
    "supplies": (silent_rows(1, 90, ["DMPA", "Depo"]), {}, "likely"),
    "devices": (silent_rows(2, 90, ["IUD", "Implanon"], 0.2, days=1800), {"confidence": 0.9}, "likely"),
    "a mix": (
        silent_rows(3, 190, [*["Pill", "Jadelle", "NET-EN"] * 3, "LAM", "Sterilization", "Withdrawal", None]),
        {"exposure": "whole", "cutoff": date(2022, 5, 31)},
        "likely",
    ),
    "well followed": (silent_rows(4, 60, ["DMPA", "IUD"], 1, 1), {}, "ordinary"),
    "last seen not kept up": (silent_rows(5, 90, ["Pill"], 0.02, 0.2), {}, "at most"),
    "no removals": (silent_rows(6, 90, ["IUD", "Implant", "Pill"], 0.3, 0.03), {}, "at most"),
    "no method": (silent_rows(7, 95, [None, "Withdrawal"], 0.3), {}, "range"),
    "none has a figure": (silent_rows(8, 60, [None, "IUD"], 0.5, 0.05), {}, "at most"),
}
