"""What we find out about a workbook before calamine reads it.

calamine makes room for every cell up to the last filled one, and gives error cells as blanks. So each
format is first searched for how far its cells reach, and for the cells that must not pass as blank.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from xl_usefx import limits
from xl_usefx.errors import UsefxError
from xl_usefx.messages import bad_input, quoted
from xl_usefx.reading.grid.cells import CellError, Place, check_size

_BINARY_ERRORS = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
    0x2A: "#N/A",
    0x2B: "#GETTING_DATA",
}
UNNAMED_ERROR = CellError("#ERROR!")


class Area(NamedTuple):
    """A rectangle of cells. A1 is at top 0, left 0."""

    top: int
    left: int
    height: int = 1
    width: int = 1


@dataclass
class SheetSurvey:
    name: str
    height: int = 0
    width: int = 0
    errors: list[tuple[Area, CellError]] = field(default_factory=list)
    merges: list[Area] = field(default_factory=list)  # only for formats whose merges calamine leaves out
    struck: list[Area] = field(default_factory=list)
    notes: dict[Place, str] = field(default_factory=dict)

    def reach(self, height: int, width: int) -> None:
        """Note that cells are filled this far. Past the limits, that is the end of the search."""
        if height > self.height or width > self.width:
            self.height, self.width = max(height, self.height), max(width, self.width)
            try:
                check_size(self.height, self.width)
            except UsefxError as error:
                raise bad_input(
                    "sheet-too-large",
                    "Its sheet {sheet} is too large. {why}",
                    sheet=quoted(self.name),
                    why=error.message,
                ) from None

    def mark(self, area: Area, error: CellError) -> None:
        self.reach(area.top + area.height, area.left + area.width)
        self.errors.append((area, error))


@dataclass(frozen=True)
class BookSurvey:
    saved_as: str
    sheets: list[SheetSurvey]  # charts and the like too, so that the order is calamine's
    epoch_1904: bool
    unpacked_bytes: int

    def __post_init__(self) -> None:
        if self.cells > limits.CELLS:
            raise bad_input(
                "sheets-too-large",
                "Its sheets together have more than the limit of {most:,} cells. Delete the cells that are "
                "not needed, or copy the sheet with the data to a new workbook.",
                most=limits.CELLS,
            )

    @property
    def cells(self) -> int:
        return sum(sheet.height * sheet.width for sheet in self.sheets)


def binary_error(code: int) -> CellError:
    """The error that .xls and .xlsb files store as this byte."""
    return CellError(_BINARY_ERRORS[code]) if code in _BINARY_ERRORS else UNNAMED_ERROR
