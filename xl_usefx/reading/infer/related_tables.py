"""Admissions, visits and removals that are kept in tables of their own, and belong together by the woman's id."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, joined
from xl_usefx.reading.follow.kinds.kind import Kind
from xl_usefx.reading.follow.rowwise import blanks, by_row, each_row, stacked
from xl_usefx.reading.follow.tables.table import place_of, speaking_of
from xl_usefx.reading.grid.cells import Column, text_of
from xl_usefx.reading.infer.candidates import Candidate
from xl_usefx.reading.infer.claims import surety
from xl_usefx.reading.infer.deciding import in_doubt
from xl_usefx.reading.infer.headers import check_stated, settle_part
from xl_usefx.reading.infer.shapes import LOG, REGISTER, needs_supplies
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.headings import WEAK
from xl_usefx.reading.vocabulary.ids import women_by_id
from xl_usefx.reading.vocabulary.lookup import is_blank

# In a list of removals, at least this share of the rows have a stop.
_STOPPED_SHARE = 0.9
# A table is joined to one that could be read alone only if this share of its women are in that one.
_SHARED, _BY_MISTAKE = 0.3, 0.05


def linked_tables(found: Sequence[Candidate], kinds: Sequence[Kind], settings: Settings) -> list[Decision]:
    """The tables, as parts of one register or log; none unless some only add to the women of others."""
    links = dict(filter(None, map(_with_its_link, found))) if len(found) > 1 else {}
    base = [part for part, link in links.items() if link == "admissions"]
    base = base or [part for part, link in links.items() if link == "visits" and not part.missing]
    added = [part for part in links if part not in base]
    if not base or not added:
        return []
    if not any(part.missing for part in base):
        strangers = [part for part in added if not _adds_to(part, links[part], base)]
        if strangers == added or not all(part.missing for part in strangers):
            return []
        links = {part: link for part, link in links.items() if part not in strangers}
    check_stated(list(links))
    name = settings.kind or (LOG if _make_a_log(links, settings) else REGISTER)
    has_stops = "stop" in settings.column or any("stop" in part.claims for part in links)
    if name == REGISTER and not has_stops:
        raise UsefxError(_no_removals(links))
    kind, decisions = next(kind for kind in kinds if kind.name == name), []
    for part, link in links.items():
        if part not in base and any(map(_names_methods, base)):  # her own method comes before a title
            part = replace(part, shape=replace(part.shape, words={}))
        if name == REGISTER and link == "visits":
            part = part.with_part("visit_date", "last_seen")
        elif name == LOG and link != "removals":
            part = part.with_part("start" if link == "admissions" else "last_seen", "visit_date")
        with speaking_of(part.grid):
            table, *rest = settle_part(part, kind, link)
        moved = name == REGISTER and link == "removals" and not part.missing and not _shares_women(part, base)
        decisions += [_as_moved(part, table) if moved else table, *rest]
    return decisions


def _as_moved(part: Candidate, table: Decision) -> Decision:
    """A whole register of women who stopped, and who are not among the admissions."""
    place = place_of(part.grid)
    moved = Message(
        "women-were-moved",
        "The women in {place} started here too. Their rows were moved when they stopped.",
        place=place,
    )
    apart = Message(
        "removals-of-others",
        "The women in {place} started elsewhere, or have other client numbers.",
        place=place,
    )
    return in_doubt(replace(table, value="admissions", evidence=moved), moved, apart, "removals")


def _shares_women(part: Candidate, base: Sequence[Candidate]) -> bool:
    ids = [_cells(each, "id") for each in (part, *base)]
    own, theirs = np.split(women_by_id(stacked(ids)), [len(ids[0].codes)])
    return bool(np.isin(own[own > 0], theirs).sum() >= _BY_MISTAKE * np.count_nonzero(own))


def _with_its_link(part: Candidate) -> tuple[Candidate, str] | None:
    claims = part.claims
    if "id" not in claims or part.kind.stand_ins:
        return None
    if "stop" in claims and (_nearly_all_have(part, "stop") or not {"start", "visit_date"} & set(claims)):
        return part, "removals"
    if surety(claims, "visit_date") == WEAK and "stop" not in claims and _nearly_all_have(part, "reason"):
        return part.with_part("visit_date", "stop"), "removals"  # a bare "Date" beside the reason
    if "start" in claims and part.kind.dated and (part.missing or part.kind.name == REGISTER):
        return part, "admissions"
    # A column "Month" makes a list of removals look like durations, but not a list of visits.
    return (part, "visits") if part.kind.dated and {"visit_date", "last_seen"} & set(claims) else None


def _cells(part: Candidate, role: str) -> Column:
    index = part.playing(role)
    return blanks(part.grid.height - part.last_row - 1) if index is None else part.column(index)


def _nearly_all_have(part: Candidate, role: str) -> bool:
    filled = ~each_row(_cells(part, role), is_blank)[_cells(part, "id").codes > 0]
    return bool(filled.size and filled.mean() >= _STOPPED_SHARE)


def _names_methods(part: Candidate) -> bool:
    """By its columns, and not by its title alone."""
    return "method" in part.claims or any("method" in slot.words for slot in part.shape.slots)


def _adds_to(part: Candidate, link: str, base: Sequence[Candidate]) -> bool:
    """Two clinics may have the same ids, so a whole register adds only if its starts are the other's too."""
    if link == "visits" and _names_methods(part):
        return False
    whole = not part.missing and all("start" in each.claims for each in (part, *base))
    own, *theirs = (_keys(each, ("id", "start") if whole else ("id",)) for each in (part, *base))
    return len(own & set().union(*theirs)) >= _SHARED * max(len(own), 1)


def _keys(part: Candidate, roles: Sequence[str]) -> set[tuple[str, ...]]:
    texts = (by_row(_cells(part, role), lambda cell: text_of(cell).casefold(), object) for role in roles)
    return {key for key in zip(*texts, strict=True) if key[0]}


def _make_a_log(links: dict[Candidate, str], settings: Settings) -> bool:
    visits = [part for part, link in links.items() if link == "visits"]
    if any(map(_names_methods, visits)) or "admissions" not in links.values():
        return True
    methods = [cell for part in links for cell in _cells(part, "method").values]
    methods += [part.shape.words.get("method") for part in links]
    return bool(visits) and needs_supplies(methods, settings)


def _no_removals(parts: Iterable[Candidate]) -> str:
    return Message(
        "no-removals",
        "{tables} show who started and who came back, but not who stopped. Add the table of removals,"
        " with the columns id, stop and reason.",
        tables=joined("; ", (place_of(part.grid) for part in parts)),
    )
