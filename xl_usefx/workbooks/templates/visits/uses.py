"""The hidden sheet that puts the visits in order, by woman and by day, and walks through them.

Each row follows from the row above it, step for step as in `reading.follow.kinds.visits.history`.

What the log's columns Due and Check need has an IF in every formula, and looks at the row above only behind an IF
that stops at her first visit. After an entry, Calc then calculates only the women who are on the screen. One formula
with no IF makes it calculate the whole column, and all that the column needs.
"""

from openpyxl.workbook import Workbook

from xl_usefx.reading.follow.kinds.reinsertion import REINSERTED_WITHIN
from xl_usefx.reading.follow.kinds.visits.supplies import Form
from xl_usefx.workbooks.templates.parts.formulas import add_columns
from xl_usefx.workbooks.templates.visits.log import STOPS
from xl_usefx.workbooks.templates.visits.log_rows import (
    DAYS,
    PAST_KEYS,
    RANKS,
    REVISIT,
    USE_FINDING,
    slots_apart,
)
from xl_usefx.workbooks.templates.visits.methods import NO_METHOD, of

STOPPED, LAPSED = 1, 2  # how a visit shows the use before it to be over
_DUE_FOR_CHANGE = 90  # a device that is written again this near to the end of its life is a new one


def typed(part: str) -> str:
    """A part of this visit, from the sheet Rows."""
    return f"INDEX(row_{part},{{row}})"


def add_uses(workbook: Workbook, rows: range, further: dict[str, str]) -> None:
    """Defines `use_day` and its like. `further` are more columns."""
    apart = slots_apart(rows)
    of_a_woman = DAYS * RANKS * apart
    columns = {
        "key": f"IF({{place}}>rows_counted,{PAST_KEYS},SMALL(row_key,{{place}}))",
        # Past the last visit, the day is 0, and any row will do.
        "row": f"IF({{place}}>rows_counted,{rows[0]},MOD({{key}},{apart}))",
        "day": f"IF({{place}}>rows_counted,0,{typed('day')})",
        "woman": f"IF({{day}},INT({{key}}/{of_a_woman}),0)",
        "again": "IF({day},N({woman}={woman_before}),0)",
        "kept": f"IF({{day}},N({{key}}-{{key_before}}>{rows.stop}),0)",
        # The place of her last visit.
        "last": f"IF({{again_after}},MATCH(({{woman}}+1)*{of_a_woman},use_key,1),{{place}})",
    }
    add_columns(workbook, "Uses", "use", "place", range(1, len(rows) + 1), columns | _steps() | further)
    # A change leads on to a method even if no use is closed. These four never do.
    leads_on = {"change": 1, **dict.fromkeys(("lost", "pregnancy", "planning", "no_need"), -LAPSED)}
    stops = {
        "leads_on": [str(leads_on.get(stop, 0)) for stop in STOPS],
        "undoable": [str(int(stop not in ("pregnancy", "lost"))) for stop in STOPS],
    }
    add_columns(workbook, "Stops", "stop", "reason", range(1, len(STOPS) + 1), stops)


def _steps() -> dict[str, str]:
    """Formulas by name. Braces hold a cell of the same visit, or of the visit before. A product means "and"."""
    some, dose = f"{{method}}>{NO_METHOD}", of("had", "cover")
    another = "{product}*{her_product_before}*({product}-{her_product_before})"
    supplied = f"{typed('days')}*OR({{begins}},{{form}}<={Form.DOSES})"
    # Beside a reason, a method is the one that she stops, unless it differs from hers. The sum is 3 at most.
    leads_on = "INDEX(stop_leads_on,{reason})+{closes}>3*{same}"
    return {
        "given": f"IF({{kept}},{typed('method')},{NO_METHOD})",
        "method": f"IF({{kept}},{of('given', 'used')},{NO_METHOD})",
        **{part: f"IF({{kept}},{of('method', part)},0)" for part in ("form", "product")},
        **{part: f"IF({{kept}},{typed(part)},0)" for part in ("reason", "type")},
        "had": f"IF({{again}},{{supply_before}},{NO_METHOD})",
        "was_open": "IF({again},{open_before},0)",
        "same": f"IF({some},N({of('method', 'family')}={of('had', 'family')}),0)",
        # 2 if the visit ends any use that she had, 1 if it does not, and 0 if it tells nothing of her use.
        "tells": f"IF({{reason}}+({of('method', 'replaces')}>{{same}}),2,N({some}))",
        "closes": f"IF({{was_open}}*{{tells}},IF({{day}}>{{lapses_before}},{LAPSED},{STOPPED}*({{tells}}-1)),0)",
        "stays": "IF({closes},0,{was_open}*{same})",
        "begins": f"({some})*IF({{reason}},{leads_on},{{closes}}>={{was_open}})",
        "open": "IF({closes},{begins},{was_open}+{begins})",
        "renews": f"IF({{stays}},({{form}}={Form.DEVICE})*OR({{left}}<={_DUE_FOR_CHANGE},{another}),0)",
        "supply": "IF({begins}+{renews}*{product},{method},{had})",
        "her_product": f"IF({{open}},{of('supply', 'product')},0)",
        "left": "IF({stays},MAX({covered_before}-{day},0),0)",
        "carried": f"IF({{form}}={Form.DOSES},INT({{left}}/{dose})*{dose},{{left}})",
        "days": f"IF({{renews}},{of('supply', 'cover')},{{carried}}+{supplied})",
        "covered": "IF({begins}+{stays},{day}+{days},IF({again},{covered_before},0))",
        "lapses": f"IF({{open}},{{covered}}+{of('supply', 'lapse')},0)",
        # The day of her last stop, unless it was one that no reinsertion undoes.
        "ended": "IF({closes},{day}*IF({reason},INDEX(stop_undoable,{reason}),1),{again}*{ended_before})",
        "undone": f"{{begins}}*{{same}}*({{form}}={Form.DEVICE})*({{day}}<={{ended}}+{REINSERTED_WITHIN})*{{ended}}",
        # 0 until her first visit that tells, 1 at that visit, and then 2.
        "met": "IF(IF({again},{met_before},0),2,MIN({tells},1))",
        "old": f"IF({{met}}=1,({some})*({{type}}={REVISIT})*({{reason}}*{{begins}}=0),0)",
        "typed_name": 'IF({day},IFERROR(TRIM(INDEX(typed_name,{row})),""),"")',
        "name": 'IF({typed_name}="",IF({again},{name_before},""),{typed_name})',
        "finding": f"IF({{day}},{USE_FINDING},0)",
    }
