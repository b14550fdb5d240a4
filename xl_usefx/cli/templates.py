"""`usefx template`."""

from pathlib import Path

import click

from xl_usefx import limits
from xl_usefx.cli.options import PATH, SettingsFlags, settings_options, usage_error, where_option, wrong_call
from xl_usefx.cli.terminal import as_warning, progress, tell_about, warn
from xl_usefx.cli.writing import check_workbook_name, pdf_option, write_workbook
from xl_usefx.lambdas import request as lambdas
from xl_usefx.messages import Message
from xl_usefx.workbooks.templates.names import PAGE_SIZES, TEMPLATES, check_request, template_bytes

ALL_TEMPLATES = TEMPLATES | {lambdas.NAME: lambdas.PURPOSE}
_NAMES = "\b\nNAME is one of:\n" + "\n".join(
    f"  {name:14}{purpose}" for name, purpose in ALL_TEMPLATES.items()
)


@click.command(help=f"Write a workbook that needs no macro and no add-in.\n\n{_NAMES}")
@click.argument("name", metavar="NAME", type=click.Choice(list(ALL_TEMPLATES), case_sensitive=False))
@click.option("-o", "--output", required=True, type=PATH, metavar="OUT.xlsx", help="The workbook to write.")
@click.option(
    "--fill",
    "files",
    multiple=True,
    type=PATH,
    metavar="FILE",
    help="Data to put into it. Give --fill again to pool several files.",
)
@click.option(
    "--length",
    type=click.IntRange(1, limits.MONTHS),
    metavar="MONTHS",
    help="The months in its tables. Default: 60, or as many as the data has; 24 for paper.",
)
@pdf_option
@click.option(
    "--page", type=click.Choice(list(PAGE_SIZES), case_sensitive=False), default="a4", help="Default: a4."
)
@where_option
@settings_options
def template(
    name: str,
    output: Path,
    files: tuple[Path, ...],
    length: int | None,
    pdf: bool,
    page: str,
    where: str | None,
    settings: SettingsFlags,
) -> None:
    check_workbook_name(output, files, settings, pdf)
    if not files and (where or settings.given().keys() - {"language"}):
        raise usage_error(
            Message(
                "settings-without-fill",
                "--where and the settings say how to read --fill. Give --fill, or leave them out.",
            )
        )
    with wrong_call():
        if name == lambdas.NAME:
            lambdas.check_request(length, pdf)
        else:
            check_request(name, length, bool(files), page)
    with progress(Message("making-template", "Making the template")):
        settings.refuse_district(files)
        study = settings.read(files, where) if files else None
        if name == lambdas.NAME:
            from xl_usefx.lambdas.workbook import formulas_bytes

            content = formulas_bytes(study, page)
        else:
            content = template_bytes(name, length, study, page)
    if study:
        from xl_usefx.workbooks.templates.building import lost_in_template

        tell_about(study)
        if lost := lost_in_template(study, name):
            warn(as_warning(lost))
    write_workbook(output, content, pdf, holds_records=bool(files))


COMMANDS = (template,)
