"""Damaged workbooks end in grids or a message, with nothing printed."""

import random

import pytest

from tests.reading.grid.files.samples import parts_of, rows_of, zip_bytes
from xl_usefx.errors import UsefxError

TRIES = 25


def _flipped(content, chance):
    changed = bytearray(content)
    for _ in range(chance.choice([1, 3, 20])):
        changed[chance.randrange(len(changed))] = chance.choice([0, 0x7F, 0xFF, chance.randrange(256)])
    return bytes(changed)


def _outcome(read, content):
    """The rows of each sheet, or None for a message."""
    try:
        return [rows_of(grid) if grid.height < 100 else grid.height for grid in read(content)]
    except UsefxError:
        return None


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "xlsb"])
def test_a_cut_off_workbook_never_gives_a_part_of_its_rows(workbooks, read, kind):
    content, chance = workbooks[kind]["register"], random.Random(kind)
    whole = _outcome(read, content)
    for _ in range(TRIES):
        assert _outcome(read, content[: chance.randrange(4, len(content))]) in (None, whole)


@pytest.mark.parametrize("kind", ["xlsx", "ods", "xlsb"])
def test_checksums_keep_changed_bytes_from_changing_cells(workbooks, read, kind):
    content, chance = workbooks[kind]["register"], random.Random(kind)
    whole = _outcome(read, content)
    for _ in range(TRIES):
        assert _outcome(read, _flipped(content, chance)) in (None, whole)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "xlsb"])
def test_damage_that_no_checksum_shows(workbooks, read, capfd, kind):
    content, chance = workbooks[kind]["register"], random.Random(kind)
    outcomes = []
    for _ in range(2 * TRIES):
        if kind == "xls":
            outcomes.append(_outcome(read, _flipped(content, chance)))
        else:
            parts = parts_of(content)
            name = chance.choice([name for name in parts if name.endswith((".xml", ".bin"))])
            outcomes.append(_outcome(read, zip_bytes(parts | {name: _flipped(parts[name], chance)})))
    assert None in outcomes
    assert any(outcomes)
    assert capfd.readouterr() == ("", "")
