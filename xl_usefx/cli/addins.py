"""The commands that build, install and check the add-ins."""

import sys
from pathlib import Path

import click

from xl_usefx.cli.terminal import say, warn
from xl_usefx.cli.writing import write_file
from xl_usefx.languages.catalogues import ENGLISH, LANGUAGES
from xl_usefx.messages import Message, joined, pasted, speaking, worded

_LANGUAGE = click.Choice(list(LANGUAGES), case_sensitive=False)
_in_language = click.option("--language", type=_LANGUAGE, default=ENGLISH, help="Default: en.")


@click.command()
@click.argument("program", type=click.Choice(["excel", "calc"], case_sensitive=False))
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="The .xlam or .oxt to write.",
)
@_in_language
def addin(program: str, output: Path, language: str) -> None:
    """Build the add-in for Excel or Calc, without installing it.

    It calls the Python that built it, so it works on this computer only.
    """
    if program == "excel":
        from xl_usefx.hosts.excel.addin import ADDIN_FILE_NAME, build_addin
    else:
        from xl_usefx.hosts.calc.addin import build_addin
        from xl_usefx.hosts.calc.names import ADDIN_FILE_NAME

    ending = Path(ADDIN_FILE_NAME).suffix
    if output.suffix.lower() != ending:
        raise click.BadParameter(
            Message(
                "addin-ending",
                "the name must end in {ending}, as in {name}.",
                ending=ending,
                name=ADDIN_FILE_NAME,
            ),
            param_hint="-o",
        )
    with speaking(language):
        write_file(output, build_addin(Path(sys.executable)))
    if program == "excel" and sys.platform != "win32":
        click.echo(
            Message(
                "addin-not-windows",
                "This add-in cannot calculate. The formulas in Excel need Windows, and an add-in that was "
                "built there.",
            ),
            err=True,
        )


@click.command()
@click.option(
    "--language",
    type=_LANGUAGE,
    help="For the ribbon and the Start menu. Default: the installed language, or en.",
)
def install(language: str | None) -> None:
    """Put the formulas into Excel and Calc, for this user."""
    from xl_usefx.installing import switching
    from xl_usefx.installing.computer import Computer
    from xl_usefx.installing.manifest import installed_language

    computer = Computer.this()
    with speaking(language or installed_language(computer)):
        warn(Message("installing", "Installing and testing the add-ins."))
        for line in switching.install(computer, Path(sys.executable)):
            say(line)


@click.command()
@_in_language
def uninstall(language: str) -> None:
    """Remove what was installed for this user, and nothing else."""
    from xl_usefx.installing import removing
    from xl_usefx.installing.computer import Computer

    with speaking(language):
        worded(removing.REMOVED)  # this loads the translations, before their files are removed
        for line in removing.uninstall(Computer.this()):
            say(line)


@click.command()
@_in_language
def doctor(language: str) -> None:
    """Check the installation, and say what to do.

    It reads none of your workbooks, so its output holds no patient data. It exits with 1 on a fault.
    """
    from xl_usefx.installing.computer import Computer
    from xl_usefx.installing.doctor import findings

    faults = 0
    with speaking(language):
        ok, fault = worded(Message("doctor-ok", "ok")), worded(Message("doctor-fault", "FAULT"))
        width = max(len(ok), len(fault)) + 2
        for finding in findings(Computer.this()):
            mark = click.style(ok, fg="green") if finding.ok else click.style(fault, fg="red", bold=True)
            gap = " " * (width - len(click.unstyle(mark)))
            click.echo(f"{mark}{gap}{worded(finding.check)}: {worded(finding.found)}")
            if finding.remedy:
                say(
                    joined(
                        "",
                        [" " * width, Message("what-to-do", "What to do: {remedy}", remedy=finding.remedy)],
                    )
                )
            faults += not finding.ok
        click.echo()
        say(
            Message("first-fault", "Correct the first fault, then run doctor again.")
            if faults
            else Message("no-fault", "No fault was found.")
        )
    sys.exit(1 if faults else 0)


@click.command()
@click.argument("folder", type=click.Path(path_type=Path), metavar="DIR")
def offline(folder: Path) -> None:
    """Make a folder that installs on Windows without the internet.

    Run it on any computer that is online, and carry DIR on a USB stick.
    """
    from xl_usefx.installing.offline import locked, make_offline_folder

    make_offline_folder(folder, lambda line: click.echo(line, err=True))
    click.echo(
        Message(
            "wrote-offline",
            "Wrote {folder}. On each computer, open READ-ME.txt in it.",
            folder=pasted(click.format_filename(folder)),
        )
    )
    click.echo(
        Message(
            "add-python",
            "If a computer has no Python, also copy the 64-bit installer from python.org ({first} to {last}).",
            first=min(locked()),
            last=max(locked()),
        )
    )


COMMANDS = (addin, install, uninstall, doctor, offline)
