"""Web pages and XML spreadsheets under a name that ends in .xls. All rows are made up."""

import quopri
from datetime import date
from html import escape
from random import Random

import pytest

from tests.reading.grid.files.samples import converted, rows_of, saved, workbook_of
from tests.registers import register
from tests.said import refused, saying
from xl_usefx import read_files, read_rows
from xl_usefx.reading.grid.cells import NO_STORED_VALUE, CellError

SPACE = "urn:schemas-microsoft-com:office:spreadsheet"


def page(rows, head=""):
    lines = ("".join(f"<td>{escape(str(cell or ''))}</td>" for cell in row) for row in rows)
    return f"<html><head>{head}</head><body><table><tr>{'</tr><tr>'.join(lines)}</tr></table></body></html>"


def book(*sheets):
    return f'<?xml version="1.0"?><Workbook xmlns="{SPACE}" xmlns:ss="{SPACE}">{"".join(sheets)}</Workbook>'


def sheet(rows_xml, name="Data", options=""):
    return f'<Worksheet ss:Name="{name}"><Table>{rows_xml}</Table>{options}</Worksheet>'


def cell(value, kind="String", more=""):
    return f'<Cell {more}><Data ss:Type="{kind}">{escape(str(value or ""))}</Data></Cell>'


def spreadsheet(rows):
    def typed(value):
        return cell(f"{value}T00:00:00.000", "DateTime") if isinstance(value, date) else cell(value)

    return book(sheet("".join(f"<Row>{''.join(map(typed, row))}</Row>" for row in rows)))


def archive(rows):
    head = 'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n--b\n'
    head += "Content-Transfer-Encoding: quoted-printable\nContent-Type: text/html\n\n"
    return f"{head}{quopri.encodestring(page(rows).encode()).decode()}\n--b--\n"


def rates(study):
    return [study.life_table().continuation().at(month).rate for month in (1, 2, 3, 12)]


@pytest.mark.parametrize(
    ("form", "codec"),
    [
        (page, "utf-8"),
        (page, "utf-16"),
        (spreadsheet, "utf-8-sig"),
        (spreadsheet, "utf-16"),
        (archive, "ascii"),
    ],
)
def test_a_register_named_xls(tmp_path, form, codec):
    (tmp_path / "export.xls").write_text(form(register()), codec)
    assert rates(read_files(tmp_path / "export.xls")) == pytest.approx([1, 0.75, 0.5, 0.5])


@pytest.mark.parametrize("form", [page, spreadsheet])
def test_a_problem_names_the_row_that_excel_shows(tmp_path, form):
    (tmp_path / "export.xls").write_text(form([["Register"], *register(["e", "IUD", "soon", "2021-01-01"])]))
    with refused(rows="7"):
        read_files(tmp_path / "export.xls")


@pytest.mark.parametrize("form", [page, spreadsheet, archive])
def test_any_text_comes_back(read, form):
    random = Random(11)
    rows = [["".join(random.choices("ab<>&\"'=é字,;", k=6)) for _ in range(5)] for _ in range(40)]
    assert rows_of(read(form(rows).encode())[0]) == rows


@pytest.mark.parametrize(
    ("html", "rows"),
    [
        ("<TABLE><TR><TH>a<TH>b<TR><TD>1<TD>&nbsp;</TABLE>", [["a", "b"], ["1", None]]),
        ("<table><tr><td rowspan=2>a<td>b<tr><td>c</table>", [["a", "b"], ["a", "c"]]),
        ("<table><tr><td colspan=2>a<td>b<tr><td>1<td>2<td>3</table>", [["a", None, "b"], ["1", "2", "3"]]),
        ("<table><tr><td>side<br>effects<td><b>I</b>UD<!-- x --></table>", [["side effects", "IUD"]]),
        ("<table><tr><td x:num='43952'>01/05/20<td x:num>7</table>", [[43_952, "7"]]),
        ("<h1>Title</h1><script>a='<td>x'</script><table><td>a</table>", [["Title"], ["a"]]),
        (
            "<!-- made by a clinic -->\n<table><thead><tr><th>a</thead><tbody><tr><td>b</table>",
            [["a"], ["b"]],
        ),
        ("<table><tr><td><table><tr><td>a<td>b</table></table>", [[None, None], ["a", "b"]]),
    ],
)
def test_the_cells_of_a_page(read, html, rows):
    assert rows_of(read(html.encode())[0]) == rows


@pytest.mark.parametrize(
    ("word", "stated", "true"),
    [("Север", "windows-1251", "cp1251"), ("año–", "iso-8859-1", "cp1252"), ("año", "iso-8859-1", "utf-8")],
)
def test_the_encoding_that_a_page_states(read, word, stated, true):
    assert rows_of(read(page([[word]], f'<meta charset="{stated}">').encode(true))[0]) == [[word]]


def test_the_cells_of_an_xml_spreadsheet(read):
    note = '<Cell ss:Index="3"><Data ss:Type="Number">2.5</Data><Comment><Data>note</Data></Comment></Cell>'
    merged = cell("a", more='ss:MergeDown="1"')
    rows = f'<Row ss:Index="2">{merged}{note}</Row><Row>{cell("#N/A", "Error")}<Cell ss:Formula="=1"/></Row>'
    hidden = "<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>"
    data, lists = read(book(sheet(rows), sheet(f"<Row>{cell('x')}</Row>", "Lists", hidden)).encode())
    assert rows_of(data) == [[None] * 3, ["a", None, 2.5], ["a", CellError("#N/A"), NO_STORED_VALUE]]
    assert [(grid.sheet, grid.hidden) for grid in (data, lists)] == [("Data", False), ("Lists", True)]


@pytest.mark.parametrize("form", [page, spreadsheet, archive])
def test_a_file_that_is_cut_off_is_refused(refusal, form):
    content = form(register()).encode()
    for size in range(len(content) // 2, len(content) - 50, 7):
        assert refusal(content[:size]) == saying("is-damaged")


def test_a_cell_far_away_is_refused(refusal):
    assert refusal(book(sheet(f'<Row ss:Index="999999999">{cell("a")}</Row>')).encode()) == saying(
        "too-many-rows"
    )
    assert refusal(b"<table><tr><td colspan=999999999>a<td>b</table>") == saying("too-many-columns")


def test_a_page_as_libreoffice_saves_it(soffice, tmp_path):
    files = converted(soffice, tmp_path, {"register": saved(workbook_of(register()))}, "html")
    (tmp_path / "export.xls").write_bytes(files["register"])
    assert rates(read_files(tmp_path / "export.xls")) == rates(read_rows(register()))
