"""Doctor's checks of the way from a cell in Calc to the life table, on four made-up women."""

from pathlib import Path
from tempfile import TemporaryDirectory

from openpyxl import Workbook, load_workbook

from xl_usefx.errors import UsefxError
from xl_usefx.functions.declaration import ERROR_MARK
from xl_usefx.hosts.calc.extension.child import Child, NoAnswerError
from xl_usefx.hosts.calc.office import Office
from xl_usefx.hosts.finding import Finding
from xl_usefx.messages import Message, quoted
from xl_usefx.output import write_whole
from xl_usefx.reading.vocabulary.dates import DAY_ZERO
from xl_usefx.workbooks.saving import xlsx_bytes

INSTALL_AGAIN = Message("close-and-install", "Close Excel and LibreOffice, and run the installer again.")

_WOMEN = [("month", "status"), (1.0, "pregnancy"), (2.0, "user"), (2.0, "user"), (2.0, "user")]
_CALCULATION = Message("check-calculation", "Calculation")
_RATE = 25  # one of the four conceived in month 1
_RIGHT = Message(
    "trial-right",
    "NETRATE gives {rate} per 100 for one pregnancy among four made-up women. That is correct.",
    rate=_RATE,
)


def calculation_finding(python: Path) -> Finding:
    """Whether `python` answers a formula, when it is started as an add-in starts it."""
    values = [{"rows": _WOMEN, "height": len(_WOMEN)}, "pregnancy", 1.0]
    child = Child(str(python))
    try:
        rows = child.ask({"function": "NETRATE", "day_zero": DAY_ZERO.timetuple()[:3], "values": values})
    except NoAnswerError:
        fault = Message("python-silent", "{python} gives no answer to a formula.", python=python)
        return Finding(_CALCULATION, False, fault, INSTALL_AGAIN)
    finally:
        child.stop()
    return _judged(_CALCULATION, rows[0][0], INSTALL_AGAIN)


def cell_finding(office: Office) -> Finding:
    """Whether LibreOffice itself calculates a formula in an .xlsx."""
    check = Message("check-calc-cell", "A cell in Calc")
    book = Workbook()
    sheet = book.worksheets[0]
    for row in _WOMEN:
        sheet.append(list(row))
    sheet["D1"] = '=NETRATE(A1:B5,"pregnancy",1)'
    try:
        with TemporaryDirectory(prefix="usefx-", ignore_cleanup_errors=True) as name:
            trial = Path(name, "trial.xlsx")
            write_whole(trial, xlsx_bytes(book))
            saved = office.convert(trial, "xlsx", Path(name, "saved"))
            shown = load_workbook(saved, data_only=True).worksheets[0]["D1"].value
    except UsefxError as error:
        return Finding(
            check, False, error.message, Message("close-office", "Close LibreOffice, and try again.")
        )
    if str(shown).startswith(ERROR_MARK):
        return _judged(check, shown, INSTALL_AGAIN)
    remedy = Message(
        "enable-extension",
        "In LibreOffice, open Tools, Extensions, and check that xl_usefx is enabled. On Linux, "
        "also install python3-uno or libreoffice-pyuno. Then run the installer again.",
    )
    return _judged(check, shown, remedy)


def _judged(check: str, answer: object, remedy: str) -> Finding:
    if isinstance(answer, int | float) and abs(answer - _RATE) < 1e-9:
        return Finding(check, True, _RIGHT)
    fault = Message(
        "trial-wrong",
        "NETRATE gives {answer}, but the correct answer is {rate}.",
        answer=quoted(answer, 255),
        rate=_RATE,
    )
    return Finding(check, False, fault, remedy)
