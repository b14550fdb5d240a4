from datetime import date, datetime
from math import inf, nan

import numpy as np

from tests.hosts.excel.pywin32_stand_in import com_time
from xl_usefx.hosts.excel.values import dates_from_1904, from_excel, to_excel
from xl_usefx.reading.grid.cells import CellError


def test_cells_arrive_plain():
    sent = ((com_time(datetime(2024, 2, 29, 23, 59)), -2146826243), (None, True), ("#x", -2146826243.0))
    rows = from_excel(sent)
    assert rows == [(date(2024, 2, 29), CellError("#SPILL!")), (None, True), ("#x", -2146826243.0)]
    assert type(rows[0][0]) is date
    assert rows[1][1] is True


def test_an_answer_leaves_as_a_rectangle_of_floats_and_text():
    rows = to_excel([[np.float64(1.5), 2, nan, inf], [np.str_("#N/A"), "FALSE", 0.0]])
    assert rows == [[1.5, 2.0, False, False], ["#N/A", "FALSE", 0.0, ""]]
    assert [[type(value) for value in row] for row in rows] == [
        [float, float, bool, bool],
        [str, str, float, str],
    ]
    assert to_excel([]) == to_excel([[]]) == [[""]]


def test_dates_leave_as_the_workbook_numbers_them():
    # Microsoft's own example: 5 July 2011 is 40729, or 39267 in the 1904 system.
    days = [[date(2011, 7, 5), date(1902, 1, 1), date(1900, 1, 15)]]
    assert to_excel(days) == [[40729, 732, "1900-01-15"]]
    assert to_excel(days, epoch_1904=True) == [[39267, "1902-01-01", "1900-01-15"]]
    assert dates_from_1904([(39267.5, 20110705.0, "x", None)]) == [[date(2011, 7, 5), 20110705.0, "x", None]]


def test_text_fits_255_of_excel_s_letters():
    ((exact, emoji),) = to_excel([["x" * 255, "x" + "😀" * 200]])
    assert exact == "x" * 255
    assert emoji == "x" + "😀" * 126 + "…"


def test_more_rows_than_vba_can_return_are_refused_and_never_cut_short():
    assert len(to_excel([[1.0]] * 65_535)) == 65_535
    ((line,),) = to_excel([[1.0]] * 65_536)
    assert line.startswith("#USEFX The answer has 65,536 rows")
