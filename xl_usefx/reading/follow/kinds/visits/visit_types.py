"""What kind of visit each row is, by all the columns that tell."""

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.statuses import REASONS
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.grid.cells import Column, text_of
from xl_usefx.reading.plan.text import NO_COLUMN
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
            if (column := table.playing(role)) is None:
                continue
            if role == "visit_type":
                found = [visit_type_of(cell, table.heading_of(role)) for cell in column.values]
            elif role == "method":  # "Implant removal"
                found = [
                    visit_type_of(cell) if procedure_of(cell) or qualified(text_of(cell)).method else None
                    for cell in column.values
                ]
            else:
                found = _among_outcomes(column, pool)
            numbers = np.array([VISIT_TYPES.index(each) if each else UNTYPED for each in found], np.int8)
            types[rows] = np.minimum(types[rows], numbers[column.codes])
    return types


def _among_outcomes(column: Column, pool: Pool) -> list[str | None]:
    """ "Continuing" marks an old client only in a column that marks the new ones too."""
    own = pool.settings.reason
    found = [
        None if status_of(cell, own) != status_of(cell, {}) else visit_type_of(cell) for cell in column.values
    ]
    marks_new = pool.settings.column.get("visit_type", "").casefold() != NO_COLUMN and any(
        each in (NEW, STARTING) and status_of(cell, own) not in REASONS
        for cell, each in zip(column.values, found, strict=True)
    )
    return [each if marks_new or each in (REMOVING, REPLACING) else None for each in found]


def are(types: Ints, *names: str) -> Mask:
    wanted: Mask = np.array([name in names for name in (*VISIT_TYPES, None)])[types]
    return wanted
