"""`usefx check`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from xl_usefx.cli.options import PATH, SettingsFlags, files_argument, settings_options
from xl_usefx.cli.terminal import ask_password, progress, say, warn
from xl_usefx.cli.writing import tell_kept
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, joined, worded
from xl_usefx.output import write_output

if TYPE_CHECKING:
    from xl_usefx.reading.plan.text import Given
    from xl_usefx.study.study import Study

_MOST_SPANS = 200
_READING = Message("reading", "Reading")


@click.command()
@files_argument
@click.option(
    "--draft",
    type=PATH,
    metavar="FILE",
    help="Write settings to fill in: an .xlsx with drop-downs, or else a text file.",
)
@settings_options
def check(files: tuple[Path, ...], draft: Path | None, settings: SettingsFlags) -> None:
    """Show how the data is read, and list each problem. Exits with 1 if there is any."""
    from xl_usefx.study.description import description_of
    from xl_usefx.study.settings_draft import draft_settings

    given = settings.given()
    if draft:
        settings.protect(files, draft)
    if draft and draft.suffix.casefold() == ".xlsx":
        study, draft = _draft_workbook(files, given, draft), None
    else:
        try:
            with progress(_READING):
                study = settings.examine(files)
        except UsefxError as error:
            _write_text(draft, draft_settings(given, None, error.message))
            raise
    lines = [(worded(topic), text) for topic, text in description_of(study)]
    width = max(len(topic) for topic, _ in lines)
    for topic, text in lines:
        say(joined("  ", [topic.ljust(width), text]))
    problems = study.reading.problems
    heading = Message("problems-found", "{n:,} problem:", "{n:,} problems:", n=len(problems))
    click.echo()
    say(heading if problems else Message("no-problems", "No problems."))
    for problem in problems:
        say(joined(" ", ["-", problem.sentence(_MOST_SPANS)]))
    _write_text(draft, draft_settings(given, study))
    if problems:
        sys.exit(1)
    study.checked()


def _draft_workbook(files: tuple[Path, ...], given: "Given", draft: Path) -> "Study":
    from xl_usefx.reading.grid.files.passwords import asking
    from xl_usefx.study.questions import questions_about
    from xl_usefx.study.sources import read_books
    from xl_usefx.workbooks.questions import questions_bytes

    with progress(_READING), asking(ask_password):
        questions = questions_about(read_books(files, given), given)
    _write(draft, questions_bytes(questions))
    if questions.study is None:
        raise UsefxError(questions.refusal)
    return questions.study


def _write_text(draft: Path | None, text: str) -> None:
    if draft:
        _write(draft, text.replace("\n", "\r\n").encode("utf-8-sig", errors="replace"))  # for Notepad


def _write(draft: Path, content: bytes) -> None:
    tell_kept(draft, write_output(draft, content))
    warn(Message("wrote-draft", "Wrote {draft}. Edit it, then add: --settings {draft}", draft=draft))
