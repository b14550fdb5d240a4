"""What a report may quote from the data. A report leaves the clinic, and staff can type a name in any cell.

So nothing is quoted unless it is one of our own words, a heading, the name of a file or sheet, or a code:
a short value that several different women share.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import filterfalse

import numpy as np

from xl_usefx import limits
from xl_usefx.core.arrays import Ints
from xl_usefx.core.statuses import STATUSES
from xl_usefx.errors import UsefxError
from xl_usefx.messages import WITHHELD, Wording, joined, user_texts, worded
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.kinds.repeats import id_numbers
from xl_usefx.reading.grid.cells import NO_STORED_VALUE, Column, text_of
from xl_usefx.reading.plan.advice import Advice
from xl_usefx.reading.plan.names import NO_COLUMN, UNUSED
from xl_usefx.reading.plan.settings import SETTINGS
from xl_usefx.reading.vocabulary.clauses import Clause, as_typed, clauses_of
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.headings import ROLES, names_people, roles_of, same_heading
from xl_usefx.reading.vocabulary.lookup import entries, folded, key_of, meaning_of, tokens
from xl_usefx.study.selection import BLANK_GROUP
from xl_usefx.study.study import Study

# A value is a code if at least this many different women have it.
FEWEST_WOMEN = 5
_LONGEST_CODE = 80
# A column with more different values than this holds no codes.
_MOST_VALUES = 20 * limits.GROUPS
_LISTS = ("methods", "reasons", "answers", "calendar", "marks", "headings")  # the likeliest first
_OWN = ""  # as a list: the names of our settings, statuses and parts
_ERRORS = ("#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", NO_STORED_VALUE.text)
_SMALL_NUMBER = re.compile(r"-?\d{1,2}([.,]\d{1,2})?")
_BETWEEN_PIECES, _OPENING = re.compile(r"\s*[|:+]\s*"), 20
_YEAR = re.compile(r"(19|20)\d\d")
EMAIL_OR_TELEPHONE = re.compile(r"\S@\S|(\d[-. ()]{0,2}){7}")
_WORD_OR_LONG_NUMBER = re.compile(r"[^\W\d_]{3,}|\d{7,}")


class Privacy:
    def __init__(self, study: Study) -> None:
        self._study = study
        self._pool = study.ledger.pool
        self._places = [
            (table, index) for table in self._pool.tables for index in range(len(table.grid.columns))
        ]

    def may_quote(self, typed: str) -> bool:
        if typed in self._names or not typed:
            return True
        short = len(typed) <= _LONGEST_CODE
        known = short and (key_of(typed) in self._name_keys or _is_ours(typed) or self._is_code(typed))
        return known or self._is_our_advice(typed)

    def _is_our_advice(self, typed: str) -> bool:
        """A setting's value that joins headings, codes and words of ours, and that no cell holds."""
        pieces = _BETWEEN_PIECES.split(typed)
        return (
            len(pieces) > 1
            and folded(typed[:_OPENING]) not in self._all_text
            and all(
                self.may_quote(piece)
                or not any(self._is_typed_word(folded(word)) for word in _WORD_OR_LONG_NUMBER.findall(piece))
                for piece in pieces
            )
        )

    def is_personal(self, typed: str) -> bool:
        """Whether some text has a telephone number in it, or a word of a column of names."""
        return not _looks_like_code(typed) or not self._personal_words.isdisjoint(tokens(typed))

    @cached_property
    def _personal_words(self) -> set[str]:
        columns = (table.column(index) for table, index in self._places if table.is_personal(index))
        texts = (cell for column in columns for cell in column.values if isinstance(cell, str))
        words = {word for text in texts for word in tokens(text) if len(word) > 2 and word.isalpha()}
        return set(filterfalse(_is_our_word, words))

    def may_name(self, name: str, group: Study) -> bool:
        """Whether a group may be shown under its name."""
        typed = user_texts(name) if isinstance(name, Wording) else [name]
        return all(map(self.may_quote, typed)) or (
            _looks_like_code(name) and self._are_many_women(group.episodes.row[group.chosen])
        )

    def may_show(self, text: str) -> bool:
        """Whether a message can be shown whole."""
        return self.shown(text) == worded(text)

    def shown(self, text: str) -> str:
        """A message in words, without what may not be quoted.

        Plain text does not say which of its words were typed, so it loses each word that a cell also holds.
        """
        doubtful = {word for part in _plain_parts(text) for word in _WORD_OR_LONG_NUMBER.findall(part)}
        typed = {word for word in doubtful if self._is_typed_word(folded(word)) and not self._is_code(word)}
        words = worded(text, self.may_quote)
        return _WORD_OR_LONG_NUMBER.sub(lambda match: WITHHELD if match[0] in typed else match[0], words)

    def shown_filter(self) -> str:
        """The study's filter, without a value that could point to one woman."""
        try:
            clauses = list(clauses_of(self._study.filter, "where", ""))
        except UsefxError:
            return WITHHELD
        return joined("; ", map(self._shown_clause, clauses))

    def _shown_clause(self, clause: Clause) -> str:
        def shown(value: str) -> str:
            # A limit, as in "age<25", or a period is the reader's own choice, and no woman's cell.
            chosen = clause.operator not in ("=", "<>")
            harmless = chosen or _YEAR.fullmatch(value) or typed_date(value) or self.may_quote(value)
            return as_typed(value) if harmless and not self._is_personal(clause.name) else WITHHELD

        return f"{as_typed(clause.name)}{clause.operator}{'|'.join(map(shown, clause.alternatives))}"

    def _is_personal(self, name: str) -> bool:
        columns = [
            table.is_personal(index)
            for table in self._pool.tables
            for index, heading in enumerate(table.header.headings)
            if folded(heading) == folded(name) or same_heading(heading, name)
        ]
        return any(columns) if columns else names_people(name) or "id" in roles_of(name)

    def _is_code(self, typed: str) -> bool:
        key = key_of(typed)
        return _looks_like_code(typed) and any(
            self._are_many_women(np.flatnonzero(np.isin(column.codes, codes[key])))
            for column, codes in self._columns
            if key in codes
        )

    def _are_many_women(self, rows: Ints) -> bool:
        """Women are counted, and not rows: in a visit log, a note may be copied on each row of one woman."""
        rows = np.unique(rows)
        ids = self._ids[rows]
        without_id = rows[(ids == 0) & self._study.ledger.counted[rows]]
        if len(np.unique(ids[ids > 0])) + len(without_id) >= FEWEST_WOMEN:
            return True
        # In a table of counts, a few rows stand for many women. But a survey's weights are not women.
        episodes = self._study.episodes
        tallied = self._study.data_kind.tallied or self._pool.has("women").any()
        if episodes.design.weight is None or not tallied or len(without_id) < 2:
            return False
        return bool(episodes.design.weight[np.isin(episodes.row, without_id)].sum() >= FEWEST_WOMEN)

    def _is_typed_word(self, word: str) -> bool:
        if word in self._name_words or _is_our_word(word) or word not in self._all_text:
            return False
        return re.search(rf"(?<![^\W\d_]){word}(?![^\W\d_])", self._all_text) is not None

    @cached_property
    def _ids(self) -> Ints:
        return id_numbers(self._pool.playing("id"))

    @cached_property
    def _names(self) -> set[str]:
        """Of the files, sheets and columns."""
        unread = (text for topic, text in self._study.reading.facts if topic == topics.NOT_READ)
        names = {name for text in unread for name in user_texts(text)}
        for table in self._pool.tables:
            names |= {table.grid.file, table.grid.sheet, *map(table.heading, range(len(table.grid.columns)))}
        return names

    @cached_property
    def _name_keys(self) -> set[str]:
        return set(map(key_of, self._names))

    @cached_property
    def _name_words(self) -> set[str]:
        return {word for name in self._names for word in _WORD_OR_LONG_NUMBER.findall(folded(name))}

    @cached_property
    def _columns(self) -> list[tuple[Column, dict[str, list[int]]]]:
        """Each column that can hold codes, and where each value is among its values."""
        pool = self._pool
        by_heading: defaultdict[str, dict[object, Column]] = defaultdict(dict)
        for table, index in self._places:
            if not table.is_personal(index):
                by_heading[folded(table.heading(index))].setdefault(table, table.column(index))
        columns = [pool.playing("method"), pool.playing("reason")]
        columns += [pool.joined(parts.get) for parts in by_heading.values()]
        return [(column, _codes_by_key(column)) for column in columns if len(column.values) < _MOST_VALUES]

    @cached_property
    def _all_text(self) -> str:
        cells = (cell for table, index in self._places for cell in table.column(index).values)
        return folded(" ".join(map(text_of, cells)))


def _codes_by_key(column: Column) -> dict[str, list[int]]:
    codes = defaultdict(list)
    for code, cell in enumerate(column.values):
        codes[key_of(cell)].append(code)
    return dict(codes)


def _looks_like_code(typed: str) -> bool:
    return len(typed) <= _LONGEST_CODE and not (EMAIL_OR_TELEPHONE.search(typed) and not typed_date(typed))


def _is_ours(typed: str) -> bool:
    return (
        bool(_SMALL_NUMBER.fullmatch(typed))
        or key_of(typed) in _phrases_in(_OWN)
        or any(meaning_of(typed, name) or key_of(typed) in _phrases_in(name) for name in _LISTS)
    )


@cache
def _phrases_in(name: str) -> frozenset[str]:
    """Of one list, for most of what is asked about needs none of the others."""
    if name != _OWN:
        return frozenset(map(key_of, {phrase for entry in entries(name) for phrase in entry}))
    choices = (choice for setting in SETTINGS.values() for choice in setting.choices)
    return frozenset(
        map(key_of, (*choices, *SETTINGS, *STATUSES, *ROLES, *_ERRORS, BLANK_GROUP, UNUSED, NO_COLUMN))
    )


@cache
def _words_in(name: str) -> frozenset[str]:
    return frozenset(word for phrase in _phrases_in(name) for word in tokens(phrase))


def _is_our_word(word: str) -> bool:
    return any(word in _words_in(name) for name in (_OWN, *_LISTS))


def _plain_parts(text: object) -> Iterator[str]:
    """The texts in a message that are marked neither as ours nor as a user's."""
    if isinstance(text, Wording):
        for part in () if isinstance(text, Advice) else text.inside:
            yield from _plain_parts(part)
    elif isinstance(text, str):
        yield text
