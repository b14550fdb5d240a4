import pytest

from tests.registers import HEADINGS
from tests.study.made_up import CUTOFF, MONTH_4, START, read
from xl_usefx.study.switching import fates_at, switching_at


def women(*reasons, settings=""):
    """Ten women with an IUD, of whom these stop in month 4. Those with a + then take an implant."""
    rows = [HEADINGS, *([f"u{n}", "IUD", START, CUTOFF] for n in range(10 - len(reasons)))]
    for n, reason in enumerate(reasons):
        rows += [
            [n, "IUD", START, MONTH_4, MONTH_4, reason.strip("+")],
            *[[n, "Implant", MONTH_4, CUTOFF]] * ("+" in reason),
        ]
    return read(rows, settings=settings).where("method=IUD")


def test_each_stop_has_one_fate():
    study = women("pregnant+", "pain+", "planning+", "planning", "no need", "no need", "pain")
    fates = {"using": 0.3, "switched": 0.2, "no_need": 0.3, "in_need": 0.1, "pregnant": 0.1}
    assert (fates_at(study, 12), list(fates_at(study, 12))) == (pytest.approx(fates), list(fates))
    assert (fates_at(study, 3)["in_need"], fates_at(study, 60)) == (0, {})


def test_a_reason_of_the_clinics_own_may_be_called_switched():
    study = women("switched", "pain+", "pain+", settings="reason.switched=own")
    found = switching_at(study, {"all": study}, 12)["all"]
    assert (found.switched, found.stopped, found.too_soon) == pytest.approx((0.2, 0.1, 0))
    assert found.to == pytest.approx({"Implant": 0.2})
