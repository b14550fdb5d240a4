"""The women to call, and the data after the calls."""

from collections.abc import Sequence
from threading import Lock
from typing import Annotated

from xl_usefx import limits
from xl_usefx.functions.arguments import one_cell, whole_number
from xl_usefx.functions.data import Data, Settings, Where, month_of, study_of
from xl_usefx.functions.declaration import Argument, Table, worksheet_function
from xl_usefx.functions.memory import MOST_RANGES
from xl_usefx.functions.samples import CALLS, CLINIC
from xl_usefx.messages import bad_input
from xl_usefx.reading.grid.cells import Cell, CellError, cell_of, grid_of, text_of
from xl_usefx.reading.grid.ranges import rows_of
from xl_usefx.reading.vocabulary.headings import roles_of
from xl_usefx.study.calls.after import with_answers
from xl_usefx.study.calls.answers import answers_in
from xl_usefx.study.calls.listing import DEFAULT_SEED, HEADINGS, call_list
from xl_usefx.study.calls.table import table_of
from xl_usefx.study.study import Study

_LARGEST_SEED = 2**53
_MONTH = "ordinal month"
_behind: dict[int, Study] = {}
_lock = Lock()


@worksheet_function(CLINIC, 10)
def CALL_LIST(
    data: Data,
    sample: Annotated[
        object, Argument("How many women to draw at random. Default: list all.", "number")
    ] = None,
    seed: Annotated[object, Argument("Another number draws another sample. Default 1.", "number")] = None,
    where: Where = None,
    settings: Settings = None,
    month: Annotated[
        object, Argument("The month of the figure that the calls are for. Default 12.", "number")
    ] = None,
) -> Table:
    """The women out of sight whose answers can move the figure, or a random sample of them, as a list to call.

    It shows names and telephone numbers, and leaves out women who have not agreed to a call. Copy it and paste
    it as values. Then fill in result (using, stopped or not reached), date and reason, and give it to AFTER_CALLS.
    """
    # Calc sends a blank cell as 0.
    size = whole_number(sample, "sample", most=limits.ROWS) if one_cell(sample, "sample") else None
    number = whole_number(seed, "seed", DEFAULT_SEED, 0, _LARGEST_SEED)
    calls = call_list(study_of(data, where, settings), size, number, month_of(month))
    return _as_table([list(HEADINGS), *calls.rows()])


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
    study = with_answers(study_of(data, where, settings), answers)
    table = _as_table(table_of(study))
    with _lock:
        _behind.pop(key := _key_of(table), None)
        _behind[key] = study
        for oldest in list(_behind)[:-MOST_RANGES]:
            del _behind[oldest]
    return table


def study_behind(data: object) -> Study | None:
    """The records and answers from which AFTER_CALLS lately made this table, if it did.

    The table has no room for the women who were not reached, and the likely figure needs them.
    """
    rows = rows_of(data)
    headings = [text_of(cell_of(cell)) for cell in rows[0]] if rows else []
    if headings[:1] != ["id"] or _MONTH not in headings:
        return None
    study = _behind.get(_key_of(rows))
    # A sample's weights give a true rate by themselves. Other answers leave the ordinary rate's bias in it.
    if (
        study is None
        and headings[-2:] == [_MONTH, "status"]
        and any("start" in roles_of(h) for h in headings)
    ):
        raise bad_input(
            "likely-needs-calls",
            "This table from AFTER_CALLS does not show who is still out of sight. Put AFTER_CALLS inside this "
            "formula, or use CONTINUATION.",
        )
    return study


def _key_of(table: Sequence[Sequence[object]]) -> int:
    """The same after a spreadsheet has held the table. Its dates and its groups may not be."""
    first = [text_of(cell_of(cell)) for cell in table[0]].index(_MONTH)
    rows = ([cell_of(cell) for cell in row[first:]] for row in table)
    kept = (tuple(round(c, 6) if isinstance(c, float) else c for c in row if c is not None) for row in rows)
    return hash(tuple(filter(None, kept)))


def _as_table(rows: list[list[Cell]]) -> Table:
    return [["" if c is None else c.text if isinstance(c, CellError) else c for c in row] for row in rows]
