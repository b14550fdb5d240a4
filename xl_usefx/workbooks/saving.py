"""A workbook as the bytes of an .xlsx, and as a PDF."""

import re
import subprocess
from collections.abc import Mapping
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.workbook import Workbook
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.constants import ARC_CORE
from openpyxl.xml.functions import tostring

from xl_usefx.errors import UsefxError
from xl_usefx.libreoffice import find_soffice
from xl_usefx.messages import Message, sentences
from xl_usefx.workbooks.chart_values import copy_cells_into
from xl_usefx.workbooks.sheet_xml import Stored, sheet_xml

_TIME_OF_WRITING = re.compile(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>")
_PDF_SECONDS = 600
_BY_HAND = Message(
    "pdf-by-hand", "To make the PDF yourself, open the workbook and choose File, Save As, PDF."
)


def xlsx_bytes(workbook: Workbook, stored: Mapping[str, Stored] | None = None) -> bytes:
    """It holds no time of writing, so the same workbook always gives the same bytes.

    `stored` has the values of the formulas, by sheet: see `stored_bytes`.
    """
    content = BytesIO()
    with _Undated(content, "w") as archive:
        _Writer(workbook, archive, stored).write_data()
    return content.getvalue()


class _Undated(ZipFile):
    def writestr(self, name: Any, part: Any, *_: object) -> None:
        if name == ARC_CORE:
            part = _TIME_OF_WRITING.sub(b"", part)
        super().writestr(ZipInfo(name), part, ZIP_DEFLATED)


class _Writer(ExcelWriter):
    """openpyxl's writer, with our own cells, and with values in the charts."""

    _archive: ZipFile
    _charts: list[Any]

    def __init__(self, workbook: Workbook, archive: ZipFile, stored: Mapping[str, Stored] | None) -> None:
        super().__init__(workbook, archive)
        self._stored = stored

    def write_worksheet(self, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts, ws._drawing.images = ws._charts, ws._images
        self._add(ws, sheet_xml(ws, self._stored[ws.title] if self._stored else None))

    def _write_charts(self) -> None:
        for chart in self._charts:
            tree = chart._write()
            copy_cells_into(tree, self.workbook, self._stored or {})
            self._add(chart, tostring(tree))

    def _add(self, part: Any, xml: bytes) -> None:
        self._archive.writestr(part.path[1:], xml)
        self.manifest.append(part)


def pdf_bytes(xlsx: bytes) -> bytes:
    """Print a workbook with LibreOffice, in a profile of its own so that an open window is not disturbed."""
    soffice = find_soffice()
    if soffice is None:
        raise UsefxError(
            sentences(
                Message("pdf-needs-libreoffice", "A PDF needs LibreOffice, which was not found."), _BY_HAND
            )
        )
    try:
        with TemporaryDirectory(prefix="usefx-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
            (folder / "book.xlsx").write_bytes(xlsx)
            profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
            command = [str(soffice), profile, "--headless", "--convert-to", "pdf", "book.xlsx"]
            subprocess.run(command, cwd=folder, capture_output=True, check=True, timeout=_PDF_SECONDS)
            return (folder / "book.pdf").read_bytes()
    except (OSError, subprocess.SubprocessError):
        raise UsefxError(
            sentences(Message("pdf-failed", "LibreOffice could not make the PDF."), _BY_HAND)
        ) from None
