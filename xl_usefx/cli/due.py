"""`usefx due`."""

from codecs import BOM_UTF8
from pathlib import Path

import click

from xl_usefx.cli.options import (
    PATH,
    SettingsFlags,
    files_argument,
    settings_options,
    usage_error,
    where_option,
    wrong_call,
)
from xl_usefx.cli.terminal import as_warning, progress, say, tell_about, warn
from xl_usefx.cli.writing import check_workbook_name, pdf_option, write_file, write_workbook
from xl_usefx.messages import Message, pasted


@click.command()
@files_argument
@click.option(
    "-o", "--output", required=True, type=PATH, metavar="DUE.xlsx", help="The list to write: .xlsx or .csv."
)
@click.option("--as-of", metavar="DATE", help="The date of the list. Default: today.")
@click.option(
    "--days",
    type=click.IntRange(0, 366),
    default=14,
    metavar="N",
    help="How many days to look ahead. Default: 14.",
)
@where_option
@pdf_option
@settings_options
def due(
    files: tuple[Path, ...],
    output: Path,
    as_of: str | None,
    days: int,
    where: str | None,
    pdf: bool,
    settings: SettingsFlags,
) -> None:
    """Write a list of the women who are due, late or overdue."""
    from xl_usefx.cli.tables import csv_of
    from xl_usefx.clinic.due import day_of_list, due_list, joined_lists
    from xl_usefx.clinic.uses import without_talk_of_rates
    from xl_usefx.reading.plan.text import settings_of
    from xl_usefx.workbooks.clinic.due import (
        CONFIDENTIAL,
        counted,
        refuse_to_replace_writing,
        workbook_of,
    )

    as_csv = output.suffix.casefold() == ".csv" and not pdf
    if as_csv:
        settings.protect(files, output)
    elif pdf or output.suffix.casefold() == ".xlsx":
        check_workbook_name(output, files, settings, pdf)
    else:
        raise usage_error(
            Message(
                "due-output-name",
                "The list's name must end in .xlsx or .csv. Change the name {file}.",
                file=pasted(str(output)),
            )
        )
    with wrong_call():
        day = day_of_list(as_of, "--as-of", settings_of(settings.given()))
    refuse_to_replace_writing(output)
    with progress(Message("progress-calls", "Reading and listing")):
        studies = settings.read_each(files, where)
        found = joined_lists({name: due_list(study, day, days) for name, study in studies.items()})
        # Excel needs the mark to show the accents in names.
        content = BOM_UTF8 + csv_of(found.table()) if as_csv else workbook_of(found)
    for study in studies.values():
        tell_about(without_talk_of_rates(study))
    for caution in found.cautions:
        warn(as_warning(caution))
    say(Message("due-as-of", "As of {as_of}:", as_of=found.as_of))
    for sentence in counted(found):
        say(sentence)
    if as_csv:
        write_file(output, content)
    else:
        write_workbook(output, content, pdf)
    say(CONFIDENTIAL)
