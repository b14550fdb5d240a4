"""What is wrong with some rows, and how to correct it."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, joined, listed, quoted, sentences
from xl_usefx.reading.plan.advice import advice_for, advice_in
from xl_usefx.reading.plan.names import Given


@dataclass(frozen=True)
class Option:
    """One answer to a question."""

    settings: Given
    asserts: str = ""  # what it says of the data, as a sentence
    figure: float | None = None  # continuation under it, per 100, once it has been followed

    @property
    def with_figure(self) -> str:
        if self.figure is None:
            return ""
        return Message(
            "with-this-figure",
            "Continuation at a year is {figure:.0f} per 100 if this is true: {asserts}",
            figure=self.figure,
            asserts=self.asserts,
        )

    @property
    def offered(self) -> str:
        return Message(
            "if-this-is-so",
            "{asserts} If so, use the setting {advice}",
            asserts=self.with_figure or self.asserts,
            advice=advice_for(self.settings),
        )


@dataclass(frozen=True)
class Problem:
    """Faults of one kind in one column of one table."""

    place: str  # file and sheet; empty for a range
    rows: tuple[int, ...]  # as the spreadsheet numbers them; in a range, from its first row
    column: str
    values: tuple[str, ...]  # a few of the cells
    fault: str
    remedy: str
    treatment: str  # what is done with the rows where settings say to continue
    grave: bool = False  # the rates could be very wrong, so this stops the work even with strict=no
    # Where it is a question: its answers. The first is how the data has been read meanwhile.
    options: tuple[Option, ...] = ()
    weighed: bool = False  # it is asked only if another answer moves the figure
    sums_up: bool = False  # it only adds up other problems
    standing: bool = False  # it is about the result as a whole, and is said before any figure

    def where(self, most_rows: int = 8) -> str:
        numbers, n, heading = spans(self.rows, most_rows), len(self.rows), quoted(self.column)
        column = self.column and Message("column", "column {heading}", heading=heading)
        if self.place:
            rows = numbers and Message("rows", "row {rows}", "rows {rows}", n=n, rows=numbers)
            return joined(", ", [self.place, rows, column])
        if numbers:
            return joined(
                ", ", [Message("rows-first", "Row {rows}", "Rows {rows}", n=n, rows=numbers), column]
            )
        return self.column and Message("column-first", "Column {heading}", heading=heading)

    def sentence(self, most_rows: int = 8, treated: bool = True) -> str:
        where, found, values = self.where(most_rows), self.fault, listed(map(quoted, self.values), "and")
        if where and values:
            found = Message(
                "problem-with-values", "{where}: {fault} ({values}).", where=where, fault=found, values=values
            )
        elif where:
            found = Message("problem", "{where}: {fault}.", where=where, fault=found)
        return sentences(found, self.treatment if treated else "", self.remedy)


class UnsettledError(UsefxError):
    """A question without whose answer the reading cannot go on. The reader tries the first, and finds the rest."""

    def __init__(self, message: str, *options: Option, weighed: bool = False) -> None:
        super().__init__(message)
        self.options = options or tuple(Option({each.name: each.value}) for each in advice_in(message))
        self.weighed = weighed

    @property
    def problem(self) -> Problem:
        return Problem("", (), "", (), self.message, "", "", True, self.options, self.weighed)


def spans(rows: Iterable[int], most: int | None = None) -> str:
    """Row numbers in short: "2, 5-9, 14", and past `most` runs, how many rows more."""
    numbers = np.fromiter(rows, int)
    starts = np.flatnonzero(np.diff(numbers, prepend=-2) != 1)
    ends = np.append(starts, len(numbers))[1:] - 1
    runs = [
        f"{first}" if first == last else f"{first}{', ' if last == first + 1 else '-'}{last}"
        for first, last in zip(numbers[starts[:most]].tolist(), numbers[ends[:most]].tolist(), strict=True)
    ]
    if most and len(starts) > most:
        rest = len(numbers) - starts[most]
        return Message("list-and-more", "{first} and {rest:,} more", first=", ".join(runs), rest=rest)
    return ", ".join(runs)
