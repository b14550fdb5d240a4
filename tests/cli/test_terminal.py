"""A made-up name or number is typed in a cell, and what the commands print is searched for it."""

from pathlib import Path

import pytest

from tests.cli.conftest import REGISTER

ROWS = {
    "reason": "5,Süd,2020-01-15,2020-06-30,2020-06-30,{}\n",
    "start": "5,Süd,{},2020-06-30,,\n",
    "stop": "5,Süd,2020-01-15,2020-06-30,{},pregnant\n",
}


@pytest.fixture(params=[("reason", "ask Okello"), ("start", "Okello"), ("stop", "0722555123")], ids=str)
def planted(request, usefx):
    column, typed = request.param
    Path("register.csv").write_text(REGISTER + ROWS[column].format(typed), encoding="utf-8")
    return typed.split()[-1]


@pytest.mark.parametrize(
    "command",
    ["report -o r.xlsx", "report -o r.xlsx --strict yes", "rates --language fr", "rates --format json"],
)
def test_only_check_shows_the_cell(usefx, planted, command):
    run = usefx(*command.split(), "register.csv")
    assert planted.casefold() not in (run.out + run.err).casefold()
    assert "usefx check" in run.err
    assert planted in usefx("check", "register.csv").out


def test_a_refused_filter_shows_what_was_typed_and_not_the_cells(usefx, planted):
    run = usefx("report", "register.csv", "-o", "r.xlsx", "--where", "reason=Blip")
    assert (run.code, '"Blip"' in run.err, planted in run.err) == (1, True, False)
