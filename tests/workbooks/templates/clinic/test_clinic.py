from datetime import date, datetime
from random import Random

import pytest

from tests.workbooks.templates.books import (
    REGISTER_HEADINGS,
    assert_agrees,
    assert_same_values,
    cells_named,
    finished,
    made_up_rows,
    named,
    values_of,
)
from xl_usefx.reading.grid.cells import CellError
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.lookup import meaning_of
from xl_usefx.study.paper_example import PAPER_COUNTS, made_up_register
from xl_usefx.study.sources import read_files, read_rows
from xl_usefx.workbooks.templates.clinic.book import clinic
from xl_usefx.workbooks.templates.clinic.methods_sheet import USUAL_METHODS
from xl_usefx.workbooks.templates.names import template_bytes
from xl_usefx.workbooks.templates.parts.entry_sheet import Filling
from xl_usefx.workbooks.templates.parts.inputs import put_input

pytestmark = pytest.mark.usefixtures("short_register")

JAN, MARCH, MAY = date(2020, 1, 31), date(2020, 3, 30), date(2020, 5, 31)
# Start, last seen, stop, reason; then the month and column in which she counts, and the start of her check.
ROWS = [
    (JAN, MAY, " ", None, (5, "B"), ""),
    (JAN, None, date(2020, 2, 29), " pregnant ", (2, "C"), ""),
    (JAN, None, date(2020, 2, 28), "no_need", (1, "E"), ""),
    (JAN, JAN, MARCH, "Expulsão", (2, "F"), ""),
    (datetime(2020, 1, 31, 18), MAY, JAN, "Change of method", (1, "G"), ""),
    (JAN, MAY, date(2020, 7, 1), "Pregnancy", (6, "B"), ""),
    (JAN, MAY, MARCH, "Lost to follow-up", (2, "B"), ""),
    (JAN, MAY, 0.0, "N/A", (5, "B"), ""),
    (JAN, MAY, MARCH, "Still using", (2, "B"), "She is still using, but"),
    (JAN, MAY, None, "Planning pregnancy", (5, "D"), "Stop is blank"),
    (JAN, MAY, MARCH, None, (2, "F"), "The reason is blank"),
    (JAN, MAY, MARCH, "pregnanc?", (2, "F"), "The reason is not on the list"),
    (JAN, MAY, MARCH, "*", (2, "F"), "The reason is not on the list"),
    (JAN, MAY, MARCH, 3.0, (2, "F"), "The reason is not on the list"),
    (MARCH, JAN, MAY, "Other reason", (3, "F"), "Last seen is before Start"),
    (JAN, None, None, None, None, "Set aside until"),
    (JAN, MAY, None, "Not contacted", None, "Set aside: she was not"),
    (date(2020, 7, 1), date(2020, 8, 1), None, None, None, "Set aside: she started after"),
    (None, MAY, None, None, None, "Left out. Start is blank"),
    ("31 Janvember", MAY, None, None, None, "Left out. Start is not a date"),
    (JAN, 2020.0, None, None, None, "Left out. Last seen is not a date"),
    (JAN, MAY, 1.0, None, None, "Left out. Stop is not a date"),
    (JAN, MAY, CellError("#REF!"), None, None, "Left out. Stop is not a date"),
    (JAN, MAY, MARCH, CellError("#REF!"), None, "Left out. A cell shows an error"),
    (MARCH, MAY, JAN, "Pregnancy", None, "Left out. Stop is before Start"),
    (MARCH, JAN, None, None, None, "Left out. Last seen is before Start"),
    (JAN, None, None, "Pregnancy", None, "Left out. There is a reason, but no date"),
    (JAN, date(2042, 5, 31), None, None, None, "Left out. A year is far"),
    (date(2002, 1, 31), MAY, None, None, None, "Left out. A year is far"),
]
CUTOFF = date(2020, 6, 30)
_MONTHS = {"paper": 18, "month ends": 42, "all stop": 42}


def typed(rows, cells=(), months=12, **chosen):
    """The template with rows pasted in as they are. A key of `cells` is a name, or a cell of the register."""
    workbook = clinic(months, Filling([[*row, None, None] for row in rows]), Settings(**chosen), "")
    for place, value in dict(cells).items():
        known = place in workbook.defined_names
        cell = cells_named(workbook, place)[0] if known else workbook["Register"][place]
        put_input(cell.parent, cell.row, cell.column, value)
    return finished(workbook)


def every_rule():
    return [[f"MADE-UP-{number}", "IUD", *row[:4]] for number, row in enumerate(ROWS)]


def messy_rows():
    """Sound rows, and among them every way of mixing the cells of the rows above."""
    chance = Random(4)
    mixed = [[f"MIXED-{n}", "Pill", *(chance.choice(ROWS[:-2])[i] for i in range(4))] for n in range(250)]
    return [*made_up_rows(3, 40)[1:], *mixed, [CellError("#REF!"), "IUD", JAN, MAY, None, None]]


@pytest.fixture(scope="module")
def studies():
    def read(rows, **chosen):
        return read_rows(rows, strict="no", **chosen)

    return {
        "paper": read(made_up_register()),
        "month ends": read(made_up_rows(1, 290), cutoff=date(2022, 2, 28)),
        "one method": read(made_up_rows(2, 90), exposure="whole").where("method=pill"),
        "all stop": read(made_up_rows(3, 60, stopping=1)),
        "no events": read(made_up_rows(4, 60, stopping=0)),
        "messy": read([REGISTER_HEADINGS, *messy_rows()], cohort="yes"),
    }


@pytest.fixture(scope="module")
def books(studies, recalculated):
    """For each case: its stored values, and the engine's."""
    contents = {
        name: template_bytes("clinic", _MONTHS.get(name, 12), study) for name, study in studies.items()
    }
    contents["messy"] = typed(messy_rows())
    contents["every rule"] = typed(every_rule(), cutoff=CUTOFF)
    contents["empty"] = template_bytes("clinic", 12)
    calculated = recalculated(contents)
    return {name: (values_of(content), calculated[name]) for name, content in contents.items()}


def test_the_stored_values_are_those_that_an_engine_calculates(books):
    for stored, calculated in books.values():
        assert_same_values(stored, calculated)


def test_the_columns_results_and_account_agree_with_the_reader(books, studies):
    assert_agrees(books["paper"][1], PAPER_COUNTS)
    for name, study in studies.items():
        for book in books[name]:
            assert_agrees(book, study.counts(), study.settings.exposure)
        assert named(book, "rows_read") == [study.reading.account.read]
        assert study.cutoff.isoformat() in book["Results"]["A2"].value


def test_the_who_trial(real, recalculated):
    study = read_files(real / "who-iud-trial.csv", strict="no")
    content = template_bytes("clinic", 36, study)
    for book in (values_of(content), recalculated({"who": content})["who"]):
        assert_agrees(book, study.counts())
        assert "918 = 871 counted + 47 set aside + 0 left out" in book["Start"]["A2"].value
        assert "More than 5% of the women were lost" in book["Start"]["A2"].value


def test_each_rule_by_hand(books):
    book = books["every rule"][1]
    for (*row, _, check), cell in zip(ROWS, book["Register"]["I"][1:], strict=False):
        assert (cell.value or "").startswith(check), row
        assert bool(cell.value) == bool(check), row
    places = [row[4] for row in ROWS]
    for letter in "BCDEFG":
        assert named(book, f"col_{letter}")[:6] == [places.count((month, letter)) for month in range(1, 7)]
    status = book["Results"]["A2"].value
    assert (
        "to 2020-06-30. Rows read: 29 = 15 counted + 3 set aside + 11 left out. Rows to correct: 18."
        in status
    )
    listed = [row[0] for row in book["Start"].values if str(row[0]).startswith("Row ")]
    assert [line.split(".")[0] for line in listed[2:4]] == ["Row 12", "Row 13 and 2 more"]
    account = read_rows(
        [REGISTER_HEADINGS, *every_rule()], strict="no", cutoff=CUTOFF, cohort="yes"
    ).reading.account
    assert (account.counted, account.left_out) == (15, 11)


def test_an_empty_register_is_blank(books):
    book = books["empty"][1]
    assert not any(value for name in ("col_B", "col_Q", "col_BBB") for value in named(book, name))
    assert book["Results"]["A2"].value == "Type the women into the sheet Register."


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"C102": JAN}, "entries below row 101"),
        ({"D1": "Stop", "E1": "Last seen"}, "headings in row 1 of the register have changed"),
        ({"cutoff_chosen": "30/6/2020"}, "on the sheet Start, Cutoff date is not a date"),
        ({"years_chosen": "2020"}, "sheet Start, Years"),
    ],
)
def test_what_would_make_every_rate_wrong_stops_them_all(cells, message):
    book = values_of(typed(every_rule()[:1], cells, months=6))
    assert message in book["Results"]["A2"].value
    assert not any(named(book, "col_CC"))


def test_a_date_typed_as_text_and_a_method_off_the_list_are_said():
    rows = [["1", "IUD", JAN, "2020-05-31", None, None], ["2", "IUD", JAN, MAY, None, None]]
    register = values_of(typed(rows, {"B3": "IDU"}, months=6))["Register"]
    assert register["I2"].value.startswith("Left out. Last seen is not a date")
    assert register["I3"].value.startswith("The method is not on the list")


@pytest.mark.slow
def test_the_setting_years_lets_a_far_year_count():
    rows = [*every_rule()[:4], every_rule()[-1]]
    assert named(values_of(typed(rows, months=6)), "col_X")[0] == 4
    assert named(values_of(typed(rows, months=6, years=(2000, 2020))), "col_X")[0] == 5


def test_the_reader_knows_each_usual_method():
    assert len({meaning_of(method, "methods") for method in USUAL_METHODS} - {None}) == len(USUAL_METHODS)


_EDITS = """
Sub Main
  Dim hidden(0) As New com.sun.star.beans.PropertyValue
  hidden(0).Name = "Hidden" : hidden(0).Value = True
  book = StarDesktop.loadComponentFromURL("{file}", "_blank", 0, hidden())
  sheet = book.Sheets.getByName("Register")
  sheet.unprotect("")
  sheet.Rows.removeByIndex(1, 30)
  sheet.Rows.insertByIndex(100, 5)
  copied = sheet.getCellRangeByName("A2:F6").RangeAddress
  sheet.copyRange(sheet.getCellRangeByName("A101").CellAddress, copied)
  cut = sheet.getCellRangeByName("A2:F20").RangeAddress
  sheet.moveRange(sheet.getCellRangeByName("A750").CellAddress, cut)
  Dim fields(0) As New com.sun.star.table.TableSortField
  fields(0).Field = 3
  Dim order(0) As New com.sun.star.beans.PropertyValue
  order(0).Name = "SortFields" : order(0).Value = fields()
  sheet.getCellRangeByName("A2:I776").sort(order())
  sheet.getCellRangeByName("E600").Value = 44000
  book.store()
  book.close(True)
End Sub
"""


def test_deleting_inserting_pasting_cutting_and_sorting_in_libreoffice(office, converted, studies):
    file = converted({"edited": template_bytes("clinic", 12, studies["paper"])}, "xlsx")["edited"]
    (office.profile / "user/basic/Standard/Module1.xba").write_text(
        '<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" '
        f'script:language="StarBasic">{_EDITS.format(file=file.as_uri())}</script:module>'
    )
    office("macro:///Standard.Module1.Main")
    book = values_of(file.read_bytes())
    study = read_files(file, strict="no")
    assert (study.reading.account.read, study.reading.account.left_out) == (700 - 30 + 5, 1)
    assert_agrees(book, study.counts())
    assert book["Register"]["I600"].value.startswith("Left out")
