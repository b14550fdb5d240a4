"""Workbooks that need no macro and no add-in. Importing this loads neither numpy nor openpyxl."""

from typing import TYPE_CHECKING

from xl_usefx import limits
from xl_usefx.languages.catalogues import ENGLISH
from xl_usefx.messages import Message, bad_input, did_you_mean, listed, quoted, speaking, spoken

if TYPE_CHECKING:
    from xl_usefx.core.counts import Counts
    from xl_usefx.study.study import Study

TEMPLATES = {
    "tietze-lewit": Message(
        "about-template-tietze-lewit",
        "Type counts into table III/1; formulas give columns A to BBB, rates and charts.",
    ),
    "clinic": Message(
        "about-template-clinic",
        "A register with one row for each woman; formulas tally it and give the rates.",
    ),
    "visits": Message(
        "about-template-visits", "A row for each visit; formulas give the due list and the monthly summary."
    ),
    "paper": Message(
        "about-template-paper", "Pages to print, for pencil and calculator, with the paper's example."
    ),
    "follow-up": Message(
        "about-template-follow-up", "The follow-up record as a form, and a sheet to type the forms into."
    ),
}
PAGE_SIZES = {"a4": 9, "letter": 1}  # with the number that a workbook gives each


def template_bytes(
    name: str,
    length: int | None = None,
    fill: "Study | Counts | None" = None,
    page: str = "a4",
    language: str | None = None,
) -> bytes:
    """A template as an .xlsx. `length` is the months in its tables; by default, enough for `fill`.

    With no `language`, it is in the language of a study's settings, or else in the one being spoken.
    """
    from xl_usefx.workbooks.templates.building import build

    with speaking(language_for(fill, language)):
        check_request(name, length, fill is not None, page)
        return build(name, length, fill, page)


def language_for(fill: "Study | Counts | None", language: str | None) -> str:
    from xl_usefx.reading.plan.text import language_in
    from xl_usefx.study.study import Study

    if language is not None:
        return language_in({"language": language})
    chosen = fill.settings.language if isinstance(fill, Study) else ENGLISH
    return spoken() if chosen == ENGLISH else chosen


def check_request(name: str, length: int | None, filled: bool, page: str) -> None:
    """Refuse what no data could make right."""
    if name not in TEMPLATES:
        raise bad_input(
            "no-such-template",
            "There is no template {name}.{hint} The templates are {known}.",
            name=quoted(name),
            hint=did_you_mean(name, TEMPLATES),
            known=listed(TEMPLATES, "and"),
        )
    if page not in PAGE_SIZES:
        raise bad_input(
            "no-such-page-size",
            "The page is {page}. Write {known}.",
            page=quoted(page),
            known=listed(PAGE_SIZES),
        )
    if length is not None and name in ("follow-up", "visits"):
        raise bad_input(
            "template-has-no-length",
            "The template {name} has no table of months. Leave out the length.",
            name=name,
        )
    if length is not None and not 1 <= length <= limits.MONTHS:
        raise bad_input(
            "template-length",
            "The length is {length}, but must be from 1 to {most:,} months.",
            length=length,
            most=limits.MONTHS,
        )
    if filled and name == "paper":
        raise bad_input(
            "template-is-for-pencil",
            "The template paper is blank, for pencil, and cannot be filled. Fill tietze-lewit.",
        )
