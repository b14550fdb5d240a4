"""`usefx demo`."""

from pathlib import Path

import click

from xl_usefx.cli.options import PATH
from xl_usefx.cli.terminal import progress, say, system_errors
from xl_usefx.cli.writing import tell_kept
from xl_usefx.languages.catalogues import ENGLISH, LANGUAGES
from xl_usefx.messages import Message, pasted, speaking


@click.command()
@click.argument("folder", metavar="[DIR]", type=PATH, default="usefx-demo")
@click.option(
    "--language",
    type=click.Choice(list(LANGUAGES), case_sensitive=False),
    default=ENGLISH,
    help="Default: en.",
)
def demo(folder: Path, language: str) -> None:
    """Write a made-up register, its tables and its report."""
    with speaking(language), system_errors():
        _write(folder)


def _write(folder: Path) -> None:
    from xl_usefx.workbooks.demo import FILES, write_demo

    with progress(Message("writing-demo", "Writing the example")):
        written = write_demo(folder)
    for path, kept in written.items():
        tell_kept(path, kept)
        say(Message("wrote-demo", "Wrote {file}: {about}", file=pasted(str(path)), about=FILES[path.name]))
    say(
        Message(
            "after-demo",
            "Open the report first. For your own register: usefx report REGISTER.xlsx -o report.xlsx",
        )
    )
