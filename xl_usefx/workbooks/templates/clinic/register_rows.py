"""The hidden sheet that reads each row of the register, and tallies table III/1 from them.

It takes the register's cells by their row number, from whole columns. So nothing here moves or breaks
when rows there are sorted, inserted, deleted, cut or pasted.
"""

from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook

from xl_usefx.reading.follow.kinds.visits.supplies import FOR_EVER
from xl_usefx.workbooks.paper_tables import TableSheet
from xl_usefx.workbooks.templates.clinic.findings import FINDINGS, Fate
from xl_usefx.workbooks.templates.clinic.method_words import word_in
from xl_usefx.workbooks.templates.clinic.reason_words import BLANK, ERROR_WORD, LOST, UNKNOWN, USER, code_of
from xl_usefx.workbooks.templates.clinic.register import CALL_HER
from xl_usefx.workbooks.templates.parts.formulas import (
    add_columns,
    define,
    highest_of,
    let,
    literal,
    quick_to_save,
    unwild,
)
from xl_usefx.workbooks.templates.parts.inputs import day_of, number_in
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
_LONGEST_MONTH = 31
_DATES = ("start", "last_seen", "stop")


def add_register_rows(workbook: Workbook, rows: range, read: str, laid: TableSheet) -> None:
    """Each column has its heading as a name. Defines also `row_dates`, `last_counted`, `women_later`
    and `cells_unread`.
    """
    columns = {
        name: quick_to_save(formula.replace("{typed}", read))
        for name, formula in _columns(laid.months).items()
    }
    sheet = add_columns(workbook, "Rows", "row", "row", rows, columns)
    first, last = (get_column_letter(list(columns).index(role) + 2) for role in (_DATES[0], _DATES[-1]))
    define("row_dates", sheet, f"{first}1:{last}{rows[-1]}")
    let(workbook, "call_her", literal(CALL_HER))
    let(workbook, "cutoff_mark", f"IF(cutoff>0,{_mark('cutoff+1')},0)")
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
    finding = highest_of({number: it.test for number, it in enumerate(FINDINGS, 1)})
    reason = unwild(f"TRIM({_typed('reason')})")
    code = "INDEX(reason_codes,MATCH({typed_reason},reason_words,0))"
    other_name = "OR(name_wanted=0,INDEX(word_name,{word})<>name_wanted)"
    fate = f"IF({{finding}},INDEX(fates,{{finding}}),{Fate.COUNTED}+{{lost}})"  # or as lost
    using = f"OR({{end}}>cutoff,{{reason}}={LOST},{{stop}}+{{reason}}=0)"
    place = f"MIN({_ordinal_month('{until}')},{months + 1})*{PLACES}+IF({using},{USER},{{stopped_for}})"
    return {
        "filled": "COUNTA(INDEX({typed},{row},0))",
        **{f"typed_{role}": number_in(_typed(role)) for role in _DATES},
        **{role: day_of(f"{{typed_{role}}}") for role in _DATES},
        "typed_reason": f'IFERROR({reason},"{ERROR_WORD}")',
        "reason": f'IF({{typed_reason}}="",{BLANK},IFERROR({code},{UNKNOWN}))',
        # An error under ID or Method makes this −1.
        "method": f"IFERROR(LEFT({_typed('id')},0)&TRIM({_typed('method')}),-1)",
        "word": f'IF({{method}}="",1,{word_in("{method}")})',
        "other_method": f'IF(method_wanted="",0,({{method}}<>method_wanted)*{other_name})',
        "end": "IF({stop},{stop},{last_seen})",
        "unlisted": 'IF({method}="",N(method_wanted<>""),N(IFERROR(MATCH({method},method_list,0),0)=0))',
        "finding": f"({{filled}}>0)*{finding}",
        "lost": f"({{reason}}={LOST})*({{end}}<=cutoff)",
        "fate": f"IF({{filled}},IF({{other_method}},{Fate.OTHER_METHOD},{fate}),0)",
        "stopped_for": f"IF(OR({{reason}}={BLANK},{{reason}}={UNKNOWN}),{code_of('other')},{{reason}})",
        # A month before the day after her start, so that her first month is 1.
        "start_mark": f"IF({{start}}>0,{_mark('{start}')}-{_LONGEST_MONTH - 1},0)",
        "until": "MIN({end},cutoff)",
        "place": f"IF({{fate}}<{Fate.COUNTED},0,{place})",
        **_range_columns(months),
        **_likely_columns(),
    }


def _range_columns(months: int) -> dict[str, str]:
    """Whether she is out of sight, and her place in the tables of the lowest and the highest continuation."""
    never = f"AND({{fate}}={Fate.NEVER_FOLLOWED},{{start}}<=cutoff)"
    month = f"INT({{place}}/{PLACES})*{PLACES}"
    using = f"MOD({{place}},{PLACES})={USER}"
    to_cutoff = f"MIN(INT((cutoff_mark-{{start_mark}})/{_LONGEST_MONTH}),{months + 1})*{PLACES}+{USES}"
    return {
        "as_counted": f"IF({{place}},{month}+IF({using},{USES},{STOPS}),0)",
        # The day of her last news, if she has no stop or loss by the cutoff.
        "news": f"AND({{fate}}={Fate.COUNTED},{using})*{{until}}+{never}*{{start}}",
        "unseen": "({news}>0)*({news}<sight_day)",
        "check": 'TRIM(IF({unseen},call_her,"")&" "&INDEX(messages,{finding}+1))',
        "low": f"IF({{unseen}},MAX({month},{PLACES})+{STOPS},{{as_counted}})",
        "high": f"IF({{news}},{to_cutoff},{{as_counted}})",
    }


def _likely_columns() -> dict[str, str]:
    """Her silence, read by her method as in `study.silence`; and her place in the likely figure's tables."""
    first_cover, supplied = "{start}+{days}+{grace}", f"{{sort}}={SUPPLIES}"
    lost = f"{{fate}}={Fate.COUNTED_AS_LOST}"
    past = "{ends}+{grace}<cutoff"
    horizon = f"MAX(cutoff-{{grace}}*({supplied}),{{start}})"
    of_cover = "INT(({ends}-{start})*12/364)+1"

    def place(month: str, code: str) -> str:
        return f"{{group}}*{GROUP}+MIN({month},{LIKELY_MONTHS + 1})*{PLACES}+{code}"

    silent = f"AND({{unseen}}+({lost})*{{going}},{{sort}}<>{SUPPLIES})"
    column = f"MOD({{as_counted}},{PLACES})"
    return {
        **{part: f"INDEX(word_{part},{{word}})" for part in ("group", "days", "grace")},
        "sort": "INDEX(group_own_sort,{group})",
        "due": f"AND({{news}},{first_cover}<cutoff)*({{group}}*{PLACES}+{BACK}*({{last_seen}}>{{start}})"
        f"+{LATELY}*({first_cover}>cutoff-365))",
        "seen": f"MAX({{last_seen}},{{start}},IF(AND({lost},{{last_seen}}),0,{{until}}))",
        # A device that was seen after the end of its life must have been replaced.
        "ends": f"IF(OR({supplied},{{seen}}>{{start}}+{{days}}),{{seen}},{{start}})+{{days}}",
        # To write "lost" beside a silent woman tells nothing more about her.
        "going": f"IF({{news}},1,({lost})*OR({{sort}}={DEVICE},AND({supplied},{past})))",
        "ran_out": f"{{going}}*AND({{sort}}<={FIXED},{past})",
        # A lapse in the last days cannot yet be seen, so nothing else in them is counted either.
        "day": f"IF({{ran_out}},{{ends}},MIN({horizon},IF({{going}},{FOR_EVER},{{until}})))",
        "month": f"IF({{high}},IF({{ran_out}}*({{sort}}<>{DEVICE}),{of_cover},{_ordinal_month('{day}')}),0)",
        "column": f"IF({{ran_out}},{SILENT},IF(OR({{going}},{{day}}<{{until}}),{USES},{column}))",
        "ending": f"({{high}}>0)*({{group}}*{PLACES}+{{column}})",
        "read": f"({{high}}>0)*({place('{month}', '{column}')})",
        "recorded": f"({{place}}>0)*({place(f'INT({{place}}/{PLACES})', column)})",
        "silent": f"{silent}*({place(f'INT({{low}}/{PLACES})', str(SILENT))})",
        "floor": f"IF({{ran_out}}*({supplied}),{{read}},IF({{silent}},{{silent}},{{recorded}}))",
    }


def _typed(role: str) -> str:
    return f"INDEX(typed_{role},{{row}})"


def _mark(day: str) -> str:
    """The day's number in a calendar whose months all have 31 days."""
    return f"{12 * _LONGEST_MONTH}*YEAR({day})+{_LONGEST_MONTH}*MONTH({day})+DAY({day})"


def _ordinal_month(end: str) -> str:
    """A month is completed on the anniversary day, or on the month's last day where it has no such day."""
    return f"INT(({_mark(f'{end}+1')}-{{start_mark}})/{_LONGEST_MONTH})"
