"""The `usefx` command. Each command imports its work only when it runs, so that `--help` is instant."""

from importlib import import_module
from importlib.util import find_spec

import click

from xl_usefx.cli import addins, templates
from xl_usefx.cli.calls import calls
from xl_usefx.cli.check import check
from xl_usefx.cli.demo import demo
from xl_usefx.cli.help import Commands
from xl_usefx.cli.rates import rates
from xl_usefx.cli.report import report
from xl_usefx.cli.terminal import run
from xl_usefx.version import VERSION

_NAMES = ("due", "activity", "share", "compare", "hazards", "episodes", "plot")
_LATER = [getattr(import_module(f"{__name__}.{n}"), n) for n in _NAMES if find_spec(f"{__name__}.{n}")]


@click.group(
    cls=Commands,
    commands=[demo, rates, report, check, calls, *_LATER, *templates.COMMANDS, *addins.COMMANDS],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(VERSION, prog_name="usefx")
def usefx() -> None:
    """Life tables of contraceptive use, from a clinic's register. Start with: usefx demo"""


def main() -> None:
    run(lambda: usefx(prog_name="usefx"))
