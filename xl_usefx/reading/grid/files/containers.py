"""Which kind of workbook, if any, a zip archive or a compound file holds."""

import struct
import zipfile
import zlib
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message
from xl_usefx.reading.grid.files import signatures
from xl_usefx.reading.grid.files.archive import Archive
from xl_usefx.reading.grid.files.ods import survey_ods
from xl_usefx.reading.grid.files.signatures import not_read
from xl_usefx.reading.grid.files.survey import BookSurvey
from xl_usefx.reading.grid.files.xlsb import survey_xlsb
from xl_usefx.reading.grid.files.xlsx import survey_xlsx

# What the standard library, olefile and our own searches raise on bytes that make no sense.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(ParseError, ExpatError, struct.error, LookupError, ValueError, OverflowError, TypeError),
)


def survey_of(content: bytes) -> BookSurvey:
    try:
        if content.startswith(signatures.COMPOUND):
            from xl_usefx.reading.grid.files.xls import survey_xls  # only this needs olefile

            return survey_xls(content)
        archive = Archive(content)
        survey = _survey_archive(archive)
        archive.check_the_rest()
    except UsefxError:
        raise
    except _DAMAGE:
        raise signatures.damaged() from None
    return survey


def _survey_archive(archive: Archive) -> BookSurvey:
    if "META-INF/manifest.xml" in archive:
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise signatures.has_password()
        if b"opendocument.spreadsheet" not in archive.read("mimetype"):
            raise not_read(signatures.DOCUMENT, signatures.COPY_OUT)
        return survey_ods(archive)
    if "Index/Document.iwa" in archive:
        raise not_read(Message("is-apple", "It is an Apple Numbers or Pages file."), signatures.EXPORT)
    if "_rels/.rels" not in archive:
        if "[Content_Types].xml" in archive:
            raise signatures.damaged()
        raise not_read(Message("is-zip", "It is a zip archive."), signatures.UNPACK)
    main_part = next(iter(archive.links("", "officeDocument").values()), "")
    if main_part.startswith("word/"):
        raise not_read(signatures.WORD, signatures.COPY_OUT)
    if not main_part or main_part.startswith(("ppt/", "visio/")):
        raise not_read(signatures.DOCUMENT, signatures.COPY_OUT)
    return (survey_xlsb if main_part.endswith(".bin") else survey_xlsx)(archive, main_part)
