"""The sheet into which follow-up records are typed, with a column for each item."""

from openpyxl.formatting.rule import Rule
from openpyxl.styles import PatternFill
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx.messages import Message, sentences
from xl_usefx.reading.vocabulary.dates import DATE_REMEDY
from xl_usefx.reading.vocabulary.items import ANSWER_LABELS, CODES, ITEMS, Item
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.templates.parts import key, labels
from xl_usefx.workbooks.templates.parts.entry_sheet import (
    TEXT,
    EntryColumn,
    Filling,
    add_entry_sheet,
    rows_for,
)
from xl_usefx.workbooks.templates.parts.formulas import first_of, literal
from xl_usefx.workbooks.templates.parts.inputs import a_date, accept, alarm_if, one_of

_LEAST_ROWS = 2_000
_LETTERS = {number: get_column_letter(place) for place, number in enumerate(ITEMS, 1)}
_FIRST_VISIT, _LAST_PERIOD = 5, 14
_SKIPPED = DifferentialStyle(fill=PatternFill(bgColor="D9D9D9"))
_MONTH_REMEDY = Message(
    "form-type-month", "Type the year and month, like 2024-06. If you know the day, type it like 2024-06-30."
)


def add_entries(workbook: Workbook, filling: Filling) -> None:
    rows = rows_for(filling, _LEAST_ROWS)
    columns = [
        EntryColumn(
            item.heading, 21 if item.answers[2:] else 13, style.DATE_FORMAT if _is_day(item) else TEXT
        )
        for item in ITEMS.values()
    ]
    sheet = add_entry_sheet(workbook, labels.ENTRIES_SHEET, columns, filling, rows, _check())
    for item in ITEMS.values():
        _guide(workbook, sheet, item, f"{_LETTERS[item.number]}{rows[0]}:{_LETTERS[item.number]}{rows[-1]}")
    writer.freeze(sheet, "C2")
    sheet.print_title_cols = "A:B"
    sheet.page_setup.fitToWidth = 3


def _is_day(item: Item) -> bool:
    """Other dates are kept as text: a spreadsheet would give a month and year a day that nobody knows."""
    return item.takes == "date" and item.number != _LAST_PERIOD


def _cell(number: int) -> str:
    return f"${_LETTERS[number]}2"


def _answers(item: Item) -> dict[str, str]:
    return key.words_for(ANSWER_LABELS[answer] for answer in item.answers)


def _asked(item: Item) -> str:
    assert item.asked_if
    number, answer = item.asked_if
    return f"{_cell(number)}={literal(_answers(ITEMS[number])[ANSWER_LABELS[answer]])}"


def _not_a_date(item: Item) -> str:
    return f"COUNTA({_cell(item.number)})>COUNT({_cell(item.number)})"


def _check() -> str:
    faults = [(f"COUNTA($A2:{_cell(max(ITEMS))})=0", '""')]
    faults.append(
        (
            f"COUNTA({_cell(_FIRST_VISIT)})=0",
            literal(Message("form-item-missing", "Item {item} is missing.", item=_FIRST_VISIT)),
        )
    )
    for item in ITEMS.values():
        if _is_day(item):
            faults.append(
                (
                    _not_a_date(item),
                    literal(
                        sentences(
                            Message("form-item-not-a-date", "Item {item} is not a date.", item=item.number),
                            DATE_REMEDY,
                        )
                    ),
                )
            )
        elif item.asked_if and item.takes != "text":
            remedy = literal(
                Message(
                    "form-item-fill-or-clear",
                    "Item {item}: fill it in if it is yellow, and clear it if it is grey.",
                    item=item.number,
                )
            )
            faults.append((f"IF({_asked(item)},1,0)<>COUNTA({_cell(item.number)})", remedy))
    return f"IFERROR({first_of(faults)},{literal(labels.ERROR_CELL)})"


def _guide(workbook: Workbook, sheet: Worksheet, item: Item, cells: str) -> None:
    """What a column accepts, and the grey of an item that the answers so far have skipped."""
    own = _cell(item.number)
    if item.answers:
        accept(sheet, cells, key.drop_down(workbook, str(item.heading), _answers(item)), labels.CHOOSE)
    elif item.takes == "code":
        accept(
            sheet,
            cells,
            one_of(CODES),
            Message("form-type-code", "Type two digits. The note at the bottom of the form explains them."),
        )
    elif _is_day(item):
        accept(sheet, cells, a_date(), DATE_REMEDY)
        alarm_if(sheet, cells, _not_a_date(item))
    elif item.takes != "text":
        is_date = f'AND(MID({own},5,1)="-",ISNUMBER(DATEVALUE(LEFT({own}&"-01",10))))'
        accept(sheet, cells, DataValidation(type="custom", formula1=is_date), _MONTH_REMEDY)
    if item.asked_if:
        skipped = f"AND(COUNTA({_cell(_FIRST_VISIT)})>0,NOT({_asked(item)}))"
        sheet.conditional_formatting.add(cells, Rule("expression", formula=[skipped], dxf=_SKIPPED))
