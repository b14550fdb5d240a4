"""One page for a clinic's wall. It has no names, and reads in black and white."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

from xl_usefx.clinic.due import DueList, due_list
from xl_usefx.clinic.uses import has_own_dates, standing_doubts
from xl_usefx.clinic.wall import Change, change_of, next_thing
from xl_usefx.core.lifetable import HELD_BACK_BELOW
from xl_usefx.core.likely import Likely
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, sentences, speaking
from xl_usefx.study.likely import MONTH, likely_of, reasons_of, uncalled
from xl_usefx.study.likely_words import allowed_for, answer
from xl_usefx.study.study import Study
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.report.contents import Contents, contents_of
from xl_usefx.workbooks.saving import xlsx_bytes

_SQUARES = 20  # in a bar of 100 women
_MOST_METHODS, _MOST_REASONS = 8, 4
_LARGE, _ANSWER = (Font(name="Calibri", size=size, bold=bold) for size, bold in ((14, False), (16, True)))
_LABEL, _FIGURE = (Font(name="Calibri", size=12, bold=bold) for bold in (False, True))
_TITLE = Font(name="Calibri", size=26, bold=True, color=style.DARK)
_HEADING = Font(name="Calibri", size=14, bold=True, color=style.DARK)
_GAP = Side(style="medium", color="FFFFFF")
_APART = Border(left=_GAP, right=_GAP, top=_GAP, bottom=_GAP)
_SURE, _UNSURE, _EMPTY, _STOPPED = (
    PatternFill("solid", fgColor=c) for c in (style.DARK, "B4C7E7", "EDEDED", "C55A11")
)
_WORDS = Alignment(horizontal="left", vertical="center", wrap_text=True)
_BESIDE = Alignment(horizontal="left", vertical="center", wrap_text=True, indent=1)


def wall_bytes(study: Study, by: Sequence[str] | None = None, month: int = MONTH) -> bytes:
    """The bars are for each method, unless `by` names another column."""
    with speaking(study.settings.language):
        contents = contents_of(study, by, [month])
        title = Message("wall-title", "Do our clients continue?")
        workbook = writer.new_workbook(title)
        page = Page(workbook, Message("sheet-wall", "For the wall"), title, [24, *[2.6] * _SQUARES, 25], True)
        page.sheet["A1"].font, page.sheet.row_dimensions[1].height = _TITLE, 38
        _fill(page, contents, month)
        page.finish()
        return xlsx_bytes(workbook)


def _fill(page: Page, contents: Contents, month: int) -> None:
    study, methods = contents.study, contents.groups_by("method")
    found = likely_of(study, month)
    until = (
        Message("wall-until", "From our records up to {cutoff}.", cutoff=study.cutoff) if study.cutoff else ""
    )
    page.paragraph(sentences(until, contents.whose if study.filter else ""))
    for doubt in standing_doubts(study):
        page.paragraph(doubt, style.BOLD)
    page.gap()
    page.paragraph(_TOO_FEW if found.known and _too_few(found) else answer(_as_shown(found)), _ANSWER)
    _heading(
        page, Message("wall-methods", "Still using at {month} months, of 100 women who start", month=month)
    )
    _add_groups(page, contents.groups or contents.named(methods) or {_ALL: study}, month)
    if not found.held_back and (reasons := reasons_of(study, found)):
        _heading(page, Message("wall-reasons", "The main reasons for stopping, of 100 women who start"))
        for reason in sorted(reasons, key=lambda each: -reasons[each])[:_MOST_REASONS]:
            share = reasons[reason]
            _add_bar(
                page,
                contents.label(reason),
                f"{100 * share:.0f}" if share >= 0.005 else "<1",
                share,
                share,
                _STOPPED,
            )
    if study.cutoff:
        _heading(page, Message("wall-change", "Since last year"))
        # Calls are made to the women of one year, so both years are compared without them.
        compared = [uncalled(each) for each in methods.values() or [study]]
        change = None
        with suppress(UsefxError):  # a share file knows only the quarter in which each woman started
            change = change_of(uncalled(study), compared, month)
        page.paragraph(_in_words(change), _LARGE)
    due = _due_at_cutoff(study)
    if due:
        _heading(page, Message("wall-late", "Late on {as_of}", as_of=due.as_of))
        page.paragraph(_how_many_late(due), _LARGE)
    _heading(page, Message("wall-next", "The next thing to do"))
    page.paragraph(next_thing(study, found, due), _ANSWER)
    page.gap()
    page.note(sentences(_KEY, allowed_for(found)))


_ALL = Message("wall-all", "All women")
_TOO_FEW = Message("wall-too-few", "Too few women have been followed for so long.")
_KEY = Message(
    "wall-key", "Each square is 5 women. A square with ? is for women who may or may not be using."
)


def _too_few(found: Likely) -> bool:
    return found.held_back and found.episodes < HELD_BACK_BELOW


def _as_shown(found: Likely) -> Likely:
    """Where few women are left, there are limits and no figure. A method that most women leave must still show."""
    return replace(found, case="range") if found.held_back and found.has_figure else found


def _heading(page: Page, text: str) -> None:
    page.sheet.row_dimensions[page.next_row()].height = 12
    page.paragraph(text, _HEADING)


def _add_groups(page: Page, groups: Mapping[str, Study], month: int) -> None:
    largest = sorted(groups, key=lambda name: -groups[name].episode_count)[:_MOST_METHODS]
    for name in largest:
        _add_figure(page, name, _as_shown(likely_of(groups[name], month)))
    if rest := len(groups) - len(largest):
        page.note(
            Message(
                "wall-more",
                "{n:,} smaller group is not shown.",
                "{n:,} smaller groups are not shown.",
                n=rest,
            )
        )


def _add_figure(page: Page, name: str, found: Likely) -> None:
    lower, upper = 100 * found.lower, 100 * found.upper
    if not found.known or _too_few(found):
        _add_bar(page, name, Message("wall-bar-too-few", "too few women to tell"), 0, 0, None)
    elif found.case in ("ordinary", "likely"):
        words = Message(
            "wall-bar-about",
            "about {figure:.0f} ({lower:.0f} to {upper:.0f})",
            figure=100 * found.figure,
            lower=lower,
            upper=upper,
        )
        _add_bar(page, name, words, found.figure, found.figure, _SURE)
    elif found.case == "at most":
        _add_bar(
            page, name, Message("wall-bar-at-most", "at most {upper:.0f}", upper=upper), 0, found.upper, _SURE
        )
    else:
        words = Message("wall-bar-range", "{lower:.0f} to {upper:.0f}", lower=lower, upper=upper)
        _add_bar(page, name, words, found.lower, found.upper, _SURE)


def _add_bar(page: Page, name: str, words: str, sure: float, most: float, fill: PatternFill | None) -> None:
    """With no `fill`, there are no squares: an empty bar would look like nobody."""
    sheet, row = page.sheet, page.next_row()
    sheet.row_dimensions[row].height = 24
    for column, text, font, alignment in (
        (1, name, _LABEL, _WORDS),
        (page.columns, words, _FIGURE, _BESIDE),
    ):
        writer.put(sheet, row, column, text, font).alignment = alignment
        writer.make_room(sheet, row, text, writer.width_of(sheet, column, column) - 2, font)
    for square in range(_SQUARES if fill else 0):
        shade = (
            fill
            if square < round(sure * _SQUARES)
            else _UNSURE
            if square < round(most * _SQUARES)
            else _EMPTY
        )
        cell = writer.put(sheet, row, 2 + square, "?" if shade is _UNSURE else None)
        writer.dress(cell, fill=shade, border=_APART, alignment=style.CENTRED)
    page.sheet.row_dimensions[page.next_row()].height = 4


def _in_words(change: Change | None) -> str:
    if change is None:
        return Message(
            "wall-no-change-yet",
            "The records cannot show a change yet. That takes two years, and enough women.",
        )
    figures = Message(
        "wall-change-figures",
        "Of 100 women who started in the year to {until}, about {now:.0f} were still using at {month} months. A year "
        "earlier it was {before:.0f}, for the same mix of methods.",
        until=change.until,
        now=100 * change.now,
        before=100 * change.before,
        month=change.month,
    )
    if not change.is_clear:
        return sentences(Message("wall-same", "No clear change."), figures)
    more = change.now > change.before
    return sentences(
        Message("wall-more-continue", "More women continue.")
        if more
        else Message("wall-fewer-continue", "Fewer women continue."),
        figures,
    )


def _due_at_cutoff(study: Study) -> DueList | None:
    """None where the data cannot show who is late: 0 would say that nobody is."""
    if not has_own_dates(study) or not study.ledger.pool.has("method").any():
        return None
    due = due_list(study, study.cutoff)
    return due if due.covers and not due.undated else None


def _how_many_late(due: DueList) -> str:
    return Message(
        "wall-late-counts",
        "Late, and still in time: {late:,}. Overdue: {overdue:,}. With an IUD or implant that has expired: "
        "{expired:,}.",
        late=due.states["late"],
        overdue=due.states["overdue"],
        expired=due.states["expired"],
    )
