"""The report names a clinic by the adjusted comparison, and judges the trend within methods."""

from datetime import date, timedelta
from random import Random

import pytest

from tests.district.made_up import codes
from tests.district.test_comparing import IMPLANTS, PILLS, study_of, table
from tests.workbooks.report.reports import Report
from xl_usefx import read_rows
from xl_usefx.messages import Message, leaves
from xl_usefx.workbooks.report.contents import contents_of
from xl_usefx.workbooks.report.findings import recent_starters, what_stands_out

CUTOFF = date(2023, 12, 31)


def women(place, method, year, using, stopped):
    start, stop = date(year, 1, 10), date(year, 4, 20)
    return [[place, method, start, stop, stop, "other"]] * stopped + [
        [place, method, start, CUTOFF, None, None]
    ] * using


def contents(*parts):
    rows = [[f"w{n}", *row] for n, row in enumerate(row for part in parts for row in part)]
    headings = ["id", "clinic", "method", "start", "last_seen", "stop", "reason"]
    return contents_of(read_rows([headings, *rows], strict=False), None, None)


def facts(*texts):
    return {message.code: message.facts for text in texts for message in leaves(text, Message)}


@pytest.mark.parametrize(("using", "answer"), [(90, "trend-better"), (63, "trend-none"), (30, "trend-worse")])
def test_recent_starters(using, answer):
    told = facts(
        recent_starters(
            contents(women("A", "IUD", 2021, 54, 36), women("A", "IUD", 2022, using, 100 - using))
        )
    )
    assert list(told) == [answer, "trend-figures"]
    figures = told["trend-figures"]
    assert (figures["since"], str(figures["earlier"]), str(figures["recent"])) == (
        date(2022, 1, 1),
        "60",
        str(using),
    )


def test_a_move_to_other_methods_is_not_called_a_change():
    earlier = women("A", "Pill", 2021, 80, 80), women("A", "IUD", 2021, 27, 3)
    recent = women("A", "Pill", 2022, 20, 20), women("A", "IUD", 2022, 144, 16)
    assert list(facts(recent_starters(contents(*earlier, *recent)))) == [
        "trend-none",
        "trend-figures",
        "trend-other-mix",
    ]


def test_stops_that_are_no_longer_written_make_no_change():
    chance, rows = Random(1), []
    for _ in range(400):
        start = date(2021, 1, 1) + timedelta(chance.randrange(730))
        end = start + timedelta(1 + int(chance.expovariate(1 / 700)))
        told = end < CUTOFF and start.year == 2021
        rows.append(["A", None, start, min(end, CUTOFF), *([end, "other"] if told else [None, None])])
    assert list(facts(recent_starters(contents(rows)))) == ["trend-hidden"]


def test_the_worse_clinic_is_named_and_not_those_that_give_pills():
    study = study_of(table({"mix": IMPLANTS, "risk": 1.8}, {"mix": PILLS}, {"mix": PILLS}, {}, {}, {}))
    told = facts(*what_stands_out(contents_of(study, None, None)))
    assert (told["adjusted-has-more"]["names"], "adjusted-has-fewer" in told) == ("Palm", False)


def test_a_better_clinic_is_named_with_its_stops():
    places = {"A": 50, "B": 50, "C": 95}
    told = facts(
        *what_stands_out(contents(*(women(name, "IUD", 2021, n, 100 - n) for name, n in places.items())))
    )
    assert told["adjusted-has-fewer"]["names"] == "C"
    assert (told["adjusted-against"]["n"], told["adjusted-against"]["expected"]) == pytest.approx((5, 35))


def test_a_clinic_whose_name_may_be_private_is_not_named():
    told = list(
        what_stands_out(
            contents(women("ask 0722555123", "IUD", 2021, 40, 60), women("B", "IUD", 2021, 90, 10))
        )
    )
    assert {"adjusted-has-more", "report-group-withheld"} <= codes(*told)
    assert "555" not in " ".join(told)


@pytest.mark.slow
def test_the_sheet_that_compares_clinics_gives_the_same_verdicts():
    rows = table({"mix": IMPLANTS, "risk": 1.8}, {"mix": PILLS}, {"mix": PILLS}, {}, {}, {})
    sheet = Report(study_of(rows), "clinic").book["Comparison"]
    in_bold = {row[0].value for row in sheet.iter_rows() if row[1].font.b and row[1].data_type == "n"}
    assert in_bold == {"Palm"}
