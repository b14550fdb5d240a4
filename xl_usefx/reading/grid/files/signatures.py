"""What a file is, from its first bytes, and what to do with one that we do not read."""

import re

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, sentences

ZIP = (b"PK\x03\x04", b"PK\x05\x06")
COMPOUND = b"\xd0\xcf\x11\xe0"  # .xls, .doc, and any Office file with a password

COPY_OUT = Message(
    "copy-table-out", "Give the workbook or CSV file that it was made from, or put its table in a workbook."
)
EXPORT = Message("export-data", "Export the data from its program as CSV or .xlsx.")
SAVE_AGAIN = Message("save-as-xlsx", "Open it in Excel or LibreOffice and save it as .xlsx.")
UNPACK = Message("unpack-it", "Unpack it, and give the workbook or CSV file that is inside.")

COMPRESSED = Message("is-compressed", "It is a compressed archive.")
DOCUMENT = Message("is-document", "It is a document, not a spreadsheet.")
WORD = Message("is-word", "It is a Word document.")
IS_STATA = Message("is-stata", "It is a Stata file.")
IS_SPSS = Message("is-spss", "It is an SPSS file.")

_LABELLED = {"dta": rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\0", "sav": rb"\$FL[23]"}

# Each is long or odd enough that no heading starts with it: "BMI" is no picture, "ID;Pays" no SYLK.
_OTHER_FILES = (
    (rb"\s*%PDF-", Message("is-pdf", "It is a PDF."), COPY_OUT),
    (
        rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBP",
        Message("is-picture", "It is a picture."),
        COPY_OUT,
    ),
    (rb"\0\0\0.ftyp", Message("is-video", "It is a picture or a video."), COPY_OUT),
    (rb"\{\\rtf", WORD, COPY_OUT),
    (rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY", COMPRESSED, UNPACK),
    (_LABELLED["dta"], IS_STATA, EXPORT),
    (_LABELLED["sav"], IS_SPSS, EXPORT),
    (rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}", Message("is-sas", "It is a SAS file."), EXPORT),
    (rb"\0\x01\0\0Standard (Jet|ACE)", Message("is-access", "It is an Access or Epi Info database."), EXPORT),
    (rb"SQLite format 3\0", Message("is-sqlite", "It is an SQLite database."), EXPORT),
    (
        rb"[\x03\x30\x83\x8b].[\x01-\x0c][\x01-\x1f].{3}\0",
        Message("is-dbase", "It is a dBase file."),
        SAVE_AGAIN,
    ),
    (
        rb"\x09[\0\x02\x04\x08][\x04-\x10]\0\0",
        Message("is-old-excel", "It is in a very old Excel format."),
        SAVE_AGAIN,
    ),
    (
        rb"ID;P(WXL|CALC|SCALC)|TABLE\r?\n0,1\r?\n",
        Message("is-sylk", "It is a SYLK or DIF file."),
        SAVE_AGAIN,
    ),
    (
        rb"L\0\0\0\x01\x14\x02\0",
        Message("is-shortcut", "It is a shortcut."),
        Message("give-the-target", "Give the file that it points to."),
    ),
)
_XML_SPREADSHEET = re.compile(rb"(<[?!].*)?<(\w+:)?Workbook[\s>]", re.DOTALL)
_WEB_PAGE = re.compile(
    rb"(<[?!].*)?<(html|head|body|meta|style|link|title|table|div|center|h[1-6]|p|b|br|font|span)[\s>/]|<!doctype html",
    re.DOTALL | re.IGNORECASE,
)
_MARKUP = (
    (rb"<\?xml.*office:document", Message("is-flat-ods", "It is a flat OpenDocument file."), SAVE_AGAIN),
    (rb"<\?xml", Message("is-xml", "It is an XML file."), EXPORT),
    (rb'(\[\s*)?\{\s*"', Message("is-json", "It is a JSON file."), EXPORT),
)
_HEAD_BYTES = 4_096


class EncryptedError(UsefxError):
    """An Excel workbook that a password would open."""


def may_be_workbook(content: bytes) -> bool:
    return content.startswith((*ZIP, COMPOUND))


def labelled_kind(content: bytes) -> str | None:
    """The usual extension of a Stata or SPSS file."""
    return next((kind for kind, pattern in _LABELLED.items() if re.match(pattern, content)), None)


def refuse_other_files(content: bytes) -> None:
    _refuse(content[:_HEAD_BYTES], _OTHER_FILES, re.DOTALL)


def is_xml_spreadsheet(utf8: bytes) -> bool:
    return bool(_XML_SPREADSHEET.match(utf8[:_HEAD_BYTES].lstrip()))


def is_web_page(utf8: bytes) -> bool:
    return bool(_WEB_PAGE.match(utf8[:_HEAD_BYTES].lstrip()))


def is_web_archive(content: bytes) -> bool:
    return content[:_HEAD_BYTES].lstrip().lower().startswith(b"mime-version:")


def declared_encoding(content: bytes) -> str | None:
    """The encoding that a web page or an XML file states."""
    declared = re.match(
        rb"""\s*<.*?\b(?:charset|encoding)=["']?([\w-]+)""", content[:_HEAD_BYTES], re.DOTALL | re.IGNORECASE
    )
    return declared[1].decode() if declared else None


def refuse_markup(utf8: bytes) -> None:
    _refuse(utf8[:_HEAD_BYTES].lstrip(), _MARKUP, re.DOTALL | re.IGNORECASE)


def not_read(what: str, remedy: str) -> UsefxError:
    return UsefxError(sentences(what, remedy))


def damaged() -> UsefxError:
    return not_read(
        Message("is-damaged", "It is damaged or cut off."),
        Message("copy-again", "Copy or download it again, or open it in Excel and save it under a new name."),
    )


def encrypted() -> EncryptedError:
    return EncryptedError(has_password().message)


def has_password() -> UsefxError:
    return not_read(
        Message("has-password", "It is protected by a password."),
        Message("save-without-password", "Open it, and save a copy that has no password."),
    )


def _refuse(head: bytes, kinds: tuple[tuple[bytes, str, str], ...], flags: re.RegexFlag) -> None:
    for pattern, what, remedy in kinds:
        if re.match(pattern, head, flags):
            raise not_read(what, remedy)
