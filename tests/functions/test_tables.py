import pytest

from tests.said import refused
from xl_usefx import UsefxError
from xl_usefx.functions import CONTINUATION, GROSSRATE, LIFETABLE, NETRATE, TALLY
from xl_usefx.study.paper_example import made_up_register

PAPER = made_up_register()


def test_the_summary():
    headings, *rows = LIFETABLE(PAPER)
    year, later = (dict(zip(headings, rows[month - 1], strict=True)) for month in (12, 13))
    assert [year[name] for name in ("month", "entering", "withdrawn", "terminations", "exposed")] == [
        12,
        124,
        34,
        7,
        107,
    ]
    assert year["continuation"] == CONTINUATION(PAPER)
    assert (year["net change"], year["gross change"]) == (
        NETRATE(PAPER, "change"),
        GROSSRATE(PAPER, "change"),
    )
    assert (year["note"], later["note"], len(rows)) == ("", "unstable", 15)


def test_the_papers_layouts():
    whole = LIFETABLE(PAPER, "Tietze")
    parts = [LIFETABLE(PAPER, f"iii/{number}") for number in range(1, 6)]
    assert [len(part[0]) for part in parts] == [8, 11, 11, 12, 12]
    assert [sum(rows, []) for rows in zip(*parts, strict=True)] == whole  # noqa: RUF017
    assert (whole[0][-1], round(whole[12][-1], 5)) == ("BBB: Change of method: net cumulative", 0.12267)


def test_tables_of_counts_are_data_again():
    assert LIFETABLE(TALLY(PAPER)) == LIFETABLE(LIFETABLE(PAPER, "III/1")) == LIFETABLE(PAPER)


@pytest.mark.parametrize("layout", ["summary", "III/2", "III/5", "tietze", "potter"])
def test_tables_of_results_are_not_taken_for_counts(layout):
    with pytest.raises(UsefxError):
        CONTINUATION(LIFETABLE(PAPER, layout))


def test_an_unknown_layout():
    with refused("not-a-choice", known=["summary", "III/1"]):
        LIFETABLE(PAPER, "III/6")
