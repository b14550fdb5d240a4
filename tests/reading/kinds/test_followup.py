from datetime import date

import pytest

from tests.registers import faults, outcomes, reading
from tests.said import saying
from xl_usefx.functions import CLASSIFY
from xl_usefx.reading.vocabulary.items import CODES, ITEMS

ANALYSES = ("use_all", "use_first", "extended_all", "extended_first")
# Made-up dates for the table's "before" and "after", in an order that a woman could live through.
DATES = {
    "before": {17: "1967-03", 19: "1967-04", 26: "1967-05", 23: "1967-06", 31: "1967-07", 14: "1967-09"},
    "after": {17: "1968-06", 19: "1968-06", 26: "1968-06", 23: "1968-07", 31: "1968-07", 14: "1968-09"},
}
START, INTERVIEW, CUTOFF = date(1966, 11, 7), date(1968, 12, 10), date(1968, 4, 30)


def check_row(row, cutoff):
    answers = {name: cell for name, cell in row.items() if name not in ANALYSES}
    dates = {36: INTERVIEW, 37: cutoff or INTERVIEW}
    for name, cell in answers.items():
        if cell in DATES:
            item = int(name.rpartition("_")[2])
            answers[name] = dates[item] = DATES[cell][item]
    rows = [["item_5", "item_36", "item_37", *answers], [START, INTERVIEW, cutoff, *answers.values()]]
    for analysis in ANALYSES:
        status, item = row[analysis].split("@")
        assert CLASSIFY(rows, analysis=analysis)[1][:2] == [status, dates[int(item)]], (row, analysis)


def test_table_ii_2(published):
    rows = published("tietze-lewit-II-classification")
    assert len(rows) == 25
    for row in rows:
        check_row(row, CUTOFF)


def test_table_ii_1(published):
    rows = [row for row in published("tietze-lewit-II-classification") if "after" not in row.values()]
    assert len(rows) == 14
    for row in rows:
        check_row(row, None)


def record(**answers):
    answers = {"i5": START, "i36": INTERVIEW} | answers
    return [[item.heading for item in ITEMS.values()], [answers.get(f"i{number}") for number in ITEMS]]


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        (
            {"i5": date(1965, 11, 7), "i25": "No", "i26": "March 1967", "i27": "cost", "i28": "No"},
            ("other", 17),
        ),
        (
            {
                "i5": date(1967, 4, 20),
                "i25": "no",
                "i26": date(1967, 8, 1),
                "i27": "dolor",
                "i28": "Sí",
                "i30": "oui",
            },
            ("change", 4),
        ),
        ({"i5": date(1967, 6, 11), "i25": "Yes", "i37": CUTOFF}, ("user", 11)),
        (
            {"i5": date(1967, 10, 27), "i12": "Yes", "i14": "11/1968", "i15": "First method"},
            ("pregnancy", 14),
        ),
    ],
)
def test_the_worked_examples_of_appendix_ii(answers, expected):
    assert outcomes(record(**{"i12": "No"} | answers)) == [expected]


def test_a_full_date_of_the_last_period_puts_conception_14_days_later():
    rows = record(i12="yes", i14=date(1967, 1, 24), i15="unsure")
    assert CLASSIFY(rows)[1] == ["pregnancy", date(1967, 2, 7), 4]


def test_she_is_not_observed_past_her_interview():
    assert CLASSIFY(record(i12="no", i25="yes", i36=date(1967, 2, 1), i37=CUTOFF))[1][1] == date(1967, 2, 1)


def test_the_items_names_serve_as_headings():
    rows = record(i12="no", i25="no", i26="1967-02", i27="Wants to get pregnant")
    rows[0] = [item.name for item in ITEMS.values()]
    assert outcomes(rows) == [("planning", 4)]


def test_codes_need_their_meaning():
    rows = record(i12=1, i14="1967-09", i15=1)
    assert faults(rows)[0][2] == saying("item-answer-unknown", number=12)
    assert outcomes(rows, "answer.1=yes; answer.item_15.1=first") == [("pregnancy", 11)]


@pytest.mark.parametrize(
    ("answers", "fault"),
    [
        ({"i12": "no"}, saying("item-needed", number=25)),
        ({"i12": "yes", "i15": "first"}, saying("item-needed", number=14)),
        (
            {"i12": "no", "i25": "no", "i26": "1967-02", "i27": "other", "i28": "yes"},
            saying("item-needed", number=30),
        ),
        ({"i12": "no", "i25": "yes", "i36": None}, saying("item-needed", number=36)),
        (
            {"i12": "no", "i25": "yes", "i26": "1967-02"},
            saying("item-skipped", filled=26, number=25),
        ),
        (
            {"i12": "no", "i25": "yes", "i14": "1967-02"},
            saying("item-skipped", filled=14, number=12),
        ),
        (
            {"i12": "no", "i25": "no", "i26": "1966-10", "i27": "planning"},
            saying("item-before", number=26, other=5),
        ),
        ({"i12": "yes", "i14": "1966-09", "i15": "first"}, saying("conception-before", number=5)),
        (
            {"i12": "yes", "i14": "1967-01", "i15": "other", "i17": "1967-05"},
            saying("conception-before", number=17),
        ),
        ({"i12": "no", "i25": "yes", "i10": 80}, saying("item-10-against-12")),
        (
            {"i12": "no", "i25": "no", "i26": "1967-02", "i27": "pregnant"},
            saying("item-answer-unknown", number=27),
        ),
    ],
)
def test_missing_and_contradictory_answers_are_reported_by_item(answers, fault):
    ((_, _, found),) = faults(record(**answers))
    assert found == fault
    assert reading(record(**answers)).account.left_out == 1


def test_item_10_is_checked_against_the_papers_list():
    listed = "00 01 02 03 06 10 11 12 13 16 19 20 21 22 23 26 29 30 31 32 33 36 39 40 41 42 43 46 49 50 51 52 53 56 59"
    assert " ".join(CODES) == f"{listed} 70 71 72 73 79 80 81 82 83 89 91 92 93"
    assert not faults(record(i12="no", i25="yes", i10=3))
    assert faults(record(i12="no", i25="yes", i10="09"))[0][2] == saying("item-10-no-code")


def test_a_woman_who_was_not_interviewed_is_set_aside():
    assert reading(record(i11="Not completed")).account.set_aside == {"never followed up": 1}
