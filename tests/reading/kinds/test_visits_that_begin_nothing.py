"""A method that is written beside a pregnancy, or beside having no more need, is not one that she starts."""

from datetime import date

import pytest

from xl_usefx import read_rows


def counts(reason):
    """Made up: a woman has DMPA, and 60 days later the clinic writes a reason beside another method."""
    rows = [
        ["id", "visit_date", "method", "reason"],
        ["a", date(2022, 1, 1), "DMPA", None],
        ["a", date(2022, 3, 2), "Pill", reason],
    ]
    return read_rows(rows, cutoff=date(2022, 12, 31)).counts()


@pytest.mark.parametrize("reason", ["pregnancy", "planning", "no_need"])
def test_the_visit_ends_her_use_and_begins_none(reason):
    assert (counts(reason).women, counts(reason).stopping(reason).sum()) == (1, 1)


def test_beside_side_effects_the_other_method_is_begun():
    assert counts("side_effects").women == 2
