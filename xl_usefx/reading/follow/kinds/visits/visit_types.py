"""What kind of visit each row is, by all the columns that tell."""

from collections.abc import Sequence

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.statuses import REASONS
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.plan.names import NO_COLUMN
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.qualifiers import qualified
from xl_usefx.reading.vocabulary.reasons import status_of
from xl_usefx.reading.vocabulary.visit_types import (
    NEW,
    REMOVING,
    REPLACING,
    STARTING,
    VISIT_TYPES,
    procedure_of,
    visit_type_of,
)

UNTYPED = len(VISIT_TYPES)


def read_types(pool: Pool) -> Ints:
    """By row, an index into VISIT_TYPES, or UNTYPED."""
    types = np.full(pool.size, UNTYPED, np.int8)
    for table, rows in pool.parts():
        for role in ("visit_type", "method", "status", "reason"):
            if column := table.playing(role):
                found = _types_in(column.values, role, table.heading_of(role), pool.settings)
                numbers = np.array([VISIT_TYPES.index(each) if each else UNTYPED for each in found], np.int8)
                types[rows] = np.minimum(types[rows], numbers[column.codes])
    return types


def _types_in(cells: Sequence[Cell], role: str, heading: str, settings: Settings) -> list[str | None]:
    if role == "visit_type":
        return [visit_type_of(cell, heading) for cell in cells]
    if role == "method":  # "Implant removal"
        return [visit_type_of(c) if procedure_of(c) or qualified(text_of(c)).method else None for c in cells]
    own = settings.reason
    found = [None if status_of(cell, own) != status_of(cell, {}) else visit_type_of(cell) for cell in cells]
    # "Continuing" marks an old client only in a column that marks the new ones too.
    marks_new = settings.column.get("visit_type", "").casefold() != NO_COLUMN and any(
        each in (NEW, STARTING) and status_of(cell, own) not in REASONS
        for cell, each in zip(cells, found, strict=True)
    )
    return [each if marks_new or each in (REMOVING, REPLACING) else None for each in found]


def are(types: Ints, *names: str) -> Mask:
    wanted: Mask = np.array([name in names for name in (*VISIT_TYPES, None)])[types]
    return wanted
