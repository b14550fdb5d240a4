"""What the calendar's codes mean. A country's own codes are explained by the settings `method` and `reason`."""

from xl_usefx.core.arrays import Ints
from xl_usefx.messages import Message, listed
from xl_usefx.reading.follow.kinds.dhs.strings import NO_USE, REASONS, USE
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import chosen, only
from xl_usefx.reading.grid.cells import Cell, Column, text_of
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.notes import Word
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.lookup import key_of
from xl_usefx.reading.vocabulary.methods import method_of_word
from xl_usefx.reading.vocabulary.reasons import BLANK, NOT_CONTACTED, UNKNOWN, status_of

_METHODS: dict[str, str] = {
    "1": Message("dhs-method-pill", "pill"),
    "2": Message("dhs-method-iud", "IUD"),
    "3": Message("dhs-method-injectable", "injectable"),
    "4": Message("dhs-method-diaphragm", "diaphragm"),
    "5": Message("dhs-method-condom", "condom"),
    "6": Message("dhs-method-female-sterilization", "female sterilization"),
    "7": Message("dhs-method-male-sterilization", "male sterilization"),
    "8": Message("dhs-method-rhythm", "rhythm"),
    "9": Message("dhs-method-withdrawal", "withdrawal"),
    "N": Message("dhs-method-implant", "implant"),
    "L": Message("dhs-method-lam", "LAM"),
    "A": Message("dhs-method-abstinence", "abstinence"),
    "C": Message("dhs-method-female-condom", "female condom"),
    "F": Message("dhs-method-foam-or-jelly", "foam or jelly"),
    "E": Message("dhs-method-emergency", "emergency"),
    "S": Message("dhs-method-standard-days", "standard days"),
    "M": Message("dhs-method-other-modern", "other modern"),
    "W": Message("dhs-method-other-traditional", "other traditional"),
    "?": Message("dhs-method-unknown-method", "unknown method"),
}
_NAMES = {str(name): name for name in _METHODS.values()}
_REASONS = {
    "1": "pregnancy",
    "2": "planning",
    **dict.fromkeys("9AD", "no_need"),
    **dict.fromkeys("45", "side_effects"),
    "7": "change",
    **dict.fromkeys("368CFWK?", "other"),
}


def method_of(settings: Settings, code: Cell) -> str | None:
    """None for no use. A code that is not known is a method, under that code."""
    if code is None or code in NO_USE:
        return None
    name = _known_method(settings, str(code)) or str(code)
    return None if method_of_word(name) == "none" else _NAMES.get(name, name)


def status_for(settings: Settings, code: Cell) -> str:
    # DHS counts a stop with no reason as use that was still going on.
    return "user" if code is None else _known_status(settings, str(code)) or "other"


def _known_method(settings: Settings, code: str) -> str | None:
    named = _NAMES.get(code) or (code if len(code) > 1 and method_of_word(code) else None)
    return settings.method.get(key_of(code)) or _METHODS.get(code) or named


def _known_status(settings: Settings, code: str) -> str | None:
    if len(code) == 1 and key_of(code) not in settings.reason:
        return _REASONS.get(code)
    if (status := status_of(code, settings.reason)) == UNKNOWN:
        return None
    return "user" if status in (BLANK, NOT_CONTACTED) else status


def account_for_codes(ledger: Ledger, rows: Ints, methods: Column, reasons: Column) -> None:
    """Record what each code of some episodes was taken for. One that is not known is a problem in its rows."""
    fault = Message("calendar-code-unknown", "not one of the standard DHS codes")
    as_own = Message("counted-as-own-method", "Counted as a method of its own.")
    as_other = Message("counted-as-other-reason", "Counted as another reason.")
    for about, role, codes, meaning_of, remedy, treatment in (
        ("method", USE, methods, _known_method, _explain_method, as_own),
        ("reason", REASONS, reasons, _known_status, _explain_reason, as_other),
    ):
        for number, code in enumerate(map(str, codes.values[1:]), 1):
            holding = only(rows[codes.codes == number], ledger.pool.size)
            meaning = meaning_of(ledger.pool.settings, code)
            ledger.note(Word(about, code, meaning, int(holding.sum())))
            if meaning is None:
                ledger.carry_on(holding, role, fault, remedy, treatment, chosen(holding, code, None))


def _explain_method(cell: Cell) -> str:
    return Message(
        "explain-calendar-method",
        "Look it up in the survey's notes. Then name its method with a setting such as {advice}",
        advice=listed(setting("method", name, text_of(cell)) for name in ("injectable", "none")),
    )


def _explain_reason(cell: Cell) -> str:
    return Message(
        "explain-calendar-reason",
        "Look it up in the survey's notes. Then say what it means with a setting such as {advice}",
        advice=listed(setting("reason", name, text_of(cell)) for name in ("other", "side_effects")),
    )
