"""All the commands. Each imports its work only when it runs, so that `--help` is instant."""

import click

from xl_usefx.cli import addins, templates
from xl_usefx.cli.activity import activity
from xl_usefx.cli.calls import calls
from xl_usefx.cli.check import check
from xl_usefx.cli.compare import compare
from xl_usefx.cli.demo import demo
from xl_usefx.cli.due import due
from xl_usefx.cli.episodes import episodes
from xl_usefx.cli.hazards import hazards
from xl_usefx.cli.help import Commands
from xl_usefx.cli.plot import plot
from xl_usefx.cli.rates import rates
from xl_usefx.cli.report import report
from xl_usefx.cli.share import share
from xl_usefx.cli.terminal import run
from xl_usefx.version import VERSION

_OF_DATA = (demo, rates, report, check, calls, due, activity, share, compare, hazards, episodes, plot)


@click.group(
    cls=Commands,
    commands=[*_OF_DATA, *templates.COMMANDS, *addins.COMMANDS],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(VERSION, prog_name="usefx")
def usefx() -> None:
    """Life tables of contraceptive use, from a clinic's register. Start with: usefx demo"""


def main() -> None:
    run(lambda: usefx(prog_name="usefx"))
