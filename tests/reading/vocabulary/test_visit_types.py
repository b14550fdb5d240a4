import pytest

from xl_usefx.reading.vocabulary.visit_types import is_revisit, surest, visit_type_of


@pytest.mark.parametrize(
    ("cell", "heading", "expected"),
    [
        ("Check-up", "Visit type", True),
        ("Removal", "Visit type", True),
        ("2 - Revisit", "Client type", True),
        ("New", "Client type", False),
        ("1st time insertion", "Visit type", False),
        ("Changed method", "Client type", False),
        ("No", "NEWACCEPTOR", True),
        (0.0, "New acceptor", True),
        ("Yes", "New client?", False),
        ("N", "New client?", True),
        ("N", "New or revisit", False),
        ("R", "New or revisit", True),
        ("x", "Repeat acceptor", True),
        ("No", "Revisit", False),
        (1.0, "Client type", False),  # a code is never guessed
        (None, "New acceptor", False),
    ],
)
def test_who_was_already_using(cell, heading, expected):
    assert is_revisit(cell, heading) is expected


def test_what_was_done_says_more_than_whether_the_clinic_knows_her():
    assert surest(map(visit_type_of, ["Revisit", "1st time insertion"])) == "starting"
    assert surest(map(visit_type_of, ["New", "Check-up", None])) == "continuing"
    assert surest([None]) is None
