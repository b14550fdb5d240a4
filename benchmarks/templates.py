"""The templates clinic and visits, full, in LibreOffice, beside the same cells as plain values."""

import subprocess
from datetime import date, timedelta
from io import BytesIO
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import perf_counter

from openpyxl import load_workbook

from xl_usefx.libreoffice import find_soffice
from xl_usefx.study.paper_example import made_up_register
from xl_usefx.study.sources import read_rows
from xl_usefx.workbooks.saving import xlsx_bytes
from xl_usefx.workbooks.templates.clinic.book import WOMEN
from xl_usefx.workbooks.templates.names import template_bytes
from xl_usefx.workbooks.templates.visits.book import VISITS

_MOST_TIMES = 3
# Each run takes several copies, so that little of its time is LibreOffice starting.
_COPIES, _RUNS = 3, 3
_ALWAYS_RECALCULATE = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item></oor:items>"""

# Types a woman's next visit in the last row, after all has been calculated, and reads the screen after each cell.
_TYPING = """<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1"
script:language="StarBasic">Sub Main
  Dim hidden(0) As New com.sun.star.beans.PropertyValue
  hidden(0).Name = "Hidden" : hidden(0).Value = True
  book = StarDesktop.loadComponentFromURL("{folder}/log.xlsx", "_blank", 0, hidden())
  sheet = book.Sheets.getByName("Visits")
  entries = Array("MADE-UP-1700", "45100", "Revisit", "DMPA-IM", "1")
  Open "{folder}/ticks.txt" For Output As #1
  For run = 1 To {runs}
    sheet.getCellRangeByPosition(0, {row}, 4, {row}).clearContents(7)
    began = GetSystemTicks()
    book.calculateAll()
    Print #1, GetSystemTicks() - began
    For column = 0 To 4
      began = GetSystemTicks()
      sheet.getCellByPosition(column, {row}).Formula = entries(column)
      screen = sheet.getCellRangeByPosition(0, {row} - 30, 13, {row}).DataArray
      Print #1, GetSystemTicks() - began
    Next
  Next
  Print #1, screen(30)(12)
  Close #1
  book.close(True)
End Sub</script:module>"""


def measure() -> list[tuple[str, str, str, bool]]:
    log = _full_log()
    return [
        _beside_plain_values(f"clinic template, {WOMEN - 1:,} women", _full_template()),
        _beside_plain_values(f"visits template, {VISITS - 1:,} visits", log),
        _typing(log),
    ]


def _typing(log: bytes) -> tuple[str, str, str, bool]:
    work = f"visits template, {VISITS - 1:,} visits: typing a cell of a further one in LibreOffice"
    target = "on average, under a fifth of recalculating all"
    soffice = find_soffice()
    if soffice is None:
        return work, target, "LibreOffice is not installed", False
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "log.xlsx").write_bytes(log)
        office = [str(soffice), f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
        subprocess.run([*office, "--terminate_after_init"], capture_output=True, check=True)
        macro = _TYPING.format(folder=folder.as_uri(), row=VISITS, runs=_RUNS)
        (folder / "profile/user/basic/Standard/Module1.xba").write_text(macro)
        subprocess.run([*office, "macro:///Standard.Module1.Main"], capture_output=True, check=True)
        *ticks, due = map(int, (folder / "ticks.txt").read_text().split())
    assert due == 45100 + 91
    whole, *cells = (min(ticks[step::6]) / 1000 for step in range(6))
    each = sum(cells) / len(cells)
    measured = (
        f"{each / whole:.2f} times ({each:.2f} s against {whole:.1f} s; the slowest cell {max(cells):.2f} s)"
    )
    return work, target, measured, each < whole / 5


def _beside_plain_values(what: str, live: bytes) -> tuple[str, str, str, bool]:
    work = f"{what}: load, recalculate and save in LibreOffice"
    target = f"under {_MOST_TIMES} times plain values"
    soffice = find_soffice()
    if soffice is None:
        return work, target, "LibreOffice is not installed", False
    plain = xlsx_bytes(load_workbook(BytesIO(live), data_only=True))
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "profile/user").mkdir(parents=True)
        (folder / "profile/user/registrymodifications.xcu").write_text(_ALWAYS_RECALCULATE)
        runs = [[_seconds(soffice, folder, content) for content in (live, plain)] for _ in range(_RUNS)]
    ours, theirs = map(min, zip(*runs, strict=True))
    measured = f"{ours / theirs:.1f} times ({ours:.1f} s against {theirs:.1f} s)"
    return work, target, measured, ours < _MOST_TIMES * theirs


def _full_template() -> bytes:
    """One woman short of full, since a full register grows."""
    headings, *women = made_up_register()
    rows = [[f"MADE-UP-{number}", *women[number % len(women)][1:]] for number in range(WOMEN - 1)]
    return template_bytes("clinic", fill=read_rows([headings, *rows]))


def _full_log() -> bytes:
    """Made-up women, of whom one starts each day. Most come back for an injection a few times."""
    chance, visits = Random(1), []
    for number in range(VISITS // 2):
        method = chance.choice(["DMPA-IM", "DMPA-IM", "Jadelle"])
        for again in range(1 if method == "Jadelle" else chance.randint(1, 6)):
            day = date(2018, 1, 1) + timedelta(number + 92 * again)
            about = [None, None] if again else [chance.randint(15, 40), "Yes"]
            visits.append([day, f"MADE-UP-{number}", method, *about])
    headings = ["Visit date", "ID", "Method", "Age", "Consent to calls"]
    return template_bytes("visits", fill=read_rows([headings, *sorted(visits)[: VISITS - 1]]))


def _seconds(soffice: Path, folder: Path, content: bytes) -> float:
    files = [folder / f"copy-{number}.xlsx" for number in range(_COPIES)]
    for file in files:
        file.write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [str(soffice), profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved"]
    began = perf_counter()
    subprocess.run([*command, *map(str, files)], cwd=folder, capture_output=True, check=True)
    return (perf_counter() - began) / _COPIES
