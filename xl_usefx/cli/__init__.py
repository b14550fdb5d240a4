"""The `usefx` command. Each command imports its work only when it runs, so that `--help` is instant."""

import sys
from importlib import import_module
from importlib.util import find_spec
from io import TextIOWrapper

import click

from xl_usefx.cli import addins, templates
from xl_usefx.cli.calls import calls
from xl_usefx.cli.check import check
from xl_usefx.cli.demo import demo
from xl_usefx.cli.rates import rates
from xl_usefx.cli.report import report
from xl_usefx.cli.terminal import system_errors, warn
from xl_usefx.errors import UsefxError
from xl_usefx.messages import sentences
from xl_usefx.version import VERSION

_NAMES = ("due", "activity", "share", "compare", "hazards", "episodes", "plot")
_LATER = [getattr(import_module(f"{__name__}.{n}"), n) for n in _NAMES if find_spec(f"{__name__}.{n}")]


class _InOrder(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_InOrder,
    commands=[demo, rates, report, check, calls, *_LATER, *templates.COMMANDS, *addins.COMMANDS],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(VERSION, prog_name="usefx")
def usefx() -> None:
    """Life tables of contraceptive use, from a clinic's register. Start with: usefx demo"""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):  # an old console cannot show every letter
            stream.reconfigure(errors="replace")
    try:
        with system_errors():
            usefx(prog_name="usefx")
    except UsefxError as error:
        warn(sentences("usefx:", error.message))
        sys.exit(1)
