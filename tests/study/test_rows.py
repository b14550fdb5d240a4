from datetime import date

from tests.said import refused, saying
from tests.study.made_up import CUTOFF, MONTH_4, START, read, register
from xl_usefx.study.rows import Classified, classified, rows_read

WOMEN = [
    ["IUD", "2022-01-10", "2022-04", "2022-04", "pain", 20],
    ["Pill", START, CUTOFF, None, None, 21],
    ["IUD", "soon", MONTH_4],
    ["IUD", date(2024, 2, 1), date(2024, 3, 1)],
]


def test_every_row_as_it_was_read():
    rows = rows_read(register(*WOMEN, more=["Age"]).where("method=Pill"))
    assert [row.parts["start"] for row in rows] == [START, START, "soon", date(2024, 2, 1)]
    assert [rows[0].parts[part] for part in ("id", "stop", "reason")] == ["w0", "2022-04", "pain"]
    assert [row.others for row in rows[:2]] == [{"Age": 20}, {"Age": 21}]


def test_how_each_row_was_counted():
    found = classified(register(*WOMEN, more=["Age"]).where("method=IUD"))
    assert sorted(found) == [1, 3, 4]
    assert found[1] == Classified("side_effects", "2022-04", 4)
    assert (found[3].status.code, found[4].status) == (
        "left-out",
        saying("set-aside-as", "started-after-cutoff"),
    )
    assert classified(read([["month", "status"], [3, "user"]])) == {1: Classified("user", None, 3)}
    with refused("counts-have-no-women"):
        classified(read([["month", "user", "other"], [1, 5, 2]]))


def test_a_row_with_several_uses_shows_its_first():
    rows = [["id", "Method 1", "Start 1", "Stop 1", "Reason 1", "Method 2", "Start 2", "Stop 2", "Reason 2"]]
    rows += [["a", "Pill", START, MONTH_4, "pain", "IUD", MONTH_4, CUTOFF, "pregnant"]]
    study = read(rows)
    assert (study.episode_count, classified(study)) == (2, {1: Classified("side_effects", MONTH_4, 4)})
