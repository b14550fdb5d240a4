"""Files that cannot be read get one line with the name, the cause and the remedy."""

import errno
import gzip
import os
import random
from pathlib import Path

import pytest

from tests.reading.grid.files.samples import (
    biff,
    compound_bytes,
    ods_with,
    parts_of,
    rows_of,
    xls_with,
    xlsx_with,
    zip_bytes,
)
from tests.reading.grid.files.xlsb_writer import record, xlsb_bytes
from xl_usefx.errors import UsefxError
from xl_usefx.reading.grid.files.opening import read_grids, read_lines


def _office(main_part):
    link = f'<Relationship Id="1" Type="x/officeDocument" Target="{main_part}"/>'
    return zip_bytes({"_rels/.rels": f"<Relationships>{link}</Relationships>", main_part: "<a/>"})


def _ods(changed_parts):
    return zip_bytes(parts_of(ods_with("")) | changed_parts)


def _zip_with_password():
    content = bytearray(zip_bytes({"register.csv": "a,b"}))
    content[content.index(b"PK\x01\x02") + 8] |= 1
    return bytes(content)


FILES = {
    "It is empty": [b"", b" \r\n\r\n", b"\xef\xbb\xbf", b"\xff\xfe", bytes(5_000)],
    "a PDF": [b"%PDF-1.7\n1 0 obj"],
    "a picture": [b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff\xe0", b"GIF89a", b"II*\0", b"BM6\0\x0c\0\0\0\0\x006"],
    "a Word document": [_office("word/document.xml"), compound_bytes("WordDocument", b""), rb"{\rtf1\ansi"],
    "not a spreadsheet": [
        _office("ppt/presentation.xml"),
        _ods({"mimetype": "application/vnd.oasis.opendocument.text"}),
    ],
    "another program's file": [compound_bytes("PowerPoint Document", b"")],
    "Unpack it": [
        zip_bytes({"register.csv": "a,b"}),
        zip_bytes({}),
        gzip.compress(b"a,b", mtime=0),
        b"Rar!\x1a\x07",
    ],
    "a Stata file": [b"<stata_dta><header>", b"\x72\x02\x01\x00\x05\x00"],
    "an SPSS file": [b"$FL2@(#) IBM SPSS STATISTICS"],
    "a very old Excel format": [biff(0x409, b"\0\0\x10\0\0\0")],
    "a web page with no table": [
        b"\r\n<HTML xmlns:x='urn:schemas-microsoft-com:office:excel'>",
        "<p>Please log in</p>".encode("utf-16"),
        b"<!DOCTYPE html>",
        b"MIME-Version: 1.0",
    ],
    "an XML file": [b'<?xml version="1.0"?><clients><client id="1"/></clients>'],
    "a JSON file": [b'[\n {"id": 1}]'],
    "a password": [
        xls_with(b"", settings=biff(0x2F, bytes(6))),
        _ods({"META-INF/manifest.xml": "<manifest:encryption-data/>"}),
        _zip_with_password(),
    ],
    "neither text nor a workbook": [random.Random(1).randbytes(3_000), b"a,b\n1,2\n" + bytes(512) + b"3,4\n"],
    "damaged or cut off": [
        xlsx_with("")[:-30],
        compound_bytes("EncryptedPackage", b""),
        b'\xef\xbb\xbf<?xml version="1.0"?>\n<?mso-application progid="Excel.Sheet"?><Workbook><Table>',
        b'<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><Workbook xmlns="x">&b;</Workbook>',
        b"<table><tr><td>id</td></tr><tr><td>1",
        xlsx_with('<row r="1"><c r="A1" t="s"><v>99</v></c></row>'),
        xlsx_with('<row r="1"><c r="1A"><v>1</v></c></row>'),
        xls_with(b"")[:2_000],
        _ods({"content.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}),
    ],
    "a rare kind of cell": [
        zip_bytes(parts_of(xlsb_bytes([])) | {"xl/worksheets/sheet1.bin": record(13, bytes(8))})
    ],
}


@pytest.mark.parametrize("cause", FILES)
def test_the_cause_is_named(refusal, cause):
    for content in FILES[cause]:
        assert cause in refusal(content)


@pytest.mark.parametrize("heading", ["PK", "BMI", "ID;Pays", "GIF", "<5 years", "[id]", "{id}", "TABLE"])
def test_a_heading_is_not_taken_for_a_signature(read, heading):
    assert rows_of(read(f"{heading},a,b\n1,2,3\n".encode())[0])[0] == [heading, "a", "b"]


@pytest.mark.parametrize("reader", [read_grids, lambda path: read_lines(path, bool)])
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("register", r'no such file.* Did you mean "register\.xlsx"\?'),
        ("register.xlsx/sheet", "no such file"),
        ("two\nlines\0", "no such file"),
        ("x" * 5_000, "Check its name"),
        (".", "It is a folder"),
        (os.devnull, "It is a device"),
        ("~$register.xlsx", "It is the lock file"),
    ],
    ids=lambda value: value[:20].replace("\0", ""),
)
def test_a_name_that_is_not_a_file_of_data(tmp_path, reader, name, cause):
    (tmp_path / "register.xlsx").write_bytes(xlsx_with(""))
    (tmp_path / "~$register.xlsx").write_bytes(b"\x05Nurse".ljust(165))
    with pytest.raises(UsefxError, match=rf"^Cannot read .*{cause}.*\Z"):
        reader(tmp_path / name)


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (PermissionError(errno.EACCES, "Permission denied"), "Close it in Excel"),
        (OSError(errno.EIO, "Input/output error"), "Input/output error. Check its name, or copy it"),
        (MemoryError(), "too little memory"),
    ],
)
def test_a_file_that_the_system_will_not_give(refusal, monkeypatch, error, cause):
    def fail(_):
        raise error

    monkeypatch.setattr(Path, "read_bytes", fail)
    assert cause in refusal(b"a,b")


def test_a_settings_file_in_an_unknown_alphabet(tmp_path):
    (tmp_path / "a").write_bytes("reason.беременность = pregnancy".encode("cp1251"))
    with pytest.raises(UsefxError, match="Save it as UTF-8"):
        read_lines(tmp_path / "a", bool)
