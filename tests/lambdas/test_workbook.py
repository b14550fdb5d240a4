"""The workbook as a file: what it stores, what --fill puts in it, and reading it back."""

import re
from datetime import date, timedelta
from io import BytesIO
from math import nan
from pathlib import Path
from xml.etree.ElementTree import canonicalize, fromstring
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook
from openpyxl.utils import range_boundaries

from benchmarks.engines import Formulon, IronCalc
from tests.lambdas.comparing import (
    DATA,
    ask,
    assert_same,
    changed,
    made_up_register,
    with_column,
    without,
    workbook,
)
from tests.said import refused, saying
from xl_usefx import read_files, read_rows
from xl_usefx.cli import usefx
from xl_usefx.functions import FUNCTIONS
from xl_usefx.lambdas import filling
from xl_usefx.lambdas.filling import plain_table
from xl_usefx.lambdas.workbook import formulas_bytes
from xl_usefx.messages import speaking

READY = Path(__file__).parents[2] / "templates" / "formulas.xlsx"
HELD = """LIFETABLE TALLY NETRATE GROSSRATE CONTINUATION GREENWOOD_SE NETRATE_SE NETRATE_CI GROSSRATE_CI
    CONTINUATION_CI CONTINUATION_RANGE LIKELY_CONTINUATION MEDIAN_USE PEARL PEARL_CI ORDINALMONTH"""


def parts_of(content):
    with ZipFile(BytesIO(content)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist() if "docProps" not in name}


def test_the_ready_copy_is_what_the_generator_makes():
    kept, made = parts_of(READY.read_bytes()), parts_of(workbook())
    differing = [part for part in made if canonicalize(kept.get(part, "<a/>")) != canonicalize(made[part])]
    assert not differing, "Run: python templates/regenerate.py"


def test_each_function_has_its_declared_arguments_and_help():
    names = load_workbook(BytesIO(workbook())).defined_names
    assert {name for name in names if not name.startswith("ufx.")} == {*HELD.split(), "USEFX_VERSION"}
    for name in FUNCTIONS.keys() & names.keys():
        declared = "".join(
            f"_xl{'op' if each.optional else 'pm'}.{each.name}," for each in FUNCTIONS[name].arguments
        )
        assert names[name].attr_text.startswith(f"_xlfn.LAMBDA({declared}ufx.")
        assert names[name].comment == FUNCTIONS[name].help


def test_every_name_is_a_function_that_refers_to_no_cell():
    for name in load_workbook(BytesIO(workbook())).defined_names.values():
        assert name.attr_text.startswith("_xlfn.LAMBDA(")
        assert "!" not in re.sub(r'"[^"]*"', "", name.attr_text)


def test_every_formula_is_marked_as_one_that_spills():
    parts = parts_of(workbook())
    cells = re.findall(r"<c ([^>]*)><f([^>]*)>", "".join(parts.values()))
    assert len(cells) > len(HELD.split())
    assert all('cm="1"' in cell and 't="array"' in formula for cell, formula in cells)
    for part in ("[Content_Types].xml", "xl/_rels/workbook.xml.rels"):
        assert sum("metadata.xml" in str(link.attrib) for link in fromstring(parts[part])) == 1
    assert fromstring(parts["xl/metadata.xml"])[0][0].get("name") == "XLDAPR"


def recalculated(kind, content):
    """A function from sheet, row and column to what an engine makes of that cell."""
    book = kind.loaded(content)
    if kind is IronCalc:
        book.evaluate()
        return lambda *place: kind.value(book, *place)
    book.recalc()
    return lambda *place: kind.plain(book.get_value(*place))


def without_stored_values(content):
    """So that an engine which did not calculate could not pass."""
    copy = BytesIO()
    with ZipFile(BytesIO(content)) as source, ZipFile(copy, "w") as target:
        for name in source.namelist():
            target.writestr(
                name,
                re.sub(rb"(</f><v>)[^<]*", rb"\g<1>-1", source.read(name).replace(b't="e" cm', b't="n" cm')),
            )
    return copy.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize("kind", [IronCalc, Formulon])
@pytest.mark.parametrize("filled", [False, True])
def test_an_engine_loads_the_file_and_gets_the_stored_values(kind, filled):
    study = read_rows(made_up_register(1), "cutoff=2023-09-30; exposure=whole; confidence=0.9")
    content = formulas_bytes(study) if filled else READY.read_bytes()
    value_at = recalculated(kind, without_stored_values(content))
    stored, compared = load_workbook(BytesIO(content), data_only=True), 0
    for number, sheet in enumerate(load_workbook(BytesIO(content))):
        for area in sheet.array_formulae.values():
            left, top, right, bottom = range_boundaries(area)
            places = [(row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)]
            expected = [stored[sheet.title].cell(*place).value for place in places]
            got = [value_at(number, row - 1, column - 1) for row, column in places]
            assert_same([got], [[{None: "", "#N/A": nan}.get(cell, cell) for cell in expected]], area)
            compared += 1
    assert compared > len(HELD.split())


ROWS = made_up_register(2, 40)
LOG = [["id", "visit date", "method"]]
LOG += [
    [n, date(2021, 1, 4) + timedelta(9 * n + 91 * visit), "DMPA"]
    for n in range(20)
    for visit in range(1 + n % 6)
]
SHAPES = {
    "a register": (ROWS, {}, "start"),
    "dates as text": (
        [[str(cell) if isinstance(cell, date) else cell for cell in row] for row in ROWS],
        {},
        "start",
    ),
    "a cutoff": (ROWS, {"cutoff": "2022-06-30"}, "start"),
    "no last seen": (
        without([row for row in ROWS if row[5] or not row[6]], "last_seen"),
        {"cutoff": "2024-01-01"},
        "start",
    ),
    "mistakes": (
        changed(changed(ROWS, 3, start="soon"), 4, stop=date(2023, 6, 1), reason="?"),
        {"strict": False},
        "start",
    ),
    "a reason of its own": (ROWS, {"reason": {"removal": "own"}}, "start"),
    "a month and year": (changed(ROWS, 2, stop="2021-07", reason="other"), {}, "status"),
    "a visit log": (LOG, {}, "status"),
    "weights": (with_column(ROWS, "weight", lambda number, _: 1 + number % 3), {}, "user"),
    "late entry": (
        [["month", "status", "entry"], [9, "user", 0], [8, "other", 3], [4, "other", 0]],
        {},
        "late_entrants",
    ),
    "counts": ([["month", "user", "Husband came back"], [1, 5, 2], [2, 9, 1]], {}, "other"),
}


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_data_of_any_shape_is_filled_in_as_a_table_that_the_formulas_read(engine, shape):
    rows, settings, heading = SHAPES[shape]
    study = read_rows(rows, **settings)
    table = plain_table(study)
    assert heading in table.rows[0]
    engine.fill(table.rows)
    expected = [[100 * rate] for rate in study.life_table().continuation().rate.tolist()]
    months = [[month] for month in range(1, len(expected) + 1)]
    assert_same(
        ask(engine, "CONTINUATION", DATA, months, None, table.cutoff and f"cutoff={table.cutoff}"), expected
    )


def test_a_filled_register_keeps_those_never_followed_up(engine):
    engine.fill(ROWS)
    expected = ask(engine, "CONTINUATION_RANGE", DATA)
    engine.fill(plain_table(read_rows(ROWS)).rows)
    assert_same(ask(engine, "CONTINUATION_RANGE", DATA), expected)


def test_a_fill_that_loses_who_is_out_of_sight_says_so():
    assert plain_table(read_rows(ROWS)).gives_range
    table = plain_table(read_rows(ROWS, out_of_sight=60))
    assert not table.gives_range
    assert table.about == saying("fill-range-differs")


def test_filling_says_what_is_lost_and_holds_only_the_chosen(monkeypatch):
    assert plain_table(read_rows(SHAPES["counts"][0])).about == saying(
        "fill-own-reasons", own="Husband came back"
    )
    assert plain_table(
        read_rows(with_column(ROWS, "v005", lambda number, _: 900_000 + number))
    ).about == saying("fill-errors-differ")
    assert not plain_table(read_rows(with_column(ROWS, "cluster", lambda number, _: number % 5))).gives_errors
    assert plain_table(read_rows(SHAPES["weights"][0])).gives_errors
    headings, *rows = plain_table(read_rows(ROWS).where("method=IUD")).rows
    assert {row[headings.index("method")] for row in rows} == {"IUD"}
    with refused("fill-no-women"):
        plain_table(read_rows(ROWS).where("method=IUD; method=Pill"))
    monkeypatch.setattr(filling, "MOST_WOMEN", 10)
    assert plain_table(read_rows(ROWS)).rows[0][:2] == ["month", "user"]


@pytest.mark.slow
def test_a_fill_from_several_episodes_of_a_woman_shows_no_errors(engine):
    study = read_rows([["id", "month", "status"], ["a", 2, "other"], ["a", 5, "user"], ["b", 3, "user"]])
    engine.fill(plain_table(study).rows)
    assert "For standard errors" in ask(engine, "CONTINUATION_CI", DATA, 2)[0][0]
    book = load_workbook(BytesIO(formulas_bytes(study)))
    shown = {str(cell.value).partition("(")[0] for cell in book["Examples"]["A"]}
    assert {"=NETRATE", "=NETRATE_CI", "=GREENWOOD_SE"} & shown == {"=NETRATE"}
    assert "LIFETABLE" not in book


@pytest.mark.slow
def test_made_up_rows_that_are_left_below_a_pasted_table_bring_a_warning(engine):
    book = load_workbook(BytesIO(workbook()))
    warning, made_up = book["Examples"]["A3"].value.text[1:], list(book["Data"].values)[:60]
    for rows, warns in [(made_up, False), (ROWS, False), ([*ROWS, *made_up[len(ROWS) :]], True)]:
        engine.fill([row[:1] for row in rows])
        assert ("made-up rows" in engine.answer(warning)[0][0]) == warns


def run(*arguments):
    with pytest.raises(SystemExit) as stop:
        usefx(["template", "formulas", *map(str, arguments)])
    return stop.value.code


@pytest.mark.slow
def test_the_command_fills_it_and_the_commands_read_it_back_with_its_settings(tmp_path):
    source, output = tmp_path / "register.csv", tmp_path / "out.xlsx"
    rows = changed(ROWS, 2, clinic="=1+1")
    source.write_text("\n".join(",".join(str(cell or "") for cell in row) for row in rows), encoding="utf-8")
    assert run("-o", output, "--fill", source, "--cutoff", "2023-12-31", "--exposure", "whole") == 0
    again, first = read_files(output), read_files(source, cutoff="2023-12-31", exposure="whole")
    assert (again.cutoff, again.settings.exposure) == (date(2023, 12, 31), "whole")
    assert again.counts().leaving.tolist() == first.counts().leaving.tolist()
    assert [cell.data_type for cell in load_workbook(output)["Data"]["B"] if cell.value == "=1+1"] == ["s"]


@pytest.mark.parametrize("flag", ["--length=12", "--pdf"])
def test_it_has_no_length_and_no_pdf(tmp_path, flag):
    assert run("-o", tmp_path / "out.xlsx", flag) == 2
    assert not list(tmp_path.iterdir())


def test_a_copy_of_format_1_is_read_whole():
    study = read_files(Path(__file__).with_name("format_1") / "formulas.xlsx")
    assert (study.cutoff, study.settings.exposure, study.settings.confidence) == (
        date(2023, 12, 31),
        "whole",
        0.9,
    )
    assert study.reading.account.read == 40
    assert study.counts().leaving.tolist() == read_rows(ROWS, cutoff="2023-12-31").counts().leaving.tolist()


def test_the_help_of_the_functions_is_in_the_workbooks_language():
    with speaking("fr"):
        book = load_workbook(BytesIO(formulas_bytes()))
    shown = {cell for sheet in book for row in sheet.iter_rows(max_row=60, values_only=True) for cell in row}
    comments = {name.comment for name in book.defined_names.values()}
    assert (shown | comments).isdisjoint(FUNCTIONS[name].help for name in HELD.split())
    assert "L'erreur type d'un taux net pour 100." in shown & comments
