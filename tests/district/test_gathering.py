"""A folder of clinics."""

import shutil
from datetime import date

import pytest

from tests.district.made_up import clinic, codes, send, write
from xl_usefx import UsefxError, read_files
from xl_usefx.district.gathering import examine_district, read_district
from xl_usefx.study.likely import likely_of
from xl_usefx.workbooks.report.book import report_bytes

UNCLEAR = [
    ["ID", "Start", "Stop", "Reason"],
    [1, "01/02/2022", "03/04/2022", "Amina left"],
    [2, "02/03/2022"],
]


@pytest.fixture
def folder(tmp_path):
    write(tmp_path / "Palm.csv", clinic(1, women=150))
    write(tmp_path / "Teak.csv", clinic(2, women=120, log=True))
    return tmp_path


def sizes(study):
    return {name: each.women for name, each in study.by("file").items()}


def left_out(folder, **given):
    return {each.name: codes(each.why) for each in examine_district(folder, given).left_out}


def test_each_file_has_its_own_kind_ids_and_end_date(folder):
    write(folder / "Neem.csv", [row for row in clinic(3, log=True) if str(row[3]) < "2023" or row[0] == "ID"])
    study = read_district(folder, strict=False)
    assert study.women == sum(sizes(study).values())
    for name, group in study.by("file").items():
        alone = read_files(folder / f"{name}.csv", strict=False)
        assert group.life_table().continuation().at(12) == alone.life_table().continuation().at(12)
        assert likely_of(group).upper == likely_of(alone).upper
    assert [each.cutoff.year for each in study.clinics] == [2022, 2023, 2023]


@pytest.mark.parametrize("where", ["file=Palm", "file=palm.csv", "File<>Teak"])
def test_where_knows_each_file(folder, where):
    assert sizes(read_district(folder, strict=False).where(where)) == {"Palm": 150}


def test_methods_and_ages_are_one_whatever_each_clinic_calls_them(folder):
    heading, *rows = clinic(3, women=100)
    heading[1:3] = "Edad", "Método"
    names = {"DMPA": "Depo", "IUD": "DIU", "Implant": "Jadelle"}
    write(folder / "Neem.csv", [heading, *([*row[:2], names.get(row[2], row[2]), *row[3:]] for row in rows)])
    study = read_district(folder, strict=False)
    assert list(study.by("method")) == ["DMPA", "Implant", "IUD", "Pill"]
    assert study.where("file=Neem; age<25").women == sum(row[1] < 25 for row in rows)


def test_a_column_that_some_clinics_have_is_blank_for_the_rest(folder):
    heading, *rows = clinic(3, women=100)
    write(folder / "Neem.csv", [[*heading, "Village"], *([*row, "AB"[n % 2]] for n, row in enumerate(rows))])
    groups = read_district(folder, strict=False).by("village")
    assert {name: each.women for name, each in groups.items()} == {"A": 50, "B": 50, "(blank)": 270}


def test_a_file_that_needs_an_answer_is_named_and_stops_the_rest_only_if_strict(folder):
    write(folder / "Fig.csv", UNCLEAR)
    study = examine_district(folder, {}).checked()
    assert (list(sizes(study)), [each.name for each in study.left_out]) == (["Palm", "Teak"], ["Fig.csv"])
    assert "district-needs-answer" in codes(*study.reading.warnings)
    assert "Amina" not in " ".join(study.reading.warnings)
    with pytest.raises(UsefxError) as error:
        read_district(folder)
    assert "district-needs-answer" in codes(error.value.message)


def test_a_plan_beside_a_file_is_used_for_it_alone(folder):
    write(folder / "Fig.csv", UNCLEAR)
    (folder / "Fig settings.txt").write_text("dates = dmy\nreason.Amina left = other\ncutoff = 2022-12-31\n")
    study = examine_district(folder, {})
    assert sizes(study) == {"Fig": 2, "Palm": 150, "Teak": 120}
    assert [each.cutoff == date(2022, 12, 31) for each in study.clinics] == [True, False, False]


def test_lock_files_and_our_own_outputs_are_passed_over(folder):
    report = report_bytes(read_files(folder / "Palm.csv", strict=False))
    others = {
        "~$Palm.xlsx": b"\x05Amina",
        ".~lock.Palm.csv#": b"Amina",
        "Thumbs.db": b"\0",
        "summary.xlsx": report,
        "summary.pdf": b"%PDF-",
        "Palm calls.xlsx": b"",
        "out.csv": b"group,month,measure,reason,rate\nall,12,net,other,3\n",
    }
    for name, content in others.items():
        (folder / name).write_bytes(content)
    (folder / "old").mkdir()
    study = examine_district(folder, {})
    assert (list(sizes(study)), study.left_out) == (["Palm", "Teak"], ())


def test_a_register_that_a_clinic_calls_its_report_is_read(folder):
    write(folder / "Neem report.csv", clinic(3, women=30))
    assert "Neem report" in sizes(examine_district(folder, {}))


def test_a_copy_or_a_share_file_of_a_register_is_not_counted_twice(folder):
    shutil.copy(folder / "Palm.csv", folder / "Palm copy.csv")
    send(folder / "Teak.csv", folder, "from the hills.xlsx")
    assert left_out(folder) == {
        name: {"district-same-clinic"} for name in ("Palm copy.csv", "from the hills.xlsx")
    }
    assert sizes(examine_district(folder, {})) == {"Palm": 150, "Teak": 120}


def test_of_a_clinics_earlier_and_later_files_the_later_is_counted(tmp_path):
    rows = clinic(1, log=True)
    earlier = write(tmp_path / "a.csv", [row for row in rows if str(row[3]) < "2023-05-20" or row[0] == "ID"])
    send(earlier, tmp_path / "sent", "May.xlsx")
    send(write(tmp_path / "b.csv", rows), tmp_path / "sent", "December.xlsx")
    assert left_out(tmp_path / "sent") == {"May.xlsx": {"district-same-clinic"}}


def test_clinics_that_differ_only_in_their_stops_are_two(tmp_path):
    write(tmp_path / "Palm.csv", clinic(1))
    write(tmp_path / "Teak.csv", clinic(1, risk=1.5))
    assert left_out(tmp_path) == {}


@pytest.mark.parametrize(
    ("settings", "given", "code"),
    [
        ({"bands.age": "18,30"}, {}, "share-other-bands"),
        ({"analysis": "use-all"}, {}, "share-other-analysis"),
        ({}, {"cutoff": "2023-06-30"}, "share-past-cutoff"),
    ],
)
def test_a_share_file_that_was_counted_in_another_way_is_named(folder, settings, given, code):
    send(write(folder / "own" / "Neem.csv", clinic(3, women=40, log=True)), folder, **settings)
    send(write(folder / "own" / "Fig.csv", clinic(4, women=40)), folder, cutoff="2023-06-30")
    assert left_out(folder, **given) == {"Neem share.xlsx": {code}}


def test_finer_bands_are_joined(folder):
    send(write(folder / "own" / "Neem.csv", clinic(3, women=40)), folder, **{"bands.age": "15,20,25,30,35"})
    send(write(folder / "own" / "Fig.csv", clinic(4, women=40)), folder)
    study = examine_district(folder, {})
    assert (study.left_out, len(study.by("age"))) == ((), 4)


def test_files_of_one_name_are_told_apart_by_their_folders(tmp_path):
    paths = [
        write(tmp_path / name / "register.csv", clinic(len(name), women=30)) for name in ("east", "north")
    ]
    assert list(sizes(read_district(paths, strict=False))) == ["east/register.csv", "north/register.csv"]


@pytest.mark.parametrize(
    ("rows", "code"), [(None, "district-empty-folder"), (UNCLEAR, "district-no-file-counted")]
)
def test_a_folder_with_nothing_to_count(tmp_path, rows, code):
    if rows:
        write(tmp_path / "Fig.csv", rows)
    with pytest.raises(UsefxError) as error:
        examine_district(tmp_path, {})
    assert code in codes(error.value.message)
