"""What a formula can come to, and how a spreadsheet turns one kind of value into another."""

from dataclasses import dataclass
from functools import cached_property

from xl_usefx.reading.grid.cells import text_of


class Failure(Exception):
    """An error value, such as #DIV/0!. It is raised when a formula uses it."""


Scalar = float | str | bool | None


@dataclass(frozen=True, eq=False)
class Area:
    """The values of a range, by column. Rows past the last one used on the sheet are left off."""

    columns: list[list[Scalar | Failure]]

    @cached_property
    def cells(self) -> list[Scalar | Failure]:
        return [cell for column in self.columns for cell in column]

    @cached_property
    def in_order(self) -> list[float]:
        """The numbers, from the least."""
        return sorted(cell for cell in self.cells if isinstance(cell, float))

    @cached_property
    def places(self) -> dict[tuple[int, float | str], list[int]]:
        """Where each value stands in `cells`, by its `sort_key`."""
        places: dict[tuple[int, float | str], list[int]] = {}
        for place, cell in enumerate(self.cells):
            if cell is not None and not isinstance(cell, Failure):
                places.setdefault(sort_key(cell), []).append(place)
        return places


Result = Scalar | Area


def scalar(value: Result) -> Scalar:
    if not isinstance(value, Area):
        return value
    (cell,) = value.cells
    if isinstance(cell, Failure):
        raise Failure(*cell.args)
    return cell


def number(value: Result) -> float:
    cell = scalar(value)
    if isinstance(cell, str):
        raise Failure("#VALUE!")
    return float(cell or 0)


def text(value: Result) -> str:
    cell = scalar(value)
    return str(cell).upper() if isinstance(cell, bool) else text_of(cell)


def sort_key(cell: Scalar, beside: Scalar = None) -> tuple[int, float | str]:
    """Numbers come before text, and text before TRUE and FALSE. A blank is whatever it stands beside."""
    if cell is None:
        cell = "" if isinstance(beside, str) else 0.0
    if isinstance(cell, str):
        return 1, cell.lower()
    return 2 * isinstance(cell, bool), cell
