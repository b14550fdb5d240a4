"""The hidden sheet that reads each row of the log, and says what is wrong with it.

It takes the log's cells by their row number, from whole columns. So nothing here moves or breaks when rows
there are sorted, inserted, deleted, cut or pasted.
"""

from collections.abc import Sequence

from openpyxl.workbook import Workbook

from xl_usefx.messages import Message, sentences
from xl_usefx.workbooks import writer
from xl_usefx.workbooks.templates.parts import key, labels
from xl_usefx.workbooks.templates.parts.far_years import FAR_YEAR
from xl_usefx.workbooks.templates.parts.formulas import (
    add_columns,
    alias,
    define,
    hidden_sheet,
    highest_of,
    let,
    unwild,
)
from xl_usefx.workbooks.templates.parts.inputs import LAST_DAY, day_of, number_in
from xl_usefx.workbooks.templates.visits import log
from xl_usefx.workbooks.templates.visits.methods import NO_METHOD, NOT_LISTED, of

NEW, REVISIT = YES, NO = 1, 2  # places in their drop-down lists
DAYS = 100_000  # more than the number of any date
RANKS = 4  # of the rows of one woman and one day
PAST_KEYS = 10**15  # a spreadsheet is exact to 15 digits
FURTHEST_APPOINTMENT = 400
_NUMBERS = ("visit_date", "appointment", "quantity", "age")


def _not_on_the_list(column: str) -> str:
    return Message(
        "visits-not-on-list", "{column} is not on the list. Choose it from the list.", column=column
    )


def _blank(column: str) -> str:
    return Message("visits-blank", "{column} is blank. Fill it in.", column=column)


# Braces hold a cell of the same row, where a blank is 0 and what cannot be read is −1. Each test gives 0 or 1.
_LEFT_OUT = (
    ("ISNUMBER({typed_id})", labels.ERROR_CELL),
    ('{spaced}=""', _blank(labels.ID)),
    ("{day}<0", labels.not_a_date(log.DATE)),
    ("{day}=0", _blank(log.DATE)),
    ("OR({day}<first_day,{day}>last_day)", FAR_YEAR),
    (f"{{method}}={NOT_LISTED}", _not_on_the_list(labels.METHOD)),
    ("{reason}<0", _not_on_the_list(log.REASON)),
    (f"{{method}}+{{reason}}={NO_METHOD}", _blank(labels.METHOD)),
)
_AFTER_TODAY = (
    "{day}>today",
    Message("visits-after-today", "The visit is after today. Correct its date, or the computer's."),
)
# These are tested on the sheet Uses.
_OF_USE = (
    (
        "{kept}=0",
        Message("visits-twice", "She has another row for this day, so this one is not counted. Keep one."),
    ),
    (
        "AND({met}=1,{reason},{begins}+{old}=0)",
        Message(
            "visits-stop-unbegun",
            "She stops, but this number has no earlier visit. Correct the number. If she started before this "
            "log, choose {revisit} and her method.",
            revisit=log.REVISIT,
        ),
    ),
    (
        f"{{stays}}*{{type}}={NEW}",
        Message(
            "visits-not-new",
            "This number already uses the method, so this counts as a revisit. Correct the number, or choose "
            "{revisit}.",
            revisit=log.REVISIT,
        ),
    ),
)
_OF_CELLS = (
    ("{type}<0", _not_on_the_list(log.TYPE)),
    (
        "{quantity}<>{typed_quantity}",
        Message(
            "visits-quantity-wrong",
            "{column} must be cycles, doses or condoms, for two years at most.",
            column=log.QUANTITY,
        ),
    ),
    (
        "AND({typed_appointment},{wait}=0)",
        Message(
            "visits-appointment-wrong", "{column} must be a date after the visit.", column=log.APPOINTMENT
        ),
    ),
    ("{age}<>{typed_age}", Message("visits-age-wrong", "{column} must be her age in years.", column=log.AGE)),
    ("{consent}<0", _not_on_the_list(log.CONSENT)),
)
_RENAMED = (
    """{again}*({name_before}<>"")*({name}<>{name_before})""",
    Message(
        "visits-two-names",
        "This number has another name at an earlier visit. Correct the number or the name.",
    ),
)
# A row's finding is the one with the highest number that holds. The gravest come last.
_FINDINGS = [*_LEFT_OUT, _AFTER_TODAY, *_OF_USE, *_OF_CELLS, _RENAMED][::-1]


def _gravest(*findings: tuple[str, str]) -> str:
    return highest_of({_FINDINGS.index(each) + 1: each[0] for each in findings})


USE_FINDING = _gravest(*_OF_USE, _RENAMED)


def slots_apart(rows: range) -> int:
    """A visit's key is its slot times this, plus its row. Twice the rows, so that no rounding changes a slot."""
    return 2 * rows.stop


def add_log_rows(workbook: Workbook, rows: range, read: str, methods: Sequence[str]) -> None:
    """Defines `row_day` and its like, `messages`, and the counts of rows."""
    add_columns(workbook, "Rows", "row", "row", rows, _choices(workbook, methods) | _columns(rows, read))
    alias(workbook, "row_dates", "row_day")
    sheet = hidden_sheet(workbook, "Findings", [100])
    messages = [sentences(labels.LEFT_OUT, it[1]) if it in _LEFT_OUT else it[1] for it in _FINDINGS]
    for row, message in enumerate(messages, 1):
        writer.put(sheet, row, 1, message)
    define("messages", sheet, f"A1:A{len(messages)}")
    first = f"INDEX(row_id,{rows[0]})"
    let(workbook, "usual_letters", f'LEFT({first},FIND(" ",{first}))')
    let(workbook, "rows_read", 'COUNTIF(row_filled,">0")')
    let(workbook, "rows_counted", "COUNT(row_key)")
    let(workbook, "rows_to_correct", "COUNT(row_to_correct)")
    let(workbook, "cells_unread", f"COUNTA({read})-COUNTA(INDEX({read},1,0))-SUM(row_filled)")
    # A blank template holds no date, and so is the same whenever it is made.
    let(workbook, "today", "IF(COUNT(typed_visit_date),TODAY(),0)")


def _choices(workbook: Workbook, methods: Sequence[str]) -> dict[str, str]:
    """Each list is one text, with its words at even steps, and a blank first. FIND, unlike MATCH, has no wildcards."""
    sheet, columns = hidden_sheet(workbook, "Lists", [100]), {}
    for row, (role, choices) in enumerate({**log.CHOICES, "method": methods}.items(), 1):
        words = [f"|{word.lower()}|" for word in ("", *key.words_for(choices).values())]
        step = max(map(len, words)) + 2
        gap, less, wrong = (NO_METHOD, "", NOT_LISTED) if role == "method" else (1, "-1", -1)
        text = "." * (gap * step - 1) + "".join(word.ljust(step) for word in words)
        define(f"words_{role}", sheet, writer.put(sheet, row, 1, text).coordinate)
        place = f'FIND("|"&LOWER(TRIM({_typed(role)}))&"|",words_{role})/{step}{less}'
        columns[role.removeprefix("visit_")] = f"IFERROR({place},{wrong})"
    return columns


def _columns(rows: range, read: str) -> dict[str, str]:
    apart, (youngest, oldest) = slots_apart(rows), log.AGES
    rank = f"IF({{reason}},0,{of('method', 'rank')})"
    shows = f"{{quantity}}=0,{{wait}}<={FURTHEST_APPOINTMENT},{{wait}}>{of('method', 'shown_after')}"
    return {
        "filled": f"COUNTA(INDEX({read},{{row}},0))",
        **{f"typed_{role}": number_in(_typed(role)) for role in _NUMBERS},
        "day": day_of("{typed_visit_date}"),
        **_id_columns(rows),
        "fault": _gravest(*_LEFT_OUT),
        # These three are 0 unless they can be believed. The first is the days to her appointment.
        "wait": f"MAX(INT({{typed_appointment}})-{{day}},0)*({{typed_appointment}}<{LAST_DAY + 1})",
        "quantity": f"{{typed_quantity}}*({{typed_quantity}}>=1)*({{typed_quantity}}<={of('method', 'most')})",
        "age": f"{{typed_age}}*AND({{typed_age}}>={youngest},{{typed_age}}<={oldest},{{fault}}=0)",
        "units": f"IF({{quantity}}*{of('method', 'counted')},{{quantity}},{of('method', 'quantity')})",
        "shown": f"{{wait}}*AND({shows})",
        "days": f"IF({{shown}},{{shown}},INT({{units}}*{of('method', 'cover')}))",
        "key": f'IF({{fault}},"",{{woman}}*{DAYS * RANKS * apart}+{{day}}*{RANKS * apart}+{rank}*{apart}+{{row}})',
        "place": 'IF({fault},"",MATCH({key},use_key,1))',
        "aged_woman": "IF({age},{woman},0)",
        "aged_spell": f"IF({{age}}*({of('method', 'used')}={{method}}),INDEX(use_spell,{{place}}),0)",
        "doubt": _gravest(_AFTER_TODAY, *_OF_CELLS),
        "finding": "IF({fault},{fault}*({filled}>0),MAX({doubt},INDEX(use_finding,{place})))",
        "to_correct": 'IF({finding},{row},"")',
    }


def _id_columns(rows: range) -> dict[str, str]:
    """ "FP-007", "fp 7" and "FP7" are one woman.

    If she has the letters of the first row and one number, that number tells her apart, and nothing is searched.
    Any other woman is known by her first row.
    """
    most = PAST_KEYS // (DAYS * RANKS * slots_apart(rows)) - rows.stop
    spaced = "{typed_id}"
    for sign in "-/_#":
        spaced = f'SUBSTITUTE({spaced},"{sign}"," ")'
    digits = ",".join(f'FIND("{digit}",{{spaced}}&"{digit}")' for digit in range(10))
    figures = '" "&MID({spaced},{digit},99)'
    for zeros in ("0000", "00", "0"):
        figures = f'SUBSTITUTE({figures}," {zeros}"," ")'
    usual = f"{{id}}=usual_letters&MIN({{figures}},{most - 1})"
    first_row = "IF(INDEX(row_id,{alike})={id},{alike},MATCH({id},row_id,0))"
    return {
        "typed_id": f"IFERROR({unwild(_typed('id'))},-1)",
        "spaced": f"TRIM({spaced})",
        "digit": f"MIN({digits})",
        "id": f'"id"&SUBSTITUTE(LEFT({{spaced}},{{digit}}-1)," ","")&{figures}',
        # Numbers are quicker to search than text, and the first row with her figures is nearly always hers.
        "figures": 'IFERROR(INT(VALUE(SUBSTITUTE(MID({id},FIND(" ",{id}),12)," ",""))),0)',
        "alike": f'IF(OR({{spaced}}="",{usual}),0,MATCH({{figures}},row_figures,0))',
        "woman": f"IF({{alike}},{first_row},{rows.stop}+{{figures}})",
    }


def _typed(role: str) -> str:
    return f"INDEX(typed_{role},{{row}})"
