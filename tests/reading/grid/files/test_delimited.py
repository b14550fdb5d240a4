import csv
import io
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.reading.grid.files.samples import rows_of
from tests.said import saying
from xl_usefx.errors import UsefxError
from xl_usefx.reading.grid.files.decoding import as_utf8
from xl_usefx.reading.grid.files.delimited import delimited_grid

TABLES = {
    "decimal commas": [["month", "weight"], ["1", "0,5"], ["2", "1,25"], ["3", "2,5"]],
    "only decimal commas": [["a", "b", "c"], ["1,5", "2,5", "3,5"], ["1,5", "2,5", "3,5"]],
    "titles and notes": [
        ["Clinic, Lima, 2020"],
        ["North; South"],
        [],
        ["month", "weight"],
        ["1", "0,5"],
        ["2", "1,5"],
        ["By A, B"],
    ],
    "names": [["name", "month"], ["Pérez, Ana", "1"], ["Silva,Rita", "2"], ["Diop, Awa", "3"]],
    "lists of answers": [
        ["id", "month", "signs"],
        ["1", "2", "pain;bleeding"],
        ["2", "3", "a;b"],
        ["3", "4", "a|b"],
    ],
    "short rows": [
        ["id", "weight", "stop", "reason"],
        ["1", "0,5"],
        ["2", "1,5"],
        ["3", "2,5", "2020", "moved"],
    ],
    "line breaks": [
        ["Date of\nstart", "note", "id"],
        ["2020", 'pain, "bad", bleeding\nthen, later, removed', "1"],
    ],
}


def _written(rows, **style):
    text = io.StringIO(newline="")
    csv.writer(text, **style).writerows(rows)
    return text.getvalue().encode()


def _padded(rows):
    return [[cell or None for cell in row] + [None] * (max(map(len, rows)) - len(row)) for row in rows]


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("table", TABLES)
def test_the_delimiter_is_found(read, table, delimiter, quoting):
    (grid,) = read(_written(TABLES[table], delimiter=delimiter, quoting=quoting))
    assert (grid.delimiter, rows_of(grid)) == (delimiter, _padded(TABLES[table]))


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_rows_are_numbered_as_a_spreadsheet_shows_them(read, end):
    (grid,) = read('\na;b\n\n"two\nlines";1\n;\nlast;2\n;\n\n'.replace("\n", end).encode())
    blank = [None, None]
    assert rows_of(grid) == [blank, ["a", "b"], blank, ["two\nlines", "1"], blank, ["last", "2"]]
    assert (grid.file, grid.sheet, grid.saved_as) == ("sample", "", "UTF-8 text with semicolons")


@pytest.mark.parametrize("first_line", ["sep=;", "\ufeffsep=;", '"sep=;"', "SEP=;;;"])
def test_a_declared_delimiter(read, first_line):
    assert rows_of(read(f"{first_line}\r\na,b,c;d\r\n1,2,3\r\n".encode())[0]) == [
        ["a,b,c", "d"],
        ["1,2,3", None],
    ]


@pytest.mark.parametrize(
    ("line", "cells"),
    [
        ('="007","=""008""",=1+1', ["007", "008", "=1+1"]),
        ('1, "a, b" , 2', ["1", "a, b", "2"]),
        ('5\'2",Ana "Nita" Silva,"Nita" Silva', ["5'2\"", 'Ana "Nita" Silva', "Nita Silva"]),
        ('1,"a\nb" ,2', ["1", "a\nb", "2"]),
        ("1,a\u2028b\x85c,2\x1a", ["1", "a\u2028b\x85c", "2"]),
    ],
)
def test_cells_as_they_are_typed(read, line, cells):
    assert rows_of(read(f"x,y,z\n{line}".encode())[0]) == [["x", "y", "z"], cells]


@pytest.mark.parametrize("delimiter", [",", ";", "\t", ", "])
@pytest.mark.parametrize(
    "lines",
    [
        ['1,"Ana,3', "2,Rita,4", "3,Awa,5"],
        ['1,"Ana,3', "2,Rita,4", '3,"Awa",5'],
        ['1,",3', '2,",4'],  # ditto marks
        ['1,Ana,"3', '2",Rita,4'],
        ['1,Ana,"3'],
        ['1,"Ana,3', *["2,Rita,4"] * 30_000],
    ],
)
def test_a_stray_quote_never_swallows_rows(refusal, lines, delimiter):
    text = "\n".join(["id,name,month", '0,"two\nlines",1', *lines, ""])
    assert refusal(text.replace(",", delimiter).encode()) == saying("cell-quote-open", number=3)


@given(
    st.lists(
        st.lists(
            st.sampled_from(["", "7", "0,5", "1.5", "a b", "a, b", 'a"b', "é\nb"]), min_size=3, max_size=3
        )
    ),
    st.sampled_from(",;\t|"),
)
def test_what_the_csv_module_writes_is_read_back(body, delimiter):
    rows = [["id", "start", "stop"], *body, ["end", "", ""]]
    assert rows_of(delimited_grid(_written(rows, delimiter=delimiter), "UTF-8")) == _padded(rows)


@given(
    st.lists(
        st.sampled_from(
            [b'"', b",", b";", b"\n", b"\r", b"a", b" ", b"=", b"sep=", b"\0", b"\xff\xfe", b"\xc3"]
        )
    )
)
def test_any_text_ends_in_a_grid_or_a_message(pieces):
    content = b"".join(pieces)
    with suppress(UsefxError):
        assert delimited_grid(*as_utf8(content, None)).height <= len(content.splitlines())
