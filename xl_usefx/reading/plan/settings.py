"""The settings, each declared once for formulas, flags, keywords, settings files and the manual."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import date
from typing import Any, Literal

from xl_usefx.languages.catalogues import ENGLISH, LANGUAGES
from xl_usefx.messages import Message

Bands = tuple[float, ...] | Literal["year", "quarter", "none"]
YES_OR_NO = ("yes", "no")


@dataclass(frozen=True)
class Setting:
    help: Message
    choices: tuple[str, ...] = ()
    form: str = ""  # what a value looks like, where there are no choices
    family: str = ""  # for a setting that is written name.SOMETHING=value: what that something is
    alone: bool = False  # it can also be written with no SOMETHING, and then has the key ""


def _setting(default: object, values: tuple[str, ...] | str, help: str, **facts: str) -> Any:
    """`values` are its choices, or else their form. In `help`, {default} is the first choice, or the default."""
    choices, form = ((), values) if isinstance(values, str) else (values, "")
    if "{default}" in help:
        facts["default"] = choices[0] if choices else str(default)
    return field(default=default, metadata={"help": (help, "", facts), "rest": (choices, form)})


def _family(family: str, form: str, help: str, alone: bool = False) -> Any:
    return field(default_factory=dict, metadata={"help": (help, "", {}), "rest": ((), form, family, alone)})


@dataclass(frozen=True)
class Settings:
    """How data is read and counted. None means that the data itself must tell."""

    cutoff: date | None = _setting(
        None, "DATE", "The study's closing date. Default: the latest date in the data."
    )
    exposure: Literal["half", "whole"] = _setting(
        "half",
        ("half", "whole"),
        "How much of her last month counts for a woman who leaves. Default: {default}; in a DHS calendar, {for_dhs}.",
        for_dhs="whole",
    )
    dates: str | None = _setting(
        None, ("dmy", "mdy", "ymd"), "The order of day, month and year, if the data does not show it."
    )
    months: str = _setting(
        "ordinal", ("ordinal", "completed"), "Whether a month column counts from 1, the default, or from 0."
    )
    analysis: str = _setting(
        "use-first",
        ("use-first", "use-all", "extended-first", "extended-all"),
        "Whether use continues when she changes method, and whether later pregnancies count. Default: {default}.",
    )
    confidence: float = _setting(0.95, "LEVEL", "The confidence of all limits. Default: {default}.")
    strict: bool = _setting(
        True,
        YES_OR_NO,
        "Stop at any problem in the data. Default: yes in formulas and Python, no in commands.",
    )
    language: str = _setting(
        ENGLISH, tuple(LANGUAGES), "The language of reports, workbooks and messages. Default: {default}."
    )
    interval: int | None = _setting(
        None, "MONTHS", "For GREENWOOD_SE: use Potter's formula 2, over intervals of this many months."
    )
    compare: Literal["gross", "net"] = _setting(
        "gross", ("gross", "net"), "Which rate of a reason COMPARERATES compares. Default: {default}."
    )
    sheet: str | None = _setting(None, "NAME", "Which sheet to read; several with | between them; or all.")
    header: int | None = _setting(
        None, "ROW", "The number of the row that holds the headings; 0 if there are none."
    )
    kind: str | None = _setting(
        None,
        ("register", "durations", "counts", "follow-up", "visits", "dhs"),
        "The kind of data, if the headings do not show it.",
    )
    encoding: str | None = _setting(
        None, "NAME", "The encoding of a text file: utf-8, utf-16, windows, ms-dos, mac, or a code page."
    )
    decimal: str | None = _setting(
        None, ("point", "comma"), "The decimal mark, if a number such as 1,234 can be read in two ways."
    )
    epoch: str | None = _setting(
        None, ("1900", "1904"), "The year in which day 1 falls, if dates are given as numbers."
    )
    swapped: bool | None = _setting(
        None, YES_OR_NO, "Whether a spreadsheet has swapped day and month in the dates that it converted."
    )
    years: tuple[int, int] | None = _setting(
        None, "1990-2024", "The first and last year of the data. A date outside them is a problem."
    )
    ids: str | None = _setting(
        None,
        ("shared", "separate"),
        "In visit logs: whether the same client number in two files or clinics is the same woman.",
    )
    overdue: str = _setting(
        "stopped", ("stopped", "lost"), "In visit logs: how an overdue woman counts. Default: {default}."
    )
    reinsertion: str = _setting(
        "continues",
        ("continues", "ends"),
        "Whether use continues when a device comes out and another is put in. Default: {default}.",
    )
    episodes: str = _setting(
        "all",
        ("all", "first"),
        "Whether to count all of a woman's episodes of use, or only her first. Default: {default}.",
    )
    ends: str = _setting(
        "own",
        ("own", "shared"),
        "In visit logs: whether a clinic or file whose visits end early has its own cutoff. Default: {default}.",
    )
    out_of_sight: int = _setting(
        6, "MONTHS", "After how many months with no news a woman is out of sight. Default: 6."
    )
    cohort: bool = _setting(
        False,
        YES_OR_NO,
        "Say yes if the rows that are counted represent all women who started, even if they do not seem to.",
    )
    unit: str | None = _setting(
        None,
        ("months", "weeks", "days", "cycles", "years"),
        "The unit of a duration, where its heading does not say. Default: {default}.",
    )
    calendar: str | None = _setting(
        None,
        ("gregorian", "ethiopian", "nepali"),
        "The calendar of the dates in the data. Default: {default}.",
    )
    weights: str | None = _setting(
        None,
        ("repeats", "sampling"),
        "Whether a weight is a number of women, or a survey's sampling weight. Default: as the weights look.",
    )

    table: str | None = _setting(
        None,
        ("data", "admissions", "visits", "removals", "none"),
        "What a sheet holds: the data, a table that is joined to others by client number, or none to skip it.",
    )
    planned: str | None = _setting(None, "CODE", "Marks a whole plan, and the data that it was written from.")
    strata: str | None = _setting(
        None,
        "HEADINGS",
        "For hazard ratios: the columns within whose groups women are compared, with | between them.",
    )
    elsewhere: Mapping[str, float] = _family(
        "METHOD",
        "PER-100",
        "The most women in 100 who go elsewhere, for the likely figure. With no method: for all methods.",
        alone=True,
    )
    reference: Mapping[str, str] = _family(
        "HEADING",
        "VALUE",
        "For hazard ratios: the group that the others are compared with. Default: the commonest.",
    )
    layout: Mapping[str, str] = _family(
        "NAME", "VALUE", "How the cells of a sheet are made into a plain table; or no."
    )
    shape: Mapping[str, str] = _family(
        "NAME", "VALUE", "In a plan: how a table's columns and rows belong together."
    )
    habit: Mapping[str, str] = _family(
        "NAME", "VALUE", "A habit of whoever keeps the register, such as numbers that begin again; or no."
    )
    confirm: Mapping[str, bool] = _family(
        "CHECK", "yes", "Says that something unusual, which a check has found, is true."
    )
    column: Mapping[str, str] = _family(
        "PART", "HEADING", "Which column holds this part of the data: its heading or letter, or none."
    )
    part: Mapping[str, str] = _family(
        "HEADING",
        "PART",
        "Which part of the data this column holds; unused; or none if it does not matter. A stop or reason is "
        "added to those that were found.",
    )
    ignore: Mapping[str, bool] = _family("HEADING", "yes", "A column that does not matter for the rates.")
    reason: Mapping[str, str] = _family(
        "WORD", "STATUS", "What a word or code means: a status, blank, or own for a reason of its own."
    )
    method: Mapping[str, str] = _family("WORD", "METHOD", "Which method a word or code stands for.")
    answer: Mapping[str, str] = _family(
        "WORD", "ANSWER", "What a word or code means on a follow-up record. For one item: answer.item_15.WORD"
    )
    bands: Mapping[str, Bands] = _family(
        "HEADING",
        "20,25,35",
        "How groups are made of a column: where each band begins; year or quarter; or none.",
    )
    cover: Mapping[str, float] = _family(
        "METHOD", "DAYS", "In visit logs: the days that one unit covers, or a device's life; or lasting."
    )
    grace: Mapping[str, float] = _family(
        "METHOD", "DAYS", "In visit logs: how many days late a woman may be, and still count as using."
    )
    quantity: Mapping[str, float] = _family(
        "METHOD", "UNITS", "In visit logs: the number of units given, if the log does not say."
    )

    # Not a setting: the names of those that were given. For the rest, a kind of data may have its own default.
    given: frozenset[str] = field(default=frozenset(), compare=False, repr=False)

    # Nor this: the settings and parts that the user has settled herself. A saved plan only repeats what we found.
    told: frozenset[str] = field(default=frozenset(), compare=False, repr=False)

    def with_defaults(self, defaults: Mapping[str, Any]) -> "Settings":
        return replace(self, **{name: value for name, value in defaults.items() if name not in self.given})


def _declared(name: str, help: tuple[object, ...], rest: tuple[Any, ...]) -> Setting:
    return Setting(Message.of(f"help-setting-{name.replace('_', '-')}", *help), *rest)


SETTINGS = {part.name: _declared(part.name, **part.metadata) for part in fields(Settings) if part.metadata}
# These have no flag, and no blank line in a settings workbook: two are for formulas alone, and two for plans.
FORMULAS_ONLY = ("interval", "compare", "table", "planned")
