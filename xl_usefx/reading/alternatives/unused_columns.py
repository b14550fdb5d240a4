"""Doubting a reading: columns that it leaves unused, though they could change the rates.

Each suspicion looks at one spare column beside the episodes, and names the rows that would be counted otherwise if
the column played a part. The reading under that answer is then tried, and the user is asked if it moves the figure.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.statuses import REASONS, STILL_USING
from xl_usefx.messages import Message
from xl_usefx.reading.alternatives.asking import ask
from xl_usefx.reading.checks.cohort import cannot_tell_of_stops, has_status
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.ledger import GRAVE_SHARE, NOT_USED, Ledger
from xl_usefx.reading.follow.rowwise import each_row, only
from xl_usefx.reading.follow.tables.exports import is_missed
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Cell, Column, text_of
from xl_usefx.reading.plan.advice import how_to_explain
from xl_usefx.reading.plan.names import Given
from xl_usefx.reading.plan.problems import Problem
from xl_usefx.reading.vocabulary.dates import likely_day, typed_date
from xl_usefx.reading.vocabulary.headings import WEAK, has_word, names_people, roles_of
from xl_usefx.reading.vocabulary.lookup import is_blank, meaning_of, tokens
from xl_usefx.reading.vocabulary.methods import method_of_word
from xl_usefx.reading.vocabulary.numbers import is_number
from xl_usefx.reading.vocabulary.qualifiers import (
    has_mark,
    is_mark,
    is_tick,
    says_no,
    says_yes,
    says_yes_or_no,
    tells_of_a_stop,
)
from xl_usefx.reading.vocabulary.reasons import BLANK, UNKNOWN, status_of
from xl_usefx.reading.vocabulary.visit_types import is_revisit, visit_type_of

_CELLS_LOOKED_AT = 50
_REMARKS_LOOKED_AT = 2_000  # if none of these tells of a stop, the rest are not read
_SPARSE = 0.8  # a column of stops is filled in less than this share of the rows
_YEAR = 366
_SURE_ENDS = ("pregnancy", "expulsion")
_TYPE_THE_WORD = Message("type-removal-or-revisit", "Type Removal or Revisit in its place.")
_COULD_MARK_STOPS = Message("could-mark-stops", "this column could show which women stopped")
_OUR_CHECK = ("Check", "Revisión", "Vérification", "Verificação")  # in a template, it marks the women to call
_FEW_WORDS = 12  # a column with more holds remarks or measures, and is judged only as filled or blank
_NEARLY_ALL, _CHANCE, _RARE, _FEWEST = 0.9, 0.02, 0.001, 2
_TIME_TO_RETURN = 120  # days; the visits nearer the cutoff are last ones whatever was done at them


@dataclass(frozen=True, eq=False)
class _Spare:
    """A column, or some of its words, that is not used; and how each of its rows was counted."""

    ledger: Ledger
    episodes: Episodes
    table: Table
    rows: slice  # of the pool
    episode: Ints  # by row of the table; -1 where it is in none
    unstopped: Mask  # the rows of women for whom the reading found no stop
    heading: str
    cells: Column

    @cached_property
    def sample(self) -> list[Cell]:
        return [cell for cell in islice(self.cells.values, _CELLS_LOOKED_AT) if not is_blank(cell)]

    def mostly(self, test: Callable[[Cell], object], share: float = 0.5) -> bool:
        return sum(bool(test(cell)) for cell in self.sample) >= share * max(len(self.sample), 1)

    def where(self, test: Callable[[Cell], object]) -> Mask:
        return each_row(self.cells, test)

    @property
    def sparse(self) -> bool:
        return bool((~self.where(is_blank)).mean() < _SPARSE)

    def could_play(self, role: str) -> bool:
        kind = self.table.header.kind
        said_none = role in self.table.settings.told and not self.table.has(role)
        return role in kind.parts + kind.if_told and (not said_none or cannot_tell_of_stops(self.ledger))

    def lacks(self, role: str) -> bool:
        """Whether no column plays a part that this one could."""
        tables = self.ledger.pool.tables if self.ledger.pool.linked else [self.table]
        return self.could_play(role) and not any(table.has(role) for table in tables)

    def status(self, cell: Cell) -> str:
        return status_of(cell, self.ledger.pool.settings.reason)


# The fault, the parts that it could play, and the rows that would change.
_Doubt = tuple[str, tuple[str, ...], Mask]


def raise_doubts(ledger: Ledger, episodes: Episodes) -> None:
    pool = ledger.pool
    if pool.kind.tallied or pool.kind.stand_ins or not len(episodes.row):
        return
    episode = episodes.by_row(pool)
    overdue = episodes.log is not None and episodes.cover.overdue
    unstopped = np.append(has_status(episodes, STILL_USING) | overdue, False)[episode]
    asked = {(problem.place, problem.column) for problem in ledger.problems if not problem.rows}
    for table, rows in pool.parts():
        beside_episodes = partial(_Spare, ledger, episodes, table, rows, episode[rows], unstopped[rows])
        for index in table.spare:
            spare = beside_episodes(table.header.headings[index], table.column(index))
            if (table.name, table.heading(index)) in asked or not spare.sample:
                continue
            for fault, roles, marked in _doubts_about(spare, table.is_personal(index)):
                if women := len(np.unique(spare.episode[marked & (spare.episode >= 0)])):
                    grave = women > GRAVE_SHARE * len(episodes.row)
                    shown = None if grave and roles else marked
                    ask(
                        ledger,
                        table,
                        index,
                        fault,
                        *roles,
                        grave=grave,
                        rows=shown,
                        also=_opposite(spare, fault, marked),
                    )
                    break
        for role in filter(table.has, ("reason" if table.has("reason") else "status", "visit_type")):
            if problem := _of_unknown_words(beside_episodes(table.heading_of(role), table.cells(role)), role):
                ledger.note(problem)
                break


def _opposite(spare: _Spare, fault: str, marked: Mask) -> Given:
    """If one of two unknown words marks a stop, the other marks none."""
    unmarked = set(spare.sample) - set(spare.cells.take(marked).values)
    pair = fault == _COULD_MARK_STOPS and len(spare.sample) == 2 and not spare.mostly(says_yes_or_no)
    unknown = (cell for cell in unmarked if pair and is_tick(cell) and spare.status(cell) == UNKNOWN)
    return {f"reason.{text_of(cell)}": BLANK for cell in unknown}


def _of_unknown_words(spare: _Spare, role: str) -> Problem | None:
    """In a column that a log does use, an unknown word is counted as an ordinary visit. It may be a removal."""
    marked, cells, table = _like_removals(spare), spare.cells, spare.table
    if marked.sum() <= GRAVE_SHARE * len(spare.episodes.row):
        return None
    commonest = int(np.bincount(cells.codes[marked]).argmax())
    word, numbers = cells.values[commonest], table.numbers(marked & (cells.codes == commonest))
    fault = Message("could-mean-removal", "no visit follows this word, so it could mean a removal")
    remedy = _TYPE_THE_WORD if role == "visit_type" else how_to_explain(word)
    return Problem(table.name, numbers, spare.heading, (text_of(word),), fault, remedy, NOT_USED, grave=True)


def _doubts_about(spare: _Spare, personal: bool) -> Iterator[_Doubt]:
    if has_mark(spare.heading, "earlier"):
        return
    if spare.episodes.timeline and _are_dates(spare):
        yield from _of_dates(spare)
    elif not personal:
        of_stops = (_of_reasons, _of_stop_marks, _of_other_signs) if spare.could_play("reason") else ()
        for suspicion in (_of_review, *of_stops, _of_old_clients, _of_methods):
            yield from suspicion(spare)


def _are_dates(spare: _Spare) -> bool:
    """Whether most are dates within the data's own years. Ages and codes, if read as dates, are not."""
    first, last = spare.episodes.dates.start.day.min() - 31, spare.episodes.dates.end.day.max() + 5 * _YEAR
    return spare.mostly(lambda cell: first <= likely_day(cell) <= last)


def _of_dates(spare: _Spare) -> Iterator[_Doubt]:
    heading, episodes = spare.heading, spare.episodes
    if has_word(heading, "other date word") or "appointment" in roles_of(heading):
        return
    readings = [typed_date(cell) for cell in spare.cells.values]
    order = "mdy" if any(each and not each.dmy for each in readings) else "dmy"
    day = np.array([each.day(order) if each else 0 for each in readings])[spare.cells.codes]
    after_start = (day > episodes.dates.start.day[spare.episode]) & spare.unstopped
    could_be_stops = Message("could-be-stops", "these dates could be the days on which women stopped")
    names_a_reason = any(status_of(word, {}) in REASONS for word in tokens(heading))
    if "stop" in roles_of(heading) or has_mark(heading, "ending") or names_a_reason:
        if spare.could_play("stop"):
            yield could_be_stops, ("stop",), after_start
        return
    unknown = spare.sparse and spare.could_play("stop") and not roles_of(heading)
    if spare.lacks("last_seen"):
        fault = Message("could-be-last-seen", "these dates could be the dates last seen")
        yield fault, ("last_seen", "stop") if unknown else ("last_seen",), after_start
    elif unknown:
        # A woman who was seen again, and went on, did not stop on that day.
        last_news = after_start & (day >= episodes.dates.last_seen.day[spare.episode])
        if 2 * last_news.sum() > after_start.sum():
            yield could_be_stops, ("stop",), last_news
        elif not has_word(heading, "date") and (spare.unstopped | (day == 0)).all():
            yield could_be_stops, ("stop",), after_start  # its heading tells us nothing


def _of_reasons(spare: _Spare) -> Iterator[_Doubt]:
    fault = Message("could-be-reasons", "these words could be the reasons for stopping")

    def is_reason(cell: Cell) -> bool:  # "Other" is an answer to many questions, and tells nothing
        return meaning_of(cell, "reasons") != "other" and spare.status(cell) in REASONS

    def surely_ends(cell: Cell) -> bool:
        ending = isinstance(cell, str) and has_mark(cell, "ending") and spare.status(cell) in REASONS
        return ending or spare.status(cell) in _SURE_ENDS

    if any(is_mark(cell, "marital") for cell in spare.sample):
        return
    about_marriage = all(spare.status(cell) == "no_need" for cell in spare.sample if is_reason(cell))
    if spare.lacks("reason") and spare.mostly(is_reason, 0.25) and not about_marriage:
        yield fault, ("reason",), spare.where(is_reason)
    elif spare.mostly(surely_ends, 0.1):
        yield fault, ("reason",), spare.where(surely_ends) & spare.unstopped


def _of_stop_marks(spare: _Spare) -> Iterator[_Doubt]:
    """Anything under "Removed", a yes under "Pregnant", or a no under "Still using"."""
    heading = spare.heading
    answers = spare.mostly(says_yes_or_no, 1)
    if has_word(heading, "other date word"):
        return
    if has_mark(heading, "going on") and answers:
        marked = spare.where(says_no)
    elif answers and spare.status(heading.rstrip("? ")) in _SURE_ENDS:
        marked = spare.where(says_yes)
    elif has_mark(heading, "ending") and (answers or not spare.mostly(is_number) or spare.sparse):
        marked = spare.where(lambda cell: is_tick(cell) and spare.status(cell) not in STILL_USING)
    else:
        return
    if marked.mean() < _SPARSE:
        yield _COULD_MARK_STOPS, ("reason",), marked & spare.unstopped


def _of_other_signs(spare: _Spare) -> Iterator[_Doubt]:
    """Of a stop: a remark, another method, or an unknown word that goes with stopping."""
    if any(map(tells_of_a_stop, islice(spare.cells.values, _REMARKS_LOOKED_AT))):
        fault = Message("remarks-tell-of-stops", "the remark says that she stopped, but no stop is recorded")
        yield fault, (), spare.where(tells_of_a_stop) & spare.unstopped
    # In a register, a woman who has another method under "Switched to" has stopped the first.
    is_register = spare.episodes.origin.of_row is None
    if is_register and has_mark(spare.heading, "later method") and spare.mostly(method_of_word):
        first, later = (
            np.array([method_of_word(cell) or "" for cell in each.values])[each.codes]
            for each in (spare.table.cells("method"), spare.cells)
        )
        fault = Message(
            "later-method-no-stop", "she seems to have another method now, but no stop is recorded"
        )
        yield fault, (), (later != first) & ~np.isin(later, ("", "none")) & spare.unstopped
    is_dated = is_register and spare.episodes.timeline and not spare.ledger.pool.spread
    yield _COULD_MARK_STOPS, ("reason",), _like_stops(spare) if is_dated else _like_removals(spare)


def _of_review(spare: _Spare) -> Iterator[_Doubt]:
    if spare.lacks("review") and spare.mostly(lambda cell: is_mark(cell, "rejected"), 0.15):
        fault = Message("could-be-review", "this column could mark rows that were rejected")
        yield fault, ("review",), spare.where(lambda cell: is_mark(cell, "rejected"))
    some_held = any(is_mark(cell, "held") for cell in spare.sample)

    def missed(cell: Cell) -> bool:
        return is_missed(cell, spare.heading) or (some_held and is_mark(cell, "booked"))

    if "visit_date" in spare.table.header.kind.needs and spare.lacks("review") and spare.mostly(missed, 0.15):
        fault = Message("could-be-missed", "this column could mark visits that she did not come to")
        yield fault, ("review",), spare.where(missed)


def _of_old_clients(spare: _Spare) -> Iterator[_Doubt]:
    """A woman who is first written down at a revisit did not start on that day."""
    table, heading = spare.table, spare.heading
    if not spare.lacks("visit_type") or not spare.mostly(lambda cell: visit_type_of(cell, heading)):
        return
    if len(spare.cells.values) > max(len(spare.episode) / 2, _FEW_WORDS):  # it only numbers the rows
        return
    if "start" in table.header.kind.needs and roles_of(table.heading_of("start")).get("start", WEAK) != WEAK:
        return
    first_rows = only(np.unique(spare.episode, return_index=True)[1], len(spare.episode))
    if (woman := spare.episodes.woman) is not None:
        first_rows &= np.isin(spare.episode, np.unique(woman, return_index=True)[1])
    fault = Message(
        "could-be-visit-type", "this column could show who is a new acceptor and who had started before"
    )
    yield fault, ("visit_type",), spare.where(lambda cell: is_revisit(cell, heading)) & first_rows


def _of_methods(spare: _Spare) -> Iterator[_Doubt]:
    """The method was taken from a title, but a column names other methods."""
    title = spare.table.header.shape.words.get("method")
    if title and "method" in spare.table.header.kind.needs and spare.mostly(method_of_word):
        others = spare.where(lambda cell: method_of_word(cell) not in (None, "none", method_of_word(title)))
        yield Message("could-be-methods", "these words could be the methods"), ("method",), others


def _like_removals(spare: _Spare) -> Mask:
    """In a log, the last visits with an unknown word that no visit follows, and a device that is counted as in use."""
    cells, episodes = spare.cells, spare.episodes
    marked = np.zeros(len(cells.codes), bool)
    if episodes.log is None or episodes.origin.of_row is None or not episodes.cover.lasts_until.any():
        return marked
    episode, day = spare.episode, episodes.origin.dates["visit_date"].day[spare.rows]
    at = np.flatnonzero((episode >= 0) & (episodes.cover.lasts_until[episode] > 0) & (day > 0))
    episode, day = episode[at], day[at]
    last = (day >= episodes.dates.last_seen.day[episode]) & (day > episodes.dates.start.day[episode])
    if not last.any():
        return marked
    long_ago = last & (day < episodes.dates.cutoffs[episode] - _TIME_TO_RETURN)
    stopped = (episodes.stops() & ~episodes.cover.overdue)[episode]

    def only_at_last(word: Ints) -> Mask:
        uses, at_last, early = (np.bincount(word, weights) for weights in (None, last, long_ago))
        telling: Mask = ((at_last >= _NEARLY_ALL * uses) & (last.mean() ** early < _CHANCE))[word]
        return telling

    filled = cells.codes[at] > 0
    found = only_at_last(filled.astype(np.int64))
    if len(cells.values) <= _FEW_WORDS:
        found |= only_at_last(cells.codes[at])
    found &= last & filled
    # Where the log does record removals, a word for them would be on those rows too.
    removals = last & stopped & (day == episodes.dates.end.day[episode])
    if found.any() and 2 * np.count_nonzero(found & removals) >= np.count_nonzero(removals):
        marked[at] = found & ~stopped & _unclear(spare)[at]
    return marked


def _like_stops(spare: _Spare) -> Mask:
    """In a register, the women with no stop who have the unknown word that nearly all who stopped have.

    Or they have one in a column that is mostly blank, and unlike the other women they are not seen again.
    """
    dates, going, codes = spare.episodes.dates, spare.unstopped, spare.cells.codes
    words = range(1, len(spare.cells.values)) if len(spare.cells.values) <= _FEW_WORDS else ()
    remarks, none = spare.sparse and not spare.mostly(is_number), np.zeros(len(going), bool)
    ours = spare.heading in _OUR_CHECK and spare.mostly(lambda cell: text_of(cell).endswith("."))  # sentences
    if not (words or remarks) or ours or spare.mostly(method_of_word):
        return none
    stopped, seen = (spare.episode >= 0) & ~going, dates.last_seen.day[spare.episode]
    gone = seen < dates.cutoff.toordinal() - _TIME_TO_RETURN  # so is everyone, with no dates last seen
    unknown = going & _unclear(spare) & ~spare.where(_tells_of_tracing)
    for code in (0, *words):  # 0 is any word
        word = codes == code if code else codes > 0
        own, others = word & unknown, going & ~word
        if not max(_FEWEST, GRAVE_SHARE * len(dates.cutoffs)) < own.sum() <= others.sum():
            continue
        shared = code and word[stopped].sum() >= _NEARLY_ALL * stopped.sum()
        if shared and gone[own].mean() >= 0.5 and word[going].mean() ** stopped.sum() < _RARE:
            return own
        usual = (gone[others].sum() + 1) / (others.sum() + 2)
        if remarks and gone[own].mean() >= _SPARSE and usual < 0.5 and usual ** gone[own].sum() < _RARE:
            return own
    return none


def _tells_of_tracing(cell: Cell) -> bool:
    """As "did not come" and "phone off" do."""
    text = text_of(cell)
    return has_mark(text, "has not") or has_mark(text, "missed") or names_people(text)


def _unclear(spare: _Spare) -> Mask:
    """The unknown words. "R" is a revisit beside "N", but beside an unknown "I" it could be a removal."""

    def is_unknown(cell: Cell) -> bool:
        return is_tick(cell) and spare.status(cell) == UNKNOWN

    strange = spare.where(lambda cell: is_unknown(cell) and not visit_type_of(cell, spare.heading))
    letters = spare.where(lambda cell: len(text_of(cell)) == 1 and is_unknown(cell))
    return strange | letters if strange.any() else strange
