"""Short terms from public forms, with model-labelled meanings. tests/field/README.md names the sources."""

import csv
from pathlib import Path

import pytest

from xl_usefx.reading.vocabulary.headings import roles_of
from xl_usefx.reading.vocabulary.lookup import plain
from xl_usefx.reading.vocabulary.methods import method_of_word
from xl_usefx.reading.vocabulary.reasons import UNKNOWN, status_of

FIELD = Path(__file__).parents[2] / "field"
# By their words these could have two meanings. The rest of the table decides: see test_parts.py.
BY_THE_TABLE = {"fp_id", "month", "semana", "weight"}


def reading(kind, typed):
    """What the term is taken for, or None where it is a question."""
    if kind == "heading":
        roles = {role: n for role, n in roles_of(typed).items() if not role.startswith("item_")}
        return max(roles, key=roles.get, default=None)
    meaning = method_of_word(typed) if kind == "method" else status_of(typed, {})
    return None if meaning == UNKNOWN else meaning


def marked(name):
    """The terms that are understood, asked about and misread. One with no clear meaning can only be misread."""
    understood, asked, misread = [], [], []
    with (FIELD / name).open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            read = reading(row["kind"], row["typed"])
            if read and not (row["means"] == "question" and row["typed"] in BY_THE_TABLE):
                right = plain(read) == plain(row["means"])
                (understood if right else misread).append((row["kind"], row["typed"], read))
            elif row["means"] not in ("nothing", "question"):
                asked.append((row["kind"], row["typed"]))
    return understood, asked, misread


@pytest.mark.parametrize("name", ["words.csv", "more-words.csv"])
def test_forms_that_the_lists_were_built_from(name):
    understood, asked, misread = marked(name)
    assert misread == []
    assert len(understood) >= 0.9 * (len(understood) + len(asked)), asked


def test_forms_that_the_lists_were_not_built_from():
    understood, asked, misread = marked("unseen-words.csv")
    assert misread == []
    assert len(understood) >= 0.85 * (len(understood) + len(asked)), asked
