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
from xl_usefx.workbooks.templates.visits.uses import last_visit, of, typed, where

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
    form, hers = of("supply", "form"), "{begins}+{goes_on}*{same}"
    runs_out = f"{form}<={Form.ONCE}"
    grace_ends = f"{{next}}+IF({runs_out},{of('supply', 'grace')},{due.GRACE_FOR_APPOINTMENT})"
    worn = f"AND({form}={Form.DEVICE},{{covered}}<=list_day+{due.EXPIRING_WITHIN})"
    passed = "OR({open}=0,{day}>list_day,AND({again_after},{day_after}<=list_day))"
    states = [
        (passed, 0),
        (worn, f"IF({{covered}}>=list_day,{_STATE['expiring']},{_STATE['expired']})"),
        ("OR({next}=0,{next}>list_day+list_days)", 0),
        ("{next}>=list_day", _STATE["due"]),
        (f"{grace_ends}>=list_day", _STATE["late"]),
        (f"EDATE({grace_ends},{due.MONTHS_OVERDUE})>=list_day", _STATE["overdue"]),
    ]
    of_device = f"OR({{state}}={_STATE['expiring']},{{state}}={_STATE['expired']})"
    # Of those who are past their grace, the latest are the easiest to find.
    order = f"{{state}}*{DAYS}+IF({{state}}<{_STATE['overdue']},{{listed_for}},{DAYS}-{{listed_for}})"
    agreed = f"INDEX(use_consent,{last_visit()})={YES}"
    less_exact = f"{of('method', 'product')}<MIN({of('supply', 'product')},1)"  # "Implant", after "Jadelle"
    appointment = typed("appointment")
    # For supplies, an appointment that is far ahead has a wrong year.
    furthest = f"MAX({{day}}+{FURTHEST_APPOINTMENT},{{covered}}+{of('supply', 'grace')})"
    booked = f"AND({appointment}>{{day}},OR({form}>{Form.ONCE},{appointment}<={furthest}))"
    return {
        "next": f"IF({hers},IF({booked},{appointment},IF({{covered}}<{FOR_EVER},{{covered}},0)),"
        "{open}*{next_before})",
        "using": f"IF({hers},IF({less_exact},{{using_before}},{{method}}),{{using_before}})",
        "first_row": "IF({begins},{row},{first_row_before})",
        "consent": f"IF({typed('consent')},{typed('consent')},{{again}}*{{consent_before}})",
        # The row that last gave it.
        **{
            role: f'IF(IFERROR(TRIM(INDEX(typed_{role},{{row}})),"")="",{{again}}*{{{role}_before}},{{row}})'
            for role in ("name", "telephone")
        },
        "renamed": where(
            "{again}*{name_before}", "{name}={row}", f"{_name('{row}')}<>{_name('{name_before}')}"
        ),
        "state": first_of([(test, str(state)) for test, state in states], "0"),
        "listed_for": f"IF({of_device},{{covered}},{{next}})",
        "order": f"IF({{state}},IF({agreed},({order})*{slots_apart(rows)}+{{first_row}},0),0)",
    }


def _name(row: str) -> str:
    return f"TRIM(INDEX(typed_name,{row}))"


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
    let(workbook, "list_ready", 'IF(AND(fault="",list_day>0,list_days>=0,list_page>0),1,0)')
    let(workbook, "women_listed", 'IF(list_ready,COUNTIF(use_order,">0"),0)')
    let(workbook, "women_refusing", 'COUNTIF(use_state,">0")-women_listed')
    page.answer("list_ready", _answer())
    page.live_text(_cautions(), lines=2)
    _add_lines(workbook)
    page.headings(_HEADINGS)
    for number in range(1, LINES + 1):
        place, last = f"INDEX(line_place,{number})", f"INDEX(line_last,{number})"
        cells = [
            f"INDEX(typed_id,INDEX(use_row,{place}))",
            *(
                f'IF(INDEX(use_{role},{last}),INDEX(typed_{role},INDEX(use_{role},{last}))&"","")'
                for role in ("name", "telephone")
            ),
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
    """For each line of the page, the places on the sheet Uses of the visit that lists her, and of her last."""
    rank = f"({{line}}+(list_page-1)*{LINES})"
    columns = {
        "order": f"IF(AND(list_ready,{rank}<=women_listed),LARGE(use_order,women_listed+1-{rank}),0)",
        "place": "IF({order},MATCH({order},use_order,0),0)",
        "last": f"IF({{order}},{last_visit('INDEX(use_woman,{place})')},0)",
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
