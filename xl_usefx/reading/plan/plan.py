"""The plan: what the user has stated, and what has been decided beside it, for each table and for all."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from xl_usefx.reading.grid.cells import Grid, text_of
from xl_usefx.reading.plan.decisions import Basis, Decision
from xl_usefx.reading.plan.names import NO_COLUMN, OPEN, UNUSED, Given, place_and_name, placed
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.plan.text import settings_of
from xl_usefx.reading.vocabulary.lookup import folded, key_of

Where = tuple[str, str]  # a file and a sheet


def names_of_sheet(grid: Grid) -> tuple[str, ...]:
    """What a setting may call it."""
    return grid.sheet, grid.file, f"{grid.file}/{grid.sheet}"


def names_a_column(name: str, value: object) -> bool:
    """Whether a setting gives a column a part."""
    return name.startswith(("column.", "part.")) and text_of(str(value)).casefold() not in (NO_COLUMN, OPEN)


def same_key(name: str) -> tuple[str, str]:
    """Two names that differ only in how their word is typed are one."""
    family, _, word = name.partition(".")
    return family, key_of(word)


@dataclass(frozen=True, eq=False)
class Plan:
    given: Given
    decided: tuple[Decision, ...] = ()
    _settings: dict[object, Settings] = field(default_factory=dict, repr=False)

    @property
    def saved(self) -> bool:
        """Whether it was written whole, from this data or from an earlier copy."""
        return "planned" in self.given

    @property
    def as_stated(self) -> "Plan":
        return Plan(self.given, (), self._settings)

    def stated(self, grid: Grid | None = None) -> Given:
        """What is stated of one table, or of all, under plain names. A later setting replaces an earlier one."""
        places = {"", *map(folded, names_of_sheet(grid) if grid else ())}
        found = sorted(each for place in places for each in self._by_place.get(place, ()))
        return {name: self.given[full] for _, name, full in found}

    def settings(self, grid: Grid | None = None) -> Settings:
        stated = self.stated(grid)
        own = self._decided.get(("", ""), []) if grid is None else self.about(grid)
        told = frozenset(
            str(value) if name.startswith("part.") else name.removeprefix("column.")
            for name, value in stated.items()
            if (not self.saved or value == NO_COLUMN)
            and not (name.startswith("column.") and "|" in str(value))
        ) - ({"stop", "reason"} - {name.removeprefix("column.") for name in stated})
        merged = _still_needed(stated, own) | {each.key: each.value for each in own}
        key = (told, *merged.items())
        if key not in self._settings:
            self._settings[key] = replace(settings_of(merged), told=told)
        return self._settings[key]

    def about(self, grid: Grid) -> list[Decision]:
        places = dict.fromkeys([("", ""), (grid.file, grid.sheet)])
        return [each for place in places for each in self._decided.get(place, ())]

    def only(self, grid: Grid) -> "Plan":
        """Without the decisions about other sheets."""
        return Plan(self.given, tuple(self.about(grid)), self._settings)

    def with_decisions(self, decisions: Iterable[Decision]) -> "Plan":
        """What is stated stays, but for a column's part, which is restated. A decision with no value takes one back."""
        decided = {(each.file, each.sheet, same_key(each.key)): each for each in self.decided}
        stated: dict[Where, dict[tuple[str, str], object]] = {}
        for each in decisions:
            where, key = (each.file, each.sheet), same_key(each.key)
            if where not in stated:
                said = self.stated(Grid((), 0, *where)).items()
                stated[where] = {same_key(name): value for name, value in said if value != OPEN}
            if not each.value:
                decided.pop((*where, key), None)
            elif key not in stated[where] or key[0] == "column":
                decided[*where, key] = each
            elif key[0] == "table":
                decided[*where, key] = replace(each, value=str(stated[where][key]), basis="stated", unsure="")
        return Plan(self.given, tuple(decided.values()), self._settings)

    def decisions(self, grids: Sequence[Grid]) -> list[Decision]:
        """All of them under their full names, for the sheets that are filled. One that all tables share stands once."""
        tables = {grid for grid in grids if self.settings(grid).table != NO_COLUMN}
        by_key: dict[tuple[str, str], list[tuple[Grid, Decision]]] = {}
        for grid in grids:
            said = _still_needed(self.stated(grid), self.about(grid)).items()
            stated = (Decision(name, text_of(value), "stated") for name, value in said if value != OPEN)
            for key, each in {same_key(each.key): each for each in (*stated, *self.about(grid))}.items():
                if grid in tables or key[0] == "table" or (key[0] == "layout" and each.sheet):
                    by_key.setdefault(key, []).append((grid, each))
        found = []
        for (family, _), alike in by_key.items():
            shared = len(alike) == len(tables) and len({decision.value for _, decision in alike}) == 1
            # Each sheet is named, so that a new one is noticed.
            if shared and not (family == "table" and alike[0][0].sheet):
                found.append(alike[0][1])
            else:
                found += [replace(it, key=placed(place_of_plan(grid, grids), it.key)) for grid, it in alike]
        return found

    @cached_property
    def _by_place(self) -> dict[str, list[tuple[int, str, str]]]:
        found: dict[str, list[tuple[int, str, str]]] = {}
        for order, full in enumerate(self.given):
            place, name = place_and_name(full)
            found.setdefault(folded(place), []).append((order, name, full))
        return found

    @cached_property
    def _decided(self) -> dict[Where, list[Decision]]:
        found: dict[Where, list[Decision]] = {}
        for each in self.decided:
            found.setdefault((each.file, each.sheet), []).append(each)
        return found


def _still_needed(stated: Given, decided: Sequence[Decision]) -> Given:
    """Once a table is decided on, the columns that were stated are among its decisions."""
    if all(each.key != "table" for each in decided):
        return stated
    return {
        name: value for name, value in stated.items() if not names_a_column(name, value) or value == UNUSED
    }


def place_of_plan(grid: Grid, grids: Sequence[Grid]) -> str:
    """What a plan calls a sheet. One file needs no name, since next month's may have another."""
    one_file = grids[0].file == grids[-1].file
    return grid.sheet if one_file else "/".join(filter(None, (grid.file, grid.sheet)))


def decide(grid: Grid, key: str, value: object, evidence: str = "", listed: bool = False) -> Decision:
    """A decision about one table."""
    basis: Basis = "listed" if listed else "inferred"
    return Decision(key, str(value), basis, evidence, file=grid.file, sheet=grid.sheet)
