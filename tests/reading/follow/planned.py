"""Tiny made-up tables, followed under a plan that is stated whole, so that nothing is inferred.

A table is typed as "id,start; a,@31". "@31" is the date 31 days after 1 January 2022, and "=2022-02-01" is that
date too. A heading that is the name of a part plays it.
"""

import re
from dataclasses import replace
from datetime import date, timedelta

from xl_usefx.reading.follow.following import Tables, episodes_of
from xl_usefx.reading.follow.layouts.undoing import rewritten
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.grid.cells import Grid, grid_of, text_of
from xl_usefx.reading.plan.notes import Caution, Fact, Word
from xl_usefx.reading.plan.text import given_in, settings_of
from xl_usefx.reading.vocabulary.headings import ROLES

FIRST = date(2022, 1, 1)


def day(number):
    return FIRST + timedelta(number)


def days(ordinals):
    """As days after the first; None for no date."""
    return [int(each) - FIRST.toordinal() if each else None for each in ordinals]


def cell(text):
    if text[:1] in ("@", "="):
        return day(int(text[1:])) if text[0] == "@" else date.fromisoformat(text[1:])
    return float(text) if re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?", text) else text


def grid(text, **marks):
    if isinstance(text, Grid):
        return text
    return replace(grid_of([list(map(cell, row.strip().split(","))) for row in text.split(";")]), **marks)


def shown(made):
    return made and "; ".join(",".join(map(text_of, made.row(row))).rstrip(",") for row in range(made.height))


def cells(column):
    return [column[row] for row in range(len(column.codes))]


def laid(name, value, text, **marks):
    """A table after one layout; None if that does not fit."""
    return shown(rewritten(grid(text, **marks), name, value, {}))


def table(kind, text, settings="", **more):
    made = grid(text)
    given = given_in({"kind": kind, "header": 1, "table": "data"}) | given_in(settings) | given_in(more)
    headings = made.row(min(int(given["header"]), made.height) - 1)
    parts = {f"column.{each}": each for each in headings if each in ROLES}
    return Tables().of(made, settings_of(parts | given))


def ledger_for(kind, *sheets, settings=""):
    """A sheet may be a pair: its table, and settings of its own."""
    pairs = [each if isinstance(each, tuple) else (each, "") for each in sheets]
    tables = tuple(table(kind, text, given_in(settings) | given_in(own)) for text, own in pairs)
    return Ledger(Pool(tables, settings_of(given_in(settings))))


def follow(kind, *sheets, settings="", cutoff=None):
    given = given_in(settings) | ({} if cutoff is None else given_in({"cutoff": day(cutoff)}))
    ledger = ledger_for(kind, *sheets, settings=given)
    return ledger, episodes_of(ledger)


def statuses(episodes):
    return [[*episodes.statuses, "entering"][code] for code in episodes.status]


def spans(episodes):
    """Each episode's start, end and status."""
    return list(
        zip(days(episodes.dates.start.day), days(episodes.dates.end.day), statuses(episodes), strict=True)
    )


def problems(ledger):
    """Each fault's code, and its rows."""
    return [(problem.fault.code, *problem.rows) for problem in ledger.problems]


def fates(ledger):
    return [ledger.fates[fate].code for fate in ledger.fate]


def warnings(ledger):
    return [note.text for note in ledger.notes if isinstance(note, Caution)]


def told(ledger):
    return [note.text for note in ledger.notes if isinstance(note, Fact)]


def words(ledger):
    return [(note.text, note.meaning, note.rows) for note in ledger.notes if isinstance(note, Word)]


_SHORT = {"r": "reason", "q": "quantity", "t": "visit_type", "a": "appointment", "s": "status"}


def log(text):
    """A log from "0 DMPA; 91 Pill q=2 r=side_effects". A visit with no day has a dash. The id is a, unless given."""
    rows = []
    for visit in text.split(";"):
        when, *rest = visit.split()
        row = {
            "visit_date": "" if when == "-" else when if "/" in when else f"@{when}",
            "id": "a",
            "method": "",
        }
        for name, _, value in (each.replace("_", " ").rpartition("=") for each in rest):
            row[_SHORT.get(name, name.replace(" ", "_")) or "method"] = value
        rows.append(row)
    headings = list({name: None for row in rows for name in row})
    return ";".join(map(",".join, [headings, *([row.get(name, "") for name in headings] for row in rows)]))
