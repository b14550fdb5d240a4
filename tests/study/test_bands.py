"""Which columns are put in bands when no setting asks, and where each band ends."""

from datetime import date, timedelta

import pytest

from tests.said import saying
from tests.study.made_up import CUTOFF, durations, register
from xl_usefx.study.bands import bands_chosen

DAYS = [date(2021, 12, 20) + timedelta(n) for n in range(21)]


def groups(study, by, ages=False):
    return {name: group.women for name, group in study.by(by, band_ages=ages).items()}


def test_more_than_8_ages_go_in_the_usual_bands_if_that_is_wanted():
    ages = [19, 20, 24, 25, 34, 35, 36, 37, 38]
    assert list(groups(durations(Age=ages), "Age", True).values()) == [1, 2, 2, 4]
    assert len(groups(durations(Age=ages[1:]), "Age", True)) == 8
    assert len(groups(durations(Age=ages), "Age")) == len(groups(durations(Score=ages), "Score", True)) == 9
    assert len(groups(durations(Age=[*ages[:5], *"abcde"]), "Age", True)) == 10
    assert len(groups(durations(Age=[*ages[:5], *"abcd"]), "Age", True)) == 4


def test_more_than_20_dates_go_by_year_but_numbers_do_not():
    assert groups(durations(Scan=DAYS), "Scan") == {"2021": 12, "2022": 9}
    assert len(groups(durations(Scan=DAYS[1:] * 2), "Scan")) == 20
    assert len(groups(durations(Scan=list(range(44000, 44021)) * 2), "Scan")) == 21


def test_each_period_is_chosen_by_its_first_and_last_day():
    study = durations(
        "bands.scan=quarter", Scan=[date(2021, 3, 31), date(2021, 4, 1), date(2021, 12, 1), "soon"]
    )
    found = study.by("Scan")
    assert list(found) == ["2021 Q1", "2021 Q2", "2021 Q4", "(cannot be read)"]
    assert found["2021 Q2"].filter == "Scan>=2021-04-01; Scan<=2021-06-30"
    assert durations(Scan=DAYS).by("Scan")["2021"].filter == "Scan>=2021-01-01; Scan<=2021-12-31"


def test_dates_of_another_calendar_are_converted_once():
    her = ["IUD", "2014-04-25", "2015-01-01", None, None, "2014-04-25"]  # 3 January 2022
    study = register(
        her,
        more=["Scan"],
        settings="calendar=ethiopian; cutoff=2015-01-01 EC; bands.start=year; bands.scan=year",
    )
    assert list(study.by("start")) == list(study.by("scan")) == ["2022"]


def test_the_names_and_filters_of_bands_of_numbers():
    found = durations("bands.parity=1,2,4", Parity=[0, 1, 2, 3, 4]).by("Parity")
    assert {name: group.filter for name, group in found.items()} == {
        "under 1": "Parity<1",
        "1": "Parity>=1; Parity<2",
        "2 to 3": "Parity>=2; Parity<4",
        "4 and over": "Parity>=4",
    }


@pytest.mark.parametrize(
    ("settings", "told"),
    [("", [saying("bands-of-age"), saying("bands-by-year")]), ("bands.start=year; bands.age=20,25,35", [])],
)
def test_bands_that_nobody_asked_for_are_told(settings, told):
    women = (["IUD", start, CUTOFF, None, None, 20 + n] for n, start in enumerate(DAYS))
    study = register(*women, more=["Age"], settings=settings)
    assert list(bands_chosen(study.ledger, study.episodes, ["method", "Age", "start"], True)) == told


def test_a_setting_may_name_a_column_by_its_part():
    assert list(durations("bands.clinic=5", Facility=[4, 6]).by("Facility")) == ["under 5", "5 and over"]
