"""The #USEFX lines of the formulas. A formula fills in {row}, {column} and {value} as it runs.

It also puts a double quote in place of each `.
"""

from xl_usefx import limits
from xl_usefx.core.paper_columns import TABLES
from xl_usefx.core.pearl import UNITS_A_YEAR
from xl_usefx.core.statuses import ALL, REASONS, STATUSES
from xl_usefx.messages import Message, listed

CODE_PREFIX = "lambda-"
_ROW, _COLUMN, _VALUE = "{row}", "`{column}`", "`{value}`"

TEXTS = (
    # The arguments
    Message(
        "lambda-argument-date",
        "{name} is {value}, which is not a date. Give a cell that holds a real date.",
        name="{column}",
        value=_VALUE,
    ),
    Message(
        "lambda-argument-status",
        "status is {value}, which is not known. Write {statuses}.",
        value=_VALUE,
        statuses=listed(STATUSES),
    ),
    Message("lambda-end-before-start", "end is before start. Check the two dates and their order."),
    Message(
        "lambda-argument-month",
        "{name} is {value}. Give a whole number from 1 to {most:,}.",
        name="{column}",
        value=_VALUE,
        most=limits.MONTHS,
    ),
    Message(
        "lambda-argument-reason",
        "reason is {value}. Write {reasons}. Any other reason needs the add-in.",
        value=_VALUE,
        reasons=listed((*REASONS, ALL)),
    ),
    Message(
        "lambda-argument-layout",
        "layout is {value}. Write {layouts}. Any other layout needs the add-in.",
        value=_VALUE,
        layouts=listed(("summary", "tietze", *TABLES)),
    ),
    Message("lambda-argument-pregnancies", "pregnancies is {value}. Give a number, 0 or more.", value=_VALUE),
    Message("lambda-argument-exposure", "exposure is {value}. Give a number above 0.", value=_VALUE),
    Message(
        "lambda-argument-unit", "unit is {value}. Write {units}.", value=_VALUE, units=listed(UNITS_A_YEAR)
    ),
    Message(
        "lambda-confidence",
        "confidence is {value}, but must lie between 0 and 1. For 95% write 0.95.",
        value=_VALUE,
    ),
    Message("lambda-span-backwards", "first_month is after last_month. Give the earlier month first."),
    Message(
        "lambda-too-many-cells",
        "The answer would have more than {most:,} cells. Select fewer.",
        most=limits.GRID_CELLS,
    ),
    Message("lambda-shapes", "The ranges in this formula do not fit together. Give a row and a column."),
    # Settings and where
    Message(
        "lambda-settings-range",
        "The settings range is too big. Select a column of names and a column of values.",
    ),
    Message(
        "lambda-setting-unknown",
        "settings has {value}. Write it like cutoff=2024-06-30; exposure=whole; confidence=0.9. "
        "Any other setting needs the add-in or usefx rates.",
        value=_VALUE,
    ),
    Message(
        "lambda-setting-elsewhere", "elsewhere is {value}, but must be a number from 0 to 100.", value=_VALUE
    ),
    Message(
        "lambda-method-unknown",
        "Row {row} has {value} under {column}, which is not known here. Use a common name, such as DMPA or "
        "Implant, or use the add-in or usefx rates.",
        row=_ROW,
        column=_COLUMN,
        value=_VALUE,
    ),
    Message("lambda-setting-twice", "A setting is given twice. Keep one."),
    Message(
        "lambda-setting-cutoff", "The setting cutoff is {value}. Write it like 2024-06-30.", value=_VALUE
    ),
    Message("lambda-setting-exposure", "The setting exposure is {value}. Write half or whole.", value=_VALUE),
    Message("lambda-cutoff-needs-dates", "This data has months and no dates. Leave out the setting cutoff."),
    Message(
        "lambda-range-needs-dates",
        "This data has months and no dates, so it cannot show who is out of sight. Give a register.",
    ),
    Message(
        "lambda-where-form",
        "where has {value}. Write it like method=IUD; clinic=North. "
        "To choose by a date, by size or by blank cells, use the add-in or usefx rates.",
        value=_VALUE,
    ),
    Message(
        "lambda-where-column", "where needs one column headed {column}. Check the heading.", column=_COLUMN
    ),
    Message(
        "lambda-where-value",
        "where: no row has {value} in column {column}. Write it as it is in the data.",
        value=_VALUE,
        column=_COLUMN,
    ),
    Message(
        "lambda-where-spelling",
        "Row {row}, column {column}: {value} may be the same as the value in where. "
        "Write both in one way, or use the add-in or usefx rates.",
        row=_ROW,
        column=_COLUMN,
        value=_VALUE,
    ),
    # The table and its headings
    Message(
        "lambda-no-table", "data has no rows to count. Select the row of headings and the rows below it."
    ),
    Message("lambda-too-wide", "data has more than 200 columns. Select only the columns of the table."),
    Message(
        "lambda-no-headings",
        "The first row of data must hold the headings start, stop and reason; or month and status. "
        "For other kinds of data, use the add-in or usefx rates.",
    ),
    Message(
        "lambda-no-heading",
        "Row 1 has no heading {value}. Give that column this heading. "
        "For a visit log or another kind of data, use the add-in or usefx rates.",
        value=_VALUE,
    ),
    Message(
        "lambda-part-twice",
        "Two columns could be the {value}. Leave one out of the range, or use the add-in or usefx rates.",
        value="{value}",
    ),
    Message(
        "lambda-months-and-dates",
        "Row 1 has headings for both months and dates. Leave one kind out of the range, "
        "or use the add-in or usefx rates.",
    ),
    Message(
        "lambda-column-heading",
        "Column {column} could change the rates, and these formulas cannot use it. Use the add-in or usefx rates. "
        "If it does not matter, leave it out of the range.",
        column=_COLUMN,
    ),
    Message(
        "lambda-column-dates",
        "Column {column} may hold dates that change the rates. Use the add-in or usefx rates. "
        "If it does not matter, leave it out of the range.",
        column=_COLUMN,
    ),
    Message(
        "lambda-column-reasons",
        "Column {column} may say who stopped. Use the add-in or usefx rates. "
        "If it does not matter, leave it out of the range.",
        column=_COLUMN,
    ),
    Message("lambda-numbering", "Row {row} seems to number the columns. Delete that row.", row=_ROW),
    Message("lambda-none-counted", "No row can be counted. Check the data and the cutoff."),
    Message("lambda-unreadable", "These formulas cannot read this data. Use the add-in or usefx check."),
    # A cell
    Message(
        "lambda-error-cell",
        "Row {row}, column {column} holds an error. Correct that cell.",
        row=_ROW,
        column=_COLUMN,
    ),
    Message(
        "lambda-not-a-date",
        "Row {row}, column {column}: {value} is not a real date. Type it again, like 2024-06-30. "
        "The add-in and usefx rates also read dates that are text.",
        row=_ROW,
        column=_COLUMN,
        value=_VALUE,
    ),
    Message(
        "lambda-remark",
        "Row {row}, column {column}: {value} may tell of a stop, or that the row is void. Use the add-in or usefx"
        " rates.",
        row=_ROW,
        column=_COLUMN,
        value=_VALUE,
    ),
    Message(
        "lambda-as-above",
        "Row {row}, column {column} seems to mean the same as the row above. Write it in full in each row, or use the "
        "add-in or usefx rates.",
        row=_ROW,
        column=_COLUMN,
    ),
    Message(
        "lambda-year-out-of-order",
        "Near row {row}, column {column}: a date is out of order, and may have the wrong year. Correct it. If it is "
        "right, use the add-in or usefx rates.",
        row=_ROW,
        column=_COLUMN,
    ),
    Message("lambda-no-start", "Row {row} has no start date. Type the date.", row=_ROW),
    Message(
        "lambda-before-start",
        "Row {row}, column {column}: the date is before the start. Correct one of the two dates.",
        row=_ROW,
        column=_COLUMN,
    ),
    Message(
        "lambda-far-year",
        "Row {row}, column {column}: the year is far from all the others. Correct it. "
        "If it is right, use the add-in or usefx rates.",
        row=_ROW,
        column=_COLUMN,
    ),
    Message(
        "lambda-unknown-reason",
        "Row {row}, column {column}: {value} is not known. Write {reasons}, or use the add-in.",
        row=_ROW,
        column=_COLUMN,
        value=_VALUE,
        reasons=listed(("user", "lost", *REASONS)),
    ),
    Message(
        "lambda-no-stop-date",
        "Row {row} has the reason {value}, but no stop date. Type the date.",
        row=_ROW,
        value=_VALUE,
    ),
    Message("lambda-no-reason", "Row {row} has a stop date, but no reason. Type the reason.", row=_ROW),
    Message(
        "lambda-stop-but-using",
        "Row {row} has a stop date, but {value} is no reason for stopping. "
        "Type why she stopped, or delete the stop date.",
        row=_ROW,
        value=_VALUE,
    ),
    Message("lambda-no-status", "Row {row} has no status. Type user, or why she stopped.", row=_ROW),
    Message(
        "lambda-not-a-month",
        "Row {row}, column {column}: {value} is not a month of use. Type a whole number from 1 to {most:,}. "
        "Leave any row of totals out of the range.",
        row=_ROW,
        column=_COLUMN,
        value=_VALUE,
        most=limits.MONTHS,
    ),
    # What the add-in reads in another way
    Message(
        "lambda-no-errors",
        "A woman has several rows, or some counts are not whole numbers. For standard errors and limits, use the "
        "add-in or usefx rates. The rates, and LIFETABLE with the layout tietze, still work here.",
    ),
    Message(
        "lambda-id-twice",
        "Row {row} has the same {column} as another row, for use at the same time. Correct the id or the dates. "
        "If each row is a visit, use the add-in or usefx rates.",
        row=_ROW,
        column=_COLUMN,
    ),
    Message(
        "lambda-reinsertion",
        "Row {row} may be an IUD or implant that was put in soon after another came out. That is not a stop. Use "
        "the add-in or usefx rates.",
        row=_ROW,
    ),
    Message(
        "lambda-first-days",
        "Every date in column {column} is the 1st, so the days may not be known. Use the add-in or usefx rates.",
        column=_COLUMN,
    ),
    Message(
        "lambda-removals",
        "Nearly all of these women have stopped, so this may be a list of removals. Add the women who did not stop. "
        "If all are here, use the add-in or usefx rates.",
    ),
    # Counts
    Message(
        "lambda-no-counts",
        "Row 1 has a month, but no heading for a status. "
        "Head a column status, or head the counts user, pregnancy and so on.",
    ),
    Message(
        "lambda-column-of-counts",
        "Column {column} is not headed with a status, such as user or pregnancy. Change its heading, or leave it "
        "out of the range. The add-in and usefx rates read more headings.",
        column=_COLUMN,
    ),
    Message(
        "lambda-not-a-count",
        "Row {row}, column {column}: {value} is not a count. Type a number, 0 or more.",
        row=_ROW,
        column=_COLUMN,
        value=_VALUE,
    ),
    Message(
        "lambda-running-number",
        "Column {column} looks like a running number of women. "
        "Count each woman once, in the month that she is last seen.",
        column=_COLUMN,
    ),
    Message("lambda-empty-month", "Women enter late, after a month with no women. Use the layout summary."),
    Message("lambda-late-entrants", "More women enter late than leave. Check the late entrants."),
)
