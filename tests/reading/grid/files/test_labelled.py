"""Stata and SPSS files. The samples are made up, and were written by pyreadstat."""

import importlib.util
from datetime import date
from pathlib import Path

import pytest

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, leaves

KEPT = Path(__file__).parents[3] / "field" / "kept"
FILES = ["stata.dta", "spss.sav"]


def codes_of(read, content):
    with pytest.raises(UsefxError) as error:
        read(content)
    return [message.code for message in leaves(error.value.message.facts["why"], Message)]


def test_stata_s_value_labels_and_dates(read):
    (grid,) = read((KEPT / "stata.dta").read_bytes())
    assert grid.row(0) == ["id", "method", "start_date", "stop_date", "reason"]
    assert grid.row(4) == [4, "IUD", date(2023, 1, 23), date(2023, 4, 9), "Wants pregnancy"]


def test_spss_s_missing_codes_and_variable_labels(read):
    (grid,) = read((KEPT / "spss.sav").read_bytes())
    assert grid.row(1) == [1, "Implant", date(2023, 1, 9), None, None]
    assert grid.notes[0, 2] == "Date started"


@pytest.mark.parametrize("name", FILES)
def test_a_file_that_is_cut_off_is_refused(read, name):
    content = (KEPT / name).read_bytes()
    assert "labelled-damaged" in codes_of(read, content[: len(content) * 3 // 4])


def test_without_pyreadstat_the_message_says_how_to_get_it(read, monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda _: None)
    assert codes_of(read, (KEPT / "stata.dta").read_bytes()) == [
        "is-stata",
        "export-data",
        "install-pyreadstat",
    ]
