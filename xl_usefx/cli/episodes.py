"""`usefx episodes`."""

from pathlib import Path

import click

from xl_usefx.cli.calls import tell_about_calls
from xl_usefx.cli.options import (
    PATH,
    SettingsFlags,
    calls_option,
    files_argument,
    settings_options,
    usage_error,
    where_option,
)
from xl_usefx.cli.terminal import as_warning, progress, say, tell_about, warn
from xl_usefx.cli.writing import tell_kept
from xl_usefx.messages import Message, pasted, worded
from xl_usefx.output import write_outputs


@click.command()
@files_argument
@click.option("-o", "--output", required=True, type=PATH, metavar="EPISODES", help="A .csv or .xlsx file.")
@where_option
@calls_option
@settings_options
def episodes(
    files: tuple[Path, ...], output: Path, where: str | None, calls: Path | None, settings: SettingsFlags
) -> None:
    """Write a row for each episode of use, with no names, for R or Stata."""
    form = output.suffix.casefold()
    if form not in (".csv", ".xlsx"):
        raise usage_error(
            Message(
                "episodes-name",
                "The name of a file of episodes must end in .csv or .xlsx. Change the name {file}.",
                file=pasted(str(output)),
            )
        )
    beside = output.with_name(f"{output.stem}-dictionary.csv")
    settings.protect((*files, *filter(None, [calls])), output, *[beside] * (form == ".csv"))
    from xl_usefx.cli.tables import csv_of
    from xl_usefx.research.episode_table import episode_table
    from xl_usefx.research.out_of_sight import how_counted

    with progress(Message("progress-rates", "Reading and counting")):
        study = settings.read(files, where, calls)
        table = episode_table(study)
        if form == ".csv":
            dictionary = [list(map(worded, row)) for row in table.dictionary]
            contents = {output: csv_of(table.rows), beside: csv_of(dictionary)}
        else:
            from xl_usefx.workbooks.research.episodes import episodes_bytes

            contents = {output: episodes_bytes(table)}
    tell_about(study)
    tell_about_calls(study)
    for note in table.notes:
        warn(note)
    if counted := how_counted(study):
        warn(as_warning(counted))
    for path, kept in write_outputs(contents).items():
        tell_kept(path, kept)
        say(Message("wrote", "Wrote {file}.", file=pasted(click.format_filename(path))))
