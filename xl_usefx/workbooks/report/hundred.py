"""A picture of 100 women, a cell for each. Each fate has its own shade and mark, so it reads in grey."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

from xl_usefx.core.statuses import (
    EXPIRED,
    LAPSED,
    LATE,
    NOT_IN_NEED,
    REMOVED_ELSEWHERE,
    SWITCHED,
    UNTOLD,
    label,
)
from xl_usefx.messages import Message
from xl_usefx.study.likely import reasons_of
from xl_usefx.study.switching import fates_at
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.report.contents import Contents

_SIDE = 10
_KEY = 13  # the column in which the key begins
_WHITE = Side(style="medium", color="FFFFFF")
_APART = Border(left=_WHITE, right=_WHITE, top=_WHITE, bottom=_WHITE)
_MIDDLE, _RIGHT = (Alignment(horizontal=side, vertical="center") for side in ("center", "right"))
_WORDS = Alignment(horizontal="left", vertical="center", indent=1, shrink_to_fit=True)
_ROUNDING = 1e-9


@dataclass(frozen=True)
class _Look:
    words: str
    fill: str
    mark: str = ""
    ink: str = "000000"


_LOOKS = {
    "using": _Look(label("user"), style.DARK),
    "using_any": _Look(Message("fate-using-any", "Still using a method"), style.DARK),
    "at_risk": _Look(Message("fate-at-risk", "Still at risk, and not pregnant"), style.DARK),
    "no_stop": _Look(Message("fate-no-stop", "No stop is recorded: she may still be using"), "E7E6E6", "?"),
    "unknown": _Look(Message("fate-unknown", "Unknown: she may be using, or have stopped"), "E7E6E6", "?"),
    "switched": _Look(Message("fate-switched", "Switched to another method"), "5B9BD5", "→"),
    "no_need": _Look(Message("fate-no-need", "Stopped: wanted a pregnancy, or had no need"), "BDD7EE", "–"),
    "in_need": _Look(Message("fate-in-need", "Stopped, and may still need a method"), "F0A04B", "×"),
    "stopped": _Look(Message("fate-stopped", "Stopped"), "F0A04B", "×"),
    "pregnant": _Look(Message("fate-pregnant", "Became pregnant"), "C0392B", "●", "FFFFFF"),
    LAPSED: _Look(label(LAPSED), "A6A6A6", "?"),
    LATE: _Look(label(LATE), "FFE699", "!"),
    EXPIRED: _Look(label(EXPIRED), "C5E0B4", "#"),
    REMOVED_ELSEWHERE: _Look(label(REMOVED_ELSEWHERE), "E7E6E6", "~"),
}


def shares_of(contents: Contents) -> dict[str, float]:
    """What had become of the women at the main month. A fate that nobody is known to have had is left out.

    Where there is no figure, those still using are its lowest end, and the unknown reach to its highest.
    """
    likely = contents.likely_leads and contents.found.has_figure
    fates = _likely(contents) if likely else _recorded(contents)
    return {fate: fates[fate] for fate in _LOOKS if fates.get(fate, 0) > _ROUNDING}


def _likely(contents: Contents) -> dict[str, float]:
    fates = {"using_any" if contents.any_method else "using": contents.found.figure}
    names = {"pregnancy": "pregnant", SWITCHED: "switched", **{reason: reason for reason in UNTOLD}}
    if contents.study.episodes.links.switched is None and not contents.any_method:  # by her reason
        names["change"] = "switched"
    names |= dict.fromkeys(NOT_IN_NEED, "no_need")
    for reason, share in reasons_of(contents.study, contents.found, switches=True).items():
        fate = names.get(reason, "in_need" if contents.tells_need else "stopped")
        fates[fate] = fates.get(fate, 0.0) + share
    return fates


def _recorded(contents: Contents) -> dict[str, float]:
    found, month = contents.leading_range, contents.main_month
    study = contents.sight.if_all_continued if found and contents.sight else contents.study
    fates, table = fates_at(study, month), study.life_table()
    rest = fates.pop("in_need", 0.0) + fates.pop("stopped", 0.0)
    first_method = not (contents.any_method or contents.extended)  # otherwise a switch is no stop
    if first_method and "switched" not in fates and "change" in table.counts.reasons:  # by her reason
        fates["switched"] = table.net("change").at(month).rate
        rest -= fates["switched"]
    if EXPIRED in table.counts.reasons:
        fates[EXPIRED] = table.net(EXPIRED).at(month).rate
        rest -= fates[EXPIRED]
    fates["in_need" if contents.tells_need else "stopped"] = rest
    using = fates.pop("using")
    name = "at_risk" if contents.extended else "using_any" if contents.any_method else "using"
    if not found:
        fates[name] = using
    elif found.lowest.known:
        fates[name] = min(found.lowest.rate, using)
        fates["unknown"] = using - fates[name]
    else:
        fates["no_stop"] = using
    return fates


def squares_of(shares: Mapping[str, float]) -> dict[str, int]:
    """Whole women, who add up to 100.

    Those who have not stopped are rounded as in the sentences. The others share what is left, by largest remainder.
    """
    squares: dict[str, int] = {}
    so_far = 0.0
    for fate in ("using", "using_any", "at_risk", "no_stop", "unknown"):
        if fate in shares:
            so_far += shares[fate]
            squares[fate] = round(100 * so_far) - sum(squares.values())
    stops = [fate for fate in shares if fate not in squares]
    squares |= {fate: int(100 * shares[fate]) for fate in stops}
    stops.sort(key=lambda fate: squares[fate] - 100 * shares[fate])
    for fate in stops[: 100 - sum(squares.values())]:
        squares[fate] += 1
    return squares


def add_hundred(page: Page, contents: Contents, side: float) -> None:
    """The squares, each `side` points high, and their key."""
    squares, sheet, top = squares_of(shares_of(contents)), page.sheet, page.row
    for _ in range(_SIDE):
        sheet.row_dimensions[page.next_row()].height = side
    for place, fate in enumerate(fate for fate, number in squares.items() for _ in range(number)):
        _put_square(page, top + place // _SIDE, 1 + place % _SIDE, _LOOKS[fate])
    for row, (fate, number) in enumerate(squares.items(), top + (_SIDE - len(squares)) // 2):
        _put_square(page, row, _KEY, _LOOKS[fate])
        writer.put(sheet, row, _KEY + 1, number or "<1", style.BOLD).alignment = _RIGHT
        writer.merge(sheet, row, _KEY + 1, _KEY + 2)
        writer.put(sheet, row, _KEY + 3, _LOOKS[fate].words, style.BODY).alignment = _WORDS
        writer.merge(sheet, row, _KEY + 3, page.columns)


def _put_square(page: Page, row: int, column: int, look: _Look) -> None:
    font, fill = _dress_of(look)
    writer.dress(
        writer.put(page.sheet, row, column, look.mark), font=font, fill=fill, border=_APART, alignment=_MIDDLE
    )


@cache
def _dress_of(look: _Look) -> tuple[Font, PatternFill]:
    return Font(name="Calibri", size=8, bold=True, color=look.ink), PatternFill("solid", fgColor=look.fill)
