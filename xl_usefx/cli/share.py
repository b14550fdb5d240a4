"""`usefx share`."""

from pathlib import Path

import click

from xl_usefx.cli.options import PATH, SettingsFlags, files_argument, settings_options, where_option
from xl_usefx.cli.terminal import as_warning, progress, say, tell_about, warn
from xl_usefx.cli.writing import check_workbook_name, write_workbook
from xl_usefx.messages import Message


@click.command()
@files_argument
@click.option(
    "-o", "--output", required=True, type=PATH, metavar="SHARE.xlsx", help="Name it after your clinic."
)
@where_option
@settings_options
def share(files: tuple[Path, ...], output: Path, where: str | None, settings: SettingsFlags) -> None:
    """Write a file of counts alone, with no names, to send to the district."""
    from xl_usefx.district.counting import clinics_heading
    from xl_usefx.district.share_file import SMALL_COUNTS, share_of
    from xl_usefx.workbooks.district.share import workbook_bytes

    check_workbook_name(output, files, settings)
    with progress(Message("progress-rates", "Reading and counting")):
        study = settings.read(files, where)
        counts = share_of(study)
        content = workbook_bytes(counts)
    tell_about(study)
    if counts.unnamed:
        own_words = Message(
            "share-own-words",
            "{n:,} row has a method or a reason in your own words. The file calls it “other”.",
            "{n:,} rows have a method or a reason in your own words. The file calls them “other”.",
            n=counts.unnamed,
        )
        warn(as_warning(own_words))
    if clinics_heading(study):
        several = Message(
            "share-several-clinics",
            "The data has several clinics, and this file counts them as one. For a file of each, use --where",
        )
        warn(as_warning(several))
    write_workbook(output, content)
    say(SMALL_COUNTS)
