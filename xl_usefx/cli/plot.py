"""`usefx plot`."""

import sys
from importlib.util import find_spec
from pathlib import Path

import click

from xl_usefx.cli.calls import tell_about_calls
from xl_usefx.cli.hazards import factors_option, reason_option
from xl_usefx.cli.options import (
    PATH,
    SettingsFlags,
    at_option,
    calls_option,
    files_argument,
    settings_options,
    usage_error,
    where_option,
)
from xl_usefx.cli.terminal import as_warning, discreetly, progress, tell_about, warn
from xl_usefx.cli.writing import write_file
from xl_usefx.messages import Message, bad_input, pasted

_FORMS = ("png", "svg", "pdf")


@click.command()
@files_argument
@click.option("-o", "--output", required=True, type=PATH, metavar="FIGURE", help="A .png, .svg or .pdf file.")
@click.option("--by", metavar="COLUMN", multiple=True, help="Draw a curve for each value of this column.")
@reason_option("Draw this reason's net rate, and not continuation.")
@factors_option(required=False)
@at_option("even steps, as far as the data reaches")
@click.option(
    "--width", type=click.IntRange(70, 300), default=85, metavar="MM", help="Default: 85, a journal's column."
)
@click.option("--likely", is_flag=True, help="Allow for the women out of sight, as the likely figure does.")
@where_option
@calls_option
@settings_options
def plot(
    files: tuple[Path, ...],
    output: Path,
    by: tuple[str, ...],
    reason: str | None,
    factors: str | None,
    at: tuple[int, ...] | None,
    width: int,
    likely: bool,
    where: str | None,
    calls: Path | None,
    settings: SettingsFlags,
) -> None:
    """Draw curves with numbers at risk; or with --factors, hazard ratios."""
    settings.protect((*files, *filter(None, [calls])), output)
    form = output.suffix.casefold().removeprefix(".")
    if form not in _FORMS:
        raise usage_error(
            Message(
                "figure-name",
                "The name of a figure must end in .png, .svg or .pdf. Change the name {file}.",
                file=pasted(str(output)),
            )
        )
    if factors is not None and (by or at):
        raise usage_error(
            Message(
                "figure-one-kind",
                "--factors draws hazard ratios, and --by and --at are for curves. Make one figure at a time.",
            )
        )
    if not find_spec("matplotlib"):
        raise bad_input(
            "figure-needs-matplotlib",
            "A figure needs matplotlib, which is not installed. To get it, run: {command}",
            command=pasted(f'"{sys.executable}" -m pip install matplotlib'),
        )
    from xl_usefx.core.statuses import ALL
    from xl_usefx.functions.data import reason_of
    from xl_usefx.workbooks.research.figures import Look, curves_of, forest_of

    look = Look(form, width, likely)
    with progress(Message("progress-figure", "Reading and drawing")):
        study = settings.read(files, where, calls)
        with discreetly(study):
            if factors is None:
                content, warnings = curves_of(study, by, reason and reason_of(reason, study), at, look)
            else:
                content, warnings = forest_of(study, factors, reason_of(reason, study, ALL), look)
    tell_about(study)
    tell_about_calls(study)
    for warning in warnings:
        warn(as_warning(warning))
    write_file(output, content)
