"""The names of sheets, columns and settings. Sentences take them from here, so that they always agree."""

import re
from typing import Any

from xl_usefx.messages import Message, Voice, Wording, sentences
from xl_usefx.reading.vocabulary.dates import DATE_REMEDY

_LONGEST_NAME = 31


class SheetName(Wording):
    """A message as a sheet's tab can hold it."""

    @property
    def inside(self) -> tuple[object, ...]:
        return self.parts

    @staticmethod
    def _in_words(voice: Voice, *parts: Any) -> str:
        name = re.sub(r"[][:*?/\\]", "-", voice.say(parts[0])).replace("'", "\N{RIGHT SINGLE QUOTATION MARK}")
        return name[:_LONGEST_NAME].strip()


START_SHEET = SheetName.of(Message("template-tab-start", "Start"))
REGISTER_SHEET = SheetName.of(Message("template-tab-register", "Register"))
RESULTS_SHEET = SheetName.of(Message("template-tab-results", "Results"))
CHARTS_SHEET = SheetName.of(Message("template-tab-charts", "Charts"))
METHODS_SHEET = SheetName.of(Message("template-tab-methods", "Methods"))
FORM_SHEET = SheetName.of(Message("template-tab-form", "Form"))
ENTRIES_SHEET = SheetName.of(Message("template-tab-entries", "Entries"))
VISITS_SHEET = SheetName.of(Message("template-tab-visits", "Visits"))
DUE_SHEET = SheetName.of(Message("template-tab-due", "Due list"))
MONTH_SHEET = SheetName.of(Message("template-tab-month", "Month"))
ONE_SHEET = SheetName.of(Message("template-tab-one-sheet", "One sheet"))
ORDINAL_SHEET = SheetName.of(Message("template-tab-ordinal-month", "Ordinal month"))
TALLY_SHEET = SheetName.of(Message("template-tab-tally", "Tally"))
RATES_SHEET = SheetName.of(Message("template-tab-rates", "Rates"))
EXAMPLE_RATES_SHEET = SheetName.of(Message("template-tab-example-rates", "Example rates"))

# The reader must always understand the English of these headings: a template's key gives it as their meaning.
ID = Message("template-column-id", "ID")
METHOD = Message("template-column-method", "Method")
START = Message("template-column-start-date", "Start")
LAST_SEEN = Message("template-column-last-seen-date", "Last seen")
STOP = Message("template-column-stop-date", "Stop")
REASON = Message("template-column-reason", "Reason")
CLINIC = Message("template-column-clinic", "Clinic")
NOTES = Message("template-column-notes", "Notes")
CHECK = Message("template-column-check", "Check")

SETTINGS = Message("template-settings", "Settings")
CUTOFF = Message("template-setting-cutoff", "Cutoff date")
EXPOSURE = Message("template-setting-exposure", "Exposure")
CONFIDENCE = Message("template-setting-confidence", "Confidence level")
SHARE_LOST = Message("template-setting-share-lost", "Share lost")
ANALYSIS = Message("template-setting-analysis", "Analysis")
YEARS = Message("template-setting-years", "Years")
NO_NEWS = Message("template-setting-no-news", "Months with no news")
ALL_METHODS = Message("template-all-methods", "All methods")

PER_100 = Message("template-per-100", "Per 100 women")
CONTINUATION = Message("template-continuation", "Continuation")
ALL_TERMINATIONS = Message("template-all-terminations", "All terminations")
AT_MONTH = Message("template-at-month", "At the end of month")
CHOOSE = Message("template-choose", "Choose from the list.")
LEFT_OUT = Message("template-left-out", "Left out.")
ERROR_CELL = Message("template-error-cell", "A cell shows an error. Type it again.")


def not_a_date(column: str) -> str:
    return sentences(Message("template-not-a-date", "{column} is not a date.", column=column), DATE_REMEDY)


def net(reason: str) -> str:
    return Message("template-net-rate-of", "Net: {reason}", reason=reason)


def gross(reason: str) -> str:
    return Message("template-gross-rate-of", "Gross: {reason}", reason=reason)
