"""The help pages of all commands: short unless --help-all is given, and in the language of --language."""

import inspect
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

import click

from xl_usefx.languages.catalogues import ENGLISH, LANGUAGES
from xl_usefx.languages.help_texts import as_help
from xl_usefx.messages import Message, sentences, speaking, spoken, worded
from xl_usefx.reading.plan.settings import SETTINGS

_ALL = "--help-all"
_HELP = {"-h", "--help", _ALL}
# By the parameter's name. These are left to --help-all, unless the command cannot do without them.
_SELDOM_NEEDED = {*SETTINGS, "settings_texts"} - {"cutoff", "language", "reason"}
_OF_SETTINGS = {str(each.help): each.help for each in SETTINGS.values()}  # click keeps only their English

# A paragraph, or a table of names and what they mean.
_Part = str | list[tuple[str, str]]


class Commands(click.Group):
    """It answers for its commands too, so they need only a docstring and a help text for each flag."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        flags = args[: args.index("--")] if "--" in args else args
        if _HELP.isdisjoint(flags):
            return super().parse_args(ctx, args)
        name = next((word for word in flags if word in self.commands), None)
        with speaking(_language_in(flags)):
            about = click.Context(self.commands[name], ctx, name) if name else ctx
            click.echo(_page(about, everything=_ALL in flags))
        raise click.exceptions.Exit

    def get_help(self, ctx: click.Context) -> str:
        return _page(ctx, everything=False)


def help_texts(group: click.Group) -> Iterator[str]:
    """All that the help pages say."""
    for command in (group, *group.commands.values()):
        for part in (*_description(command), *_lists(click.Context(command), everything=True)):
            yield from [part] if isinstance(part, str) else (meaning for _, meaning in part)


def _language_in(flags: Sequence[str]) -> str:
    words = [word.lower() for flag in flags for word in flag.split("=", 1)]
    chosen = [code for flag, code in pairwise(words) if flag.endswith("language") and code in LANGUAGES]
    return chosen[-1] if chosen else ENGLISH


def _page(context: click.Context, everything: bool) -> str:
    page, command = context.make_formatter(), context.command
    usage = " ".join(command.collect_usage_pieces(context))
    page.write_usage(context.command_path, usage, worded(Message("help-usage", "Usage:")) + " ")
    with page.indentation():
        for part in _description(command):
            page.write_paragraph()
            _write(page, part)
    for part in _lists(context, everything):
        if isinstance(part, str):
            page.write_paragraph()
            _write(page, part)
        else:
            with page.indentation():
                _write(page, part)
    return page.getvalue().rstrip()


def _write(page: click.HelpFormatter, part: _Part) -> None:
    if isinstance(part, str):
        page.write_text(worded(part))
    else:
        page.write_dl([(name, worded(meaning)) for name, meaning in part], col_max=26)


def _description(command: click.Command) -> Iterator[_Part]:
    """After click's mark \\b come a line, and then a table whose columns have two spaces between them."""
    for paragraph in inspect.cleandoc(command.help or "").split("\n\n"):
        if not paragraph.startswith("\b"):
            yield as_help(paragraph)
            continue
        _, title, *lines = paragraph.splitlines()
        rows = (re.split(r" {2,}", line.strip(), maxsplit=1) for line in lines)
        yield from (as_help(title), [(name, as_help("".join(meaning))) for name, *meaning in rows])


def _lists(context: click.Context, everything: bool) -> Iterator[_Part]:
    command = context.command
    options = [each for each in command.params if isinstance(each, click.Option) and not each.hidden]
    seldom = _SELDOM_NEEDED | ({"factors"} if command.name == "report" else set())
    more = [each for each in options if each.name in seldom and not each.required]
    usual = [_flag(each, context) for each in options if each not in more]
    usual.append(("-h, --help", Message("help-help", "Show this page.")))
    if more and not everything:
        further = Message(
            "help-more", "Show {n} more flag.", "Show {n} more flags, which few people need.", n=len(more)
        )
        usual.append((_ALL, further))
    yield from (Message("help-options", "Options:"), usual)
    if more and everything:
        yield from (Message("help-more-options", "More options:"), [_flag(each, context) for each in more])
    if isinstance(command, click.Group):
        summaries = [(name, next(_description(each))) for name, each in command.commands.items()]
        yield Message("help-commands", "Commands:")
        yield [(name, summary) for name, summary in summaries if isinstance(summary, str)]
        yield ", ".join(f"{name}: --language {code}" for code, name in LANGUAGES.items() if code != spoken())


def _flag(option: click.Option, context: click.Context) -> tuple[str, str]:
    spelling, _ = option.get_help_record(context) or ("", "")
    required = Message("help-required", "Required.") if option.required else ""
    return spelling, sentences(_OF_SETTINGS.get(option.help or "") or as_help(option.help or ""), required)
