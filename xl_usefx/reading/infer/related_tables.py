"""Admissions, visits and removals that are kept in tables of their own, and belong together by the woman's id."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, joined
from xl_usefx.reading.follow.tables.kind import TableKind
from xl_usefx.reading.follow.tables.table import each_row, place_of, speaking_of
from xl_usefx.reading.grid.cells import Column, text_of
from xl_usefx.reading.infer.candidates import Candidate
from xl_usefx.reading.infer.headers import check_stated, settle_part
from xl_usefx.reading.infer.shapes import LOG, REGISTER, needs_supplies
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.headings import WEAK
from xl_usefx.reading.vocabulary.lookup import is_blank

# In a list of removals, at least this share of the rows have a stop.
_STOPPED_SHARE = 0.9
# A table is joined to one that could be read alone only if this share of its women are in that one.
_SHARED = 0.3


@dataclass(frozen=True, eq=False)
class _Part:
    candidate: Candidate
    link: str

    @property
    def names_methods(self) -> bool:
        """By its columns, and not by its title alone."""
        shape = self.candidate.shape
        return "method" in self.candidate.claims or any("method" in slot.words for slot in shape.slots)

    def column(self, role: str) -> Column | None:
        claims = self.candidate.claims.get(role)
        if not claims:
            return None
        column = self.candidate.grid.columns[max(claims, key=claims.__getitem__)]
        return column.take(slice(self.candidate.last_row + 1, None))

    def keys(self, roles: Sequence[str]) -> set[tuple[str, ...]]:
        columns = [column for role in roles if (column := self.column(role))]
        texts = (
            np.array([text_of(cell).casefold() for cell in each.values], object)[each.codes]
            for each in columns
        )
        return {key for key in zip(*texts, strict=True) if key[0]}

    def filled(self, role: str) -> float:
        """The share of its women's rows that have a part."""
        column, ids = self.column(role), self.column("id")
        if column is None or ids is None or not ids.codes.any():
            return 0
        return float((~each_row(column, is_blank))[ids.codes > 0].mean())


def linked_tables(
    found: Sequence[Candidate], kinds: Sequence[TableKind], settings: Settings
) -> list[Decision]:
    """The tables, as parts of one register or log; none unless some only add to the women of others."""
    parts = [part for candidate in found if (part := _part_of(candidate))] if len(found) > 1 else []
    base = [part for part in parts if part.link == "admissions"]
    base = base or [part for part in parts if part.link == "visits" and not part.candidate.missing]
    added = [part for part in parts if part not in base]
    if not base or not added:
        return []
    if all(not part.candidate.missing for part in base):
        strangers = [part for part in added if not _adds_to(part, base)]
        if strangers == added or any(not part.candidate.missing for part in strangers):
            return []
        added = [part for part in added if part not in strangers]
    parts = [part for part in parts if part in base or part in added]
    check_stated([part.candidate for part in parts])
    name = settings.kind or (LOG if _make_a_log(parts, settings) else REGISTER)
    kind = next(kind for kind in kinds if kind.name == name)
    if any(part.names_methods for part in base):  # her own method comes before a title
        parts = [part if part in base else _without_title(part) for part in parts]
    if (
        name == REGISTER
        and "stop" not in settings.column
        and all("stop" not in part.candidate.claims for part in parts)
    ):
        raise UsefxError(_no_removals(parts))
    return [decision for part in parts for decision in _settled(part, kind)]


def _part_of(candidate: Candidate) -> _Part | None:
    claims = candidate.claims
    if "id" not in claims or candidate.kind.stand_ins:
        return None
    part = _Part(candidate, "removals")
    if "stop" in claims and (
        part.filled("stop") >= _STOPPED_SHARE or not {"start", "visit_date"} & set(claims)
    ):
        return part
    weakly_dated = "visit_date" in claims and max(claims["visit_date"].values()) == WEAK
    if weakly_dated and "stop" not in claims and part.filled("reason") >= _STOPPED_SHARE:
        return _Part(candidate.with_part("visit_date", "stop"), "removals")  # a bare "Date" beside the reason
    if "start" in claims and candidate.kind.dated and (candidate.missing or candidate.kind.name == REGISTER):
        return replace(part, link="admissions")
    # A column "Month" makes a list of removals look like durations, but not a list of visits.
    has_visits = candidate.kind.dated and not {"visit_date", "last_seen"}.isdisjoint(claims)
    return replace(part, link="visits") if has_visits else None


def _without_title(part: _Part) -> _Part:
    candidate = part.candidate
    return replace(part, candidate=replace(candidate, shape=replace(candidate.shape, words={})))


def _adds_to(part: _Part, base: Sequence[_Part]) -> bool:
    """Two clinics may have the same ids, so a whole register adds only if its starts are the other's too."""
    if part.link == "visits" and part.names_methods:
        return False
    roles = ["id"]
    if not part.candidate.missing and all("start" in each.candidate.claims for each in (part, *base)):
        roles.append("start")
    own = part.keys(roles)
    return len(own & set().union(*(each.keys(roles) for each in base))) >= _SHARED * max(len(own), 1)


def _make_a_log(parts: Sequence[_Part], settings: Settings) -> bool:
    visits = [part for part in parts if part.link == "visits"]
    if any(part.names_methods for part in visits) or all(part.link != "admissions" for part in parts):
        return True
    methods = [cell for part in parts for cell in getattr(part.column("method"), "values", ())]
    methods += [part.candidate.shape.words.get("method") for part in parts]
    return bool(visits) and needs_supplies(methods, settings)


def _settled(part: _Part, kind: TableKind) -> list[Decision]:
    candidate = part.candidate
    if kind.name == REGISTER and "last_seen" not in candidate.claims and part.link == "visits":
        candidate = candidate.with_part("visit_date", "last_seen")
    elif kind.name == LOG and part.link != "removals":
        candidate = candidate.with_part("start" if part.link == "admissions" else "last_seen", "visit_date")
    with speaking_of(candidate.grid):
        return settle_part(candidate, kind, part.link)


def _no_removals(parts: Sequence[_Part]) -> str:
    return Message(
        "no-removals",
        "{tables} show who started and who came back, but not who stopped. Add the table of removals,"
        " with the columns id, stop and reason.",
        tables=joined("; ", (place_of(part.candidate.grid) for part in parts)),
    )
