"""A file in an alphabet whose encoding it does not state. All rows are made up."""

import re

import pytest

from tests.registers import register
from xl_usefx import UsefxError, read_files


@pytest.fixture
def saved(tmp_path):
    def path(rows, codec="cp1251"):
        text = "\r\n".join(",".join(str(cell or "") for cell in row) for row in rows)
        (tmp_path / "register.csv").write_bytes(text.encode(codec))
        return tmp_path / "register.csv"

    return path


def with_column(heading, *cells):
    return [[*row, cell] for row, cell in zip(register(), [heading, *cells], strict=True)]


def at_a_year(study):
    return study.life_table().continuation().at(12).rate


def advice_for_cyrillic(work):
    with pytest.raises(UsefxError, match=r"register\.csv cannot be read") as refusal:
        work()
    return re.search(r"such as (\S+) for Cyrillic", str(refusal.value))[1]


@pytest.mark.parametrize(
    ("codec", "heading", "name"),
    [
        ("cp1251", "Фамилия", "Иванова"),
        ("cp1256", "الاسم", "فاطمة"),
        ("cp874", "ชื่อ", "สมศรี"),
        ("gbk", "姓名", "王小红"),
    ],
)
def test_unused_columns_need_no_setting(saved, codec, heading, name):
    assert at_a_year(read_files(saved(with_column(heading, *[name] * 4), codec))) == pytest.approx(0.5)


@pytest.mark.parametrize("column", [0, 1])
def test_a_column_that_is_used_needs_the_setting(saved, column):
    rows = register()
    for row, word in zip(rows[1:], ["Анна", "Вера", "Нина", "Роза"], strict=True):
        row[column] = word
    path = saved(rows)
    assert at_a_year(read_files(path, advice_for_cyrillic(lambda: read_files(path)))) == pytest.approx(0.5)


def test_so_does_a_column_that_chooses_women(saved):
    path = saved(with_column("Clinic", "Север", "Север", "Запад", "Запад"))
    advice = advice_for_cyrillic(lambda: read_files(path).where("Clinic=Север"))
    assert read_files(path, advice).where("Clinic=Север").counts().women == 2


def test_so_does_a_heading_that_is_needed(saved):
    rows = register()
    rows[0] = ["id", "method", "Начало", *rows[0][3:]]
    path = saved(rows)
    advice = advice_for_cyrillic(lambda: read_files(path, "column.start=Начало"))
    assert advice == advice_for_cyrillic(lambda: read_files(path))
    assert at_a_year(read_files(path, f"column.start=Начало; {advice}")) == pytest.approx(0.5)
