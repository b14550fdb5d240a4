"""What the commands say besides their results: warnings, and progress."""

import atexit
import gc
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from io import RawIOBase, TextIOWrapper
from threading import Event, Thread
from typing import TYPE_CHECKING, TextIO

import click

from xl_usefx.errors import UsefxError, printable
from xl_usefx.messages import WITHHELD, Message, bad_input, joined, pasted, sentences, worded

if TYPE_CHECKING:
    from xl_usefx.study.study import Study

_QUIET_SECONDS = 1.5
_MOST_PROBLEMS = 20
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000  # more than a report makes
_SEE_CHECK = Message(
    "terminal-withheld", "Text that could be a name is withheld. To see it, use usefx check."
)
_progress_shown: list[Callable[[], None]] = []  # how to stop each


def warn(text: str) -> None:
    click.echo(printable(worded(text)), err=True)


def say(text: str) -> None:
    click.echo(printable(worded(text)))


def as_warning(text: str) -> str:
    return Message("terminal-warning", "Warning: {text}", text=text)


def tell_about(study: "Study") -> None:
    """Say on stderr which data was counted, and what is wrong with the data."""
    from xl_usefx.reading.follow import topics

    reading = study.reading
    told = [topics.CUTOFF, topics.ROWS, topics.WEIGHTS, topics.DESIGN, topics.ANALYSIS, topics.NOT_COUNTED]
    if len(study.ledger.pool.tables) > 1:
        told.append(topics.SOURCE)
    lines = [joined(": ", [topic, text]) for topic, text in reading.facts if topic in told]
    lines += [
        Message("terminal-problem", "Problem: {text}", text=problem.sentence())
        for problem in reading.problems[:_MOST_PROBLEMS]
    ]
    if len(reading.problems) > _MOST_PROBLEMS:
        lines.append(
            Message(
                "terminal-more-problems",
                "There is {n:,} more problem. Use usefx check to see it.",
                "There are {n:,} more problems. Use usefx check to see them.",
                n=len(reading.problems) - _MOST_PROBLEMS,
            )
        )
    if study.filter:
        warn(
            Message(
                "terminal-filter",
                'Only women with {filter} are counted. For all, use --where ""',
                filter=pasted(study.filter),
            )
        )
    for line in fit_to_send(study, [*lines, *map(as_warning, reading.warnings)]):
        warn(line)


def fit_to_send(study: "Study", texts: Sequence[str]) -> list[str]:
    """What a command prints gets saved and sent on, so it quotes only what a report may, or the command has."""
    from xl_usefx.study.privacy import Privacy

    class OrInTheCommand(Privacy):
        def may_quote(self, typed: str) -> bool:
            return any(typed in word for word in sys.argv[1:]) or super().may_quote(typed)

    privacy, mark = OrInTheCommand(study), worded(WITHHELD)
    shown = [privacy.shown(text).replace(f"({mark})", mark) for text in texts]
    return shown if shown == list(map(worded, texts)) else [*shown, _SEE_CHECK]


@contextmanager
def discreetly(study: "Study") -> Iterator[None]:
    """A refusal in here quotes only what a report may."""
    try:
        yield
    except UsefxError as error:
        shown = fit_to_send(study, [error.message])
        raise (UsefxError(sentences(*shown)) if _SEE_CHECK in shown else error) from None


def run(command: Callable[[], object]) -> None:
    """Run a command as the whole process. It ends with a message and status 1 if its output is not all written."""
    if isinstance(sys.stdout, TextIOWrapper) and isinstance(sys.stdout.buffer, RawIOBase):
        # With PYTHONUNBUFFERED, what does not fit on the disk would be dropped without an error.
        sys.stdout = os.fdopen(sys.stdout.fileno(), "w", encoding=sys.stdout.encoding, closefd=False)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):  # an old console cannot show every letter
            stream.reconfigure(errors="replace")
    try:
        with system_errors(), _seldom_collecting():
            try:
                command()
            finally:
                _flush(sys.stdout)
    except BrokenPipeError:
        sys.exit(1)
    except UsefxError as error:
        with suppress(OSError):
            try:
                warn(sentences("usefx:", error.message))
            finally:
                _flush(sys.stderr)
        sys.exit(1)


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Python's search for garbage finds little here, and takes over a tenth of a report's time."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # and so the last search is skipped
    try:
        yield
    finally:
        gc.freeze()  # these two make all objects old, or the usual threshold would start a search at once
        gc.unfreeze()
        gc.set_threshold(*usual)


def _flush(stream: TextIO | None) -> None:
    if not stream:
        return
    try:
        stream.flush()
    except OSError:  # Python would try again as it exits, and fail with status 120
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise


@contextmanager
def system_errors() -> Iterator[None]:
    """Turn a lack of memory, or an error of the disk, into a message."""
    try:
        yield
    except MemoryError:
        raise bad_input(
            "command-past-memory",
            "Out of memory. Close other programs, or delete the columns that are not needed.",
        ) from None
    except BrokenPipeError:  # click ends quietly when the reader of a pipe has gone
        raise
    except OSError as error:
        place = error.filename or Message("the-output", "The output")
        raise bad_input(
            "disk-error", "{place}: {why}. Check the disk and the folder.", place=place, why=error.strerror
        ) from None


def ask_password(question: str) -> str | None:
    """Only at a terminal: a script must not wait for an answer."""
    if not (sys.stdin and sys.stdin.isatty()):
        return None
    for stop in _progress_shown:  # it would write over the question
        stop()
    return str(click.prompt(printable(worded(question)), "", hide_input=True, show_default=False, err=True))


@contextmanager
def progress(doing: str) -> Iterator[None]:
    """Show a spinner during long work, but only on a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    done = Event()
    watcher = Thread(target=_show_until, args=(done, worded(doing)), daemon=True)

    def stop() -> None:
        done.set()
        watcher.join()

    watcher.start()
    _progress_shown.append(stop)
    try:
        yield
    finally:
        _progress_shown.pop()()


def _show_until(done: Event, doing: str) -> None:
    if done.wait(_QUIET_SECONDS):
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn("line"), TextColumn(doing, markup=False), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as display:
        display.add_task(doing, total=None)
        done.wait()
