"""`usefx report`."""

from importlib import import_module
from pathlib import Path

import click

from xl_usefx.cli.calls import tell_about_calls
from xl_usefx.cli.options import (
    PATH,
    Request,
    SettingsFlags,
    at_option,
    by_option,
    calls_option,
    files_argument,
    settings_options,
    usage_error,
    where_option,
)
from xl_usefx.cli.terminal import discreetly, progress, tell_about
from xl_usefx.cli.writing import check_workbook_name, pdf_option, write_workbook
from xl_usefx.messages import Message


@click.command()
@files_argument
@click.option(
    "-o", "--output", required=True, type=PATH, metavar="REPORT.xlsx", help="The workbook to write."
)
@click.option(
    "--for",
    "reader",
    type=click.Choice(["clinic", "district", "study"]),
    help="Who will read it: one page for a clinic's wall, a district's clinics side by side, or a study's tables.",
)
@click.option(
    "--factors", metavar="TEXT", help='With --for study: the columns for hazard ratios, as in "method; Age".'
)
@by_option
@at_option("those of 6,12,24,36 that the data reaches")
@where_option
@calls_option
@pdf_option
@settings_options
def report(
    files: tuple[Path, ...],
    output: Path,
    reader: str | None,
    factors: str | None,
    by: tuple[str, ...],
    at: tuple[int, ...] | None,
    where: str | None,
    calls: Path | None,
    pdf: bool,
    settings: SettingsFlags,
) -> None:
    """Write a report of sentences, rates, charts and tables."""
    check_workbook_name(output, (*files, *filter(None, [calls])), settings, pdf)
    if factors and reader != "study":
        raise usage_error(Message("factors-need-study", "--factors needs --for study."))
    if reader:
        request = Request(files, by, at, where, calls, factors, settings)
        write_workbook(output, import_module(f"xl_usefx.cli.report_for_{reader}").report_for(request), pdf)
        return
    with progress(Message("progress-report", "Reading and writing the report")):
        from xl_usefx.reading.grid.files.calamine_run import meanwhile

        meanwhile.set(lambda: _get_ready(bool(by)))
        study = settings.read(files, where, calls)
        from xl_usefx.workbooks.report.book import report_bytes

        with discreetly(study):
            content = report_bytes(study, by, at)
    tell_about(study)
    tell_about_calls(study)
    write_workbook(output, content, pdf)


def _get_ready(for_groups: bool) -> None:
    from xl_usefx.reading.vocabulary.headings import prepare_word_lists

    prepare_word_lists()
    import_module("xl_usefx.workbooks.report.book")
    if for_groups:
        import_module("xl_usefx.core.special")
