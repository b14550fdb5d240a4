from dataclasses import replace
from datetime import date

import pytest

from tests.registers import register
from tests.said import refused
from xl_usefx import read_files, read_rows
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.study.sources import data_rows, examine_books


def template(file, *settings, name="clinic", rows=None):
    front = [["xl_usefx template", name], ["Format version", 1], *settings]
    sheets = {"Start": front, "Register" if name == "clinic" else "Data": rows or register()}
    return [replace(grid_of(cells), file=file, sheet=sheet) for sheet, cells in sheets.items()]


def written(path):
    path.parent.mkdir(exist_ok=True)
    path.write_text("month,status\n3,user\n4,other\n")
    return path


def test_a_file_is_called_by_its_folder_too_where_two_have_one_name(tmp_path):
    paths = [written(tmp_path / name) for name in ("a/x.csv", "b/x.csv", "y.csv")]
    study = read_files(paths)
    assert [table.grid.file for table in study.ledger.pool.tables] == [str(paths[0]), str(paths[1]), "y.csv"]
    assert (study.paths, read_files(str(paths[2])).women) == (tuple(paths), 2)
    with refused("file-twice"):
        read_files([paths[0], tmp_path / "b/../a/x.csv"])
    with refused("no-file"):
        read_files([])


def test_keywords_come_before_a_settings_file(tmp_path):
    (path := tmp_path / "settings.txt").write_text("exposure = whole\nconfidence = 0.9\n")
    settings = read_rows(register(), path, confidence=0.8).settings
    assert (settings.exposure, settings.confidence) == ("whole", 0.8)


def test_one_cell_is_no_table():
    with refused("one-cell"):
        data_rows([["a"]])
    assert [len(data_rows(rows)) for rows in ([["a", "b"]], [["a"], ["b"]])] == [1, 2]


def test_a_templates_choices_hold_unless_others_are_given():
    book = template("a.xlsx", ["Exposure", "whole"], ["Method", "Pill"])
    assert (examine_books([book], {}).settings.exposure, examine_books([book], {}).women) == ("whole", 4)
    assert examine_books([book], {"exposure": "half"}).settings.exposure == "half"
    assert examine_books([book], {"sheet": "Register"}).settings.exposure == "half"
    assert examine_books([book], {}).reading.unused_sheets == ()
    assert examine_books([book], {}, use_chosen_method=True).filter == "method=Pill"
    assert examine_books([book, template("b.xlsx", ["Exposure", "whole"])], {}, True).filter == ""


def test_pooled_templates_must_agree():
    whole, half, plain = (template(f"{word}.xlsx", ["Exposure", word]) for word in ("whole", "half", None))
    assert examine_books([plain, half], {}).settings.exposure == "half"
    assert examine_books([whole, half], {"exposure": "whole"}).settings.exposure == "whole"
    for books in ([whole, half], [plain, whole]):
        with refused("templates-differ", name="exposure"):
            examine_books(books, {})


@pytest.mark.parametrize(
    ("names", "each_row"), [(["clinic"], True), (["formulas"], False), (["clinic", "clinic"], False)]
)
def test_a_clinic_template_by_itself_counts_each_row_as_its_formulas_do(names, each_row):
    books = [
        template(f"{n}.xlsx", ["Cutoff date", date(2021, 6, 30)], name=name) for n, name in enumerate(names)
    ]
    assert examine_books(books, {}).settings.habit == (
        {"repeats": "no", "end_for_all": "no"} if each_row else {}
    )
