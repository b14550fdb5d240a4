"""Running calamine's process, within bounds on its memory and time, and telling why it failed."""

import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING

import python_calamine

from xl_usefx.errors import UsefxError
from xl_usefx.messages import bad_input, quoted
from xl_usefx.reading.grid.files import calamine_process
from xl_usefx.reading.grid.files.disk import content_of
from xl_usefx.reading.grid.files.signatures import ZIP, damaged

if TYPE_CHECKING:
    from xl_usefx.reading.grid.files.survey import BookSurvey

Ended = subprocess.CompletedProcess[bytes]

_LEAST_MEMORY = 2**30
# From this size calamine starts beside the survey, and not after it. The survey is several times as fast,
# so it still refuses a sheet that is too large before calamine has read to its end and made room for it.
_HEAD_START_BYTES = 2**20
_ahead: ContextVar[tuple[bytes, Future[Ended]] | None] = ContextVar("ahead", default=None)
# What a command can get ready while calamine reads a large workbook.
meanwhile: ContextVar[Callable[[], object]] = ContextVar("meanwhile", default=lambda: None)


@contextmanager
def reading_ahead(path: Path) -> Iterator[None]:
    """Start calamine on a large workbook before numpy is loaded. Any fault is told when the file is really read."""
    with ExitStack() as stack:
        with suppress(UsefxError, OSError, ValueError, MemoryError):
            if path.stat().st_size >= _HEAD_START_BYTES:
                with path.open("rb") as file:
                    is_zip = file.read(4) in ZIP
                if is_zip:
                    content = content_of(path)
                    stack.callback(
                        _ahead.reset, _ahead.set((content, stack.enter_context(_running(content))))
                    )
        yield


def surveyed_and_read(content: bytes) -> tuple["BookSurvey", list[calamine_process.Sheet]]:
    from xl_usefx.reading.grid.files.containers import survey_of  # it loads numpy

    if sys.platform == "emscripten":
        return survey_of(content), _read_here(content)
    if len(content) < _HEAD_START_BYTES:
        book = survey_of(content)
    else:
        ahead = _ahead.get()
        with nullcontext(ahead[1]) if ahead and ahead[0] == content else _running(content) as run:
            book = survey_of(content)
            meanwhile.get()()
            ended = _wait(run, book)
        if not ended.returncode:  # or else that guess at its memory may have been too low
            return book, _sheets(ended)
    # Several times what a sound workbook of this size needs.
    with _running(content, 4 * len(content) + 8 * book.unpacked_bytes + 200 * book.cells) as run:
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
def _running(content: bytes, memory: int = 0) -> Iterator[Future[Ended]]:
    library_folder, memory = (
        str(Path(python_calamine.__file__).parent.parent),
        _LEAST_MEMORY + (memory or 100 * len(content)),
    )
    command = [sys.executable or "", "-I", "-S", calamine_process.__file__, library_folder, str(memory)]
    pipe, no_window = subprocess.PIPE, getattr(subprocess, "CREATE_NO_WINDOW", 0)
    try:
        process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, creationflags=no_window)
    except OSError as error:
        raise bad_input(
            "no-second-python",
            "Python could not be started a second time to read it ({why}). Save the sheet as CSV.",
            why=error.strerror,
        ) from None

    def to_its_end() -> Ended:
        assert process.stdin
        with suppress(OSError):  # it has ended already
            process.stdin.write(content)  # at once: `communicate` would wait for its turn every 4 kB
        output, errors = process.communicate()
        return Ended(command, process.returncode, output, errors)

    with process, ThreadPoolExecutor(1) as thread:
        try:
            yield thread.submit(to_its_end)
        finally:
            process.kill()


def _wait(run: Future[Ended], book: "BookSurvey") -> Ended:
    try:
        return run.result(60 + (book.unpacked_bytes + book.cells) / 500_000)  # ample, even on a slow computer
    except TimeoutError:
        raise damaged() from None


def _huge_date(sheet: str, row: int) -> UsefxError:
    return bad_input(
        "huge-date",
        "Row {row:,} of its sheet {sheet} has a huge number formatted as a date or a time, which "
        "Excel shows as ####. Correct or delete that cell.",
        row=row,
        sheet=quoted(sheet),
    )


def _sheets(ended: Ended) -> list[calamine_process.Sheet]:
    if ended.returncode == calamine_process.BAD_DATE:
        raise _huge_date(*pickle.loads(ended.stdout))
    if ended.returncode and (b"memory allocation" in ended.stderr or b"MemoryError" in ended.stderr):
        raise bad_input(
            "damaged-or-large",
            "It is damaged, or too large for this computer's memory. Save the sheet as CSV.",
        )
    if ended.returncode:
        raise damaged()
    sheets: list[calamine_process.Sheet] = pickle.loads(ended.stdout)
    return sheets
