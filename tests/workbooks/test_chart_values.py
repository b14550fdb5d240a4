from io import BytesIO
from math import nan

import pytest
from openpyxl import load_workbook
from openpyxl.chart import Reference

from xl_usefx.study.sources import examine_files
from xl_usefx.workbooks import charts, writer
from xl_usefx.workbooks.demo import _register
from xl_usefx.workbooks.report.book import report_bytes
from xl_usefx.workbooks.stored import stored_bytes
from xl_usefx.workbooks.templates.building import build


def points(cache):
    return cache.ptCount, {point.idx: point.v for point in cache.pt}


def test_a_chart_holds_its_numbers_its_words_and_its_gaps():
    workbook = writer.new_workbook("Chart")
    sheet = writer.new_sheet(workbook, "Cifras d'été", [9, 9])
    for row, (name, value) in enumerate([("A & B", 1 / 3), ("North", None), ("South", "none")], 1):
        writer.put(sheet, row, 1, name)
        writer.put(sheet, row, 2, value, number_format="0.0")
    writer.put_formula(sheet, 4, 2, "6*7")
    writer.put_formula(sheet, 5, 2, "NA()")
    names, values = (Reference(sheet, column, 1, column, 5) for column in (1, 2))
    sheet.add_chart(charts.stacked_chart("Title", "y", names, [("layer", values)]))
    content = stored_bytes(workbook, {sheet.title: {"B4": 42, "B5": nan}})
    (series,) = load_workbook(BytesIO(content)).worksheets[0]._charts[0].series
    assert points(series.cat.strRef.strCache) == (5, {0: "A & B", 1: "North", 2: "South"})
    assert points(series.val.numRef.numCache) == (5, {0: 1 / 3, 3: 42})
    assert series.val.numRef.numCache.formatCode == "0.0"


def assert_charts_hold_their_cells(content):
    workbook = load_workbook(BytesIO(content), data_only=True)
    drawn = [plot for sheet in workbook for chart in sheet._charts for plot in chart._charts]
    assert len(drawn) >= 2
    for series in (series for plot in drawn for series in plot.series):
        reference = (series.val or series.yVal).numRef
        title, cells = reference.f.rsplit("!", 1)
        values = [cell.value for row in workbook[title.strip("'")][cells] for cell in row]
        count, held = points(reference.numCache)
        assert count == len(values)
        assert held
        assert {place: float(text) for place, text in held.items()} == {
            place: value for place, value in enumerate(values) if value is not None
        }


@pytest.mark.slow
def test_every_chart_of_a_report_and_of_a_filled_template_holds_its_cells(tmp_path):
    register = tmp_path / "register.xlsx"
    register.write_bytes(_register())
    study = examine_files([register], {"strict": "no"}, False)
    assert_charts_hold_their_cells(report_bytes(study, ("method",), None))
    assert_charts_hold_their_cells(build("clinic", None, study, "a4"))
