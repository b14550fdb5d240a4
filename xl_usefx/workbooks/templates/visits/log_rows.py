"""The hidden sheet that reads each row of the log, and says what is wrong with it.

It takes the log's cells by their row number, from whole columns. So nothing here moves or breaks when rows
there are sorted, inserted, deleted, cut or pasted.
"""

from openpyxl.workbook import Workbook

from xl_usefx.messages import Message, sentences
from xl_usefx.reading.follow.kinds.visits.supplies import Form
from xl_usefx.workbooks import writer
from xl_usefx.workbooks.templates.parts import labels
from xl_usefx.workbooks.templates.parts.far_years import FAR_YEAR
from xl_usefx.workbooks.templates.parts.formulas import (
    add_columns,
    alias,
    define,
    first_of,
    hidden_sheet,
    let,
    unwild,
)
from xl_usefx.workbooks.templates.parts.inputs import day_in
from xl_usefx.workbooks.templates.visits import log
from xl_usefx.workbooks.templates.visits.methods import TAKEN_ONCE

NO_METHOD = 1  # the first place in `method_name`
NEW, REVISIT = YES, NO = 1, 2  # places in their drop-down lists
DAYS = 100_000  # more than the number of any date
RANKS = 4  # of the rows of one woman and one day
_MOST_DAYS = 2 * 366  # that one visit's supply is believed to cover
FURTHEST_APPOINTMENT = 400


def _not_on_the_list(column: str) -> str:
    return Message(
        "visits-not-on-list", "{column} is not on the list. Choose it from the list.", column=column
    )


def _blank(column: str) -> str:
    return Message("visits-blank", "{column} is blank. Fill it in.", column=column)


# Braces hold a cell of the same row, where a blank is 0 and what cannot be read is −1.
_LEFT_OUT = (
    ("ISNUMBER({typed_id})", labels.ERROR_CELL),
    ('{typed_id}=""', _blank(labels.ID)),
    ("{day}<0", labels.not_a_date(log.DATE)),
    ("{day}=0", _blank(log.DATE)),
    ("OR({day}<first_day,{day}>last_day)", FAR_YEAR),
    ("{method}<0", _not_on_the_list(labels.METHOD)),
    ("{reason}<0", _not_on_the_list(log.REASON)),
    (f"AND({{method}}={NO_METHOD},{{reason}}=0)", _blank(labels.METHOD)),
)
_COUNTED = (
    (
        "{day}>today",
        Message("visits-after-today", "The visit is after today. Correct its date, or the computer's."),
    ),
    (
        "INDEX(use_twice,{place})",
        Message("visits-twice", "She has another row for this day, so this one is not counted. Keep one."),
    ),
    (
        "INDEX(use_unbegun,{place})",
        Message(
            "visits-stop-unbegun",
            "She stops, but this number has no earlier visit. Correct the number. If she started before this "
            "log, choose {revisit} and her method.",
            revisit=log.REVISIT,
        ),
    ),
    (
        f"AND({{type}}={NEW},INDEX(use_goes_on,{{place}}),INDEX(use_same,{{place}}))",
        Message(
            "visits-not-new",
            "This number already uses the method, so this counts as a revisit. Correct the number, or choose "
            "{revisit}.",
            revisit=log.REVISIT,
        ),
    ),
    ("{type}<0", _not_on_the_list(log.TYPE)),
    (
        "{quantity}<0",
        Message(
            "visits-quantity-wrong",
            "{column} must be cycles, doses or condoms, for two years at most.",
            column=log.QUANTITY,
        ),
    ),
    (
        "AND({appointment},{appointment}<={day})",
        Message(
            "visits-appointment-wrong", "{column} must be a date after the visit.", column=log.APPOINTMENT
        ),
    ),
    ("{age}<0", Message("visits-age-wrong", "{column} must be her age in years.", column=log.AGE)),
    ("{consent}<0", _not_on_the_list(log.CONSENT)),
    (
        "INDEX(use_renamed,{place})",
        Message(
            "visits-two-names",
            "This number has another name at an earlier visit. Correct the number or the name.",
        ),
    ),
)


def slots_apart(rows: range) -> int:
    """A visit's key is its slot times this, plus its row. Twice the rows, so that no rounding changes a slot."""
    return 2 * rows.stop


def add_log_rows(workbook: Workbook, rows: range, read: str) -> None:
    """Defines `row_day` and its like, `messages`, and the counts of rows."""
    add_columns(workbook, "Rows", "row", "row", rows, _columns(rows, read))
    alias(workbook, "row_dates", "row_day")
    sheet = hidden_sheet(workbook, "Findings", [100])
    messages = [sentences(labels.LEFT_OUT, text) for _, text in _LEFT_OUT] + [text for _, text in _COUNTED]
    for row, message in enumerate(messages, 2):
        writer.put(sheet, row, 1, message)
    define("messages", sheet, f"A1:A{len(messages) + 1}")
    let(workbook, "rows_read", 'COUNTIF(row_filled,">0")')
    let(workbook, "rows_counted", "COUNT(row_key)")
    let(workbook, "rows_to_correct", "COUNT(row_to_correct)")
    let(workbook, "cells_unread", f"COUNTA({read})-COUNTA(INDEX({read},1,0))-SUM(row_filled)")
    # A blank template holds no date, and so is the same whenever it is made.
    let(workbook, "today", "IF(rows_read=0,0,TODAY())")


def _columns(rows: range, read: str) -> dict[str, str]:
    def of_method(part: str) -> str:
        return f"INDEX(method_{part},MAX({{method}},{NO_METHOD}))"

    def chosen(role: str, choices: str = "", blank: int = 0) -> str:
        word = f"TRIM({_typed(role)})"
        place = f"MATCH({unwild(word)},{choices or f'choices_{role}'},0)"
        return f'IFERROR(IF({word}="",{blank},{place}),-1)'

    def number(role: str, sound: str) -> str:
        typed = _typed(role)
        return f'IFERROR(IF(TRIM({typed})="",0,IF({sound.replace("@", f"N({typed})")},{typed},-1)),-1)'

    form, cover = of_method("form"), of_method("cover")
    believed = f"AND(@>=1,OR(@*{cover}<={_MOST_DAYS},{of_method('backs_up')},{form}>{Form.DOSES}))"
    usual, wait = f"{{units}}*{cover}", "{appointment}-{day}"
    # Where no quantity is typed, a later appointment shows it.
    shown = (
        f"AND({{quantity}}<=0,{form}={Form.UNITS},{wait}<={FURTHEST_APPOINTMENT},"
        f"{wait}>{usual}+{of_method('grace')})"
    )
    # Within a day, a stop comes before what replaces it, then a back-up, and last emergency pills.
    rank = f"IF({{reason}},0,IF({form}={TAKEN_ONCE},3,1+{of_method('backs_up')}))"
    slot = f"({{woman}}*{DAYS}+{{day}})*{RANKS}+{rank}"
    findings = [(test, str(number)) for number, (test, _) in enumerate((*_LEFT_OUT, *_COUNTED), 1)]
    # Each column reads as little of the log as it can, so that an entry makes little to calculate again.
    typed = {
        "day": ("visit_date", day_in(_typed("visit_date")), 0),
        "appointment": ("appointment", day_in(_typed("appointment")), 0),
        "method": ("method", chosen("method", "method_name", NO_METHOD), NO_METHOD),
        "reason": ("reason", chosen("reason"), 0),
        "type": ("visit_type", chosen("visit_type"), 0),
        "consent": ("consent", chosen("consent"), 0),
        "quantity": ("quantity", number("quantity", believed), 0),
        "age": ("age", number("age", f"AND(@>={log.AGES[0]},@<={log.AGES[1]})"), 0),
    }
    counted = {
        "units": f"IF(AND({{quantity}}>0,{form}<={Form.DOSES}),{{quantity}},{of_method('quantity')})",
        "days": f"IF({shown},{wait},INT({usual}))",
        "key": f"({slot})*{slots_apart(rows)}+{{row}}",
        "place": "MATCH({key},use_key,1)",
        "aged_woman": "IF({age}>0,{woman},0)",
        "aged_spell": f"IF(AND({{age}}>0,{form}<{TAKEN_ONCE}),INDEX(use_spell,{{place}}),0)",
        "due": 'IF(INDEX(use_next,{place}),INDEX(use_next,{place}),"")',
    }
    return {
        "filled": f"COUNTA(INDEX({read},{{row}},0))",
        **{name: f"IF(COUNTA({_typed(role)}),{it},{blank})" for name, (role, it, blank) in typed.items()},
        **_id_columns(),
        "fault": first_of(findings[: len(_LEFT_OUT)], "0"),
        **{name: f'IF({{fault}}=0,{formula},"")' for name, formula in counted.items()},
        "finding": f"IF({{fault}}=0,{first_of(findings[len(_LEFT_OUT) :], '0')},IF({{filled}},{{fault}},0))",
        "to_correct": 'IF({finding},{row},"")',
    }


def _id_columns() -> dict[str, str]:
    """ "FP-007", "fp 7" and "FP7" are one woman, who is known by her first row."""
    spaced = unwild(_typed("id"))
    for sign in "-/_#":
        spaced = f'SUBSTITUTE({spaced},"{sign}"," ")'
    digits = ",".join(f'FIND("{digit}",{{typed_id}}&"{digit}")' for digit in range(10))
    figures = '" "&MID({typed_id},{letters}+1,99)'
    for zeros in ("0000", "00", "0"):
        figures = f'SUBSTITUTE({figures}," {zeros}"," ")'
    columns = {
        "letters": f"MIN({digits})-1",
        "id": f'"id"&SUBSTITUTE(LEFT({{typed_id}},{{letters}})," ","")&{figures}',
        # Numbers are quicker to search than text, and the first row with her figures is nearly always hers.
        "figures": 'IFERROR(VALUE(SUBSTITUTE(MID({id},FIND(" ",{id}),12)," ","")&"1"),0)',
        "alike": "MATCH({figures},row_figures,0)",
        "woman": "IF(INDEX(row_id,{alike})={id},{alike},MATCH({id},row_id,0))",
    }
    return {
        "typed_id": f'IF(COUNTA({_typed("id")}),IFERROR(TRIM({spaced}),-1),"")',
        **{name: f'IF({{typed_id}}="","",{formula})' for name, formula in columns.items()},
    }


def _typed(role: str) -> str:
    return f"INDEX(typed_{role},{{row}})"
