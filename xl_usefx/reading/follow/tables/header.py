"""Settling a header: one column for each part, or a message that says which is missing or in doubt."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, did_you_mean, joined, listed, quoted
from xl_usefx.reading.follow.tables.shape import Shape
from xl_usefx.reading.grid.cells import Cell, column_letter
from xl_usefx.reading.infer.candidates import (
    ROWS_SEARCHED,
    Candidate,
    cells_below,
    holds_dates,
    name_for,
    stated_columns,
)
from xl_usefx.reading.infer.recognising import TableKind
from xl_usefx.reading.infer.shapes import EVERY_ROW
from xl_usefx.reading.plan.advice import column_setting, setting
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.plan.text import NO_COLUMN
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.headings import DATE_ROLES, ROLES, STRONG, has_word, names_people
from xl_usefx.reading.vocabulary.lookup import meaning_of
from xl_usefx.reading.vocabulary.reasons import BLANK, UNKNOWN, status_of

# What a table is to the others that it is joined to by id.
Link = Literal["admissions", "visits", "removals"]


# Where several columns could play one of these parts the first is taken, as no figure depends on which.
_ANY_WILL_DO = ("clinic", "review", "id", "method", "status", "item_1", "item_2", "item_6")


@dataclass(frozen=True)
class Header:
    first_row: int
    last_row: int  # a header can take two rows
    headings: tuple[str, ...]
    kind: TableKind
    roles: dict[str, int]  # the column that plays each part
    unused: dict[str, int]  # a column whose heading names a part that this kind of data does not have
    shape: Shape = field(default_factory=Shape)
    link: Link | None = None
    stated: dict[str, list[int]] = field(default_factory=dict)  # the columns that a setting names for a part

    @property
    def key(self) -> str:
        """The part that a row must have to count as data."""
        return next(role for role in (self.kind.needs[0], "stop", "last_seen") if role in self.roles)


def settle(candidate: Candidate, settings: Settings) -> Header:
    """The header, or a message that says which column is missing or in doubt."""
    check_stated([candidate], settings)
    if candidate.missing:
        raise UsefxError(missing_message(candidate))
    return settle_part(candidate, candidate.kind, None)


def check_stated(candidates: Sequence[Candidate], settings: Settings) -> None:
    """A column that a setting names must be in one of these tables."""
    headings = [heading for candidate in candidates for heading in candidate.headings]
    for role, stated in settings.column.items():
        if stated.casefold() != NO_COLUMN and not any(
            stated_columns(stated, each.headings) for each in candidates
        ):
            raise UsefxError(
                Message(
                    "no-such-heading",
                    "column.{role} is {stated}, but no column has that heading.{hint} The headings are {headings}.",
                    role=role,
                    stated=quoted(stated),
                    hint=did_you_mean(stated, headings),
                    headings=_shown(headings),
                )
            )


def settle_part(candidate: Candidate, kind: TableKind, link: Link | None) -> Header:
    """The header of a table of this kind, whatever it lacks."""
    stated = {role: columns for role, columns in candidate.stated.items() if role in candidate.claims}
    roles = {
        role: stated[role][0] if role in stated else _one_column(role, columns, candidate)
        for role, columns in candidate.claims.items()
        if role in kind.parts or (role in kind.if_told and role in stated)
    }
    unused = {
        role: min(columns)
        for role, columns in candidate.claims.items()
        if columns.keys().isdisjoint(roles.values())
    }
    stated = {role: columns for role, columns in stated.items() if role in roles}
    rows = candidate.first_row, candidate.last_row
    return Header(*rows, candidate.headings, kind, roles, unused, candidate.shape, link, stated)


def _one_column(role: str, claims: dict[int, int], candidate: Candidate) -> int:
    columns, grid = list(claims), candidate.grid
    dated = [column for column in columns if role in DATE_ROLES and holds_dates(grid, column)]
    if role in DATE_ROLES:  # "Discontinued" may hold yes and no, beside "Date discontinued"
        empty = [
            column for column in columns if not grid.columns[column].codes[candidate.last_row + 1 :].any()
        ]
        columns = sorted(dated + empty) or columns
    surest = max(claims[column] for column in columns)
    columns = [column for column in columns if claims[column] == surest]
    columns = [column for column in columns if column in dated] or columns
    any_will_do = role in _ANY_WILL_DO and role not in candidate.kind.needs and surest <= STRONG
    if role == "status" and "reason" not in candidate.claims:
        any_will_do = False
    if len(columns) > 1 and not any_will_do:
        both = (
            joined(" ", [column_letter(column), _in_brackets(candidate.headings[column])])
            for column in columns
        )
        raise UsefxError(
            Message(
                "which-column",
                "Columns {columns} could each be {part}. Say which with the setting {choices}",
                columns=listed(both, "and", 4),
                part=ROLES[role],
                choices=listed(setting(f"column.{role}", column_letter(column)) for column in columns[:4]),
            )
        )
    return columns[0]


def _in_brackets(heading: str) -> str:
    return joined("", ["(", quoted(heading, 30), ")"])


def missing_message(candidate: Candidate) -> str:
    if not candidate.parts_found:
        return Message(
            "no-header",
            "No header row was found. A register needs the headings start, stop and reason. Include them, or name "
            "your own with settings such as column.start=HEADING",
        )
    role = candidate.missing[0]
    if role == "reason" and not candidate.kind.dated:
        role = "status"
    missing = Message(
        "no-column",
        "Row {row} has no column for {part}. The headings are {headings}. Give a column the heading "
        '"{role}", or use the setting column.{role}=HEADING',
        row=candidate.last_row + 1,
        part=ROLES[role],
        headings=_shown(candidate.headings),
        role=role,
    )
    without = Message(
        "if-no-such-column", "if there is none, use {advice}", advice=setting(f"column.{role}", NO_COLUMN)
    )
    for_all = Message(
        "if-one-method",
        "if all are of one method, name it, as in {advice}",
        advice=setting("method", "DMPA", EVERY_ROW),
    )
    more = candidate.kind.hint(candidate.clues) or {
        "stop": without,
        "reason": without,
        "method": for_all,
    }.get(role, "")
    return joined("; ", [missing, _likely_columns(candidate, role), more])


def _likely_columns(candidate: Candidate, role: str) -> str:
    """The setting for each column that plays no part, and whose cells look right for this one."""

    def fits(cell: Cell) -> bool:
        if role in DATE_ROLES:
            return bool(typed_date(cell)) and not isinstance(cell, float)
        if role == "method":
            return bool(meaning_of(cell, "methods"))
        return role in ("reason", "status") and status_of(cell, {}) not in (BLANK, UNKNOWN)

    playing = {column for part in candidate.kind.parts for column in candidate.claims.get(part, ())}
    names = []
    for index, heading in enumerate(candidate.headings):
        below = cells_below(candidate.grid, index, candidate.last_row)
        cells = [cell for cell in islice(below.values, ROWS_SEARCHED) if cell is not None]
        free = index not in playing and not has_word(heading, "other date word") and not names_people(heading)
        if free and 2 * sum(map(fits, cells)) >= len(cells) > 0:
            names.append(name_for(index, candidate.headings))
    advice = listed(column_setting(role, name) for name in names[:3])
    return Message("perhaps-this-column", "perhaps {advice}", advice=advice) if names else ""


def _shown(headings: Sequence[str]) -> str:
    return listed((quoted(heading, 25) for heading in headings if heading), "and", 8)
