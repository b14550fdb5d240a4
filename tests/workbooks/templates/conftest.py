import subprocess

import ironcalc
import pytest
from openpyxl.utils.datetime import from_excel

from tests.workbooks.templates.books import values_of, without_values
from xl_usefx.workbooks.templates.clinic import book as clinic
from xl_usefx.workbooks.templates.parts import entry_sheet
from xl_usefx.workbooks.templates.visits import book as visits


@pytest.fixture(scope="session")
def office(soffice, tmp_path_factory):
    """office(*arguments) runs LibreOffice with no add-in. `office.profile` is its folder of settings."""

    def run(*arguments):
        command = [
            soffice,
            f"-env:UserInstallation={run.profile.as_uri()}",
            "--headless",
            *map(str, arguments),
        ]
        subprocess.run(command, check=True, capture_output=True, timeout=600)

    run.profile = tmp_path_factory.mktemp("profile")
    return run


@pytest.fixture(scope="session")
def converted(office, tmp_path_factory):
    """converted({name: bytes}, kind) gives the files that LibreOffice saves, by name."""

    def convert(books, kind):
        folder = tmp_path_factory.mktemp("books")
        for name, content in books.items():
            (folder / f"{name}.xlsx").write_bytes(content)
        office("--convert-to", kind, "--outdir", folder / "saved", *folder.glob("*.xlsx"))
        return {name: folder / "saved" / f"{name}.{kind}" for name in books}

    return convert


@pytest.fixture(
    scope="session",
    params=[pytest.param(engine, marks=pytest.mark.slow) for engine in ("IronCalc", "LibreOffice")],
)
def recalculated(request, tmp_path_factory):
    """recalculated({name: bytes}) gives the values that an engine calculates from the formulas alone."""

    def recalculate(books):
        bare = {name: without_values(content) for name, content in books.items()}
        if request.param == "IronCalc":
            return {
                name: _by_ironcalc(each, tmp_path_factory.mktemp("ironcalc")) for name, each in bare.items()
            }
        files = request.getfixturevalue("converted")(bare, "xlsx")
        return {name: values_of(file.read_bytes()) for name, file in files.items()}

    return recalculate


def _by_ironcalc(content, folder):
    (folder / "book.xlsx").write_bytes(content)
    model = ironcalc.load_from_xlsx(str(folder / "book.xlsx"), "en", "UTC")
    model.evaluate()
    book = values_of(content)
    for place, row, column in model.get_all_cells():
        if model.get_cell_formula(place, row, column):
            cell, value = book.worksheets[place].cell(row, column), model.get_cell_value(place, row, column)
            cell.value = None if value == "" else value
            if isinstance(value, float) and cell.is_date:
                cell.value = from_excel(value)
    return book


@pytest.fixture(scope="module")
def short_register():
    """A register that grows by 100 rows is quicker to build, and has the same formulas."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(clinic, "WOMEN", 100)
        patch.setattr(visits, "VISITS", 100)
        patch.setattr(entry_sheet, "_SPARE_ROWS", 100)
        yield
