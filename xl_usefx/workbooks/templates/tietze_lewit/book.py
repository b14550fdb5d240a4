"""The template `tietze-lewit`: counts are typed into table III/1, and all else follows."""

from openpyxl.workbook import Workbook

from xl_usefx.core.counts import Counts
from xl_usefx.messages import Message
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.workbooks import writer
from xl_usefx.workbooks.templates.life_table.chart_sheet import add_charts
from xl_usefx.workbooks.templates.life_table.rate_settings import SETTING_FAULTS, add_rate_settings
from xl_usefx.workbooks.templates.life_table.results import add_results
from xl_usefx.workbooks.templates.life_table.tables import add_live_tables
from xl_usefx.workbooks.templates.life_table.workings import add_workings
from xl_usefx.workbooks.templates.parts import labels
from xl_usefx.workbooks.templates.parts.formulas import first_message, first_of, let, literal, live
from xl_usefx.workbooks.templates.parts.start import StartSheet
from xl_usefx.workbooks.templates.tietze_lewit.typed_counts import CHECK_WIDTH, add_typed_counts

_TITLE = Message("template-counts-title", "Life table from counts")
_STEPS = (
    Message(
        "template-counts-step-month",
        "Find each woman's ordinal month. Count her completed months of use, up to the day that she stopped "
        "or was last known to be using. Then add one.",
    ),
    Message(
        "template-counts-step-type",
        "On the sheet III-1, type how many women left in each month, in the yellow columns B to G. A blank "
        "cell is 0. Column B is for women who were still using, or were lost to follow-up. Expulsion and side"
        " effects go in column F.",
    ),
    Message(
        "template-counts-step-later",
        "If women left after the last month of the table, type them in the rows under it. Do not leave them "
        "out: they count in every month.",
    ),
    Message(
        "template-counts-step-read",
        "Read the rates on the sheets {results} and {charts}. Sheets III-2 to III-5 show each step. The "
        "letters A to BBB above their columns come from the paper. They are not the spreadsheet's letters.",
        results=labels.RESULTS_SHEET,
        charts=labels.CHARTS_SHEET,
    ),
)


def tietze_lewit(months: int, counts: Counts | None, settings: Settings, source: str) -> Workbook:
    """`source` says where the counts came from."""
    workbook = writer.new_workbook(_TITLE)
    start = StartSheet(workbook, _TITLE)
    start.live_text("status", "alarm", lines=2)
    start.steps(_STEPS)
    add_typed_counts(workbook, add_live_tables(workbook, months, CHECK_WIDTH), counts)
    add_results(workbook, months)
    add_charts(workbook, months)
    add_workings(workbook, months)
    start.heading(labels.SETTINGS)
    add_rate_settings(workbook, start, settings)
    start.stamp("tietze-lewit", source)

    faulty = Message(
        "template-counts-faulty",
        "No rates: see the message in row {row} of the sheet III-1.",
        row=live("faulty_row"),
    )
    let(workbook, "fault", first_message([("faulty_row>0", faulty), *SETTING_FAULTS]))
    let(workbook, "alarm", 'IF(fault="",0,1)')
    let(workbook, "last_month", first_of([("alarm", "0"), ("women_later>0", str(months))], "last_counted"))
    empty = literal(
        Message("template-counts-empty", "Type the counts into the yellow cells of the sheet III-1.")
    )
    counted = literal(
        Message(
            "template-counts-status",
            "Acceptors: {women}. Months in the tables: {months}.",
            women=live("INT(INDEX(col_X,1)+0.5)"),
            months=live("last_month"),
        )
    )
    let(workbook, "status", first_of([("alarm", "fault"), ("last_month=0", empty)], counted))
    return workbook
