"""Reading a filled call list. It is read by fixed names, so the words that are printed on it can be in any language.

Filled lists are kept for years: every name here must go on being understood.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, joined, listed, quoted
from xl_usefx.reading.follow.tables.table import THE_RANGE
from xl_usefx.reading.grid.cells import Cell, CellError, Grid, text_of
from xl_usefx.reading.vocabulary.lookup import folded, is_blank, meaning_of
from xl_usefx.study.calls.choices import RESULTS, STOPPED, USING, choice_for, decoded

STAMP, FORMAT_VERSION = "xl_usefx call list", 2
_READ = ("id", "start", "cutoff", "where", "sample", "result", "date", "reason")
_KNOWN_RESULTS = listed(joined("", ['"', choice_for(result), '"']) for result in RESULTS)
_HEADER_WITHIN = 40  # rows
_SAMPLE = re.compile(r"random (\d{1,9}) of (\d{1,9})(?: by month (\d{1,4}))?")


@dataclass(frozen=True)
class Line:
    """One woman on a list."""

    row: int  # as the spreadsheet numbers it
    cells: dict[str, Cell]
    result: str | None  # one of RESULTS
    drawn: bool  # at random


@dataclass(frozen=True)
class Answers:
    grid: Grid
    lines: tuple[Line, ...]

    @property
    def name(self) -> str:
        return self.grid.file or Message("the-call-list", "The call list")

    @contextmanager
    def at(self, row: int) -> Iterator[None]:
        """Put the list and a row of it before any message."""
        try:
            yield
        except UsefxError as error:
            place = Message("calls-row", "{name}, row {row}", name=self.name, row=row)
            raise UsefxError(joined(": ", [place, error.message])) from None

    def of_all_lines(self, heading: str) -> Cell:
        """What every line says of the list as a whole. A line that was added by hand may leave it blank."""
        cells = {line.cells[heading] for line in self.lines if heading != "sample" or line.drawn} - {None}
        if len(cells) > 1:
            raise bad_input(
                "calls-mixed",
                "{name} has lines from different lists: they differ in the column {heading}. Give one list.",
                name=self.name,
                heading=quoted(heading),
            )
        return cells.pop() if cells else None

    @property
    def sample(self) -> tuple[int, int] | None:
        """How many were drawn, and from how many, where the list says so."""
        return (int(self._draw[1]), int(self._draw[2])) if self._draw else None

    @property
    def month(self) -> int | None:
        """The month for which the women were drawn. None if they were drawn from all who are out of sight."""
        return int(self._draw[3]) if self._draw and self._draw[3] else None

    @cached_property
    def _draw(self) -> re.Match[str] | None:
        return _SAMPLE.fullmatch(folded(text_of(self.of_all_lines("sample"))))


def sample_cell(drawn: int, out_of_sight: int, month: int | None) -> str:
    return f"random {drawn} of {out_of_sight}" + (f" by month {month}" if month else "")


def answers_in_file(path: Path) -> Answers:
    from xl_usefx.reading.grid.files.opening import read_grids  # formulas should not wait for this

    return answers_in(read_grids(path), path.name)


def answers_in(grids: Sequence[Grid], file: str = "") -> Answers:
    found = _header_in(grids)
    if found is None:
        raise bad_input(
            "not-a-call-list",
            "{name} has no row with the headings id and result, so it is not a call list. Give the whole "
            "list that usefx calls or CALL_LIST made, with its headings.",
            name=file or THE_RANGE,
        )
    grid, top, columns = found
    unread = Answers(grid, ())
    _check_version(unread, top)
    lines = []
    for row in range(top + 1, grid.height):
        cells = {name: grid.columns[columns[name]][row] if name in columns else None for name in _READ}
        if any(cells[name] is not None for name in ("id", "result", "date", "reason")):
            with unread.at(row + 1):
                lines.append(_line(row + 1, cells))
    return Answers(grid, tuple(lines))


def has_answers(path: Path) -> bool:
    """Whether a file is a call list in which someone has typed, rightly or not."""
    from xl_usefx.reading.grid.files.opening import read_grids

    try:
        found = _header_in(read_grids(path)) if path.is_file() else None
    except UsefxError:
        return False
    if found is None:
        return False
    grid, top, columns = found
    typed = (columns[name] for name in ("result", "date", "reason") if name in columns)
    return any(grid.columns[column].codes[top + 1 :].any() for column in typed)


def _header_in(grids: Sequence[Grid]) -> tuple[Grid, int, dict[str, int]] | None:
    for grid in grids:
        # From below, since the row above the fixed names has headings for people, which can be the same words.
        for row in reversed(range(min(grid.height, _HEADER_WITHIN))):
            columns = {folded(text_of(cell)): column for column, cell in enumerate(grid.row(row))}
            if "id" in columns and "result" in columns:
                return grid, row, columns
    return None


def _check_version(answers: Answers, top: int) -> None:
    stamps = (text_of(cell) for row in range(top) for cell in answers.grid.row(row))
    version = next((text.removeprefix(STAMP).strip() for text in stamps if text.startswith(STAMP)), None)
    if version not in (None, *map(str, range(1, FORMAT_VERSION + 1))):
        raise bad_input(
            "calls-newer",
            "{name} is a call list of format {version}, and this release reads up to format {known}. "
            "Install a newer xl_usefx.",
            name=answers.name,
            version=quoted(version),
            known=FORMAT_VERSION,
        )


def _line(row: int, cells: dict[str, Cell]) -> Line:
    if error := next((cell for cell in cells.values() if isinstance(cell, CellError)), None):
        raise bad_input(
            "calls-error-cell", "a cell shows the error {error}. Type its value.", error=quoted(error)
        )
    if cells["id"] is None:
        raise bad_input("calls-no-id", "there is an answer, but no client number. Type her number.")
    cells = cells | {name: decoded(cells[name]) for name in ("result", "reason")}
    result = meaning_of(cells["result"], "calls")
    if result not in RESULTS and not is_blank(cells["result"]):
        raise bad_input(
            "calls-result-unknown",
            "the result {value} is not known. Choose {known}.",
            value=quoted(text_of(cells["result"])),
            known=_KNOWN_RESULTS,
        )
    if result is None and not (is_blank(cells["date"]) and is_blank(cells["reason"])):
        raise bad_input(
            "calls-no-result",
            "there is a date or a reason, but no result. Choose {known}.",
            known=_KNOWN_RESULTS,
        )
    if result == USING and is_blank(cells["date"]):
        raise bad_input("calls-using-no-date", "the result has no date. Type the day of the call.")
    if result == STOPPED and is_blank(cells["date"]):
        raise bad_input("calls-stopped-no-date", "the result has no date. Type the day on which she stopped.")
    return Line(row, cells, result, _was_drawn(cells["sample"]))


def _was_drawn(cell: Cell) -> bool:
    text, answer = folded(text_of(cell)), meaning_of(cell, "answers")
    if _SAMPLE.fullmatch(text) or text == "random" or answer == "yes":
        return True
    if is_blank(cell) or answer == "no":
        return False
    raise bad_input(
        "calls-sample-unknown",
        "the column sample holds {value}, which does not say whether she was drawn at random. Put back what "
        "the list had there.",
        value=quoted(text_of(cell)),
    )
