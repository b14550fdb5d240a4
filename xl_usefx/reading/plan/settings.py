"""The settings, each declared once for formulas, flags, keywords, settings files and the manual."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import date
from typing import Any, Literal

from xl_usefx.languages.catalogues import ENGLISH, LANGUAGES
from xl_usefx.messages import Message

Bands = tuple[float, ...] | Literal["year", "quarter", "none"]


@dataclass(frozen=True)
class Setting:
    help: str
    choices: tuple[str, ...] = ()
    form: str = ""  # what a value looks like, where there are no choices
    family: str = ""  # for a setting that is written name.SOMETHING=value: what that something is
    alone: bool = False  # it can also be written with no SOMETHING, and then has the key ""


def _setting(default: object, help: str, *choices: str, form: str = "") -> Any:
    return field(default=default, metadata={"setting": Setting(help, choices, form)})


def _family(family: str, form: str, help: str, alone: bool = False) -> Any:
    return field(default_factory=dict, metadata={"setting": Setting(help, (), form, family, alone)})


@dataclass(frozen=True)
class Settings:
    """How data is read and counted. None means that the data itself must tell."""

    cutoff: date | None = _setting(
        None,
        Message("help-setting-cutoff", "The study's closing date. Default: the latest date in the data."),
        form="DATE",
    )
    exposure: Literal["half", "whole"] = _setting(
        "half",
        Message(
            "help-setting-exposure",
            "How much of her last month counts for a woman who leaves. Default: {default}; in a DHS "
            "calendar, {for_dhs}.",
            default="half",
            for_dhs="whole",
        ),
        "half",
        "whole",
    )
    dates: str | None = _setting(
        None,
        Message("help-setting-dates", "The order of day, month and year, if the data does not show it."),
        "dmy",
        "mdy",
        "ymd",
    )
    months: str = _setting(
        "ordinal",
        Message("help-setting-months", "Whether a month column counts from 1, the default, or from 0."),
        "ordinal",
        "completed",
    )
    analysis: str = _setting(
        "use-first",
        Message(
            "help-setting-analysis",
            "Whether use continues when she changes method, and whether later pregnancies count. Default:"
            " {default}.",
            default="use-first",
        ),
        "use-first",
        "use-all",
        "extended-first",
        "extended-all",
    )
    confidence: float = _setting(
        0.95,
        Message(
            "help-setting-confidence", "The confidence of all limits. Default: {default}.", default="0.95"
        ),
        form="LEVEL",
    )
    strict: bool = _setting(
        True,
        Message(
            "help-setting-strict",
            "Stop at any problem in the data. Default: yes in formulas and Python, no in commands.",
        ),
        "yes",
        "no",
    )
    language: str = _setting(
        ENGLISH,
        Message(
            "help-setting-language",
            "The language of reports, workbooks and messages. Default: {default}.",
            default="en",
        ),
        *LANGUAGES,
    )
    interval: int | None = _setting(
        None,
        Message(
            "help-setting-interval",
            "For GREENWOOD_SE: use Potter's formula 2, over intervals of this many months.",
        ),
        form="MONTHS",
    )
    compare: Literal["gross", "net"] = _setting(
        "gross",
        Message(
            "help-setting-compare",
            "Which rate of a reason COMPARERATES compares. Default: {default}.",
            default="gross",
        ),
        "gross",
        "net",
    )
    sheet: str | None = _setting(
        None,
        Message("help-setting-sheet", "Which sheet to read; several with | between them; or all."),
        form="NAME",
    )
    header: int | None = _setting(
        None,
        Message("help-setting-header", "The number of the row that holds the headings; 0 if there are none."),
        form="ROW",
    )
    kind: str | None = _setting(
        None,
        Message("help-setting-kind", "The kind of data, if the headings do not show it."),
        *("register", "durations", "counts", "follow-up", "visits", "dhs"),
    )
    encoding: str | None = _setting(
        None,
        Message(
            "help-setting-encoding",
            "The encoding of a text file: utf-8, utf-16, windows, ms-dos, mac, or a code page.",
        ),
        form="NAME",
    )
    decimal: str | None = _setting(
        None,
        Message(
            "help-setting-decimal", "The decimal mark, if a number such as 1,234 can be read in two ways."
        ),
        "point",
        "comma",
    )
    epoch: str | None = _setting(
        None,
        Message("help-setting-epoch", "The year in which day 1 falls, if dates are given as numbers."),
        "1900",
        "1904",
    )
    swapped: bool | None = _setting(
        None,
        Message(
            "help-setting-swapped",
            "Whether a spreadsheet has swapped day and month in the dates that it converted.",
        ),
        "yes",
        "no",
    )
    years: tuple[int, int] | None = _setting(
        None,
        Message(
            "help-setting-years", "The first and last year of the data. A date outside them is a problem."
        ),
        form="1990-2024",
    )
    ids: str | None = _setting(
        None,
        Message(
            "help-setting-ids",
            "In visit logs: whether the same client number in two files or clinics is the same woman.",
        ),
        "shared",
        "separate",
    )
    overdue: str = _setting(
        "stopped",
        Message(
            "help-setting-overdue",
            "In visit logs: how an overdue woman counts. Default: {default}.",
            default="stopped",
        ),
        "stopped",
        "lost",
    )
    reinsertion: str = _setting(
        "continues",
        Message(
            "help-setting-reinsertion",
            "Whether use continues when a device comes out and another is put in. Default: {default}.",
            default="continues",
        ),
        "continues",
        "ends",
    )
    episodes: str = _setting(
        "all",
        Message(
            "help-setting-episodes",
            "Whether to count all of a woman's episodes of use, or only her first. Default: {default}.",
            default="all",
        ),
        "all",
        "first",
    )
    ends: str = _setting(
        "own",
        Message(
            "help-setting-ends",
            "In visit logs: whether a clinic or file whose visits end early has its own cutoff. Default: "
            "{default}.",
            default="own",
        ),
        "own",
        "shared",
    )
    out_of_sight: int = _setting(
        6,
        Message(
            "help-setting-out-of-sight",
            "After how many months with no news a woman is out of sight. Default: 6.",
        ),
        form="MONTHS",
    )
    cohort: bool = _setting(
        False,
        Message(
            "help-setting-cohort",
            "Say yes if the rows that are counted represent all women who started, even if they do not "
            "seem to.",
        ),
        "yes",
        "no",
    )
    unit: str | None = _setting(
        None,
        Message(
            "help-setting-unit",
            "The unit of a duration, where its heading does not say. Default: {default}.",
            default="months",
        ),
        "months",
        "weeks",
        "days",
        "cycles",
        "years",
    )
    calendar: str | None = _setting(
        None,
        Message(
            "help-setting-calendar",
            "The calendar of the dates in the data. Default: {default}.",
            default="gregorian",
        ),
        "gregorian",
        "ethiopian",
        "nepali",
    )
    weights: str | None = _setting(
        None,
        Message(
            "help-setting-weights",
            "Whether a weight is a number of women, or a survey's sampling weight. Default: as the "
            "weights look.",
        ),
        "repeats",
        "sampling",
    )

    table: str | None = _setting(
        None,
        Message(
            "help-setting-table",
            "What a sheet holds: the data, a table that is joined to others by client number, or none to skip it.",
        ),
        *("data", "admissions", "visits", "removals", "none"),
    )
    planned: str | None = _setting(
        None,
        Message("help-setting-planned", "Marks a whole plan, and the data that it was written from."),
        form="CODE",
    )
    strata: str | None = _setting(
        None,
        Message(
            "help-setting-strata",
            "For hazard ratios: the columns within whose groups women are compared, with | between them.",
        ),
        form="HEADINGS",
    )
    elsewhere: Mapping[str, float] = _family(
        "METHOD",
        "PER-100",
        Message(
            "help-setting-elsewhere",
            "The most women in 100 who go elsewhere, for the likely figure. With no method: for all methods.",
        ),
        alone=True,
    )
    reference: Mapping[str, str] = _family(
        "HEADING",
        "VALUE",
        Message(
            "help-setting-reference",
            "For hazard ratios: the group that the others are compared with. Default: the commonest.",
        ),
    )
    layout: Mapping[str, str] = _family(
        "NAME",
        "VALUE",
        Message("help-setting-layout", "How the cells of a sheet are made into a plain table; or no."),
    )
    shape: Mapping[str, str] = _family(
        "NAME",
        "VALUE",
        Message("help-setting-shape", "In a plan: how a table's columns and rows belong together."),
    )
    habit: Mapping[str, str] = _family(
        "NAME",
        "VALUE",
        Message(
            "help-setting-habit",
            "A habit of whoever keeps the register, such as numbers that begin again; or no.",
        ),
    )
    confirm: Mapping[str, bool] = _family(
        "CHECK",
        "yes",
        Message("help-setting-confirm", "Says that something unusual, which a check has found, is true."),
    )
    column: Mapping[str, str] = _family(
        "PART",
        "HEADING",
        Message(
            "help-setting-column", "Which column holds this part of the data: its heading or letter, or none."
        ),
    )
    part: Mapping[str, str] = _family(
        "HEADING",
        "PART",
        Message(
            "help-setting-part",
            "Which part of the data this column holds; unused; or none if it does not matter. A stop or reason is"
            " added to those that were found.",
        ),
    )
    ignore: Mapping[str, bool] = _family(
        "HEADING", "yes", Message("help-setting-ignore", "A column that does not matter for the rates.")
    )
    reason: Mapping[str, str] = _family(
        "WORD",
        "STATUS",
        Message(
            "help-setting-reason",
            "What a word or code means: a status, blank, or own for a reason of its own.",
        ),
    )
    method: Mapping[str, str] = _family(
        "WORD", "METHOD", Message("help-setting-method", "Which method a word or code stands for.")
    )
    answer: Mapping[str, str] = _family(
        "WORD",
        "ANSWER",
        Message(
            "help-setting-answer",
            "What a word or code means on a follow-up record. For one item: answer.item_15.WORD",
        ),
    )
    bands: Mapping[str, Bands] = _family(
        "HEADING",
        "20,25,35",
        Message(
            "help-setting-bands",
            "How groups are made of a column: where each band begins; year or quarter; or none.",
        ),
    )
    cover: Mapping[str, float] = _family(
        "METHOD",
        "DAYS",
        Message(
            "help-setting-cover",
            "In visit logs: the days that one unit covers, or a device's life; or lasting.",
        ),
    )
    grace: Mapping[str, float] = _family(
        "METHOD",
        "DAYS",
        Message(
            "help-setting-grace",
            "In visit logs: how many days late a woman may be, and still count as using.",
        ),
    )
    quantity: Mapping[str, float] = _family(
        "METHOD",
        "UNITS",
        Message(
            "help-setting-quantity", "In visit logs: the number of units given, if the log does not say."
        ),
    )

    # Not a setting: the names of those that were given. For the rest, a kind of data may have its own default.
    given: frozenset[str] = field(default=frozenset(), compare=False, repr=False)

    # Nor this: the settings and parts that the user has settled herself. A saved plan only repeats what we found.
    told: frozenset[str] = field(default=frozenset(), compare=False, repr=False)

    def with_defaults(self, defaults: Mapping[str, Any]) -> "Settings":
        return replace(self, **{name: value for name, value in defaults.items() if name not in self.given})


SETTINGS: dict[str, Setting] = {
    part.name: part.metadata["setting"] for part in fields(Settings) if part.metadata
}
# These have no flag, and no blank line in a settings workbook: two are for formulas alone, and two for plans.
FORMULAS_ONLY = ("interval", "compare", "table", "planned")
