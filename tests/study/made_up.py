"""Made-up registers and logs of a few women, read whatever problems they have."""

from dataclasses import replace
from datetime import date, timedelta

from tests.registers import HEADINGS
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.reading.plan.text import given_in
from xl_usefx.study.sources import examine_books

START, MONTH_4, CUTOFF = date(2022, 1, 10), date(2022, 4, 20), date(2023, 12, 31)
LOG = ["id", "visit date", "method", "reason"]


def ago(days):
    return CUTOFF - timedelta(days)


def day(days):
    """So many days after START."""
    return START + timedelta(days)


def books(*tables):
    """A file for each table: 1.csv, 2.csv and so on."""
    return [[replace(grid_of(rows), file=f"{n}.csv")] for n, rows in enumerate(tables, 1)]


def read(*tables, settings=""):
    return examine_books(books(*tables), {"cutoff": CUTOFF, "strict": "no"} | given_in(settings))


def register(*women, more=(), settings=""):
    """A woman is her method, start, last seen, stop, reason and any more. Her id is her place, from 0."""
    return read([[*HEADINGS, *more], *([f"w{n}", *her] for n, her in enumerate(women))], settings=settings)


def log(*visits, more=(), settings=""):
    return read([[*LOG, *more], *visits], settings=f"kind=visits; {settings}")


def clinic(silent, stopped=20, women=100, method="IUD", written=None):
    """Women for `register`. Some stop in month 4, and some are last seen then. The rest are seen at the cutoff."""
    fates = [(MONTH_4, MONTH_4, "pain")] * stopped + [(MONTH_4, None, written)] * silent
    return [(method, START, *fate) for fate in fates + [(CUTOFF, None, None)] * (women - len(fates))]


def durations(settings="", **columns):
    """Women who are users in month 3, with these columns."""
    rows = ([3, "user", *cells] for cells in zip(*columns.values(), strict=True))
    return read([["month", "status", *columns], *rows], settings=settings)


def fates(episodes):
    return [
        (month, episodes.statuses[code]) for month, code in zip(episodes.month, episodes.status, strict=True)
    ]


def days(numbers):
    return [date.fromordinal(number) if number else None for number in numbers.tolist()]
