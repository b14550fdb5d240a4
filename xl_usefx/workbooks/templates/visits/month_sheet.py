"""The summary of one month, by method and by age, by the rules of `clinic.activity`."""

from collections.abc import Sequence

from openpyxl.workbook import Workbook

from xl_usefx.clinic.activity import MEASURES
from xl_usefx.clinic.ages import USUAL_BANDS, band_names
from xl_usefx.messages import Message
from xl_usefx.reading.follow.kinds.visits.supplies import Form
from xl_usefx.reading.templates import TOTAL_LABEL
from xl_usefx.workbooks.templates.parts import labels
from xl_usefx.workbooks.templates.parts.formulas import as_date, let, literal, live
from xl_usefx.workbooks.templates.parts.inputs import a_date, day_in
from xl_usefx.workbooks.templates.visits import log
from xl_usefx.workbooks.templates.visits.live_page import LivePage
from xl_usefx.workbooks.templates.visits.methods import NO_METHOD, of
from xl_usefx.workbooks.templates.visits.uses import LAPSED, STOPPED, typed

_WIDTHS = (26, *[11.5] * len(MEASURES))
_AGE_NOT_KNOWN = Message("visits-month-no-age", "Age not given")
# A revisit and protection count under what she was given that day, and the rest under what began her use.
_BY_VISIT = {"method": ("given", ("revisits", "cyp")), "band": ("given_band", ("cyp",))}


def month_columns() -> dict[str, str]:
    """For the sheet Uses: what each visit adds to each measure of the chosen month."""

    def within(day: str) -> str:
        return f"({day}>=month_first)*({day}<=month_last)"

    bands = "+".join(f"({{age}}>={cut:g})" for cut in USUAL_BANDS)
    taken_once = "{given}<>{method}"
    return {
        "enters": "MAX({old},{begins}*({undone}=0))",
        "spell": "IF({begins}+{old},{place},{again}*{spell_before})",
        # Her age on this row; or else the first that is typed for this use; or else for any use of hers.
        # A search that finds nothing is slow, so `ages`, the sum of hers so far, is asked first.
        "typed_age": typed("age"),
        "ages": "{again}*{ages_before}+{typed_age}",
        "sought": f"IF(({{typed_age}}=0)*OR({{begins}}+{{old}},{taken_once}),INDEX(use_ages,{{last}}),0)",
        "aged_row": "IF(({sought}>{ages})*({given}={method}),IFERROR(MATCH({spell},row_aged_spell,0),0),0)",
        "age": "IF({sought},INDEX(row_age,IF({aged_row},{aged_row},MATCH({woman},row_aged_woman,0))),{typed_age})",
        "own_band": f"1+{bands}+({{age}}=0)*{len(USUAL_BANDS) + 1}",
        "band": "IF({enters},{own_band},{band_before})",
        "given_band": "IF({given}={method},{band},{own_band})",
        "begun_with": "IF({enters},{method},{begun_with_before})",
        # A use is ended on its last row, which is the one that knows its method and its age band.
        "lapse_day": f"{{covered}}+{of('supply', 'grace')}",
        "exit": f"IF({{open}},IF({{again_after}},{{closes_after}},{LAPSED}*({{lapse_day}}<=latest_date)),{{old}})",
        "exit_day": f"IF({{exit}}={LAPSED},{{lapse_day}},IF({{open}},{{day_after}},{{day}}))",
        "within": within("{day}"),
        "units": f"IF(OR({taken_once},{{form}}<={Form.DOSES}),{typed('units')},{{begins}}-{{old}}+{{renews}})",
        "month_new": "{within}*({enters}-{old})",
        "month_old": "{within}*{old}",
        "month_revisits": f"{{within}}*{{open}}*({{method}}>{NO_METHOD})"
        "*(IF({begins},{old}+{undone},{day}-{day_before})>0)",
        "month_stops": f"({{exit}}={STOPPED})*{within('{exit_day}')}-{within('{undone}')}",
        "month_lapsed": f"({{exit}}={LAPSED})*{within('{exit_day}')}",
        "month_users": "{enters}*({day}<=month_last)-({exit}>0)*({exit_day}<=month_last)"
        "+({undone}>0)*({undone}<=month_last)",
        "month_cyp": f"IF({{within}}*OR({{open}},{taken_once}),{{units}}*{of('given', 'cyp')},0)",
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
