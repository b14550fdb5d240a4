"""The hidden sheet that finds dates far from all the others, by the reader's rule.

One mistake, such as 2042 for 2024, would otherwise become the cutoff and give a woman decades of use.
"""

from collections.abc import Sequence

from openpyxl.workbook import Workbook
from openpyxl.worksheet.datavalidation import DataValidation

from xl_usefx.messages import Message
from xl_usefx.reading.follow.columns.date_columns import FAR_EARLY, FAR_LATE
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.workbooks import writer
from xl_usefx.workbooks.templates.parts import labels
from xl_usefx.workbooks.templates.parts.formulas import fill_down, hidden_sheet, let
from xl_usefx.workbooks.templates.parts.start import StartSheet

YEARS_FAULT = (
    "years_wrong",
    Message(
        "template-years-wrong",
        "On the sheet {sheet}, {setting} must be blank, or like 1990-2024.",
        sheet=labels.START_SHEET,
        setting=labels.YEARS,
    ),
)
FAR_YEAR = Message(
    "template-far-year",
    "A year is far from all the others. Correct it, or fill in {setting} on the sheet {sheet}.",
    setting=labels.YEARS,
    sheet=labels.START_SHEET,
)
_MOST_FAR = 25  # dates at each end


def add_years_setting(start: StartSheet, settings: Settings) -> None:
    advice = Message(
        "template-years-advice",
        "You can leave this blank. If some dates are far from the others but are right, type the years, like "
        "1990-2024.",
    )
    nine_letters = DataValidation(type="textLength", operator="equal", formula1="9")
    years = settings.years and "{}-{}".format(*settings.years)
    start.setting(labels.YEARS, "years_chosen", years, nine_letters, advice, "years")


def add_far_years(workbook: Workbook) -> None:
    """Defines `first_day` and `last_day`, between which dates are believed, and `latest_date`."""
    sheet = hidden_sheet(workbook, "Far dates", [8, *[18] * 4])
    writer.put_headings(
        sheet, 1, ["Rank", "Latest", "Next, if this is far", "Earliest", "Next, if this is far"]
    )
    rows = range(2, 3 + _MOST_FAR)
    for rank, row in enumerate(rows, 1):
        writer.put(sheet, row, 1, rank)
    let(workbook, "dates_given", 'COUNTIF(row_dates,">0")')
    fill_down(sheet, 2, rows, 'IF(A2>dates_given,"",LARGE(row_dates,A2))')
    fill_down(sheet, 3, rows[:-1], f'IF(B3="","",IF({_far("B2-B3", FAR_LATE)},B3,""))')
    fill_down(sheet, 4, rows, 'IF(A2>dates_given,"",LARGE(row_dates,dates_given+1-A2))')
    fill_down(sheet, 5, rows[:-1], f'IF(D3="","",IF({_far("D3-D2", FAR_EARLY)},D3,""))')

    here, bottom = f"'{sheet.title}'!", rows[-1]
    chosen = "TRIM(years_chosen)"
    for name, part in (("first_year", "LEFT"), ("last_year", "RIGHT")):
        year = f"IF(LEN({chosen})=9,VALUE({part}({chosen},4)),-1)"
        let(workbook, name, f'IFERROR(IF({chosen}="",0,{year}),-1)')
    let(workbook, "years_wrong", "IF(first_year=0,0,IF(OR(first_year<1901,last_year<first_year),1,0))")
    by_years = "AND(first_year>0,years_wrong=0)"
    let(workbook, "first_day", f"IF({by_years},DATE(first_year,1,1),MAX({here}$E$2:$E${bottom}))")
    let(
        workbook,
        "last_day",
        f"IF({by_years},DATE(last_year,12,31),MIN({here}$B$2:$B$2,{here}$C$2:$C${bottom}))",
    )
    let(workbook, "dates_too_late", 'COUNTIF(row_dates,">"&last_day)')
    let(workbook, "latest_date", "IF(dates_given>dates_too_late,LARGE(row_dates,dates_too_late+1),0)")


def _far(gap: str, tiers: Sequence[tuple[int, int, float]]) -> str:
    tests = (
        f"AND({gap}>{365.25 * years},dates_given>={least},A2<={share}*dates_given)"
        for years, least, share in tiers
    )
    return f"OR({','.join(tests)})"
