"""Each limit is shown in a process that has too little memory and time to do anything but refuse at once."""

import io
import os
import subprocess
import sys
import zipfile
import zlib
from struct import pack

import pytest

from tests.reading.grid.files.samples import (
    SHEET,
    biff,
    ods_cell,
    ods_row,
    ods_with,
    saved,
    with_stated_size,
    workbook_of,
    xls_with,
    xlsx_parts,
    xlsx_with,
    zip_bytes,
)
from tests.reading.grid.files.xlsb_writer import xlsb_bytes
from xl_usefx import limits

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")

PROGRAM = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (int(sys.argv[2]) * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (int(sys.argv[3]),) * 2)
from xl_usefx.errors import UsefxError
from xl_usefx.reading.grid.files.opening import read_grids
try:
    print([(grid.height, len(grid.columns)) for grid in read_grids(sys.argv[1])])
except UsefxError as error:
    print(error)
"""
FIRST = '<row r="1"><c r="A1"><v>1</v></c></row>'
PAST_CELLS = 'Its sheet "Sheet" is too large. The cells reach to XFD1048576, past the limit'


@pytest.fixture
def capped(tmp_path):
    """What reading gives: a message, or the height and width of each sheet."""

    def run(content=None, megabytes=500, seconds=5):
        if content is not None:
            (tmp_path / "sample").write_bytes(content)
        command = [sys.executable, "-c", PROGRAM, tmp_path / "sample", str(megabytes), str(seconds)]
        one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # each of numpy's reserves memory
        done = subprocess.run(command, capture_output=True, text=True, env=one_thread, timeout=300)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.strip()

    return run


def _last_cell(cell):
    return xlsx_with(f'{FIRST}<row r="1048576">{cell}</row>')


def _number(row, column):
    return biff(0x203, pack("<3Hd", row, column, 0, 1))


def _many_sheets():
    book = workbook_of([])
    for _ in range(10):
        book.create_sheet()["AN1000000"] = 1
    return saved(book)


def _ods_corner(number):
    last = ods_row(ods_cell(repeated=16_383), ods_cell(number))
    return ods_with(ods_row(ods_cell(1)) + ods_row(ods_cell(repeated=16_384), repeated=1_048_574) + last)


TOO_LARGE = {
    "xlsx, stray cell": (lambda: _last_cell('<c r="XFD1048576"><v>1</v></c>'), PAST_CELLS),
    "xlsx, stray formula": (lambda: _last_cell("<c s='0' r='xfd1048576'><f>1</f></c>"), PAST_CELLS),
    "xlsx, no address": (lambda: _last_cell("<c/>" * 16_383 + "<c><v>1</v></c>"), PAST_CELLS),
    "xlsx, row of a billion": (lambda: _last_cell('<c r="A1000000000"><v>1</v></c>'), "2,000,000 rows"),
    "xlsx, overlaps": (
        lambda: _last_cell('<c r="A1"><f t="array" ref="A1:J1000000">1</f></c>' * 5_000),
        "damaged",
    ),
    "xlsx, many sheets": (_many_sheets, "Its sheets together have more than the limit"),
    "xlsb, stray cell": (lambda: xlsb_bytes({(0, 0): 1, (1_048_575, 16_383): 1}, sheet="Sheet"), PAST_CELLS),
    "xls, stray cell": (lambda: xls_with(_number(0, 0) + _number(65_535, 16_383)), "reach to XFD65536"),
    "ods, stray cell": (lambda: _ods_corner(1), PAST_CELLS),
    "ods, repeats": (lambda: ods_with(ods_row(ods_cell(1, repeated=16_384), repeated=1_048_576)), PAST_CELLS),
    "ods, a billion rows": (lambda: ods_with(ods_row(ods_cell(1), repeated=10**9)), "2,000,000 rows"),
    "csv, rows": (lambda: b"1\n" * (limits.ROWS + 1), "2,000,000 rows"),
    "csv, columns": (lambda: (b"1," * 500_000 + b"\n") * 40, "16,384 columns"),
    "csv, stray cell": (
        lambda: b"," * 16_383 + b"1" + b"\n" * 1_000_000 + b"1",
        "past the limit of 50,000,000 cells",
    ),
    "csv, one line": (lambda: b"ab," * 20_000_000, "a line of millions of characters"),
}
MERELY_EMPTY = {
    "xlsx": lambda: _last_cell('<c r="XFC1048576" s="0"></c><c r="XFD1048576" s="0"/>'),
    "xlsb": lambda: xlsb_bytes({(0, 0): 1, (1_048_575, 16_383): None}),
    "ods": lambda: _ods_corner(None),
    "csv": lambda: b"1" + (b"," * 59 + b"\r\n") * 1_048_576,
}


@pytest.mark.slow
@pytest.mark.parametrize("name", TOO_LARGE)
def test_cells_past_a_limit(capped, name):
    content, message = TOO_LARGE[name]
    assert message in capped(content())


@pytest.mark.parametrize("kind", MERELY_EMPTY)
def test_empty_cells_do_not_count(capped, kind):
    assert capped(MERELY_EMPTY[kind]()) == "[(1, 1)]"


def test_a_file_past_the_limit(capped, tmp_path):
    with (tmp_path / "sample").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    assert "larger than 500 MB" in capped()


def _bomb(part):
    """A workbook of 3 MB whose `part` goes on with 3 GB of spaces, though the directory does not say so."""
    parts = xlsx_parts(FIRST)
    packer = zlib.compressobj(wbits=-15)
    start = packer.compress(parts[part]) + packer.flush(zlib.Z_FULL_FLUSH)
    megabyte = packer.compress(b" " * 2**20) + packer.flush(zlib.Z_FULL_FLUSH)
    content = bytearray(zip_bytes({name: parts[name] for name in parts if name != part}))
    with zipfile.ZipFile(file := io.BytesIO(content), "a") as archive:
        archive.writestr(part, start + megabyte * 3_000 + packer.flush())
        archive.getinfo(part).compress_type = zipfile.ZIP_DEFLATED
    return file.getvalue(), parts[part]


@pytest.mark.parametrize("part", [SHEET, "xl/styles.xml"])
def test_a_small_workbook_that_unpacks_to_gigabytes(capped, part):
    content, start = _bomb(part)
    assert "It unpacks to more than 2 GB" in capped(
        with_stated_size(content, part, len(start) + 3_000 * 2**20)
    )
    for checked in (start, start + b" "):
        false = with_stated_size(content, part, len(start), zlib.crc32(checked))
        assert "It is damaged or cut off" in capped(false)


def test_an_abort_in_calamine_is_a_message(capped):
    text = f'<table:table-cell office:value-type="string"><text:p>{"a" * 30_000}</text:p></table:table-cell>'
    assert "too large for this computer's memory" in capped(ods_with(ods_row(text, repeated=1_000_000)))


@pytest.mark.slow
def test_a_full_sheet_fits(capped):
    """Every row, and 20 columns. Two are filled, since room is made for the empty ones too."""
    row = '<row r="{0}"><c r="A{0}"><v>{0}</v></c><c r="T{0}"><v>1</v></c></row>'
    content = xlsx_with("".join(map(row.format, range(1, 1_048_577))))
    assert capped(content, megabytes=3_000, seconds=120) == "[(1048576, 20)]"


def test_a_stray_cell_in_a_workbook_so_big_that_calamine_has_a_head_start(capped):
    row = '<row r="{0}"><c r="A{0}"><v>{1}</v></c></row>'
    rows = "".join(row.format(number, zlib.crc32(b"%d" % number)) for number in range(1, 150_000))
    content = xlsx_with(f'{rows}<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>')
    assert len(content) > 2**20
    assert PAST_CELLS in capped(content)
