"""The hidden sheet that puts the visits in order, by woman and by day, and walks through them.

Each row follows from the row above it, step for step as in `reading.follow.kinds.visits.history`.
"""

from openpyxl.workbook import Workbook

from xl_usefx.reading.follow.kinds.reinsertion import REINSERTED_WITHIN
from xl_usefx.reading.follow.kinds.visits.supplies import Form
from xl_usefx.workbooks.templates.parts.formulas import add_columns, first_of, let
from xl_usefx.workbooks.templates.visits.log import STOPS
from xl_usefx.workbooks.templates.visits.log_rows import DAYS, NO_METHOD, RANKS, REVISIT, slots_apart
from xl_usefx.workbooks.templates.visits.methods import TAKEN_ONCE

STOPPED, LAPSED = 1, 2  # how a visit shows the use before it to be over
_DUE_FOR_CHANGE = 90  # a device that is written again this near to the end of its life is a new one
_LAST = 10**15  # the key of the rows past the last visit


def of(method: str, part: str) -> str:
    """A part of the method in the column of that name."""
    return f"INDEX(method_{part},{{{method}}})"


def typed(part: str) -> str:
    """A part of this visit, from the sheet Rows."""
    return f"INDEX(row_{part},{{row}})"


def last_visit(woman: str = "{woman}") -> str:
    """The place of a woman's last visit."""
    return f"MATCH(({woman}+1)*keys_of_a_woman,use_key,1)"


def where(*tests: str) -> str:
    """1 if all the tests hold, and else 0. Unlike AND, it stops at the first that fails, which is quicker."""
    return "".join(f"IF({test}," for test in tests) + "1" + ",0)" * len(tests)


def add_uses(workbook: Workbook, rows: range, further: dict[str, str]) -> None:
    """Defines `use_day` and its like. `further` are more columns, which are 0 past the last visit."""
    apart = slots_apart(rows)
    let(workbook, "keys_of_a_woman", str(DAYS * RANKS * apart))
    columns = {
        "key": f"IF({{place}}>rows_counted,{_LAST},SMALL(row_key,{{place}}))",
        "row": f"IF({{key}}={_LAST},0,{{key}}-INT({{key}}/{apart})*{apart})",
        "woman": f"IF({{row}},{typed('woman')},0)",
        **{name: f"IF({{row}},{formula},0)" for name, formula in (_steps(apart) | further).items()},
    }
    add_columns(workbook, "Uses", "use", "place", range(1, len(rows) + 1), columns)


def _for_reason(*statuses: str) -> str:
    return f"OR({','.join(f'{{reason}}={STOPS.index(status) + 1}' for status in statuses)})"


def _steps(apart: int) -> dict[str, str]:
    """Formulas by name. Braces hold a cell of the same visit, or of the visit before."""
    was_open, form = "AND({again},{open_before})", of("method", "form")
    none, left = f"{{method}}={NO_METHOD}", "MAX({covered_before}-{day},0)"
    lapsed = f"AND({of('had', 'form')}<={Form.ONCE},{{day}}>{{covered_before}}+{of('had', 'grace')})"
    another = f"AND({{method}}>{NO_METHOD},{{same}}=0,{of('method', 'backs_up')}=0)"
    closes = [
        (f"AND({none},{{reason}}=0)", "0"),
        (lapsed, str(LAPSED)),
        (f"OR({{reason}},{another})", str(STOPPED)),
    ]
    # Beside a reason for stopping, a method is the one that she stops, unless it differs from hers.
    begins = [
        (f"OR({{goes_on}},{none})", "0"),
        ("{reason}=0", "1"),
        (f"OR({{same}},{_for_reason('lost', 'pregnancy', 'planning', 'no_need')})", "0"),
        (f"OR({{closes}},{_for_reason('change')})", "1"),
    ]
    product, her_product, dose = of("method", "product"), of("had", "product"), of("had", "cover")
    worn = f"OR({left}<={_DUE_FOR_CHANGE},AND({product},{her_product},{product}<>{her_product}))"
    covered = [
        ("{begins}", f"{{day}}+{typed('days')}"),
        ("{renews}", f"{{day}}+{of('supply', 'cover')}"),
        ("{goes_on}*{same}=0", "{covered_before}"),
        (f"{form}={Form.UNITS}", f"{{day}}+{typed('days')}+{left}"),
        (f"{form}={Form.DOSES}", f"{{day}}+{typed('days')}+INT({left}/{dose})*{dose}"),
    ]
    always_ends = _for_reason("pregnancy", "lost")
    soon = where("{begins}*{same}", f"{form}={Form.DEVICE}", f"{{day}}<={{ended}}+{REINSERTED_WITHIN}")
    return {
        "day": typed("day"),
        "again": "IF({woman}={woman_before},1,0)",
        "twice": f"IF(INT({{key}}/{apart})=INT({{key_before}}/{apart}),1,0)",
        "given": f"IF({{twice}},{NO_METHOD},{typed('method')})",
        "method": f"IF({of('given', 'form')}={TAKEN_ONCE},{NO_METHOD},{{given}})",
        "reason": f"IF({{twice}},0,{typed('reason')})",
        "had": f"IF({{again}},{{supply_before}},{NO_METHOD})",
        "same": f"IF({none},0,IF({of('method', 'family')}={of('had', 'family')},1,0))",
        "closes": f"IF({was_open},{first_of(closes, '0')},0)",
        "goes_on": f"IF(AND({was_open},{{closes}}=0),1,0)",
        "begins": first_of(begins, "0"),
        "open": "{goes_on}+{begins}",
        "renews": where("{goes_on}*{same}", f"{form}={Form.DEVICE}", worn),
        "supply": f"IF(OR({{begins}},AND({{renews}},{product})),{{method}},{{had}})",
        "covered": first_of(covered, f"{{day}}+{left}"),
        # The day of her last stop, unless it was one that no reinsertion undoes.
        "ended": f"IF({{closes}},IF({always_ends},0,{{day}}),{{again}}*{{ended_before}})",
        "undone": f"{soon}*{{ended}}",
        # 0 until her first visit that is not for emergency pills, 1 at that visit, and then 2.
        "met": f"IF({{again}}*{{met_before}},2,IF(AND({none},{{reason}}=0),0,1))",
        "old": where(
            "{met}=1", f"{typed('type')}={REVISIT}", f"{{method}}>{NO_METHOD}", "{reason}*{begins}=0"
        ),
        "unbegun": "IF(AND({met}=1,{reason},{begins}+{old}=0),1,0)",
    }
