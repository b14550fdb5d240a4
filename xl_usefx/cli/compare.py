"""`usefx compare`."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from xl_usefx import limits
from xl_usefx.cli.options import SettingsFlags, files_argument, settings_options, where_option
from xl_usefx.cli.terminal import progress, say, tell_about, warn
from xl_usefx.core.statuses import ALL
from xl_usefx.errors import UsefxError, printable
from xl_usefx.languages.catalogues import filled
from xl_usefx.messages import Message, joined, sentences, spoken, worded

if TYPE_CHECKING:
    from xl_usefx.district.comparing import Adjusted


@click.command()
@files_argument
@click.option(
    "--by", metavar="COLUMN", multiple=True, help="The groups to compare. Default: the files, or the clinics."
)
@click.option(
    "--adjust",
    metavar="TEXT",
    help='The columns to allow for, as in "method; parity"; or none. Default: method and age.',
)
@click.option("--reason", metavar="REASON", help="Count only the stops for this reason.")
@click.option(
    "--at",
    type=click.IntRange(1, limits.MONTHS),
    default=12,
    metavar="MONTH",
    help="The last month. Default: 12.",
)
@click.option(
    "--period",
    type=click.Choice(["year", "quarter", "month"]),
    default="year",
    help="For the trend in JSON. Default: year.",
)
@where_option
@click.option(
    "--format", "form", type=click.Choice(["table", "csv", "json"]), default="table", help="Default: table."
)
@settings_options
def compare(
    files: tuple[Path, ...],
    by: tuple[str, ...],
    adjust: str | None,
    reason: str | None,
    at: int,
    period: Any,
    where: str | None,
    form: str,
    settings: SettingsFlags,
) -> None:
    """Compare clinics like with like: their stops against those expected."""
    from dataclasses import replace

    from xl_usefx.cli.tables import csv_of
    from xl_usefx.district import comparing, trend
    from xl_usefx.district.counting import NO_CLINICS, clinics_heading
    from xl_usefx.functions.data import reason_of
    from xl_usefx.functions.district import trend_table

    with progress(Message("progress-rates", "Reading and counting")):
        study = replace(settings, by_file=settings.by_file or (not by and len(files) > 1)).read(files, where)
        tell_about(study)
        if not (headings := by or clinics_heading(study)):
            raise UsefxError(NO_CLINICS)
        found = comparing.compare_adjusted(study, headings, adjust, reason_of(reason, study, ALL), at)
    if form == "table":
        _print(found)
        say(found.explained)
        if study.cutoff:
            question = Message("overview-trend", "Do recent starters do better?")
            say(sentences(question, *trend.change_in_words(trend.change_of(study))))
    elif form == "csv":
        warn(found.explained)
        rows = ([*line.cells[:-1], worded(line.note)] for line in found.lines)
        click.echo(csv_of([comparing.HEADINGS, *rows]), nl=False)
    else:
        periods = trend_table(study, period, at)[1:] if study.cutoff else []
        document = {
            "month": at,
            "adjusted_for": found.adjusted_for,
            "groups": [
                _named((*comparing.HEADINGS, "variance"), [*line.cells, line.variance])
                for line in found.lines
            ],
            "trend": [
                _named(trend.HEADINGS, [None if cell == "" else cell for cell in row]) for row in periods
            ],
            "warnings": study.reading.warnings,
        }
        click.echo(json.dumps(document, ensure_ascii=False, indent=1).encode(errors="replace"))


def _named(headings: Sequence[str], cells: Sequence[object]) -> dict[str, object]:
    return {heading: None if cell != cell else cell for heading, cell in zip(headings, cells, strict=True)}


def _print(found: "Adjusted") -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table

    from xl_usefx.district.comparing import COLUMN_NAMES, VERDICT_NAMES

    def shown(number: float, places: int = 0) -> str:
        return filled(f"{{n:,.{places}f}}", {"n": number}, spoken()) if number == number else ""

    name, *figures, verdict = (printable(worded(heading)) for heading in COLUMN_NAMES)
    numbers = (Column(heading, justify="right", overflow="fold") for heading in figures)
    table = Table(Column(name, overflow="fold"), *numbers, verdict, box=box.SIMPLE_HEAD, show_edge=False)
    for line in found.lines:
        table.add_row(
            printable(worded(line.group)),
            *(shown(line.episodes), shown(line.observed), shown(line.expected, 1)),
            *(shown(each, 2) for each in (line.ratio, line.lower, line.upper)),
            worded(VERDICT_NAMES.get(line.verdict, "")),
        )
    Console(markup=False, highlight=False, emoji=False).print(table, "")
    for line in found.lines:
        if line.note:
            say(joined(": ", [line.group, line.note]))
