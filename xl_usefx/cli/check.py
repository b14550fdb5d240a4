"""`usefx check`."""

import json
import sys
from dataclasses import replace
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
    from xl_usefx.study.study import Study

_MOST_SPANS = 200
_READING = Message("reading", "Reading")


@click.command()
@files_argument
@click.option(
    "--plan",
    type=PATH,
    metavar="FILE",
    help="Write every decision, to correct and to use again with --settings: an .xlsx with drop-downs, or else a "
    "text file.",
)
@click.option(
    "--draft",
    type=PATH,
    metavar="FILE",
    help="Write settings to fill in: an .xlsx with drop-downs, or else a text file.",
)
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", help="Default: text.")
@settings_options
def check(
    files: tuple[Path, ...], plan: Path | None, draft: Path | None, form: str, settings: SettingsFlags
) -> None:
    """Show how the data is read, and list each problem. Exits with 1 if there is any."""
    study = None
    if plan or draft:
        settings.refuse_district(files)
    elif form == "text":
        _check_each(files, settings)
    for output, whole in ((draft, False), (plan, True)):
        if output:
            study = _with_plan_written(files, settings, output, whole)
    if study is None:
        with progress(_READING):
            study = settings.examine(files)
    (_as_json if form == "json" else _as_text)(study)
    if study.reading.problems or getattr(study, "left_out", ()):
        sys.exit(1)
    study.checked()


def _check_each(files: tuple[Path, ...], settings: SettingsFlags) -> None:
    """In a folder, each register is read on its own."""
    from xl_usefx.district.folder import files_in, is_district, is_share_file, plan_beside

    for path in files_in(files)[0] if is_district(files) else ():
        if not is_share_file(path):
            say(joined(" ", ["==", path.name]))
            try:
                _as_text(replace(settings, file=plan_beside(path) or settings.file).examine((path,)))
            except UsefxError as error:
                say(error.message)
            click.echo()


def _with_plan_written(
    files: tuple[Path, ...], settings: SettingsFlags, output: Path, whole: bool
) -> "Study":
    from xl_usefx.reading.grid.files.passwords import asking
    from xl_usefx.study.plan_text import plan_bytes
    from xl_usefx.study.questions import questions_about
    from xl_usefx.study.sources import read_books

    given = settings.given()
    settings.protect(files, output)
    with progress(_READING), asking(ask_password):
        questions = questions_about(read_books(files, given), given, whole)
    if output.suffix.casefold() == ".xlsx":
        from xl_usefx.workbooks.questions import questions_bytes

        content = questions_bytes(questions)
    else:
        content = plan_bytes(questions)
    tell_kept(output, write_output(output, content))
    warn(Message("wrote-draft", "Wrote {draft}. Edit it, then add: --settings {draft}", draft=output))
    if questions.study is None:
        raise UsefxError(questions.refusal)
    return questions.study


def _as_text(study: "Study") -> None:
    from xl_usefx.study.description import description_of

    lines = [(worded(topic), text) for topic, text in description_of(study)]
    width = max(len(topic) for topic, _ in lines)
    for topic, text in lines:
        say(joined("  ", [topic.ljust(width), text]))
    problems = [*(each for each in study.reading.standing if each.sums_up), *study.reading.problems]
    heading = Message("problems-found", "{n:,} problem:", "{n:,} problems:", n=len(problems))
    click.echo()
    say(heading if problems else Message("no-problems", "No problems."))
    for problem in problems:
        say(joined(" ", ["-", problem.sentence(_MOST_SPANS, treated=not problem.grave)]))


def _as_json(study: "Study") -> None:
    from xl_usefx.reading.plan.advice import advice_for

    reading, account = study.reading, study.reading.account
    found = {
        "kind": study.kind,
        "rows": {
            "read": account.read,
            "counted": account.counted,
            "set_aside": account.set_aside,
            "left_out": account.left_out,
        },
        "decisions": [
            {
                "key": each.key,
                "value": each.value,
                "basis": each.basis,
                "evidence": worded(each.evidence),
                "alternatives": [other.value for other in each.alternatives],
            }
            for each in reading.decisions
        ],
        "unused_columns": reading.unused_columns,
        "unused_sheets": [worded(sheet) for sheet in reading.unused_sheets],
        "problems": [
            {
                "code": getattr(each.fault, "code", ""),
                "text": worded(each.sentence(_MOST_SPANS)),
                "rows": each.rows,
                "column": each.column,
                "stops_the_rates": each.grave,
                "answers": [
                    {
                        "setting": advice_for(option.settings),
                        "asserts": worded(option.asserts),
                        "figure": option.figure,
                    }
                    for option in each.options
                ],
            }
            for each in reading.problems
        ],
        "warnings": [worded(warning) for warning in reading.warnings],
    }
    click.echo(json.dumps(found, indent=2))
