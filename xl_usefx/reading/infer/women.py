"""Who is the same woman: client numbers that begin again, are typed loosely, are left out, or are a place's own."""

from collections.abc import Iterator

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message, quoted
from xl_usefx.reading.follow.columns.date_columns import days_of
from xl_usefx.reading.follow.habits.columns import side_by_side
from xl_usefx.reading.follow.habits.women import figures_of, is_same_name, name_of
from xl_usefx.reading.follow.kinds.register.rows_of_one_use import carried_forward, is_written
from xl_usefx.reading.follow.kinds.repeats import clinic_numbers, files_of, women_in_their_places
from xl_usefx.reading.follow.rowwise import by_row, in_turn, numbered, only, same_as_earlier
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Column, numbered_together
from xl_usefx.reading.infer.deciding import for_all, in_doubt
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.habits import LINES, LOOSE, NAMES, NUMBERS, REPEATS, WITHIN
from xl_usefx.reading.plan.plan import decide
from xl_usefx.reading.plan.problems import Option, UnsettledError
from xl_usefx.reading.vocabulary.headings import names_people
from xl_usefx.reading.vocabulary.ids import how_many, women_by_id
from xl_usefx.reading.vocabulary.lookup import group_key, is_blank
from xl_usefx.reading.vocabulary.methods import method_of_word
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.ordinal import calendar
from xl_usefx.reading.vocabulary.visit_types import says

_MANY, _MOST, _NEARLY_ALL = 0.2, 0.8, 0.95
_PAIRS_COMPARED = 500
_SOON = 14  # days
_IDS_IN_TWO_PLACES = Message(
    "ids-in-two-places",
    "Some client numbers are in more than one file or clinic. If the same number is always the "
    "same woman, use the setting {shared}; if each clinic has its own numbers, use {separate}",
    shared=setting("ids", "shared"),
    separate=setting("ids", "separate"),
)
_FEWEST, _FEW_PLACES, _WOMEN_LOOKED_AT = 5, 50, 2_000
_REGULAR, _NEAR = 0.7, 0.25
_SHORTEST_GAP = 20  # days
_OPTIONS = (
    Option({"ids": "shared"}, Message("ids-are-shared", "The same client number is always the same woman.")),
    Option(
        {"ids": "separate"}, Message("ids-are-separate", "Each clinic or file gives its own client numbers.")
    ),
)


def by_names(pool: Pool) -> Iterator[Decision]:
    """Where there is a column of names, and it does not agree with the client numbers."""
    is_log = pool.kind.name == "visits"
    if not _has_ids(pool) or not (is_log or _some_recur(pool)):
        return
    columns = {table: _name_columns(table) for table in pool.tables}
    if not all(columns.values()):
        return
    names = pool.joined(lambda table: side_by_side(*map(table.column, columns[table])))
    ids, called = women_by_id(_as_typed(pool)), _by_name(names)
    place = numbered_together([clinic_numbers(pool), pool.by_table(files_of(pool)) * (not pool.linked)])
    owner, both = numbered_together([place, ids]), np.flatnonzero((ids > 0) & (called > 0))
    ways = both[np.unique(numbered_together([owner[both], called[both]]), return_index=True)[1]]
    further = np.flatnonzero(np.diff(owner[ways]) == 0)
    pairs = ((name_of(names[row]) for row in ways[at : at + 2]) for at in further[:_PAIRS_COMPARED])
    differ = [not is_same_name(*pair) for pair in pairs]
    shared = len(further) * np.mean(differ) if differ else 0  # numbers with two names
    women = how_many(place[ways], called[ways])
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
        decision = for_all(f"habit.{NUMBERS}", LINES, why)
        in_full = np.mean([len(name_of(names[row])) > 1 for row in ways[:_PAIRS_COMPARED].tolist()]) > _MOST
        own = Message("truly-one-woman", "Each client number is one woman.")
        yield decision if alike and in_full else in_doubt(decision, why, own)
    elif not (shared or (is_log and np.isin(called[(ids == 0) & (called > 0)], called[both]).any())):
        return
    why = Message(
        "why-names",
        "The names in column {heading} are used to tell women apart, where the client numbers do not.",
        heading=heading,
    )
    two = Message(
        "two-names-two-women", "Rows with one client number and different names are of different women."
    )
    one = Message("two-names-one-woman", "Rows with one client number are of one woman, whatever her name.")
    few = not renumbered and 0 < shared < _MANY * np.count_nonzero(np.bincount(owner[both]) > 1)
    for table, indexes in columns.items():
        decision = decide(table.grid, f"habit.{NAMES}", "|".join(map(table.name_for, indexes)), why)
        yield in_doubt(decision, two, one) if few else decision


def names_alone(pool: Pool) -> Iterator[Decision]:
    """A log with names and no client numbers, in which a name is written in more than one order."""
    names = _as_typed(pool) if _has_ids(pool, as_names=True) else None
    if names and how_many(_by_name(names)) < how_many(women_by_id(names)):
        why = Message(
            "why-names-any-order", "A name is the same woman's, in whatever order its words are written."
        )
        yield for_all(f"habit.{NUMBERS}", LINES, why)
        for table in pool.tables:
            yield decide(table.grid, f"habit.{NAMES}", table.name_for(table.header.roles["id"]), why)


def _like_one_woman(pool: Pool, rows: Ints, owner: Ints, called: Ints) -> bool | None:
    """Whether a name keeps its method under its next number. None if the two are too often days apart."""
    day, method = days_of(pool, "visit_date"), numbered(pool.playing("method"), group_key)
    before, this = in_turn(only(rows, pool.size), called, day)
    again = owner[this] != owner[before]
    if (day[this] - day[before] < _SOON)[again].mean() > _MANY / 2:
        return None
    return bool((method[this] == method[before])[again].mean() > _MOST)


def _never_in_two_years(pool: Pool, ways: Ints, rows: Ints, owner: Ints, called: Ints) -> bool:
    """Whether a woman hardly ever keeps her number into another year. Namesakes with a number each would."""
    year = calendar(np.maximum(days_of(pool, "visit_date")[rows], 1))[0] // 12
    further_years = how_many(owner[rows], called[rows], year - year.min()) - len(ways)
    could_show = np.ptp(year) or len(ways) > _NEARLY_ALL * len(rows)
    return bool(could_show and further_years <= _MANY / 2 * len(ways))


def _has_ids(pool: Pool, as_names: bool = False) -> bool:
    headings = [table.heading_of("id") for table in pool.tables if "id" in table.header.roles]
    return list(map(names_people, headings)) == [as_names] * len(pool.tables)


def _as_typed(pool: Pool) -> Column:
    """The ids, before any habit has mended them."""
    return pool.joined(lambda table: table.playing("id"))


def _by_name(names: Column) -> Ints:
    return numbered(names, lambda cell: name_of(cell) or None)


def _some_recur(pool: Pool) -> bool:
    first, *others = pool.tables
    ids = pool.playing("id") if first.settings.habit else first.cells("id")  # which is quicker
    return bool(others) or int(np.count_nonzero(ids.codes)) >= len(ids.values)


def _name_columns(table: Table) -> list[int]:
    """By their headings; or else the first column whose cells look like names, and are about as many as the women."""
    spare = [index for index in table.spare if not says(table.heading(index), "of another")]
    headed = [at for at in spare if says(table.heading(at), "name") and names_people(table.heading(at))]

    def like_names(column: Column) -> bool:
        some = column.values[1:30]
        titled = (cell for cell in some if isinstance(cell, str) and cell.istitle())
        names = sum(1 < len(text.split()) < 5 and not method_of_word(text) for text in titled)
        many = names > _MOST * len(some) and len(column.values) > _MOST * len(table.cells("id").values)
        return bool(many and (column.codes > 0).mean() > _MOST)

    return headed[:3] or [index for index in spare if like_names(table.column(index))][:1]


def by_numbers(pool: Pool) -> Iterator[Decision]:
    if NUMBERS in pool.settings.habit or not _has_ids(pool):
        return
    is_log = pool.kind.name == "visits"
    if is_log and _letters_left_out(_as_typed(pool)):
        why = Message(
            "why-numbers-loose",
            "A few client numbers lack the letters that the others begin with. They are taken for the same numbers.",
        )
        yield for_all(f"habit.{NUMBERS}", LOOSE, why)
    elif not (is_log or pool.spread or pool.has(NAMES).any()) and _some_recur(pool) and _count_lines(pool):
        why = Message(
            "why-numbers-restart",
            "The client numbers count up and then begin again, so they only number the lines.",
        )
        yield for_all(f"habit.{NUMBERS}", LINES, why)


def _letters_left_out(ids: Column) -> bool:
    texts = [cell if isinstance(cell, str) else "0" if isinstance(cell, float) else "" for cell in ids.values]
    bare = [code for code, text in enumerate(texts) if text.isdecimal()]
    if not bare or len(bare) == len(ids.values) - 1 or np.isin(ids.codes, bare).mean() > 2 * _MANY:
        return False
    others = [text for text in texts if not text.isdecimal() and not is_blank(text)]
    prefixes = {text.casefold().removesuffix(figures_of(text)).strip("-_/#. 0") for text in others}
    known = set(map(figures_of, others))
    return len(prefixes) == 1 and sum(figures_of(ids.values[code]) in known for code in bare) > len(bare) / 2


def _count_lines(pool: Pool) -> bool:
    """In a register: whether the numbers begin again within one table, for women who have not stopped."""
    ids = pool.playing("id")
    number = by_row(ids, lambda cell: min(max(number_of(cell) or 0, 0), 2**31))
    place = numbered_together([clinic_numbers(pool), pool.by_table(range(len(pool.tables)))])
    again = np.count_nonzero((number[1:] == 1) & (number[:-1] > 1))
    alone = np.count_nonzero((number[1:] == 1) & (number[:-1] == 1))  # a month with one woman
    if not again or np.count_nonzero(np.diff(number) == 1) + again + alone < _NEARLY_ALL * (len(number) - 1):
        return False
    start, stop = days_of(pool, "start"), days_of(pool, "stop")
    before, this = in_turn(number >= 0, numbered_together([place, number]), start)
    overlaps = (start[this] > start[before]) & ((stop[before] == 0) | (stop[before] > start[this]))
    return bool(overlaps.sum() >= max(2, _MANY * len(this)))


def repeats(pool: Pool) -> Iterator[Decision]:
    """In a register: a later export, users carried into a new year, or a line of its own for her removal."""
    if pool.spread or not _some_recur(pool):
        return
    number = women_by_id(pool.playing("id"))
    owner = np.where(number > 0, numbered_together([number, clinic_numbers(pool)]) + 1, 0)
    start, stop = days_of(pool, "start"), days_of(pool, "stop")
    ended: Mask = (stop > 0) | ~pool.where("reason", is_blank)
    known, method = owner > 0, numbered(pool.playing("method"), group_key)
    table, file = pool.by_table(range(len(pool.tables))), pool.by_table(files_of(pool))
    again, with_her_stop, in_one_table = (
        same_as_earlier(known & (start > 0), [owner, start, method, *more]) for more in ([], [stop], [table])
    )
    carried = carried_forward(owner, start, ended, table)
    in_another_file = same_as_earlier(known, [owner]) & ~same_as_earlier(known, [owner, file])
    other_starts = 2 * (again | carried)[in_another_file].sum() < in_another_file.sum()
    if pool.settings.ids == "separate" or other_starts:
        why = Message(
            "why-files-separate",
            "The files have the same client numbers for other starts, so each has numbers of its own.",
        )
        yield for_all("ids", "separate", why)
        return
    alone = known & (start == 0) & (stop > 0) & np.isin(owner, owner[(start > 0) & ~ended])
    if 2 * in_one_table.sum() > pool.size:
        return  # a line for each visit, which is asked about
    if again.sum() > 1 or (again & ~with_her_stop).any() or carried.any() or alone.any():
        why = Message(
            "why-repeats",
            "Some women are written again for the same use. Their rows are joined by client number, and they "
            "count once.",
        )
        yield for_all(f"habit.{REPEATS}", "yes", why)


def in_two_places(pool: Pool) -> Iterator[Decision]:
    if pool.settings.ids or not (pool.has("clinic").any() or any(files_of(pool))):
        return
    if pool.kind.name == "visits":
        numbers = women_by_id(pool.playing("id"))
        separate, one_of_each = women_in_their_places(pool, numbers), np.zeros(numbers.max() + 1, np.int64)
        one_of_each[numbers] = separate
        if (one_of_each[numbers] == separate).all():
            return
        if not _are_other_women(numbers, separate, days_of(pool, "visit_date")):
            raise UnsettledError(_IDS_IN_TWO_PLACES, *_OPTIONS, weighed=True)
        why = Message(
            "why-ids-apart", "Many client numbers are in use in two files or clinics at the same time."
        )
        yield for_all("ids", "separate", why)
    elif pool.spread and _admitted_in_two_clinics(pool):
        why = Message("why-ids", "Some client numbers are admitted in two clinics.")
        yield for_all("ids", "separate", why)


def within_a_column(pool: Pool) -> Iterator[Decision]:
    """In a log: a column that splits each client number into several women, each of whom comes back regularly."""
    if pool.linked or pool.size < 2 * _FEWEST:
        return
    # It must hold for all sheets or for none, or a woman would be another on each.
    few = {table: _with_few_values(table) for table in pool.tables}
    headings = [heading for heading in few[pool.tables[0]] if all(heading in each for each in few.values())]
    if not headings or not all("id" in table.header.roles for table in pool.tables):
        return
    ids, day = women_by_id(pool.joined(lambda table: table.cells("id"))), days_of(pool, "visit_date")
    some = ids <= _WOMEN_LOOKED_AT
    for heading in headings:
        columns = {table: table.column(each[heading]) for table, each in few.items()}
        places = numbered(pool.joined(columns.get), group_key)
        if _are_other_women(ids[some], numbered_together([ids[some], places[some]]), day[some]):
            why = Message(
                "why-ids-within",
                "Each value in column {heading} has client numbers of its own: only then do the women come "
                "back at regular times.",
                heading=quoted(heading),
            )
            for table, each in few.items():
                yield decide(table.grid, f"habit.{WITHIN}", table.name_for(each[heading]), why)
            return


def _with_few_values(table: Table) -> dict[str, int]:
    """By heading, the full columns that could name a place. One sheet may be of one place alone."""
    few = (index for index in table.spare if len(table.column(index).values) <= _FEW_PLACES)
    return {table.heading(index): index for index in few if table.column(index).codes.all()}


def _are_other_women(ids: Ints, apart: Ints, day: Ints) -> bool:
    """Whether many numbers are in two places, and their visits make sense only apart."""
    numbers = how_many(ids)
    if how_many(apart) - numbers < max(_FEWEST, _MANY * numbers):
        return False
    (together, visits), (alone, returns) = _regularity(ids, day), _regularity(apart, day)
    return 2 * returns > visits and alone > max(_REGULAR, together + _MANY)


def _regularity(women: Ints, day: Ints) -> tuple[float, int]:
    """The share of returns that come after about the usual gap, and their number."""
    before, this = in_turn(women >= 0, women, day)
    gaps = day[this] - day[before]
    usual = np.median(gaps) if gaps.size else 0
    return float((np.abs(gaps - usual) <= _NEAR * usual).mean()) if usual >= _SHORTEST_GAP else 0.0, len(gaps)


def _admitted_in_two_clinics(pool: Pool) -> bool:
    """Where no id was, a visit to another clinic is the same woman's."""
    ids, clinics, starts = women_by_id(pool.playing("id")), clinic_numbers(pool), pool.playing("start").codes
    if not clinics.all():
        return False
    rows = (ids > 0) & is_written(pool, "start")
    ids, clinics, starts = ids[rows], clinics[rows], starts[rows]
    women, uses, admissions = how_many(ids), how_many(ids, starts), how_many(ids, starts, clinics)
    # In merged tables her start is on each visit, so one start in two clinics may be one woman or two.
    if admissions - uses > uses - women and pool.tables[0].header.shape.spread and not pool.linked:
        raise UnsettledError(_IDS_IN_TWO_PLACES, *_OPTIONS, weighed=True)
    return how_many(ids, clinics) > women
