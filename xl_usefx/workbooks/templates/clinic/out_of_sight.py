"""What the template says of the women out of sight: how many, the range that they allow, and what to do."""

from openpyxl.workbook import Workbook

from xl_usefx import limits
from xl_usefx.messages import Message
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.workbooks import style
from xl_usefx.workbooks.templates.clinic.register import CALL_HER
from xl_usefx.workbooks.templates.parts import labels
from xl_usefx.workbooks.templates.parts.formulas import let
from xl_usefx.workbooks.templates.parts.inputs import between
from xl_usefx.workbooks.templates.parts.start import StartSheet

SIGHT_FAULT = (
    "sight_months=0",
    Message(
        "template-no-news-wrong",
        "On the sheet {sheet}, {setting} must be a whole number, 1 or more.",
        sheet=labels.START_SHEET,
        setting=labels.NO_NEWS,
    ),
)
_WHAT_TO_DO = Message(
    "template-what-to-do",
    "On the sheet {sheet}, these women have grey rows, and the column {check} says “{call_her}” Call each "
    "woman who agreed to calls. Speak only to the woman herself. If she still uses the method, type the day "
    "of the call under {last_seen}. If she has stopped, fill in {stop} and {reason}. If you cannot reach her,"
    " change nothing.",
    sheet=labels.REGISTER_SHEET,
    check=labels.CHECK,
    call_her=CALL_HER,
    last_seen=labels.LAST_SEEN,
    stop=labels.STOP,
    reason=labels.REASON,
)


def add_sight_setting(workbook: Workbook, start: StartSheet, settings: Settings) -> None:
    """Defines `sight_day`. A woman whose last news is older than that is out of sight."""
    advice = Message(
        "template-no-news-advice",
        "A woman who has not stopped is out of sight after this many months with no news.",
    )
    allowed = between(1, limits.MONTHS, whole=True)
    start.setting(labels.NO_NEWS, "sight_chosen", settings.out_of_sight, allowed, advice, "out_of_sight")
    months = f"IF(COUNTA(sight_chosen)=0,{Settings().out_of_sight},N(sight_chosen))"
    sound = f"AND({months}>=1,{months}<={limits.MONTHS},{months}=INT({months}))"
    let(workbook, "sight_months", f"IFERROR(IF({sound},{months},0),0)")
    let(workbook, "sight_day", "IF(cutoff>0,IFERROR(EDATE(cutoff,-sight_months),0),0)")


def add_sight_figures(workbook: Workbook, start: StartSheet) -> None:
    let(workbook, "range_month", "IF(lead_month>last_month,0,lead_month)")
    start.heading(Message("template-sight-heading", "Women out of sight"))
    start.figure(
        Message("template-sight-count", "Out of sight"),
        'IF(fault="",women_out_of_sight,"")',
        Message("template-sight-count-note", "This includes the women who were never followed up."),
    )
    for end, label, meaning in (
        (
            "lowest",
            Message("template-lowest", "Lowest continuation"),
            Message(
                "template-lowest-note", "Per 100, if each of these women stopped when she was last seen."
            ),
        ),
        (
            "highest",
            Message("template-highest", "Highest continuation"),
            Message("template-highest-note", "Per 100, if every woman with no stop date is still using."),
        ),
    ):
        figure = f'IF(range_month=0,"",INDEX(range_{end},range_month))'
        start.figure(label, figure, meaning, style.PER_100_FORMAT)
    start.paragraph(_WHAT_TO_DO)
