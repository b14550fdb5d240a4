"""The sheet of the women who are due or late, by the rules of `clinic.due`. It shows one page at a time."""

from openpyxl.workbook import Workbook

from xl_usefx.clinic import due
from xl_usefx.messages import Message
from xl_usefx.reading.follow.kinds.visits.supplies import FOR_EVER, Form
from xl_usefx.workbooks import style
from xl_usefx.workbooks.templates.parts import labels
from xl_usefx.workbooks.templates.parts.formulas import add_columns, as_date, first_of, let, literal, live
from xl_usefx.workbooks.templates.parts.inputs import a_date, between, day_in, whole_in
from xl_usefx.workbooks.templates.visits import log
from xl_usefx.workbooks.templates.visits.live_page import LivePage
from xl_usefx.workbooks.templates.visits.log_rows import DAYS, FURTHEST_APPOINTMENT, YES, slots_apart
from xl_usefx.workbooks.templates.visits.methods import of
from xl_usefx.workbooks.templates.visits.uses import typed

LINES = 25
_MOST_PAGES = 999
_LONG_BEFORE = 14  # days from the last visit to the list's date
_STATE = {state: number for number, state in enumerate(due.STATES, 1)}
_WIDTHS = (11, 19, 14, 19, 11.5, 16, 20)
_HEADINGS = (
    labels.ID,
    log.NAME,
    log.TELEPHONE,
    labels.METHOD,
    log.DUE,
    Message("visits-list-state", "State"),
    Message("visits-list-result", "What happened"),
)


def due_columns(rows: range) -> dict[str, str]:
    """For the sheet Uses: when she should next come, and her state and her place in the list."""
    hers = "({begins}+{stays})"
    by_next = first_of(
        [("{next}>=list_day", str(_STATE["due"])), ("{grace_ends}>=list_day", str(_STATE["late"]))],
        str(_STATE["overdue"]),
    )
    by_life = f"IF({{covered}}>=list_day,{_STATE['expiring']},{_STATE['expired']})"
    # Of those who are past their grace, the latest are the easiest to find.
    order = f"{{state}}*{DAYS}+ABS(({{state}}>={_STATE['overdue']})*{DAYS}-{{listed_for}})"
    wait = typed("wait")
    return {
        # For supplies, an appointment that is far ahead has a wrong year.
        "booked": f"IF({{open}},{wait}*({wait}<=MAX({FURTHEST_APPOINTMENT},{{lapses}}-{{day}})),0)",
        "next": f"IF({hers},IF({{booked}},{{day}}+{{booked}},{{covered}}),IF({{open}},{{next_before}},{FOR_EVER}))",
        "grace_ends": f"{{next}}+{of('supply', 'list_grace')}",
        # "Implant", after "Jadelle", is less exact.
        "using": f"IF({hers}*({{product}}>=MIN({{her_product}},1)),{{method}},{{using_before}})",
        "first_row": "IF({begins},{row},{first_row_before})",
        "consent": f"IF({typed('consent')},{typed('consent')},{{again}}*{{consent_before}})",
        # The row that last gave it.
        "telephone": 'IF(IFERROR(TRIM(INDEX(typed_telephone,{row})),"")="",{again}*{telephone_before},{row})',
        "current": "{open}*({day}<=list_day)*({again_after}*({day_after}<=list_day)=0)",
        "worn": f"({of('supply', 'form')}={Form.DEVICE})*({{covered}}<=list_day+{due.EXPIRING_WITHIN})",
        "by_next": f"({{next}}<=list_until)*({{grace_ends}}>=list_since)*{by_next}",
        "state": f"IF({{current}},IF({{worn}},{by_life},{{by_next}}),0)",
        "listed_for": "IF({worn},{covered},{next})",
        "listed": f"IF({{state}},N(INDEX(use_consent,{{last}})={YES}),0)",
        "order": f"{{listed}}*(({order})*{slots_apart(rows)}+{{first_row}})",
    }


def add_due_sheet(workbook: Workbook) -> None:
    page = LivePage(
        workbook, labels.DUE_SHEET, Message("visits-list-title", "Women who are due or late"), _WIDTHS
    )
    page.paragraph(
        Message(
            "visits-list-confidential",
            "Confidential. Keep this list locked away. Speak only to the woman herself.",
        ),
        style.BOLD,
    )
    advice = Message("visits-list-date-advice", "Leave it blank for today.")
    page.choice(Message("visits-list-date", "Date"), "list_day_chosen", a_date(), advice)
    let(workbook, "list_day", f"IF({day_in('list_day_chosen')}=0,today,{day_in('list_day_chosen')})")
    advice = Message("visits-list-days-advice", "Leave it blank for {days}.", days=due.DAYS_AHEAD)
    ahead = between(0, due.MOST_DAYS_AHEAD, whole=True)
    page.choice(Message("visits-list-days", "Days ahead"), "list_days_chosen", ahead, advice)
    let(workbook, "list_days", whole_in("list_days_chosen", 0, due.MOST_DAYS_AHEAD, due.DAYS_AHEAD))
    advice = Message("visits-list-page-advice", "Type 2 to see and print the second page.")
    page.choice(
        Message("visits-list-page", "Page"), "list_page_chosen", between(1, _MOST_PAGES, whole=True), advice
    )
    let(workbook, "list_page", whole_in("list_page_chosen", 1, _MOST_PAGES, 1))
    let(workbook, "list_until", "list_day+list_days")
    # A woman is dropped some months after her grace ends. At a month's end, that takes a day more.
    back = f"EDATE(list_day,-{due.MONTHS_OVERDUE})"
    let(workbook, "list_since", f"IF(list_day>366,{back}+(EDATE({back},{due.MONTHS_OVERDUE})<list_day),0)")
    let(workbook, "list_ready", 'IF(AND(fault="",list_day>0,list_days>=0,list_page>0),1,0)')
    let(workbook, "women_listed", 'IF(list_ready,COUNTIF(use_order,">0"),0)')
    let(workbook, "women_refusing", 'COUNTIF(use_state,">0")-women_listed')
    page.answer("list_ready", _answer())
    page.live_text(_cautions(), lines=2)
    _add_lines(workbook)
    page.headings(_HEADINGS)
    for number in range(1, LINES + 1):
        place = f"INDEX(line_place,{number})"
        last = f"INDEX(use_last,{place})"
        cells = [
            f"INDEX(typed_id,INDEX(use_row,{place}))",
            f"INDEX(use_name,{last})",
            f'IF(INDEX(use_telephone,{last}),INDEX(typed_telephone,INDEX(use_telephone,{last}))&"","")',
            f"INDEX(method_name,INDEX(use_using,{place}))",
            f"INDEX(use_listed_for,{place})",
            first_of([(f"INDEX(use_state,{place})={_STATE[s]}", literal(due.STATES[s])) for s in _STATE]),
        ]
        formats = [style.DATE_FORMAT if heading is log.DUE else "General" for heading in _HEADINGS]
        page.live_line([*(f'IF({place},{cell},"")' for cell in cells), ""], formats, words=len(_HEADINGS))
        page.sheet.row_dimensions[page.row - 1].height = 30
    page.name_table("due_lines", LINES)
    page.note(
        Message(
            "visits-list-states",
            "{late}: her cover has ended, and she is within the days of grace. {overdue}: those days have passed.",
            late=due.STATES["late"],
            overdue=due.STATES["overdue"],
        )
    )


def _add_lines(workbook: Workbook) -> None:
    """For each line of the page, the place on the sheet Uses of the visit that lists her."""
    rank = f"({{line}}+(list_page-1)*{LINES})"
    columns = {
        "order": f"IF(AND(list_ready,{rank}<=women_listed),LARGE(use_order,women_listed+1-{rank}),0)",
        "place": "IF({order},MATCH({order},use_order,0),0)",
    }
    add_columns(workbook, "Lines", "line", "line", range(1, LINES + 1), columns)


def _answer() -> str:
    return literal(
        Message(
            "visits-list-answer",
            "On {day}, looking {days} days ahead. Women on the list: {women}. Page {page} of {pages}.",
            day=live(as_date("list_day")),
            days=live("list_days"),
            women=live("women_listed"),
            page=live("list_page"),
            pages=live(f"MAX(1,INT((women_listed+{LINES - 1})/{LINES}))"),
        )
    )


def _cautions() -> str:
    refusing = Message(
        "visits-list-refusing",
        "Not listed, because the column {column} does not say {yes}: {women}.",
        column=log.CONSENT,
        yes=log.YES,
        women=live("women_refusing"),
    )
    stale = Message(
        "visits-list-stale",
        "The last visit in the log is on {last}. Type the later visits first, or women who came will be listed.",
        last=live(as_date("latest_date")),
    )
    parts = (
        f'IF(women_refusing>0,{literal(refusing)}&" ","")',
        f'IF(list_day-latest_date>{_LONG_BEFORE},{literal(stale)},"")',
    )
    return f'IF(list_ready,{"&".join(parts)},"")'
