"""The women to call, and the data after the calls."""

from typing import Annotated

from xl_usefx import limits
from xl_usefx.functions.arguments import one_cell, whole_number
from xl_usefx.functions.data import Data, Settings, Where, study_of
from xl_usefx.functions.declaration import Argument, Table, worksheet_function
from xl_usefx.functions.samples import CALLS, CLINIC
from xl_usefx.reading.grid.cells import Cell, CellError, grid_of
from xl_usefx.reading.grid.ranges import rows_of
from xl_usefx.study.calls.after import with_answers
from xl_usefx.study.calls.answers import answers_in
from xl_usefx.study.calls.listing import DEFAULT_SEED, HEADINGS, call_list
from xl_usefx.study.calls.table import table_of

_LARGEST_SEED = 2**53


@worksheet_function(CLINIC, 10)
def CALL_LIST(
    data: Data,
    sample: Annotated[
        object, Argument("How many women to draw at random. Default: list all.", "number")
    ] = None,
    seed: Annotated[object, Argument("Another number draws another sample. Default 1.", "number")] = None,
    where: Where = None,
    settings: Settings = None,
) -> Table:
    """The women who are overdue or out of sight, or a random sample of them, as a list to call.

    It shows names and telephone numbers, and leaves out women who have not agreed to a call. Copy it and paste
    it as values. Then fill in result (using, stopped or not reached), date and reason, and give it to AFTER_CALLS.
    """
    # Calc sends a blank cell as 0.
    size = whole_number(sample, "sample", most=limits.ROWS) if one_cell(sample, "sample") else None
    number = whole_number(seed, "seed", DEFAULT_SEED, 0, _LARGEST_SEED)
    return _as_table([list(HEADINGS), *call_list(study_of(data, where, settings), size, number).rows()])


@worksheet_function(CLINIC, CALLS)
def AFTER_CALLS(
    data: Data,
    calls: Annotated[object, Argument("The filled call list, with its headings.", "range")],
    where: Where = None,
    settings: Settings = None,
) -> Table:
    """The data brought up to date by a filled call list, as a table that other functions take as data.

    It has a row for each episode of use, with its month and status, and no names or telephone numbers. After a
    random sample, each woman reached has a weight, and stands for the women out of sight who were not.
    """
    answers = answers_in([grid_of(rows_of(calls))])
    return _as_table(table_of(with_answers(study_of(data, where, settings), answers)))


def _as_table(rows: list[list[Cell]]) -> Table:
    return [["" if c is None else c.text if isinstance(c, CellError) else c for c in row] for row in rows]
