"""The template `clinic`: a register, which formulas tally into table III/1 and carry to the results."""

from datetime import date

from openpyxl.workbook import Workbook

from xl_usefx.core.short_formulas import TOLERATED_LOSS
from xl_usefx.core.statuses import label
from xl_usefx.messages import Message, sentences
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.dates import DATE_REMEDY
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.templates.clinic.findings import Fate, add_findings
from xl_usefx.workbooks.templates.clinic.likely_figure import (
    ELSEWHERE_FAULT,
    add_elsewhere_setting,
    add_lead,
    add_likely_figures,
)
from xl_usefx.workbooks.templates.clinic.likely_workings import add_likely_workings
from xl_usefx.workbooks.templates.clinic.method_words import add_method_words, word_in
from xl_usefx.workbooks.templates.clinic.methods_sheet import add_methods
from xl_usefx.workbooks.templates.clinic.out_of_sight import (
    SIGHT_FAULT,
    add_sight_figures,
    add_sight_setting,
)
from xl_usefx.workbooks.templates.clinic.range_workings import add_range_workings
from xl_usefx.workbooks.templates.clinic.reason_words import add_reason_words
from xl_usefx.workbooks.templates.clinic.register import add_register
from xl_usefx.workbooks.templates.clinic.register_rows import LIKELY_MONTHS, add_register_rows
from xl_usefx.workbooks.templates.life_table.chart_sheet import add_charts
from xl_usefx.workbooks.templates.life_table.rate_settings import SETTING_FAULTS, add_rate_settings
from xl_usefx.workbooks.templates.life_table.results import add_results
from xl_usefx.workbooks.templates.life_table.tables import add_live_tables
from xl_usefx.workbooks.templates.life_table.workings import add_workings
from xl_usefx.workbooks.templates.parts import key, labels
from xl_usefx.workbooks.templates.parts.entry_sheet import Filling, rows_for
from xl_usefx.workbooks.templates.parts.far_years import YEARS_FAULT, add_far_years, add_years_setting
from xl_usefx.workbooks.templates.parts.formulas import as_date, first_message, first_of, let, literal, live
from xl_usefx.workbooks.templates.parts.inputs import a_date, day_in, one_of
from xl_usefx.workbooks.templates.parts.start import StartSheet

WOMEN = 5_000
_TITLE = Message("template-clinic-title", "Clinic register and life table")
_STEPS = (
    Message(
        "template-clinic-step-start",
        "On the sheet {sheet}, give each woman a row when she starts a method. If she changes method, stop "
        "that row with the reason “{change}”, and start a new row.",
        sheet=labels.REGISTER_SHEET,
        change=label("change"),
    ),
    Message(
        "template-clinic-step-visit",
        "Each time that you see her, change the date under {last_seen}. When she stops, fill in {stop} and "
        "{reason}. For a pregnancy, type the date of conception: 14 days after her last period began.",
        last_seen=labels.LAST_SEEN,
        stop=labels.STOP,
        reason=labels.REASON,
    ),
    Message(
        "template-clinic-step-read",
        "Correct what the column {check} shows in red. Then read the sheets {results} and {charts}.",
        check=labels.CHECK,
        results=labels.RESULTS_SHEET,
        charts=labels.CHARTS_SHEET,
    ),
    Message(
        "template-clinic-step-sort",
        "To sort or delete rows, first unprotect the sheet. There is no password. To print the register, "
        "first hide its blank rows with the filter.",
    ),
)
_PROBLEMS_LISTED = 5


def clinic(
    months: int,
    filling: Filling,
    settings: Settings,
    source: str,
    method: str = labels.ALL_METHODS,
    supposed_seen: date | None = None,
) -> Workbook:
    workbook = writer.new_workbook(_TITLE)
    start = StartSheet(workbook, _TITLE)
    rows = rows_for(filling, WOMEN)
    read = add_register(workbook, filling, rows)
    caution = add_lead(workbook, min(months, LIKELY_MONTHS), supposed_seen)
    add_results(workbook, months, caution)
    add_charts(workbook, months, caution)
    add_register_rows(workbook, rows, read, add_live_tables(workbook, months))
    add_method_words(workbook, add_methods(workbook, filling))
    add_findings(workbook)
    add_far_years(workbook)
    add_reason_words(workbook)
    add_workings(workbook, months)
    add_range_workings(workbook, months)
    add_likely_workings(workbook, min(months, LIKELY_MONTHS))

    start.live_text("status", "alarm", lines=3)
    start.row = caution.put(start.sheet, start.row, start.columns)
    start.steps(_STEPS)
    start.heading(labels.SETTINGS)
    _add_choices(workbook, start, method, settings)
    add_rate_settings(workbook, start, settings)
    add_years_setting(start, settings)
    add_sight_setting(workbook, start, settings)
    add_elsewhere_setting(workbook, start, settings)
    add_likely_figures(start)
    add_sight_figures(workbook, start)
    _add_account(workbook, start)
    _add_problems(start)
    start.stamp("clinic", source)
    _add_status(workbook, rows)
    return workbook


def _add_choices(workbook: Workbook, start: StartSheet, method: str, settings: Settings) -> None:
    advice = Message(
        "template-cutoff-advice",
        "The study's closing date. Leave it blank to use the latest date in the register.",
    )
    start.setting(labels.CUTOFF, "cutoff_chosen", settings.cutoff, a_date(), advice, "cutoff")
    let(workbook, "day_chosen", day_in("cutoff_chosen"))
    let(workbook, "cutoff", "IF(day_chosen=0,latest_date,day_chosen)")
    advice = Message(
        "template-method-advice", "Choose one method from the list, or {all}.", all=labels.ALL_METHODS
    )
    start.setting(labels.METHOD, "method_chosen", method, one_of("method_choices"), advice, "where")
    key.add(workbook, "where", labels.ALL_METHODS, labels.ALL_METHODS)
    wanted = f'IF(TRIM(method_chosen)={literal(labels.ALL_METHODS)},"",TRIM(method_chosen))'
    let(workbook, "method_wanted", f'IFERROR({wanted},"?")')
    let(workbook, "name_wanted", f"INDEX(word_name,{word_in('method_wanted')})")


def _add_account(workbook: Workbook, start: StartSheet) -> None:
    for fate in Fate:
        let(workbook, f"rows_{fate.name.lower()}", f"COUNTIF(row_fate,{fate})")
    let(workbook, "rows_read", 'COUNTIF(row_filled,">0")')
    let(workbook, "rows_in_table", "rows_counted+rows_counted_as_lost")
    let(workbook, "rows_set_aside", "rows_never_followed+rows_after_cutoff+rows_other_method")
    let(workbook, "rows_to_correct", "SUM(problem_rows)")
    let(workbook, "kinds_to_correct", "COUNT(first_rows)")
    start.heading(Message("template-account", "What happened to each row"))
    start.figure(
        Message("template-cutoff-used", "Cutoff used"), 'IF(cutoff>0,cutoff,"")', "", style.DATE_FORMAT
    )
    start.figure(
        Message("template-rows-read", "Rows read"),
        "rows_read",
        Message("template-rows-read-note", "The sum of the five numbers below."),
    )
    start.figure(
        Message("template-rows-counted", "Counted"),
        "rows_in_table",
        Message("template-rows-counted-note", "These rows are in the tables."),
    )
    start.figure(
        Message("template-rows-never", "Never followed up"),
        "rows_never_followed",
        Message("template-rows-never-note", "Set aside: there is no date after the start."),
    )
    start.figure(
        Message("template-rows-after", "Started after the cutoff"),
        "rows_after_cutoff",
        Message("template-rows-after-note", "Set aside."),
    )
    start.figure(
        Message("template-rows-other", "Other methods"),
        "rows_other_method",
        Message("template-rows-other-note", "Set aside, when you choose one method."),
    )
    start.figure(
        Message("template-rows-left-out", "Left out"),
        "rows_left_out",
        Message("template-rows-left-out-note", "They will count when you correct them."),
    )


def _add_problems(start: StartSheet) -> None:
    """Listed here too, since a row that someone has inserted has no formula under Check."""
    start.heading(Message("template-rows-to-correct", "Rows to correct"))
    for number in range(1, _PROBLEMS_LISTED + 1):
        row = f"SMALL(first_rows,{number})"
        finding = f"INDEX(row_finding,{row})"
        others = f"INDEX(problem_rows,{finding})-1"
        one = Message("template-problem-row", "Row {row}.", row=live(row))
        several = Message(
            "template-problem-rows", "Row {row} and {others} more.", row=live(row), others=live(others)
        )
        message = f'IF({others}>0,{literal(several)},{literal(one)})&" "&INDEX(messages,{finding}+1)'
        nothing = literal(Message("template-no-problem-rows", "None.") if number == 1 else "")
        start.live_text(f"IF(kinds_to_correct<{number},{nothing},{message})", f"kinds_to_correct>={number}")


def _add_status(workbook: Workbook, rows: range) -> None:
    changed = Message(
        "template-headings-changed",
        "No rates: the headings in row 1 of the register have changed. Put them back.",
    )
    overflow = Message(
        "template-overflow",
        "No rates: the register has entries below row {row}, and they are not read. Move them up into empty "
        "rows, or ask for a longer template.",
        row=str(rows[-1]),
    )
    no_date = Message(
        "template-cutoff-wrong",
        "No rates: on the sheet {sheet}, {setting} is not a date.",
        sheet=labels.START_SHEET,
        setting=labels.CUTOFF,
    )
    faults = [
        ("headings_kept=0", changed),
        ("cells_unread>0", overflow),
        ("cutoff<0", sentences(no_date, DATE_REMEDY)),
        YEARS_FAULT,
        SIGHT_FAULT,
        ELSEWHERE_FAULT,
        *SETTING_FAULTS,
    ]
    let(workbook, "fault", first_message(faults))
    let(workbook, "last_month", 'IF(fault="",last_counted,0)')
    let(workbook, "alarm", 'IF(OR(fault<>"",rows_to_correct>0),1,0)')
    # A woman who started a short time ago is not yet due to come back.
    lost = 'COUNTIF(row_low,">0")-rows_in_table+rows_counted_as_lost'
    too_many = Message(
        "template-many-lost",
        "More than {share:.0%} of the women were lost or never followed up. This can make the rates wrong.",
        share=TOLERATED_LOSS,
    )
    method = f'IF(method_wanted="",{literal(labels.ALL_METHODS)},method_wanted)'
    up_to = Message(
        "template-status-cutoff",
        "{method}, to {cutoff}.",
        method=live(method),
        cutoff=live(as_date("cutoff")),
    )
    account = Message(
        "template-status-rows",
        "Rows read: {read} = {counted} counted + {aside} set aside + {left_out} left out.",
        read=live("rows_read"),
        counted=live("rows_in_table"),
        aside=live("rows_set_aside"),
        left_out=live("rows_left_out"),
    )
    to_correct = Message(
        "template-status-to-correct",
        "Rows to correct: {rows}. See the column {check} of the register.",
        rows=live("rows_to_correct"),
        check=labels.CHECK,
    )
    parts = (
        f'IF(cutoff>0,{literal(up_to)},{method}&".")&" "&{literal(account)}',
        f'IF(rows_to_correct>0," "&{literal(to_correct)},"")',
        f'IF({lost}>{TOLERATED_LOSS}*(rows_in_table+rows_never_followed)," "&{literal(too_many)},"")',
    )
    empty = literal(
        Message(
            "template-register-empty", "Type the women into the sheet {sheet}.", sheet=labels.REGISTER_SHEET
        )
    )
    let(workbook, "status", first_of([('fault<>""', "fault"), ("rows_read=0", empty)], "&".join(parts)))
