"""The hidden sheet that reads each row of the register, and tallies table III/1 from them.

It takes the register's cells by their row number, from whole columns. So nothing here moves or breaks
when rows there are sorted, inserted, deleted, cut or pasted.
"""

from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook

from xl_usefx.workbooks.paper_tables import TableSheet
from xl_usefx.workbooks.templates.clinic.findings import FINDINGS, Fate
from xl_usefx.workbooks.templates.clinic.method_words import word_in
from xl_usefx.workbooks.templates.clinic.reason_words import BLANK, ERROR, LOST, UNKNOWN, USER, code_of
from xl_usefx.workbooks.templates.parts.formulas import add_columns, define, first_of, let, unwild
from xl_usefx.workbooks.templates.parts.inputs import day_in
from xl_usefx.workbooks.templates.silence import DEVICE, FIXED, SUPPLIES

# A woman's place in table III/1 is her month times this, plus her column counted from B as 1.
PLACES = 10
# In the tables of the lowest and the highest continuation, the only columns are these.
USES, STOPS = 1, 2
# The likely figure's tables have one more, for a woman who ran out or is out of sight. Her place in them has also
# her method's group, times GROUP. They end with the month LIKELY_MONTHS.
SILENT, GROUP, LIKELY_MONTHS = 3, 1_000, 60
# Marks of a woman whose first supplies are over: she was seen again; they ended in the last year.
BACK, LATELY = 1, 2
_DATES = ("start", "last_seen", "stop")


def add_register_rows(workbook: Workbook, rows: range, read: str, laid: TableSheet) -> None:
    """Each column has its heading as a name. Defines also `row_dates`, `last_counted`, `women_later`
    and `cells_unread`.
    """
    columns = {name: formula.replace("{typed}", read) for name, formula in _columns(laid.months).items()}
    sheet = add_columns(workbook, "Rows", "row", "row", rows, columns)
    first, last = (get_column_letter(list(columns).index(role) + 2) for role in (_DATES[0], _DATES[-1]))
    define("row_dates", sheet, f"{first}1:{last}{rows[-1]}")
    let(workbook, "last_counted", f"MIN(INT(MAX(row_place)/{PLACES}),{laid.months})")
    let(workbook, "women_later", f'COUNTIF(row_place,">{(laid.months + 1) * PLACES}")')
    let(workbook, "cells_unread", f"COUNTA({read})-COUNTA(INDEX({read},1,0))-SUM(row_filled)")
    _tally(laid)


def _tally(laid: TableSheet) -> None:
    for code, column in enumerate(laid.columns[:-1], 1):
        for row in laid.month_rows:
            count = f"COUNTIF(row_place,$A{row}*{PLACES}+{code})"
            laid.formula(column, row, f'IF($A{row}>last_month,"",{count})')
        later = f"COUNTIF(row_place,{(laid.months + 1) * PLACES + code})"
        laid.formula(column, laid.later_row, f'IF(last_month<{laid.months},"",{later})')


def _columns(months: int) -> dict[str, str]:
    """Formulas by name. Braces hold another cell of the same row, or the register's columns as `typed`."""
    findings = [("{filled}=0", "0"), *((it.test, str(number)) for number, it in enumerate(FINDINGS, 1))]
    other_name = f"OR(name_wanted=0,INDEX(word_name,{word_in('{method}')})<>name_wanted)"
    fates = [
        ("{filled}=0", "0"),
        (f'IF(AND(method_wanted<>"",{{method}}<>method_wanted),{other_name},0)', str(Fate.OTHER_METHOD)),
        ("{finding}", "INDEX(fates,{finding})"),
        (f"AND({{reason}}={LOST},{{end}}<=cutoff)", str(Fate.COUNTED_AS_LOST)),
    ]
    statuses = [
        (f"OR({{end}}>cutoff,{{reason}}={LOST},{{stop}}+{{reason}}=0)", str(USER)),
        (f"OR({{reason}}={BLANK},{{reason}}={UNKNOWN})", str(code_of("other"))),
    ]
    place = (
        f"MIN({_ordinal_month('{start}', '{until}')},{months + 1})*{PLACES}+{first_of(statuses, '{reason}')}"
    )
    return {
        "filled": "COUNTA(INDEX({typed},{row},0))",
        **{role: day_in(_typed(role)) for role in _DATES},
        "reason": _reason(_typed("reason")),
        # An error under ID or Method makes this −1.
        "method": f"IFERROR(LEFT({_typed('id')},0)&TRIM({_typed('method')}),-1)",
        "end": "IF({stop},{stop},{last_seen})",
        "finding": first_of(findings, "0"),
        "fate": first_of(fates, str(Fate.COUNTED)),
        "until": "MIN({end},cutoff)",
        "place": f"IF({{fate}}<{Fate.COUNTED},0,{place})",
        **_range_columns(months),
        **_likely_columns(),
    }


def _range_columns(months: int) -> dict[str, str]:
    """Whether she is out of sight, and her place in the tables of the lowest and the highest continuation."""
    never = f"AND({{fate}}={Fate.NEVER_FOLLOWED},{{start}}>0,{{start}}<=cutoff)"
    month = f"INT({{place}}/{PLACES})*{PLACES}"
    using = f"{{place}}-{month}={USER}"
    as_counted = f"IF({{place}}=0,0,{month}+IF({using},{USES},{STOPS}))"
    to_cutoff = f"MIN({_ordinal_month('{start}', 'cutoff')},{months + 1})*{PLACES}+{USES}"
    return {
        # The day of her last news, if she has no stop or loss by the cutoff.
        "news": f"IF({{fate}}={Fate.COUNTED},IF({using},{{until}},0),IF({never},{{start}},0))",
        "unseen": "IF({news}=0,0,IF({news}<sight_day,1,0))",
        "low": f"IF({{unseen}},MAX({month},{PLACES})+{STOPS},{as_counted})",
        "high": f"IF({{news}},{to_cutoff},{as_counted})",
    }


def _likely_columns() -> dict[str, str]:
    """Her silence, read by her method as in `study.silence`; and her place in the likely figure's tables."""
    days, grace = "INDEX(word_days,{word})", "INDEX(word_grace,{word})"
    sort = "INDEX(group_own_sort,{group})"
    first_cover, supplied = f"{{start}}+{days}+{grace}", f"{sort}={SUPPLIES}"
    lost = f"{{fate}}={Fate.COUNTED_AS_LOST}"
    seen = f"IF(AND({lost},{{last_seen}}),{{last_seen}},MAX({{last_seen}},{{until}}))"
    past = f"{{ends}}+{grace}<cutoff"
    horizon = f"MAX(cutoff-IF({supplied},{grace},0),{{start}})"
    column = f"IF({{place}}-INT({{place}}/{PLACES})*{PLACES}={USER},{USES},{STOPS})"
    of_cover = "INT(({ends}-{start})*12/364)+1"

    def place(month: str, code: str) -> str:
        return f"{{group}}*{GROUP}+MIN({month},{LIKELY_MONTHS + 1})*{PLACES}+{code}"

    floors = [
        (f"AND({{ran_out}},{supplied})", "{read}"),
        (
            f"AND(OR({{unseen}},AND({lost},{{going}})),{sort}<>{SUPPLIES})",
            place(f"INT({{low}}/{PLACES})", str(SILENT)),
        ),
    ]
    columns = {
        "word": word_in("{method}"),
        "group": "INDEX(word_group,{word})",
        "due": f"IF(AND({{news}},{first_cover}<cutoff),{{group}}*{PLACES}+{BACK}*({{last_seen}}>{{start}})"
        f"+{LATELY}*({first_cover}>cutoff-365),0)",
        "seen": f"MAX({seen},{{start}})",
        # A device that was seen after the end of its life must have been replaced.
        "ends": f"IF(OR({supplied},{{seen}}>{{start}}+{days}),{{seen}},{{start}})+{days}",
        # To write "lost" beside a silent woman tells nothing more about her.
        "going": f"IF(OR({{news}},AND({lost},OR({sort}={DEVICE},AND({supplied},{past})))),1,0)",
        "ran_out": f"IF(AND({{going}},{sort}<={FIXED},{past}),1,0)",
        # A lapse in the last days cannot yet be seen, so nothing else in them is counted either.
        "day": f"IF({{ran_out}},{{ends}},IF({{going}},{horizon},MIN({{until}},{horizon})))",
        "month": f"IF(AND({{ran_out}},{sort}<>{DEVICE}),{of_cover},{_ordinal_month('{start}', '{day}')})",
        "ending": f"{{group}}*{PLACES}+IF({{ran_out}},{SILENT},IF(OR({{going}},{{day}}<{{until}}),{USES},{column}))",
        "read": place("{month}", f"{{ending}}-{{group}}*{PLACES}"),
        "recorded": f"IF({{place}},{place(f'INT({{place}}/{PLACES})', column)},0)",
        "floor": first_of(floors, "{recorded}"),
    }
    return {name: f"IF({{high}},{formula},0)" for name, formula in columns.items()}


def _typed(role: str) -> str:
    return f"INDEX(typed_{role},{{row}})"


def _reason(cell: str) -> str:
    known = f"IFERROR(INDEX(reason_codes,MATCH({unwild(f'TRIM({cell})')},reason_words,0)),{UNKNOWN})"
    return f'IFERROR(IF(TRIM({cell})="",{BLANK},{known}),{ERROR})'


def _ordinal_month(start: str, end: str) -> str:
    """A month is completed on the anniversary day, or on the month's last day where it has no such day."""
    between = f"12*(YEAR({end})-YEAR({start}))+MONTH({end})-MONTH({start})"
    return f"{between}+IF(OR(DAY({end})>=DAY({start}),DAY({end}+1)=1),1,0)"
