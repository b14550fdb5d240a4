"""What the calendar's codes mean. A country's own codes are explained by the settings `method` and `reason`."""

from collections.abc import Callable

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.messages import Message, listed
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.grid.cells import Cell, Column, text_of
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.vocabulary.lookup import key_of
from xl_usefx.reading.vocabulary.methods import method_of_word
from xl_usefx.reading.vocabulary.reasons import BLANK, NOT_CONTACTED, UNKNOWN, status_of

NO_USE = " 0BTP"  # after the interview, no method, birth, end of a pregnancy, pregnant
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
    " ": "user",  # DHS counts a stop with no reason as use that was still going on
    "1": "pregnancy",
    "2": "planning",
    **dict.fromkeys("9AD", "no_need"),
    **dict.fromkeys("45", "side_effects"),
    "7": "change",
    **dict.fromkeys("368CFWK?", "other"),
}


def method_of(ledger: Ledger, code: str) -> str | None:
    """None for no use. A code that is not known is a method, under that code."""
    if len(code) == 1 and code in NO_USE:
        return None
    name = _known_method(ledger, code) or code
    return None if method_of_word(name) == "none" else name


def status_for(ledger: Ledger, code: str) -> str:
    return _known_status(ledger, code) or "other"


def _known_method(ledger: Ledger, code: str) -> str | None:
    named = _NAMES.get(code) or (code if len(code) > 1 and method_of_word(code) else None)
    return ledger.pool.settings.method.get(key_of(code)) or _METHODS.get(code) or named


def _known_status(ledger: Ledger, code: str) -> str | None:
    own = ledger.pool.settings.reason
    if code == " " or (len(code) == 1 and key_of(code) not in own):
        return _REASONS.get(code)
    if (status := status_of(code, own)) == UNKNOWN:
        return None
    return "user" if status in (BLANK, NOT_CONTACTED) else status


def account_for_methods(
    ledger: Ledger, role: str, rows: Ints, codes: Ints, word: Callable[[int], str]
) -> None:
    def remedy(cell: Cell) -> str:
        return Message(
            "explain-calendar-method",
            "Look it up in the survey's notes. Then name its method with a setting such as {advice}",
            advice=listed(setting("method", name, text_of(cell)) for name in ("injectable", "none")),
        )

    treatment = Message("counted-as-own-method", "Counted as a method of its own.")
    _account(ledger, "method", role, rows, codes, word, _known_method, remedy, treatment)


def account_for_reasons(
    ledger: Ledger, role: str, rows: Ints, codes: Ints, word: Callable[[int], str]
) -> None:
    def remedy(cell: Cell) -> str:
        return Message(
            "explain-calendar-reason",
            "Look it up in the survey's notes. Then say what it means with a setting such as {advice}",
            advice=listed(setting("reason", name, text_of(cell)) for name in ("other", "side_effects")),
        )

    treatment = Message("counted-as-other-reason", "Counted as another reason.")
    _account(ledger, "reason", role, rows, codes, word, _known_status, remedy, treatment)


def _account(
    ledger: Ledger,
    about: str,
    role: str,
    rows: Ints,
    codes: Ints,
    word: Callable[[int], str],
    meaning_of: Callable[[Ledger, str], str | None],
    remedy: Callable[[Cell], str],
    treatment: str,
) -> None:
    """Record what each code of some episodes was taken for. One that is not known is a problem in its rows."""
    for letter in np.unique(codes[codes != ord(" ")]).tolist():
        code, holding = word(letter), np.zeros(ledger.pool.size, bool)
        holding[rows[codes == letter]] = True
        cells, meaning = Column(holding.astype(np.int32), [None, code]), meaning_of(ledger, code)
        ledger.count_words(about, cells, [None, meaning])
        if meaning is None:
            fault = Message("calendar-code-unknown", "not one of the standard DHS codes")
            ledger.carry_on(holding, role, fault, remedy, treatment, cells)
