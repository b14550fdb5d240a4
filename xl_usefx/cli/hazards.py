"""`usefx hazards`."""

from collections.abc import Callable
from pathlib import Path

import click

from xl_usefx.cli.calls import tell_about_calls
from xl_usefx.cli.options import (
    Command,
    SettingsFlags,
    calls_option,
    files_argument,
    settings_options,
    where_option,
)
from xl_usefx.cli.terminal import as_warning, discreetly, fit_to_send, progress, tell_about, warn
from xl_usefx.core.statuses import ALL
from xl_usefx.messages import Message


def factors_option(required: bool) -> Callable[[Command], Command]:
    return click.option(
        "--factors",
        required=required,
        metavar="TEXT",
        help='The columns for hazard ratios, as in "method; Age".',
    )


def reason_option(help: str) -> Callable[[Command], Command]:
    return click.option("--reason", metavar="REASON", help=help)


@click.command()
@files_argument
@factors_option(required=True)
@reason_option("Count only stops for this reason, such as side_effects. Default: any stop.")
@where_option
@calls_option
@click.option(
    "--format", "form", type=click.Choice(["table", "csv", "json"]), default="table", help="Default: table."
)
@settings_options
def hazards(
    files: tuple[Path, ...],
    factors: str,
    reason: str | None,
    where: str | None,
    calls: Path | None,
    form: str,
    settings: SettingsFlags,
) -> None:
    """Print hazard ratios of stopping, by Cox's model."""
    from xl_usefx.cli import hazard_formats
    from xl_usefx.functions.data import reason_of
    from xl_usefx.research.hazards import hazard_ratios

    with progress(Message("progress-rates", "Reading and counting")):
        study = settings.read(files, where, calls)
        with discreetly(study):
            found = hazard_ratios(study, factors, reason_of(reason, study, ALL))
    tell_about(study)
    tell_about_calls(study)
    for warning in fit_to_send(study, list(map(as_warning, found.all_warnings))):
        warn(warning)
    if form == "table":
        hazard_formats.print_table(found)
    else:
        click.echo(hazard_formats.as_csv(found) if form == "csv" else hazard_formats.as_json(found), nl=False)
