"""From a chosen register to an open report. All that the user sees goes through a `Desktop`."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Protocol, TypeVar

from xl_usefx.errors import UsefxError
from xl_usefx.hosts import start_menu
from xl_usefx.hosts.beside import Beside
from xl_usefx.hosts.call_lists import HOW_MANY
from xl_usefx.hosts.desktop.asking import Answer, Question, Register, refusal
from xl_usefx.hosts.desktop.passwords import Passwords
from xl_usefx.hosts.products import PRODUCTS, Made, refuse_to_replace_a_filled_list
from xl_usefx.messages import Message, joined, pasted
from xl_usefx.output import kept_message, refuse_to_overwrite, write_output

if TYPE_CHECKING:
    from xl_usefx.study.study import Study

Result = TypeVar("Result")

_READING = Message("desktop-reading", "Reading the data. Please wait.")


class Desktop(Protocol):
    """A method that asks gives nothing if the user cancels."""

    def choose_files(self) -> list[Path]: ...
    def choose_output(self, suggestion: Path) -> Path | None: ...
    def ask(self, question: Question, earlier: Answer) -> Answer | None: ...
    def ask_text(self, text: str, hidden: bool = False) -> str | None: ...
    def tell(self, text: str) -> None: ...
    def wait_for(self, text: str, work: Callable[[], Result]) -> Result: ...
    def open(self, file: Path) -> None: ...


def make_report(files: Sequence[Path], desktop: Desktop) -> bool:
    """Whether a report was written."""
    try:
        files = files or desktop.choose_files()
        if not files:
            return False
        register = Register.of(files, Passwords(partial(desktop.ask_text, hidden=True)))
        content = _agreed_report(register, desktop)
        return content is not None and _save_and_open(Made(content), Beside.REPORT, register, desktop)
    except MemoryError:
        desktop.tell(
            Message("desktop-memory", "There is not enough memory. Close other programs, and try again.")
        )
    except Exception as error:  # with no terminal, nothing else would show. Its text could quote patient data
        desktop.tell(
            Message(
                "desktop-fault",
                'xl_usefx stopped because of an error ({fault}). Open "{doctor}" in the Start menu. Send '
                "this message, and what that window shows, to the person who helps you.",
                fault=type(error).__name__,
                doctor=start_menu.DOCTOR,
            )
        )
    return False


def _agreed_report(register: Register, desktop: Desktop) -> bytes | None:
    """A report is made only from a reading that the user has seen."""
    answer, read = Answer(), None
    while True:
        read = read or desktop.wait_for(_READING, partial(register.read, answer.settings))
        earlier, given = answer, desktop.ask(read.question, answer)
        if given is None:
            return None
        answer = _in_workbook(register, given, desktop) if given.in_workbook else given
        is_seen = not given.in_workbook and answer.settings == earlier.settings
        study = read.study
        if is_seen and answer.wants in read.for_products:
            _product(answer.wants, read.for_products[answer.wants], register, desktop)
        elif not is_seen or study is None:
            read = None
        elif answer.wants is Beside.CALLS:
            read = None if _call_list(register, study, desktop) else read
        else:
            try:
                writing = Message("desktop-writing", "Writing the report. Please wait.")
                return desktop.wait_for(writing, partial(_report, study, answer.by, read.compares_clinics))
            except UsefxError as error:
                read = replace(read, question=refusal(error, after=read.question))


def _product(kind: Beside, study: "Study", register: Register, desktop: Desktop) -> None:
    writing = Message("desktop-making", "Writing the workbook. Please wait.")
    try:
        made = desktop.wait_for(writing, partial(PRODUCTS[kind].make, study))
    except UsefxError as error:
        desktop.tell(error.message)
    else:
        _save_and_open(made, kind, register, desktop)


def _in_workbook(register: Register, answer: Answer, desktop: Desktop) -> Answer:
    """Keep the plan as a workbook, which the user can correct. What she had typed moves into it."""
    file, settings = register.settings_file, answer.settings
    try:
        content = desktop.wait_for(_READING, partial(register.workbook, settings))
        if kept := write_output(file, content):
            desktop.tell(kept_message(file, kept))
        settings = ""
    except UsefxError as error:
        desktop.tell(error.message)
    if file.exists():  # even one that cannot be read, since that is where to correct it
        _open(file, desktop)
        desktop.tell(
            Message(
                "desktop-answer-there",
                "The plan is kept in {file}, and will be used each time. If you change its yellow cells, save it "
                "and close it. Then press OK here.",
                file=pasted(file.name),
            )
        )
    return Answer(settings, answer.by)


def _call_list(register: Register, study: "Study", desktop: Desktop) -> bool:
    """Whether a list was written."""
    file, how_many = register.calls_file, desktop.ask_text(HOW_MANY)
    if how_many is None:
        return False
    try:
        writing = Message("desktop-listing", "Writing the call list. Please wait.")
        kept = write_output(file, desktop.wait_for(writing, partial(register.call_list, study, how_many)))
    except UsefxError as error:
        desktop.tell(error.message)
        return False
    if kept:
        desktop.tell(kept_message(file, kept))
    _open(file, desktop)
    desktop.tell(
        Message(
            "desktop-calls-next",
            "The list is private: keep it in the clinic. Type the answers into {file}, and save it in the same "
            "folder. The next report will use them.",
            file=pasted(file.name),
        )
    )
    return True


def _report(study: "Study", by: str, compares_clinics: bool) -> bytes:
    from xl_usefx.workbooks.district.book import district_report_bytes
    from xl_usefx.workbooks.report.book import report_bytes

    return (district_report_bytes if compares_clinics else report_bytes)(study, by.strip() or None)


def _save_and_open(made: Made, kind: Beside, register: Register, desktop: Desktop) -> bool:
    """Beside the register; or, if that fails, wherever the user chooses."""
    path: Path | None = register.beside(kind)
    while path:
        try:
            refuse_to_overwrite(path, [*register.files, register.settings_file, register.calls_file])
            if kind is Beside.DUE:
                refuse_to_replace_a_filled_list(path)
            kept = write_output(path, made.content)
        except UsefxError as error:
            desktop.tell(error.message)
            path = desktop.choose_output(path)
            continue
        if kept:
            desktop.tell(kept_message(path, kept))
        _open(path, desktop)
        if made.note:
            desktop.tell(made.note)
        return True
    return False


def _open(file: Path, desktop: Desktop) -> None:
    try:
        desktop.open(file)
    except OSError:
        saved = Message("desktop-saved", "The workbook is saved as {file}", file=pasted(str(file)))
        no_program = Message(
            "desktop-no-program",
            "This PC has no program that opens it. Install LibreOffice, or open it on another PC.",
        )
        desktop.tell(joined("\n\n", [saved, no_program]))
