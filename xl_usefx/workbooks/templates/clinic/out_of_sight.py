"""What the template says of the women out of sight: how many, the range that they allow, and what to do."""

from datetime import date

from openpyxl.workbook import Workbook

from xl_usefx import limits
from xl_usefx.core.short_formulas import TOLERATED_LOSS
from xl_usefx.messages import Message
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.dates import DAY_ZERO
from xl_usefx.workbooks import style
from xl_usefx.workbooks.templates.clinic.register import CALL_HER
from xl_usefx.workbooks.templates.life_table.results import Caution
from xl_usefx.workbooks.templates.parts import labels
from xl_usefx.workbooks.templates.parts.formulas import let, literal, live
from xl_usefx.workbooks.templates.parts.inputs import between
from xl_usefx.workbooks.templates.parts.start import StartSheet

_USUAL_MONTH = 12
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
_HIGHEST_ONLY = Message(
    "template-highest-only",
    "This is the highest that continuation can be. The data had no column {last_seen}, so the cutoff was put "
    "there. On the sheet {sheet}, type the day when each woman was really last seen.",
    last_seen=labels.LAST_SEEN,
    sheet=labels.REGISTER_SHEET,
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
    let(workbook, "range_month", f"MIN(last_month,{_USUAL_MONTH})")
    start.heading(Message("template-sight-heading", "Women out of sight"))
    start.figure(
        Message("template-sight-count", "Out of sight"),
        'IF(fault="",women_out_of_sight,"")',
        Message("template-sight-count-note", "This includes the women who were never followed up."),
    )
    start.figure(labels.AT_MONTH, 'IF(range_month=0,"",range_month)', "")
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


def add_range_lead(workbook: Workbook, supposed_seen: date | None) -> Caution:
    """The sentences that stand before the rates. Each is blank where the range does not matter.

    `supposed_seen` is the day that was put under Last seen, for data that had no such column.
    """
    between_ends = Message(
        "template-range-lead",
        "At month {month}, between {low} and {high} of 100 women are still using. The register cannot tell "
        "more, because {unseen} of {women} women are out of sight. To learn the true figure, call the women "
        "in the grey rows of the sheet {sheet}.",
        month=live("range_month"),
        low=_rounded("from", "range_month"),
        high=_rounded("to", "range_month"),
        unseen=live("women_out_of_sight"),
        women=live("women_started"),
        sheet=labels.REGISTER_SHEET,
    )
    lead = _where_it_leads("range_month", between_ends)
    if supposed_seen:
        supposed = f"COUNTIF(row_last_seen,{(supposed_seen - DAY_ZERO).days})"
        lead = f"IF({supposed}>MAX(1,{TOLERATED_LOSS}*rows_read),{literal(_HIGHEST_ONLY)},{lead})"
    let(workbook, "range_lead", lead)
    return Caution("range_lead", _at_month)


def _at_month(line: str) -> str:
    sentence = Message(
        "template-range-at-month",
        "Continuation is between {low} and {high} ({lowest} to {highest}, widened for chance). The rates and "
        "limits below do not allow for women out of sight.",
        low=_rounded("from", line),
        high=_rounded("to", line),
        lowest=_rounded("lowest", line),
        highest=_rounded("highest", line),
    )
    return _where_it_leads(line, sentence)


def _rounded(end: str, month: str) -> str:
    return live(f"INT(INDEX(range_{end},{month})+0.5)")


def _where_it_leads(month: str, sentence: str) -> str:
    return f'IF({month}=0,"",IF(INDEX(range_leads,{month})=0,"",{literal(sentence)}))'
