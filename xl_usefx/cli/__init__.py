"""The `usefx` command."""

from xl_usefx.cli.commands import main, usefx

__all__ = ["main", "usefx"]
