"""A made-up name is typed in each column of each kind of data, and the whole report is searched for it."""

import re
from random import Random

import pytest

from tests.workbooks.report import made_up
from tests.workbooks.report.made_up import NOTE, planted
from tests.workbooks.report.reports import every_part, leaks
from xl_usefx import UsefxError, read_rows
from xl_usefx.workbooks.report.book import report_bytes

pytestmark = pytest.mark.slow

PLANTED = (
    NOTE,
    "Okello",
    "0722555123",
    722555123,
    "#OKELLO!",
    "ask okello@example.org",
    "3 - Okello",
    "Ókello; 1=2",
)
KINDS = {
    "register": made_up.register(30),
    "durations": made_up.durations(30),
    "counts": made_up.counts(),
    "visits": made_up.log(30, 7),
    "follow-up": made_up.records(32),
}


def reports_with_a_name(kind, seed):
    """A report for each column, with a name in one woman's cell of it. In a log it is on each of her rows."""
    rows, chance = KINDS[kind], Random(f"{kind} {seed}")
    for column, heading in enumerate(rows[0]):
        place, value = chance.randrange(1, len(rows)), chance.choice(PLANTED)
        hers = [n for n, row in enumerate(rows) if row[0] == rows[place][0]] if kind == "visits" else [place]
        explained = [{}, {"reason": {NOTE: "own", "Okello": "other"}}, {"cover": {NOTE: 30, "Okello": 30}}]
        try:
            study = read_rows(planted(rows, column, hers, value), strict=False, **chance.choice(explained))
            yield heading, value, report_bytes(study, heading if heading in ("clinic", "method") else None)
        except UsefxError:  # no report is written, and the message is for the clinic's own eyes
            continue


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 8))])
def test_a_name_in_any_cell_stays_out(kind, seed):
    found = [(heading, value, leaks(content)) for heading, value, content in reports_with_a_name(kind, seed)]
    assert len(found) >= len(KINDS[kind][0]) - 2
    assert [each for each in found if each[2]] == []


@pytest.mark.parametrize("kind", KINDS)
def test_nothing_is_withheld_from_sound_data(kind):
    content = report_bytes(read_rows(KINDS[kind], strict=False), "clinic")
    assert re.findall(r"[^>]*(?:\(withheld\)|that is withheld)", every_part(content)) == []
