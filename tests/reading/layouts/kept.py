"""A made-up cohort whose answer is a plain share, and a way to read any sheets through their layouts."""

import random
from collections import namedtuple
from dataclasses import replace
from datetime import date, timedelta

from xl_usefx.reading.follow.layouts.undoing import undone
from xl_usefx.reading.grid.cells import Grid, grid_of
from xl_usefx.reading.infer.layouts.noticing import layouts_of
from xl_usefx.reading.plan.text import given_in, settings_of
from xl_usefx.study.sources import examine_books

Woman = namedtuple("Woman", "id method start stop reason months")
HEADINGS = ["Client No.", "Method", "Date started", "Date stopped", "Reason"]
CUTOFF = "cutoff=2024-12-31"


def _women():
    """All began in 2022 or early in 2023, and so have 20 months or more. A stop is in the middle of its month."""
    draw, women = random.Random(20), []
    for number, day in enumerate(sorted(draw.sample(range(470), 40)), 1):
        start = date(2022, 1, 3) + timedelta(day)
        month = draw.randrange(2, 17) if draw.random() < 0.5 else None
        stop = month and start + timedelta(round(30.44 * month - 15))
        reason = month and draw.choice(["Side effects", "Wants pregnancy", "Pregnant"])
        women.append(Woman(number, draw.choice(["IUD", "Implant"]), start, stop, reason, month or 20))
    return women


WOMEN = _women()
RIGHT = 100 * sum(woman.months > 12 for woman in WOMEN) / len(WOMEN)


def rows(women=WOMEN):
    return [list(woman[:5]) for woman in women]


def sheet(cells, name="", **marks):
    return replace(grid_of(cells), file="kept.xlsx", sheet=name, **marks)


def cells_of(grid):
    return [grid.row(row) for row in range(grid.height)]


def laid_out(*sheets, settings=CUTOFF):
    """The rewritten sheets and the decisions. The values alone must give the same, and so must stating any one."""
    grids = [each if isinstance(each, Grid) else sheet(each) for each in sheets]
    given = given_in(settings)
    plain, decisions = layouts_of(grids, lambda _: settings_of(given))

    def planned(grid):
        return settings_of(given | {each.key: each.value for each in decisions if each.sheet == grid.sheet})

    assert list(map(cells_of, undone(grids, planned))) == list(map(cells_of, plain))
    for decision in decisions:
        stated = settings_of(given | given_in(f"{decision.key}={decision.value}"))
        again = layouts_of(grids, lambda _, stated=stated: stated)[0]
        assert list(map(cells_of, again)) == list(map(cells_of, plain))
    return plain, decisions


def study_of(*sheets, settings=CUTOFF):
    grids = [each if isinstance(each, Grid) else sheet(each) for each in sheets]
    return examine_books([grids], given_in(settings)).checked()


def figure(*sheets, settings=CUTOFF):
    return round(100 * study_of(*sheets, settings=settings).life_table().continuation().at(12).rate, 6)


def found(*sheets, settings=CUTOFF):
    """The name of each layout, with ? after it if it is in doubt."""
    decisions = laid_out(*sheets, settings=settings)[1]
    return [each.key.removeprefix("layout.") + "?" * bool(each.unsure) for each in decisions]
