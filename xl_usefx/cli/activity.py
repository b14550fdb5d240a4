"""`usefx activity`."""

import json
import sys
from contextlib import nullcontext, redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING

import click

from xl_usefx.cli.options import (
    PATH,
    SettingsFlags,
    files_argument,
    settings_options,
    usage_error,
    where_option,
)
from xl_usefx.cli.terminal import as_warning, progress, say, tell_about, warn
from xl_usefx.cli.writing import check_workbook_name, pdf_option, write_workbook
from xl_usefx.errors import printable
from xl_usefx.messages import Message, worded

if TYPE_CHECKING:
    from xl_usefx.clinic.activity import Activity


@click.command()
@files_argument
@click.option(
    "--period", type=click.Choice(["month", "quarter", "year"]), default="month", help="Default: month."
)
@click.option("--format", "form", type=click.Choice(["table", "csv", "json"]), help="Default: table.")
@click.option(
    "-o", "--output", type=PATH, metavar="OUT.xlsx", help="A workbook to write, with pages to print."
)
@where_option
@pdf_option
@settings_options
def activity(
    files: tuple[Path, ...],
    period: str,
    form: str | None,
    output: Path | None,
    where: str | None,
    pdf: bool,
    settings: SettingsFlags,
) -> None:
    """Count new users, revisits, stops and users, for each month."""
    from xl_usefx.cli.tables import csv_of
    from xl_usefx.clinic.activity import HEADINGS, activity_of
    from xl_usefx.clinic.uses import without_talk_of_rates

    if output:
        check_workbook_name(output, files, settings, pdf)
    elif pdf:
        raise usage_error(Message("activity-pdf-needs-output", "--pdf needs a workbook. Add -o OUT.xlsx"))
    with progress(Message("progress-rates", "Reading and counting")):
        studies = settings.read_each(files, where)
        found = activity_of(studies, period)
    for study in studies.values():
        tell_about(without_talk_of_rates(study))
    for note in (*map(as_warning, found.cautions), *found.notes):
        warn(note)
    if output:
        from xl_usefx.workbooks.clinic.activity import workbook_of

        # With --format, the figures are all that is printed.
        with redirect_stdout(sys.stderr) if form else nullcontext():
            write_workbook(output, workbook_of(found), pdf)
    if form == "csv":
        click.echo(csv_of([HEADINGS, *found.rows()]), nl=False)
    elif form == "json":
        rows = [dict(zip(HEADINGS, row, strict=True)) for row in found.rows()]
        click.echo(
            json.dumps(
                {"cutoff": str(found.last_day), "activity": rows, "notes": [*found.cautions, *found.notes]},
                indent=1,
            )
        )
    elif form or not output:
        _print(found)


def _print(found: "Activity") -> None:
    """The totals of the last periods."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    from xl_usefx.clinic.activity import MEASURES, PERIOD

    table, known = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True), found.known
    for heading in (PERIOD, *(label for label, shown in zip(MEASURES.values(), known, strict=True) if shown)):
        words = printable(worded(heading))
        table.add_column(Text(words), justify="right", min_width=max(map(len, words.split())))
    for period, counts in list(zip(found.periods, found.counts[:, 0, 0, known].tolist(), strict=True))[-12:]:
        table.add_row(period, *(f"{round(n, 1):.10g}" if n == n else "-" for n in counts))
    Console().print(table, crop=False)
    say(Message("activity-more", "For each method and age, add -o OUT.xlsx or --format csv."))
