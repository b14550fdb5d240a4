"""The made-up registers. The manual prints figures from them, so they must be the same in every Python."""

from zlib import crc32

from xl_usefx import read_rows
from xl_usefx.study.calls.example import made_up_answers, made_up_clinic
from xl_usefx.study.calls.listing import call_list
from xl_usefx.study.paper_example import PAPER_COUNTS, made_up_register


def mark(rows):
    return crc32(repr(rows).encode())


def test_the_counts_are_those_of_the_paper(published):
    rows = published("tietze-lewit-III-1-counts")
    assert PAPER_COUNTS.leaving.tolist() == [
        [int(row[status]) for status in PAPER_COUNTS.statuses] for row in rows
    ]


def test_both_registers_tally_to_the_paper():
    for rows, known in ((made_up_register(), 3087639267), (made_up_clinic(), 2916453438)):
        counts = read_rows(rows).counts()
        for status in PAPER_COUNTS.statuses:
            assert counts.with_status([status]).tolist() == PAPER_COUNTS.with_status([status]).tolist()
        assert mark(rows) == known


def test_the_made_up_answers_are_of_every_sort():
    answers = made_up_answers(call_list(read_rows(made_up_clinic())))
    assert {row[-3] for row in answers[1:]} == {"using", "stopped", "not reached"}
    assert mark(answers) == 2208079214
