"""The plan as text, for Notepad."""

from collections.abc import Iterator

from xl_usefx.errors import printable
from xl_usefx.messages import Message, listed, sentences, speaking, worded
from xl_usefx.reading.grid.cells import text_of
from xl_usefx.reading.plan.names import OPEN
from xl_usefx.reading.plan.text import FORMAT_NAME, format_for
from xl_usefx.reading.vocabulary.clauses import as_typed
from xl_usefx.study.questions import Line, Questions

COLUMNS = Message("questions-columns", "Your columns")
WORDS = Message("questions-words", "Your words and codes")
OTHERS = Message("questions-others", "Other settings")
_MOST_CHOICES = 13


def plan_bytes(questions: Questions) -> bytes:
    title = Message(
        "draft-title",
        "Settings for xl_usefx. Use them with:  usefx report FILE --settings THIS-FILE -o report.xlsx",
    )
    how = Message(
        "draft-how",
        "A line that starts with # is a remark. To use such a line, delete the # and fill in each ?",
    )
    columns = questions.columns if questions.whole else [*_parts(questions), *questions.columns]
    with speaking(questions.language):
        lines = [_remark(title), _remark(how), f"{FORMAT_NAME} = {format_for(questions.whole)}"]
        if questions.refusal:
            lines += ["", _remark(Message("draft-refused", "The data could not be read."), questions.refusal)]
        for heading, group in ((COLUMNS, columns), (WORDS, questions.words), (OTHERS, questions.others)):
            if group:
                lines += ["", _remark(heading), *(text for line in group for text in _written(line))]
    return "".join(f"{line}\r\n" for line in lines).encode("utf-8-sig", errors="replace")


def _parts(questions: Questions) -> list[Line]:
    """In a draft: the column of each part as it is now, to be changed."""
    if not questions.study:
        return [Line(f"column.{role}") for role in ("start", "stop", "reason", "last_seen", "id", "method")]
    found = (each for each in questions.study.reading.decisions if each.basis != "stated")
    return [Line(each.key, value=each.value) for each in found if "column." in each.key]


def _written(line: Line) -> Iterator[str]:
    waits = line.answer == OPEN or (line.answer is None and not line.value)
    choices = worded(listed(line.choices, most=_MOST_CHOICES)) if waits and line.choices else ""
    if said := sentences(line.question or line.why, line.about, choices and f"({choices})"):
        yield _remark(line.now and f"[{worded(line.now)}]", said)
    value = (line.value or OPEN) if line.answer is None else text_of(line.answer)
    yield f"{'# ' * (line.answer is None)}{as_typed(line.name)} = {as_typed(value)}"


def _remark(*texts: str) -> str:
    """On one line, whatever a translation holds. Two marks, so that it is never taken for a line to use."""
    return printable(worded(sentences("##", *texts)))
