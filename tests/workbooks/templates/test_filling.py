from datetime import date

import pytest

from tests.said import refused, saying
from tests.workbooks.templates.books import (
    REGISTER_HEADINGS,
    assert_agrees,
    made_up_records,
    made_up_rows,
    named,
    tallied,
    values_of,
)
from xl_usefx.study.paper_example import PAPER_COUNTS
from xl_usefx.study.sources import read_files, read_rows
from xl_usefx.workbooks.templates.names import template_bytes

pytestmark = pytest.mark.usefixtures("short_register")

START, LATER = date(2020, 1, 15), date(2020, 6, 20)
SOUND = ["1", "IUD", START, LATER, None, None]


def test_a_register_in_a_clinics_own_words_keeps_every_row_and_column(tmp_path):
    rows = [
        ["No.", "Begun", "Removed", "Why", "Age", "Notes"],
        ["=1+1", "15/01/2020", "20/03/2020", 1, 23, "Moved house."],
        ["2", "15/01/2020", "ongoing", None, 31, None],
        ["3", "soon", "-", "bleeding", 40, None],
        ["4", "20/06/2020", None, None, 19, None],
    ]
    study = read_rows(rows, "column.id=No.; column.start=Begun; reason.1=pregnancy; strict=no")
    (tmp_path / "filled.xlsx").write_bytes(template_bytes("clinic", 6, study))
    book = values_of((tmp_path / "filled.xlsx").read_bytes())
    assert_agrees(book, study.counts())
    register = book["Register"]
    assert (register["A2"].value, register["A2"].data_type) == ("=1+1", "s")
    assert [cell.value for cell in register[2][5:9]] == [
        "Pregnancy",
        None,
        'Moved house. Reason was "1".',
        23,
    ]
    assert register["D3"].value.date() == LATER
    assert "no such column" in register["H3"].value
    assert (register["C4"].value, register["J4"].value[:8]) == ("soon", "Left out")
    again = read_files(tmp_path / "filled.xlsx", strict="no")
    assert tallied(again.counts()) == {(3, "pregnancy"): 1, (6, "user"): 1, (1, "user"): 1}
    assert again.reading.account == study.reading.account


def test_more_rows_than_fit_grow_the_register():
    book = values_of(template_bytes("clinic", 3, read_rows(made_up_rows(5, 101))))
    assert named(book, "col_X")[0] == 101
    assert book["Register"].max_row == 201


@pytest.mark.slow
def test_more_months_than_usual_grow_the_tables():
    study = read_rows([["month", "status"], [3, "pregnancy"], [75, "user"]])
    assert named(values_of(template_bytes("tietze-lewit", fill=study)), "col_B") == [0] * 74 + [1]


@pytest.mark.parametrize(
    ("name", "rows", "where", "message"),
    [
        (
            "tietze-lewit",
            [["month", "status", "entry"], [3, "other", 1], [4, "user", 0]],
            "",
            saying("template-late-entry"),
        ),
        ("clinic", [["month", "status"], [3, "other"]], "", saying("template-other-kind", name="clinic")),
        ("clinic", [[*REGISTER_HEADINGS, "Weight"], [*SOUND, 1.5]], "", saying("template-weights")),
        ("clinic", [REGISTER_HEADINGS, [*SOUND[:4], "2020-03", "other"]], "", saying("template-no-day")),
        (
            "clinic",
            [[*REGISTER_HEADINGS, "Clinic"], [*SOUND, "North"]],
            "clinic=North",
            saying("template-one-method"),
        ),
        (
            "clinic",
            [REGISTER_HEADINGS, ["1", "Jadelle", *SOUND[2:]]],
            "method=Implant",
            saying("template-would-differ"),
        ),
        ("follow-up", [REGISTER_HEADINGS, SOUND], "", saying("template-other-kind", name="follow-up")),
        ("follow-up", made_up_records(), "item_12=no", saying("template-no-filter")),
        ("paper", [REGISTER_HEADINGS, SOUND], "", saying("template-is-for-pencil")),
    ],
)
def test_what_a_template_cannot_hold_is_refused(name, rows, where, message):
    with refused(message):
        template_bytes(name, 3 if name == "clinic" else None, read_rows(rows).where(where))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("clinc",), saying("did-you-mean", word="clinic")),
        (("clinic", 0), saying("template-length", most=1200)),
        (("follow-up", 12), saying("template-has-no-length")),
        (("clinic", None, PAPER_COUNTS), saying("template-needs-women")),
        (("paper", None, None, "a5"), saying("no-such-page-size", known=["a4", "letter"])),
    ],
)
def test_a_wrong_request_is_refused(arguments, message):
    with refused(message):
        template_bytes(*arguments)
