"""Words that a study's tables and figures share."""

from collections.abc import Iterable

from xl_usefx.core.likely import Likely
from xl_usefx.messages import Message, joined, leaves, sentences
from xl_usefx.study.likely_words import allowed_for
from xl_usefx.study.study import Study
from xl_usefx.workbooks.report.contents import Contents

_DIGITS_OF_A_YEAR = 4
ALL_WOMEN = Message("rates-all-women", "All women")
AT_RISK = Message("study-at-risk", "At risk")


def groups_of(contents: Contents) -> dict[str, Study]:
    """A bare code, such as 1, is named with its column."""
    return {
        joined(" = ", [contents.by, name])
        if name.isdecimal() and len(name) < _DIGITS_OF_A_YEAR
        else name: group
        for name, group in contents.groups.items()
    }


def allowances(figures: Iterable[Likely]) -> str:
    """What some likely figures allow for, with each sentence once."""
    return sentences(*dict.fromkeys(told for each in figures for told in leaves(allowed_for(each), Message)))


def still_using(contents: Contents) -> str:
    if contents.extended:
        return Message("study-still-at-risk", "Still at risk, per 100")
    return Message("study-still-using", "Still using, per 100")
