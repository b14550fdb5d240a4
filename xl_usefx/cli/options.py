"""The arguments and flags of every command that reads data."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from functools import cached_property, wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from xl_usefx import limits
from xl_usefx.cli.terminal import as_warning, ask_password, discreetly, system_errors, warn
from xl_usefx.errors import UsefxError
from xl_usefx.languages.catalogues import ENGLISH, LANGUAGES
from xl_usefx.messages import Message, bad_input, joined, quoted, speaking, spoken, worded
from xl_usefx.output import refuse_to_overwrite
from xl_usefx.reading.plan.settings import FORMULAS_ONLY, SETTINGS

if TYPE_CHECKING:
    from xl_usefx.reading.plan.names import Given
    from xl_usefx.study.study import Study

Command = Callable[..., None]
PATH = click.Path(path_type=Path, readable=False)  # our own messages say more than click's
_FILE = re.compile(r"(^|;)\s*file\s*($|[;=<>!])", re.IGNORECASE)

files_argument = click.argument("files", metavar="FILE...", nargs=-1, required=True, type=PATH)
by_option = click.option(
    "--by",
    metavar="COLUMN",
    multiple=True,
    help="Give the rates for each value of this column too. Several are crossed.",
)
where_option = click.option("--where", metavar="TEXT", help='Which women, as in "method=IUD; clinic=North".')

calls_option = click.option(
    "--calls", type=PATH, metavar="CALLS.xlsx", help="A filled call list, whose answers correct the rates."
)


@dataclass(frozen=True)
class SettingsFlags:
    """The settings of one call: a file, --set and the flags. A later one replaces an earlier one."""

    file: Path | None
    texts: tuple[str, ...]
    flags: dict[str, str]
    by_file: bool = False  # the call chooses or groups women by `file`

    def given(self) -> "Given":
        from xl_usefx.reading.plan.text import settings_of

        given = self._unchecked
        with wrong_call():
            settings_of(given)
        return dict(given)

    def language(self) -> str:
        from xl_usefx.reading.plan.text import language_in

        given = self._unchecked
        with wrong_call():
            return language_in(given)

    @cached_property
    def _unchecked(self) -> "Given":
        from xl_usefx.reading.plan.text import given_in, given_in_file, language_in

        flags = given_in(self.flags)
        with wrong_call():
            language = language_in(flags)
        with speaking(language), wrong_call():
            typed = given_in(";".join(self.texts)) | flags
            language = language_in(typed)
        with speaking(language):
            return (given_in_file(self.file) if self.file else {}) | typed

    def examine(self, files: tuple[Path, ...], use_chosen_method: bool = False) -> "Study":
        """Read files, whatever problems they have. Commands can show a warning, so they are not strict.

        Each is read on its own if there is a folder or a share file, or if the call speaks of `file`.
        """
        from xl_usefx.district.folder import is_district
        from xl_usefx.reading.grid.files.passwords import asking
        from xl_usefx.study.sources import examine_files

        given: Given = {"strict": "no", **self.given()}
        with asking(ask_password):
            if (apart := is_district(files)) or self.by_file:
                from xl_usefx.district.gathering import examine_district, have_file_column

                if apart or not have_file_column(files, given):
                    return examine_district(files, given)
            return examine_files(files, given, use_chosen_method)

    def read(self, files: tuple[Path, ...], where: str | None, calls: Path | None = None) -> "Study":
        """The women that a command is about. With no --where, the method chosen in a template is used."""
        if calls:
            self.refuse_district(files)
        study = self.examine(files, use_chosen_method=where is None)
        with discreetly(study):
            study = study.checked().where(where)
        if not study.counts().women:
            if study.filter:
                raise bad_input(
                    "nobody-chosen",
                    "No woman is counted with {where}. Check the data and --where.",
                    where=quoted(study.filter, 80),
                )
            raise bad_input("nobody-counted", "No woman is counted. Check the data and --where.")
        if calls is None:
            return study
        from xl_usefx.reading.grid.files.passwords import asking
        from xl_usefx.study.calls.after import after_calls

        with asking(ask_password):
            return after_calls(study, calls)

    def read_each(self, files: tuple[Path, ...], where: str | None) -> "dict[str, Study]":
        """For a command that needs each woman's own rows: a study for each register, under its name."""
        from xl_usefx.clinic.uses import checked_for_clinic
        from xl_usefx.district.folder import is_district
        from xl_usefx.district.registers import each_register
        from xl_usefx.reading.grid.files.passwords import asking

        if is_district(files) or self.by_file:
            with asking(ask_password):
                studies, left_out = each_register(files, self.given(), where, checked_for_clinic)
            for each in left_out:
                warn(as_warning(each.why))
            return studies
        study = self.examine(files, use_chosen_method=where is None)
        with discreetly(study):
            return {files[0].stem: checked_for_clinic(study).where(where)}

    def refuse_district(self, files: tuple[Path, ...]) -> None:
        """For work that is about the women of one register."""
        from xl_usefx.district.folder import is_district

        if is_district(files):
            raise bad_input(
                "district-needs-register",
                "This needs one clinic's own register. It cannot be done with a folder or a share file.",
            )

    def protect(self, files: tuple[Path, ...], *outputs: Path) -> None:
        """Refuse an output that is one of the inputs."""
        if any(map(Path.is_dir, files)):
            from xl_usefx.district.folder import files_in

            files = tuple(files_in(files)[0])
        with wrong_call():
            for output in outputs:
                refuse_to_overwrite(output, [*files, *filter(None, [self.file])])


@dataclass(frozen=True)
class Request:
    """What `usefx report --for` was given."""

    files: tuple[Path, ...]
    by: tuple[str, ...]
    at: tuple[int, ...] | None
    where: str | None
    calls: Path | None
    factors: str | None
    settings: SettingsFlags


def settings_options(command: Command) -> Command:
    """Add a flag for each setting. The command gets them all as `settings`, a SettingsFlags."""
    names = [
        name
        for name, setting in SETTINGS.items()
        if (setting.alone or not setting.family) and name not in FORMULAS_ONLY
    ]

    @wraps(command)
    def with_settings(settings_file: Path | None, settings_texts: tuple[str, ...], **others: Any) -> None:
        flags = {name: value for name in names if (value := others.pop(name)) is not None}
        settings = SettingsFlags(settings_file, settings_texts, flags, _speaks_of_file(others))
        from xl_usefx.reading.grid.files.calamine_run import reading_ahead

        ahead = reading_ahead(others["files"][0]) if others.get("files") else nullcontext()
        with ahead, speaking(settings.language()), system_errors():
            command(settings=settings, **others)

    options = [
        click.option("--settings", "settings_file", type=PATH, metavar="FILE", help="A settings file."),
        click.option(
            "--set",
            "settings_texts",
            multiple=True,
            metavar="TEXT",
            help='Any settings, as in "column.start=Begun; reason.1=pregnancy".',
        ),
    ]
    for name in names:
        setting = SETTINGS[name]
        options.append(
            click.option(
                f"--{name.replace('_', '-')}",
                name,
                metavar="|".join(setting.choices) or setting.form,
                help=setting.help,
                is_eager=name == "language",  # --at needs it for its message
            )
        )
    decorated: Command = with_settings
    for option in reversed(options):
        decorated = option(decorated)
    return decorated


def _speaks_of_file(arguments: dict[str, Any]) -> bool:
    values = (arguments.get(name) or () for name in ("by", "where", "adjust", "factors"))
    texts = (text for value in values for text in ([value] if isinstance(value, str) else value))
    return any(map(_FILE.search, texts))


def at_option(default: str) -> Callable[[Command], Command]:
    return click.option(
        "--at",
        metavar="MONTHS",
        callback=_months,
        help=f"The months of use, as in 6,12,24. Default: {default}.",
    )


def _months(context: click.Context, parameter: click.Parameter, text: str | None) -> tuple[int, ...] | None:
    if text is None:
        return None
    parts = text.replace(",", " ").split()
    if not parts or not all(
        part.isdecimal() and len(part) < 9 and 1 <= int(part) <= limits.MONTHS for part in parts
    ):
        language = context.params.get("language", "")
        wrong = Message(
            "at-not-months",
            "{text} is not a list of months. Give months from 1 to {most:,}, as in 6,12,24.",
            text=quoted(text),
            most=limits.MONTHS,
        )
        with speaking(language if language in LANGUAGES else ENGLISH):
            raise (
                click.BadParameter(wrong)
                if spoken() == ENGLISH
                else usage_error(joined(": ", ["--at", wrong]))
            )
    return tuple(dict.fromkeys(map(int, parts)))


@contextmanager
def wrong_call() -> Iterator[None]:
    """A mistake in here is in the command as it was typed, and not in the data."""
    try:
        yield
    except UsefxError as error:
        raise usage_error(error.message) from None


class _WithoutUsage(click.UsageError):
    def show(self, file: object = None) -> None:
        warn(f"usefx: {self.message}")


def usage_error(message: str) -> click.UsageError:
    """click's own lines about usage are in English, so other languages do without them."""
    return (click.UsageError if spoken() == ENGLISH else _WithoutUsage)(worded(message))
