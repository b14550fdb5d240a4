"""Hazard ratios as a table for people, or as CSV or JSON for programs."""

import json
from dataclasses import asdict
from math import isnan

from xl_usefx.cli.tables import csv_of
from xl_usefx.errors import printable
from xl_usefx.messages import joined, sentences, worded
from xl_usefx.research import hazard_words as words
from xl_usefx.research.hazard_table import HEADINGS, hazard_rows
from xl_usefx.research.hazards import HazardRatios
from xl_usefx.version import VERSION


def as_csv(found: HazardRatios) -> bytes:
    return csv_of([HEADINGS, *hazard_rows(found)])


def as_json(found: HazardRatios) -> bytes:
    whole = ("reason", "episodes", "stops", "left_out", "strata", "robust", "clusters", "log_likelihood")
    document = {
        "version": VERSION,
        **{name: getattr(found, name) for name in whole},
        "ratios": [dict(zip(HEADINGS, map(_or_null, row), strict=True)) for row in hazard_rows(found)],
        "proportional": {name: _or_null(value) for name, value in asdict(found.proportional).items()},
        "warnings": found.all_warnings,
    }
    return (json.dumps(document, ensure_ascii=False, indent=1) + "\n").encode(errors="replace")


def _or_null(value: float | str) -> float | str | None:
    return None if isinstance(value, float) and isnan(value) else value


def print_table(found: HazardRatios) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table

    headings = [words.EPISODES, words.STOPS, words.RATIO, words.limits_heading(found.confidence), "p"]
    table = Table(
        Column(_shown(words.FACTOR), overflow="fold"),
        *(Column(_shown(heading), justify="right") for heading in headings),
        box=box.SIMPLE_HEAD,
        show_edge=False,
        pad_edge=False,
        collapse_padding=True,
    )
    for term in found.terms:
        table.add_row(_shown(term.name), *[""] * 4, _shown(words.shown_p(term.wald.p)), style="bold")
        for each in filter(None, (term.reference, *term.ratios)):
            cells = [joined("", ["  ", each.level or words.unit_of(term)])]
            cells += [words.shown_count(n) for n in (each.episodes, each.stops)]
            if each is term.reference:
                cells += ["1", words.REFERENCE]
            else:
                cells += [words.shown_ratio(each), words.shown_limits(each), words.shown_p(each.p)]
            table.add_row(*map(_shown, cells))
    console = Console(markup=False, highlight=False, emoji=False)
    console.print(_shown(words.title_of(found)), style="bold")
    console.print(table, "")
    console.print(
        _shown(sentences(words.about_model(found), words.about_check(found), found.out_of_sight, found.doubt))
    )
    if found.likely:
        console.print()
        print_table(found.likely)


def _shown(text: str) -> str:
    return printable(worded(text))
