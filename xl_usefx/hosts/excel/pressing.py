"""Carrying out a press of a ribbon button: filling its boxes, reading the selection, and saving the result."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from xl_usefx.hosts.beside import Beside
from xl_usefx.hosts.defaults import language_setting
from xl_usefx.hosts.excel.books import Books, files_and_settings
from xl_usefx.hosts.excel.ribbon import Press, Question, tags
from xl_usefx.hosts.excel.values import fitted, from_excel
from xl_usefx.hosts.products import refuse_to_replace_a_filled_list
from xl_usefx.messages import joined, worded
from xl_usefx.output import kept_message, refuse_to_overwrite, write_output
from xl_usefx.reading.grid.cells import Grid, grid_of
from xl_usefx.reading.grid.ranges import rows_of
from xl_usefx.reading.plan.names import Given
from xl_usefx.reading.plan.text import given_in, given_in_file
from xl_usefx.study.calls.answers import has_answers

# A sheet's name, the row and column at which its selected cells begin, and their values.
Block = tuple[str, int, int, object]
# Whether the workbook's days count from 1904, and the blocks: one, or one for each sheet of a template.
Selection = tuple[bool, Sequence[Block]]


@dataclass
class Buttons:
    """For each register, until Excel closes: the settings last typed, and the files last written."""

    _typed: dict[Path, str] = field(default_factory=dict)
    _written: dict[tuple[Path, Beside], Path] = field(default_factory=dict)

    def boxes(self, tag: str, books: Books) -> list[str]:
        """The file name to suggest; then each question, and the answer that its box starts with."""
        button, choice = tags()[tag]
        if button.writes is None:
            return [f"{choice}.xlsx"]
        books.refuse_our_own()
        texts = (
            text
            for each in button.questions
            for text in (fitted(worded(each.text)), self._offered(each, books))
        )
        return [str(button.writes.of(books.register)), *map(str, texts)]

    def _offered(self, question: Question, books: Books) -> str:
        kind, register = question.offers, books.register
        if kind is None:
            return ""
        names = [
            books.name_for(file)
            for file in (self._written.get((register, kind)), kind.of(register))
            if file and file.is_absolute() and file.is_file()
            if kind is not Beside.CALLS or books.is_unsaved(file) or has_answers(file)
        ]
        return joined("; ", [*names[:1], self._typed.get(register, "") if kind is Beside.SETTINGS else ""])

    def destination(self, tag: str, books: Books, chosen: str) -> Path:
        path = books.destination(chosen)
        if tags()[tag][0].writes:
            refuse_to_replace_a_filled_list(path)
        return path

    def press(self, tag: str, books: Books, selection: Selection, typed: Sequence[str]) -> list[str]:
        """The file to open, and what to tell the user. `typed` is where to save, and then each answer."""
        button, choice = tags()[tag]
        target, *answers = (text.strip() for text in typed)
        path = self.destination(tag, books, target)
        press, read = self._read(books, selection, answers) if button.writes else (Press(choice), [])
        if button.writes is not Beside.SETTINGS:  # a new settings workbook keeps all earlier answers
            refuse_to_overwrite(path, read)
        made = button.run(press)
        kept = write_output(path, made.content)
        if button.writes:
            self._written[books.register, button.writes] = path
        if button.writes is Beside.SETTINGS:  # the typed settings are now in the workbook
            del self._typed[books.register]
        return [str(path), worded(joined("\n\n", [made.note, kept_message(path, kept) if kept else ""]))]

    def _read(self, books: Books, selection: Selection, answers: Sequence[str]) -> tuple[Press, list[Path]]:
        """Also the settings files that were read. The first answer is the settings."""
        epoch_1904, blocks = selection
        names, self._typed[books.register] = files_and_settings(answers[0])
        files = [books.source(name) for name in names]
        given: Given = language_setting() | ({"epoch": "1904"} if epoch_1904 else {})
        for file in files:
            given |= given_in_file(file)
        given |= given_in(self._typed[books.register])
        grids = [replace(_grid(block), file=books.register.name) for block in blocks]
        return Press("", grids, given, answers[1:], books.source), files


def _grid(block: Block) -> Grid:
    """With blanks above and to the left, so that a problem is named by its true row and column."""
    sheet, top, left, values = block
    margin = (None,) * (left - 1)
    rows = [(*margin, *row) for row in rows_of(from_excel(values))]
    return replace(grid_of([()] * (top - 1) + rows), sheet=sheet)
