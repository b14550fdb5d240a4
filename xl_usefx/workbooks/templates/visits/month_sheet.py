"""The summary of one month, by method and by age, by the rules of `clinic.activity`."""

from collections.abc import Sequence

from openpyxl.workbook import Workbook

from xl_usefx.clinic.activity import MEASURES
from xl_usefx.clinic.ages import USUAL_BANDS, band_names
from xl_usefx.messages import Message
from xl_usefx.reading.follow.kinds.visits.supplies import Form
from xl_usefx.reading.templates import TOTAL_LABEL
from xl_usefx.workbooks.templates.parts import labels
from xl_usefx.workbooks.templates.parts.formulas import as_date, first_of, let, literal, live
from xl_usefx.workbooks.templates.parts.inputs import a_date, day_in
from xl_usefx.workbooks.templates.visits import log
from xl_usefx.workbooks.templates.visits.live_page import LivePage
from xl_usefx.workbooks.templates.visits.log_rows import NO_METHOD
from xl_usefx.workbooks.templates.visits.methods import TAKEN_ONCE
from xl_usefx.workbooks.templates.visits.uses import LAPSED, STOPPED, last_visit, of, typed, where

_WIDTHS = (26, *[11.5] * len(MEASURES))
_AGE_NOT_KNOWN = Message("visits-month-no-age", "Age not given")
# A revisit and protection count under what she was given that day, and the rest under what began her use.
_BY_VISIT = {"method": ("given", ("revisits", "cyp")), "band": ("given_band", ("cyp",))}


def month_columns() -> dict[str, str]:
    """For the sheet Uses: what each visit adds to each measure of the chosen month."""

    def within(day: str) -> str:
        return f"AND({day}>=month_first,{day}<=month_last)"

    def counted(test: str, day: str = "{day}") -> str:
        return where(within(day), test)

    form, enters = of("given", "form"), "MAX({old},{begins}*({undone}=0))"
    grace_ends = f"{{covered}}+{of('supply', 'grace')}"
    # A use is ended on its last row, which is the one that knows its method and its age band.
    exits = [
        ("AND({old},{reason})", str(STOPPED)),
        ("{open}=0", "0"),
        ("{again_after}", "{closes_after}"),
        (f"{grace_ends}<=latest_date", str(LAPSED)),
    ]
    exit_days = [(f"{{exit}}={LAPSED}", grace_ends), ("AND({old},{reason})", "{day}")]
    # Her age on this row; or else the first that is typed for this use; or else for any use of hers.
    # A search that finds nothing is slow, so `aged`, the last place that has an age, is asked first.
    her_last = f"INDEX(use_aged,{last_visit()})"
    of_woman = "IFERROR(MATCH({woman},row_aged_woman,0),{row})"
    of_use = f"IFERROR(MATCH({{spell}},row_aged_spell,0),{of_woman})"
    age_rows = [
        ("AND({begins}+{old}=0,{given}={method})", "{row}"),
        (f"{typed('age')}>0", "{row}"),
        (f"AND({her_last}>{{place}},{form}<{TAKEN_ONCE})", of_use),
        ("INDEX(row_age,{woman})>0", "{woman}"),
        (f"INDEX(use_woman,MAX({her_last},1))={{woman}}", of_woman),
    ]
    bands = "+".join(f"({{age}}>={cut:g})" for cut in USUAL_BANDS)
    units = [
        (f"{form}={TAKEN_ONCE}", typed("units")),
        (f"OR({{open}}=0,{{given}}={NO_METHOD})", "0"),
        (f"{form}<={Form.DOSES}", typed("units")),
    ]
    return {
        "spell": "IF({begins}+{old},{place},{again}*{spell_before})",
        "aged": f"IF({typed('age')}>0,{{place}},{{aged_before}})",
        "age": f"MAX(INDEX(row_age,{first_of(age_rows, '{row}')}),0)",
        "own_band": f"IF({{age}},1+{bands},{len(USUAL_BANDS) + 2})",
        "band": f"IF({enters},{{own_band}},{{band_before}})",
        "given_band": "IF({given}={method},{band},{own_band})",
        "begun_with": f"IF({enters},{{method}},{{begun_with_before}})",
        "exit": first_of(exits, "0"),
        "exit_day": first_of(exit_days, "{day_after}"),
        "month_new": counted("AND({begins},{old}+{undone}=0)"),
        "month_old": counted("{old}"),
        "month_revisits": counted(
            f"AND({{method}}>{NO_METHOD},{{open}},IF({{begins}},{{old}}+{{undone}},{{day}}-{{day_before}}))"
        ),
        "month_stops": f"{counted(f'{{exit}}={STOPPED}', '{exit_day}')}-IF({within('{undone}')},1,0)",
        "month_lapsed": counted(f"{{exit}}={LAPSED}", "{exit_day}"),
        "month_users": f"({enters})*({{day}}<=month_last)-({{exit}}>0)*({{exit_day}}<=month_last)"
        "+({undone}>0)*({undone}<=month_last)",
        "month_cyp": f"IF({within('{day}')},{of('given', 'cyp')}*{first_of(units, '({begins}-{old}+{renews})')},0)",
    }


def add_month_sheet(workbook: Workbook, methods: Sequence[str]) -> None:
    page = LivePage(workbook, labels.MONTH_SHEET, Message("visits-month-title", "Monthly summary"), _WIDTHS)
    advice = Message(
        "visits-month-advice", "Type any day of the month. Leave it blank for the month of the last visit."
    )
    page.choice(labels.MONTH_SHEET, "month_chosen", a_date(), advice)
    let(workbook, "month_day", f"IF({day_in('month_chosen')}=0,latest_date,{day_in('month_chosen')})")
    let(workbook, "month_first", "IF(month_day>0,month_day-DAY(month_day)+1,1)")
    let(workbook, "month_last", "IF(month_day>0,EDATE(month_first,1)-1,0)")
    let(workbook, "month_ready", 'IF(AND(fault="",month_day>0,month_first<=latest_date),1,0)')
    span = Message(
        "visits-month-span",
        "From {first} to {last}.",
        first=live(as_date("month_first")),
        last=live(as_date("MIN(month_last,latest_date)")),
    )
    later = Message("visits-month-later", "The log has no visit in that month, or after it.")
    page.answer("month_day>0", f"IF(month_ready,{literal(span)},{literal(later)})")
    _add_table(page, labels.METHOD, "method", "begun_with", dict(enumerate(methods, NO_METHOD + 1)))
    page.gap()
    _add_table(page, log.AGE, "band", "band", dict(enumerate([*band_names(), _AGE_NOT_KNOWN], 1)))
    page.note(
        Message(
            "visits-month-note",
            "Users are last month's users, plus the new and the old clients, less those who stopped or lapsed. A "
            "woman lapses when her cover and her days of grace have ended. She stays in the age band in which she "
            "began her method.",
        )
    )


def _add_table(page: LivePage, heading: str, by: str, of_use: str, lines: dict[int, str]) -> None:
    of_visit, by_visit = _BY_VISIT[by]
    formats = ["General", *("#,##0.0" if measure == "cyp" else "#,##0" for measure in MEASURES)]
    page.headings([heading, *MEASURES.values()])
    for number, name in lines.items():
        sums = (
            f"SUMIF(use_{of_visit if measure in by_visit else of_use},{number},use_month_{measure})"
            for measure in MEASURES
        )
        page.live_line([literal(name), *(f'IF(month_ready,{each},"")' for each in sums)], formats)
    totals = (f'IF(month_ready,SUM(use_month_{measure}),"")' for measure in MEASURES)
    page.live_line([literal(TOTAL_LABEL), *totals], formats, bold=True)
    page.name_table(f"month_by_{by}", len(lines) + 1)
