"""The template `follow-up`: the form of Appendix I, and a sheet to type the forms into."""

from openpyxl.workbook import Workbook

from xl_usefx.messages import Message
from xl_usefx.reading.plan.settings import SETTINGS, Settings
from xl_usefx.workbooks import writer
from xl_usefx.workbooks.templates.follow_up.entries import add_entries
from xl_usefx.workbooks.templates.follow_up.form import RECONSTRUCTED, TITLE, add_form
from xl_usefx.workbooks.templates.parts import labels
from xl_usefx.workbooks.templates.parts.entry_sheet import Filling
from xl_usefx.workbooks.templates.parts.far_years import add_years_setting
from xl_usefx.workbooks.templates.parts.inputs import a_date, one_of
from xl_usefx.workbooks.templates.parts.photocopy import black_and_white
from xl_usefx.workbooks.templates.parts.start import StartSheet

_STEPS = (
    Message(
        "form-step-print",
        "Print the sheet {sheet}, one copy for each woman. Fill it in at the interview.",
        sheet=labels.FORM_SHEET,
    ),
    Message(
        "form-step-type",
        "Type each form into one row of the sheet {sheet}. Items that her answers skip turn grey: leave them "
        "blank. The last column, {check}, says what is missing.",
        sheet=labels.ENTRIES_SHEET,
        check=labels.CHECK,
    ),
    Message("form-step-dates", "Type a date like 2024-06-30, and a month and year like 2024-06."),
    Message(
        "form-step-report",
        "This workbook does not give rates. For the rates, use the command usefx report on this file, or use "
        "the worksheet functions on the sheet {sheet}.",
        sheet=labels.ENTRIES_SHEET,
    ),
)


def follow_up(filling: Filling, settings: Settings, source: str) -> Workbook:
    workbook = writer.new_workbook(TITLE)
    add_form(workbook)
    black_and_white(workbook)
    start = StartSheet(workbook, TITLE)
    workbook.move_sheet(start.sheet, -1)
    start.paragraph(RECONSTRUCTED)
    start.steps(_STEPS)
    start.heading(labels.SETTINGS)
    advice = Message(
        "form-cutoff-advice", "The study's closing date. Leave it blank to take it from item 37."
    )
    start.setting(labels.CUTOFF, "cutoff_chosen", settings.cutoff, a_date(), advice, "cutoff")
    advice = Message(
        "form-analysis-advice",
        "{use} is use-effectiveness, and {extended} is extended use-effectiveness. {first} is for the first "
        "method, and {all} is for all contraception.",
        use="use",
        extended="extended",
        first="first",
        all="all",
    )
    choices = one_of(SETTINGS["analysis"].choices)
    start.setting(labels.ANALYSIS, "analysis", settings.analysis, choices, advice, "analysis")
    add_years_setting(start, settings)
    add_entries(workbook, filling)
    start.stamp("follow-up", source)
    return workbook
