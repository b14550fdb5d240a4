"""The WHO trial, saved again in every form that is read, gives the rates of the clean file."""

import csv
import io
from datetime import date

import pytest
from click.testing import CliRunner

from tests.reading.grid.files.samples import converted, saved, workbook_of
from tests.reading.grid.files.xlsb_writer import xlsb_bytes
from xl_usefx.cli import usefx

TITLE = ["Essai de deux stérilets, São João; données réelles"]
ENCODINGS = [
    "utf-8",
    "utf-8-sig",
    "utf-16",
    "utf-16-le",
    "utf-16-be",
    "utf-32",
    "cp1252",
    "cp850",
    "mac-roman",
]
EPOCHS = {"1900": date(1899, 12, 30), "1904": date(1904, 1, 1)}


def _rates(path):
    result = CliRunner().invoke(
        usefx, ["rates", str(path), "--by", "Device", "--at", "12,24,36", "--format", "csv"]
    )
    assert result.exit_code == 0, result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def clean(real):
    rates = _rates(real / "who-iud-trial.csv")
    first = next(csv.DictReader(io.StringIO(rates)))
    assert (first["measure"], float(first["rate"])) == ("continuation", pytest.approx(84.613361))
    return rates


@pytest.fixture(scope="module")
def rows(real):
    with (real / "who-iud-trial.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


@pytest.fixture(scope="module")
def trial_workbooks(rows, soffice, tmp_path_factory):
    """trial_workbooks["xls"]["dates 1904"]. Dates are date cells, or plain numbers that need the epoch."""
    originals, binary = {}, {}
    for year, epoch in EPOCHS.items():
        dates = [rows[0]] + [[int(row[0]), row[1], *map(_date, row[2:5]), row[5] or None] for row in rows[1:]]
        numbers = [[(cell - epoch).days if isinstance(cell, date) else cell for cell in row] for row in dates]
        for name, cells in {f"dates {year}": dates, f"numbers {year}": numbers}.items():
            originals[name] = saved(workbook_of(cells, epoch_1904=year == "1904"))
            binary[name] = xlsb_bytes(cells, epoch_1904=year == "1904")
    folder = tmp_path_factory.mktemp("trial")
    again = {kind: converted(soffice, folder, originals, kind) for kind in ("xlsm", "xls", "ods")}
    return {"xlsx": originals, "xlsb": binary, **again}


def _date(text):
    return date.fromisoformat(text) if text else None


def _text(rows, **style):
    text = io.StringIO(newline="")
    csv.writer(text, **style).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_encodings_and_delimiters(rows, clean, tmp_path, encoding, delimiter):
    """The groups get accented names, which must come out as they went in."""
    line_end = "\r" if encoding == "mac-roman" else "\r\n"
    text = _text([TITLE, [], *rows], delimiter=delimiter, lineterminator=line_end)
    (tmp_path / "trial.csv").write_bytes(text.replace("Type ", "Modèle ").encode(encoding))
    assert _rates(tmp_path / "trial.csv") == clean.replace("Type ", "Modèle ")


@pytest.mark.parametrize(
    "write",
    [
        pytest.param(lambda rows: "sep=;\r\n" + _text(rows, delimiter=";"), id="sep line"),
        pytest.param(lambda rows: _text(rows, quoting=csv.QUOTE_ALL, lineterminator="\n"), id="all quoted"),
        pytest.param(lambda rows: _text([f'="{cell}"' for cell in row] for row in rows), id="kept as text"),
        pytest.param(lambda rows: _text(rows).replace("Last visit", '"Last\nvisit"'), id="wrapped heading"),
        pytest.param(lambda rows: _text(rows) + ",,,,,\r\n" * 500 + "\x1a", id="padded"),
    ],
)
def test_other_habits_of_text(rows, clean, tmp_path, write):
    (tmp_path / "trial.xls").write_bytes(write(rows).encode())
    assert _rates(tmp_path / "trial.xls") == clean


@pytest.mark.parametrize("cells", ["dates", "numbers"])
@pytest.mark.parametrize("year", EPOCHS)
@pytest.mark.parametrize("kind", ["xlsx", "xlsm", "xls", "xlsb", "ods"])
def test_workbooks_and_date_systems(trial_workbooks, clean, tmp_path, kind, year, cells):
    path = tmp_path / f"trial.{kind}"
    path.write_bytes(trial_workbooks[kind][f"{cells} {year}"])
    assert _rates(path) == clean
