from datetime import date

import pytest

from tests.registers import day, register
from tests.said import refused, saying
from xl_usefx.functions import CHECKDATA, CLASSIFY, ORDINALMONTH, TALLY


@pytest.mark.parametrize(
    ("start", "end", "status", "month"),
    [
        ("2020-01-15", "2020-01-15", None, 1),
        ("2020-01-15", "2020-02-14", None, 1),
        ("2020-01-15", "2020-02-15", None, 2),
        ("2020-01-31", "2020-02-28", None, 1),
        ("2020-01-31", "2020-02-29", None, 2),
        ("2020-02-29", "2021-02-28", None, 13),
        # Appendix II's four examples
        ("1965-11-07", "March 1967", "other", 17),
        ("1967-04-20", "1967-08-31", "change", 4),
        ("1967-06-11", "1968-04-30", "user", 11),
        ("1967-10-27", "1968-11-01", "pregnancy", 14),
        ("1967-06-21", "1968-04-30", "user", 11),  # at a month-end cutoff
        ("1967-06-21", "1968-04-29", "user", 10),
        ("1967-06-21", "1967-06-01", "other", 1),
    ],
)
def test_ordinal_month(start, end, status, month):
    assert ORDINALMONTH(start, end, status) == month


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((date(2020, 2, 1), date(2020, 1, 31)), saying("end-before-start")),
        ((None, date(2020, 1, 31)), saying("date-blank", name="start")),
        (("01/02/2020", date(2020, 5, 1)), saying("date-two-ways")),
        ((43831, 43900, "gone"), saying("status-unknown")),
    ],
)
def test_wrong_ordinal_month(arguments, message):
    with refused(message):
        ORDINALMONTH(*arguments)


def test_classify_stands_beside_its_rows():
    headings, first, second, third, _ = register()
    assert CLASSIFY([["Title"], headings, first, [], second, third], "method=IUD") == [
        ["status", "date", "month"],
        ["user", day("2021-06-30"), 18],
        ["", "", ""],
        ["pregnancy", day("2020-05-19"), 3],
        ["", "", ""],
    ]
    with refused("counts-have-no-women"):
        CLASSIFY(TALLY(register()))


def test_checkdata():
    rows = CHECKDATA(register(["e", "IUD", "13/01/2020", "20/07/2020", "soon", "other"]))
    assert rows[1][:4] == ["Problem", 6, "stop", "soon"]
    details = {(topic, detail) for topic, *_, detail in rows}
    assert details >= {
        ("Header row", "1"),
        ("Inferred", "The day comes first (dmy). The dates themselves show this. (dates=dmy)"),
        ("Cutoff", "2021-06-30, the latest date in the data"),
        ("Reason", '"changed method" is change: 1 row'),
        ("Rows", "5 rows read = 4 counted + 0 set aside + 1 left out"),
    }
