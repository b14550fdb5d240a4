"""Who is the same woman: client numbers that begin again, are typed loosely, are left out, or only number the lines."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message, quoted
from xl_usefx.reading.follow.columns.date_columns import days_of
from xl_usefx.reading.follow.habits.columns import side_by_side
from xl_usefx.reading.follow.habits.names import NAMES, NUMBERS, OFF, REPEATS
from xl_usefx.reading.follow.habits.women import LINES, LOOSE, figures_of, is_same_name, name_of
from xl_usefx.reading.follow.kinds.register.rows_of_one_use import carried_forward
from xl_usefx.reading.follow.kinds.repeats import clinic_numbers, files_of, same_as_earlier
from xl_usefx.reading.follow.tables.pool import Pool, numbered
from xl_usefx.reading.follow.tables.table import Table, each_row
from xl_usefx.reading.grid.cells import Column, numbered_together
from xl_usefx.reading.plan.decisions import Answer, Decision
from xl_usefx.reading.plan.plan import decide
from xl_usefx.reading.vocabulary.headings import names_people
from xl_usefx.reading.vocabulary.ids import women_by_id
from xl_usefx.reading.vocabulary.lookup import group_key, is_blank, meaning_of
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.ordinal import calendar
from xl_usefx.reading.vocabulary.visit_types import says

_MANY, _MOST, _NEARLY_ALL = 0.2, 0.8, 0.95
_PAIRS_COMPARED = 500
_SOON = 14  # days


def by_names(pool: Pool) -> Iterator[Decision]:
    """Where there is a column of names, and it does not agree with the client numbers."""
    is_log = pool.kind.name == "visits"
    yield from _names_alone(pool)
    if not _has_ids(pool) or not (is_log or _some_recur(pool)):
        return
    columns = {table: _name_columns(table) for table in pool.tables}
    if not all(columns.values()):
        return
    names = pool.joined(lambda table: side_by_side(*map(table.column, columns[table])))
    ids, called = (
        women_by_id(pool.joined(lambda table: table.playing("id"))),
        numbered(names, lambda cell: name_of(cell) or None),
    )
    place = numbered_together([clinic_numbers(pool), pool.by_table(files_of(pool)) * (not pool.linked)])
    owner, both = numbered_together([place, ids]), np.flatnonzero((ids > 0) & (called > 0))
    ways = both[np.unique(numbered_together([owner[both], called[both]]), return_index=True)[1]]
    further = np.flatnonzero(np.diff(owner[ways]) == 0)
    differ = [
        not is_same_name(name_of(names[ways[at]]), name_of(names[ways[at + 1]]))
        for at in further[:_PAIRS_COMPARED]
    ]
    shared = len(further) * np.mean(differ) if differ else 0  # numbers with two names
    women = len(np.unique(numbered_together([place[ways], called[ways]])))
    renumbered = (
        is_log
        and len(ways) - women > max(2, _MANY * women)
        and _never_in_two_years(pool, ways, both, owner, called)
        and (alike := _like_one_woman(pool, both, owner, numbered_together([place, called]))) is not None
    )
    heading = quoted(pool.tables[0].heading(columns[pool.tables[0]][0]))
    if renumbered:
        why = Message(
            "why-numbers-lines",
            "Women come back under other client numbers, so each is known by her name, in column {heading}.",
            heading=heading,
        )
        decision = Decision(f"habit.{NUMBERS}", LINES, "inferred", why)
        full_names = (
            np.mean([len(name_of(names[row])) > 1 for row in ways[:_PAIRS_COMPARED].tolist()]) > _MOST
        )
        own = Answer(OFF, Message("truly-one-woman", "Each client number is one woman."))
        yield decision if alike and full_names else replace(decision, unsure=why, alternatives=(own,))
    elif not (shared or (is_log and np.isin(called[(ids == 0) & (called > 0)], called[both]).any())):
        return
    why = Message(
        "why-names",
        "The names in column {heading} are used to tell women apart, where the client numbers do not.",
        heading=heading,
    )
    for table, indexes in columns.items():
        decision = decide(table.grid, f"habit.{NAMES}", "|".join(map(table.name_for, indexes)), why)
        if not renumbered and 0 < shared < _MANY * np.count_nonzero(np.bincount(owner[both]) > 1):
            two = Message(
                "two-names-two-women",
                "Rows with one client number and different names are of different women.",
            )
            one = Message(
                "two-names-one-woman", "Rows with one client number are of one woman, whatever her name."
            )
            decision = replace(decision, unsure=two, alternatives=(Answer(OFF, one),))
        yield decision


def _names_alone(pool: Pool) -> Iterator[Decision]:
    """A log with names and no client numbers, in which a name is written in more than one order."""
    if pool.kind.name != "visits" or not all(
        "id" in table.header.roles and names_people(table.heading_of("id")) for table in pool.tables
    ):
        return
    names = pool.joined(lambda table: table.playing("id"))
    if len(np.unique(numbered(names, lambda cell: name_of(cell) or None))) < len(
        np.unique(women_by_id(names))
    ):
        why = Message(
            "why-names-any-order", "A name is the same woman's, in whatever order its words are written."
        )
        yield Decision(f"habit.{NUMBERS}", LINES, "inferred", why)
        for table in pool.tables:
            yield decide(table.grid, f"habit.{NAMES}", table.name_for(table.header.roles["id"]), why)


def _like_one_woman(pool: Pool, rows: Ints, owner: Ints, called: Ints) -> bool | None:
    """Whether a name keeps its method under its next number. None if the two are too often days apart."""
    day, method = days_of(pool, "visit_date"), numbered(pool.playing("method"), group_key)
    order = rows[np.lexsort([day[rows], called[rows]])]
    this, before = order[1:], order[:-1]
    again = (called[this] == called[before]) & (owner[this] != owner[before])
    if (day[this] - day[before] < _SOON)[again].mean() > _MANY / 2:
        return None
    return bool((method[this] == method[before])[again].mean() > _MOST)


def _never_in_two_years(pool: Pool, ways: Ints, rows: Ints, owner: Ints, called: Ints) -> bool:
    """Whether a woman hardly ever keeps her number into another year. Namesakes with a number each would."""
    year = calendar(np.maximum(days_of(pool, "visit_date")[rows], 1))[0] // 12
    in_years = len(np.unique(numbered_together([owner[rows], called[rows], year - year.min()])))
    return bool(
        in_years - len(ways) <= _MANY / 2 * len(ways)
        and (np.ptp(year) or len(ways) > _NEARLY_ALL * len(rows))
    )


def _has_ids(pool: Pool) -> bool:
    numbers = all(
        "id" in table.header.roles and not names_people(table.heading_of("id")) for table in pool.tables
    )
    return numbers and pool.kind.name in ("register", "visits")


def _some_recur(pool: Pool) -> bool:
    ids = pool.playing("id")
    return len(pool.tables) > 1 or int(np.count_nonzero(ids.codes)) >= len(ids.values)


def _name_columns(table: Table) -> list[int]:
    """By their headings; or else the first column whose cells look like names, and are about as many as the women."""
    spare = [index for index in table.spare if not says(table.heading(index), "of another")]
    if headed := [
        index for index in spare if says(table.heading(index), "name") and names_people(table.heading(index))
    ]:
        return headed[:3]

    def like_names(column: Column) -> bool:
        some = column.values[1:30]
        words = sum(
            isinstance(cell, str)
            and 1 < len(cell.split()) < 5
            and cell.istitle()
            and not meaning_of(cell, "methods")
            for cell in some
        )
        many = len(column.values) > _MOST * len(table.cells("id").values)
        return bool(
            many and words > _MOST * len(some) and np.count_nonzero(column.codes) > _MOST * len(column.codes)
        )

    return [index for index in spare if like_names(table.column(index))][:1]


def by_numbers(pool: Pool) -> Iterator[Decision]:
    if NUMBERS in pool.settings.habit or not _has_ids(pool):
        return
    if pool.kind.name == "visits" and _letters_left_out(pool.joined(lambda table: table.playing("id"))):
        why = Message(
            "why-numbers-loose",
            "A few client numbers lack the letters that the others begin with. They are taken for the same numbers.",
        )
        yield Decision(f"habit.{NUMBERS}", LOOSE, "inferred", why)
    elif (
        pool.kind.name == "register"
        and not (pool.spread or pool.has(NAMES).any())
        and _some_recur(pool)
        and _count_lines(pool)
    ):
        why = Message(
            "why-numbers-restart",
            "The client numbers count up and then begin again, so they only number the lines.",
        )
        yield Decision(f"habit.{NUMBERS}", LINES, "inferred", why)


def _letters_left_out(ids: Column) -> bool:
    bare = [
        code
        for code, cell in enumerate(ids.values)
        if isinstance(cell, float) or (isinstance(cell, str) and cell.isdecimal())
    ]
    if not bare or len(bare) == len(ids.values) - 1 or np.isin(ids.codes, bare).mean() > 2 * _MANY:
        return False
    others = [
        cell for cell in ids.values if isinstance(cell, str) and not cell.isdecimal() and not is_blank(cell)
    ]
    prefixes = {text.casefold().removesuffix(figures_of(text)).strip("-_/#. 0") for text in others}
    known = set(map(figures_of, others))
    return len(prefixes) == 1 and sum(figures_of(ids.values[code]) in known for code in bare) > len(bare) / 2


def _count_lines(pool: Pool) -> bool:
    """In a register: whether the numbers begin again within one table, for women who have not stopped."""
    ids = pool.playing("id")
    number = (
        np.array([number_of(cell) or 0 for cell in ids.values])[ids.codes].clip(0, 2**31).astype(np.int64)
    )
    place = numbered_together([clinic_numbers(pool), pool.by_table(range(len(pool.tables)))])
    again = np.count_nonzero((number[1:] == 1) & (number[:-1] > 1))
    alone = np.count_nonzero((number[1:] == 1) & (number[:-1] == 1))  # a month with one woman
    if not again or np.count_nonzero(np.diff(number) == 1) + again + alone < _NEARLY_ALL * (len(number) - 1):
        return False
    start, stop = days_of(pool, "start"), days_of(pool, "stop")
    order = np.lexsort([start, number, place])
    this, before = order[1:], order[:-1]
    hers = (number[this] == number[before]) & (place[this] == place[before])
    overlaps = hers & (start[this] > start[before]) & ((stop[before] == 0) | (stop[before] > start[this]))
    return bool(overlaps.sum() >= max(2, _MANY * hers.sum()))


def repeats(pool: Pool) -> Iterator[Decision]:
    """In a register: a later export, users carried into a new year, or a line of its own for her removal."""
    if pool.kind.name != "register" or pool.spread or not _some_recur(pool):
        return
    number = women_by_id(pool.playing("id"))
    owner = np.where(number > 0, numbered_together([number, clinic_numbers(pool)]) + 1, 0)
    start, stop = days_of(pool, "start"), days_of(pool, "stop")
    ended: Mask = (stop > 0) | ~each_row(pool.playing("reason"), is_blank)
    known, method = owner > 0, numbered(pool.playing("method"), group_key)
    again = same_as_earlier(known & (start > 0), [owner, start, method])
    differs = again & ~same_as_earlier(known & (start > 0), [owner, start, method, stop])
    carried = carried_forward(owner, start, ended, pool.by_table(range(len(pool.tables))))
    in_another_file = same_as_earlier(known, [owner]) & ~same_as_earlier(
        known, [owner, pool.by_table(files_of(pool))]
    )
    if pool.settings.ids == "separate" or 2 * np.count_nonzero(
        (again | carried) & in_another_file
    ) < np.count_nonzero(in_another_file):
        yield Decision(
            "ids",
            "separate",
            "inferred",
            Message(
                "why-files-separate",
                "The files have the same client numbers for other starts, so each has numbers of its own.",
            ),
        )
        return
    alone = known & (start == 0) & (stop > 0) & np.isin(owner, owner[(start > 0) & ~ended])
    table = pool.by_table(range(len(pool.tables)))
    if 2 * np.count_nonzero(same_as_earlier(known & (start > 0), [owner, start, method, table])) > pool.size:
        return  # a line for each visit, which is asked about
    if again.sum() > 1 or differs.any() or carried.any() or alone.any():
        why = Message(
            "why-repeats",
            "Some women are written again for the same use. Their rows are joined by client number, and they "
            "count once.",
        )
        yield Decision(f"habit.{REPEATS}", "yes", "inferred", why)
