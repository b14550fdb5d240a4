from datetime import date

import pytest

from tests.workbooks.templates.books import (
    RECORDS_BY_HAND,
    assert_same_values,
    finished,
    made_up_records,
    tallied,
    values_of,
)
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.items import ITEMS
from xl_usefx.study.sources import read_files, read_rows
from xl_usefx.workbooks.templates.follow_up.book import follow_up
from xl_usefx.workbooks.templates.follow_up.form import next_item
from xl_usefx.workbooks.templates.names import template_bytes
from xl_usefx.workbooks.templates.parts.entry_sheet import Filling

# The items of tietze-lewit-II-classification.csv, by their headings there.
_ANSWERED = {
    12: "pregnant_12",
    14: "lmp_14",
    15: "method_at_conception_15",
    17: "date_17",
    19: "date_19",
    20: "reason_20",
    21: "other_method_21",
    23: "date_23",
    24: "reason_24",
    25: "still_using_25",
    26: "date_26",
    27: "reason_27",
    28: "other_method_28",
    30: "still_using_30",
    31: "date_31",
    32: "reason_32",
}


def test_the_skips_lead_through_each_line_of_table_2_2(published):
    lines = [line for line in published("tietze-lewit-II-classification") if "after" not in line.values()]
    assert len(lines) == 14
    for line in lines:
        answers = {number: line[heading] for number, heading in _ANSWERED.items() if line[heading]}
        item, asked = ITEMS[1], []
        while item:
            asked.append(item.number)
            item = next_item(item, answers.get(item.number))
        assert [number for number in asked if number in _ANSWERED] == list(answers)
        assert asked[-2:] == [36, 37]


def test_the_form_has_every_item_and_its_skips():
    rows = {row[0]: row[2:] for row in values_of(template_bytes("follow-up"))["Form"].values}
    assert [number for number in rows if isinstance(number, int)] == list(ITEMS)
    assert rows[12][:2] == ("☐ Yes", "☐ No → 25")
    assert rows[15] == ("☐ First method → 36", "☐ Other", "☐ No method → 19")


def test_filled_records_are_written_as_the_form_has_them_and_read_back(tmp_path):
    content = template_bytes("follow-up", fill=read_rows(made_up_records()))
    headings, *rows = values_of(content)["Entries"].iter_rows(max_row=6, values_only=True)
    changed = dict(zip(headings, rows[1], strict=True))
    assert [changed[ITEMS[number].heading] for number in (12, 26, 27)] == ["No", "1967-08", "Other"]
    assert changed["Notes"] == 'Item 27 was "bleeding".'
    assert not any(row[-1] for row in rows)
    (tmp_path / "filled.xlsx").write_bytes(content)
    assert tallied(read_files(tmp_path / "filled.xlsx").counts()) == RECORDS_BY_HAND


@pytest.fixture(scope="module")
def checks(recalculated):
    day = date(1967, 5, 7)
    records = [{2: "1"}, {5: "7/5/67"}, {5: day, 12: "Yes"}, {5: day, 12: "No", 25: "Yes", 26: "1967-08"}]
    rows = [[*map(record.get, ITEMS), None] for record in records]
    content = finished(follow_up(Filling(rows), Settings(), ""))
    calculated = recalculated({"checks": content})["checks"]
    assert_same_values(values_of(content), calculated)
    return [row[-1] for row in calculated["Entries"].iter_rows(2, 6, values_only=True)]


def test_the_check_names_the_item(checks):
    beginnings = ["Item 5 is missing", "Item 5 is not a date", "Item 14: fill it in", "Item 26: fill it in"]
    assert [check[: len(start)] for check, start in zip(checks, beginnings, strict=False)] == beginnings
    assert not checks[-1]
