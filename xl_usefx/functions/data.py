"""The arguments that all functions of data share, and the study that they describe."""

from typing import Annotated

from xl_usefx.core.statuses import ALL, EITHER, IN_NEED, REASONS, SWITCHED, label
from xl_usefx.errors import UsefxError
from xl_usefx.functions.arguments import error_cell, one_cell, whole_number
from xl_usefx.functions.declaration import ERROR_MARK, Argument, given_as
from xl_usefx.functions.memory import range_of
from xl_usefx.messages import Message, bad_input, did_you_mean, listed, quoted
from xl_usefx.reading.follow.episodes import NO_REASONS
from xl_usefx.reading.grid.cells import Cell, CellError, cell_of, text_of
from xl_usefx.reading.grid.ranges import rows_of
from xl_usefx.reading.plan.names import Given
from xl_usefx.reading.plan.text import settings_of
from xl_usefx.reading.vocabulary.lookup import folded
from xl_usefx.reading.vocabulary.reasons import status_named, status_of
from xl_usefx.study.sources import data_rows, examine_grid
from xl_usefx.study.study import Study
from xl_usefx.study.switching import refuse_without_switches

_REASONS = listed((*REASONS, IN_NEED, SWITCHED, ALL))
Data = Annotated[
    object,
    Argument(
        "The table with its header row: a register, durations, counts, visits or follow-up records.", "range"
    ),
]
Reason = Annotated[object, Argument(f"Why use stopped: {_REASONS}. Join several with |.", "text")]
ReasonOrNone = Annotated[object, Argument(f"Leave out for continuation; or {_REASONS}.", "text")]
Month = Annotated[object, Argument("The month of use at whose end the rate is taken. Default 12.", "number")]
Where = Annotated[object, Argument('Which women, as in "method=IUD; clinic=North". Default: all.', "text")]
Settings = Annotated[
    object, Argument('As in "cutoff=2024-06-30; strict=no", or a range of names and values.', "range")
]
DEFAULT_MONTH = 12
_NEED_NOT_KNOWN = Message(
    "need-without-reasons",
    "The log has no column for the reason for stopping, so it cannot show who stopped while in need. Add a column "
    "headed “Reason”, or use the setting column.reason=HEADING",
)


def examined(data: object, settings: object) -> Study:
    """All of the data, whatever problems it has."""
    return _study(data, None, given_as(settings))


def study_of(data: object, where: object, settings: object, **defaults: str) -> Study:
    """The women that a formula is about. `defaults` replace those of the settings."""
    return _study(data, filter_of(where), {**defaults, **given_as(settings)})


def _study(data: object, where: str | None, given: Given) -> Study:
    settings_of(given)
    rows = rows_of(data)
    # The table may be another formula's answer, such as TALLY's, and that formula's message must show.
    if (
        rows
        and rows[0]
        and isinstance(cell := cell_of(rows[0][0]), CellError)
        and (len(rows) == 1 or ERROR_MARK in cell.text)
    ):
        raise error_cell("data", cell, 160)
    read = range_of(data_rows(rows))
    key = frozenset(given.items())
    whole = read.study(key, lambda: examine_grid(read.grid, given))
    return whole if where is None else read.study((key, where), lambda: whole.checked().where(where))


def filter_of(where: object) -> str:
    """One text, or a range with a clause in each cell."""
    cells = (one_cell(value, "where") for row in rows_of(where) for value in row)
    return "; ".join(text_of(cell) for cell in cells if cell is not None)


def month_of(value: object) -> int:
    return whole_number(value, "month", DEFAULT_MONTH)


def refuse_without_reasons(study: Study) -> None:
    """A rate of 0 would say that no woman became pregnant."""
    if not study.episodes.tells_reasons:
        raise UsefxError(NO_REASONS)


def reason_of(value: object, study: Study, default: str | None = None) -> str:
    """A reason by its name, or several with | between them."""
    cell = one_cell(value, "reason")
    if cell is None and default:
        return default
    text, own = text_of(cell), study.counts().reasons
    if EITHER not in text or folded(text) in map(folded, own):
        return _one_reason(cell, study)
    return EITHER.join(dict.fromkeys(_one_reason(part.strip() or None, study) for part in text.split(EITHER)))


def _one_reason(cell: Cell, study: Study) -> str:
    """A narrower word, such as "bleeding", is refused: its rate would not be its own."""
    text, own = text_of(cell), study.counts().reasons
    reasons = list(dict.fromkeys((*REASONS, *own, IN_NEED, SWITCHED, ALL)))
    named = [each for each in reasons if folded(text) in (folded(each), folded(label(each)))]
    for reason in named or [each for each in reasons if status_named(text) == each]:
        if reason in REASONS and reason not in ("other", *own):
            refuse_without_reasons(study)
        elif reason == IN_NEED and not study.episodes.tells_reasons:
            raise UsefxError(_NEED_NOT_KNOWN)
        elif reason == SWITCHED and reason not in own:
            refuse_without_switches(study)
        return reason
    meant = status_of(cell, study.settings.reason)
    if meant in reasons:
        raise bad_input(
            "reason-is-narrower",
            "reason is {value}, which is counted under {meant}. Write {better}.",
            meant=meant,
            value=quoted(text),
            better=quoted(meant),
        )
    if cell is None:
        raise bad_input("reason-missing", "reason is missing. Write {known}.", known=listed(reasons))
    raise bad_input(
        "reason-unknown",
        "reason is {value}, which is not a reason for stopping.{suggestion} Write {known}.",
        value=quoted(text),
        suggestion=did_you_mean(text, reasons),
        known=listed(reasons),
    )
