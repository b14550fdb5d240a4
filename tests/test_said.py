"""The tests' own way to read a message can fail."""

import pytest

from tests.said import refused, saying
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, listed, quoted, sentences
from xl_usefx.reading.plan.advice import setting

INNER = Message("inner", "rows {rows} of {names}", rows="6", names=listed(map(quoted, ["North", "South"])))
TEXT = sentences("Plain.", Message("outer", "{what}: {advice}", what=INNER, advice=setting("dates", "dmy")))


def test_codes_facts_and_advice_are_found_at_any_depth():
    assert saying("outer", "inner", rows="6", names=["South", "North"], advising="dates=dmy") == TEXT


@pytest.mark.parametrize(
    "other",
    [
        saying("outer", "other"),
        saying(rows="7"),
        saying(row="6"),
        saying(names=["North", "East"]),
        saying(advising="dates=mdy"),
    ],
)
def test_anything_else_is_not(other):
    assert other != TEXT
    with pytest.raises(AssertionError), refused(other):
        raise UsefxError(TEXT)


def test_plain_text_cannot_be_judged():
    with pytest.raises(AssertionError):
        assert saying("outer") != f"{TEXT} "
