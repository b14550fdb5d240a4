"""A settings file for a clinic to fill in, made from how its data was read."""

from xl_usefx.core.statuses import STATUSES
from xl_usefx.errors import printable
from xl_usefx.messages import Message, listed, sentences, worded
from xl_usefx.reading.grid.cells import text_of
from xl_usefx.reading.plan.settings import SETTINGS
from xl_usefx.reading.plan.text import FILE_FORMAT, FORMAT_NAME, Given
from xl_usefx.reading.vocabulary.clauses import as_typed
from xl_usefx.study.study import Study

_MAIN_PARTS = ("start", "stop", "reason", "last_seen", "id", "method")
_MOST_WORDS = 200


def draft_settings(given: Given, study: Study | None, refusal: str = "") -> str:
    """The text of a settings file. As drafted, it reads the data just as `given` does."""
    lines = [
        _remark(
            Message(
                "draft-title",
                "Settings for xl_usefx. Use them with:  usefx report FILE --settings THIS-FILE -o report.xlsx",
            )
        ),
        _remark(
            Message(
                "draft-how",
                "A line that starts with # is a remark. To use such a line, delete the # and fill in each ?",
            )
        ),
        f"{FORMAT_NAME} = {FILE_FORMAT}",
        *(f"{as_typed(name)} = {as_typed(text_of(value))}" for name, value in given.items()),
    ]
    if refusal:
        lines += ["", _remark(Message("draft-refused", "The data could not be read."), refusal)]
    lines += [
        "",
        _remark(
            Message(
                "draft-columns", "Which column holds each part of the data: its heading or letter, or none."
            )
        ),
        *_columns(given, study),
    ]
    if study:
        lines += _words(study)
    lines += ["", _remark(Message("draft-others", "Other settings."))]
    for name, setting in SETTINGS.items():
        if not setting.family and name not in given:
            lines += [
                _remark(setting.help, f"({worded(listed(setting.choices)) or setting.form})"),
                f"# {name} = ?",
            ]
    return "\n".join(lines) + "\n"


def _remark(*texts: str) -> str:
    """On one line, whatever a translation holds."""
    return printable(worded(sentences("#", *texts)))


def _columns(given: Given, study: Study | None) -> list[str]:
    headings = dict.fromkeys(_MAIN_PARTS, "?")
    if study:
        table = study.ledger.pool.tables[0]
        headings = {role: as_typed(table.heading_of(role)) for role in table.header.roles}
    return [
        f"# column.{role} = {heading}" for role, heading in headings.items() if f"column.{role}" not in given
    ]


def _words(study: Study) -> list[str]:
    words = study.reading.words
    lines = []
    for remark, known in (
        (Message("draft-unknown-words", "Words and codes that are not known."), False),
        (Message("draft-known-words", "Words as they are now read."), True),
    ):
        chosen = [word for word in words if bool(word.meaning) == known][:_MOST_WORDS]
        if chosen:
            statuses = Message("draft-statuses", "A reason is one of {statuses}.", statuses=listed(STATUSES))
            lines += ["", _remark(remark, statuses)]
            lines += [f"# {as_typed(f'{word.about}.{word.text}')} = {word.meaning or '?'}" for word in chosen]
    return lines
