"""The sheet of rates per 100 women at chosen months, with errors and limits."""

from collections.abc import Callable
from dataclasses import dataclass

from openpyxl.styles import Alignment, Font
from openpyxl.workbook import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx import limits
from xl_usefx.core.lifetable import UNSTABLE_BELOW
from xl_usefx.core.short_formulas import FACTORS, NONE_FACTOR
from xl_usefx.core.statuses import ALL
from xl_usefx.messages import Message
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.paper_tables import BY_LETTER
from xl_usefx.workbooks.templates.life_table.confidence_limits import limits_of
from xl_usefx.workbooks.templates.life_table.workings import TERMINATIONS
from xl_usefx.workbooks.templates.parts import labels
from xl_usefx.workbooks.templates.parts.formulas import (
    define,
    first_of,
    hidden_sheet,
    let,
    literal,
    live,
)
from xl_usefx.workbooks.templates.parts.inputs import (
    accept,
    between,
    put_input,
    put_live_text,
    room_for,
    shade_if,
)

UNSTABLE_MARK = Message("template-under-women", "Under {women} women", women=UNSTABLE_BELOW)
_LEVEL = live("100*(1-2*tail)")
_HEADINGS = (
    labels.PER_100,
    Message("template-heading-rate", "Rate"),
    Message("template-heading-error", "Standard error"),
    Message("template-heading-lower", "Lower {level}% limit", level=_LEVEL),
    Message("template-heading-upper", "Upper {level}% limit", level=_LEVEL),
    Message("template-heading-terminations", "Terminations"),
    Message("template-heading-short-error", "App. IV error"),
    Message("template-heading-short-lower", "App. IV lower"),
    Message("template-heading-short-upper", "App. IV upper"),
    Message("template-heading-unstable", "Unstable"),
)
_WIDTHS = (31, 8, *[9] * 7, 17)
_FORMATS = ("0.0", "0.00", "0.0", "0.0", "General", "0.00", "0.0", "0.0", "General")
_BLOCKS = 4
_NOTES = (
    Message(
        "template-note-net-gross",
        "A net rate is the share of women who stop for one reason, when they can also stop for the other "
        "reasons. The net rates and continuation add up to 100. A gross rate is the share who would stop for "
        "that reason if there were no other reason. Expulsion and side effects are counted under “{other}”.",
        other=BY_LETTER["F"].heading,
    ),
    Message(
        "template-note-errors",
        "Standard errors are by Greenwood's formula, or by the delta method for net rates. The limits are "
        "log-log. The columns App. IV use the short formulas in Appendix IV of Tietze and Lewit, for limits "
        "of about 95%. They are less exact, so report the first limits.",
    ),
)


@dataclass(frozen=True)
class Caution:
    """Formulas for text that must be read before the rates. They are blank where there is none."""

    lead: str
    why: str
    at_month: Callable[[str], str]  # from the name of a cell that holds the month

    def put(self, sheet: Worksheet, row: int, last_column: int) -> int:
        """Returns the first free row."""
        put_caution(sheet, row, last_column, self.lead, lines=2)
        put_live_text(sheet, row + 1, last_column, self.why, lines=4)
        return row + 2


def put_caution(sheet: Worksheet, row: int, last_column: int, formula: str, lines: int = 1) -> None:
    """Bold, and on grey unless it is blank, so that it stands out on paper too."""
    writer.put_paragraph(sheet, row, room_for(lines), last_column)
    cell = writer.put_formula(sheet, row, 1, formula, style.BOLD)
    shade_if(sheet, cell.coordinate, f'$A${row}<>""')


def add_results(workbook: Workbook, months: int, caution: Caution | None = None) -> None:
    sheet = writer.new_sheet(workbook, labels.RESULTS_SHEET, _WIDTHS)
    writer.put(sheet, 1, 1, Message("template-results-title", "Cumulative rates"), style.TITLE)
    put_live_text(sheet, 2, len(_WIDTHS), "status", "alarm", lines=3)
    headings = 4 if caution else 3
    if caution:  # these rows stay in view, so they are few
        put_caution(sheet, 3, len(_WIDTHS), caution.lead, lines=2)
    writer.put_headings(
        sheet, headings, ["" if place in (4, 5) else text for place, text in enumerate(_HEADINGS, 1)]
    )
    for place in (4, 5):
        writer.put_formula(sheet, headings, place, literal(_HEADINGS[place - 1]))
    _add_factors(workbook)
    let(workbook, "all_stopped", f"IF(last_month=0,1,INDEX(gross_{ALL},last_month)-1)=0")
    row = headings + 1
    usual = [month for month in (1, 3, 6, 12, 24, 36) if month <= months][-_BLOCKS:]
    for block in range(_BLOCKS):
        line = _add_month(sheet, row, block + 1, usual[block] if block < len(usual) else None, months)
        if caution:
            row += 1
            put_caution(sheet, row, len(_WIDTHS), caution.at_month(line), lines=2)
        row = _add_rates(sheet, row + 1, line)
    for note in _NOTES:
        writer.put_paragraph(sheet, row, note, len(_WIDTHS), style.NOTE)
        row += 1
    writer.freeze(sheet, f"A{headings + 1}")
    sheet.print_title_rows = f"1:{headings}"
    sheet.page_setup.fitToHeight = 1


def _add_factors(workbook: Workbook) -> None:
    sheet = hidden_sheet(workbook, "Factors", [14] * 3)
    writer.put_headings(sheet, 1, ["Terminations", "Lower factor", "Upper factor"])
    for row, (terminations, factors) in enumerate(FACTORS.items(), 2):
        for column, number in enumerate([terminations, *factors], 1):
            writer.put(sheet, row, column, number)
    define("lower_factors", sheet, f"B2:B{len(FACTORS) + 1}")
    define("upper_factors", sheet, f"C2:C{len(FACTORS) + 1}")


def _add_rates(sheet: Worksheet, top: int, line: str) -> int:
    """The rates at one month. Returns the first free row."""
    total = top + 1
    _add_row(sheet, top, labels.CONTINUATION, line, _continuation(total), style.BOLD)
    _add_row(
        sheet,
        total,
        labels.ALL_TERMINATIONS,
        line,
        _rate(total, total, line, f"gross_{ALL}", ALL, ALL),
        style.BOLD,
    )
    row = total + 1
    for measure, label in (("net", labels.net), ("gross", labels.gross)):
        for kind in TERMINATIONS:
            women = ALL if measure == "net" else kind.status
            formulas = _rate(row, total, line, f"{measure}_{kind.status}", kind.status, women)
            _add_row(sheet, row, label(kind.heading), line, formulas, style.BODY)
            row += 1
    sheet.row_dimensions[row].height = 8
    return row + 1


def _add_month(sheet: Worksheet, row: int, block: int, month: int | None, months: int) -> str:
    """The cell in which a month is chosen. Returns the name of its line in the tables: 0 for none."""
    assert isinstance(sheet.parent, Workbook)
    chosen, line = f"month_{block}", f"line_{block}"
    writer.put(sheet, row, 1, labels.AT_MONTH, style.SUBTITLE)
    cell = put_input(sheet, row, 2, month)
    cell.font = style.SUBTITLE
    define(chosen, sheet, cell.coordinate)
    remedy = Message("template-type-months", "Type a whole number of months, 1 or more.")
    accept(sheet, cell.coordinate, between(1, limits.MONTHS, whole=True), remedy)
    wrong = f"IFERROR(OR(N({chosen})<1,N({chosen})<>INT(N({chosen}))),1)"
    lines = [(wrong, "0"), (f"{chosen}<=last_month", chosen), ("all_stopped", "last_month")]
    let(sheet.parent, line, first_of(lines, "0"))
    too_short = Message("template-past-tables", "The tables end at month {month}.", month=months)
    entering = Message(
        "template-entering", "Women entering this month: {women}", women=live(f"INT(INDEX(col_X,{line})+0.5)")
    )
    all_stopped = Message(
        "template-all-stopped", "All women had stopped by month {month}.", month=live("last_month")
    )
    none_left = Message(
        "template-none-followed", "No woman was followed after month {month}.", month=live("last_month")
    )
    remarks = [
        (f"COUNTA({chosen})=0", '""'),
        (wrong, literal(remedy)),
        ("last_month=0", '""'),
        (f"{line}={chosen}", literal(entering)),
        (f"{line}>0", literal(all_stopped)),
        ("women_later>0", literal(too_short)),
    ]
    remark = first_of(remarks, literal(none_left))
    writer.merge(sheet, row, 3, len(_WIDTHS))
    writer.put_formula(sheet, row, 3, remark).alignment = Alignment(horizontal="left", indent=1)
    return line


def _add_row(sheet: Worksheet, row: int, label: str, line: str, formulas: list[str], font: Font) -> None:
    writer.put(sheet, row, 1, label, font).border = style.BOXED
    mark = f'IF({line}>last_stable_month,{literal(UNSTABLE_MARK)},"")'
    for place, (formula, shown) in enumerate(zip([*formulas, mark], _FORMATS, strict=True), 2):
        cell = writer.put_formula(sheet, row, place, f'IF({line}=0,"",{formula})', number_format=shown)
        cell.border = style.BOXED
    sheet.cell(row, 2).font = style.BOLD


def _continuation(total: int) -> list[str]:
    """The mirror of the row of all terminations."""
    short_limits = [f'IF({cell}="","",100-{cell})' for cell in (f"I{total}", f"H{total}")]
    return [
        f"100-B{total}",
        f"C{total}",
        f"100-E{total}",
        f"100-D{total}",
        f"F{total}",
        f"G{total}",
        *short_limits,
    ]


def _rate(row: int, total: int, line: str, name: str, status: str, women_of: str) -> list[str]:
    """Columns B to I for a rate of termination, as `core.confidence` and `core.short_formulas` have them."""
    rate, se, events, short_se = (f"{letter}{row}" for letter in "BCFG")
    whole = f"MAX(INT({events}*share_kept+0.5),1)"
    few, no_total = f"{whole}<={len(FACTORS)}", (f"F{total}=0", '""')
    short_lower = f"IF({few},{rate}*INDEX(lower_factors,{whole}),{rate}-2*{short_se})"
    short_upper = first_of(
        [
            (f"{events}=0", f"{NONE_FACTOR}*B{total}/(F{total}*share_kept)"),
            (few, f"{rate}*INDEX(upper_factors,{whole})"),
        ],
        f"{rate}+2*{short_se}",
    )
    return [
        f"100*INDEX({name},{line})",
        f"100*INDEX({name}_se,{line})",
        *limits_of(rate, se, f"INDEX(women_{women_of},{line})"),
        f"INDEX(events_{status},{line})",
        f"IF({events}=0,0,{rate}*SQRT((1-{rate}/100)/({events}*share_kept)))",
        first_of([no_total], f"MAX({short_lower},0)"),
        first_of([no_total], f"MIN({short_upper},100)"),
    ]
