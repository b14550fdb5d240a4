"""The hidden sheet with two more life tables: the lowest and the highest continuation (docs/methods.md)."""

from openpyxl.workbook import Workbook

from xl_usefx.workbooks.templates.clinic.register_rows import PLACES, STOPS, USES
from xl_usefx.workbooks.templates.parts.formulas import add_columns, let


def add_range_workings(workbook: Workbook, months: int) -> None:
    """Defines `women_out_of_sight`; and by month, `range_lowest` and `range_highest`, which are per 100."""
    let(workbook, "women_out_of_sight", "SUM(row_unseen)")
    steps = {
        "@_uses": f"COUNTIF(row_@,{{month}}*{PLACES}+{USES})",
        "@_stops": f"COUNTIF(row_@,{{month}}*{PLACES}+{STOPS})",
        "@_enter": 'IF({month}=1,COUNTIF(row_@,">0"),{@_enter_before}-{@_uses_before}-{@_stops_before})',
        "@est": "IF({month}=1,100,{@est_before})*(1-{@_stops}/({@_enter}-{@_uses}*unexposed))",
    }
    columns = {
        name.replace("@", end): f'IF({{month}}>last_month,"",{formula.replace("@", end)})'
        for end in ("low", "high")
        for name, formula in steps.items()
    }
    add_columns(workbook, "Range", "range", "month", range(1, months + 1), columns)
