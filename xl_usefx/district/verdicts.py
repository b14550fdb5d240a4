"""A comparison's verdicts, in sentences."""

from collections.abc import Iterator

from xl_usefx.district.comparing import Adjusted, Line
from xl_usefx.messages import Message, capitalised, joined, listed

MOST_NAMED = 6


def against_expected(line: Line, month: int) -> str:
    return Message(
        "adjusted-against",
        "At {clinic}, {n:,.0f} woman stopped within {month} months, where {expected:,.0f} were expected.",
        "At {clinic}, {n:,.0f} women stopped within {month} months, where {expected:,.0f} were expected.",
        clinic=line.group,
        n=line.observed,
        month=month,
        expected=line.expected,
    )


def who_stands_out(found: Adjusted) -> Iterator[str]:
    """Nothing if no clinic does."""
    if more := found.standing_out("more"):
        yield Message(
            "adjusted-has-more",
            "More women stop at {names} than expected.",
            names=listed((line.group for line in more), "and", MOST_NAMED),
        )
    if fewer := found.standing_out("fewer"):
        yield Message(
            "adjusted-has-fewer",
            "Fewer women stop at {names} than expected. Ask what is done well there, and if all stops are known.",
            names=listed((line.group for line in fewer), "and", MOST_NAMED),
        )


def none_stands_out(found: Adjusted) -> str:
    if sum(line.judged for line in found.lines) < 2:
        return Message("adjusted-none-judged", "The records cannot show if any clinic stands out.")
    return Message("adjusted-none", "No clinic stands out by more than chance would explain.")


def notes_of(found: Adjusted, most: int = 12) -> Iterator[str]:
    """A sentence for each thing that limits a verdict, with the groups that it concerns."""
    for note in dict.fromkeys(line.note for line in found.lines if line.note):
        names = listed((line.group for line in found.lines if line.note == note), "and", most)
        yield capitalised(joined("", [note, " (", names, ")."]))
