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
from tests.said import refused, saying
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
    "file-empty": [b"", b" \r\n\r\n", b"\xef\xbb\xbf", b"\xff\xfe", bytes(5_000)],
    "is-pdf": [b"%PDF-1.7\n1 0 obj"],
    "is-picture": [b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff\xe0", b"GIF89a", b"II*\0", b"BM6\0\x0c\0\0\0\0\x006"],
    "is-word": [_office("word/document.xml"), compound_bytes("WordDocument", b""), rb"{\rtf1\ansi"],
    "is-document": [
        _office("ppt/presentation.xml"),
        _ods({"mimetype": "application/vnd.oasis.opendocument.text"}),
    ],
    "is-other-compound": [compound_bytes("PowerPoint Document", b"")],
    "unpack-it": [
        zip_bytes({"register.csv": "a,b"}),
        zip_bytes({}),
        gzip.compress(b"a,b", mtime=0),
        b"Rar!\x1a\x07",
    ],
    "is-stata": [b"<stata_dta><header>", b"\x72\x02\x01\x00\x05\x00"],
    "is-spss": [b"$FL2@(#) IBM SPSS STATISTICS"],
    "is-old-excel": [biff(0x409, b"\0\0\x10\0\0\0")],
    "page-without-table": [
        b"\r\n<HTML xmlns:x='urn:schemas-microsoft-com:office:excel'>",
        "<p>Please log in</p>".encode("utf-16"),
        b"<!DOCTYPE html>",
        b"MIME-Version: 1.0",
    ],
    "is-xml": [b'<?xml version="1.0"?><clients><client id="1"/></clients>'],
    "is-json": [b'[\n {"id": 1}]'],
    "password-needed": [xls_with(b"", settings=biff(0x2F, bytes(6)))],
    "has-password": [
        _ods({"META-INF/manifest.xml": "<manifest:encryption-data/>"}),
        _zip_with_password(),
    ],
    "not-text": [random.Random(1).randbytes(3_000), b"a,b\n1,2\n" + bytes(512) + b"3,4\n"],
    "is-damaged": [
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
    "is-rare-xlsb": [
        zip_bytes(parts_of(xlsb_bytes([])) | {"xl/worksheets/sheet1.bin": record(13, bytes(8))})
    ],
}


@pytest.mark.parametrize("cause", FILES)
def test_the_cause_is_named(refusal, cause):
    for content in FILES[cause]:
        assert refusal(content) == saying(cause)


@pytest.mark.parametrize("heading", ["PK", "BMI", "ID;Pays", "GIF", "<5 years", "[id]", "{id}", "TABLE"])
def test_a_heading_is_not_taken_for_a_signature(read, heading):
    assert rows_of(read(f"{heading},a,b\n1,2,3\n".encode())[0])[0] == [heading, "a", "b"]


@pytest.mark.parametrize("reader", [read_grids, lambda path: read_lines(path, bool)])
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("register", saying("no-such-file", "did-you-mean", word="register.xlsx")),
        ("register.xlsx/sheet", saying("no-such-file")),
        ("two\nlines\0", saying("no-such-file")),
        ("x" * 5_000, saying("file-system-error")),
        (".", saying("is-folder")),
        (os.devnull, saying("is-device")),
        ("~$register.xlsx", saying("is-lock-file")),
    ],
    ids=lambda value: str(value)[:20].replace("\0", ""),
)
def test_a_name_that_is_not_a_file_of_data(tmp_path, reader, name, cause):
    (tmp_path / "register.xlsx").write_bytes(xlsx_with(""))
    (tmp_path / "~$register.xlsx").write_bytes(b"\x05Nurse".ljust(165))
    with refused(cause) as refusal:
        reader(tmp_path / name)
    assert refusal.value == saying("cannot-read")
    assert "\n" not in refusal.value.message


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (PermissionError(errno.EACCES, "Permission denied"), saying("file-locked")),
        (OSError(errno.EIO, "Input/output error"), saying("file-system-error", why="Input/output error")),
        (MemoryError(), saying("file-past-memory")),
    ],
)
def test_a_file_that_the_system_will_not_give(refusal, monkeypatch, error, cause):
    def fail(_):
        raise error

    monkeypatch.setattr(Path, "read_bytes", fail)
    assert refusal(b"a,b") == cause


def test_a_settings_file_in_an_unknown_alphabet(tmp_path):
    (tmp_path / "a").write_bytes("reason.беременность = pregnancy".encode("cp1251"))
    with refused("text-not-utf8"):
        read_lines(tmp_path / "a", bool)
