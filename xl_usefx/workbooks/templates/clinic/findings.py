"""What can be wrong in a row of the register, and what then becomes of the row (docs/methods.md)."""

from dataclasses import dataclass
from enum import IntEnum

from openpyxl.workbook import Workbook

from xl_usefx.messages import Message, sentences
from xl_usefx.workbooks import writer
from xl_usefx.workbooks.templates.clinic.reason_words import BLANK, ERROR, LOST, NOT_CONTACTED, UNKNOWN, USER
from xl_usefx.workbooks.templates.parts import labels
from xl_usefx.workbooks.templates.parts.far_years import FAR_YEAR
from xl_usefx.workbooks.templates.parts.formulas import define, hidden_sheet
from xl_usefx.workbooks.templates.parts.labels import LAST_SEEN, START, STOP


class Fate(IntEnum):
    LEFT_OUT = 1
    AFTER_CUTOFF = 2
    NEVER_FOLLOWED = 3
    OTHER_METHOD = 4
    COUNTED = 5  # and so is any below
    COUNTED_AS_LOST = 6


@dataclass(frozen=True)
class Finding:
    """Braces in the test hold a cell of the sheet Rows, where a blank date is 0 and an unreadable one −1."""

    test: str
    fate: Fate
    message: str


_STOPPED = f"{{reason}}>{USER},{{reason}}<{LOST}"  # two tests, for AND

_FAR = "OR(MAX({start},{last_seen},{stop})>last_day,{start}<first_day,AND({last_seen},{last_seen}<first_day))"


def _left_out(test: str, message: str) -> Finding:
    return Finding(test, Fate.LEFT_OUT, sentences(labels.LEFT_OUT, message))


def _counted(test: str, message: str) -> Finding:
    return Finding(test, Fate.COUNTED, message)


def _before_start(column: str) -> str:
    return Message(
        "template-before-start", "{column} is before {start}. Check both dates.", column=column, start=START
    )


# The first that holds is the row's finding. They are numbered from the last, for `highest_of`.
FINDINGS = (
    _left_out("{start}<0", labels.not_a_date(START)),
    _left_out("{last_seen}<0", labels.not_a_date(LAST_SEEN)),
    _left_out("{stop}<0", labels.not_a_date(STOP)),
    _left_out("{start}=0", Message("template-no-start", "{start} is blank. Type the date.", start=START)),
    _left_out(_FAR, FAR_YEAR),
    _left_out(f"OR({{reason}}={ERROR},ISNUMBER({{method}}))", labels.ERROR_CELL),
    Finding(
        f"{{reason}}={NOT_CONTACTED}",
        Fate.NEVER_FOLLOWED,
        Message("template-aside-not-contacted", "Set aside: she was not contacted."),
    ),
    _left_out("AND({stop},{stop}<{start})", _before_start(STOP)),
    _left_out("AND({end},{end}<{start})", _before_start(LAST_SEEN)),
    _left_out(
        f"AND({{end}}=0,{_STOPPED})",
        Message(
            "template-reason-no-date",
            "There is a reason, but no date. Type the date under {stop}.",
            stop=STOP,
        ),
    ),
    Finding(
        "{start}>cutoff",
        Fate.AFTER_CUTOFF,
        Message("template-aside-after-cutoff", "Set aside: she started after the cutoff."),
    ),
    Finding(
        "{end}=0",
        Fate.NEVER_FOLLOWED,
        Message("template-aside-not-seen", "Set aside until she is seen again."),
    ),
    _counted(
        f"{{reason}}={UNKNOWN}",
        Message(
            "template-reason-unknown",
            "The reason is not on the list, so it counts as other. Choose it from the list.",
        ),
    ),
    _counted(
        f"AND({{stop}}=0,{_STOPPED})",
        Message(
            "template-no-stop",
            "{stop} is blank, so {last_seen} is used for it. Type the date.",
            stop=STOP,
            last_seen=LAST_SEEN,
        ),
    ),
    _counted(
        f"AND({{stop}},{{reason}}={BLANK})",
        Message("template-no-reason", "The reason is blank, so it counts as other. Choose it from the list."),
    ),
    _counted(
        f"AND({{stop}},{{reason}}={USER})",
        Message(
            "template-using-but-stop",
            "She is still using, but {stop} has a date. She counts as a user until that date.",
            stop=STOP,
        ),
    ),
    _counted(
        "AND({last_seen},{last_seen}<{start})",
        Message(
            "template-seen-before-start",
            "{last_seen} is before {start}. She counts until the date under {stop}.",
            last_seen=LAST_SEEN,
            start=START,
            stop=STOP,
        ),
    ),
    _counted(
        "{unlisted}",
        Message(
            "template-method-unknown",
            "The method is not on the list, so she counts only under {all}. Choose it from the list.",
            all=labels.ALL_METHODS,
        ),
    ),
)[::-1]


def add_findings(workbook: Workbook) -> None:
    """Defines a name for each column. `messages` begins with the blank of a row that has no finding."""
    sheet = hidden_sheet(workbook, "Findings", [9, 80, 9, 14, 14])
    writer.put_headings(sheet, 1, ["Finding", "messages", "fates", "problem_rows", "first_rows"])
    for number, finding in enumerate(FINDINGS, 1):
        row = number + 2
        writer.put(sheet, row, 1, number)
        writer.put(sheet, row, 2, finding.message)
        writer.put(sheet, row, 3, int(finding.fate))
        if finding.fate in (Fate.LEFT_OUT, Fate.COUNTED):
            writer.put_formula(sheet, row, 4, f"COUNTIF(row_finding,A{row})")
            writer.put_formula(sheet, row, 5, f'IF(D{row}=0,"",MATCH(A{row},row_finding,0))')
    define("messages", sheet, f"B2:B{row}")
    for name, letter in (("fates", "C"), ("problem_rows", "D"), ("first_rows", "E")):
        define(name, sheet, f"{letter}3:{letter}{row}")
