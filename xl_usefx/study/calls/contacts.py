"""What the register says of how to reach a woman, and whether she may be called."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.rowwise import each_row
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Cell, Column, text_of
from xl_usefx.reading.vocabulary.lookup import entries, folded, is_blank, meaning_of, words_of

NAME, TELEPHONE, CONSENT, REFUSAL = "name", "telephone", "consent", "refusal"
_TICKS = (1.0, "1", "✓", "✔")  # a cross can mean either
_DIGITS_OF_A_TELEPHONE = 6


@dataclass(frozen=True, eq=False)
class Contacts:
    """Each answer has an entry for every episode. For each woman, her latest filled row is used."""

    pool: Pool
    episodes: Episodes

    def names(self, places: Ints) -> list[str]:
        return self._texts(NAME, places, " ", 0)

    def telephones(self, places: Ints) -> list[str]:
        return self._texts(TELEPHONE, places, ", ", _DIGITS_OF_A_TELEPHONE)

    def headings(self, *sorts: str) -> list[str]:
        every = ((table, *each) for table in self.pool.tables for each in enumerate(table.header.headings))
        return list(dict.fromkeys(name for table, index, name in every if sort_of(table, index) in sorts))

    @cached_property
    def may_call(self) -> Mask:
        """Where consent is recorded, only a clear yes is consent. Where refusal is, anything but a no is refusal."""
        may = np.ones(len(self.episodes.row), bool)
        if consents := self.headings(CONSENT):
            asked = self.pool.in_tables(lambda table: set(consents) & set(table.header.headings))
            cells = [self._hers(heading) for heading in consents]
            answered = np.logical_or.reduce([column.codes > 0 for column in cells])
            may = answered | ~(asked[self.episodes.row] | self.pool.linked)
            for column in cells:
                may &= (column.codes == 0) | each_row(column, _is_yes)
        for heading in self.headings(REFUSAL):
            may &= each_row(self._hers(heading), lambda cell: is_blank(cell) or _is_no(cell))
        return may

    def _texts(self, sort: str, places: Ints, between: str, fewest_digits: int) -> list[str]:
        columns = [self._hers(heading) for heading in self.headings(sort)]
        texts = ((text_of(column[place]) for column in columns) for place in places.tolist())
        kept = ([it for it in hers if it and sum(map(str.isdigit, it)) >= fewest_digits] for hers in texts)
        return [between.join(dict.fromkeys(hers)) for hers in kept]

    def _hers(self, heading: str) -> Column:
        def pick(table: Table) -> Column | None:
            headings = table.header.headings
            return table.column(headings.index(heading)) if heading in headings else None

        cells = self.pool.joined(pick)
        woman, latest_last = self._women_of_rows
        filled = latest_last[~each_row(cells, is_blank)[latest_last]]
        codes = np.zeros(woman.max() + 1, np.int32)
        codes[woman[filled]] = cells.codes[filled]
        return Column(codes[woman[self.episodes.row]], cells.values)

    @cached_property
    def _women_of_rows(self) -> tuple[Ints, Ints]:
        """By row, a number for the woman; and the rows in the order of their dates."""
        episodes, size = self.episodes, self.pool.size
        woman = size + np.arange(size)
        of_episode = np.arange(len(episodes.row))
        if episodes.woman is not None:
            women, of_episode = np.unique(episodes.woman, return_inverse=True)
            if episodes.origin.rows_and_women:
                rows, hers = episodes.origin.rows_and_women
                here = np.isin(hers, women)
                woman[rows[here]] = np.searchsorted(women, hers[here])
        if episodes.origin.of_row is not None:
            woman = np.where(episodes.origin.of_row >= 0, of_episode[episodes.origin.of_row], woman)
        woman[episodes.row] = of_episode
        dates = episodes.origin.dates.get("visit_date") or episodes.origin.dates.get("start")
        return woman, np.argsort(dates.day, kind="stable") if dates else np.arange(size)


def sort_of(table: Table, index: int) -> str | None:
    """Whether a column holds her name, her telephone number, her consent to a call or her refusal."""
    roles = {role for role, column in table.header.roles.items() if column == index}
    if roles - {"id", "item_2"}:
        return None
    words = [word for word in words_of(table.header.headings[index]) if word.isalpha()]
    sorts = {_heading_words().get(word, "").removesuffix(" word") for word in words}
    if sorts & {"contact", TELEPHONE}:
        # "No contact" is a refusal, but "Contact no." is a number.
        if REFUSAL in sorts or (words[0] == "no" and _holds_answers(table.column(index))):
            return REFUSAL
        if CONSENT in sorts or _holds_answers(table.column(index)):
            return CONSENT if CONSENT in sorts or "contact" in sorts else None
    if sorts == {CONSENT}:
        return CONSENT
    if "other person" in sorts:
        return None
    if NAME in sorts:
        return NAME if "client" in sorts or sorts <= {NAME, "name part", TELEPHONE} else None
    return TELEPHONE if sorts & {"contact", TELEPHONE} else None


def is_for_notes(heading: str) -> bool:
    return any(_heading_words().get(word) == "note word" for word in words_of(heading))


@cache
def _heading_words() -> dict[str, str]:
    return {folded(word): meaning for meaning, word in entries("calls") if meaning.endswith(" word")}


def _holds_answers(column: Column) -> bool:
    cells = [cell for cell in column.values[:20] if not is_blank(cell)]
    return bool(cells) and all(_is_yes(cell) or _is_no(cell) for cell in cells)


def _is_yes(cell: Cell) -> bool:
    return cell in _TICKS or meaning_of(cell, "answers") == "yes"


def _is_no(cell: Cell) -> bool:
    return cell in (0.0, "0") or meaning_of(cell, "answers") == "no"
