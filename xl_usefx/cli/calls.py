"""`usefx calls`."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import click

from xl_usefx.cli.options import PATH, SettingsFlags, files_argument, settings_options, where_option
from xl_usefx.cli.terminal import as_warning, progress, say, tell_about, warn
from xl_usefx.cli.writing import check_workbook_name, pdf_option, write_workbook
from xl_usefx.messages import Message, sentences

if TYPE_CHECKING:
    from xl_usefx.study.study import Study


@click.command()
@files_argument
@click.option("-o", "--output", required=True, type=PATH, metavar="CALLS.xlsx", help="The workbook to write.")
@click.option(
    "--sample", type=click.IntRange(1), metavar="N", help="Draw this many women at random. Default: list all."
)
@click.option("--seed", type=click.IntRange(0), metavar="N", help="Another number draws another sample.")
@click.option(
    "--month",
    type=click.IntRange(1),
    default=12,
    metavar="N",
    help="The month of the figure that the calls are for. Default: 12.",
)
@where_option
@pdf_option
@settings_options
def calls(
    files: tuple[Path, ...],
    output: Path,
    sample: int | None,
    seed: int | None,
    month: int,
    where: str | None,
    pdf: bool,
    settings: SettingsFlags,
) -> None:
    """Write a list of the women to call, who are overdue or out of sight."""
    from xl_usefx.study.calls.listing import call_list
    from xl_usefx.workbooks.calls import refuse_to_replace_answers, workbook_of

    check_workbook_name(output, files, settings, pdf)
    refuse_to_replace_answers(output)
    settings.refuse_district(files)
    with progress(Message("progress-calls", "Reading and listing")):
        study = settings.read(files, where)
        to_call = call_list(study, sample, seed, month)
        content = workbook_of(to_call)
    tell_about(study)
    say(sentences(*to_call.sentences()))
    write_workbook(output, content, pdf)
    if len(to_call.listed):
        say(
            Message(
                "after-call-list",
                "The list is private: keep it in the clinic. Fill it in, then give it to usefx report with --calls.",
            )
        )


def tell_about_calls(study: "Study", groups: "Mapping[str, Study] | None" = None) -> None:
    from xl_usefx.study.calls.sentences import calls_cautions, calls_sentences

    if told := calls_sentences(study):
        warn(sentences(*told))
    for caution in calls_cautions(study, groups):
        warn(as_warning(caution))
