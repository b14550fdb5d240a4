"""`usefx rates`."""

from pathlib import Path

import click

from xl_usefx.cli.calls import tell_about_calls
from xl_usefx.cli.options import (
    SettingsFlags,
    at_option,
    by_option,
    calls_option,
    files_argument,
    settings_options,
    where_option,
)
from xl_usefx.cli.terminal import as_warning, progress, tell_about, warn
from xl_usefx.core.statuses import ALL
from xl_usefx.messages import Message


@click.command()
@files_argument
@by_option
@at_option("12")
@click.option(
    "--reason",
    "reasons",
    multiple=True,
    metavar="REASON",
    help='A further reason to give, such as in_need, switched or "change|other". Repeat it for more.',
)
@where_option
@calls_option
@click.option(
    "--format", "form", type=click.Choice(["table", "csv", "json"]), default="table", help="Default: table."
)
@settings_options
def rates(
    files: tuple[Path, ...],
    by: tuple[str, ...],
    at: tuple[int, ...] | None,
    reasons: tuple[str, ...],
    where: str | None,
    calls: Path | None,
    form: str,
    settings: SettingsFlags,
) -> None:
    """Print continuation, net and gross rates per 100 women."""
    from xl_usefx.cli import rate_formats
    from xl_usefx.functions.data import reason_of
    from xl_usefx.study.bands import bands_chosen
    from xl_usefx.study.groups import headings_in

    months = at or (12,)
    with progress(Message("progress-rates", "Reading and counting")):
        study = settings.read(files, where, calls)
        groups = {ALL: study, **(study.by(by) if by else {})}
        lines = rate_formats.rate_lines(groups, months, [reason_of(text, study) for text in reasons])
        figures = rate_formats.likely_figures(groups if form != "csv" else {ALL: study}, months)
    own = [figures[ALL, month] for month in months]
    tell_about(rate_formats.with_warnings_that_matter(study, own))
    for sentence in bands_chosen(study.ledger, study.episodes, headings_in(by, study.ledger.pool), False):
        warn(sentence)
    tell_about_calls(study, groups)
    for sentence in rate_formats.about_sight(study, own, form != "table"):
        warn(as_warning(sentence))
    if form == "table":
        rate_formats.print_tables(lines, groups, figures)
    else:
        text = rate_formats.as_csv(lines) if form == "csv" else rate_formats.as_json(lines, groups, figures)
        click.echo(text.encode(errors="replace"), nl=False)
