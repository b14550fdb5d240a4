"""Running calamine's process, within bounds on its memory and time, and telling why it failed."""

import pickle
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from importlib import import_module
from pathlib import Path

import python_calamine

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, quoted
from xl_usefx.reading.grid.files import calamine_process
from xl_usefx.reading.grid.files.containers import survey_of
from xl_usefx.reading.grid.files.signatures import damaged
from xl_usefx.reading.grid.files.survey import BookSurvey

Ended = subprocess.CompletedProcess[bytes]

_LEAST_MEMORY = 2**30
# From this size calamine starts beside the survey, and not after it. The survey is several times as fast,
# so it still refuses a sheet that is too large before calamine has read to its end and made room for it.
_HEAD_START_BYTES = 2**20
# Modules that a command will need, and that can be loaded while calamine reads a large workbook.
needed_later: ContextVar[tuple[str, ...]] = ContextVar("needed_later", default=())


def surveyed_and_read(content: bytes) -> tuple[BookSurvey, list[calamine_process.Sheet]]:
    if sys.platform == "emscripten":
        return survey_of(content), _read_here(content)
    if len(content) < _HEAD_START_BYTES:
        book = survey_of(content)
    else:
        with _running(content, _LEAST_MEMORY + 100 * len(content)) as run:
            book = survey_of(content)
            for module in needed_later.get():
                import_module(module)
            ended = _wait(run, book)
        if not ended.returncode:  # or else that guess at its memory may have been too low
            return book, _sheets(ended)
    # Several times what a sound workbook of this size needs.
    with _running(
        content, _LEAST_MEMORY + 4 * len(content) + 8 * book.unpacked_bytes + 200 * book.cells
    ) as run:
        return book, _sheets(_wait(run, book))


def _read_here(content: bytes) -> list[calamine_process.Sheet]:
    """A browser has no second process. If calamine ends this one, the page starts Python again."""
    try:
        return calamine_process.sheets_in(content)
    except calamine_process.BadDateError as error:
        raise _huge_date(*error.args) from None
    except MemoryError:
        raise
    except BaseException:  # a panic is no Exception
        raise damaged() from None


@contextmanager
def _running(content: bytes, memory: int) -> Iterator[Future[Ended]]:
    library_folder = str(Path(python_calamine.__file__).parent.parent)
    command = [sys.executable or "", "-I", "-S", calamine_process.__file__, library_folder, str(memory)]
    pipe, no_window = subprocess.PIPE, getattr(subprocess, "CREATE_NO_WINDOW", 0)
    try:
        process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, creationflags=no_window)
    except OSError as error:
        raise UsefxError(
            Message(
                "no-second-python",
                "Python could not be started a second time to read it ({why}). Save the sheet as CSV.",
                why=error.strerror,
            )
        ) from None

    def to_its_end() -> Ended:
        output, errors = process.communicate(content)
        return Ended(command, process.returncode, output, errors)

    with process, ThreadPoolExecutor(1) as thread:
        try:
            yield thread.submit(to_its_end)
        finally:
            process.kill()


def _wait(run: Future[Ended], book: BookSurvey) -> Ended:
    try:
        return run.result(60 + (book.unpacked_bytes + book.cells) / 500_000)  # ample, even on a slow computer
    except TimeoutError:
        raise damaged() from None


def _huge_date(sheet: str, row: int) -> UsefxError:
    return UsefxError(
        Message(
            "huge-date",
            "Row {row:,} of its sheet {sheet} has a huge number formatted as a date or a time, which "
            "Excel shows as ####. Correct or delete that cell.",
            row=row,
            sheet=quoted(sheet),
        )
    )


def _sheets(ended: Ended) -> list[calamine_process.Sheet]:
    if ended.returncode == calamine_process.BAD_DATE:
        raise _huge_date(*pickle.loads(ended.stdout))
    if ended.returncode and (b"memory allocation" in ended.stderr or b"MemoryError" in ended.stderr):
        raise UsefxError(
            Message(
                "damaged-or-large",
                "It is damaged, or too large for this computer's memory. Save the sheet as CSV.",
            )
        )
    if ended.returncode:
        raise damaged()
    sheets: list[calamine_process.Sheet] = pickle.loads(ended.stdout)
    return sheets
