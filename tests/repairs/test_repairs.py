"""The checker finds each fault, when it is put into a sound workbook."""

import re
from io import BytesIO
from zipfile import ZipFile

import pytest
from openpyxl import Workbook
from openpyxl.chart import Reference
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

from tests.repairs import faults_of
from tests.repairs.watching import PROJECT
from xl_usefx.workbooks import writer
from xl_usefx.workbooks.charts import line_chart
from xl_usefx.workbooks.saving import xlsx_bytes
from xl_usefx.workbooks.templates.parts.formulas import fill_down
from xl_usefx.workbooks.templates.parts.inputs import accept, alarm_if, one_of


@pytest.fixture(scope="module")
def sound():
    workbook = writer.new_workbook("Sound")
    sheet = writer.new_sheet(workbook, "One", [10, 11, 12])
    writer.put_headings(sheet, 1, ["a", "b"])
    writer.put(sheet, 2, 1, 7.5, number_format='0"*"')
    fill_down(sheet, 2, range(2, 4), 'IF(A2,"yes",One!A1)')
    writer.put_paragraph(sheet, 5, "Words", 3)
    writer.put_paragraph(sheet, 6, "More words", 3)
    writer.freeze(sheet, "B2")
    accept(sheet, "A2:A3", one_of("choices"), "Choose.")
    accept(sheet, "C2", one_of(["x", "y"]), "Choose.")
    alarm_if(sheet, "A2", "A2>9")
    sheet.add_table(Table(displayName="Pairs", ref="A1:B3"))
    cells = Reference(sheet, 1, 2, 1, 3)
    sheet.add_chart(line_chart("Chart", "y", cells, [("line", cells)]))
    workbook.defined_names["choices"] = DefinedName("choices", attr_text="One!$A$1:$B$1")
    return xlsx_bytes(workbook)


@pytest.mark.parametrize(
    ("part", "old", "new", "fault"),
    [
        ("sheet1.xml", "</sheetData>", "", "not XML"),
        ("sheet1.xml", "(<selection [^>]*>)", r"\1\1", "selections"),
        ("sheet1.xml", "<pane [^>]*>", "", "selections"),
        ("sheet1.xml", "(<cols>.*</cols>)(<sheetData>.*</sheetData>)", r"\2\1", "order"),
        ("sheet1.xml", "(<pageMargins [^>]*>)", r"\1\1", "twice"),
        ("sheet1.xml", "<cols>.*</cols>", "<cols/>", "empty"),
        ("sheet1.xml", 'mergeCells count="2"', 'mergeCells count="3"', "count"),
        ("sheet1.xml", "A6:C6", "C5:D6", "merged cells, arrays or tables overlap"),
        ("sheet1.xml", "A6:C6", "B3:C3", "merged cells, arrays or tables overlap"),
        ("sheet1.xml", 'sqref="C2"', 'sqref="A3"', "validations overlap"),
        ("sheet1.xml", 'allowBlank="0"', 'allowBlank="1"', "accepts anything"),
        ("sheet1.xml", "Choose", "x" * 255, "too long"),
        ("sheet1.xml", "x,y", "x," * 128, "longer than 255"),
        ("sheet1.xml", 'max="1"', 'max="2"', "columns overlap"),
        ("sheet1.xml", 'width="10"', 'width="256"', "too wide"),
        ("sheet1.xml", ' ht="[^"]*"', ' ht="410"', "too tall"),
        ("sheet1.xml", '<row r="3"', '<row r="2"', "rows are out"),
        ("sheet1.xml", '<c r="B1"', '<c r="A1"', "cells of row 1"),
        ("sheet1.xml", ">7.5<", ">inf<", "A2 has a value"),
        ("sheet1.xml", '<c r="A2" s="2"', '<c r="A2" s="99"', "A2 has a value"),
        ("sheet1.xml", '<c r="B2"', '<c r="B2" cm="1"', "metadata"),
        ("sheet1.xml", r"IF\(", "=IF(", "its ="),
        ("sheet1.xml", r"IF\(", "IF((", "brackets"),
        ("sheet1.xml", r"IF\(", "1+" * 4096 + "IF(", "8,192"),
        ("sheet1.xml", r"IF\(", "N(" * 66 + ")" * 66 + "+IF(", "nested"),
        ("sheet1.xml", "One!", "Two!", "missing sheet"),
        ("sheet1.xml", ' ref="B2:B3"', "", "no first cell"),
        ("sheet1.xml", 'dxfId="0"', 'dxfId="1"', "conditional format"),
        ("sheet1.xml", "Page ", "Page " * 60, "footer"),
        ("sheet1.xml", '"rId1"', '"rId9"', "unknown relationship"),
        ("sheet1.xml.rels", "table1", "table2", "missing xl/tables/table2"),
        ("table1.xml", 'name="a"', 'name="c"', "differs from its headings"),
        ("table1.xml", 'name="a"', 'name="B"', "columns do not fit"),
        ("table1.xml", '"Pairs"', '"Choices"', "defined twice"),
        ("workbook.xml", '"One"', '"III/1"', "no sheet can be"),
        ("workbook.xml", '"One"', f'"{"x" * 32}"', "no sheet can be"),
        ("workbook.xml", 'state="visible"', 'state="hidden"', "active sheet"),
        *(
            ("workbook.xml", '"choices"', f'"{name}"', "as a name")
            for name in ("TAX2020", "R1C1", "c", "a b")
        ),
        ("styles.xml", 'fontId="1"', 'fontId="9"', "points to nothing"),
        ("styles.xml", r"&quot;\*", "*", "open quote"),
        ("chart1.xml", "<varyColors [^>]*>", "", "legend"),
        ("chart1.xml", "<numCache>.*?</numCache>", "", "lacks the values"),
        ("[Content_Types].xml", "<Override [^>]*sheet1[^>]*>", "", "wrong content type"),
        ("[Content_Types].xml", "table1", "table2", "is missing"),
    ],
    ids=lambda text: text[:20],
)
def test_a_fault_is_found(sound, part, old, new, fault):
    spoilt = BytesIO()
    with ZipFile(BytesIO(sound)) as source, ZipFile(spoilt, "w") as target:
        for name in source.namelist():
            xml = source.read(name).decode()
            target.writestr(name, re.sub(old, new, xml) if name.endswith(part) else xml)
    assert fault in "\n".join(faults_of(spoilt.getvalue()))


@pytest.mark.parametrize("file", sorted(PROJECT.glob("templates/*.xlsx")), ids=lambda file: file.name)
def test_no_ready_made_workbook_has_a_fault(file):
    assert faults_of(file.read_bytes()) == []


def test_what_we_write_is_checked_without_asking(faults_found):
    workbook = Workbook()
    workbook.active.freeze_panes = "B2"
    workbook.active.freeze_panes = "C2"
    workbook.save(BytesIO())
    assert faults_found == []
    xlsx_bytes(workbook)
    assert "selections" in faults_found.pop()
