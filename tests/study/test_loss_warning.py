"""Appendix IV, paragraph 13: more than 5% lost calls for a warning. The women are made up."""

from datetime import date

import pytest

from tests.said import saying
from xl_usefx import read_rows

START, CUTOFF = date(2022, 1, 10), date(2023, 1, 31)


def register(seen, never_back):
    last_seen = [CUTOFF] * seen + [None] * never_back
    rows = ([f"w{number}", START, day, None, None] for number, day in enumerate(last_seen))
    return [["id", "start", "last_seen", "stop", "reason"], *rows]


def log(seen, never_back):
    insertions = ([f"w{number}", START, "IUD"] for number in range(seen + never_back))
    return [["id", "visit_date", "method"], *insertions, *([f"w{n}", CUTOFF, "IUD"] for n in range(seen))]


def counts(seen, never_back):
    return [["month", "user", "pregnancy", "not contacted"], [1, 0, 0, never_back], [12, seen, 0, 0]]


@pytest.mark.parametrize("data", [register, log, counts])
def test_women_who_never_came_back_count_as_lost(data):
    (warning,) = read_rows(data(37, 3)).reading.warnings
    assert warning == saying("many-lost", share=0.075)
    assert not read_rows(data(38, 2)).reading.warnings
