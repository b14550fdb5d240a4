"""A call list, for a user who has only a box to type in."""

from typing import TYPE_CHECKING

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, quoted, sentences

if TYPE_CHECKING:
    from xl_usefx.study.study import Study

HOW_MANY = Message(
    "calls-how-many",
    "How many women can you call? Type a number, such as 100. They will be chosen at random. "
    "To list all the women out of sight, leave the box empty.",
)


def list_to_call(study: "Study", how_many: str) -> bytes:
    """`how_many` is the answer to HOW_MANY. A list with nobody on it is refused."""
    from xl_usefx.study.calls.listing import call_list
    from xl_usefx.workbooks.calls import workbook_of

    typed = how_many.strip()
    if typed and not (typed.isdecimal() and len(typed) < 10):
        raise bad_input(
            "calls-not-a-number",
            "{typed} is not a number of women. Type only digits, such as 100, or leave the box empty.",
            typed=quoted(typed),
        )
    calls = call_list(study, int(typed) if typed else None)
    if not len(calls.listed):
        raise UsefxError(sentences(*calls.sentences()))
    return workbook_of(calls)
